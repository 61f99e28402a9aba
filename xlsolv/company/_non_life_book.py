"""A non-life book as a kind of liability: the closing sets its provisions, and takes every volume from them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from .. import reserving
from .._checks import of_type, words
from .._errors import InputError, MissingInput
from .._segments import BY_KEY, BY_MODULE
from ..alm import basic_curve, scenario_curve
from ..curves import Curve, value_cash_flows
from ..regimes import Regime
from ..scr import underwriting
from ..scr.default import Exposure
from ..scr.portfolio import Liabilities, Market
from ..solvency import SegmentVolume
from ._insurer import Insurer
from ._liabilities import CashFlows, Figure, NonLifeVolumes, Valued, Worked, volumes_among
from ._own_figures import OwnFigure
from ._own_flows import in_book

if TYPE_CHECKING:
    from ._closing import Closing

_LINES = {"non_life": "non_life", "health": "health_nslt"}
_FIGURES = ("claims_provision", "premium_provision", "recoverables", "net_best_estimate")


@dataclass(frozen=True, eq=False)
class NonLifeBook:
    """A `reserving.Book` in a closing, on the market's curve with its volatility adjustment.

    It brings its cash flows, its premium, reserve and lapse volumes, the volumes of the MCR and of operational risk,
    its reinsurers as counterparties, their effect on premium and reserve risk, and its expected profit in future
    premiums. Type those only for other business.
    USPs and adverse development covers go in a NonLifeVolumes beside it, on lines whose volumes are 0.
    """

    book: reserving.Book

    def provisions(self, market: Market, regime: Regime) -> reserving.Provisions:
        of_type("book", self.book, reserving.Book)
        if market.valuation_date not in (None, self.book.valuation_date):
            reason = f"is {market.valuation_date}, but that of the non-life book is {self.book.valuation_date}"
            raise InputError("valuation_date", reason)
        return reserving.provisions(self.book, scenario_curve(market, regime), regime)

    def value(self, market: Market, regime: Regime) -> Valued:
        found = self.provisions(market, regime)
        risks = NonLifeVolumes(_volumes(found), _policies(found)).value(market, regime)
        return replace(risks, cash_flows=_flows(found, ""), figures={**risks.figures, **_figures(found)})


@dataclass(frozen=True, eq=False)
class _Provided:
    """What stands for a book once its facts have joined the insurer's, so that they join it only once."""

    provisions: reserving.Provisions
    currency: str
    ours: reserving.Provisions
    """Before the insurer's own cash flows."""
    replaced: Sequence[OwnFigure]

    def value(self, market: Market, regime: Regime) -> Valued:
        flows = _flows(self.provisions, self.currency)
        return Worked(cash_flows=flows, figures=_figures(self.provisions), replaced=self.replaced)


def with_book(insurer: Insurer, regime: Regime, is_planned: bool) -> Insurer:
    """The same insurer, with every fact that follows from its non-life book stated."""
    books = [kind for kind in insurer.liabilities if isinstance(kind, NonLifeBook)]
    if not books:
        return insurer
    if len(books) > 1:
        raise InputError("liabilities", "has two non-life books; put all the segments in one")
    ours = books[0].provisions(insurer.market, regime)
    found, replaced = in_book(ours, insurer.own_flows)
    typed = volumes_among(insurer.liabilities)
    others = [kind for kind in insurer.liabilities if not isinstance(kind, NonLifeBook | NonLifeVolumes)]
    if not is_planned:
        _refuse_typed_again(insurer, found, typed)
    risks = NonLifeVolumes(
        [*typed.volumes, *_volumes(found, typed.volumes)], [*typed.policies, *_policies(found)], typed.covers
    )
    has_currencies = any(isinstance(kind, CashFlows) and (kind.flows.currency != "").any() for kind in others)
    currency = insurer.market._home * has_currencies
    volumes, funds, total = insurer.volumes, insurer.own_funds, found.total.figures
    minimum = [
        SegmentVolume(line, provision.net_best_estimate, provision.figures["net_written_premium"])
        for line, provision in found.lines.items()
    ]
    reinsurers = [
        Exposure(name, "reinsurance", rating, value=max(owed, 0.0)) for name, (rating, owed) in found.reinsurers.items()
    ]
    return replace(
        insurer,
        liabilities=[*others, _Provided(found, currency, ours, replaced), risks],
        counterparties=[*insurer.counterparties, *reinsurers],
        other_mitigation=_mitigation(found, risks, regime, insurer.other_mitigation),
        volumes=replace(
            volumes,
            non_life_premiums=(volumes.non_life_premiums or 0.0) + total["earned_premium"],
            prior_non_life_premiums=(volumes.prior_non_life_premiums or 0.0) + total["prior_earned_premium"],
            segments=[*(line for line in volumes.segments if line.segment not in found.lines), *minimum],
        ),
        own_funds=replace(funds, non_life_future_profit=funds.non_life_future_profit + total["future_profit"]),
    )


def provisions_of(insurer: Insurer) -> list[reserving.Provisions]:
    """Of an insurer whose book has joined it."""
    return [kind.provisions for kind in insurer.liabilities if isinstance(kind, _Provided)]


def line_margins(closing: "Closing") -> Iterator[tuple[str, Figure]]:
    """The non-life and NSLT health risk margins by line of business, where there is a book (Art. 37(3)).

    A line's share is its contribution to premium and reserve risk, times the discounted years that it runs for.
    """
    typed = volumes_among(closing.insurer.liabilities)
    for found in provisions_of(closing.insurer):
        years = {
            line: _years(provision, basic_curve(closing.insurer.market)) for line, provision in found.lines.items()
        }
        margins, usual = dict.fromkeys(years, 0.0), sum(years.values()) / len(years)
        for module in BY_MODULE:
            risk = underwriting.premium_reserve_scr(typed.volumes, closing.regime, module, typed.covers).aggregation
            weights = risk.terms * [years.get(line, usual) for line in risk.risks]
            shares = closing.risk_margins[_LINES[module]] * weights / (weights.sum() or 1)
            margins |= dict(zip(risk.risks, shares.tolist(), strict=True))
        yield from ((f"{line}_risk_margin", margin) for line, margin in margins.items())


