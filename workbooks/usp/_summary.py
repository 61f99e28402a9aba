"""The sheets Summary, Volumes and SCR: the standard sigmas against the USPs, and what they do to the SCR."""

from .. import charts, insurer, segments
from ..forms import REGIME_CHOICES, WRAPPED_HEADER, Form
from ..insurer import capital
from ..kit import AMOUNT, ASIDE, HEADER, HEADING, INPUT, PERCENT, RED, RESULT, RIGHT, WHOLE, Layout, Page, number
from ._data import METHODS, SLOTS

_CHANGE = "+0.0%;-0.0%;0.0%"
_SHOWN = {
    "non_life_premium_reserve": "Non-life premium and reserve",
    "non_life": "Non-life",
    "health_premium_reserve": "Health premium and reserve",
    "health": "Health",
    "bscr": "Basic SCR",
    "scr": "SCR",
}
# What SCR_ASSEMBLY takes, in its order, then what it gives.
_CHARGES = {
    "non_life_premium_reserve": ("Premium and reserve", 'SCR_PREMIUM_RESERVE({},regime,"non-life")'),
    "non_life_lapse": ("Lapse", "N(non_life_lapse)"),
    "non_life_catastrophe": ("Catastrophe", "N(non_life_catastrophe)"),
    "health_premium_reserve": ("NSLT premium and reserve", 'SCR_PREMIUM_RESERVE({},regime,"health")'),
    "health_lapse": ("NSLT lapse", "N(health_lapse)"),
    "slt": ("SLT", "N(slt_health)"),
    "health_catastrophe": ("Catastrophe", "N(health_catastrophe)"),
    "market": ("Market", "N(market)"),
    "default": ("Default", "N(counterparty_default)"),
    "life": ("Life", "N(life)"),
    "intangibles": ("Intangibles", "N(intangibles)"),
    "operational": ("Operational", "N(operational)"),
    "adjustments": ("Adjustments", "N(adjustments)"),
}
_RESULTS = {"nslt": "NSLT health", "health": "Health", "non_life": "Non-life", "bscr": "Basic SCR", "scr": "SCR"}
_PARTS = {"non_life_premium_reserve": "Non-life", "health_premium_reserve": "Health", "market": "The rest"}


def settings(layout: Layout) -> Page:
    purpose = "Your own sigmas for up to six segments, their effect on the SCR, and an annex of evidence for each."
    page = segments.summary(layout, "Undertaking-specific parameters", (34, *[15] * 5), purpose)
    page.put(5, 2, insurer.NAME, {**INPUT, "shrink": True}, "undertaking")
    page.choice(6, 2, 2020, REGIME_CHOICES, "regime")
    for row, (name, value) in enumerate({"significance": 0.05, "shock_low": 0.05, "shock_high": 0.1}.items(), start=7):
        page.put(row, 2, value, number(INPUT, "0.0%"), name)
    labels = {
        "Undertaking": None,
        "Regime": "2020 applies until 29 January 2027, and 2027 after it",
        "Significance of the tests": "The chance of rejecting a true assumption",
        "First shock": "A rise in the last year's losses, for the sensitivities",
        "Second shock": None,
    }
    for row, (label, note) in enumerate(labels.items(), start=5):
        page.put(row, 1, label)
        page.put(row, 3, note, ASIDE)
    remedy = '"Fill in the regime, the significance and the two shocks on the sheet Summary."'
    layout.check("The settings are filled", "COUNTA(regime,significance,shock_low,shock_high)=4", remedy)
    return page


def volumes(layout: Layout) -> None:
    note = "All non-life and NSLT health segments, with a USP or not, net of reinsurance; and the rest of the SCR."
    form = Form(layout, "Volumes", "Volumes and other charges", (36, *[16] * 4), note)
    form.heading("Other capital charges", "The USPs leave these as they are.")
    segments.charges(form)
    form.field("slt_health", "SLT health", capital.SLT_HEALTH)
    form.field("market", "Market", capital.MARKET)
    form.field("counterparty_default", "Default", capital.DEFAULT)
    form.field("life", "Life", capital.LIFE)
    form.field("intangibles", "Intangibles", None)
    form.field("operational", "Operational", capital.OPERATIONAL)
    form.field(
        "adjustments", "Adjustments for loss absorption", capital.ADJUSTMENTS, note="Deducted, whatever their sign"
    )
    form.heading("Volumes", "A segment may take one row for each region. A USP ends its geographical diversification.")
    segments.volumes(form, {}, {})
    form.close()


