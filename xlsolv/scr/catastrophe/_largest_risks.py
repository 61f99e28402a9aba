"""The loss of the largest risks: marine, aviation, fire and credit (Art. 130-132 and 134)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ..._checks import agreed, from_euros, moderate, not_a_rate, one_of
from ..._errors import InputError, MissingInput
from ..._pandas import takes_pandas
from ...assets import exposure_key
from ...regimes import DEFAULT, Regime, load_regime
from ._modules import correlated
from ._reinsurance import Programme, Reinsurance, Treaty
from ._result import NO_EXPOSURE, CatastropheSCR, Loss, Step


@dataclass(frozen=True)
class InsuredRisk:
    """Lines of one name add up, whatever its case, accents or punctuation. A line with no name is a risk alone."""

    sum_insured: float
    name: str | None = None
    recovery: float | None = None
    """What reinsurance of this risk alone would pay in the scenario, before the treaties."""
    type: str | None = None
    """In marine: tanker, vessel or platform."""


@dataclass(frozen=True)
class _Risk:
    name: str
    type: str | None
    sum_insured: float
    loss: float
    recovery: float

    @property
    def retained(self) -> float:
        return max(0.0, self.loss - self.recovery)

    def step(self, note: str) -> Step:
        return Step("risk", self.name, {"sum_insured": self.sum_insured, "own_recovery": self.recovery}, note)


@takes_pandas()
def marine_scr(
    risks: Sequence[InsuredRisk], unit: float, regime: Regime | str | int = DEFAULT, reinsurance: Sequence[Treaty] = ()
) -> CatastropheSCR:
    """`unit` is the number of euros in one unit of the amounts."""
    regime, programme = load_regime(regime), Reinsurance(reinsurance).on("marine")
    for i, line in enumerate(risks):
        if line.type is None:
            raise MissingInput("risks", "the type is missing: tanker, vessel or platform", (i, "type"))
        one_of("risks", line.type, ("tanker", "vessel", "platform"), (i, "type"))
    whole = _whole(risks, "risks")
    ships = [risk for risk in whole if risk.type != "platform"]
    vessels = _vessels(ships, unit, regime) if ships else []
    losses, steps = {}, []
    for key, found in (("vessel", vessels), ("platform", [risk for risk in whole if risk.type == "platform"])):
        if found:
            losses[key], step = _largest(key, found, programme, regime)
            steps.append(step)
    if len(vessels) < len(ships):
        note = "The regime's rule leaves the others out"
        steps.append(Step("scope", "vessels", {"given": len(ships), "counted": len(vessels)}, note))
    return correlated(losses, steps, regime, "marine_catastrophe_correlation")


@takes_pandas()
def aviation_scr(
    risks: Sequence[InsuredRisk], regime: Regime | str | int = DEFAULT, reinsurance: Sequence[Treaty] = ()
) -> CatastropheSCR:
    """Each risk is an aircraft, hull and liability together."""
    return _one_risk("aviation", risks, load_regime(regime), reinsurance)


@takes_pandas()
def fire_scr(
    risks: Sequence[InsuredRisk], regime: Regime | str | int = DEFAULT, reinsurance: Sequence[Treaty] = ()
) -> CatastropheSCR:
    """The fire catastrophe charge, which is the loss of the largest concentration of buildings (Art. 132).

    Each risk is a set of buildings within one radius.

    Parameters
    ----------
    risks
        A list of InsuredRisk, or a DataFrame with its fields as columns.
    regime
        The name of a regime, such as "2020" or "2027", the path of a parameter file, or a Regime.
    reinsurance
        Treaties, as a list of Treaty or a DataFrame with its fields as columns.

    Returns
    -------
    CatastropheSCR
        The `scr` after reinsurance, and the `gross` charge. Its `to_frame()` lists the losses of the scenarios.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv.scr import catastrophe
    >>> catastrophe.fire_scr(pd.DataFrame({"name": ["Mill", "Docks"], "sum_insured": [50, 80]}))
    <CatastropheSCR: scr=80, gross=80>
    """
    return _one_risk("fire", risks, load_regime(regime), reinsurance)


@takes_pandas()
def credit_scr(
    exposures: Sequence[InsuredRisk],
    premium: float,
    regime: Regime | str | int = DEFAULT,
    reinsurance: Sequence[Treaty] = (),
) -> CatastropheSCR:
    """The default of the largest exposures, ranked net, and a recession on next year's gross `premium`."""
    regime, treaties = load_regime(regime), Reinsurance(reinsurance)
    losses, steps = {}, []
    rate = 0.0
    if any(line.sum_insured for line in exposures):
        rate = regime.parameter("credit_catastrophe", "loss_given_default").number
    if whole := _whole(exposures, "exposures", rate):
        count = int(regime.parameter("credit_catastrophe_defaults", "largest_exposures").number)
        largest = sorted(whole, key=lambda risk: (risk.retained, risk.loss), reverse=True)[:count]
        steps = [risk.step(f"Among the {count} largest of {len(whole)}, ranked net") for risk in largest]
        losses["default"] = _net("default", largest, treaties.on("credit"))
    if moderate("premium", premium):
        recession = regime.parameter("credit_catastrophe", "recession").number * premium
        losses["recession"] = treaties.on("recession").loss("recession", [recession])
    return correlated(losses, steps, regime, "credit_catastrophe_correlation")