def book_findings(closing: "Closing") -> list[tuple[str, str, str]]:
    """The name, the statement and the finding of each of the book's own doubts."""
    books = [kind.ours for kind in closing.insurer.liabilities if isinstance(kind, _Provided)]
    return [(f"book_{name}", reserving.DOUBTS[name], text) for found in books for name, text in found.findings.items()]


def _refuse_typed_again(insurer: Insurer, found: reserving.Provisions, typed: NonLifeVolumes) -> None:
    lines = {x.segment for x in insurer.volumes.segments if x.provisions or x.premiums}
    lines |= {x.segment for x in typed.volumes if x.premium_volume or x.reserve_volume}
    for line in lines & found.lines.keys():
        raise InputError("volumes", f"the non-life book gives those of {words(line)}; do not type them too")
    stated = insurer.volumes.non_life_premiums, insurer.volumes.prior_non_life_premiums
    if not lines and any((*stated, insurer.own_funds.non_life_future_profit)):
        raise InputError("volumes", "the non-life book gives its premiums and its future profit; do not type them too")
    owed = {reserving.folded(name): amount for name, (_, amount) in found.reinsurers.items()}
    for k, exposure in enumerate(insurer.counterparties):
        amount = owed.get(reserving.folded(exposure.counterparty or ""), 0.0)
        if amount and 0.8 < (exposure.value or 0.0) / amount < 1.25:
            raise InputError("counterparties", "the non-life book gives these recoverables already", (k, "value"))


def _flows(found: reserving.Provisions, currency: str) -> Liabilities:
    terms, columns = found.total.terms, []
    for module, line in _LINES.items():
        parts = [provision for key, provision in found.lines.items() if BY_KEY[key].module == module]
        gross, ceded = (sum((getattr(part, name) for part in parts), 0 * terms) for name in ("gross", "ceded"))
        due = (gross != 0) | (ceded != 0)
        columns.append((terms[due], gross[due], ceded[due], np.full(due.sum(), line)))
    term, amount, ceded, lines = map(np.concatenate, zip(*columns, strict=True))
    return Liabilities.of(term=term, amount=amount, ceded=ceded, line=lines, currency=[currency] * len(term))


def _figures(found: reserving.Provisions) -> dict[str, Figure]:
    return {f"{line}_{name}": part.figures[name] for line, part in found.lines.items() for name in _FIGURES}


def _volumes(
    found: reserving.Provisions, stated: Sequence[underwriting.Volume] = (), gross: bool = False
) -> list[underwriting.Volume]:
    volumes = []
    for k, (segment, provision) in enumerate(zip(found.book.segments, found.segments.values(), strict=True)):
        figures, reserves = provision.figures, found.book.reserves[segment.segment]
        if math.isnan(figures["earned_premium"] + figures["prior_earned_premium"]):
            year = reserves.origins[np.flatnonzero(np.isnan(reserves.premiums))[-1]]
            raise MissingInput("claims", f"{segment.segment}, origin {year}: its premium is missing, and is a volume")
        if segment.written_premium is None:
            reason = f"{segment.segment} needs this for the MCR: each segment's written premium of the last 12 months"
            raise MissingInput("segments", reason, (k, "written_premium"))
        names = ("gross_premium_volume", "claims_provision") if gross else ("premium_volume", "net_claims_provision")
        volumes.append(underwriting.Volume(segment.line, figures[names[0]], figures[names[1]], segment.region))
    # A line with quota shares alone has no non-proportional cover. Of any other, the insurer must say.
    unknown = {part.segment.line for part in found._valued for c in part.cessions if c.treaty.basis != "quota_share"}
    unknown |= {volume.segment for volume in stated if volume.np_cover or volume.np_factor}
    return [volume if volume.segment in unknown else replace(volume, np_cover=False) for volume in volumes]


def _policies(found: reserving.Provisions) -> list[underwriting.Policies]:
    profits = {line: provision.figures["lapse_profit"] for line, provision in found.lines.items()}
    return [underwriting.Policies(line, profit) for line, profit in profits.items() if profit]


def _mitigation(
    found: reserving.Provisions, risks: NonLifeVolumes, regime: Regime, typed: float | None
) -> float | None:
    """The fall in premium and reserve risk, which the closing shares among the reinsurers (Art. 107)."""
    if not found.reinsurers:
        return typed
    net, stated = risks.volumes, risks.volumes[: -len(found.segments)]
    gross = [*stated, *_volumes(found, stated, gross=True)]
    effect = sum(
        underwriting.premium_reserve_scr(gross, regime, module).scr
        - underwriting.premium_reserve_scr(net, regime, module).scr
        for module in BY_MODULE
    )
    return (typed or 0.0) + max(effect, 0.0)


def _years(provision: reserving.Provision, curve: Curve) -> float:
    """Σ run-off(t) / run-off(0) × discount(t + 1), of the claims and expenses, as premiums could turn it negative."""
    flows = provision.gross - provision.flows["future_premiums"]
    due = np.flatnonzero(flows > 0)
    if not due.size:
        return 1.0
    run_off = value_cash_flows(curve, provision.terms[due], flows[due]).run_off(curve)
    ends = np.minimum(np.arange(1.0, len(run_off) + 1), curve.last_term)
    return float(run_off @ curve.discount(ends) / run_off[0])
