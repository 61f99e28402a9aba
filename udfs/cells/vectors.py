"""A row or a column of numbers, with or without a heading."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from xlsolv import InputError

from .axes import is_year
from .grid import CellError, Grid, is_empty
from .numbers import Numbers, is_heading, is_placeholder
from .reading import Fault, Place, Ranged, Reading


@dataclass(frozen=True)
class Series:
    values: NDArray[np.float64]
    reading: Reading
    size: int
    """Of the range, in cells."""
    start: int
    """Cells before the first value."""
    blanks: int
    """Of those, the empty ones after the heading."""


def only_line(grid: Grid) -> list[Place] | None:
    """The places of the one row or column in which a range holds something."""
    rows = [i for i, row in enumerate(grid) if not all(map(is_empty, row))]
    columns = [j for j in range(len(grid[0])) if not all(is_empty(grid[i][j]) for i in rows)]
    if len(columns) == 1 and len(grid) > 1:
        return [(i, columns[0]) for i in range(len(grid))]
    if len(rows) == 1:
        return [(rows[0], j) for j in range(len(grid[0]))]
    return None


def read_vector(grid: Grid, reading: Reading) -> Series:
    places = only_line(grid)
    if places is None:
        raise reading.refuse(f"must be one row or one column, not {len(grid)} rows by {len(grid[0])} columns")
    cells = [grid[i][j] for i, j in places]
    filled = [k for k, cell in enumerate(cells) if not is_placeholder(cell)]
    start = next((k for k in filled if not is_heading(cells[k])), None)
    if start is None:
        raise reading.refuse("holds no number", error=CellError.NA)
    headings = [k for k in filled if k < start]
    if headings:
        reading.note(f'"{cells[headings[-1]]}" was read as a heading')
    numbers = Numbers(grid, reading)
    values = np.array([numbers.at(place) for place in places[start : filled[-1] + 1]])
    if not headings and is_year(cells[start]) and len(values) > 3 and _stands_out(values):
        raise _year_or_amount(reading, values[0], places[start])
    reading.locate = lambda at: places[start + at[0]]
    return Series(values, reading, len(cells), start, blanks=start - (headings[-1] + 1 if headings else 0))


def _stands_out(values: NDArray[np.float64]) -> bool:
    others = np.abs(values[1:])
    return bool(others.min() > 20 * values[0] or 0 < others.min() <= others.max() < values[0] / 20)


def _year_or_amount(reading: Reading, year: float, place: Place | None) -> Fault:
    return reading.refuse(f"{year:g} could be a heading or a value; leave it out, or select a text heading too", place)


def paired(first: Series, second: Series) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Two vectors whose values answer each other, one to one."""
    name, count = first.reading.argument, len(first.values)
    if count != len(second.values):
        raise second.reading.refuse(f"has {len(second.values)} values, but {name} has {count}")
    # Ranges of one size lie side by side. Otherwise only empty cells at the top can betray a shift.
    if first.size == second.size:
        shifted = first.start != second.start
    else:
        shifted = first.blanks != second.blanks and count not in (first.size, second.size)
    if shifted:
        reason = f"starts in cell {second.start + 1} of its range, but {name} in cell {first.start + 1}; line them up"
        raise second.reading.refuse(reason, second.reading.locate((0,)))
    unheaded = first.start == first.blanks and second.start == second.blanks
    if unheaded and is_year(first.values[0]) and first.values[0] == second.values[0]:
        raise _year_or_amount(first.reading, first.values[0], first.reading.locate((0,)))
    return first.values, second.values


def run_off(amounts: Series) -> NDArray[np.float64]:
    """One amount a year. Their total, under them, would pass for one more year."""
    *years, last = amounts.values.tolist()
    if sum(map(bool, years)) > 2 and math.isclose(last, sum(years), rel_tol=1e-3):
        raise InputError(amounts.reading.argument, "this is the total of the years; leave it out", (len(years),))
    return amounts.values


Vector = Annotated[Series, Ranged(read_vector)]
