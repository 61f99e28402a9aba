"""The usp template: the sigmas of several segments, their effect on the SCR, and the evidence for an application."""

from ..kit import Layout
from . import _annex, _data, _method, _summary, _workings
from ._data import SLOTS as SLOTS
from ._data import YEARS as YEARS


def lay_out() -> bytes:
    layout = Layout("usp", format_version=1)
    summary = _summary.settings(layout)
    with layout.input_sheets():
        _summary.volumes(layout)
        for slot in SLOTS:
            _data.lay_out(layout, slot)
    _method.lay_out(layout)
    for slot in SLOTS:
        _annex.lay_out(layout, slot, _workings.lay_out(layout, slot))
    _summary.results(layout, summary)
    inputs = ("Volumes", *(f"Data {slot}" for slot in SLOTS))
    printed = ("Summary", "Method", *(f"Annex {slot}" for slot in SLOTS))
    return layout.finish(
        front=("Summary", "Checks", *inputs, "Method", *(f"Annex {slot}" for slot in SLOTS)), printed=printed
    )
