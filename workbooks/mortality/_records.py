"""What the records give: by formulas from the sheet, by the button from a file, and whichever of them is in use."""

from dataclasses import dataclass

from ..kit import AMOUNT, DECIMAL, HEADER, RIGHT, STALE, WHOLE, Layout, Style, number
from ..macros import Buttons
from ._inputs import RULES

RATE, RATIO = number(RIGHT, "0.00000"), number(RIGHT, "0.000")
LEFT: Style = {"align": "left", "shrink": True}
COUNT, YEARS, AGE = number(RIGHT, AMOUNT), number(RIGHT, DECIMAL), number(RIGHT, WHOLE)
AGES = 121
_RATIO_OR_WORD: Style = {**RATIO, "shrink": True}


@dataclass(frozen=True)
class _Block:
    """The range in use is `name`_used, and the button's is read_`name`."""

    name: str
    call: str
    rows: int
    columns: list[tuple[float, Style]]
    title: str
    note: str


_BLOCKS = {
    "Cleaning": _Block(
        "cleaning",
        "MORTALITY_CLEANING({},{})",
        32,
        [(11, LEFT), (58, LEFT), (11, COUNT), (17, COUNT), (14, COUNT), (32, {**LEFT, "indent": 1})],
        "What became of every row",
        "Each row counts once, under its first reason. Rows count from the top of the file, or of the yellow table.",
    ),
    "Rows": _Block(
        "rows",
        "MORTALITY_CLEANING_ROWS({},200,{})",
        201,
        [(11, {**COUNT, "align": "left"}), (11, LEFT), (95, LEFT)],
        "Rows mended or rejected",
        "The first 200, faults first. Rows that are only outside the window are not listed.",
    ),
    "Crude": _Block(
        "experience",
        "MORTALITY_EXPERIENCE({},segment,level,{})",
        AGES + 1,
        [(6, AGE), (9, COUNT), (13, YEARS), (16, YEARS), *[(12.5, RATE)] * 6],
        "Crude rates of the segment to graduate",
        "The exposure counts a death to its next birthday; the central exposure stops at death.",
    ),
    "Segments": _Block(
        "segments",
        "MORTALITY_SEGMENTS({},segment,level,{})",
        51,
        [(22, LEFT), (11, COUNT), (9, COUNT), (16, COUNT), (11, _RATIO_OR_WORD), *[(11, RATIO)] * 6],
        "Segments",
        "Cox's ratio is a segment's force of mortality over that of the segment to graduate, at all the ages observed.",
    ),
}


def _styles(columns: list[tuple[float, Style]], row: int) -> list[Style]:
    return [
        style if row else {**HEADER, "align": style["align"], "indent": style.get("indent", 0)} for _, style in columns
    ]


def results(layout: Layout, buttons: Buttons) -> None:
    widths = [width for block in _BLOCKS.values() for width, _ in (*block.columns, (3, LEFT))]
    live = layout.page("From sheet", "Workings: the sheet Records, by formulas", widths, landscape=True)
    read = layout.page("From button", "Workings: what the button read", widths, landscape=True)
    live.put(1, 1, "From a file")
    live.formula(1, 2, 'TRIM(records_file&"")<>""', LEFT, "from_file")
    left = 1
    for sheet, block in _BLOCKS.items():
        looks = [style for _, style in block.columns]
        call = block.call.format("records,study_start,study_end", RULES)
        # With a file, the sheet may be empty or lack the segment.
        live.array(3, left, block.rows, f'IF(from_file,"",XLSOLV_PAD({call},{block.rows},{len(looks)}))', looks)
        live.highlight(3, left, 1, len(looks), "TRUE", HEADER)
        buttons.block(read, f"read_{block.name}", "read_records", 3, left, block.rows, looks)
        read.highlight(3, left, 1, len(looks), "TRUE", HEADER)
        layout.check_calculates(f"The sheet {sheet} calculates", live.area(3, left))

        page = layout.page(sheet, block.title, [width for width, _ in block.columns], landscape=sheet != "Rows")
        page.paragraph(1, block.note)
        for i in range(block.rows):
            for j, style in enumerate(_styles(block.columns, i)):
                pasted, found = (source.area(3 + i, left + j) for source in (read, live))
                either = f"IF(from_file,{pasted},{found})"
                figure = f'IF(from_file,IF({pasted}="","",{pasted}),{found})'
                if style is _RATIO_OR_WORD:  # Calc matches our text only once it is joined
                    figure = f'IF(ISNUMBER({either}),{either},{either}&"")'
                page.formula(3 + i, 1 + j, figure if i and "num_format" in style else f'{either}&""', style)
        page.name(f"{block.name}_used", 3, 1, block.rows, len(looks))
        page.sheet.freeze_panes(4, 0)
        page.sheet.repeat_rows(3)
        page.highlight(4, 1, block.rows - 1, len(looks), "AND(from_file,NOT(read_records_current))", STALE)
        left += len(looks) + 1


def cell(layout: Layout, name: str, i: int, j: int) -> str:
    page, top, left, _, _ = layout.names[name]
    return page.area(top + i, left + j)
