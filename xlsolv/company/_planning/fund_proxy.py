"""A stand-in for the savings fund's shocks, which take nearly all of its time, on paths around the central plan.

The fund is still aged by its own engine each year, and its best estimate is still simulated. Each loss is the central
plan's in that year, scaled by the provisions, plus a regression on the gap between the two states.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ... import alm, esg
from ..._arrays import Floats
from ...assets import Market
from ...regimes import Regime
from .._kept import Plain
from .._savings import SavingsFund, losses_of

_TERM, _PENALTIES = 10.0, np.geomspace(1e-3, 30, 10)
_SQUARED = 3
"""The first features, on which the options depend most, also enter as squares and products."""
_LIFE = "life"


@dataclass(frozen=True)
class Seen:
    """One state of the fund, with its valuation. JSON holds it all."""

    year: int
    size: float
    """Its provisions in the accounts."""
    features: Sequence[float]
    found: Plain

    @classmethod
    def of(cls, year: int, savings: SavingsFund, market: Market, found: Plain) -> "Seen":
        fund, points, costs = savings.fund, savings.fund.model_points, savings.fund.expenses
        lines, (books, provisions), curve = fund.assets.holdings, alm.in_the_accounts(fund), alm.basic_curve(market)
        gains, debt = lines.value - fund.assets.book_values, lines.where(lambda kind: kind.bears_interest)
        shares = lines.where(lambda kind: kind.equity or kind.item == "property") & ~debt
        margin = lines.value.sum() + sum(found["assets"].values()) - found["best_estimate"] - (books - provisions)
        amounts = [
            *(found["discretionary"], margin, provisions * curve.spot(min(_TERM, curve.last_term))),
            *(gains @ debt, gains @ shares, lines.value @ shares, sum(fund.accounts.ppe), books - provisions),
            *(found["assets"]["unit_linked"], costs.fixed + costs.per_policy * points.policies.sum()),
        ]
        rates = [market.parameters.va, market.symmetric_adjustment, fund.accounts.last_rate, costs.inflation]
        lapses = float(np.mean([*fund.lapses.total, *(rate for table in fund.lapses.tables for rate in table.total)]))
        size = provisions or 1.0
        return cls(year, size, [*(float(x) / size for x in amounts), *(x or 0.0 for x in rates), lapses], found)

    def losses(self, name: str) -> Floats:
        """For a size of 1: the holdings' loss, what the rest adds to it before profit sharing, and the net loss."""
        lost, gross, net = (
            (0, 0, self.found["run_off"][0]) if name == _LIFE else self.found["shocks"].get(name, [0] * 3)
        )
        return np.asarray(np.array([lost, gross - lost, net]) / self.size)


@dataclass(frozen=True, eq=False)
class FundProxy:
    central: Sequence[Seen]
    """By year from 1."""
    fits: dict[str, tuple[Floats, Floats]]
    """By shock, the scale of each regressor and the weight of each term."""
    box: Floats | None = None
    """The lowest and the highest gaps in the features at which it has been tried."""

    @classmethod
    def fitted(cls, central: Sequence[Seen], runs: Sequence[Seen]) -> "FundProxy":
        """By ridge regression, with the penalty that gives each figure its least leave-one-out error."""
        proxy = cls(central, {})
        for name in (*dict.fromkeys(name for seen in (*central, *runs) for name in seen.found["shocks"]), _LIFE):
            gaps = np.array([proxy._regressors(seen, name) for seen in runs])
            y = np.array([seen.losses(name) - central[seen.year - 1].losses(name) for seen in runs])[:, 1:]
            scales = np.where((spread := np.sqrt((gaps**2).mean(axis=0))) > 1e-12, spread, np.inf)
            x = _terms(gaps / scales)
            solvers = [np.linalg.solve(x.T @ x + penalty * np.eye(x.shape[1]), x.T) for penalty in _PENALTIES]
            errors = [(((y - x @ s @ y) / (1 - np.diag(x @ s))[:, None]) ** 2).sum(axis=0) for s in solvers]
            best = enumerate(np.argmin(errors, axis=0))
            proxy.fits[name] = scales, np.column_stack([solvers[penalty] @ y[:, k] for k, penalty in best])
        return proxy

    def gaps(self, seen: Seen) -> Floats:
        return np.subtract(seen.features, self.central[seen.year - 1].features)

    def _regressors(self, seen: Seen, name: str) -> Floats:
        return np.append(self.gaps(seen), seen.losses(name)[0] - self.central[seen.year - 1].losses(name)[0])

    def found(self, year: int, savings: SavingsFund, market: Market, regime: Regime) -> Plain | None:
        """None outside the box."""
        usual, fund = self.central[year - 1], replace(savings.fund, valuation_date=market.valuation_date)
        base = alm.project(
            fund, esg.simulate(savings.economy, alm.scenario_curve(market, regime), savings.sampling), threads=1
        )
        lost = losses_of(fund.assets.holdings, market, regime)
        found: Plain = usual.found | {
            name: float(getattr(base, name).mean) for name in ("best_estimate", "discretionary", "unit_linked")
        }
        found["assets"] = {item: float(base.yearly[item][0]) for item in usual.found["assets"]}
        found["surplus_funds"] = fund.accounts._surplus(found["discretionary"])
        found["shocks"] = {name: [lost.get(name, 0.0), 0.0, 0.0] for name in self.fits}
        seen = Seen.of(year, savings, market, found)
        if self.box is not None and (np.abs(np.clip(gaps := self.gaps(seen), *self.box) - gaps) > 1e-12).any():
            return None
        for name, (scales, weights) in self.fits.items():
            fitted = _terms(self._regressors(seen, name)[None] / scales)[0] @ weights
            added, net = (seen.size * (usual.losses(name)[1:] + fitted)).tolist()
            found["shocks"][name][1:] = found["shocks"][name][0] + added, net
        life = max(found["shocks"].pop(_LIFE)[2], 0.0)
        return found | {"run_off": [life * x / (usual.found["run_off"][0] or 1) for x in usual.found["run_off"]]}


def _terms(z: Floats) -> Floats:
    i, j = np.triu_indices(_SQUARED)
    return np.column_stack((z, z[:, i] * z[:, j] / 2))
