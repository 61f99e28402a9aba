"""A curve in a range: terms beside spot rates, for one currency or several."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Annotated

from xlsolv import InputError, curves

from ..grid import Cell, CellError, Grid, is_empty, quoted
from ..labels import Vocabulary, plain
from ..numbers import Numbers, is_heading, is_number, is_placeholder
from ..reading import Place, Ranged, Reading
from ..terms import heading_of, in_years, read_interest, read_rates, refuse_other_units
from ..vectors import Series, only_line, paired
from .parameters import read_parameters

MAX_POINTS = 10_000
"""Of one curve."""

_COLUMNS = Vocabulary(
    {
        "term": "terms; maturity; maturities; tenor; year; years; t; time; maturité; maturités; échéance; échéances;"
        "terme; durée; année; années; an; ans",
        "rate": "rates; spot; spot rate; spot rates; zero rate; zero rates; risk free rate; rfr; yield; taux;"
        "taux spot; taux zéro coupon; taux zc; taux sans risque",
        "currency": "ccy; currency code; devise; monnaie",
    }
)
# Three capitals in a header that are no currency.
_NOT_CURRENCIES = frozenset(("RFR", "UFR", "LLP", "CRA", "OIS", "YTM", "PCT", "FWD", "ZCB", "OAT", "IRS", "AAA"))
_NOT_SPOT = re.compile(
    r"\b(forwards?|fwd|par$|par (rate|swap|yield)s?|discount factors?|(facteur|coefficient)s? d actu\w+|continu\w*)\b"
)
_WITH_VA = re.compile(r"\b(with|avec|incl\w*) (the )?(va|volatility adjustment|correction pour volatilite)\b")


def curve_of(terms: Series, rates: Series) -> curves.Curve:
    """The curve that two arguments make."""
    if len(terms.values) > MAX_POINTS:
        raise terms.reading.refuse(f"is over the limit of {MAX_POINTS:,} terms", error=CellError.NUM)
    return curves.Curve(*paired(terms, rates))


def read_basic_rates(grid: Grid, reading: Reading) -> Series:
    rates = read_rates(grid, reading)
    _refuse_other_quotes(*heading_of(grid, rates), reading, basic=True)
    return rates


def read_yearly_curve(grid: Grid, reading: Reading) -> curves.Curve:
    """Basic spot rates for the terms 1, 2, 3…, or terms beside them."""
    if only_line(grid) is None:
        return read_curve(grid, reading)
    rates = read_basic_rates(grid, reading).values
    if len(rates) > curves.MAX_TERM:
        raise reading.refuse(f"is over the limit of {curves.MAX_TERM:,} years", error=CellError.NUM)
    return curves.Curve(range(1, len(rates) + 1), rates)


def read_curve(grid: Grid, reading: Reading, *, basic: bool = True) -> curves.Curve:
    """Terms beside their spot rates, in two columns or two rows. A `basic` curve must not be headed "with VA"."""
    found = read_curves(grid, reading, basic=basic)
    if len(found) > 1:
        raise reading.refuse(f"holds the curves of {', '.join(map(str, found))}; select the terms and rates of one")
    return next(iter(found.values()))


def read_curve_if_any(grid: Grid, reading: Reading) -> curves.Curve | None:
    """A template's table keeps its header when it is left empty."""
    if all(is_empty(cell) or _COLUMNS.find(cell) for row in grid for cell in row):
        return None
    return read_curve(grid, reading)


def read_curves(grid: Grid, reading: Reading, *, basic: bool = True) -> dict[str | None, curves.Curve]:
    """One curve under None, or one a currency: in a column each, or one under another beside a currency column."""
    layout = _Layout(in_years(grid), reading, basic)
    columns, cells = layout.columns, layout.cells
    kinds = {j: _COLUMNS.find(str(layout.header(j)).partition("(")[0]) for j in columns}
    coded = [j for j in columns if kinds[j] == "currency" or _is_code(cells[layout.rows[0]][j])]
    numeric = [j for j in columns if j not in coded]
    if len(numeric) < 2 or len(coded) > 1:
        raise reading.refuse("must be a column of terms beside a column of spot rates, or two such rows")
    term = next((j for j in numeric if kinds[j] == "term"), None)
    if term is None:
        term = numeric[1] if len(numeric) == 2 and kinds[numeric[0]] == "rate" else numeric[0]
    rates = [j for j in numeric if j != term]

    if len(rates) == 1 and not coded:
        return {None: layout.curve(layout.rows, term, rates[0])}
    if len(rates) == 1:
        rows: dict[str, list[int]] = {}
        for i in layout.rows:
            if not _is_code(cell := cells[i][coded[0]]):
                reason = "the currency is missing" if is_empty(cell) else f"{quoted(cell)} is not a currency code"
                raise reading.refuse(reason, layout.place(i, coded[0]))
            rows.setdefault(str(cell).strip().upper(), []).append(i)
        return {code: layout.curve(own, term, rates[0]) for code, own in rows.items()}
    found: dict[str | None, curves.Curve] = {}
    for j in rates:
        code = _code_in(layout.header(j))
        if code is None or code in found or coded:
            reason = "has several columns of rates; select the terms and one of them, or head each with its currency"
            raise reading.refuse(reason, layout.place(max(layout.rows[0] - 1, 0), j))
        found[code] = layout.curve(layout.rows, term, j)
    return found


