"""The figures of a year of the plan: its accounts, its closing, and the differences between the two."""

from collections.abc import Mapping

from ... import alm
from .._closing import Closing
from .._earlier import only
from .._insurer import TIERS
from .._position import NON_LIFE_LINES
from .._savings import Projected, SavingsFund

_OF_AN_ACTIVITY = ("premiums", "claims", "expenses", "reinsurance", "provisions_change")
PROFIT = (
    *(f"{activity}_{item}" for activity in ("non_life", "life") for item in _OF_AN_ACTIVITY),
    *("savings_result", "investment_return", "stress_on_holdings", "other_expenses", "debt_interest"),
)
"""The items that add up to the profit before tax."""
ACCOUNTS = (
    *PROFIT,
    *("profit_before_tax", "tax", "profit", "tax_paid", "dividends_paid", "capital_raised", "capital_called"),
    *("savings_premiums", "savings_benefits", "savings_credited_rate"),
)
_OF_THE_CLOSING = (
    *("total_assets", "total_liabilities", "excess", "life_provisions", "unit_linked_provisions"),
    *("non_life_provisions", "risk_margin", "deferred_tax", "subordinated", "foreseeable_dividends"),
    *("market", "default", "life", "health", "non_life", "diversification", "intangibles", "bscr", "operational"),
    *("provisions_adjustment", "tax_adjustment", "add_on", "scr", "mcr"),
    *(f"eligible_{tier}" for tier in TIERS),
    *("eligible_own_funds", "mcr_eligible_own_funds", "ratio", "mcr_ratio"),
)
DIFFERENCES = (
    *("non_life_provisions", "life_provisions", "savings_assets", "savings_provisions"),
    *("risk_margin", "transitionals", "deferred_tax", "ineligible"),
)
"""What own funds have beyond the accounts' net assets. Each is worked out from its own two sides."""


def of_closing(closing: Closing, provisions: Mapping[str, float], unrelieved: float) -> dict[str, float]:
    """The accounts hold those `provisions`, and a deferred tax asset on the `unrelieved` losses."""
    plain, found = closing.without_transitionals, {name: float(closing.figures[name] or 0) for name in _OF_THE_CLOSING}
    sheet, kinds, stated = plain.balance_sheet, plain._position.kinds, closing._facts
    net = {line: amount - sheet.recoverables[line] for line, amount in sheet.best_estimates.items()}
    non_life = sum(net[line] for line in NON_LIFE_LINES)
    fund, projected = only(stated, SavingsFund), next((kind for kind in kinds if isinstance(kind, Projected)), None)
    books, values, with_profit = (0.0, 0.0), (0.0, 0.0), 0.0
    if fund and projected:
        with_profit, books = sum(projected.best_estimates.values()), alm.in_the_accounts(fund.fund)
        assets = float(fund.fund.assets.holdings.value.sum()) + sum(projected.assets.values())
        values = assets, with_profit + float(projected.figures["savings_unit_linked"] or 0)
    differences = (
        provisions["non_life"] - non_life,
        provisions["life"] - (sum(net.values()) - non_life - with_profit),
        values[0] - books[0],
        books[1] - values[1],
        -plain.assembly.risk_margin,
        float(plain.figures["technical_provisions"] or 0) - float(closing.figures["technical_provisions"] or 0),
        -closing.assembly.deferred_tax - stated.tax.rate * unrelieved,
        float(closing.figures["over_limits"] or 0) - sum(closing._position.own_funds.basic.get("R0230", {}).values()),
    )
    return found | {
        "investments": sum(closing.balance_sheet.assets.values()),
        "recoverables": sum(closing.balance_sheet.recoverables.values()),
        "savings_ppe": sum(fund.fund.accounts.ppe) if fund else 0.0,
        "va": closing.insurer.market.parameters.va,
        **{f"difference_{name}": amount for name, amount in zip(DIFFERENCES, differences, strict=True)},
    }


def movement(before: Mapping[str, float], after: Mapping[str, float]) -> dict[str, float]:
    """The parts of the year's change in eligible own funds."""
    return {
        "change_profit": after["profit"],
        "change_capital": after["capital_raised"],
        "change_dividends": after["dividends_paid"] + before["foreseeable_dividends"] - after["foreseeable_dividends"],
        **{f"change_{name}": after[f"difference_{name}"] - before[f"difference_{name}"] for name in DIFFERENCES},
    }
