"""The sheets of inputs."""

from collections.abc import Iterable

from xlsolv import life

from ..forms import DATE, GENERAL, NO_OR_YES, REGIME_CHOICES, TEXT, Form, input_style
from ..insurer import CLOSING, markets
from ..insurer import policies as example
from ..kit import AMOUNT, ASIDE, HEADER, PERCENT, WHOLE, Layout

POLICIES, TABLES, ASSUMPTIONS, CHANGES = 500, 1000, 100, 40
_RATE = "0.000%"
POLICY_COLUMNS = {
    **{"Name": TEXT, "Product": TEXT, "Group": TEXT, "Count": AMOUNT, "Sex": TEXT, "Age": GENERAL, "Amount": AMOUNT},
    **{"Term": GENERAL, "Seniority": GENERAL, "Premium": AMOUNT, "Premium term": GENERAL, "Frequency": WHOLE},
    **{"Indexation": PERCENT, "Deferment": GENERAL, "Guaranteed period": GENERAL, "Reversion": PERCENT},
    **{"Spouse age": GENERAL, "Spouse sex": TEXT, "Loan rate": PERCENT, "Technical rate": PERCENT},
    **{"Surrender value": AMOUNT, "Death benefit": AMOUNT, "Claim duration": GENERAL, "Birth year": WHOLE},
    **{"Extra mortality": PERCENT, "Premium indexation": PERCENT, "Boundary": GENERAL, "Ceded": PERCENT},
    **{"Revisable": TEXT, "Group pension": TEXT},
}
_MEANINGS = {
    "Steps": "yearly, the default, or monthly",
    "Valuation date": "Gives the years of birth, and the years since the table year",
    "Module": "life or health SLT, in place of the product's own",
    "Deaths": "Within a year of age: uniform, the default, or constant force",
    "Death paid": "At the start, the middle or, by default, the end of the step",
    "Annuity paid": "In advance or, by default, in arrears",
    "Mortality": "A multiple of the table, such as 0.9",
    "Abatement": "A share taken off the table's death rates",
    "Improvement": "The yearly fall in death rates",
    "Table year": "The calendar year from which they improve; by default, the next 12 months",
    "Claim mortality": "A multiple of the death rates, while in claim",
    "Inception": "A multiple of the inception table",
    "Recovery": "A multiple of the recovery table",
    "Waiting period": "The years in claim before the benefit is paid",
    "Lapse": "The yearly rate, by policy year",
    "Surrender penalty": "The share of the reserve that is withheld, by policy year",
    "Loading": "The share of a premium that the tariff does not put to the reserve",
    "Expense": "An amount a year for each policy",
    "Expense inflation": "Its yearly growth",
    "Premium expense": "A share of the premiums",
    "Benefit expense": "A share of the benefits",
    "Acquisition expense": "An amount for each policy whose seniority is 0 or less",
    "Commission": "A share of the premiums, by policy year",
    "Quota share": "The share that is ceded, after any surplus",
    "Retention": "A surplus treaty takes the part of each amount above this",
    "Surplus limit": "The most that it takes of one amount",
    "Reinsurance commission": "A share of the ceded premiums",
    "Boundary": "The years until you may end the contract or reprice it freely",
    "Review period": "The years between such dates, counted from each policy's start",
}
_CHANGES = (
    ("Mortality +10%", "Mortality", None, 1.1),
    ("Annuitants' mortality -10%", "Mortality", "Annuity", 0.9),
    ("Improvement +0.5 point", "Improvement", None, None, 0.005),
    ("Lapses +25%", "Lapse", None, 1.25),
    ("Lapses -25%", "Lapse", None, 0.75),
    ("Expenses +10%, inflation +1 point", "Expense", None, 1.1),
    ("Expenses +10%, inflation +1 point", "Expense inflation", None, None, 0.01),
    ("Claims +10%, recoveries -10%", "Inception", None, 1.1),
    ("Claims +10%, recoveries -10%", "Recovery", None, 0.9),
    ("Interest -0.5 point", "Interest", None, None, -0.005),
)


def _names(keys: Iterable[str]) -> list[str]:
    return [key.replace("non_life", "non-life").replace("_", " ").capitalize() for key in keys]


def _close(form: Form) -> None:
    form.close()
    form.page.sheet.fit_to_pages(1, 1)  # or the empty rows of a table would take many pages


def policies(layout: Layout) -> None:
    note = (
        "One policy or one model point a row. Amounts are those of one policy, and are yearly. Ages and periods are in"
        " years, and a term runs from today. Leave empty what a product does not use."
    )
    form = Form(layout, "Policies", "Policies", (14, 26, 12, 8, 6, 7, 11, *[11] * (len(POLICY_COLUMNS) - 7)), note)
    form.field(
        "policies_file",
        "File",
        None,
        TEXT,
        "A CSV file or a workbook of any size, with these columns. It takes the place of the table",
    )
    form.row += 1
    top = form.table(
        "policies", POLICY_COLUMNS, example.policies([*POLICY_COLUMNS]), POLICIES, {"Product": _names(life.PRODUCTS)}
    )
    form.page.sheet.freeze_panes(top + 1, 3)
    _close(form)
    layout.notice('IF(TRIM(policies_file&"")="","","The policies come from a file: run it again if it changes.")')


