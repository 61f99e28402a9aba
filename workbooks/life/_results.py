"""The sheets that the buttons paste into."""

from collections.abc import Sequence

from xlsolv import life

from ..forms import WRAPPED_HEADER
from ..kit import AMOUNT, ASIDE, DECIMAL, HEADING, NOTE, RIGHT, WHOLE, Layout, Page, Style, number
from ..macros import Buttons
from ._inputs import CHANGES

GROUPS, YEARS = 200, 160
_LEFT: Style = {"align": "left", "shrink": True}
_MONEY, _YEAR = number(RIGHT, "#,##0;-#,##0;–"), number({"align": "left"}, WHOLE)
_YEARLY = [_YEAR, *[number(RIGHT, DECIMAL)] * 4, *[_MONEY] * 11]


def _table(buttons: Buttons, page: Page, name: str, button: str, top: int, rows: int, styles: Sequence[Style]) -> None:
    """A block whose first row is its header."""
    buttons.block(page, name, button, top, 1, rows + 1, styles)
    for j, style in enumerate(styles, start=1):
        page.put(top, j, None, {**WRAPPED_HEADER, "align": style["align"], "indent": style.get("indent", 0)})
    page.sheet.set_row(top, 32)


def _page(layout: Layout, name: str, title: str, widths: Sequence[float], note: str, rows: int = 0) -> Page:
    page = layout.page(name, title, widths, landscape=sum(widths) > 110)
    page.paragraph(1, note, lines=1 + len(note) // int(sum(widths)))
    if rows:
        page.sheet.freeze_panes(4, 2)
        page.sheet.repeat_rows(3)
    return page


def sheets(layout: Layout, buttons: Buttons) -> None:
    note = "Present values. The best estimate is the benefits, the expenses and the commissions, less the premiums."
    page = _page(layout, "Products", "Best estimate by product", (34, 10, *[13.5] * 9), note, GROUPS)
    _table(buttons, page, "products", "value", 3, GROUPS + 1, [_LEFT, *[_MONEY] * 10])
    page.highlight(4, 1, GROUPS + 1, 11, f'${page.cell(4, 1)}="Total"', {"bold": True, "top": 1})

    note = "The capital at risk is net of reinsurance. Future profit is gross, and is set to 0 in a group that loses."
    page = _page(layout, "Groups", "For the MCR and own funds", (34, 11, 15, 14, 14, 84), note, GROUPS)
    _table(buttons, page, "groups", "value", 3, GROUPS, [_LEFT, _LEFT, *[_MONEY] * 3, {**ASIDE, "shrink": True}])

    note = "The values are those of the rows shocked, as S.26.03 and S.26.04 ask. A loss is net of reinsurance."
    page, top = _page(layout, "Shocks", "The loss under each shock", (22, 10, *[14] * 5), note), 3
    for module, name, title in (("life", "life_shocks", "Life"), ("health_slt", "health_shocks", "SLT health")):
        page.put(top, 1, title, HEADING)
        _table(buttons, page, name, "value", top + 1, len(life.SHOCKS[module]), [_LEFT, *[_MONEY] * 6])
        top += len(life.SHOCKS[module]) + 3

    widths, note = (
        (6, *[13.5] * 15),
        "Cash flows are not discounted. The policies are counted at the start of the year.",
    )
    page = _page(layout, "Years", "All the policies, year by year", widths, note, YEARS)
    _table(buttons, page, "years", "value", 3, YEARS, _YEARLY)

    shocks = sum(map(len, life.SHOCKS.values()))
    note = (
        "Each shock is laid on the policies that are expected in force at each date. The SCR joins life and SLT health."
    )
    page = _page(
        layout, "Run-off", "The run-off of the SCR, for the risk margin", (11, *[12] * (shocks + 1)), note, YEARS
    )
    _table(buttons, page, "run_off", "value", 3, YEARS, [_YEAR, *[_MONEY] * (shocks + 1)])

    note = "Each run changes every policy, whether it gains or loses. The net change is after reinsurance."
    page = _page(layout, "Sign-off", "The best estimate under changed assumptions", (38, *[15] * 4), note)
    _table(buttons, page, "reruns", "sign_off", 3, CHANGES + 1, [_LEFT, *[number(RIGHT, AMOUNT)] * 4])

    page = _page(layout, "One policy", "One policy, year by year", widths, "", YEARS)
    page.formula(
        1, 1, '"The policy "&policy&", which the sheet Changes names. A model point has all its policies."', NOTE
    )
    _table(buttons, page, "policy_years", "one_policy", 3, YEARS, _YEARLY)
