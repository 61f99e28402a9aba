"""The sheets of inputs."""

from collections.abc import Mapping, Sequence

from xlsolv import reserving
from xlsolv._segments import BY_LINE

from ..forms import GENERAL, TEXT, Form
from ..insurer import NAME
from ..insurer.markets import risk_free_rates
from ..kit import AMOUNT, HEADING, WHOLE, Layout
from . import _example as example

SEGMENTS, SIDE = 20, 20
_RATE, _FACTOR = "0.0%", "0.000"
_TERMS = 150
_METHODS = [key.replace("_", " ") for key in reserving.METHODS]
_APPROACHES = ("cash flows", "simplified")


def _table(
    form: Form,
    name: str,
    columns: Mapping[str, str],
    rows: example.Rows,
    capacity: int,
    choices: Mapping[str, Sequence[str]] | None = None,
    lists: Mapping[str, str] | None = None,
) -> None:
    """`lists` gives the drop-down lists that are ranges, as Excel takes no typed list of over 255 characters."""
    top = form.table(name, columns, rows, capacity, choices)
    for label, source in (lists or {}).items():
        column = 1 + [*columns].index(label)
        rule = {"validate": "list", "source": f"={source}", "show_error": False}
        form.page.sheet.data_validation(top + 1, column, top + capacity, column, rule)
    form.page.sheet.freeze_panes(top + 1, 2)
    form.page.sheet.print_area(0, 0, top + min(capacity, 70), len(columns))
    form.page.sheet.fit_to_pages(1, 1)
    form.close()


def claims(layout: Layout, with_settings: bool = False) -> None:
    note = (
        "One row for each segment, accident year and development, with cumulative amounts, gross of reinsurance. The"
        " premium is the origin's earned premium. Incurred claims and net amounts are optional. You may paste a table"
        f" with its own headings, and with dates for developments. Example: {NAME}, in euros."
    )
    form = Form(layout, "Claims", "Claims and premiums", (22, 10, 14, *[15] * 6), note)
    if with_settings:
        form.field("amounts", "Amounts", None, TEXT, "cumulative or incremental; if empty, cumulative")
        form.field("year_end", "Month of the year end", 12, WHOLE, required=True)
    amounts = dict.fromkeys(("Paid", "Incurred", "Premium", "Net paid", "Net incurred"), AMOUNT)
    _table(form, "claims", {"Segment": TEXT, "Origin": WHOLE, "Development": WHOLE, **amounts}, example.claims(), 3000)


def segments(layout: Layout) -> None:
    note = (
        "One row a segment; only its name and its line of business are required. The method serves each origin that"
        " selects no other. A tail is a factor, exponential or inverse power. Trend and decay are Cape Cod's. Pattern"
        " names another segment whose factors stand in. Handling is a share of the claims, inflation is the yearly"
        " excess over that of the past, and events is the loading for events not in the data."
    )
    form = Form(layout, "Segments", "Segments", (18, 32, 27, *[10] * 8, 14, 14, 10, 10, 10, 14, 16), note)
    columns = {"Segment": TEXT, "Line": TEXT, "Method": TEXT, "Average": TEXT, "Diagonals": WHOLE}
    columns |= {"Tail": _FACTOR, "Incurred tail": _FACTOR, "Tail years": WHOLE, "Loss ratio": _RATE, "Trend": _RATE}
    columns |= {"Decay": "0.00", "Pattern": TEXT, "Booked reserve": AMOUNT}
    columns |= {"Handling": _RATE, "Inflation": _RATE, "Events": _RATE, "Written premium": AMOUNT, "Region": TEXT}
    form.page.name("segment_names", form.row + 1, 1, SEGMENTS)
    lists = {"Line": "line_names", "Method": "method_names"}
    _table(form, "segments", columns, example.segments(), SEGMENTS, {"Average": ("volume", "simple", "trimmed")}, lists)
    page = layout.page("Lists", "The choices of the drop-down lists", (36, 36))
    for column, (name, texts) in enumerate(zip(lists.values(), ([x.name for x in BY_LINE], _METHODS), strict=True), 1):
        for row, text in enumerate(texts, start=2):
            page.put(row, column, text)
        page.name(name, 2, column, len(texts))


def selections(layout: Layout) -> None:
    note = (
        "The selections of all segments are kept here. Give an origin a method or an ultimate, with your reason."
        " Ceded is the reinsurers' share of its reserve, for a treaty on the basis"
        " ratios. The prior ultimate is the one that you selected at the last year end."
    )
    form = Form(layout, "Selections", "Selections by origin", (18, 9, 29, 14, 36, 10, 14, 9, 14), note)
    columns = {"Segment": TEXT, "Origin": WHOLE, "Method": TEXT, "Ultimate": AMOUNT, "Reason": TEXT}
    columns |= {"Loss ratio": _RATE, "Premium": AMOUNT, "Ceded": _RATE, "Prior ultimate": AMOUNT}
    lists = {"Segment": "segment_names", "Method": "method_names"}
    _table(form, "origins", columns, example.selections(), SEGMENTS * SIDE, lists=lists)


