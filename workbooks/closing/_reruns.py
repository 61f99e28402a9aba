"""The sheets of the movement and of the sensitivities: what each needs typed, and what its button pastes."""

from xlsolv import company

from ..forms import GENERAL, TEXT, Form
from ..kit import AMOUNT, ASIDE, HEADER, INPUT_TAB, PERCENT, Layout, Value
from ..macros import Buttons
from ..savings import Setting, settings
from . import _results
from ._results import MONEY, RATIO, block

CAUSES, RUNS = 17, 30
STRESSES = (
    "stresses",
    "va_follows_government",
    "va_follows_corporate",
    "grid_down",
    "grid_across",
    "reverse_stress",
    "reverse_ratio",
)
_EXAMPLE: list[list[Value]] = [
    ["Rates -50 bp", "rates", -0.005],
    ["Government spreads +50 bp", "government spreads", 0.005],
    ["Corporate spreads +50 bp", "corporate spreads", 0.005],
    ["Equity -25%", "equity", -0.25],
    ["One step down", "downgrade", 1],
    ["Reserves +10%", "reserves", 0.1],
    ["Loss ratios +5 points", "loss ratios", 0.05],
    ["Dividend of 10m", "dividend", 10e6],
    ["Recession", "equity", -0.3],
    ["Recession", "property", -0.15],
    ["Recession", "corporate spreads", 0.01],
]
_OUTCOME = {"Own funds": MONEY, "SCR": MONEY, "Ratio": RATIO}


def lay_out(layout: Layout, buttons: Buttons) -> None:
    _movement(layout, buttons)
    _sensitivities(layout, buttons)


def _movement(layout: Layout, buttons: Buttons) -> None:
    note = (
        "When a closing is final, press Freeze. Then renew the inputs, press Close, fill the yellow cells here and"
        " press Explain. Each cause is a whole closing, in this order, and is net of tax."
    )
    form = Form(layout, "Movement", "The movement since the prior closing", (36, 26, 18, 18, 22), note)
    page, text = form.page, _results.TEXT
    form.row = block(buttons, page, form.row, "causes", "explain", "By cause", {"Cause": text, **_OUTCOME}, CAUSES) - 1
    for row in (form.row - CAUSES, form.row - 1):
        page.highlight(row, 1, 1, 4, "TRUE", {"bold": True})
    buttons.block(page, "movement_notes", "explain", form.row, 1, 11, [{**ASIDE, "indent": 0}])
    first = 'INDEX(movement_notes,1)&""'
    layout.doubt(
        "The figures since the prior are this period's, and of a usual size", f'LEFT({first},9)<>"In doubt:"', first
    )
    form.row += 10
    form.heading("Since the prior")
    rows: dict[str, Setting] = {
        "Capital raised": (None, AMOUNT, "In cash, with subordinated debt, less what was repaid"),
        "Dividends paid": (None, AMOUNT, ""),
        "Tax paid": (None, AMOUNT, "Positive if you paid it"),
        "New premiums": (None, AMOUNT, "On new life policies, less commissions and benefits"),
        "Equity return": (None, PERCENT, "Of prices. If empty, each line's change in value"),
        "Property return": (None, PERCENT, "The same"),
        "Currency return": (None, PERCENT, "Of the others, against the reporting currency"),
    }
    settings(form, "period", rows, with_header=False)
    form.heading("The prior")
    for k, label in enumerate(("Valuation date", "Regime", "Own funds", "SCR", "Ratio")):
        page.put(form.row + k, 1, label)
        page.put(form.row + k, 2, None, RATIO if label == "Ratio" else MONEY)
    page.name("prior_figures", form.row, 2, 5)
    form.row += 5
    page.sheet.print_area(0, 0, form.row, 5)
    form.heading("For the next closing", "Also renew the valuation date, the tax basis and the volumes.")
    for row in range(form.row, form.row + 16):
        page.sheet.set_row(row, 30)
        for column, style in enumerate((ASIDE, {**text, "text_wrap": True}, {"font_color": "white"}), start=1):
            page.put(row, column, None, style)
    page.name("to_renew", form.row, 1, 16, 3)
    page.sheet.fit_to_pages(1, 1)
    form.close()


def _sensitivities(layout: Layout, buttons: Buttons) -> None:
    note = "Each is a whole closing. Type the stresses on the sheet Stresses, and press Stress on the first sheet."
    page = layout.page("Sensitivities", "Sensitivities", (40, 18, 18, 18, 28))
    page.paragraph(1, note)
    columns = {"Stress": _results.TEXT, **_OUTCOME, "": ASIDE}
    row = block(buttons, page, 2, "stress_results", "stress", "After each stress", columns, RUNS)
    row = block(buttons, page, row, "reverse_result", "stress", "Reverse stress", columns, 1)
    buttons.block(page, "stress_grid", "stress", row, 1, 4, [_results.TEXT, *[RATIO] * 3])
    page.highlight(row, 1, 1, 4, f'${page.cell(row, 1)}<>""', HEADER)

    note = (
        "Rows with the same name are made together. Rates, the slope, the UFR, spreads, the VA, inflation and loss"
        " ratios move by a decimal: 0.005 is 50 basis points. A downgrade is in steps. A dividend is an amount, and so"
        " is a catastrophe, net of reinsurance. The others move by a share: -0.25 is a fall of 25%."
    )
    form = Form(layout, "Stresses", "Stresses", (44, 28, 14, 30), note)
    form.page.sheet.set_tab_color(INPUT_TAB)
    form.heading(
        "The VA follows spreads", "The share of a rise that it takes: 65% of their weight in EIOPA's portfolio."
    )
    form.field("va_follows_government", "Government spreads", 0.2, "0%")
    form.field("va_follows_corporate", "Corporate spreads", 0.25, "0%")
    form.heading("Optional", "A grid takes eight more closings, and a reverse stress about five.")
    form.field("grid_down", "Grid: the stress down the side", None, TEXT)
    form.field("grid_across", "Grid: the stress across", None, TEXT)
    form.field("reverse_stress", "Reverse stress: the one to scale", "Reserves +10%", TEXT)
    form.field("reverse_ratio", "Reverse stress: the ratio to find", 1, "0%")
    form.row += 1
    factors = [factor.replace("_", " ") for factor in company.FACTORS]
    form.table("stresses", {"Name": TEXT, "Factor": TEXT, "Size": GENERAL}, _EXAMPLE, 60, {"Factor": factors})
    form.close()
