"""What is seldom true of a book, in words that name the amounts, so that a user can accept exactly that."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from ._book import Book
from ._findings import looks_short, not_short
from ._flows import STEPS
from ._reserves import TYPED
from ._triangle import Triangle
from ._valued import ValuedSegment

Found = Iterator[str]
_NAMED = 3
_LOSS_RATIOS = 0.1, 3
_APART = 0.05
_ON_PREMIUMS = ("expected_loss_ratio", "bornhuetter_ferguson", "benktander", "cape_cod")
_MATERIAL, _LARGE = 0.02, 0.3
_LOADINGS = {
    "handling": ("the loading for handling", 0.25),
    "inflation": ("excess inflation", 0.1),
    "events": ("the loading for events not in the data", 0.15),
}
"""Above these, a rate was likely typed in per cent."""


def _apart(amount: float, other: float, times: float) -> bool:
    """False if either is not given."""
    return bool(amount > times * other or other > times * amount) and amount != other


def _rows(book: Book, part: ValuedSegment) -> Found:
    place = book._in_claims.get(part.reserves._experience.row)
    if place is None:
        yield "it has no row in the table of claims"
    elif not book.claims._listed[place, -1]:
        yield f"it has no row after the origin {book.claims.origins[np.flatnonzero(book.claims._listed[place])[-1]]}"
    elif (first := int(book.claims._listed[place].argmax())) and part.segment.pattern is None:
        yield f"its claims start in {book.claims.origins[first]}, and the book's in {book.claims.origins[0]}"


def _units(book: Book, part: ValuedSegment) -> Found:
    reserves = part.reserves
    priced = ~np.isnan(reserves.premiums)
    paid, incurred = (reserves.by_method[method].sum() for method in ("paid_chain_ladder", "incurred_chain_ladder"))
    premium, losses = reserves.premiums[priced].sum(), reserves.by_method["paid_chain_ladder"][priced].sum()
    if losses > 0 and not _LOSS_RATIOS[0] * premium <= losses <= _LOSS_RATIOS[1] * premium:
        yield f"the paid chain ladder gives {losses:,.0f} on premiums of {premium:,.0f}"
    if _apart(paid, incurred, 1.5) or reserves.incurred.sum() < 0.97 * reserves.paid.sum():
        yield f"{reserves.paid.sum():,.0f} is paid and {reserves.incurred.sum():,.0f} incurred"
    if _apart(booked := part.figures["booked_reserve"], reserves.reserve, 1.5):
        yield f"the accounts hold {booked:,.0f} against a selected reserve of {reserves.reserve:,.0f}"
    written, earned = part.segment.written_premium, part.figures["earned_premium"]
    if written is not None and _apart(written, earned, 2):
        yield f"{written:,.0f} was written and {earned:,.0f} earned"
    if book.months < 12 and len(reserves.premiums) > 1:
        before, youngest = reserves.premiums[-2:]
        if youngest > 1.25 * before * book.months / 12 > 0:
            yield f"it earned {youngest:,.0f} in {book.months} months, and {before:,.0f} in the whole year before"


def _selections(book: Book, part: ValuedSegment) -> Found:
    reserves, experience = part.reserves, part.reserves._experience
    usual = np.array([reserves.by_method["paid_chain_ladder"], reserves.by_method["incurred_chain_ladder"]])
    prior, small = experience.stated("prior_ultimate"), _MATERIAL * abs(reserves.reserve)
    large = _LARGE * abs(reserves.reserve)
    for i, (year, ultimate) in enumerate(zip(reserves.origins, reserves.ultimates.tolist(), strict=True)):
        near = [x for x in (*usual[:, i], reserves.by_method["paid_cape_cod"][i]) if x > 0]
        if near and all(_apart(ultimate, x, 2) and abs(ultimate - x) > small for x in near):
            yield f"{year} is selected at {ultimate:,.0f}, and projected to {near[0]:,.0f}"
        elif reserves.selected[i] == TYPED and near and all(abs(ultimate - x) > large for x in near):
            yield f"{year} is typed at {ultimate:,.0f}, and projected to {near[0]:,.0f}; an ultimate includes the paid"
        elif reserves.reserves[i] < -small:
            yield f"{year} has a reserve of {reserves.reserves[i]:,.0f}"
        elif _apart(ultimate, prior[i], 1.5):
            yield f"{year} goes from {prior[i]:,.0f} to {ultimate:,.0f}"
    if experience.months < 12 and reserves.selected[-1] in ("paid_chain_ladder", "paid_munich") and reserves.paid[-1]:
        found = f"{reserves.origins[-1]} is projected from the {reserves.paid[-1]:,.0f} paid in its first months alone"
        yield f"{found}, unless you select a loss ratio and the method expected loss for it"
    for side, fit in reserves.fits.items():
        chosen = np.flatnonzero(fit.estimated & (fit.factors != fit.estimates))
        for j in chosen.tolist():
            effect = (fit.ultimates * (fit.triangle.ages <= j)).sum() * (1 - fit.estimates[j] / fit.factors[j])
            if abs(effect) > max(large, _LARGE * abs(fit.reserve)):
                factors = f"{fit.factors[j]:.3f}, against an average of {fit.estimates[j]:.3f}"
                yield f"the {side} factor chosen from development {j + 1} is {factors}"
    for name, (title, highest) in _LOADINGS.items():
        if not 0 <= (rate := getattr(part.segment, name)) <= highest:
            yield f"{title} is {rate:.2%}"


def _reasons(book: Book, part: ValuedSegment) -> Found:
    for year, (_, choice) in part.reserves._experience.choices.items():
        if not choice.reason and (choice.method or choice.ultimate is not None):
            yield f"the selection for {year} has no reason"


def _tails(book: Book, part: ValuedSegment) -> Found:
    reserves, fit = part.reserves, part.reserves.fits.get("paid")
    if fit and fit.tail.factor == 1 and "incurred" not in reserves.selected[0] and reserves.selected[0] != TYPED:
        oldest = int(fit.estimated.sum()) - 1
        if (factor := fit.factors[oldest]) > 1 + _MATERIAL:
            yield f"its last paid factor is {factor:.3f}, and it has no tail"


def _cover(book: Book, part: ValuedSegment) -> Found:
    earned, reserves = part.figures["earned_premium"], part.reserves
    rows = [cover for cover in part.covers if cover.business.kind != "planned"]
    coming = sum(float(cover.earned[:STEPS].sum()) for cover in part.covers)
    unearned = sum(cover.business.premium for cover in rows)
    if earned > 0 and unearned < _MATERIAL * earned:
        yield f"it earned {earned:,.0f} in the last year, and has {unearned:,.0f} of unearned or bound business"
    elif coming > 2 * earned > 0:
        yield f"it earned {earned:,.0f} in the last year, and will earn {coming:,.0f} in the next"
    recent = reserves.premiums[-3:].sum()
    past = reserves.ultimates[-3:].sum() / recent if recent > 0 else np.nan
    for cover in rows:
        ratio = part.segment.loss_ratio if cover.business.loss_ratio is None else cover.business.loss_ratio
        if _apart(ratio or 0.0, past, 2):
            yield f"its {cover.business.kind} business has a loss ratio of {ratio:.1%}, against {past:.1%} of late"
        if not 0 < cover.business.expense_ratio <= 0.5 and cover.business.premium:
            yield f"its {cover.business.kind} business has an expense ratio of {cover.business.expense_ratio:.1%}"
    for business, count in Counter(cover.business for cover in part.covers).items():
        if count > 1:
            yield f"its {business.kind} business of {business.premium:,.0f} is given twice"


def _ceded(book: Book, part: ValuedSegment) -> Found:
    reserves, ceded = part.reserves, sum(cession.reserves for cession in part.cessions)
    slack = _MATERIAL * abs(reserves.reserve)
    outside = (ceded < np.minimum(reserves.reserves, 0) - slack) | (ceded > np.maximum(reserves.reserves, 0) + slack)
    for i in np.flatnonzero(outside):
        yield f"{reserves.origins[i]} cedes {np.asarray(ceded)[i]:,.0f} of a reserve of {reserves.reserves[i]:,.0f}"
    net = book._triangles(reserves._experience.row, "net_")
    is_used = any(cession.treaty.basis == "net_triangle" for cession in part.cessions)
    if any((np.abs(x - reserves._experience.amounts.get(side, 0)) > 0).any() for side, x in net.items()):
        yield from ["it has net claims, and no treaty on the basis net triangle"] * (not is_used)
    elif is_used:
        yield "its net claims equal its gross ones"
    if is_used and "paid" in net:
        yield from _net_premiums(book, part)
    treaties = [cession.treaty for cession in part.cessions]
    for column in ("premium_share", "claims_share"):
        given = {getattr(treaty, column) for treaty in treaties}
        if len(given) == 1 and (share := given.pop()) and len({treaty.share for treaty in treaties}) > 1:
            total = f"{share * len(treaties):.1%}"
            yield f"each reinsurer has the same {column.replace('_', ' ')}, whatever its share; they add up to {total}"


def _net_premiums(book: Book, part: ValuedSegment) -> Found:
    """A net expected loss rests on today's premium share, which may not have been that of an earlier origin."""
    reserves, share = part.reserves, sum(cession.premium_share for cession in part.cessions)
    experience = reserves._experience
    recovered = reserves.paid - book._net_experience(experience.row).latest("paid")
    projected = np.isnan(experience.stated("ceded")) & (reserves.reserves > _MATERIAL * abs(reserves.reserve))
    for i in np.flatnonzero(projected & (reserves.paid > 0)):
        if reserves.selected[i].endswith(_ON_PREMIUMS) and abs(recovered[i] / reserves.paid[i] - share) > _APART:
            ceded = f"{reserves.origins[i]} has ceded {recovered[i] / reserves.paid[i]:.0%} of its payments"
            yield f"{ceded}, but its net reserve rests on a premium share of {share:.0%}; give its ceded share"


