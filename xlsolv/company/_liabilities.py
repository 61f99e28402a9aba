"""How a kind of liability joins a closing, and the kinds whose facts are typed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, field, fields
from typing import Any, Literal, Protocol

from .._checks import of_type
from .._errors import InputError
from .._pandas import takes_pandas
from ..regimes import Regime
from ..scr import underwriting
from ..scr.portfolio import Liabilities, Market
from ..solvency import Losses
from ._own_figures import OwnFigure

Figure = float | str | bool | None
_LIKE_LIFE = ("lapse_up", "lapse_down", "mass_lapse", "expense", "revision")
SHOCKS = {
    "life": ("mortality", "longevity", "disability", *_LIKE_LIFE, "catastrophe"),
    "health_slt": ("mortality", "longevity", "medical_up", "medical_down", "income_protection", *_LIKE_LIFE),
}
PREFIXES = {"life": "life", "health_slt": "slt", "non_life": "non_life", "health_nslt": "nslt"}
"""Of each module's figures."""
OWN = "policies_"
"""Of the figures that the closing has projected itself."""


class Facts:
    """Keeps its own copy of each list and mapping. A closing reads them more than once, and some of them late."""

    def __post_init__(self) -> None:
        for name, value in [*vars(self).items()]:
            if isinstance(value, Iterator | list | dict):
                object.__setattr__(self, name, dict(value) if isinstance(value, dict) else tuple(value))


@takes_pandas()
@dataclass(frozen=True)
class Valued:
    """What a kind of liability brings to a closing."""

    cash_flows: Liabilities | None = None
    """Fixed ones. The closing discounts them, and shocks them with the holdings."""
    best_estimates: Mapping[str, float] = field(default_factory=dict)
    """By line of business, of what has no fixed cash flows. Its market losses are then among `gross`."""
    gross: Losses = field(default_factory=Losses)
    net: Losses | None = None
    """After the fall in discretionary benefits; a shock that it leaves out keeps its gross loss."""
    figures: Mapping[str, Figure] = field(default_factory=dict)
    """Its own workings, which join the closing's figures."""
    capital_at_risk: float | None = None
    """For the MCR. It adds to the amount that is typed, as does the profit in future life premiums."""
    life_future_profit: float = 0.0
    life_scr_run_off: Sequence[float] = ()
    """Its underwriting SCR today and in 1, 2, 3… years. The risk margin follows it, in place of its cash flows."""


@dataclass(frozen=True)
class Worked(Valued):
    """Of a kind that the closing has projected itself."""

    assets: Mapping[str, float] = field(default_factory=dict)
    """Beyond the holdings, by item of the balance sheet. Their market losses are among `gross`."""
    findings: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """The statement and the finding of each of its own doubts."""
    largest: Mapping[str, Sequence[tuple[str, float]]] = field(default_factory=dict)
    """Its largest parts, by their best estimate."""
    replaced: Sequence[OwnFigure] = ()
    """The provisions for which the insurer's own cash flows stand."""
    mitigation: Mapping[str, float] = field(default_factory=dict)
    """The risk-mitigating effect of each of its reinsurers."""
    defaults: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """By line and reinsurer, the adjustment for default that its recoverables hold, as a negative amount."""
    by_line: Sequence[Mapping[str, Any]] = ()
    """The fields of a LifeLine for each of its lines of business."""


@dataclass(frozen=True)
class Given:
    """A kind that is already valued."""

    valued: Valued

    def value(self, market: Market, regime: Regime) -> Valued:
        return self.valued


def shock_figures(module: str, shock: str, values: Sequence[float]) -> dict[str, Figure]:
    """In the order of a LifeScenario. A second copy tells the doubts that they were not typed."""
    pairs = list(zip(fields(LifeScenario)[1:], values, strict=True))
    return {f"{own}{PREFIXES[module]}_{shock}_{key.name}": x for key, x in pairs for own in ("", OWN)}


class Liability(Protocol):
    """A kind of liability. Any object with this method is one."""

    def value(self, market: Market, regime: Regime) -> Valued:
        """Its cash flows, its best estimate and its losses under each shock."""


@takes_pandas()
@dataclass(frozen=True)
class CashFlows:
    """Best estimate cash flows that no shock changes, each with its line of business."""

    flows: Liabilities

    def value(self, market: Market, regime: Regime) -> Valued:
        of_type("flows", self.flows, Liabilities)
        return Valued(cash_flows=self.flows)


