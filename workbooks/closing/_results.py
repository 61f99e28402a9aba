"""The sheets that Close fills: the results under each regime, their trail, and every figure by name."""

from xlsolv import company

from ..kit import AMBER, AMOUNT, ASIDE, HEADER, HEADING, NOTE, RIGHT, Layout, Page, Style, number
from ..macros import Buttons
from ..scr import REGIMES

TEXT: Style = {"align": "left"}
MONEY, RATIO = number(RIGHT, AMOUNT), number(RIGHT, "0.0%")
_FIGURES, _FAULTS, _REPLACED = 1500, 200, 120
_LINES = ("non_life", "health_nslt", "health_slt", "with_profit_guaranteed", "with_profit_discretionary", "other_life")
_PROJECTED = "+".join(f'N(VLOOKUP("{x}_reference_risk_margin",figures,2,FALSE))' for x in ("life", "non_life"))
_ON_THE_VA = (
    f'IFERROR(IF(AND({_PROJECTED}>0,VLOOKUP("VA",basis_1,2,FALSE)<>0),"Its SCR takes the VA: see the manual",""),"")'
)
# A label, then the figures that add up to it. One that starts with "=" is a total.
_TABLES: dict[str, dict[str, str]] = {
    "Balance sheet": {
        "Bonds": "assets_government_bonds assets_corporate_bonds assets_collateralised_securities",
        "Equities and participations": "assets_listed_equities assets_unlisted_equities assets_participations",
        "Property": "assets_property assets_own_use_property",
        "Funds": "assets_funds",
        "Derivatives": "assets_derivatives",
        "Loans, deposits and other investments": "assets_deposits assets_other_investments"
        " assets_mortgages_to_individuals assets_other_loans",
        "Unit-linked assets": "assets_unit_linked_assets",
        "Cash": "assets_cash",
        "Reinsurance recoverables": " ".join(f"recoverables_{line}" for line in _LINES),
        "Deferred tax asset": "deferred_tax_asset",
        "=Total assets, with the other items": "total_assets",
        "Life and SLT health best estimate": "life_provisions",
        "Unit-linked best estimate": "unit_linked_provisions",
        "Non-life and NSLT health best estimate": "non_life_provisions",
        "Risk margin": "risk_margin",
        "Subordinated debt": "subordinated",
        "Deferred tax liability": "deferred_tax_liability",
        "=Total liabilities, with the other items": "total_liabilities",
        "=Excess of assets over liabilities": "excess",
    },
    "Solvency capital requirement": {
        "Market": "market",
        **{f"   {x.capitalize()}": f"market_{x}" for x in ("interest", "equity", "property", "spread", "currency")},
        **{"   Concentration": "market_concentration", "Counterparty default": "default", "Life": "life"},
        **{"Health": "health", "Non-life": "non_life", "Diversification": "diversification"},
        **{"Intangibles": "intangibles", "=Basic SCR": "bscr", "Operational": "operational"},
        **{"Absorbed by profit sharing": "provisions_adjustment", "Absorbed by deferred tax": "tax_adjustment"},
        **{"Capital add-on": "add_on", "=SCR": "scr"},
    },
    "Own funds and the MCR": {
        **{"Tier 1, unrestricted": "eligible_unrestricted_tier_1", "Tier 1, restricted": "eligible_restricted_tier_1"},
        **{"Tier 2": "eligible_tier_2", "Tier 3": "eligible_tier_3", "=Eligible for the SCR": "eligible_own_funds"},
        **{"=Solvency ratio": "ratio", "Linear MCR": "mcr_linear", "=MCR": "mcr"},
        **{"Eligible for the MCR": "mcr_eligible_own_funds", "=MCR ratio": "mcr_ratio"},
    },
}


def figure(names: str, case: int = 0) -> str:
    """A formula for the sum of these figures under one of the three regimes; an empty text before the first run."""
    found = "+".join(f'VLOOKUP("{name}",figures,{case + 2},FALSE)' for name in names.split())
    return f'IF(COUNTA(figures)=0,"",{found})'


def block(
    buttons: Buttons, page: Page, top: int, name: str, button: str, title: str, columns: dict[str, Style], rows: int
) -> int:
    """Gives the row under it."""
    page.put(top, 1, title, HEADING)
    page.header(top + 1, 1, [*columns], right=[k for k, x in enumerate(columns.values()) if x.get("align") == "right"])
    buttons.block(page, name, button, top + 2, 1, rows, [*columns.values()])
    return top + rows + 3


