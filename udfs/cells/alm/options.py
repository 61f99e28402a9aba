"""The tables of a savings fund's options: life tables and lapse tables by name, reinvestment, units and changes."""

from typing import Annotated, Any

from xlsolv import alm, mortality
from xlsolv.assets import name_key

from ..changes import changes
from ..grid import CellError, Grid, is_empty, used_rows
from ..labels import Vocabulary
from ..mortality.life_headings import AGE
from ..mortality.life_tables import read_life_table
from ..numbers import Numbers
from ..reading import Fault, Ranged, Reading
from ..scalars import FIGURE, RATE, rate_up_to
from ..tables import TEXT, Column, Table, optional
from .savings import LAPSE_COLUMNS, Settings, lapse_rates, located

_NAME = Vocabulary({"table": "name; life table; nom; table de mortalité"})
# Closed, as a key under a heading that we do not know would merge two tables.
_LAPSE_TABLES = Table(
    {
        "table": optional(TEXT, "name; lapse table; law; loi; loi de rachat"),
        "network": optional(TEXT, "channel; réseau"),
        "entry_age": optional(FIGURE, "from entry age; age at entry; âge à la souscription"),
        "age": optional(FIGURE, "from age; attained age; âge atteint"),
        **LAPSE_COLUMNS,
    },
    may_be_empty=True,
    closed=True,
)
_PURCHASES = Table(
    {
        "share": Column(RATE, "weight; part; poids"),
        "term": Column(FIGURE, "maturity; maturité; durée"),
        "spread": optional(rate_up_to(0.095)),
        "default_loss": optional(rate_up_to(0.095), "expected loss; perte attendue"),
    },
    may_be_empty=True,
    closed=True,
)
_CHANGED = {
    "mortality": "mortalité",
    "lapse": "lapses; total lapse; rachats; rachats totaux",
    "partial_lapse": "rachats partiels",
    "expense": "expenses; frais",
    "expense_inflation": "inflation; inflation des frais",
    "interest": "interest rates; rates; taux",
}


def read_life_tables(grid: Grid, reading: Reading) -> dict[str, mortality.LifeTable]:
    """One under another, each in any form that a life table takes, with its name in the column Table."""
    rows, cells = used_rows(grid), Numbers(grid, reading)
    top, left = next(((i, j) for i in rows[:100] for j, cell in enumerate(grid[i]) if _NAME.find(cell)), (-1, 0))
    if top < 0:
        raise reading.refuse('the header row needs "table", over the name of each row\'s table', (rows[0], 0))
    by_name: dict[str, tuple[str, list[int]]] = {}
    for i in (i for i in rows if i > top and grid[i] != grid[top] and not all(map(is_empty, grid[i]))):
        if is_empty(grid[i][left]):
            raise reading.refuse("the name of the table is missing", (i, left), CellError.NA)
        name = TEXT.read(cells, (i, left))
        by_name.setdefault(name_key(name), (name, [i for i in rows if i <= top]))[1].append(i)
    tables, columns = {}, [j for j in range(len(grid[top])) if j != left]
    if sum(not is_empty(grid[top][j]) for j in columns) == 2:  # the reader of one table wants its ages first
        columns.sort(key=lambda j: AGE.find(grid[top][j]) is None)
    for name, own in by_name.values():
        part = [[grid[i][j] for j in columns] for i in own]
        if all(map(is_empty, part[-1])):
            raise reading.refuse("the age and its value are missing", (own[-1], left), CellError.NA)
        alone = Reading(reading.argument)
        try:
            tables[name] = read_life_table(part, alone)
        except Fault as fault:
            i, j = fault.place or (len(own) - 1, 0)
            raise reading.refuse(f'in the table "{name}", {fault.reason}', (own[i], columns[j]), fault.error) from fault
        reading.notes += alone.notes
    return tables


def read_lapse_tables(grid: Grid, reading: Reading) -> tuple[alm.LapseTable, ...]:
    records, by_key = [*_LAPSE_TABLES(grid, reading)], dict[tuple[Any, ...], list[int]]()
    for k, record in enumerate(records):
        names = (name_key(record[key] or "") for key in ("table", "network"))
        by_key.setdefault((*names, record["entry_age"], record["age"]), []).append(k)
    tables, firsts = [], [rows[0] for rows in by_key.values()]
    for rows in by_key.values():
        first, in_order = records[rows[0]], sorted(rows, key=lambda k: records[k]["seniority"])
        rates = lapse_rates([(k, records[k]) for k in in_order], reading)
        with located(reading, lambda error, k=rows[0]: (k, error.argument)):  # type: ignore[misc]
            name, network = first["table"] or "", first["network"] or ""
            tables.append(alm.LapseTable(*rates, name, network, first["entry_age"], first["age"]))
    with located(reading, lambda error: (firsts[error.at[0]], error.at[1])):  # type: ignore[index]
        return tuple(alm.Lapses(tables=tables).tables)


def read_reinvestment(grid: Grid, reading: Reading) -> tuple[alm.Purchase, ...]:
    purchases = []
    for k, record in enumerate(_PURCHASES(grid, reading)):
        with located(reading, lambda error, k=k: (k, error.argument)):  # type: ignore[misc]
            purchases.append(alm.Purchase(**{key: value for key, value in record.items() if value is not None}))
    with located(reading, lambda error: (0, "share")):
        return tuple(alm.Management(reinvestment=purchases).reinvestment)


LifeTables = Annotated[dict[str, mortality.LifeTable], Ranged(read_life_tables)]
LapseTables = Annotated[tuple[alm.LapseTable, ...], Ranged(read_lapse_tables)]
Reinvestment = Annotated[tuple[alm.Purchase, ...], Ranged(read_reinvestment)]
Units = Annotated[alm.Units, Ranged(Settings(alm.Units, ("bond_rating",)))]
Changes = Annotated[
    list[alm.Change],
    changes(Vocabulary(dict.fromkeys(alm.CHANGEABLE, "") | _CHANGED), optional(TEXT, "range; produit; gamme")),
]
