"""An insurer's facts just after a stress. Each factor changes the inputs, and a whole closing follows."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .. import alm, life, reserving
from .._checks import words
from .._errors import InputError
from ..assets import UNRATED, AssetValuation, Holdings, Market
from ..curves import CurveParameters, shifted_curve
from ..regimes import Regime
from ..scr import portfolio
from ._holdings import after_currencies, after_inflation, on_curves, with_cash, with_cash_line
from ._insurer import Insurer
from ._liabilities import CashFlows, NonLifeVolumes
from ._non_life_book import NonLifeBook
from ._policies import LifePolicies
from ._position import NON_LIFE_LINES
from ._savings import SavingsFund

_RATE, _SHARE = (-0.1, 0.1), (-1.0, 3.0)
FACTORS: Mapping[str, tuple[float, float]] = {
    **dict.fromkeys(("rates", "slope", "ufr", "government_spreads", "corporate_spreads", "va"), _RATE),
    **dict.fromkeys(("equity", "property", "currencies", "reserves", "lapses", "mortality", "expenses"), _SHARE),
    **{"loss_ratios": (-0.5, 0.99), "downgrade": (0, 6), "dividend": (-1e15, 1e15)},
    **{"inflation": _RATE, "lapse_wave": (0, 0.99), "catastrophe": (0, 1e15)},
}
"""With the least and the most that each can move."""
_MOVES = {"rates": "rates", "government_spreads": "government_spreads", "corporate_spreads": "spreads"}
_MOVES |= {"equity": "equity", "property": "property"}
_UNITS = {"downgrade": "whole steps", **dict.fromkeys(("dividend", "catastrophe"), "an amount")}
_WORST_STEP = 6
_COSTS = ("expense", "premium_expense", "benefit_expense", "acquisition_expense")


def check_size(factor: str, size: float, at: Any = None) -> None:
    low, high = FACTORS[factor]
    if not low <= size <= high or (factor == "downgrade" and size % 1):
        how = _UNITS.get(factor, "a decimal: 0.005 is 50 basis points, and -0.25 a fall of 25%")
        raise InputError("stresses", f"{words(factor)} moves from {low:g} to {high:g}, in {how}", at)


def each(insurer: Insurer, kind: type, change: Callable[[Any], Any]) -> Insurer:
    return replace(insurer, liabilities=[change(one) if isinstance(one, kind) else one for one in insurer.liabilities])


def with_holdings(insurer: Insurer, change: Callable[[Holdings], Holdings]) -> Insurer:
    """The insurer's own, and those of its savings fund, whose book values stay."""

    def of_fund(savings: SavingsFund) -> SavingsFund:
        assets = replace(savings.fund.assets, holdings=change(savings.fund.assets.holdings))
        return replace(savings, fund=replace(savings.fund, assets=assets))

    return each(replace(insurer, holdings=change(insurer.holdings)), SavingsFund, of_fund)


def stressed(insurer: Insurer, sizes: Mapping[str, float], va_follows: tuple[float, float], regime: Regime) -> Insurer:
    """`va_follows` are the shares of a rise in government and in corporate spreads that the VA takes."""
    size = dict.fromkeys(FACTORS, 0.0) | dict(sizes)
    move = portfolio.MarketMove(**{name: size[factor] for factor, name in _MOVES.items()})
    if move != portfolio.MarketMove():
        insurer = moved(insurer, move, regime)
    if size["slope"] or size["ufr"]:
        insurer = _reshaped(insurer, size["slope"], size["ufr"], regime)
    market, follows = insurer.market, np.dot(va_follows, (move.government_spreads, move.spreads))
    if (va := market.parameters.va) and (rise := size["va"] + float(follows)):
        insurer = replace(insurer, market=replace(market, parameters=replace(market.parameters, va=va + rise)))
    if size["dividend"]:
        funds = insurer.own_funds
        dividends = funds.foreseeable_dividends + size["dividend"]
        insurer = replace(insurer, own_funds=replace(funds, foreseeable_dividends=dividends))
    for factor, stress in _OTHERS.items():
        insurer = stress(insurer, size[factor]) if size[factor] else insurer
    return struck(insurer, size["catastrophe"], size["lapse_wave"])[0]


