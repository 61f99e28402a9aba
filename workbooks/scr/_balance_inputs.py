"""The inputs that make the balance sheet: settings, holdings, cash flows, other items and own funds."""

from xlsolv import company
from xlsolv.reporting import titles

from .. import insurer
from ..forms import DATE, GENERAL, TEXT, YES_OR_NO, Form
from ..insurer import assets, life, non_life
from ..kit import AMOUNT, DECIMAL, PERCENT, WHOLE, Layout, Value
from . import _long_term
from ._markets import ERAS

HOLDINGS, REPORTED, _FLOWS = 2000, 500, 300
ABSORBED = life.ABSORBED
UNDERTAKINGS = (
    *("life", "non-life", "non-life with liability", "composite", "composite with liability"),
    *("reinsurance", "captive reinsurance"),
)
MARGINS = ("Non-life", "Health NSLT", "Health SLT", "Life", "Unit-linked")
HOLDING_COLUMNS = {
    **{"Name": TEXT, "Asset class": TEXT, "CIC": TEXT, "Market value": AMOUNT, "Issuer": TEXT, "Group": TEXT},
    **{"Rating": TEXT, "Duration": DECIMAL, "Currency": TEXT, "Country": TEXT, "Nominal": AMOUNT, "Coupon": PERCENT},
    **{"Coupon type": TEXT, "Frequency": WHOLE, "Maturity": f"[>1000]{DATE};General", "Margin": PERCENT},
    **{"Inflation": PERCENT, "Index ratio": DECIMAL, "Delta": "0%", "CDS spread": PERCENT, "Collateral": AMOUNT},
    **{"Solvency ratio": "0%", "Fund": TEXT, "Weight": PERCENT},
}
ASSET_CLASSES = (
    *("government bond", "corporate bond", "covered bond", "convertible bond", "loan", "deposit", "senior STS"),
    *("equity type 1", "equity type 2", "infrastructure equity", "fund", "bond fund", "property", "own use property"),
    *("regional government bond", "interest rate swap", "equity put", "cash", "unit-linked"),
)
_ITEMS = {"R0360": 14e6, "R0370": 2e6, "R0420": 3e6 + life.HEDGES, "R0710": life.UNIT_LINKED_ESTIMATE}
_ITEMS |= {"R0750": 4e6, "R0820": 9e6, "R0840": 11e6}
_FUNDS: dict[str, list[Value]] = {"R0040": [60e6], "R0140": [None, 10e6, 30e6]}


def settings(layout: Layout, with_report: bool) -> None:
    form = Form(layout, "Settings", "Settings", (44, 26, 26, 40), "Type over the yellow cells. An empty amount is 0.")
    form.heading("The undertaking")
    form.field("undertaking", "Name", insurer.NAME, TEXT)
    form.choice("undertaking_type", "Type", "composite with liability", UNDERTAKINGS, "Sets the MCR's absolute floor")
    note = "Optional, in your unit: a newly indexed floor, or the life one under Article 253"
    form.field("own_floor", "Absolute floor, if not that of the type", None, note=note)
    form.field("valuation_date", "Valuation date", insurer.CLOSING, DATE, required=True)
    form.field("reporting_currency", "Reporting currency", "EUR", TEXT, required=True)
    note = "1000 for thousands of euros; 1.15 for pounds that are worth 1.15 euros"
    form.field("unit", "Euros in one unit of the amounts", 1, GENERAL, note, required=True)
    converted = 'OR(TRIM(reporting_currency)="EUR",ABS(LOG10(unit)-ROUND(LOG10(unit),0))>1E-9)'
    remedy = (
        '"On the sheet Settings, give the currency as a code, such as EUR. For any other, type what a unit is worth in'
        " euros, as the MCR's floor and some catastrophes are set in euros.\""
    )
    layout.check("Outside the euro, the unit holds the exchange rate", converted, remedy)
    note = "It fills by itself when a holding is faulty or in doubt"
    if with_report:
        form.choice("report_holdings", "Always fill the sheet Holdings report", "no", YES_OR_NO, note)
    form.heading("Tax", "Deferred tax is the rate times the gap between the Solvency II and the tax net assets.")
    form.field("tax_rate", "Tax rate", insurer.TAX_RATE, PERCENT, required=True)
    form.field("tax_net_assets", "Net assets on the tax basis", 85e6, required=True)
    form.field("tax_asset_limit", "Most that a deferred tax asset can be", 5e6, note="What future profit would recover")
    form.field("tax_on_future_profit", "Tax on probable profit after the SCR's loss", 6e6)
    form.field("carry_back", "Tax recovered by carry back, current year", None)
    form.field("later_carry_back", "Tax recovered by carry back, future years", None)
    note = "The share of each gross charge that cuts in discretionary benefits would absorb: see For scr in alm."
    form.heading("Profit sharing", note)
    top = form.row
    for risk, share in ABSORBED.items():
        form.field(f"absorbed_{risk}", risk.replace("_", " ").capitalize(), share, "0.0%")
    shares = f"{form.page.area(top, 2, len(ABSORBED))},life_default_share"
    remedy = '"Type each share on the sheet Settings as a per cent, such as 40%."'
    layout.check("Every share lies from 0 to 100%", f"AND(MIN({shares})>=0,MAX({shares})<=1)", remedy)
    note = (
        "Optional. Fixed cash flows miss how lapses and guarantees answer a shock of rates. A figure typed here"
        " replaces the whole insurer's gross charge: add the loss of your other business to that of the alm template."
    )
    form.heading("Interest charges from your own model", note)
    shocks = {(shock,): () for shock in ("Interest down", "Interest up")}
    form.grid("own_interest_charges", ("Gross charge",), dict.fromkeys(ERAS, AMOUNT), shocks)
    form.heading("Capital add-ons", "Those that the supervisor has set under Article 37(1).")
    for kind in "abcd":
        form.field(f"add_on_{kind}", f"Type {kind}", None)
    form.field("add_on_life", "Of all these, for a composite's life activity", None)
    form.heading("Risk margin")
    note = "Read only if you have both activities. Cash at bank is left out"
    form.field("life_default_share", "Life activity's share of default risk", 0, "0%", note)
    _long_term.inputs(form)
    form.close()


