"""The sheets of the one segment that is being studied."""

from typing import Any

from .. import charts
from ..kit import ASIDE, HEADING, INPUT, RIGHT, SERIES_COLOURS, Layout, Page, number
from ._blocks import BOLD, FIGURE, LABEL, TEXT, block, table
from ._inputs import SIDE

_SHOWN = 'IF(segment="",INDEX(segments,2,1),segment)'
_ROWS, _POINTS = SIDE + 2, SIDE * (SIDE + 1) // 2
_TOP, _WORKINGS = 19, 17
_FACTOR, _SHARE = number(RIGHT, "0.0000"), number(RIGHT, "0.0%")
_SIZE = (500, 280)


def _of(name: str) -> str:
    return table(name, "segment")


def _page(layout: Layout, name: str, title: str, widths: list[float]) -> Page:
    page = layout.page(name, title, widths, landscape=True)
    page.formula(0, 1, f'"{title}: "&{_SHOWN}', {**HEADING, "font_size": 16})
    return page


def sheets(layout: Layout, workings: Page) -> None:
    page = _page(layout, "Segment", "Reserves", [10, *[14] * 8, 28, *[14] * 4])
    page.put(2, 1, "Segment")
    page.sheet.merge_range(2, 2, 2, 3, "", layout.format(INPUT))
    page.put(2, 2, None, {**INPUT, **LABEL}, "segment")
    page.sheet.data_validation(2, 2, 2, 2, {"validate": "list", "source": "=segment_names", "show_error": False})
    page.put(
        2, 4, "Empty: the first. Your choices for each are kept on the sheets Segments, Selections and Links", ASIDE
    )
    tables = (
        ("Ultimates by each method", "methods", [FIGURE] * 13, 3),
        ("Selected reserves", "reserves", [*[FIGURE] * 7, _SHARE, TEXT, LABEL], 1),
        ("Since the last year end", "actual against expected", [*[FIGURE] * 9, TEXT], 2),
    )
    cells = [
        block(page, _TOP + k * (_ROWS + 2), title, _of(name), _ROWS, styles, f"{name.split()[0]}_table", lines=lines)
        for k, (title, name, styles, lines) in enumerate(tables)
    ]
    page.sheet.set_h_pagebreaks([_TOP + _ROWS + 2])
    factors = _page(layout, "Factors", "Link ratios", [19, *[9] * SIDE])
    text = "A link ratio in brackets is left out, by the sheet Links or by your number of diagonals. A residual is in"
    factors.paragraph(1, f"{text} standard deviations, and is red past 2.", columns=14)
    top = _TOP - 1
    for side in ("paid", "incurred"):
        title, name = f"{side.capitalize()} link ratios", f"{side}_links"
        cells.append(block(factors, top, title, _of(f"{side} link ratios"), SIDE + 5, [_FACTOR] * SIDE, name, lines=1))
        factors.highlight(top + 5, 1, 2, SIDE + 1, f'{factors.cell(top + 5, 1)}&""<>""', BOLD)
        top += SIDE + 7
    for side in ("paid", "incurred"):
        title, styles = f"{side.capitalize()} residuals", [number(RIGHT, "0.00")] * (SIDE - 1)
        cells.append(block(factors, top, title, _of(f"{side} residuals"), SIDE + 1, styles, lines=1))
        outlying = f"ABS(N({factors.cell(top + 2, 2)}))>2"
        factors.highlight(top + 2, 2, SIDE, SIDE - 1, outlying, {"font_color": SERIES_COLOURS[4], "bold": True})
        top += SIDE + 3
    factors.sheet.set_h_pagebreaks([_TOP + SIDE + 6, _TOP + 2 * SIDE + 13])
    triangles = _page(layout, "Triangles", "Triangles", [10, *[12] * SIDE])
    shown = (("paid triangle", "Paid", FIGURE), ("incurred triangle", "Incurred", FIGURE))
    for k, (name, title, style) in enumerate((*shown, ("paid to incurred", "Paid over incurred", _SHARE))):
        cells.append(block(triangles, 2 + k * (SIDE + 3), title, _of(name), SIDE + 1, [style] * SIDE, lines=1))
    triangles.sheet.fit_to_pages(1, 1)
    usp = _page(layout, "USP data", "The line of business of", [10, *[14] * (SIDE + 4)])
    text = "For the usp template, gross. The losses and the provisions come from incurred claims, so they serve only if"
    usp.paragraph(1, f"{text} those include IBNR.", columns=10)
    call = f'IFERROR({_of("gross USP data")},"Under two whole years")'
    block(usp, 2, "By year", call, SIDE + 1, [FIGURE] * (SIDE + 4), "usp_table")
    cells += _charts(layout, page, factors, workings)
    layout.check_each("The sheets of the segment calculate, and fit their blocks", cells)


