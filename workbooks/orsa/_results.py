"""The live formulas: today's ratio, the years ahead, and the backtest."""

from xlsolv import orsa

from ..forms import DATE
from ..kit import AMOUNT, ASIDE, HEADING, PERCENT, RESULT, RIGHT, WHOLE, Layout, number
from ..macros import Buttons
from ._inputs import PROXIES, STRESSES, YEARS

PLAN_ROWS = 1 + (1 + STRESSES) * (1 + YEARS)
MONEY, RATIO = number(RIGHT, AMOUNT), number(RIGHT, "0.0%")
# An array formula must stay under Excel's 255 characters, so its longer arguments stand in a name and in cells.
_IN_USE = "_proxy"
_SETTING = "valuation_date,symmetric_adjustment,regime,closing_parameters,reporting_currency,own_abacuses"
_TODAY_ROW, _TODAY_CELLS = 19, ("valuation_date", "symmetric_adjustment")
_TODAY = ",".join(["today_holdings", *(f"Ratio!$C${_TODAY_ROW + k + 1}" for k in range(len(_TODAY_CELLS)))])
_DETAIL_ROWS = 260


def _call(function: str, arguments: str, proxy: str = _IN_USE) -> str:
    return f"{function}({proxy},holdings,closing_curve,undertaking,{arguments},{_SETTING})"


def _today(function: str, proxy: str = _IN_USE) -> str:
    return f"{_call(function, 'market_move', proxy)[:-1]},{_TODAY},retained,value_tolerance)"


