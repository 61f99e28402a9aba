"""The button of the var template. Each argument is one of its named ranges."""

from dataclasses import replace
from typing import Any

import numpy as np

from xlsolv import InputError, alm, esg, risk

from ..cells.grid import Cell
from ..cells.scalars import Amount, Count, Level, Rate
from ._declaration import Blocks, Run, button
from ._fund_inputs import Options, Today
from ._refusals import named
from ._scenario_inputs import OF_A_FUND, Source

_KEPT_ARRAYS = 16


def _more_volatile(source: Source, factor: float) -> Source | None:
    """As in the study, the first factor of rates. A file and fixed rates have no volatility to move."""
    rates: Any = source.economy.rates
    if source.file or isinstance(rates, esg.FixedRates):
        return None
    if isinstance(rates, esg.HJM):
        rates = replace(rates, level_volatilities=[factor * level for level in rates.level_volatilities])
    else:
        rates = replace(rates, volatility=factor * rates.volatility)
    return replace(source, economy=replace(source.economy, rates=rates))


def _more_reactive(fund: alm.Fund, factor: float) -> alm.Fund | None:
    points = replace(fund.model_points, reactivity=factor * fund.model_points.reactivity)
    return replace(fund, model_points=points) if fund.lapses.dynamic else None


def _by_year(needs: alm.Needs, level: float, smoothing_years: int) -> list[list[Cell]]:
    funds, losses = needs.own_funds, -needs.results
    quantiles = risk.value_at_risk(funds, level)
    with named(losses="scenarios", years="smoothing_years"):
        interval, smoothed = risk.quantile_interval(funds, level), risk.smoothed_needs(quantiles, smoothing_years)
    columns = (
        *(np.arange(1.0, len(quantiles) + 1), quantiles, interval.low, interval.high),
        *(risk.tail_value_at_risk(funds, level), [*smoothed, *[None] * (smoothing_years - 1)], needs.margins),
        *((funds > needs.scenario_margins).mean(axis=0), funds.max(axis=0)),
        *(needs.results.mean(axis=0), risk.value_at_risk(losses, level), (losses > 0).mean(axis=0), losses.max(axis=0)),
    )
    return [list(row) for row in zip(*columns, strict=True)]


@button(blocks=("needs_by_year", "sensitivities"), main=True, options=OF_A_FUND)
def study(
    level: Level,
    smoothing_years: Count,
    equity_premium: Rate,
    property_premium: Rate,
    price_of_risk: Amount,
    volatility_change: Rate,
    reactivity_change: Rate,
    *,
    fund: alm.Fund,
    today: Today,
    source: Source,
    options: Options,
    run: Run,
) -> Blocks:
    """Works out the own funds needed in each year, on real-world scenarios, and their sensitivities.

    level: confidence level
    smoothing_years: in the mean of the second smoothing
    equity_premium: above cash
    property_premium: above cash
    price_of_risk: of the first factor of rates
    volatility_change: relative, up and down
    reactivity_change: relative, up and down
    """
    for name, change in (("volatility_change", volatility_change), ("reactivity_change", reactivity_change)):
        if not 0 <= change <= 1:
            raise InputError(name, "must lie from 0 to 100%")
    fund, years = options(fund), fund.years or 0
    run.require_room("needs_by_year", years)
    if source.file is None:
        run.require_memory(alm.memory_needed(fund, source.count, years, _KEPT_ARRAYS), "scenarios")
    world = esg.RealWorld({"equity": equity_premium, "property": property_premium}, price_of_risk)
    central = source.scenarios(fund, today.curve, run, run.part(0, 0.1), world)
    unhedged = replace(fund, assets=replace(fund.assets, hedges=())) if fund.assets.hedges else None
    cases = [
        *((fund, _more_volatile(source, 1 + sign * volatility_change)) for sign in (1, -1)),
        *((_more_reactive(fund, 1 + sign * reactivity_change), source) for sign in (1, -1)),
        (unhedged, source),
    ]
    with named(**source.names):
        by_year = _by_year(alm.own_funds_needed(fund, central, today.regime), level, smoothing_years)
        columns: list[list[Cell]] = []
        for k, (other_fund, other_source) in enumerate(cases, start=1):
            progress = run.part(k / 6, (k + 1) / 6)
            if other_fund is None or other_source is None:
                columns.append([None] * years)
                continue
            same = other_source is source
            scenarios = central if same else other_source.scenarios(fund, today.curve, run, lambda share: None, world)
            needs = alm.own_funds_needed(other_fund, scenarios, today.regime, progress=progress)
            columns.append(risk.value_at_risk(needs.own_funds, level).tolist())
    return {
        "needs_by_year": by_year,
        "sensitivities": [[*row[:2], *others] for row, *others in zip(by_year, *columns, strict=True)],
    }
