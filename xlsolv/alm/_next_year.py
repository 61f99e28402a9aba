"""A fund a year later. The projection's own engine runs that year, and the fund is read back from it, line by line."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from .. import esg
from .._arrays import Floats, Mask
from .._dates import a_year_after
from ..assets import UNRATED, DebtLines, Holdings, among, at_par, end_to_end, new_line, resized
from ..curves import Curve
from . import _hedges, _lines
from ._engine.layout import CLASSES, Paths, Plan, State
from ._fund import CASH, Assets, Fund
from ._items import RECORDED
from ._plan import LifeShock
from ._points import ModelPoints
from ._rules import Expenses
from ._run import first_year, investments, prepared

_NEW_LINES = {"equity": "equity_type_1", "property": "property", "funds": "fund"}
_LONGEST = 150


@dataclass(frozen=True)
class Held:
    """The fund's lines a year later, had none been traded. Its shares and property come from the engine instead."""

    holdings: Holdings
    paid: Floats
    """By line, with interest to the year's end."""
    ended: Mask


def a_year_on(
    fund: Fund, economy: esg.Economy, curve: Curve, held: Held, premiums: Mapping[str, float], home: str
) -> tuple[Fund, Mapping[str, float]]:
    """Rates follow their forward rates, and each index earns its `premiums` over them. Gives its ITEMS too."""
    assert fund.valuation_date
    points, lines = fund.model_points, fund.assets.holdings
    years = int(np.max(points.term, where=(points.unit_linked_guarantee > 0) & (points.sold_in == 0), initial=1))
    scenarios = _expected(economy, curve, min(years, _LONGEST), premiums)
    expenses = replace(fund.expenses, inflation=_inflation(fund.expenses, economy, curve))
    is_debt = lines.where(lambda kind: kind.bears_interest)
    whole = replace(lines, delta=np.where(is_debt, 0.0, lines.delta))  # a convertible stays in one piece
    projected = replace(fund, assets=replace(fund.assets, holdings=whole), expenses=expenses, years=None)

    plan, paths, state, memory, _ = prepared(investments(projected, scenarios, 1), scenarios, LifeShock(), True)
    books = _lines.books_after_a_year(fund, DebtLines(lines, fund.valuation_date).payments(curve), curve) * ~held.ended
    _state_the_lines(fund, scenarios, held, books, plan, paths)
    first_year(plan, paths, state, memory)
    last, year = ({name: float(state.years[t][name]) for name in RECORDED} for t in (0, 1))
    year["shareholders"] = year["result"] - (year["book_equity"] - last["book_equity"])  # before any winding up

    growth = float(paths.indices[0, 1, 0] * plan.kept[0])
    hedges = [
        replace(
            one,
            expiry=one.expiry - 1,
            book_value=float(_hedges.book_value(one, np.ones(1))[0]),
            level=one.level * growth,
        )
        for one in fund.assets.hedges
        if one.expiry > 1
    ]
    accounts = {name: year[name] for name in ("capitalisation_reserve", "pre", "debit_balance", "legal_debit_balance")}
    costs = {x: getattr(expenses, x) * paths.prices[1, 0] for x in ("fixed", "per_policy", "per_death", "per_lapse")}
    holdings, book_values, impairments = _assets(projected, held, books, plan, state, curve._a_year_on(), home)
    later = replace(
        fund,
        model_points=_points(points, state),
        assets=replace(
            fund.assets, holdings=holdings, book_values=book_values, impairments=impairments, hedges=(*hedges,)
        ),
        accounts=replace(
            fund.accounts, ppe=np.maximum(state.ppe, 0).tolist(), last_rate=year["credited_rate"], **accounts
        ),
        expenses=replace(fund.expenses, **costs),
        valuation_date=a_year_after(fund.valuation_date),
    )
    return later, year


