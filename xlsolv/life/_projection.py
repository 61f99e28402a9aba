"""The cash flows of policies, and their best estimate."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from .._arrays import Floats, Integers
from .._checks import of_type
from .._errors import InputError
from .._frames import Columns, Tabular
from .._pandas import takes_pandas
from .._threads import Progress
from ..curves import Curve
from ..mortality import LifeTable
from ..scr.portfolio import Liabilities
from ._assumptions import Assumptions
from ._batch import Batch, discounts, times
from ._engine import layout
from ._engine.layout import ITEMS
from ._policies import Policies
from ._segments import Segment, in_batches, segments
from ._tables import Tables

Extra = TypeVar("Extra")
FLOWS = ITEMS[: layout.CEDED_FLOWS + 1]
BENEFITS = ITEMS[layout.DEATH_BENEFITS : layout.EXPENSES]
_COUNTS = ITEMS[layout.IN_FORCE :]
LINES = {"life": "other_life", "health_slt": "health_slt"}
"""The line of business of each module."""


@dataclass(frozen=True, eq=False)
class Group:
    """The policies of one product that share a group. It is a homogeneous risk group."""

    product: str
    group: str | None
    module: str
    """life or health_slt."""
    is_from_non_life: bool
    rows: int
    policies: float
    present_values: Mapping[str, float]
    """Of the premiums, each kind of benefit, the expenses, the commissions, and what is ceded."""
    boundary: str
    """What belongs to these contracts (Art. 17 and 18), in a sentence."""
    _flows: Floats = field(repr=False)
    """By step, moment and item."""

    @property
    def best_estimate(self) -> float:
        return float(_outgo(np.array([*self.present_values.values()])))

    @property
    def recoverables(self) -> float:
        return self.present_values["ceded"]


def _outgo(items: Floats) -> Floats:
    """Gross, less the premiums."""
    return np.asarray(items[..., layout.DEATH_BENEFITS : layout.CEDED_FLOWS].sum(axis=-1) - items[..., layout.PREMIUMS])


@dataclass(frozen=True, eq=False)
class Projection(Tabular):
    """Build it with `project`. Its `to_frame()` has a row for each year."""

    groups: Sequence[Group]
    by_policy: Floats
    """The gross best estimate of each row."""
    recoverables_by_policy: Floats
    _discounts: Floats = field(repr=False)
    _per_year: int = field(repr=False)

    _shown = ("best_estimate", "recoverables")

    @property
    def best_estimate(self) -> float:
        """Gross of reinsurance."""
        return sum((group.best_estimate for group in self.groups), 0.0)

    @property
    def recoverables(self) -> float:
        """Before the adjustment for the reinsurers' default."""
        return sum((group.recoverables for group in self.groups), 0.0)

    @cached_property
    def yearly(self) -> Mapping[str, Floats]:
        """For years 1, 2, 3…: the policies and the best estimate at the start, and the events and the cash flows."""
        flows, starts = sum((group._flows for group in self.groups), np.zeros((1, 1, len(ITEMS)))), self._starts
        totals = np.add.reduceat(flows.sum(axis=1), starts)
        totals[:, [layout.IN_FORCE, layout.IN_PAYMENT]] = flows[starts, layout.START][
            :, [layout.IN_FORCE, layout.IN_PAYMENT]
        ]
        by_item = {item: totals[:, ITEMS.index(item)] for item in (*_COUNTS, *FLOWS[:-1])}
        return by_item | {
            "net_outgo": _outgo(totals),
            "ceded": totals[:, layout.CEDED_FLOWS],
            "best_estimate": self._run_off(_outgo(flows)),
            "recoverables": self._run_off(flows[..., layout.CEDED_FLOWS]),
        }

    @property
    def cash_flows(self) -> Liabilities:
        """By date and line of business, as the market risk module takes them."""
        terms, amounts, ceded, lines = [], [], [], []
        halves = (2 * np.arange(len(self._discounts))[:, None] + np.arange(3)).ravel()
        for module, line in LINES.items():
            if own := [group._flows for group in self.groups if group.module == module]:
                flows = np.sum(own, axis=0)
                gross, theirs = (
                    np.bincount(halves, x.ravel()) for x in (_outgo(flows), flows[..., layout.CEDED_FLOWS])
                )
                due = np.flatnonzero((gross != 0) | (theirs != 0))
                terms += (due / (2 * self._per_year)).tolist()
                amounts += gross[due].tolist()
                ceded += theirs[due].tolist()
                lines += [line] * len(due)
        return Liabilities.of(term=terms, amount=amounts, ceded=ceded, line=lines)

    @property
    def _starts(self) -> Integers:
        return np.arange(0, len(self._discounts), self._per_year)

    def _run_off(self, flows: Floats) -> Floats:
        """At the start of each year, the value of these flows that are still to come."""
        to_come = np.cumsum((flows * self._discounts).sum(axis=1)[::-1])[::-1]
        return np.asarray((to_come / self._discounts[:, layout.START])[self._starts])

    def _columns(self) -> Columns:
        return {"year": range(1, len(self._starts) + 1), **self.yearly}


