"""What the QRTs show of a closing beyond its figures."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from .._arrays import Floats
from ..regimes import Regime
from ..scr import portfolio
from ..scr.catastrophe import CatastropheSCR
from ..solvency import Losses, net_losses
from ._catastrophes import SCENARIOS, Catastrophes
from ._liabilities import Valued, Worked
from ._life_lines import POLICY_PARTS, LifeLine
from ._savings import Projected

if TYPE_CHECKING:
    from ._closing import Closing

_TYPE_2 = ("type_2", "infrastructure", "infrastructure_corporate")
_FIRST = ("equity_type_1", "property", "spread_bonds", "spread_other_bonds", "currency_down")
_BONDS = ("infrastructure", "infrastructure_corporate")


def life_lines(closing: "Closing") -> list[LifeLine]:
    """Of the policies and of the savings fund, but for those that the insurer's own cash flows replace."""
    lines = (LifeLine(**x) for kind in closing._position.kinds if isinstance(kind, Worked) for x in kind.by_line)
    replaced = {line for flow in closing.insurer.own_flows for line in POLICY_PARTS.get(flow.line, ())}
    return [one for one in lines if one.line not in replaced]


def fund_extras(closing: "Closing") -> tuple[float, list[Mapping[str, float | str]]]:
    """What a savings fund holds beside its holdings: the value of its units, and each hedge's terms and value."""
    funds = [kind for kind in closing._position.kinds if isinstance(kind, Projected)]
    return sum(fund.assets["unit_linked_assets"] for fund in funds), [x for fund in funds for x in fund.hedges]


def catastrophe_results(exposures: Catastrophes, regime: Regime) -> dict[str, CatastropheSCR]:
    return {name: exposures._scenario(name, regime) for name in SCENARIOS}


def market_rows(closing: "Closing") -> dict[str, float]:
    """By scenario of S.26.01: the liabilities before it and after it, gross and net, and both charges.

    A kind with no fixed cash flows answers a shock as a whole. Its answer is shared among the shock's rows as the
    losses of its own holdings are, and stands among the liabilities, though it takes in hedges and units. So does
    the gap to a charge of the insurer's own, which the rows share in proportion.
    """
    risk, kinds, found = closing.market_risk, closing._position.kinds, dict[str, float]()
    answers = [answer for kind in kinds for answer in _answers(kind, risk)]
    ours, used = [*map(_market, closing._position.losses(0, 0))], [*map(_market, closing._losses)]
    for name, scenario in portfolio.scenarios(risk).items():
        owed, gross, net = map(float, sum((np.array(x[1:]) for x in answers if x[0] == name), np.zeros(3)))
        loss = scenario.assets - scenario.liabilities - scenario.assets_after + scenario.liabilities_after
        gross, net = loss + gross, loss + net
        shock = name.split("_")[0]
        net -= max(net, 0.0) * closing.insurer.absorbed.get(shock, 0.0)
        if shock in ours[0] and used[0][shock] + used[1][shock] != ours[0][shock] + ours[1][shock]:
            sides = zip((gross, net), used, ours, strict=True)
            gross, net = (x * y[shock] / z[shock] if z[shock] else y[shock] * (name in _FIRST) for x, y, z in sides)
        if name.startswith("interest"):
            # Currencies are floored one by one, and the user's own model may give the charge.
            charges = [closing.figures[f"{side}market_{name}"] for side in ("", "net_")]
            is_own = name in closing.insurer.interest_charges or used[0][name] != ours[0][name]
            gross, net = (float(x or (0 if is_own else min(y, 0))) for x, y in zip(charges, (gross, net), strict=True))
        after = scenario.liabilities_after + owed - loss
        amounts = {"liabilities": scenario.liabilities + owed, "after_gross": after + gross, "after_net": after + net}
        amounts |= {"gross": max(gross, 0.0), "net": max(net, 0.0)}
        found |= {f"row_{name}_{part}": amount for part, amount in amounts.items()}
    return found


def _answers(kind: Valued, risk: portfolio.MarketRisk) -> Iterator[tuple[str, float, float, float]]:
    """A row's name, the kind's best estimate, and its gross and net loss there."""
    gross, net = (_market(losses) for losses in (kind.gross, net_losses(kind.gross, kind.net)))
    own = np.zeros(len(risk.valuation.holdings))
    own[kind.lines if isinstance(kind, Projected) else slice(None)] = 1
    for shock in gross.keys() | net.keys():
        if gross.get(shock) or net.get(shock):
            for row, share in _shares(shock, risk, own).items():
                yield row, sum(kind.best_estimates.values()), share * gross.get(shock, 0), share * net.get(shock, 0)


def _market(losses: Losses) -> Mapping[str, float]:
    return losses.market if isinstance(losses.market, Mapping) else {}


def _shares(shock: str, risk: portfolio.MarketRisk, own: Floats) -> dict[str, float]:
    """With no loss to go by, the first row takes it all."""
    if shock == "equity_type_2":
        losses = {f"equity_{name}": risk.equity.losses * risk.equity.buckets[name] for name in _TYPE_2}
    elif shock == "currency":
        shares, exposures = risk.currency.shares, risk.currency.exposures
        losses = {"currency_down": shares * (shares * exposures > 0), "currency_up": shares * (shares * exposures < 0)}
    elif shock == "spread":
        spread = risk.spread
        losses = {"spread_other_bonds": spread.shares * ~(spread.securitised | np.isin(spread.tables, _BONDS))}
        for table in sorted({*spread.tables[spread.securitised].tolist(), *_BONDS}):
            losses[f"spread_{table}"] = spread.shares * (spread.tables == table)
    else:
        return {shock: 1.0}
    weights = {row: float(lost @ own) for row, lost in losses.items()}
    total = sum(weights.values())
    found = {row: weight / total for row, weight in weights.items() if weight} if total else {next(iter(weights)): 1.0}
    if shock == "spread":
        bonds = sum(found.get(f"spread_{row}", 0.0) for row in ("other_bonds", *_BONDS))
        totals = {"spread_bonds": bonds, "spread_securitisations": sum(found.values()) - bonds}
        found |= {row: share for row, share in totals.items() if abs(share) > 1e-12}
    return found
