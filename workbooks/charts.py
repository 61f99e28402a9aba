"""Native charts that follow the cells."""

from collections.abc import Mapping, Sequence
from typing import Any

from .kit import AMOUNT, NAVY, RIGHT, SERIES_COLOURS, Layout, Page, number

FONT = {"size": 11, "color": NAVY}
GRID = {"visible": True, "line": {"color": "#E5E5E5"}}
_BARS = {"Under the bar": None, "Total": NAVY, "Rise": SERIES_COLOURS[1], "Fall": SERIES_COLOURS[3]}
Series = tuple[str, str, str, bool]
"""A name, the ranges of x and y, and whether it is a line or points."""


def waterfall(
    layout: Layout, steps: Sequence[tuple[str, str, bool]], title: str, workings: Page, top: int, labelled: bool = False
) -> Any:
    """A step is a label, its cell and whether it is a total. The bars' heights go on `workings`, from the row `top`.

    The running total must stay at 0 or more.
    """
    workings.header(top, 1, (title, "Running total", *_BARS))
    for row, (label, cell, is_total) in enumerate(steps, start=top + 1):
        before, after = workings.cell(row - 1, 2) if row > top + 1 else "0", workings.cell(row, 2)
        moves = (f"{before}+{cell}", f"MIN({before},{after})", "0", f"MAX({cell},0)", f"MAX(-{cell},0)")
        if labelled and not is_total:  # on a thin bar, the amount would look struck through
            size = f"ROUND({after}-{before},1)"
            workings.formula(row, 1, f'"{label}"&IF({size}=0,"",IF({size}>0," +"," ")&{size})', {})
        else:
            workings.put(row, 1, label)
        for column, text in enumerate((cell, "0", cell, "0", "0") if is_total else moves, start=2):
            workings.formula(row, column, text, number(RIGHT, AMOUNT))
    chart = layout.workbook.add_chart({"type": "column", "subtype": "stacked"})
    for column, (name, colour) in enumerate(_BARS.items(), start=3):
        ranges = {"categories": 1, "values": column}
        labels = {"value": True, "num_format": "0;;", "font": {"size": 8, "color": "white"}}
        chart.add_series(
            {key: f"={workings.area(top + 1, at, len(steps))}" for key, at in ranges.items()}
            | {"name": name, "fill": {"color": colour} if colour else {"none": True}, "gap": 40}
            | ({"data_labels": labels} if labelled and name == "Total" else {})
        )
    chart.set_title({"name": title, "name_font": FONT})
    chart.set_legend({"none": True})
    chart.set_x_axis({"num_font": {"size": 8, "rotation": -35}})
    chart.set_y_axis({"num_format": AMOUNT, "num_font": {"size": 8}, "major_gridlines": GRID})
    return chart


def bars(layout: Layout, title: str, labels: str, values: str, number_format: str) -> Any:
    """One bar a label, read from the top down."""
    chart = layout.workbook.add_chart({"type": "bar"})
    shown = {"value": True, "num_format": number_format, "font": {"size": 9}}
    series = {"categories": f"={labels}", "values": f"={values}", "data_labels": shown}
    chart.add_series({**series, "fill": {"color": SERIES_COLOURS[1]}, "gap": 50})
    chart.set_title({"name": title, "name_font": FONT})
    chart.set_legend({"none": True})
    chart.set_y_axis({"reverse": True, "label_position": "low"})
    chart.set_x_axis({"visible": False, "major_gridlines": GRID})
    return chart


def by_year(layout: Layout, title: str, page: Page, top: int, rows: int, years: int) -> Any:
    """A line of percentages for each of these rows, which start with their names and have their years above them."""
    chart = layout.workbook.add_chart({"type": "line"})
    for row, colour in zip(range(top, top + rows), SERIES_COLOURS, strict=False):
        ranges = {"name": page.area(row, 1), "categories": page.area(top - 1, 2, 1, years)}
        ranges["values"] = page.area(row, 2, 1, years)
        chart.add_series({key: f"={cells}" for key, cells in ranges.items()} | {"line": {"color": colour, "width": 2}})
    chart.set_title({"name": title, "name_font": FONT})
    chart.set_y_axis({"num_format": "0%", "major_gridlines": GRID})
    return chart


