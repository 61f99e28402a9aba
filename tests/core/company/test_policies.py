"""Life policies inside a closing, alone and beside savings."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from tests import funds, life_books
from tests.core.company import insurers
from tests.core.life.by_hand import TABLE, annuity, book, p, protection, q, times, v
from tests.core.life.test_products import TERM, pension
from tests.life_books import CURVE
from xlsolv import InputError, alm, company, life, reporting, solvency
from xlsolv.curves import CurveParameters
from xlsolv.scr import portfolio
from xlsolv.scr.default import Exposure

MARKET = portfolio.Market({None: CURVE}, symmetric_adjustment=0.0)
RICH = TERM | {"premium": 2000, "count": 1}
PROFIT = -protection(45, 15, 1e5, 2000)


def close(*kinds, assets=30_000, **changes):
    volumes = company.Volumes(life_premiums=0, prior_life_premiums=0)
    holdings, tax = insurers.holdings(assets / 2, assets / 2), solvency.Tax()
    return company.close(
        replace(company.Insurer("life", MARKET, holdings, kinds, tax, 1000, volumes=volumes), **changes)
    )


def policies(*rows, **assumptions):
    return company.LifePolicies(book(*rows), TABLE, life.Assumptions.of(**assumptions))


def failed(closing):
    return {check.name for check in closing.checks if not check.holds}


def test_an_annuity_down_to_its_risk_margin():
    closing = close(policies(pension(amount=1000)))
    estimate, charge = 1000 * annuity(65), 1000 * (annuity(65, times(0.8)) - annuity(65))
    figures = closing.figures
    assert (figures["best_estimate_other_life"], figures["life_longevity"]) == approx((estimate, charge))
    assert figures["market_interest_down"] > 0
    later = [
        p(65, t) * 1000 * (annuity(65 + t, times(0.8), at=t) - annuity(65 + t, at=t))
        for t in range(45)
        if q(65 + t) < 1
    ]
    with_operational = 1 + 0.0045 * estimate / charge
    assert figures["risk_margin"] == approx(0.06 * with_operational * sum(x * v(t + 1) for t, x in enumerate(later)))
    assert failed(closing) == {"policies_expenses"}  # it has none


def test_profitable_protection_has_a_risk_margin_and_no_sign_is_doubted():
    closing = close(policies(RICH))
    figures = closing.figures
    assert figures["best_estimate_other_life"] == approx(-PROFIT)
    assert (figures["life_future_profit"], figures["mcr_capital_at_risk"]) == approx((PROFIT, 1e5 + PROFIT))
    assert figures["linear_life_activity"] == approx(0.0007 * (1e5 + PROFIT))
    assert figures["risk_margin"] > 0.06 * figures["life"]
    assert not failed(closing) & {"signs", "life_values", "volumes"}


def test_typed_figures_add_to_those_of_the_policies_and_are_still_doubted():
    typed = company.LifeScenarios([company.LifeScenario("expense", 0, 100, 0, 900, 900)])
    flows = insurers.cash_flows(with_profit_guaranteed=insurers.GUARANTEED)
    assert {"volumes", "life_values"} <= failed(close(policies(RICH), flows, typed))
    volumes, items = (
        company.Volumes(0, prior_life_premiums=0, capital_at_risk=500),
        company.OwnFundItems(life_future_profit=70),
    )
    figures = close(policies(RICH), flows, typed, volumes=volumes, own_funds=items).figures
    assert (figures["life_future_profit"], figures["mcr_capital_at_risk"]) == approx((PROFIT + 70, 1e5 + PROFIT + 500))


def test_one_lapse_scenario_holds_for_the_whole_insurer():
    """Alone, the policies would take the mass lapse and the savings a fall in lapses."""
    own = policies(RICH, lapse=0.1)
    alone = close(own)
    up, mass = (alone.figures[f"life_{name}_loss"] for name in ("lapse_up", "mass_lapse"))
    assert alone.assembly.gross.lapse_scenario == "mass_lapse" and 0 < up < mass
    net = {"lapse_up": mass - up / 2, "lapse_down": mass, "mass_lapse": -50}
    savings = company.LifeScenarios([company.LifeScenario(risk, 0, 0, 0, x, x + 10) for risk, x in net.items()])
    both = close(own, insurers.cash_flows(with_profit_guaranteed=insurers.GUARANTEED), savings)
    assert both.assembly.gross.lapse_scenario == both.assembly.net.lapse_scenario == "lapse_up"
    assert both.figures["life_lapse"] == approx(mass + up / 2 + 10)
    assert both.figures["life_mass_lapse_loss"] == approx(mass)  # the savings' gain offsets nothing


def test_the_alms_lapse_losses_join_those_of_the_policies():
    fund = alm.solvency(funds.fund(5, 10), funds.market(), funds.scenarios(20, 30))
    names = ("lapse_up", "lapse_down", "mass_lapse")
    savings = company.LifeScenarios([company.LifeScenario(x, 0, 0, 0, fund.net[x], fund.gross[x]) for x in names])
    # So many policies that lose when fewer lapse, that they outweigh the fund's own scenario.
    lapsing = protection(45, 15, 1e5, 100, lapse=lambda t: 0.05) - protection(45, 15, 1e5, 100, lapse=lambda t: 0.1)
    count = 2 * max(fund.net[x] for x in names) / lapsing
    both = close(policies(TERM | {"premium": 100, "count": count}, lapse=0.1), savings)
    assert fund.lapse_scenario != both.assembly.net.lapse_scenario == "lapse_down"
    assert both.figures["life_lapse"] == approx(count * lapsing + fund.gross["lapse_down"])


def test_typed_business_runs_off_with_its_own_cash_flows():
    typed = company.LifeScenarios([company.LifeScenario("expense", 0, 0, 0, 400, 400)])
    own = policies(RICH)
    closing = close(own, insurers.cash_flows(other_life=insurers.GUARANTEED), typed)
    left = np.array([sum(insurers.GUARANTEED[s] * v(s + 1) for s in range(t, 5)) / v(t) for t in range(15)])
    shape = life.risks(own.policies, TABLE, CURVE).scr_run_off + 400 * left / left[0]
    reference = closing.assembly.references["life"]
    assert reference.by_year.scr == approx(reference.scr * shape / shape[0])


def test_a_whole_book_fills_valid_qrts_on_the_curve_with_its_va():
    kind = company.LifePolicies(life_books.mixed(200), life_books.TABLES, life_books.ASSUMPTIONS)
    market = replace(MARKET, parameters=CurveParameters(va=0.002, ufr=0.033, last_liquid_point=20))
    closing = close(kind, assets=2e7, market=market, unit=1, counterparties=[Exposure("Re", "receivable", value=1e5)])
    figures = closing.figures
    for name in ("best_estimate_other_life", "best_estimate_health_slt", "recoverables_other_life"):
        assert figures[name] == approx(figures[f"policies_{name}"])
    basic = life.project(kind.policies, kind.tables, CURVE, kind.assumptions).best_estimate
    assert figures["best_estimate_other_life"] + figures["best_estimate_health_slt"] < 0.99 * basic
    assert all(figures[name] > 0 for name in ("slt_income_protection", "slt_revision", "life_revision", "life_lapse"))
    assert failed(closing) <= {"backing"} and reporting.fill(closing).are_valid
    assert (
        closing.after(portfolio.MarketMove(rates=0.01)).figures["best_estimate_other_life"]
        < figures["best_estimate_other_life"]
    )


def test_the_policies_and_the_market_have_one_date():
    market = replace(MARKET, valuation_date=date(2026, 12, 31))
    with pytest.raises(InputError, match="are dated 2025-12-31"):
        close(policies(RICH, valuation_date=date(2025, 12, 31)), market=market)
    improved = close(policies(pension(), improvement=0.02, table_year=2026), market=market)
    expected = annuity(65, lambda age: times(0.98 ** (age - 64))(age))
    assert improved.figures["best_estimate_other_life"] == approx(expected)


def test_the_qrt_shows_ceded_policies_net():
    cells = reporting.fill(close(policies(pension(amount=1000, ceded=0.3)))).cells
    found = [cells["S.26.03", "R0200", column] for column in ("C0020", "C0030", "C0040", "C0070")]
    assert found == approx([0, 700 * annuity(65), 0, 700 * annuity(65, times(0.8))])
