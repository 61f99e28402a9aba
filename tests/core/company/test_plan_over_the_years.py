"""What only shows as a plan's years go by: growth, business that ends, hedges, a phase-in, and capital in tiers."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.core.company.test_plan import central, office, simple
from tests.core.reserving import books
from xlsolv import company, curves, life, mortality, regimes, reserving, solvency
from xlsolv.company import BusinessPlan, Underwriting, YearlyStress
from xlsolv.reserving import Business
from xlsolv.scr import default, portfolio

BUILDING = {"asset_class": ["property"], "market_value": [9000.0]}
TABLE = mortality.LifeTable.from_qx(np.full(101, 0.02))
TERM = pd.DataFrame({"product": ["term_assurance"], "age": 40, "amount": 100.0, "term": 1, "premium": 3.0})
ANNUITY = pd.DataFrame({"product": ["annuity"], "age": 70, "amount": 10.0, "term": 2})
TERMS = np.arange(1.0, 151)


def homes(*rows, treaties=(), **facts):
    book = books.book(business=rows, treaties=treaties, loss_ratio=0.6, written_premium=2000)
    return simple(BUILDING, company.NonLifeBook(book), **facts)


def writes(premium, year=1):
    return Underwriting("homes", year, premium, 0.6, 0.1, 0.1)


def policies(frame, **assumptions):
    return company.LifePolicies(life.Policies.from_frame(frame), TABLE, life.Assumptions.of(**assumptions))


def test_a_growing_segment_writes_its_plan_and_its_volume_is_what_it_will_earn():
    """A fifth of a year's premium is unearned at its end, and the closing has bound 30% of the next."""
    bound = Business("homes", "bound", 3000, expense_ratio=0.1, acquisition_ratio=0.1)
    rows = Business("homes", "unearned", 400), bound, Business("homes", "planned", 5000)
    found = company.plan(homes(*rows), BusinessPlan(3, [writes(10_000), writes(12_000, 3)]), later_regime=None)
    assert [year["non_life_premiums"] for year in found.scenarios["Central"][1:]] == approx([10_000, 10_000, 12_000])
    volumes = [found.closing(year).figures["fire_premium_volume"] for year in (1, 2)]
    assert volumes == approx([10_000, 0.2 * 10_000 + 0.8 * 12_000])


def test_bound_business_is_written_even_in_run_off():
    closing = homes(Business("homes", "bound", 500))
    found = company.plan(closing, BusinessPlan(1, [writes(0)]), later_regime=None).closing(1)
    assert [line.premiums for line in found.insurer.volumes.segments] == approx([500])


def test_a_quota_share_takes_its_part_of_new_years_and_a_typed_debt_of_the_reinsurer_is_no_slip():
    """The recoverables grow from 462, past the 600 that the same reinsurer owes for something else."""
    treaty = reserving.Treaty("homes", "Re", 2, share=0.3, commission=0.2, probability=0)
    owed = default.Exposure("Re", "reinsurance", 2, value=600.0)
    closing = homes(Business("homes", "unearned", 1000), treaties=[treaty], counterparties=[owed])
    closing = company.close(replace(closing._stated, other_assets={"R0370": 600.0}), "2020")
    years = central(closing, BusinessPlan(3, [writes(3000)]))
    assert years[3]["profit"] == approx(3000 * (1 - 0.6 - 0.1 - 0.1) - 0.3 * 3000 * (1 - 0.6 - 0.2))


def test_yearly_policies_are_sold_again_after_all_have_ended():
    years = central(simple(BUILDING, policies(TERM)), BusinessPlan(3, new_policies=TERM, sales_growth=0.1))
    assert [year["life_premiums"] for year in years[1:]] == approx([3 + 3, 3.3, 3.63])


def test_a_life_reinsurer_outlasts_the_policies_that_it_covers():
    closing = simple(BUILDING, policies(TERM, quota_share=0.5), life_reinsurers=[company.LifeReinsurer("Re", 2)])
    last = central(closing, BusinessPlan(2))[2]
    assert (last["default"], last["eligible_own_funds"]) == approx((0, 9000 + 0.5 * (3 - 2)))


def test_a_weak_life_reinsurers_adjustment_is_released_as_it_pays():
    """It owes 4.9 in a year and 4.802 in two, and no rate discounts them."""
    ceded, weak = policies(ANNUITY.assign(ceded=0.5)), [company.LifeReinsurer("Re", 5)]
    closing = simple(BUILDING, ceded, life_reinsurers=weak, tax=solvency.Tax(0.25, 9000))
    found = company.plan(closing, BusinessPlan(2), later_regime=None)
    years, lost = found.scenarios["Central"], [0.5 * (4.9 * 0.042 + 4.802 * (1 - 0.958**2)), 0.5 * 4.802 * 0.042, 0]
    assert [year["recoverables"] for year in years] == approx(np.subtract([9.702, 4.802, 0], lost))
    assert [year["change_life_provisions"] for year in years[1:]] == approx(-np.diff(lost))
    assert [year["life_reinsurance"] for year in years[1:]] == approx([4.9, 4.802])
    assert found.unexplained < 1e-9


@pytest.mark.parametrize(
    "measures",
    [company.Transitionals({"life": 40.0}), company.Transitionals(solvency_1_rate=0.04, admissible={"other_life": 1})],
)
def test_a_transitional_measure_ends_with_its_provisions(measures):
    closing = simple(BUILDING, policies(ANNUITY), transitionals=measures)
    years = central(closing, BusinessPlan(3))
    assert years[3]["eligible_own_funds"] == approx(9000 + sum(year["life_claims"] for year in years[1:]))
    assert years[1]["eligible_own_funds"] <= 9000 + years[1]["life_claims"] + 1e-6


