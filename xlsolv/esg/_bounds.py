"""The bounds of the models' parameters, and the checking and compounding of those that are given by term."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats, refuse
from .._checks import within
from .._errors import InputError

MAX_YEARS = 200
MAX_NORMAL_VOLATILITY = 0.1
"""Of a rate, in absolute terms. A larger figure is a per cent or a lognormal volatility."""


def rate_volatility(name: str, value: float) -> None:
    within(name, value, 0, MAX_NORMAL_VOLATILITY, "; it is a normal volatility, such as 0.007 for 70 basis points")


def reversion_speed(name: str, value: float) -> None:
    within(name, value, 0, 100)


def by_term(terms: ArrayLike, values: ArrayLike, name: str) -> tuple[Floats, Floats]:
    terms, values = np.asarray(terms, dtype=float), np.asarray(values, dtype=float)
    if terms.ndim != 1 or not 0 < terms.size <= 1000:
        raise InputError("terms", "must list from 1 to 1,000 terms")
    rising = (np.diff(terms, prepend=0) > 0) & (terms <= MAX_YEARS)
    refuse(~rising, terms, "terms", f"must rise from above 0 to {MAX_YEARS} years at most, unlike {{}}")
    if values.shape != terms.shape:
        raise InputError(name, "must hold one figure for each term")
    return terms, values


def compounded(terms: Sequence[float], rates: Sequence[float], times: ArrayLike) -> Floats:
    """The log of what 1 grows to at yearly spot rates. It is linear between two terms, and the last rate goes on."""
    times, logs = np.asarray(times, dtype=float), np.log1p(rates)
    return np.asarray(np.interp(times, [0, *terms], [0, *terms * logs]) + np.maximum(times - terms[-1], 0) * logs[-1])
