"""What a savings fund's projection would give after a move in the markets, from its proxy."""

from dataclasses import replace

import numpy as np

from .. import alm, orsa
from .._errors import InputError
from ..assets import Market
from ..regimes import Regime
from ..risk import risk_margin
from ._kept import Plain
from ._savings import SavingsFund, losses_of

_SAME = 1e-8
"""Of the fund's best estimate: the gap that rounding can leave between a proxy and its closing."""


def alone(savings: SavingsFund, market: Market, regime: Regime) -> orsa.Closing:
    return orsa.Closing(savings.fund, market, savings.economy, savings.sampling, regime)


def proxied(proxy: orsa.Proxy, now: orsa.Closing, move: orsa.Move, before: Plain) -> Plain:
    """`now` has had the `move`. `before` is the closing's projection, which gives what no ratio rests on."""
    fund = replace(now.fund, valuation_date=now.market.valuation_date)
    lost = losses_of(fund.assets.holdings, now.market, now.regime)
    found = orsa.assemble(proxy.at(move), lost, now.undertaking, now.regime)
    # Today's balance sheet is the same in every scenario.
    few = replace(now, sampling=replace(now.sampling, scenarios=2, scheme="pseudo_random"))
    today = alm.project(fund, few.scenarios(), threads=1)
    assets = {item: float(today.yearly[item][0]) for item in before["assets"]}
    discretionary = max(found.figures["discretionary_benefits"], 0.0)
    shocks = {x: [lost.get(x, 0.0), found.gross[x], found.net[x]] for x in (*alm.MARKET_SHOCKS, *alm.LIFE_SHOCKS)}
    return before | {
        "best_estimate": today.asset_value - today.book_own_funds - found.future_margins,
        "discretionary": discretionary,
        "unit_linked": before["unit_linked"] * assets["unit_linked"] / (before["assets"]["unit_linked"] or 1),
        "surplus_funds": fund.accounts._surplus(discretionary),
        "assets": assets,
        "shocks": {name: sizes for name, sizes in shocks.items() if name in before["shocks"] or any(sizes)},
        "run_off": [found.net["life"] * x for x in _run_off(before["run_off"], found.figures["run_off_factor"], now)],
    }


def _run_off(before: list[float], factor: float, now: orsa.Closing) -> list[float]:
    """For an SCR of 1 today: the closing's later years, scaled so that the risk margin is the proxy's `factor`."""
    shape = np.divide(before, before[0]) if before[0] else np.ones(now.sampling.years)
    first, *later = risk_margin(shape, alm.basic_curve(now.market), now.regime).costs.tolist()
    return [1.0, *(shape[1:] * max(factor - first, 0) / (sum(later) or 1)).tolist()]


def require_same_fund(proxy: orsa.Proxy, closing: orsa.Closing, projected: Plain) -> None:
    """With no move, every proxy gives the figures of the closing that it was calibrated on."""
    theirs = proxied(proxy, closing, orsa.Move(), projected)
    gaps = [theirs[name] - projected[name] for name in ("best_estimate", "discretionary")]
    gaps += [np.abs(np.subtract(x, projected["shocks"].get(name, 0))).max() for name, x in theirs["shocks"].items()]
    gaps.append(sum(theirs["run_off"]) - sum(projected["run_off"]))
    if np.abs(gaps).max() > _SAME * abs(projected["best_estimate"]):
        reason = "was calibrated on another fund, or on other markets, scenarios or rules; calibrate it again"
        raise InputError("proxy", reason)
