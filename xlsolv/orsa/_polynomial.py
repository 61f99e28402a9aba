"""Polynomials of the factors, whose terms are chosen out of sample."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from .._arrays import Floats, Integers
from ._abacus import States
from ._factors import FACTORS, LIMITS

VARIABLES = (*FACTORS, "bounded_equity")
"""The last is the move in equity, held between two bends. With it, a polynomial can turn where the symmetric
adjustment reaches its limits."""
Bends = tuple[float, float]
NO_BENDS = LIMITS["equity"]
MAX_DEGREE, MAX_TERMS = 8, 60
_PATIENCE = 20
"""Terms tried past the best error, as one may help only with the next."""
_PRICE = 3
_STEP, _TIE = 1e-6, 1e-6
_POWERS = np.array([p for p in product(range(MAX_DEGREE + 1), repeat=len(VARIABLES)) if 0 < sum(p) <= MAX_DEGREE])


def _monomials(moves: Floats, powers: Integers, bends: Bends) -> Floats:
    if len(moves) == 1:  # a sheet's usual call, where numpy's overhead is all the cost
        state = moves[0].tolist()
        return np.asarray(np.power([*state, min(max(state[0], bends[0]), bends[1])], powers).prod(axis=1))[None]
    moves = np.column_stack((moves, np.clip(moves[:, 0], *bends)))
    by_power = np.ones((powers.max(initial=0) + 1, len(VARIABLES), len(moves)))
    for power in range(1, len(by_power)):
        by_power[power] = by_power[power - 1] * moves.T
    found = np.ones((len(powers), len(moves)))
    for k in range(len(VARIABLES)):
        found *= by_power[powers[:, k], k]
    return found.T


@dataclass(frozen=True, eq=False)
class Polynomial:
    """Outside the `box` that it was fitted in, it carries on in a straight line."""

    powers: Integers
    """A row for each term, and a column for each of the VARIABLES."""
    coefficients: Floats
    box: Floats
    bends: Bends
    error: float | None = None
    """Of the fit: the root mean square, each state being left out in turn."""

    def at(self, states: States) -> Floats:
        edge = np.minimum(np.maximum(states.moves, self.box[0]), self.box[1])
        values = _monomials(edge, self.powers, self.bends) @ self.coefficients
        if (outside := (edge != states.moves).any(axis=1)).any():
            step = _STEP * (states.moves - edge)[outside]
            ahead, behind = (
                _monomials(edge[outside] + s, self.powers, self.bends) @ self.coefficients for s in (step, -step)
            )
            values[outside] += (ahead - behind) / (2 * _STEP)
        return values


def fit_polynomial(moves: Floats, changes: Floats, closing: float, box: Floats, bends: Bends = NO_BENDS) -> Polynomial:
    """Of `closing` plus `changes`, so it is exact with no move.

    Each step adds the term that most lowers the leave-one-out error, among those of degree 1 or 2, the powers of
    one variable, and those one degree above a term that is in. The lapse charge bends so sharply with the rates that it
    needs high powers before middling ones. The basis kept has the least error, once each term has paid for its place.
    """
    basis = _monomials(moves, _POWERS, bends)
    scale = np.maximum(np.abs(basis).max(axis=0), 1e-100)
    basis /= scale
    rest, residuals, leverage = basis.copy(), changes.astype(float), np.zeros(len(moves))
    chosen: list[int] = []
    errors = [float(np.mean(residuals**2))]
    is_open = (_POWERS.sum(axis=1) <= 2) | (np.count_nonzero(_POWERS, axis=1) == 1)
    sizes, exact = np.linalg.norm(basis, axis=0), 1e-22 * max(errors[0], closing**2)
    while (
        len(chosen) < min(MAX_TERMS, len(moves) // 2, _best_size(errors, len(moves)) + _PATIENCE) and errors[-1] > exact
    ):
        open_terms = np.flatnonzero(is_open)
        norms = np.linalg.norm(rest[:, open_terms], axis=0)
        usable = norms > 1e-6 * sizes[open_terms]
        if not usable.any():
            break
        terms, directions = open_terms[usable], rest[:, open_terms][:, usable] / norms[usable]
        after = residuals[:, None] - directions * (residuals @ directions)
        left_out = np.mean((after / np.maximum(1 - leverage[:, None] - directions**2, 1e-9)) ** 2, axis=0)
        # Two terms can add just the same to the fit. Rounding must not choose, or two computers would differ.
        best = int(np.argmax(left_out <= left_out.min() * (1 + _TIE)))
        residuals, leverage = after[:, best], leverage + directions[:, best] ** 2
        rest -= np.outer(directions[:, best], directions[:, best] @ rest)
        chosen.append(int(terms[best]))
        errors.append(float(left_out[best]))
        rises = _POWERS - _POWERS[chosen[-1]]
        is_open |= (rises >= 0).all(axis=1) & (rises.sum(axis=1) == 1)
        is_open[chosen] = False
    kept = chosen[: _best_size(errors, len(moves))]
    solved = np.linalg.lstsq(basis[:, kept], changes, rcond=None)[0] / scale[kept]
    powers = np.vstack((np.zeros(len(VARIABLES), dtype=np.intp), _POWERS[kept]))
    return Polynomial(powers, np.append(closing, solved), box, bends, errors[len(kept)] ** 0.5)


def _best_size(errors: list[float], states: int) -> int:
    """The best of many terms lowers the error a little even on pure noise, so each must lower it by more."""
    return int(np.argmin(errors * np.exp(_PRICE * np.arange(len(errors)) / states)))
