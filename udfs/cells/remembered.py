"""Ranges that many formulas read again, unchanged, each time that another cell changes."""

import pickle
from collections.abc import Callable
from typing import Any

from .grid import Grid, used_rows
from .reading import Ranged, Reading

_KEPT, _LARGEST = 8, 2_000_000
"""Ranges for each reader; the cells of one, and the bytes of those that are kept beside it."""


def remembered(read: Callable[[Grid, Reading], Any]) -> Ranged:
    """For a reader whose result nobody changes, and that watches each file that it opens.

    It does not see `reading.files`, so a closing, whose paths may lead to frozen copies, must use the bare reader.
    """
    kept: dict[bytes, tuple[Any, Reading]] = {}

    def recall(grid: Grid, reading: Reading) -> Any:
        rows = used_rows(grid)
        if len(rows) * len(grid[0]) > _LARGEST:
            return read(grid, reading)
        # Unlike a tuple, it tells TRUE from 1.
        key = pickle.dumps((reading.argument, reading.folder, rows, [grid[i] for i in rows]))
        if (found := kept.get(key)) is None or not found[1].is_current():
            first = Reading(reading.argument, reading.folder)
            try:
                found = read(grid, first), first
            finally:
                reading.locate, reading.whence = first.locate, first.whence  # the core's refusals need them too
            if len(kept) >= _KEPT or sum(map(len, kept)) > _LARGEST:
                kept.clear()
            kept[key] = found
        value, first = found
        reading.notes += first.notes
        reading.locate, reading.whence = first.locate, first.whence
        return value

    return Ranged(recall)
