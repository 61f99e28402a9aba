"""Where the scenarios of a savings fund come from, as `options=`: models, or a file."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from xlsolv import InputError, alm, curves, esg

from ..cells.esg.economy import (
    NONE,
    BreakEvens,
    CreditModelName,
    CreditSpreads,
    ForwardVolatilities,
    Headings,
    IndexModelName,
    IndexVolatilities,
    InflationModelName,
    ModelParameters,
    RateModelName,
)
from ..cells.esg.scenarios import Scheme
from ..cells.scalars import Amount, Count, Rate
from . import _fund_inputs
from ._declaration import Progress, Run
from ._economy import chosen_world, of_models
from ._files import FilePath
from ._refusals import named

_START_TOLERANCE = 0.003
"""Of a file's zero-coupon prices today, against the curve's."""
_START_TERMS = (1.0, 5.0, 10.0, 20.0)


@dataclass(frozen=True)
class Source:
    economy: esg.Economy
    count: int
    seed: int
    scheme: str
    file: Path | None
    headings: dict[str, str] | None

    def sampling(self, fund: alm.Fund) -> esg.Sampling:
        return esg.Sampling(self.count, int(fund.years or 0), 1, self.seed, self.scheme)

    def scenarios(
        self, fund: alm.Fund, curve: curves.Curve, run: Run, progress: Progress, real_world: esg.RealWorld | None = None
    ) -> esg.ScenarioSet:
        """From the file if there is one, which must then be risk-neutral unless `real_world` is given."""
        years = int(fund.years or 0)
        if self.file is None:
            sampling = self.sampling(fund)
            needed = esg.memory_needed(self.economy, sampling) + alm.memory_needed(fund, self.count, years)
            run.require_memory(needed, "scenarios")
            own_curve = isinstance(self.economy.rates, esg.Vasicek | esg.CIR)
            with named(curve="rate_model" if own_curve else "curve"), of_models():
                found = esg.simulate(self.economy, curve, sampling, real_world, progress=progress, memory_limit=needed)
            if isinstance(self.economy.rates, esg.LiborMarketModel) and (count := esg.exploded(found)):
                run.notes.append(f"The 1-year rate passes {esg.EXPLOSION:.0%} in {count:,} scenarios; none is capped")
            if found.inflation and fund.expenses.inflation is not None:
                run.notes.append("Expenses keep their own inflation; clear it for them to follow the scenarios")
            return found
        with named(path="scenario_file", risk_neutral="scenario_file", columns="their_headings"):
            found = esg.read_scenarios(
                self.file,
                curve,
                risk_neutral=real_world is None,
                columns=self.headings,
                progress=progress,
                memory_limit=run.free_memory(),
            )
        run.require_memory(alm.memory_needed(fund, found.scenarios, years), "scenario_file")
        _check_start(found, curve)
        typed = {name: model.dividend_yield for name, model in self.economy.assets.items() if name in found.indices}
        return replace(found, dividend_yields=typed | dict(found.dividend_yields))

    @property
    def names(self) -> dict[str, str]:
        """For `named`: what the projection refuses of a set is a fault of the file."""
        return dict.fromkeys(("scenarios", "terms", "time"), "scenario_file") if self.file else {}


def _check_start(found: esg.ScenarioSet, curve: curves.Curve) -> None:
    if not found.longest_term:
        raise InputError("scenario_file", "holds no zero-coupon prices or spot rates, which value the bonds")
    terms = np.array([term for term in _START_TERMS if term <= found.longest_term] or [found.longest_term], dtype=float)
    gaps = np.abs(found.zero_coupon(0, terms) / curve.discount(terms) - 1).max(axis=0)
    if gaps.max() > _START_TOLERANCE:
        gap = f"its price for {terms[gaps.argmax()]:g} years is {gaps.max():.2%} away"
        raise InputError("scenario_file", f"does not start from the curve on the sheet Market, with its VA: {gap}")


def source(
    scenarios: Count,
    seed: Count,
    scheme: Scheme,
    rate_model: RateModelName,
    equity_model: IndexModelName,
    property_model: IndexModelName,
    model_parameters: ModelParameters,
    equity_dividend_yield: Rate,
    property_dividend_yield: Rate,
    rates_with_equity: Amount,
    rates_with_property: Amount,
    equity_with_property: Amount,
    hjm_volatilities: ForwardVolatilities | None = None,
    scenario_file: FilePath | None = None,
    their_headings: Headings | None = None,
    implied_volatilities: IndexVolatilities | None = None,
    credit_model: CreditModelName = NONE,
    credit_spreads: CreditSpreads | None = None,
    spreads_with_equity: Amount = 0.0,
    inflation_model: InflationModelName = NONE,
    break_evens: BreakEvens | None = None,
    rates_with_real_rates: Amount | None = None,
) -> Source:
    """The scenarios.

    scenarios: how many
    seed: the same seed gives the same scenarios
    scheme: of the random numbers
    rate_model: its name
    equity_model: its name
    property_model: its name
    model_parameters: factor, model, parameter and value
    equity_dividend_yield: continuously compounded; a file's own comes first
    property_dividend_yield: the same
    rates_with_equity: a correlation
    rates_with_property: a correlation
    equity_with_property: a correlation
    hjm_volatilities: term, level and slope
    scenario_file: a .csv or .parquet, which takes the place of the models
    their_headings: the file's headings beside ours
    implied_volatilities: term, equity and property
    credit_model: its name, or None
    credit_spreads: a column of terms, and one for each rating
    spreads_with_equity: a correlation
    inflation_model: its name, or None
    break_evens: term and break-even
    rates_with_real_rates: a correlation
    """
    world = chosen_world(
        None,  # type: ignore[arg-type]  # each run gives its own curve
        *(rate_model, equity_model, property_model, model_parameters, equity_dividend_yield, property_dividend_yield),
        *(rates_with_equity, rates_with_property, equity_with_property),
        hjm_volatilities=hjm_volatilities,
        implied_volatilities=implied_volatilities,
        credit_model=credit_model,
        credit_spreads=credit_spreads,
        spreads_with_equity=spreads_with_equity,
        inflation_model=inflation_model,
        break_evens=break_evens,
        rates_with_real_rates=rates_with_real_rates,
    )
    if scenario_file and (world.economy.credit or world.economy.inflation):
        name = "credit_model" if world.economy.credit else "inflation_model"
        raise InputError(name, "must be None with a scenario file, which takes the place of every model")
    return Source(world.economy, scenarios, seed, scheme, scenario_file, their_headings)


OF_A_FUND = (_fund_inputs.fund, _fund_inputs.today, source, _fund_inputs.options)
"""The `options=` of every button that projects a savings fund alone."""
