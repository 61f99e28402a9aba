"""Many independent runs, on the local cores or a Dask cluster, resumed after an interruption."""

from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing as finally_closed
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from .._checks import whole
from .._threads import cores
from ..esg import Progress
from ._closing import Closing, Result, full_run, rough_run
from ._factors import Move
from ._journal import Journal

Reply = dict[str, Any]
"""Nothing but what JSON holds."""
Finished = Generator[tuple[int, Reply], None, None]
"""Each task's number with its result, in any order. Closing it ends the work."""
Pulse = Callable[[], None]
"""Called often while waiting. It raises once the user has cancelled."""


class RunError(RuntimeError):
    """The workers failed, through no fault of the inputs."""


class Job(Protocol):
    """One of many runs on the same inputs. Both are pickled."""

    def result(self, inputs: Any, progress: Progress | None = None, /) -> Reply: ...


@dataclass(frozen=True)
class Task:
    """A full run, or with a seed a rough one."""

    move: Move
    seed: int | None = None
    scenarios: int = 0

    def result(self, closing: Closing, progress: Progress | None = None) -> Result:
        if self.seed is None:
            return full_run(closing, self.move, 1, progress)
        return rough_run(closing, self.move, self.seed, self.scenarios)


@dataclass(frozen=True)
class Runner:
    """The figures do not depend on any of these."""

    workers: int | None = None
    """Local processes; one a core if None."""
    cluster: str | None = None
    """The address of a Dask scheduler, whose workers have this version of xlsolv."""
    folder: Path | None = None
    """Where finished runs are kept until the last is done, so that the same call resumes."""

    def full_runs(
        self, closing: Closing, moves: Sequence[Move], progress: Progress | None = None
    ) -> dict[Move, Result]:
        return dict(zip(moves, self.run(closing, [Task(move) for move in moves], progress), strict=True))

    def run(self, closing: Closing, tasks: Sequence[Task], progress: Progress | None = None) -> list[Result]:
        return self._run(closing, closing, tasks, [1 if task.seed is None else 0.05 for task in tasks], progress)

    def _run(
        self,
        inputs: object,
        key: object,
        tasks: Sequence[Job],
        weights: Sequence[float],
        progress: Progress | None,
        keep: bool = False,
    ) -> list[Reply]:
        """`key` tells the inputs from any others. With `keep`, the finished runs stay until they are abandoned."""
        journal = Journal(self.folder, (key, tasks))
        done = journal.read()
        share = sum(weights[k] for k in done)

        def pulse() -> None:
            if progress:
                progress(min(share / (sum(weights) or 1), 1))

        pulse()
        if left := {k: task for k, task in enumerate(tasks) if k not in done}:
            with finally_closed(self._started(inputs, left, pulse)) as finished:
                for k, result in finished:
                    journal.add(k, result)
                    done[k], share = result, share + weights[k]
                    pulse()
        if not keep:
            journal.remove()
        return [done[k] for k in range(len(tasks))]

    def _started(self, inputs: object, tasks: Mapping[int, Job], pulse: Pulse) -> Finished:
        from . import _cluster, _processes

        if self.cluster:
            return _cluster.finished(inputs, tasks, self.cluster, pulse)
        workers = cores() if self.workers is None else self.workers
        whole("workers", workers, 1, 1024)
        if min(workers, len(tasks)) > 1:
            return _processes.finished(inputs, tasks, min(workers, len(tasks)), pulse)
        return ((k, task.result(inputs, lambda share: pulse())) for k, task in tasks.items())
