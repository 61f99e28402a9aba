"""Each kind of liability over a year, and its provisions in the accounts."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ... import alm, life, reserving
from ..._arrays import Floats
from ...assets import Holdings, Market
from ...curves import Curve
from ...regimes import Regime
from ...scr.portfolio import Liabilities, market_risk
from .._catastrophes import CatastropheLosses
from .._earlier import only
from .._insurer import Insurer
from .._liabilities import CashFlows, LifeScenarios, NonLifeVolumes
from .._non_life_book import NonLifeBook
from .._policies import LifePolicies
from .._position import NON_LIFE_LINES
from .._stresses import each
from .inputs import BusinessPlan

ACTIVITIES = ("non_life", "life")
_VALUES = ("assets", "liabilities", "assets_after", "liabilities_after_net", "liabilities_after_gross")
Flows = Iterator[tuple[str, Floats, Floats]]
"""An item of the accounts, the terms, and what comes in at each."""


def provisions(insurer: Insurer, regime: Regime, threads: int | None) -> dict[str, float]:
    """By activity, net of reinsurance. Life policies and typed cash flows are at their best estimate."""
    market, found = insurer.market, dict.fromkeys(ACTIVITIES, 0.0)
    for kind in insurer.liabilities:
        if isinstance(kind, NonLifeBook):
            found["non_life"] += reserving.in_the_accounts(kind.provisions(market, regime))
        elif isinstance(kind, LifePolicies):
            curve = alm.scenario_curve(market, regime)
            projected = life.project(kind.policies, kind.tables, curve, kind._dated(market), threads=threads)
            found["life"] += projected.best_estimate - projected.recoverables
    return {name: found[name] + typed for name, typed in typed_provisions(insurer, regime).items()}


def typed_provisions(insurer: Insurer, regime: Regime) -> dict[str, float]:
    found, nothing = dict.fromkeys(ACTIVITIES, 0.0), Holdings.of(asset_class=["cash_in_hand"], market_value=[0.0])
    for kind in (kind for kind in insurer.liabilities if isinstance(kind, CashFlows) and len(kind.flows.amount)):
        sheet = market_risk(nothing, insurer.market, kind.flows, regime).balance_sheet()
        for line, amount in sheet.best_estimates.items():
            found[ACTIVITIES[line not in NON_LIFE_LINES]] += amount - sheet.recoverables[line]
    return found


def book_year(
    kind: NonLifeBook, market: Market, regime: Regime, plan: BusinessPlan, year: int, lasting: Mapping[str, float]
) -> tuple[NonLifeBook, Flows]:
    writing, after = (
        [plan._row(x.segment, t)._writing(lasting["premiums"], lasting["loss_ratios"]) for x in kind.book.segments]
        for t in (year, year + 1)
    )
    book, terms, flows = reserving.a_year_on(kind.provisions(market, regime), writing, after)
    signed = {"premiums": flows["premiums"], "claims": -flows["claims"], "expenses": -flows["expenses"]}
    signed["reinsurance"] = flows["ceded"]
    return replace(kind, book=book), ((f"non_life_{item}", terms, amounts) for item, amounts in signed.items())


def policies_year(
    kind: LifePolicies, market: Market, sales: life.Policies | None, volume: float, threads: int | None
) -> tuple[LifePolicies | None, Flows]:
    policies = kind.policies if sales is None else life.with_sales(kind.policies, sales, volume)
    year = life.a_year_on(policies, kind.tables, kind._dated(market), threads)
    flows = year.flows
    signed = {"premiums": flows["premiums"], "claims": -np.sum([flows[name] for name in life.BENEFITS], axis=0)}
    signed |= {"expenses": -flows["expenses"] - flows["commissions"], "reinsurance": flows["ceded"]}
    left = year.policies
    if left is None and sales is not None:  # the tables and the assumptions must stay for next year's sales
        left = life.with_sales(None, sales, 0)
    later = None if left is None else replace(kind, policies=left, assumptions=year.assumptions)
    return later, ((f"life_{item}", year.terms, amounts) for item, amounts in signed.items())


def typed_year(kind: CashFlows, market: Market) -> tuple[CashFlows, Flows]:
    flows, terms = kind.flows, kind.flows.years(market.valuation_date)
    due, is_life = terms <= 1 + 1e-9, ~np.isin(flows.line, NON_LIFE_LINES)
    later = Liabilities.of(
        term=terms[~due] - 1, **{x: getattr(flows, x)[~due] for x in ("amount", "ceded", "line", "currency")}
    )
    signed = {"claims": -flows.amount, "reinsurance": np.nan_to_num(flows.ceded)}
    parts = zip(ACTIVITIES, (due & ~is_life, due & is_life), strict=True)
    return CashFlows(later), (
        (f"{name}_{item}", terms[own], x[own]) for name, own in parts for item, x in signed.items()
    )


def carried(terms: Floats, amounts: Floats, curve: Curve) -> float:
    """The interest on these flows, to the year's end."""
    return float(amounts @ (curve.discount(terms) / curve.discount(1.0) - 1))


def run_off(insurer: Insurer, before: Mapping[str, float], after: Mapping[str, float]) -> Insurer:
    """The charges and the volumes that are typed fall in step with the typed provisions of their activity."""
    non_life, of_life = (max(after[name] / before[name], 0.0) if before[name] else 1.0 for name in ACTIVITIES)

    def volumes(kind: NonLifeVolumes) -> NonLifeVolumes:
        lines = [
            replace(x, premium_volume=x.premium_volume * non_life, reserve_volume=x.reserve_volume * non_life)
            for x in kind.volumes
        ]
        return replace(kind, volumes=lines)

    def scenarios(kind: LifeScenarios) -> LifeScenarios:
        return replace(
            kind, scenarios=[replace(x, **{n: getattr(x, n) * of_life for n in _VALUES}) for x in kind.scenarios]
        )

    given = insurer.volumes
    segments, riders = (
        [replace(x, provisions=x.provisions * non_life, premiums=x.premiums * non_life) for x in lines]
        for lines in (given.segments, given.riders)
    )
    typed = replace(
        given,
        segments=segments,
        riders=riders,
        capital_at_risk=given.capital_at_risk and given.capital_at_risk * of_life,
        non_life_premiums=given.non_life_premiums and given.non_life_premiums * non_life,
        prior_non_life_premiums=given.non_life_premiums,
    )
    return each(each(replace(insurer, volumes=typed), NonLifeVolumes, volumes), LifeScenarios, scenarios)


def written(insurer: Insurer) -> float:
    book = only(insurer, NonLifeBook)
    return sum(segment.written_premium or 0.0 for segment in book.book.segments) if book else 0.0


def grown(losses: CatastropheLosses, growth: float) -> CatastropheLosses:
    """The exposures and their reinsurance both keep in step with the premiums."""
    without = {name: {key: loss * growth for key, loss in others.items()} for name, others in losses.without.items()}
    return replace(losses, losses={key: loss * growth for key, loss in losses.losses.items()}, without=without)
