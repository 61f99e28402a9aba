"""Functions about the add-in itself."""

from hashlib import blake2b
from pathlib import Path
from typing import Annotated

from xlsolv import InputError, MissingInput, __version__

from ..cells.grid import MAX_CELLS, Cell, Grid, is_empty
from ..cells.labels import plain
from ..cells.reading import Ranged, Reading
from ..cells.scalars import Count
from ..cells.table_files import file_fingerprint
from ..cells.tables import TEXT
from ..declaration import Function, Reference, formula
from . import FUNCTIONS

Word = Annotated[str, TEXT]
Cells = Annotated[Grid, Ranged(lambda grid, reading: grid)]


@formula(family="xlsolv")
def xlsolv_why(cell: Annotated[str, Reference()]) -> str:
    """Why a cell shows an error: the cause in one sentence, with the argument, row and column at fault.

    cell: a reference to the cell that shows the error
    """
    raise AssertionError("each host answers a function that takes a reference")


def functions_about(words: str) -> list[Function]:
    """Those that have every word, or a longer one that starts so. The name counts first, then the words in a row."""
    wanted = [word.removesuffix("s") if len(word) > 3 else word for word in plain(words).split()]

    def rank(function: Function) -> int | None:
        texts = [function.name, function.family, function.help, *(argument.help for argument in function.arguments)]
        found = ["".join(f" {plain(text)}" for text in texts[:end]) for end in (1, 3, None)]
        has_all = [all(f" {word}" in text for word in wanted) for text in found]
        has_all.insert(1, f" {' '.join(wanted)}" in found[1])
        return has_all.index(True) if any(has_all) else None

    ranked = [(k, function) for function in FUNCTIONS.values() if (k := rank(function)) is not None]
    return [function for _, function in sorted(ranked, key=lambda pair: pair[0])]


@formula(family="xlsolv")
def xlsolv_functions(word: Word | None = None) -> Grid:
    """Every xlsolv function, with its help and that of its arguments.

    word: lists only the functions whose name or help has it, such as "lapse" or "risk margin"
    """
    if not (functions := functions_about(word or "")):
        raise MissingInput("word", "no function has it in its name or its help; try another")
    width = max(len(function.arguments) for function in functions)
    rows: list[list[Cell]] = [["Function", "Family", "Syntax", "Help", *(f"Argument {k + 1}" for k in range(width))]]
    for function in functions:
        helps = [f"{argument.name}: {argument.help}" for argument in function.arguments]
        rows.append(
            [function.name, function.family, function.signature, function.help, *helps, *[""] * (width - len(helps))]
        )
    return rows


@formula(family="xlsolv")
def xlsolv_version() -> str:
    """The version of xlsolv that calculates this workbook."""
    return __version__


@formula(family="xlsolv")
def xlsolv_fingerprint(cells: Cells | None = None, position: Count = 1) -> float:
    """A whole number that changes when any of the cells does. Templates use it to tell that results are out of date.

    cells: any range. Numbers count to nine digits
    position: of this range among several whose fingerprints you add up; 1 if omitted
    """
    filled = (
        (i, j, cell if isinstance(cell, str) else f"{float(cell) + 0.0:.8e}")
        for i, row in enumerate(cells or ())
        for j, cell in enumerate(row)
        if not is_empty(cell) and isinstance(cell, str | float | bool)
    )
    return float(int.from_bytes(blake2b(repr([position, *filled]).encode(), digest_size=5).digest()))


def _read_files(grid: Grid, reading: Reading) -> list[tuple[Path, Cell]]:
    return [(reading.path(str(row[0]), (i, 0)), row[-1]) for i, row in enumerate(grid) if not is_empty(row[0])]


@formula(family="xlsolv")
def xlsolv_changed_files(
    files: Annotated[list[tuple[Path, Cell]], Ranged(_read_files)] | None = None, time: Cells | None = None
) -> str:
    """The names of the files that have changed since a button read them; an empty text if none has.

    files: each file's path beside its fingerprint, as the button pasted them
    time: NOW(), so that each calculation looks again
    """
    return ", ".join(path.name for path, known in files or () if file_fingerprint(path) != known)


@formula(family="xlsolv")
def xlsolv_repeats(table: Cells | None = None) -> str:
    """Which rows of a table repeat an earlier one in every cell, as a sentence; an empty text if none does.

    table: any range. Its rows are counted from 1, and empty ones are passed over
    """
    firsts: dict[tuple[Cell, ...], int] = {}
    repeats = [
        f"row {k} repeats row {first}"
        for k, row in enumerate(table or (), start=1)
        if not all(map(is_empty, row))
        and (first := firsts.setdefault(tuple(None if is_empty(cell) else cell for cell in row), k)) != k
    ]
    others = f", and {len(repeats) - 3:,} more repeat" * (len(repeats) > 3)
    return f"Counting from the top of the table, {', '.join(repeats[:3])}{others}." if repeats else ""


@formula(family="xlsolv")
def xlsolv_pad(table: Cells, rows: Count, columns: Count) -> Grid:
    """A table padded with blanks to fill an array formula of fixed size. One that does not fit is an error, never cut.

    table: the result of a function, such as a _DETAIL
    rows: height of the array formula
    columns: width of the array formula
    """
    if rows * columns > MAX_CELLS:
        raise InputError("rows", f"{rows:,} rows by {columns:,} columns are over the limit of {MAX_CELLS:,} cells")
    height, width = len(table), len(table[0])
    while height > rows and all(cell in (None, "") for cell in table[height - 1]):
        height -= 1  # a table of inputs with rows inserted still fits, as long as its last ones are empty
    if height > rows or width > columns:
        reason = f"has {height} rows and {width} columns, more than {rows} by {columns}; enlarge the array formula"
        raise InputError("table", reason)
    return [[*row, *[""] * (columns - width)] for row in table[:height]] + [[""] * columns] * (rows - height)
