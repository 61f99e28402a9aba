"""The three methods of value at risk, for a portfolio that is linear in its factors."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from xlsolv import InputError, MissingInput, risk

from ...cells.details import Detail
from ...cells.labels import Vocabulary, plain
from ...cells.matrices import Square, read_square
from ...cells.reading import Ranged, Unread
from ...cells.risk.factors import Positions, read_returns
from ...cells.scalars import Amount, Count, Level, label
from ...declaration import formula
from .value_at_risk import FAMILY, sample_table

Law = Annotated[str, label(Vocabulary({"normal": "normale", "lognormal": "lognormale"}))]


@dataclass(frozen=True)
class _Portfolio:
    factors: list[str]
    positions: risk.Positions
    level: float
    horizon: float


def _in_order(correlations: Square | None, factors: list[str]) -> NDArray[np.float64]:
    if correlations is None:
        if len(factors) > 1:
            raise MissingInput("correlations", "are needed for more than one factor")
        return np.ones((1, 1))
    if not correlations.labels:
        correlations.reading.note("no labels, so its rows were read in the order of the positions")
        return correlations.values
    names = [plain(str(cell)) for cell, _ in correlations.labels]
    for factor in factors:
        if names.count(plain(factor)) != 1:
            raise MissingInput("correlations", f"must have one row for {factor}")
    order, locate = [names.index(plain(factor)) for factor in factors], correlations.reading.locate
    correlations.reading.locate = lambda at: locate((order[at[0]], order[at[1]]))
    return correlations.values[np.ix_(order, order)]


def _portfolio(
    positions: Positions,
    level: Level,
    correlations: Annotated[Square, Ranged(read_square)] | None = None,
    horizon: Amount = 1.0,
) -> _Portfolio:
    """A portfolio and its factors' law.

    positions: a table: factor, exposure, volatility, [mean]. An exposure gains itself times its factor's return. The
        volatility and the mean, 0 if empty, are those of one period
    level: confidence level, such as 0.99
    correlations: a square matrix, labelled with the factors or in their order; needed for more than one
    horizon: in periods, taken as independent; 1 if omitted
    """
    factors, exposures, volatilities, means = positions.columns.values()
    for k, volatility in enumerate(volatilities):
        if volatility is None or volatility < 0:
            kind = MissingInput if volatility is None else InputError
            raise kind("positions", "each factor needs a volatility of 0 or more", (k, "volatility"))
    law = risk.Positions(exposures, volatilities, _in_order(correlations, factors), [mean or 0.0 for mean in means])
    return _Portfolio(factors, law, level, horizon)


def analytic_table(book: _Portfolio) -> Detail:
    """the loss's mean and deviation, its tail value at risk, and each factor's share."""
    found, table = risk.normal_loss(book.positions, book.level, book.horizon), Detail()
    table.section("Figure", "Value")
    table.row("Value at risk", found.value_at_risk, note="Mean loss + normal quantile x deviation")
    table.row("Tail value at risk", found.tail_value_at_risk)
    table.row("Mean loss", found.mean)
    table.row("Deviation", found.deviation, note="Times the square root of the horizon")
    table.section("Factor", "Share")
    for factor, share in zip(book.factors, found.shares, strict=True):
        table.row(factor, share)
    return table


@formula(family=FAMILY, detail=analytic_table, inputs=_portfolio)
def value_at_risk_analytic(book: _Portfolio) -> float:
    """Value at risk of a portfolio whose factors' returns are normal."""
    return risk.normal_loss(book.positions, book.level, book.horizon).value_at_risk


def _simulated(book: _Portfolio, law: str, scenarios: int, seed: int) -> NDArray[np.float64]:
    if 0 < scenarios * (1 - book.level) < 1 - 1e-9:
        raise InputError("scenarios", "are too few to leave one loss beyond this level")
    return risk.simulated_losses(book.positions, book.horizon, scenarios, seed, law == "lognormal")


def monte_carlo_table(book: _Portfolio, law: str, scenarios: int, seed: int) -> Detail:
    """the simulated tail, and the quantile's interval."""
    return sample_table(_simulated(book, law, scenarios, seed), book.level)


@formula(family=FAMILY, detail=monte_carlo_table, inputs=_portfolio)
def value_at_risk_monte_carlo(
    book: _Portfolio, law: Law = "normal", scenarios: Count = 100_000, seed: Count = 1
) -> float:
    """Value at risk of a portfolio, on simulated returns of its factors.

    law: normal (if omitted), or lognormal, where the means and volatilities are those of the logarithms
    scenarios: 100,000 if omitted
    seed: the same seed gives the same figure; 1 if omitted
    """
    return float(risk.value_at_risk(_simulated(book, law, scenarios, seed), book.level))


def _replayed(positions: Positions, returns: Unread, level: Level) -> tuple[NDArray[np.float64], float]:
    """A portfolio and its factors' past.

    positions: a table: factor, exposure. An exposure gains itself times its factor's return
    returns: one row a past period, and one column a factor, under its name. Returns, not prices
    level: confidence level, such as 0.99
    """
    losses = -read_returns(*returns, positions.columns["factor"]) @ np.array(positions.columns["exposure"])
    if 0 < len(losses) * (1 - level) < 1 - 1e-9:
        raise InputError("returns", f"{len(losses)} periods are too few to leave one loss beyond this level")
    return losses, level


def historical_table(sample: tuple[NDArray[np.float64], float]) -> Detail:
    """the tail of the past losses, and the quantile's interval."""
    return sample_table(*sample)


@formula(family=FAMILY, detail=historical_table, inputs=_replayed)
def value_at_risk_historical(sample: tuple[NDArray[np.float64], float]) -> float:
    """Value at risk of today's portfolio over one period, on the past returns of its factors."""
    return float(risk.value_at_risk(*sample))
