"""A pasted life table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from xlsolv import InputError, mortality

from ..grid import Cell, CellError, Grid, is_empty, quoted
from ..labels import Vocabulary, plain
from ..numbers import Numbers, is_number, is_placeholder
from ..reading import Place, Ranged, Reading
from .life_headings import AGE, Heading, heading, years_meant

Values = NDArray[np.float64]
_SHIPPED = {"td_88_90": mortality.TD_88_90}
_NAMES = Vocabulary(dict.fromkeys(_SHIPPED, ""))
_BIRTHS = 1650, 2200
_OFFICIAL_END = 120
"""TGH05 and TGF05 stop there, with a few survivors."""
_LEAST_RADIX = 1000
"""Without a heading, smaller figures above 1 could be rates per cent or per thousand."""
_OPEN_AGE = re.compile(r"\s*(\d{2,3}) ?\+\s*")
_YEAR_HEADING = re.compile(r"\s*(lx|qx|px|mx|g|gen)[ _]?(\d{4})\s*", re.IGNORECASE)


@dataclass(frozen=True)
class _Block:
    """The places of the values: a row for each age, and a column for each year if there are several."""

    places: list[list[Place]]
    first_age: int
    heading: Heading
    heading_place: Place | None
    first_year: int | None = None
    by_calendar_year: bool = False


def read_life_table(grid: Grid, reading: Reading) -> mortality.LifeTable:
    """A shipped table's name; ages beside their values; or ages down and years across, or in a column."""
    rows = [i for i, row in enumerate(grid) if not all(map(is_empty, row))]
    columns = [j for j in range(len(grid[0])) if not all(is_empty(grid[i][j]) for i in rows)]
    if len(rows) == len(columns) == 1:
        return _SHIPPED[_NAMES.read(grid[rows[0]][columns[0]], (rows[0], columns[0]), reading)]
    left = columns[0]
    open_ages = {(i, j): age for i in rows for j in columns[:2] if (age := _open_age(grid[i][j]))}
    if open_ages:
        grid = [[open_ages.get((i, j), cell) for j, cell in enumerate(row)] for i, row in enumerate(grid)]
    cells = Numbers(grid, reading)
    body = [i for i in rows if is_number(cells.grid[i][left])]
    above = [i for i in rows if body and i < body[0]]
    columns = [j for j in columns if not all(is_empty(grid[i][j]) for i in above[-1:] + body)]
    if not body or len(columns) < 2:
        raise reading.refuse("needs ages in its first column, and death rates or survivors beside them")
    is_soa = bool(above) and plain(str(grid[above[-1]][left])) == "row column"
    if is_soa:
        _refuse_other_exports(cells, above, columns)
    for i in rows:
        if i > body[0] and not is_number(cells.grid[i][left]):
            raise reading.refuse("the age is missing", (i, left), CellError.NA)
    return _table(cells, _block(cells, [] if is_soa else above, body, columns), is_open=bool(open_ages))


def _open_age(cell: Cell) -> float | None:
    found = _OPEN_AGE.fullmatch(cell) if isinstance(cell, str) else None
    return float(found[1]) if found else None


def _refuse_other_exports(cells: Numbers, above: list[int], columns: list[int]) -> None:
    """The Society of Actuaries heads a table's only column 1, under lines that describe it."""
    if len(columns) > 2:
        reason = "a select table is not supported; select the ultimate table, which has one column of rates"
        raise cells.reading.refuse(reason, (above[-1], columns[2]))
    for i in above:
        name, value = (plain(quoted(cells.grid[i][j] or "")) for j in columns)
        if (name == "scaling factor" and value.strip("0")) or (name == "content type" and "scale" in value):
            raise cells.reading.refuse("these are not plain death rates", (i, columns[1]))