@takes_pandas()
def project(
    policies: Policies,
    tables: Tables | LifeTable,
    curve: Curve,
    assumptions: Assumptions | None = None,
    *,
    policy: str | int | None = None,
    beyond_boundary: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Projection:
    """The cash flows of life and SLT health policies, and their best estimate.

    By default a step is a year, a premium is paid at its start, and an annuity or a death benefit at its end.

    Parameters
    ----------
    policies
        Policies, or a DataFrame with their columns.
    tables
        One LifeTable, or Tables by key.
    curve
        A Curve, or a Series of spot rates with their terms as its index. It has the volatility adjustment, if any.
    assumptions
        Assumptions, or a DataFrame. With none, there is no lapse and no expense.
    policy
        The name of the only policy to project; where the policies have no names, its number from 1.
    beyond_boundary
        Whether to count the premiums and the cover beyond each contract's boundary, as a business plan does. The result
        is then no Solvency II best estimate.
    threads, progress
        How many cores to use, by default all; and a function that is told the share done. Neither changes a figure.

    Returns
    -------
    Projection
        The `best_estimate` and the `recoverables`, in total, for each of its `groups` and `by_policy`.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv import life, mortality
    >>> table = mortality.LifeTable.from_qx(pd.Series({60: 0.1, 61: 0.5, 62: 1.0}))
    >>> policies = pd.DataFrame({"product": ["annuity"], "age": [60], "amount": [100]})
    >>> result = life.project(policies, table, pd.Series({1: 0.02, 2: 0.03}))
    >>> round(result.best_estimate, 2)  # 90 / 1.02 + 45 / 1.03²
    130.65
    """
    found = segments(policies, tables, assumptions or Assumptions(), beyond_boundary)
    if policy is not None:
        row = policies._row_of(policy)
        found = [replace(s, rows=s.rows[own], ends=s.ends[own]) for s in found if (own := s.rows == row).any()]
    return run(policies, found, curve, None, threads, progress)[0]


def run(
    policies: Policies,
    found: Sequence[Segment],
    curve: Curve,
    extra: Callable[[Segment, Batch, Floats], Extra] | None,
    threads: int | None,
    progress: Progress | None,
) -> tuple[Projection, list[tuple[Segment, Floats, list[Extra]]]]:
    """`extra` is given each batch and its best estimates. Its results come by segment, with the segment's flows."""
    of_type("curve", curve, Curve)
    values = np.zeros((2, len(policies)))

    def work(segment: Segment, batches: list[Integers]) -> tuple[Floats, list[Extra]]:
        flows, extras = np.zeros((segment.steps, 3, len(ITEMS))), []
        for rows in batches:
            batch = Batch(segment.kind(segment.setting, rows), curve)
            values[:, rows] = own = batch.project(flows, keep_states=extra is not None)
            extras += [extra(segment, batch, own)] if extra else []
        return flows, extras

    steps = max((segment.steps for segment in found), default=1)
    per_year = found[0].setting.basis.per_year if found else 1
    by_segment = {segment: (np.zeros((steps, 3, len(ITEMS))), list[Extra]()) for segment in found}
    for segment, (flows, extras) in in_batches(found, work, threads, progress):
        by_segment[segment][0][: len(flows)] += flows
        by_segment[segment][1].extend(extras)

    factors, by_group = discounts(curve, steps, per_year), dict[tuple[str, str | None], list[Segment]]()
    for segment in found:
        by_group.setdefault((segment.kind.name, segment.group), []).append(segment)
    groups = [
        _group(policies, own, np.sum([by_segment[s][0] for s in own], axis=0), factors) for own in by_group.values()
    ]
    last = max(
        (times(steps, per_year)[g._flows[..., : len(FLOWS)].any(axis=2)].max(initial=0) for g in groups), default=0
    )
    if last > curve.last_term + 1e-9:
        raise InputError(
            "curve", f"is too short: it ends at {curve.last_term:g} years, and the policies run for {last:g}"
        )
    projection = Projection(groups, values[layout.GROSS], values[layout.CEDED], factors, per_year)
    return projection, [(segment, *results) for segment, results in by_segment.items()]


def _group(policies: Policies, own: Sequence[Segment], flows: Floats, factors: Floats) -> Group:
    first, rows = own[0], np.concatenate([segment.rows for segment in own])
    count = float(policies._numbers["count"][rows].sum()) if "count" in policies._numbers else float(len(rows))
    values = dict(zip(FLOWS, np.einsum("km,kmi->i", factors, flows).tolist(), strict=False))
    kind = first.kind
    return Group(
        kind.name, first.group, first.module, kind.is_from_non_life, len(rows), count, values, kind.boundary_rule, flows
    )
