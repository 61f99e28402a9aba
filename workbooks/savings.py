"""The input sheets of every template that projects a savings fund. udfs/buttons/_fund_inputs.py reads them."""

from collections.abc import Mapping, Sequence

from xlsolv import alm

from .forms import GENERAL, TEXT, YES_OR_NO, Form
from .insurer import savings
from .insurer.assets import Holding
from .kit import AMOUNT, ASIDE, HEADER, INPUT, NOTE, PERCENT, WHOLE, Layout, Value, number
from .scr import ASSET_CLASSES, HOLDING_COLUMNS

POINTS, HOLDINGS = 1000, 2000
FUND = (
    *("valuation_date", "years", "model_points", "life_table", "lapse_rates", "lapse_law", "piecewise_law"),
    *("rational_law", "expenses", "holdings", "unit_linked_equity", "accounts", "ppe", "use_allocation", "allocation"),
    *("use_target", "target_rate", "management", "recapitalise", "hedges"),
)
"""The named inputs. The first two are on the sheets of savings_markets.py."""
_RATE = "0.000%"
_POINTS = {
    **{"Name": TEXT, "Product": TEXT, "Policies": AMOUNT, "Reserve": AMOUNT, "Unit-linked share": "0.0%"},
    **{"Age": WHOLE, "Seniority": WHOLE, "Term": WHOLE, "Guaranteed rate": PERCENT, "Guarantee term": WHOLE},
    **{"Profit share": "0%", "Loading": PERCENT, "Commission": PERCENT, "Premium": AMOUNT, "Premium term": WHOLE},
    **{"Premium loading": PERCENT, "Premium commission": PERCENT, "Penalty": PERCENT, "Penalty term": WHOLE},
    **{"Unit-linked guarantee": AMOUNT, "Reactivity": GENERAL},
    **{"Life table": TEXT, "Lapse table": TEXT, "Network": TEXT, "Premium indexation": PERCENT},
    **{"Premium continuation": "0.0%", "Top-up": PERCENT, "Top-up reactivity": GENERAL, "Boundary": WHOLE},
    **{"Switch to units": PERCENT, "Switch to euros": PERCENT, "Switch reactivity": GENERAL, "Death uplift": "0.0%"},
    **{"Death floor": AMOUNT, "Social levy": "0.0%", "Group pension": TEXT, "Sold in": WHOLE},
}
_REMEDIES = {
    "rates": "Type 0.2% as 0.2%, not as 0.2.",
    "signs": "Type amounts without a ledger's signs.",
    "repeats": "Delete what was pasted twice.",
    "backing": "Look for lost rows, and for amounts in another unit.",
    "sizes": "Look for a column in another unit.",
    "unused": "Name it on the sheet Model points, or clear it.",
}
Setting = tuple[float | None, str, str]
"""Its value, its format and a note."""


def settings(form: Form, name: str, rows: Mapping[str, Setting], with_header: bool = True) -> None:
    """`with_header` says whether the named range takes in the header row."""
    top = form.grid(name if with_header else "", ("Setting",), {"Value": GENERAL}, {(label,): () for label in rows})
    form.page.name("" if with_header else name, top + 1, 1, len(rows), 2)
    for row, (value, number_format, note) in enumerate(rows.values(), start=top + 1):
        form.page.put(row, 2, value, number(INPUT, number_format))
        form.page.put(row, 3, note or None, ASIDE)


def rows_of(points: Sequence[Mapping[str, Value]]) -> list[list[Value]]:
    return [[point.get(column) for column in _POINTS] for point in points]


def fund(layout: Layout) -> None:
    """The sheets Model points, Behaviour, Life table, Holdings, Hedges and Management."""
    note = (
        f"One row a point, up to {POINTS:,}, with all its policies' amounts. Terms are in years left, and an empty"
        " one has no end; the penalty's is its last year of seniority. The guaranteed rate is net of the loading."
        " The columns from Life table on are options. Premiums and top-ups after the boundary enter a plan only, as"
        " does new business, which is a point with the year that it is sold in."
    )
    form = Form(layout, "Model points", "Model points", (17, 10, 9, 13, *[11.5] * 17, *[12.5] * 16), note)
    form.row += 1
    example = rows_of(savings.model_points())
    form.page.sheet.freeze_panes(
        form.table("model_points", _POINTS, example, POINTS, {"Group pension": YES_OR_NO}) + 1, 2
    )
    form.close()
    _behaviour(layout)
    note = "Type TD 88-90, or paste ages beside qx or lx. By generation, head each column with its year of birth."
    form = Form(layout, "Life table", "Life table", [10] * 10, note)
    form.page.inputs(3, 1, [["TD 88-90"]], 130, [GENERAL] * 2)
    form.page.name("life_table", 3, 1, 130, 130)  # wider than its yellow cells, for a table by generation
    layout.check_inside("The life table", form.page.area(2, 0, 300, 300), "life_table", "insert rows or columns")
    _assets(layout)
    _management(layout)