def _refuse_other_quotes(heading: Cell, place: Place | None, reading: Reading, *, basic: bool) -> None:
    """A heading may say that the numbers are not what a curve needs."""
    words = plain(str(heading))
    if _NOT_SPOT.search(words):
        raise reading.refuse(f"{quoted(heading)} are not annually compounded spot rates", place)
    if basic and _WITH_VA.search(words):
        raise reading.refuse(f"{quoted(heading)} holds the VA; give the basic curve", place)


def _is_code(cell: Cell) -> bool:
    return isinstance(cell, str) and re.fullmatch(r"\s*[A-Za-z]{3}\s*", cell) is not None and is_heading(cell)


def _code_in(header: Cell) -> str | None:
    text = str(header).upper().strip() if _is_code(header) else str(header)
    codes = set(re.findall(r"(?<![A-Za-z])[A-Z]{3}(?![A-Za-z])", text)) - _NOT_CURRENCIES
    return codes.pop() if len(codes) == 1 else None


class _Layout:
    """A range turned so that its terms run down. `rows` and `columns` hold its points, without titles or headers."""

    def __init__(self, grid: Grid, reading: Reading, basic: bool) -> None:
        self.reading, self.numbers, self.basic = reading, Numbers(grid, reading), basic
        rows = [i for i, row in enumerate(grid) if any(map(is_number, row))]
        if not rows:
            raise reading.refuse("holds no number", error=CellError.NA)
        columns = [j for j in range(len(grid[0])) if any(is_number(grid[i][j]) for i in rows)]
        self.across = self._runs_across(grid, rows, columns)
        self.cells: Grid = list(zip(*grid, strict=True)) if self.across else grid
        top = columns[0] if self.across else rows[0]
        # A first line gone wrong, such as "1O" and "2.1pc", is no header.
        while top and any(not (is_placeholder(cell) or is_heading(cell)) for cell in self.cells[top - 1]):
            top -= 1
        self.rows = [i for i in range(top, len(self.cells)) if not all(map(is_placeholder, self.cells[i]))]
        self.columns = [
            j for j in range(len(self.cells[0])) if not all(is_placeholder(self.cells[i][j]) for i in self.rows)
        ]

    def _runs_across(self, grid: Grid, rows: list[int], columns: list[int]) -> bool:
        if len(rows) == 1 or len(columns) == 1:
            return False
        first_row, first_column = [grid[rows[0]][j] for j in columns], [grid[i][columns[0]] for i in rows]
        across, down = self._rises(first_row), self._rises(first_column)
        if across != down:
            return across
        if across and len(rows) == len(columns) == 2:
            raise self.reading.refuse("its terms could run down or across; check them, and give rates as decimals")
        return len(columns) > len(rows)

    @staticmethod
    def _rises(cells: Sequence[Cell]) -> bool:
        """Whether a line looks like terms: it climbs to a year or more, where no rate would be."""
        values = [float(cell) if isinstance(cell, str) and cell.strip().isdecimal() else cell for cell in cells]
        terms = [value for value in values if isinstance(value, float)]
        return len(terms) == len(cells) and terms == sorted(set(terms)) and terms[-1] >= 1

    def place(self, i: int, j: int) -> Place:
        return (j, i) if self.across else (i, j)

    def header(self, j: int) -> Cell:
        above = (self.cells[i][j] for i in reversed(range(self.rows[0])))
        return next((cell for cell in above if not is_empty(cell)), None)

    def curve(self, rows: list[int], term: int, rate: int) -> curves.Curve:
        above = max(self.rows[0] - 1, 0)
        refuse_other_units(self.header(term), self.place(above, term), self.reading)
        _refuse_other_quotes(self.header(rate), self.place(above, rate), self.reading, basic=self.basic)
        # One currency's curve may end before another's.
        count = max((k + 1 for k, i in enumerate(rows) if not is_placeholder(self.cells[i][rate])), default=1)
        if count > MAX_POINTS:
            raise self.reading.refuse(f"is over the limit of {MAX_POINTS:,} terms", error=CellError.NUM)
        terms = [self.numbers.at(self.place(i, term)) for i in rows[:count]]
        rates = [read_interest(self.numbers, self.place(i, rate)) for i in rows[:count]]
        if count > 2 and not any(years % 12 for years in terms):
            reason = 'these terms look like months; give years, or type "12M"'
            raise self.reading.refuse(reason, self.place(rows[0], term), CellError.NUM)
        if count < len(rows):
            self.reading.note(f"a curve ends at {terms[-1]:g} years, as its later terms have no rate")
        try:
            return curves.Curve(terms, rates)
        except InputError as error:
            i = rows[int(error.at[0])] if error.at else rows[0]
            place = self.place(i, term if error.argument == "terms" else rate)
            raise self.reading.refuse(error.reason, place, CellError.NUM) from error


Curve = Annotated[curves.Curve, Ranged(read_curve)]
CurveIfAny = Annotated[curves.Curve | None, Ranged(read_curve_if_any)]
AnyCurve = Annotated[curves.Curve, Ranged(partial(read_curve, basic=False))]
YearlyCurve = Annotated[curves.Curve, Ranged(read_yearly_curve)]
BasicRates = Annotated[Series, Ranged(read_basic_rates)]
Curves = Annotated[dict[str | None, curves.Curve], Ranged(read_curves)]
CurveParameters = Annotated[curves.CurveParameters, Ranged(read_parameters)]
