"""The commands that put the add-in on a computer, check it and remove it. Each imports what only it needs."""

import contextlib
import shutil
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ..hosts.calculate import Host
from ..hosts.machine import HostError, data_folder, log_file
from ..xlsx.package import WorkbookError
from .console import refusals


class Program(StrEnum):
    EXCEL = "excel"
    LIBREOFFICE = "libreoffice"


OneProgram = Annotated[Program | None, typer.Option("--host", help="Only this program, even if it is not found.")]


def _for_each_program(action: str, hosts: list[Host]) -> bool:
    """One program's failure does not keep the other from its turn."""
    from .doctor import PROGRAMS

    sound = True
    for host in hosts:
        try:
            typer.echo(f"{PROGRAMS[host].TITLE}: {getattr(PROGRAMS[host], action)()}")
        except (WorkbookError, HostError) as error:
            typer.echo(f"{PROGRAMS[host].TITLE}: {error}", err=True)
            sound = False
    return sound


def install(host: OneProgram = None) -> None:
    """Install the add-in, for whichever of Excel and LibreOffice is there."""
    from ..hosts.compiling import compile_projections
    from .doctor import PROGRAMS

    hosts = [Host(host)] if host else [host for host, program in PROGRAMS.items() if program.is_present()]
    with refusals():
        if not hosts:
            raise HostError("found neither Excel for Windows nor LibreOffice; xlsolv calc works without them")
    with contextlib.suppress(OSError):  # it only holds the log
        data_folder().mkdir(parents=True, exist_ok=True)
    if not _for_each_program("install", hosts):
        raise typer.Exit(2)
    compile_projections()


def uninstall(host: OneProgram = None) -> None:
    """Remove the add-in. Your workbooks are not touched."""
    from xlsolv.reporting import forget_dpm

    from ..buttons import runs_folder
    from .doctor import PROGRAMS

    sound = _for_each_program("uninstall", [Host(host)] if host else list(PROGRAMS))
    if host is None:
        shutil.rmtree(runs_folder(), ignore_errors=True)
        with contextlib.suppress(OSError):
            runs_folder().parent.rmdir()
        with contextlib.suppress(OSError):
            forget_dpm()
        with contextlib.suppress(OSError):  # the folder stays if it holds anything that is not ours
            log_file().unlink(missing_ok=True)
            data_folder().rmdir()
    raise typer.Exit(0 if sound else 2)


def doctor(
    file: Annotated[Path | None, typer.Argument(help="Where --report writes; xlsolv-report.txt if omitted.")] = None,
    report: Annotated[
        bool, typer.Option("--report", help="Also write a file to send us. It holds no figure of yours.")
    ] = False,
) -> None:
    """Check the set-up, say how to mend each fault, and calculate a self-test in each host."""
    from .doctor import examine
    from .report import Report

    with refusals():
        record = Report(file or Path("xlsolv-report.txt")) if report or file else None
    faults = 0
    for title, findings in examine():
        typer.secho(title, bold=True)
        for finding in record.timed(title, findings) if record else findings:
            typer.secho(f"  {finding.verdict:<6}", fg="red" if finding.mend else "green", nl=False)
            typer.echo(finding.text + (f"\n        {finding.mend}" if finding.mend else ""))
            faults += bool(finding.mend)
    typer.echo(f"Faults to mend: {faults}." if faults else "All is well.")
    if record:
        with refusals():
            typer.echo(f"Wrote {record.write()}")
    raise typer.Exit(bool(faults))
