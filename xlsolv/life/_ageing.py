"""Policies a year later, as their assumptions expect them; new ones sold; and a wave of lapses."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Floats
from .._errors import InputError
from ..curves import Curve
from ..mortality import LifeTable
from ._assumptions import Assumptions
from ._batch import Batch, times
from ._engine import layout
from ._policies import LABELS, NUMBERS, Coded, Policies, States
from ._products import Product, Reserved
from ._products.annuity import Annuity
from ._products.term_assurance import TermAssurance
from ._projection import FLOWS, run
from ._segments import Segment, segments
from ._tables import Tables

_NO_DISCOUNT = Curve([200], [0.0])


@dataclass(frozen=True)
class Year:
    policies: Policies | None
    """None once the last has ended."""
    assumptions: Assumptions
    terms: Floats
    flows: Mapping[str, Floats]
    """Of the year, at each of the `terms`, each without its sign."""


def a_year_on(policies: Policies, tables: Tables | LifeTable, assumptions: Assumptions, threads: int | None) -> Year:
    """Contracts go on past their boundaries. A row keeps the expected number of its policies in each state."""
    found = segments(policies, tables, assumptions, beyond_boundary=True)
    numbers = {name: np.array(policies._column(name)) for name in (*policies._numbers, "count", "ceded", "amount")}
    goes_on, places = np.zeros(len(policies), dtype=bool), np.full(len(policies), -1)

    def age(segment: Segment, batch: Batch, values: Floats) -> tuple[np.ndarray, Floats]:
        p = batch.product
        states = batch.states[:, 1] if batch.years > 1 else np.zeros((len(p.rows), 1))
        for name, column in (_later(p) | {"count": states[:, :1]}).items():
            if name in numbers:
                numbers[name][p.rows] = column[:, 0]
        goes_on[p.rows] = (p.end[:, 0] > p.per_year) & states.any(axis=1)
        return p.rows, states[:, 1:].copy()

    projection, by_segment = run(policies, found, _NO_DISCOUNT, age, threads, None)
    others: dict[str, list[Floats]] = {}
    for segment, _, batches in by_segment:
        for rows, states in (batch for batch in batches if batch[1].size):
            own = others.setdefault(segment.kind.name, [])
            places[rows] = sum(map(len, own)) + np.arange(len(rows))
            own.append(states)
    later = replace(policies, _numbers=numbers, _states=States(places, {k: _stacked(x) for k, x in others.items()}))
    steps = projection._per_year
    flows = sum(group._flows[:steps] for group in projection.groups).reshape(-1, len(layout.ITEMS))  # type: ignore[union-attr]
    return Year(
        _among(later, goes_on) if goes_on.any() else None,
        assumptions._a_year_on(),
        times(steps, steps).ravel()[: len(flows)],
        dict(zip(FLOWS, flows.T, strict=False)),
    )


def _stacked(tables: list[Floats]) -> Floats:
    width = max(table.shape[1] for table in tables)
    return np.concatenate([np.pad(table, ((0, 0), (0, width - table.shape[1]))) for table in tables])


def _later(p: Product) -> dict[str, Floats]:
    """The columns that a year changes."""
    year, column = p.per_year, p.column
    lives, pays, has_begun = p.life.steps_left > year, p.premium_end > year, p.start == 0
    waited = np.minimum(p.vesting / year, 1)
    later = {
        # A life that has surely died keeps its last age, as the table has no later one.
        "age": p.age + lives,
        "birth_year": column("birth_year") + ~lives,
        **{name: column(name) + 1 for name in ("seniority", "claim_duration")},
        "term": column("term") - 1,
        "deferment": np.maximum(column("deferment") - 1, 0),
        "guaranteed_period": np.maximum(column("guaranteed_period") - 1 + waited, 0),
        "premium": np.where(pays, column("premium") * (1 + column("premium_indexation", 0.0) * has_begun), np.nan),
        "premium_term": np.where(pays, column("premium_term") - 1, np.nan),
        "boundary": column("boundary") - (column("boundary") > 1),
        "amount": p.amount * (1 + column("indexation", 0.0) * (p.vesting == 0)),
        "ceded": p.ceded,
    }
    if isinstance(p, TermAssurance) and p.steps > year:
        later["amount"] = later["amount"] * np.where(p.has("loan_rate"), p.loan_balance[:, year : year + 1], 1)
    if isinstance(p, Annuity) and p.reversion.any():
        later["spouse_age"] = column("spouse_age") + (p.spouse.steps_left > year)
    if isinstance(p, Reserved) and p.surrender_value is not None and p.steps > year:
        # At the next closing, the policy is in the year that starts then.
        values = p.surrender_value + p.surrender_base * (p.penalty(year - 1) - p.penalty(year))
        later["surrender_value"] = np.where(p.has("surrender_value"), np.maximum(values[:, year : year + 1], 0), np.nan)
    return later


def _among(policies: Policies, rows: np.ndarray) -> Policies:
    states = policies._states
    return Policies(
        {name: column[rows] for name, column in policies._numbers.items()},
        {name: replace(coded, codes=coded.codes[rows]) for name, coded in policies._labels.items()},
        None if policies._names is None else policies._names[rows],
        states and replace(states, places=states.places[rows]),
    )


def check_sales(sales: Policies) -> None:
    """A policy that is sold for nothing would be a loss in the plan."""
    try:
        reason = "a new policy needs its premium; for a single one, type a premium term of 1"
        reason += ", and make an annuity a deferred annuity with a deferment of 1"
        sales._refuse(~(sales._column("premium") > 0), "premium", reason)
        sales._refuse(np.abs(sales._column("seniority")) > 0, "seniority", "a new policy has no seniority")
        sales._refuse(sales._column("birth_year") > 0, "birth_year", "the same ages are sold each year; clear this")
    except InputError as error:
        raise InputError("new_policies", error.reason, error.at) from None


def with_sales(policies: Policies | None, sales: Policies, volume: float) -> Policies:
    """`volume` multiplies the counts of the sales."""
    sales = replace(sales, _numbers={**sales._numbers, "seniority": np.zeros(len(sales))}, _names=None)._times(volume)
    if policies is None:
        return sales
    both, states = (policies, sales), policies._states
    names = (name for name in NUMBERS if name in policies._numbers or name in sales._numbers)
    numbers = {name: np.concatenate([part._column(name) for part in both]) for name in names}
    return Policies(
        numbers | {"count": np.nan_to_num(numbers["count"], nan=1)},
        {name: _joined(*(part._labels[name] for part in both)) for name in LABELS},
        None,
        states and replace(states, places=np.append(states.places, np.full(len(sales), -1))),
    )


def _joined(first: Coded, second: Coded) -> Coded:
    labels = [*dict.fromkeys((*first.labels, *second.labels))]
    codes = np.array([labels.index(label) for label in second.labels])[second.codes]
    return Coded(labels, np.append(first.codes, codes).astype(np.int16), {**second.titles, **first.titles})


def after_lapses(
    policies: Policies, tables: Tables | LifeTable, assumptions: Assumptions, share: float
) -> tuple[Policies, Mapping[str, float]]:
    """That share of all the policies that can lapse does so today. With what is paid and recovered."""
    staying, paid = np.ones(len(policies)), dict.fromkeys(("surrenders", "expenses", "ceded"), 0.0)
    for segment in segments(policies, tables, assumptions):
        for rows in segment.batches():
            p = segment.kind(segment.setting, rows)
            leaving = share * (p.lapse_end[:, 0] > 0)
            staying[rows] = 1 - leaving
            if p.surrender_value is not None:
                amounts = leaving * p.count[:, 0] * p.surrender_value[:, 0]
                for name, part in zip(
                    paid, (amounts, amounts * p.basis.benefit_expense, amounts * p.ceded[:, 0]), strict=True
                ):
                    paid[name] += float(part.sum())
    return policies._times(staying), paid
