"""The files that a list of holdings names: workbooks, CSV and JSON files, and folders of them."""

import csv
import json
import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from xlsolv._csv import CsvFile
from xlsolv._text import decoded

from ..grid import Cell, Grid

_WORKBOOKS, _TEXTS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), (".csv", ".txt", ".tsv")
SUFFIXES = (*_WORKBOOKS, *_TEXTS, ".json")
LARGEST = 200_000_000
_TITLE_ROWS = 30
_LETTER = re.compile(r"[^\W\d]")
_FOLDER = re.compile(r"([A-Za-z]:[\\/]|\\\\|\.{0,2}/|\.{1,2}\\).*|.*[\\/]")


class Unreadable(Exception):
    """Why a file gives no cells."""


def is_path(text: str) -> bool:
    """A file has a known ending. A folder is a whole path, or ends in a slash."""
    text = text.strip().strip('"')
    return text.lower().endswith(SUFFIXES) or bool(_FOLDER.fullmatch(text))


def files_in(folder: Path) -> list[Path]:
    """Not those of its folders, nor the lock files of open workbooks."""
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in SUFFIXES and path.name[0] not in "~.")


def sheets_of(path: Path) -> Iterator[tuple[str, Grid]]:
    """Each under the name that a message gives it."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if path.stat().st_size > LARGEST:
            raise Unreadable(f"it is over the limit of {LARGEST // 1_000_000} MB")
        if path.suffix.lower() in _WORKBOOKS:
            with path.open("rb") as file:
                book = CalamineWorkbook.from_filelike(file)
            for name in book.sheet_names:
                rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                title = f"{path.name}, sheet {name}" if len(book.sheet_names) > 1 else path.name
                yield title, [[*map(as_cell, row)] for row in rows]
        elif path.suffix.lower() in _TEXTS:
            yield path.name, _text(path)
        else:
            yield path.name, _records(json.loads(decoded(path.read_bytes())))
    except (OSError, ValueError, csv.Error, CalamineError) as error:
        raise Unreadable(str(error)) from error


def as_cell(value: Any) -> Cell:
    if isinstance(value, str | bool) or value is None:
        return value
    if value != value:
        return None
    if isinstance(value, date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    return float(value) if isinstance(value, int | float) else str(value)


def _opened(path: Path) -> CsvFile:
    """The separator is the one that gives a row the most headings."""
    return CsvFile.open(path, lambda cells: max(10 - sum(map(bool, map(_LETTER.search, cells))), 0), _TITLE_ROWS)


def regular_columns(
    path: Path, wanted: Callable[[Sequence[Cell]], list[int]]
) -> tuple[int, dict[int, list[str]]] | None:
    """The quick way, for a CSV file that is one table with every field on every row. None for any other file.

    It gives the header's row, and those of the columns `wanted` that hold anything, each under its heading.
    """
    import pyarrow as pa
    from pyarrow import compute

    if path.suffix.lower() not in _TEXTS:
        return None
    try:
        file = _opened(path) if path.stat().st_size <= LARGEST else None
        if not file or not (places := wanted(file.headings)):
            return None
        table = pa.Table.from_batches(list(file.batches(places)))
        if table.num_rows != file.count_lines() - file.header_line:
            return None
    except (OSError, ValueError, csv.Error):
        return None  # the slow way says what is wrong
    filled = (j for j in places if compute.max(table[str(j)]).as_py())
    columns = {j: [file.headings[j], *table[str(j)].to_numpy()] for j in filled}
    is_headed_again = any(column[0] in column[1:] for column in list(columns.values())[:2])
    return None if is_headed_again else (file.header_line - 1, columns)


def _text(path: Path) -> Grid:
    file = _opened(path)
    rows: list[list[Any]] = []
    for number, cells in file.rows():
        rows += [[] for _ in range(number - 1 - len(rows))] + [cells]
    width = max(map(len, rows), default=0)
    if rows and 1 < len(rows[-1]) < len(file.headings) and len(rows[-2]) == len(file.headings):
        raise Unreadable(
            f"its last row has {len(rows[-1])} values and its header {len(file.headings)}, so it is cut short"
        )
    for row in rows:
        row += [""] * (width - len(row))
    return rows


def _records(content: Any) -> Grid:
    if not (isinstance(content, list) and all(isinstance(record, dict) for record in content)):
        raise Unreadable("it is not a list with one object a row")
    keys = list(dict.fromkeys(key for record in content for key in record))
    return [[*keys], *([as_cell(record.get(key)) for key in keys] for record in content)]
