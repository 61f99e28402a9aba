"""How far the insurer's own risks are from those that the standard formula assumes."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ... import usp
from ..._checks import words
from ..._errors import InputError, MissingInput
from ..._threads import Progress
from ...scr.underwriting import Volume
from ...solvency import assemble
from .._closing import Closing, closed
from .._earlier import only
from .._insurer import Insurer
from .._liabilities import NonLifeVolumes, volumes_among
from .._non_life_book import NonLifeBook
from .._sensitivities import part_of
from .._stresses import each, stressed
from .profile import MARKETS, OwnRisks

LEVEL = 0.995
_CHARGES = {"rates": "interest", "corporate_spreads": "spread", "currencies": "currency"}
_CHARGES |= {"equity": "equity", "property": "property"}
_BOTH_WAYS = ("rates", "currencies", "inflation")
_FALLS = ("equity", "property")


@dataclass(frozen=True)
class Gap:
    """Each pair is the standard formula's figure, and then the insurer's own."""

    losses: Mapping[str, tuple[float, float]]
    """Before tax and after profit sharing: by market factor, then for the market, non_life and health modules."""
    sigmas: Mapping[str, tuple[float, float]]
    """Of each line's premium and reserve risk, where its history or your typed USP gives one."""
    scr: tuple[float, float]


def gap(closing: Closing, profile: OwnRisks | None, va_follows: tuple[float, float], progress: Progress | None) -> Gap:
    """Life, catastrophe, default and concentration risk keep their standard charges."""
    stated, regime, work = closing._facts, closing.regime, closing._work
    standard = closed(each(stated, NonLifeVolumes, _without_usps), regime, work)
    own = closed(replace(stated, liabilities=[*stated.liabilities, NonLifeVolumes([*_usps(closing)])]), regime, work)
    losses: dict[str, tuple[float, float]] = {}
    for name, pair in _market_losses(closing, profile, va_follows) if profile else ():
        losses[name] = float(pair[0]), pair[1]
        part_of(progress, len(losses), len(MARKETS) + 1)
    losses |= {
        name: (standard.assembly.net.charges[name], own.assembly.net.charges[name]) for name in ("non_life", "health")
    }
    scr = _with_market(own, losses["market"][1]) if profile else own.scr
    return Gap(losses, dict(_sigmas(own)), (standard.scr, scr))


def _without_usps(kind: NonLifeVolumes) -> NonLifeVolumes:
    plain = (replace(x, premium_sigma=None, reserve_sigma=None, np_factor=None, sigma_basis=None) for x in kind.volumes)
    return replace(kind, volumes=[*plain])


def _usps(closing: Closing) -> Iterator[Volume]:
    """Annex XVII on the book's gross history, where that is long enough and no USP is typed."""
    if (kind := only(closing._facts, NonLifeBook)) is None:
        return
    covered, regime = {cover.segment for cover in volumes_among(closing._facts.liabilities).covers}, closing.regime
    for line in dict.fromkeys(segment.line for segment in kind.book.segments):
        stated = {
            name: closing.figures[f"{line}_usp_{name}"] for name in ("premium_sigma", "np_factor", "reserve_sigma")
        }
        with suppress(InputError):
            if not (stated["premium_sigma"] or stated["np_factor"]):
                history = kind.book.history(line)
                sigma = usp.premium_sigma(history.premiums, history.losses, line, regime).sigma
                yield from [Volume(line, 0, 0, premium_sigma=sigma, sigma_basis="gross")] * (0 < sigma <= 1)
        with suppress(InputError):
            if not (stated["reserve_sigma"] or line in covered):
                sigma = usp.reserve_sigma(kind.book.history(line).paid, line, regime).sigma
                yield from [Volume(line, 0, 0, reserve_sigma=sigma)] * (0 < sigma <= 1)


def _sigmas(own: Closing) -> Iterator[tuple[str, tuple[float, float]]]:
    for name, sigma in own.figures.items():
        line, _, kind = name.partition("_usp_")
        if kind.endswith("sigma") and isinstance(sigma, float):
            yield f"{line}_{kind.removesuffix('_sigma')}", (own.regime.parameter(kind, line).number, sigma)


def _market_losses(
    closing: Closing, profile: OwnRisks, va_follows: tuple[float, float]
) -> Iterator[tuple[str, tuple[float, float]]]:
    """Each factor alone at its quantile; then all together, at the likeliest point that loses as much."""
    from scipy.special import ndtri

    charges, factors, quantile = closing.assembly.net.charges, profile._factors, float(ndtri(LEVEL))
    for factor, risk in _CHARGES.items():
        if factor not in factors and charges[f"market_{risk}"] > 0.01 * charges["market"]:
            raise MissingInput("own_risks", f"needs a row for {words(factor)}, as the insurer bears that risk")

    def loss(normals: np.ndarray) -> float:
        after: Insurer = stressed(closing._facts, profile._sizes(normals), va_follows, closing.regime)
        return _net_assets(closing) - _net_assets(closed(after, closing.regime, closing._work))

    slopes = np.zeros(len(factors))
    for k, factor in ((k, factor) for k, factor in enumerate(factors) if factor in MARKETS):
        signs = (-1, 1) if factor in _BOTH_WAYS else (-1 if factor in _FALLS else 1,)
        lost, sign = max((loss(sign * quantile * np.eye(len(factors))[k]), sign) for sign in signs)
        slopes[k] = sign * max(lost, 0.0)
        yield factor, (charges[f"market_{_CHARGES[factor]}"] if factor in _CHARGES else 0.0, max(lost, 0.0))
    point = profile._matrix @ slopes
    together = loss(quantile * point * np.isin(factors, MARKETS) / np.sqrt(slopes @ point)) if slopes @ point > 0 else 0
    yield "market", (charges["market"], float(np.hypot(max(together, 0.0), charges["market_concentration"])))


def _net_assets(closing: Closing) -> float:
    """A standard shock leaves the risk margin and deferred tax as they are (Art. 83)."""
    return closing.assembly.excess_before_tax + closing.assembly.risk_margin


def _with_market(closing: Closing, loss: float) -> float:
    """The SCR with that net market charge. Profit sharing absorbs as much as it did."""
    found, position, (gross, net) = closing.assembly, closing._position, closing._losses
    absorbed = found.gross.charges["market"] - found.net.charges["market"]
    return assemble(
        replace(gross, market=max(loss + absorbed, 0.0)),
        replace(net, market=loss),
        closing.regime,
        operational=position.operational_volumes,
        discretionary_benefits=position.discretionary_benefits,
        risk_margin=found.risk_margin,
        net_assets=_net_assets(closing),
        tax=closing.insurer.tax,
        add_on=sum(closing.insurer.add_ons.values()),
    ).scr
