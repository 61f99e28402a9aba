"""The inputs of default, underwriting and operational risk, and of the MCR."""

from xlsolv._segments import BY_LINE
from xlsolv.reporting import titles

from ..forms import TEXT, YES_OR_NO, Form
from ..insurer import life, non_life
from ..kit import AMOUNT, PERCENT, Layout, Value


def _life(risk: str) -> list[float]:
    """The savings fund's row, plus that of the other life business."""
    if risk not in life.FUND_SHOCKS:
        return []
    exposed, rise = life.OTHER_SHOCKS.get(risk, (0, 0))
    before = life.FUND_ESTIMATE + exposed
    return [life.FUND_ASSETS, before, life.FUND_ASSETS, *(before + rise + loss for loss in life.FUND_SHOCKS[risk])]


def _slt(millions: float) -> list[float]:
    return [0, 13e6, 0, *[13e6 + 1e6 * millions] * 2]


# The row of the QRT, the label that the formulas know, and the example's values.
LIFE = {
    (code, risk): _life(risk)
    for code, risk in (
        *(("R0100", "Mortality"), ("R0200", "Longevity"), ("R0300", "Disability"), ("R0410", "Lapse up")),
        *(("R0420", "Lapse down"), ("R0430", "Mass lapse"), ("R0500", "Expense"), ("R0600", "Revision")),
        ("R0700", "Catastrophe"),
    )
}
SLT = {
    ("R0100", "Mortality"): None,
    ("R0200", "Longevity"): _slt(0.4),
    ("R0320", "Medical up"): None,
    ("R0330", "Medical down"): None,
    ("R0340", "Income protection"): _slt(1.6),
    ("R0410", "Lapse up"): None,
    ("R0420", "Lapse down"): None,
    ("R0430", "Mass lapse"): None,
    ("R0500", "Expense"): _slt(0.2),
    ("R0600", "Revision"): _slt(0.45),
}
SCENARIO_COLUMNS = (
    *("Assets before", "Liabilities before", "Assets after"),
    *("Liabilities after, with profit sharing", "Liabilities after, without"),
)
SEGMENTS = tuple(segment.name for segment in BY_LINE)
"""In the order of S.28."""
_SHORT = (segment.short_name for segment in BY_LINE if segment.proportional and segment.key != "workers_compensation")
_LISTED = {"Segment": tuple(name.replace(" vehicle", "") for name in _SHORT)}


def counterparties(layout: Layout) -> None:
    note = (
        "Reinsurers, receivables and mortgage loans. Cash at bank and derivatives come from the holdings: list neither"
        " again. Give each its value, and a kind, or else a type of 1 or 2 with its LGD. Leave a reinsurer's"
        " risk mitigation empty, and it follows the sheet Reinsurance. One that you type replaces that."
    )
    form = Form(layout, "Counterparties", "Counterparties", (26, 22, 16, 9, *[14] * 7), note)
    columns = {"Counterparty": TEXT, "Type": TEXT, "Group": TEXT, "Rating": TEXT}
    columns |= dict.fromkeys(("Value", "Risk mitigation", "Collateral", "Guarantee", "Recoveries", "LGD"), AMOUNT)
    example: list[list[Value]] = [
        ["North Re", "reinsurance", None, "AA-", 14e6, None, 4e6],
        ["South Re", "reinsurance", None, "A", 8e6],
        ["East Re", "reinsurance", None, "BBB", 2e6],
        ["Policyholders", "receivable", None, None, 13e6],
        ["Brokers", "overdue intermediary", None, None, 1e6],
    ]
    kinds = ("1", "2", "reinsurance", "derivative", "receivable", "overdue intermediary", "mortgage", "defaulted loan")
    form.row += 1
    note = "The effect of all reinsurance on premium, reserve and life risk, for the lines left empty"
    form.field("other_mitigation", "Effect beyond catastrophes", 9e6, note=note)
    form.row += 1
    form.table("counterparties", {**columns, "Solvency ratio": "0%"}, example, 200, {"Type": kinds})
    form.close()


