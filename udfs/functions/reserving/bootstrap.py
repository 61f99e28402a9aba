"""The over-dispersed Poisson bootstrap."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from xlsolv import reserving, risk

from ...cells.details import Detail
from ...cells.grid import Cell, Grid
from ...cells.labels import Vocabulary
from ...cells.reserving.choices import Average, Exclusions, Factors, Tail
from ...cells.reserving.triangles import Amounts, Claims, ClaimsRange
from ...cells.scalars import Count, Level, Rate, label
from ...declaration import formula
from ._selection import Choices

Horizon = Annotated[
    reserving.Horizon, label(Vocabulary({"ultimate": "ultime; run-off", "one year": "1 year; 1y; un an; 1 an"}))
]
_LEVELS = 0.5, 0.75, 0.95, 0.995
Settings = tuple[reserving.Horizon, int, int, Choices, float | None]
_last: dict[str, tuple[Claims, reserving.Bootstrap]] = {}
"""A table of levels asks for the same draws again and again, within one call."""


def settings(
    horizon: Horizon = "ultimate",
    draws: Count = 10_000,
    seed: Count = 1,
    amounts: Amounts | None = None,
    exclusions: Exclusions | None = None,
    diagonals: Count | None = None,
    factors: Factors | None = None,
    tail: Tail = 1.0,
    tail_error: Rate | None = None,
    average: Average = "volume",
    months: Count = 12,
) -> Settings:
    """What to simulate.

    horizon: ultimate (if omitted) for all future payments, or one year for the year's payments plus the closing reserve
    draws: from 100 to 100,000; 10,000 if omitted
    seed: a whole number from 1; the same seed gives the same figures; 1 if omitted
    amounts: cumulative or incremental; if omitted, cumulative, but refused if they look like increments
    exclusions: link ratios to leave out: two columns, the origin and the development that each starts from
    diagonals: use only the latest n diagonals of amounts, so n - 1 link ratios for each factor; all if omitted
    factors: your own factors, one cell for each development; an empty cell keeps the estimate
    tail: a tail factor such as 1.05, or a curve to fit: exponential or inverse power; none if omitted
    tail_error: standard error of the tail factor; if omitted, as if it had been seen on the oldest origin
    average: of the link ratios: volume (if omitted), simple, or trimmed, which drops the highest and the lowest
    months: those that the latest diagonal covers, if the others are at year ends, such as 3 at 31 March; 12 if omitted
    """
    return horizon, draws, seed, Choices(amounts, exclusions, diagonals, factors, tail, average, months), tail_error


def _simulated(triangle: Claims, settings: Settings) -> reserving.Bootstrap:
    horizon, draws, seed, choices, tail_error = settings
    claims, selection = choices.read(triangle, (tail_error, None))
    key = repr((horizon, draws, seed, choices.amounts, choices.months, selection))
    if (found := _last.get(key)) is None or found[0] is not triangle:
        found = triangle, reserving.bootstrap(claims, horizon, draws, seed, selection)
        _last.clear()
        _last[key] = found
    return found[1]


def _quantile(outcomes: NDArray[np.float64], level: float) -> float:
    return float(risk.value_at_risk(outcomes, level))


def _summary(result: reserving.Bootstrap) -> list[list[Cell]]:
    fit = result.model.chain_ladder
    lines = zip(
        [*fit.triangle.origins, "Total"],
        [*fit.reserves, fit.reserve],
        [*result.by_origin.T, result.totals],
        strict=True,
    )
    return [
        ["Origin", "Reserve", "Mean", "Standard error", *(f"Quantile {100 * level:g}%" for level in _LEVELS)],
        *(
            [title, reserve, x.mean(), x.std(ddof=1), *(_quantile(x, p) for p in _LEVELS)]
            for title, reserve, x in lines
        ),
    ]


def bootstrap_table(triangle: ClaimsRange, level: float, *, settings: Settings) -> Detail:
    """the distribution by origin, the model's scale, and how often each rule for negative amounts applied."""
    result, table = _simulated(triangle, settings), Detail()
    model, (horizon, draws, seed, *_) = result.model, settings
    header, *lines = _summary(result)
    table.section(*map(str, header))
    for line in lines:
        table.row(*line)
    table.section("Figure", "Value")
    table.row("Level", level)
    table.row("Quantile", _quantile(result.totals, level))
    table.row("Horizon", horizon)
    table.row("Draws", draws)
    table.row("Seed", seed)
    table.row(
        "Residuals", len(model.residuals), note="Pearson's, one for each past cell that is used and not fitted at 0"
    )
    table.row("Parameters", model.parameters)
    table.row("Scale", model.scale, note="Sum of squared residuals / (residuals - parameters)")
    table.row(
        "Negative fitted amounts", (model.fitted < 0).sum(), note="Their variance is scale x their absolute value"
    )
    table.row("Payments drawn", result.payments, note="From a gamma law whose variance is scale x mean")
    table.row("Negative payments", result.negative_means, note="A negative mean gives minus a gamma draw")
    table.row("Unstable draws", result.unstable_draws, note="A column summed to 0 or less, so kept its original factor")
    return table


@formula(family="Reserving", detail=bootstrap_table, options=[settings])
def bootstrap_quantile(triangle: ClaimsRange, level: Level, *, settings: Settings) -> float:
    """A quantile of the claims reserve by the over-dispersed Poisson bootstrap, to ultimate or over one year.

    triangle: cumulative payments, one origin period a row, with or without labels
    level: such as 0.995
    """
    return _quantile(_simulated(triangle, settings).totals, level)


@formula(family="Reserving", options=[settings])
def bootstrap_by_origin(triangle: ClaimsRange, *, settings: Settings) -> Grid:
    """Each origin's chain-ladder reserve, and its mean, standard error and quantiles by the Poisson bootstrap.

    triangle: cumulative payments, one origin period a row, with or without labels
    """
    return _summary(_simulated(triangle, settings))


@formula(family="Reserving", options=[settings])
def bootstrap_draws(triangle: ClaimsRange, *, settings: Settings) -> Grid:
    """The total reserve in each draw of the over-dispersed Poisson bootstrap, as a column.

    triangle: cumulative payments, one origin period a row, with or without labels
    """
    return [[total] for total in _simulated(triangle, settings).totals.tolist()]
