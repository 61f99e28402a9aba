"""The closing's buttons that look ahead: the business plan, and its distribution on real-world paths."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from xlsolv import InputError, MissingInput, company, orsa, regimes

from ..cells.company.plan import Actions, Correlations, NewPolicies, Risks, Underwriting, YearlyStresses
from ..cells.grid import Grid
from ..cells.reserving.book import Ratio
from ..cells.scalars import Amount, Count, Rate
from . import _plan_blocks as blocks
from ._closing_book import Workbook, closing_button
from ._closing_inputs import REGIMES, Inputs
from ._declaration import Blocks
from ._refusals import named
from ._workers import workers
from .closing import va_shares

_RANGES = {"years": "plan_years", "payout": "dividend_payout", "reinvestment_term": "new_bond_term"}
_RANGES |= {"ratio": "appetite_ratio", "mcr_ratio": "appetite_mcr_ratio", "other_risks": "other_risks_capital"}
_RANGES |= {"va_follows": "va_follows_government", "paths": "plan_paths", "seed": "plan_seed"}
_RANGES |= {"tolerance": "proxy_tolerance", "interest_charges": "own_interest_charges"}
_RANGES |= {"risk_margins": "own_risk_margins", "plan": "plan_stresses"}


@dataclass(frozen=True)
class Outlook:
    business: company.BusinessPlan
    stresses: Sequence[company.YearlyStress]
    va_follows: tuple[float | None, float | None]
    appetite: company.Appetite
    own_risks: company.OwnRisks | None

    def plan(
        self, book: Workbook, stresses: Sequence[company.YearlyStress], end: float
    ) -> tuple[company.Plan, company.Closing]:
        def work(inputs: Inputs) -> tuple[company.Closing, regimes.Regime | str, Any]:
            closing = book.closing(inputs, 0, 0, 0.03)
            k = max(range(len(REGIMES)), key=lambda k: company.starts_on(inputs.regime(k)))
            if not k:
                return closing, "2027", None
            with inputs.case(k) as case:
                return closing, case.regime, case.insurer.market

        closing, regime, market = book.result(work)
        factors = {one.factor for one in stresses} | {*(self.own_risks._factors if self.own_risks else ())}
        follows = va_shares(closing, factors, *self.va_follows)
        slips = blocks.slips(closing, self.business, stresses, self.appetite)
        with _runner(book, closing) as runner, _with_advice(market is None, slips):
            report = book.run.part(0.03, end)
            return company.plan(
                closing, self.business, stresses, follows, regime, market, runner=runner, progress=report
            ), closing


@contextmanager
def _with_advice(has_one_market: bool, slips: Iterator[str]) -> Iterator[None]:
    """A later year's refusal is far from its cause: no market data for 2027, or an amount in another unit."""
    try:
        yield
    except InputError as error:
        if has_one_market and "curve parameters" in error.reason:
            advice = "on the first sheet, compare with 2027, and fill that regime's columns on the sheet Market"
            raise InputError(REGIMES[-1], f"the plan passes into the 2027 regime: {advice} ({error.reason})") from error
        if error.argument == "plan" and (slip := next(slips, "")):
            raise InputError("", f"the plan is in doubt, as {slip}. Then {error.reason}") from error
        raise


@contextmanager
def _runner(book: Workbook, closing: company.Closing) -> Iterator[orsa.Runner]:
    with workers(company.memory_needed(closing), book.run) as runner, named(**_RANGES):
        yield runner


