"""The inputs of every button that projects a savings fund, as `options=`. workbooks/savings.py lays them out."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from xlsolv import MissingInput, alm, curves, regimes
from xlsolv.scr import portfolio

from ..cells.alm import options as tables
from ..cells.alm import savings
from ..cells.countries import CURRENCY
from ..cells.curves.rates import CurveParameters
from ..cells.dates import Date
from ..cells.labels import Vocabulary
from ..cells.mortality.life_tables import LifeTable
from ..cells.reading import Ranged
from ..cells.scalars import NUMBER, Amount, Count, Flag, Rate, Regime, label
from ..cells.scr.ratings import RATING
from ..cells.tables import Column, Records, Table
from ..cells.terms import INTEREST
from ._refusals import named

_LAWS = {"none": "aucune", "piecewise_market": "piecewise", "piecewise_target": "", "rational": "rationnelle"}
LapseLaw = Annotated[str, label(Vocabulary(_LAWS))]
Quoted = Annotated[
    Records, Ranged(Table({"term": Column(NUMBER, "maturity"), "rate": Column(INTEREST)}, may_be_empty=True))
]
Options = Callable[[alm.Fund], alm.Fund]
_LONGEST = 150


def fund(
    valuation_date: Date,
    years: Count,
    model_points: savings.ModelPoints,
    life_table: LifeTable,
    lapse_rates: savings.Lapses,
    lapse_law: LapseLaw,
    piecewise_law: savings.PiecewiseLapse,
    rational_law: savings.RationalLapse,
    expenses: savings.Expenses,
    holdings: savings.Assets,
    unit_linked_equity: Rate,
    accounts: savings.Accounts,
    ppe: savings.Vintages,
    use_allocation: Flag,
    allocation: savings.Allocation,
    use_target: Flag,
    target_rate: savings.TargetRate,
    management: savings.Management,
    recapitalise: Flag,
    hedges: savings.Hedges = (),
) -> alm.Fund:
    """The fund.

    valuation_date: of the closing
    years: to project
    model_points: the liabilities
    life_table: a name, or ages beside rates or survivors
    lapse_rates: by seniority
    lapse_law: of dynamic lapses
    piecewise_law: its settings
    rational_law: its settings
    expenses: their settings
    holdings: with their book values
    unit_linked_equity: the share of the units in equity
    accounts: today's provisions
    ppe: by the years left to credit it
    use_allocation: no keeps today's
    allocation: the target
    use_target: no aims at the contractual rates
    target_rate: its weights
    management: the other rules
    recapitalise: whether shareholders make good each loss
    hedges: caps, swaptions and puts
    """
    laws: dict[str, alm.PiecewiseLapse | alm.RationalLapse] = {"rational": rational_law}
    laws |= {f"piecewise_{rate}": replace(piecewise_law, expected=rate) for rate in ("market", "target")}
    target, weights = target_rate if use_target else None, allocation if use_allocation else None
    return alm.Fund(
        model_points,
        replace(holdings, hedges=hedges, unit_linked_equity=unit_linked_equity),
        replace(accounts, ppe=ppe),
        replace(lapse_rates, dynamic=laws.get(lapse_law)),
        expenses,
        replace(management, allocation=weights, target=target, recapitalise=recapitalise),
        life_table,
        valuation_date,
        years,
    )


def options(
    mid_year: Flag = False,
    carry_debit: Flag = False,
    debit_balance: Amount = 0.0,
    legal_debit_balance: Amount = 0.0,
    surplus_funds: Rate = 0.0,
    unit_funds: tables.Units | None = None,
    unit_bond_rating: Annotated[int, RATING] | None = None,
    reinvestment: tables.Reinvestment = (),
    life_tables: tables.LifeTables | None = None,
    lapse_tables: tables.LapseTables = (),
) -> Options:
    """What sets a fund's options. They come after all other inputs, as the first workbooks have none of them.

    mid_year: whether flows fall then
    carry_debit: whether a debit balance of profit sharing is carried forward
    debit_balance: of the contracts' share
    legal_debit_balance: of the legal minimum
    surplus_funds: the share of the PPE that counts as own funds
    unit_funds: their shares in bonds and property, and their charge
    unit_bond_rating: government bonds if empty
    reinvestment: the bonds that are bought
    life_tables: those that model points name
    lapse_tables: the same, by network and age
    """
    accounts = {"debit_balance": debit_balance, "legal_debit_balance": legal_debit_balance}

    def with_options(fund: alm.Fund) -> alm.Fund:
        with named(units="unit_funds"):
            return replace(
                fund,
                assets=replace(fund.assets, units=replace(unit_funds or alm.Units(), bond_rating=unit_bond_rating)),
                accounts=replace(fund.accounts, **accounts, surplus_funds=surplus_funds),  # type: ignore[arg-type]
                lapses=replace(fund.lapses, tables=lapse_tables),
                management=replace(fund.management, reinvestment=reinvestment, carry_debit=carry_debit),
                life_tables=life_tables or {},
                mid_year=mid_year,
            )

    return with_options


@dataclass(frozen=True)
class Today:
    market: portfolio.Market
    regime: regimes.Regime

    @property
    def curve(self) -> curves.Curve:
        """With the VA."""
        return alm.scenario_curve(self.market, self.regime)


def today(
    regime: Regime,
    reporting_currency: Annotated[str, CURRENCY],
    symmetric_adjustment: Rate,
    curve_parameters: CurveParameters,
    swaps: Quoted | None = None,
    curve: Quoted | None = None,
) -> Today:
    """The markets.

    regime: its name, or the path of a parameter file
    reporting_currency: its code
    symmetric_adjustment: EIOPA's
    curve_parameters: labels beside values
    swaps: par rates, before the CRA
    curve: basic spot rates, which take the place of the swaps
    """
    if curve:
        with named(terms="curve", rates="curve"):
            basic = curves.Curve(*curve.columns.values())
    elif swaps:
        terms, (maturities, rates) = np.arange(1.0, _LONGEST + 1), swaps.columns.values()
        with named(maturities="swaps", rates="swaps"):
            basic = curves.Curve(
                terms, curves.risk_free_rates(maturities, rates, terms, regime, curve_parameters, 1).basic
            )
            # The shocks of 2027 move the market's rates past the first smoothing point, which the curve has lost.
            quoted = curves.bootstrap(maturities, np.subtract(rates, curve_parameters.cra))
        later = (term for term in maturities if term > (curve_parameters.first_smoothing_point or _LONGEST))
        zero_rates = {term: float(quoted.spot(term)) for term in later}
        curve_parameters = replace(curve_parameters, zero_rates=zero_rates | dict(curve_parameters.zero_rates))
    else:
        raise MissingInput("swaps", "are needed, unless a curve is pasted")
    return Today(
        portfolio.Market({None: basic}, curve_parameters, None, symmetric_adjustment, reporting_currency), regime
    )
