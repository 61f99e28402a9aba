"""The deduction of participations in financial and credit institutions from own funds (Art. 68)."""

from dataclasses import replace

import numpy as np

from .._arrays import Floats
from .._errors import InputError
from ..assets import Holdings, exposure_key
from ..regimes import Regime
from ._insurer import TIERS, Insurer, OwnFundItems

_BY_TIER = ("financial", "financial_additional_tier_1", "financial_tier_2")
"""In the order of TIERS."""


def has_any(holdings: Holdings) -> bool:
    return not set(holdings.participation.tolist()).isdisjoint(_BY_TIER)


def deducted_shares(insurer: Insurer, unrestricted_tier_1: float, regime: Regime) -> Floats:
    """Of each holding. One participation over the threshold goes in full; the others, by what they pass it together."""
    holdings, items = insurer.holdings, insurer.own_funds.basic
    if any(items.get("R0230", {}).values()):
        reason = "the holdings mark financial participations, whose deduction is worked out; leave this row empty"
        raise InputError("basic_funds", reason, "R0230")
    financial = np.isin(holdings.participation, _BY_TIER)
    holdings.require(financial, "issuer", "a participation needs its issuer")
    holdings.refuse(financial & (holdings.value < 0), "market_value", "a participation's value cannot be negative")
    capital = unrestricted_tier_1 - items.get("R0180", {}).get(TIERS[0], 0.0)
    threshold = max(capital, 0.0) * regime.parameter("participation_deduction", "threshold").number
    values = holdings.value[financial]
    names = np.unique([exposure_key(name) for name in holdings.issuer[financial]], return_inverse=True)[1]
    is_large = np.bincount(names, values)[names] > threshold
    others = float(values[~is_large].sum())
    shares = np.zeros(len(holdings))
    shares[financial] = np.where(is_large, 1, max(others - threshold, 0) / (others or 1))
    return shares


def left_at_risk(holdings: Holdings, shares: Floats) -> Holdings:
    """What is deducted bears no market risk, and is out of the base of concentration risk (Art. 184(2)(c))."""
    return replace(holdings, market_value=holdings.market_value * (1 - shares), nominal=holdings.nominal * (1 - shares))


def with_deduction(insurer: Insurer, shares: Floats) -> OwnFundItems:
    """Each comes off the tier that it is in for its issuer. What that tier lacks comes off the one above."""
    funds, amounts = insurer.own_funds, insurer.holdings.value * shares
    deduction = [float(amounts[insurer.holdings.participation == name].sum()) for name in _BY_TIER]
    for k in (2, 1):
        lacking = max(deduction[k] - getattr(funds._capital(), TIERS[k]), 0.0)
        deduction[k], deduction[k - 1] = deduction[k] - lacking, deduction[k - 1] + lacking
    return replace(funds, basic={**funds.basic, "R0230": dict(zip(TIERS, deduction, strict=False))})
