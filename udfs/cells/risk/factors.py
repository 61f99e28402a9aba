"""Exposures to risk factors, and the history of those factors' returns."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from ..grid import CellError, Grid, quoted
from ..labels import plain
from ..reading import Ranged, Reading
from ..scalars import NUMBER, RATE
from ..tables import TEXT, Column, Records, Table

_POSITIONS = Table(
    {
        "factor": Column(TEXT, "risk factor; name; asset; facteur; actif"),
        "exposure": Column(NUMBER, "sensitivity; market value; value; exposition; sensibilité; valeur"),
        "volatility": Column(RATE, "sigma; volatilité", required=False),
        "mean": Column(RATE, "expected return; mean return; moyenne; rendement espéré", required=False),
    }
)


def read_positions(grid: Grid, reading: Reading) -> Records:
    records, seen = _POSITIONS(grid, reading), set[str]()
    for k, name in enumerate(records.columns["factor"]):
        if plain(name) in seen or not plain(name):
            raise reading.refuse(f"{quoted(name)} is given twice, or is no name", reading.locate((k, "factor")))
        seen.add(plain(name))
    return records


def read_returns(grid: Grid, reading: Reading, factors: list[str]) -> NDArray[np.float64]:
    """A row for each period. The factors' names head its columns, in any order."""
    wanted = [plain(name) for name in factors]
    for top, row in enumerate(grid[:100]):
        headings = [plain(cell) if isinstance(cell, str) else "" for cell in row]
        if all(headings.count(name) == 1 for name in wanted):
            # Under keys of our own, as a vocabulary would take "Equity risk" and "Equity" for one label.
            keys = {name: f"factor {k}" for k, name in enumerate(wanted)}
            header = [keys.get(heading) for heading in headings]
            if unused := [str(cell) for cell, name in zip(row, headings, strict=True) if name and name not in keys]:
                reading.note(f"columns not used: {', '.join(unused)}")
            table = Table(dict.fromkeys(keys.values(), Column(RATE)))
            records = table([*[[None] * len(row)] * top, header, *grid[top + 1 :]], reading)
            return np.array(list(records.columns.values())).T
    raise reading.refuse(f"needs a header row that names each factor once: {', '.join(factors)}", error=CellError.NA)


Positions = Annotated[Records, Ranged(read_positions)]
