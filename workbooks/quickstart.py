"""The quickstart template: the four headline formulas, on published data."""

from . import charts, examples
from .forms import REGIME_CHOICES
from .kit import AMOUNT, ASIDE, DECIMAL, HEADER, HEADING, INPUT, PERCENT, RESULT, RIGHT, WHOLE, Layout, Page, number

_YEARS = 30
_SIDE = 20
_SIGMAS = (0.025, 0.05, 0.075, 0.1, 0.125, 0.15, 0.175, 0.2)
_LEVELS = (0.7, 0.8, 0.9, 0.95, 0.995)
_RESULTS = (
    ("Lognormal loading over the mean", "RHO(sigma,level)", "rho_factor", "0.0000%"),
    ("Market risk SCR", "SCR_MARKET(charges,regime)", "market_scr", AMOUNT),
    ("One-year reserve MSEP", "MERZ_WUTHRICH_MSEP(triangle)", "one_year_msep", "0.0000E+00"),
    ("    its square root", "SQRT(one_year_msep)", "one_year_error", AMOUNT),
    ("Premium risk sigma, your own", "USP_PREMIUM(premiums,losses)", "premium_sigma", "0.0000%"),
)


def lay_out() -> bytes:
    layout = Layout("quickstart", format_version=1)
    _summary(layout)
    _market(layout)
    _premium(layout)
    _triangle(layout)
    market, reserve = "SCR_MARKET_DETAIL(charges,regime)", "MERZ_WUTHRICH_MSEP_DETAIL(triangle)"
    premium = "USP_PREMIUM_DETAIL(premiums,losses)"
    layout.detail("Market detail", "How the market SCR is made", market, 50, (46, 16, 16, 25, 52))
    layout.detail("Premium detail", "How the premium sigma is made", premium, 70, (22, *[14] * 5, 52))
    layout.detail("Reserve detail", "How the one-year MSEP is made", reserve, 75, (18, 14, 14, 14, *[20] * 3, 15, 75))
    return layout.finish()


def _summary(layout: Layout) -> None:
    page = layout.page("Summary", "xlsolv quick start", (32, 15, 15, 15, 15, 15))
    page.paragraph(
        1,
        "Four Solvency II formulas on published data. Type over the yellow cells, here and on the sheets Market,"
        " Premium and Triangle. If a result shows an error, the sheet Checks says why.",
        lines=2,
    )
    page.header(3, 1, ("Result", "Value", "  Formula", None, None, None), right=(1,))
    for row, (label, formula, name, number_format) in enumerate(_RESULTS, start=4):
        page.put(row, 1, label)
        page.formula(row, 2, formula, number(RESULT, number_format), name)
        page.put(row, 3, f"={formula.replace(',', ', ')}", ASIDE)
        if not label.startswith(" "):
            layout.check_calculates(f"{formula.partition('(')[0]} calculates", name)
    page.all_checks(9)
    page.first_fault(10)

    page.header(11, 1, ("Input", "Value", None, None, None, None))
    page.put(12, 2, 0.1, number(INPUT, PERCENT), "sigma")
    page.put(13, 2, 0.8, number(INPUT, PERCENT), "level")
    page.choice(14, 2, 2020, (*REGIME_CHOICES, "QIS5", "LTGA"), "regime")
    meanings = {
        "Sigma": "Standard deviation, as a share of the mean",
        "Level": "Confidence level; the SCR's is 99.5%",
        "Regime": "2020 applies until 29 January 2027, and 2027 after it",
    }
    for row, (label, meaning) in enumerate(meanings.items(), start=12):
        page.put(row, 1, label)
        page.put(row, 3, meaning, ASIDE)
    _sensitivity(layout, page, 16)


def _sensitivity(layout: Layout, page: Page, top: int) -> None:
    rows, columns = len(_SIGMAS), len(_LEVELS)
    page.put(top, 1, "Sensitivity, in one formula: =RHO(sigmas, levels)", HEADING)
    page.put(top + 1, 1, "Sigma (down) by level (across)", {**HEADER, **RIGHT})
    page.inputs(top + 1, 2, [_LEVELS], 1, ["0.0%"] * columns)
    page.inputs(top + 2, 1, [[sigma] for sigma in _SIGMAS], rows, ["0.0%"])
    page.name("levels", top + 1, 2, columns=columns)
    page.name("sigmas", top + 2, 1, rows=rows)
    page.name("sensitivity", top + 2, 2, rows, columns)
    page.array(top + 2, 2, rows, "RHO(sigmas,levels)", [number(RIGHT, PERCENT)] * columns)
    layout.check_calculates("The sensitivity table calculates", page.area(top + 2, 2))
    lines = {page.area(top + 1, 2 + j): page.area(top + 2, 2 + j, rows) for j in range(columns)}
    title = "Loading over the mean, by confidence level"
    chart = charts.percentages(layout, title, ("Sigma", "RHO"), page.area(top + 2, 1, rows), lines)
    charts.place(page, top + rows + 3, chart, (775, 320))


