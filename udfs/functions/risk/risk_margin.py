"""The risk margin."""

from xlsolv import risk

from ...cells.curves.rates import YearlyCurve
from ...cells.details import Detail
from ...cells.scalars import DEFAULT_REGIME, Amount, Regime
from ...cells.terms import Interest
from ...cells.vectors import Vector, run_off
from ...declaration import formula

_UNCONFIRMED = "UNCONFIRMED: the formula is that of QIS5, not checked against EIOPA's guidelines"


def _yearly_table(result: risk.RiskMargin, regime: Regime, method: str) -> Detail:
    table = Detail()
    table.section("Figure", "Value")
    table.row("Risk margin", result.margin, note="Sum of cost of capital x time factor x SCR(t) x discount factor")
    table.row("Cost of capital", result.cost_of_capital)
    table.row("Regime", regime.name, note=method)
    table.section("Year t", "SCR(t)", "Time factor", "Spot rate for t + 1", "Discount factor", "Cost")
    for t, row in enumerate(zip(result.scr, result.time_factors, result.rates, result.discounts, strict=True)):
        table.row(t, *row, result.costs[t])
    return table


def runoff_table(scr_runoff: Vector, rates: YearlyCurve, regime: Regime) -> Detail:
    """each year's SCR, time factor, discount factor and cost."""
    regime = regime.recorded
    table = _yearly_table(risk.risk_margin(run_off(scr_runoff), rates, regime), regime, "")
    table.parameters(regime.used)
    return table


def proportional_table(scr: float, best_estimates: Vector, rates: YearlyCurve, regime: Regime) -> Detail:
    """each year's projected SCR, time factor, discount factor and cost."""
    regime = regime.recorded
    result = risk.proportional_risk_margin(scr, run_off(best_estimates), rates, regime)
    table = _yearly_table(result, regime, f"SCR(t) = SCR(0) x BE(t) / BE(0). {_UNCONFIRMED}")
    table.parameters(regime.used)
    return table


def duration_table(scr: float, duration: float, rate: float, regime: Regime) -> Detail:
    """the figures of its formula."""
    regime = regime.recorded
    table = Detail()
    table.section("Figure", "Value")
    margin = risk.duration_risk_margin(scr, duration, rate, regime)
    table.row("Risk margin", margin, note=f"Cost of capital x duration x SCR(0) / (1 + rate). {_UNCONFIRMED}")
    table.row("SCR(0)", scr)
    table.row("Modified duration", duration)
    table.row("One-year rate", rate)
    decays = "risk_margin_time_factor" in regime.tables
    table.row("Regime", regime.name, note="This method has no time factor, so it overstates the margin" * decays)
    table.parameters(regime.used)
    return table


@formula(family="Risk", detail=runoff_table)
def risk_margin(scr_runoff: Vector, rates: YearlyCurve, regime: Regime = DEFAULT_REGIME) -> float:
    """Risk margin: the cost of holding each future year's SCR, paid at that year's end.

    scr_runoff: SCR(0), SCR(1), … of the reference undertaking, without interest rate risk
    rates: spot rates without the VA for 1, 2, 3… years; or a column of terms beside them
    regime: 2016, 2020, 2027, QIS4, QIS5, LTGA or the path of your parameter file; 2020 if omitted
    """
    return risk.risk_margin(run_off(scr_runoff), rates, regime).margin


@formula(family="Risk", detail=proportional_table)
def risk_margin_proportional(
    scr: Amount, best_estimates: Vector, rates: YearlyCurve, regime: Regime = DEFAULT_REGIME
) -> float:
    """Risk margin with an SCR that runs off as the best estimate does.

    scr: today's SCR of the reference undertaking, without interest rate risk
    best_estimates: net of reinsurance, today and in 1, 2, 3… years; CURVE_RUNOFF gives them from cash flows
    rates: spot rates without the VA for 1, 2, 3… years; or a column of terms beside them
    regime: 2016, 2020, 2027, QIS4, QIS5, LTGA or the path of your parameter file; 2020 if omitted
    """
    return risk.proportional_risk_margin(scr, run_off(best_estimates), rates, regime).margin


@formula(family="Risk", detail=duration_table)
def risk_margin_duration(scr: Amount, duration: Amount, rate: Interest, regime: Regime = DEFAULT_REGIME) -> float:
    """Risk margin from today's SCR and the liabilities' duration. Under 2027 it takes the lower cost of capital, but
    no time factor.

    scr: today's SCR of the reference undertaking, without interest rate risk
    duration: modified duration of the liabilities net of reinsurance, as CURVE_DURATION gives it
    rate: the one-year spot rate, without the VA
    regime: 2016, 2020, 2027, QIS4, QIS5, LTGA or the path of your parameter file; 2020 if omitted
    """
    return risk.duration_risk_margin(scr, duration, rate, regime)
