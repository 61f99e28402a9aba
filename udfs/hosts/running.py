"""Presses a button in a saved workbook, with no spreadsheet open."""

from dataclasses import replace
from pathlib import Path

from xlsolv_workbooks import Template

from .. import pressing
from ..buttons import NOT_WRITTEN, Button, Cluster, Progress, no_cluster
from ..xlsx.book import Book
from ..xlsx.package import WorkbookError, read_file
from .calculate import Host, Outcome, calculate, recalculate


def run(
    content: bytes | Book,
    name: str | None = None,
    progress: Progress = lambda share: None,
    host: Host = Host.EMBEDDED,
    folder: Path | None = None,
    cluster: Cluster = no_cluster,
) -> Outcome:
    """Calculates, as inputs may be formulas; then runs, pastes and calculates again. It raises `pressing.Refused`."""
    book = content if isinstance(content, Book) else Book(content)
    account = _press(book, name, progress, host, folder, cluster)
    is_blocked = bool(account) and account[0].startswith(NOT_WRITTEN)
    return replace(calculate(book, host, folder), account=account, is_blocked=is_blocked)


def _press(
    book: Book, name: str | None, progress: Progress, host: Host, folder: Path | None, cluster: Cluster = no_cluster
) -> list[str]:
    button = pressing.find(book.value("template_name"), name)
    outputs = *button.outputs, *button.later
    for block in outputs:
        if (place := book.place(block)) and book.has_formula(*place):
            raise pressing.Refused(f"The range {block} holds a formula, which the results would replace; move it.")
    recalculate(book, host, folder)
    blocks = pressing.press(request := request_of(book, button, folder), progress, cluster)
    for key, grid in blocks.items():
        if place := book.place(key):
            book.paste(*place, grid)
    account = pressing.account(request, blocks)
    if status := book.place(pressing.STATUS):
        book.paste(*status, [[pressing.ending(request, account)]])
    return account


def request_of(book: Book, button: Button, folder: Path | None) -> pressing.Request:
    places = {key: place for key in (*button.inputs, *button.outputs, *button.later) if (place := book.place(key))}
    for key in button.inputs:
        if key not in places and (None, key) in book.names:
            raise WorkbookError(f"the name {key} is not one block of cells")
    values = {key: book.read(*places[key]) for key in button.inputs if key in places}
    addresses = {key: f"{sheet}!{area}" for key, (sheet, area) in places.items()}
    return pressing.Request(button.template, button.name, values, addresses, folder)


def example(template: Template, progress: Progress = lambda share: None) -> Outcome:
    """A template as it ships, laid out from its code, with all of its example's buttons pressed."""
    book = Book(template.lay_out())
    today = {name: book.named(name) for name in template.earlier}
    for k, name in enumerate((*["freeze"] * bool(today), *template.buttons)):
        for key, grid in today.items() if k < 2 else ():
            if place := book.place(key):
                book.paste(*place, template.earlier[key](grid) if name == "freeze" else grid)
        _press_undated(book, name, progress, "when the template was built")
    return _finished(book)


def shown(template: Template, progress: Progress) -> Outcome:
    """The built template, calculated again on this computer, with its first button pressed if that is quick."""
    book = Book(read_file(template.path))
    for name in template.buttons[: template.is_quick]:
        _press_undated(book, name, progress, "by xlsolv demo")
    return _finished(book)


def _press_undated(book: Book, name: str, progress: Progress, when: str) -> None:
    """The stamp bears no time, so that the same code writes the same file. The user has yet to press anything."""
    status = book.named(pressing.STATUS)
    _press(book, name, progress, Host.EMBEDDED, None)
    if place := book.place(pressing.STATUS):
        book.paste(*place, status)
    if stamp := book.place(f"{name}_run"):
        book.paste(*stamp, [[when]])


def _finished(book: Book) -> Outcome:
    if kept := book.place("kept"):  # it would change with every line of code
        book.paste(*kept, [[None] * kept[1].columns] * kept[1].rows)
    return calculate(book)
