"""Recalculates a workbook in any host, and writes the values into a copy of the original file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from xlsolv import __version__

from .. import why
from ..cells.grid import Area, CellError, address, find_error
from ..functions import FUNCTIONS
from ..xlsx import formulas, links
from ..xlsx.book import Book, CellKey, Results, resize
from ..xlsx.package import WorkbookError
from .embedded.engine import Calculation

Recalculate = Callable[[bytes, Path | None], bytes]


class Host(StrEnum):
    EMBEDDED = "embedded"
    LIBREOFFICE = "libreoffice"
    EXCEL = "excel"


@dataclass(frozen=True)
class Failure:
    cell: str
    error: CellError
    cause: str


@dataclass(frozen=True)
class Outcome:
    content: bytes
    failures: list[Failure]
    warnings: list[str]
    first_fault: str = ""
    """Of a template whose checks do not all hold."""
    notices: str = ""
    account: Sequence[str] = ()
    """What the button that was pressed says of its work."""
    is_blocked: bool = False
    """Whether that button could not write its file."""


def calculate(content: bytes | Book, host: Host = Host.EMBEDDED, folder: Path | None = None) -> Outcome:
    """`folder` is the workbook's own, where the relative path of a parameter file starts. A Book is changed."""
    book = content if isinstance(content, Book) else Book(content)
    failures, warnings = recalculate(book, host, folder)
    notices = book.value("notices") if book.place("template_name") else None
    warnings += _earlier_runs(book)
    return Outcome(book.to_bytes(), failures, warnings, _first_fault(book), notices if isinstance(notices, str) else "")


def _earlier_runs(book: Book) -> list[str]:
    """A template of an earlier release has no formula that compares its stamps with the version."""
    stamps = [name for _, name in book.names if name.endswith("_run") and book.place(f"{name[:-4]}_inputs")]
    versions = {name[:-4].replace("_", " "): book.named(name)[1:2] for name in stamps if book.place(name)}
    return [
        f"the results of the button {button} come from {cells[0][0]}, and may since have been corrected; press it again"
        for button, cells in versions.items()
        if cells and cells[0][0] not in (None, "", f"xlsolv {__version__}")
    ]


def _first_fault(book: Book) -> str:
    """It reads the sheet of checks, as not every template of format 1 has the cell `first_fault`."""
    place = book.place("all_checks")
    if place is None or book.read(*place)[0][0] == 1:
        return ""
    sheet, area = place
    rows = book.read(sheet, Area(1, area.left - 1, area.top - 1, 3)) if min(area.top, area.left) > 1 else []
    failing = (f"Not true: {statement}. {remedy or ''}" for statement, holds, remedy in rows if holds == 0)
    return next(failing, "See its checks.").strip()


def recalculate(book: Book, host: Host, folder: Path | None) -> tuple[list[Failure], list[str]]:
    """Store the new values in the book itself. Gives the failures and the warnings."""
    book.rewrite(formulas.with_short_texts)
    try:
        embedded = Calculation(book, folder)
    except WorkbookError:
        if host is Host.EMBEDDED:
            raise
        embedded = None
    results = embedded.results() if embedded else {}
    warnings = []
    if host is not Host.EMBEDDED:
        # An error of the embedded engine says nothing of a result's size.
        spills = {cell: grid for cell, grid in results.items() if len(grid) * len(grid[0]) > 1 or not find_error(grid)}
        results = calculate_outside(book.to_bytes(compress=False), _program(host), spills, folder)
        if host is Host.LIBREOFFICE:
            unsized = (f.cell for f in book.formulas if f.kind == "dynamic" and f.cell not in spills)
            kept = "the dynamic array keeps the size that it was saved with; check that its result fits."
            warnings += [f"{_name(cell)}: {kept}" for cell in unsized if not find_error(results[cell])]
    failures = []
    for (sheet, top, left), grid in results.items():
        if found := find_error(grid):
            cell = sheet, top + found[1], left + found[2]
            cause = embedded.cause(cell) if embedded else why.NO_ERROR
            if host is not Host.EMBEDDED and (cause == why.NO_ERROR or "embedded engine" in cause):
                cause = "Open the workbook and ask XLSOLV_WHY: the cause does not show outside that program."
            failures.append(Failure(_name(cell), found[0], cause))
    if embedded:
        cut = (f"{_name(cell)}: the array formula shows only a part of its result." for cell in sorted(embedded.cut))
        warnings += [*embedded.warnings, *cut]
    book.store(results, cleared=embedded is not None)
    if host is Host.EXCEL or links.is_linked(book):
        links.link(book, FUNCTIONS)
    return failures, warnings


def _program(host: Host) -> Recalculate:
    """Imported late, as each brings every button and function with it."""
    from .excel import automation
    from .libreoffice import office

    return office.recalculate if host is Host.LIBREOFFICE else automation.recalculate


def calculate_outside(content: bytes, recalculate: Recalculate, spills: Results, folder: Path | None) -> Results:
    """Have a spreadsheet program calculate a copy. Nothing spills in Calc, so `spills` sizes each array."""
    draft = Book(content)
    for formula in draft.formulas:
        if formula.cell in spills:
            resize(formula, spills[formula.cell])
    draft.rewrite(lambda text: formulas.relinked(text, FUNCTIONS))
    draft.clear_results()
    content = draft.to_bytes()
    sized, calculated = Book(content), Book(recalculate(content, folder))
    # A dynamic array may have taken another size there.
    spilled = {formula.cell: formula.area for formula in calculated.formulas if formula.kind == "dynamic"}
    results: Results = {}
    for formula in sized.formulas:
        area = spilled.get(formula.cell, formula.area) if formula.kind == "dynamic" else formula.area
        grid = calculated.read(formula.sheet, area)
        results[formula.cell] = [["" if cell is None else cell for cell in row] for row in grid]
    return results


def _name(cell: CellKey) -> str:
    return f"{cell[0]}!{address(*cell[1:])}"
