"""A filled workbook, read for its inputs."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from xlsolv_workbooks import TEMPLATES
from xlsolv_workbooks.scr import REGIMES

from ...cells.assets.files import is_path
from ...cells.grid import Area, Cell, address, is_empty
from ...cells.reading import Fault, Ranged, Reading
from ...cells.table_files import file_named, or_file
from ...xlsx import formulas
from ...xlsx.book import Book
from ...xlsx.package import WorkbookError, read_file
from ..calculate import Host, recalculate
from ..export import keep_saved_values
from ._inputs import Inputs, Place, holds

Rows = list[list[Cell]]
_READ_FILES = ("policies_file", "records_file", "scenario_file", "file_to_test", "annotated_templates", "prior_filing")
_INSIDE = re.compile(r"AND\(IFERROR\(COUNTA\(([^()]+)\)=COUNTA\(([^()]+)\),")
_SHOWN = 4


@dataclass(frozen=True)
class Given:
    """What a source gives for one input of the new workbook."""

    rows: Rows
    source: "Source"
    place: Place | None = None
    """Of these rows in the source, unless they were worked out."""


Gifts = dict[str, Given | None]
"""By the input's name. None for one that the source's release did not have."""


def listed(items: list[str], most: int = _SHOWN) -> str:
    return ", ".join(items[:most]) + f" and {len(items) - most:,} more" * (len(items) > most)


@dataclass
class Source:
    path: Path
    folder: Path
    """That of the new workbook."""
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        content = read_file(self.path)
        try:
            self.book = book = Book(content)
            if book.value("template_name") not in TEMPLATES:
                raise WorkbookError("it was not made from an xlsolv template")
            if book.setting("date1904") in ("1", "true"):
                raise WorkbookError("its dates count from 1904, and would move by four years")
            self.inputs = Inputs(book)
        except WorkbookError as error:
            raise WorkbookError(f"{self.path}: {error}") from error
        self.template, self.home = self.inputs.template, self.path.absolute().parent
        self.is_beside = self.home.resolve() == self.folder.resolve()
        self.taken: dict[str, Place] = {}
        self._grids: dict[str, Rows] = {}
        self._is_calculated = False

    def say(self, note: str) -> None:
        self.notes.append(f"{self.path.name}: {note}")

    def calculate(self) -> None:
        """In memory alone."""
        if not self._is_calculated:
            keep_saved_values(self.book)
            self.book = Book(self.book.to_bytes(compress=False))
            recalculate(self.book, Host.EMBEDDED, self.home)
            self.inputs, self._is_calculated = Inputs(self.book), True

    def typed(self, name: str) -> Rows:
        """A name's cells as they are saved."""
        if not (place := self.inputs.place(name)):
            if (None, name) in self.book.names:
                raise WorkbookError(f"{self.path}: its name {name} is not one block of cells; mend it first")
            return [[None]]
        sheet = self.book.sheets[place[0]]
        if any(sheet.get(*formula.cell[1:]) is None for formula in sheet.formulas if formula.area.meets(place[1])):
            self.calculate()  # the program that saved it stored no values
        return [[None if cell == "" else cell for cell in row] for row in self.book.read(*place)]

    def rows(self, name: str) -> Rows | None:
        """An input's cells, to be carried. None if the workbook has no such name."""
        if name not in self._grids:
            rows = self.typed(name)
            if not (place := self.inputs.place(name)):
                return None
            self._grids[name], self.taken[name] = rows, place
            self._follow_files(name, rows)
        return self._grids[name]

    def value(self, name: str) -> Cell:
        return rows[0][0] if (rows := self.rows(name)) else None

    def given(self, name: str) -> Given | None:
        rows = self.rows(name)
        return None if rows is None else Given(rows, self, self.taken[name])

    def all_of(self, *names: str, **renamed: str) -> Gifts:
        return {name: self.given(own) for name, own in ({name: name for name in names} | renamed).items()}

    def made(self, rows: Rows) -> Given:
        return Given(rows, self)

    def table(self, name: str) -> Given | None:
        """A closing's table may stand in a file, which the other templates cannot read."""
        rows = self.typed(name)
        if not (cell := file_named(rows)) or not (place := self.inputs.place(name)):
            return self.given(name)
        found = or_file(Ranged(lambda grid, reading: grid))
        try:
            inside = found.read(rows, Reading(name, self.home))
        except Fault as fault:
            raise WorkbookError(f"{self.path}: {name}: {fault.reason}") from fault
        self.taken[name] = place
        self.say(f"{name} is read from {rows[cell[0]][cell[1]]}; the new workbook does not follow that file.")
        return self.made(inside)

    def _follow_files(self, name: str, rows: Rows) -> None:
        """A relative path starts from the workbook's folder, which may now be another."""
        if len(rows) > 1 and not name.endswith("holdings"):
            cells = [cell] if self.template == "closing" and (cell := file_named(rows)) else []
        else:
            is_read = name in _READ_FILES and (self.template, name) != ("esg", "scenario_file")  # esg writes that one
            may_name = name in REGIMES or name.endswith("holdings")
            alone = ((i, [j for j, x in enumerate(row) if not is_empty(x)]) for i, row in enumerate(rows))
            texts = ((i, j[0], str(rows[i][j[0]]).strip(' "').lower()) for i, j in alone if len(j) == 1)
            cells = [(i, j) for i, j, x in texts if is_read or (may_name and (is_path(x) or x.endswith(".toml")))]
        for i, j in cells:
            rows[i][j] = self._moved(name, str(rows[i][j]))

    def _moved(self, name: str, text: str) -> str:
        typed = text.strip().strip('"')
        if not os.path.exists(file := self.home / typed):  # noqa: PTH110 - it is False for a name that no file can have
            self.say(f"{name} names {typed}, which was not found. The name is carried as it is.")
            return text
        if Path(typed).is_absolute() or self.is_beside:
            return text
        try:
            moved = Path(os.path.relpath(file.resolve(), self.folder.resolve())).as_posix()
        except ValueError:  # on another drive
            moved = str(file.resolve())
        moved += "/" * file.is_dir()
        self.say(f"{name} names {typed}, which is {moved} from the new workbook's folder.")
        return moved

    def require_all_inside(self) -> None:
        """What lies past the edge of a table would be left behind. The workbook's own checks say where to look."""
        for formula in self.book.formulas:
            if found := formula.sheet == "Checks" and _INSIDE.match(formula.text):
                around, tables = ([*self._places(text)] for text in found.groups())
                if not any(on == sheet and a.meets(b) for on, a in tables for sheet, b in self.taken.values()):
                    continue
                sheet = tables[0][0]
                for cell in (Area(*cell) for cell in self.book.sheets[sheet].filled()):
                    if not any(holds(a, cell) for _, a in tables) and any(holds(a, cell) for _, a in around):
                        raise WorkbookError(
                            f"{self.path}: {sheet}!{cell} lies outside its yellow table, and would be lost;"
                            " enlarge that table or clear the cell"
                        )

    def _places(self, text: str) -> Iterator[Place]:
        for reference in formulas.references(text):
            sheet, cells = formulas.split_sheet(reference)
            if sheet and (area := Area.parse(cells)):
                yield sheet, area
            elif place := self.book.place(reference):
                yield place

    def tell_formulas(self, cells: list[tuple[str, int, int]]) -> None:
        if names := [f"{sheet}!{address(row, column)}" for sheet, row, column in sorted(cells)]:
            self.say(f"formulas are carried as their values: {listed(names)}.")

    def acceptances(self) -> dict[Cell, Cell]:
        """What the user typed beside each check, by its statement."""
        return {statement: text for _, statement, text in acceptance_cells(self.book) if not is_empty(text)}


def acceptance_cells(book: Book) -> Iterator[tuple[tuple[str, int, int], Cell, Cell]]:
    if place := book.place("all_checks"):
        sheet, verdict = place
        for row in range(4, verdict.top):
            statement, text = (book.sheets[sheet].get(row, verdict.left + k) for k in (-1, 2))
            yield (sheet, row, verdict.left + 2), statement, text