def life_scenarios(layout: Layout) -> None:
    note = (
        "The values before and after each shock, from your own model. Fill all five cells of a row, or none where the"
        " risk does not arise. Give the liabilities net of reinsurance, as the QRTs show them."
    )
    form = Form(layout, "Life", "Life and SLT health scenarios", (8, 22, *[19] * 5), note)
    for name, heading, risks in (("life_scenarios", "Life", LIFE), ("slt_scenarios", "SLT health", SLT)):
        form.heading(heading)
        rows = {risk: values or [] for risk, values in risks.items()}
        top = form.grid(name, ("Row", "Risk"), dict.fromkeys(SCENARIO_COLUMNS, AMOUNT), rows)
        counts = (f"MOD(COUNTA({form.page.area(top + k, 3, 1, 5)}),5)" for k in range(1, len(rows) + 1))
        remedy = '"On the sheet Life, fill all five cells of a row, or none. Type 0 where there are no assets."'
        layout.check(f"Each scenario of {heading} is whole", f"{'+'.join(counts)}=0", remedy)
    form.close()


def volumes(layout: Layout) -> None:
    note = "Non-life and NSLT health together, net of reinsurance. A segment may take one row for each region."
    form = Form(layout, "Non-life", "Premium, reserve and lapse risk", (34, *[15] * 8), note)
    form.heading("Volumes", "Sigmas and the NP factor are for approved USPs only. NP cover is yes or no.")
    columns = {"Segment": TEXT, "Premium volume": AMOUNT, "Reserve volume": AMOUNT, "Region": TEXT, "NP cover": TEXT}
    columns |= {"Premium sigma": PERCENT, "Sigma basis": TEXT, "NP factor": PERCENT, "Reserve sigma": PERCENT}
    example: list[list[Value]] = [[s.name, s.net_premiums, s.net_provisions] for s in non_life.segments()]
    for row, segment in zip(example, non_life.segments(), strict=True):
        row += [None, "yes" if segment.ceded else "no"]
    form.table("volumes", columns, example, 40, {**_LISTED, "NP cover": YES_OR_NO, "Sigma basis": ("gross", "net")})
    form.heading("Lapse", "The profit is the rise in the net best estimate if a whole group of policies stopped.")
    example = [["Other motor", 1.6e6], ["Fire and other damage to property", 1.1e6], ["Medical expense", 0.3e6]]
    form.table("policies", {"Segment": TEXT, "Profit": AMOUNT, "Future reinsurance": AMOUNT}, example, 20, _LISTED)
    form.heading("Adverse development covers", "They count from 2027.")
    columns = {"Segment": TEXT, **dict.fromkeys(("Undiscounted reserve", "Attachment", "Cover size"), AMOUNT)}
    form.table("covers", {**columns, "Share": PERCENT, "Additional premium": AMOUNT}, [], 5, _LISTED)
    form.close()


def premiums(layout: Layout) -> None:
    note = "The volumes of operational risk and of the MCR. Life provisions come from the cash flows."
    form = Form(layout, "Volumes", "Operational risk and MCR", (58, 18, 18), note)
    form.heading("Gross earned premiums")
    earned = [sum(segment.premiums[year] for segment in non_life.segments()) for year in (-1, -2)]
    rows = {
        ("Life and SLT health",): [95e6, 91e6],
        ("Unit-linked",): [18e6, 15e6],
        ("Non-life and NSLT health",): earned,
    }
    form.grid("earned_premiums", ("Business",), dict.fromkeys(("Last 12 months", "The 12 before"), AMOUNT), rows)
    form.heading("Life")
    form.field("unit_linked_expenses", "Unit-linked expenses of the last 12 months", 0.9e6)
    form.field("capital_at_risk", "Total capital at risk, net", life.CAPITAL_AT_RISK)
    columns = dict.fromkeys(("Net best estimate", "Net written premiums"), AMOUNT)
    known = {s.name: [s.net_provisions, round((1 - s.ceded) * s.premiums[-1], -3)] for s in non_life.segments()}
    form.heading("Non-life and NSLT health")
    form.grid("mcr_volumes", ("Segment",), columns, {(name,): known.get(name, ()) for name in SEGMENTS})
    form.heading(
        "Composites only: such business within the life activity", "Accident riders, for example. Not included above."
    )
    form.grid("rider_volumes", ("Segment",), columns, {(name,): () for name in SEGMENTS})
    form.heading(
        "Composites only: life obligations within the non-life activity", "Annuities from motor claims, for example."
    )
    named = titles("S.28.01")
    annuities = {(named[f"R02{k}0"],): [6e6 if k == 4 else None] for k in range(1, 6)}
    form.grid("annuity_volumes", ("Part of the life totals",), {"Net amount": AMOUNT}, annuities)
    form.close()
