"""The type 1 exposures in a list of holdings: cash at bank, deposits with cedants and derivatives (Art. 189(2))."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._arrays import Floats, Mask
from ..._errors import InputError, MissingInput
from ..portfolio import Holdings, MarketRisk, groups_of_issuers, mitigating_effects
from ._exposure import Exposure, single_name_key

_KINDS = {"cash": "cash_at_bank", "deposit_with_cedant": "deposit_with_cedant"}


def held_exposures(
    holdings: Holdings, listed: Sequence[Exposure], risk: MarketRisk | None, others: Mapping[str, float]
) -> dict[int, Exposure]:
    """By line of the holdings. The issuer is the counterparty, and takes the group that any other line gives it."""
    owed = holdings.of_class(*_KINDS) & (holdings.value > 0)
    holdings.require(owed & (holdings.group == ""), "issuer", "cash at bank needs its bank as the issuer")
    groups = np.where(holdings.group != "", holdings.group, groups_of_issuers(holdings))
    ratings = _ratings(holdings)

    def exposure(i: int, kind: str, **amounts: Any) -> Exposure:
        rating, ratio = (
            None if math.isnan(value) else float(value) for value in (ratings[i], holdings.solvency_ratio[i])
        )
        step = None if rating is None else int(rating)
        return Exposure(holdings.issuer[i] or None, kind, step, group=groups[i], solvency_ratio=ratio, **amounts)

    found = {
        i: exposure(i, _KINDS[holdings.asset_class[i]], value=float(holdings.value[i]))
        for i in np.flatnonzero(owed).tolist()
    }
    _refuse_twice(listed, [*found.values()])
    if sets := _netting_sets(holdings, _derived(holdings, listed, risk is not None)):
        if risk is None:
            raise MissingInput("curve", "is needed for the risk-mitigating effect of the derivatives in the holdings")
        for lines, effect in zip(sets, mitigating_effects(risk, sets, others), strict=True):
            worst, kind = max(lines, key=ratings.__getitem__), holdings.clearing[lines[0]] or "derivative"
            collateral = float(np.nansum(holdings.collateral[lines])) or None
            value = float(holdings.value[lines].sum())
            found[worst] = exposure(worst, kind, value=value, risk_mitigation=effect, collateral=collateral)
    return found


def _ratings(holdings: Holdings) -> Floats:
    """A credit derivative's own rating is that of the debt that it refers to."""
    own = np.where(holdings.of_class("credit_derivative"), np.nan, holdings.rating)
    return np.where(np.isnan(holdings.counterparty_rating), own, holdings.counterparty_rating)


def unnamed_derivatives(holdings: Holdings) -> Mask:
    """Those that do not say who their counterparty is, and so need a line among the exposures."""
    unrated = np.isnan(_ratings(holdings)) & np.isnan(holdings.solvency_ratio)
    unnamed: Mask = holdings.where(lambda kind: kind.contract) & ((holdings.issuer == "") | unrated)
    return unnamed


def _derived(holdings: Holdings, listed: Sequence[Exposure], has_market: bool) -> Mask:
    """The derivatives whose exposure is worked out. One that the list of exposures states is left to it.

    With no market to value them on, a list that states any is taken to state all that are not in a fund.
    """
    derivatives, unnamed = holdings.where(lambda kind: kind.contract), unnamed_derivatives(holdings)
    stated = {single_name_key(line.counterparty) for line in listed if line.kind.endswith(("derivative", "type_1"))}
    if not stated:
        lacking = unnamed & ~holdings.of_class("currency_forward", "credit_derivative")
        holdings.require(lacking, "issuer", "a derivative needs its counterparty as the issuer, for default risk")
        holdings.require(lacking, "rating", "a derivative needs its counterparty's rating; type unrated if it has none")
    direct = derivatives & (holdings.fund == "")
    if has_market or not stated:
        direct[direct] = [single_name_key(name) in stated for name in holdings.issuer[direct]]
    derived: Mask = derivatives & ~unnamed & ~direct
    return derived


def _netting_sets(holdings: Holdings, among: Mask) -> list[list[int]]:
    """The contracts that one holder has with one counterparty. A fund's are not netted with another's."""
    sets: dict[tuple[str, str, str], list[int]] = {}
    keys = {name: single_name_key(name) for name in set(holdings.issuer[among].tolist())}
    for i in np.flatnonzero(among).tolist():
        sets.setdefault((keys[holdings.issuer[i]], holdings.fund[i], holdings.clearing[i]), []).append(i)
    return list(sets.values())


def _refuse_twice(exposures: Sequence[Exposure], held: Sequence[Exposure]) -> None:
    amounts = {(single_name_key(line.counterparty or line.group), line.value) for line in held}
    for i, line in enumerate(exposures):
        amount = line.value if line.lgd is None else line.lgd
        if line.kind in (*_KINDS.values(), "type_1") and (single_name_key(line.counterparty), amount) in amounts:
            reason = "the holdings have the same cash at this bank, so it would count twice; leave this line out"
            raise InputError("exposures", reason, (i, "counterparty"))