def _charts(layout: Layout, page: Page, factors: Page, workings: Page) -> list[str]:
    """A chart takes a blank for 0, so each blank repeats a point that is already drawn."""
    first = _WORKINGS + SIDE + 3
    cells = [
        block(workings, _WORKINGS, "Patterns", _of("patterns"), SIDE + 1, [_SHARE] * 2, lines=1),
        block(workings, first, "Points", _of("points"), _POINTS + 1, [RIGHT, *[_FACTOR] * 4], lines=1),
    ]

    def filled(top: int, rows: int, x: int, y: int, to: int, last: bool = False) -> tuple[str, str]:
        given = workings.area(top, y, rows)
        for column, source in enumerate((workings.area(top, x, rows), given), start=to):
            other = f"N(INDEX({source},{f'MAX(1,COUNT({given}))' if last else 1}))"
            workings.array(top, column, rows, f"IF(ISNUMBER({given}),{source},{other})", [_FACTOR])
        return workings.area(top, to, rows), workings.area(top, to + 1, rows)

    paid, incurred = (filled(_WORKINGS + 2, SIDE, 1, 2 + k, 8 + 2 * k, last=True) for k in range(2))
    points = [filled(first + 2, _POINTS, 2, 3 + k, 8 + 2 * k) for k in range(4)]
    series = [("Paid", *points[0], False), ("Paid pattern", *paid, True)]
    series += [("Incurred", *points[1], False), ("Incurred pattern", *incurred, True)]
    axes = ("Development year", "Share of the selected ultimate")
    charts.place(page, 4, charts.scatter(layout, "Development curves", axes, series, ("0", "0%")), _SIZE)
    methods = {"Paid chain ladder": 2, "Incurred chain ladder": 3, "Incurred Cape Cod": 10, "Selected": 14}
    charts.place(page, 4, _by_origin(layout, page, workings, "Ultimates", _TOP + 2, methods, 14), _SIZE, _SIZE[0] + 10)
    amounts = {"Paid": 3, "Case reserve": 5, "IBNR": 6}
    chart = _by_origin(layout, page, workings, "Paid against incurred", _TOP + _ROWS + 4, amounts, 18, "stacked")
    charts.place(page, 4, chart, _SIZE, 2 * _SIZE[0] + 20)
    for k, side in enumerate(("Paid", "Incurred")):
        dots, axes = [(side, *points[2 + k], False)], ("From development year", "Standard deviations")
        chart = charts.scatter(layout, f"{side} residuals", axes, dots, ("0", "0.0"))
        charts.place(factors, 3, chart, (600, 280), 610 * k)
    return cells


def _by_origin(
    layout: Layout, page: Page, workings: Page, title: str, top: int, shown: dict[str, int], to: int, kind: str = ""
) -> Any:
    """The latest ten origins. `shown` gives each series' column on `page`."""
    origins = page.area(top, 1, SIDE)
    chart, count = layout.workbook.add_chart({"type": "column", **({"subtype": kind} if kind else {})}), 10
    for row in range(count):
        place = f"COUNT({origins})-{count - 1 - row}"
        for column, source in ((13, 1), *enumerate(shown.values(), start=to)):
            value = f"INDEX({page.area(top, source, SIDE)},{place})"
            text = f'IF({place}<1,"",{value})' if source == 1 else f"IF({place}<1,0,N({value}))"
            if source > 1 or not kind:
                workings.formula(_WORKINGS + 2 + row, column, text, RIGHT if source == 1 else FIGURE)
    for column, (name, colour) in enumerate(zip(shown, SERIES_COLOURS, strict=False), start=to):
        workings.put(_WORKINGS + 1, column, name, {**RIGHT, "shrink": True})
        labels, values = (workings.area(_WORKINGS + 2, at, count) for at in (13, column))
        chart.add_series(
            {"name": name, "categories": f"={labels}", "values": f"={values}", "fill": {"color": colour}, "gap": 60}
        )
    chart.set_title({"name": title, "name_font": charts.FONT})
    chart.set_legend({"position": "bottom", "font": {"size": 8}})
    small = {"num_font": {"size": 8}}
    chart.set_x_axis({**small, "label_position": "low"})
    chart.set_y_axis({**small, "num_format": FIGURE["num_format"], "major_gridlines": charts.GRID})
    return chart
