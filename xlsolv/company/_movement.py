"""Why own funds, the SCR and the ratio moved between two closings.

Each step changes some of the facts from the prior's to today's and closes the insurer again. The last step's facts are
today's, so the steps add up to the whole movement.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Floats
from .._checks import moderate, within
from .._errors import InputError, MissingInput
from .._frames import Columns, Tabular
from .._threads import Progress
from ..alm import basic_curve
from ..assets import Holdings, Market, equity_exposures
from ._closing import Closing, closed
from ._earlier import aged_kind, before_returns, held_hedges, only, with_assumptions, without_new_business
from ._holdings import (
    after_currencies,
    aged,
    at_later_prices,
    is_foreign,
    on_curves,
    valued_at,
    with_cash,
    with_cash_line,
    with_units_of,
)
from ._insurer import Insurer
from ._kept import fingerprint
from ._liabilities import Given
from ._savings import SavingsFund
from ._stresses import each, with_foreign_flows

_RULES = ("kind", "add_ons", "life_add_on", "absolute_floor", "transitionals", "life_default_share")
_MARKETS = ("rates", "currencies", "spreads", "equity", "property", "volatility")
_LONGEST_YEARS = 1.1
_STEPS = 15
"""The causes that `_Between.states` gives, which share the progress."""


@dataclass(frozen=True)
class Period:
    """What happened between two closings that neither of them shows."""

    capital_raised: float = 0.0
    """In cash, subordinated debt included, less what was repaid."""
    dividends_paid: float = 0.0
    tax_paid: float = 0.0
    new_premiums: float | None = None
    """Received on the life policies that are new, less their commissions and benefits. Savings are not among them."""
    equity_return: float | None = None
    """Of prices. If it is None, the change in value of a line with no nominal is all taken as one of price."""
    property_return: float | None = None
    currency_return: float | None = None
    """Of the other currencies against the reporting one."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name.endswith("return"):
                within(name, value or 0.0, -0.95, 0.95, "; for a rise of 5%, type 0.05")
            else:
                moderate(name, value or 0.0, signed=name != "dividends_paid")


@dataclass(frozen=True, eq=False)
class Movement(Tabular):
    """Build it with `movement`. Its `to_frame()` has each cause's change in own funds, the SCR and the ratio."""

    prior: Closing
    steps: Mapping[str, Closing]
    """The closing after each cause, in order. The last is today's."""
    cash_from_business: float
    """The net cash that the holdings show to have come in, beyond capital, tax and what the prior's bonds paid."""
    notes: Sequence[str]

    _shown = ("steps", "notes")

    def changes(self, figure: str) -> dict[str, float]:
        """By cause, of one of a closing's `figures`, such as eligible_own_funds, scr or ratio."""
        values = np.array([closing.figures[figure] for closing in (self.prior, *self.steps.values())], dtype=float)
        return dict(zip(self.steps, np.diff(values).tolist(), strict=True))

    def _columns(self) -> Columns:
        figures = {name: [*self.changes(name).values()] for name in ("eligible_own_funds", "scr", "ratio")}
        return {"cause": [*self.steps], **figures}


def movement(
    prior: Closing,
    closing: Closing,
    period: Period | None = None,
    restated: Insurer | None = None,
    *,
    progress: Progress | None = None,
) -> Movement:
    """Splits the movement between two closings by cause, with a real rerun for each.

    The causes, in their order, are rules, assumptions, time, experience, new_business, rates, volatility_adjustment,
    currencies, spreads, equity, property, volatility, trading, capital and tax.

    Parameters
    ----------
    prior, closing
        As `close` gave them, at most a year apart.
    period
        The capital, the dividends and the tax paid between them, and what else neither shows.
    restated
        The prior's facts with the market data that today's regime needs, if the regime has changed.
    progress
        A function that is called with the share of the work done, from 0 to 1.

    Returns
    -------
    Movement
        Its `changes("ratio")` gives the points of ratio by cause, and its `steps` the closing after each.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv import company, solvency
    >>> from xlsolv.scr import portfolio
    >>> def closing(value):
    ...     market = portfolio.Market(pd.Series({1: 0.0, 30: 0.0}), symmetric_adjustment=0.0)
    ...     holdings = pd.DataFrame({"asset_class": ["property"], "market_value": [value], "name": ["Office"]})
    ...     return company.close(company.Insurer("reinsurance", market, holdings, [], solvency.Tax(), unit=1e6))
    >>> company.movement(closing(100), closing(90)).changes("eligible_own_funds")["property"]
    -10.0
    """
    stated = prior._facts
    between = _Between(restated or stated, closing._facts, period or Period())
    steps, last, known = dict[str, Closing](), prior, fingerprint(stated, prior.regime)
    work = replace(closing._work, kept={**prior._work.kept, **closing._work.kept}, progress=progress)
    for k, (cause, insurer) in enumerate(between.states(steps)):
        if insurer and (key := fingerprint(insurer, closing.regime)) != known:
            try:
                last, known = closed(insurer, closing.regime, work.part(k / _STEPS, (k + 1) / _STEPS)), key
            except InputError as error:
                reason = f"the step {cause} cannot be run, as {error.argument}: {error.reason}"
                raise InputError("prior", reason.replace("_", " ")) from error
        steps[cause] = last
    return Movement(prior, steps, between.cash_from_business, between.notes)


