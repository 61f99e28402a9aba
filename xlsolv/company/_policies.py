"""Life and SLT health policies, as a kind of liability that the closing values itself."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import zip_longest

import numpy as np

from .. import life
from .._arrays import Floats
from .._pandas import takes_pandas
from ..alm import scenario_curve
from ..curves import Curve
from ..mortality import LifeTable
from ..regimes import Regime
from ..scr import portfolio
from ..solvency import Losses, assemble, net_losses
from ._insurer import LifeReinsurer
from ._kept import Plain, Work
from ._liabilities import OWN, PREFIXES, Figure, Valued, Worked, added, shock_figures
from ._life_lines import of_policies
from ._life_reinsurers import after_default

_LARGEST = 10


@takes_pandas()
@dataclass(frozen=True, eq=False)
class LifePolicies:
    """Annuities, protection and income protection, as `life.project` takes them, in the reporting currency.

    They bring their cash flows, every life and SLT health shock, their capital at risk, their future profit and the
    run-off of their SCR. So leave them out of the figures that you type.
    """

    policies: life.Policies
    tables: life.Tables | LifeTable
    assumptions: life.Assumptions | None = None
    _reinsurers: Sequence[LifeReinsurer] = field(default=(), repr=False, kw_only=True)
    """A closing sets them, so that their default still counts when it values the policies again."""

    def value(self, market: portfolio.Market, regime: Regime) -> Valued:
        return self._valued(market, regime, Work())

    def _dated(self, market: portfolio.Market) -> life.Assumptions:
        return (self.assumptions or life.Assumptions()).dated(market.valuation_date)

    def _changed(self, changes: Iterable[life.Change]) -> "LifePolicies":
        given = self.assumptions or life.Assumptions()
        return replace(self, assumptions=replace(given, _changes=[*given._changes, *((0, x) for x in changes)]))

    def _valued(self, market: portfolio.Market, regime: Regime, work: Work) -> Valued:
        curve = scenario_curve(market, regime)
        facts = self.policies, self.tables, curve, self._dated(market), regime
        found = work.result(facts, lambda: _plain(self.policies, life.risks(*facts, threads=work.threads)))
        kind = Worked(
            cash_flows=portfolio.Liabilities.of(**found["cash_flows"]),
            gross=Losses(**found["losses"]),
            figures=found["figures"],
            capital_at_risk=found["capital_at_risk"],
            life_future_profit=found["future_profit"],
            life_scr_run_off=tuple(found["run_off"]),
            findings={f"policies_{name}": (life.DOUBTS[name][0], text) for name, text in found["findings"].items()},
            largest={"Policies": found["largest"]},
            by_line=found["by_line"],
        )
        return after_default(kind, self._reinsurers, curve, regime) if self._reinsurers else kind


def _plain(policies: life.Policies, risks: life.Risks) -> Plain:
    flows, estimates = risks.projection.cash_flows, risks.projection.by_policy
    largest = np.argsort(-np.abs(estimates), kind="stable")[:_LARGEST].tolist()
    return {
        "cash_flows": {name: getattr(flows, name).tolist() for name in ("term", "amount", "ceded", "line")},
        "losses": {module: dict(risks.losses(module)) for module in life.LINES},
        "figures": dict(_figures(risks)),
        "capital_at_risk": risks.capital_at_risk,
        "future_profit": risks.future_profit,
        "run_off": risks.scr_run_off.tolist(),
        "findings": life.doubts(policies, risks.projection),
        "largest": [[policies._name_of(row), float(estimates[row])] for row in largest],
        "by_line": of_policies(risks),
    }


def _figures(risks: life.Risks) -> Iterator[tuple[str, Figure]]:
    for module, line in life.LINES.items():
        groups = [group for group in risks.projection.groups if group.module == module]
        yield f"{OWN}best_estimate_{line}", sum((group.best_estimate for group in groups), 0.0)
        yield f"{OWN}recoverables_{line}", sum((group.recoverables for group in groups), 0.0)
        for name, shock in risks.shocks[module].items():
            # S.26 shows provisions net, and no recoverable as an asset.
            before = shock.best_estimate - shock.recoverables
            after = shock.best_estimate_after - shock.recoverables_after
            yield from shock_figures(module, name, (0.0, before, 0.0, after, after)).items()
            yield f"{OWN}{PREFIXES[module]}_{name}_recovered", shock.recoverables_after - shock.recoverables


def typed_part(name: str, amount: float, kinds: Sequence[Valued]) -> float:
    """Of a figure of the closing. What policies give can be negative, or double under a shock, and be no slip."""
    if name == "mcr_other":
        own = sum(
            sign * _own(f"{side}_{line}", kinds)
            for side, sign in (("best_estimate", 1), ("recoverables", -1))
            for line in life.LINES.values()
        )
    else:
        own = _own(name, kinds)
    return 0.0 if abs(amount - own) <= 1e-7 * abs(own) else amount - own


def _own(name: str, kinds: Sequence[Valued]) -> float:
    return sum(float(kind.figures.get(OWN + name) or 0.0) for kind in kinds)


def life_run_off(kinds: Sequence[Valued], curve: Curve, valuation_date: date | None, regime: Regime) -> Floats | None:
    """The SCRs of the kinds that project their own, plus that of the others, which falls as their cash flows do.

    None if no kind projects its SCR.
    """
    projected = [kind.life_scr_run_off for kind in kinds if any(kind.life_scr_run_off[:1])]
    if not projected:
        return None
    others = [kind for kind in kinds if not any(kind.life_scr_run_off[:1])]
    tables = [kind.cash_flows for kind in others if kind.cash_flows is not None]
    estimates = _summed([portfolio.run_off(flows, curve, "life", valuation_date).tolist() for flows in tables])
    losses = added(net_losses(kind.gross, kind.net) for kind in others)
    scr = assemble(Losses(life=losses.life, health_slt=losses.health_slt), None, regime).scr
    if not (scr and estimates.any()):
        return _summed(projected)
    if estimates[0] <= 0 or estimates.min() < 0:
        return estimates  # which the proportional method refuses
    return _summed([*projected, (scr * estimates / estimates[0]).tolist()])


def _summed(run_offs: Sequence[Sequence[float]]) -> Floats:
    return np.array([sum(year) for year in zip_longest(*run_offs, fillvalue=0.0)])
