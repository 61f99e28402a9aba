"""The premium allocation approach: one group by period, or a whole non-life book since its last year end."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

from xlsolv import InputError, ifrs17, reserving

from ...cells.curves.rates import AnyCurve
from ...cells.figures import Figures
from ...cells.grid import Cell, Grid
from ...cells.labels import Vocabulary
from ...cells.reading import Ranged, Reading
from ...cells.reserving.book import NOTE, records_of, rows
from ...cells.scalars import NUMBER, RATE, Flag, Level, label
from ...cells.tables import TEXT, Column, Table, optional
from ...declaration import formula
from ..book_arguments import Name, segment_named, tables, valued

_ISSUED = {
    "opening": "Opening",
    "revenue": "Insurance revenue",
    "incurred": "Claims and expenses incurred",
    "amortisation": "Acquisition cash flows expensed",
    "losses": "Losses on onerous contracts, and reversals",
    "past_service": "Changes to past claims",
    "finance": "Finance expenses",
    "premiums": "Premiums received",
    "acquisition": "Acquisition cash flows paid",
    "paid": "Claims and expenses paid",
    "closing": "Closing",
}
_HELD = {
    "opening": "Opening",
    "revenue": "Allocation of premiums",
    "incurred": "Recoveries on claims incurred",
    "losses": "Recoveries of losses, and reversals",
    "past_service": "Changes to past recoveries",
    "finance": "Finance income",
    "premiums": "Premiums paid",
    "paid": "Recoveries received",
    "closing": "Closing",
}
_COLUMNS = ["Remaining coverage", "Loss component", "Incurred claims", "Risk adjustment", "Total"]
_PERIODS = Table(
    {
        "period": optional(TEXT, "year; quarter; month; date; période"),
        "revenue": Column(NUMBER, "insurance revenue; earned premium; premiums earned"),
        "premiums": optional(NUMBER, "premiums received"),
        "acquisition": optional(NUMBER, "acquisition paid; acquisition cash flows"),
        "incurred": optional(NUMBER, "claims incurred"),
        "paid": optional(NUMBER, "claims paid"),
        "claims": optional(NUMBER, "closing claims; outstanding claims"),
        "risk_adjustment": optional(NUMBER, "closing risk adjustment"),
        "incurred_adjustment": optional(NUMBER, "risk adjustment incurred"),
        "finance": optional(NUMBER, "finance expenses"),
        "fulfilment": optional(NUMBER, "fulfilment cash flows"),
        "future_revenue": optional(NUMBER),
        "note": NOTE,
    },
    closed=True,
)
_OPENING = Figures(Vocabulary(dict.fromkeys(vars(ifrs17.Opening()), "")))
_REQUIRED = ("premiums_received", "opening_unearned", "opening_claims", "opening_risk_adjustment")
_OPTIONAL = (
    *("acquisition_paid", "expenses_paid", "opening_acquisition", "opening_loss", "opening_held_claims"),
    *("opening_held_risk_adjustment", "opening_loss_recovery", "opening_held_unearned", "reinsurance_paid"),
)
_LEDGERS = {
    **dict.fromkeys(_REQUIRED, Column(NUMBER)),
    **dict.fromkeys(_OPTIONAL, optional(NUMBER)),
    "sigma": optional(RATE),
}


def _read_periods(grid: Grid, reading: Reading) -> list[ifrs17.Activity]:
    labels = _PERIODS(grid, reading).columns["period"]
    if all(name and name.isdecimal() for name in labels):
        for k, (before, after) in enumerate(pairwise(map(int, labels)), start=1):
            if after <= before or (before < 2200 and after != before + 1):
                raise reading.refuse("give every period once, oldest first", reading.locate((k, "period")))
    return records_of(ifrs17.Activity, _PERIODS, grid, reading)


Periods = Annotated[Sequence[ifrs17.Activity], Ranged(_read_periods)]
Opening = Annotated[dict[str, float], Ranged(_OPENING)]
Ledgers = Annotated[Sequence[ifrs17.Ledger], rows(ifrs17.Ledger, _LEDGERS)]
Which = Annotated[str, label(Vocabulary(dict.fromkeys(("issued", "held", "segments", "findings"), "")))]


def _movements(group: ifrs17.Reconciliation, titles: dict[str, str]) -> list[list[Cell]]:
    return [[title, *group.movements[name], sum(group.movements[name])] for name, title in titles.items()]


@formula(family="IFRS 17")
def ifrs17_premium_allocation(
    periods: Periods, opening: Opening | None = None, expense_acquisition: Flag = False
) -> Grid:
    """A group under the premium allocation approach: each period's movements, from opening to closing.

    periods: a table, oldest first: revenue, and any of premiums, acquisition, incurred, paid, finance, and the closing
        claims, risk adjustment and fulfilment cash flows
    opening: labels and values: unearned, acquisition, loss component, claims, risk adjustment; none if omitted
    expense_acquisition: yes to expense acquisition cash flows when they are paid; amortised if omitted
    """
    rolled = ifrs17.allocate_premiums(periods, ifrs17.Opening(**opening or {}), expense_acquisition)
    lines = ([t, *line] for t, group in enumerate(rolled, start=1) for line in _movements(group, _ISSUED))
    return [["Period", "Movement", *_COLUMNS], *lines]


@formula(family="IFRS 17", inputs=valued, options=[tables])
def provisions_ifrs17(
    found: reserving.Provisions,
    ledgers: Ledgers,
    level: Level,
    table: Which = "issued",
    of: Name | None = None,
    closing_curve: AnyCurve | None = None,
    opening_curve: AnyCurve | None = None,
    expense_acquisition: Flag = False,
) -> Grid:
    """A non-life book under the premium allocation approach, rolled from the last year end to the valuation date.

    ledgers: a table: segment, premiums received, opening unearned, opening claims, opening risk adjustment, and more
    level: the confidence level of the risk adjustment, such as 0.75
    table: issued (if omitted), held, segments for the closing balances and the onerous test, or findings
    of: a segment, for the tables issued and held; the whole book if omitted
    closing_curve: your IFRS 17 rates, if they are not those of curve
    opening_curve: the rates of the last year end; the same as today's if omitted
    expense_acquisition: yes to expense acquisition cash flows when they are paid; amortised if omitted
    """
    found = reserving.provisions(found.book, closing_curve, found.regime) if closing_curve else found
    accounts = ifrs17.accounts(found, ledgers, level, opening_curve, expense_acquisition)
    if table == "issued":
        group = accounts.total_issued if of is None else accounts.issued[segment_named(found, of)]
        return [["Movement", *_COLUMNS], *_movements(group, _ISSUED)]
    if table == "held":
        group = accounts.total_held if of is None else accounts.held[segment_named(found, of)]
        return [["Movement", _COLUMNS[0], "Loss recovery", *_COLUMNS[2:]], *_movements(group, _HELD)]
    if of is not None:
        raise InputError("of", f"the table {table} is of the whole book; leave this out")
    if table == "findings":
        return [["Statement", "Finding"], ["The IFRS 17 ledgers agree with the book", accounts.finding or "None"]]
    lines: list[list[Cell]] = [["Segment", *_COLUMNS, "Held", "Fulfilment of cover", "Sigma"]]
    for name, group in accounts.issued.items():
        others = accounts.held[name].carrying_amount, accounts.fulfilment[name], accounts.sigmas[name]
        lines.append([name, *group.closing, group.carrying_amount, *others])
    group, held = accounts.total_issued, accounts.total_held.carrying_amount
    return [*lines, ["Total", *group.closing, group.carrying_amount, held, sum(accounts.fulfilment.values()), None]]
