"""The buttons of the esg template. Each argument is one of its named ranges."""

import os
from pathlib import Path
from typing import Annotated

from xlsolv import InputError, esg

from ..cells.curves.rates import AnyCurve
from ..cells.esg.economy import Headings, IndexModelName, Quotes, RateModelName
from ..cells.esg.scenarios import AhlgrimCorrelations, AhlgrimHistory, AhlgrimParameters, Normals, Scheme
from ..cells.esg.swaptions import Skew, SwaptionWeights, Tolerance, market_swaptions
from ..cells.labels import Vocabulary
from ..cells.matrices import SwaptionGrid
from ..cells.scalars import Amount, Count, Flag, Rate, label
from ..cells.terms import Rates
from ..cells.vectors import Vector
from ..functions.esg.ahlgrim import Anchor, ahlgrim_correlations, ahlgrim_parameters, tests_table
from . import _calibrating as calibrating
from . import _scenario_blocks as blocks
from ._declaration import Blocks, Run, button
from ._economy import World, chosen_world, of_models
from ._files import FilePath
from ._refusals import named
from ._scenario_report import BLOCKS as _REPORTED
from ._scenario_report import implied, report

RealWorldModel = Annotated[str, label(Vocabulary({"ahlgrim": "", "risk_premiums": "primes de risque"}))]
_DESCRIBED, _TESTED = ("fans", "paths", "correlations"), ("martingales", "bands", "options")
_FOR_REPRICING = esg.Sampling(5000, 1, scheme="sobol")
_ANY_SIZE = 2**62
_SHOWN_ARRAYS = 6
"""The fan charts' rates, and their sorted copies."""


def _make_room(run: Run, prefix: str, sampling: esg.Sampling, needed: int, argument: str) -> None:
    run.require_room(f"{prefix}_fans", sampling.years + 3)
    run.require_memory(needed + 8 * _SHOWN_ARRAYS * sampling.scenarios * len(sampling.times), argument)


def _check_target(path: Path | None, may_replace: bool, argument: str) -> None:
    if path is not None and path.suffix.lower() not in (".csv", ".parquet"):
        raise InputError(argument, f"must end in .csv or .parquet, unlike {path.name}")
    if path is not None and not path.parent.is_dir():
        raise InputError(argument, f"there is no folder {path.parent}")
    # A workbook may come from anyone, so its own yes cannot give away the user's other files.
    if path is not None and os.path.lexists(path) and not esg.is_scenario_file(path):
        reason = "is already there, and is no scenario file written by xlsolv, so it is never replaced"
        raise InputError(argument, f"{path} {reason}; give another name")
    if path is not None and path.exists() and not may_replace:
        raise InputError(argument, f"{path} is already there; give another name, or allow it to be replaced")


def _finished(
    run: Run, found: Blocks, scenarios: esg.ScenarioSet, path: Path | None, may_replace: bool, argument: str
) -> Blocks:
    """The file comes last, so that a run which fails leaves none."""
    for name, grid in found.items():
        if name in run.room:
            run.require_room(name, len(grid), max(map(len, grid), default=0))
    _check_target(path, may_replace, argument)  # again, as a run can be long
    if path is not None:
        with named(path=argument):
            esg.write_scenarios(scenarios, path, progress=run.part(0.7, 1), memory_limit=_ANY_SIZE)
    return found