def agreement(layout: Layout, with_undertaking: bool = True) -> None:
    """The sheet Agreement, and a check for each of its findings."""
    page = layout.page("Agreement", "Likely slips in the fund's inputs", (56, 90), landscape=True)
    page.paragraph(1, "These need no button. Where a finding is true, accept it on the sheet Checks.")
    inputs = "model_points,holdings,accounts,ppe,lapse_rates,expenses,hedges,target_rate,rational_law"
    call = (
        f"SAVINGS_CHECKS({inputs},{'undertaking' * with_undertaking},life_tables,lapse_tables,unit_funds,reinvestment)"
    )
    page.array(3, 1, len(alm.DOUBTS) + 1, call, [{"valign": "top"}, NOTE])
    page.highlight(3, 1, 1, 2, "TRUE", HEADER)
    layout.check_calculates("The fund's inputs can be read", page.area(3, 1))
    for row, (key, (statement, _)) in enumerate(alm.DOUBTS.items(), start=4):
        page.sheet.set_row(row, 47)
        found = page.area(row, 2)
        layout.doubt(statement, f'{found}&""=""', f'"Found: "&{found}&". {_REMEDIES[key]}"')
    highest = "MAX(equity_dividend_yield,property_dividend_yield)"
    finding = f'"One is "&ROUND(100*{highest},2)&"%, on the sheet Scenarios. {_REMEDIES["rates"]}"'
    layout.doubt("The yields of equity and property are at most 15%", f"{highest}<=0.15", finding)
    finding = '"One is "&ROUND(100*MIN(swaps,curve),2)&"%, on the sheet Market. Check its sign."'
    layout.doubt("No swap or spot rate is below -1.5%", "MIN(swaps,curve)>=-0.015", finding)
    factor, model, name, value = (f"INDEX(model_parameters,0,{k})" for k in range(1, 5))
    tiny = f'({factor}="Equity")*({model}=equity_model)*({name}="Volatility")*({value}>0)*({value}<0.01)'
    finding = f'"It is "&100*SUMPRODUCT({tiny},{value})&"%, on the sheet Scenarios. Type 20% as 0.2."'
    layout.doubt("The volatility of equity is 0, or else 1% or more", f"SUMPRODUCT({tiny})=0", finding)


def _behaviour(layout: Layout) -> None:
    form = Form(layout, "Behaviour", "Lapses and expenses", (26, 20, 16, 56), "Rates are yearly.")
    form.heading("Dynamic lapses")
    note = "The piecewise law compares the credited rate with the market's, or with the target"
    form.choice(
        "lapse_law", "Law", "piecewise market", ("none", "piecewise market", "piecewise target", "rational"), note
    )
    form.heading("Piecewise law", "The example lies midway between the French supervisor's two laws.")
    rows = {"Alpha": (-0.05, "Below this gap, the maximum"), "Beta": (-0.01, "From here to gamma, no dynamic lapse")}
    rows |= {
        "Gamma": (0.01, ""),
        "Delta": (0.03, "Above this gap, the minimum"),
        "Minimum": (-0.05, ""),
        "Maximum": (0.3, ""),
    }
    settings(form, "piecewise_law", {label: (value, PERCENT, note) for label, (value, note) in rows.items()})
    form.heading("Rational law")
    rational: dict[str, Setting] = {
        "Reactivity": (10, GENERAL, "Points of lapse for each point of yearly return to be gained"),
        "Horizon": (8, WHOLE, "Years over which policyholders compare their choices"),
        "Entry fee": (0.03, PERCENT, "Of a new policy"),
        "Tax": (0.03, PERCENT, "The share of the reserve lost by leaving before the tax term"),
        "Tax term": (8, WHOLE, "In years of seniority"),
    }
    settings(form, "rational_law", rational)
    form.heading("Expenses")
    expenses: dict[str, Setting] = {
        "Fixed": (150_000, AMOUNT, "For the whole fund"),
        **{f"Per {unit}": (cost, AMOUNT, "") for unit, cost in (("policy", 30), ("death", 120), ("lapse", 60))},
        "On reserves": (0.0005, _RATE, ""),
        "On assets": (0.0005, _RATE, "Investment expenses"),
        "Inflation": (0.02, PERCENT, "If empty, that of the scenarios"),
    }
    settings(form, "expenses", expenses)
    form.heading("Structural lapses", "By year of seniority, from 1. The last row holds from then on.")
    form.table(
        "lapse_rates", {"Seniority": WHOLE, "Total lapse": PERCENT, "Partial lapse": PERCENT}, savings.LAPSES, 60
    )
    form.close()


