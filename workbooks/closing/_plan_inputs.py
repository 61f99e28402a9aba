"""The sheets that state the business plan, its stresses and the insurer's own view of its risks."""

from typing import get_args

from xlsolv import company, life

from ..forms import GENERAL, TEXT, Form
from ..kit import AMOUNT, PERCENT, WHOLE, Layout, Value
from ..life import POLICY_COLUMNS
from ..provisions import example_premiums

NAMES = (
    *("plan_years", "appetite_ratio", "underwriting", "new_policies", "sales_growth", "equity_premium"),
    *("property_premium", "spread_lost", "new_bond_term", "other_expenses", "debt_interest", "dividend_payout"),
    *("management_actions", "plan_stresses", "va_follows_government", "va_follows_corporate", "appetite_mcr_ratio"),
    *("other_risks_capital", "own_risks", "own_correlations"),
)
OF_THE_PATHS = ("plan_paths", "plan_seed", "proxy_tolerance")
_STRESSES: list[list[Value]] = [
    ["Government debt", 1, "government spreads", 0.01],
    ["Government debt", 1, "equity", -0.15],
    ["Government debt", 3, "government spreads", -0.005],
    ["Inflation", 1, "inflation", 0.01],
    ["Inflation", 1, "rates", 0.01],
    ["Storm", 2, "catastrophe", 25e6],
    ["Reserves", 2, "reserves", 0.15],
    ["Reserves", 2, "loss ratios", 0.05],
    ["Lapses", 2, "lapse wave", 0.3],
]
_ACTIONS: list[list[Value]] = [["cut dividend", 1.4], ["sell equities", 1.15, 0.5], ["raise capital", 1.05]]
_RISKS: list[list[Value]] = [
    ["rates", 0.005],
    ["government spreads", 0.003, 0.3],
    ["corporate spreads", 0.006, 0.3],
    ["equity", 0.18],
    ["property", 0.09],
    ["currencies", 0.09],
    ["inflation", 0.003, 0.3],
    ["loss ratios", 0.04, 1],
    ["reserves", 0.04],
]
_PAIRS: list[list[Value]] = [
    ["equity", "property", 0.5],
    ["equity", "corporate spreads", -0.6],
    ["property", "corporate spreads", -0.3],
    ["government spreads", "corporate spreads", 0.4],
    ["rates", "inflation", 0.5],
]
_SOLD = ("Name", "Seniority", "Birth year", "Surrender value", "Claim duration")
"""The columns of a policy that is in force, which a new one does not need."""
_SALES: list[dict[str, Value]] = [
    {
        "Product": "Term assurance",
        "Count": 110,
        "Sex": sex,
        "Age": 40,
        "Amount": 150_000,
        "Term": 15,
        "Premium": premium,
    }
    for sex, premium in (("M", 620), ("F", 460))
]


def _words(names: tuple[str, ...]) -> list[str]:
    return [name.replace("_", " ") for name in names]


def lay_out(layout: Layout) -> None:
    with layout.input_sheets():
        for sheet in (_business, _new_policies, _stresses, _own_risks):
            sheet(layout)