def results(layout: Layout, page: Page) -> None:
    _scr(layout)
    page.header(11, 1, ("Capital requirement", "Standard", "With USPs", "Change"))
    for row, (key, label) in enumerate(_SHOWN.items(), start=12):
        style = RESULT if key == "scr" else RIGHT
        page.put(row, 1, label, {"bold": key == "scr"})
        page.formula(row, 2, f"{key}_standard", number(style, AMOUNT))
        page.formula(row, 3, f"{key}_with_usp", number(style, AMOUNT))
        change = f"IF({key}_standard=0,0,{key}_with_usp/{key}_standard-1)"
        page.formula(row, 4, change, number(style, _CHANGE), f"{key}_change")
    top = 19
    labels = (
        "Standard premium sigma",
        "Premium USP used",
        "Standard reserve sigma",
        "Reserve USP used",
        "Tests rejected",
    )
    page.put(top, 1, "Segment", {**HEADER, "valign": "top"})
    for column, label in enumerate(labels, start=2):
        page.put(top, column, label, WRAPPED_HEADER)
    page.sheet.set_row(top, 30)
    for slot in SLOTS:
        reserve = f"IF(has_one_year_{slot},one_year_standard_{slot},lognormal_standard_{slot})"
        page.formula(top + slot, 1, f'segment_{slot}&""', {})
        texts = f"premium_standard_{slot}", f"premium_sigma_{slot}", reserve, f"reserve_sigma_{slot}"
        for column, text in enumerate(texts, start=2):
            page.formula(top + slot, column, text, number(RESULT if column % 2 else RIGHT, PERCENT))
        rejected = ",".join(f"{method.key}_rejected_{slot}" for method in METHODS)
        page.formula(top + slot, 6, f'IF(COUNT({rejected})=0,"",SUM({rejected}))', number(RIGHT, WHOLE))
    page.highlight(top + 1, 6, len(SLOTS), 1, f"N({page.cell(top + 1, 6)})>0", RED)
    note = (
        "A premium sigma is gross or net as its data are. A rejected test is no failed check: read it in the segment's"
        " annex, and explain it. A USP needs the supervisor's approval."
    )
    page.paragraph(top + len(SLOTS) + 1, note, lines=2)
    labels_area, changes = page.area(12, 1, len(_SHOWN)), page.area(12, 4, len(_SHOWN))
    chart = charts.bars(layout, "What the USPs change", labels_area, changes, _CHANGE)
    charts.place(page, top + len(SLOTS) + 3, chart, (780, 320))


def _scr(layout: Layout) -> None:
    page = layout.page("SCR", "The SCR, with and without the USPs", (36, 26, *[15] * 6))
    page.header(2, 1, ("Part", "Charge", "Standard", "With USPs"), right=(2, 3))
    for column, (case, table) in enumerate((("standard", "volumes"), ("with_usp", "usp_volumes")), start=3):
        for row, (key, (label, text)) in enumerate(_CHARGES.items(), start=3):
            page.put(row, 1, _PARTS.get(key))
            page.put(row, 2, label)
            page.formula(row, column, text.format(table), number(RIGHT, AMOUNT), f"{key}_{case}" * (key in _SHOWN))
        below = 3 + len(_CHARGES)
        call = f"INDEX(SCR_ASSEMBLY({page.area(3, column, len(_CHARGES))},regime),0,2)"
        page.array(below, column, 1 + len(_RESULTS), call, [number(RIGHT, AMOUNT)])
        page.highlight(below, 1, 1, 4, "TRUE", HEADER)
        page.put(below, 1, "Assembled")
        for row, (key, label) in enumerate(_RESULTS.items(), start=below + 1):
            page.put(row, 2, label)
            page.name(f"{key}_{case}" * (key in _SHOWN), row, column)
    order = ("non_life_premium_reserve", "health_premium_reserve", "non_life", "health", "bscr", "scr")
    layout.check_each("The SCR calculates", [f"{key}_{case}" for case in ("standard", "with_usp") for key in order])

    # A sigma on one line of a segment holds for all its lines, so the USPs are lines with no volume.
    top, rows = len(_CHARGES) + len(_RESULTS) + 7, segments.VOLUME_ROWS + 1
    page.put(top - 1, 1, "The volumes, then the USPs", HEADING)
    page.padded(top, 1, rows, "volumes", [{}, *[number(RIGHT, AMOUNT)] * 4])
    page.header(top, 6, ("Premium sigma", "Sigma basis", "Reserve sigma"), right=range(3))
    for slot in SLOTS:
        texts = {1: f"segment_{slot}", 2: "0", 3: "0", 5: f'np_cover_{slot}&""', 6: f"premium_sigma_{slot}"}
        for column, text in (
            texts | {7: f'IF(basis_{slot}="","gross",basis_{slot})', 8: f"reserve_sigma_{slot}"}
        ).items():
            used = f'IF(COUNT(premium_sigma_{slot},reserve_sigma_{slot})=0,"",{text})'
            page.formula(
                top + rows + slot - 1,
                column,
                used,
                {} if column == 1 else number(RIGHT, PERCENT if column > 5 else WHOLE),
            )
    page.name("usp_volumes", top, 1, rows + len(SLOTS), 8)
    layout.check_calculates("The volumes fit their copy on the sheet SCR", page.area(top, 1))
    _check_volumes(layout)


def _check_volumes(layout: Layout) -> None:
    widths = (8, 30, 19, 14, 15, 19, 17, 17, 26, 14, 10, 14, 14)
    page = layout.page("Segments", "Premium and reserve risk with the USPs", widths, landscape=True)
    top, idle = 2, []
    for module, rows in (("non-life", 16), ("health", 8)):
        formats = (*[PERCENT] * 4, AMOUNT, AMOUNT, "0.00", AMOUNT, PERCENT, AMOUNT, AMOUNT)
        styles = [{}, {}, *(number({**RIGHT, "shrink": True}, number_format) for number_format in formats)]
        page.array(top, 1, rows, f'SCR_PREMIUM_RESERVE_TABLE(usp_volumes,regime,"{module}")', styles)
        page.highlight(top, 1, 1, 13, "TRUE", HEADER)
        premium, reserve, volume = (page.area(top + 1, column, rows - 4) for column in (3, 6, 10))
        idle.append(f"SUMPRODUCT((ISNUMBER({premium})+ISNUMBER({reserve}))*({volume}=0))")
        top += rows + 1
    remedy = '"Add the segment to the sheet Volumes, or clear its sheet Data."'
    layout.check("Each segment with a USP has a volume", f"{'+'.join(idle)}=0", remedy)
