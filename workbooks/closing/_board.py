"""The first page, for the board."""

from .. import charts
from ..forms import REGIME_CHOICES
from ..kit import HEADER, HEADING, INPUT, RESULT, RIGHT, Layout, Page, number
from ..macros import Buttons
from ._reruns import CAUSES
from ._results import figure

_MILLIONS, _RATIO = "#,##0.0", "0.0%"
_HEADLINES = {
    "Eligible own funds": ("eligible_own_funds", "eligible_own_funds", 3),
    "SCR": ("scr", "total_scr", 4),
    "Solvency ratio": ("ratio", "solvency_ratio", 5),
    "MCR": ("mcr", "total_mcr", 0),
    "MCR ratio": ("mcr_ratio", "mcr_cover", 0),
}
"""With the figure, the named cell, and its row among the prior's."""
_STEPS = (
    *("Prior", "Rules", "Assumptions", "Time", "Experience", "New business", "Rates", "VA", "Currencies", "Spreads"),
    *("Equity", "Property", "Volatility", "Trading", "Capital", "Tax", "Now"),
)
_CHARTS, _SHOWN = 22, 12


def figures(layout: Layout, buttons: Buttons) -> Page:
    page = layout.page("Summary", "Solvency II closing", (34, *[17] * 4))
    note = "Fill the sheets with yellow tabs, and press Close. Results are struck through while they are out of date."
    page.paragraph(1, note)
    buttons.place(page, 2, ("close", "check_inputs", "stress", "freeze", "explain"), columns=5, width=112)
    page.formula(4, 1, 'undertaking&""', HEADING)
    page.valuation_day(4, 5)
    page.header(6, 1, ("", "This closing", "Compared", "With", "The prior"))
    page.formula(6, 1, '"In millions of "&IF(reporting_currency="EUR","euros","your units")', HEADER)
    page.put(7, 1, "Regime")
    for column, name, regime in ((2, "regime", 2020), (3, "regime_before", 2020), (4, "regime_after", 2027)):
        page.choice(7, column, regime, REGIME_CHOICES, name)
    page.formula(7, 5, 'INDEX(prior_figures,2)&""', RIGHT)
    for row, (label, (name, _, place)) in enumerate(_HEADLINES.items(), start=8):
        is_ratio = name.endswith("ratio")
        page.put(row, 1, label, {"bold": name == "ratio"})
        sources = {2: figure(name), 3: figure(name, 1), 4: figure(name, 2), 5: f"INDEX(prior_figures,{place})"}
        for column, source in sources.items():
            style = number(RESULT if column == 2 else RIGHT, _RATIO if is_ratio else _MILLIONS)
            if column != 5 or place:
                page.formula(
                    row, column, f'IF(ISNUMBER({source}),{source}{"" if is_ratio else "*to_millions"},"")', style
                )
    buttons.strike(page, "close", 8, 2, len(_HEADLINES), 3)
    page.put(14, 1, "Target ratio")
    page.put(14, 2, 1.25, number(INPUT, "0%"), "target_ratio")
    page.put(15, 1, "Own funds above the target")
    above = 'IF(COUNT(target_ratio,total_scr)<2,"",(eligible_own_funds-target_ratio*total_scr)*to_millions)'
    page.formula(15, 2, above, number(RESULT, _MILLIONS))
    buttons.strike(page, "close", 15, 2)
    page.all_checks(16)
    page.first_fault(18)
    for row in (19, 20):
        page.paragraph(row, "", lines=2)
    page.name("own_figures", 19, 1, 2)
    page.sheet.fit_to_pages(1, 1)
    return page


def plots(layout: Layout, summary: Page) -> None:
    page = layout.page("Workings", "What the first page is drawn from", (34, *[16] * 7))
    page.formula(1, 2, 'IF(reporting_currency="EUR",unit,1)/1000000', {}, "to_millions")
    for row, (name, cell, _) in enumerate(_HEADLINES.values(), start=2):
        page.put(row, 1, name)
        page.formula(row, 2, figure(name), {}, cell)
    bridges = ("Own funds since the prior", 2, "to_millions"), ("The ratio since the prior, in points", 4, "100")
    for k, (title, column, scale) in enumerate(bridges):
        cells = (f"N(INDEX(causes,{row},{column}))*{scale}" for row in range(1, CAUSES + 1))
        steps = [(label, cell, label in ("Prior", "Now")) for label, cell in zip(_STEPS, cells, strict=True)]
        chart = charts.waterfall(layout, steps, title, page, 9 + 20 * k, labelled=True)
        charts.place(summary, _CHARTS + 13 * k, chart, (735, 250))
    for k in range(_SHOWN):
        page.formula(50 + k, 1, f'INDEX(stress_results,{k + 1},1)&""', {})
        ratio = f"INDEX(stress_results,{k + 1},4)"
        page.formula(50 + k, 2, f"IF(COUNT({ratio},solvency_ratio)=2,100*({ratio}-solvency_ratio),0)", {})
    title = f"Points of ratio under the first {_SHOWN} stresses"
    chart = charts.bars(layout, title, page.area(50, 1, _SHOWN), page.area(50, 2, _SHOWN), "+0;-0;")
    charts.place(summary, _CHARTS + 26, chart, (735, 270))
