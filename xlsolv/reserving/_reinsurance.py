"""From gross to net, and the adjustment for a reinsurer's default (Art. 41, 42 and 61)."""

from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Floats
from .._checks import moderate, within
from .._errors import InputError, MissingInput
from ..curves import Curve
from ..regimes import DEFAULT, Regime, load_regime
from ._assumptions import Treaty
from ._book import Book
from ._cover import Part
from ._flows import present_value, terms
from ._reserves import Reserves, reserves_of, timing

_LONGEST = 100


def recoverables_adjustment(
    recoverables: float, duration: float, probability: float, regime: Regime | str | int = DEFAULT
) -> float:
    """Art. 61: -max(0.5 × PD / (1 - PD) × modified duration × recoverables, 0), with the PD of the next 12 months."""
    moderate("recoverables", recoverables, signed=True)
    within("duration", duration, 0, _LONGEST, "; it is in years")
    if not 0 <= probability < 1:
        raise InputError("probability", f"must be 0 or more and below 1, not {probability:g}; 0.5% is 0.005")
    adjustment = -max(_usual_loss(load_regime(regime)) * probability / (1 - probability) * duration * recoverables, 0.0)
    if -adjustment > max(recoverables, 0):
        raise InputError("probability", "is too high for this simplification, which would take more than is owed")
    return adjustment + 0.0


def expected_default(
    flows: Floats, years: Floats, probability: float, curve: Curve, regime: Regime, share: float | None = None
) -> Floats:
    """Art. 42: the expected loss on what a reinsurer pays in so many years, as negative amounts. It is never a gain.

    The probability is that of a default in any one year, and `share` is the loss given default, if not the regime's.
    """
    losses: Floats = -(_usual_loss(regime) if share is None else share) * (1 - (1 - probability) ** years) * flows
    due = np.flatnonzero(losses)
    return losses * (float(losses[due] @ curve.discount(years[due])) < 0)


def _usual_loss(regime: Regime) -> float:
    return regime.parameter("recoverables_adjustment", "loss_given_default").number


@dataclass(frozen=True, eq=False)
class Cession:
    """What one treaty takes of a segment."""

    row: int
    treaty: Treaty
    reserves: Floats
    """By origin."""
    payments: Floats
    """By origin, and by year after the valuation date."""
    recovered: Floats
    """Its share of what each origin paid on the latest diagonal."""
    claims_share: float
    premium_share: float

    def of_cover(self, part: Part) -> Floats:
        """Recoveries, less the premiums ceded net of commission."""
        return self.claims_share * part.claims - self.premium_share * (1 - self.treaty.commission) * part.premiums

    def default(self, flows: Floats, curve: Curve, regime: Regime) -> Floats:
        """The expected loss on each cash flow, as a negative amount."""
        treaty, years = self.treaty, terms(flows)
        chance = self._probability(regime)
        if treaty.method == "cash_flows":
            return expected_default(flows, years, chance, curve, regime, treaty.loss_given_default)
        if treaty.loss_given_default is not None:
            raise InputError("treaties", "Art. 61 fixes it; leave it out", (self.row, "loss_given_default"))
        weighted, due = flows * years, np.flatnonzero(flows * years)
        weighted[due] /= 1 + curve.spot(years[due])
        value, sensitivity = present_value(flows, curve), present_value(weighted, curve)
        if min(value, sensitivity) <= 0:
            return 0 * flows
        try:
            return weighted * recoverables_adjustment(value, sensitivity / value, chance, regime) / sensitivity
        except InputError:
            reason = "Art. 61 gives no sensible figure at this duration and probability; use the cash flows"
            raise InputError("treaties", reason, (self.row, "method")) from None

    def _probability(self, regime: Regime) -> float:
        from ..scr import default

        try:
            rated = default.probability(default.Exposure(None, "reinsurance", self.treaty.rating), regime)[0]
        except InputError as error:
            raise InputError("treaties", error.reason, (self.row, "rating")) from None
        return rated if self.treaty.probability is None else self.treaty.probability