def struck(insurer: Insurer, catastrophe: float, lapses: float) -> tuple[Insurer, dict[str, float]]:
    """After a loss, net of reinsurance, and a wave of lapses, both paid at once. With what the accounts take."""
    items, kinds = {"non_life_claims": -catastrophe}, list(insurer.liabilities)
    cash = -catastrophe
    for k, kind in enumerate(kinds if lapses else ()):
        if isinstance(kind, LifePolicies):
            staying, paid = life.after_lapses(kind.policies, kind.tables, kind._dated(insurer.market), lapses)
            kinds[k] = replace(kind, policies=staying)
            flows = {"claims": -paid["surrenders"], "expenses": -paid["expenses"], "reinsurance": paid["ceded"]}
            items |= {f"life_{name}": items.get(f"life_{name}", 0.0) + amount for name, amount in flows.items()}
            cash += sum(flows.values())
        elif isinstance(kind, SavingsFund):
            fund, surrenders = alm.after_lapses(kind.fund, lapses, insurer.market._home)
            kinds[k], left = replace(kind, fund=fund), kind.fund.model_points.reserve - fund.model_points.reserve
            items |= {"savings_benefits": surrenders, "savings_result": float(left.sum()) - surrenders}
    holdings = with_cash(with_cash_line(insurer.holdings, insurer.market), cash) if cash else insurer.holdings
    return replace(insurer, holdings=holdings, liabilities=kinds), items


def moved(insurer: Insurer, move: portfolio.MarketMove, regime: Regime) -> Insurer:
    before = insurer.market
    holdings, market = portfolio.after_move(insurer.holdings, before, move, regime)
    insurer = replace(insurer, holdings=holdings, market=market)
    return each(
        insurer, SavingsFund, lambda one: replace(one, fund=alm.after_moving(one.fund, before, move, regime)[0])
    )


def _reshaped(insurer: Insurer, slope: float, ufr: float, regime: Regime) -> Insurer:
    market, valuation = insurer.market, AssetValuation(insurer.holdings, insurer.market)
    curves, parameters = dict(market.curves), market.parameters
    for key, curve in market.curves.items():
        if valuation.is_domestic(key):
            curves[key], parameters = shifted_curve(curve, 0, regime, market.parameters, slope=slope, ufr=ufr)
        elif slope:
            curves[key], _ = shifted_curve(curve, 0, regime, CurveParameters(), slope=slope)
    after = replace(market, curves=curves, parameters=parameters)
    # The UFR is a rule of valuation, and moves no price.
    prices = _reshaped(insurer, slope, 0, regime).market.curves if slope and ufr else curves
    priced = with_holdings(insurer, lambda held: on_curves(held, market, prices)) if slope else insurer
    return replace(priced, market=after)


def _flows(insurer: Insurer, rise: float, among: Callable[[portfolio.Liabilities, Market], Any]) -> Insurer:
    def changed(kind: CashFlows) -> CashFlows:
        factors = 1 + rise * among(kind.flows, insurer.market)
        return CashFlows(replace(kind.flows, amount=kind.flows.amount * factors, ceded=kind.flows.ceded * factors))

    return each(insurer, CashFlows, changed)


def _currencies(insurer: Insurer, rise: float) -> Insurer:
    insurer = with_holdings(insurer, lambda held: after_currencies(held, insurer.market, rise))
    return with_foreign_flows(insurer, rise)


def with_foreign_flows(insurer: Insurer, rise: float) -> Insurer:
    return _flows(insurer, rise, lambda flows, market: ~np.isin(flows.currency, ("", market._home)))


def _downgrade(insurer: Insurer, steps: float) -> Insurer:
    def lower(rating: Any) -> Any:
        return np.where(rating < UNRATED, np.minimum(rating + steps, _WORST_STEP), rating)

    def lowered(line: Any) -> Any:
        return line if line.rating is None else replace(line, rating=int(lower(line.rating)))

    insurer = with_holdings(
        insurer,
        lambda held: replace(held, rating=lower(held.rating), counterparty_rating=lower(held.counterparty_rating)),
    )
    insurer = _of_book(insurer, lambda book: {"treaties": [lowered(treaty) for treaty in book.treaties]})
    insurer = replace(insurer, life_reinsurers=[lowered(line) for line in insurer.life_reinsurers])
    return replace(insurer, counterparties=[lowered(line) for line in insurer.counterparties])


