"""A long table of claims or payments: one amount a row, with its origin and its development or date."""

import re
from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated

import numpy as np

from xlsolv import reserving

from ..dates import read_date
from ..grid import Cell, CellError, Grid, is_empty, quoted
from ..labels import Vocabulary, plain
from ..numbers import Numbers, is_number
from ..reading import Place, Ranged, Reading
from ..scalars import NUMBER, Scalar, label
from .columns import Columns
from .lags import lagged, refuse_stretched_ranks
from .periods import CALENDAR, DEVELOPMENT, ORIGIN, read_period
from .triangles import Kind


def _counting(unit: str, french: str) -> str:
    """Such as "development month", "lag (months)" and "age in months"."""
    forms = f" {unit}", f" {unit}s", f" in {unit}s", f" en {french}"
    return "".join(
        f"{name}{form};" for name in ("development", "dev", "lag", "age", "delay", "délai") for form in forms
    )


_HEADERS = Vocabulary(
    {
        "origin": ORIGIN,
        "development": DEVELOPMENT,
        "years": _counting("year", "années") + "année de développement; année de déroulement",
        "half-years": _counting("half year", "semestres") + "semestre de développement",
        "quarters": _counting("quarter", "trimestres") + "trimestre de développement",
        "months": _counting("month", "mois") + "mois de développement",
        "calendar": CALENDAR,
        "amount": "value; paid; payment; payments; paid amount; amount paid; cumulative paid; cum paid; cum paid loss;"
        "paid loss; incremental paid; incurred; incurred loss; incur loss; loss; losses; claims; montant; paiement;"
        "paiements; règlement; règlements; montant payé; montant réglé",
        "claim": "claim id; claim number; claim no; claim reference; sinistre; numéro de sinistre; n° de sinistre",
        "segment": "lob; line; line of business; branche; ligne d'activité",
    }
)
_LAGS = {"development": 0, "years": 12, "half-years": 6, "quarters": 3, "months": 1}
"""The months in one unit, where the header says so."""
_SPANS = {"month|mois": 1, "quarter|trimestre": 3, "half|semestre": 6, "year|annee|exercice|^(ay|uy|uwy)$": 12}
_MAX_RANK = 1000


@dataclass(frozen=True)
class Books:
    stack: reserving.Stack
    ledger: reserving.Ledger
    headers: list[Cell]
    keys: list[list[Cell]]
    """Of each book, under those headers."""


@dataclass(frozen=True)
class LongTable:
    grid: Grid
    reading: Reading

    def books(
        self,
        amounts: Kind,
        column: str | None,
        by: Sequence[str] | None,
        grains: tuple[reserving.Grain, reserving.Grain | None],
        closing: date | None,
    ) -> Books:
        """With no `by`, a column of segments tells the books apart."""
        table = Columns(self.grid, self.reading, _HEADERS, "origin")
        amount = table.named(column) if column else table.only("amount", "name it in the argument column")
        keys = [table.named(name) for name in by] if by else table.known("segment")
        times = [(key, j) for key in ("calendar", *_LAGS) for j in table.known(key) if j != amount]
        if not times:
            raise table.refuse('the header row needs "development" or "payment date"')
        kind, time = times[0]
        if kind == "calendar":
            table.only("calendar", "leave one out")
        origin = table.only("origin", "leave one out")
        claim = table.known("claim")[:1] if amounts == "cumulative" else []
        table.use([origin, time, amount, *keys, *claim])

        ranks = _ranks(table, origin, grains[0])
        by_calendar = kind == "calendar" or _holds_periods(table, time)
        if ranks and (by_calendar or closing):
            raise table.refuse(
                "these origins are only numbered, so no date can place them; give their years", (0, origin)
            )
        origins = ranks or _periods(table, origin)[0]
        if by_calendar:
            periods, dated = _periods(table, time)
            if dated and closing is None:
                raise self.reading.refuse("has dates, so give the valuation_date", error=CellError.NA)
        else:
            periods = lagged(table, time, origins, _LAGS[kind], grains, None if closing is None else _month(closing))
            if ranks:
                refuse_stretched_ranks(table, origin, origins, periods)
        books, names = table.groups(keys)
        values = table.read(amount, NUMBER)
        claims = table.groups(claim)[0] if claim else None
        ledger = reserving.Ledger(origins, periods, values, amounts == "cumulative", books, claims)
        self.reading.locate = lambda at: (table.rows[at[0]], time)
        stack = reserving.stack(ledger, *grains, None if closing is None else _month(closing))
        _refuse_other_kind(table, amount, ledger, stack)
        return Books(stack, ledger, [table.header[j] for j in keys], names)


