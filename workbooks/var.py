"""The var template: the own funds that a savings fund needs, year by year, after Bresson and Lehmann."""

from . import charts, insurer, savings, savings_markets, savings_options
from .forms import WRAPPED_HEADER, Form
from .kit import AMOUNT, INPUT, PERCENT, RESULT, RIGHT, WHOLE, Layout, Page, number
from .macros import Buttons

_YEARS = 100
_SETTINGS = (
    ("level", "Confidence level", 0.99, "0.0%", ""),
    ("smoothing_years", "Years in the smoothing", 5, WHOLE, ""),
    ("equity_premium", "Premium of equity", 0.04, PERCENT, "Yearly, above cash, continuously compounded"),
    ("property_premium", "Premium of property", 0.02, PERCENT, ""),
    ("price_of_risk", "Price of the risk of rates", 0, "0.00", "Above 0, it lowers the rates"),
    ("volatility_change", "Change in the volatility of rates", 0.1, "0%", "Relative, up and down"),
    ("reactivity_change", "Change in policyholders' reactivity", 0.5, "0%", "Relative, up and down"),
)
_BY_YEAR = {
    **{"Year": WHOLE, "Need: VaR": AMOUNT, "Low end at 95%": AMOUNT, "High end at 95%": AMOUNT, "Tail VaR": AMOUNT},
    **{"Smoothed need": AMOUNT, "Solvency I margin": AMOUNT, "Need above the margin": "0.0%", "Largest need": AMOUNT},
    **{"Mean result": AMOUNT, "Loss: VaR": AMOUNT, "Probability of a loss": "0.0%", "Largest loss": AMOUNT},
}
_SENSITIVITIES = {
    "Year": WHOLE,
    **dict.fromkeys(("Central", "Volatility up", "Volatility down", "More reactive", "Less reactive"), AMOUNT),
    "Without hedges": AMOUNT,
}


def lay_out() -> bytes:
    layout = Layout("var", format_version=1)
    buttons = Buttons(layout, ["study"])
    summary = _summary(layout, buttons)
    with layout.input_sheets():
        form = Form(layout, "Study", "Settings of the study", (36, 14, 50), "A scenario file must be a real-world one.")
        for name, label, value, number_format, note in _SETTINGS:
            form.field(name, label, value, number_format, note, required=True)
        form.close()
        savings_markets.market(layout)
        savings_markets.scenarios(layout, count=5000, years=20)
        page, row, column, *_ = layout.names["scheme"]
        page.put(row, column, "pseudo-random", INPUT)  # the quantiles' intervals suppose independent scenarios
        savings.fund(layout)
        savings_options.lay_out(layout)
    note = (
        "The need is the year's loss, without the income on own funds, plus the whole unrealised loss on equity,"
        " property and funds. A negative need is a surplus. The smoothed need is held from the start of the year. The"
        " margin is a mean; each scenario's need is compared with its own margin."
    )
    by_year = _table(layout, buttons, "By year", "needs_by_year", note, _BY_YEAR)
    note = "The VaR of the need, on the same random numbers. A column is empty where there is nothing to change."
    moved = _table(layout, buttons, "Sensitivities", "sensitivities", note, _SENSITIVITIES)
    _plot(layout, summary, 18, "Own funds needed, against the margin", by_year, _BY_YEAR, (1, 4, 5, 6))
    _plot(layout, summary, 35, "Sensitivities of the VaR", moved, _SENSITIVITIES, (1, 2, 4, 6))
    inputs = (*savings_markets.INPUTS, *(name for name, *_ in _SETTINGS))
    savings.agreement(layout, with_undertaking=False)
    buttons.runs({"study": inputs})
    buttons.close()
    printed = ("Summary", "By year", "Sensitivities", "Runs")
    return layout.finish(front=("Summary", "Checks", "By year", "Sensitivities"), printed=printed)


def _summary(layout: Layout, buttons: Buttons) -> Page:
    page = layout.page("Summary", "Value at risk of a savings fund", (46, 18, 22, 22))
    note = (
        "The own funds that a savings fund needs in each year of real-world scenarios, beside the Solvency I margin."
        f" Fill the sheets with yellow tabs, then press Study. {insurer.CREDIT}"
    )
    page.paragraph(1, note, lines=3)
    buttons.place(page, 2, ("study",), columns=4)
    year, needs, tails, smoothed, margins = (f"INDEX(needs_by_year,0,{k})" for k in (1, 2, 5, 6, 7))
    worst = f"MATCH(MAX({needs}),{needs},0)"
    figures = {
        "Own funds needed in the worst year": (f"MAX({needs})", "largest_need"),
        "That year": (f"INDEX({year},{worst})", "worst_year"),
        "Its tail VaR": (f"INDEX({tails},{worst})", "worst_tail"),
        "Its Solvency I margin": (f"INDEX({margins},{worst})", "worst_margin"),
        "Smoothed need today": (f"INDEX({smoothed},1)", "smoothed_need"),
        "Years in which the need is above the margin": (f"SUMPRODUCT(({needs}>{margins})*1)", "years_short"),
    }
    page.header(5, 1, ("Result", "Value"))
    for row, (label, (text, name)) in enumerate(figures.items(), start=6):
        page.put(row, 1, label)
        page.formula(row, 2, text, number(RESULT, AMOUNT), name)
    buttons.strike(page, "study", 6, 2, rows=len(figures))
    page.all_checks(13)
    page.first_fault(15)
    return page


def _table(layout: Layout, buttons: Buttons, sheet: str, name: str, note: str, columns: dict[str, str]) -> Page:
    page = layout.page(sheet, sheet, (7, *[13] * (len(columns) - 1)), landscape=len(columns) > 8)
    page.paragraph(1, note, lines=2)
    for column, title in enumerate(columns, start=1):
        page.put(3, column, title, WRAPPED_HEADER)
    page.sheet.set_row(3, 30)
    page.sheet.freeze_panes(4, 2)
    buttons.block(page, name, "study", 4, 1, _YEARS, [number(RIGHT, shown) for shown in columns.values()])
    return page


def _plot(
    layout: Layout, page: Page, row: int, title: str, table: Page, columns: dict[str, str], shown: tuple[int, ...]
) -> None:
    series = [([*columns][k], table.area(4, 1, _YEARS), table.area(4, 1 + k, _YEARS), True) for k in shown]
    charts.place(page, row, charts.scatter(layout, title, ("Year", ""), series, (WHOLE, AMOUNT)), (780, 325))
