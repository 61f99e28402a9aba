"""The layout kit that all templates share. Rows and columns count from 0, as in XlsxWriter."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from .fresh import FRESH, REPORT, first_check, without_example
from .leftovers import Leftovers

Style = Mapping[str, Any]
Value = float | str | date | None

NAVY, GREY, INPUT_TAB = "#1F3864", "#595959", "#F2C200"
SERIES_COLOURS = ("#1F3864", "#2E75B6", "#2A9D8F", "#C98A00", "#C0504D", "#7F7F7F")
AMOUNT, DECIMAL, PERCENT, WHOLE = "#,##0", "#,##0.00", "0.00%", "0"

TITLE: Style = {"bold": True, "font_size": 16, "font_color": NAVY}
HEADING: Style = {"bold": True, "font_size": 12, "font_color": NAVY}
NOTE: Style = {"font_color": GREY, "text_wrap": True, "valign": "top"}
ASIDE: Style = {"font_color": GREY, "align": "left", "indent": 1}
HEADER: Style = {"bold": True, "font_color": "white", "bg_color": NAVY}
INPUT: Style = {
    "font_color": "#0000FF",
    "bg_color": "#FFF9E5",
    "border": 1,
    "border_color": "#D9D9D9",
    "align": "right",
}
RESULT: Style = {"bold": True, "bg_color": "#E8EEF7", "align": "right"}
RIGHT: Style = {"align": "right"}
_PAGE_ROWS = 150
_ACCEPTED, _NO_ANSWER = "Accepted: ", '"The add-in is not answering: run xlsolv doctor."'
_LONGEST_NOTICES = 7000
AMBER = "#9C5700"
GREEN: Style = {"font_color": "#006100", "bg_color": "#C6EFCE"}
RED: Style = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}
ALARM: Style = {"font_color": RED["font_color"], "bold": True}
STALE: Style = {"font_color": "#999999", "font_strikeout": True}


def number(style: Style, number_format: str) -> Style:
    return {**style, "num_format": number_format}


class Layout:
    """A template being laid out. `finish` adds the sheet of checks, `all_checks` and the format version."""

    def __init__(self, name: str, format_version: int) -> None:
        self.name = name
        self._format_version = format_version
        self._buffer = io.BytesIO()
        self._checks: list[tuple[str, str, str, bool]] = []
        self._notices: list[str] = []
        self.leftovers = Leftovers()
        self.fresh = FRESH.get()
        self.examples: Mapping[str, Any] = {}
        """For a template that borrows another's sheets: what to fill a form's input with, in place of its example."""
        self.notes: Mapping[str, str] = {}
        """And, by sheet, what to say first."""
        self._renamed: Mapping[str, str] = {}
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}
        self.names: dict[str, tuple[Page, int, int, int, int]] = {}
        self.workbook = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        # A fixed date, so that the same code builds the same file.
        self.workbook.set_properties({"title": f"xlsolv {name}", "author": "xlsolv", "created": datetime(2026, 1, 1)})
        if self.fresh:
            self.check(*first_check(name))
        if self.fresh and self.fresh.doubt:
            found = '&" "&'.join(f'"{sentence}"' for sentence in re.split(r"(?<=\.) ", self.fresh.doubt))
            self.doubt("No business is counted twice, or left out", "FALSE", found)

    @contextmanager
    def renaming(self, **names: str) -> Iterator[None]:
        """For the tables and the sheets of borrowed forms whose names are taken."""
        self._renamed = names
        yield
        self._renamed = {}

    @contextmanager
    def input_sheets(self) -> Iterator[None]:
        """The sheets that are added within it get a yellow tab."""
        first = len(self.workbook.worksheets())
        yield
        for sheet in self.workbook.worksheets()[first:]:
            sheet.set_tab_color(INPUT_TAB)

    def renamed(self, name: str) -> str:
        return self._renamed.get(name, name)

    def format(self, style: Style) -> Any:
        key = tuple(sorted(style.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(dict(style))
        return self._formats[key]

    def page(self, name: str, title: str, widths: Sequence[float], landscape: bool = False) -> "Page":
        """A sheet with a narrow margin in column 0, then columns of these widths."""
        return Page(self, name, title, widths, landscape)

    def check(self, statement: str, condition: str, remedy: str) -> None:
        """`condition` and `remedy` are formulas without their "=". A condition that is an error fails."""
        self._checks.append((statement, condition, remedy, False))

    def doubt(self, statement: str, condition: str, finding: str) -> None:
        """A check that true facts can fail. The user can accept its `finding`, for as long as that text stays the same.

        So the finding names the lines or the amounts in doubt.
        """
        self._checks.append((statement, condition, finding, True))

    def notice(self, text: str) -> None:
        """A formula for what the summary must say though no check fails. It gives a sentence, or an empty text."""
        self._notices.append(text)

    def holds_example(self, name: str) -> str:
        """A formula for whether this table, which is already laid out, still has the example's figures."""
        ((_, test),) = self.leftovers.tests({name: self._place(name)})
        return f"IFERROR({test},FALSE)"

    def doubt_example_left(self, subject: str, is_own: str, sheets: Mapping[str, str]) -> None:
        """Once the formula `is_own` holds, these tables of the example would calculate in silence."""
        left = "&".join(f'IF({self.holds_example(name)}," {sheet}","")' for name, sheet in sheets.items())
        finding = f'"These sheets still hold the example:"&{left}&". Clear them, or paste your own."'
        self.doubt(f"No table of the example is left beside your {subject}", f'NOT(AND({is_own},{left}<>""))', finding)

    def column(self, name: str, k: int, rows: int = 0) -> str:
        """Of a named block, from 0 and without its header. `rows` keeps only the first so many."""
        page, top, left, height, _ = self.names[name]
        return page.area(top + 1, left + k, rows or height - 1)

    def _place(self, name: str) -> tuple[str, int, int, int, int]:
        page, row, column, rows, columns = self.names[name]
        return page.sheet.name, row, column, rows, columns

    def check_calculates(self, statement: str, cell: str) -> None:
        self.check(statement, f"NOT(ISERROR({cell}))", f"XLSOLV_WHY({cell})")

    def check_each(self, statement: str, cells: Sequence[str]) -> None:
        """Several cells calculate. The remedy is that of the first which does not."""
        why = '""'
        for cell in reversed(cells):
            why = f"IF(ISERROR({cell}),XLSOLV_WHY({cell}),{why})"
        self.check(statement, f"NOT(OR({','.join(f'ISERROR({cell})' for cell in cells)}))", why)

    def check_inside(self, subject: str, surroundings: str, names: str, to_enlarge: str) -> None:
        """What is pasted past the edge of an input table would otherwise be left out in silence."""
        remedy = f'"Move what lies outside into the yellow table. To make the table larger, {to_enlarge}."'
        self.check(f"{subject} is inside its yellow table", f"COUNTA({surroundings})=COUNTA({names})", remedy)

    def check_years(self, subject: str, years: str) -> None:
        """Amounts pasted over the years, or too few rows pasted over the example, would calculate in silence."""
        remedy = '"Put the years in the first yellow column and the amounts beside them; clear what is left below."'
        condition = f"OR(COUNT({years})=0,MAX({years})-MIN({years})=COUNT({years})-1)"
        self.check(f"{subject} follow one another", condition, remedy)

    def detail(
        self, name: str, title: str, call: str, rows: int, widths: Sequence[float], spare: int = 0, note: str = ""
    ) -> None:
        """A sheet for a _DETAIL table, in a block of stated capacity, with the check that it fits.

        `spare` counts the block's columns that lie past the notes.
        """
        page, columns = self.page(name, title, widths, landscape=sum(widths) > 160), len(widths)
        page.sheet.fit_to_pages(1, int(rows <= _PAGE_ROWS))
        shown = call if len(call) < 100 else f"{call.partition('(')[0]}(…)"
        page.paragraph(1, note or f"={shown}, in a block of {rows} rows. An auditor can redo the figure from it.")
        styles = [{"align": "left"}, *[RIGHT] * (columns - spare - 2), *[{**ASIDE, "shrink": True}] * (1 + spare)]
        page.array(3, 1, rows, f"XLSOLV_PAD({call},{rows},{columns})", styles)
        # Calc applies only the first rule that holds, and one set of rules a cell.
        # Its rules see the text of an array formula's cell only once it is joined to another.
        header, total, figure = (
            f'EXACT(${page.cell(3, columns - spare)}&"","Note")',
            f'EXACT(${page.cell(3, 1)}&"","Total")',
            page.cell(3, 2),
        )
        for column, width in ((1, 1), (2, columns - 1)):
            page.highlight(3, column, rows, width, header, HEADER)
            page.highlight(3, column, rows, width, total, number({"bold": True, "top": 1}, AMOUNT))
        # One column holds amounts, factors and counts, so the format follows the value.
        formats = {f"OR(ABS({figure})>=1000,{figure}=INT({figure}))": AMOUNT, f"ISNUMBER({figure})": "0.00####"}
        for condition, number_format in formats.items():
            page.highlight(3, 2, rows, columns - 1, condition, {"num_format": number_format})
        self.check_calculates(f"The sheet {name} calculates, and fits its block", page.area(3, 1))

    def finish(self, front: Sequence[str] = (), printed: Sequence[str] = ()) -> bytes:
        """`front` names the sheets to put first. If `printed` names any, the others have nothing to print."""
        page = self.page("Checks", "Checks", (62, 11, 96, 30, 8, 30), landscape=True)
        page.sheet.fit_to_pages(1, int(not front))
        has_doubts = any(is_doubt for *_, is_doubt in self._checks)
        titles = ("Check", "Holds", "If it does not", *("Your acceptance", "Code", "Finding") * has_doubts)
        page.header(2, 1, titles, right=())
        for row, (statement, condition, remedy, is_doubt) in enumerate(self._checks, start=3):
            page.put(row, 1, statement, {"valign": "top", "text_wrap": True})
            page.sheet.set_row(row, 47 if is_doubt else 32)
            (_doubt if is_doubt else _check)(page, row, condition, remedy)
        end = 3 + len(self._checks)
        page.sheet.print_area(0, 0, end + 4, 4 if has_doubts else 3)
        statements, verdicts, remedies = (page.area(3, column, end - 3) for column in (1, 2, 3))
        page.put(end, 1, "All checks", {"bold": True})
        page.verdict(end, 2, f"AND({verdicts})", name="all_checks")
        statement, remedy = (f"INDEX({column},MATCH(FALSE,{verdicts},0))" for column in (statements, remedies))
        page.put(end + 1, 1, "First to fail", NOTE)
        page.formula(end + 1, 3, f'IF(all_checks,"","Not true: "&{statement}&". "&{remedy})', NOTE, "first_fault")
        page.put(end + 2, 1, "Template", NOTE)
        page.put(end + 2, 2, self.name, NOTE, name="template_name")
        page.put(end + 3, 1, "Format version", NOTE)
        page.put(end + 3, 2, self._format_version, {**NOTE, "align": "left"}, name="format_version")
        accepted = f'SUMPRODUCT(--(LEFT({remedies},{len(_ACCEPTED)})="{_ACCEPTED}"))'
        notices = [f'IF({accepted}=0,"","Findings that you accepted on the sheet Checks: "&{accepted}&".")']
        notices += [*self._examples(page, end + 6), *self._notices]
        page.put(end + 4, 1, "To know", NOTE)
        terms = [f'IFERROR({text},"")' for text in notices]
        for column in range(6, 6 + len(terms)):  # Excel takes 8,192 characters in a formula, so the first go beside it
            if sum(map(len, terms)) > _LONGEST_NOTICES:
                page.formula(end + 4, column, '&" "&'.join(terms[:10]), {"num_format": ";;;"})
                terms[:10] = [page.cell(end + 4, column)]
        page.formula(end + 4, 3, "TRIM(" + '&" "&'.join(terms) + ")", NOTE, "notices")
        page.sheet.set_row(end + 4, 47)
        if self.fresh and self.fresh.has_report:
            report = self.page(REPORT, "What was carried into this workbook, and what was not", (130,), landscape=True)
            report.sheet.set_column(1, 1, 130, self.format({"text_wrap": True, "valign": "top"}))
        for sheet in self.workbook.worksheets() if printed else ():
            if sheet.name not in printed:
                sheet.print_area(0, 0, 0, 0)  # the margin's first cell, which is empty
        if front:
            self._bring_forward(front)
        self.workbook.close()
        return self._buffer.getvalue()

    def _examples(self, page: "Page", top: int) -> list[str]:
        """Lists the tables of example figures. Gives the notice that some are left beside the user's own."""
        places = {name: self._place(name) for name in self.names}
        tests = sorted(self.leftovers.tests(places), key=lambda test: [*places].index(test[0]))
        if len(tests) < 2:
            return []
        page.header(top, 1, ("Table", "Sheet", "Still holds the example"), right=())
        for row, (name, test) in enumerate(tests, start=top + 1):
            page.put(row, 1, name.replace("_", " ").capitalize())
            page.put(row, 2, places[name][0], {"shrink": True})
            page.formula(row, 3, f'IF(IFERROR({test},FALSE),"yes","no")', {"font_color": AMBER})
        left = f'COUNTIF({page.area(top + 1, 3, len(tests))},"yes")'
        said = f'"Your figures are mixed with the example\'s, still in "&{left}&" of the tables listed on Checks."'
        return [f'IF(AND({left}>0,{left}<{len(tests)}),{said},"")']

    def _bring_forward(self, front: Sequence[str]) -> None:
        sheets = self.workbook.worksheets()
        sheets.sort(key=lambda sheet: front.index(sheet.name) if sheet.name in front else len(front))
        for index, sheet in enumerate(sheets):
            sheet.index = index