def _of_book(insurer: Insurer, tables: Callable[[reserving.Book], dict[str, Any]]) -> Insurer:
    return each(insurer, NonLifeBook, lambda kind: NonLifeBook(replace(kind.book, **tables(kind.book))))


def _reserves(insurer: Insurer, rise: float) -> Insurer:
    def selected(book: reserving.Book) -> dict[str, Any]:
        rows, chosen = [], {(reserving.folded(row.segment), row.origin): row for row in book.origins}
        for segment, found in book.reserves.items():
            for year, paid, ultimate in zip(found.origins, found.paid.tolist(), found.ultimates.tolist(), strict=True):
                row = chosen.get((reserving.folded(segment), year), reserving.Origin(segment, year))
                rows.append(replace(row, method=None, ultimate=ultimate + rise * (ultimate - paid), reason="Stress"))
        return {"origins": rows}

    def larger(kind: NonLifeVolumes) -> NonLifeVolumes:
        return replace(kind, volumes=[replace(x, reserve_volume=x.reserve_volume * (1 + rise)) for x in kind.volumes])

    own = [
        replace(x, amount=x.amount * (1 + rise), ceded=x.ceded and x.ceded * (1 + rise))
        if x.provision == "claims"
        else x
        for x in insurer.own_flows
    ]
    insurer, volumes = replace(insurer, own_flows=own), insurer.volumes
    typed = {
        name: [replace(line, provisions=line.provisions * (1 + rise)) for line in getattr(volumes, name)]
        for name in ("segments", "riders")
    }
    insurer = each(_of_book(replace(insurer, volumes=replace(volumes, **typed)), selected), NonLifeVolumes, larger)  # type: ignore[arg-type]
    return _flows(insurer, rise, lambda flows, _: np.isin(flows.line, NON_LIFE_LINES))


def _loss_ratios(insurer: Insurer, points: float) -> Insurer:
    def dearer(book: reserving.Book) -> dict[str, Any]:
        usual = {reserving.folded(segment.segment): segment.loss_ratio for segment in book.segments}
        ratios = (usual[reserving.folded(x.segment)] if x.loss_ratio is None else x.loss_ratio for x in book.business)
        pairs = zip(book.business, ratios, strict=True)
        return {"business": [x if old is None else replace(x, loss_ratio=max(old + points, 0)) for x, old in pairs]}

    return _of_book(insurer, dearer)


def _inflation(insurer: Insurer, rise: float) -> Insurer:
    """Of claims, of expenses and of what linkers pay, in every year to come. Nominal rates stay."""

    def savings(kind: SavingsFund) -> SavingsFund:
        if (costs := kind.fund.expenses).inflation is None:
            raise InputError("expenses", "the fund's follow the scenarios' inflation, which a stress cannot move")
        return replace(kind, fund=replace(kind.fund, expenses=replace(costs, inflation=costs.inflation + rise)))

    market = insurer.market
    insurer = _of_book(
        insurer, lambda book: {"segments": [replace(x, inflation=x.inflation + rise) for x in book.segments]}
    )
    insurer = each(insurer, LifePolicies, lambda one: one._changed([life.Change("", "expense_inflation", plus=rise)]))
    insurer = each(insurer, SavingsFund, savings)
    return with_holdings(insurer, lambda held: after_inflation(held, market, rise))


def _life(of_policies: tuple[str, ...], of_fund: str) -> Callable[[Insurer, float], Insurer]:
    def stress(insurer: Insurer, rise: float) -> Insurer:
        changes = [life.Change("", name, times=1 + rise) for name in of_policies]
        insurer = each(insurer, SavingsFund, lambda one: replace(one, fund=alm.scaled(one.fund, of_fund, 1 + rise)))
        return each(insurer, LifePolicies, lambda one: one._changed(changes))

    return stress


_OTHERS: Mapping[str, Callable[[Insurer, float], Insurer]] = {
    **{"currencies": _currencies, "downgrade": _downgrade, "reserves": _reserves, "loss_ratios": _loss_ratios},
    **{"lapses": _life(("lapse",), "lapses"), "mortality": _life(("mortality",), "mortality")},
    **{"expenses": _life(_COSTS, "expenses"), "inflation": _inflation},
}
