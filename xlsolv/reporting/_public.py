"""The annex of the public report (SFCR): the templates that are disclosed, in thousands, as a workbook of values."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._errors import InputError
from .._pandas import takes_pandas
from ..company import Closing
from ._content import claims
from ._content.cells import in_currency, screen_cells
from ._content.disclosed import VARIANTS, Cells, methods_used, public_blocks, public_cells
from ._content.layouts import layouts
from ._files.target import MARK, output
from ._filing import Cell, Filing, Value
from ._specs import Block

_WITH_PRIOR = {"S.02.01": "C0010", "S.05.01": "C0200 C0300", "S.12.01": "C0150 C0210", "S.17.01": "C0180"}
_WITH_PRIOR |= {"S.23.01": "C0010 C0060", "S.25.01": "C0040 C0100 C0130", "S.28.01": "C0070", "S.28.02": "C0130"}
_THOUSAND, _TITLE_WIDTH = 1000, 62
_HEADLINES = ("Total", "Excess", "Solvency capital", "Minimum Capital", "Basic Solv")
_NAVY = "#1F3864"


@takes_pandas()
def write_public_report(filing: Filing, path: str | Path, prior: Filing | Closing | None = None) -> None:
    """Writes the annex of the solvency and financial condition report: a workbook of values, in thousands.

    It has S.02.01, S.05.01, S.12.01, S.17.01, S.19.01 for all lines together, S.22.01, S.23.01, S.25.01 and S.28.

    Parameters
    ----------
    filing
        An annual one: what `filing` or `read_filing` gives.
    path
        It ends in .xlsx.
    prior
        Last year's filing, or else its closing, which gives the balance sheet, own funds, the SCR and the MCR. Its
        figures stand beside the totals.

    Examples
    --------
    >>> import datetime, pathlib, tempfile
    >>> from xlsolv import reporting
    >>> cells = {("S.02.01", "R0410", "C0010"): 1_250_000.0}
    >>> filing = reporting.Filing("5493001KJTIIGC8Y1R12", datetime.date(2026, 12, 31), "EUR", False, cells)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     reporting.write_public_report(filing, pathlib.Path(folder, "annex.xlsx"))
    ...     [path.name for path in pathlib.Path(folder).iterdir()]
    ['annex.xlsx']
    """
    if Path(path).suffix.lower() != ".xlsx":
        raise InputError("path", f"must end in .xlsx, unlike {Path(path).name}")
    if filing.is_quarterly:
        raise InputError("filing", "is a quarterly one, and the public report comes from the annual filing")
    content = _workbook(filing, *_of_the_prior(filing, prior))
    with output(Path(path)) as file:
        file.write(content)


def _of_the_prior(filing: Filing, prior: Filing | Closing | None) -> tuple[Cells, str]:
    if isinstance(prior, Closing):
        market = prior.insurer.market
        if (currency := market._home) != "EUR" or market.valuation_date is None:
            raise InputError("prior", "a closing serves only if it is dated and in euros; give last year's filing")
        cells = in_currency(screen_cells(prior), prior.insurer.unit)
        prior = Filing(filing.lei, market.valuation_date, currency, False, cells)
    if prior is None:
        return {}, ""
    if (prior.lei, prior.currency) != (filing.lei, filing.currency) or prior.reference_date >= filing.reference_date:
        found = f"{prior.lei} at {prior.reference_date}, in {prior.currency}"
        raise InputError("prior", f"is of {found}; give an earlier one of your own, in {filing.currency}")
    return public_cells(prior), str(prior.reference_date)


class _Annex:
    def __init__(self, file: io.BytesIO, filing: Filing, prior: Cells, prior_day: str) -> None:
        import xlsxwriter

        self.book = xlsxwriter.Workbook(file, {"in_memory": True})
        self.book.set_properties({"comments": MARK})
        self.filing, self.cells = filing, {**public_cells(filing), **methods_used(filing)}
        self.prior, self.prior_day = prior, prior_day
        self._formats: dict[str, Any] = {}

    def write(self, sheet: Any, row: int, column: int, value: Value | None, **style: Any) -> None:
        shown = self._formats.get(repr(style)) or self._formats.setdefault(repr(style), self.book.add_format(style))
        (sheet.write_string if isinstance(value, str) else sheet.write)(row, column, value, shown)

    def sheet(self, code: str) -> None:
        """A line of business with no figure is left out."""
        tables = [(one, self._columns(code, one)) for one in public_blocks(code, self.filing)]
        tables = [(one, columns) for one, columns in tables if columns]
        width, sheet = max(len(columns) for _, columns in tables), self.book.add_worksheet(f"{code}.{VARIANTS[code]}")
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0 if code == "S.02.01" else 1)
        if width > 7 or code == "S.22.01":
            sheet.set_landscape()
        sheet.set_column(0, 0, 16 if code == claims.CODE else _TITLE_WIDTH)
        sheet.set_column(1, 1, 7)
        sheet.set_column(2, width + 1, 14)
        name = self.filing.cells.get(Cell("S.01.02", "R0010", "C0010"), self.filing.lei)
        basis = next((v for x in self.filing.cells if x.template == code for k, v in x.sheet if k == "Z0020"), "")
        about = f"{name}, at {self.filing.reference_date}, in thousands of {self.filing.currency}"
        self.write(sheet, 0, 0, f"{sheet.name}  {layouts()[code].title}", bold=True, font_size=14, font_color=_NAVY)
        self.write(
            sheet,
            1,
            0,
            about + f". All lines, by {basis.partition(' [')[0].lower()}" * bool(basis),
            font_color="#666666",
        )
        warnings = [note for note in self.filing.notes if note.startswith("OVERRIDDEN")]
        self.write(sheet, 2, 0, next(iter(warnings), None), font_color="#C00000", bold=True)
        sheet.set_h_pagebreaks([len(tables[0][0].rows) + 6] if code == "S.02.01" else [])
        top = 3
        for one, columns in tables:
            self._table(sheet, top, code, one, columns)
            top += len(one.rows) + 3

    def _columns(self, code: str, one: Block) -> list[tuple[str, Cells]]:
        found: list[tuple[str, Cells]] = []
        for column in one.columns:
            has = [any((code, row.code, column) in cells for row in one.rows) for cells in (self.cells, self.prior)]
            found += [(column, self.cells)] * (has[0] or code not in ("S.05.01", "S.12.01", "S.17.01"))
            found += [(column, self.prior)] * (has[1] and column in _WITH_PRIOR.get(code, ""))
        return found

    def _table(self, sheet: Any, top: int, code: str, one: Block, columns: Sequence[tuple[str, Cells]]) -> None:
        head = {"bold": True, "font_color": "white", "bg_color": _NAVY, "text_wrap": True, "valign": "top"}
        grey = {"font_color": "#666666", "font_size": 9}
        self.write(sheet, top, 0, one.heading, **head)
        self.write(sheet, top, 1, None, **head)
        longest = max(len(one.heading) * (code == claims.CODE), *(len(one.columns[column]) for column, _ in columns))
        sheet.set_row(top, 15 * (1 + longest // 13))
        for j, (column, cells) in enumerate(columns, start=2):
            is_prior = cells is self.prior
            self.write(
                sheet, top, j, f"At {self.prior_day}" if is_prior else one.columns[column], **head, align="right"
            )
            public = "C0110" if (code, column) == ("S.25.01", "C0040") else column
            self.write(sheet, top + 1, j, None if is_prior else public, **grey, align="right")
        for i, row in enumerate(one.rows, start=top + 2):
            line = {"bottom": 1, "bottom_color": "#D9D9D9", "valign": "top"}
            line["bold"] = row.title.startswith(_HEADLINES) and "Notional" not in row.title
            self.write(sheet, i, 0, row.title, **line, indent=row.indent, text_wrap=True, align="left")
            sheet.set_row(i, 15 * (1 + (len(row.title) + 2 * row.indent) // (_TITLE_WIDTH + 8)))
            self.write(sheet, i, 1, row.code, **line, **grey)
            for j, (column, cells) in enumerate(columns, start=2):
                if column not in row.cells:
                    self.write(sheet, i, j, None, **line, bg_color="#EDEDED")
                    continue
                value, is_ratio = cells.get((code, row.code, column)), row.cells[column].endswith("%")
                value = value / _THOUSAND if isinstance(value, int | float) and not is_ratio else value
                if isinstance(value, str) and value.startswith("Approach"):
                    value = "Not applicable" if "applicable" in value else "No" if " not " in value else "Yes"
                style = {
                    "num_format": "0%" if is_ratio else "#,##0",
                    "align": "right",
                    "text_wrap": isinstance(value, str),
                }
                self.write(
                    sheet, i, j, value, **line, **style, font_color="#666666" if cells is self.prior else "black"
                )


def _workbook(filing: Filing, prior: Cells, prior_day: str) -> bytes:
    annex = _Annex(file := io.BytesIO(), filing, prior, prior_day)
    if not (codes := [code for code in VARIANTS if code in filing.templates]):
        raise InputError("filing", "has none of the templates that are disclosed")
    for code in codes:
        annex.sheet(code)
    annex.book.close()
    return file.getvalue()
