"""The long table of a whole book's claims: paid, incurred and premiums, by segment, origin and development."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from xlsolv import InputError, MissingInput, reserving

from ..grid import CellError, Grid, quoted
from ..labels import plain
from ..numbers import Numbers
from ..reading import Place, Reading
from ..remembered import remembered
from ..scalars import NUMBER, Scalar
from ..strays import is_aside, words_of
from ..tables import TEXT, Column, Records, Table, optional
from .book import SEGMENT, WHOLE
from .periods import CALENDAR, DEVELOPMENT, ORIGIN, read_period
from .triangles import Kind

_PERIOD = Scalar(read_period)
_AMOUNTS = ("paid", "incurred", "case_reserves", "net_paid", "net_incurred", "premium")
_MATTERS = re.compile(r"paid|payment|incur|reserve|outstanding|prem|\bnet\b|ceded|recover|salvage|currency|devise")
Months = NDArray[np.intp]


def _read_development(cells: Numbers, place: Place) -> Any:
    if (lag := cells.at(place)) % 1:
        reason = f"must be a whole number, not {lag:g}; a year that is not over counts as a whole one"
        raise cells.reading.refuse(reason, place, CellError.NUM)
    return WHOLE.read(cells, place)


def _gross(names: str) -> str:
    return ";".join(form.format(name) for name in names.split(";") for form in ("{}", "gross {}", "{} gross"))


_TABLE = Table(
    {
        "segment": Column(TEXT, f"{SEGMENT}; line; line of business; ligne d'activité"),
        "origin": Column(_PERIOD, ORIGIN),
        "development": Column(
            Scalar(_read_development),
            f"{DEVELOPMENT}; development year; dev year; année de développement; Abwicklungsjahr",
            required=False,
            matters=False,
        ),
        "date": Column(_PERIOD, f"{CALENDAR}; year", required=False, matters=False),
        "paid": Column(
            NUMBER,
            _gross("paid; paid claims; claims paid; paid loss; payments; cumulative paid; cum paid; cum paid loss")
            + ";incremental paid; paiements; règlements; paiements cumulés; règlements cumulés; Zahlungen",
            may_be_blank=True,
        ),
        "incurred": optional(
            NUMBER,
            _gross("incurred; incurred claims; incurred loss; incur loss; cumulative incurred; reported")
            + ";charge; charge dossier/dossier; charge cumulée; Schadenaufwand",
        ),
        "case_reserves": optional(NUMBER, _gross("case reserves; case reserve; outstanding") + ";provision dossier"),
        # The CAS database has net figures alone, so they stand for gross ones.
        "premium": optional(
            NUMBER,
            _gross("premium; premiums; earned premium; earned premiums") + ";earned prem net; primes acquises;"
            "primes; cotisations acquises; verdiente Prämie",
        ),
        "net_paid": optional(NUMBER, "paid net; net payments; net paid claims; règlements nets"),
        "net_incurred": optional(NUMBER, "incurred net; net incurred claims; charge nette"),
    }
)


@dataclass(frozen=True)
class Rows:
    records: Records
    kind: Kind | None
    """What the heading of the payments says that they are."""

    def claims(self, valuation_date: date, year_end: int, amounts: Kind | None) -> reserving.Claims:
        """Cumulative amounts count at each year end and at the valuation date. Later rows are left out."""
        if amounts and self.kind and amounts != self.kind:
            raise InputError("amounts", f"the payments are {self.kind} by their heading")
        kind, columns = amounts or self.kind, self.records.columns
        closing = 12 * valuation_date.year + valuation_date.month - 1 + 12 - year_end
        starts, span = self._periods("origin")
        ends, is_yearly = self._ends(starts, span, year_end)
        if is_yearly:  # the valuation year's row is at the valuation date
            ends = np.where(ends // 12 == closing // 12, closing, ends)
        counted = (ends <= closing) & ((kind == "incremental") | (ends % 12 == 11) | (ends == closing))
        if not (ends[counted] // 12 == closing // 12).any():
            last = ends[ends <= closing].max(initial=ends.min())
            reason = f"no claims are at {valuation_date}; the nearest are in {last // 12}"
            reason += ". Add a row for each origin, with its amounts at that date" * bool(last < closing)
            raise InputError("valuation_date", reason)
        kept, values = np.flatnonzero(counted), self._values(kind)
        names = {name: k for k, name in enumerate(dict.fromkeys(columns["segment"][k] for k in kept))}
        codes = np.array([names[columns["segment"][k]] for k in kept])
        try:
            return reserving.gathered(
                [*names],
                codes,
                reserving.Periods(starts[kept], span),
                ends[kept] // 12,
                {name: column[kept] for name, column in values.items()},
                None if kind is None else kind == "cumulative",
                later_rows=int((ends > closing).sum()),
            )
        except InputError as error:
            if error.argument == "claims" and isinstance(error.at, tuple):
                error.at = int(kept[int(error.at[0])]), error.at[1]
            raise

    def _given(self, name: str) -> bool:
        return any(cell is not None for cell in self.records.columns[name])

    def _complete(self, name: str) -> list[Any]:
        if None in (cells := self.records.columns[name]):
            raise MissingInput("claims", f"the {name} is missing", (cells.index(None), name))
        return cells

    def _periods(self, name: str) -> tuple[Months, int]:
        months, spans, _ = np.array(self._complete(name), dtype=np.intp).T
        for k in np.flatnonzero(spans != spans[0]).tolist():
            raise InputError("claims", "this column mixes years, quarters and dates", (k, name))
        return months, int(spans[0])

    def _ends(self, starts: Months, span: int, year_end: int) -> tuple[Months, bool]:
        """Each row's last month, with the year end as December, and whether the rows go by whole years."""
        if self._given("date"):
            months, length = self._periods("date")
            if year_end != 12 and span != 12:
                raise InputError("year_end", "needs origins that are years, as a date does not name its financial year")
            return months + length - 1 + (12 - year_end) * (length < 12), length == 12
        if not self._given("development"):
            raise MissingInput("claims", 'needs a column "development" or "date"')
        lags = np.array(self._complete("development"), dtype=float).clip(-1, 1e6).astype(np.intp)
        if span != 12:
            raise InputError("claims", 'origins shorter than a year need a column "date"', (0, "origin"))
        if lags.min() >= 1900:
            return 12 * lags + 11, True
        if lags.min() < 0:
            raise InputError("claims", "a development cannot be negative", (int(lags.argmin()), "development"))
        if lags.min() > 1 and (lags % 12).any() and (lags % 12 == 0).any() and lags.min() <= 12 <= lags.max() / 2:
            return starts + lags - 1, False  # ages in months
        return starts + 12 * reserving.years_after(lags) + 11, True

    def _values(self, kind: Kind | None) -> dict[str, NDArray[np.float64]]:
        values = {name: np.array(self.records.columns[name], dtype=float) for name in _AMOUNTS}
        if not np.isnan(case := values.pop("case_reserves")).all():
            if kind == "incremental":
                raise InputError("claims", "case reserves need cumulative payments", (0, "case_reserves"))
            incurred, stated = values["paid"] + case, values["incurred"]
            for k in np.flatnonzero(np.abs(incurred - stated) > 1 + 1e-3 * np.abs(stated)).tolist():
                raise InputError("claims", "paid and case reserves do not add up to this", (k, "incurred"))
            values["incurred"] = np.where(np.isnan(stated), incurred, stated)
        return {name: column for name, column in values.items() if name == "paid" or not np.isnan(column).all()}


def _read(grid: Grid, reading: Reading) -> Rows:
    records = _TABLE(grid, reading)
    top = next(i for i, row in enumerate(grid) if _TABLE.heads(row))
    header = grid[top]
    for heading in _TABLE.unused(header):
        if _MATTERS.search(" ".join(words_of(heading))) and not is_aside(heading):
            reason = f'{quoted(heading)} is not a known column; rename it, or start its heading with "Note"'
            raise reading.refuse(reason, (top, header.index(heading)))
    place = reading.locate((0, "paid"))
    heading = plain(str(header[place[1]])) if place else ""
    return Rows(records, "incremental" if "incremental" in heading else "cumulative" if "cum" in heading else None)


BookClaims = Annotated[Rows, remembered(_read)]
