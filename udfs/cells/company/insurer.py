"""An insurer's tables: the rows of its balance sheet and own funds, its life scenarios, and moves in its markets."""

import re
from dataclasses import fields
from typing import Annotated, Any

from xlsolv import InputError, company
from xlsolv.scr import portfolio

from ..figures import Figures
from ..grid import CellError, Grid, is_empty, quoted
from ..numbers import Numbers, is_number
from ..reading import Ranged, Reading
from ..scalars import NUMBER, RATE, label
from ..scr.underwriting_charges import HEALTH_SLT, LIFE
from ..tables import TEXT, Column, Table, optional

_ROW = Column(TEXT, "code; ligne")
_ITEMS = Table(
    {
        "row": _ROW,
        "item": Column(TEXT, "title; libellé", required=False),
        "value": Column(NUMBER, "amount; valeur; montant", may_be_blank=True),
    },
    may_be_empty=True,
    closed=True,
)
_TIERS = {
    "unrestricted_tier_1": "tier 1 unrestricted; niveau 1 non restreint",
    "restricted_tier_1": "tier 1 restricted; niveau 1 restreint",
    "tier_2": "niveau 2",
    "tier_3": "niveau 3",
}
_FUNDS = Table(
    {
        "row": _ROW,
        "item": Column(TEXT, "title; libellé", required=False),
        **{tier: Column(NUMBER, spellings, required=False) for tier, spellings in _TIERS.items()},
    },
    may_be_empty=True,
    closed=True,
)
_VALUES = {
    "assets": "assets before",
    "liabilities": "liabilities before",
    "assets_after": "",
    "liabilities_after_net": "liabilities after, with profit sharing",
    "liabilities_after_gross": "liabilities after, without",
}
_MOVES = Table(
    {
        "name": Column(TEXT, "nom", required=False),
        **{move.name: Column(RATE, required=False) for move in fields(portfolio.MarketMove)},
        "profit_sharing": Column(RATE, "participation aux bénéfices", required=False),
    },
    may_be_empty=True,
    closed=True,
)


def _by_row(table: Table, grid: Grid, reading: Reading) -> dict[str, dict[str, float]]:
    """Each row's amounts, by column."""
    found: dict[str, dict[str, float]] = {}
    records, locate = table(grid, reading), reading.locate
    for k, record in enumerate(records):
        if (code := record["row"].upper()) in found:
            raise reading.refuse(f"{code} is given twice", locate((k, "row")))
        found[code] = {key: amount for key, amount in record.items() if isinstance(amount, float)}
    codes = [*found]
    reading.locate = lambda code: locate((codes.index(code), "row"))
    return {code: amounts for code, amounts in found.items() if amounts}


def _read_items(grid: Grid, reading: Reading) -> dict[str, float]:
    return {code: amounts["value"] for code, amounts in _by_row(_ITEMS, grid, reading).items()}


def _scenarios(module: Figures) -> Ranged:
    values = {key: Column(NUMBER, spellings, may_be_blank=True) for key, spellings in _VALUES.items()}
    code = optional(TEXT, matters=False)  # the template's own column of QRT rows
    table = Table({"risk": Column(label(module.vocabulary), "risque"), **values, "row": code}, may_be_empty=True)

    def read(grid: Grid, reading: Reading) -> list[company.LifeScenario]:
        records, kept = [*table(grid, reading)], []
        locate = reading.locate
        for k, record in enumerate(records):
            if len(empty := [key for key in _VALUES if record[key] is None]) < len(_VALUES):
                if empty:
                    reason = "a scenario needs all five values, or none; type 0 where there are no assets"
                    raise reading.refuse(reason, locate((k, empty[0])), CellError.NA)
                kept.append(k)
        reading.locate = lambda at: locate((kept[at[0]], at[1]))
        return [company.LifeScenario(**{key: records[k][key] for key in ("risk", *_VALUES)}) for k in kept]

    return Ranged(read)


def _read_moves(grid: Grid, reading: Reading) -> list[tuple[portfolio.MarketMove, float]]:
    """One for each row under the header, be it empty, so that the results line up with the rows."""
    records = _MOVES(grid, reading)
    top = next(i for i, row in enumerate(grid) if not all(map(is_empty, row)))
    if any(map(is_number, grid[top])) or sum(not is_empty(cell) for cell in grid[top]) < 2:
        raise reading.refuse("must start with its header row", (top, 0))
    moves = [(portfolio.MarketMove(), 0.0)] * (len(grid) - top - 1)
    for k, (row, record) in enumerate(zip(records.rows, records, strict=True)):
        sizes = {key: size or 0.0 for key, size in record.items() if key != "name"}
        try:
            shared = sizes.pop("profit_sharing")
            moves[row - top - 1] = portfolio.MarketMove(**sizes), shared
        except InputError as error:
            raise reading.refuse(error.reason, reading.locate((k, error.at)), CellError.NUM) from error
    return moves


def _read_qrt_cells(grid: Grid, reading: Reading) -> dict[tuple[str, str, str], Any]:
    if len(grid[0]) != 2:
        raise reading.refuse("must be one column of cells' names and one column of values")
    numbers, cells, places = Numbers(grid, reading), dict[tuple[str, str, str], Any](), {}
    for i, (name, value) in enumerate(grid):
        if (key := qrt_cell(name)) is None:
            if is_empty(value) or (isinstance(value, str) and not cells):
                continue
            raise reading.refuse(f"{quoted(name)} does not name a cell, as S.02.01.R0500.C0010 does", (i, 0))
        if key in cells:
            raise reading.refuse(f"{'.'.join(key)} is given twice", (i, 0))
        cells[key], places[".".join(key)] = numbers.at((i, 1)) if is_number(value) else value, (i, 0)
    reading.locate = places.get
    return cells


def qrt_cell(name: object) -> tuple[str, str, str] | None:
    found = re.fullmatch(r"\s*(S\.\d\d\.\d\d)[. ](R\d{4})[. ](C\d{4})\s*", str(name).upper())
    return found and (found[1], found[2], found[3])


Items = Annotated[dict[str, float], Ranged(_read_items)]
Funds = Annotated[dict[str, dict[str, float]], Ranged(lambda grid, reading: _by_row(_FUNDS, grid, reading))]
LifeScenarios = Annotated[list[company.LifeScenario], _scenarios(LIFE)]
SltScenarios = Annotated[list[company.LifeScenario], _scenarios(HEALTH_SLT)]
Moves = Annotated[list[tuple[portfolio.MarketMove, float]], Ranged(_read_moves)]
QrtCells = Annotated[dict[tuple[str, str, str], Any], Ranged(_read_qrt_cells)]
