"""Market risk concentrations (Art. 182-187)."""

from dataclasses import dataclass

import numpy as np

from ..._arrays import Floats, Integers, Mask
from ..._frames import Columns, Tabular
from ..._pandas import takes_pandas
from ...assets import STEP_KEYS, UNRATED, Holdings, exposure_key
from ...regimes import DEFAULT, Regime, load_regime
from ._spread import interpolation_points, kinds_held, table_of

DIVERSIFIED = ("diversified", "diversifié", "diversifie")
"""As an issuer, marks a line that adds up many small exposures."""
_ORDINARY, _COVERED, _PROPERTY, _SOVEREIGN = range(4)


@dataclass(frozen=True)
class ConcentrationRisk(Tabular):
    """The arrays are by single name, but for the last two, which are by line."""

    assets: float
    names: list[str]
    exposures: Floats
    steps: Floats
    thresholds: Floats
    factors: Floats
    charges: Floats
    name_of: Integers
    """-1 for a line that is in no single name."""
    shares: Floats
    """By Euler's rule. Any line that raises the thresholds lowers the charge."""

    _shown = ("charge", "assets")

    @property
    def charge(self) -> float:
        return float(np.sqrt(self.charges @ self.charges))

    def _columns(self) -> Columns:
        return {
            "name": self.names,
            "exposure": self.exposures,
            "step": self.steps,
            "threshold": self.thresholds,
            "factor": self.factors,
            "charge": self.charges,
        }


@takes_pandas()
def concentration_risk(holdings: Holdings, regime: Regime | str | int = DEFAULT) -> ConcentrationRisk:
    regime = load_regime(regime)
    in_assets = np.maximum(holdings.value, 0) * holdings.where(lambda kind: kind.in_assets) * (holdings.intragroup != 1)
    assets = float(in_assets.sum())
    counted, kinds, steps = _treatments(holdings, regime)
    name_of, firsts, names = _single_names(holdings, counted, kinds)
    counted = name_of >= 0
    owner, values = name_of[counted], holdings.value[counted]
    exposures = np.bincount(owner, values, len(names)).astype(float)

    def mean(by_line: Floats) -> Floats:
        """Weighted by the long positions, as a short one would carry a mean out of its range."""
        weights = np.maximum(values, 0)
        totals = np.bincount(owner, weights, len(names))
        return np.bincount(owner, weights * by_line[counted], len(names)) / np.where(totals > 0, totals, 1)

    insurers = counted & (steps == UNRATED) & ~np.isnan(holdings.solvency_ratio)
    by_ratio = np.zeros(len(holdings))
    gives = ""
    if insurers.any():
        gives = str(regime.parameter("concentration_rule", "solvency_ratio_gives").value)
        points = interpolation_points(regime, "concentration_solvency_ratio", f"{gives}s")
        (steps if gives == "step" else by_ratio)[insurers] = np.interp(holdings.solvency_ratio[insurers], *points)
    if (unrated := counted & (steps == UNRATED) & (kinds != _PROPERTY)).any():
        steps[unrated] = regime.parameter("concentration_steps", "unrated").number
    name_steps = np.ceil(mean(steps) - 1e-9) + 0.0
    thresholds, factors = _parameters(kinds[firsts], name_steps, regime)
    if gives == "factor":
        factors = np.where(mean(insurers.astype(float)) > 1 - 1e-12, mean(by_ratio), factors)

    charges = factors * np.maximum(exposures - thresholds * assets, 0)
    slopes = factors * charges / (np.sqrt(charges @ charges) or 1)
    shares = -in_assets * (slopes @ thresholds)
    shares[counted] += values * slopes[owner]
    name_steps[kinds[firsts] == _PROPERTY] = np.nan
    return ConcentrationRisk(assets, names, exposures, name_steps, thresholds, factors, charges, name_of, shares)


