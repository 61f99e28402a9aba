"""The sheets Data: one segment's histories and triangle on each."""

from dataclasses import dataclass

import numpy as np

from .. import segments
from ..forms import YES_OR_NO
from ..insurer import non_life
from ..kit import AMOUNT, ASIDE, HEADING, INPUT, WHOLE, Layout, Page, Value

SLOTS = range(1, 7)
YEARS = 20
_RESERVE_CHOICES = ("the higher", "method 1", "method 2", "standard")


@dataclass(frozen=True)
class Method:
    """In its texts, # stands for the number of the slot."""

    key: str
    title: str
    function: str
    data: str
    settings: str
    has_data: str

    def of(self, slot: int, text: str, otherwise: str = '""') -> str:
        """A formula that is only worked out if this method has data."""
        return f"IF({self.has_data},{text},{otherwise})".replace("#", str(slot))


# Joined to "", an empty cell reaches Calc's add-in as empty, not as 0.
_BLEND = 'segment_#&"",regime'
PREMIUM = Method(
    "premium", "Premium", "USP_PREMIUM", "premiums_#,losses_#", f'{_BLEND},basis_#&"",np_cover_#&""', "has_premium_#"
)
METHOD_1 = Method(
    "lognormal", "Reserve, method 1", "USP_RESERVE_LOGNORMAL", "provisions_#,outcomes_#", _BLEND, "has_lognormal_#"
)
METHOD_2 = Method("one_year", "Reserve, method 2", "USP_RESERVE", "triangle_#", _BLEND, "has_one_year_#")
METHODS = PREMIUM, METHOD_1, METHOD_2


def lay_out(layout: Layout, slot: int) -> None:
    example, sheet = non_life.segments()[slot - 1], f"Data {slot}"
    page = layout.page(sheet, f"Data of segment {slot}", (20, *[12] * YEARS), landscape=True)
    page.sheet.fit_to_pages(1, 1)
    note = (
        f"Up to {YEARS} years, oldest first, expenses included. Clear the example before you paste. Leave a table empty"
        " to skip its method, and all three to skip the sheet."
    )
    page.paragraph(1, note, columns=14)
    _settings(page, layout, slot, example)
    top = 11
    premiums = list(zip(non_life.YEARS, example.premiums, example.losses, strict=True))
    histories = (
        (1, "Premium risk", ("Accident year", "Premium", "Losses"), ("premiums", "losses"), premiums),
        (
            5,
            "Reserve risk, method 1, net",
            ("Year", "Provisions", "Outcome"),
            ("provisions", "outcomes"),
            _run_off(example),
        ),
    )
    for column, heading, labels, names, rows in histories:
        page.put(top - 1, column, heading, HEADING)
        page.header(top, column, labels, right=range(3))
        page.inputs(top + 1, column, rows, YEARS, (WHOLE, AMOUNT, AMOUNT))
        for k, name in enumerate(names, start=1):
            page.name(f"{name}_{slot}", top, column + k, rows=YEARS + 1)
        page.name(f"{names[0]}_table_{slot}", top, column, YEARS + 1, 3)
    meanings = (
        "Premium: earned in the accident year.",
        "Losses: payments and outstanding claims, as estimated at the end of that same year.",
        "Provisions: the best estimate of outstanding claims at the start of the financial year.",
        "Outcome: for those same claims, the year's payments plus the best estimate at its end.",
    )
    for row, meaning in enumerate(meanings, start=top + 1):
        page.put(row, 9, meaning, ASIDE)
    low = top + YEARS + 3
    page.put(low - 1, 1, "Reserve risk, method 2: cumulative payments, net. Leave the future empty", HEADING)
    page.header(low, 1, ("Origin", *range(YEARS)), right=range(YEARS + 1))
    paid = [(year, *row) for year, row in zip(non_life.YEARS, _net(example), strict=True)]
    page.inputs(low + 1, 1, paid, YEARS, (WHOLE, *[AMOUNT] * YEARS))
    page.name(f"triangle_{slot}", low, 1, YEARS + 1, YEARS + 1)

    tables = f"premiums_table_{slot},provisions_table_{slot},triangle_{slot}"
    around = f"{page.area(top, 0, YEARS + 2, 9)},{page.area(low, 0, 200, 200)}"
    layout.check_inside(f"Every figure on the sheet {sheet}", around, tables, "drop the oldest years")
    ordered = []
    for row, column in ((top, 1), (top, 5), (low, 1)):
        years, amounts = (page.area(row + 1, column + k, YEARS) for k in (0, 1))
        steps = f"SUMPRODUCT(--({page.area(row + 2, column, YEARS - 1)}-{page.area(row + 1, column, YEARS - 1)}=1))"
        ordered.append(f"COUNT({years})=COUNTA({amounts}),{steps}=MAX(COUNT({years})-1,0)")
    remedy = '"Give each row of amounts its year, oldest first and with none left out. Clear what is left below."'
    layout.check(f"The years on the sheet {sheet} follow one another", f"AND({','.join(ordered)})", remedy)


def _settings(page: Page, layout: Layout, slot: int, example: non_life.Segment) -> None:
    fields = (
        ("segment", "Segment", example.name, segments.NAMES, ""),
        ("basis", "Premiums and losses", "gross", ("gross", "net"), "Gross or net of reinsurance"),
        ("np_cover", "NP cover", None, YES_OR_NO, "Needed only for net premiums under 2027"),
        ("use_premium", "Premium sigma to use", "own", ("own", "standard"), "In the SCR with USPs"),
        (
            "use_reserve",
            "Reserve sigma to use",
            "the higher",
            _RESERVE_CHOICES,
            "Art. 220: the most accurate method or, if that cannot be shown, the most conservative",
        ),
    )
    for row, (name, label, value, choices, note) in enumerate(fields, start=3):
        page.put(row, 1, label)
        page.sheet.merge_range(row, 2, row, 4, "", layout.format(INPUT))
        page.choice(row, 2, value, choices, f"{name}_{slot}")
        page.put(row, 5, note or None, ASIDE)


def _net(example: non_life.Segment) -> list[list[float]]:
    return [[round((1 - example.ceded) * paid) for paid in row] for row in example.triangle]


def _run_off(example: non_life.Segment) -> list[tuple[Value, ...]]:
    """The provisions that today's chain-ladder factors would have set at each closing."""
    rows, ages = _net(example), range(len(non_life.YEARS) - 1)
    factors = [sum(r[j + 1] for r in rows[: -j - 1]) / sum(r[j] for r in rows[: -j - 1]) for j in ages]
    to_come = [float(np.prod(factors[j:])) for j in range(len(rows))]
    history: list[tuple[Value, ...]] = []
    for closing in ages:
        steps = [(rows[i][closing - i : closing - i + 2], closing - i) for i in range(closing + 1)]
        opening = sum(before * (to_come[j] - 1) for (before, _), j in steps)
        outcome = sum(after * to_come[j + 1] - before for (before, after), j in steps)
        history.append((non_life.YEARS[closing + 1], round(opening, -3), round(outcome, -3)))
    return history
