"""The cells of the closed templates: the closing's and the user's together, in the currency and with their totals."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from ...company import Closing
from ...regimes import Regime
from .._expressions import Key, expression
from .._filing import Cell, Codes, Value, refusal
from .._qrts import fill
from .._rules import half_step
from .._specs import GIVEN, is_amount, is_filed, specs
from . import balance, basics, claims
from .job import Job
from .layouts import filed_as, is_open, layouts

_WORKINGS = ("S.26.02", "S.26.04", "S.26.05", "S.27.01")
"""They show our workings of a charge, so an insurer that types its own may give their cells too."""


def screen_cells(closing: Closing) -> dict[Cell, Value]:
    """Those of `fill`, where a filing has them. A composite files S.28.02 in place of S.28.01."""
    return {
        Cell(*filed_as(key)): f"USP {value}" if value in ("gross", "net") and key[0] > "S.26.03" else value
        for key, value in fill(closing).cells.items()
        if value is not None and not (closing.insurer.is_composite and key[0] == "S.28.01")
        if isinstance(value, str) or math.isfinite(value)
    }


def _formula(cell: Cell) -> str:
    return layouts()[cell.template].cells[cell.row][cell.column]


def in_currency(cells: Mapping[Cell, Value], scale: float) -> dict[Cell, Value]:
    return {
        cell: x * scale if isinstance(x, int | float) and is_amount(_formula(cell)) else x for cell, x in cells.items()
    }


def _agree(cell: Cell, ours: Value, given: Value) -> bool:
    """The user's figure may be rounded."""
    if isinstance(ours, int | float) and isinstance(given, int | float):
        return abs(ours - given) <= half_step(_formula(cell))
    return ours == given


def gathered(job: Job) -> dict[Cell, Value]:
    """The closing's and the user's, with their totals, as far as this filing has them."""
    cells = in_currency(job.usual | job.cells, job.scale)
    cells = {
        cell: x for cell, x in cells.items() if cell.template not in job.absent or cell.template in job.given_templates
    }
    has_cells = {cell.template for cell in job.cells} | job.given_templates
    cells = {cell: value for cell, value in cells.items() if cell.template in has_cells}
    for cell, value in job.given.items():
        cell = _on_our_sheet(cell)
        is_theirs = bool(job.closing.insurer.own_charges) and cell.template in _WORKINGS
        if cell in job.cells and cell in cells and not is_theirs:
            if not _agree(cell, cells[cell], value):
                raise refusal(cell, f"the closing gives {cells[cell]}, so it cannot be given as {value}; leave it out")
        elif cell.template != basics.CONTENT:
            cells[cell] = value
    given = {*map(_on_our_sheet, job.given)}
    for (code, sheet), own in by_sheet(cells).items():
        cells |= {Cell(*key, sheet): value for key, value in _totals(code, own, job.closing.regime)}
    if not job.is_revised:
        _refuse_later_rows(job, cells)
    return {
        cell: x
        for cell, x in cells.items()
        if cell in given or cell.template not in layouts() or is_open(cell[:3], job.is_quarterly, job.is_revised)
    }


def _refuse_later_rows(job: Job, cells: Mapping[Cell, Value]) -> None:
    """A charge in a row that the taxonomy gains in 2027 would be left out of the filing."""
    for cell, value in cells.items():
        is_charge = cell.template in ("S.26.01", "S.26.02", "S.27.01")
        is_shown_elsewhere = cell.row in ("R0420", "R1946")
        if value and is_charge and not is_shown_elsewhere and not is_open(cell[:3], False, False):
            reason = f"regime {job.closing.regime.name} fills it, and the taxonomy of {job.day} has no such cell"
            raise refusal(cell, reason)


def _on_our_sheet(cell: Cell) -> Cell:
    """The answer No to Article 112 may be left out."""
    if cell.template == claims.CODE:
        return claims.on_our_sheet(cell)
    return cell._replace(sheet=()) if [value for _, value in cell.sheet] == ["No"] else cell


def by_sheet(cells: Mapping[Cell, Value]) -> dict[tuple[str, Codes], dict[Key, Value]]:
    found: dict[tuple[str, Codes], dict[Key, Value]] = {}
    for cell, value in cells.items():
        if cell.template in layouts() and not cell.key:
            found.setdefault((cell.template, _on_our_sheet(cell).sheet), {})[cell[:3]] = value
    return found


def _totals(code: str, cells: Mapping[Key, Value], regime: Regime) -> Iterator[tuple[Key, float]]:
    """The cells that follow from others, where any of those is filled."""
    texts, on_screen = layouts()[code].cells, code in specs()

    @cache
    def value(*key: str) -> Any:
        text = texts[key[1]][key[2]]
        if key in cells or text.startswith(GIVEN) or (on_screen and key[::2] != (balance.CODE, balance.COLUMN)):
            return cells.get(key)  # type: ignore[arg-type]
        formula = expression(text, key, layouts)
        if all(value(*read) is None for read in formula.cells):
            return None
        return formula.value(lambda *read: _number(value(*read), read), regime, 1, {})

    keys = ((code, row, column) for row, columns in texts.items() for column in columns if is_filed(column))
    return ((key, found) for key in keys if key not in cells and (found := value(*key)) is not None)


def _number(value: Any, key: Sequence[str]) -> float:
    if not isinstance(value, int | float | None):
        raise refusal(Cell(*key), f'"{value}" is not a number')  # type: ignore[arg-type]
    return value or 0.0
