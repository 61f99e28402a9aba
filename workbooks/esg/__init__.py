"""The esg template: risk-neutral and real-world scenarios, calibrated, simulated and tested by buttons."""

from .. import charts
from ..kit import HEADING, RESULT, RIGHT, Layout, Page
from ..macros import Buttons
from . import _inputs
from ._inputs import INDEX_MODELS as INDEX_MODELS
from ._inputs import MODELS as MODELS
from ._inputs import SCHEMES as SCHEMES
from ._inputs import hjm_volatilities as hjm_volatilities
from ._other_risks import OTHER_RISKS as OTHER_RISKS
from ._other_risks import other_risks as other_risks
from ._results import FAN_NOTE, Results, calibration

_MODELS = ("curve", "rate_model", "equity_model", "property_model")
_WORLD = (
    *(*_MODELS, "model_parameters", "equity_dividend_yield", "property_dividend_yield", "rates_with_equity"),
    *("rates_with_property", "equity_with_property", "slope_with_equity", "slope_with_property", "hjm_volatilities"),
    *OTHER_RISKS,
)
_INPUTS = {
    "calibrate": (
        *(*_MODELS, "swaption_volatilities", "histories", "periods_per_year", "swaption_weights", "swaption_skew"),
        *("market_model_shift", "market_model_factors", "swaption_tolerance"),
    ),
    "simulate": (
        *(*_WORLD, "scenarios", "years", "steps_per_year", "seed", "scheme", "normals", "option_quotes"),
        *("scenario_file", "replace_scenario_file", "swaption_volatilities", "swaption_tolerance"),
    ),
    "fit_history": ("ahlgrim_history", "anchor"),
    "project": (
        *(*_WORLD, *(f"real_world_{name}" for name in ("model", "scenarios", "years", "seed", "scheme", "file"))),
        *("ahlgrim_values", "ahlgrim_matrix", "equity_premium", "property_premium", "price_of_risk"),
        "replace_real_world_file",
    ),
    "test_file": (
        *("file_to_test", "curve", "their_headings", "their_equity_yield", "their_property_yield", "option_quotes"),
        *("swaption_volatilities", "swaption_tolerance"),
    ),
}
# When a button's results matter to the checks.
_NEEDED = {
    "calibrate": 'use_calibration="yes"',
    "project": 'use_real_world="yes"',
    "fit_history": 'AND(use_real_world="yes",ahlgrim_source="history",real_world_model="Ahlgrim")',
    "test_file": "COUNTA(file_to_test)>0",
}


def lay_out() -> bytes:
    layout = Layout("esg", format_version=1)
    buttons = Buttons(layout, [*_INPUTS])
    summary = _summary(layout, buttons)
    with layout.input_sheets():
        _inputs.risk_neutral(layout, buttons)
        _inputs.parameters(layout)
        _inputs.market(layout)
        other_risks(layout)
        _inputs.real_world(layout, buttons)
        _inputs.third_party(layout, buttons)
    calibration(layout, buttons)
    for prefix, button, name in (
        ("neutral", "simulate", "Risk-neutral"),
        ("real", "project", "Real-world"),
        ("file", "test_file", "File"),
    ):
        results = Results(layout, buttons, prefix, button, name)
        if prefix == "file":
            buttons.block(results.page, "file_notes", button, 2, 1, 20, [{}])
            results.row = 23
        if prefix != "real":
            results.tests()
        results.correlations(rows=15 if prefix == "neutral" else 45)
        if prefix != "real":
            results.extremes()
            results.bands()
        results.fans()
        if prefix == "neutral":
            for k, chart in enumerate(results.previews()):
                charts.place(summary, 17, chart, (385, 270), left=392 * k)
    buttons.runs(_INPUTS, _NEEDED)
    buttons.close()
    printed = ("Summary", "Calibration", "Risk-neutral results", "Risk-neutral swaptions", "Real-world results", "Runs")
    return layout.finish(front=("Summary", "Checks"), printed=printed)


def _summary(layout: Layout, buttons: Buttons) -> Page:
    page = layout.page("Summary", "Economic scenario generator", (40, 22, 24, 24))
    note = (
        "Calibrates, simulates and tests risk-neutral and real-world scenarios, and writes them to a file. Fill the"
        " sheets with yellow tabs, then press the buttons. Results are struck through while they are out of date."
    )
    page.paragraph(1, note, lines=2)
    buttons.place(page, 2, ("calibrate", "simulate", "fit_history", "project"), columns=4)
    page.put(5, 1, "Risk-neutral set", HEADING)

    def count(block: str, verdict: str) -> str:
        return f'COUNTIF(neutral_{block},"{verdict}")'

    figures = {
        "Rates": ("rate_model", ""),
        "Equity": ("equity_model", ""),
        "Scenarios": ("scenarios", ""),
        "Martingale tests passed": (count("martingales", "Passed"), "martingales_passed"),
        "Options repriced within their error": (count("options", "Passed"), "options_passed"),
        "Tests failed": (
            "+".join(count(name, "FAILED") for name in ("martingales", "options", "implied")),
            "tests_failed",
        ),
    }
    for row, (label, (text, name)) in enumerate(figures.items(), start=6):
        page.put(row, 1, label)
        page.formula(row, 2, text, {**(RESULT if name else RIGHT), "num_format": "#,##0"}, name)
    buttons.strike(page, "simulate", 9, 2, rows=3)
    page.all_checks(13)
    page.first_fault(15)
    page.paragraph(16, FAN_NOTE)
    return page
