"""Array types, the check that names the first element at fault, and the rows of a table held by column."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Mask = NDArray[np.bool_]


def refuse(faulty: Mask, values: Floats, argument: str, reason: str) -> None:
    """Raise for the first faulty element. `{}` in the reason stands for its value."""
    if faulty.any():
        at = tuple(int(i) for i in np.argwhere(faulty)[0]) if faulty.ndim else ()
        raise InputError(argument, reason.format(f"{values[at]:.12g}"), at or None)


def rows_of(table: Any, *more: Any, empty: float) -> Iterator[tuple[Any, ...]]:
    """The lines of a dataclass of columns, to compare. An empty number is NaN, which equals nothing, so is `empty`."""
    columns = (*(getattr(table, field.name) for field in fields(table)), *more)
    return zip(*((np.nan_to_num(c, nan=empty) if c.dtype == float else c).tolist() for c in columns), strict=True)
