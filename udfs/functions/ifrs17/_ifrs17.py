"""The arguments that the IFRS 17 functions share."""

from typing import Annotated

from xlsolv import curves, ifrs17

from ...cells.curves.rates import read_curve
from ...cells.grid import CellError, Grid
from ...cells.labels import Vocabulary
from ...cells.reading import Ranged, Reading
from ...cells.scalars import label
from ...cells.terms import read_rates
from ...cells.vectors import only_line

_METHODS = {
    "lognormal": "rho; var; quantile; lognormale",
    "normal": "proxy; normal proxy; normale",
    "tvar": "tail var; tail value at risk; cte; expected shortfall",
}


def _read_discount_rates(grid: Grid, reading: Reading) -> curves.Curve:
    """Unlike those of the risk margin, they may hold a premium for illiquidity."""
    if only_line(grid) is None:
        return read_curve(grid, reading, basic=False)
    rates = read_rates(grid, reading).values
    if len(rates) > curves.MAX_TERM:
        raise reading.refuse(f"is over the limit of {curves.MAX_TERM:,} years", error=CellError.NUM)
    if len(rates) == 1:
        reading.note("one rate, so it holds for every term")
    return curves.Curve([curves.MAX_TERM] if len(rates) == 1 else range(1, len(rates) + 1), rates)


Method = Annotated[ifrs17.Method, label(Vocabulary(_METHODS))]
DiscountRates = Annotated[curves.Curve, Ranged(_read_discount_rates)]
LOADINGS = {
    "lognormal": "exp(z sqrt(v) - v / 2) - 1, with v = ln(1 + sigma^2)",
    "normal": "z x sigma",
    "tvar": "N(sqrt(v) - z) / (1 - level) - 1, with v = ln(1 + sigma^2)",
}
