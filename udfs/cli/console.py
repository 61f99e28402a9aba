"""What the commands print beside their results: refusals, progress and warnings."""

import contextlib
import logging
from collections.abc import Callable, Iterator

import typer

from ..hosts.calculate import Outcome
from ..hosts.machine import HostError
from ..xlsx.package import WorkbookError


@contextlib.contextmanager
def refusals(subject: str = "", *others: type[Exception]) -> Iterator[None]:
    refused: tuple[type[Exception], ...] = (WorkbookError, HostError, *others)
    try:
        yield
    except refused as error:
        typer.echo(f"xlsolv: {subject}{error}", err=True)
        raise typer.Exit(2) from error


class Said(logging.Handler):
    """Shows what the core logs."""

    def emit(self, record: logging.LogRecord) -> None:
        typer.echo(record.getMessage(), err=True)


@contextlib.contextmanager
def progress(label: str) -> Iterator[Callable[[float], None]]:
    """A bar on a terminal, which goes once it is done. Anywhere else, a line."""
    from rich.console import Console
    from rich.progress import Progress

    if not (console := Console(stderr=True)).is_terminal:
        typer.echo(f"{label}...", err=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(label, total=None)
        yield lambda share: bar.update(task, total=1, completed=share)


def report(outcome: Outcome) -> None:
    for warning in outcome.warnings:
        typer.echo(f"warning: {warning}", err=True)
    if outcome.first_fault:
        typer.echo(f"warning: all_checks is FALSE. {outcome.first_fault}", err=True)
    if outcome.notices:
        typer.echo(f"note: {outcome.notices}", err=True)
    for failure in outcome.failures:
        typer.echo(f"{failure.cell} {failure.error.value} {failure.cause}", err=True)
