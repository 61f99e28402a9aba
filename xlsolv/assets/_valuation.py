"""Holdings on today's curves, and on others."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Protocol

import numpy as np

from .._arrays import Floats, Mask
from .._errors import InputError, MissingInput
from .._pandas import takes_pandas
from ..curves import CurveParameters
from . import _bonds
from ._columns import Texts
from ._debt import DebtLines
from ._derivatives import Curves, Derivatives
from ._holdings import Holdings


@takes_pandas()
@dataclass(frozen=True)
class Market:
    """The day's facts. Curves are basic: without the volatility adjustment, which is among the parameters."""

    curves: Curves
    parameters: CurveParameters = field(default_factory=CurveParameters)
    valuation_date: date | None = None
    symmetric_adjustment: float | None = None
    reporting_currency: str | None = None
    """EUR if there is none, provided that some line is in euros."""

    @property
    def _home(self) -> str:
        return self.reporting_currency or "EUR"


class _Table(Protocol):
    """Holdings, or any other lines that each have a currency."""

    @property
    def currency(self) -> Texts: ...

    def refuse(self, faulty: Mask, column: str, reason: str, error: type[InputError] = ...) -> None: ...


class AssetValuation:
    """Each bond keeps the spread that today's price implies. Other debt moves by its duration.

    A callable bond is worth the lesser of its values to its call and to its maturity.
    """

    def __init__(self, holdings: Holdings, market: Market, other_currencies: Iterable[str] = ()) -> None:
        """`other_currencies` are those of the rest of the balance sheet."""
        self.holdings, self.market = holdings, market
        self.reporting_currency = self._reporting_currency(other_currencies)
        self.currencies = currencies = self._currencies(holdings)
        self.spreads = np.full(len(holdings), np.nan)
        self.notes: list[str] = []
        """Each assumption made, as "argument: assumption"."""
        self.without_a_curve: set[str] = set()
        """The other currencies that the one curve serves."""
        self.horizons: dict[str | None, float] = {}
        """How far each curve is needed."""
        self._bonds: list[tuple[str | None, _bonds.Bonds]] = []

        self.debt = debt = DebtLines(holdings, market.valuation_date)
        self.durations, self._calls = debt.spread_durations.copy(), debt.calls()
        self._by_duration = dict(
            self._by_curve(holdings, currencies, debt.by_duration, debt.rate_durations, "duration")
        )
        for key, lines in self._by_curve(holdings, currencies, debt.priced, debt.years, "maturity"):
            self._bonds += [(key, bonds) for bonds in _bonds.in_batches(holdings, lines, debt.years, debt.todays)]
        for key, bonds in self._bonds:
            curve = market.curves[key]
            rates, outcomes = curve.spot(bonds.times), self._outcomes(bonds, bonds.payments(curve))
            self.spreads[bonds.lines] = np.min([bonds.implied(payments, rates)[0] for payments in outcomes], axis=0)
            if (unstated := np.isnan(self.durations[bonds.lines])).any():
                self.durations[bonds.lines[unstated]] = bonds.durations(outcomes[0])[unstated]

        self.derivatives = derivatives = Derivatives(holdings, market.valuation_date)
        derivatives.check_currencies(currencies, self.reporting_currency)
        needing = derivatives.need_a_curve({*market.curves})
        derivatives.calibrate(
            dict(self._by_curve(holdings, currencies, needing, derivatives.ends, "maturity")), market.curves
        )
        home = np.full(len(holdings), self.reporting_currency, dtype=object)
        forwards = needing & holdings.of_class("currency_forward")
        self._home_legs = dict(self._by_curve(holdings, home, forwards, derivatives.ends, "maturity"))

    def _outcomes(self, bonds: _bonds.Bonds, payments: Floats) -> list[Floats]:
        """The payments to the maturity, and then to the call if any line has one."""
        if np.isnan(calls := self._calls[bonds.lines]).all():
            return [payments]
        return [payments, bonds.called(payments, calls, np.nan_to_num(self.holdings.strike[bonds.lines], nan=1))]

    def is_domestic(self, key: str | None) -> bool:
        return key in (None, self.reporting_currency)

    def assets_on(self, curves: Curves, wider_spreads: Floats | None = None) -> Floats:
        """Each holding's value on other curves. A derivative counts in full."""
        values = self.holdings.value + self.derivatives.gains_on(curves) + self.home_legs_on(curves)
        wider = np.zeros(len(values)) if wider_spreads is None else wider_spreads
        for key, bonds in self._bonds:
            rates, spreads = curves[key].spot(bonds.times), (self.spreads + wider)[bonds.lines]
            outcomes = self._outcomes(bonds, bonds.payments(curves[key], self.market.curves[key]))
            prices = np.min([bonds.value(payments, rates, spreads) for payments in outcomes], axis=0)
            values[bonds.lines] = prices * self.holdings.nominal[bonds.lines]
        for key, lines in self._by_duration.items():
            years = self.debt.rate_durations[lines]
            rise = curves[key].spot(years) - self.market.curves[key].spot(years)
            # A floating line's duration measures its spread risk alone.
            rise[self.holdings.coupon_type[lines] == "floating"] = 0
            values[lines] *= np.maximum(1 - years * rise - self.durations[lines] * wider[lines], 0)
        return values

    def home_legs_on(self, curves: Curves) -> Floats:
        """The gain on what each currency forward pays in the reporting currency."""
        gains = np.zeros(len(self.holdings))
        for key, lines in self._home_legs.items():
            years = self.derivatives.years[lines]
            change = curves[key].discount(years) / self.market.curves[key].discount(years) - 1
            gains[lines] = -self.holdings.nominal[lines] * change
        return gains

    def _reporting_currency(self, others: Iterable[str]) -> str:
        holdings, given = self.holdings, self.market.reporting_currency
        stated = {*holdings.currency.tolist(), *others} - {""}
        stated = stated or {key for key in self.market.curves if key}
        if given is None and len(holdings) and not np.isnat(holdings.as_at).any():
            given = holdings.amounts_in[0] or None  # funds on their own
        if given is None and stated and "EUR" not in stated:
            raise MissingInput("reporting_currency", "is needed, as no line is in euros")
        home = given or "EUR"
        reason = f"this line has amounts in {{}}, and the reporting currency is {home}; add a column Exchange rate"
        holdings.refuse((holdings.amounts_in != "") & (holdings.amounts_in != home), "amounts_in", reason)
        return home

    def _currencies(self, table: _Table) -> Texts:
        unstated = table.currency == ""
        if unstated.all():
            return np.full(len(unstated), self.reporting_currency, dtype=object)
        if isinstance(table, Holdings):
            unstated &= ~table.looked_through & ~table.of_class("unit_linked")
        table.refuse(unstated, "currency", "the currency is missing, while other lines have one", MissingInput)
        return table.currency

    def _by_curve(
        self, table: _Table, currencies: Texts, among: Mask, years: Floats, column: str
    ) -> Iterator[tuple[str | None, Mask]]:
        left = among.copy()
        for key in sorted(self.market.curves, key=lambda key: key is None):
            lines = left.copy() if key is None else left & (currencies == key)
            left &= ~lines
            if lines.any():
                last = float(self.market.curves[key].terms[-1])
                reason = f"the curve is too short for this line: it stops at {last:g} years"
                table.refuse(lines & (years > last), column, reason)
                if key is None and (others := sorted(set(currencies[lines].tolist()) - {self.reporting_currency})):
                    self.notes.append(f"curve: it serves {', '.join(others)} too; head each curve with its currency")
                    self.without_a_curve.update(others)
                self.horizons[key] = max(self.horizons.get(key, 0), float(years[lines].max()))
                yield key, lines
        lacking = ", ".join(sorted(set(currencies[left].tolist())))
        table.refuse(
            left, "currency", f"there is no curve for this line's currency; add one for {lacking}", MissingInput
        )
