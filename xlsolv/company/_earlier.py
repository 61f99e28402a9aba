"""Liabilities between two closings: the prior's, aged or on today's assumptions, and today's less new business."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, TypeVar

import numpy as np

from .. import alm, life, reserving
from ..assets import name_key
from ..scr.portfolio import Liabilities
from ..solvency import Losses
from ._insurer import Insurer
from ._liabilities import SHOCKS, Valued
from ._non_life_book import NonLifeBook
from ._policies import LifePolicies
from ._savings import SavingsFund
from ._stresses import each

Kind = TypeVar("Kind")
_OF_A_SEGMENT = ("tail", "incurred_tail", "loss_ratio", "trend", "decay", "handling", "inflation", "events")
_OF_A_FUND = ("lapses", "expenses", "management", "life_table", "life_tables", "mid_year", "years")
_OF_A_HEDGE = ("kind", "notional", "strike", "tenor")


def only(insurer: Insurer, kind: type[Kind]) -> Kind | None:
    found = [one for one in insurer.liabilities if isinstance(one, kind)]
    return found[0] if len(found) == 1 else None


def _taken(source: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}


def with_assumptions(prior: Insurer, now: Insurer) -> Insurer:
    if (policies := only(now, LifePolicies)) and (old := only(prior, LifePolicies)):
        # Today's assumptions may name groups that did not exist, and bear today's date.
        lines = [
            line
            for line in (policies.assumptions or life.Assumptions()).lines
            if line.assumption != "valuation_date" and not old.policies._misnamed(line.product)
        ]
        prior = each(
            prior, LifePolicies, lambda one: LifePolicies(one.policies, policies.tables, life.Assumptions(lines))
        )
    if savings := only(now, SavingsFund):
        rules = _taken(savings.fund, _OF_A_FUND)
        prior = each(
            prior, SavingsFund, lambda one: SavingsFund(replace(one.fund, **rules), one.economy, savings.sampling)
        )
    if (book := only(now, NonLifeBook)) and (was := only(prior, NonLifeBook)):
        chosen = {reserving.folded(segment.segment): segment for segment in book.book.segments}
        segments = [
            replace(one, **_taken(new, _OF_A_SEGMENT))
            if (new := chosen.get(reserving.folded(one.segment)))
            and (new.method, new.pattern) == (one.method, one.pattern)
            else one
            for one in was.book.segments
        ]
        prior = each(prior, NonLifeBook, lambda one: NonLifeBook(replace(one.book, segments=segments)))
    return prior


def aged_kind(kind: Valued, since: date, years: float, interest: float) -> tuple[Valued, float]:
    """With the flows that are left, and what it has paid, net. A best estimate with no flows earns `interest`."""
    kind = replace(kind, best_estimates={line: amount * (1 + interest) for line, amount in kind.best_estimates.items()})
    kind = _run_off(kind, years)
    if (flows := kind.cash_flows) is None:
        return kind, 0.0
    terms = flows.years(since) - years
    left = terms > 1e-9
    columns = {name: getattr(flows, name)[left] for name in ("amount", "ceded", "line", "currency")}
    return replace(kind, cash_flows=Liabilities.of(term=terms[left], **columns)), float(flows.net[~left].sum())


def _run_off(kind: Valued, years: float) -> Valued:
    """Its life charges fall as its own projection of them does, which releases their risk margin."""
    if not any((scrs := kind.life_scr_run_off)[:1]):
        return kind
    later = np.interp(np.arange(len(scrs)) + years, np.arange(len(scrs) + 1), [*scrs, 0.0])

    def fallen(losses: Losses) -> Losses:
        modules: dict[str, Any] = {
            module: {shock: loss * later[0] / scrs[0] for shock, loss in given.items()}
            for module in SHOCKS
            if isinstance(given := getattr(losses, module), Mapping)
        }
        return replace(losses, **modules)

    net = kind.net and fallen(kind.net)
    return replace(kind, gross=fallen(kind.gross), net=net, life_scr_run_off=tuple(later.tolist()))


def held_hedges(prior: Sequence[alm.Hedge], now: Sequence[alm.Hedge], moved: Sequence[str]) -> tuple[alm.Hedge, ...]:
    """The prior's. One still held has today's expiry, and today's level and volatility once those have moved."""
    names = ("expiry", "book_value", *["level"] * ("equity" in moved), *["volatility"] * ("volatility" in moved))
    left, hedges = [*now], []
    for hedge in prior:
        same = [x for x in left if _taken(x, _OF_A_HEDGE) == _taken(hedge, _OF_A_HEDGE) and x.expiry <= hedge.expiry]
        if later := max(same, key=lambda x: x.expiry, default=None):
            left.remove(later)
        hedges.append(replace(hedge, **_taken(later or hedge, names)))
    return tuple(hedges)


