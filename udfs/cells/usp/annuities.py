"""Each beneficiary's annuity in each financial year: a column a year, or a row for each beneficiary and year."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from ..grid import MAX_CELLS, Cell, CellError, Grid, is_empty, quoted
from ..labels import is_total
from ..numbers import Numbers, is_left_out, is_number
from ..reading import Place, Ranged, Reading
from ..scalars import NUMBER
from ..tables import TEXT, Column, Table

_YEAR = re.compile(r"(?:\D*|\d\d?[/.]\d\d?[/.])((?:19|20)\d\d)(?:\D*|-\d\d-\d\d)")
_LONG = Table(
    {
        "beneficiary": Column(TEXT, "annuitant; id; policy; claim; name; bénéficiaire; rentier; crédirentier"),
        "year": Column(NUMBER, "financial year; année; exercice"),
        "annuity": Column(NUMBER, "amount; benefit; annuity benefit; rente; arrérages; montant", may_be_blank=True),
    }
)
_Places = Mapping[tuple[int, int], Place]
"""The cell of each beneficiary, counted from 0, in each year."""


@dataclass(frozen=True)
class AnnuityHistory:
    first_year: int
    amounts: NDArray[np.float64]
    """0 where none is paid."""


def read_annuities(grid: Grid, reading: Reading) -> AnnuityHistory:
    long = any(map(_LONG.heads, grid[:100]))
    places = _long_places(grid, reading) if long else _wide_places(grid, reading)
    numbers = Numbers(grid, reading)
    amounts = {key: numbers.at((i, j)) for key, (i, j) in places.items() if not is_left_out(grid[i][j])}
    if not amounts:
        raise reading.refuse("holds no annuity", error=CellError.NA)
    people, years = np.array([*amounts]).T
    first, last = int(years.min()), int(years.max())
    if missing := set(range(first, last + 1)) - set(years.tolist()):
        raise reading.refuse(f"the years must be consecutive (Annex XVII), but {min(missing)} has no annuity")
    if (people.max() + 1) * (last - first + 1) > 5 * MAX_CELLS:
        raise reading.refuse(f"is over the limit of {5 * MAX_CELLS:,} beneficiaries times years", error=CellError.NUM)
    table = np.zeros((people.max() + 1, last - first + 1))
    table[people, years - first] = [*amounts.values()]

    def locate(at: tuple[int, ...]) -> Place | None:
        """A year that has no row of its own is shown by the one before."""
        return next(filter(None, (places.get((at[0], first + t)) for t in range(at[1], -1, -1))), None)

    reading.locate = locate
    if len(table) > 3 and np.allclose(table[-1], table[:-1].sum(axis=0), rtol=1e-3):
        raise reading.refuse("this is the total of the beneficiaries; leave it out", locate((len(table) - 1, 0)))
    if 0 in amounts.values():
        reading.note("an annuity of 0 is not in payment, so its start is no increase")
    return AnnuityHistory(first, table)


def _long_places(grid: Grid, reading: Reading) -> _Places:
    people: dict[str, int] = {}
    places: dict[tuple[int, int], Place] = {}
    for k, record in enumerate(_LONG(grid, reading)):
        name, year = record["beneficiary"], _year(record["year"])
        if year is None:
            raise reading.refuse(f"{record['year']:g} is not a year such as 2024", reading.locate((k, "year")))
        key, place = (people.setdefault(name.casefold(), len(people)), year), reading.locate((k, "annuity")) or (0, 0)
        if places.setdefault(key, place) != place:
            raise reading.refuse(f"{name} has two annuities in {year}; give one yearly amount", place)
    return places


def _wide_places(grid: Grid, reading: Reading) -> _Places:
    for top, row in enumerate(grid[:100]):
        years = {j: year for j, year in enumerate(map(_year, row)) if year is not None}
        if len(years) > 1:
            return _under_years(grid, reading, top, years)
        if sum(map(is_number, row)) > 2:
            break
    raise reading.refuse("needs a header row: the years, such as 2019, 2020…; or beneficiary, year and annuity")


def _under_years(grid: Grid, reading: Reading, top: int, years: dict[int, int]) -> _Places:
    header, rows = grid[top], []
    for j in range(min(years), len(header)):
        if j in years and [*years.values()].count(years[j]) > 1:
            raise reading.refuse(f"the year {years[j]} is given twice", (top, j))
        if (
            j not in years
            and (is_number(header[j]) or is_empty(header[j]))
            and any(is_number(r[j]) for r in grid[top:])
        ):
            raise reading.refuse("this column of amounts is not headed by a year", (top, j))
    if unused := [quoted(cell) for j, cell in enumerate(header) if j > min(years) and j not in years and cell]:
        reading.note(f"columns not used: {', '.join(unused)}")
    for i in range(top + 1, len(grid)):
        if any(map(is_total, grid[i][: min(years)])):
            reading.note(f"row {i + 1} was left out, as a total")
        elif grid[i] != header and not all(is_left_out(grid[i][j]) for j in years):
            rows.append(i)
    return {(k, year): (i, j) for k, i in enumerate(rows) for j, year in years.items()}


def _year(cell: Cell) -> int | None:
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and 1900 <= cell < 2100 else None
    found = _YEAR.fullmatch(cell.strip()) if isinstance(cell, str) and len(cell) < 40 else None
    return int(found[1]) if found else None


Annuities = Annotated[AnnuityHistory, Ranged(read_annuities)]
