"""The closing template: every fact once, one button, and then the movement and the sensitivities."""

from ..macros import Buttons
from . import _between, _board, _checks, _filing, _inputs, _plan, _plan_inputs, _reruns, _results
from ._earlier import EARLIER as EARLIER

SHEETS = {
    "non_life": (
        *("Claims", "Segments", "Selections", "Links", "Business", "Treaties", "Non-life", "Natural perils", "Zones"),
        "Man-made",
    ),
    "life": (
        *("Policies", "Assumptions", "Tables", "Guide", "Model points", "Behaviour", "Life table", "Fund holdings"),
        *("Hedges", "Management", "Options", "Life tables", "Lapse tables", "Scenarios", "Other risks", "Swaptions"),
        *("Life", "Life reinsurers", "New policies", *_between.OF_THE_FUND),
    ),
}
"""Those that only one activity needs."""
_BUTTONS = ("close", "check_inputs", "stress", "freeze", "explain", "export", "plan", "distribution", *_between.INPUTS)
_REPORT = ("Summary", "Results", "Trail", "Movement", "Sensitivities", "Plan", "Plan years")
_HIDDEN = ("Lists", "Curves", "Facts", "Workings", "Store", "Plan store")


def lay_out() -> bytes:
    layout = _inputs.Inputs("closing", format_version=1)
    buttons = Buttons(layout, _BUTTONS)
    summary = _board.figures(layout, buttons)
    _inputs.lay_out(layout)
    _results.lay_out(layout, buttons)
    _reruns.lay_out(layout, buttons)
    _filing.lay_out(layout, buttons)
    _plan_inputs.lay_out(layout)
    _plan.lay_out(layout, buttons)
    _between.lay_out(layout, buttons)
    _board.plots(layout, summary)
    _checks.lay_out(layout, buttons)
    own = {"stress": _reruns.STRESSES, "explain": ("period", "prior")}
    own |= {"freeze": ("period", "line_results", "statutory_accounts"), "export": (*_filing.NAMES, "prior")}
    own |= _between.INPUTS
    own |= {"plan": _plan_inputs.NAMES, "distribution": (*_plan_inputs.NAMES, *_plan_inputs.OF_THE_PATHS)}
    needed = dict.fromkeys(("check_inputs", "freeze", "export", *_between.INPUTS), "FALSE") | _checks.NEEDED
    buttons.runs({name: own.get(name, ()) for name in _BUTTONS}, needed, shared=_inputs.NAMES)
    buttons.close()
    for name in _HIDDEN:
        layout.workbook.get_worksheet_by_name(name).hide()
    return layout.finish(
        front=(*_REPORT, "Today", "Distribution", "Checks", "Faults"), printed=(*_REPORT, "Record", "Runs")
    )
