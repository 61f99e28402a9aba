"""The sheets that a manager reads: the summary, the comparison of two regimes and the sensitivities."""

from xlsolv import company

from .. import charts, insurer
from ..forms import REGIME_CHOICES, TEXT, Form
from ..kit import (
    AMBER,
    AMOUNT,
    ASIDE,
    HEADING,
    NOTE,
    PERCENT,
    RESULT,
    RIGHT,
    Layout,
    Page,
    Style,
    Value,
    number,
)
from ._calculation import AFTER, BEFORE, CENTRAL, SENSITIVITIES, Calculation
from ._markets import REGIMES
from ._steps import BOOK, MODULES, MOVES

_RATIO, _POINTS = "0.0%", "+0.0;-0.0;0.0"
_TOTAL: Style = {**RIGHT, "bold": True, "top": 1}
_BASIC = {**MODULES, "diversification": "Diversification", "intangibles": "Intangibles"}
_ABOVE = {
    **{"operational": "Operational", "provisions_adjustment": "Profit sharing", "tax_adjustment": "Deferred taxes"},
    "add_on": "Capital add-on",
}
_SCR = {**_BASIC, "bscr": "Basic SCR", **_ABOVE, "scr": "SCR"}
_HEADLINES = (
    ("Solvency ratio", "ratio", "solvency_ratio", _RATIO),
    ("Eligible own funds", "eligible_own_funds", "eligible_own_funds", AMOUNT),
    ("SCR", "scr", "total_scr", AMOUNT),
    ("MCR", "mcr", "total_mcr", AMOUNT),
    ("MCR ratio", "mcr_ratio", "minimum_ratio", _RATIO),
    ("Risk margin", "risk_margin", "total_risk_margin", AMOUNT),
)
_MOVES: list[tuple[str, str, float]] = [
    *(("Rates +50 bp", "rates", 0.005), ("Rates -50 bp", "rates", -0.005)),
    *(("Equity -25%", "equity", -0.25), ("Equity +25%", "equity", 0.25), ("Spreads +50 bp", "spreads", 0.005)),
    *(("Government spreads +50 bp", "government_spreads", 0.005), ("Property -25%", "property", -0.25)),
]


def summary(layout: Layout, calculation: Calculation) -> Page:
    page = layout.page("Summary", "Solvency II standard formula", (26, 17, 4, 26, 17, 14))
    note = (
        "From holdings, cash flows and volumes to the solvency ratio and the QRTs. Fill the sheets with yellow tabs;"
        " those with green tabs are the QRTs. Use no figure unless all checks hold."
    )
    page.paragraph(1, note, lines=2)
    page.paragraph(2, insurer.CREDIT)
    page.formula(4, 1, 'undertaking&""', HEADING)
    page.valuation_day(4, 2)
    page.put(5, 1, "Regime")
    page.choice(5, 2, 2020, REGIME_CHOICES, "regime")
    page.header(7, 1, ("Result", "Value"))
    for row, (label, key, name, number_format) in enumerate(_HEADLINES, start=8):
        page.put(row, 1, label)
        page.formula(row, 2, calculation.cells(f"[{key}]"), number(RESULT, number_format), name)
    page.all_checks(15)
    page.put(16, 1, "Warnings on the QRTs")
    page.formula(16, 2, "failed_warning_rules", RIGHT)
    page.header(4, 4, ("Capital requirement", "Amount"))
    for row, (key, label) in enumerate(_SCR.items(), start=5):
        total = key.endswith("scr")
        page.put(row, 4, label, {**_TOTAL, "align": "left"} if total else {})
        page.formula(row, 5, calculation.cells(f"[{key}]"), number(_TOTAL if total else RIGHT, AMOUNT))
    caution = (
        "Interest risk is on fixed cash flows, which miss the options of with-profit business. Compare it with the alm"
        " template, and type your model's charges on Settings."
    )
    unmodelled = calculation.cells("[options_are_missed]=TRUE")
    page.paragraph(18, "", lines=2)
    page.formula(18, 1, f'IF({unmodelled},"{caution}","")', {**NOTE, "font_color": AMBER}, "options_caution")
    page.first_fault(19)
    return page


def waterfall(layout: Layout, calculation: Calculation, page: Page, workings: Page, top: int) -> None:
    steps = [(label, calculation.cells(f"[{key}]"), key.endswith("scr")) for key, label in _SCR.items()]
    charts.place(page, 20, charts.waterfall(layout, steps, "From the modules to the SCR", workings, top), (760, 400))


