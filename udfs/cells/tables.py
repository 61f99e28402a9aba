"""A table of records under a header row."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from weakref import WeakSet

from . import glossary
from .grid import Cell, CellError, Grid, is_empty, quoted, used_rows
from .labels import Vocabulary, is_total, plain
from .numbers import Numbers, is_heading, is_left_out, is_placeholder, plain_numbers
from .reading import Fault, Place, Reading
from .scalars import NUMBER, Scalar
from .strays import REMARKS, Stray, beside, words_of
from .totals import Totals


def _read_text(cells: Numbers, place: Place) -> str:
    cell = cells.grid[place[0]][place[1]]
    return cell.strip() if isinstance(cell, str) else quoted(cell)


TEXT = Scalar(_read_text)
_REMARKS = re.compile(REMARKS)
_NAMING = ("name", "counterparty", "issuer")
_LISTED = 5
TABLES: "WeakSet[Table]" = WeakSet()
"""The readers that can be found from their headings."""


@dataclass(frozen=True)
class Column:
    kind: Scalar
    spellings: str = ""
    required: bool = True
    may_be_blank: bool = False
    """Lets some cells of a required column be empty."""
    matters: bool = True
    """False where leaving an optional column out changes no result, or is refused anyway."""
    part_of: str = ""
    """The column whose amounts this one's lie within, by which it is suspected under any heading."""


def optional(kind: Scalar, spellings: str = "", *, matters: bool = True) -> Column:
    return Column(kind, spellings, required=False, matters=matters)