def ratio(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Ratio", "Today's ratio, and why it moved", (30, 26, 16, 16, 12))
    page.put(2, 1, "Proxy in use, by its rank")
    ranks = "+".join(f'{k}*(TRIM(proxy_in_use)="{label}")' for k, label in enumerate(PROXIES, start=1))
    page.formula(2, 2, ranks, number(RIGHT, WHOLE), "proxy_number")
    layout.workbook.define_name(_IN_USE, f"=CHOOSE(proxy_number,{','.join(PROXIES.values())})")
    for row, (name, shown) in enumerate(zip(_TODAY_CELLS, (DATE, PERCENT), strict=True), start=_TODAY_ROW):
        page.put(row, 1, f"Today's {name.replace('_', ' ')}", ASIDE)
        page.formula(row, 2, f'IF(ISBLANK(today_{name}),"",today_{name})', number(RIGHT, shown))
    layout.check("The proxy in use is known", "proxy_number>0", '"On the sheet Proxies, choose it from the list."')
    page.header(4, 1, ("Proxy", "Today's ratio"))
    for row, (label, block) in enumerate(PROXIES.items(), start=5):
        page.put(row, 1, label)
        page.formula(row, 2, _today("ORSA_RATIO", block), RATIO, f"ratio_by_{block}")
    page.put(8, 1, "In use")
    page.formula(8, 2, f"INDEX({page.area(5, 2, 3)},proxy_number,1)", number(RESULT, "0.0%"), "solvency_ratio")
    page.padded(10, 1, 7, _today("ORSA_MOVEMENT"), [{}, MONEY, MONEY, MONEY, RATIO], "movement")
    buttons.strike(page, "calibrate", 5, 2, 4)
    buttons.strike(page, "calibrate", 11, 2, 6, 4)
    layout.check_each("Today's ratio calculates", [*(page.area(row, 2) for row in (5, 6, 7)), page.area(10, 1)])
    layout.detail("Detail", "Today's ratio in detail", _today("ORSA_RATIO_DETAIL"), _DETAIL_ROWS, (44, *[15] * 4, 70))

    # Tables made elsewhere need not pass through this closing's figures.
    room = "IF(COUNT(own_abacuses)>0,mean_error_limit,1E-6)"
    remedy = '"Press Calibrate. If it stays, your own abacuses do not give the closing\'s figures with no move."'
    layout.check(
        "With no move, the estimate is the ALM's ratio", f"ABS(INDEX(movement,2,5)-closing_ratio)<={room}", remedy
    )
    gaps = (
        f"ABS(SUM({page.area(11, j, 5)})-{page.area(16, j)})<=1E-9*(1+ABS({page.area(16, j)}))" for j in range(2, 6)
    )
    remedy = '"Look for a class of assets whose market values cancel out. If there is none, please report a bug."'
    layout.check("The four effects add up to today's figures", f"AND({','.join(gaps)})", remedy)
    remedy = '"The ratio is extrapolated, and the backtest says nothing of it. Widen the grid, and press both buttons."'
    layout.check("Today's markets are inside the grid", "SUM(Detail!$F$19:$F$22)=0", remedy)


def ahead(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Ahead", "Looking ahead from the closing", (40, 15, 17, 15, 12, 44))
    page.sheet.fit_to_pages(1, 1)
    call = _call("ORSA_LOSS_DETAIL", "risk_profile,loss_level,1")
    layout.detail(
        "One-year loss", "The one-year loss, beside the standard formula", call, _DETAIL_ROWS, (44, 17, 17, 15, 70)
    )
    page.put(2, 1, "Overall solvency need", HEADING)
    first, years = 27, "(MAX(plan_years)+1)"
    lines = {
        "closing_scr": ("SCR at the closing", "INDEX(movement,2,3)", ""),
        "profile_gap": ("Own profile above the standard formula", "MAX('One-year loss'!$E$9,0)", "Before tax"),
        "other_need": ("Risks outside the standard formula", "SUM(other_capital)", "With no diversification"),
        "risk_need": ("Need by risk", "closing_scr+profile_gap+other_need", "The sum of the three"),
        "plan_need": (
            "Need to stay above the limit",
            f"INDEX(movement,2,4)+MAX({page.area(first, 7, PLAN_ROWS - 1)})",
            "Own funds at the closing, to hold in every scenario and year",
        ),
        "solvency_need": ("Overall solvency need", "MAX(risk_need,plan_need)", "The larger of the two"),
        "one_year_loss": ("One-year loss on the four factors", "'One-year loss'!$C$9", "Before tax"),
        "lowest_ratio": ("Lowest ratio of the plan", f"MIN({page.area(first, 5, PLAN_ROWS - 1)})", "In any scenario"),
        "plan_rows": ("Rows of each scenario below", years, ""),
    }
    for row, (name, (label, text, note)) in enumerate(lines.items(), start=3):
        page.put(row, 1, label)
        style = RATIO if name == "lowest_ratio" else number(RESULT, AMOUNT) if name == "solvency_need" else MONEY
        page.formula(row, 2, text, style, name)
        page.put(row, 3, note or None, ASIDE)
    buttons.strike(page, "calibrate", 3, 2, len(lines))
    page.put(13, 1, "Reverse stress test, down to the limit", HEADING)
    move = number(RIGHT, "+0.00%;-0.00%;0.00%")
    page.padded(14, 1, 9, _call("ORSA_REVERSE_STRESS", "limit_ratio"), [{}, move, move, ASIDE], "reverse_stresses")
    page.put(first - 2, 1, "Business plan", HEADING)
    styles = [{}, number(RIGHT, WHOLE), MONEY, MONEY, RATIO, ASIDE]
    page.padded(first - 1, 1, PLAN_ROWS, _call("ORSA_PLAN", "business_plan,stresses"), styles, "plan_ratios")
    page.name("plan_years", first, 2, PLAN_ROWS - 1)
    page.sheet.set_column(7, 7, 20)
    page.header(first - 1, 7, ("Short of the limit",), right=(0,))
    for row in range(first, first + PLAN_ROWS - 1):
        own_funds, scr = page.cell(row, 3), page.cell(row, 4)
        page.formula(row, 7, f'IF(ISNUMBER({scr}),limit_ratio*{scr}-{own_funds},"")', MONEY)
    buttons.strike(page, "calibrate", 15, 2, 8, 2)
    buttons.strike(page, "calibrate", first, 2, PLAN_ROWS - 1, 6)
    layout.check_each("The plan and the reverse stress test calculate", [page.area(14, 1), page.area(first - 1, 1)])
    remedy = f'"The dashboard has room for {YEARS} years and {STRESSES} stress scenarios."'
    fits = f"AND(plan_rows<={YEARS + 1},COUNT(plan_years)<={STRESSES + 1}*plan_rows)"
    layout.check("The dashboard shows the whole plan", fits, remedy)


def backtest(layout: Layout) -> None:
    page = layout.page("Backtest", "Each proxy's errors against full runs", (26, 16, 16, 16))
    page.paragraph(1, "An error is the proxy's figure less the ALM's. The mean and the worst are of its size.")
    rows = len(orsa.COMPONENTS) + 1
    tops = [4 + k * (rows + 2) for k in range(len(PROXIES))]
    for top, (label, block) in zip(tops, PROXIES.items(), strict=True):
        page.put(top - 1, 1, label, HEADING)
        call = f"ORSA_BACKTEST({block},full_runs,undertaking,regime,own_abacuses)"
        page.padded(top, 1, rows, call, [{}, MONEY, MONEY, MONEY], f"errors_of_{block}")
        for column in (2, 3, 4):
            page.sheet.write_blank(top + 1, column, None, layout.format(number(RIGHT, "0.00%")))
        page.highlight(
            top + 1, 2, rows - 1, 3, "NOT(AND(calibrate_current,backtest_current))", {"font_strikeout": True}
        )
    layout.check_each("The backtest calculates", [page.area(top, 1) for top in tops])
    for k, (name, label) in enumerate((("mean_error", "Mean error"), ("worst_error", "Worst error"))):
        row = tops[-1] + rows + 1 + k
        page.put(row, 1, f"{label} of the proxy in use")
        cells = ",".join(page.area(top + 1, 2 + k) for top in tops)
        page.formula(row, 2, f"CHOOSE(proxy_number,{cells})", number(RESULT, "0.00%"), name)
    remedy = '"Choose another proxy, or take more scenarios, more moves and more states; then press both buttons."'
    within = "AND(mean_error<=mean_error_limit,worst_error<=worst_error_limit)"
    layout.check("The errors of the proxy in use are within your limits", within, remedy)
