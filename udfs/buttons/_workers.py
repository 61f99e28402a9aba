"""Where a button's many runs go: to the local cores, as far as memory allows, or to the user's cluster."""

from collections.abc import Iterator
from contextlib import contextmanager

from xlsolv import orsa
from xlsolv._threads import cores

from ..cells.reading import Fault
from ._declaration import Run
from ._files import runs_folder

_PYTHON = 300e6
"""The bytes of a worker at rest."""


@contextmanager
def workers(memory: float, run: Run) -> Iterator[orsa.Runner]:
    """`memory` is the bytes of one run."""
    cluster, each = run.cluster(), memory + _PYTHON
    if cluster is None:
        run.require_memory(each, "scenarios")
    try:
        yield orsa.Runner(max(min(cores(), int(run.free_memory() / each)), 1), cluster, runs_folder())
    except orsa.RunError as error:
        raise Fault(f"{error}. Finished runs are kept: press again to go on") from error
