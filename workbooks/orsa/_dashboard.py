"""The first sheet of the orsa template, on one page."""

from collections.abc import Sequence

from .. import charts, insurer
from ..kit import ASIDE, GREEN, HEADING, RED, RESULT, RIGHT, WHOLE, Layout, Page, Style, number
from ..macros import Buttons
from ._inputs import PROXIES, STRESSES, YEARS
from ._results import RATIO

_MILLIONS = number(RIGHT, "#,##0.0,,")
_POINTS = number(RIGHT, "0.0")
_AMBER: Style = {"font_color": "#7F6000", "bg_color": "#FFEB9C"}
_LEFT, _RIGHT = 1, 6
_SIZE = (470, 250)
Line = tuple[str, Sequence[str], Style]


def _table(page: Page, top: int, left: int, header: Sequence[str], lines: Sequence[Line]) -> None:
    """A label that starts with = is a formula."""
    page.header(top, left, header)
    for row, (label, cells, style) in enumerate(lines, start=top + 1):
        if label.startswith("="):
            page.formula(row, left, label[1:], {})
        else:
            page.put(row, left, label)
        for column, text in enumerate(cells, start=left + 1):
            page.formula(row, column, text, style)


def _against_appetite(page: Page, top: int, left: int, rows: int, columns: int) -> None:
    cell = page.cell(top, left)
    for test, style in (("<limit_ratio", RED), ("<target_ratio", _AMBER), (">=target_ratio", GREEN)):
        page.highlight(top, left, rows, columns, f"AND(calibrate_current,ISNUMBER({cell}),{cell}{test})", style)


