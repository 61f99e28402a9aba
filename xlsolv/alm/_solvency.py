"""The SCR of a fund, its risk margin, its economic balance sheet and its ratio."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .. import esg
from .. import solvency as top
from .._checks import check_tax_rate, within
from .._errors import InputError
from .._frames import Columns, Tabular
from ..esg import Progress, ScenarioSet
from ..regimes import DEFAULT, Parameter, Regime, load_regime
from ..risk import RiskMargin
from ..scr.default import Exposure, default_scr
from ..scr.portfolio import Market, MarketRisk, market_risk
from ._derivatives import with_terms_stated
from ._fund import Fund
from ._markets import basic_curve, check_curve, dated
from ._plan import LifeShock
from ._projection import Projection
from ._run import Investments, investments, memory_needed, run
from ._shocks import LIFE_SHOCKS, MARKET_SHOCKS, Shocked, life_shocked, market_shocks, measured

_CHARGES = {"equity": "market_equity", "lapse": "life_lapse", "market": "market", "default": "default"}
_CHARGES |= {"life": "life", "basic": "bscr"}


@dataclass(frozen=True)
class Undertaking:
    """What the SCR needs beside the fund. Premiums are those earned in a year, without the unit-linked ones."""

    tax_rate: float = 0.0
    tax_on_future_profit: float = 0.0
    premiums: float = 0.0
    prior_premiums: float = 0.0
    unit_linked_expenses: float = 0.0

    def __post_init__(self) -> None:
        for name, amount in vars(self).items():
            within(name, amount, 0, 1e15)
        check_tax_rate(self.tax_rate)


@dataclass(frozen=True, eq=False)
class Solvency(Tabular):
    """`gross` and `net` hold the charge of each sub-module, then of market, default, life and basic."""

    base: Projection
    shocks: Mapping[str, Shocked]
    """By name. A market shock that changes nothing is left out."""
    gross: Mapping[str, float]
    net: Mapping[str, float]
    interest_scenario: str
    lapse_scenario: str
    operational: float
    provisions_adjustment: float
    tax_adjustment: float
    scr: float
    risk_margin: RiskMargin
    deferred_tax: float
    """A liability. No deferred tax asset is recognised."""
    parameters: tuple[Parameter, ...]
    surplus_funds: float = 0.0
    """The part of the PPE that counts as own funds. The `base` still values it among the benefits."""

    _shown = ("scr", "own_funds", "ratio")

    @property
    def own_funds(self) -> float:
        best_estimate = float(self.base.best_estimate.mean) - self.surplus_funds
        return self.base.asset_value - best_estimate - self.risk_margin.margin - self.deferred_tax

    @property
    def ratio(self) -> float:
        if not self.scr:
            raise InputError("model_points", "the SCR is 0, so there is no ratio")
        return self.own_funds / self.scr

    def _columns(self) -> Columns:
        return {
            "risk": list(self.gross),
            "gross": list(self.gross.values()),
            "net": [self.net[risk] for risk in self.gross],
        }


def solvency(
    fund: Fund,
    market: Market,
    scenarios: ScenarioSet,
    regime: Regime | str | int = DEFAULT,
    undertaking: Undertaking | None = None,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Solvency:
    """The standard-formula SCR, the own funds and the solvency ratio of a with-profit savings fund.

    The fund is projected once as it stands, and again under each market and life shock. Each loss is found both gross
    and net of the fall in discretionary benefits.

    Parameters
    ----------
    fund
        The model points, the assets and the rules of management.
    market
        The curve, the valuation date and the symmetric adjustment.
    scenarios
        Risk-neutral ones, which must start from `scenario_curve(market, regime)`.
    regime
        The name of a regime, such as "2020" or "2027", the path of a parameter file, or a Regime.
    undertaking
        The tax rate, and the premiums and expenses that operational risk needs.
    threads
        How many cores to use.
    progress
        A function that is called with the share of the work done, from 0 to 1.

    Returns
    -------
    Solvency
        The `scr`, the `own_funds` and the `ratio`. Its `to_frame()` lists the gross and the net charges.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv import alm, esg
    >>> from xlsolv.scr import portfolio
    >>> points = pd.DataFrame({"reserve": [100], "age": [50], "term": [1], "guaranteed_rate": [0.01]})
    >>> holdings = pd.DataFrame({"asset_class": ["property"], "market_value": [200], "name": ["Office"]})
    >>> fund = alm.Fund(points, alm.Assets.of(holdings, book_values=[200]))
    >>> market = portfolio.Market(pd.Series({30: 0.02}), symmetric_adjustment=0.0)
    >>> economy = esg.Economy(esg.FixedRates(), dict.fromkeys(["equity", "property"], esg.BlackScholes(0)))
    >>> scenarios = esg.simulate(economy, alm.scenario_curve(market), esg.Sampling(scenarios=2, years=2))
    >>> round(alm.solvency(fund, market, scenarios).gross["property"])  # 25% of 200
    50
    """
    regime, firm, market = load_regime(regime).recorded, undertaking or Undertaking(), dated(market, fund)
    fund, holdings = replace(fund, valuation_date=market.valuation_date), fund.assets.holdings
    check_curve(market, scenarios, regime)
    stages, done = 1 + len(MARKET_SHOCKS) + 2 * len(LIFE_SHOCKS), 0

    def projected(
        fund: Fund, scenarios: ScenarioSet, shock: LifeShock, assets: Investments | None = None
    ) -> Projection:
        nonlocal done
        done += 1
        report = progress and (lambda share: progress((done - 1 + share) / stages))
        return run(fund, scenarios, shock, (), threads, report, assets=assets)

    # Whatever the holdings lack is refused before the first projection.
    risk, fund = market_risk(holdings, market, None, regime), with_terms_stated(fund, scenarios)
    moves = list(market_shocks(fund, market, scenarios, risk))
    _default(risk, {})
    on_todays_assets = partial(projected, assets=investments(fund, scenarios, threads))
    base = on_todays_assets(fund, scenarios, LifeShock())
    life = {name: life_shocked(name, fund, scenarios, regime, base, on_todays_assets) for name in LIFE_SHOCKS}
    del on_todays_assets  # their paths are large
    shocks = {name: measured(base, projected(after, paths, LifeShock())) for name, after, paths in moves} | life

    units = float(base.unit_linked.mean)
    surplus = fund.accounts._surplus(float(base.discretionary.mean))
    # The reference undertaking runs off as the benefits and the expenses do.
    flows = base._paid()[1:]
    run_off = np.maximum(np.cumsum(flows[::-1])[::-1] / base.yearly["deflator"][:-1], 0)
    found, gross, net = assemble_fund(
        {name: shock.gross for name, shock in shocks.items()},
        {name: shock.net for name, shock in shocks.items()},
        firm,
        regime,
        default=_default(risk, shocks),
        life_provisions=float(base.best_estimate.mean) - units,
        discretionary_benefits=float(base.discretionary.mean),
        net_assets=base.asset_value - float(base.best_estimate.mean),
        book_own_funds=base.book_own_funds,
        reference=top.ReferenceUndertaking("life", run_off, basic_curve(market)),
        surplus_funds=surplus,
    )
    margin = found.references["life"].by_year
    assert margin is not None
    return Solvency(
        base=base,
        shocks=shocks,
        gross={name: max(loss, 0.0) for name, loss in gross.items()},
        net={name: max(loss, 0.0) for name, loss in net.items()},
        interest_scenario=f"interest_{found.net.interest_scenario}",
        lapse_scenario=found.net.lapse_scenario,
        operational=found.operational,
        provisions_adjustment=found.provisions_adjustment,
        tax_adjustment=found.tax_adjustment.adjustment,
        scr=found.scr,
        risk_margin=margin,
        deferred_tax=found.deferred_tax,
        parameters=tuple(regime.used),
        surplus_funds=surplus,
    )


def solvency_memory(fund: Fund, economy: esg.Economy, sampling: esg.Sampling) -> int:
    """Roughly, the bytes of one full run, which holds its scenarios on three curves."""
    return 3 * esg.memory_needed(economy, sampling) + memory_needed(fund, sampling.scenarios, sampling.years)


def assemble_fund(
    gross: Mapping[str, float],
    net: Mapping[str, float],
    firm: Undertaking,
    regime: Regime,
    *,
    default: float,
    life_provisions: float,
    discretionary_benefits: float,
    net_assets: float,
    book_own_funds: float,
    reference: top.ReferenceUndertaking,
    volume: float = 1.0,
    surplus_funds: float = 0.0,
) -> tuple[top.Assembly, dict[str, float], dict[str, float]]:
    """A fund's assembly, and its gross and net losses with the modules' charges. `volume` scales the premiums.

    Surplus funds cannot be own funds and also absorb a loss as benefits. They bear no tax, as they will be paid out.
    """
    found = top.assemble(
        fund_losses(gross, default),
        fund_losses(net, default),
        regime,
        operational=top.OperationalVolumes(
            life_provisions=life_provisions,
            life_premiums=firm.premiums * volume,
            prior_life_premiums=firm.prior_premiums * volume,
            unit_linked_expenses=firm.unit_linked_expenses * volume,
        ),
        discretionary_benefits=max(discretionary_benefits - surplus_funds, 0.0),
        reference_undertakings=[reference],
        net_assets=net_assets + surplus_funds,
        tax=top.Tax(firm.tax_rate, book_own_funds + surplus_funds, on_future_profit=firm.tax_on_future_profit),
    )

    def listed(losses: Mapping[str, float], modules: top.Modules) -> dict[str, float]:
        shocks = {name: losses.get(name, 0.0) for name in (*MARKET_SHOCKS, *LIFE_SHOCKS)}
        return shocks | {name: modules.charges[charge] for name, charge in _CHARGES.items()}

    return found, listed(gross, found.gross), listed(net, found.net)


def fund_losses(by_shock: Mapping[str, float], default: float = 0.0) -> top.Losses:
    market, life = ({name: by_shock.get(name, 0.0) for name in names} for names in (MARKET_SHOCKS, LIFE_SHOCKS))
    return top.Losses(market, default, life)


def _default(risk: MarketRisk, shocks: Mapping[str, Shocked]) -> float:
    """On the holdings that spread risk leaves to this module: cash at bank, mortgage loans and derivatives."""
    holdings = risk.valuation.holdings
    held = holdings.value > 0
    loans = held & holdings.of_class("mortgage_loan")
    holdings.require(loans, "collateral", "a mortgage loan needs its property's risk-adjusted value as its collateral")
    exposures = [
        Exposure(None, "mortgage", value=value, collateral=collateral)
        for value, collateral in zip(holdings.value[loans].tolist(), holdings.collateral[loans].tolist(), strict=True)
    ]
    if not (exposures or holdings.of_class("cash")[held].any() or risk.valuation.derivatives.lines.any()):
        return 0.0
    # What a derivative mitigates depends on the liabilities' losses too.
    of_assets = {f"interest_{way}": risk.interest.losses(way)[0].sum() for way in ("down", "up")}
    of_assets["equity_type_1"] = risk.equity.losses @ risk.equity.buckets["type_1"]
    others = {
        name.removesuffix("_type_1"): shocks[name].gross - loss for name, loss in of_assets.items() if name in shocks
    }
    return default_scr(exposures, risk.regime, holdings, risk, others).scr