def _one_risk(name: str, lines: Sequence[InsuredRisk], regime: Regime, treaties: Sequence[Treaty]) -> CatastropheSCR:
    programme, whole = Reinsurance(treaties).on(name), _whole(lines, "risks")
    return CatastropheSCR.of(*_largest(name, whole, programme, regime)) if whole else NO_EXPOSURE


def _vessels(ships: Sequence[_Risk], unit: float, regime: Regime) -> list[_Risk]:
    if regime.parameter("marine_catastrophe_rule", "vessels").value == "tankers":
        return [ship for ship in ships if ship.type == "tanker"]
    euros = regime.parameter("marine_catastrophe", "threshold_euros").number
    threshold = from_euros(euros, unit, "the law states the smallest vessel")
    return [ship for ship in ships if ship.sum_insured >= threshold]


def _largest(name: str, risks: Sequence[_Risk], programme: Programme, regime: Regime) -> tuple[Loss, Step]:
    """The treaties are the same for every risk, so they cannot change the ranking."""
    ranking = regime.parameter("largest_risk_rule", "ranking").value
    largest = max(risks, key=lambda r: (r.retained, r.loss) if ranking == "net" else (r.loss, r.retained))
    return _net(name, [largest], programme), largest.step(f"The largest of {len(risks)} for {name}, ranked {ranking}")


def _net(name: str, risks: Sequence[_Risk], programme: Programme) -> Loss:
    return programme.loss(name, [risk.retained for risk in risks], recovered=sum(risk.recovery for risk in risks))


def _whole(lines: Sequence[InsuredRisk], argument: str, loss_rate: float = 1.0) -> list[_Risk]:
    grouped: dict[object, list[tuple[int, InsuredRisk]]] = defaultdict(list)
    for i, line in enumerate(lines):
        moderate(argument, line.sum_insured, (i, "sum_insured"))
        moderate(argument, line.recovery or 0.0, (i, "recovery"))
        not_a_rate(argument, line.recovery, line.sum_insured, 1, (i, "recovery"))
        grouped[exposure_key(line.name) if line.name else i].append((i, line))
    risks = []
    for group in grouped.values():
        i, first = group[0]
        insured = math.fsum(line.sum_insured for _, line in group)
        recovery = math.fsum(line.recovery or 0.0 for _, line in group)
        if recovery > loss_rate * insured * (1 + 1e-9):
            reason = f"the recovery of {recovery:.12g} exceeds the loss of {loss_rate * insured:.12g}"
            raise InputError(argument, reason, (i, "recovery"))
        kind = agreed(argument, ((k, line.type) for k, line in group), "type", "this name")
        if insured:
            risks.append(_Risk(first.name or f"line {i + 1}", kind, insured, loss_rate * insured, recovery))
    return risks