def assumptions(layout: Layout, with_date: bool = True) -> None:
    note = (
        "A line with no product holds for all. A product's own line prevails, and a group's over that. A value with a"
        " year holds from that policy year until the next that you give. The sheet Guide lists the assumptions."
    )
    form = Form(layout, "Assumptions", "Assumptions", (26, 28, 9, 8, 14), note)
    columns = {"Assumption": TEXT, "Product": TEXT, "Sex": TEXT, "Year": WHOLE, "Value": GENERAL}
    top = form.table("assumptions", columns, example.ASSUMPTIONS, ASSUMPTIONS, {"Product": _names(life.PRODUCTS)})
    if with_date:
        form.page.put(top + 1, 5, CLOSING, input_style(DATE))
    listed = {"validate": "list", "source": "=assumption_names", "show_error": False}
    form.page.sheet.data_validation(top + 1, 1, top + ASSUMPTIONS, 1, listed)
    dated = (
        f'SUMIF({form.page.area(top, 1, ASSUMPTIONS + 1)},"Valuation date",{form.page.area(top, 5, ASSUMPTIONS + 1)})'
    )
    is_old = f'AND({dated}>=DATE(2027,1,30),OR(regime&""="2016",regime&""="2020"))'
    finding = '"The date is after the review of 30 January 2027, and the regime is "&regime&"."'
    form.doubt("the valuation date fits the regime", f"NOT({is_old})", finding)
    _close(form)


def guide(layout: Layout) -> None:
    page = layout.page("Guide", "The assumptions that you can give", (26, 75))
    page.header(2, 1, ("Assumption", "Meaning"), right=())
    for row, name in enumerate(_names(life.NAMES), start=3):
        page.put(row, 1, name)
        page.put(row, 2, _MEANINGS[name], {**ASIDE, "indent": 0})
    page.name("assumption_names", 3, 1, len(life.NAMES))
    top = len(life.NAMES) + 4
    page.put(top, 1, "Product", HEADER)
    page.put(top, 2, "Its columns, beside age and amount; those in brackets are optional", HEADER)
    for row, (name, product) in enumerate(
        zip(_names(life.PRODUCTS), life.PRODUCTS.values(), strict=True), start=top + 1
    ):
        optional = ", ".join(column for column in dict.fromkeys(product.takes) if column not in product.needs)
        text = f"{', '.join(product.needs)} ({optional})".strip().replace("_", " ")
        page.put(row, 1, name, {"valign": "top"})
        page.put(row, 2, text, {**ASIDE, "indent": 0, "text_wrap": True, "valign": "top"})
        page.sheet.set_row(row, 15 * (len(text) // 80 + 1))


def tables(layout: Layout) -> None:
    note = (
        "Yearly rates by attained age, one table under another. A duration is the years since the policy, or the claim,"
        " began, from which the rates hold. A rate with no age holds at all ages. One plain life table will do too."
    )
    form = Form(layout, "Tables", "Mortality, inception and recovery", (14, 26, 10, 8, 12, 12), note)
    columns = {
        "Table": TEXT,
        "Product": TEXT,
        "Duration": GENERAL,
        "Age": WHOLE,
        "Male": "0.000000",
        "Female": "0.000000",
    }
    form.table("tables", columns, example.tables(), TABLES, {"Table": _names(life.KINDS)})
    _close(form)


def market(layout: Layout) -> None:
    form = Form(layout, "Market", "Regime and curve", (22, 14, 50), "Rates are annually compounded spot rates.")
    form.choice("regime", "Regime", "2020", REGIME_CHOICES, "Or the path of your own parameter file")
    form.heading("For the best estimate", "With the volatility adjustment, if you use it.")
    form.table("curve", {"Term": GENERAL, "Rate": _RATE}, markets.risk_free_rates(), 160)
    _close(form)
    note = "The curve with no volatility adjustment. Leave it empty if the sheet Market has none."
    form = Form(layout, "Basic curve", "The curve for the risk margin", (22, 14, 50), note)
    form.table("basic_curve", {"Term": GENERAL, "Rate": _RATE}, markets.risk_free_rates(va=0), 160)
    _close(form)
    first, basic = (f"CURVE_SPOT({name},10)" for name in ("curve", "basic_curve"))
    gap = f"ABS({first}-{basic}-0.005)<=0.00501"
    finding = f'"At 10 years they are "&TEXT({first},"0.000%")&" and "&TEXT({basic},"0.000%")&"."'
    form.doubt("the curve lies 0 to 1% below that of the sheet Market", f"IF(COUNT(basic_curve)=0,TRUE,{gap})", finding)


def changes(layout: Layout) -> None:
    note = (
        "The button Sign off reruns the best estimate once for each name. Multiply an assumption, add to it, or give it"
        " a new value. Interest moves the whole curve."
    )
    form = Form(layout, "Changes", "Changes for the sign-off", (34, 20, 24, 9, 9, 9), note)
    columns = {"Run": TEXT, "Assumption": TEXT, "Product": TEXT, "Times": GENERAL, "Plus": GENERAL, "Value": GENERAL}
    form.table("changes", columns, _CHANGES, CHANGES, {"Product": _names(life.PRODUCTS)})
    form.heading("For the button One policy")
    form.field("policy", "Name", "P051", TEXT, "Or its number, if none has a name")
    form.choice("beyond_boundary", "Go on beyond its boundary", "no", NO_OR_YES)
    _close(form)


def doubt_example_left(layout: Layout) -> None:
    """Its invented tables and curves fit any policies."""
    last = example.policies(["Name"])[-1][0]
    is_own = f'OR(TRIM(policies_file&"")<>"",COUNTIF(policies,"{last}")=0)'
    sheets = {"assumptions": "Assumptions", "tables": "Tables", "curve": "Market", "basic_curve": "Basic curve"}
    layout.doubt_example_left("policies", is_own, sheets)
