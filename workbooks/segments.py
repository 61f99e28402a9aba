"""What the usp and ifrs17 templates share: the table of volumes, the other charges and the head of the summary."""

from collections.abc import Mapping, Sequence

from xlsolv._segments import SEGMENTS

from . import insurer
from .forms import TEXT, YES_OR_NO, Form
from .insurer import capital, non_life
from .kit import AMOUNT, Layout, Page, Value

NAMES = tuple(segment.short_name for segment in SEGMENTS)
MODULES = {"non_life": "non-life", "health": "health"}
"""The stem of their named cells, and their label in a formula."""
VOLUME_ROWS = 30
COLUMNS = {"Segment": TEXT, "Premium volume": AMOUNT, "Reserve volume": AMOUNT, "Region": TEXT, "NP cover": TEXT}


def charges(form: Form) -> None:
    for stem, module in MODULES.items():
        form.field(f"{stem}_lapse", f"{module.capitalize()} lapse", capital.LAPSE[module])
        form.field(f"{stem}_catastrophe", f"{module.capitalize()} catastrophe", capital.CATASTROPHE[module])


def volumes(form: Form, more: Mapping[str, str], values: Mapping[str, Sequence[Value]]) -> int:
    """`more` are further columns, and `values` fill them by segment. Returns the row of the header."""
    example: list[list[Value]] = [
        [s.name, s.net_premiums, s.net_provisions, None, YES_OR_NO[not s.ceded], *values.get(s.name, ())]
        for s in non_life.segments()
    ]
    top = form.table("volumes", {**COLUMNS, **more}, example, VOLUME_ROWS, {"Segment": NAMES, "NP cover": YES_OR_NO})
    form.doubt_repeats("volumes")
    premiums, reserves = (form.page.area(top + 1, column, VOLUME_ROWS) for column in (2, 3))
    sums = f"SUM({premiums}),SUM({reserves})"
    finding = f'"Premiums of "&SUM({premiums})&" stand beside reserves of "&SUM({reserves})&". Look at their units."'
    form.doubt("premiums and reserves are of like size", f"OR(MIN({sums})=0,MAX({sums})<=50*MIN({sums}))", finding)
    return top


def summary(layout: Layout, title: str, widths: Sequence[float], purpose: str) -> Page:
    """Its first free row is 5."""
    page = layout.page("Summary", title, widths)
    page.sheet.fit_to_pages(1, 1)
    page.paragraph(1, f"{purpose} Fill the yellow cells. Use no figure unless all checks hold.", lines=2)
    page.paragraph(2, f"The example is {insurer.NAME}, an invented insurer, in euros.")
    page.all_checks(3)
    page.first_fault(4)
    return page
