"""The alm template: the best estimate and the SCR of a with-profit savings fund."""

from .. import savings, savings_markets, savings_options
from ..forms import Form
from ..insurer import TAX_RATE
from ..kit import AMOUNT, PERCENT, Layout
from ..macros import Buttons
from . import _sign_off, _solvency, _summary, _years

_SHARED = savings_markets.INPUTS
_INPUTS = {
    "best_estimate": _SHARED,
    "solvency": (*_SHARED, "undertaking"),
    "one_scenario": (*_SHARED, "scenario_number"),
    "sign_off": (*_SHARED, "changes"),
    "plan": _SHARED,
}


def lay_out() -> bytes:
    layout = Layout("alm", format_version=1)
    buttons = Buttons(layout, [*_INPUTS])
    summary = _summary.figures(layout, buttons)
    with layout.input_sheets():
        savings_markets.market(layout)
        savings_markets.scenarios(layout)
        savings.fund(layout)
        savings_options.lay_out(layout)
        undertaking(layout)
        _sign_off.changes(layout)
    years = _years.means(layout, buttons)
    _years.one_scenario(layout, buttons)
    convergence = _years.points(layout, buttons)
    charges = _solvency.results(layout, buttons)
    _solvency.for_scr(layout, buttons)
    _sign_off.results(layout, buttons)
    _years.plan(layout, buttons)
    _summary.plots(layout, summary, years, convergence, charges)
    savings.agreement(layout)
    # The best estimate stands alone: the others matter once their results are there.
    blocks = {"solvency": "requirement", "one_scenario": "scenario_years", "sign_off": "reruns", "plan": "plan_years"}
    buttons.runs(_INPUTS, {button: f"COUNT({block})>0" for button, block in blocks.items()})
    buttons.close()
    printed = ("Summary", "Solvency", "Years", "Runs")
    return layout.finish(front=("Summary", "Checks"), printed=printed)


def undertaking(layout: Layout, note: str = "Only the button Solvency reads these.") -> None:
    form = Form(layout, "Undertaking", "Tax and operational risk", (30, 16, 60), note)
    rows: dict[str, savings.Setting] = {
        "Tax rate": (TAX_RATE, PERCENT, ""),
        "Tax on future profit": (0, AMOUNT, "On probable profit after the SCR's loss"),
        "Premiums": (60e6, AMOUNT, "Earned in the last 12 months, units aside"),
        "Prior premiums": (58e6, AMOUNT, "In the 12 months before"),
        "Unit-linked expenses": (0.9e6, AMOUNT, "Of the last 12 months"),
    }
    savings.settings(form, "undertaking", rows)
    form.close()
