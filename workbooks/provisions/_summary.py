"""The first sheet: the total, the lines of business and the bridge."""

from xlsolv._segments import SEGMENTS

from .. import charts
from ..forms import DATE, REGIME_CHOICES, YES_OR_NO
from ..insurer import CLOSING, CREDIT
from ..kit import AMOUNT, ASIDE, INPUT, RESULT, Layout, Page, number
from ._blocks import FIGURE, block, table
from ._example import LEVEL

_LINES = len(SEGMENTS) + 2
_CHART, _TABLE = 18, 33
_RESULTS = (
    ("Claims provision", "claims_provision", "Gross, discounted"),
    ("Premium provision", "premium_provision", ""),
    ("Gross best estimate", "best_estimate", "The risk margin belongs to the closing"),
    ("Recoverables", "recoverables", "After the adjustment for default"),
    ("Net best estimate", "net_best_estimate", ""),
)
_CHOICES = (
    ("regime", "Regime", 2020, REGIME_CHOICES, ""),
    ("amounts", "Amounts", None, ("cumulative", "incremental"), "Empty: cumulative, unless they look like increments"),
    ("year_end", "Month of the year end", 12, ("3", "6", "9", "12"), ""),
    ("run_ifrs17", "Calculate IFRS 17", "yes", YES_OR_NO, "It needs the sheet Ledgers"),
    ("expense_acquisition", "    Expense acquisition costs", "no", YES_OR_NO, ""),
)


def summary_page(layout: Layout) -> Page:
    page = layout.page("Summary", "Non-life technical provisions", (34, *[16] * 6))
    text = (
        "Paste your claims on the sheet Claims, and list their segments on Segments. Study one at a time on Segment,"
        " Factors and Triangles, and record your choices on Selections and Links. Then fill Business, Treaties and"
        f" Curves. {CREDIT}"
    )
    page.paragraph(1, text, lines=3)
    lines = block(page, _TABLE, "By line of business", table("lines"), _LINES, [FIGURE] * 6, "lines_table")
    layout.check_calculates("The provisions calculate", lines)
    page.header(2, 1, ("Result", "Value", *[None] * 5))
    total = f"COUNT({page.area(_TABLE + 1, 2, _LINES)})+1"  # the last row, under the header
    for k, (label, name, note) in enumerate(_RESULTS):
        page.put(3 + k, 1, label)
        page.formula(3 + k, 2, f"INDEX(lines_table,{total},{k + 2})", number(RESULT, AMOUNT), name)
        page.put(3 + k, 3, note or None, ASIDE)
    page.all_checks(8)
    page.first_fault(9)
    page.header(10, 1, ("Choice", "Value", *[None] * 5))
    page.put(11, 1, "Valuation date")
    page.put(11, 2, CLOSING, number(INPUT, DATE), "valuation_date")
    page.put(11, 3, "That of the latest diagonal. The others are at year ends", ASIDE)
    for row, (name, label, value, listed, note) in enumerate(_CHOICES, start=12):
        page.put(row, 1, label)
        page.choice(row, 2, value, listed, name)
        page.put(row, 3, note or None, ASIDE)
    page.put(17, 1, "    Level of the risk adjustment")
    page.put(17, 2, LEVEL, number(INPUT, "0%"), "level")
    remedy = '"Choose yes or no on the sheet Summary."'
    layout.check("Calculate IFRS 17 says yes or no", 'OR(run_ifrs17="yes",run_ifrs17="no")', remedy)
    page.sheet.fit_to_pages(1, 1)
    return page


def add_charts(layout: Layout, summary: Page, bridge: dict[str, str], workings: Page) -> None:
    """`bridge` gives the cell of each step's total."""
    steps = [
        ("Accounts", bridge["Reserve in the accounts"], True),
        ("Selection", bridge["To the selected ultimates"], False),
        ("Handling", bridge["Handling expenses"], False),
        ("Inflation", bridge["Excess inflation"], False),
        ("Events", bridge["Events not in the data"], False),
        ("Discounting", bridge["Discounting, on the payment pattern"], False),
        ("Claims provision", "claims_provision", True),
        ("Premium provision", "premium_provision", False),
        ("Gross", "best_estimate", True),
        ("Recoverables", "(-recoverables)", False),
        ("Net", "net_best_estimate", True),
    ]
    chart = charts.waterfall(layout, steps, "From the accounts' reserve to the net best estimate", workings, 2)
    charts.place(summary, _CHART + 1, chart, (940, 270))
