"""Tasks shared out among the cores. The compiled steps, and most of numpy, run without Python's lock."""

import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ._checks import whole

Result = TypeVar("Result")
Progress = Callable[[float], None]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def shared_out(
    task: Callable[[int], Result], count: int, threads: int | None, progress: Progress | None = None
) -> list[Result]:
    """The results of `count` tasks, in order. The caller works too: woken after each, it would slow the others."""
    if threads is None:
        threads = cores()
    whole("threads", threads, 1, 1024)
    waiting, results = iter(range(count)), dict[int, Result]()

    def work(report: Progress | None) -> None:
        try:
            for k in waiting:
                results[k] = task(k)
                if report:
                    report(len(results) / count)
        finally:
            deque(waiting, maxlen=0)  # a failure or a cancellation leaves the others nothing to start

    with ThreadPoolExecutor(threads) as pool:
        others = [pool.submit(work, None) for _ in range(min(threads, count) - 1)]
        work(progress)
    for other in others:
        other.result()
    return [results[k] for k in range(count)]
