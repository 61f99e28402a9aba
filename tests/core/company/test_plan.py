"""The business plan: its accounts by hand, its stresses against the sensitivities, and its assessments."""

from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import norm

from tests import composites, funds
from tests.core.reserving import books
from xlsolv import InputError, alm, company, curves, esg, orsa, reserving, solvency, usp
from xlsolv.company import BusinessPlan, ManagementAction, Risk, Underwriting, YearlyStress
from xlsolv.scr import portfolio

FIRE = [Underwriting("fire", 1, 150e6, 0.7, 0.1, 0.15)]
MARKET = replace(composites.MARKET, parameters=replace(composites.PARAMETERS, weights={20: 0.4, 30: 0.6}))


def simple(holdings, *kinds, rate=0.0, day=books.CLOSING, **facts):
    market = portfolio.Market({None: curves.Curve([20], [rate])}, valuation_date=day, symmetric_adjustment=0.0)
    frame = pd.DataFrame({"issuer": "diversified", **holdings})
    facts = {"tax": solvency.Tax(), "unit": 1e6} | facts
    return company.close(company.Insurer("reinsurance", market, frame, kinds, **facts), "2020")


def office(debt=0.0, **facts):
    """Its SCR is a quarter of the building."""
    holdings = {"asset_class": ["property"], "market_value": [100.0]}
    return simple(holdings, other_liabilities={"R0800": debt}, **facts)


def central(closing, business, *stresses, name="Central"):
    return company.plan(closing, business, stresses, later_regime=None).scenarios[name]


@pytest.fixture(scope="module")
def composite():
    savings = composites.savings(5, 14, 16, 10, hedged=funds.hedges())
    savings = replace(savings, fund=funds.with_everything(savings.fund))
    treaties = [reserving.Treaty("fire", "Re", 2, share=0.2, commission=0.25)]
    kinds = composites.book(treaties=treaties), composites.policies(40), savings
    funds_ = company.OwnFundItems({"R0140": {"tier_2": 90e6}}, foreseeable_dividends=5e6)
    return company.close(
        composites.insurer(*kinds, market=MARKET, own_funds=funds_, holdings=composites.holdings(14)), "2020"
    )


def test_a_non_life_year_by_hand():
    """The pattern is 50%, 30% and 20%, and half of a year's premium is unearned at its end."""
    rows = [reserving.Business("homes", "unearned", 1000), reserving.Business("homes", "planned", 1000)]
    book = company.NonLifeBook(books.book(business=rows, loss_ratio=0.6, written_premium=2000))
    cash = {"asset_class": ["cash_in_hand"], "market_value": [3000.0]}
    closing = simple(cash, book, tax=solvency.Tax(0.25, 1060))
    business = BusinessPlan(2, [Underwriting("homes", 1, 2400, 0.7, 0.1, 0.2)], other_expenses=20, payout=0.4)
    first, second = central(closing, business)[1:]
    incurred = 0.6 * 1000 + 0.7 * 1200
    paid = 240 + 420 + 0.5 * 0.75 * incurred  # what happens in the last quarter is paid after the year
    assert [first[f"non_life_{item}"] for item in ("premiums", "claims", "expenses")] == approx(
        [2400, -paid, -120 - 480]
    )
    profit = 2200 - incurred - 600 - 20
    assert (first["profit_before_tax"], first["tax"], first["foreseeable_dividends"]) == approx(
        (profit, -profit / 4, 0.3 * profit)
    )
    assert first["investments"] == approx(3000 + 2400 - paid - 620 - profit / 4)
    assert first["non_life_provisions"] == approx(280 + 0.625 * incurred + 0.8 * 1200)
    assert (second["profit_before_tax"], second["dividends_paid"]) == approx(
        (2400 * (1 - 0.7 - 0.1 - 0.2) - 20, -0.3 * profit)
    )


def test_a_bond_pays_and_matures_and_its_cash_is_reinvested_at_its_spread():
    bond = {"asset_class": ["corporate_bond"], "market_value": [100.0], "nominal": 100, "coupon": 0.05, "maturity": 2}
    found = company.plan(simple(bond | {"rating": 2}, rate=0.03), BusinessPlan(3, spread_lost=0.5), later_regime=None)
    assert [year["eligible_own_funds"] for year in found.scenarios["Central"]] == approx(100 * 1.04 ** np.arange(4))
    held = found.closing(2).insurer.holdings
    assert (held.maturity.tolist(), held.coupon, set(held.rating)) == ([4, 5], approx([0.05, 0.05]), {2})


