"""The business plan of a whole insurer, under stresses by year, and how well it keeps to the appetite."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, pairwise
from typing import Any

import numpy as np

from .. import orsa, reserving
from .._checks import of_type, one_of, whole, within
from .._errors import InputError, MissingInput
from .._frames import Columns, Tabular
from .._pandas import takes_pandas
from .._threads import Progress
from ..assets import Market
from ..regimes import Regime, load_regime
from ._catastrophes import CatastropheLosses, Catastrophes
from ._closing import Closing
from ._earlier import only
from ._insurer import Insurer
from ._liabilities import CashFlows, LifeScenarios, NonLifeVolumes
from ._non_life_book import NonLifeBook
from ._planning import investments, liabilities
from ._planning.distribution import Distribution, distribution
from ._planning.gap import Gap, gap
from ._planning.inputs import CENTRAL, Appetite, BusinessPlan, YearlyStress, together
from ._planning.path import Moves, Scenario, Start, described, run_all
from ._planning.profile import OwnRisks
from ._planning.year import Setting, State, starts_on
from ._policies import LifePolicies
from ._savings import SavingsFund

MOST_SCENARIOS = 30
_PROJECTED = NonLifeBook, LifePolicies, SavingsFund
_KINDS = (*_PROJECTED, CashFlows, LifeScenarios, NonLifeVolumes, Catastrophes, CatastropheLosses)
_NOT_PROJECTED = ("interest_charges", "risk_margins", "own_charges", "own_flows")


@dataclass(frozen=True)
class Assessment:
    """The three assessments of an ORSA (Art. 45 of the Directive)."""

    solvency_need: float
    """The larger of the two amounts that follow."""
    need_today: float
    """The higher of the SCR and that of the own risks, plus the risks outside the standard formula."""
    need_for_the_plan: float
    """Today's own funds plus the largest shortfall from the appetite, which is negative if there is always room."""
    breaches: Mapping[str, int | None]
    """By scenario, the first year in which either ratio is under the appetite."""
    gap: Gap


@dataclass(frozen=True, eq=False)
class Plan(Tabular):
    """Build it with `plan`. Its `to_frame()` has a row for each scenario and year."""

    scenarios: Mapping[str, Sequence[Mapping[str, Any]]]
    """By name, the first being Central: the figures of each year, from 0, which is the closing."""
    notes: Sequence[str]
    """What the plan takes as given of this insurer."""
    _closing: Closing = field(repr=False)
    _start: Start = field(repr=False)
    _runs: Mapping[str, Scenario] = field(repr=False)

    _shown = ("lowest_ratio", "lowest_mcr_ratio", "notes")

    @property
    def lowest_ratio(self) -> float:
        """Over every scenario and year, after management has acted."""
        return float(min(year["ratio"] for years in self.scenarios.values() for year in years))

    @property
    def lowest_mcr_ratio(self) -> float:
        return float(min(year["mcr_ratio"] for years in self.scenarios.values() for year in years))

    @cached_property
    def unexplained(self) -> float:
        """The largest gap between a year's change in own funds and the sum of its parts. It is only rounding."""
        gaps = (
            now["eligible_own_funds"] - was["eligible_own_funds"] - sum(now[x] for x in now if x.startswith("change_"))
            for years in self.scenarios.values()
            for was, now in pairwise(years)
        )
        return float(max(map(abs, gaps)))

    def closing(self, year: int, scenario: str = CENTRAL) -> Closing:
        """The whole closing at the end of a year, which is worked out again."""
        one_of("scenario", scenario, self._runs)
        whole("year", year, 0, self._start.setting.plan.years)
        years = self._runs[scenario].years(replace(self._start, threads=None))
        return next(islice(years, year - 1, None))[2] if year else self._closing

    def assessment(
        self, appetite: Appetite, own_risks: OwnRisks | None = None, *, progress: Progress | None = None
    ) -> Assessment:
        """The overall solvency need, the cover of the SCR and the MCR, and the gap to the standard formula.

        Capital that management would raise in a crisis counts as a shortfall, as it is not yet there.
        """
        limits = {"ratio": (appetite.ratio, "scr"), "mcr_ratio": (appetite.mcr_ratio, "mcr")}
        shortfalls, breaches = [], {}
        for name, years in self.scenarios.items():
            lacks = [max((limit - x[key]) * x[base] for key, (limit, base) in limits.items()) for x in years]
            breaches[name] = next((k for k, lack in enumerate(lacks) if lack > 1e-9 * years[k]["scr"]), None)
            shortfalls += np.add(lacks, np.cumsum([x.get("capital_called", 0.0) for x in years])).tolist()
        found = gap(self._closing, own_risks, self._start.setting.va_follows, progress)
        today = max(self._closing.scr, found.scr[1]) + appetite.other_risks
        for_the_plan = self._closing.eligible_own_funds + max(shortfalls)
        return Assessment(max(today, for_the_plan), today, for_the_plan, breaches, found)

    def distribution(
        self,
        own_risks: OwnRisks,
        paths: int = 200,
        seed: int = 1,
        tolerance: float = 0.05,
        *,
        runner: orsa.Runner | None = None,
        progress: Progress | None = None,
    ) -> Distribution:
        """The central plan on real-world paths, with a closing and management's actions in each year of each.

        A savings fund is valued by a proxy if the mean error of its backtest is within the `tolerance`, in the ratio,
        and only inside the states that were run in full. With a tolerance of 0, every closing is a full one.
        """
        of_type("own_risks", own_risks, OwnRisks)
        return distribution(self._start, self._runs[CENTRAL].moves, own_risks, paths, seed, tolerance, runner, progress)

    def _columns(self) -> Columns:
        rows = [
            {"scenario": name, "year": number, **figures}
            for name, years in self.scenarios.items()
            for number, figures in enumerate(years)
        ]
        return {name: [row.get(name) for row in rows] for name in rows[1]}