def lay_out(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Dashboard", "ORSA: the solvency ratio today and ahead", (28, 11, 11, 11, 3, 25, *[8] * 6))
    page.sheet.fit_to_pages(1, 1)
    note = "The savings fund alone. Type today's markets on Today. After a change to the closing, press both buttons."
    page.paragraph(1, f"{note} Amounts are in millions. {insurer.CREDIT}", lines=2)
    buttons.place(page, 2, ("calibrate", "backtest"), columns=12)
    _today(layout, page)
    _ahead(page)
    for top, left, rows, columns in ((5, 2, 6, 3), (5, 7, 3, 3), (29, 2, 5, 3), (29, 7, STRESSES + 1, 6)):
        buttons.strike(page, "calibrate", top, left, rows, columns)
    buttons.strike(page, "calibrate", 36, 2, 12, 2)
    page.all_checks(49)
    page.first_fault(50)


def _today(layout: Layout, page: Page) -> None:
    def dates(row: int) -> list[str]:
        return [f"Detail!$C${row}", f"Detail!$D${row}", f"Detail!$D${row}-Detail!$C${row}"]

    rows = {"Own funds": 6, "    future margins": 8, "    risk margin": 9, "    deferred tax": 10, "SCR": 11}
    lines: list[Line] = [("Solvency ratio", dates(5), number(RESULT, "0.0%"))]
    lines += [(label, dates(row), _MILLIONS) for label, row in rows.items()]
    _table(page, 4, _LEFT, ("", "Closing", "Today", "Change"), lines)
    _against_appetite(page, 5, 2, 1, 2)

    page.header(4, _RIGHT, ("Proxy, with its errors", "Ratio", "Mean", "Worst", "", "", ""))
    for k, (label, block) in enumerate(PROXIES.items(), start=1):
        page.put(4 + k, _RIGHT, label)
        page.formula(4 + k, _RIGHT + 1, f"ratio_by_{block}", RATIO)
        for j in (2, 3):
            page.formula(4 + k, _RIGHT + j, f"100*INDEX(errors_of_{block},2,{j})", _POINTS)
        page.formula(4 + k, _RIGHT + 4, f'IF(proxy_number={k},"in use","")', ASIDE)
    page.highlight(5, _RIGHT + 2, 3, 2, "NOT(backtest_current)", {"font_strikeout": True})
    states = 'COUNT(INDEX(full_runs,0,1))&" unseen market states"'
    page.formula(8, _RIGHT, f'"Errors are in points of ratio, over "&{states}', {"font_color": ASIDE["font_color"]})
    moves = '&", "&'.join(
        f'"{name} "&IF(INDEX(market_move,{k},2)>0,"+","")&ROUND({scale}*INDEX(market_move,{k},2),{unit}'
        for k, (name, scale, unit) in enumerate(
            (
                ("Equity", 100, '1)&"%"'),
                ("rates", 10_000, '0)&" bp"'),
                ("spreads", 10_000, '0)&" bp"'),
                ("volatility", 100, '1)&" pt"'),
            ),
            start=1,
        )
    )
    page.formula(10, _RIGHT, moves, {"bold": True})

    workings = layout.page("Charts", "What the charts show", (34, *[14] * 5))
    labels = ("Closing", "Volume, profit", "Allocation", "Market", "Shock", "Today")
    steps = [(label, f"100*INDEX(movement,{k},5)", k in (2, 7)) for k, label in enumerate(labels, start=2)]
    chart = charts.waterfall(layout, steps, "Why the ratio moved, in points", workings, 2, labelled=True)
    charts.place(page, 12, chart, _SIZE)
    names = ("Central", "Worst scenario", "Target", "Limit")
    workings.header(11, 1, ("Year", *names))
    for year in range(YEARS + 1):
        # Past the plan's end, its last point is drawn again.
        row, at = 12 + year, workings.cell(12 + year, 1)
        column = f"INDEX({page.area(29, _RIGHT + 1, STRESSES + 1, YEARS + 1)},{{}},{at}+1)"
        workings.formula(row, 1, f"MIN({year},plan_rows-1)", {"align": "left"})
        for j, text in enumerate((column.format(1), f"MIN({column.format(0)})", "target_ratio", "limit_ratio"), 2):
            workings.formula(row, j, text, RATIO)
    x = workings.area(12, 1, YEARS + 1)
    series = [(name, x, workings.area(12, j, YEARS + 1), True) for j, name in enumerate(names, start=2)]
    chart = charts.scatter(layout, "The ratio over the plan", ("Year", ""), series, (WHOLE, "0%"))
    charts.place(page, 12, chart, (_SIZE[0] + 65, _SIZE[1]), _SIZE[0] + 10)


def _ahead(page: Page) -> None:
    page.put(27, _LEFT, "Own risk profile", HEADING)
    labels = ("Equity", "Rates", "Spreads", "Volatility", "Together")
    lines = [(label, [f"'One-year loss'!${c}${row}" for c in "CDE"], _MILLIONS) for row, label in enumerate(labels, 5)]
    _table(page, 28, _LEFT, ("One-year loss, before tax", "Own", "Standard", "Gap"), lines)
    needs = {
        "SCR at the closing": "closing_scr",
        "Own profile above it": "profile_gap",
        "Other risks": "other_need",
        "Need by risk": "risk_need",
        "Need to stay above the limit": "plan_need",
    }
    lines = [(label, [name], _MILLIONS) for label, name in needs.items()]
    lines += [("The larger", ["solvency_need"], number(RESULT, "#,##0.0,,"))]
    lines += [("Own funds at the closing", ["INDEX(movement,2,4)"], _MILLIONS)]
    page.put(38, _LEFT, "Overall solvency need", HEADING)
    _table(page, 39, _LEFT, ("", "Amount"), lines)
    tail = "ROUND(100*'One-year loss'!$C$13,0)"
    page.formula(34, _LEFT, f'{tail}&"% of the worst draws lie outside the grid"', {"font_color": ASIDE["font_color"]})

    page.put(27, _RIGHT, "Business plan, against the appetite", HEADING)
    page.header(28, _RIGHT, ("Year", *range(YEARS + 1)))
    for k in range(STRESSES + 1):
        exists = f"COUNT(plan_years)>{k}*plan_rows"
        page.formula(29 + k, _RIGHT, f'IF({exists},INDEX(plan_ratios,2+{k}*plan_rows,1)&"","")', {"shrink": True})
        for year in range(YEARS + 1):
            text = f'IF(AND({exists},{year}<plan_rows),INDEX(plan_ratios,{2 + year}+{k}*plan_rows,5),"")'
            page.formula(29 + k, _RIGHT + 1 + year, text, number(RIGHT, "0%"))
    _against_appetite(page, 29, _RIGHT + 1, STRESSES + 1, YEARS + 1)
    page.put(38, _RIGHT, "Reverse stress test", HEADING)
    page.header(39, _RIGHT, ("Down to the limit", "Move", *[""] * 5))
    for k in range(2, 10):
        page.formula(38 + k, _RIGHT, f'INDEX(reverse_stresses,{k},1)&""', {})
        move = f"INDEX(reverse_stresses,{k},2)"
        page.formula(38 + k, _RIGHT + 1, f'IF(ISNUMBER({move}),{move},"")', number(RIGHT, "+0.0%;-0.0%;0.0%"))
        far = f'"Not reached by "&ROUND(100*INDEX(reverse_stresses,{k},3),1)&"%"'
        far = f'IF(INDEX(reverse_stresses,{k},3)=0,"Not searched: the grid does not go that way",{far})'
        page.formula(38 + k, _RIGHT + 2, f'IF(ISNUMBER({move}),INDEX(reverse_stresses,{k},4)&"",{far})', ASIDE)
    page.highlight(40, _RIGHT + 1, 8, 1, "NOT(calibrate_current)", {"font_strikeout": True})
