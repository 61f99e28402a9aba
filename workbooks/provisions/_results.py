"""The sheets of the whole book's results."""

from xlsolv import reserving
from xlsolv._segments import SEGMENTS as LINES

from ..kit import NOTE, PERCENT, RIGHT, WHOLE, Layout, Page, number
from ._blocks import BOLD, FACTS, FIGURE, LABEL, TABLES, TEXT, block, table
from ._inputs import SEGMENTS, SIDE

_YEARS, _TERMS, _WARNINGS, _STEPS = 60, 900, 3, 25
_PLACES = {
    "Reserve in the accounts": 1,
    "To the selected ultimates": 2,
    "Handling expenses": 4,
    "Excess inflation": 5,
    "Events not in the data": 6,
    "Undiscounted claims provision": 7,
    "Discounting, on the payment pattern": 8,
    "Undiscounted premium provision": 23,
}
"""Of the steps that other cells read, under the bridge's header."""
_SUBTOTALS = (3, 7, 9, 13, 14, 19, 20)


def _agree(layout: Layout, statement: str, left: str, right: str) -> None:
    condition = f"ABS({left}-({right}))<=1E-9*ABS({right})+1E-6"
    layout.check(statement, condition, '"Mend the checks above first."')


def findings(layout: Layout) -> None:
    page = layout.page("Findings", "What looks doubtful", (62, 110), landscape=True)
    count = len(reserving.DOUBTS)
    rows = 1 + count + _WARNINGS
    page.padded(2, 1, rows, table("findings"), [NOTE] * 2)
    for row in range(3, 2 + rows):
        page.sheet.set_row(row, 32)
    for row, statement in enumerate(reserving.DOUBTS.values(), start=3):
        layout.doubt(statement, f'EXACT({page.area(row, 2)}&"","None")', f'{page.area(row, 2)}&""')
    for row in range(3 + count, 2 + rows):
        layout.notice(f'{page.area(row, 2)}&""')


def bridge(layout: Layout) -> dict[str, str]:
    """Returns the cell of the total of each step that is read elsewhere."""
    page = layout.page("Bridge", "From the accounts to the best estimate", (36, *[14] * (SEGMENTS + 1)), landscape=True)
    page.paragraph(
        1, "Each loading falls on the amount above it. From the claims provision on, all is discounted.", 1, 8
    )
    cell = block(page, 2, "By segment", table("bridge"), _STEPS + 1, [FIGURE] * (SEGMENTS + 1), "bridge_table")
    for step in _SUBTOTALS:
        page.highlight(3 + step, 1, 1, SEGMENTS + 2, f'{page.cell(3 + step, 1)}&""<>""', BOLD)
    page.sheet.freeze_panes(4, 2)
    page.sheet.fit_to_pages(1, 1)
    layout.check_calculates("The bridge calculates, and fits its block", cell)
    cells = {title: page.area(3 + place, 2) for title, place in _PLACES.items()}
    steps = "+".join(cells[title] for title in _PLACES if not title.startswith("Undiscounted"))
    _agree(layout, "The steps of the bridge lead to the claims provision", steps, "claims_provision")
    for title, step, column, name in (("gross", 14, 4, "best_estimate"), ("net", 20, 6, "net_best_estimate")):
        segments, lines = f"SUM({page.area(3 + step, 3, 1, SEGMENTS)})", f"SUM(INDEX(lines_table,0,{column}))"
        _agree(layout, f"The segments and the lines add up to the {title} total", f"{segments}+{lines}", f"3*{name}")
    return cells


def cash_flows(layout: Layout) -> None:
    page = layout.page("Cash flows", "Cash flows, undiscounted", (10, *[14] * 8))
    page.paragraph(1, "Year 1 is the twelve months after the valuation date. Ceded is after the expected default.")
    cell = block(page, 2, "The whole book", table("cash flows"), _YEARS + 2, [FIGURE] * 8, "cash_flows")
    page.sheet.fit_to_pages(1, 1)
    layout.check_calculates("The cash flows calculate, and fit their block", cell)
    undiscounted = (f"INDEX(bridge_table,{place + 1},2)" for x, place in _PLACES.items() if x.startswith("Undisc"))
    # The column holds its own total too.
    gross = f"SUM({page.area(4, 7, _YEARS + 1)})/2"
    _agree(layout, "The cash flows add up to the undiscounted provisions", gross, "+".join(undiscounted))


