"""The commands. Each imports what only it needs, as all the buttons and functions take a second to load."""

import logging
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from xlsolv import __version__
from xlsolv_workbooks import TEMPLATES

from ..functions import FUNCTIONS
from ..functions.add_in import functions_about
from ..hosts.calculate import Host, Outcome, calculate
from ..xlsx import links
from ..xlsx.book import Book
from ..xlsx.package import WorkbookError, is_same_file, read_file, write_whole
from . import console, installing
from .console import refusals

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


class Kind(StrEnum):
    NON_LIFE = "non-life"
    LIFE = "life"
    COMPOSITE = "composite"


Form = Annotated[
    Host | None,
    typer.Option("--host", case_sensitive=False, help="The program that will open it; by default, the one installed."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check of the template does not hold.")]
Dpm = Annotated[
    Path | None,
    typer.Option("--dpm", metavar="FILE", help="EIOPA's annotated templates. Once is enough for a taxonomy."),
]
Force = Annotated[bool, typer.Option("--force", help="Replace a file that is already there.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"xlsolv {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Solvency II as worksheet formulas."""
    core = logging.getLogger("xlsolv")
    core.handlers = [console.Said()]
    core.setLevel(logging.INFO)


def _write_template(path: Path, built: bytes, host: Host | None, force: bool) -> None:
    """A file of that name may be a template that the user has filled."""
    from ..hosts.excel import installation as excel

    for_excel = host is Host.EXCEL or (host is None and excel.is_installed())
    content = links.linked(built, FUNCTIONS) if for_excel else built
    if not force and path.exists() and read_file(path) not in (content, built):
        raise WorkbookError(f"{path} is already there, with other content; choose another place, or add --force")
    write_whole(path, content)


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(help="Where to write.")] = Path("demo"),
    force: Force = False,
    host: Form = None,
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Lay each out from its code, and press all of its buttons. It is slower.")
    ] = False,
) -> None:
    """Write every template, calculated, and print the headline figures."""
    from ..hosts import running
    from ..pressing import Refused

    sound = True
    for number, template in enumerate(TEMPLATES.values(), start=1):
        path = folder / template.path.name
        with refusals("", Refused), console.progress(f"{number} of {len(TEMPLATES)}: {template.title}") as progress:
            outcome = (running.example if rebuild else running.shown)(template, progress)
            _write_template(path, outcome.content, host, force)
        book = Book(outcome.content)
        typer.echo(f"{template.title}: {path}")
        for label, name, number_format in template.headlines:
            value = book.named(name)[0][0]
            typer.echo(f"  {label:<36}{format(value, number_format) if isinstance(value, float) else 'error':>16}")
        checks = book.named("all_checks") == [[True]]
        typer.echo(f"  {'All checks':<36}{str(checks).upper():>16}")
        if not (rebuild or template.is_quick):
            typer.echo("  These rest on the proxies that came with the template; --rebuild fits them again.")
        console.report(outcome)
        sound = sound and checks and not outcome.failures
    raise typer.Exit(not sound)


@app.command()
def new(
    template: Annotated[str | None, typer.Argument(help="Leave it out, to see which to take for which job.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="The file to write.")] = None,
    force: Force = False,
    host: Form = None,
    blank: Annotated[bool, typer.Option("--blank", help="Leave out the example.")] = False,
    sources: Annotated[
        list[Path] | None,
        typer.Option("--from", help="Take the inputs of this workbook, which is never changed. It may be repeated."),
    ] = None,
    kind: Annotated[
        Kind | None, typer.Option(case_sensitive=False, help="Of a closing: hide the sheets of the other activity.")
    ] = None,
) -> None:
    """Write one template: with its example, blank, or filled from other workbooks."""
    from ..hosts import starting

    if template is None:
        lines = (f"  {name:<12}{each.job}" for name, each in TEMPLATES.items())
        typer.echo("\n".join(["Choose a template, as in: xlsolv new closing", *lines]))
        raise typer.Exit(2 if output or blank or sources or kind else 0)
    with refusals():
        if template.lower() not in TEMPLATES:
            raise WorkbookError(f"there is no template {template}; choose from: {', '.join(TEMPLATES)}")
        chosen = TEMPLATES[template.lower()]
        path = output or Path(chosen.path.name)
        _require_same_kind(chosen.path, path)
        if kind and not chosen.activities:
            raise WorkbookError(f"the template {chosen.name} is the same for every kind of insurer; leave out --kind")
        if blank or sources or kind not in (None, Kind.COMPOSITE):
            started = starting.start(chosen, path, sources or (), kind and kind.value)
        else:
            started = starting.Started(read_file(chosen.path), [])
        _write_template(path, started.content, host, force)
    typer.echo("\n".join([f"Wrote {path}", *started.notes]))


@app.command()
def functions(word: Annotated[list[str] | None, typer.Argument(help="Such as lapse, or risk margin.")] = None) -> None:
    """List the worksheet functions, or those whose name or help has these words."""
    found = functions_about(" ".join(word or ()))
    for function in found:
        typer.echo(f"{function.signature}\n    {function.help}")
    if not found:
        typer.echo("No function has these words; try fewer, or another.", err=True)
    raise typer.Exit(not found)


def _require_same_kind(source: Path, output: Path) -> None:
    if output.suffix.lower() != source.suffix.lower():
        raise WorkbookError(f"{output} must end in {source.suffix}, or Excel will refuse to open it")


@app.command()
def calc(
    book: Annotated[Path, typer.Argument(help="An .xlsx or .xlsm workbook. It is never changed.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The copy to write, with the new values.")],
    host: Annotated[Host, typer.Option(case_sensitive=False, help="What calculates it.")] = Host.EMBEDDED,
    strict: Strict = False,
) -> None:
    """Recalculate a workbook. If cells fail, list each with its cause and exit with 1."""
    content = _read_for_copy(book, output)
    with refusals(f"{book}: "):
        outcome = calculate(content, host, book.absolute().parent)
    _write_copy(output, outcome, strict)


@app.command()
def run(
    book: Annotated[Path, typer.Argument(help="A template with buttons. It is never changed.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The copy to write, with the results.")],
    button: Annotated[str | None, typer.Argument(help="The button to press; the main one if omitted.")] = None,
    host: Annotated[Host, typer.Option(case_sensitive=False, help="What calculates the formulas.")] = Host.EMBEDDED,
    cluster: Annotated[
        str | None,
        typer.Option(
            metavar="ADDRESS", help="A Dask scheduler for a plan or a proxy, or local to pass over your settings."
        ),
    ] = None,
    strict: Strict = False,
) -> None:
    """Press a button with no spreadsheet open, and recalculate. Ctrl+C cancels, and writes nothing."""
    from ..hosts import running, settings
    from ..pressing import Refused

    content = _read_for_copy(book, output)
    with refusals(f"{book}: ", Refused), console.progress("Running") as progress:
        outcome = running.run(
            content,
            button,
            progress,
            host,
            book.absolute().parent,
            lambda: settings.cluster(cluster),
        )
    _write_copy(output, outcome, strict)


@app.command()
def export(
    book: Annotated[Path, typer.Argument(help="A workbook, or a filing as .xbrl or .csv. It is never changed.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write: .xlsx, .xbrl or .csv.")],
    host: Annotated[Host, typer.Option(case_sensitive=False, help="What calculates it first.")] = Host.EMBEDDED,
    dpm: Dpm = None,
    quarterly: Annotated[
        bool | None, typer.Option("--quarterly/--annual", help="Which filing; by default, as the workbook says.")
    ] = None,
    override: Annotated[
        bool, typer.Option("--override", help="Write the filing even if validation rules fail.")
    ] = False,
    report: Annotated[bool, typer.Option("--report", help="Hide all sheets but those that print.")] = False,
    public: Annotated[bool, typer.Option("--public", help="Write the public report's annex, as .xlsx.")] = False,
) -> None:
    """Write a closing's filing, a filing in another form, or a copy of a workbook that needs no add-in."""
    from ..hosts import export as copies
    from ..pressing import Refused
    from . import filings

    if public or filings.is_filing(book) or filings.is_filing(output):
        with refusals("", Refused, filings.Refusal):
            if report:
                raise WorkbookError("--report is for a copy of a workbook, not for a filing")
            filings.export(book, output, host, dpm, quarterly, override, public)
        return
    with refusals():
        if dpm or quarterly is not None or override:
            raise WorkbookError(
                "--dpm, --quarterly, --annual and --override are for a filing: end the output in .xbrl or .csv"
            )
        content = read_file(book)
        copies.check_target(output, book)
    with refusals(f"{book}: "):
        draft = Book(content)
        kept = copies.keep_saved_values(draft) if host is Host.EMBEDDED else []
        outcome = calculate(draft.to_bytes() if kept else draft, host, book.absolute().parent)
        copy = copies.export(outcome.content, book.absolute().parent)
        copy = copies.report_alone(copy) if report else copy
    _write_copy(output, replace(outcome, content=copy, warnings=[*kept, *outcome.warnings]))


@app.command()
def compare(
    first: Annotated[Path, typer.Argument(help="A filing, as .xbrl or .csv.")],
    second: Annotated[Path, typer.Argument(help="Another.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="List them all in this .xlsx or .csv.")] = None,
    dpm: Dpm = None,
    tolerance: Annotated[float, typer.Option(help="Numbers that differ by no more than this are equal.")] = 0.0,
) -> None:
    """List the cells in which two filings differ. If there are any, exit with 1."""
    from . import filings

    with refusals("", filings.Refusal):
        are_same = filings.compare(first, second, output, dpm, tolerance)
    raise typer.Exit(not are_same)


@app.command()
def validate(
    filing: Annotated[Path, typer.Argument(help="An XBRL filing.")],
    dpm: Dpm = None,
    taxonomy: Annotated[
        Path | None, typer.Option(metavar="ZIP", help="EIOPA's taxonomy package, with external files.")
    ] = None,
) -> None:
    """Have Arelle read a filing under EIOPA's filing rules, offline. If it finds an error, exit with 1."""
    from . import filings

    with refusals("", filings.Refusal):
        is_sound = filings.validate(filing, dpm, taxonomy)
    raise typer.Exit(not is_sound)


def _read_for_copy(book: Path, output: Path) -> Book:
    with refusals():
        content = read_file(book)
        if is_same_file(output, book):
            raise WorkbookError("the output would replace the workbook itself; give it another name")
    with refusals(f"{book}: "):
        opened = Book(content)  # a file of another kind is refused as that, before its ending is compared
        _require_same_kind(book, output)
    return opened


def _write_copy(output: Path, outcome: Outcome, strict: bool = False) -> None:
    with refusals():
        write_whole(output, outcome.content)
    console.report(outcome)
    typer.echo(f"Wrote {output}" + (f"; formulas that fail: {len(outcome.failures)}" if outcome.failures else ""))
    for line in outcome.account:
        typer.echo(line)
    if outcome.is_blocked:
        raise typer.Exit(2)
    raise typer.Exit(bool(outcome.failures or (strict and outcome.first_fault)))


for _command in (installing.install, installing.uninstall, installing.doctor):
    app.command()(_command)
