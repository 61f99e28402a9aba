"""The sheets of results."""

from ..kit import AMOUNT, ASIDE, HEADER, HEADING, INPUT, RIGHT, WHOLE, Layout, Page, Style, number
from ._inputs import BASIS, CHOICES, METHODS, SIDE
from ._summary import ERROR, PAYOUT

_YEARS = 40
_LABEL: Style = {"align": "left"}
_FIGURE = number(RIGHT, AMOUNT)


def _block(page: Page, top: int, title: str, call: str, size: tuple[int, int], name: str, switch: str = "") -> str:
    """A table of results under its title, padded to a fixed size. Returns its first cell."""
    rows, columns = size
    page.put(top, 1, title, HEADING)
    padded = f"XLSOLV_PAD({call},{rows},{columns})"
    page.array(
        top + 1, 1, rows, f'IF({switch}="no","",{padded})' if switch else padded, [_LABEL, *[_FIGURE] * (columns - 1)]
    )
    page.name(name, top + 1, 1, rows, columns)
    page.highlight(top + 1, 1, 1, columns, "TRUE", HEADER)
    total = f'OR(${page.cell(top + 2, 1)}&""="Total",${page.cell(top + 2, 1)}&""="R0260")'
    page.highlight(top + 2, 1, rows - 1, columns, total, {"bold": True, "top": 1})
    return page.area(top + 1, 1)


def _agree(layout: Layout, statement: str, left: str, right: str, switch: str = "") -> None:
    condition = f"ABS({left}-{right})<=1E-9*ABS({right})+1E-6"
    remedy = '"Mend the checks above first. If this one still fails, check the method and the inputs that it needs."'
    layout.check(statement, f'IF({switch}="no",TRUE,{condition})' if switch else condition, remedy)


def reserves(layout: Layout) -> None:
    page = layout.page("Reserves", "Chain-ladder reserves and their errors", (10, *[20] * 6))
    page.paragraph(1, "The total's errors include the covariance of the origins. The years add up in MSEP.")
    tables = (
        ("To ultimate: Mack", "MACK_BY_ORIGIN", 7, "mack_table"),
        ("Over one year: Merz-Wüthrich", "MERZ_WUTHRICH_BY_ORIGIN", 7, "one_year_table"),
        ("Year by year", "MERZ_WUTHRICH_RUN_OFF", 5, "run_off_table"),
    )
    cells = [
        _block(page, 3 + k * (SIDE + 4), title, f"{function}({ERROR})", (SIDE + 2, columns), name)
        for k, (title, function, columns, name) in enumerate(tables)
    ]
    layout.check_each("The sheet Reserves calculates, and fits its blocks", cells)
    _agree(layout, "The errors of all future years add up to Mack's", "INDEX(run_off_table,2,5)", "mack_error")


def cash_flows(layout: Layout) -> Page:
    page = layout.page("Cash flows", "Future payments", (10, 18, 60))
    page.paragraph(
        1,
        "Year 1 is the twelve months after the latest diagonal. Payments are discounted from the middle of each"
        " development period, at the rates of the sheet Curve. In the scr template, a yearly triangle's year 1 is the"
        " term 0.5.",
        lines=3,
    )
    cell = _block(page, 3, "By calendar year", f"RESERVE_CASH_FLOWS(triangle,{PAYOUT})", (_YEARS + 1, 2), "cash_flows")
    layout.check_calculates("The cash flows calculate, and fit their block", cell)
    listed = ",".join(f'"{method}"' for method in METHODS)
    chosen = f"CHOOSE(MATCH(method,{{{listed}}},0),chain_ladder_total,bornhuetter_ferguson_total,cape_cod_total)"
    _agree(layout, "The cash flows add up to the chosen method's reserve", f"SUM({page.area(5, 2, _YEARS)})", chosen)
    return page


def bootstrap(layout: Layout) -> None:
    page = layout.page("Bootstrap", "Over-dispersed Poisson bootstrap", (10, *[16] * 7))
    page.paragraph(1, "Of the chain ladder, with your exclusions, factors and tail.")
    for row, (label, value) in enumerate((("Draws", 10_000), ("Seed", 1)), start=3):
        page.put(row, 1, label)
        page.put(row, 2, value, number(INPUT, AMOUNT if label == "Draws" else WHOLE), label.lower())
    horizons = {"ultimate": "All future payments", "one year": "Next year's payments, plus the reserve at its end"}
    cells = []
    for k, (horizon, title) in enumerate(horizons.items()):
        call = f'BOOTSTRAP_BY_ORIGIN(triangle,"{horizon}",draws,seed,{CHOICES},tail_error,{BASIS})'
        name = horizon.replace(" ", "_")
        cells.append(_block(page, 6 + k * (SIDE + 4), title, call, (SIDE + 2, 8), f"bootstrap_{name}", "run_bootstrap"))
    layout.check_each("The bootstrap calculates, or is switched off", cells)


def qrt(layout: Layout) -> None:
    page = layout.page("S.19.01", "S.19.01.21 Non-life insurance claims", (8, 7, *[12] * 11, 22, 15), landscape=True)
    page.paragraph(
        1, "Of this triangle alone. The published template is for all non-life business, gross of reinsurance."
    )
    page.put(2, 1, "Z0020")
    page.choice(2, 2, 1, ("1", "2"), "origin_basis")
    page.put(2, 3, "1 for accident years, 2 for underwriting years", ASIDE)
    paid, provisions = (
        "RESERVE_PAID_QRT(triangle,amounts)",
        f"RESERVE_BEST_ESTIMATE_QRT(triangle,curve,reported,{PAYOUT})",
    )
    cells = [
        _block(page, 4, "Gross claims paid (non-cumulative)", paid, (14, 15), "qrt_paid", "fill_qrt"),
        _block(
            page,
            20,
            "Gross undiscounted best estimate claims provisions",
            provisions,
            (14, 14),
            "qrt_provisions",
            "fill_qrt",
        ),
    ]
    layout.check_each("S.19.01 calculates, or is switched off", cells)
    _agree(layout, "R0260, C0360 of S.19.01 is the best estimate", page.area(34, 14), "best_estimate", "fill_qrt")