class _Between:
    """The insurer's facts after each cause. It has one list of holdings, or two if both closings have a fund."""

    def __init__(self, prior: Insurer, now: Insurer, period: Period) -> None:
        self.prior, self.now, self.period, self.notes, self.cash_from_business = prior, now, period, list[str](), 0.0
        self.since, self.day = prior.market.valuation_date, now.market.valuation_date
        if (self.since is None) != (self.day is None):
            raise MissingInput("valuation_date", "is needed in both closings")
        self.years = (self.day - self.since).days / 365 if self.day and self.since else 0.0
        if not 0 <= self.years <= _LONGEST_YEARS:
            raise InputError("prior", f"is that of {self.since}, which is not within the year before {self.day}")
        currencies = (insurer.market._home for insurer in (prior, now))
        if len(set(currencies)) > 1 or not 0.5 < prior.unit / now.unit < 2:
            raise InputError("prior", "has its amounts in another currency or another unit")
        funds = only(prior, SavingsFund), only(now, SavingsFund)
        self.funds = (funds[0], funds[1]) if funds[0] and funds[1] else None
        if any(insurer.own_charges or insurer.own_flows for insurer in (prior, now)):
            self._note("A change in your own charges or cash flows shows under experience, whatever caused it.")

    def _lists(self, insurer: Insurer, fund: int) -> list[Holdings]:
        return [insurer.holdings, *([self.funds[fund].fund.assets.holdings] if self.funds else [])]

    def states(self, steps: Mapping[str, Closing]) -> Iterator[tuple[str, Insurer | None]]:
        """`steps` fills as the caller closes each. None stands for no change."""
        prior, now, period = self.prior, self.now, self.period
        yield "rules", (prior := replace(prior, **{name: getattr(now, name) for name in _RULES}))
        yield "assumptions", with_assumptions(prior, now)
        yield "time", self._aged(steps["assumptions"]) if self.years else None

        old, unearned, saved, policies = without_new_business(now, prior, self.years)
        if policies and period.new_premiums is None:
            raise MissingInput("new_premiums", f"is needed, as {policies:,} life policies are new; it may be 0")
        markets = dict(self._markets())
        pairs = zip(self._lists(prior, 0), self._lists(now, 1), strict=True)
        held = zip(*(self._priced(*pair, markets) for pair in pairs), strict=True)
        lists = dict(zip(("start", *_MARKETS), held, strict=True))
        outside = period.capital_raised - period.dividends_paid - period.tax_paid
        cash = np.array(
            [x.value.sum() - y.value.sum() for x, y in zip(self._lists(now, 1), lists["volatility"], strict=True)]
        )
        cash[0] -= outside
        self.cash_from_business = float(cash.sum())
        new = np.array([unearned + (period.new_premiums or 0.0), saved])[: len(cash)]
        # Today's foreign cash flows stand at the prior's exchange rates until the currencies move.
        old, unmoved = (with_foreign_flows(x, 1 / (1 + (period.currency_return or 0.0)) - 1) for x in (old, now))
        yield "experience", self._state(old, markets["start"], lists["start"], cash - new)
        yield "new_business", self._state(unmoved, markets["start"], lists["start"], cash)
        yield "rates", self._state(unmoved, markets["rates"], lists["rates"], cash)
        yield "volatility_adjustment", self._state(unmoved, markets["currencies"], lists["rates"], cash)
        for k, factor in enumerate(_MARKETS[1:], 2):
            yield factor, self._state(now, markets[factor], lists[factor], cash, _MARKETS[:k])

        def owing(amount: float) -> Holdings:
            return with_cash(with_cash_line(now.holdings, now.market), amount) if amount else now.holdings

        yield "trading", replace(now, holdings=owing(-outside), **self._capital())  # type: ignore[arg-type]
        # Capital bears no tax, so the tax basis follows it.
        debt = now.own_funds._capital().subordinated - prior.own_funds._capital().subordinated
        basis = prior.tax.net_assets + period.capital_raised - period.dividends_paid - debt
        yield "capital", replace(now, holdings=owing(period.tax_paid), tax=replace(prior.tax, net_assets=basis))
        yield "tax", now

    def _capital(self) -> dict[str, object]:
        profits = {name: getattr(self.now.own_funds, name) for name in ("life_future_profit", "non_life_future_profit")}
        return {"own_funds": replace(self.prior.own_funds, **profits), "tax": self.prior.tax}

    def _aged(self, closing: Closing) -> Insurer:
        """Its underwriting charges stay as they were, unless a kind projects its own."""
        assert self.since and self.day
        insurer, market = closing.without_transitionals.insurer, closing.insurer.market
        curve = basic_curve(market)
        interest = 1 / float(curve.discount(self.years)) - 1
        pairs = [
            aged_kind(kind, self.since, self.years, interest) for kind in closing.without_transitionals._position.kinds
        ]
        holdings = aged(with_cash_line(insurer.holdings, market), market, self.day)
        return replace(
            insurer,
            market=replace(market, valuation_date=self.day),
            holdings=with_cash(holdings, -sum(paid for _, paid in pairs)),
            liabilities=[Given(kind) for kind, _ in pairs],
            own_flows=(),  # the kinds hold them
            transitionals=self.now.transitionals,
        )

    def _markets(self) -> Iterator[tuple[str, Market]]:
        old, new = self.prior.market, self.now.market
        market = replace(old, valuation_date=self.day, curves={**new.curves, **old.curves})
        yield "start", market
        market = replace(market, curves={**old.curves, **new.curves}, parameters=new.parameters)
        yield "rates", replace(market, parameters=replace(new.parameters, va=old.parameters.va))
        yield from dict.fromkeys(("currencies", "spreads"), market).items()
        yield from dict.fromkeys(_MARKETS[3:], replace(market, symmetric_adjustment=new.symmetric_adjustment)).items()

    def _priced(self, held: Holdings, later: Holdings, markets: Mapping[str, Market]) -> Iterator[Holdings]:
        """The prior's lines, aged, and then after each factor of the markets."""
        period, held = self.period, with_cash_line(held, self.prior.market)
        held = aged(held, self.prior.market, self.day) if self.years and self.day else held
        yield (held := with_units_of(held, later))
        if fingerprint(markets["start"].curves) != fingerprint(markets["rates"].curves):
            held = on_curves(held, markets["start"], markets["rates"].curves)
        yield held
        if period.currency_return:
            held = after_currencies(held, markets["rates"], period.currency_return)
        elif period.currency_return is None and self.years and is_foreign(held, markets["rates"]).any():
            self._note("No move of the currencies is given, so it shows under the other causes.")
        values, uncounted = at_later_prices(held, later)
        shares, buildings = equity_exposures(held), held.value * held.of_class("property", "own_use_property")
        factors = np.select(
            [held.of_class("currency_forward"), held.where(lambda kind: kind.equity), buildings != 0],
            ["currencies", "equity", "property"],
            np.where(
                held.where(lambda kind: kind.contract) & ~held.of_class("credit_derivative"), "volatility", "spreads"
            ),
        )
        for factor, exposures, given in (
            ("equity", shares, period.equity_return),
            ("property", buildings, period.property_return),
        ):
            lines = (factors == factor) & (uncounted | (values == held.value))
            if given is not None:
                values[lines] = (held.value + given * exposures)[lines]
            elif self.years and (lines & uncounted).any():
                self._note(
                    f"No return of {factor} is given, so what was bought of a line that was held counts as a gain."
                )
        if self.years and ((factors == "spreads") & uncounted & (values != held.value)).any():
            self._note("Some debt or funds have no nominal, so what was bought or sold of them shows under spreads.")
        for factor in _MARKETS[1:]:
            yield (held := valued_at(held, np.where(factors == factor, values, held.value)))

    def _note(self, text: str) -> None:
        self.notes += [text] * (text not in self.notes)

    def _state(
        self, facts: Insurer, market: Market, lists: Sequence[Holdings], cash: Floats, moved: Sequence[str] = ()
    ) -> Insurer:
        """Today's liabilities, with the prior's holdings, capital and tax. `moved` are the factors at today's level."""
        own, *others = (with_cash(held, amount) for held, amount in zip(lists, cash.tolist(), strict=True))
        insurer = replace(facts, market=market, holdings=own, **self._capital())  # type: ignore[arg-type]
        if not self.funds:
            return insurer
        was, (held,) = self.funds[0], others
        is_cash = held.of_class("cash_in_hand")
        books = np.where(is_cash, held.market_value, np.append(was.fund.assets.book_values, 0.0))
        impairments = np.append(was.fund.assets.impairments, 0.0) * ~is_cash

        def on_old_assets(kind: SavingsFund) -> SavingsFund:
            assets = replace(
                kind.fund.assets,
                holdings=held,
                book_values=books,
                impairments=impairments,
                hedges=held_hedges(was.fund.assets.hedges, kind.fund.assets.hedges, moved),
            )
            returns = {"equity": self.period.equity_return, "property": self.period.property_return}
            fund = replace(kind.fund, assets=assets, model_points=before_returns(kind.fund, returns, moved))
            return SavingsFund(fund, (kind if "volatility" in moved else was).economy, kind.sampling)

        return each(insurer, SavingsFund, on_old_assets)
