"""Sums insured by natural catastrophe zone, and the correlations between zones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from xlsolv.scr.catastrophe import ZoneCorrelations, ZoneExposure, zone_of_postcode

from ..grid import Cell, CellError, Grid, is_empty, quoted
from ..labels import Vocabulary
from ..numbers import Numbers, is_number
from ..reading import Place, Ranged, Reading
from ..scalars import NUMBER, Scalar
from ..tables import Column, Table, optional
from .catastrophe import COUNTRY_COLUMN, PERIL, PERIL_COLUMN
from .regions import COUNTRY_OR_STATE, SCENARIO_COUNTRY

_UNKNOWN = Vocabulary({"unknown": "inconnu; inconnue"})
_Matrix = dict[tuple[str, str], float]


def _code(cell: Cell) -> str:
    """A program writes a whole number as 14.0 in a column that has gaps."""
    return quoted(cell) if isinstance(cell, float) else str(cell).strip().upper()[:40].removesuffix(".0")


def _read_zone(cells: Numbers, place: Place) -> str:
    """06 and 6 are one zone."""
    cell = cells.grid[place[0]][place[1]]
    text = _code(cell)
    return _UNKNOWN.find(cell) or (str(int(text)) if text.isdecimal() else text)


def _read_postcode(cells: Numbers, place: Place) -> str:
    """Its leading zeros stay, where the cell has kept them."""
    cell = cells.grid[place[0]][place[1]]
    return _UNKNOWN.find(cell) or _code(cell)


_ZONE = Scalar(_read_zone)
_COLUMNS = {
    "peril": PERIL_COLUMN,
    "country": Column(COUNTRY_OR_STATE, f"{COUNTRY_COLUMN.spellings}; region"),
    "zone": optional(_ZONE, "zone number"),
    "postcode": optional(
        Scalar(_read_postcode),
        "postal code; post code; zip; zip code; plz; Postleitzahl; code postal; département; codice postale;"
        "código postal; postnummer",
    ),
    "property": Column(
        NUMBER, "fire; sum insured; dommages aux biens; incendie; somme assurée; sommes assurées; capitaux assurés"
    ),
    "marine": optional(NUMBER, "onshore marine; onshore property; mat; transport"),
    "motor": optional(NUMBER, "other motor; auto; automobile"),
    "weight": optional(NUMBER, "zone weight; poids; pondération"),
}
_EXPOSURES = Table(_COLUMNS, may_be_empty=True)
_HEADERS = Vocabulary({key: _COLUMNS[key].spellings for key in ("peril", "country", "zone", "postcode")})


def read_exposures(grid: Grid, reading: Reading) -> list[ZoneExposure]:
    records = [*_EXPOSURES(grid, reading)]
    for record in records:
        if record["country"] in ("monaco", "andorra"):  # even beside a weight, no label of the user's places them
            record["zone"] = None
    return [ZoneExposure(**record) for record in records]


@dataclass(frozen=True)
class _Header:
    row: int
    columns: dict[str, int]
    """Of the peril, the country, and the zone or the postcode. The zones follow."""

    def zone(self, cells: Numbers, place: Place, country: str) -> str:
        if is_empty(cells.grid[place[0]][place[1]]):
            raise cells.reading.refuse("the zone is missing", place, CellError.NA)
        zone = _read_zone(cells, place)
        if "postcode" in self.columns and zone != "unknown":
            if (found := zone_of_postcode(country, postcode := _read_postcode(cells, place))) is None:
                reason = f'the postcode {postcode} gives no zone; give the zones\' numbers, under "zone"'
                raise cells.reading.refuse(reason, place)
            return found
        # The Official Journal heads the German matrices with postcodes, which run past the last zone.
        if country == "germany" and zone in ("96", "97", "98", "99"):
            reason = 'Germany has 95 zones; if these are postcodes, write "postcode" for "zone" in the header'
            raise cells.reading.refuse(reason, place)
        return zone


def read_correlations(grid: Grid, reading: Reading) -> ZoneCorrelations:
    """Matrices one under another, whole or as triangles; or the number 1."""
    cells = Numbers(grid, reading)
    if len(grid) == len(grid[0]) == 1 and is_number(grid[0][0]):
        if cells.at((0, 0)) != 1:
            raise reading.refuse("must be a table, or 1 for an upper bound", (0, 0))
        return 1
    matrices: dict[tuple[str, str], _Matrix] = {}
    zones: dict[tuple[int, str, int], str] = {}
    for header, i in _matrix_rows(grid, reading):
        peril = PERIL.read(cells, (i, header.columns["peril"]))
        country = SCENARIO_COUNTRY.read(cells, (i, header.columns["country"]))
        own = header.zone(cells, (i, header.columns.get("zone", header.columns.get("postcode", 0))), country)
        matrix = matrices.setdefault((peril, country), {})
        for j in range(max(header.columns.values()) + 1, len(grid[i])):
            if not is_empty(grid[i][j]):
                if (key := (header.row, country, j)) not in zones:
                    zones[key] = header.zone(cells, (header.row, j), country)
                _enter(matrix, own, zones[key], cells, (i, j))
    return matrices


def _matrix_rows(grid: Grid, reading: Reading) -> Iterator[tuple[_Header, int]]:
    header = None
    for i, row in enumerate(grid):
        found = {key: j for j, cell in enumerate(row) if isinstance(cell, str) and (key := _HEADERS.find(cell))}
        if len(found) == 3 and {"peril", "country"} < found.keys():
            header = _Header(i, found)
        elif any(map(is_number, row)):
            if header is None:
                break
            yield header, i
    if header is None:
        raise reading.refuse('needs a header row: "peril", "country", "zone" or "postcode", then the zones')


def _enter(matrix: _Matrix, first: str, second: str, cells: Numbers, place: Place) -> None:
    value = cells.at(place)
    if not 0 <= value <= 1 or (first == second and value != 1):
        raise cells.reading.refuse("a correlation lies from 0 to 1, and is 1 on the diagonal", place, CellError.NUM)
    if matrix.setdefault((min(first, second), max(first, second)), value) != value:
        raise cells.reading.refuse("an earlier cell gives this pair another correlation", place, CellError.NUM)


ZoneExposures = Annotated[Sequence[ZoneExposure], Ranged(read_exposures)]
Correlations = Annotated[ZoneCorrelations, Ranged(read_correlations)]