def _expected(economy: esg.Economy, curve: Curve, years: int, premiums: Mapping[str, float]) -> esg.ScenarioSet:
    steady = {name: esg.BlackScholes(0, model.dividend_yield) for name, model in economy.assets.items()}
    steady.setdefault("equity", esg.BlackScholes(0))
    found = esg.simulate(esg.Economy(esg.FixedRates(), steady), curve, esg.Sampling(2, years))
    indices = {
        name: index * (1 + premiums["property" if name == "property" else "equity"]) ** found.times
        for name, index in found.indices.items()
    }
    return replace(found, indices=indices, risk_neutral=False)


def _inflation(expenses: Expenses, economy: esg.Economy, curve: Curve) -> float | None:
    """The scenarios' own is taken at its mean."""
    if expenses.inflation is not None:
        return expenses.inflation
    series = esg.simulate(economy, curve, esg.Sampling(1024, 1)).series
    return float(series["inflation"][:, 1].mean()) if "inflation" in series else None


def _state_the_lines(
    fund: Fund, scenarios: esg.ScenarioSet, held: Held, books: Floats, plan: Plan, paths: Paths
) -> None:
    """The engine prices bonds as if they earned no spread. Here they pay what they promise, and keep their spreads."""
    lines, year = fund.assets.holdings, plan.schedule[1]
    debt, contracts = lines.where(lambda kind: kind.bears_interest), lines.where(lambda kind: kind.contract)
    pooled, values = _lines.in_funds(lines), held.holdings.value
    year["bond_flow"], year["floating"] = held.paid @ debt, 0
    year["bonds_book"], year["bond_funds_book"] = books @ debt, books @ pooled
    paths.bonds[1], paths.bond_funds[1] = values @ debt, values @ pooled
    paths.hedges[1], paths.hedge_flows[1], year["hedges_book"] = (
        values @ contracts,
        held.paid @ contracts,
        books @ contracts,
    )
    for hedge in fund.assets.hedges:
        terms = np.arange(1.0, max(_hedges.longest_term(hedge, 0), 1) + 1)
        today, then = (_hedges.valued(hedge, t, scenarios.zero_coupon(t, terms), scenarios) for t in (0, 1))
        paths.hedges[1] += then[0]
        paths.hedge_flows[1] += today[2] + then[1]
        year["hedges_book"] += _hedges.book_value(hedge, np.ones(1))[0]


def _assets(
    fund: Fund, held: Held, books: Floats, plan: Plan, state: State, curve: Curve, home: str
) -> tuple[Holdings, Floats, Floats]:
    """The holdings, with their book values and their impairments."""
    lines, year = fund.assets.holdings, state.years[1]
    shares = np.where(lines.where(lambda kind: kind.bears_interest), year["bonds_held"], 1.0)
    kept, books, impairments = resized(held.holdings, shares), books * shares, np.zeros(len(lines))
    values, bought = kept.market_value.copy(), [*_bonds_bought(fund, state, curve, home)]
    bought_books = [float(line.market_value[0]) for line in bought]
    for k, (kind, part) in enumerate(zip(CLASSES, _lines.share_parts(lines), strict=True)):
        own, newest = slice(plan.starts[k], plan.starts[k + 1] - 1), plan.starts[k + 1] - 1
        values[part > 0], impairments[part > 0] = state.values[own], state.impairments[own]
        books[part > 0] = np.maximum(state.costs[own] - state.impairments[own], 0)
        if state.values[newest] > 0:
            ordinary = (part > 0) & ~lines.where(lambda kind: kind.treatment or kind.item == "own_use_property")
            bought.append(new_line(lines, home, _NEW_LINES[kind], state.values[newest], ordinary))
            bought_books.append(state.costs[newest])
    cash = lines.of_class(*CASH) & (lines.value > 0)
    values[lines.of_class(*CASH)] = 0
    if cash.any() and year["cash"] > 0:
        values[cash] = year["cash"] * lines.value[cash] / lines.value[cash].sum()
    else:
        bought.append(new_line(lines, home, "cash_in_hand", year["cash"]))
        bought_books.append(year["cash"])
    books = np.where(lines.of_class(*CASH), values, books)
    stay = ~held.ended & ~(lines.of_class(*CASH) & (values == 0))
    holdings = end_to_end(among(replace(kept, market_value=values), stay), *bought)
    return holdings, np.append(books[stay], bought_books), np.append(impairments[stay], np.zeros(len(bought)))


