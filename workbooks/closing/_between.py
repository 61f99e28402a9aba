"""The sheets of the estimate between two closings: today's moves, and the savings fund's proxy."""

from xlsolv import orsa

from ..forms import Form
from ..kit import ALARM, AMOUNT, ASIDE, HEADER, NOTE, PERCENT, RIGHT, Layout, number
from ..macros import Buttons
from ..orsa import STATES, long_sheet
from ..savings import Setting, settings
from ._results import MONEY, RATIO

INPUTS = {
    "calibrate": ("grid", "fitting_states"),
    "backtest": ("fund_proxy", "backtest_states"),
    # Close's record of the files changes with them, which their names in the inputs do not.
    "estimate": ("fund_proxy", "today_moves", "close_files"),
}
"""By button. No closing rests on their results, so the sheet Today has a verdict of its own."""
OF_THE_FUND = ("Proxy", "Fitted proxy", "Backtest")
_NO_FUND = "Only without a savings fund"
_MOVES: dict[str, Setting] = {
    "Equity": (None, PERCENT, "A share of the index: -10% is a fall"),
    "Rates": (None, PERCENT, "A parallel rise: 0.5% is 50 basis points"),
    "Corporate spreads": (None, PERCENT, "A rise, for all debt but governments'"),
    "Volatility": (None, PERCENT, "A rise in that of equity, for the savings fund"),
    "Government spreads": (None, PERCENT, f"A rise. {_NO_FUND}"),
    "VA": (None, PERCENT, f"A rise. {_NO_FUND}"),
    "Property": (None, PERCENT, f"A share. {_NO_FUND}"),
    "Currencies": (None, PERCENT, f"A share. {_NO_FUND}"),
    "Reserves": (None, PERCENT, "A share of the non-life claims reserves"),
    "Catastrophe": (None, AMOUNT, "A loss, net of reinsurance, paid at once"),
    "Dividend": (None, AMOUNT, "An amount, beyond what the closing foresaw"),
}
_FIGURES = {"Solvency ratio": RATIO, "MCR ratio": RATIO, "Eligible own funds": MONEY, "SCR": MONEY}
_BY_PROXY = 'estimate_basis&""<>"in full"'
# Each fault, in the order that the user would mend them, with its remedy.
_FAULTS = {
    "AND(COUNT(estimate_results,fund_proxy)=0,COUNTA(model_points)>COLUMNS(model_points))": (
        "Press Calibrate, then Backtest, on the sheet Proxy. Then type the moves here, and press Estimate."
    ),
    "COUNT(estimate_results)=0": "Type the moves since the closing, and press Estimate.",
    "NOT(estimate_current)": "An input has changed since this estimate: press Estimate.",
    'estimate_basis&""="extrapolated"': "A move is outside the proxy's grid: widen the grid, and press Calibrate.",
    f"AND({_BY_PROXY},NOT(backtest_current))": "The error is not known: press Backtest, on the sheet Proxy.",
    f"AND({_BY_PROXY},NOT(AND(COUNT(mean_error_limit,worst_error_limit)=2,"
    "INDEX(proxy_errors,1,1)<=mean_error_limit,INDEX(proxy_errors,1,2)<=worst_error_limit)))": (
        "The backtest's error is not within your limits on the sheet Proxy: calibrate on more runs."
    ),
    "NOT(all_checks)": "A check of the closing fails: see the first sheet.",
}


def lay_out(layout: Layout, buttons: Buttons) -> None:
    _today(layout, buttons)
    _proxy(layout, buttons)