def _sheet(layout: Layout, name: str, title: str, widths: list[float], note: str) -> Page:
    page = layout.page(name, title, widths, landscape=sum(widths) > 120)
    page.paragraph(1, note, lines=2, columns=min(len(widths), 8))
    return page


def for_the_closing(layout: Layout) -> None:
    note = "Volumes are net of reinsurance. A blank is a premium that you have not given."
    page = _sheet(layout, "Volumes", "For the SCR and the MCR", [36, *[15] * 7], note)
    cells = [
        block(page, 2, "By line of business", table("volumes"), len(LINES) + 2, [FIGURE] * 7, "volumes_table"),
        block(page, len(LINES) + 6, "Reinsurers", table("reinsurers"), 31, [RIGHT, FIGURE], "reinsurers_table"),
    ]
    page.sheet.fit_to_pages(1, 1)
    note = "The cash flows at each term, in years, under the headings of the scr template."
    page = _sheet(layout, "Terms", "Cash flows for interest risk", [12, *[18] * 4], note)
    cells.append(block(page, 2, "By term", table("cash flows by term"), _TERMS, [FIGURE] * 4, "terms_table"))
    page.highlight(4, 1, _TERMS - 1, 1, "TRUE", {"num_format": "0.000"})
    page.sheet.print_area(0, 0, 60, 5)
    note = "At the next year end, the first three columns are your prior ultimates."
    page = _sheet(layout, "Ultimates", "Every selected ultimate", [20, 9, 15, 15, 30, 40], note)
    styles = [number(RIGHT, WHOLE), FIGURE, FIGURE, TEXT, LABEL]
    rows = SEGMENTS * SIDE + 1
    cells.append(block(page, 2, "By segment and origin", table("ultimates"), rows, styles, "ultimates_table", lines=1))
    page.sheet.print_area(0, 0, 70, 6)
    layout.check_each("The sheets Volumes, Terms and Ultimates calculate, and fit their blocks", cells)


def ifrs17(layout: Layout) -> None:
    note = (
        "The premium allocation approach, since the last year end. A liability is positive, and so is the asset held."
    )
    page = _sheet(layout, "IFRS 17", "IFRS 17", [40, *[14] * 7, 9], note)

    def shown(top: int, title: str, name: str, rows: int, columns: int) -> str:
        arguments = f'ledgers,level,"{name}",,ifrs_curve,opening_curve,expense_acquisition'
        call, styles = f"PROVISIONS_IFRS17({FACTS},{arguments},{TABLES})", [*[FIGURE] * 7, number(RIGHT, PERCENT)]
        return block(page, top, title, call, rows, styles[:columns], f"ifrs17_{name}", "run_ifrs17")

    cells = [
        shown(2, "Insurance contracts issued", "issued", 12, 5),
        shown(16, "Reinsurance contracts held", "held", 10, 5),
        shown(28, "Closing balances by segment", "segments", SEGMENTS + 2, 8),
    ]
    page.name("ifrs17_liability", 14, 6)
    top = SEGMENTS + 32
    call = f'PROVISIONS_IFRS17({FACTS},ledgers,level,"findings",,ifrs_curve,opening_curve,expense_acquisition,{TABLES})'
    page.array(top, 1, 2, f'IF(run_ifrs17="no","None",{call})', [LABEL] * 2)
    page.sheet.print_area(0, 0, top - 2, 9)
    page.sheet.fit_to_pages(1, 1)
    layout.check_each("IFRS 17 calculates, or is switched off", cells)
    found = f'{page.area(top + 1, 2)}&""'
    layout.doubt("The IFRS 17 ledgers agree with the book", f'EXACT({found},"None")', found)
