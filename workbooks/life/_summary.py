"""The first sheet of the life template."""

from xlsolv import life

from .. import charts, insurer
from ..insurer import policies as example
from ..kit import AMOUNT, ASIDE, INPUT, RESULT, RIGHT, Layout, Page, number
from ..macros import Buttons

# In the order that the button pastes them.
_VALUATION = (
    ("Rows read", "rows_read", ""),
    ("Policies", "policy_count", ""),
    ("Best estimate", "best_estimate", "Gross of reinsurance"),
    ("    life", "life_best_estimate_gross", "With annuities from non-life claims"),
    ("    SLT health", "slt_best_estimate_gross", ""),
    ("Reinsurance recoverables", "recoverables", "Before the reinsurers' default"),
    ("Capital at risk", "capital_at_risk", "For the MCR"),
    ("Expected profit in future premiums", "future_profit", "Within the contract boundaries, before tax"),
    ("Surrender values", "surrender_values", ""),
    ("Life SCR", "life_scr", "Net of reinsurance"),
    ("SLT health SCR", "slt_scr", "Without health catastrophe risk"),
    ("Both together", "underwriting_scr", ""),
    ("Risk margin on these risks", "underwriting_margin", "A closing adds operational and default risk"),
)
_HEADLINES = ("best_estimate", "life_scr", "slt_scr")
_TOP, _YEARS_DRAWN = 5, 50
_SIZE = (385, 260)


def figures(layout: Layout, buttons: Buttons) -> Page:
    page = layout.page("Summary", "Life policies: best estimate and underwriting SCR", (36, 18, 54))
    page.sheet.fit_to_pages(1, 1)
    credit = f"The example is {insurer.NAME}, an invented insurer. Its tables and its curves are invented too."
    page.paragraph(
        1,
        f"Fill in the sheets with a yellow tab, then press Value. {credit}",
        lines=2,
    )
    buttons.place(page, 2, ("value", "sign_off", "one_policy"), columns=3)
    page.header(_TOP - 1, 1, ("", "Value", ""))
    buttons.block(page, "valuation", "value", _TOP, 2, len(_VALUATION), [RIGHT])
    for row, (label, name, note) in enumerate(_VALUATION, start=_TOP):
        page.put(row, 1, label)
        page.put(row, 2, None, number(RESULT if name in _HEADLINES else RIGHT, AMOUNT), name)
        page.put(row, 3, note or None, ASIDE)
    buttons.block(page, "source", "value", _TOP, 3, 1, [{**ASIDE, "shrink": True}])

    row = _TOP + len(_VALUATION) + 1
    page.put(row, 1, "Policies in your records")
    page.put(row, 2, example.count(), number(INPUT, AMOUNT), "policies_expected")
    page.put(row, 3, "From your administration system, to show that none was lost", ASIDE)
    page.all_checks(row + 1)
    page.first_fault(row + 2)
    finding = (
        '"The valuation has "&TEXT(policy_count,"0")&" policies, and you expect "&TEXT(N(policies_expected),"0")&"."'
    )
    layout.doubt(
        "The policies valued are those of your records",
        "OR(ISBLANK(policies_expected),ABS(policy_count-N(policies_expected))<0.5)",
        finding,
    )
    return page


def findings(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Findings", "Workings: likely slips in the policies", (60, 100), landscape=True)
    buttons.block(page, "findings", "value", 2, 2, len(life.DOUBTS), [{**ASIDE, "shrink": True}])
    for row, (statement, _) in enumerate(life.DOUBTS.values(), start=2):
        page.put(row, 1, statement)
        layout.doubt(statement, f'{page.area(row, 2)}&""=""', page.area(row, 2))
    total = f'SUMIF({layout.column("products", 0)},"Total",{layout.column("products", 9)})'
    gaps = f"ABS({total}-best_estimate)+ABS(INDEX({layout.column('years', 14)},1)-best_estimate)"
    remedy = '"Press Value again: a pasted result was edited."'
    layout.check(
        "The products and the years add up to the best estimate", f"{gaps}<=1E-8*ABS(best_estimate)+1E-6", remedy
    )


def plots(layout: Layout, page: Page) -> None:
    def over_years(title: str, name: str, series: dict[str, int]) -> object:
        x = layout.column(name, 0, _YEARS_DRAWN)
        lines = [(label, x, layout.column(name, k, _YEARS_DRAWN), True) for label, k in series.items()]
        return charts.scatter(layout, title, ("Year", "Millions"), lines, ("0", "#,##0,,"))

    def losses(title: str, name: str) -> object:
        return charts.bars(layout, title, layout.column(name, 0), layout.column(name, 6), "#,##0.0,,")

    drawn = (
        losses("Life losses, in millions", "life_shocks"),
        losses("SLT health losses, in millions", "health_shocks"),
        over_years("Cash flows", "years", {"Premiums": 5, "Death benefits": 6, "Annuities": 7}),
        over_years("Run-off of the SCR", "run_off", {"SCR": 1}),
    )
    for k, chart in enumerate(drawn):
        charts.place(page, _TOP + len(_VALUATION) + 5 + 14 * (k // 2), chart, _SIZE, k % 2 * (_SIZE[0] + 5))