def test_a_stress_falls_on_what_the_central_rows_leave():
    stresses = YearlyStress("Central", 1, "property", -0.2), YearlyStress("Crash", 1, "property", -0.5)
    assert central(office(), BusinessPlan(1), *stresses, name="Crash")[1]["eligible_own_funds"] == approx(40)


@pytest.mark.parametrize("year", [0, 1])
def test_a_dividend_is_cut_no_further_than_to_nothing(year):
    years = central(office(), BusinessPlan(2), YearlyStress("Central", year, "dividend", -10))
    assert [year["eligible_own_funds"] for year in years] == approx([100] * 3)


def test_just_enough_capital_allows_for_the_debt_that_it_makes_eligible():
    """Restricted tier 1 counts for a quarter of the rest, and in tier 2 for half of the SCR of 25."""
    funds = company.OwnFundItems({"R0140": {"restricted_tier_1": 20.0}})
    business = BusinessPlan(1, actions=[company.ManagementAction("raise_capital", 2)])
    year = central(office(debt=60, own_funds=funds), business)[1]
    assert (year["capital_raised"], year["ratio"]) == approx(((50 - 12.5) / 1.25 - 20, 2))


def test_debt_with_no_coupon_earns_back_a_rise_in_spreads():
    bond = {"asset_class": ["corporate_bond"], "market_value": [100.0], "duration": 4, "rating": 2}
    years = central(simple(bond), BusinessPlan(2), YearlyStress("Central", 1, "corporate_spreads", 0.01))
    assert [year["eligible_own_funds"] for year in years] == approx([100, 96, 96 * 1.01])


def test_a_hedged_foreign_bond_earns_the_rate_at_home():
    rates = {"EUR": curves.Curve([20], [0.02]), "USD": curves.Curve([20], [0.05])}
    market = portfolio.Market(rates, valuation_date=books.CLOSING, symmetric_adjustment=0.0, reporting_currency="EUR")
    holdings = portfolio.Holdings.of(
        **{"asset_class": ["corporate_bond", "currency_forward"], "market_value": [100, 0], "nominal": [100, -100]},
        **{"coupon": [0.05, None], "maturity": [5, 1], "rating": [2, None], "issuer": ["diversified", None]},
        currency=["USD"] * 2,
    )
    closing = company.close(company.Insurer("reinsurance", market, holdings, [], solvency.Tax(), 1e6), "2020")
    assert central(closing, BusinessPlan(1))[1]["eligible_own_funds"] == approx(102)


def extrapolated(**more):
    """As EIOPA publishes it, to five decimals."""
    weights = {20: 0.33, 25: 0.12, 30: 0.48, 40: 0.04, 50: 0.03}
    quotes = [1, 10, 15, *weights], [0.022, 0.0226, 0.0226, 0.0226, 0.0213, 0.02, 0.018, 0.0165]
    parameters = curves.CurveParameters(ufr=0.033, weights=weights, **more)
    rates = curves.risk_free_rates(*quotes, TERMS, regimes.load_regime("2027"), parameters).rates
    return curves.Curve(TERMS, rates.round(5)), parameters


@pytest.mark.parametrize("phase", [None, 2027])
def test_a_later_curve_follows_the_phase_in_and_is_shocked_from_its_own_forward_rate(phase):
    (curve, parameters), regime = extrapolated(phase_in_year=phase), regimes.load_regime("2027")
    for year in range(2028, 2033):
        ultimate, was = np.log(1.033), parameters.phase_in_year
        # Past the first smoothing point, the gap to the UFR dies away at the speed of the year.
        speed, later_speed = (0.11 + 0.018 * (2032 - x) * bool(was) for x in (year - 1, year))
        gap = (np.log(curve.discount(21) / curve.discount(51)) - 30 * ultimate) * speed / (1 - np.exp(-30 * speed))
        curve, parameters = curves.rolled_curve(curve, regime, parameters, year)
        expected = 30 * ultimate + gap * (1 - np.exp(-30 * later_speed)) / later_speed
        assert np.log(curve.discount(20) / curve.discount(50)) == approx(expected, abs=5e-4)
        shock = curves.interest_shock(curve, "up", regime, parameters)
        unshocked = curves.Extrapolation(shock.tabled, shock.extrapolation.smoothing, 0.033)
        assert unshocked.spot(TERMS[20:80]) == approx(curve.spot(TERMS[20:80]), abs=2e-5)


def test_a_path_s_closing_does_not_know_next_year_s_loss_ratio():
    """So the first year of a path is the one-year plan under that year's draw."""
    closing, own = homes(Business("homes", "unearned", 1000)), company.OwnRisks([company.Risk("loss_ratios", 0.1, 1)])
    found = company.plan(closing, BusinessPlan(2, [writes(2000)]), later_regime=None)
    ratios = found.distribution(own, 2).ratios[:, 1]
    for ratio, draw in zip(ratios, own._draws(42, 2, 1)[40:, 0, 0], strict=True):
        same = YearlyStress("Central", 0, "loss_ratios", 0.1 * draw)
        assert ratio == approx(central(closing, BusinessPlan(1, [writes(2000)]), same)[1]["ratio"])
