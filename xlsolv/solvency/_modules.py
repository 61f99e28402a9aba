"""From the losses under each shock to the modules and the basic SCR."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any

from .._checks import check
from .._errors import InputError
from .._frames import Columns, Tabular
from .._pandas import takes_pandas
from ..regimes import Regime
from ..scr import MarketCharges, aggregate, catastrophe, market_scr, underwriting
from ._basic import ModuleCharges, basic_scr

Charges = Mapping[str, float] | float | None
_MARKET = tuple(risk.name for risk in fields(MarketCharges))
_EQUITY_TYPES = {"equity_type_1": "type_1", "equity_type_2": "type_2"}


@takes_pandas()
@dataclass(frozen=True)
class Losses:
    """The loss under each shock, by module. A gain is negative, and a shock that is left out loses nothing.

    A module that is known only as a whole is one number, its charge.
    """

    market: Mapping[str, float] | float | None = None
    """By the fields of MarketCharges. equity_type_1 and equity_type_2 may stand for equity."""
    default: float | None = None
    life: Mapping[str, float] | float | None = None
    """As `underwriting.life_scr` takes them."""
    health_slt: Mapping[str, float] | float | None = None
    health_nslt: Mapping[str, float] = field(default_factory=dict)
    """premium_reserve and lapse."""
    health_catastrophe: Mapping[str, float] | float | None = None
    """mass_accident, concentration and pandemic."""
    non_life: Mapping[str, float] = field(default_factory=dict)
    """premium_reserve and lapse."""
    non_life_catastrophe: Mapping[str, float] | float | None = None
    """The five perils, the six man-made scenarios, np_property and other."""
    intangibles: float | None = None


def net_losses(gross: Losses, net: Losses | None) -> Losses:
    """What `net` leaves out is not absorbed."""
    if net is None:
        return gross
    found: dict[str, Any] = {}
    for module, given in vars(net).items():
        before = getattr(gross, module)
        both = isinstance(given, Mapping) and isinstance(before, Mapping)
        found[module] = {**before, **given} if both else before if given is None or given == {} else given
    return replace(gross, **found)


@dataclass(frozen=True)
class Modules(Tabular):
    """`charges` holds each module's, the sub-modules' under names such as life_lapse, and bscr."""

    charges: Mapping[str, float]
    interest_scenario: str
    """down or up; empty if market risk was given as a whole."""
    lapse_scenario: str

    _shown = ("bscr",)

    @property
    def bscr(self) -> float:
        return self.charges["bscr"]

    def _columns(self) -> Columns:
        return {"risk": list(self.charges), "charge": list(self.charges.values())}


def modules(losses: Losses, net: Losses, regime: Regime) -> Modules:
    """The `net` losses choose the interest and lapse scenarios (Art. 165, 142 and 159)."""
    charges: dict[str, float] = {}

    def module(name: str, given: Charges, scr: Callable[..., underwriting.ModuleSCR], prefix: str = "") -> str:
        """Gives the lapse scenario. An absent module needs none of the regime's parameters."""
        if not isinstance(given, Mapping) or not given:
            charges[name] = _whole(given or None, name)
            return ""
        result = scr(given, regime)
        parts = {**result.charges, **result.parts, "diversification": result.diversification}
        charges.update({f"{prefix or name}_{risk}": charge for risk, charge in parts.items()})
        charges[name] = result.scr
        return result.lapse.scenario if result.lapse else ""

    def chosen_by(given: Charges, scr: Callable[..., underwriting.ModuleSCR]) -> Callable[..., underwriting.ModuleSCR]:
        return partial(scr, net_charges=given if isinstance(given, Mapping) else None)

    direction = _market(losses.market, net.market, regime, charges)
    charges["default"] = _whole(losses.default, "default")
    lapse = module("life", losses.life, chosen_by(net.life, underwriting.life_scr))

    module("health_slt", losses.health_slt, chosen_by(net.health_slt, underwriting.health_slt_scr), "slt")
    module("health_nslt", losses.health_nslt, underwriting.health_nslt_scr, "nslt")
    module("health_catastrophe", losses.health_catastrophe, catastrophe.health_catastrophe_scr)
    health = {part: charges[f"health_{part}"] for part in ("slt", "nslt", "catastrophe")}
    module("health", health if any(health.values()) else 0.0, underwriting.health_scr)

    scenarios = losses.non_life_catastrophe
    if isinstance(scenarios, Mapping):
        rest = dict(scenarios)
        for name, risks, scr in (
            ("natural", catastrophe.PERILS, catastrophe.natural_scr),
            ("man_made", catastrophe.MAN_MADE, catastrophe.man_made_scr),
        ):
            module(name, {risk: rest.pop(risk) for risk in risks if risk in rest}, scr)
            rest[name] = rest.get(name, 0.0) + charges[name]
        scenarios = rest
    module("non_life_catastrophe", scenarios, catastrophe.non_life_catastrophe_scr, "catastrophe")
    cat = charges["non_life_catastrophe"]
    if "catastrophe" in losses.non_life:
        raise InputError("losses", "give non-life's catastrophe losses as non_life_catastrophe", "catastrophe")
    module(
        "non_life",
        {**losses.non_life, "catastrophe": cat} if losses.non_life or cat else 0.0,
        underwriting.non_life_scr,
    )

    charges["intangibles"] = _whole(losses.intangibles, "intangibles")
    basic = basic_scr(ModuleCharges(**{name.name: charges[name.name] for name in fields(ModuleCharges)}), regime)
    return Modules(charges | {"diversification": basic.diversification, "bscr": basic.scr}, direction, lapse)


def _whole(charge: Charges, module: str) -> float:
    assert not isinstance(charge, Mapping)
    check("losses", charge or 0.0, module)
    return float(charge or 0.0)


def _market(losses: Charges, net: Charges, regime: Regime, charges: dict[str, float]) -> str:
    if not isinstance(losses, Mapping):
        charges["market"] = _whole(losses, "market")
        return ""
    gross = _market_charges(losses, regime)
    choosing = gross if net is losses or not isinstance(net, Mapping) else _market_charges(net, regime)
    result = market_scr(gross, regime, choosing)
    charges.update({f"market_{risk}": max(getattr(gross, risk), 0.0) for risk in _MARKET})
    charges["market_interest"] = charges[f"market_interest_{result.direction}"]
    charges["market_diversification"] = result.scr - float(result.aggregation.charges.sum())
    charges["market"] = result.scr
    return result.direction


def _market_charges(losses: Mapping[str, float], regime: Regime) -> MarketCharges:
    for risk in losses:
        if risk not in _MARKET and risk not in _EQUITY_TYPES:
            raise InputError("losses", f"{risk!r} is no market shock; they are {', '.join(_MARKET)}", risk)
    found = {risk: loss for risk, loss in losses.items() if risk in _MARKET}
    types = {kind: max(losses.get(risk, 0.0), 0.0) for risk, kind in _EQUITY_TYPES.items()}
    if any(types.values()):
        if found.get("equity"):
            raise InputError("losses", "equity is given both as a whole and by type", "equity")
        found["equity"] = aggregate(types, regime, "equity_correlation").total
    return MarketCharges(**found)