@takes_pandas()
def plan(
    closing: Closing,
    business: BusinessPlan,
    stresses: Sequence[YearlyStress] = (),
    va_follows: tuple[float, float] = (0.0, 0.0),
    later_regime: Regime | str | int | None = "2027",
    later_market: Market | None = None,
    *,
    runner: orsa.Runner | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Projects the whole insurer year by year, and closes it again at the end of each, in every scenario.

    Claims are paid and new years written; policies age, lapse and are sold; bonds pay and mature; and the savings fund
    shares its profit. Markets follow their forward rates, until a stress moves them.

    Parameters
    ----------
    closing
        As `close` gave it.
    business
        The new business, the expected returns, the dividends and what management does in a crisis.
    stresses
        Each a YearlyStress, or a DataFrame with the columns name, year, factor and size.
    va_follows
        The shares of a rise in government spreads, and in corporate spreads, that the volatility adjustment takes.
    later_regime, later_market
        A regime that takes the closing's place from the day that it applies, or None; and the closing's markets as
        that regime reads them, if they differ.
    runner
        An `orsa.Runner`, to share the scenarios among processes or a cluster, and to resume after an interruption.
    progress
        A function that is called with the share of the work done, from 0 to 1.

    Returns
    -------
    Plan
        Its `scenarios` hold each year's accounts, balance sheet, SCR, MCR, own funds and ratios.

    Examples
    --------
    >>> from datetime import date
    >>> import pandas as pd
    >>> from xlsolv import company, solvency
    >>> from xlsolv.scr import portfolio
    >>> market = portfolio.Market(pd.Series({30: 0.0}), valuation_date=date(2026, 12, 31), symmetric_adjustment=0.0)
    >>> holdings = pd.DataFrame({"asset_class": ["property"], "market_value": [100], "issuer": ["diversified"]})
    >>> closing = company.close(company.Insurer("reinsurance", market, holdings, [], solvency.Tax(), unit=1e6))
    >>> crash = [company.YearlyStress("Crash", 2, "property", -0.5)]
    >>> found = company.plan(closing, company.BusinessPlan(2, property_premium=0.1), crash)
    >>> [round(year["eligible_own_funds"], 1) for year in found.scenarios["Crash"]]  # 100 × 1.1 × 1.1 / 2
    [100.0, 110.0, 60.5]
    """
    start = _start(closing, business, va_follows, later_regime, later_market)
    runs = _scenarios(stresses, business.years)
    results = run_all(start, [*runs.values()], runner, progress)
    years = {name: [start.figures, *result["years"]] for name, result in zip(runs, results, strict=True)}
    return Plan(years, [*_notes(start, later_market is None), *_harmless(years)], closing, start, runs)


def _start(
    closing: Closing,
    business: BusinessPlan,
    va_follows: tuple[float, float],
    later_regime: Regime | str | int | None,
    later_market: Market | None,
) -> Start:
    of_type("business", business, BusinessPlan)
    insurer = closing._facts
    if (day := insurer.market.valuation_date) is None:
        raise MissingInput("valuation_date", "is needed for a plan")
    for share in va_follows:
        within("va_follows", share, 0, 1)
    _check(insurer, business)
    regime, later = closing.regime, None
    adjustments = {regime.name: insurer.market.symmetric_adjustment}
    if later_regime is not None and starts_on(coming := load_regime(later_regime)) > max(starts_on(regime), day):
        later = coming, replace(later_market or insurer.market, valuation_date=day)
        adjustments[coming.name] = later[1].symmetric_adjustment
    state = State(insurer, regime, liabilities.provisions(insurer, regime, None), later)
    setting = Setting(business, va_follows, investments.purchases(insurer.holdings, insurer.market), adjustments)
    return Start(state, setting, described(closing, state))


def _check(insurer: Insurer, business: BusinessPlan) -> None:
    for k, kind in enumerate(insurer.liabilities):
        if not isinstance(kind, _KINDS):
            raise InputError("liabilities", f"a plan cannot project a {type(kind).__name__}", (k,))
    for name in (name for name in _NOT_PROJECTED if getattr(insurer, name)):
        raise InputError(name, "a plan has no later values for figures of your own; clear them, to use the closing's")
    if business.new_policies is not None and only(insurer, LifePolicies) is None:
        raise InputError("new_policies", "need the tables and the assumptions of one set of policies in the closing")
    book = only(insurer, NonLifeBook)
    segments = {reserving.folded(segment.segment): segment for segment in book.book.segments} if book else {}
    for k, row in enumerate(business.underwriting):
        if reserving.folded(row.segment) not in segments:
            raise InputError("underwriting", f'"{row.segment}" is not a segment of the non-life book', (k, "segment"))
    planned = {reserving.folded(row.segment) for row in business.underwriting if row.year == 1}
    if lacking := [segment.segment for key, segment in segments.items() if key not in planned]:
        raise MissingInput("underwriting", f"needs a row for year 1 of {', '.join(lacking)}; in run-off, type 0")


def _scenarios(stresses: Sequence[YearlyStress], years: int) -> dict[str, Scenario]:
    names, seen = {CENTRAL.casefold(): CENTRAL}, set()
    for k, stress in enumerate(stresses):
        name = names.setdefault(reserving.folded(stress.name), stress.name.strip())
        if stress.year > years:
            raise InputError("plan_stresses", f"the plan has {years} years, and no year {stress.year}", (k, "year"))
        if (key := (name, stress.year, stress.factor)) in seen:
            raise InputError("plan_stresses", f'"{name}" moves this factor twice in one year', (k, "factor"))
        seen.add(key)
    if len(names) > MOST_SCENARIOS:
        raise InputError("plan_stresses", f"has {len(names):,} scenarios, over the limit of {MOST_SCENARIOS}")

    def moves(key: str) -> Moves:
        sizes: list[dict[str, float]] = [{} for _ in range(years + 1)]
        for stress in (x for x in stresses if x._is_central or reserving.folded(x.name) == key):
            sizes[int(stress.year)] = together(sizes[int(stress.year)], {stress.factor: stress.size})
        return sizes

    return {name: Scenario(name, moves(key)) for key, name in names.items()}


def _notes(start: Start, keeps_market: bool) -> Iterator[str]:
    insurer = start.state.insurer
    if start.state.later:
        regime = start.state.later[0]
        kept = " It keeps the closing's curve and VA, as no market data of that regime is given." * keeps_market
        yield f"The regime is {regime.name} from {starts_on(regime).day} {starts_on(regime):%B %Y}.{kept}"
    if any(liabilities.typed_provisions(insurer, start.state.regime).values()):
        yield "Your own cash flows run off with no new business, and the charges that you typed fall in step with them."
    if (savings := only(insurer, SavingsFund)) and not savings.fund.model_points.sold_in.any():
        yield "The savings fund sells nothing: no model point has a year in which it is sold."
    if only(insurer, LifePolicies) and start.setting.plan.new_policies is None:
        yield "No life policy is sold."
    plan = start.setting.plan
    if late := sorted({int(row.year) for row in plan.underwriting if row.year > plan.years + 1}):
        unused = ", ".join(map(str, late))
        yield f"The underwriting of year {unused} is not used, as the plan ends with year {plan.years}."
    lists = {"holdings": insurer.holdings} | ({"fund's holdings": savings.fund.assets.holdings} if savings else {})
    for name, holdings in lists.items():
        if share := investments.share_without_payments(holdings, insurer.market):
            yield f"{share:.0%} of the {name} are debt that states no coupon, and so earns none of today's spread."


def _harmless(scenarios: Mapping[str, Sequence[Mapping[str, Any]]]) -> Iterator[str]:
    """A fall that is typed without its minus sign would pass for a stress."""

    def is_worse(years: Sequence[Mapping[str, Any]]) -> bool:
        pairs = zip(years, scenarios[CENTRAL], strict=True)
        return any(year["eligible_own_funds"] < central["eligible_own_funds"] for year, central in pairs)

    if names := [name for name, years in scenarios.items() if name != CENTRAL and not is_worse(years)]:
        yield f"Own funds are never under the central plan's in: {', '.join(names)}. A fall takes a minus sign."
