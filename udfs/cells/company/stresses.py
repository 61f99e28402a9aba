"""The stresses of a closing, the moves since it, and what happened between two closings."""

from collections.abc import Iterable
from dataclasses import fields
from functools import partial
from typing import Annotated

from xlsolv import InputError, company

from ..figures import Figures
from ..grid import CellError, Grid
from ..labels import Vocabulary
from ..reading import Ranged, Reading
from ..scalars import NUMBER, Scalar, label
from ..tables import TEXT, Column, Table

_SPELLINGS = {"rates": "interest; interest rates; taux", "equity": "equities; actions", "property": "immobilier"}
_SPELLINGS |= {"va": "volatility adjustment", "currencies": "currency", "lapses": "lapse", "loss_ratios": "loss ratio"}
_SPELLINGS |= {"lapse_wave": "wave of lapses; mass lapse", "catastrophe": "cat"}


def factor_among(factors: Iterable[str]) -> Scalar:
    return label(Vocabulary({factor: _SPELLINGS.get(factor, "") for factor in factors}))


_FACTOR = factor_among(company.FACTORS)
_STRESSES = Table({"name": Column(TEXT, "stress; nom"), "factor": Column(_FACTOR, "facteur"), "size": Column(NUMBER)})
_MOVES = Figures(Vocabulary(dict.fromkeys(company.MOVES, "") | _SPELLINGS), optional=len(company.MOVES))
_PERIOD = Figures(Vocabulary({field.name: "" for field in fields(company.Period)}))


def _given(figures: Figures, grid: Grid, reading: Reading) -> dict[str, float]:
    """A label with no value is left out."""
    typed = [row if row[-1] not in (None, "") else [None] * len(row) for row in grid]
    return figures(typed, reading) if any(row[-1] is not None for row in typed) else {}


def _read_period(grid: Grid, reading: Reading) -> company.Period:
    try:
        return company.Period(**_given(_PERIOD, grid, reading))
    except InputError as error:
        reason = f"the {error.argument.replace('_', ' ')} {error.reason}"
        raise reading.refuse(reason, reading.locate(error.argument), CellError.NUM) from error


Moves = Annotated[dict[str, float], Ranged(partial(_given, _MOVES))]
Stresses = Annotated[
    list[company.Stress], Ranged(lambda grid, reading: [company.Stress(**row) for row in _STRESSES(grid, reading)])
]
PeriodFacts = Annotated[company.Period, Ranged(_read_period)]
