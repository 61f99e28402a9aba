"""The scr template: the whole standard formula, from a list of holdings to the QRTs."""

from xlsolv import reporting

from ..kit import Layout
from . import (
    _agreement,
    _balance_inputs,
    _catastrophe_inputs,
    _facts,
    _long_term,
    _markets,
    _results,
    _risk_inputs,
    _tables,
    _to_copy,
)
from ._agreement import REMEDIES as REMEDIES
from ._balance_inputs import ABSORBED as ABSORBED
from ._balance_inputs import ASSET_CLASSES as ASSET_CLASSES
from ._balance_inputs import HOLDING_COLUMNS as HOLDING_COLUMNS
from ._calculation import Calculation
from ._markets import REGIMES as REGIMES
from ._qrt_sheets import Qrts
from ._risk_inputs import LIFE as LIFE
from ._risk_inputs import SCENARIO_COLUMNS as SCENARIO_COLUMNS
from ._steps import BOOK

_INPUTS = (
    *(_markets.inputs, _balance_inputs.holdings, _balance_inputs.cash_flows),
    *(_balance_inputs.other_items, _risk_inputs.counterparties, _risk_inputs.life_scenarios, _risk_inputs.volumes),
    *(_catastrophe_inputs.natural, _catastrophe_inputs.man_made, _catastrophe_inputs.health),
    *(_catastrophe_inputs.reinsurance, _risk_inputs.premiums),
)
_FRONT = ("Summary", "Checks", "Compare", "Sensitivities", "Measures", "Allocation")


def lay_out() -> bytes:
    """Sheets are added in the order that puts each check after those of its inputs."""
    layout, calculation = Layout("scr", format_version=1), Calculation()
    summary = _results.summary(layout, calculation)
    with layout.input_sheets():
        inputs(layout)
        _agreement.check_rows(layout)
    qrts = Qrts(calculation)
    qrts.lay_out(layout)
    markets_and_facts(layout)
    calculation.add_sheet(layout)
    _agreement.check(layout, calculation)
    _agreement.doubt_example_settings(layout, calculation)
    _results.waterfall(layout, calculation, summary, *_tables.lay_out(layout, calculation))
    _results.compare(layout, calculation)
    _results.sensitivities(layout, calculation)
    _long_term.lay_out(layout, calculation)
    _results.allocation(layout, calculation, _balance_inputs.HOLDINGS)
    qrts.rules(layout)
    _to_copy.lay_out(layout, calculation)
    _market_detail(layout, calculation)
    _holdings_report(layout, calculation)
    calculation.fill()
    printed = ("Summary", "Compare", "Sensitivities", "Measures", *reporting.specs())
    return layout.finish(front=_FRONT, printed=printed)


def inputs(layout: Layout, with_report: bool = True) -> None:
    _balance_inputs.settings(layout, with_report)
    for add in _INPUTS:
        add(layout)


def markets_and_facts(layout: Layout, with_losses: bool = True) -> None:
    """The sheets that gather the inputs for each of the three regimes."""
    _markets.curves(layout)
    _facts.lay_out(layout, with_losses)


def _market_detail(layout: Layout, calculation: Calculation) -> None:
    lines = _balance_inputs.HOLDINGS
    call, rows = calculation.cells(f"SCR_MARKET_PORTFOLIO_DETAIL({BOOK},,{lines})"), lines + 500
    widths = (46, 32, 24, 26, *[16] * 11, 20, 16, 16, 75, 2)
    layout.detail("Market detail", "Market risk, line by line", call, rows, widths, spare=1)


def _holdings_report(layout: Layout, calculation: Calculation) -> None:
    """It is one more trip of the holdings to Python, so it is made only when it is asked for or needed."""
    lines = _balance_inputs.REPORTED
    facts = "holdings,regime_curves,valuation_date,regime,regime_parameters,reporting_currency"
    sound = calculation.cells("IFERROR([check_holdings]=TRUE,FALSE)")
    call = f'IF(AND({sound},report_holdings="no"),"No line is in doubt.",PORTFOLIO_REPORT({facts},{lines}))'
    widths = (9, 30, 20, 34, 34, 7, 22, 15, 9, 110)
    note = (
        f"PORTFOLIO_REPORT, for the first {lines} lines. Faulty lines come first. Settings can have it always filled."
    )
    layout.detail("Holdings report", "How each holding was read", call, lines + 500, widths, note=note)