def holdings(layout: Layout) -> None:
    note = (
        "One row a holding, in the reporting currency and with accrued interest. Clear the example before you paste."
        " You may paste your own header, or S.06.02, S.08.01 and TPTs one under another; or clear the header too, and"
        " type the names of their files and folders, one a row."
        " For a longer or a wider table, first insert rows or columns."
    )
    form = Form(layout, "Holdings", "Holdings", (30, 23, 7, 14, 20, 12, *[9] * 4, 13, 9, 14, *[11] * 16), note)
    form.row += 1
    columns = HOLDING_COLUMNS | {
        "Hedge": TEXT,
        "Listed authority": TEXT,
        "Strike": GENERAL,
        "Tenor": GENERAL,
        "Rolled": TEXT,
    }
    example = [[line.get(column) for column in columns] for line in assets.holdings()]
    choices = {"Asset class": ASSET_CLASSES, "Coupon type": ("fixed", "floating", "inflation-linked")}
    top = form.table("holdings", columns, example, HOLDINGS, choices)
    form.page.sheet.freeze_panes(top + 1, 2)
    form.page.sheet.repeat_rows(top)
    form.close()


def cash_flows(layout: Layout) -> None:
    note = (
        "The best estimate's cash flows, gross, with outgo positive. A term is in years, or is a date; terms may"
        " come in any order. Unit-linked provisions go on the sheet Other items."
    )
    form = Form(layout, "Cash flows", "Liability cash flows", (11, 9, *[14] * 11), note)
    lines: dict[str, list[float]] = {}
    for line, is_health in (("Non-life", False), ("Health NSLT", True)):
        segments = [segment for segment in non_life.segments() if segment.is_health == is_health]
        for name, ceded in ((line, False), (f"{line} ceded", True)):
            flows = ([flow * (s.ceded if ceded else 1) for flow in s.cash_flows] for s in segments)
            lines[name] = [round(sum(year), -3) for year in zip(*flows, strict=True)]
    # The fund's two columns are side by side, as the alm template gives them.
    lines |= {"Health SLT": life.CASH_FLOWS["Health SLT"], "Health SLT ceded": []}
    lines |= {**{line: [] for line in life.FUND_FLOWS}, "With-profit guaranteed ceded": []}
    lines |= {"Other life": life.CASH_FLOWS["Other life"], "Other life ceded": []}
    example: list[list[Value]] = [
        [year + 0.5, None, *(flows[year] or None if year < len(flows) else None for flows in lines.values())]
        for year in range(life.YEARS)
    ]
    before = [None] * (1 + [*lines].index("With-profit guaranteed"))
    example += [[year, *before, *flows] for year, flows in enumerate(zip(*life.FUND_FLOWS.values(), strict=True), 1)]
    form.row += 1
    columns = {"Term": f"[>1000]{DATE};General", "Currency": TEXT, **dict.fromkeys(lines, AMOUNT)}
    top = form.table("cash_flows", columns, example, _FLOWS)
    form.page.sheet.freeze_panes(top + 1, 2)
    form.close()


def other_items(layout: Layout) -> None:
    note = "What neither the holdings nor the cash flows give, at its Solvency II value. None of it bears market risk."
    form = Form(layout, "Other items", "Other items and own funds", (8, 74, *[15] * 4), note)
    labels, value = ("Row", "Item"), {"Value": AMOUNT}
    named = titles("S.02.01") | {
        "R0340": "Reinsurance recoverables, unit-linked",
        "R0700": "Unit-linked technical provisions calculated as a whole",
        "R0710": "Unit-linked best estimate",
    }
    for name, codes in (("other_assets", company.OTHER_ASSETS), ("other_liabilities", company.OTHER_LIABILITIES)):
        form.heading(name.replace("_", " ").capitalize())
        form.grid(name, labels, value, {(code, named[code]): [_ITEMS.get(code)] for code in codes})
    note = "Optional. Fill a column to replace our margins, which rest on charges that take the VA, with your own."
    form.heading("Risk margin", note)
    margins = dict.fromkeys(zip(("R0550", "R0590", "R0640", "R0680", "R0720"), MARGINS, strict=True), ())
    form.grid("own_risk_margins", ("Row", "Line"), dict.fromkeys(ERAS, AMOUNT), margins)

    named = titles("S.23.01")
    tiers = dict.fromkeys(("Tier 1 unrestricted", "Tier 1 restricted", "Tier 2", "Tier 3"), AMOUNT)
    for name, items in (("basic_funds", company.BASIC_FUNDS), ("ancillary_funds", company.ANCILLARY_FUNDS)):
        form.heading(name.replace("_", " own ").capitalize())
        closed = {code: [k for k in range(len(tiers)) if k not in open_] for code, open_ in items.items()}
        form.grid(name, labels, tiers, {(code, named[code]): _FUNDS.get(code, ()) for code in items}, closed)
    form.heading("Reconciliation reserve", "Type deductions as positive amounts.")
    amounts = {"R0220": None, "R0710": None, "R0720": None, "R0770": 4e6, "R0780": 3e6}
    form.grid("reserve_items", labels, value, {(code, named[code]): [amount] for code, amount in amounts.items()})
    form.close()
