"""The reserving template: one triangle, its reserves, their errors and cash flows, and S.19.01."""

from ..kit import Layout
from . import _inputs as inputs
from . import _results as results
from ._summary import ERROR, PAYOUT, add_charts, summary_page


def lay_out() -> bytes:
    layout = Layout("reserving", format_version=1)
    summary = summary_page(layout)
    inputs.triangle(layout)
    inputs.factors(layout)
    inputs.curve(layout)
    results.reserves(layout)
    flows = results.cash_flows(layout)
    results.bootstrap(layout)
    results.qrt(layout)
    inputs.past_provisions(layout)
    add_charts(layout, summary, flows)
    best_estimate = f"RESERVE_BEST_ESTIMATE_DETAIL(triangle,curve,{PAYOUT})"
    layout.detail("Error detail", "How Mack's error is made", f"MACK_MSEP_DETAIL({ERROR})", 90, (18, *[18] * 7, 90))
    layout.detail("Value detail", "How the best estimate is made", best_estimate, 130, (18, *[15] * 4, 70))
    layout.workbook.get_worksheet_by_name("Value detail").set_row(1, 32)
    inputs.findings(layout)
    inputs.workings(layout)
    for sheet in layout.workbook.worksheets():
        sheet.fit_to_pages(1, 1)
    printed = ("Summary", "Factors", "Reserves", "Cash flows", "Bootstrap", "S.19.01")
    return layout.finish(front=("Summary", "Checks"), printed=printed)