def test_a_loss_is_relieved_against_later_profits():
    closing = office(tax=solvency.Tax(0.25, 100, asset_limit=1000))
    years = central(closing, BusinessPlan(3, property_premium=0.1), YearlyStress("Central", 1, "property", -0.1))
    assert [year["tax_paid"] for year in years[1:]] == approx([-2.5, 0, -(99 * 1.1 * 1.1 - 110) / 4])
    assert [year["tax"] for year in years[1:]] == approx([-year["profit_before_tax"] / 4 for year in years[1:]])


def test_year_0_is_the_closing_and_every_change_in_own_funds_has_its_parts(composite):
    sales = pd.DataFrame(
        {
            "product": ["term_assurance"],
            "sex": "male",
            "age": 40,
            "amount": 2e5,
            "term": 10,
            "premium": 900,
            "count": 500,
        }
    )
    actions = [
        ManagementAction("cut_dividend", 9),
        ManagementAction("sell_equities", 9, 0.5),
        ManagementAction("raise_capital", 9, 1e7),
    ]
    business = BusinessPlan(2, FIRE, sales, 0.1, 0.04, 0.02, 0.3, 7, 1e6, 0.05, 0.5, actions)
    sizes = {"rates": -0.005, "equity": -0.3, "currencies": 0.1, "inflation": 0.01, "lapse_wave": 0.2, "reserves": 0.1}
    sizes |= {"catastrophe": 1e7, "government_spreads": 0.01, "loss_ratios": 0.1, "premiums": -0.2, "capital": 5e6}
    stresses = [YearlyStress("All", k % 2, *pair) for k, pair in enumerate(sizes.items())]
    found = company.plan(composite, business, stresses, (0.2, 0.3))
    for years in found.scenarios.values():
        assert (years[0]["ratio"], years[0]["mcr"]) == (composite.ratio, composite.mcr)
        assert [year["regime"] for year in years] == ["2020", "2020", "2027"]
        for was, now in pairwise(years):
            parts = [amount for name, amount in now.items() if name.startswith("change_")]
            assert now["eligible_own_funds"] - was["eligible_own_funds"] == approx(sum(parts), abs=1e-3)
            assert now["change_life_provisions"] == approx(0, abs=1e-3)
    stressed = found.scenarios["All"]
    assert (stressed[1]["va"], stressed[1]["capital_raised"]) == approx((0.002 + 0.2 * 0.01, 15e6))
    assert found.lowest_ratio == min(found.to_frame()["ratio"])


@pytest.mark.parametrize(
    "sizes",
    [
        {"rates": -0.005, "equity": -0.25, "corporate_spreads": 0.01, "property": -0.1, "downgrade": 1},
        {"reserves": 0.1, "loss_ratios": 0.05, "inflation": 0.01, "catastrophe": 2e7, "dividend": 1e6},
        {"lapses": 0.3, "mortality": -0.1, "expenses": 0.1, "lapse_wave": 0.1},
    ],
)
def test_a_stress_in_the_last_year_is_that_sensitivity_of_the_central_plan(composite, sizes):
    stresses = [YearlyStress("Stress", 1, *pair) for pair in sizes.items()]
    found = company.plan(composite, BusinessPlan(1, FIRE, equity_premium=0.03), stresses, (0.2, 0.3))
    same = [company.Stress("Stress", *pair) for pair in sizes.items()]
    expected, year = (
        company.sensitivities(found.closing(1), same, (0.2, 0.3)).runs["Stress"],
        found.scenarios["Stress"][1],
    )
    assert (year["eligible_own_funds"], year["scr"]) == approx((expected.eligible_own_funds, expected.scr), rel=1e-9)
    assert year["ratio"] != approx(found.scenarios["Central"][1]["ratio"], rel=1e-3)


def test_a_wave_of_lapses_costs_what_the_alm_s_mass_lapse_does():
    savings = composites.savings(4, 14, 32, 15)
    points = replace(savings.fund.model_points, guaranteed_rate=np.zeros(4), profit_share=np.full(4, 0.85))
    savings = replace(savings, fund=replace(savings.fund, model_points=points))
    closing = company.close(composites.insurer(savings, market=MARKET), "2020")
    found = company.plan(closing, BusinessPlan(1), [YearlyStress("Wave", 1, "lapse_wave", 0.4)], later_regime=None)
    before, after = (found.closing(1, name) for name in ("Central", "Wave"))
    fund, market = before._stated.liabilities[0].fund, before.insurer.market
    paths = esg.simulate(savings.economy, alm.scenario_curve(market, "2020"), savings.sampling)
    shock = alm.solvency(fund, market, paths, "2020").shocks["mass_lapse"]
    lost = [x.figures["excess_before_tax"] + x.figures["risk_margin"] for x in (before, after)]
    assert (shock.points.all(), lost[0] - lost[1]) == (True, approx(shock.net, rel=1e-6))