def _block(cells: Numbers, above: list[int], body: list[int], columns: list[int]) -> _Block:
    grid, reading, (left, *others) = cells.grid, cells.reading, columns
    header = grid[above[-1]] if above else [None] * len(grid[0])
    top, titles = max(above, default=0), [cell for i in above[:-1] for cell in grid[i]]
    if len(others) > 1 and AGE.find(header[others[0]]) and years_meant(header[left], ()):
        return _by_year_column(cells, top, titles, body, columns)
    body = sorted(body, key=lambda i: cells.at((i, left)))
    first_age = _first_of(cells, [(i, left) for i in body], "age")
    prefixed = {j: found for j in others if len(others) > 1 and (found := _YEAR_HEADING.fullmatch(str(header[j])))}
    if not all(j in prefixed or is_number(header[j]) for j in others):
        j = _chosen(cells, header, others)
        return _Block([[(i, j)] for i in body], first_age, heading(header[j]), (top, j))
    years = Numbers(
        [[float(prefixed[j][2]) if j in prefixed else cell for j, cell in enumerate(header)]] * (top + 1), reading
    )
    others.sort(key=lambda j: years.at((top, j)))
    meant = years_meant(header[left], titles)
    first = _first_of(years, [(top, j) for j in others], "year")
    if not _BIRTHS[0] <= first <= _BIRTHS[1]:
        raise reading.refuse(f"{first} is not a year of birth", (top, others[0]))
    if meant == "either" and len(others) > 1:
        raise reading.refuse('say which years are across the top: type "Year of birth" or "Calendar year"', (top, left))
    said = [heading(text) for text in (*(found[1].lower() for found in prefixed.values()), header[left], *titles)]
    kind = next((found for found in said if found.kind in ("px", "mx") or found.scale != 1), Heading(None))
    places = [[(i, j) for j in others] for i in body]
    if len(others) == 1 and meant in ("calendar", "either"):
        return _Block(places, first_age, kind, None)
    reading.note(
        f"the years across the top were read as {'calendar years' if meant == 'calendar' else 'years of birth'}"
    )
    return _Block(places, first_age, kind, None, first, meant == "calendar")


def _by_year_column(cells: Numbers, top: int, titles: list[Cell], body: list[int], columns: list[int]) -> _Block:
    """As in the Human Mortality Database, whose period and cohort tables differ only in their title."""
    header, (year, age, *others) = cells.grid[top], columns
    j = _chosen(cells, header, others)
    kind = heading(header[j])
    if kind.kind is None and any(re.search("death rates (period|cohort) 1x1", plain(str(title))) for title in titles):
        kind = Heading("mx")
    by_year: dict[float, list[int]] = {}
    for i in sorted(body, key=lambda i: (cells.at((i, year)), cells.at((i, age)))):
        by_year.setdefault(cells.at((i, year)), []).append(i)
    meant, tables = years_meant(header[year], titles), [*by_year.values()]
    if len(tables) > 1 and meant == "either":
        reason = 'has several years: select the rows of one, or head this column "Calendar year" or "Year of birth"'
        raise cells.reading.refuse(reason, (top, year))
    first_year = _first_of(cells, [(rows[0], year) for rows in tables], "year")
    spans = [(_first_of(cells, [(i, age) for i in rows], "age"), len(rows)) for rows in tables]
    for rows, span in zip(tables, spans, strict=True):
        if span != spans[0]:
            raise cells.reading.refuse("each year needs the same ages", (rows[0], year))
    places = [[(i, j) for i in rows] for rows in zip(*tables, strict=True)]
    if len(tables) == 1:
        return _Block(places, spans[0][0], kind, (top, j))
    cells.reading.note(f"the years were read as {'calendar years' if meant == 'calendar' else 'years of birth'}")
    return _Block(places, spans[0][0], kind, (top, j), first_year, meant == "calendar")


def _chosen(cells: Numbers, header: Sequence[Cell], columns: list[int]) -> int:
    """Among several functions of one table, the most direct."""
    if len(columns) == 1:
        return columns[0]
    headings = {j: heading(header[j]) for j in columns}
    if all(found.kind for found in headings.values()) and len({found.subject for found in headings.values()}) == 1:
        for kind in ("qx", "lx", "px", "mx", "Lx"):
            if len(found := [j for j in columns if headings[j].kind == kind]) == 1:
                cells.reading.note(f"the column {quoted(header[found[0]])} was read")
                return found[0]
            if found:
                break
    raise cells.reading.refuse("has several columns of values: keep one, or head each with its year of birth")


def _first_of(cells: Numbers, places: list[Place], what: str) -> int:
    first = int(cells.at(places[0]))
    for k, place in enumerate(places):
        if cells.at(place) != first + k:
            reason = f"each {what} is a whole number, given once and with no gap: {first + k} is expected here"
            raise cells.reading.refuse(reason, place)
    return first