def holdings(layout: Layout, sheet: str, name: str, note: str, lines: Sequence[Holding]) -> None:
    first = {label: HOLDING_COLUMNS[label] for label in ("Name", "Asset class", "Market value")}
    columns = first | {"Book value": AMOUNT, "Impairment": AMOUNT} | HOLDING_COLUMNS
    del columns["CDS spread"]
    form = Form(layout, sheet, sheet, (30, 21, 14, 14, 12, 7, 18, 9, *[9] * 4, 13, 9, 14, *[11] * 10), note)
    form.row += 1
    example = [[line.get(column) for column in columns] for line in lines]
    top = form.table(name, columns, example, HOLDINGS, {"Asset class": ASSET_CLASSES[:-1]})
    form.page.sheet.freeze_panes(top + 1, 2)
    form.close()


def _assets(layout: Layout) -> None:
    note = (
        f"Up to {HOLDINGS:,} holdings, as in the scr template, without the units. Both values include accrued"
        " interest; the book value is net of the impairment (PDD). Cash and a fund's contents need none."
    )
    holdings(layout, "Holdings", "holdings", note, savings.fund_holdings())

    note = (
        "Held to their expiry, in years. A cap is on its tenor's swap rate. A put is on the equity index, at 1"
        " today. The volatility is normal for a rate and lognormal for a put: give the one that the scenarios imply."
    )
    form = Form(layout, "Hedges", "Hedges and units", (26, *[14] * 6), note)
    form.field(
        "unit_linked_equity",
        "Share of the units in equity",
        0.6,
        "0%",
        "The sheet Options splits the rest",
        required=True,
    )
    form.row += 1
    columns = {"Kind": TEXT, "Notional": AMOUNT, "Strike": PERCENT, "Expiry": WHOLE, "Tenor": WHOLE}
    kinds = ("cap", "payer swaption", "receiver swaption", "put")
    form.table("hedges", columns | {"Volatility": PERCENT, "Book value": AMOUNT}, savings.HEDGES, 50, {"Kind": kinds})
    form.close()


def _management(layout: Layout) -> None:
    form = Form(layout, "Management", "Accounts and management rules", (34, 16, 70), "Type 0 for none.")
    form.heading("Today's accounts", "The book equity is what the holdings' book value leaves over all provisions.")
    accounts: dict[str, Setting] = {
        "Capitalisation reserve": (savings.CAPITALISATION_RESERVE, AMOUNT, ""),
        "PRE": (0, AMOUNT, "The provision for unrealised losses on assets other than bonds"),
    }
    settings(form, "accounts", accounts | {"Last rate": (savings.LAST_RATE, PERCENT, "Credited last year")})
    form.heading("PPE", "The profit-sharing provision, by the years left to credit it.")
    form.grid("ppe", ("Years left",), {"Amount": AMOUNT}, {(str(k),): [x] for k, x in enumerate(savings.PPE, start=1)})
    form.heading("Allocation")
    form.choice("use_allocation", "Rebalance to this target", "yes", YES_OR_NO, "If not, to today's allocation")
    weights = {"Bonds": 0.79, "Equity": 0.11, "Property": 0.07, "Funds": 0, "Cash": 0.03}
    settings(form, "allocation", {label: (weight, "0.0%", "") for label, weight in weights.items()})
    form.heading("Target rate")
    form.choice("use_target", "Aim at this target", "yes", YES_OR_NO, "If not, at each point's contractual rate")
    target: dict[str, Setting] = {
        "Market": (0.3, "0%", "Weight of the market rate"),
        "Last": (0.4, "0%", "Weight of last year's credited rate"),
        "Contractual": (0.2, "0%", "Weight of the profit share of the book yield, less the loading"),
        "Spread": (0, PERCENT, "Added to them"),
    }
    settings(form, "target_rate", target)
    form.heading("Other rules")
    rules: dict[str, Setting] = {
        "Reinvestment term": (10, WHOLE, "Of the bonds bought, at par, unless the sheet Options lists them"),
        "Market term": (10, WHOLE, "Of the spot rate that stands for the market"),
        "Gains realised": (0.85, "0%", "The most of the equities' gains that is realised for the target"),
        "Margin given": (0.25, "0%", "The most of the financial margin that is given up for it"),
        "Minimum financial": (0.85, "0%", "The legal share of the financial result"),
        "Minimum technical": (0.9, "0%", "The legal share of a technical profit"),
        "PDD threshold": (0.2, "0%", "The lasting fall that impairs a line; 100% for no PDD"),
        "PRE years": (3, WHOLE, "To build up the PRE; 0 for none"),
        "Payout": (1, "0%", "The share of a profit that shareholders take"),
    }
    settings(form, "management", rules)
    form.choice("recapitalise", "Shareholders make good each loss", "yes", YES_OR_NO)
    form.close()