def test_management_acts_in_order_and_only_under_its_limit():
    holdings = {"asset_class": ["equity_type_1"], "market_value": [100.0]}
    actions = [
        ManagementAction("cut_dividend", 1.5),
        ManagementAction("sell_equities", 1.5, 0.25),
        ManagementAction("raise_capital", 1.6),
    ]
    closing = simple(holdings, other_liabilities={"R0800": 62.0})
    year = central(closing, BusinessPlan(1, equity_premium=0.1, payout=1, actions=actions))[1]
    scr = 0.39 * 0.75 * 110  # 48 over 42.9 is still under 150% once the dividend is cut, and 48 over this is too
    assert (year["actions"], year["scr"]) == ("dividend cut, equities sold, capital raised", approx(scr))
    assert (year["capital_raised"], year["ratio"]) == approx((1.6 * scr - 48, 1.6))
    assert central(office(), BusinessPlan(1, actions=actions))[1]["actions"] == ""


@pytest.mark.parametrize(("day", "regimes"), [(date(2026, 1, 29), ["2020", "2027"]), (date(2026, 1, 30), ["2027"] * 2)])
def test_the_regime_changes_on_30_january_2027(day, regimes):
    years = company.plan(office(day=day), BusinessPlan(2)).scenarios["Central"]
    assert [year["regime"] for year in years] == ["2020", *regimes]


def test_the_need_is_what_keeps_the_worst_year_at_the_appetite():
    crash = [YearlyStress("Crash", 2, "property", -0.3)]
    found = company.plan(office(debt=60), BusinessPlan(3), crash, later_regime=None)
    own = company.OwnRisks([Risk("property", 0.2)])
    result = found.assessment(company.Appetite(1.2, 0.01, other_risks=3), own)
    loss = 100 * (1 - np.exp(-0.2 * norm.ppf(0.995)))
    assert (result.gap.losses["property"], result.gap.scr) == (approx((25, loss)), approx((25, loss)))
    assert (result.need_today, result.need_for_the_plan) == approx((loss + 3, 40 + 1.2 * 17.5 - 10))
    assert (result.breaches, result.solvency_need) == ({"Central": None, "Crash": 2}, result.need_for_the_plan)
    with pytest.raises(InputError, match="needs a row for property"):
        found.assessment(company.Appetite(), company.OwnRisks([Risk("equity", 0.2)]))


def test_the_gap_takes_the_usp_of_the_book_s_own_triangle():
    draw = np.random.default_rng(3)
    paid = [np.cumsum(1000 * 0.5 ** np.arange(8 - i) * draw.uniform(0.8, 1.2, 8 - i)).tolist() for i in range(8)]
    book = books.book(books.frame("homes", paid, None, [2500] * 8), written_premium=2500)
    closing = simple({"asset_class": ["cash_in_hand"], "market_value": [9000.0]}, company.NonLifeBook(book))
    gap = (
        company.plan(closing, BusinessPlan(1, [Underwriting("homes", 1, 0, 0, 0, 0)]))
        .assessment(company.Appetite())
        .gap
    )
    sigma = usp.reserve_sigma(reserving.Triangle([[*row, *[np.nan] * (8 - len(row))] for row in paid]), "fire").sigma
    premium, reserve = 0.08 * 0.8 * 2500, sigma * closing.figures["fire_reserve_volume"]
    assert gap.sigmas == {"fire_reserve": approx((0.1, sigma))}
    assert gap.losses["non_life"] == approx(
        (closing.figures["non_life"], 3 * np.sqrt(premium**2 + premium * reserve + reserve**2))
    )


def test_the_chance_of_a_breach_is_that_of_the_lognormal_law():
    """The ratio is under 100% once the building is worth under 80."""
    found = company.plan(office(debt=60), BusinessPlan(1), later_regime=None)
    result = found.distribution(company.OwnRisks([Risk("property", 0.3)]), 300)
    expected = norm.cdf((np.log(0.8) + 0.045) / 0.3)
    assert result.chance_below(1.0) == approx([0, expected], abs=3 * np.sqrt(expected * (1 - expected) / 300))
    assert (result.to_frame()["50%"][1], result.by_proxy) == (approx(4 - 2.4 / np.exp(-0.045), abs=0.15), 0)


