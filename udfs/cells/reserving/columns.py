"""The columns of a table that is too long to read cell by cell, and whose headers the user may name."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsolv.reserving import folded

from ..grid import Cell, CellError, Grid, is_empty, quoted
from ..labels import Vocabulary, is_total, plain
from ..numbers import Numbers, is_placeholder, is_unit
from ..reading import Fault, Place, Reading
from ..scalars import Scalar
from ..tables import TEXT

Codes = NDArray[np.intp]


class Columns:
    """Places are a record and a column. Every record has something in the column `anchor`."""

    def __init__(self, grid: Grid, reading: Reading, headers: Vocabulary, anchor: str) -> None:
        self.reading, self._numbers = reading, Numbers(grid, reading)
        for top, row in enumerate(grid[:100]):
            self._keys = [headers.find(_name(cell)) if isinstance(cell, str) else None for cell in row]
            if anchor in self._keys and len(row) - sum(map(is_empty, row)) > 2:
                self._top, self.header = top, row
                break
        else:
            raise reading.refuse(f'needs a header row with "{anchor}", a development or a date, and an amount')
        self.rows: Sequence[int] = range(self._top + 1, len(grid))
        self._records = grid[self._top + 1 :]
        self._cells: dict[int, list[Cell]] = {}
        self._keep_records(self._keys.index(anchor))
        if not self.rows:
            raise reading.refuse("has no row under its header", error=CellError.NA)

    def _keep_records(self, j: int) -> None:
        """Empty rows, totals and repeats of the header go. They can only be where the anchor is no period."""
        odd = {c for c in set(self.cells(j)) if is_placeholder(c) or is_total(c) or c == self.header[j]}
        if odd:
            grid = self._numbers.grid
            self.rows = [i for i in self.rows if grid[i][j] not in odd or self._is_record(i)]
            self._records, self._cells = [grid[i] for i in self.rows], {}

    def _is_record(self, i: int) -> bool:
        row = self._numbers.grid[i]
        if any(map(is_total, row)):
            self.reading.note(f"row {i + 1} was left out, as a total")
            return False
        return row != self.header and not all(map(is_placeholder, row))

    def refuse(self, reason: str, at: Place | None = None) -> Fault:
        return self.reading.refuse(reason, (self.rows[at[0]], at[1]) if at else (self._top, 0))

    def known(self, key: str) -> list[int]:
        return [j for j, found in enumerate(self._keys) if found == key]

    def only(self, key: str, remedy: str) -> int:
        found = self.known(key)
        if len(found) > 1:
            raise self.refuse(f"{' or '.join(quoted(self.header[j]) for j in found)} could be the {key}; {remedy}")
        if not found:
            raise self.refuse(f"no column is known to hold the {key}; {remedy}")
        return found[0]

    def named(self, name: str) -> int:
        wanted = plain(name).replace(" ", "")
        texts = [cell if isinstance(cell, str) else quoted(cell) for cell in self.header]
        found = [j for j, text in enumerate(texts) if plain(text).replace(" ", "") == wanted]
        if len(found) != 1:
            raise self.refuse(f"the header row needs one column named {quoted(name)}, and has {len(found)}")
        return found[0]

    def use(self, columns: list[int]) -> None:
        if extra := [quoted(cell) for j, cell in enumerate(self.header) if j not in columns and not is_empty(cell)]:
            self.reading.note(f"columns not used: {', '.join(extra)}")

    def cells(self, j: int) -> list[Cell]:
        if j not in self._cells:
            self._cells[j] = list(map(itemgetter(j), self._records))
        return self._cells[j]

    def distinct(self, j: int, kind: Scalar) -> tuple[Codes, list[Any]]:
        """Each record's index among the column's different cells, and what each of those reads as."""
        cells = self.cells(j)
        firsts: dict[Cell, int] = {}
        records = np.fromiter(map(firsts.setdefault, cells, range(len(cells))), np.intp, len(cells))
        codes = np.empty(len(cells), dtype=np.intp)
        codes[list(firsts.values())] = range(len(firsts))
        for cell, k in firsts.items():
            if is_empty(cell):
                reason = f"{quoted(self.header[j])} is missing"
                raise self.reading.refuse(reason, (self.rows[k], j), CellError.NA)
        return codes[records], [kind.read(self._numbers, (self.rows[k], j)) for k in firsts.values()]

    def read(self, j: int, kind: Scalar) -> NDArray[np.float64]:
        cells = self.cells(j)
        if set(map(type, cells)) != {float}:
            cells = [kind.read(self._numbers, (i, j)) for i in self.rows]
        return np.fromiter(cells, float, len(cells))

    def groups(self, columns: list[int]) -> tuple[Codes, list[list[Cell]]]:
        """Each record's group, in order of appearance, and each group's cells."""
        codes = np.zeros(len(self.rows), dtype=np.intp)
        if not columns:
            return codes, [[]]
        for j in columns:
            own, texts = self.distinct(j, TEXT)
            names: dict[str, int] = {}
            merged = np.array([names.setdefault(folded(text), len(names)) for text in texts])
            codes = codes * len(names) + merged[own]
            if codes.max() > 2**31:
                codes = np.unique(codes, return_inverse=True)[1]
        _, firsts, codes = np.unique(codes, return_index=True, return_inverse=True)
        keys = [[self._records[k][j] for j in columns] for k in np.sort(firsts).tolist()]
        return firsts.argsort().argsort()[codes], keys


def _name(header: str) -> str:
    """A unit in brackets, such as (k€), stays the unit of the result."""
    name, _, unit = header.partition("(")
    return name if is_unit(unit.rstrip(") ")) else header
