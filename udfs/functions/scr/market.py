"""The market risk module, from the charges of its sub-modules."""

from typing import Annotated

from xlsolv import MissingInput, scr

from ...cells.details import Detail
from ...cells.figures import Figures
from ...cells.labels import Vocabulary
from ...cells.reading import Ranged
from ...cells.scalars import DEFAULT_REGIME, Regime
from ...declaration import formula


def _interest(english: str, french: str) -> str:
    subjects = ("interest", "interest rate", "interest rates", "int", "ir", "rate", "rates", "taux", "taux d'intérêt")
    directions = (english, f"{english}ward", french)
    return ";".join(f"{subject} {way};{way} {subject}" for subject in subjects for way in directions)


_MARKET_RISKS = Vocabulary(
    {
        "interest_down": _interest("down", "baisse"),
        "interest_up": _interest("up", "hausse"),
        "equity": "equities; eq; action; actions",
        "property": "prop; real estate; immobilier; actifs immobiliers",
        "spread": "spreads; credit spread; spread de crédit; marge",
        "concentration": "concentrations; conc; market risk concentrations; concentrations du risque de marché",
        "currency": "fx; foreign exchange; change; devise; devises",
        "illiquidity": "illiquidity premium; illiquidité; prime d'illiquidité; ccp; countercyclical premium;"
        "prime contra-cyclique",
    }
)
_DERIVED = Vocabulary(
    {"diversification": "diversification within market risk module; diversification au sein du risque de marché"}
)
MARKET_CHARGES = Figures(_MARKET_RISKS, optional=1, subtotals=_DERIVED, floored=True)
Charges = Annotated[dict[str, float], Ranged(MARKET_CHARGES)]


def net_market_charges(charges: dict[str, float], net_charges: dict[str, float] | None) -> scr.MarketCharges | None:
    if net_charges is None:
        return None
    interest = ("interest_down", "interest_up")
    if any(charges.get(key, 0) > 0 for key in interest) and net_charges.keys().isdisjoint(interest):
        raise MissingInput("net_charges", "has no interest charge, so it cannot choose the scenario")
    return scr.MarketCharges(**net_charges)


def market(charges: Charges, regime: Regime, net_charges: Charges | None) -> scr.MarketSCR:
    return scr.market_scr(scr.MarketCharges(**charges), regime, net_market_charges(charges, net_charges))


def market_table(charges: Charges, regime: Regime, net_charges: Charges | None) -> Detail:
    """each charge, the interest scenario chosen, the correlations and the diversification."""
    result, table = market(charges, regime, net_charges), Detail()
    add_market_aggregation(table, result, charges, regime, "Gross" if net_charges is None else "Net")
    table.parameters((result.rule, *result.aggregation.parameters))
    return table


def add_market_aggregation(
    table: Detail, result: scr.MarketSCR, charges: dict[str, float], regime: Regime, deciding: str = "Gross"
) -> None:
    aggregation = result.aggregation
    table.section("Risk", "Given", "Charge", "Term")
    for risk, charge, term in zip(aggregation.risks, aggregation.charges, aggregation.terms, strict=True):
        key = f"interest_{result.direction}" if risk == "interest" else risk
        given = charges.get(key)
        table.row(risk.capitalize(), given, charge, term, note="A gain counts as 0" if (given or 0) < 0 else "")
    undiversified = float(aggregation.charges.sum())
    table.row("Sum", None, undiversified, aggregation.terms.sum(), note="Term = charge x sum of correlation x charge")
    table.row("Diversification", None, result.scr - undiversified, note="SCR less the sum of the charges")
    table.row("SCR market", None, result.scr, note="Square root of the sum of the terms")

    table.section("Interest scenario", "Value")
    compared = f"{deciding} {str(result.rule.value).split()[-1]}"
    table.row("Down", result.down, note=compared)
    table.row("Up", result.up, note=compared)
    table.row("Scenario", result.direction, note="The larger decides; a tie is down")
    table.row("Regime", regime.name)


@formula(family="SCR", detail=market_table)
def scr_market(charges: Charges, regime: Regime = DEFAULT_REGIME, net_charges: Charges | None = None) -> float:
    """Capital requirement for market risk, from the charges of its sub-modules.

    charges: labels and values, or the values alone in this order: interest down, interest up, equity, property,
        spread, concentration, currency. A gain is negative and counts as 0
    regime: 2016, 2020, 2027, QIS5, LTGA or the path of your parameter file; 2020 if omitted
    net_charges: the same charges after profit sharing; they only choose the interest scenario
    """
    return market(charges, regime, net_charges).scr
