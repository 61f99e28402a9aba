"""The buttons of the alm template. Each argument is one of its named ranges."""

from collections.abc import Mapping, Sequence

import numpy as np

from xlsolv import InputError, MissingInput, alm

from ..cells.alm import savings
from ..cells.alm.options import Changes
from ..cells.grid import Cell, Grid
from ..cells.scalars import Count
from ._declaration import Blocks, Run, button
from ._fund_inputs import Options, Today
from ._refusals import named
from ._scenario_inputs import OF_A_FUND, Source

_ABSORBED = ("interest_down", "interest_up", "equity", "property", "spread", "concentration", "currency", "default")
# The rows of S.26.03, as the scr template lists them.
_LIFE = ("mortality", "longevity", None, "lapse_up", "lapse_down", "mass_lapse", "expense", None, "catastrophe")
_CHARGES = ("equity", "market", "default", "lapse", "life", "basic")


def _by_year(items: Mapping[str, np.ndarray], rows: int) -> Grid:
    """The first workbooks have no rows for the items of the options."""
    grid = [np.arange(float(len(items["deflator"]))).tolist(), *(items[key].tolist() for key in alm.ITEMS)]
    return grid if rows >= len(grid) else grid[: -len(alm.OPTIONS)]


def _column(values: Sequence[Cell]) -> Grid:
    return [[value] for value in values]


@button(
    blocks=("valuation", "convergence", "mean_years", "point_values", "scr_cash_flows"), main=True, options=OF_A_FUND
)
def best_estimate(*, fund: alm.Fund, today: Today, source: Source, options: Options, run: Run) -> Blocks:
    """Projects the fund over every scenario."""
    fund, points = options(fund), fund.model_points
    run.require_room("mean_years", 1, (fund.years or 0) + 1)
    run.require_room("point_values", len(points))
    scenarios = source.scenarios(fund, today.curve, run, run.part(0, 0.3))
    with named(**source.names):
        found = alm.project(fund, scenarios, progress=run.part(0.3, 0.95))
        central = alm.certainty_equivalent(fund, scenarios)
    mean, error = float(found.best_estimate.mean), float(found.best_estimate.error)
    estimates = (found.best_estimate, found.guaranteed, found.unit_linked, found.discretionary)
    estimates += (found.shareholder_value, found.future_profits, found.leakage)  # type: ignore[assignment]
    figures = (
        found.duration,
        float(found.deflated["final_payment"][-1]) / (mean or 1),
        found.imbalance,
        float(found.exhausted.sum()),
        float(scenarios.scenarios),
    )
    valuation: list[list[float]] = [[found.asset_value], *([float(e.mean), float(e.error)] for e in estimates)]
    valuation += [[central], [mean - central, error], *([figure] for figure in figures)]
    bands = [(count, float(e.mean), float(e.margin())) for count, e in found.convergence()]
    # Flows that the curve discounts to the same values.
    years = np.arange(1.0, len(found.deflated["outgo"]))
    flows = {key: found.deflated[key][1:] / today.curve.discount(years) for key in alm.ITEMS}
    guaranteed = flows["outgo"] - flows["discretionary"] - flows["unit_linked_outgo"]
    return {
        "valuation": valuation,
        "convergence": [[count, value, value - margin, value + margin] for count, value, margin in bands],
        "mean_years": _by_year(found.yearly, run.room["mean_years"][0]),
        "point_values": list(zip(points.name, points.product, points.reserve, found.by_point, strict=True)),
        "scr_cash_flows": np.column_stack((years, guaranteed, flows["discretionary"])).tolist(),
    }