def cessions_of(book: Book, k: int) -> list[Cession]:
    treaties: list[tuple[int, Treaty]] = book._rows("treaties", k)
    gross = book.reserves[book.segments[k].segment]
    experience, name = gross._experience, book.segments[k].segment
    basis = treaties[0][1].basis if treaties else None
    for row, treaty in treaties:
        if treaty.basis != basis:
            raise InputError("treaties", f"an earlier treaty of {name} has another basis", (row, "basis"))
    for row, choice in experience.choices.values() if basis in (None, "quota_share") else ():
        if choice.ceded is not None:
            reason = f"{name} needs a treaty on the basis ratios or net triangle, or this would not be used"
            raise InputError("origins", reason, (row, "ceded"))
    if not treaties:
        for side, net in book._triangles(k, "net_").items():
            if (np.abs(net - experience.amounts.get(side, 0)) > 0).any():
                raise MissingInput("treaties", f"{name} has net claims, so it needs a treaty on the basis net triangle")
        return []
    shares, last = [1.0 if treaty.share is None else treaty.share for _, treaty in treaties], treaties[-1][0]
    if sum(shares) > 1 + 1e-9 or (basis != "quota_share" and sum(shares) < 1 - 1e-9):
        raise InputError("treaties", f"the shares of {name} add up to {sum(shares):.2%}", (last, "share"))
    paid = gross.paid - experience.latest("paid", back=1)
    reserves, recovered = (gross.reserves, paid) if basis == "quota_share" else _ceded(book, gross, paid, last)
    tail_years = experience.segment.tail_years
    payments = reserves[:, None] * timing(gross._steps("paid"), len(reserves), tail_years)
    youngest = np.flatnonzero(gross.reserves > 0)[-1:]
    usual = 1.0 if basis == "quota_share" else float((reserves[youngest] / gross.reserves[youngest]).sum())
    found = [
        Cession(
            row,
            treaty,
            share * reserves,
            share * payments,
            share * recovered,
            share * min(max(usual, 0.0), 1.0) if treaty.claims_share is None else treaty.claims_share,
            share if treaty.premium_share is None else treaty.premium_share,
        )
        for (row, treaty), share in zip(treaties, shares, strict=True)
    ]
    for column in ("claims_share", "premium_share"):
        if (total := sum(getattr(cession, column) for cession in found)) > 1 + 1e-9:
            raise InputError("treaties", f"those of {name} add up to {total:.2%}", (last, column))
    return found


def _ceded(book: Book, gross: Reserves, paid: Floats, row: int) -> tuple[Floats, Floats]:
    """All reinsurers' part of each origin's reserve, and of its latest payments. An origin's own ratio comes first."""
    experience, treaty = gross._experience, book.treaties[row]
    ratios, k = experience.stated("ceded"), experience.row
    reserves, recovered = ratios * gross.reserves, np.nan_to_num(ratios) * paid
    if treaty.basis == "net_triangle":
        net = book._net_experience(k)
        # A typed ultimate is gross, so it says nothing of the net one.
        choices = {
            year: (place, choice if choice.ultimate is None else replace(choice, ultimate=0.0))
            for year, (place, choice) in net.choices.items()
        }
        kept = reserves_of(replace(net, choices=choices), book._lent(k))
        projected = np.isnan(ratios) & np.isnan(experience.stated("ultimate"))
        reserves = np.where(projected, gross.reserves - kept.reserves, reserves)
        recovered = paid - (kept.paid - net.latest("paid", back=1))
    for i in np.flatnonzero(np.isnan(reserves) & (gross.reserves != 0)):
        reason = f"{treaty.segment}, origin {gross.origins[i]} needs its ceded share, in the table of origins"
        raise MissingInput("treaties", reason, (row, "basis"))
    return np.nan_to_num(reserves), recovered