def _business(layout: Layout) -> None:
    note = (
        "Only the button Plan, on the sheet Plan, reads this. Markets follow their forward rates. New savings are model"
        " points with a year in the column Sold in, and new life policies have a sheet of their own."
    )
    form = Form(layout, "Business plan", "The business plan", (36, 14, 16, 13, 13, 13), note)
    form.field("plan_years", "Years", 3, WHOLE, "From 1 to 5")
    form.field("equity_premium", "Equity's yearly return", 0.04, PERCENT, "Above the risk-free rate")
    form.field("property_premium", "Property's yearly return", 0.025, PERCENT, "The same")
    form.field("spread_lost", "Share of spreads lost to defaults", 0.3, "0%")
    form.field("new_bond_term", "Term of the bonds bought", 5, WHOLE, "Outside the savings fund")
    form.field("other_expenses", "Other yearly expenses", 3e6, AMOUNT, "Those that no provision or ratio holds")
    form.field("debt_interest", "Interest on subordinated debt", 0.05, PERCENT)
    form.field("dividend_payout", "Share of the profit paid out", 0.4, "0%")
    form.heading("The appetite")
    form.field("appetite_ratio", "Lowest solvency ratio", 1.1, "0%")
    form.field("appetite_mcr_ratio", "Lowest MCR ratio", 1.5, "0%")
    form.field("other_risks_capital", "Capital for other risks", 5e6, AMOUNT, "Such as reputation or strategy")
    form.heading(
        "Management's actions",
        "They are taken in this order, at any year's end when the ratio is below the limit. The size is a share of the"
        " dividend or of the listed equities, or an amount of capital. Left empty, it is all, or just enough capital.",
    )
    choices = {"Action": _words(get_args(company.Action))}
    form.table("management_actions", {"Action": TEXT, "Below": "0%", "Size": GENERAL}, _ACTIONS, 6, choices)
    form.row += 1
    form.heading(
        "Non-life business written",
        "Gross of reinsurance. Each segment needs a row for year 1, which holds until a row for a later year.",
    )
    columns = {"Segment": TEXT, "Year": WHOLE, "Premium": AMOUNT}
    columns |= dict.fromkeys(("Loss ratio", "Expense ratio", "Acquisition ratio"), "0.0%")
    rows = [[name, 1, round(1.03 * premium, -3), ratio, 0.07, 0.14] for name, premium, ratio in example_premiums()]
    form.table("underwriting", columns, rows, 120)
    form.close()


def _new_policies(layout: Layout) -> None:
    note = (
        "The life policies that the plan sells on the first day of each year, as on the sheet Policies. Each needs a"
        " premium. For a single premium, type a premium term of 1."
    )
    columns = {name: style for name, style in POLICY_COLUMNS.items() if name not in _SOLD}
    form = Form(layout, "New policies", "New policies", (30, *[11] * (len(columns) - 1)), note)
    form.field("sales_growth", "Yearly growth in their number", 0.02, PERCENT)
    form.row += 1
    products = {"Product": [name.capitalize() for name in _words((*life.PRODUCTS,))]}
    form.table("new_policies", columns, [[*map(policy.get, columns)] for policy in _SALES], 60, products)
    form.close()


def _stresses(layout: Layout) -> None:
    note = (
        "Rows with the same name make one scenario, and rows named Central belong to all. A stress strikes at the end"
        " of its year, and lasts until another row undoes it. Year 0 is the day after the closing. The factors and"
        " their sizes are those of the sheet Stresses, which also says how the VA follows spreads. There are two more:"
        " premiums is a relative change in new business other than savings, and capital is an amount raised."
    )
    form = Form(layout, "Plan stresses", "The plan's stresses", (36, 10, 28, 16, 20), note)
    columns, choices = {"Name": TEXT, "Year": WHOLE, "Factor": TEXT, "Size": GENERAL}, _words(company.PLAN_FACTORS)
    form.table("plan_stresses", columns, _STRESSES, 80, {"Factor": choices})
    form.close()


def _own_risks(layout: Layout) -> None:
    note = (
        "Your own view of how far each factor strays from the plan in a year, as a standard deviation. It gives the gap"
        " to the standard formula, and the real-world paths. The reversion is the share of a move that is undone in the"
        " next year. The example's figures are invented."
    )
    form, factors = Form(layout, "Own risks", "Own risks", (36, 24, 14, 30), note), _words(company.RISKS)
    form.field("plan_paths", "Real-world paths", 100, WHOLE)
    form.field("plan_seed", "Their seed", 1, WHOLE)
    form.field("proxy_tolerance", "Largest mean error of a proxy", 0.05, "0%", "In the ratio. With 0, none is used")
    form.row += 1
    form.table("own_risks", {"Factor": TEXT, "Deviation": PERCENT, "Reversion": "0%"}, _RISKS, 14, {"Factor": factors})
    form.heading("Correlations", "A pair that is not listed is independent.")
    columns = {"First": TEXT, "Second": TEXT, "Correlation": GENERAL}
    form.table("own_correlations", columns, _PAIRS, 40, dict.fromkeys(("First", "Second"), factors))
    form.close()
