"""A workbook's sheets, names, tables and formulas."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from ..cells.grid import MAX_CELLS, Area, Cell, Grid
from .formulas import split_sheet
from .package import Element, Package, WorkbookError, relation_id
from .sheet import Formula, Sheet, rich_text

_FUNCTION = re.compile(r"^[ \t]*(?:PUBLIC +)?(?:STATIC +)?FUNCTION +(\w+)", re.MULTILINE)
CellKey = tuple[str, int, int]
Results = dict[CellKey, Grid]
"""What each formula gives, by its first cell."""


@dataclass(frozen=True)
class Table:
    name: str
    sheet: str
    area: Area
    headers: list[str]
    header_row: bool
    totals_row: bool


class Book:
    def __init__(self, content: bytes, min_rows: int = 0) -> None:
        """A reader that looks for a long table saves time by leaving out the sheets under `min_rows`."""
        self.package = package = Package(content)
        self.part = next(iter(package.of_kind("", "officeDocument")), "xl/workbook.xml")
        if self.part.endswith(".bin"):
            raise WorkbookError("it is a binary workbook; save it as .xlsx or .xlsm")
        self._root = package.xml(self.part)
        self.sheet_names = [sheet.get("name", "") for sheet in self._root.iterfind("{*}sheets/{*}sheet")]
        if not self.sheet_names:
            raise WorkbookError("it is not an .xlsx or .xlsm workbook")
        strings = [rich_text(s) for part in package.of_kind(self.part, "sharedStrings") for s in package.peek(part)]
        related = package.related(self.part)
        self.sheet_parts: dict[str, str] = {}
        for sheet in self._root.iterfind("{*}sheets/{*}sheet"):
            link = relation_id(sheet)
            kind, part = related.get(link, ("worksheet", link))
            if kind == "worksheet" and (not min_rows or self._height(part) >= min_rows):
                self.sheet_parts[sheet.get("name", "")] = part
        try:
            self.sheets = {name: Sheet(name, package, part, strings) for name, part in self.sheet_parts.items()}
        except ValueError as error:
            raise WorkbookError(f"a sheet is damaged ({error})") from error
        self.formulas = [formula for sheet in self.sheets.values() for formula in sheet.formulas]
        if sum(f.area.rows * f.area.columns for f in self.formulas) > MAX_CELLS:
            raise WorkbookError(f"its formulas cover more than the limit of {MAX_CELLS:,} cells")

    def _height(self, part: str) -> int:
        return len(self.package.xml(part).findall("{*}sheetData/{*}row"))

    @property
    def names(self) -> dict[tuple[str | None, str], Element]:
        """Defined names in lower case, under their sheet, or under None for the whole workbook."""
        sheets = {str(index): name for index, name in enumerate(self.sheet_names)}
        defined = self._root.iterfind("{*}definedNames/{*}definedName")
        return {(sheets.get(n.get("localSheetId", "")), n.get("name", "").lower()): n for n in defined}

    @property
    def tables(self) -> list[Table]:
        found = []
        for sheet, part in self.sheet_parts.items():
            for table in map(self.package.peek, self.package.of_kind(part, "table")):
                headers = [column.get("name", "") for column in table.iterfind("{*}tableColumns/{*}tableColumn")]
                header, totals = (table.get("headerRowCount", "1") != "0", table.get("totalsRowCount", "0") != "0")
                if area := Area.parse(table.get("ref", "")):
                    found.append(Table(table.get("displayName", ""), sheet, area, headers, header, totals))
        return found

    @cached_property
    def macro_functions(self) -> frozenset[str]:
        """The functions of its own VBA, in capitals. A bare call reaches these before an add-in's."""
        found: set[str] = set()
        for part in self.package.of_kind(self.part, "vbaProject"):
            from pyopenvba import PyOpenVBAError, cfb, vba

            with suppress(PyOpenVBAError):  # Excel could not run such a project either
                for module in vba.parse_vba_project(cfb.CFB.from_bytes(self.package.parts[part])).modules:
                    found.update(_FUNCTION.findall(module.source.upper()))
        return frozenset(found)

    def setting(self, name: str) -> str | None:
        """An attribute of the workbook's properties or calculation settings."""
        groups = self._root.iterchildren("{*}workbookPr", "{*}calcPr")
        return next((settings.get(name) for settings in groups if name in settings.attrib), None)

    def read(self, sheet: str, area: Area) -> list[list[Cell]]:
        return self.sheets[sheet].read(area)

    def named(self, name: str) -> list[list[Cell]]:
        """The stored values of a workbook-wide name that is a plain range."""
        place = self.place(name)
        if place is None:
            raise WorkbookError(f"the name {name} is not a range")
        return self.read(*place)

    def value(self, name: str) -> Cell:
        """The first cell of a name. None too if the workbook has no such range."""
        place = self.place(name)
        return self.read(*place)[0][0] if place else None

    def place(self, name: str) -> tuple[str, Area] | None:
        defined = self.names.get((None, name.lower()))
        sheet, text = split_sheet("" if defined is None else defined.text or "")
        area = Area.parse(text)
        return (sheet, area) if sheet in self.sheets and area else None

    def has_formula(self, sheet: str, area: Area) -> bool:
        return any(formula.sheet == sheet and formula.area.meets(area) for formula in self.formulas)

    def paste(self, sheet: str, area: Area, grid: Grid) -> None:
        cells = self.sheets[sheet]
        for i, row in enumerate(grid):
            cells.clear(Area(area.top + i, area.left, 1, len(row)))
            for j, value in enumerate(row):
                if value is not None:
                    cells.put(area.top + i, area.left + j, value)

    def rewrite(self, change: Callable[[str], str]) -> bool:
        """Change the text of every formula and defined name. Tells whether any did change."""
        before = [formula.text for formula in self.formulas], [name.text for name in self.names.values()]
        for k, formula in enumerate(self.formulas):
            if (text := change(formula.text)) != formula.text:
                self.formulas[k] = replace(formula, text=text)
                if not formula.is_copy:
                    formula.element.text = text
        for name in self.names.values():
            name.text = name.text and change(name.text)
        return before != ([formula.text for formula in self.formulas], [name.text for name in self.names.values()])

    def freeze(self, formula: Formula) -> None:
        """Replace a formula with the values that it was saved with."""
        values = self.read(formula.sheet, formula.area)
        if (cell := formula.element.getparent()) is not None:
            cell.remove(formula.element)
            cell.attrib.pop("cm", None)
        self.paste(formula.sheet, formula.area, values)

    def hide(self, sheets: Collection[str]) -> None:
        for sheet in self._root.iterfind("{*}sheets/{*}sheet"):
            if sheet.get("name") in sheets:
                sheet.set("state", "hidden")

    def clear_results(self) -> None:
        for formula in self.formulas:
            self.sheets[formula.sheet].clear(formula.area)

    def store(self, results: Mapping[CellKey, Grid], cleared: bool = False) -> None:
        """`cleared` tells that `clear_results` has been done already."""
        if not cleared:
            self.clear_results()
        for k, formula in enumerate(self.formulas):
            grid = results[formula.cell]
            if (area := resize(formula, grid)) != formula.area:
                self.formulas[k] = replace(formula, area=area, kind="dynamic" if formula.kind == "dynamic" else "array")
            self.sheets[formula.sheet].fill(area.top, area.left, grid)

    def to_bytes(self, compress: bool = True) -> bytes:
        for sheet in self.sheets.values():
            sheet.tidy()
        return self.package.to_bytes(compress)


def resize(formula: Formula, result: Grid) -> Area:
    """Make a formula cover its result. A plain one that spilled becomes an array formula."""
    area = Area(formula.area.top, formula.area.left, len(result), len(result[0]))
    if area != formula.area:
        formula.element.set("t", "array")
        formula.element.set("ref", str(area))
    return area