def outlook(
    plan_years: Count,
    appetite_ratio: Ratio,
    underwriting: Underwriting = (),
    new_policies: NewPolicies = None,
    sales_growth: Rate = 0.0,
    equity_premium: Rate = 0.0,
    property_premium: Rate = 0.0,
    spread_lost: Rate = 0.0,
    new_bond_term: Count = 5,
    other_expenses: Amount = 0.0,
    debt_interest: Rate | None = None,
    dividend_payout: Rate = 0.0,
    management_actions: Actions = (),
    plan_stresses: YearlyStresses = (),
    va_follows_government: Rate | None = None,
    va_follows_corporate: Rate | None = None,
    appetite_mcr_ratio: Ratio = 1.0,
    other_risks_capital: Amount = 0.0,
    own_risks: Risks = (),
    own_correlations: Correlations = (),
) -> Outlook:
    """The years to come.

    plan_years: how many
    appetite_ratio: the least solvency ratio that the board accepts
    underwriting: what each non-life segment writes
    new_policies: those sold in the first year
    sales_growth: of their number, each year
    equity_premium: its return above the risk-free rate
    property_premium: the same
    spread_lost: the share of bonds' spreads that defaults take
    new_bond_term: of those that spare cash buys
    other_expenses: yearly, beyond those of the provisions and the ratios
    debt_interest: on subordinated debt
    dividend_payout: the share of each year's profit
    management_actions: what is done under a limit
    plan_stresses: name, year, factor and size
    va_follows_government: the share of a rise in their spreads that the VA takes
    va_follows_corporate: the same
    appetite_mcr_ratio: the least cover of the MCR
    other_risks_capital: for risks outside the standard formula
    own_risks: each factor's yearly deviation
    own_correlations: by pair of factors
    """
    if plan_years > blocks.MOST_YEARS:
        raise InputError("plan_years", f"the sheets have room for {blocks.MOST_YEARS} years")
    rates = sales_growth, equity_premium, property_premium, spread_lost
    with named(**_RANGES):
        business = company.BusinessPlan(
            *(plan_years, underwriting, new_policies, *rates, new_bond_term, other_expenses),
            *(debt_interest or 0.0, dividend_payout, management_actions),
        )
        appetite = company.Appetite(appetite_ratio, appetite_mcr_ratio, other_risks_capital)
    profile = company.OwnRisks(own_risks, own_correlations) if own_risks or own_correlations else None
    return Outlook(business, plan_stresses, (va_follows_government, va_follows_corporate), appetite, profile)


@closing_button(
    *("plan_figures", "plan_ratios", "plan_mcr_ratios", "plan_summary", "plan_gap", "plan_notes", "plan_files"),
    later=("plan_day",),
    options=(outlook,),
)
def plan(book: Workbook, *, outlook: Outlook) -> Blocks:
    """Projects the whole insurer under the central plan and each stress, and makes the three assessments."""
    book.run.require_room("plan_ratios", len({"central", *(one.name.strip().casefold() for one in outlook.stresses)}))
    found, closing = outlook.plan(book, outlook.stresses, 0.75)
    with named(**_RANGES):
        assessed = found.assessment(outlook.appetite, outlook.own_risks, progress=book.run.part(0.75, 1))
    doubts = [*blocks.doubts(closing, outlook.business, found)]
    doubts += blocks.slips(closing, outlook.business, outlook.stresses, outlook.appetite)
    pasted: Mapping[str, Any] = blocks.of_plan(found, assessed, doubts)
    return {**pasted, "plan_files": book.file_prints, "plan_day": _day(closing)}


@closing_button("plan_fan", "fan_notes", "distribution_files", later=("distribution_day",), options=(outlook,))
def distribution(
    book: Workbook, plan_paths: Count, plan_seed: Count = 1, proxy_tolerance: Rate = 0.05, *, outlook: Outlook
) -> Blocks:
    """Runs the central plan on real-world paths, with a closing in each year of each.

    plan_paths: how many
    plan_seed: of their random numbers
    proxy_tolerance: the largest mean error in the ratio at which the savings fund's proxy is used
    """
    if outlook.own_risks is None:
        raise MissingInput("own_risks", "is needed, as the paths are drawn from it")
    found, closing = outlook.plan(book, [one for one in outlook.stresses if one._is_central], 0.05)
    with _runner(book, closing) as runner:
        sizes, report = (plan_paths, plan_seed, proxy_tolerance), book.run.part(0.05, 1)
        paths = found.distribution(outlook.own_risks, *sizes, runner=runner, progress=report)
    pasted = blocks.of_distribution(paths, outlook.appetite)
    return {**pasted, "distribution_files": book.file_prints, "distribution_day": _day(closing)}


def _day(closing: company.Closing) -> Grid:
    return [[str(closing.insurer.market.valuation_date)]]
