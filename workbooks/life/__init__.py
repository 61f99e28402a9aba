"""The life template: the best estimate and the underwriting SCR of annuities, protection and income protection."""

from ..kit import Layout
from ..macros import Buttons
from . import _inputs, _results, _summary
from ._inputs import POLICY_COLUMNS as POLICY_COLUMNS

_SHARED = ("tables", "curve", "assumptions", "policies", "policies_file")
_INPUTS = {
    "value": (*_SHARED, "regime", "basic_curve"),
    "sign_off": (*_SHARED, "changes"),
    "one_policy": (*_SHARED, "policy", "beyond_boundary"),
}


def book(layout: Layout) -> None:
    """The sheets of the policies and their basis, for a template that has its own date and curve."""
    _inputs.policies(layout)
    _inputs.assumptions(layout, with_date=False)
    _inputs.tables(layout)
    _inputs.guide(layout)


def lay_out() -> bytes:
    layout = Layout("life", format_version=1)
    buttons = Buttons(layout, [*_INPUTS])
    summary = _summary.figures(layout, buttons)
    with layout.input_sheets():
        for form in (_inputs.policies, _inputs.assumptions, _inputs.tables, _inputs.market, _inputs.changes):
            form(layout)
    _results.sheets(layout, buttons)
    _inputs.guide(layout)
    _summary.findings(layout, buttons)
    _summary.plots(layout, summary)
    _inputs.doubt_example_left(layout)
    # The valuation stands alone: the two others matter once the user has pressed them.
    pressed = 'AND(COUNT({})>0,INDEX({}_run,1)<>"when the template was built")'
    blocks = {"sign_off": "reruns", "one_policy": "policy_years"}
    buttons.runs(_INPUTS, {name: pressed.format(block, name) for name, block in blocks.items()})
    buttons.close()
    printed = ("Summary", "Products", "Shocks", "Sign-off", "Runs")
    return layout.finish(front=("Summary", "Checks"), printed=printed)