def _check(page: "Page", row: int, condition: str, remedy: str) -> None:
    page.verdict(row, 2, f"AND(IFERROR({condition},FALSE))")  # without AND, Calc shows FALSE as 0
    page.formula(row, 3, f'IF({page.cell(row, 2)},"",IFERROR({remedy},{_NO_ANSWER}))', NOTE)


def _doubt(page: "Page", row: int, condition: str, finding: str) -> None:
    """The code follows the finding's words, so an acceptance does not pass to the next finding."""
    holds, typed, code, found = (page.cell(row, column) for column in (2, 4, 5, 6))
    page.put(row, 4, None, {**INPUT, "align": "left", "valign": "top", "text_wrap": True})
    page.formula(row, 6, f'IF({condition},"",{finding}&" ")', {**ASIDE, "valign": "top", "align": "fill"})
    page.formula(
        row, 5, f'IF({found}="","","A"&RIGHT("000"&XLSOLV_FINGERPRINT({found}),3))', {**ASIDE, "valign": "top"}
    )
    is_accepted = f"AND(LEFT(TRIM({typed}),4)={code},LEN(TRIM({typed}))>6)"
    page.verdict(row, 2, f'AND(IFERROR(OR({found}="",{is_accepted}),FALSE))')
    advice = f'"If it is true, type "&{code}&" and your reason beside it, on the sheet Checks."'
    text = f'IF({found}="","",IF({holds},"{_ACCEPTED}"&{found},{found}&{advice}))'
    page.formula(row, 3, f'IFERROR({text},"Mend the other faults first.")', NOTE)


