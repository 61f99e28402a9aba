"""How the projections are compiled with numba, and kept on disk."""

import hashlib
import logging
import pickle
import threading
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Step = TypeVar("Step", bound=Callable[..., Any])

# Sums may be reordered, but NaN and infinity keep their meaning. Counting references would make threads queue.
OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
}


def step(function: Step) -> Step:
    """Callable from compiled code only.

    It is always inlined. Otherwise the run that compiles and those that load the cache call different copies of a
    step, whose sums differ in their last digits.
    """
    return cast(Step, numba.njit(no_cpython_wrapper=True, forceinline=True, **OPTIONS)(function))


def version_of(*sources: Path) -> int:
    """Numba's cache watches a function's own file alone, but its key takes in a closure's variables, such as this."""
    content = b"".join(path.read_bytes() for path in (*sources, Path(__file__)))
    return int(hashlib.sha256(content).hexdigest()[:12], 16)


class _Announcer(event.Listener):  # type: ignore[misc]
    """Numba calls it only when its cache has no answer."""

    def on_start(self, happening: object) -> None:
        _announce()

    def on_end(self, happening: object) -> None:
        pass


@cache
def _announce() -> None:
    logging.getLogger("xlsolv").info("Compiling the projections. This happens once, and takes up to a minute.")


def cached(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compiled once and kept on disk. A file of the cache that a crash or a full disk cut short is made again."""
    compiled, mending = numba.njit(cache=True, **OPTIONS)(function), threading.Lock()

    def call(*arguments: Any) -> Any:
        try:
            with nullcontext() if compiled.signatures else event.install_listener("numba:compile", _Announcer()):
                return compiled(*arguments)
        except (EOFError, pickle.UnpicklingError):
            with mending:
                if not compiled.signatures:  # else another thread has mended it, and may be running it
                    compiled.recompile()  # empties the cache's index
                return compiled(*arguments)

    return call
