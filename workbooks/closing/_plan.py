"""The sheets that Plan and Distribution fill: the ratios and the three assessments, and each scenario's statements."""

from .. import charts
from ..kit import AMOUNT, ASIDE, HEADER, HEADING, INPUT, RED, RESULT, RIGHT, Layout, Page, number
from ..macros import Buttons
from ._results import MONEY, RATIO, TEXT, block

SCENARIOS, _YEARS, _FIGURES = 12, 5, 100
_BY_YEAR = {f"Year {year}" if year else "Closing": number(RIGHT, "0%") for year in range(_YEARS + 1)}
_SUMMARY = {
    "Lowest solvency ratio": ("lowest_ratio", "0.0%"),
    "Lowest MCR ratio": ("lowest_mcr_cover", "0.0%"),
    "Need today": ("", AMOUNT),
    "Need for the plan": ("", AMOUNT),
    "Overall solvency need": ("solvency_need", AMOUNT),
}
_ASIDES = {
    "Lowest solvency ratio": "In any scenario and year, after management has acted",
    "Need today": "The higher of the SCR and that of your own risks, plus the other risks",
    "Need for the plan": "The own funds that keep every scenario within the appetite, with no call for capital",
}
_FLOWS = {"Premiums received": "premiums", "Claims and benefits paid": "claims", "Expenses and commissions": "expenses"}
_FLOWS |= {"Reinsurance": "reinsurance", "Change in net provisions": "provisions_change"}
# A label, then its figure. One that starts with "=" is a total.
_STATEMENTS: dict[str, dict[str, str]] = {
    "Accounts": {
        **{f"Non-life: {label.lower()}": f"non_life_{item}" for label, item in _FLOWS.items()},
        **{f"Life: {label.lower()}": f"life_{item}" for label, item in _FLOWS.items()},
        **{"Result of the savings fund": "savings_result", "Investment return": "investment_return"},
        **{"Stresses on the investments": "stress_on_holdings", "Other expenses": "other_expenses"},
        **{"Interest on debt": "debt_interest", "=Profit before tax": "profit_before_tax", "Tax": "tax"},
        **{"=Profit after tax": "profit", "Tax paid": "tax_paid", "Dividends paid": "dividends_paid"},
    },
    "The savings fund": {
        **{"Premiums": "savings_premiums", "Benefits": "savings_benefits"},
        **{"Credited rate": "savings_credited_rate", "PPE, the profit held for policyholders": "savings_ppe"},
    },
    "Balance sheet": {
        **{"Investments and cash": "investments", "Reinsurance recoverables": "recoverables"},
        **{"=Total assets, with the other items": "total_assets", "Life best estimate": "life_provisions"},
        **{"Unit-linked best estimate": "unit_linked_provisions", "Non-life best estimate": "non_life_provisions"},
        **{"Risk margin": "risk_margin", "Subordinated debt": "subordinated", "Net deferred tax": "deferred_tax"},
        **{"=Total liabilities, with the other items": "total_liabilities", "=Excess of assets": "excess"},
    },
    "Solvency capital requirement": {
        **{"Market": "market", "Counterparty default": "default", "Life": "life", "Health": "health"},
        **{"Non-life": "non_life", "Diversification": "diversification", "Intangibles": "intangibles"},
        **{"=Basic SCR": "bscr", "Operational": "operational", "Absorbed by profit sharing": "provisions_adjustment"},
        **{"Absorbed by deferred tax": "tax_adjustment", "Capital add-on": "add_on", "=SCR": "scr"},
    },
    "Own funds and the MCR": {
        **{"Tier 1, unrestricted": "eligible_unrestricted_tier_1", "Tier 1, restricted": "eligible_restricted_tier_1"},
        **{"Tier 2": "eligible_tier_2", "Tier 3": "eligible_tier_3", "=Eligible for the SCR": "eligible_own_funds"},
        **{"=Solvency ratio": "ratio", "MCR": "mcr", "Eligible for the MCR": "mcr_eligible_own_funds"},
        **{"=MCR ratio": "mcr_ratio", "Volatility adjustment": "va"},
    },
    "The year's change in own funds": {
        **{"Profit after tax": "change_profit", "Capital raised": "change_capital"},
        **{
            "Dividends declared": "change_dividends",
            "Non-life provisions, accounts less best estimate": "change_non_life_provisions",
        },
        "Life provisions, accounts less best estimate": "change_life_provisions",
        **{
            "Savings fund, unrealised gains": "change_savings_assets",
            "Savings fund, accounts less best estimate": "change_savings_provisions",
        },
        **{"Risk margin": "change_risk_margin", "Transitionals": "change_transitionals"},
        **{"Deferred tax on these": "change_deferred_tax", "Own funds that are not eligible": "change_ineligible"},
    },
    "": {"Date": "date", "Regime": "regime", "Management's actions": "actions"},
}
_FORMATS = {"ratio": "0.0%", "mcr_ratio": "0.0%", "va": "0.00%", "savings_credited_rate": "0.00%"}