def percentages(layout: Layout, title: str, axes: tuple[str, str], x: str, lines: Mapping[str, str]) -> Any:
    """Both axes are in per cent. `lines` gives each line's range by the cell that names it."""
    chart = layout.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    for (name, values), colour in zip(lines.items(), SERIES_COLOURS, strict=False):
        ranges = {"name": f"={name}", "categories": f"={x}", "values": f"={values}"}
        chart.add_series({**ranges, "line": {"color": colour, "width": 2}})
    chart.set_title({"name": title, "name_font": FONT})
    for set_axis, label in zip((chart.set_x_axis, chart.set_y_axis), axes, strict=True):
        set_axis({"name": label, "num_format": "0%", "name_font": {"bold": False}, "major_gridlines": GRID})
    return chart


def scatter(
    layout: Layout, title: str, axes: tuple[str, str], series: Sequence[Series], formats: tuple[str, str]
) -> Any:
    """The ranges must hold numbers only: one text among the x values makes Excel plot them all as 1, 2, 3…"""
    chart = layout.workbook.add_chart({"type": "scatter"})
    for (name, x, y, is_line), colour in zip(series, SERIES_COLOURS[1:], strict=False):
        dot = {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}}
        look = {"marker": {"type": "none"}, "line": {"color": colour, "width": 1.5}} if is_line else {"marker": dot}
        chart.add_series({"name": name, "categories": f"={x}", "values": f"={y}", **look})
    chart.set_title({"name": title, "name_font": FONT})
    chart.set_legend({"none": True} if len(series) < 3 else {"position": "bottom"})
    small = {"name_font": {"bold": False, "size": 9}, "num_font": {"size": 8}}
    for set_axis, name, number_format in zip((chart.set_x_axis, chart.set_y_axis), axes, formats, strict=True):
        set_axis({"name": name, "num_format": number_format, "major_gridlines": GRID, "label_position": "low", **small})
    return chart


def place(page: Page, row: int, chart: Any, size: tuple[int, int], left: int = 0) -> None:
    """`size` and `left` are in pixels."""
    chart.set_size({"width": size[0], "height": size[1]})
    page.sheet.insert_chart(row, 1, chart, {"x_offset": left})


def columns(layout: Layout, title: str, labels: str, amounts: Mapping[str, str]) -> Any:
    """`amounts` gives each series' range by its name."""
    chart = layout.workbook.add_chart({"type": "column"})
    for (name, values), colour in zip(amounts.items(), SERIES_COLOURS[::4], strict=False):
        ranges = {"categories": f"={labels}", "values": f"={values}"}
        chart.add_series({"name": name, **ranges, "fill": {"color": colour}, "gap": 40})
    chart.set_title({"name": title, "name_font": FONT})
    chart.set_y_axis({"num_format": AMOUNT, "min": 0, "major_gridlines": GRID})
    return chart


def lines(
    layout: Layout, title: str, x: str, colours: Mapping[str, str], number_format: str, logarithmic: bool = False
) -> Any:
    """Lines over the years. `title` is a cell, and `colours` gives each line's by its range."""
    chart = layout.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    for values, colour in colours.items():
        ranges = {"name": f"={title}", "categories": f"={x}", "values": f"={values}"}
        chart.add_series({**ranges, "line": {"color": colour, "width": 1.25}})
    # Calc takes no title from a cell, so the first entry of the legend stands for one.
    chart.set_title({"none": True})
    chart.set_legend({"position": "top", "font": FONT, "delete_series": list(range(1, len(colours)))})
    small = {"num_font": {"size": 8}, "major_gridlines": GRID, "label_position": "low"}
    chart.set_x_axis({"num_format": "0", "min": 0, **small})
    chart.set_y_axis(
        {"num_format": number_format, **small} | ({"log_base": 10, "crossing": "min"} if logarithmic else {})
    )
    return chart
