"""One press of a button: from its named inputs to the blocks to paste. Hosts differ only in how cells travel."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from xlsolv import __version__

from . import dispatch
from .buttons import BUTTONS, Button, Cluster, Progress, Run, no_cluster
from .cells.grid import MAX_TEXT, Area, Cell, Grid, address
from .cells.reading import Fault
from .declaration import Function
from .xlsx.formulas import split_sheet

STATUS = "run_status"
"""The named cell that says how the last press ended."""

Result = TypeVar("Result")


class Refused(Exception):
    """Why nothing is pasted, in a sentence for the user."""


class Cancelled(BaseException):
    """Raised through the calculation by its `progress`. No handler of errors must stop it."""


@dataclass(frozen=True)
class Request:
    template: str
    button: str
    values: Mapping[str, Grid]
    places: Mapping[str, str]
    """The address of each input and output that the workbook has, such as Inputs!C5:D9."""
    folder: Path | None = None


def find(template: Cell, name: str | None) -> Button:
    """With no name, the template's main button."""
    buttons = BUTTONS.get(str(template))
    if not buttons:
        raise Refused("This workbook has no xlsolv button: its cell template_name names no template that has one.")
    key = (name or "").strip().lower().replace(" ", "_").replace("-", "_")
    found = buttons.get(key) if key else next(button for button in buttons.values() if button.is_main)
    if found is None:
        raise Refused(f"The template {template} has no button {name}; choose from: {', '.join(buttons)}.")
    return found


def press(request: Request, progress: Progress, cluster: Cluster = no_cluster) -> dict[str, Grid]:
    """Every output, filled to the size of its range, so that no row of an earlier result stays."""
    button = find(request.template, request.button)
    required = [argument.name for argument in button.function.arguments if argument.required]
    outputs = [*button.outputs, *(name for name in button.later if name in request.places)]
    for name in (*required, button.inputs[-1], *outputs):
        if name not in request.places or _area(request, name) is None:
            raise Refused(f"The named range {name} is missing, or is not one block of cells.")
    room = {name: (area.rows, area.columns) for name in outputs if (area := _area(request, name))}
    run = _run(request, room, progress, cluster)
    grids = [request.values.get(name, [[None]]) for name in button.inputs[:-1]]
    outcome = dispatch.run_button(button.function, grids, request.folder, run, partial(_fitted, run, button))
    if isinstance(outcome, Fault):
        raise Refused(_sentence(request, outcome))
    blocks, notes = outcome
    given = {name.rpartition("_")[2]: grid[0][0] for name, grid in zip(button.inputs, grids, strict=False)}
    fingerprint = request.values[button.inputs[-1]][0][0]
    stamp: list[Cell] = [
        datetime.now().strftime("%Y-%m-%d %H:%M:%S"),
        f"xlsolv {__version__}",
        given.get("seed"),
        given.get("regime"),
        "; ".join(dict.fromkeys([*run.notes, *notes]))[:MAX_TEXT] or None,
        fingerprint if isinstance(fingerprint, float) else None,
    ]
    try:
        return blocks | {button.outputs[-1]: _padded(run, button.outputs[-1], [[cell] for cell in stamp])}
    except Fault as fault:
        raise Refused(_sentence(request, fault)) from fault


def account(request: Request, blocks: Mapping[str, Grid]) -> list[str]:
    """What a button says of its own work, in a block such as export_outcome. It may have run, yet written nothing."""
    name = find(request.template, request.button).name
    return [str(row[0]) for row in blocks.get(f"{name}_outcome", ()) if row[0]]


def ending(request: Request, said: Sequence[str]) -> str:
    """For the status cell, from the button's account."""
    return said[0] if said else f"{find(request.template, request.button).label} is done."


def _run(request: Request, room: Mapping[str, tuple[int, int]], progress: Progress, cluster: Cluster) -> Run:
    def call(function: Function, grids: Sequence[Grid], files: dict[str, Path], finish: Callable[[Any], Any]) -> Any:
        return dispatch.run_button(function, grids, request.folder, None, finish, files)

    return Run(progress, room, request.folder, cluster, call, partial(_link, request))


def within(request: Request, work: Callable[[Run], Result], progress: Progress) -> Result:
    """For work on a button's inputs that pastes nothing. It is refused as a press would be."""
    function = Function(request.button, request.template, "", (), work, True)
    outcome = dispatch.run_button(function, (), request.folder, _run(request, {}, progress, no_cluster), lambda x: x)
    if isinstance(outcome, Fault):
        raise Refused(_sentence(request, outcome))
    result: Result = outcome[0]
    return result


def _fitted(run: Run, button: Button, blocks: Mapping[str, Grid]) -> dict[str, Grid]:
    assert blocks.keys() <= {*button.blocks, *button.later}, blocks.keys()
    pasted = (name for name in (*button.blocks, *button.later) if name in run.room)
    return {name: _padded(run, name, blocks.get(name, ())) for name in pasted}


def _padded(run: Run, name: str, grid: Grid) -> Grid:
    run.require_room(name, len(grid), max(map(len, grid), default=0))
    rows, columns = run.room[name]
    cells = [[*map(_pasted, row), *[None] * (columns - len(row))] for row in grid]
    return cells + [[None] * columns for _ in range(rows - len(cells))]


def _pasted(cell: Cell) -> Cell:
    """Calc would store a logical value as 1 or 0."""
    return ("no", "yes")[cell] if isinstance(cell, bool) else None if cell in (None, "") else dispatch.to_cell(cell)


def _area(request: Request, name: str) -> Area | None:
    return Area.parse(split_sheet(request.places[name])[1])


def _cell(request: Request, fault: Fault) -> tuple[str, str] | None:
    """The sheet, and the cell or the range at fault."""
    if fault.argument not in request.places or not (area := _area(request, fault.argument)):
        return None
    place = fault.place or ((0, 0) if area.rows * area.columns == 1 else None)
    cells = address(area.top + place[0], area.left + place[1]) if place else str(area)
    return str(split_sheet(request.places[fault.argument])[0]), cells


def _link(request: Request, fault: Fault) -> str:
    """An address that HYPERLINK takes."""
    found = _cell(request, fault)
    return "'{}'!{}".format(found[0].replace("'", "''"), found[1]) if found else ""


def _sentence(request: Request, fault: Fault) -> str:
    subject = fault.argument + (f" ({'!'.join(found)})" if (found := _cell(request, fault)) else "")
    return f"{subject}: {fault.reason}." if subject else f"{fault.reason[:1].upper()}{fault.reason[1:]}."
