"""The first sheet of the alm template."""

from xlsolv import alm

from .. import charts, insurer
from ..kit import AMOUNT, ASIDE, DECIMAL, INPUT, PERCENT, RESULT, RIGHT, Layout, Page, number
from ..macros import Buttons
from ._years import COLUMNS, TOP

_LEAK = "0.000%"
# In the order that the button pastes them.
_VALUATION = (
    ("Assets at market value", "asset_value", AMOUNT, "With the hedges and the units"),
    ("Best estimate", "best_estimate", AMOUNT, "With all the PPE"),
    ("    guaranteed", "guaranteed_benefits", AMOUNT, "With the expenses"),
    ("        of which unit-linked", "unit_linked_estimate", AMOUNT, ""),
    ("    discretionary", "discretionary_benefits", AMOUNT, ""),
    ("Value to shareholders", "shareholder_value", AMOUNT, "Before tax"),
    ("    of which future profits", "future_profits", AMOUNT, "Beyond the book own funds"),
    ("Leakage", "leakage", _LEAK, "Assets less all that is paid out, over the assets"),
    ("Best estimate on the forward rates", "certainty_equivalent", AMOUNT, "With no volatility"),
    ("Time value of options", "time_value", AMOUNT, ""),
    ("Duration", "liability_duration", DECIMAL, "Of the benefits and expenses, in years"),
    ("Share paid at the horizon", "horizon_share", PERCENT, "Of the best estimate; if large, project further"),
    ("Largest gap in the books", "imbalance", "0.000000", "In any scenario and year"),
    ("Scenarios that exhaust the assets", "exhausted", AMOUNT, "The fund then borrows at the cash rate"),
    ("Scenarios", "scenarios_run", AMOUNT, ""),
)
_SIZE = (385, 235)


def figures(layout: Layout, buttons: Buttons) -> Page:
    page = layout.page("Summary", "With-profit savings: best estimate and SCR", (34, 16, 14, 44))
    page.sheet.fit_to_pages(1, 1)
    page.paragraph(
        1,
        f"Fill in the sheets with a yellow tab, then press a button, here or on Sign-off or Plan. {insurer.CREDIT}",
        lines=2,
    )
    buttons.place(page, 2, ("best_estimate", "solvency", "one_scenario"), columns=4)
    page.header(4, 1, ("", "Value", "Standard error"))
    buttons.block(page, "valuation", "best_estimate", 5, 2, len(_VALUATION), [RIGHT] * 2)
    for row, (label, name, number_format, note) in enumerate(_VALUATION, start=5):
        page.put(row, 1, label)
        page.put(row, 2, None, number(RESULT if name == "best_estimate" else RIGHT, number_format), name)
        error = f"{name}_error" if name in ("best_estimate", "leakage") else ""
        page.put(row, 3, None, number(RIGHT, number_format), error)
        page.put(row, 4, note or None, ASIDE)
    row = 6 + len(_VALUATION)
    for k, (label, name) in enumerate(
        (("SCR", "total_scr"), ("Own funds", "own_funds"), ("Solvency ratio", "solvency_ratio"))
    ):
        page.put(row + k, 1, label)
        page.formula(row + k, 2, f'IF(ISNUMBER({name}),{name},"")', number(RESULT, "0.0%" if k == 2 else AMOUNT))
    buttons.strike(page, "solvency", row, 2, rows=3)
    page.put(row + 4, 1, "Largest leakage that you accept")
    page.put(row + 4, 2, 0.002, number(INPUT, PERCENT), "leakage_limit")
    page.all_checks(row + 5)
    page.first_fault(row + 6)

    remedy = '"Take more scenarios. If it stays, test them in the esg template, and check the hedges."'
    layout.check("The leakage is within three standard errors", "ABS(leakage)<=3*leakage_error+1E-9", remedy)
    layout.check("The leakage is within your limit", "AND(ISNUMBER(leakage_limit),ABS(leakage)<=leakage_limit)", remedy)
    layout.check("The books balance in every scenario", "imbalance<=1E-9*asset_value", '"Please report this as a bug."')
    return page


def plots(layout: Layout, page: Page, years: Page, convergence: list[str], charges: tuple[str, str]) -> None:
    def line(item: str) -> str:
        return years.area(TOP + 1 + [*alm.ITEMS].index(item), 2, 1, COLUMNS)

    x, top = years.area(TOP, 2, 1, COLUMNS), 13 + len(_VALUATION)
    rates = [(alm.ITEMS[item], x, line(item), True) for item in ("market_rate", "target_rate", "credited_rate")]
    stocks = [(alm.ITEMS[item], x, line(item), True) for item in ("assets", "reserves", "unit_linked")]
    counts, *values = convergence
    bands = [(name, counts, y, True) for name, y in zip(("Mean", "95% low", "95% high"), values, strict=True)]
    millions = "#,##0,,"
    drawn = (
        charts.scatter(layout, "Mean rates", ("Year", ""), rates, ("0", "0.0%")),
        charts.scatter(layout, "Mean balance sheet", ("Year", "Millions"), stocks, ("0", millions)),
        charts.scatter(
            layout, "Convergence of the best estimate", ("Scenarios", "Millions"), bands, (AMOUNT, "#,##0.0,,")
        ),
        charts.bars(layout, "Net loss by shock, in millions", *charges, "#,##0.0,,"),
    )
    for k, chart in enumerate(drawn):
        charts.place(page, top + 12 * (k // 2), chart, (_SIZE[0], _SIZE[1] + 110 * (k // 2)), k % 2 * (_SIZE[0] + 5))