def compare(layout: Layout, calculation: Calculation) -> None:
    page = layout.page("Compare", "What the review changes", (40, 17, 17, 17, 15))
    note = (
        "The same insurer under two regimes, each with its own market data. A change in own funds counts in points of"
        " ratio over the later SCR, and a change in the SCR at the earlier ratio, so that the points add up."
    )
    page.paragraph(1, note, lines=3)
    page.put(3, 1, "Regime")
    for column, (name, regime) in enumerate(zip(REGIMES[1:], (2020, 2027), strict=True), start=2):
        page.choice(3, column, regime, REGIME_CHOICES, name)
    per_fund = calculation.cells("100/[scr]", AFTER)
    per_charge = f"-{calculation.cells('[ratio]', BEFORE)}*{per_fund}"

    def line(row: int, label: str, text: str, points: str, style: Style = RIGHT, shown: str = AMOUNT) -> None:
        page.put(row, 1, label, {**style, "align": "left"})
        for column, case in ((2, BEFORE), (3, AFTER)):
            page.formula(row, column, calculation.cells(text, case), number(style, shown))
        page.formula(row, 4, f"{page.cell(row, 3)}-{page.cell(row, 2)}", number(style, shown))
        if points:
            page.formula(row, 5, f"{points}*{page.cell(row, 4)}", number(style, _POINTS))

    funds = {
        "Assets less other liabilities": "[assets_less_other_liabilities]",
        "Best estimates from cash flows, net": "-[net_best_estimates]",
        "Risk margin": "-[risk_margin]",
        "Deferred tax": "-[deferred_tax]",
        "Over the limits of the tiers": "[over_limits]",
    }
    charges = {label: f"[{key}]" for key, label in (_BASIC | _ABOVE).items()}
    row, parts = 5, []
    for title, lines, total, points in (
        ("Own funds", funds, "[eligible_own_funds]", per_fund),
        ("SCR", charges, "[scr]", per_charge),
    ):
        page.header(row, 1, (title, "Before", "After", "Difference", "Ratio points"))
        parts.append(page.area(row + 1, 5, len(lines)))
        for row, (label, text) in enumerate(lines.items(), start=row + 1):  # noqa: B020
            line(row, label, text, points)
        line(row + 1, "Eligible own funds" if lines is funds else title, total, points, _TOTAL)
        row += 3
    line(row, "Solvency ratio", "[ratio]", "100", RESULT, _RATIO)
    page.name("ratio_before", row, 2)
    page.name("ratio_after", row, 3)
    remedy = '"Mend any error first. If both regimes calculate and this still fails, a formula was overwritten."'
    explained = f"ABS(SUM({','.join(parts)})-100*(ratio_after-ratio_before))<1E-6"
    layout.check("The lines on the sheet Compare explain the whole change in the ratio", explained, remedy)
    line(row + 1, "MCR ratio", "[mcr_ratio]", "100", RIGHT, _RATIO)
    page.header(row + 3, 1, ("Within market risk, gross", "Before", "After", "Difference", None))
    for k, risk in enumerate(company.MARKET_RISKS, start=row + 4):
        line(k, risk.replace("_", " ").capitalize(), f"[market_{risk}]", "")