def _diagonal(book: Book) -> Found:
    """Of all segments together, as one alone is noisy."""
    claims = book.claims
    if claims._later_rows:
        yield f"{claims._later_rows:,} rows of claims are after {book.valuation_date}, and are left out"
    triangle = Triangle(np.where(claims._known, claims.paid.sum(axis=0), np.nan), stated_cumulative=True)
    if found := looks_short(triangle) if book.months == 12 else not_short(triangle, book.months):
        yield found.rstrip(".")


_BY_SEGMENT: Mapping[str, tuple[str, Callable[[Book, ValuedSegment], Found]]] = {
    "rows": ("Each segment has claims from the first origin to the latest", _rows),
    "units": ("Paid claims, incurred claims, premiums and booked reserves are of one size", _units),
    "selections": ("The selected ultimates are near the projections and the prior ones", _selections),
    "reasons": ("Each selection has its reason", _reasons),
    "tails": ("A segment that is still developing has a tail", _tails),
    "cover": ("The cover still to be given fits the past year's", _cover),
    "ceded": ("What is ceded fits the gross claims", _ceded),
}
DOUBTS = {
    "diagonal": "The latest diagonal is that of the valuation date",
    **{name: statement for name, (statement, _) in _BY_SEGMENT.items()},
}


def summed_up(found: Sequence[str]) -> str:
    others = f"; and {len(found) - _NAMED:,} more" * (len(found) > _NAMED)
    return f"{'; '.join(found[:_NAMED])}{others}." if found else ""


def findings(book: Book, parts: Sequence[ValuedSegment]) -> dict[str, str]:
    found = {"diagonal": [*_diagonal(book)]}
    for name, (_, find) in _BY_SEGMENT.items():
        found[name] = [f"{part.segment.segment}: {text}" for part in parts for text in find(book, part)]
    return {name: summed_up(texts) for name, texts in found.items()}


def warnings(book: Book, parts: Sequence[ValuedSegment]) -> Found:
    below = []
    for part in parts:
        amounts, origins = part.reserves._experience.amounts, part.reserves.origins
        if "incurred" in amounts and (rows := np.flatnonzero((amounts["incurred"] < amounts["paid"]).any(axis=1))).size:
            below.append(f"{part.segment.segment}, origin {', '.join(str(origins[i]) for i in rows[:_NAMED])}")
    if below:
        yield f"Incurred is below paid in {summed_up(below)}"
    if outside := sum(part.figures["outside_boundary"] for part in parts):
        yield f"Premiums of {outside:,.0f} lie past the contract boundary, and do not count."
    if book.months < 12:
        yield f"The latest diagonal covers {book.months} months, so the others are interpolated to that month."