class Page:
    def __init__(self, layout: Layout, name: str, title: str, widths: Sequence[float], landscape: bool) -> None:
        self._layout = layout
        self._columns = len(widths)
        self.sheet = sheet = layout.workbook.add_worksheet(name)
        for column, width in enumerate((2, *widths)):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&F, &A&RPage &P of &N")
        if landscape:
            sheet.set_landscape()
        self.put(0, 1, title, TITLE)

    @staticmethod
    def cell(row: int, column: int) -> str:
        return str(xl_rowcol_to_cell(row, column))

    def area(self, row: int, column: int, rows: int = 1, columns: int = 1) -> str:
        return f"{quote_sheetname(self.sheet.name)}!{xl_range_abs(row, column, row + rows - 1, column + columns - 1)}"

    def name(self, name: str, row: int, column: int, rows: int = 1, columns: int = 1) -> None:
        if name:
            self._layout.names[name] = self, row, column, rows, columns
            self._layout.workbook.define_name(name, f"={self.area(row, column, rows, columns)}")

    def put(self, row: int, column: int, value: Value, style: Style | None = None, name: str = "") -> None:
        """A constant. Text stays text, even when it starts with "="."""
        if self._layout.fresh and isinstance(value, str):
            value = without_example(value)
        write = self.sheet.write_string if isinstance(value, str) else self.sheet.write
        write(row, column, value, self._layout.format(style or {}))
        is_input = (style or {}).get("bg_color") == INPUT["bg_color"]
        self._layout.leftovers.note((self.sheet.name, row, column), value, is_input)
        self.name(name, row, column)

    def formula(self, row: int, column: int, text: str, style: Style, name: str = "") -> None:
        self.sheet.write_formula(row, column, f"={text}", self._layout.format(style), "")
        self.name(name, row, column)

    def array(self, row: int, column: int, rows: int, text: str, styles: Sequence[Style]) -> None:
        """An array formula over its whole range, as nothing spills in Calc. One style a column."""
        formats = [self._layout.format(style) for style in styles]
        self.sheet.write_array_formula(
            row, column, row + rows - 1, column + len(styles) - 1, f"{{={text}}}", formats[0], ""
        )
        for i in range(rows):
            for j in range(not i, len(styles)):
                self.sheet.write_blank(row + i, column + j, None, formats[j])

    def padded(self, row: int, column: int, rows: int, call: str, styles: Sequence[Style], name: str = "") -> None:
        """A function's table, whose first row is its header, in an array formula of fixed size."""
        self.array(row, column, rows, f"XLSOLV_PAD({call},{rows},{len(styles)})", styles)
        self.highlight(row, column, 1, len(styles), "TRUE", HEADER)
        self.name(name, row, column, rows, len(styles))

    def paragraph(self, row: int, text: str, lines: int = 1, columns: int = 0) -> None:
        self.sheet.merge_range(row, 1, row, columns or self._columns, "", self._layout.format(NOTE))
        self.put(row, 1, text, NOTE)
        self.sheet.set_row(row, 15 * lines + 2)

    def header(self, row: int, column: int, labels: Sequence[Value], right: Sequence[int] | None = None) -> None:
        """`right` lists the labels that stand over numbers; by default, all but the first."""
        for k, label in enumerate(labels):
            over_numbers = k > 0 if right is None else k in right
            after_numbers: Style = {"indent": 1} if right and k - 1 in right else {}
            self.put(row, column + k, label, {**HEADER, **(RIGHT if over_numbers else after_numbers)})

    def inputs(
        self, row: int, column: int, values: Sequence[Sequence[Value]], rows: int, formats: Sequence[str]
    ) -> None:
        """A table of inputs with room for `rows`, of which the example fills the first."""
        for i in range(rows):
            given = values[i] if i < len(values) else ()
            for j, number_format in enumerate(formats):
                self.put(row + i, column + j, given[j] if j < len(given) else None, number(INPUT, number_format))

    def choice(self, row: int, column: int, value: Value, choices: Sequence[str], name: str) -> None:
        """An input with a drop-down list, which also takes anything typed."""
        self.put(row, column, value, INPUT, name)
        self.sheet.data_validation(
            row, column, row, column, {"validate": "list", "source": list(choices), "show_error": False}
        )

    def verdict(self, row: int, column: int, condition: str, name: str = "") -> None:
        """TRUE in green; anything else in red."""
        self.formula(row, column, condition, {**RED, "bold": True, "align": "center", "valign": "top"}, name)
        self.highlight(row, column, 1, 1, f"{self.cell(row, column)}=TRUE", GREEN)

    def all_checks(self, row: int) -> None:
        self.put(row, 1, "All checks hold")
        self.verdict(row, 2, "all_checks")

    def valuation_day(self, row: int, column: int) -> None:
        """The valuation date as text, which TEXT would spell by the user's language."""
        parts = ("YEAR(valuation_date)", *(f'RIGHT("0"&{part}(valuation_date),2)' for part in ("MONTH", "DAY")))
        self.formula(row, column, '&"-"&'.join(parts), {**HEADING, **RIGHT}, "valuation_day")

    def first_fault(self, row: int) -> None:
        """The first check that fails, with its remedy; if none does, the notices."""
        self.paragraph(row, "", lines=3)
        self.formula(row, 1, "IF(all_checks,notices,first_fault)", {**NOTE, **ALARM})
        self.highlight(row, 1, 1, 1, "all_checks", {"font_color": AMBER})

    def highlight(self, row: int, column: int, rows: int, columns: int, condition: str, style: Style) -> None:
        rule = {"type": "formula", "criteria": f"={condition}", "format": self._layout.workbook.add_format(dict(style))}
        self.sheet.conditional_format(row, column, row + rows - 1, column + columns - 1, rule)

    def round_amounts(self, row: int, column: int, rows: int, columns: int) -> None:
        """Amounts among factors lose their decimals. In Calc, a number format with conditions can lose a minus."""
        cell = self.cell(row, column)
        self.highlight(row, column, rows, columns, f"OR(ABS({cell})>=100,{cell}=INT({cell}))", {"num_format": AMOUNT})