def sensitivities(layout: Layout, calculation: Calculation) -> None:
    note = (
        "Each row moves the markets, then revalues the holdings and the cash flows, and works out market risk,"
        " operational risk, tax and own funds anew. The VA, the risk margin and the other modules stay as they are."
        " The last column is the share of the gain or loss that goes to discretionary benefits."
    )
    form = Form(layout, "Sensitivities", "Sensitivities", (28, *[14] * 6), note)
    page, top = form.page, form.row + 1
    page.header(top, 1, ("Result", "Own funds", "SCR", "Solvency ratio", "Change, points", "MCR ratio", None))
    for row, case in enumerate((CENTRAL, *range(len(REGIMES), len(REGIMES) + SENSITIVITIES)), start=top + 1):
        label = f'INDEX(market_moves,{row - top},1)&""' if case else '"Central"'
        page.formula(row, 1, label, {"bold": not case})
        change = f"100*([ratio]-{calculation.cells('[ratio]')})"
        figures = {
            "[eligible_own_funds]": AMOUNT,
            "[scr]": AMOUNT,
            "[ratio]": _RATIO,
            change: _POINTS,
            "[mcr_ratio]": _RATIO,
        }
        for column, (text, shown) in enumerate(figures.items(), start=2):
            page.formula(row, column, calculation.cells(text, case), number(RIGHT if case else RESULT, shown))
    page.name("sensitivities", top, 1, SENSITIVITIES + 2, 6)
    form.row = top + SENSITIVITIES + 2
    form.heading("Moves")
    columns = {"Name": TEXT, **{move.replace("_", " ").capitalize(): PERCENT for move in MOVES}, "Profit sharing": "0%"}
    example: list[list[Value]] = [
        [name, *(size if m == move else None for m in MOVES), 0.4] for name, move, size in _MOVES
    ]
    example.append(["Crisis", -0.005, -0.25, 0.005, -0.1, None, 0.4])
    first = form.table("market_moves", columns, example, SENSITIVITIES) + 1
    moves, shares = page.area(first, 2, SENSITIVITIES, 6), page.area(first, 7, SENSITIVITIES)
    fit = (
        f"AND(COUNT({moves})=COUNTA({moves}),MIN({shares})>=0,MAX({shares})<=1,ROWS(market_moves)={SENSITIVITIES + 1})"
    )
    remedy = f'"Keep {SENSITIVITIES} rows of moves. Type each as a per cent, and each share from 0 to 100%."'
    layout.check("The market moves are numbers", fit, remedy)
    cells = [calculation.cells("[ratio]", len(REGIMES))]
    layout.check_each("The sensitivities calculate", cells)
    labels, points = (page.area(top + 2, column, SENSITIVITIES) for column in (1, 5))
    charts.place(
        page,
        form.row + 2,
        charts.bars(layout, "Change in the solvency ratio, points", labels, points, _POINTS),
        (810, 320),
    )


def allocation(layout: Layout, calculation: Calculation, capacity: int) -> None:
    page = layout.page("Allocation", "Who uses the capital", (10, 36, 26, 17, 40))
    page.paragraph(1, "Euler's allocation of the gross basic SCR. Each table shares out one line of a table above it.")
    modules = {
        "basic": ("[market:intangibles]", 6, "", ""),
        "market": (
            "[market_interest_down:market_currency]",
            6,
            "basic",
            "[net_market_interest_down:net_market_currency]",
        ),
        "life": ("life_gross", 7, "basic", "life_net"),
        "health": ("[health_slt:health_catastrophe]", 3, "basic", ""),
        "non-life": ("[non_life_premium_reserve:non_life_catastrophe]", 3, "basic", ""),
    }
    top, figure = 3, number(RIGHT, AMOUNT)
    shares: dict[str, str] = {}
    leaves = []
    for module, (charges, rows, parent, net) in modules.items():
        total = shares.get(module, "[bscr]")
        call = f'SCR_ALLOCATION("{module}",{charges},{total},regime{f",{net}" if net else ""})'
        page.put(top, 2, module.capitalize() if parent else "Basic SCR", HEADING)
        page.padded(top + 1, 2, rows + 1, calculation.cells(call), [{}, figure])
        if not parent:
            shares = {
                key.replace("_", "-"): page.cell(top + k, 3) for k, key in enumerate((*MODULES, "other"), start=2)
            }
            leaves += [page.area(top + 3, 3), page.area(top + 7, 3)]
        elif module != "market":
            leaves.append(page.area(top + 2, 3, rows))
        top += rows + 3
    page.put(top, 2, "Market risk, by holding", HEADING)
    call = f"SCR_MARKET_ALLOCATION({BOOK},,{shares['market']},{modules['market'][3]},{capacity})"
    rows = capacity + 12
    page.padded(top + 1, 1, rows, calculation.cells(call), [{"align": "left"}, {}, {}, figure], "holding_shares")
    layout.check_calculates("The allocation by holding calculates, and fits its block", page.area(top + 1, 1))
    above = "+".join(f"[{key}]" for key in _ABOVE)
    allocated = calculation.cells(f"SUM({','.join(leaves)},{page.area(top + 2, 4, rows - 1)})+{above}")
    page.put(3, 5, "With operational risk, adjustments and add-on", ASIDE)
    page.formula(4, 5, allocated, number(RESULT, AMOUNT), "allocated_scr")
    remedy = '"Mend any error on the sheet Allocation."'
    layout.check("The finest shares add up to the SCR", "ABS(allocated_scr-total_scr)<=1E-9*total_scr", remedy)
