"""The sheets of the esg template that its buttons paste into."""

from collections.abc import Sequence
from typing import Any

from xlsolv import esg

from .. import charts
from ..kit import HEADER, HEADING, NAVY, PERCENT, RED, RIGHT, WHOLE, Layout, Style, number
from ..macros import Buttons
from ._other_risks import IMPLIED_TERMS

_YEARS, _FANS, _TESTS, _PATH_SETS, _PATHS = 201, 5, 7, 3, 10
_FIGURE, _TEXT = number(RIGHT, "0.0000"), {"align": "left"}
# The mean, then the quantiles from 0.5% to 99.5%.
_FAN_COLOURS = ("#C0504D", "#BDD7EE", "#7FB2DE", "#2E75B6", NAVY, "#2E75B6", "#7FB2DE", "#BDD7EE")
_SIZE = (400, 260)
FAN_NOTE = "The mean in red; quantiles at 0.5%, 5%, 25%, 50%, 75%, 95% and 99.5%. Indices reinvest their yield."


class Results:
    """The figures of one scenario set: a sheet of tests and charts, and one of the tables behind the charts."""

    def __init__(self, layout: Layout, buttons: Buttons, prefix: str, button: str, name: str) -> None:
        self._layout, self._buttons, self._prefix, self._button = layout, buttons, prefix, button
        self.page = layout.page(f"{name} results", f"{name} results", (36, *[11] * 7), landscape=False)
        self._data = layout.page(f"{name} tables", f"{name}: the tables behind the charts", [9] * 96, landscape=True)
        self._data.sheet.fit_to_pages(0, 0)
        self._data.sheet.freeze_panes(4, 0)
        self.row, self._column = 2, 1
        if prefix == "file":
            for page in (self.page, self._data):
                page.paragraph(1, "This sheet is empty until you test a scenario file, on the sheet File.", columns=8)

    def _table(self, name: str, title: str, note: str, columns: dict[str, Style], rows: int) -> None:
        page = self.page
        page.put(self.row, 1, title, HEADING)
        page.paragraph(self.row + 1, note, lines=1 + len(note) // 120)
        page.header(self.row + 2, 1, [*columns])
        self._buttons.block(page, f"{self._prefix}_{name}", self._button, self.row + 3, 1, rows, [*columns.values()])
        last = len(columns)
        page.highlight(self.row + 3, last, rows, 1, f'{page.cell(self.row + 3, last)}="FAILED"', RED)
        self.row += rows + 4

    def tests(self) -> None:
        note = (
            "The mean deflated value over today's price should be 1. Each line shows its worst time. Chance leaves some"
            " times outside the 95% band; a test fails only beyond a wider limit."
        )
        columns = {"Asset": _TEXT, "Worst time": number(RIGHT, "0.00"), "Ratio": _FIGURE, "Std error": _FIGURE}
        self._table("martingales", "Martingale tests", note, {**columns, "Outside": RIGHT, "Verdict": RIGHT}, 16)
        price, volatility = number(RIGHT, "0.00000"), number(RIGHT, PERCENT)
        columns = {"Option": _TEXT, "Price": price, "Std error": price, "Expected": price, "Volatility": volatility}
        columns |= {"Expected vol": volatility, "From": RIGHT, "Verdict": RIGHT}
        note = (
            "Prices are for a nominal of 1. The last line is for the sheet Market's swaptions, and fails if their root"
            " mean square error is over the tolerance."
        )
        self._table("options", "Repriced options", note, columns, 21)
        subjects = {"martingales": "martingale test", "options": "option"}
        if self._prefix == "neutral":
            columns = {"Option": _TEXT, "Market": volatility, "Simulated": volatility, "Verdict": RIGHT}
            note = "For an index whose model is Implied volatilities, at the terms that are dates of the set."
            self._table("implied", "Implied volatilities", note, columns, 2 * IMPLIED_TERMS)
            subjects["implied"] = "implied volatility"
        self._surface()
        for name, subject in subjects.items():
            far = " Far from the market's swaptions, calibrate the model, or clear quotes that are not yours."
            chance = "A few seeds in 100 fail by chance: try more scenarios."
            remedy = f'"See the sheet {self.page.sheet.name}. {chance}{far * (name == "options")}"'
            condition = f'COUNTIF({self._prefix}_{name},"FAILED")=0'
            self._layout.check(f"No {subject} fails on the sheet {self.page.sheet.name}", condition, remedy)

    def _surface(self) -> None:
        """On a sheet of its own, as it is wide."""
        name = self.page.sheet.name.replace("results", "swaptions")
        page = self._layout.page(name, f"{name}: the set less the market", (10, *[7] * 15))
        note = "In basis points of normal volatility, for expiries that are dates of the set. Red is over tolerance."
        page.paragraph(1, note, columns=16)
        self._buttons.block(
            page, f"{self._prefix}_surface", self._button, 2, 1, 23, [_TEXT, *[number(RIGHT, "0.0")] * 15]
        )
        page.highlight(2, 1, 1, 16, f'{page.cell(2, 1)}<>""', HEADER)
        page.highlight(3, 2, 22, 15, f"ABS(N({page.cell(3, 2)}))>swaption_tolerance", RED)

    def extremes(self) -> None:
        year = number(RIGHT, "General")
        columns: dict[str, Style] = {"Variable": _TEXT}
        columns |= {"Lowest": _FIGURE, "In scenario": RIGHT, "In year": year}
        columns |= {"Highest": _FIGURE, "In scenario ": RIGHT, "In year ": year}
        self._table("extremes", "Extreme paths", "No path is capped or left out.", columns, 14)
        name = f"{self._prefix}_exploded"
        self.page.put(self.row - 1, 1, f"Scenarios whose 1-year rate passes {esg.EXPLOSION:.0%}")
        self._buttons.block(self.page, name, self._button, self.row - 1, 2, 1, [number(RIGHT, WHOLE)])
        finding = (
            f'"The 1-year rate passes {esg.EXPLOSION:.0%} in "&{name}&" scenarios. A larger shift makes that rarer."'
        )
        self._layout.doubt(f"No rate explodes on the sheet {self.page.sheet.name}", f"N({name})=0", finding)
        self.row += 1

    def correlations(self, rows: int) -> None:
        note = (
            "Of the yearly surprises. An index counts above cash, so that, like jumps, regimes or a second factor of"
            " rates, can move them away from the inputs."
        )
        columns = {"Pair": _TEXT, "Correlation": number(RIGHT, "0.000"), "Std error": number(RIGHT, "0.000")}
        self._table("correlations", "Realised correlations", note, columns, rows)

    def _groups(self, name: str, count: int, colours: Sequence[str], rates: int) -> list[Any]:
        """A block with a column of years, then `count` groups of lines. The first `rates` groups are rates."""
        data, left, width = self._data, self._column, len(colours)
        self._buttons.block(
            data,
            f"{self._prefix}_{name}",
            self._button,
            2,
            left,
            _YEARS + 2,
            [number(RIGHT, WHOLE), *[_FIGURE] * count * width],
        )
        for column in range(left, left + 1 + count * width):
            data.put(2, column, None, {"bold": True})
            data.put(3, column, None, {**HEADER, **RIGHT})
        self._column += count * width + 2
        return [self._chart(left, k, colours, k < rates) for k in range(count)]

    def _chart(self, left: int, group: int, colours: Sequence[str], is_rate: bool) -> Any:
        data, first = self._data, left + 1 + group * len(colours)
        lines = {data.area(4, first + j, _YEARS): colour for j, colour in enumerate(colours)}
        title, years = data.area(2, first), data.area(4, left, _YEARS)
        # After the two rates come the two indices, unless a file lacks some of them.
        is_index = len(colours) > 3 and group in (2, 3) and self._prefix != "file"
        return charts.lines(self._layout, title, years, lines, "0%" if is_rate else "General", logarithmic=is_index)

    def previews(self) -> list[Any]:
        """The fans of the long rate and of equity."""
        left = self._layout.names[f"{self._prefix}_fans"][2]
        return [self._chart(left, group, _FAN_COLOURS, group < 2) for group in (1, 2)]

    def _draw(self, title: str, note: str, drawn: Sequence[Any]) -> None:
        self.page.sheet.set_h_pagebreaks([*self.page.sheet.hbreaks, self.row])
        self.page.put(self.row, 1, title, HEADING)
        self.page.paragraph(self.row + 1, note)
        for k, chart in enumerate(drawn):
            charts.place(self.page, self.row + 2 + 14 * (k // 2), chart, _SIZE, left=(_SIZE[0] + 10) * (k % 2))
        self.row += 3 + 14 * ((len(drawn) + 1) // 2)

    def bands(self) -> None:
        drawn = self._groups("bands", _TESTS, (NAVY, "#A6A6A6", "#A6A6A6"), rates=0)
        self._draw("Martingale tests by year", "The ratio, between the two edges of its 95% band.", drawn)

    def fans(self) -> None:
        self._draw("Fan charts", FAN_NOTE, self._groups("fans", _FANS, _FAN_COLOURS, rates=2))
        drawn = self._groups("paths", _PATH_SETS, ["#2E75B6"] * _PATHS, rates=2)
        self._draw("Sample paths", "The first ten scenarios.", drawn)


def calibration(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Calibration", "Calibration", (30, 20, 20, 12, 12, 12, 12, 24))
    page.header(2, 1, ("Factor", "Model", "Parameter", "Value", "Std error", "  Note", "", ""), right=(3, 4))
    styles = [_TEXT] * 3 + [number(RIGHT, "0.00000")] * 2 + [{**_TEXT, "indent": 1}]
    buttons.block(page, "fitted_parameters", "calibrate", 3, 1, 17, styles)
    page.put(21, 1, "Each quote, against the tolerance", HEADING)
    note = "Normal volatilities. A quote is within the tolerance if its Monte Carlo one is, give or take two errors."
    page.paragraph(22, note)
    page.header(23, 1, ("Quote", "Market", "Model", "Model's error", "Monte Carlo", "Std error", "Verdict"))
    buttons.block(page, "fit_errors", "calibrate", 24, 1, 630, [_TEXT, *[number(RIGHT, "0.000%")] * 5, RIGHT])
    page.highlight(24, 7, 630, 1, f'{page.cell(24, 7)}="OUTSIDE"', RED)
    outside = 'COUNTIF(fit_errors,"OUTSIDE")'
    finding = f'{outside}&" swaptions on the sheet Calibration miss the tolerance. Try a model with two factors."'
    layout.doubt("The fit meets every swaption", f'OR(use_calibration="no",{outside}=0)', finding)
    notes = "INDEX(fitted_parameters,0,6)"
    doubts = (f'COUNTIF({notes},"{note}")' for note in ("AT A LIMIT of the search", "NO CLEAR PEAK in the likelihood"))
    sound = f'OR(use_calibration="no",{"+".join(doubts)}=0)'
    remedy = '"See the notes on the sheet Calibration. Choose another model, or type its parameters."'
    layout.check("The data settle every calibrated parameter", sound, remedy)

    tests = layout.page("Ahlgrim tests", "The regressions of Ahlgrim's model", (34, 12, 12, 62))
    buttons.block(tests, "ahlgrim_tests", "fit_history", 2, 1, 80, [_TEXT, _FIGURE, _FIGURE, {**_TEXT, "indent": 1}])
    tests.highlight(2, 1, 80, 4, f'${tests.cell(2, 4)}="Note"', HEADER)
    tests.highlight(2, 1, 80, 4, f'${tests.cell(2, 1)}="Observations"', {"num_format": "0"})
