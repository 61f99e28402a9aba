"""The transitional measures and the VA: their inputs, and the sheet Measures, which shows the figures without them."""

from xlsolv import company

from ..forms import NO_OR_YES, Form
from ..kit import AMOUNT, HEADING, PERCENT, RESULT, RIGHT, Layout, number
from ._calculation import Calculation
from ._steps import words

_ROWS = {
    **{"technical_provisions": "Technical provisions", "basic_own_funds": "Basic own funds"},
    **{"excess": "Excess of assets over liabilities", "eligible_own_funds": "Eligible own funds to meet the SCR"},
    **{f"eligible_{tier}": f"   {words(tier)}" for tier in company.TIERS},
    **{"scr": "SCR", "mcr_eligible_own_funds": "Eligible own funds to meet the MCR", "mcr": "MCR"},
    **{"ratio": "Solvency ratio", "mcr_ratio": "MCR ratio"},
}
_WORKINGS = {
    "portion": ("Portion of the year", PERCENT),
    "on_provisions": ("Deduction from technical provisions", AMOUNT),
    "effective_rate": ("Annual effective rate", "0.000%"),
    "adjustment": ("Adjustment to the risk-free rates", "0.000%"),
    "on_rates": ("Its fall in technical provisions", AMOUNT),
}
_COLUMNS = ("With the measures", "Without transitionals", "Their impact", "Without the VA too", "Its impact")


def inputs(form: Form) -> None:
    note = (
        "Optional (Article 308d). Type the net provisions of Solvency II less those of Solvency I, on 1 January 2016"
        " or as last recalculated. The portion of the year is applied for you."
    )
    form.heading("Transitional on technical provisions", note)
    for line in company.MARGIN_LINES:
        form.field(f"transitional_{line}", words(line), None)
    form.field("transitional_limit", "The supervisor's limit on today's deduction", None)
    form.heading("Transitional on interest rates", "Optional (Article 308c), and not together with the one above.")
    form.field("solvency_1_rate", "Discount rate under Solvency I", None, PERCENT)
    for line in company.ADMISSIBLE_LINES:
        form.field(f"admissible_{line}", f"{words(line)}: admissible share", None, "0.0%", "Of its cash flows")
    note = "Of either measure, if less than the year allows"
    form.field("transitional_portion", "Portion applied", None, PERCENT, note)
    form.heading("Not supported", "With a yes here, the workbook gives no figure.")
    form.choice("ring_fenced_funds", "Do you have ring-fenced funds?", "no", NO_OR_YES)
    form.choice("matching_adjustment", "Do you use the matching adjustment?", "no", NO_OR_YES)
    form.choice("group_solvency", "Are these the figures of a group?", "no", NO_OR_YES)


def lay_out(layout: Layout, calculation: Calculation) -> None:
    page = layout.page("Measures", "Without the transitionals and the VA", (38, *[20] * 5), landscape=True)
    note = (
        "The steps of S.22.01, in the regime chosen. Each is a whole closing. The risk margin before any deduction,"
        " and the losses and charges that you typed, stay as they are. The transitionals are typed on the sheet"
        " Settings, and the VA on Market."
    )
    page.paragraph(1, note, lines=2)
    page.header(3, 1, ("Figure", *_COLUMNS))
    for row, (key, label) in enumerate(_ROWS.items(), start=4):
        is_ratio = key.endswith("ratio")
        style = number(RESULT if is_ratio else RIGHT, "0.0%" if is_ratio else AMOUNT)
        page.put(row, 1, label, {"bold": is_ratio})
        for column, case in ((2, ""), (3, "without_transitionals_"), (5, "without_va_")):
            name = f"ratio_{case[:-1]}" if case and key == "ratio" else ""
            page.formula(row, column, calculation.cells(f"[{case}{key}]"), style, name)
        for column, before in ((4, 2), (6, 3)):
            page.formula(row, column, f"{page.cell(row, column - 1)}-{page.cell(row, before)}", style)
    page.name("measures", 3, 1, len(_ROWS) + 1, 6)
    top = 5 + len(_ROWS)
    page.put(top, 1, "The transitional measure", HEADING)
    for row, (key, (label, shown)) in enumerate(_WORKINGS.items(), start=top + 1):
        page.put(row, 1, label)
        page.formula(row, 2, calculation.cells(f"[transitional_{key}]"), number(RIGHT, shown))
