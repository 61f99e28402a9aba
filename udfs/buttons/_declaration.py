"""The one declaration of a button, and what its body may ask of the run."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..cells.grid import CellError, Grid
from ..cells.reading import Fault
from ..declaration import Body, Function, described

Blocks = Mapping[str, Grid]
"""What to paste, by named range. A block that is left out is cleared."""
NOT_WRITTEN = "NOT WRITTEN"
"""A button's outcome starts with this if it has results to paste, but could not write its file."""
Progress = Callable[[float], None]
Cluster = Callable[[], str | None]
"""Gives the address of the user's Dask scheduler. It comes from the host, never from a workbook."""


Call = Callable[[Function, Sequence[Grid], dict[str, Path], Callable[[Any], Any]], "tuple[Any, list[str]] | Fault"]
"""Reads cells as a function's arguments, with these files. Gives what the last makes of its result, and the notes."""


def _no_call(*arguments: object) -> Fault:
    return Fault("no host is there to read the cells")


def no_cluster() -> None:
    return None


@dataclass(frozen=True)
class Run:
    progress: Progress
    """Takes the share done. It raises once the user has cancelled."""
    room: Mapping[str, tuple[int, int]]
    """The rows and columns of each block's named range."""
    folder: Path | None = None
    cluster: Cluster = no_cluster
    call: Call = _no_call
    address: Callable[[Fault], str] = str
    """Of the cell at fault."""
    notes: list[str] = field(default_factory=list)
    """For the stamp, before what was assumed in reading the inputs."""

    def part(self, start: float, end: float) -> Progress:
        """The progress of one stage of the run."""
        return lambda share: self.progress(start + share * (end - start))

    def require_room(self, block: str, rows: int, columns: int = 1) -> None:
        """Call it before the work, so that a result too large for its sheet is refused at once."""
        height, width = self.room[block]
        if rows > height or columns > width:
            sizes = f"needs {rows:,} rows by {columns:,} columns, and the range {block} has {height:,} by {width:,}"
            raise Fault(f"the result {sizes}; ask for less, or insert rows or columns inside it", error=CellError.NUM)

    def free_memory(self) -> int:
        """The bytes that a run may take."""
        import psutil

        return int(0.8 * psutil.virtual_memory().available)

    def require_memory(self, size: float, argument: str) -> None:
        """`size` is in bytes, and `argument` the input to lower."""
        free = self.free_memory()
        if size > free:
            reason = f"this run needs {size / 1e9:,.1f} GB of memory, and the limit now is {free / 1e9:,.1f} GB"
            raise Fault(reason, argument, error=CellError.NUM)


@dataclass(frozen=True)
class Button:
    template: str
    name: str
    function: Function
    """Each argument is the named range of that name."""
    blocks: tuple[str, ...]
    is_main: bool
    later: tuple[str, ...] = ()
    """Blocks that were added after a release. Each is pasted only where the workbook has its range."""

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()

    @property
    def inputs(self) -> list[str]:
        """The last holds the fingerprint of the others."""
        return [*(argument.name for argument in self.function.arguments), f"{self.name}_inputs"]

    @property
    def outputs(self) -> list[str]:
        """The last says which run the others come from."""
        return [*self.blocks, f"{self.name}_run"]


DECLARED: dict[str, dict[str, Button]] = {}


def button(
    blocks: Sequence[str],
    main: bool = False,
    inputs: Callable[..., Any] | None = None,
    options: Sequence[Callable[..., Any]] = (),
    later: Sequence[str] = (),
) -> Callable[[Body], Body]:
    """Declare a button, named after the function, for the template named after its module.

    It is declared as a formula is, and takes a keyword-only `run: Run` besides. It returns its `Blocks`. The `main`
    one is what `xlsolv run` presses when it is given no other.
    """

    def declare(body: Body) -> Body:
        template = (inspect.getmodulename(inspect.getfile(body)) or "").removeprefix("_")
        function = described(body.__name__, template, body, inputs, options)
        declared = Button(template, function.name, function, (*blocks,), main, (*later,))
        DECLARED.setdefault(template, {})[function.name] = declared
        return body

    return declare