def links(layout: Layout) -> None:
    note = (
        "Give an origin to leave out its link ratio, or a factor to replace the average. The development is the one"
        " that it starts from, and an origin's own year is 1."
    )
    form = Form(layout, "Links", "Link ratios left out, and chosen factors", (18, 11, 14, 9, 10, 44), note)
    columns = {"Segment": TEXT, "Triangle": TEXT, "Development": WHOLE, "Origin": WHOLE, "Factor": "0.0000"}
    choices, lists = {"Triangle": ("paid", "incurred")}, {"Segment": "segment_names"}
    _table(form, "links", {**columns, "Reason": TEXT}, example.links(), 200, choices, lists)


def business(layout: Layout) -> None:
    note = (
        "The cover still to be given, gross. Unearned business is in force, and bound business is agreed but has not"
        " begun. Planned business only adds to the premium volume. Future premiums are the part of the premium that is"
        " not yet due. Start, boundary and due are in months from the valuation date, and no cover past the boundary"
        " counts. An empty loss ratio is the segment's."
    )
    form = Form(layout, "Business", "Premium provision", (18, 11, 14, 14, 9, 8, 11, 10, 8, 9, 10, 12, 8, 12), note)
    columns = {"Segment": TEXT, "Kind": TEXT, "Premium": AMOUNT, "Future premiums": AMOUNT, "Months": WHOLE}
    columns |= {"Start": WHOLE, "Earning": TEXT, "Boundary": WHOLE, "Due": GENERAL}
    columns |= {**dict.fromkeys(("Loss ratio", "Expense ratio", "Acquisition ratio", "Lapse"), _RATE), "Method": TEXT}
    choices = {"Kind": ("unearned", "bound", "planned"), "Earning": ("even", "declining"), "Method": _APPROACHES}
    _table(form, "business", columns, example.business(), 120, choices, {"Segment": "segment_names"})


def treaties(layout: Layout) -> None:
    note = (
        "One row for each reinsurer of a segment. A quota share needs only its share. The basis net triangle reads the"
        " net columns of the sheet Claims, and ratios the column Ceded of the sheet Selections; both need the share of"
        " the premiums that is ceded. The probability of default follows the rating unless you give it."
    )
    form = Form(layout, "Treaties", "Reinsurance", (18, 20, 9, 13, 9, 10, 9, 13, 12, 12, 12), note)
    columns = dict.fromkeys(("Segment", "Reinsurer", "Rating", "Basis"), TEXT)
    columns |= dict.fromkeys(("Share", "Premium share", "Claims share", "Commission"), _RATE)
    columns |= {"Probability": "0.000%", "Loss given default": _RATE, "Method": TEXT}
    choices = {"Basis": ("quota share", "net triangle", "ratios"), "Method": _APPROACHES}
    _table(form, "treaties", columns, example.treaties(), 60, choices, {"Segment": "segment_names"})


def curves(layout: Layout) -> None:
    page = layout.page("Curves", "Discount rates", (10, 14, 4, 10, 14, 4, 10, 14))
    page.sheet.fit_to_pages(1, 1)
    text = "Annually compounded spot rates. The first curve includes any VA. IFRS 17 takes it too, unless you give the"
    page.paragraph(1, f"{text} second. With no third, the rates of the last year end were those of today.", lines=3)
    tables = {"curve": "Solvency II", "ifrs_curve": "IFRS 17", "opening_curve": "IFRS 17, last year end"}
    for k, (name, title) in enumerate(tables.items()):
        page.put(3, 1 + 3 * k, title, HEADING)
        page.header(4, 1 + 3 * k, ("Term", "Spot rate"), right=(0, 1))
        page.inputs(5, 1 + 3 * k, [] if k else risk_free_rates(), _TERMS, (WHOLE, "0.000%"))
        page.name(name, 5, 1 + 3 * k, _TERMS, 2)
    layout.check_inside("Every rate", page.area(5, 0, 1000, 20), ",".join(tables), "insert rows inside it")
    finding = '"On the sheet Curves, the lowest is "&ROUND(100*MIN(curve,ifrs_curve,opening_curve),2)&"%."'
    layout.doubt("No spot rate is below -1.5%", "MIN(curve,ifrs_curve,opening_curve)>=-0.015", finding)


def ledgers(layout: Layout) -> None:
    note = (
        "For IFRS 17 only: each segment's cash since the last year end, and its balances then, without a sign. Opening"
        " unearned is premium received and not earned. Opening claims are a present value. The last three amounts are"
        " optional, and an empty sigma is Mack's."
    )
    form = Form(layout, "Ledgers", "IFRS 17: cash and opening balances", (18, *[13] * 13, 8), note)
    cash = ("Premiums received", "Acquisition paid", "Expenses paid")
    opening = ("unearned", "acquisition", "loss", "claims", "risk adjustment", "held claims", "held risk adjustment")
    amounts = (*cash, *(f"Opening {name}" for name in (*opening, "loss recovery", "held unearned")), "Reinsurance paid")
    columns = {"Segment": TEXT, **dict.fromkeys(amounts, AMOUNT), "Sigma": _RATE}
    _table(form, "ledgers", columns, example.ledgers(), SEGMENTS, lists={"Segment": "segment_names"})


def doubt_example_left(layout: Layout) -> None:
    """A table of the example would calculate in silence beside segments of the same names."""
    first = example.claims()[0]
    gone = f"COUNTIF(claims,{first[3]})+COUNTIF(claims,{first[4]})=0"
    sheets = {"curve": "Curves", "segments": "Segments", "origins": "Selections", "links": "Links"}
    sheets |= {"business": "Business", "treaties": "Treaties"}
    layout.doubt_example_left("claims", gone, sheets)
