"""Every faulty row of a table whose rows stand on their own, from a reader that stops at the first."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import Any

from xlsolv import InputError

from .grid import Grid, used_rows
from .reading import Fault, Ranged, Reading

_MOST_READINGS, _MOST_CELLS = 200, 3_000_000


def without_rows(grid: Grid, rows: Collection[int]) -> Grid:
    return [[None] * len(row) if i in rows else row for i, row in enumerate(grid)]


def rows_at_fault(faults: Collection[Fault], grid: Grid) -> set[int]:
    """Empty if any is a fault of the header, or of the whole table."""
    top = min(used_rows(grid), default=0)
    rows = {fault.place[0] if fault.place else top for fault in faults}
    return set() if top in rows else rows


def row_by_row(kind: Ranged) -> Ranged:
    """Asked for each of its faults, a refusal sets the faulty rows aside and reads the others again."""

    def read(grid: Grid, reading: Reading) -> Any:
        try:
            return kind.read(grid, reading)
        except Fault as fault:
            first = fault
            raise Fault(
                fault.reason, fault.argument, fault.place, fault.error, lambda: each(first, grid, reading)
            ) from fault

    def each(fault: Fault, grid: Grid, reading: Reading) -> Iterator[Fault]:
        yield from (found := fault.each())
        for _ in range(min(_MOST_READINGS, _MOST_CELLS // (len(used_rows(grid)) * len(grid[0])))):
            if not (rows := rows_at_fault(found, grid)):
                return
            grid, found = without_rows(grid, rows), []
            try:
                with suppress(InputError):
                    kind.read(grid, Reading(reading.argument, reading.folder, files=reading.files))
            except Fault as later:
                found = [x for x in later.each() if rows_at_fault([x], grid) - rows]
            yield from found
        if rows_at_fault(found, grid):
            yield reading.refuse("may have more faulty rows; mend these, and check again")

    return Ranged(read)