def _today(layout: Layout, buttons: Buttons) -> None:
    note = (
        "Type the moves since the closing, and press Estimate. The insurer is worked out again under the chosen regime,"
        " with the savings fund from its proxy. The date stays, and no profit is added. Close reads nothing here."
    )
    form = Form(layout, "Today", "The ratio between two closings", (30, 18, 18, 18, 18), note)
    page, top = form.page, form.row + 3
    buttons.place(page, form.row, ("estimate",), 5)
    page.header(top, 1, (None, "Closing", "Today", "Mean error", "Worst error"))
    page.name("estimate_results", top + 1, 2, len(_FIGURES), 2)
    page.name("today_ratio", top + 1, 3)
    for row, (label, style) in enumerate(_FIGURES.items(), start=top + 1):
        page.put(row, 1, label)
        page.put(row, 2, None, style)
        page.put(row, 3, None, {**style, "bold": True})
        for k in (1, 2):
            error = f'IF(AND({_BY_PROXY},COUNT(proxy_errors)>0),INDEX(proxy_errors,{row - top},{k}),"")'
            page.formula(row, 3 + k, error, style)
    buttons.strike(page, "estimate", top + 1, 2, len(_FIGURES), 2)
    buttons.strike(page, "backtest", top + 1, 4, len(_FIGURES), 2)
    row, fault = top + len(_FIGURES) + 2, '""'
    for condition, remedy in reversed(_FAULTS.items()):
        fault = f'IF({condition},"{remedy}",{fault})'
    page.put(row, 1, "The savings fund")
    buttons.block(page, "estimate_basis", "estimate", row, 2, 1, [RIGHT])
    page.put(row + 1, 1, "The estimate can be used")
    page.verdict(row + 1, 2, 'AND(IFERROR(estimate_fault&""="",FALSE))', "estimate_holds")
    page.paragraph(row + 2, "")
    page.formula(row + 2, 1, fault, {**NOTE, **ALARM}, "estimate_fault")
    buttons.block(page, "estimate_notes", "estimate", row + 3, 1, 4, [{**ASIDE, "indent": 0}])
    form.row = row + 6
    form.heading("Moves since the closing", "An empty one has not moved.")
    settings(form, "today_moves", _MOVES, with_header=False)
    page.sheet.fit_to_pages(1, 1)


def _proxy(layout: Layout, buttons: Buttons) -> None:
    note = (
        "Once the closing is final, press Calibrate and then Backtest. Each runs the savings fund many times, for some"
        " minutes, and goes on where it stopped if you cancel it. The sheet Today uses their results."
    )
    form = Form(layout, "Proxy", "The savings fund's proxy", (36, 16, 16, 16, 24), note)
    page = form.page
    buttons.place(page, form.row, ("calibrate", "backtest"), 5)
    form.row += 1
    form.heading("Grid", "Moves since the closing, up to eight a factor. 0 is always added. Every pair is run.")
    factors = dict.fromkeys((factor.capitalize() for factor in orsa.FACTORS), PERCENT)
    form.table("grid", factors, [[-0.4, -0.015, -0.005, -0.05], [0.2, 0.015, 0.015, 0.1]], 8)
    form.row += 1
    form.field("fitting_states", "Full runs beside the grid's", 256, AMOUNT)
    form.heading("Backtest")
    form.field("backtest_states", "Market states", 50, AMOUNT, f"There is room for {STATES}")
    form.field("mean_error_limit", "Largest mean error that you accept", 0.01, "0.0%", "Of the solvency ratio")
    form.field("worst_error_limit", "Largest error that you accept", 0.03, "0.0%")
    top = form.row + 1
    page.header(top, 1, ("Error of the estimate", "Mean", "Worst"))
    page.name("proxy_errors", top + 1, 2, len(_FIGURES), 2)
    for row, (label, style) in enumerate(_FIGURES.items(), start=top + 1):
        page.put(row, 1, label)
        for column in (2, 3):
            page.put(row, column, None, number(style, PERCENT) if style is RATIO else style)
    buttons.strike(page, "backtest", top + 1, 2, len(_FIGURES), 2)

    note = "A row is a term: its powers and its coefficient. Bounded equity is held between its two ends."
    long_sheet(layout, buttons, "Fitted proxy", "fund_proxy", note, 3000, (38, 10, 10, 10, 10, 15, 18, 20))
    note = "Whole closings at states that the proxy has not seen. An error is the estimate less the closing."
    page = long_sheet(layout, buttons, "Backtest", "full_runs", note, STATES + 1, [*[11] * 4, *[20] * 8])
    page.put(2, 1, None, {**HEADER, **RIGHT})
