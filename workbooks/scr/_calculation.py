"""The sheet Calculation: the closing's figures, in one column for each regime and each sensitivity."""

import re

from ..forms import WRAPPED_HEADER
from ..kit import AMOUNT, ASIDE, HEADER, RIGHT, Layout, Page, Style, number
from ._markets import REGIMES
from ._steps import SECTIONS, SHARES, TOTALS

SENSITIVITIES = 8
CENTRAL, BEFORE, AFTER = range(3)
_CASES = len(REGIMES) + SENSITIVITIES
_TOKEN = re.compile(r"\[([\w.]+)(?::(\w+))?\]")
_TOP, _NAMES, _FIRST = 4, 2, 3
_TABLES = (
    "cash_flows,counterparties,volumes,policies,covers,life_scenarios,slt_scenarios,other_assets,other_liabilities,"
    "basic_funds,ancillary_funds,mcr_volumes,rider_volumes"
)


class Calculation:
    """Knows where each figure lies, so that the other sheets can refer to it.

    A figure that is not in the trail is added under it, for the regime chosen, when a sheet first asks for it.
    """

    def __init__(self) -> None:
        self._headings: dict[int, str] = {}
        self._rows: dict[str, int] = {}
        self._end = _TOP
        for title, steps in SECTIONS.items():
            self._headings[self._end] = title
            self._rows |= {key: row for row, key in enumerate(steps, start=self._end + 1)}
            self._end += len(steps) + 2
        self._trail = self._end - 1
        self._headings[self._end] = "For the checks, the QRTs and the tables"
        self._end += 1

    def cells(self, text: str, case: int = CENTRAL) -> str:
        """The formula with a reference for each [name] or [first:last]."""

        def row(key: str) -> int:
            if key not in self._rows:
                assert case == CENTRAL, key
                self._rows[key], self._end = self._end, self._end + 1
            return self._rows[key]

        def reference(match: re.Match[str]) -> str:
            return "Calculation!" + ":".join(Page.cell(row(key), _FIRST + case) for key in filter(None, match.groups()))

        return _TOKEN.sub(reference, text)

    def add_sheet(self, layout: Layout) -> None:
        self._page = layout.page("Calculation", "Every step, for every case", (50, 34, *[15] * _CASES), landscape=True)
        for case, regime in enumerate(REGIMES):
            first = self._page.area(_TOP, _FIRST + case)
            layout.check_calculates(f"The closing for {regime} calculates", first)

    def fill(self) -> None:
        """Once every other sheet has asked for its figures."""
        page = self._page
        note = (
            "Each column is one COMPANY_CLOSING, which gives the figures named in grey. The manual explains each step."
        )
        page.paragraph(1, note)
        page.sheet.freeze_panes(_TOP, 2)
        page.sheet.repeat_rows(_TOP - 1)
        page.sheet.set_row(_TOP - 1, 30)
        page.sheet.print_area(0, 0, self._trail, _FIRST + _CASES - 1)
        page.header(_TOP - 1, 1, ("Case", "Name"), right=())
        titles = [
            f'"{title}: "&{regime}' for title, regime in zip(("Regime chosen", "Before", "After"), REGIMES, strict=True)
        ]
        for case, title in enumerate((*titles, *(f'INDEX(market_moves,{k + 2},1)&""' for k in range(SENSITIVITIES)))):
            page.formula(_TOP - 1, _FIRST + case, title, WRAPPED_HEADER)
        labels = {key: label for steps in SECTIONS.values() for key, label in steps.items()}
        styles: dict[int, Style] = dict.fromkeys(self._headings, HEADER)
        for row, title in self._headings.items():
            page.header(row, 1, (title, None))
        for key, row in self._rows.items():
            page.put(row, 1, labels.get(key), {"bold": key in TOTALS})
            page.put(row, _NAMES, key, {**ASIDE, "shrink": True})
            shown = "0.0%" if key in SHARES else AMOUNT if key in labels else "General"
            styles[row] = number({**RIGHT, "bold": key in TOTALS, "shrink": True}, shown)
        page.name("steps", _TOP, _NAMES, self._trail - _TOP)
        page.name("chosen", _TOP, _FIRST, self._trail - _TOP)
        page.name("all_steps", _TOP, _NAMES, self._end - _TOP)
        for case in range(len(REGIMES) + 1):
            end, columns = self._end if case == CENTRAL else self._trail, SENSITIVITIES if case == len(REGIMES) else 1
            call = _call(case % len(REGIMES), ("steps" if case else "all_steps") + ",market_moves" * (columns > 1))
            page.array(_TOP, _FIRST + case, end - _TOP, call, [HEADER] * columns)
            for row, column in ((i, _FIRST + case + j) for i in range(_TOP + 1, end) for j in range(columns)):
                page.put(row, column, None, styles.get(row))


def _call(case: int, last: str) -> str:
    """The names are short, as Excel's array formulas stop at 255 characters."""
    k = case + 1
    call = f"COMPANY_CLOSING(facts_{k},holdings,curves_{k},{REGIMES[case]},basis_{k},{_TABLES},{last})"
    return f"IF(same_{k},chosen,{call})" if case else call
