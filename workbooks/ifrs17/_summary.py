"""The sheet Summary."""

from .. import charts, segments
from ..forms import REGIME_CHOICES
from ..kit import AMOUNT, ASIDE, INPUT, PERCENT, RESULT, RIGHT, Layout, Page, number
from ._groups import GROUPS, recognition
from ._methods import METHODS, ROWS, header

# The label, the example, the choices or the format, and the meaning.
_SETTINGS: dict[str, tuple[str, float | str, tuple[str, ...] | str, str]] = {
    "method": ("Method", "lognormal", METHODS, "The sheet Methods compares all five"),
    "level": ("Level", 0.8, PERCENT, "For lognormal, normal and tvar"),
    "hazards_index": ("Hazards index", 2, "0.00", "Above 1; the survival function is raised to 1 / index"),
    "cost_of_capital": ("Cost of capital", 0.06, PERCENT, "With the run-off on the sheet Capital"),
    "sigmas": ("Sigmas", "own", ("own", "standard"), "Own: those on the sheet Volumes, where given"),
    "scaling": ("Lapse and catastrophe", "normal", ("normal", "none"), "Scaled to the level as a normal law, or not"),
    "regime": ("Regime", 2020, REGIME_CHOICES, "Of the standard sigmas and the correlations"),
}


def settings(layout: Layout) -> Page:
    purpose = "The risk adjustment of non-life and NSLT health, its confidence level, and the CSM of three groups."
    page = segments.summary(layout, "IFRS 17 risk adjustment", (26, *[16] * 5), purpose)
    for row, (name, (label, value, kind, meaning)) in enumerate(_SETTINGS.items(), start=5):
        page.put(row, 1, label)
        page.put(row, 3, meaning, ASIDE)
        if isinstance(kind, str):
            page.put(row, 2, value, number(INPUT, kind), name)
        else:
            page.choice(row, 2, value, kind, name)
    methods = ",".join(f'method="{method}"' for method in METHODS)
    condition = f'AND(COUNTA({",".join(_SETTINGS)})={len(_SETTINGS)},OR({methods}),OR(sigmas="own",sigmas="standard"))'
    remedy = '"Fill every yellow cell of the sheet Summary. Choose the method and the sigmas from their lists."'
    layout.check("The settings are filled", condition, remedy)
    return page


def results(layout: Layout, page: Page, curves: list[charts.Series]) -> None:
    columns = "Remaining coverage", "Incurred claims", "Risk adjustment", "Confidence level", "With standard sigmas"
    header(page, 13, ("Module", *columns))
    for row, (stem, module) in enumerate(segments.MODULES.items(), start=14):
        page.put(row, 1, module.capitalize())
        for column, at in ((2, 6), (3, 7)):
            page.formula(row, column, f"INDEX({stem}_allocation,{ROWS[stem]},{at})", number(RIGHT, AMOUNT))
        for column, name in ((4, "adjustment"), (5, "confidence"), (6, "standard")):
            text, style = f"VLOOKUP(method,{stem}_methods,{column + 1},FALSE)", PERCENT if column == 5 else AMOUNT
            page.formula(row, column, text, number(RIGHT, style), f"{stem}_{name}")
    page.put(16, 1, "Total", {**RESULT, "align": "left"})
    page.put(16, 5, None, RESULT)
    for column, name in {
        2: "remaining_coverage",
        3: "incurred_claims",
        4: "total_adjustment",
        6: "total_standard",
    }.items():
        page.formula(16, column, f"SUM({page.area(14, column, 2)})", number(RESULT, AMOUNT), name)
    page.paragraph(17, "The total takes no credit for diversification between the two modules.")

    header(
        page,
        19,
        ("Group, at recognition", "Premiums", "Claims and expenses", "Risk adjustment", "CSM", "Loss component"),
    )
    for group in GROUPS:
        page.formula(19 + group, 1, f'group_name_{group}&""', {})
        for column, name in enumerate(("inflows", "outflows"), start=2):
            page.formula(19 + group, column, f'IF({name}_{group}="","",{name}_{group})', number(RIGHT, AMOUNT))
        for column, (stem, text) in enumerate(recognition(group).items(), start=4):
            page.formula(19 + group, column, text, number(RESULT if column > 4 else RIGHT, AMOUNT), f"{stem}_{group}")
    chart = charts.scatter(layout, "Risk adjustment by level", ("Level", "Both modules"), curves, ("0%", AMOUNT))
    chart.x_axis["min"], chart.x_axis["max"] = 0.6, 0.95
    charts.place(page, 24, chart, (765, 380))