@button(blocks=("fitted_parameters", "fit_errors"))
def calibrate(
    curve: AnyCurve,
    rate_model: RateModelName,
    equity_model: IndexModelName,
    property_model: IndexModelName,
    swaption_volatilities: SwaptionGrid | None = None,
    rate_history: Rates | None = None,
    equity_history: Vector | None = None,
    property_history: Vector | None = None,
    periods_per_year: Count | None = None,
    swaption_weights: SwaptionWeights | None = None,
    swaption_skew: Skew | None = None,
    market_model_shift: Rate | None = None,
    market_model_factors: Count = 2,
    swaption_tolerance: Tolerance | None = None,
    *,
    run: Run,
) -> Blocks:
    """Fits the chosen models to the swaptions, the curve or the histories.

    curve: today's spot rates
    rate_model: its name
    equity_model: its name
    property_model: its name
    swaption_volatilities: normal ones, by expiry and tenor
    rate_history: short rates, oldest first
    equity_history: index levels, oldest first
    property_history: index levels, oldest first
    periods_per_year: of the histories
    swaption_weights: laid out as the volatilities
    swaption_skew: quotes away from the money, for the Libor market model
    market_model_shift: to fix it
    market_model_factors: from 2 to 10
    swaption_tolerance: in basis points; with it, the fitted model is simulated and each quote is judged
    """
    if rate_model == "CIR":
        rows, errors = calibrating.to_curve(curve)
    elif rate_model not in calibrating.TO_SWAPTIONS:
        rows, errors = calibrating.to_history("Rates", rate_model, rate_history, periods_per_year), []
    elif not swaption_volatilities:
        rows, errors = calibrating.not_calibrated("Rates", rate_model, "There are no swaption volatilities"), []
    else:
        if swaption_skew and rate_model != "Libor market model":
            raise InputError(
                "swaption_skew", "only the Libor market model can be fitted to it; choose that, or clear it"
            )
        sampling = None if swaption_tolerance is None else _FOR_REPRICING
        names = {name: f"swaption_{name}" for name in ("volatilities", "weights", "skew")}
        with named(**names, shift="market_model_shift", factors="market_model_factors"):
            market = market_swaptions(curve, swaption_volatilities, swaption_weights, swaption_skew)
            fit = calibrating.to_swaptions(rate_model, market, market_model_shift, market_model_factors)
        rows, errors = calibrating.repriced(rate_model, fit, market, sampling, swaption_tolerance or 0, run)
    run.progress(0.6)
    rows += calibrating.to_history("Equity", equity_model, equity_history, periods_per_year)
    run.progress(0.8)
    rows += calibrating.to_history("Property", property_model, property_history, periods_per_year)
    return {"fitted_parameters": rows, "fit_errors": errors}


@button(
    blocks=[f"neutral_{name}" for name in (*_DESCRIBED, *_TESTED)],
    main=True,
    inputs=chosen_world,
    later=[f"neutral_{name}" for name in (*_REPORTED, "implied")],
)
def simulate(
    world: World,
    scenarios: Count,
    years: Count,
    steps_per_year: Count,
    seed: Count,
    scheme: Scheme,
    normals: Normals,
    option_quotes: Quotes | None = None,
    scenario_file: FilePath | None = None,
    replace_scenario_file: Flag = False,
    swaption_volatilities: SwaptionGrid | None = None,
    swaption_tolerance: Tolerance | None = None,
    *,
    run: Run,
) -> Blocks:
    """Simulates risk-neutral scenarios, tests them, and writes them to a file if one is named.

    scenarios: how many
    years: to project
    steps_per_year: 1 for yearly steps
    seed: the same seed gives the same scenarios
    scheme: of the random numbers
    normals: how they are made
    option_quotes: the options to reprice
    scenario_file: a .csv or .parquet
    replace_scenario_file: yes or no
    swaption_volatilities: the market's, which the set must be near
    swaption_tolerance: in basis points
    """
    sampling = esg.Sampling(scenarios, years, steps_per_year, seed, scheme, normals)
    _make_room(run, "neutral", sampling, esg.memory_needed(world.economy, sampling), "scenarios")
    _check_target(scenario_file, replace_scenario_file, "scenario_file")
    with of_models():
        found = esg.simulate(world.economy, world.curve, sampling, progress=run.part(0, 0.4), memory_limit=_ANY_SIZE)
    quotes, market = (
        blocks.quotes(option_quotes, found.curve, world.economy),
        (swaption_volatilities, swaption_tolerance),
    )
    results = blocks.tested("neutral", found, quotes, *market, run.room, run.part(0.4, 0.6))
    results |= blocks.described("neutral", found) | report("neutral", found, swaption_volatilities)
    results["neutral_implied"] = implied(found, world.economy)
    return _finished(run, results, found, scenario_file, replace_scenario_file, "scenario_file")


@button(blocks=("fitted_ahlgrim", "fitted_correlations", "ahlgrim_tests"))
def fit_history(ahlgrim_history: AhlgrimHistory, anchor: Anchor = "fitted", *, run: Run) -> Blocks:
    """Calibrates Ahlgrim's model on a yearly history, with the diagnostics of each regression.

    ahlgrim_history: inflation, rates and returns by year
    anchor: fitted or observed
    """
    with named(history="ahlgrim_history", **dict.fromkeys(ahlgrim_history, "ahlgrim_history")):
        fit = esg.calibrate_ahlgrim(**ahlgrim_history, anchor=anchor)
    return {
        "fitted_ahlgrim": [row[1:] for row in ahlgrim_parameters(fit)],
        "fitted_correlations": [row[1:] for row in ahlgrim_correlations(fit)[1:]],
        "ahlgrim_tests": tests_table(fit).cells(),
    }


