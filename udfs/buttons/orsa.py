"""The buttons of the orsa template. Each argument is one of its named ranges."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple

from xlsolv import InputError, alm, orsa
from xlsolv.alm import basic_curve
from xlsolv.orsa import MAX_STATES, Polynomial, Tabulated

from ..cells.alm.savings import Undertaking
from ..cells.grid import Cell, Grid
from ..cells.orsa.abacuses import ENDS, POLYNOMIAL_HEADER, title
from ..cells.orsa.outlook import RUN_COLUMNS, MarketGrid
from ..cells.scalars import Count
from ._declaration import Blocks, Run, button
from ._fund_inputs import Options, Today
from ._refusals import named
from ._scenario_inputs import OF_A_FUND, Source
from ._workers import workers

_CLOSING = ("ratio", "own_funds", "scr", "leakage", "leakage_error")
_MOST_RANGES = 20


def _closing(undertaking: alm.Undertaking, fund: alm.Fund, today: Today, source: Source) -> orsa.Closing:
    if source.file is not None:
        raise InputError("scenario_file", "a file's volatility cannot be moved; clear this cell, to use the models")
    return orsa.Closing(fund, today.market, source.economy, source.sampling(fund), today.regime, undertaking)


@contextmanager
def _runner(closing: orsa.Closing, run: Run) -> Iterator[orsa.Runner]:
    with workers(closing.memory, run) as runner, named(market_move="grid"):
        yield runner


@button(
    blocks=("closing_run", "closing_curve", "zero_rates", "abacuses", "curve_fitting", "least_squares", "ranking"),
    main=True,
    options=OF_A_FUND,
)
def calibrate(
    undertaking: Undertaking,
    grid: MarketGrid,
    fitting_states: Count,
    rough_states: Count,
    rough_scenarios: Count,
    *,
    fund: alm.Fund,
    today: Today,
    source: Source,
    options: Options,
    run: Run,
) -> Blocks:
    """Runs the ALM over the grid and at other states, for the abacuses and the two polynomial proxies.

    undertaking: its tax and its premiums
    grid: the moves of each factor
    fitting_states: full runs beside the grid's, for curve fitting
    rough_states: for least-squares Monte Carlo
    rough_scenarios: at each of those
    """
    closing = _closing(undertaking, options(fund), today, source)
    for name, count in (("fitting_states", fitting_states), ("rough_states", rough_states)):
        if count > MAX_STATES:
            raise InputError(name, f"is over the limit of {MAX_STATES:,}")
    if len(set(closing.fund.model_points.product.tolist())) > _MOST_RANGES:
        raise InputError("model_points", f"each product gets its own abacuses, and there is room for {_MOST_RANGES}")
    with _runner(closing, run) as runner:
        found = orsa.calibrate(closing, grid, fitting_states, rough_states, rough_scenarios, runner, run.part(0, 0.98))
    curve, ranks = basic_curve(closing.market), orsa.ranking(found.abacuses, grid)
    return {
        "closing_run": [*([found.runs[orsa.Move()][name]] for name in _CLOSING), [len(found.runs)]],
        "closing_curve": list(zip(curve.terms, curve.rates, strict=True)),
        "zero_rates": [[f"Zero rate {term:g}", rate] for term, rate in closing.market.parameters.zero_rates.items()],
        "abacuses": abacus_rows(found.abacuses),
        "curve_fitting": polynomial_rows(found.curve_fitting),
        "least_squares": polynomial_rows(found.least_squares),
        "ranking": [[title(name), *(c for f, x in ranked for c in (title(f), x))] for name, ranked in ranks.items()],
    }


def abacus_rows(proxy: orsa.Proxy) -> Grid:
    rows: list[list[Cell]] = [["Figure", "Rows", "Columns"]]
    for name, model in proxy.models.items():
        assert isinstance(model, Tabulated)
        for first, second, table in model.tables:
            if first and second:
                rows.append([title(name), title(first), title(second), None, *table.columns])
                rows += [[None] * 3 + [x, *values] for x, values in zip(table.rows, table.values.tolist(), strict=True)]
            else:
                rows.append([title(name), None, None, float(table.values[0, 0])])
    return rows


def polynomial_rows(proxy: orsa.Proxy) -> Grid:
    rows: list[list[Cell]] = [[*map(title, POLYNOMIAL_HEADER), "Error out of sample"]]
    first = next(iter(proxy.models.values()))
    assert isinstance(first, Polynomial)
    rows += [[title(end), *moves, bend] for end, moves, bend in zip(ENDS, first.box.tolist(), first.bends, strict=True)]
    for name, model in proxy.models.items():
        assert isinstance(model, Polynomial)
        terms = zip(model.powers.astype(float).tolist(), model.coefficients.tolist(), strict=True)
        rows += [[title(name), *powers, size, None if any(powers) else model.error] for powers, size in terms]
    return rows


@button(blocks=("full_runs",), options=OF_A_FUND)
def backtest(
    undertaking: Undertaking,
    grid: MarketGrid,
    backtest_states: Count,
    *,
    fund: alm.Fund,
    today: Today,
    source: Source,
    options: Options,
    run: Run,
) -> Blocks:
    """Runs the ALM in full at states inside the grid that no proxy has seen.

    undertaking: its tax and its premiums
    grid: the moves of each factor
    backtest_states: how many
    """
    closing = _closing(undertaking, options(fund), today, source)
    run.require_room("full_runs", backtest_states + 1)
    with _runner(closing, run) as runner:
        runs = runner.full_runs(closing, grid.drawn(backtest_states, closing.sampling.seed), run.progress)
    rows = [[*astuple(move), *(result[name] for name in RUN_COLUMNS)] for move, result in runs.items()]
    return {"full_runs": [[*map(title, (*orsa.FACTORS, *RUN_COLUMNS))], *rows]}
