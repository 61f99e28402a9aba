"""The sheets Annex: a segment's sigmas, sensitivities, tests and charts, to print with an application."""

from .. import charts
from ..forms import WRAPPED_HEADER
from ..kit import AMOUNT, ASIDE, GREY, HEADER, HEADING, PERCENT, RED, RESULT, RIGHT, TITLE, WHOLE, Layout, Page, number
from ._data import METHOD_1, METHOD_2, METHODS, PREMIUM, Method
from ._workings import Workings

_FIGURES = {"Own sigma": PERCENT, "Credibility c": "0%", "Standard sigma": PERCENT, "USP sigma": PERCENT}
_DROPPED = range(1, 6)
_SHOCKS = '"Last year shocked by "&ROUND(100*shock_low,1)&"%, "&ROUND(100*shock_high,1)&"%"'
_CHART, _CHART_ROWS = (410, 290), 15


def lay_out(layout: Layout, slot: int, workings: Workings) -> None:
    page = layout.page(f"Annex {slot}", "", (26, 30, 11, 12, 12, 11, 13, 80))
    page.formula(0, 1, f'"Annex {slot}: "&IF(segment_{slot}="","not used",segment_{slot})', TITLE)
    page.formula(1, 1, 'undertaking&", regime "&regime&IF(all_checks,"",". A CHECK FAILS: DO NOT USE.")', {})
    _sigmas(layout, page, slot)
    top = _sensitivities(layout, page, slot, 12)
    breaks, firsts = [], []
    for method in METHODS:
        breaks += [top] * (method is not PREMIUM)
        rows = 5 if method is METHOD_2 else 11
        page.put(top, 1, f"{method.title}: tests of the assumptions", HEADING)
        call = f"USP_{'RESERVE' if method is METHOD_2 else 'PREMIUM'}_TESTS({method.data},significance)"
        page.array(top + 1, 1, rows, method.of(slot, call), [{}, {}, *[number(RIGHT, "0.000")] * 4, RIGHT, ASIDE])
        page.highlight(top + 1, 1, 1, 8, "TRUE", HEADER)
        page.highlight(top + 2, 1, rows - 1, 7, f'EXACT(${page.cell(top + 2, 7)}&"","Rejected")', RED)
        page.name(f"{method.key}_tests_{slot}", top + 1, 1, rows, 8)
        firsts.append(page.area(top + 1, 1))
        top += rows + 2
        for k, chart in enumerate(_charts(layout, method, workings)):
            charts.place(page, top + k // 2 * _CHART_ROWS, chart, _CHART, k % 2 * (_CHART[0] + 6))
        top += 2 * _CHART_ROWS
    page.sheet.set_h_pagebreaks(breaks)
    page.sheet.print_area(0, 0, top, 7)
    layout.check_each(f"The tests of the sheet Annex {slot} calculate", firsts)


def _sigmas(layout: Layout, page: Page, slot: int) -> None:
    for column, label in enumerate(("Method", "Years", *_FIGURES, "Tests rejected"), start=1):
        page.put(3, column, label, HEADER if column == 1 else WRAPPED_HEADER)
    page.sheet.set_row(3, 30)
    for row, method in enumerate(METHODS, start=4):
        detail = f"{method.key}_detail_#"
        page.put(row, 1, method.title)
        page.formula(
            row, 2, method.of(slot, f"INDEX({detail},2,2)"), number(RIGHT, WHOLE), f"{method.key}_years_{slot}"
        )
        for column, (label, number_format) in enumerate(_FIGURES.items(), start=3):
            name = f"{method.key}_{label.split()[0].lower()}_{slot}"
            # Calc matches the text of an add-in only once it is joined to another.
            text = method.of(slot, f'INDEX({detail},MATCH("{label}",INDEX({detail},0,1)&"",0),2)')
            page.array(row, column, 1, text, [number(RESULT if label == "USP sigma" else RIGHT, number_format)])
            page.name(name, row, column)
        rejected = method.of(slot, f'SUMPRODUCT(--({method.key}_tests_#&""="Rejected"))')
        page.formula(row, 7, rejected, number(RIGHT, WHOLE), f"{method.key}_rejected_{slot}")
    first, second = (f"{method.key}_usp_{slot}" for method in (METHOD_1, METHOD_2))
    higher = f'IF(COUNT({first},{second})=0,"",MAX({first},{second}))'
    choice = f'MATCH(use_reserve_{slot},{{"the higher","method 1","method 2","standard"}},0)'
    reserve = f'CHOOSE({choice},{higher},{first},{second},"")'
    premium = f'CHOOSE(MATCH(use_premium_{slot},{{"own","standard"}},0),premium_usp_{slot},"")'
    for row, (risk, text) in enumerate((("premium", premium), ("reserve", reserve)), start=8):
        page.put(row, 1, f"{risk.capitalize()} sigma used")
        page.formula(row, 2, text, number(RESULT, PERCENT), f"{risk}_sigma_{slot}")
    page.put(10, 1, "Where none is shown, the standard sigma stays.", {"font_color": GREY})
    # An empty result would leave the standard sigma in the SCR, in silence.
    named = f'OR(segment_{slot}<>"",NOT(OR({",".join(method.has_data for method in METHODS)})))'.replace("#", str(slot))
    chosen = f'OR(LEFT(use_reserve_{slot},6)<>"method",ISNUMBER(reserve_sigma_{slot}))'
    listed = f"NOT(ISERROR(premium_sigma_{slot}&reserve_sigma_{slot}))"
    remedy = '"Name the segment, choose the two sigmas from their lists, and give data to the reserve method chosen."'
    layout.check(f"The choices on the sheet Data {slot} can be met", f"AND({named},{chosen},{listed})", remedy)


def _sensitivities(layout: Layout, page: Page, slot: int, top: int) -> int:
    """Returns the next free row."""
    page.put(top, 1, "Sensitivity of the USP, after credibility", HEADING)
    page.header(top + 1, 1, ("Method", "Years dropped, or shock", *_DROPPED), right=range(2, 7))
    row = top + 2
    for method in METHODS:
        page.put(row, 1, method.title)
        call = f"{method.function}_SENSITIVITY({method.data},{{}},{method.settings})".format
        enough = f'{method.key}_years_#-{{}}>=REGIME_VALUE("usp_history","minimum_years",regime)'.format
        lines = (
            [f'IF({enough(k)},{call(f"{k},0,0")},"")' for k in _DROPPED],
            [f'IF({enough(k)},{call(f"0,{k},0")},"")' for k in _DROPPED],
            [call(f"0,0,shock_{name}") for name in ("low", "high")],
        )
        page.name(f"{method.key}_sensitivities_{slot}", row, 3, len(lines), len(_DROPPED))
        page.put(row, 2, "The oldest years dropped")
        page.put(row + 1, 2, "The newest years dropped")
        page.formula(row + 2, 2, _SHOCKS, {"shrink": True})
        for texts in lines:
            for column, text in enumerate(texts, start=3):
                page.formula(row, column, method.of(slot, text), number(RIGHT, PERCENT))
            row += 1
    block = page.area(top + 2, 3, row - top - 2, len(_DROPPED))
    remedy = '"Point XLSOLV_WHY at the cell that shows an error, to see why."'
    layout.check(f"The sensitivities of the sheet Annex {slot} calculate", f"SUMPRODUCT(--ISERROR({block}))=0", remedy)
    return row + 1


def _charts(layout: Layout, method: Method, workings: Workings) -> list[object]:
    def series(table: str, x: int, y: int, is_line: bool = False) -> charts.Series:
        ranges = (workings.points[f"{method.key}_{table}", column] for column in (x, y))
        return "Expected" if is_line else "Observed", next(ranges), next(ranges), is_line

    def by(title: str, x: int, y: int) -> object:
        points = [series("residuals", x, y)]
        return charts.scatter(layout, f"Residuals by {title.lower()}", (title, "Residual"), points, (WHOLE, "0.0"))

    residual, score = (6, 7) if method is METHOD_2 else (5, 6)
    points = [series("residuals", score, residual), series("residuals", score, score, True)]
    q_q = charts.scatter(layout, "Q-Q plot", ("Normal quantile", "Residual"), points, ("0.0", "0.0"))
    if method is METHOD_2:
        return [by("Origin", 1, residual), by("Development", 2, residual), by("Diagonal", 3, residual), q_q]
    axes = ("Premium", "Losses") if method is PREMIUM else ("Opening provisions", "Outcome")
    points = [series("residuals", 2, 3), series("residuals", 2, 4, True)]
    proportional = charts.scatter(layout, "Proportionality", axes, points, (AMOUNT, AMOUNT))
    axes, points = ("Delta", "Objective above the optimum"), [series("profile", 1, 4, True)]
    return [
        proportional,
        by("Year", 1, residual),
        q_q,
        charts.scatter(layout, "Likelihood", axes, points, ("0.0", "0.00")),
    ]