@button(blocks=[f"real_{name}" for name in _DESCRIBED], inputs=chosen_world)
def project(
    world: World,
    real_world_model: RealWorldModel,
    real_world_scenarios: Count,
    real_world_years: Count,
    real_world_seed: Count,
    real_world_scheme: Scheme,
    ahlgrim_values: AhlgrimParameters,
    ahlgrim_matrix: AhlgrimCorrelations,
    equity_premium: Rate,
    property_premium: Rate,
    price_of_risk: Amount = 0.0,
    real_world_file: FilePath | None = None,
    replace_real_world_file: Flag = False,
    *,
    run: Run,
) -> Blocks:
    """Simulates real-world scenarios, and writes them to a file if one is named.

    real_world_model: Ahlgrim, or the risk-neutral models with risk premiums
    real_world_scenarios: how many
    real_world_years: to project
    real_world_seed: the same seed gives the same scenarios
    real_world_scheme: of the random numbers
    ahlgrim_values: its parameters
    ahlgrim_matrix: its correlations
    equity_premium: above cash
    property_premium: above cash
    price_of_risk: of the first factor of rates
    real_world_file: a .csv or .parquet
    replace_real_world_file: yes or no
    """
    with named(**{name: f"real_world_{name}" for name in ("scenarios", "years", "seed", "scheme")}):
        sampling = esg.Sampling(real_world_scenarios, real_world_years, 1, real_world_seed, real_world_scheme)
    _check_target(real_world_file, replace_real_world_file, "real_world_file")
    progress = run.part(0, 0.6)
    if real_world_model == "ahlgrim":
        with named(correlations="ahlgrim_matrix"):
            model = esg.Ahlgrim(**ahlgrim_values, correlations=ahlgrim_matrix)
        _make_room(run, "real", sampling, model.memory_needed(sampling), "real_world_scenarios")
        found = model.simulate(sampling, progress=progress, memory_limit=_ANY_SIZE)
    else:
        _make_room(run, "real", sampling, esg.memory_needed(world.economy, sampling), "real_world_scenarios")
        premiums = esg.RealWorld({"equity": equity_premium, "property": property_premium}, price_of_risk)
        with of_models():
            found = esg.simulate(
                world.economy, world.curve, sampling, premiums, progress=progress, memory_limit=_ANY_SIZE
            )
    return _finished(
        run, blocks.described("real", found), found, real_world_file, replace_real_world_file, "real_world_file"
    )


@button(
    blocks=[f"file_{name}" for name in (*_DESCRIBED, *_TESTED, "notes")], later=[f"file_{name}" for name in _REPORTED]
)
def test_file(
    file_to_test: FilePath,
    curve: AnyCurve,
    their_headings: Headings | None = None,
    their_equity_yield: Rate | None = None,
    their_property_yield: Rate | None = None,
    option_quotes: Quotes | None = None,
    swaption_volatilities: SwaptionGrid | None = None,
    swaption_tolerance: Tolerance | None = None,
    *,
    run: Run,
) -> Blocks:
    """Reads a risk-neutral set from a file, and puts it through the same tests.

    file_to_test: a .csv or .parquet
    curve: the spot rates that the set should start from
    their_headings: the file's headings beside ours
    their_equity_yield: the dividend yield, if the file does not say
    their_property_yield: the same
    option_quotes: the options to reprice; only those with a market volatility are tested
    swaption_volatilities: the market's, which the set must be near
    swaption_tolerance: in basis points
    """
    given = {"equity": their_equity_yield, "property": their_property_yield}
    with named(path="file_to_test", risk_neutral="file_to_test", columns="their_headings"):
        found = esg.read_scenarios(
            file_to_test,
            curve,
            risk_neutral=True,
            columns=their_headings,
            dividend_yields={name: value for name, value in given.items() if value is not None},
            progress=run.part(0, 0.6),
            memory_limit=run.free_memory(),
        )
    notes = {"Scenarios": str(found.scenarios), **found.origin}
    notes |= {"Not tested, as they are not indices": ", ".join(found.series)} if found.series else {}
    notes |= {} if found.longest_term else {"Bonds": "none in the file, so none was tested"}
    quotes = [quote for quote in blocks.quotes(option_quotes, curve, None) if quote.reference == "Market"]
    notes |= {"Options": f"{len(quotes)} have a market volatility, and only those are repriced"}
    results = blocks.tested(
        "file", found, quotes, swaption_volatilities, swaption_tolerance, run.room, run.part(0.6, 0.9)
    )
    results |= report("file", found, swaption_volatilities)
    return results | blocks.described("file", found) | {"file_notes": [[f"{k}: {text}"] for k, text in notes.items()]}
