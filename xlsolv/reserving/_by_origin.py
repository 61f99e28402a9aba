"""A segment's claims and its claims provision by accident year, gross and ceded."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Floats
from ._claims import AMOUNTS
from ._flows import present_value
from ._provisions import Provisions


@dataclass(frozen=True, eq=False)
class ByOrigin:
    """By origin of the whole book, and for a triangle by development too. What the book does not say is NaN."""

    paid: Floats
    """Not cumulative."""
    case_reserves: Floats
    undiscounted: Floats
    """The claims still to pay, with their loadings and without their handling expenses."""
    discounted: Floats
    undiscounted_expenses: Floats
    expenses: Floats
    ceded_paid: Floats
    ceded_case_reserves: Floats
    ceded_undiscounted: Floats
    ceded_discounted: Floats
    """After the adjustment for default, which the origins share in proportion."""


def by_origin(provisions: Provisions, segment: str) -> ByOrigin:
    """A quota share is taken to have applied to every past year, as it is in the provisions."""
    (part,) = (part for part in provisions._valued if part.segment.segment == segment)
    book, count = provisions.book, len(provisions.book.claims.origins)
    k = book._in_claims.get(book._place(segment))
    paid, incurred, net_paid, net_incurred = (
        np.zeros((count, count)) if k is None else getattr(book.claims, name)[k] for name in AMOUNTS
    )

    def values(payments: Floats) -> tuple[Floats, Floats]:
        flows = part.loaded(payments)
        discounted = np.array([present_value(row, provisions.curve) for row in flows])
        return np.pad(flows.sum(axis=1), (count - len(flows), 0)), np.pad(discounted, (count - len(flows), 0))

    gross = values(part.reserves.payments)
    ceded = values(sum((cession.payments for cession in part.cessions), 0 * part.reserves.payments))
    after_default = 1 + part.figures["claims_default"] / (part.figures["claims_recoverable"] or 1)
    reported = incurred - paid
    if all(cession.treaty.basis == "quota_share" for cession in part.cessions):
        share = sum(cession.treaty.share or 0.0 for cession in part.cessions)
        recovered, owed = share * paid, share * reported
    else:
        recovered, owed = paid - net_paid, reported - (net_incurred - net_paid)
    return ByOrigin(
        np.diff(paid, prepend=0),
        reported,
        *gross,
        part.segment.handling * gross[0],
        part.segment.handling * gross[1],
        np.diff(recovered, prepend=0),
        owed,
        ceded[0] * after_default,
        ceded[1] * after_default,
    )
