"""A with-profit savings fund as a kind of liability. It brings its own assets, and its options answer each shock."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from .. import alm, esg, orsa
from .._checks import of_type
from .._errors import InputError
from ..assets import Holdings, Market
from ..regimes import Regime
from ..scr import portfolio
from ..solvency import Losses
from ._holdings import joined
from ._insurer import TIERS, Insurer
from ._kept import Plain, Work
from ._liabilities import SHOCKS, Given, Valued, Worked, shock_figures
from ._life_lines import of_fund

if TYPE_CHECKING:
    from ._closing import Closing

_SHARED = ("spread", "concentration", "currency")
"""The shocks whose size for one line depends on the insurer's other lines."""
_LARGEST = 10


@dataclass(frozen=True, eq=False)
class SavingsFund:
    """An `alm.Fund` in a closing, projected on scenarios of the `economy` that start from the closing's curve.

    It brings its holdings, its hedges and its units, so leave them out of the insurer's own holdings. It brings its
    best estimate, its unit-linked provisions, its surplus funds, and its gross and net loss under every shock.
    """

    fund: alm.Fund
    economy: esg.Economy
    sampling: esg.Sampling

    def __post_init__(self) -> None:
        for name, kind in (("fund", alm.Fund), ("economy", esg.Economy), ("sampling", esg.Sampling)):
            of_type(name, getattr(self, name), kind)

    def value(self, market: Market, regime: Regime) -> Valued:
        raise InputError("liabilities", "a savings fund is valued with its assets; give it to `close`")


@dataclass(frozen=True)
class Projected(Worked):
    lines: slice = field(default_factory=lambda: slice(0))
    """The fund's, among the insurer's holdings."""
    alone: Mapping[str, tuple[float, float, float]] = field(default_factory=dict)
    """By shock of the fund on its own: its holdings' loss, and the gross and the net loss of all the rest of it."""
    hedges: Sequence[Mapping[str, float | str]] = ()
    """Each one's terms, and its value."""

    def beside(self, risk: portfolio.MarketRisk) -> "Projected":
        """Its answer is scaled to what its lines lose within the whole insurer."""
        assert isinstance(self.gross.market, Mapping) and self.net and isinstance(self.net.market, Mapping)
        gross, net = dict(self.gross.market), dict(self.net.market)
        for name in (name for name in _SHARED if abs(self.alone.get(name, (0,))[0]) > 0):
            lost, *answers = self.alone[name]
            gross[name], net[name] = (x * getattr(risk, name).shares[self.lines].sum() / lost for x in answers)
        return replace(self, gross=replace(self.gross, market=gross), net=replace(self.net, market=net))


def fund_of(insurer: Insurer) -> SavingsFund | None:
    funds = [kind for kind in insurer.liabilities if isinstance(kind, SavingsFund)]
    if len(funds) > 1:
        raise InputError("liabilities", "has two savings funds, and a closing takes one")
    return next(iter(funds), None)


def memory_needed(closing: "Closing") -> int:
    """Roughly, the bytes that closing it again takes, nearly all for its savings fund."""
    savings = fund_of(closing._stated or closing.insurer)
    return alm.solvency_memory(savings.fund, savings.economy, savings.sampling) if savings else 0


def with_fund(insurer: Insurer, regime: Regime, work: Work) -> Insurer:
    """The same insurer, with every fact that follows from its savings fund stated."""
    if (savings := fund_of(insurer)) is None:
        return insurer
    fund, market, own = savings.fund, insurer.market, insurer.holdings
    if fund.valuation_date not in (None, market.valuation_date):
        raise InputError("valuation_date", f"is {market.valuation_date}, but the fund's is {fund.valuation_date}")
    for risk in (risk for risk, share in insurer.absorbed.items() if share and risk != "default"):
        raise InputError("absorbed", "the savings fund gives what profit sharing absorbs; do not type it too", risk)
    found = (work.stand_in and work.stand_in(savings, market)) or projection_of(savings, market, regime, work)
    held = fund.assets.holdings
    kind = _valued(found, slice(len(own), len(own) + len(held)), held)
    others, funds, surplus = insurer.other_liabilities, insurer.own_funds, found["surplus_funds"]
    if surplus and any(funds.basic.get("R0070", {}).values()):
        raise InputError("basic_funds", "the savings fund gives its surplus funds; do not type them too", "R0070")
    return replace(
        insurer,
        holdings=joined(own, held, market),
        liabilities=[Given(kind) if one is savings else one for one in insurer.liabilities],
        other_liabilities={**others, "R0710": others.get("R0710", 0.0) + found["unit_linked"]},
        own_funds=replace(funds, basic={**funds.basic, "R0070": {TIERS[0]: surplus}}) if surplus else funds,
        # Surplus funds will be paid out, so they bear no tax.
        tax=replace(insurer.tax, net_assets=insurer.tax.net_assets + surplus),
    )


