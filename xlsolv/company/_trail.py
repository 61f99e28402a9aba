"""Where a closing's figures come from: by risk, by line of business, and down to the largest single items."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._checks import words
from .._segments import BY_KEY
from ..scr import MarketCharges, market_scr, underwriting
from ..solvency import modules
from ._liabilities import Worked, volumes_among
from ._non_life_book import provisions_of

if TYPE_CHECKING:
    from ._closing import Closing

Ranked = Sequence[tuple[str, float]]
_LARGEST, _BUMP = 10, 1e-6


def contributions(closing: "Closing") -> dict[tuple[str, str], tuple[float, float]]:
    """By module and shock: the gross loss, and Euler's share of the basic SCR. The shares add up to it."""
    gross, net = closing._losses

    def share(module: str, shock: str, loss: float) -> float:
        given = getattr(gross, module)
        bumped = (loss * (1 + way * _BUMP) for way in (1, -1))
        cases: list[dict[str, Any]] = [{module: {**given, shock: x} if shock else x} for x in bumped]
        up, down = (modules(replace(gross, **case), net, closing.regime).bscr for case in cases)
        return (up - down) / (2 * _BUMP)

    losses = {
        (module, shock): loss
        for module, given in vars(gross).items()
        for shock, loss in (given.items() if isinstance(given, Mapping) else [("", given)])
        if loss
    }
    return {key: (loss, share(*key, loss)) for key, loss in losses.items()}


def largest(closing: "Closing") -> dict[str, Ranked]:
    shares = {key: share for key, (_, share) in closing.contributions.items()}
    is_typed = any(own.name.startswith("market") for own in closing.own_figures)
    basis = ", on our losses and not your charges" * is_typed
    lists = {
        f"Holdings, by their share of the basic SCR{basis}": _holdings(closing, shares),
        "Segments, by their share of the basic SCR through premium and reserve risk": _segments(closing, shares),
        "Counterparties, by their loss given default": ((one.name, one.lgd) for one in closing.default_risk.names),
        "Origin years, by their undiscounted reserve": (
            (f"{segment}, {year}", reserve)
            for found in provisions_of(closing.insurer)
            for segment, reserves in found.book.reserves.items()
            for year, reserve in zip(reserves.origins, (reserves.ultimates - reserves.paid).tolist(), strict=True)
        ),
    }
    for kind in (kind for kind in closing._position.kinds if isinstance(kind, Worked)):
        lists |= {f"{title}, by their best estimate": iter(items) for title, items in kind.largest.items()}
    ranked = {title: sorted(items, key=lambda item: -abs(item[1]))[:_LARGEST] for title, items in lists.items()}
    return {title: [(name, amount) for name, amount in items] for title, items in ranked.items() if items}


def _holdings(closing: "Closing", shares: Mapping[tuple[str, str], float]) -> Iterator[tuple[str, float]]:
    risk, (gross, net) = closing.market_risk, (losses.market for losses in closing._losses)
    assert isinstance(gross, Mapping) and isinstance(net, Mapping)
    whole = market_scr(MarketCharges(**gross), closing.regime, MarketCharges(**net))
    scale = sum(share for (module, _), share in shares.items() if module == "market") / (whole.scr or 1)
    amounts, lines = scale * risk.allocation(whole)[0], risk.valuation.holdings
    for k in np.argsort(-np.abs(amounts), kind="stable")[: min(_LARGEST, np.count_nonzero(amounts))]:
        yield lines.name[k] or lines.issuer[k] or f"{words(lines.asset_class[k])}, line {k + 1}", float(amounts[k])


def _segments(closing: "Closing", shares: Mapping[tuple[str, str], float]) -> Iterator[tuple[str, float]]:
    typed = volumes_among(closing.insurer.liabilities)
    for module, name in (("non_life", "non_life"), ("health", "health_nslt")):
        if share := shares.get((name, "premium_reserve")):
            risk = underwriting.premium_reserve_scr(typed.volumes, closing.regime, module, typed.covers).aggregation  # type: ignore[arg-type]
            for segment, term in zip(risk.risks, risk.terms.tolist(), strict=True):
                if term:
                    yield BY_KEY[segment].name, share * term / float(risk.terms.sum())
