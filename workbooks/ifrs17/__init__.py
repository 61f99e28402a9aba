"""The ifrs17 template: the risk adjustment by five methods, its allocation, and the CSM of three groups."""

from ..kit import Layout
from . import _groups, _inputs, _methods, _summary


def lay_out() -> bytes:
    layout = Layout("ifrs17", format_version=1)
    summary = _summary.settings(layout)
    with layout.input_sheets():
        _inputs.volumes(layout)
        _inputs.capital(layout)
        _groups.inputs(layout)
    _inputs.volumes_used(layout)
    curves = _methods.compare(layout)
    _methods.allocation(layout)
    _groups.roll_forward(layout)
    _summary.results(layout, summary, curves)
    _methods.details(layout)
    inputs = ("Volumes", "Capital", *(f"Group {group}" for group in _groups.GROUPS))
    printed = ("Summary", "Methods", "Allocation", "Roll-forward")
    return layout.finish(front=("Summary", "Checks", *inputs, "Methods", "Allocation", "Roll-forward"), printed=printed)