def _values(cells: Numbers, block: _Block) -> Values:
    def value(place: Place) -> float:
        cell = cells.grid[place[0]][place[1]]
        return cell if type(cell) is float else np.nan if is_placeholder(cell) or cell == "." else cells.at(place)

    values = np.array([[value(place) for place in row] for row in block.places])
    known = ~np.isnan(values)
    holes = ~known & np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]
    if holes.any() or not known.any():
        i, j = np.argwhere(holes | ~known.any())[0]
        raise cells.reading.refuse("a value is missing", block.places[i][j], CellError.NA)
    if block.first_year is not None and values[known].max() > 1 and block.heading.kind in (None, "lx", "Lx"):
        values[~np.maximum.accumulate(values > 0)] = np.nan  # official tables fill the ages before they start with 0
    return values


def _kind(values: Values, block: _Block, reading: Reading) -> str:
    kind, largest = block.heading.kind, float(np.nanmax(values))
    if kind == "Lx" and largest and np.log10(largest) % 1 == 0:
        return "lx"  # the years lived at an age never equal the radix
    if kind in ("Lx", "other") or (kind == "Tx" and largest > 1):
        reason = "this column is not one that we read; give qx, px, mx or lx, and head survivors lx in lower case"
        raise reading.refuse(reason, block.heading_place)
    if kind in ("qx", "lx", "px", "mx"):
        return kind
    if block.heading.scale != 1:
        return "qx"
    if largest > _LEAST_RADIX:
        return "lx"
    if largest > 1:
        raise reading.refuse("death rates are decimals, up to 1; if these are survivors, head them lx")
    ages = ~np.isnan(values).all(axis=1)
    youngest, oldest = (np.nanmax(row) for row in values[ages][[0, -1]])
    if youngest > 0.5 and (oldest < youngest or (block.first_age < 90 and 0.9 < youngest < 1)):
        raise reading.refuse("these look like chances of surviving; head them px or lx, or qx if they are death rates")
    return "qx"


def _table(cells: Numbers, block: _Block, *, is_open: bool) -> mortality.LifeTable:
    """`is_open` says that the last age stands for all older ones, as 110+ does."""
    reading, values = cells.reading, _values(cells, block)
    kind, last_age = _kind(values, block, reading), block.first_age + len(values) - 1
    if kind == "lx" and (is_open or last_age == _OFFICIAL_END) and (values[-1] > 0).any():
        values = np.vstack([values, 0 * values[-1]])
        reading.note(f"the survivors at age {last_age}, where the table stops, were taken to die within the year")
    elif kind != "lx":
        values = values / block.heading.scale
    if kind == "px":
        values = 1 - values
    elif kind == "mx":
        values = np.minimum(values / (1 + np.abs(values) / 2), 1)
        values[-1] = np.where(is_open & ~np.isnan(values[-1]), 1, values[-1])
        reading.note("central rates became qx = mx / (1 + mx / 2), as deaths are spread evenly within a year")
    build = mortality.LifeTable.from_lx if kind == "lx" else mortality.LifeTable.from_qx
    try:
        table = build(values[:, 0] if block.first_year is None else values, block.first_age, block.first_year)
    except InputError as error:
        at = [*map(int, error.at or ()), 0, 0]
        reason = "px lies from 0 to 1" if kind == "px" and error.at else error.reason
        raise reading.refuse(reason, block.places[at[0]][at[1]], CellError.NUM) from error
    return _by_generation(table, block.first_year or 0) if block.by_calendar_year else table


def _by_generation(table: mortality.LifeTable, first_year: int) -> mortality.LifeTable:
    """Those born in year g meet age x in year g + x."""
    ages, years = table.qx.shape
    rates = np.full((ages, ages + years - 1), np.nan)
    for k, row in enumerate(table.qx):
        rates[k, ages - 1 - k :][:years] = row
    return mortality.LifeTable.from_qx(rates, table.first_age, first_year - int(table.ages[-1]))


def _read_shift(grid: Grid, reading: Reading) -> float | list[tuple[float, float, float]]:
    """One shift, or bands of first age, last age and shift."""
    cells = Numbers(grid, reading)
    if len(grid) == len(grid[0]) == 1:
        return cells.at((0, 0))
    if len(grid[0]) != 3:
        raise reading.refuse("must be one number, or three columns: first age, last age and shift")
    rows = [i for i, row in enumerate(grid) if not all(map(is_placeholder, row))]
    rows = rows[next((k for k, i in enumerate(rows) if any(map(is_number, grid[i]))), 0) :]
    reading.locate = lambda at: (rows[at[0]], 0)
    return [(cells.at((i, 0)), cells.at((i, 1)), cells.at((i, 2))) for i in rows]


Shift = Annotated[float | list[tuple[float, float, float]], Ranged(_read_shift)]
LifeTable = Annotated[mortality.LifeTable, Ranged(read_life_table)]
