"""The tables in a range or a sheet: one under another, or side by side. A row may name a file instead."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..grid import Cell, Grid, is_empty, used_rows
from ..reading import Place
from ..tables import Table
from . import qrt, tpt
from .classes import CIC
from .files import is_path

TYPED = ""
_NUMBER = re.compile(r"-?\d[\d.,]*")


@dataclass
class Block:
    form: str
    top: int
    header: list[Cell]
    """For a QRT, with our keys in place of its codes and labels. It has a cell for each of the `columns`."""
    columns: range
    rows: list[int] = field(default_factory=list)
    codes: Sequence[str | None] = ()
    """For a QRT, those of its columns."""


def _has_number(row: Sequence[Cell]) -> bool:
    return any(type(cell) is float or (type(cell) is str and _NUMBER.fullmatch(cell)) for cell in row if cell)


def _filled(row: Sequence[Cell]) -> list[int]:
    return [j for j, cell in enumerate(row) if not is_empty(cell)]


def _form(row: Sequence[Cell], typed: Table) -> str | None:
    return tpt.TPT if tpt.heads(row) else qrt.form_of(row) or (TYPED if typed.heads(row) else None)


def find_blocks(grid: Grid, typed: Table) -> tuple[list[Block], list[Place]]:
    """The tables, and the cells that name a file or a folder. What stands above the first table is its title."""
    rows = used_rows(grid)
    wordy = [i for i in rows if not _has_number(grid[i])]
    alone = {i: filled[0] for i in wordy if len(filled := _filled(grid[i])) == 1}
    tops: dict[int, str] = {}
    last = None
    for i in wordy:
        form = _form(grid[i], typed) if i not in alone or not tops else None
        # A header that is printed again on each page is still one table's.
        if form is not None and not (form == TYPED and grid[i] == last):
            tops[i], last = form, grid[i]
    tops = tops or {i: TYPED for i in [next((i for i in rows[:100] if typed.heads(grid[i])), -1)] if i >= 0}
    first = min(tops, default=-1)
    paths = [(i, j) for i, j in alone.items() if i > first and is_path(str(grid[i][j]))]
    left_out = {i for i, _ in paths}
    headers = {}
    for i in tops:
        if i not in left_out:
            headers[i] = _header(grid, i, tops, left_out)
            above = i - 1 - (i - 1 in left_out)
            while above >= 0 and (above in alone or not _filled(grid[above])):
                left_out.add(above)
                above -= 1
    headers = {i: header for i, header in headers.items() if i not in left_out}
    blocks: list[Block] = []
    kept = [i for i in rows if i not in left_out]
    for top, end in pairwise([*headers, len(grid)]):
        own = kept[bisect_right(kept, top) : bisect_left(kept, end)]
        blocks += _side_by_side(grid, top, headers[top], own, typed, tops[top])
    return blocks, paths


def _header(grid: Grid, i: int, tops: dict[int, str], left_out: set[int]) -> list[Cell]:
    """A row of codes and a row of labels, in either order and any language, are one header."""
    header = list(grid[i])
    if qrt.has_codes(header):
        for k in (i - 1, i + 1):
            row = grid[k] if 0 <= k < len(grid) else ()
            is_line = any(isinstance(cell, str) and CIC.fullmatch(cell.strip()) for cell in row) or _has_number(row)
            if len(_filled(row)) > 1 and not is_line and not qrt.has_codes(row) and (k < i or k in tops):
                left_out.add(k)
                header = [label if is_empty(code) else code for code, label in zip(header, row, strict=True)]
    return header


def _side_by_side(
    grid: Grid, top: int, header: list[Cell], rows: list[int], typed: Table, form: str
) -> Iterator[Block]:
    """A table starts after an empty heading, or where a QRT names its identifier again."""
    width = len(header)
    cuts = [j for j in range(1, width) if is_empty(header[j - 1]) and not is_empty(header[j])]
    runs = [range(*pair) for pair in pairwise([0, *cuts, width]) if _filled(header[slice(*pair)])]
    forms = [_form(header[run.start : run.stop], typed) for run in runs]
    if len(runs) < 2 or None in forms:
        runs, forms = [range(width)], [form]
    for run, own in zip(runs, forms, strict=True):
        keys = header[run.start : run.stop]
        keys, codes = (qrt.keys_of(own, keys), qrt.codes_of(own, keys)) if own in qrt.KEYS else (keys, [])
        seconds = [j for j, key in enumerate(keys) if key == "id"][1:] if own in qrt.KEYS else []
        for start, stop in pairwise([0, *seconds, len(keys)]):
            columns = run[start:stop]
            filled = (
                rows if len(columns) == width else [i for i in rows if _filled(grid[i][columns.start : columns.stop])]
            )
            yield Block(own or TYPED, top, keys[start:stop], columns, filled, codes[start:stop])