@button(blocks=("shocks", "charges", "requirement", "scr_shares", "scr_life", "parameters_used"), options=OF_A_FUND)
def solvency(
    undertaking: savings.Undertaking, *, fund: alm.Fund, today: Today, source: Source, options: Options, run: Run
) -> Blocks:
    """Projects the fund under every market and life shock, for the SCR and the ratio.

    undertaking: its tax and its premiums
    """
    fund = options(fund)
    scenarios = source.scenarios(fund, today.curve, run, run.part(0, 0.05))
    with named(**source.names):
        found = alm.solvency(fund, today.market, scenarios, today.regime, undertaking, progress=run.part(0.05, 1))
    assets, owed = found.base.asset_value, float(found.base.best_estimate.mean)
    requirement: tuple[float | str, ...] = (
        *(found.gross["basic"], found.operational, found.provisions_adjustment, found.tax_adjustment, found.scr),
        *(
            assets,
            owed - found.surplus_funds,
            found.risk_margin.margin,
            found.deferred_tax,
            found.own_funds,
            found.ratio,
        ),
        *(scenario.replace("_", " ") for scenario in (found.interest_scenario, found.lapse_scenario)),
        *[found.surplus_funds] * bool(found.surplus_funds),
    )
    life = [found.shocks[name] if name else None for name in _LIFE]
    return {
        "shocks": [_shock(found.shocks.get(name)) for name in (*alm.MARKET_SHOCKS, *alm.LIFE_SHOCKS)],
        "charges": [[found.gross[name], found.net[name]] for name in _CHARGES],
        "requirement": _column(requirement),
        "scr_shares": [_share(found.gross[name], found.net[name]) for name in _ABSORBED],
        "scr_life": [[assets, owed, assets, owed + s.net, owed + s.gross] if s else [] for s in life],
        "parameters_used": [
            [f"{p.table}.{p.key}", p.value if isinstance(p.value, float | str) else str(p.value), p.article]
            + ["unconfirmed"] * p.unconfirmed
            for p in found.parameters
        ],
    }


def _shock(shocked: alm.Shocked | None) -> list[Cell]:
    if shocked is None:
        return []
    after = shocked.projection
    owed = map(float, (after.guaranteed.mean, after.discretionary.mean))
    leak = map(float, (after.leakage.mean, after.leakage.error))
    hurt = None if shocked.points is None else float(shocked.points.sum())
    return [after.asset_value, *owed, shocked.gross, shocked.net, shocked.net_error, *leak, hurt]


def _share(gross: float, net: float) -> list[Cell]:
    """The scr template takes no share below 0."""
    if net > gross:
        return [0.0, f"The net charge is above the gross one by {net - gross:,.0f}, which no share can carry"]
    return [1 - net / gross if gross else 0.0]


@button(blocks=("scenario_years",), options=OF_A_FUND)
def one_scenario(
    scenario_number: Count, *, fund: alm.Fund, today: Today, source: Source, options: Options, run: Run
) -> Blocks:
    """Pastes one scenario in full, year by year.

    scenario_number: from 1
    """
    fund = options(fund)
    run.require_room("scenario_years", 1, (fund.years or 0) + 1)
    scenarios = source.scenarios(fund, today.curve, run, run.part(0, 0.8))
    if scenario_number > scenarios.scenarios:
        raise InputError("scenario_number", f"there are only {scenarios.scenarios:,} scenarios")
    with named(**source.names):
        return {
            "scenario_years": _by_year(alm.trace(fund, scenarios, scenario_number - 1), run.room["scenario_years"][0])
        }


@button(blocks=("reruns",), options=OF_A_FUND)
def sign_off(changes: Changes, *, fund: alm.Fund, today: Today, source: Source, options: Options, run: Run) -> Blocks:
    """Reruns the best estimate under each set of changed assumptions.

    changes: the lines with the same name are made together
    """
    if not changes:
        raise MissingInput("changes", "has no line; list the changes to make")
    fund = options(fund)
    run.require_room("reruns", len({change.run for change in changes}) + 1)
    scenarios = source.scenarios(fund, today.curve, run, run.part(0, 0.1))
    with named(**source.names):
        found = alm.sensitivities(fund, today.market, scenarios, changes, today.regime, progress=run.part(0.1, 1))
    return {"reruns": [*map(list, found.to_frame().itertuples())]}


@button(blocks=("plan_years",), options=OF_A_FUND)
def plan(*, fund: alm.Fund, today: Today, source: Source, options: Options, run: Run) -> Blocks:
    """Projects the fund with its new business, and with the premiums and top-ups beyond the contracts' boundaries."""
    fund = options(fund)
    run.require_room("plan_years", 1, (fund.years or 0) + 1)
    scenarios = source.scenarios(fund, today.curve, run, run.part(0, 0.3))
    with named(**source.names):
        found = alm.project(fund, scenarios, progress=run.part(0.3, 1), plan=True)
    return {"plan_years": _by_year(found.yearly, run.room["plan_years"][0])}
