"""The IFRS 17 risk adjustment of one amount."""

import math

from xlsolv import ifrs17, risk

from ...cells.details import Detail
from ...cells.scalars import Amount, Level, Rate
from ...cells.terms import Interest
from ...cells.vectors import Vector, run_off
from ...declaration import formula
from ._ifrs17 import LOADINGS, DiscountRates, Method


def adjustment_table(volume: float, sigma: float, level: float, method: Method) -> Detail:
    """the normal quantile and the loading, one row for each case."""
    amount, table = ifrs17.risk_adjustment(volume, sigma, level, method), Detail()
    z, loading = float(risk.lognormal_quantile(sigma, level).normal_quantile), ifrs17.loading(sigma, level, method)
    table.section("Volume", "Sigma", "Level", "Method", "Normal quantile z", "Loading", "Risk adjustment")
    below = "CHECK This quantile is below the mean. " * (amount < 0)
    table.row(volume, sigma, level, method, z, loading, amount, note=f"{below}Loading = {LOADINGS[method]}")
    return table


def level_table(risk_adjustment: float, volume: float, sigma: float, method: Method) -> Detail:
    """the risk adjustment worked out again at the level found."""
    return adjustment_table(volume, sigma, ifrs17.implied_level(risk_adjustment, volume, sigma, method), method)


def hazards_table(volume: float, sigma: float, index: float) -> Detail:
    """the lognormal law and the loading, one row for each case."""
    amount, table = ifrs17.hazards_adjustment(volume, sigma, index), Detail()
    table.section("Volume", "Sigma", "Index", "Log variance v", "Loading", "Risk adjustment")
    note = "Loading = integral of S(x)^(1 / index), less 1; S is the survival of a lognormal of mean 1"
    loading = ifrs17.hazards_adjustment(1, sigma, index)
    table.row(volume, sigma, index, math.log1p(sigma**2), loading, amount, note=note)
    return table


def _capital(capital: Vector, rates: DiscountRates, cost_of_capital: Interest) -> risk.RiskMargin:
    """The arguments of the cost of capital.

    capital: held for non-financial risk today, and in 1, 2, 3… years
    rates: one rate; or spot rates for 1, 2, 3… years; or a column of terms beside them
    cost_of_capital: the yearly return that you require above the discount rate, such as 0.06
    """
    return ifrs17.capital_adjustment(run_off(capital), rates, cost_of_capital)


def capital_table(result: risk.RiskMargin) -> Detail:
    """each year's capital, discount factor and cost."""
    table = Detail()
    table.section("Year t", "Capital", "Spot rate for t + 1", "Discount factor", "Cost")
    for t, row in enumerate(zip(result.scr, result.rates, result.discounts, result.costs, strict=True)):
        table.row(t, *row)
    note = f"Sum of {result.cost_of_capital:g} x capital x discount factor"
    table.row("Total", None, None, None, result.margin, note=note)
    return table


@formula(family="IFRS 17", detail=adjustment_table)
def risk_adjustment(volume: Amount, sigma: Rate, level: Level, method: Method = "lognormal") -> float:
    """Risk adjustment for non-financial risk at a confidence level.

    volume: the expected present value of the claims, or the volume to which sigma applies
    sigma: standard deviation as a share of the volume, such as 0.1
    level: confidence level, such as 0.8
    method: lognormal (if omitted) for RHO; normal for its proxy z x sigma; or tvar for the lognormal's tail mean
    """
    return ifrs17.risk_adjustment(volume, sigma, level, method)


@formula(family="IFRS 17", detail=level_table)
def risk_adjustment_level(risk_adjustment: Amount, volume: Amount, sigma: Rate, method: Method = "lognormal") -> float:
    """Confidence level that a risk adjustment implies, whatever method gave it.

    risk_adjustment: the amount above the mean
    volume: the expected present value of the claims, or the volume to which sigma applies
    sigma: standard deviation as a share of the volume, such as 0.1
    method: lognormal (if omitted) or normal for the level to disclose; tvar for the level of an equal tail mean
    """
    return ifrs17.implied_level(risk_adjustment, volume, sigma, method)


@formula(family="IFRS 17", detail=hazards_table)
def risk_adjustment_ph(volume: Amount, sigma: Rate, index: Amount) -> float:
    """Risk adjustment by the proportional hazards transform of a lognormal.

    volume: the expected present value of the claims, or the volume to which sigma applies
    sigma: standard deviation as a share of the volume, such as 0.1
    index: risk aversion, from 1 (none) to 20; the survival function is raised to 1 / index
    """
    return ifrs17.hazards_adjustment(volume, sigma, index)


@formula(family="IFRS 17", detail=capital_table, inputs=_capital)
def risk_adjustment_coc(result: risk.RiskMargin) -> float:
    """Risk adjustment by cost of capital: the cost of holding each future year's capital, paid at that year's end."""
    return result.margin
