"""The orsa template: the ratio between two closings, how far to trust it, and the years ahead."""

from .. import savings, savings_markets, savings_options
from ..alm import undertaking
from ..kit import Layout
from ..macros import Buttons
from . import _dashboard, _inputs, _pasted, _results
from ._pasted import STATES as STATES
from ._pasted import long_sheet as long_sheet

_SHARED = (*savings_markets.INPUTS, "undertaking", "grid")
_INPUTS = {
    "calibrate": (*_SHARED, "fitting_states", "rough_states", "rough_scenarios"),
    "backtest": (*_SHARED, "backtest_states"),
}


def lay_out() -> bytes:
    layout = Layout("orsa", format_version=1)
    buttons = Buttons(layout, [*_INPUTS])
    with layout.input_sheets():
        _inputs.today(layout)
        _inputs.outlook(layout)
        _inputs.proxies(layout)
        savings_markets.market(layout)
        savings_markets.scenarios(layout, count=256)
        savings.fund(layout)
        savings_options.lay_out(layout)
        undertaking(layout, "The fund stands for the whole undertaking.")
    _dashboard.lay_out(layout, buttons)
    _results.ratio(layout, buttons)
    _results.ahead(layout, buttons)
    _results.backtest(layout)
    _pasted.lay_out(layout, buttons)
    savings.agreement(layout)
    buttons.runs(_INPUTS)
    buttons.close()
    printed = ("Dashboard", "Ratio", "Ahead", "Backtest", "Runs")
    return layout.finish(
        front=("Dashboard", "Checks", "Today", "Outlook", "Proxies", "Ratio", "Ahead", "Backtest"), printed=printed
    )
