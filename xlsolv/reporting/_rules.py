"""The validation rules, on the cells of some QRTs."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

from ..regimes import Regime
from ._expressions import Expression, Key, expression
from ._specs import Layouts, Qrt, is_amount, is_filed, specs

_RELATION = re.compile(r" (=|>=|<=|>) ")


@dataclass(frozen=True)
class RuleCheck:
    template: str
    number: str
    """In taxonomy 2.8.2. A rule with none follows from the instructions or the regulation."""
    over: str
    """The row or the column that it is checked for."""
    statement: str
    left: float
    right: float
    holds: bool
    """Within one euro, or in a filing within the rounding of its cells."""
    is_warning: bool
    cells: tuple[str, ...] = ()
    """Those that its two sides read, such as S.02.01.R0500.C0010."""


def half_step(formula: str) -> float:
    """How far rounding can move the cell that has this formula: an amount to units, any other to four decimals."""
    return 0.5 if is_amount(formula) else 0.00005


def rule_checks(cells: Mapping[Key, float | str | None], unit: float, regime: Regime) -> Iterator[RuleCheck]:
    """Every rule whose templates are all there. An empty cell, or one of text, counts as 0."""
    filled = {template for (template, _, _), value in cells.items() if value not in (None, "")}
    for qrt in (qrt for qrt in specs().values() if qrt.code in filled):
        yield from checked(qrt, cells, filled, unit, regime)


def checked(
    qrt: Qrt,
    cells: Mapping[Key, object],
    filled: Collection[str],
    unit: float,
    regime: Regime,
    layouts: Layouts = specs,
    is_due: Callable[[Expression, Expression], bool] | None = None,
) -> Iterator[RuleCheck]:
    """One template's rules. `is_due` picks those of a filing by their two sides, and allows for its rounding."""

    def number(key: Key) -> float:
        if is_filed(key[2]):
            value = cells.get(key)
            return value if isinstance(value, int | float) else 0.0
        return side(expression(layouts()[key[0]].cells[key[1]][key[2]], key, layouts))

    def side(formula: Expression, moved: Key | None = None, step: float = 0.0) -> float:
        return float(formula.value(lambda *key: number(key) + step * (key == moved), regime, unit, {}))

    def rounding(first: Expression, second: Expression, read: Collection[Key]) -> float:
        """How far the gap can move if amounts are rounded to units, and ratios to four decimals."""
        gap, total = side(first) - side(second), 0.0
        for key in (key for key in read if key in cells):
            step = half_step(layouts()[key[0]].cells[key[1]][key[2]])
            # The smaller of the two moves, as a step across the edge of an IF is no rounding.
            total += min(abs(side(first, key, way) - side(second, key, way) - gap) for way in (step, -step))
        return total

    for rule, over in ((each, place) for each in qrt.rules for place in each.over):
        before, relation, after = _RELATION.split(rule.statement)
        at = (qrt.code, over, "") if over.startswith("R") else (qrt.code, "", over)
        first, second = expression(before, at, layouts), expression(after, at, layouts)
        read = dict.fromkeys(first.cells + second.cells)
        if all(key[0] in filled for key in read) and (is_due is None or is_due(first, second)):
            left, right = side(first), side(second)
            gap = (left - right) * unit
            miss = {"=": abs(gap), ">=": -gap, "<=": gap, ">": 0.0}[relation]
            holds = (
                gap > 0 if relation == ">" else miss <= 1 or (bool(is_due) and miss <= rounding(first, second, read))
            )
            names = tuple(map(".".join, read))
            yield RuleCheck(qrt.code, rule.number, over, rule.statement, left, right, holds, rule.is_warning, names)
