"""The first sheet: the results, the choices and the charts."""

from .. import charts
from ..forms import YES_OR_NO
from ..insurer import CLOSING, CREDIT
from ..kit import AMOUNT, ASIDE, INPUT, PERCENT, RESULT, SERIES_COLOURS, Layout, Page, number
from ._inputs import BASIS, CHOICES, DIAGONALS, METHODS, SIDE

ERROR = f"triangle,last_sigma,{CHOICES},tail_error,tail_sigma,{BASIS}"
PAYOUT = f"{CHOICES},tail_years,payout_premiums,payout_loss_ratios,{BASIS}"
_EXPECTED = f"triangle,premiums,loss_ratios,{CHOICES},{BASIS}"
_RESULTS = (
    ("Reserve, chain ladder", "chain_ladder_total", f"CHAIN_LADDER_RESERVE(triangle,{CHOICES},{BASIS})", ""),
    (
        "Reserve, Bornhuetter-Ferguson",
        "bornhuetter_ferguson_total",
        f'IF(COUNTA(loss_ratios)=0,"no loss ratio",BORNHUETTER_FERGUSON_RESERVE({_EXPECTED}))',
        "",
    ),
    (
        "Reserve, Cape Cod",
        "cape_cod_total",
        f'IF(COUNTA(premiums)=0,"no premium",CAPE_COD_RESERVE(triangle,premiums,{CHOICES},{BASIS}))',
        "",
    ),
    (
        "Best estimate",
        "best_estimate",
        f"RESERVE_BEST_ESTIMATE(triangle,curve,{PAYOUT})",
        "The method below, discounted",
    ),
    ("Standard error to ultimate", "mack_error", f"SQRT(MACK_MSEP({ERROR}))", "Mack"),
    ("Standard error over one year", "one_year_error", f"SQRT(MERZ_WUTHRICH_MSEP({ERROR}))", "Merz-Wüthrich"),
)
_SETTINGS = (
    ("method", "Method", METHODS[0], METHODS, "For the cash flows, the best estimate and S.19.01"),
    (
        "amounts",
        "Amounts",
        None,
        ("cumulative", "incremental"),
        "Empty: cumulative, but refused if they look like increments",
    ),
    ("diagonals", "Latest diagonals", None, (), "5 diagonals give 4 link ratios. Empty: all"),
    ("tail", "Tail", None, ("exponential", "inverse power"), "A factor such as 1.05, or a curve. Empty: none"),
    ("tail_years", "Years to pay the tail", 1, (), ""),
    ("tail_error", "Standard error of the tail", None, (), "Empty: extrapolated"),
    ("tail_sigma", "Sigma of the tail", None, (), "Empty: extrapolated"),
    ("last_sigma", "Last sigma", "mack", ("mack", "log-linear", "regulation"), "For a development with one link ratio"),
    ("run_bootstrap", "Run the bootstrap", "yes", YES_OR_NO, ""),
    ("fill_qrt", "Fill S.19.01", "yes", YES_OR_NO, "It needs a yearly triangle of gross payments"),
)


def summary_page(layout: Layout) -> Page:
    page = layout.page("Summary", "Claims reserves", (32, 22, 54))
    page.paragraph(
        1,
        "The reserve of one triangle by three methods, its errors, its cash flows and S.19.01. Type over the yellow"
        f" cells, here and on the sheets Triangle, Factors, Curve and Past provisions. {CREDIT}",
        lines=3,
    )
    page.header(3, 1, ("Result", "Value", None))
    for row, (label, name, formula, note) in enumerate(_RESULTS, start=4):
        page.put(row, 1, label)
        page.formula(row, 2, formula, number(RESULT, AMOUNT), name)
        page.put(row, 3, note or None, ASIDE)
    layout.check_each("The results on the sheet Summary calculate", [name for _, name, _, _ in _RESULTS])
    page.put(10, 1, "    as a share of the reserve")
    share = 'IF(chain_ladder_total>0,one_year_error/chain_ladder_total,"no reserve")'
    page.formula(10, 2, share, number(RESULT, PERCENT), "one_year_share")
    page.put(10, 3, "Both errors are the chain ladder's, undiscounted", ASIDE)
    page.all_checks(11)
    page.first_fault(12)
    page.header(13, 1, ("Choice", "Value", None))
    for row, (name, label, value, listed, note) in enumerate(_SETTINGS, start=14):
        page.put(row, 1, label)
        if listed:
            page.choice(row, 2, value, listed, name)
        else:
            page.put(row, 2, value, INPUT, name)
        page.put(row, 3, note or None, ASIDE)
    row = 14 + len(_SETTINGS)
    page.put(row, 1, "Valuation date")
    page.put(row, 2, CLOSING, number(INPUT, "yyyy-mm-dd"), "valuation_date")
    page.put(row, 3, "That of the latest diagonal, and of the curve", ASIDE)
    later = (
        ("earlier_diagonals", "Earlier diagonals", DIAGONALS, "Empty: at 31 December, unless the headings say 3, 15…"),
        ("link_average", "Average of the link ratios", ("volume", "simple", "trimmed"), "Empty: weighted by volume"),
    )
    for k, (name, label, choices, note) in enumerate(later, start=row + 1):
        page.put(k, 1, label)
        page.choice(k, 2, None, choices, name)
        page.put(k, 3, note, ASIDE)
    switches = ",".join(f'OR({name}="yes",{name}="no")' for name in ("run_bootstrap", "fill_qrt"))
    layout.check("The two switches say yes or no", f"AND({switches})", '"Choose yes or no on the sheet Summary."')
    return page


def add_charts(layout: Layout, summary: Page, flows: Page) -> None:
    reserves = charts.bars(layout, "Reserves and best estimate", summary.area(4, 1, 4), summary.area(4, 2, 4), AMOUNT)
    reserves.set_x_axis({"visible": False, "min": 0, "major_gridlines": {"visible": False}})
    payments = layout.workbook.add_chart({"type": "column"})
    ranges = {"categories": f"={flows.area(5, 1, SIDE)}", "values": f"={flows.area(5, 2, SIDE)}"}
    payments.add_series({**ranges, "fill": {"color": SERIES_COLOURS[1]}, "gap": 50})
    payments.set_title({"name": f"Payments in the next {SIDE} years", "name_font": charts.FONT})
    payments.set_legend({"none": True})
    payments.set_y_axis({"num_format": AMOUNT, "major_gridlines": charts.GRID})
    for row, chart in ((28, reserves), (40, payments)):
        charts.place(summary, row, chart, (770, 230))