def _treatments(holdings: Holdings, regime: Regime) -> tuple[Mask, Integers, Floats]:
    """Which lines count, the kind of single name that each joins, and its step."""
    counted = holdings.where(lambda kind: kind.concentrated) & (holdings.value != 0) & (holdings.intragroup != 1)
    kinds = np.where(holdings.of_class("property", "own_use_property"), _PROPERTY, _ORDINARY)
    steps = np.where(holdings.own_assessment == 1, UNRATED, np.nan_to_num(holdings.rating, nan=UNRATED))
    for kind, lines in kinds_held(holdings).items():
        table = table_of(holdings, kind, regime)
        if table == "exempt":
            counted &= ~lines
        elif table == "regional":
            steps[lines] = regime.parameter("concentration_steps", "regional_government").number
        else:
            holdings.require(lines & counted, "rating", "the rating is missing; type unrated if there is none")
        if table == "covered":
            kinds[lines & (steps <= regime.parameter("concentration_steps", "worst_covered").number)] = _COVERED
        if table in ("sovereign", "regional"):
            rated = lines & (steps != UNRATED)
            for step in np.unique(steps[rated]).astype(int).tolist():
                if not regime.parameter("concentration_sovereign_factor", STEP_KEYS[step]).number:
                    counted &= ~(rated & (steps == step))
            # A regime either has a table of factors for them, or improves their step.
            if improvement := regime.parameter("concentration_steps", "sovereign_improvement").number:
                steps[rated] = np.maximum(steps[rated] - improvement, 0)
            else:
                kinds[rated] = _SOVEREIGN
    return counted, kinds, steps


def _single_names(holdings: Holdings, counted: Mask, kinds: Integers) -> tuple[Integers, Integers, list[str]]:
    """Each line's single name, each name's first line, and its label."""
    labels = np.where(holdings.group != "", holdings.group, groups_of_issuers(holdings))
    buildings = kinds == _PROPERTY
    labels[buildings] = np.where(labels == "", holdings.name, labels)[buildings]
    states = (labels == "") & holdings.where(lambda kind: kind.item == "government_bonds")
    labels[states] = holdings.country[states]
    reason = 'concentration risk needs the issuer; type "diversified" for a line of many small exposures'
    holdings.require(counted & (labels == ""), "issuer", reason)

    lines = np.flatnonzero(counted)
    keys = {label: exposure_key(label) for label in set(labels[lines].tolist())}
    lines = lines[[keys[label] not in DIVERSIFIED for label in labels[lines].tolist()]] if lines.size else lines
    numbers: dict[tuple[str, int], int] = {}
    name_of = np.full(len(holdings), -1, dtype=np.intp)
    pairs = zip(map(keys.__getitem__, labels[lines].tolist()), kinds[lines].tolist(), strict=True)
    name_of[lines] = [numbers.setdefault(pair, len(numbers)) for pair in pairs]
    firsts = lines[np.unique(name_of[lines], return_index=True)[1]]
    names = [labels[i] + (" (covered bonds)" if kinds[i] == _COVERED else "") for i in firsts.tolist()]
    return name_of, firsts, names


def groups_of_issuers(holdings: Holdings) -> np.ndarray:
    """An issuer's group holds for all its lines, even those that leave it empty."""
    groups: dict[str, str] = {}
    for issuer, group in dict.fromkeys(zip(holdings.issuer.tolist(), holdings.group.tolist(), strict=True)):
        if not (issuer and group) or (key := exposure_key(issuer)) in DIVERSIFIED:
            continue
        if exposure_key(groups.setdefault(key, group)) != exposure_key(group):
            lines = (holdings.issuer == issuer) & (holdings.group == group)
            holdings.refuse(lines, "group", f"another line puts this issuer in the group {groups[key]}")
    if not groups:
        return holdings.issuer
    return np.array([groups.get(exposure_key(issuer), issuer) for issuer in holdings.issuer.tolist()], dtype=object)


def _parameters(kinds: Integers, steps: Floats, regime: Regime) -> tuple[Floats, Floats]:
    thresholds, factors = np.zeros((2, len(kinds)))
    for kind, step in sorted(set(zip(kinds.tolist(), steps.astype(int).tolist(), strict=True))):
        names, key = (kinds == kind) & (steps == step), "property" if kind == _PROPERTY else STEP_KEYS[step]
        thresholds[names] = regime.parameter("concentration_threshold", "covered" if kind == _COVERED else key).number
        table = "concentration_sovereign_factor" if kind == _SOVEREIGN else "concentration_factor"
        factors[names] = regime.parameter(table, key).number
    return thresholds, factors
