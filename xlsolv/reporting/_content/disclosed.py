"""What the public report discloses of a filing: its templates, their rows and columns, and their figures."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from .._expressions import Key
from .._filing import Filing, Value
from .._specs import Block, is_filed
from . import claims
from .grids import block, c, r
from .job import REVISED
from .layouts import is_open, layouts

VARIANTS = {"S.02.01": "02", "S.05.01": "02", "S.12.01": "02", "S.17.01": "02", "S.19.01": "21", "S.22.01": "21"}
VARIANTS |= {"S.23.01": "01", "S.25.01": "21", "S.28.01": "01", "S.28.02": "01"}
_DISCLOSED = {
    "S.05.01": r"R(?!2700).*",
    "S.22.01": r"R0(0[1259]|1[01])0.C00(10|14|30|50|54|70|90)",
    "S.25.01": r"R....\.C0(040|109|130)|R0(?!120|450|460)...\.C0100",
}
# The public templates have no rows for a transitional deduction, so it is taken off these.
_DEDUCTED = {"S.12.01": {"R0110": ["R0010"], "R0120": ["R0030", "R0090"], "R0130": ["R0100"]}}
_DEDUCTED["S.17.01"] = {"R0290": ["R0010"], "R0300": ["R0160", "R0250", "R0260", "R0270"], "R0310": ["R0280"]}
_SHOWN_YEARS = 10
Cells = Mapping[Key, Value]


def public_cells(filing: Filing) -> Cells:
    cells: dict[Key, Any] = {x[:3]: value for x, value in filing.cells.items() if {v for _, v in x.sheet} <= {"No"}}
    for (code, row, column), amount in [*cells.items()]:
        for target in _DEDUCTED.get(code, {}).get(row, ()):
            cells[code, target, column] = cells.get((code, target, column), 0.0) + amount
    for key, amount in _all_lines(filing):
        cells[key] = cells.get(key, 0.0) + amount
    return cells


def _all_lines(filing: Filing) -> Iterator[tuple[Key, float]]:
    """Of the gross triangles. The years beyond the tenth join the earlier ones, with this year's figures alone."""
    for _, cell, value in claims.amounts_of(filing):
        row, column = int(cell.row[1:]), int(cell.column[1:])
        first, age = 10 if column < 200 else 200, (250 - row) // 10
        is_old, is_latest = age >= _SHOWN_YEARS, column in (first + 10 * age, 360)
        if row < 260 and column <= 360 and column not in (170, 180) and (is_latest or not is_old):
            shown = r(100 if is_old else row)
            totals = [360] * (column == 360) + [180] * (first == 10) + [170] * (first == 10 and is_latest)
            places = [(shown, first + 100 if is_old else column)] * (column != 360)
            places += [(line, total) for line in (shown, "R0260") for total in totals]
            yield from (((cell.template, line, c(number)), value) for line, number in places)


def public_blocks(code: str, filing: Filing) -> list[Block]:
    if code == claims.CODE:
        paid, sums, estimates, discounted, *_ = claims.blocks_of("Gross", _SHOWN_YEARS)
        return [_beside(paid, sums), _beside(estimates, discounted)]
    found, is_revised = [], filing.reference_date >= REVISED
    for one in layouts()[code].blocks:
        rows = []
        for row in one.rows:
            keys = ((code, row.code, column) for column in row.cells if is_filed(column))
            shown = (key for key in keys if is_open(key, VARIANTS[code] == "02", is_revised))
            cells = {x: row.cells[x] for *_, x in shown if re.fullmatch(_DISCLOSED.get(code, ".*"), f"{row.code}.{x}")}
            rows += [replace(row, cells=cells)] * bool(cells)
        columns = {x: title for x, title in one.columns.items() if any(x in row.cells for row in rows)}
        found += [Block(one.heading, columns, rows)] * bool(rows)
    if code == "S.25.01":
        risks = ["R0010 | Market risk", "R0030 | Life underwriting risk", "R0040 | Health underwriting risk"]
        found.append(
            block(
                "Methods", {"C0120": "Simplifications", "C0090": "USP"}, [*risks, "R0050 | Non-life underwriting risk"]
            )
        )
        del found[-1].rows[0].cells["C0090"]
    return found


def _beside(triangle: Block, totals: Block) -> Block:
    left = {row.code: row.cells for row in triangle.rows}
    rows = [replace(row, cells=left.get(row.code, {}) | row.cells) for row in totals.rows]
    return Block(triangle.heading, triangle.columns | totals.columns, rows)


def methods_used(filing: Filing) -> dict[Key, Value]:
    """Of S.25.01: the rows of S.26 that say a simplification is used, and the segments that have a USP."""
    found: dict[Key, Value] = {}
    usp = {
        "S.26.03": ("C0090",),
        "S.26.04": ("C0090", "C0100", "C0120", "C0130"),
        "S.26.05": ("C0020", "C0040", "C0050"),
    }
    for row, code in (("R0010", "S.26.01"), ("R0030", "S.26.03"), ("R0040", "S.26.04"), ("R0050", "S.26.05")):
        titles = {one.code: one.title for each in layouts()[code].blocks for one in each.rows}
        own = [(cell, str(value)) for cell, value in filing.cells.items() if cell.template == code and value]
        used = [x.row for x, text in own if x.column == "C0010" and not re.search(r"not used|^9(\.0)?$", text)]
        specific = [x.row for x, _ in own if x.column in usp.get(code, ()) and x.row not in ("R1050", "R0230")]
        found["S.25.01", row, "C0120"] = f"{code} {', '.join(used)}" if used else "None"
        found["S.25.01", row, "C0090"] = ", ".join(dict.fromkeys(titles.get(x, x) for x in specific)) or "None"
    return found
