"""The reinsurers of the policies, whose recoverables and risk-mitigating effect come from the projection."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._checks import of_type
from .._errors import InputError, MissingInput
from ..curves import Curve
from ..regimes import Regime
from ..reserving import expected_default
from ..scr.default import Exposure, probability, single_name_key
from ..scr.portfolio import Liabilities
from ..solvency import Losses, modules
from ._insurer import Insurer, LifeReinsurer
from ._liabilities import OWN, PREFIXES, SHOCKS, Valued, Worked
from ._life_lines import POLICY_PARTS, LifeLine
from ._own_figures import POLICY_LINES


def recoverables(kinds: Sequence[Valued]) -> float:
    return sum(float(x.figures.get(f"{OWN}recoverables_{line}") or 0.0) for x in kinds for line in POLICY_LINES)


def after_default(kind: Worked, reinsurers: Sequence[LifeReinsurer], curve: Curve, regime: Regime) -> Worked:
    """The policies, less what each reinsurer is expected not to pay in each line of business (Art. 42)."""
    shares = _shares(reinsurers)
    chances = [_probability(one, k, regime) for k, one in enumerate(reinsurers)]
    columns = {name: [*getattr(kind.cash_flows, name)] for name in ("term", "amount", "ceded", "line")}
    figures, defaults, by_line = dict(kind.figures), defaultdict[tuple[str, str], float](float), []
    for part in (LifeLine(**x) for x in kind.by_line):
        line = next(line for line, parts in POLICY_PARTS.items() if part.line in parts)
        ceded, (terms, years) = np.array(part.ceded_by_step), part.ceded_timing
        due, yearly = ceded != 0, np.bincount(years, ceded)
        ceded, terms, lost, discounts = ceded[due], terms[due], np.zeros(due.sum()), curve.discount(terms[due])
        for one, share, chance in zip(reinsurers, shares, chances, strict=True):
            losses = expected_default(share * ceded, terms, chance, curve, regime)
            defaults[line, one.reinsurer] += float(losses @ discounts)
            lost += losses
        for name, rows in {"term": terms, "amount": 0 * terms, "ceded": lost, "line": [line] * len(lost)}.items():
            columns[name].extend(rows)
        value, name = float(lost @ discounts), f"{OWN}recoverables_{line}"
        figures[name] = float(figures[name] or 0.0) + value
        values = {**part.values, "ceded": part.values["ceded"] + value, "default": value}
        flows = {**part.flows, "ceded": (yearly + np.bincount(years[due], lost, len(yearly))).tolist()}
        by_line.append(vars(part) | {"values": values, "flows": flows})
    table = Liabilities.of(**columns)
    return replace(kind, cash_flows=table, figures=figures, defaults=dict(defaults), by_line=by_line)


def _probability(one: LifeReinsurer, row: int, regime: Regime) -> float:
    try:
        return probability(Exposure(None, "reinsurance", one.rating), regime)[0]
    except InputError as error:
        raise type(error)("life_reinsurers", error.reason, (row, "rating")) from None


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
    names = dict(zip((x.reinsurer for x in insurer.life_reinsurers), shares, strict=True))
    defaults = [(name, lost) for x in kinds if isinstance(x, Worked) for (_, name), lost in x.defaults.items()]
    before = {name: share * (owed - sum(lost for _, lost in defaults)) for name, share in names.items()}
    after = {name: before[name] + sum(lost for own, lost in defaults if own == name) for name in names}
    lines = [
        Exposure(
            x.reinsurer,
            "reinsurance",
            x.rating,
            group=x.group,
            value=max(after[x.reinsurer], 0),
            collateral=x.collateral,
        )
        for x in insurer.life_reinsurers
    ]
    given = {single_name_key(name): (after[name], before[name]) for name in names}
    for k, typed in enumerate(() if is_planned else insurer.counterparties):
        least, most = given.get(single_name_key(typed.counterparty), (0.0, 0.0))
        if 0.8 * max(least, 0.0) < (typed.value or 0.0) < 1.25 * most:
            raise InputError("counterparties", "the policies give these recoverables already", (k, "value"))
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