def before_returns(fund: alm.Fund, returns: Mapping[str, float | None], moved: Sequence[str]) -> alm.ModelPoints:
    """Today's model points, with their units at the prior's prices of the factors that have not yet moved."""
    points, weights = (
        fund.model_points,
        {"equity": fund.assets.unit_linked_equity, "property": fund.assets.units.property},
    )
    gains = {factor: weights[factor] * (size or 0.0) for factor, size in returns.items()}
    fall = sum(gain for factor, gain in gains.items() if factor not in moved) / (1 + sum(gains.values()))
    whole = 1 - fall * points.unit_linked_share
    share = np.minimum(points.unit_linked_share * (1 - fall) / whole, 1)
    return replace(points, reserve=points.reserve * whole, unit_linked_share=share)


def without_new_business(now: Insurer, prior: Insurer, years: float) -> tuple[Insurer, float, float, int]:
    """With the premiums received for new non-life cover, the reserves of new savings, and the count of new policies."""
    unearned, saved, count = 0.0, 0.0, 0
    if (book := only(now, NonLifeBook)) and (was := only(prior, NonLifeBook)):
        names = {reserving.folded(segment.segment) for segment in book.book.segments}
        rows = (_aged_cover(row, round(12 * years)) for row in was.book.business)
        left = [row for row in rows if row and reserving.folded(row.segment) in names]
        unearned = _received(book.book.business) - _received(left)
        now = each(now, NonLifeBook, lambda one: NonLifeBook(replace(one.book, business=left)))
    if (savings := only(now, SavingsFund)) and (fund := only(prior, SavingsFund)):
        points = savings.fund.model_points
        new = _is_new(points.name, fund.fund.model_points.name, points.seniority, np.floor(years)) & (points.name != "")
        if new.any() and not new.all():
            saved = float(points.reserve * (1 - points.unit_linked_share) @ new)
            old_points = points._times(~new)
            now = each(now, SavingsFund, lambda one: replace(one, fund=replace(one.fund, model_points=old_points)))
    if (kind := only(now, LifePolicies)) and (old := only(prior, LifePolicies)):
        policies, seniorities = kind.policies, kind.policies._column("seniority")
        new = _is_new(policies._names, old.policies._names, seniorities, years)
        if count := int(new.sum()):
            now = each(now, LifePolicies, lambda one: replace(one, policies=policies._times(~new)))
    return now, unearned, saved, count


def _is_new(names: Any, known: Any, seniorities: Any, years: float) -> Any:
    """Its name is not in the prior, and it is no older than the period. With no names, its seniority decides."""
    if names is None or known is None:
        return (seniorities >= 0) & (seniorities < years)
    known = {name_key(str(name)) for name in known}
    return ~(seniorities > years + 1e-9) & np.array([name_key(str(name)) not in known for name in names])


def _received(rows: Any) -> Any:
    return sum(row.premium - row._future for row in rows if row.kind != "planned")


def _aged_cover(row: reserving.Business, months: int) -> reserving.Business | None:
    if not months or row.kind == "planned":
        return row
    start = max(row.start - months, 0)
    if (left := row.start + row.months - months - start) <= 0:
        return None
    share = (left / row.months) ** (2 if row.earning == "declining" else 1)
    due = row.due - months if row.due is not None and row.due > months else None
    future = row._future * share if row.due is None else min(row._future, row.premium * share) * (due is not None)
    return replace(
        row,
        kind=row.kind if start else "unearned",
        premium=row.premium * share,
        future_premiums=future,
        months=left,
        start=start,
        boundary=None if row.boundary is None else max(row.boundary - months, 0),
        due=due,
    )
