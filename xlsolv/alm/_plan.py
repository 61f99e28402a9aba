"""From a fund to the engine's memory: what holds in every scenario, and where each starts."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from .._arrays import Floats
from ._decrements import death_rates, lapse_rates
from ._engine import layout
from ._engine.layout import LANES, Records, State
from ._fund import Fund
from ._rules import PPE_YEARS, PiecewiseLapse, RationalLapse

_OPTIONS = (
    *("death_uplift", "top_up", "top_up_reactivity", "social_levy"),
    *("switch_to_units", "switch_to_euros", "switch_reactivity"),
)


@dataclass(frozen=True)
class LifeShock:
    """Each of the first four is one figure, or one for each point."""

    mortality: Floats | float = 1.0
    catastrophe: Floats | float = 0.0
    lapse: Floats | float = 1.0
    mass_lapse: Floats | float = 0.0
    lapse_cap: float = 1.0
    lapse_limit: float = 1.0
    expenses: float = 1.0
    inflation: float = 0.0
    changed: Mapping[str, Callable[[Floats], Floats]] = field(default_factory=dict)
    """What becomes of the "death", "total" or "partial" rates, by year and point."""


def _fill(records: Records, columns: dict[str, Any], count: int) -> None:
    """The last axis of a column runs over the points. The lanes left over hold nothing."""
    padded = np.zeros((*records.shape[:-1], records.shape[-1] * LANES))
    for name, values in columns.items():
        padded[..., :count] = values
        records[name] = padded.reshape(*records.shape, LANES)


def tiles(fund: Fund) -> int:
    return -(-len(fund.model_points) // LANES)


def terms(fund: Fund, shock: LifeShock, years: int, is_plan: bool) -> Records:
    points, law = fund.model_points, fund.lapses.dynamic
    late = (points.unit_linked_guarantee > 0) & (points.term > years) & (points.sold_in == 0)
    points.refuse(late, "term", f"a guarantee on units needs a maturity within the projection's {years} years")
    year = np.arange(1, years + 1)[:, None] - points.sold_in  # new business counts from its sale
    seniority = (points.seniority + year).astype(np.intp)
    rates = dict(zip(("total", "partial"), lapse_rates(fund, seniority), strict=True))
    death = rates["death"] = death_rates(fund, years)
    rates |= {name: np.clip(change(rates[name]), 0, 1) for name, change in shock.changed.items()}
    shocked = np.minimum(rates["death"] * shock.mortality + (year == 1) * shock.catastrophe, 1)
    guarantee = np.where(year <= points.guarantee_term, points.guaranteed_rate, np.minimum(points.guaranteed_rate, 0))
    columns = {
        "death": np.where(death == 1, 1, shocked),
        "total": rates["total"],
        "partial": _shocked(rates["partial"], shock),
        "guarantee": guarantee,
        "accrual": (1 + guarantee) ** _until_flows(fund),
        "premium": _premiums(fund, shock, year, is_plan),
        "tax_wait": np.maximum(law.tax_term - seniority, 0) if isinstance(law, RationalLapse) else 0,
    }
    records = np.zeros((years, tiles(fund)), layout.TERMS)
    _fill(records, columns, len(points))
    return records


def _until_flows(fund: Fund) -> float:
    return 0.5 if fund.mid_year else 1


def _shocked(rates: Floats, shock: LifeShock) -> Floats:
    return np.clip(rates * shock.lapse, rates - shock.lapse_limit, np.maximum(rates, shock.lapse_cap))


def _premiums(fund: Fund, shock: LifeShock, year: Floats, is_plan: bool) -> Floats:
    """If all policies stayed. To stop paying is a discontinuance, so the lapse shocks move that rate too."""
    points, is_new = fund.model_points, fund.model_points.sold_in > 0
    due = (year >= 0) & (year + is_new <= points.premium_term) & (is_plan | ((year <= points.boundary) & ~is_new))
    growth = (1 + points.premium_indexation) * (1 - _shocked(1 - points.premium_continuation, shock))
    return np.asarray(points.premium * due * (growth ** np.maximum(year, 0) if (growth != 1).any() else 1))


def purchases(fund: Fund, risk_neutral: bool) -> tuple[Records, Records]:
    """The credits, and the purchases of each. Bonds of the same credit share one ladder."""
    bought = fund.management._purchases
    credits = [*dict.fromkeys((line.spread, line.default_loss) for line in bought)]
    total = sum(line.share for line in bought)
    rows = [(line.share / total, line.term, credits.index((line.spread, line.default_loss))) for line in bought]
    shares = [(1 / (1 + spread), 1 / (1 + spread) if risk_neutral else 1 - loss) for spread, loss in credits]
    return np.array(shares, layout.CREDITS), np.array(rows, layout.PURCHASES)


def rules(fund: Fund, shock: LifeShock, weights: dict[str, float], is_plan: bool) -> Records:
    """`weights` is the target allocation."""
    law, target, points, units = fund.lapses.dynamic, fund.management.target, fund.model_points, fund.assets.units
    given = vars(fund.management) | vars(fund.expenses) | weights | (vars(law) if law else {})
    given |= {"lapse_cap": shock.lapse_cap, "lapse_limit": shock.lapse_limit}
    has_options = any(getattr(points, name).any() for name in (*_OPTIONS, "death_floor"))
    given |= {"has_options": has_options or fund.mid_year or units.charge > 0, "has_levies": points.social_levy.any()}
    given |= {"mid_year": fund.mid_year, "units_kept": (1 - units.charge) ** _until_flows(fund)}
    given |= {"retroceded": units.retrocession / (units.charge or 1), "sells": is_plan and points.sold_in.any()}
    given["law"] = layout.PIECEWISE if isinstance(law, PiecewiseLapse) else layout.RATIONAL if law else layout.NO_LAW
    if isinstance(law, PiecewiseLapse):
        given |= {"below": 1 / (law.beta - law.alpha), "above": 1 / (law.delta - law.gamma)}
    given["expects_target"] = given.get("expected") == "target"
    if target:
        given |= {f"on_{name}": weight for name, weight in asdict(target).items()}
        given |= {"has_target": 1, "spread": target.spread}
    return np.array([tuple(given.get(name, 0) for name in layout.RULES.names or ())], layout.RULES)


def start_points(records: Records, fund: Fund, shock: LifeShock, is_plan: bool) -> tuple[Floats, Floats]:
    """What a mass lapse pays each point today, and the units that it sells."""
    points = fund.model_points
    stay, units = (1 - shock.mass_lapse) * (points.sold_in == 0), points.reserve * points.unit_linked_share
    paid = shock.mass_lapse * points.reserve * points._after_penalty
    participates, last_rate = points.profit_share > 0, fund.accounts.last_rate or 0
    same = ("policies", "unit_linked_share", "profit_share", "loading", "commission", *_OPTIONS)
    columns = {name: getattr(points, name) for name in (*same, "premium_loading", "premium_commission")} | {
        **dict.fromkeys(("reserve", "guaranteed_reserve"), stay * (points.reserve - units)),
        "units": stay * units,
        "floor": stay * points.unit_linked_guarantee,
        "in_force": stay,
        "value": paid,
        "participates": participates,
        "credited": np.where(participates, np.maximum(last_rate, points.guaranteed_rate), points.guaranteed_rate),
        "reactivity": points.reactivity * (1 - points.unit_linked_share),
        "lapse_factor": shock.lapse,
        "kept": (1 - points.loading) ** _until_flows(fund),
        "maturity": points.sold_in + points.term,
        "penalty": points.penalty,
        "last_penalty": points.sold_in + points.penalty_term - points.seniority,
        "death_floor": stay * points.death_floor,
        "first_floor": points.unit_linked_guarantee,
        "first_death_floor": points.death_floor,
        "boundary": np.inf if is_plan else points.boundary,
        "sold_in": points.sold_in,
    }
    _fill(records, columns, len(points))
    return paid, shock.mass_lapse * units


def blank_state(fund: Fund, lines: int, years: int) -> tuple[State, Floats]:
    """A state, and the one block of memory that holds it, so that a scenario starts from a copy."""
    ladders = len(purchases(fund, True)[0]), years + fund.management._longest + 1
    parts = [
        (layout.POINTS, tiles(fund)),
        *[(np.dtype(float), lines)] * 3,
        *[(np.dtype(float), ladders[0] * ladders[1])] * 2,
    ]
    parts += [(np.dtype(float), PPE_YEARS), (layout.YEAR, years + 1), (layout.BASES, 1)]
    ends = np.cumsum([kind.itemsize // 8 * count for kind, count in parts])
    spare = np.zeros(ends[-1] + 8)
    memory = spare[-spare.ctypes.data % 64 // 8 :][: ends[-1]]  # from the start of a cache line
    views: list[Any] = [part.view(kind) for part, (kind, _) in zip(np.split(memory, ends[:-1]), parts, strict=True)]
    state = State(*views)
    return state._replace(
        coupons=state.coupons.reshape(ladders), redemptions=state.redemptions.reshape(ladders)
    ), memory