def _month(day: date) -> int:
    return 12 * day.year + day.month - 1


def _periods(table: Columns, j: int) -> tuple[reserving.Periods, bool]:
    codes, distinct = table.distinct(j, Scalar(read_period))
    for code, (_, span, _) in enumerate(distinct):
        if span != distinct[0][1]:
            raise table.refuse("this column mixes years, quarters and dates", (int(np.argmax(codes == code)), j))
    months, spans, dates = zip(*distinct, strict=True)
    return reserving.Periods(np.array(months)[codes], spans[0]), any(dates)


def _ranks(table: Columns, j: int, grain: reserving.Grain) -> reserving.Periods | None:
    """Origins numbered 1, 2, 3… are periods of the length that their header names, or else of the grain."""
    if not all(is_number(cell) for cell in set(table.cells(j))):
        return None
    if max(table.distinct(j, NUMBER)[1]) > _MAX_RANK:
        return None
    ranks = table.read(j, NUMBER)
    if ranks.min() not in (0, 1) or (ranks % 1).any():
        return None
    header = plain(str(table.header[j]))
    span = next((months for words, months in _SPANS.items() if re.search(words, header)), reserving.MONTHS[grain])
    table.reading.note(f"the origins were read as numbered periods of {span} months")
    first = int(ranks.min())
    return reserving.Periods(12 * first + span * (ranks.astype(np.intp) - first), span)


def _refuse_other_kind(table: Columns, j: int, ledger: reserving.Ledger, stack: reserving.Stack) -> None:
    """The header, or else the amounts, may plainly contradict the argument."""
    header = plain(str(table.header[j]))
    incremental = re.search(r"\b(incr[ea]ment|decumul|non cumul)", header)
    cumulative = not incremental and re.search(r"\bcum|\bto date\b", header)
    if incremental if ledger.cumulative else cumulative:
        kind = "incremental" if incremental else "cumulative"
        raise table.refuse(f'the column {quoted(table.header[j])} is {kind} by its header; set amounts to "{kind}"')
    if ledger.cumulative or incremental:
        return
    # In the table's own periods, as yearly sums of cumulative amounts need not look cumulative.
    starts, ages = ledger.origins.first_months, ledger.periods.first_months - ledger.origins.first_months
    rows, columns = (np.unique(x[stack.counted], return_inverse=True)[1] for x in (starts, ages))
    if (size := (rows.max() + 1) * (columns.max() + 1)) > 3 * len(rows):
        return  # a list of payments, with most cells empty
    cells = rows * (columns.max() + 1) + columns
    sums = np.where(np.bincount(cells, minlength=size), np.bincount(cells, ledger.amounts[stack.counted], size), np.nan)
    if reserving.looks_cumulative(sums.reshape(rows.max() + 1, -1)):
        remedy = 'set amounts to "cumulative" or, if they truly are payments, head them "incremental paid"'
        raise table.refuse(f"the amounts never die away, so they seem cumulative; {remedy}")


def _holds_periods(table: Columns, j: int) -> bool:
    """A "development year" may be 2024 as well as 3."""
    return re.search(r"\d{4}", quoted(table.cells(j)[0])) is not None


def _read_closing(cells: Numbers, place: Place) -> date:
    day = read_date(cells, place)
    if day.day != monthrange(day.year, day.month)[1]:
        raise cells.reading.refuse(f"must be the last day of a month, not {day}", place, CellError.NUM)
    return day


def _read_names(grid: Grid, reading: Reading) -> list[str]:
    """Cells of the header row, or their names in one cell, between commas."""
    cells = [cell if isinstance(cell, str) else quoted(cell) for row in grid for cell in row if not is_empty(cell)]
    return [name for name in (re.split("[,;]", cells[0]) if len(cells) == 1 else cells) if plain(name)]


_GRAINS = {
    "year": "y; years; yearly; annual; année; annuel",
    "half-year": "h; s; half-years; half-yearly; semester; semi-annual; semestre; semestriel",
    "quarter": "q; quarters; quarterly; trimestre; trimestriel",
}
Grain = Annotated[reserving.Grain, label(Vocabulary(_GRAINS))]
Closing = Annotated[date, Scalar(_read_closing)]
Names = Annotated[list[str], Ranged(_read_names)]
ClaimsTable = Annotated[LongTable, Ranged(LongTable)]