@pytest.mark.slow
def test_the_fund_s_proxy_is_used_only_if_its_backtest_passes(monkeypatch):
    from xlsolv.company._planning import distribution

    monkeypatch.setattr(distribution, "_FITTED", 10)
    monkeypatch.setattr(distribution, "_TESTED", 2)
    closing = company.close(
        composites.insurer(composites.savings(2, 9, 8, 5), holdings=composites.holdings(9), market=MARKET), "2020"
    )
    found, own = company.plan(closing, BusinessPlan(1)), company.OwnRisks([Risk("equity", 0.15)])
    quick, strict = (found.distribution(own, 13, tolerance=tolerance) for tolerance in (0.05, 1e-9))
    assert (quick.by_proxy > 0.5, strict.by_proxy, len(strict.proxy_errors)) == (True, 0, 2)
    assert (quick.ratios != strict.ratios).any() and quick.ratios == approx(strict.ratios, abs=0.03)


@pytest.mark.slow
def test_two_processes_give_the_same_figures_and_a_cancelled_plan_resumes(tmp_path):
    closing, business = office(), BusinessPlan(2, property_premium=0.05)
    stresses = [YearlyStress(f"Fall {k}", 1, "property", -k / 10) for k in range(1, 4)]
    expected = company.plan(closing, business, stresses).scenarios
    assert company.plan(closing, business, stresses, runner=orsa.Runner(2)).scenarios == expected

    def cancel(share):
        if share >= 0.5:
            raise KeyboardInterrupt

    runner, shares = orsa.Runner(1, folder=tmp_path), []
    with pytest.raises(KeyboardInterrupt):
        company.plan(closing, business, stresses, runner=runner, progress=cancel)
    assert company.plan(closing, business, stresses, runner=runner, progress=shares.append).scenarios == expected
    assert (shares[0], [*tmp_path.iterdir()]) == (0.5, [])


@pytest.mark.parametrize(
    ("business", "stresses", "message"),
    [
        (lambda: BusinessPlan(3), [], "needs a row for year 1 of fire"),
        (lambda: BusinessPlan(3, [replace(FIRE[0], segment="fyre")]), [], '"fyre" is not a segment'),
        (lambda: BusinessPlan(3, FIRE * 2), [], "same segment and year"),
        (lambda: BusinessPlan(3, [replace(FIRE[0], loss_ratio=70)]), [], "65% is 0.65"),
        (lambda: BusinessPlan(3, FIRE, payout=50), [], "5% is 0.05"),
        (
            lambda: BusinessPlan(3, FIRE, pd.DataFrame({"product": ["annuity"], "age": 65, "amount": 1})),
            [],
            "needs its premium",
        ),
        (lambda: BusinessPlan(3, FIRE), [YearlyStress("Late", 4, "equity", -0.1)], "no year 4"),
        (lambda: BusinessPlan(3, FIRE), [YearlyStress(name, 1, "equity", -0.1) for name in ("A", "a ")], "twice"),
    ],
)
def test_refusals(composite, business, stresses, message):
    with pytest.raises(InputError, match=message):
        company.plan(composite, business(), stresses)


def test_figures_of_your_own_are_not_carried_into_later_years():
    with pytest.raises(InputError, match="no later values"):
        company.plan(office(interest_charges={"interest_up": 5.0}), BusinessPlan())


def test_a_scenario_that_does_no_harm_is_named():
    stresses = [YearlyStress("Crash", 1, "property", 0.3), YearlyStress("Fall", 2, "property", -0.3)]
    (note,) = company.plan(office(), BusinessPlan(2), stresses, later_regime=None).notes
    assert "the central plan's in: Crash. A fall takes a minus sign" in note


def test_underwriting_past_the_plan_s_end_is_named():
    """The year after the last one is used, for the premium volume."""
    book = company.NonLifeBook(books.book(loss_ratio=0.6, written_premium=2000))
    closing = simple({"asset_class": ["cash_in_hand"], "market_value": [3000.0]}, book)
    rows = [Underwriting("homes", year, 2000, 0.7, 0.1, 0.2) for year in (1, 2, 3)]
    notes = company.plan(closing, BusinessPlan(1, rows), later_regime=None).notes
    assert notes == ["The underwriting of year 3 is not used, as the plan ends with year 1."]
