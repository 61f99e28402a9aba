"""The buttons that estimate a whole insurer between two closings."""

from dataclasses import astuple

from xlsolv import InputError, MissingInput, company, orsa

from ..cells.company.stresses import Moves
from ..cells.orsa.abacuses import Proxy, title
from ..cells.orsa.outlook import MarketGrid
from ..cells.scalars import Count
from . import _closing_own as own
from ._closing_book import Workbook, closing_button
from ._declaration import Blocks
from ._refusals import named
from ._workers import workers
from .orsa import polynomial_rows

_FEWEST_ROUGH_RUNS = 8, 2
"""Their number, and the scenarios of each. Curve fitting uses none."""


def _closing(book: Workbook) -> company.Closing:
    return book.result(lambda inputs: book.closing(inputs, 0, 0, 0.02))


def _fund(closing: company.Closing) -> orsa.Closing:
    try:
        return company.fund_alone(closing)
    except InputError as error:
        raise InputError("model_points", "is empty, and only a savings fund needs a proxy; press Estimate") from error


def _given(proxy: orsa.Proxy | None) -> orsa.Proxy:
    if not (proxy and proxy.models):
        raise MissingInput("fund_proxy", "is needed for the savings fund; press Calibrate, on the sheet Proxy")
    return proxy


@closing_button("fund_proxy")
def calibrate(book: Workbook, grid: MarketGrid, fitting_states: Count) -> Blocks:
    """Runs the savings fund over the grid and at other states, and fits its proxy.

    grid: the moves of each factor
    fitting_states: full runs beside the grid's
    """
    if fitting_states > orsa.MAX_STATES:
        raise InputError("fitting_states", f"is over the limit of {orsa.MAX_STATES:,}")
    fund = _fund(_closing(book))
    with workers(fund.memory, book.run) as runner, named(market_move="grid"):
        found = orsa.calibrate(fund, grid, fitting_states, *_FEWEST_ROUGH_RUNS, runner, book.run.part(0.02, 0.98))
    models = {name: model for name, model in found.curve_fitting.models.items() if name in orsa.FIGURES}
    return {"fund_proxy": polynomial_rows(orsa.Proxy(models))}


@closing_button("proxy_errors", "full_runs")
def backtest(book: Workbook, backtest_states: Count, fund_proxy: Proxy | None = None) -> Blocks:
    """Closes the whole insurer at states inside the grid that the proxy has not seen, and estimates it there.

    backtest_states: how many
    fund_proxy: as Calibrate left it
    """
    book.run.require_room("full_runs", backtest_states + 1)
    fund = _fund(closing := _closing(book))
    with (
        workers(company.memory_needed(closing), book.run) as runner,
        named(proxy="fund_proxy", states="backtest_states"),
    ):
        found = company.backtest(
            closing, _given(fund_proxy), backtest_states, fund.sampling.seed, runner, book.run.part(0.02, 1)
        )
    labels = ("Solvency ratio", "MCR ratio", "Own funds", "SCR")
    header = [*map(title, orsa.FACTORS), *labels, *(f"{label}: error" for label in labels)]
    columns = [values.tolist() for values in (*found.full.values(), *found.errors.values())]
    return {
        "proxy_errors": [[float(abs(x).mean()), float(abs(x).max())] for x in found.errors.values()],
        "full_runs": [header, *([*astuple(move), *row] for move, *row in zip(found.moves, *columns, strict=True))],
    }


@closing_button("estimate_results", "estimate_notes", "estimate_basis")
def estimate(book: Workbook, today_moves: Moves, fund_proxy: Proxy | None = None) -> Blocks:
    """Works out the whole insurer again after today's moves, with the savings fund from its proxy.

    today_moves: by factor, since the closing
    fund_proxy: as Calibrate left it
    """
    closing = _closing(book)
    has_fund = "savings_best_estimate" in closing.figures
    with named(proxy="fund_proxy", moves="today_moves"):
        found = company.estimate(closing, today_moves, _given(fund_proxy) if has_fund else None)
    figures = ("ratio", "mcr_ratio", "eligible_own_funds", "scr")
    notes = [found.checks[-1].finding, *found.notes, *(f"{text}." for text in [own.under_stress(closing)] if text)]
    return {
        "estimate_results": [[getattr(closing, name), getattr(found, name)] for name in figures],
        "estimate_notes": [[text] for text in notes if text],
        "estimate_basis": [["extrapolated" if found.extrapolated else "proxy" if has_fund else "in full"]],
    }