def _bonds_bought(fund: Fund, state: State, curve: Curve, home: str) -> Iterator[Holdings]:
    """With a spread, they are corporate bonds of the rating that the fund holds most of."""
    lines, amount = fund.assets.holdings, float(state.redemptions.sum())
    corporate = lines.of_class("corporate_bond")
    ratings = np.nan_to_num(lines.rating, nan=UNRATED).astype(np.intp)
    usual = np.bincount(ratings, lines.value * corporate, UNRATED + 1)[::-1].argmax()
    for purchase in fund.management._purchases if amount > 0 else ():
        if purchase.spread:
            line = replace(
                new_line(lines, home, "corporate_bond", amount * purchase.share),
                rating=np.array([UNRATED - usual], float),
            )
        else:
            line = new_line(
                lines, home, "supranational_bond", amount * purchase.share, lines.of_class("government_bond")
            )
        yield at_par(line, purchase.term, purchase.spread, curve)


def _points(points: ModelPoints, state: State) -> ModelPoints:
    """A point that has ended stays, with nothing in it."""
    euros, units, in_force, floor, death_floor = (
        np.maximum(state.points[name].ravel()[: len(points)], 0)
        for name in ("reserve", "units", "in_force", "floor", "death_floor")
    )
    old, sold, waits = points.sold_in == 0, points.sold_in == 1, points.sold_in > 1
    passed, reserve = old & (in_force > 0), euros + units
    growth = np.where(old, (1 + points.premium_indexation) * points.premium_continuation, 1)
    share = np.where(reserve > 0, units / np.where(reserve > 0, reserve, 1), points.unit_linked_share)
    has_top_ups = points.top_up + points.top_up_reactivity > 0
    return replace(
        points,
        reserve=reserve,
        unit_linked_share=np.minimum(share, 1),
        policies=points.policies * np.where(waits, 1, in_force),
        premium=points.premium * np.where(waits, 1, in_force * growth),
        unit_linked_guarantee=np.where(waits, points.unit_linked_guarantee, floor * (share > 0)),
        death_floor=np.where(waits, points.death_floor, death_floor * (share > 0)),
        age=points.age + passed,
        seniority=points.seniority + passed,
        term=points.term - passed,
        guarantee_term=np.maximum(points.guarantee_term - old, 0),
        premium_term=np.maximum(points.premium_term - ~waits, 0),
        boundary=np.where(sold & has_top_ups & np.isinf(points.boundary), 0, np.maximum(points.boundary - old, 0)),
        sold_in=np.maximum(points.sold_in - 1, 0),
    )


def after_lapses(fund: Fund, share: float, home: str) -> tuple[Fund, float]:
    """That share of every point is surrendered today, as in the mass lapse. With what is paid."""
    points, assets = fund.model_points, fund.assets
    leaving = share * (points.sold_in == 0)
    paid = float(leaving * points.reserve @ points._after_penalty)
    cash = float(leaving * points.reserve @ points.unit_linked_share) - paid
    return replace(fund, model_points=points._times(1 - leaving), assets=with_cash(assets, cash, home)), paid


def with_cash(assets: Assets, amount: float, home: str) -> Assets:
    """The projection sells assets to clear an overdraft."""
    return replace(
        assets,
        holdings=end_to_end(assets.holdings, new_line(assets.holdings, home, "cash_in_hand", amount)),
        book_values=np.append(assets.book_values, amount),
        impairments=np.append(assets.impairments, 0.0),
    )


def in_the_accounts(fund: Fund) -> tuple[float, float]:
    """Its assets and its provisions, at book value and with the units."""
    points, accounts = fund.model_points, fund.accounts
    lines = fund.assets.holdings
    books = np.where(lines.of_class(*CASH), lines.value, fund.assets.book_values)
    assets = books.sum() + sum(hedge.book_value for hedge in fund.assets.hedges)
    provisions = points.reserve.sum() + sum(accounts.ppe) + accounts.capitalisation_reserve + accounts.pre
    return float(assets + points.reserve @ points.unit_linked_share), float(provisions)