@dataclass(frozen=True)
class Records:
    """A table by column. An optional column holds None where it is empty, or throughout if it is absent."""

    columns: dict[str, list[Any]]
    rows: list[int]
    """Each record's row in the range, from 0."""
    positions: Mapping[str, int] = field(default_factory=dict)
    """The column of each key that the range has."""
    faults: Sequence[tuple[int, str, Fault]] = ()
    """Of a lenient reading: each cell that was left empty for a fault, by its record and its key."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.columns, values, strict=True)) for values in zip(*self.columns.values(), strict=True))


class Table:
    """Reads a range into records. The core names a cell at fault as `at=(record, column key)`."""

    def __init__(
        self, columns: Mapping[str, Column], may_be_empty: bool = False, closed: bool = False, unsupported: str = ""
    ) -> None:
        """A `closed` table takes no extra column but a total or remarks, as each is an amount to count.

        `unsupported` lists the words of columns that would change the result, and that we cannot apply.
        """
        self._closed = closed
        self._columns = columns
        self._may_be_empty = may_be_empty
        self._unsupported = unsupported.split(";")
        self._headers = Vocabulary({key: column.spellings for key, column in columns.items()})
        self._required = [key for key, column in columns.items() if column.required]
        if len(columns) > 2 or len(self._required) < len(columns):  # other readers take pairs under the same headings
            TABLES.add(self)

    @property
    def keys(self) -> tuple[str, ...]:
        return self._headers.keys

    def __call__(self, grid: Grid, reading: Reading, lenient: bool = False) -> Records:
        """A `lenient` reading lists the faults of single cells, and raises only those of the whole table."""
        top = self._header_row(grid, reading)
        return self._under(self._positions(grid[top], top, reading), grid, reading, top, lenient)

    def at(self, positions: dict[str, int], grid: Grid, rows: list[int], reading: Reading) -> Records:
        """A lenient reading of a table in a fixed format, which has no totals and no stray column."""
        by_column = list(zip(*map(grid.__getitem__, rows), strict=True)) or [()] * len(grid[0])
        return self._records(Numbers(grid, reading), positions, by_column, rows, lenient=True)

    def or_pairs(self, header: tuple[str, str], grid: Grid, reading: Reading, is_bare: bool = False) -> Records:
        """A table of these two columns alone needs no header. `is_bare` says that a text in its first row is none."""
        columns = [j for j in range(len(grid[0])) if not all(is_empty(row[j]) for row in grid)]
        first = next(row for row in grid if not all(map(is_empty, row)))
        if len(columns) != 2 or is_empty(first[columns[1]]) or (is_heading(first[columns[1]]) and not is_bare):
            return self(grid, reading)
        reading.note(f"no header, so the columns were read as {' and '.join(header)}")
        return self._under(dict(zip(header, columns, strict=True)), grid, reading, -1)

    def heads(self, row: Sequence[Cell]) -> bool:
        """Whether a row names every required column."""
        return set(self._keys(row)).issuperset(self._required)

    def unused(self, header: Sequence[Cell]) -> list[Cell]:
        return [cell for cell, key in zip(header, self._keys(header), strict=True) if not (key or is_empty(cell))]

    def _under(
        self, positions: dict[str, int], grid: Grid, reading: Reading, top: int, lenient: bool = False
    ) -> Records:
        """The records below the row `top`, with their columns at known positions."""
        numbers = Numbers(grid, reading)
        header = grid[top] if top >= 0 else [None] * len(grid[0])
        rows = [i for i in used_rows(grid) if i > top and not all(map(is_placeholder, grid[i])) and grid[i] != header]
        by_column = list(zip(*(grid[i] for i in rows), strict=True)) or [()] * len(grid[0])
        if totals := self._totals(numbers, rows, by_column, positions, header):
            rows = [i for i in rows if i not in totals]
            by_column = list(zip(*(grid[i] for i in rows), strict=True)) or [()] * len(grid[0])
        self._refuse_strays(header, by_column, positions, reading, max(top, 0))
        if not (rows or self._may_be_empty):
            raise reading.refuse("has no row under its header", error=CellError.NA)
        first = min(positions.values())
        reading.locate = lambda at: None if isinstance(at, str) else (rows[at[0]], positions.get(at[-1], first))
        return self._records(numbers, positions, by_column, rows, lenient)

    def _records(
        self,
        numbers: Numbers,
        positions: dict[str, int],
        by_column: Sequence[Sequence[Cell]],
        rows: list[int],
        lenient: bool,
    ) -> Records:
        def every() -> Iterator[Fault]:
            """Cells that are alike share one Fault, which has the place of the first."""
            for k, key, x in self._records(numbers, positions, by_column, rows, lenient=True).faults:
                yield Fault(x.reason, x.argument, (rows[k], positions[key]), x.error)

        read, faults = {}, []
        for key, j in positions.items():
            read[key], is_faulty = self._column(numbers, key, by_column[j], rows, j)
            for k, value in enumerate(read[key]) if is_faulty else ():
                if isinstance(value, Fault):
                    if not lenient:
                        raise Fault(value.reason, value.argument, value.place, value.error, every)
                    faults.append((k, key, value))
                    read[key][k] = None
        return Records({key: read.get(key) or [None] * len(rows) for key in self._columns}, rows, positions, faults)

    def _header_row(self, grid: Grid, reading: Reading) -> int:
        best: tuple[int, set[str | None]] = 0, set()
        for i, row in enumerate(grid[:100]):
            found = set(self._keys(row)) - {None}
            if found and found.issuperset(self._required):
                return i
            if len(found) > len(best[1]):
                best = i, found
        missing = ", ".join(f'"{key}"' for key in self._required if key not in best[1]).replace("_", " ")
        reason = f"the header row needs {missing or 'a known column'}"
        if best[1] and (unknown := [quoted(cell) for cell in self.unused(grid[best[0]]) if is_heading(cell)]):
            listed = ", ".join([*unknown[:_LISTED], *["…"] * (len(unknown) > _LISTED)])
            reason += f"; add it, or rename a heading that is not known: {listed}"
        raise reading.refuse(reason, (best[0], 0))

    def _names(self, key: str) -> list[str]:
        return [key, *filter(None, self._columns[key].spellings.split(";"))]

    @cached_property
    def _synonyms(self) -> Vocabulary:
        """A word that could name two columns goes to the one whose key it translates."""
        owners: dict[str, str] = {}
        for key, name in [
            *zip(self.keys, self.keys, strict=True),
            *((k, n) for k in self.keys for n in self._names(k)),
        ]:
            for synonym in glossary.synonyms(name):
                if self._headers.find(synonym) is None:
                    owners.setdefault(plain(synonym), key)
        spellings = {key: ";".join(word for word, owner in owners.items() if owner == key) for key in self.keys}
        return Vocabulary(spellings, every_word=True)

    def _keys(self, row: Sequence[Cell]) -> list[str | None]:
        """A synonym serves only where no column has the usual name: beside Currency, Valuta is a value date."""
        keys = [self._header(cell, self._headers) for cell in row]
        others = [None if key else self._header(cell, self._synonyms) for cell, key in zip(row, keys, strict=True)]
        return [key or (None if other in keys else other) for key, other in zip(keys, others, strict=True)]

    @staticmethod
    def _header(cell: Cell, names: Vocabulary) -> str | None:
        if not isinstance(cell, str):
            return None
        # A currency in brackets is harmless. A scale, such as (k€) or (%), is not ours to drop.
        name, _, unit = cell.partition("(")
        harmless = "%" not in unit and plain(unit) in ("", "eur", "usd", "gbp", "years", "annees")
        return names.find(name if harmless else cell) if "%" not in cell else None

    def _positions(self, header: Sequence[Cell], top: int, reading: Reading) -> dict[str, int]:
        positions: dict[str, int] = {}
        for j, key in enumerate(self._keys(header)):
            if key is not None and positions.setdefault(key, j) != j:
                raise reading.refuse(f"the column {key.replace('_', ' ')} is given twice", (top, j))
        extra = [(j, cell) for j, cell in enumerate(header) if not is_empty(cell) and j not in positions.values()]
        for j, cell in extra:
            # Taken for an extra column, a misspelt optional one would silently fall back on its default.
            unwanted = self._closed and not (is_total(cell) or _REMARKS.fullmatch(plain(str(cell))))
            nearest = self._headers.nearest(cell, cutoff=0 if unwanted else 0.85)
            if unwanted or (nearest and nearest not in positions and self._is_misspelt(cell, nearest)):
                reason = f'{quoted(cell)} is not a known column; the nearest is "{nearest.replace("_", " ")}"'
                raise reading.refuse(reason, (top, j))
        if extra:
            reading.note(f"columns not used: {', '.join(quoted(cell) for _, cell in extra)}")
        return positions

    def _is_misspelt(self, heading: Cell, key: str) -> bool:
        """A coupon date is one letter from a coupon rate, and another thing."""
        is_date = "date" in words_of(heading) and "date" not in self._columns[key].spellings
        return self._columns[key].matters and not is_date and words_of(heading)[:1] != ["note"]

    def _refuse_strays(
        self,
        header: Sequence[Cell],
        by_column: Sequence[Sequence[Cell]],
        positions: dict[str, int],
        reading: Reading,
        top: int,
    ) -> None:
        """An optional column that is absent or empty takes its default, so no other may look like it."""
        strays = {j: Stray(cell, by_column[j]) for j, cell in enumerate(header) if j not in positions.values()}
        if not (strays := {j: stray for j, stray in strays.items() if not stray.is_idle}):
            return
        given = {key: by_column[j] for key, j in positions.items() if not all(map(is_empty, by_column[j]))}
        absent = [key for key, c in self._columns.items() if c.matters and not c.required and key not in given]
        amounts = [cells for key, cells in given.items() if self._columns[key].kind is NUMBER]
        for j, stray in strays.items():
            subject = "a column with no heading" if is_empty(stray.heading) else f"the column {quoted(stray.heading)}"
            if beside(stray.heading, (), self._unsupported) is not None:
                reason = f"{subject} is not supported; work out its effect yourself, then leave it out"
                raise reading.refuse(reason, (top, j))
            if (key := self._suspect(stray, absent, given)) and not stray.adds_up(amounts):
                name = key.replace("_", " ")
                reason = f'{subject} could be "{name}"; head it so if it is, and if not start its heading with "Note"'
                raise reading.refuse(reason, (top, j))

    def _suspect(self, stray: Stray, absent: list[str], given: Mapping[str, Sequence[Cell]]) -> str | None:
        for key in absent:
            names = self._names(key)
            stems = [*(word for name in names for word in glossary.synonyms(name)), *glossary.hints(key)]
            if stray.is_named(self._columns[key].kind, names, stems):
                return key
        members = next((given[key] for key in reversed(_NAMING) if key in given), None)
        for key in absent:
            column = self._columns[key]
            if stray.holds_labels(column.kind) or (
                column.part_of in given and stray.holds_parts(given[column.part_of])
            ):
                return key
            if key == "group" and members and stray.holds_parents(members):
                return key
        return None

    def _totals(
        self,
        numbers: Numbers,
        rows: list[int],
        by_column: Sequence[Sequence[Cell]],
        positions: dict[str, int],
        header: Sequence[Cell],
    ) -> set[int]:
        amounts = [j for key, j in positions.items() if self._columns[key].kind is NUMBER]
        remarks = [j for j, cell in enumerate(header) if _REMARKS.fullmatch(plain(str(cell)))]
        required = [positions[key] for key in self._required]
        totals = Totals(numbers, rows, by_column, amounts, required, [*positions.values()])
        found = totals.labelled(remarks)
        naming = next((key for key in _NAMING if key in positions and any(by_column[positions[key]])), None)
        if naming and not all(by_column[positions[naming]]):
            column = self._columns[naming]
            if column.may_be_blank or not column.required:
                totals.refuse_unlabelled(positions[naming])
        return found

    def _column(
        self, numbers: Numbers, key: str, cells: Sequence[Any], rows: list[int], j: int
    ) -> tuple[list[Any], bool]:
        """The values, and whether a Fault stands for any. Each distinct cell is read once, at its first place."""
        column, types = self._columns[key], set(map(type, cells))
        if column.kind is NUMBER and types == {float}:
            return list(cells), False
        if types == {str} and (column.kind is TEXT or column.kind is NUMBER):
            values: Any = plain_numbers(cells) if column.kind is NUMBER else [cell.strip() or None for cell in cells]
            if values and (column.may_be_blank or not column.required or None not in values):
                return values, False
        if bool in types:  # TRUE and 1 are one key
            return [self._cell(numbers, key, (i, j)) for i in rows], True
        firsts = dict(zip(reversed(cells), reversed(rows), strict=True))
        values = {cell: self._cell(numbers, key, (i, j)) for cell, i in firsts.items()}
        return list(map(values.__getitem__, cells)), Fault in map(type, values.values())

    def _cell(self, numbers: Numbers, key: str, place: Place) -> Any:
        column, cell = self._columns[key], numbers.grid[place[0]][place[1]]
        # "NA" is a name, or Namibia, in a column of text.
        if not (is_empty(cell) if column.kind is TEXT else is_left_out(cell)):
            try:
                return column.kind.read(numbers, place)
            except Fault as fault:
                return fault.with_traceback(None)
        if column.required and not column.may_be_blank:
            return numbers.reading.refuse(f"the {key.replace('_', ' ')} is missing", place, CellError.NA)
        return None
