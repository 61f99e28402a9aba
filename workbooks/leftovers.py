"""Tells which of a template's tables still hold the example, once others hold the user's own figures."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from .fresh import GENERAL_TABLES

Place = tuple[str, int, int]
_EPOCH = date(1899, 12, 30)
_GENERAL = ("implied_volatilities", "credit_spreads", "break_evens", "period", *GENERAL_TABLES)
"""The tables whose figures are not an insurer's own, and may well stay."""


@dataclass
class Leftovers:
    _numbers: dict[Place, float] = field(default_factory=dict)
    _typed: set[Place] = field(default_factory=set)

    def note(self, place: Place, value: object, is_input: bool) -> None:
        if isinstance(value, date):
            value = value.toordinal() - _EPOCH.toordinal()
        if isinstance(value, int | float) and not isinstance(value, bool):
            self._numbers[place] = value
            if is_input and value:
                self._typed.add(place)

    def example(self, place: Place) -> float:
        return self._numbers[place]

    def tests(self, names: dict[str, tuple[str, int, int, int, int]]) -> Iterator[tuple[str, str]]:
        """Each table with example figures, but for those inside another, and the formula that finds it unchanged."""
        left = set(self._typed)
        for name, (sheet, top, first, rows, columns) in sorted(names.items(), key=lambda n: -n[1][3] * n[1][4]):
            inside = [
                place
                for place in self._numbers
                if place[0] == sheet and top <= place[1] < top + rows and first <= place[2] < first + columns
            ]
            if rows * columns > 1 and left.intersection(inside):
                left.difference_update(inside)
                if name not in _GENERAL:
                    total = math.fsum(self._numbers[place] for place in inside)
                    yield name, f"AND(COUNT({name})={len(inside)},ABS(SUM({name})/{total:.13g}-1)<1E-11)"