def _market(layout: Layout) -> None:
    page = layout.page("Market", "Market risk", (22, 18, 50))
    page.paragraph(1, "The loss in each scenario, all in one currency. A gain is negative, and counts as 0.")
    page.paragraph(2, f"Example: {examples.EDZIVANTALI_CLAUDE}.", lines=2)
    page.header(4, 1, ("Risk", "Charge"))
    charges = {**examples.MARKET_CHARGES, "Illiquidity": None}
    for row, (risk, charge) in enumerate(charges.items(), start=5):
        page.put(row, 1, risk)
        page.put(row, 2, charge, number(INPUT, AMOUNT))
    page.put(4 + len(charges), 3, "Under QIS5 and LTGA only", ASIDE)
    page.name("charges", 4, 1, rows=len(charges) + 1, columns=2)
    layout.check_inside("Every market charge", page.area(4, 1, 500, 2), "charges", "insert rows inside it")
    finding = '"They add up to "&SUM(charges)&". A loss is typed as a positive amount; a gain counts as 0."'
    layout.doubt("The market scenarios are losses on the whole", "SUM(charges)>=0", finding)


def _premium(layout: Layout) -> None:
    page = layout.page("Premium", "Premium risk", (16, 18, 18, 40))
    page.paragraph(
        1,
        f"One row an accident year, 5 to {_YEARS} of them, in one unit (millions here). Losses are the payments and"
        " outstanding claims as estimated at the end of that same year, expenses included. Clear the example before"
        " you paste.",
        lines=3,
    )
    page.paragraph(2, f"Example: {examples.KAIDJAYAN}, figure 4.1.", lines=2)
    page.header(4, 1, ("Accident year", "Earned premium", "Losses"), right=(0, 1, 2))
    history = list(zip(examples.YEARS, examples.PREMIUMS, examples.LOSSES, strict=True))
    page.inputs(5, 1, history, _YEARS, (WHOLE, DECIMAL, DECIMAL))
    page.name("premiums", 4, 2, rows=_YEARS + 1)
    page.name("losses", 4, 3, rows=_YEARS + 1)
    layout.check_inside("Every premium and loss", page.area(4, 2, 500, 20), "premiums,losses", "insert rows inside it")
    layout.check_years("The accident years on the sheet Premium", page.area(4, 1, _YEARS + 1))


def _triangle(layout: Layout) -> None:
    page = layout.page("Triangle", "Reserve risk", (10, *[12] * _SIDE), landscape=True)
    page.paragraph(
        1,
        f"Cumulative payments in one currency, up to {_SIDE} origin years (down) by {_SIDE} development years"
        " (across). Leave the future empty, and type 0 for a nil amount. Clear the example before you paste.",
        lines=2,
        columns=10,
    )
    page.paragraph(2, f"Example: {examples.KAIDJAYAN}, figure 4.16.", lines=2, columns=10)
    page.header(4, 1, ("Origin", *range(_SIDE)), right=range(_SIDE + 1))
    rows = [(origin, *amounts) for origin, amounts in enumerate(examples.TRIANGLE)]
    page.inputs(5, 1, rows, _SIDE, (WHOLE, *[AMOUNT] * _SIDE))
    page.name("triangle", 4, 1, rows=_SIDE + 1, columns=_SIDE + 1)
    page.sheet.freeze_panes(5, 2)
    layout.check_inside("Every payment", page.area(4, 0, 200, 200), "triangle", "insert rows and columns inside it")
    layout.check_years("The origin years on the sheet Triangle", page.area(4, 1, _SIDE + 1))
    layout.check(
        "The one-year MSEP is at most Mack's, which covers the whole run-off",
        "one_year_msep<=MACK_MSEP(triangle)*(1+1E-9)",
        '"Mend the triangle first. If both figures calculate and this still fails, do not use them."',
    )