@takes_pandas()
@dataclass(frozen=True)
class LifeScenario:
    """The values before and after one shock, from your own model. Liabilities are net of reinsurance."""

    risk: str
    assets: float
    liabilities: float
    assets_after: float
    liabilities_after_net: float
    """With the fall in discretionary benefits."""
    liabilities_after_gross: float

    def _loss(self, liabilities_after: float) -> float:
        return (self.assets - self.liabilities) - (self.assets_after - liabilities_after)


@takes_pandas()
@dataclass(frozen=True)
class LifeScenarios(Facts):
    """The underwriting shocks of life business, or of health business that is run like it."""

    scenarios: Sequence[LifeScenario]
    module: Literal["life", "health_slt"] = "life"

    def value(self, market: Market, regime: Regime) -> Valued:
        if self.module not in SHOCKS:
            raise InputError("module", f'must be "life" or "health_slt", not {self.module!r}')
        prefix, gross, net, figures = PREFIXES[self.module], {}, {}, dict[str, Figure]()
        for k, scenario in enumerate(self.scenarios):
            if scenario.risk not in SHOCKS[self.module] or scenario.risk in gross:
                reason = f"{scenario.risk!r} is given twice, or is none of {', '.join(SHOCKS[self.module])}"
                raise InputError(f"{prefix}_scenarios", reason, (k, "risk"))
            gross[scenario.risk] = scenario._loss(scenario.liabilities_after_gross)
            net[scenario.risk] = scenario._loss(scenario.liabilities_after_net)
            values = zip(fields(scenario)[1:], astuple(scenario)[1:], strict=True)
            figures |= {f"{prefix}_{scenario.risk}_{name.name}": value for name, value in values}
        return Valued(gross=_losses({self.module: gross}), net=_losses({self.module: net}), figures=figures)


@takes_pandas()
@dataclass(frozen=True)
class NonLifeVolumes(Facts):
    """What premium, reserve and lapse risk need, for non-life and NSLT health together."""

    volumes: Sequence[underwriting.Volume]
    policies: Sequence[underwriting.Policies] = ()
    covers: Sequence[underwriting.AdverseDevelopmentCover] = ()

    def value(self, market: Market, regime: Regime) -> Valued:
        losses, figures = {}, dict[str, Figure]()
        names: dict[str, Literal["non_life", "health"]] = {"non_life": "non_life", "health_nslt": "health"}
        for name, module in names.items():
            risk = underwriting.premium_reserve_scr(self.volumes, regime, module, self.covers)
            lapse = underwriting.non_life_lapse_scr(self.policies, regime, module)
            losses[name] = {"premium_reserve": risk.scr, "lapse": lapse.scr}
            figures |= {f"{PREFIXES[name]}_volume": risk.volume, f"{PREFIXES[name]}_sigma": risk.sigma}
            for segment in risk.segments:
                own = {
                    f"usp_{key}": getattr(segment.own, key)
                    for key in ("premium_sigma", "basis", "np_factor", "reserve_sigma")
                }
                used = {
                    key: getattr(segment, key)
                    for key in ("premium_volume", "reserve_volume", "diversification", "volume")
                }
                figures |= {f"{segment.segment}_{key}": value for key, value in (own | used).items()}
        return Valued(gross=_losses(losses), figures=figures)


def volumes_among(kinds: Iterable[Liability]) -> NonLifeVolumes:
    """All the NonLifeVolumes among these kinds, as one."""
    typed = [kind for kind in kinds if isinstance(kind, NonLifeVolumes)]
    return NonLifeVolumes(
        [volume for kind in typed for volume in kind.volumes],
        [group for kind in typed for group in kind.policies],
        [cover for kind in typed for cover in kind.covers],
    )


def _losses(by_module: Mapping[str, Any]) -> Losses:
    return Losses(**by_module)


def added(kinds: Iterable[Losses]) -> Losses:
    """The losses of several kinds under the same shocks."""
    total: dict[str, Any] = {}
    for losses in kinds:
        for module, given in vars(losses).items():
            if given:
                total[module] = _sum(module, total[module], given) if module in total else given
    return _losses(total)


def _sum(module: str, first: Any, second: Any) -> dict[str, float]:
    if not (isinstance(first, Mapping) and isinstance(second, Mapping)):
        raise InputError("liabilities", f"two kinds give {module}, and a module's whole charge cannot be added to")
    total = dict(first)
    for shock, loss in second.items():
        if shock not in total:
            total[shock] = loss
        elif module == "market" or (module in SHOCKS and shock == "expense"):
            total[shock] += loss
        elif module in SHOCKS:  # the shock falls only on the policies that it hurts
            total[shock] = max(total[shock], 0.0) + max(loss, 0.0)
        elif total[shock] and loss:
            raise InputError("liabilities", f"two kinds give {module}'s {shock}, which does not add up; merge them")
        else:
            total[shock] += loss
    return total
