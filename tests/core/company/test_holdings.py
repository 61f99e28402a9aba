"""What the holdings bring to a closing beyond market risk: deductions, counterparties and rows of their own."""

import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from tests.core.company.insurers import MARKET, non_life
from xlsolv import InputError, company, reporting, solvency
from xlsolv.scr import portfolio
from xlsolv.scr.default import Exposure

BUILDINGS = {"asset_class": "property", "market_value": 30_000, "issuer": "diversified"}
SWAP = {"asset_class": "interest_rate_swap", "market_value": 40, "nominal": 3000, "maturity": 5}
BANK = {"issuer": "Bank", "rating": 2}


def holdings(*lines):
    lines = [BUILDINGS, *lines]
    return portfolio.Holdings.of(**{key: [line.get(key) for line in lines] for line in lines for key in line})


def bank(name, amount, tier="financial", **more):
    return {"asset_class": "equity_type_2", "market_value": amount, "issuer": name, "participation": tier} | more


def reinsurer(*lines, **changes):
    """With no liability and no tax, its tier 1 is its assets."""
    return company.Insurer("reinsurance", MARKET, holdings(*lines), [], solvency.Tax(), unit=1000, **changes)


def finding(closing, name):
    return next(check.finding for check in closing.checks if check.name == name)


def test_a_large_participation_goes_in_full_and_small_ones_by_their_excess():
    closing = company.close(
        reinsurer(bank("A S.A.", 3000), bank("à sa", 2000), bank("B", 3000), bank("C", 2000), bank("D", 0, "yes"))
    )
    # Tier 1 is 40,000. A is over 4,000; B and C pass it by 1,000 together.
    assert closing.figures["own_funds_R0230_unrestricted_tier_1"] == approx(5000 + 1000)
    assert closing.eligible_own_funds == approx(34_000)
    assert closing.figures["assets_participations"] == 10_000
    assert closing.market_risk.equity.charge == approx(0.5 * 4000)
    assert closing.market_risk.concentration.assets == approx(34_000)
    fallen = closing.after(portfolio.MarketMove(equity=-0.5))
    assert fallen.eligible_own_funds == approx(32_000)


def test_a_deduction_comes_off_its_own_tier_first():
    debt = bank("A", 9000, "financial_tier_2", asset_class="corporate_bond", rating=3, duration=4)
    funds = company.OwnFundItems({"R0140": {"tier_2": 2000}})
    figures = company.close(reinsurer(debt, own_funds=funds)).figures
    assert (figures["tier_2"], figures["unrestricted_tier_1"], figures["market_spread"]) == approx((0, 30_000, 0))
    with pytest.raises(InputError, match="leave this row empty"):
        company.close(reinsurer(debt, own_funds=company.OwnFundItems({"R0230": {"unrestricted_tier_1": 1}})))


def test_a_swap_s_counterparty_owes_its_value_and_what_it_takes_off_market_risk():
    without, hedged = (company.close(non_life(holdings=holdings(*lines))) for lines in ((), (SWAP | BANK,)))
    effect = without.figures["market"] - hedged.figures["market"]
    assert effect > 20
    assert hedged.default_risk.scr == approx(3 * 0.9 * (40 + effect) * math.sqrt(0.0005 * 0.9995))
    assert hedged.figures["risk_margin"] == approx(without.figures["risk_margin"])
    assert not finding(hedged, "derivatives")
    twice = non_life(holdings=holdings(SWAP | BANK), counterparties=[Exposure("Bank plc", "derivative", 2, lgd=60)])
    assert "Bank plc is listed" in finding(company.close(twice), "derivatives")


def test_parts_of_an_item_stand_in_their_own_rows():
    debt = {"rating": 3, "duration": 2, "issuer": "diversified"}
    lines = [
        debt | {"asset_class": name, "market_value": 100 * k}
        for k, name in enumerate(
            ("corporate_bond", "loan", "policy_loan", "personal_loan", "deposit", "deposit_with_cedant"), 1
        )
    ]
    closing = company.close(
        reinsurer(*lines, debt | {"asset_class": "structured_note", "market_value": 700, "delta": 0})
    )
    qrts = reporting.fill(closing)
    rows = ("R0150", "R0260", "R0240", "R0250", "R0200", "R0350", "R0160", "R0500")
    assert [qrts.cells["S.02.01", row, "C0010"] for row in rows] == approx([100, 200, 300, 400, 500, 600, 700, 32_800])
    typed = company.close(reinsurer(*lines, other_assets={"R0240": 300}))
    assert "among the other assets" in finding(typed, "holdings")


def test_an_old_fund_and_a_doubtful_line_are_doubted():
    old = {"asset_class": "property", "market_value": 5, "name": "Shop", "as_at": date(2026, 6, 30)}
    insurer = reinsurer(old | {"remark": "Read. CHECK its size. Kept"})
    closing = company.close(replace(insurer, market=replace(MARKET, valuation_date=date(2026, 12, 31))))
    assert (
        finding(closing, "holdings")
        == "Shop: check its size; the file of the fund is as at 2026-06-30, for a closing at 2026-12-31."
    )


@pytest.mark.parametrize(("durations", "doubted"), [((2, 0.2, 0.2), ""), ((4.8, 2, 2), "4.8"), ((0.02,) * 3, "0.02")])
def test_a_duration_that_does_not_fit_its_term_is_doubted(durations, doubted):
    bond = {"asset_class": "corporate_bond", "market_value": 100, "maturity": 2.5, "coupon_type": "unknown"} | BANK
    found = finding(company.close(reinsurer(*(bond | {"duration": x} for x in durations))), "holdings")
    assert f"a duration of {doubted} years, and 2.5 to run" in found if doubted else not found


def test_a_notional_in_units_among_thousands_is_doubted():
    swap = SWAP | BANK | {"coupon": 0.03}
    assert not finding(company.close(reinsurer(swap)), "holdings")
    assert "a notional of 3,000,000" in finding(company.close(reinsurer(swap | {"nominal": 3e6})), "holdings")


def test_a_foreign_bond_on_the_home_curve_is_doubted_and_a_foreign_share_is_not():
    def doubted(**line):
        lines = holdings({"market_value": 1000, "issuer": "Far", "currency": "MXN", **line})
        lines = replace(lines, currency=np.array(["EUR", "MXN"], dtype=object))
        return finding(company.close(replace(reinsurer(), holdings=lines)), "holdings")

    assert "Lines in MXN are valued and shocked on the curve of EUR" in doubted(
        asset_class="corporate_bond", rating=3, duration=4
    )
    assert not doubted(asset_class="equity_type_2")