def lay_out(layout: Layout, buttons: Buttons) -> None:
    _tables(layout, buttons)
    _trail(layout, buttons)
    page = layout.page("Figures", "Every figure of the closing", (46, 20, 20, 20))
    page.paragraph(1, "By the names of COMPANY_CLOSING, for your own formulas to look up.")
    style = {**RIGHT, "shrink": True}
    columns: dict[str, Style] = {"Figure": TEXT, "Regime chosen": style, "Compared": style, "And with": style}
    block(buttons, page, 2, "figures", "close", "", columns, _FIGURES)
    page.round_amounts(4, 2, _FIGURES, 3)

    page = layout.page("Faults", "Inputs that cannot be read", (24, 24, 100, 10), landscape=True)
    page.paragraph(
        1, "Press Check inputs, on the first sheet. It lists every cell that is faulty, or empty and required."
    )
    columns = {"Input": {"valign": "top"}, "Cell": {"valign": "top"}, "Fault": NOTE}
    block(buttons, page, 2, "faults", "check_inputs", "", columns, _FAULTS)
    for row in range(4, 4 + _FAULTS):
        cell = page.cell(row, 2)
        link = {"font_color": "#0563C1", "underline": 1, "valign": "top"}
        page.formula(row, 4, f'IF({cell}="","",HYPERLINK("#"&{cell},"Go there"))', link)
        page.sheet.set_row(row, 32)
    page.sheet.fit_to_pages(1, 1)


def _tables(layout: Layout, buttons: Buttons) -> None:
    page, row = layout.page("Results", "Results", (44, 19, 19, 19, 36)), 2
    for title, rows in _TABLES.items():
        page.put(row, 1, title, HEADER)
        for case, name in enumerate(REGIMES):
            page.formula(row, 2 + case, f'"{"Under " if case else "Chosen: "}"&{name}', {**HEADER, **RIGHT})
        for k, (label, names) in enumerate(rows.items(), start=row + 1):
            total = {"bold": True, "top": 1} if label.startswith("=") else {}
            page.put(k, 1, label.removeprefix("="), total)
            for case in range(3):
                page.formula(
                    k, 2 + case, figure(names, case), {**(RATIO if "ratio" in names.split("_") else MONEY), **total}
                )
            if names in (*company.CHARGES, "life_provisions", "non_life_provisions"):
                page.formula(
                    k, 5, f'IFERROR(VLOOKUP("note_{names}",figures,2,FALSE)&"","")', {**ASIDE, "font_color": AMBER}
                )
            if names == "risk_margin":
                page.formula(k, 5, _ON_THE_VA, {**ASIDE, "font_color": AMBER, "shrink": True})
        buttons.strike(page, "close", row + 1, 2, len(rows), 3)
        row += len(rows) + 2
    page.sheet.fit_to_pages(1, 1)


def _trail(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Trail", "Where the figures come from", (40, 34, 17, 17, 17, 17))
    note = "For the regime chosen. The risk margin of with-profit business is in that of Other life."
    page.paragraph(1, note)
    amounts = ("Best estimate", "Recoverables", "Risk margin", "Claims provision", "Premium provision")
    columns = {"Line of business": TEXT, **dict.fromkeys(amounts, MONEY)}
    row = block(buttons, page, 2, "provision_lines", "close", "Technical provisions", columns, 23)
    columns = {"Module": TEXT, "Shock": TEXT, "Gross loss": MONEY, "Share": MONEY}
    page.sheet.set_h_pagebreaks([row + 59])
    row = block(buttons, page, row, "risk_shares", "close", "Each shock's share of the basic SCR", columns, 56)
    columns = {"List": {**TEXT, "bold": True}, "Item": {**ASIDE, "indent": 0, "shrink": True}, "Amount": MONEY}
    row = block(buttons, page, row, "largest", "close", "The ten largest", columns, 66)
    columns = {"Figure": TEXT, "Regime": TEXT, **dict.fromkeys(("Yours", "Ours", "Yours, net", "Ours, net"), MONEY)}
    block(buttons, page, row, "replaced_figures", "close", "Your own figures, in place of ours", columns, _REPLACED)
