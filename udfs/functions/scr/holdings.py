"""The sub-modules of market risk that need no liabilities, and the symmetric adjustment."""

from xlsolv.scr import portfolio

from ...cells.curves.rates import Curve
from ...cells.dates import Date
from ...cells.details import Detail
from ...cells.scalars import DEFAULT_REGIME, Rate, Regime
from ...cells.scr.holdings import Holdings
from ...cells.scr.market import History
from ...declaration import formula
from .._regime import regime_on
from . import _market_tables as tables


def spread_table(holdings: Holdings, regime: Regime | None, valuation_date: Date | None, curve: Curve | None) -> Detail:
    """each line's table, duration, stress and loss."""
    recorded = regime_on(valuation_date, regime).recorded
    risk = portfolio.spread_risk(holdings.holdings, recorded, valuation_date, curve)
    table = Detail()
    tables.spread_parts(table, risk)
    columns = tables.spread_columns(holdings.holdings, risk)
    tables.by_line(table, holdings, columns, (risk.tables != "") | risk.derivatives)
    table.parameters(recorded.used)
    return table


@formula(family="SCR", detail=spread_table)
def scr_spread(
    holdings: Holdings, regime: Regime | None = None, valuation_date: Date | None = None, curve: Curve | None = None
) -> float:
    """Capital requirement for spread risk: bonds and loans, securitisations and credit derivatives.

    holdings: a table with the columns asset class, market value, rating and duration. A bond may give its nominal,
        coupon and maturity in place of its duration
    regime: 2016, 2020, 2027, QIS5, LTGA or the path of your parameter file; 2020 if omitted
    valuation_date: needed where maturities are dates
    curve: terms and spot rates; needed only for a floating bond that has no duration
    """
    return portfolio.spread_risk(holdings.holdings, regime_on(valuation_date, regime), valuation_date, curve).charge


def equity_table(
    holdings: Holdings,
    symmetric_adjustment: Rate | None,
    regime: Regime,
    valuation_date: Date | None,
    curve: Curve | None,
) -> Detail:
    """the charge of each type, and each line's shock and loss."""
    recorded = regime.recorded
    risk = portfolio.equity_risk(holdings.holdings, symmetric_adjustment, recorded, valuation_date, curve)
    table = Detail()
    tables.equity_buckets(table, risk)
    table.row("Symmetric adjustment", symmetric_adjustment)
    columns = {"Exposure": risk.exposures, **tables.equity_columns(risk)}
    tables.by_line(table, holdings, columns, risk.shocks != 0, holdings.holdings.notes())
    table.parameters(recorded.used)
    return table


@formula(family="SCR", detail=equity_table)
def scr_equity(
    holdings: Holdings,
    symmetric_adjustment: Rate | None = None,
    regime: Regime = DEFAULT_REGIME,
    valuation_date: Date | None = None,
    curve: Curve | None = None,
) -> float:
    """Capital requirement for equity risk.

    holdings: a table with the columns asset class and market value; a convertible bond needs its delta too
    symmetric_adjustment: EIOPA's figure for the month, such as 0.0286; needed by every class that takes it
    regime: 2016, 2020, 2027, QIS4, QIS5, LTGA or the path of your parameter file; 2020 if omitted
    valuation_date: needed where the expiry of a future or an option is a date
    curve: terms and spot rates; needed only for options
    """
    return portfolio.equity_risk(holdings.holdings, symmetric_adjustment, regime, valuation_date, curve).charge


def property_table(holdings: Holdings, regime: Regime) -> Detail:
    """each building's loss."""
    recorded = regime.recorded
    risk = portfolio.property_risk(holdings.holdings, recorded)
    table = Detail()
    table.section("Property risk", "Value")
    table.row("SCR property", risk.charge)
    tables.by_line(table, holdings, {"Property loss": risk.losses}, risk.lines)
    table.parameters(recorded.used)
    return table


@formula(family="SCR", detail=property_table)
def scr_property(holdings: Holdings, regime: Regime = DEFAULT_REGIME) -> float:
    """Capital requirement for property risk.

    holdings: a table with the columns asset class and market value
    regime: 2016, 2020, 2027, QIS4, QIS5, LTGA or the path of your parameter file; 2020 if omitted
    """
    return portfolio.property_risk(holdings.holdings, regime).charge


def concentration_table(holdings: Holdings, regime: Regime) -> Detail:
    """each single name's exposure, step, excess and charge, and the name that each line joins."""
    recorded = regime.recorded
    risk = portfolio.concentration_risk(holdings.holdings, recorded)
    table = Detail()
    tables.single_names(table, risk)
    joined = [risk.names[name] if name >= 0 else None for name in risk.name_of.tolist()]
    tables.by_line(table, holdings, {"Single name": joined, "Share of the charge": risk.shares})
    table.parameters(recorded.used)
    return table


@formula(family="SCR", detail=concentration_table)
def scr_concentration(holdings: Holdings, regime: Regime = DEFAULT_REGIME) -> float:
    """Capital requirement for market risk concentrations, by issuer group.

    holdings: all the assets, as a table with the columns asset class, market value, rating, issuer and, if there is
        one, group
    regime: 2016, 2020, 2027, QIS5 or the path of your parameter file; 2020 if omitted
    """
    return portfolio.concentration_risk(holdings.holdings, regime).charge


def adjustment_table(history: History, regime: Regime | None, valuation_date: Date | None) -> Detail:
    """the window, the index and its average, and the adjustment before its limit."""
    recorded = regime_on(valuation_date or max(history[0]), regime).recorded
    result = portfolio.symmetric_adjustment(*history, recorded, valuation_date)
    table = Detail()
    table.section("Figure", "Value")
    table.row("First day", result.first_day.isoformat())
    table.row("Last day", result.last_day.isoformat())
    table.row("Levels", result.count, note="The regulation averages daily levels")
    table.row("Current level", result.current)
    table.row("Average level", result.average)
    table.row("Before the limit", result.unbounded, note="weight x (current / average - 1 - expected growth)")
    table.row("Symmetric adjustment", result.adjustment)
    table.parameters(recorded.used)
    return table


@formula(family="SCR", detail=adjustment_table)
def scr_symmetric_adjustment(
    history: History, regime: Regime | None = None, valuation_date: Date | None = None
) -> float:
    """The symmetric adjustment of the equity shock, from the history of the index.

    history: dates beside the index's levels, over 36 months at least
    regime: 2016, 2020, 2027 or the path of your parameter file; 2020 if omitted
    valuation_date: the last date of the history if omitted
    """
    regime = regime_on(valuation_date or max(history[0]), regime)
    return portfolio.symmetric_adjustment(*history, regime, valuation_date).adjustment