def projection_of(savings: SavingsFund, market: Market, regime: Regime, work: Work) -> Plain:
    return work.result((savings, market, regime), lambda: _projected(savings, market, regime, work))


def losses_of(holdings: Holdings, market: Market, regime: Regime) -> dict[str, float]:
    """By market shock, on their own."""
    return dict(zip(orsa.ASSET_SHOCKS, orsa.line_losses(holdings, market, regime).sum(axis=1).tolist(), strict=True))


def _projected(savings: SavingsFund, market: Market, regime: Regime, work: Work) -> Plain:
    fund = savings.fund
    try:
        scenarios = esg.simulate(savings.economy, alm.scenario_curve(market, regime), savings.sampling)
        found = alm.solvency(fund, market, scenarios, regime, threads=work.threads, progress=work.progress)
    except InputError as error:
        raise type(error)("fund_holdings", error.reason, error.at) if error.argument == "holdings" else error from error
    base, lost = found.base, losses_of(fund.assets.holdings, market, regime)
    run_off, largest = found.risk_margin.scr, np.argsort(-base.by_point, kind="stable")[:_LARGEST]
    leak, estimate = base.leakage, float(base.best_estimate.mean)
    hedges = [asdict(hedge) | {"value": alm.hedge_value(hedge, scenarios)} for hedge in fund.assets.hedges]
    findings = alm.doubts(fund) | alm.scenario_doubts(base, scenarios)
    return {
        "best_estimate": estimate,
        "error": float(base.best_estimate.error),
        "leakage": float(leak.mean),
        "discretionary": float(base.discretionary.mean),
        "unit_linked": float(base.unit_linked.mean),
        "surplus_funds": found.surplus_funds,
        # The projection's hedges take in the derivatives among the holdings, which the closing counts there.
        "assets": {"unit_linked": float(base.yearly["unit_linked"][0]), "hedges": sum(x["value"] for x in hedges)},
        "shocks": {name: [lost.get(name, 0.0), one.gross, one.net] for name, one in found.shocks.items()},
        "run_off": (found.net["life"] * run_off / (run_off[0] or 1)).tolist(),
        "largest": [[str(fund.model_points.name[k]) or f"no. {k + 1}", float(base.by_point[k])] for k in largest],
        "findings": findings,
        "by_line": of_fund(fund, base, found.surplus_funds),
        "hedges": hedges,
    }


def _valued(found: Plain, lines: slice, holdings: Holdings) -> Projected:
    estimate, surplus = found["best_estimate"], found["surplus_funds"]
    alone = {name: (lost, gross - lost, net - lost) for name, (lost, gross, net) in found["shocks"].items()}
    life = {name: alone.pop(name) for name in SHOCKS["life"] if name in alone}
    gross, net = (
        Losses({name: x[side] for name, x in alone.items()}, life={name: x[side] for name, x in life.items()})
        for side in (1, 2)
    )
    assets = float(holdings.value.sum()) + sum(found["assets"].values())
    figures = {f"savings_{name}": found[name] for name in ("best_estimate", "error", "leakage", "unit_linked")}
    for name, (_, before_sharing, after_sharing) in life.items():
        values = assets, estimate, assets, estimate + after_sharing, estimate + before_sharing
        figures |= shock_figures("life", name, values)
    statements = {name: statement for name, (statement, _) in alm.DOUBTS.items()} | alm.SCENARIO_DOUBTS
    return Projected(
        best_estimates={
            "with_profit_guaranteed": estimate - found["discretionary"] - found["unit_linked"],
            "with_profit_discretionary": found["discretionary"] - surplus,
        },
        gross=gross,
        net=net,
        figures=figures,
        life_scr_run_off=tuple(found["run_off"]),
        assets={"unit_linked_assets": found["assets"]["unit_linked"], "derivatives": found["assets"]["hedges"]},
        findings={f"savings_{name}": (statements[name], text) for name, text in found["findings"].items()},
        largest={"Model points": found["largest"]},
        lines=lines,
        alone=alone,
        by_line=found["by_line"],
        hedges=found["hedges"],
    )
