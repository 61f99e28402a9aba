"""The mortality template: from policy records to a graduated, validated table."""

from ..kit import Layout
from ..macros import Buttons
from . import _graduation, _inputs, _records, _summary


def lay_out() -> bytes:
    layout = Layout("mortality", format_version=1)
    buttons = Buttons(layout, ["read_records"])
    summary = _summary.page(layout)
    with layout.input_sheets():
        _inputs.settings(layout, buttons)
        _inputs.tables(layout)
    _records.results(layout, buttons)
    _graduation.graduate(layout)
    _graduation.table(layout)
    _graduation.validate(layout)
    _summary.results(layout, summary)
    buttons.close()
    results = "Cleaning", "Rows", "Crude", "Segments", "Graduation", "Validation", "Table"
    printed = ("Summary", "Cleaning", "Segments", "Validation", "Table")
    return layout.finish(front=("Summary", "Checks", "Settings", "Records", "Reference", *results), printed=printed)