def lay_out(layout: Layout, buttons: Buttons) -> None:
    _overview(layout, buttons)
    _statements(layout, buttons)
    _distribution(layout, buttons)
    page = layout.page("Plan figures", "Every figure of the plan", (24, 8, *[18] * _FIGURES))
    page.paragraph(1, "One row for each scenario and year, for your own formulas to look up.", columns=5)
    rows = 1 + SCENARIOS * (_YEARS + 1)
    page.name("plan_figures", 2, 1, rows, _FIGURES)
    page.highlight(2, 1, 1, _FIGURES, "TRUE", HEADER)
    page.round_amounts(3, 3, rows - 1, _FIGURES - 2)
    page.sheet.freeze_panes(3, 3)


def _notes(buttons: Buttons, page: Page, row: int, name: str, button: str, count: int) -> int:
    buttons.block(page, name, button, row, 1, count, [{**ASIDE, "indent": 0}])
    return row + count + 1


def _overview(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Plan", "The plan, and the ORSA's three assessments", (40, *[13] * (_YEARS + 1), 34))
    page.paragraph(1, "Fill the sheets Business plan, New policies, Plan stresses and Own risks. Then press Plan.")
    buttons.place(page, 2, ("plan",), columns=8)
    page.put(4, 1, "The overall solvency need", HEADING)
    store = layout.page("Plan store", "What the sheet Plan is drawn from", (24, 24))
    store.name("plan_summary", 2, 2, len(_SUMMARY) + 1)
    for k, (label, (name, number_format)) in enumerate(_SUMMARY.items(), start=1):
        page.put(4 + k, 1, label, {"bold": bool(name)})
        found = f'IF(COUNT(plan_summary)=0,"",INDEX(plan_summary,{k}))'
        page.formula(4 + k, 2, found, number(RESULT if name else RIGHT, number_format), name)
        page.put(4 + k, 3, _ASIDES.get(label), ASIDE)
    buttons.strike(page, "plan", 5, 2, len(_SUMMARY))
    row = _notes(buttons, page, 11, "plan_notes", "plan", 9)
    first = 'INDEX(plan_notes,1)&""'
    layout.doubt("The plan follows on from the closing", f'LEFT({first},9)<>"In doubt:"', first)
    gap, remedy = f"N(INDEX(plan_summary,{len(_SUMMARY) + 1}))", '"This is a fault of xlsolv. Do not use the plan."'
    layout.check("In the plan, each change in own funds is the sum of its parts", f"{gap}<=N(total_scr)/10^6", remedy)

    columns = {"Scenario": TEXT, **_BY_YEAR}
    tops = []
    for name, title, limit, more in (
        ("plan_ratios", "Cover of the SCR", "appetite_ratio", {"The appetite is": ASIDE}),
        ("plan_mcr_ratios", "Cover of the MCR", "appetite_mcr_ratio", {}),
    ):
        tops.append(row + 2)
        cell = page.cell(row + 2, 2)
        page.highlight(row + 2, 2, SCENARIOS, _YEARS + 1, f"AND(ISNUMBER({cell}),{cell}<{limit}-0.000001)", RED)
        row = block(buttons, page, row, name, "plan", title, columns | more, SCENARIOS)
    chart = charts.by_year(layout, "The solvency ratio", page, tops[0], 6, _YEARS + 1)
    charts.place(page, row, chart, (860, 300))
    columns = {"": TEXT, "Standard": number(RIGHT, "0.0%"), "Own": number(RIGHT, "0.0%")}
    block(
        buttons,
        page,
        row + 16,
        "plan_gap",
        "plan",
        "The gap between your own risks and the standard formula",
        columns,
        44,
    )
    page.round_amounts(row + 18, 2, 44, 2)
    page.sheet.set_h_pagebreaks([row + 16])


def _statements(layout: Layout, buttons: Buttons) -> None:
    page, row = layout.page("Plan years", "One scenario, year by year", (48, *[15] * (_YEARS + 1))), 4
    page.put(2, 1, "Scenario")
    page.put(2, 2, "Central", {**INPUT, "align": "left"}, "scenario_shown")
    sheet, top = layout.names["plan_ratios"][0], layout.names["plan_ratios"][1]
    page.sheet.data_validation(2, 2, 2, 2, {"validate": "list", "source": f"={sheet.area(top, 1, SCENARIOS)}"})
    first = "IFERROR(MATCH(scenario_shown,INDEX(plan_figures,0,1),0),0)"
    page.formula(2, 3, f'IF(AND(COUNT(plan_summary)>0,{first}=0),"The plan has no scenario of this name.","")', ASIDE)
    for year in range(_YEARS + 1):
        is_there = f"AND({first}>0,N(INDEX(plan_figures,{first}+{max(year, 1)},2))={max(year, 1)})"
        page.formula(3, 2 + year, f"IF({is_there},{first}+{year},0)", {"font_color": "white"})
    for title, lines in _STATEMENTS.items():
        page.header(row, 1, (title, *_BY_YEAR))
        for k, (label, name) in enumerate(lines.items(), start=row + 1):
            total = {"bold": True, "top": 1} if label.startswith("=") else {}
            style = {**number(MONEY, _FORMATS.get(name, AMOUNT)), **total, "text_wrap": name == "actions"}
            page.put(k, 1, label.removeprefix("="), total)
            for year in range(_YEARS + 1):
                place = page.cell(3, 2 + year)
                found = f'INDEX(plan_figures,{place},MATCH("{name}",INDEX(plan_figures,1,0),0))'
                page.formula(k, 2 + year, f'IF({place}=0,"",IF({found}&""="","",{found}))', style)
        buttons.strike(page, "plan", row + 1, 2, len(lines), _YEARS + 1)
        row += len(lines) + 2
    page.sheet.set_row(row - 2, 48)
    page.sheet.fit_to_pages(1, 1)


def _distribution(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Distribution", "The plan on real-world paths", (40, *[13] * (_YEARS + 1)))
    note = "Empty until you press Distribution. It closes each year of paths drawn from Own risks, which takes minutes."
    page.paragraph(1, note)
    buttons.place(page, 2, ("distribution",), columns=7)
    columns = {"": TEXT, **dict.fromkeys(_BY_YEAR, RATIO)}
    row = block(
        buttons, page, 4, "plan_fan", "distribution", "The solvency ratio, and the chance of a breach", columns, 8
    )
    row = _notes(buttons, page, row, "fan_notes", "distribution", 3)
    charts.place(page, row, charts.by_year(layout, "The fan of the solvency ratio", page, 6, 5, _YEARS + 1), (800, 320))
    page.sheet.fit_to_pages(1, 1)
