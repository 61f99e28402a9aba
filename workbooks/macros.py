"""The buttons of a template: their macros, their stamps, and the checks that their results are current."""

import io
import tempfile
import zipfile
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from .kit import ASIDE, GREY, HEADER, NOTE, RIGHT, STALE, Layout, Page, Style

# No Option Explicit: to Excel, Calc's two names must pass for variables, or it would not compile the module.
_PRESS = """Private Sub Press(ByVal buttonName As String)
    Dim calc As Object
    On Error Resume Next
    Set calc = GetProcessServiceManager.createInstanceWithArguments("org.xlsolv.Buttons", Array(ThisComponent))
    On Error GoTo Missing
    If calc Is Nothing Then
        Application.Run "xlsolv.xlam!XlsolvPress", ThisWorkbook, buttonName
    Else
        calc.trigger buttonName
    End If
    Exit Sub
Missing:
    MsgBox "The xlsolv add-in is not answering. Run xlsolv install, then xlsolv doctor.", vbExclamation, "xlsolv"
End Sub
"""
_STAMP = ("Run at", "Version", "Seed", "Regime", "Assumed", "Inputs then")
_SHARED = "shared_fingerprint"
STAMP_ROWS = len(_STAMP) + 3


@cache
def _project(names: tuple[str, ...]) -> bytes:
    from pyopenvba import ExcelFile

    source = "".join(f'Public Sub Press_{name}()\n    Press "{name}"\nEnd Sub\n\n' for name in names) + _PRESS
    with tempfile.TemporaryDirectory(prefix="xlsolv-") as folder:
        path = Path(folder, "book.xlsm")
        with ExcelFile.create_new(path) as book:
            book.vba_project().add_module("Buttons", source.replace("\n", "\r\n"))
            book.vba_project().delete_module("Module1")
            book.save()
        with zipfile.ZipFile(path) as archive:
            return archive.read("xl/vbaProject.bin")


def _caption(name: str) -> str:
    return name.replace("_", " ").capitalize()


class Buttons:
    """Place each button and its stamp, name the blocks, then `close` before the layout's `finish`."""

    def __init__(self, layout: Layout, names: Sequence[str]) -> None:
        self._layout, self._names = layout, names
        self._stamps: list[tuple[Page, int, int, Sequence[str]]] = []
        layout.workbook.add_vba_project(io.BytesIO(_project((*names, "cancel"))), is_stream=True)

    def place(self, page: Page, row: int, names: Sequence[str], columns: int, width: int = 135) -> None:
        """These buttons and Cancel in one row, and under them, over `columns`, how the last press ended."""
        page.sheet.set_row(row, 30)
        for k, name in enumerate((*names, "cancel")):
            caption = _caption(name)
            options = {"macro": f"Press_{name}", "caption": caption, "width": width, "height": 32}
            page.sheet.insert_button(
                row, 1, {**options, "x_offset": (width + 8) * k, "y_offset": 4, "description": caption}
            )
        page.sheet.merge_range(row + 1, 1, row + 1, columns, "", self._layout.format(NOTE))
        page.sheet.set_row(row + 1, 32)
        if "run_status" in self._layout.names:
            page.formula(row + 1, 1, 'run_status&""', NOTE)
        else:
            page.put(row + 1, 1, "Press a button to run.", NOTE, "run_status")

    def stamp(self, page: Page, row: int, column: int, name: str, inputs: Sequence[str], needed: str = "") -> None:
        """Which run a button's results come from: `STAMP_ROWS` rows by 2 columns. `inputs` are all that it reads.

        The named cell `{name}_current` is TRUE while none of them has changed. It must be for `all_checks`,
        unless `needed` is a condition that does not hold.
        """
        page.put(row, column, _caption(name), HEADER)
        page.put(row, column + 1, None, HEADER)
        for k, label in enumerate((*_STAMP, "Inputs now", "Results are current"), start=row + 1):
            page.put(k, column, label)
            page.put(k, column + 1, None, {**RIGHT, "num_format": "0", "shrink": True})
        page.put(row + 5, column + 1, None, {**ASIDE, "indent": 0})
        page.name(f"{name}_run", row + 1, column + 1, len(_STAMP))
        page.name(f"{name}_inputs", row + 7, column + 1)
        same = f"{page.cell(row + 6, column + 1)}={page.cell(row + 7, column + 1)}"
        page.verdict(row + 8, column + 1, f"AND(IFERROR({same},FALSE))", f"{name}_current")
        if needed:  # red would pass for a failed check
            page.highlight(row + 8, column + 1, 1, 1, f"NOT({needed})", {"font_color": GREY, "bg_color": "white"})
        version = page.area(row + 2, column + 1)
        earlier = f'"The results of {_caption(name)} come from "&{version}&": press it again."'
        self._layout.notice(f'IF(OR({version}&""="",{version}="xlsolv "&XLSOLV_VERSION()),"",{earlier})')
        self._stamps.append((page, row + 7, column + 1, inputs))
        remedy = f'"Press {_caption(name)}: an input has changed since its last run."'
        condition = f"OR({name}_current,NOT({needed}))" if needed else f"{name}_current"
        self._layout.check(f"The results of {name.replace('_', ' ')} are current", condition, remedy)

    def runs(
        self, inputs: Mapping[str, Sequence[str]], needed: Mapping[str, str] | None = None, shared: Sequence[str] = ()
    ) -> None:
        """The sheet Runs, with a stamp for each button. The `shared` inputs go to Python once for them all."""
        page = self._layout.page("Runs", "Where the results come from", (24, 30, 60))
        page.sheet.fit_to_pages(1, 1)
        if shared:
            page.put(1, 1, "Fingerprint of the inputs")
            page.name(_SHARED, 1, 2)
            self._stamps.append((page, 1, 2, shared))
        for k, (name, own) in enumerate(inputs.items()):
            names = [_SHARED] * bool(shared) + [*own]
            self.stamp(page, 2 + k * (STAMP_ROWS + 1), 1, name, names, (needed or {}).get(name, ""))

    def block(
        self, page: Page, name: str, button: str, top: int, left: int, rows: int, styles: Sequence[Style]
    ) -> None:
        """A range to paste into, one style a column. It is struck through while it is out of date."""
        for j, style in enumerate(map(self._layout.format, styles)):
            for i in range(rows):
                page.sheet.write_blank(top + i, left + j, None, style)
        page.name(name, top, left, rows, len(styles))
        self.strike(page, button, top, left, rows, len(styles))

    def strike(self, page: Page, button: str, top: int, left: int, rows: int = 1, columns: int = 1) -> None:
        """For formulas too, where they rest on a button's results."""
        page.highlight(top, left, rows, columns, f"NOT({button}_current)", STALE)

    def close(self) -> None:
        for page, row, column, inputs in self._stamps:
            terms = (
                name if name == _SHARED else f"XLSOLV_FINGERPRINT({self._cells(name)},{k})"
                for k, name in enumerate(inputs, start=1)
            )
            page.formula(row, column, "+".join(terms), {**RIGHT, "num_format": "0", "shrink": True})

    def _cells(self, name: str) -> str:
        """One cell goes with the label to its left, as Calc would pass it as 0 when it is empty."""
        page, row, column, rows, columns = self._layout.names[name]
        return name if rows * columns > 1 else page.area(row, column - 1, 1, 2)
