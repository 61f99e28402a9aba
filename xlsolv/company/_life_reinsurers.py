"""The reinsurers of the policies, whose recoverables and risk-mitigating effect come from the projection."""

import math
from collections.abc import Sequence
from dataclasses import replace

from .._checks import of_type
from .._errors import InputError, MissingInput
from ..regimes import Regime
from ..scr.default import Exposure, single_name_key
from ..solvency import Losses, modules
from ._insurer import Insurer, LifeReinsurer
from ._liabilities import OWN, PREFIXES, SHOCKS, Valued, Worked
from ._own_figures import POLICY_LINES


def recoverables(kinds: Sequence[Valued]) -> float:
    return sum(float(x.figures.get(f"{OWN}recoverables_{line}") or 0.0) for x in kinds for line in POLICY_LINES)


def with_life_reinsurers(
    insurer: Insurer, kinds: Sequence[Valued], regime: Regime, is_planned: bool
) -> tuple[Insurer, list[Valued]]:
    """They become counterparties, and so join the insurer only once."""
    if not insurer.life_reinsurers:
        return insurer, [*kinds]
    shares, owed = _shares(insurer.life_reinsurers), recoverables(kinds)
    effects = {k: _effect(kind, regime) for k, kind in enumerate(kinds) if isinstance(kind, Worked)}
    if not owed and not any(effects.values()) and not is_planned:
        raise InputError("life_reinsurers", "no policy is ceded; give the policies their ceded share", (0, "reinsurer"))
    lines = [
        Exposure(
            x.reinsurer, "reinsurance", x.rating, group=x.group, value=max(share * owed, 0), collateral=x.collateral
        )
        for x, share in zip(insurer.life_reinsurers, shares, strict=True)
    ]
    given = {single_name_key(line.counterparty): line for line in lines}
    for k, typed in enumerate(() if is_planned else insurer.counterparties):
        line = given.get(single_name_key(typed.counterparty))
        if line and line.value and 0.8 < (typed.value or 0.0) / line.value < 1.25:
            raise InputError("counterparties", "the policies give these recoverables already", (k, "value"))
    names = dict(zip((x.reinsurer for x in insurer.life_reinsurers), shares, strict=True))
    kinds = [
        replace(kind, mitigation={name: share * effects[k] for name, share in names.items()})
        if isinstance(kind, Worked) and effects[k]
        else kind
        for k, kind in enumerate(kinds)
    ]
    other = insurer.other_mitigation
    if other is None and not any(x.value for x in insurer.counterparties if x.kind.endswith("reinsurance")):
        other = 0.0  # no effect is then left to type
    joined = [*insurer.counterparties, *lines]
    return replace(insurer, counterparties=joined, life_reinsurers=(), other_mitigation=other), kinds


def _shares(reinsurers: Sequence[LifeReinsurer]) -> list[float]:
    shares, names = [], set()
    for k, one in enumerate(reinsurers):
        of_type("life_reinsurers", one, LifeReinsurer)
        if not (key := single_name_key(one.reinsurer)) or key in names:
            raise InputError("life_reinsurers", "each reinsurer needs a name of its own", (k, "reinsurer"))
        if one.share is None and len(reinsurers) > 1:
            raise MissingInput("life_reinsurers", "each of several needs its share of what is ceded", (k, "share"))
        if one.share is not None and not 0 < one.share <= 1:
            raise InputError("life_reinsurers", "a share lies above 0, and up to 100%", (k, "share"))
        if not 0 <= (one.collateral or 0.0) < math.inf:
            raise InputError("life_reinsurers", "collateral cannot be negative", (k, "collateral"))
        names.add(key)
        shares.append(one.share or 1.0)
    if abs(sum(shares) - 1) > 1e-3:
        reason = f"the shares are of what is ceded, so they add up to 100%, not {sum(shares):.1%}"
        raise InputError("life_reinsurers", reason, (len(shares) - 1, "share"))
    return [share / sum(shares) for share in shares]


def _effect(kind: Valued, regime: Regime) -> float:
    """The rise in the policies' own life and health charges if their recoverables answered no shock (Art. 196)."""

    def loss(name: str, borne: float) -> float:
        before, after, recovered = (
            float(kind.figures.get(f"{OWN}{name}_{key}") or 0.0)
            for key in ("liabilities", "liabilities_after_gross", "recovered")
        )
        return after - before + borne * recovered

    def charges(borne: float) -> float:
        found = {
            module: {shock: loss(f"{PREFIXES[module]}_{shock}", borne) for shock in shocks}
            for module, shocks in SHOCKS.items()
        }
        losses = Losses(life=found["life"], health_slt=found["health_slt"])
        return sum(modules(losses, losses, regime).charges[name] for name in ("life", "health"))

    return max(charges(1) - charges(0), 0.0)
