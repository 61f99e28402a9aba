"""Charges and cash flows from the insurer's own models, and the reinsurers of its policies."""

from dataclasses import replace
from datetime import date
from math import hypot, sqrt

import pandas as pd
import pytest
from pytest import approx

from tests import composites
from tests.core.company import insurers
from tests.core.company import test_non_life_book as non_life
from tests.core.company.test_policies import RICH, close, failed, policies
from tests.core.life.by_hand import annuity, p, times, v
from tests.core.life.test_products import pension
from tests.core.reserving.books import discount, unearned
from xlsolv import InputError, company
from xlsolv.company import LifeReinsurer, OwnCharge, OwnFlow, Stress
from xlsolv.company._policies import typed_part
from xlsolv.scr import portfolio
from xlsolv.scr.default import Exposure


def charged(*charges, insurer=insurers.non_life, regime="2020"):
    return company.close(insurer(own_charges=[OwnCharge(*charge) for charge in charges]), regime)


def finding(closing, name="own_figures"):
    return next(check.finding for check in closing.checks if check.name == name)


def test_a_sub_module_takes_the_place_of_ours_down_to_the_risk_margin():
    ours, typed = charged(), charged(("non_life_premium_reserve", 3000), ("non_life_lapse", 400))
    figures, charge, market = typed.figures, hypot(3000, 400), ours.figures["market"]
    assert figures["bscr"] == approx(sqrt(charge**2 + market**2 + 0.5 * charge * market))
    operational = 0.03 * ours.figures["non_life_provisions"]
    assert figures["risk_margin"] == approx(
        ours.figures["risk_margin"] * (charge + operational) / (ours.figures["non_life"] + operational)
    )
    premium, reserve = 0.08 * 0.8 * 8000, 0.1 * 9500
    assert typed.own_figures[0].our_gross == approx(3 * sqrt(premium**2 + premium * reserve + reserve**2))
    assert sum(share for _, share in typed.contributions.values()) == approx(figures["bscr"])
    assert figures["mcr_linear"] == ours.figures["mcr_linear"]


@pytest.mark.parametrize("name", company.CHARGES)
def test_every_charge_is_the_one_typed(name):
    flows = company.CashFlows(pd.DataFrame({"term": [5], "amount": [9000], "line": "health_slt"}))
    health = company.LifeScenarios([company.LifeScenario("lapse_up", 0, 0, 0, 50, 50)], "health_slt")
    losses = company.CatastropheLosses(dict.fromkeys(company.SCENARIOS, 100.0))
    volumes = company.NonLifeVolumes(
        [replace(insurers.non_life().liabilities[1].volumes[0], segment="medical_expense")]
    )
    kinds = [*insurers.life().liabilities, flows, health, losses, volumes, insurers.non_life().liabilities[0]]
    is_shared = not name.startswith(("non_life", "natural", "man_made", "catastrophe", "nslt", "health_nslt"))
    own = OwnCharge(name, 777, 555 if is_shared else None)
    figures = company.close(insurers.life(liabilities=kinds, own_charges=[own])).figures
    key = "{}" if name in figures else "{}_loss"
    assert (figures[key.format(name)], figures["net_" + key.format(name)]) == approx((777, own.net or 777))


def test_a_whole_module_is_spread_over_its_parts():
    ours = charged(insurer=insurers.life).figures
    typed = charged(("market", 2 * ours["market"], ours["net_market"]), insurer=insurers.life)
    assert (typed.figures["market_equity"], typed.figures["net_market_equity"]) == approx((24_000, 0.7 * 12_000))
    assert not finding(typed)


def test_a_charge_of_another_regime_a_missing_net_and_another_unit_are_doubted():
    own = ("market_equity", 5000, None, 2027)
    assert charged(own, regime="2027").figures["market_equity"] == 5000
    assert charged(own).figures["market_equity"] == approx(4000)
    assert "ours stands under 2020" in finding(charged(own))
    assert "absorbs 3,600 of ours" in finding(charged(("market_equity", 11_000), insurer=insurers.life))
    assert finding(charged(("market_equity", 4e6))) == "Market equity: yours is 4,000,000, and ours 4,000."


@pytest.mark.parametrize(
    ("charges", "words"),
    [
        ([("market", 1), ("market_equity", 1)], "whole or by its parts"),
        ([("default", 1), ("default", 2, None, "2020")], "give a charge once"),
        ([("life", 1)], "no loss in life to spread"),
        ([("market", 1, 2)], "cannot raise"),
        ([("market", -1)], "negative"),
        ([("non_life", 2, 1)], "no profit sharing absorbs"),
        ([("operational", 1)], "is none of"),
    ],
)
def test_a_charge_that_cannot_be_meant_is_refused(charges, words):
    with pytest.raises(InputError, match=words):
        charged(*charges)


CLAIMS = [OwnFlow("fire", 0.5, 800, 300, "claims"), OwnFlow("fire", 3.3, 400, 100, "claims")]


def with_book(**changes):
    return non_life.insurer(non_life.kind(treaties=[non_life.QUOTA], business=[unearned()]), **changes)


def test_own_claims_set_the_provision_the_volumes_and_what_reinsurers_owe():
    ours, typed = (company.close(with_book(own_flows=given)) for given in ((), CLAIMS))
    gross, net = 800 * discount(0.5) + 400 * discount(3.3), 500 * discount(0.5) + 300 * discount(3.3)
    premium, figures = ours.figures["fire_premium_provision"], typed.figures
    assert figures["best_estimate_non_life"] == approx(gross + premium, rel=1e-6)
    assert (figures["fire_reserve_volume"], figures["fire_premium_provision"]) == approx((net, premium), rel=1e-6)
    on_cover = ours.figures["fire_recoverables"] - 0.4 * ours.figures["fire_claims_provision"]
    assert figures["mcr_non_life_fire_provisions"] == approx(net + premium - on_cover, rel=1e-6)
    assert typed.insurer.counterparties[0].value == approx(gross - net + on_cover, rel=1e-6)
    (own,) = typed.own_figures
    assert (own.name, own.our_gross) == ("fire_claims_provision", ours.figures["fire_claims_provision"])
    assert failed(typed) == failed(ours)
    runs = company.sensitivities(typed, [Stress("up", "reserves", 0.1)]).runs
    assert runs["up"].figures["fire_claims_provision"] == approx(1.1 * gross, rel=1e-6)


def test_own_premium_flows_may_run_past_ours():
    flows = [OwnFlow("fire", 0, -50, None, "premium"), OwnFlow("fire", 20, 900, None, "premium")]
    insurer = composites.insurer(composites.book(), own_flows=flows, volumes=company.Volumes())
    market = replace(insurer.market, parameters=replace(insurer.market.parameters, va=0))
    figures = company.close(replace(insurer, market=market)).figures
    assert figures["fire_premium_provision"] == approx(900 * market.curves[None].discount(20) - 50)


def test_own_flows_of_the_policies_keep_the_projected_shocks():
    kind, flows = policies(pension(amount=1000)), [OwnFlow("other_life", 10, 20_000)]
    ours, typed = close(kind), close(kind, own_flows=flows)
    assert (typed.figures["best_estimate_other_life"], typed.figures["mcr_other"]) == approx([20_000 * v(10)] * 2)
    assert typed.figures["life_longevity"] == ours.figures["life_longevity"]
    assert typed.own_figures[0].our_gross == approx(1000 * annuity(65))
    assert failed(typed) == failed(ours)
    assert typed.without_va.figures["best_estimate_other_life"] == approx(20_000 * v(10))


@pytest.mark.parametrize(
    ("flow", "words"),
    [
        (OwnFlow("with_profit_guaranteed", 1, 1), "differ in each scenario"),
        (OwnFlow("non_life", 1, 1), "one line of business"),
        (OwnFlow("fire", 1, 1), "claims or of the premium"),
        (OwnFlow("credit", 1, 1, None, "claims"), "nothing to replace"),
        (OwnFlow("other_life", 1, 1), "nothing to replace"),
        (OwnFlow("fire", 2027, 1, None, "claims"), "in years"),
        (OwnFlow("fire", 1, 1, 1, "claims"), "nobody is known to owe"),
    ],
)
def test_flows_that_cannot_be_meant_are_refused(flow, words):
    with pytest.raises(InputError, match=words):
        company.close(non_life.insurer(non_life.kind(), own_flows=[flow]))


CEDED = policies(pension(amount=1000) | {"ceded": 0.4})
WEAK = [LifeReinsurer("Weak Re", 5)]


def kept(t, chance=0.042):
    """The share of a recovery in t years that is expected to be paid."""
    return 1 - 0.5 * (1 - (1 - chance) ** t)


def lost(chance=0.042):
    return sum(400 * p(65, t) * (1 - kept(t, chance)) * v(t) for t in range(1, 60))


def test_a_ceded_annuity_loses_each_reinsurers_expected_default():
    found = close(CEDED, life_reinsurers=[LifeReinsurer("A", 2, 0.75), LifeReinsurer("B", 5, 0.25)])
    owed = [0.75 * (400 * annuity(65) - lost(0.0005)), 0.25 * (400 * annuity(65) - lost())]
    assert [line.value for line in found.insurer.counterparties] == approx(owed)
    figures, net = found.figures, 1000 * annuity(65) - sum(owed)
    assert (figures["recoverables_other_life"], figures["mcr_other"]) == approx((sum(owed), net))
    assert figures["excess"] + figures["risk_margin"] == approx(30_000 - net)
    for name in ("recoverables_other_life", "mcr_other"):
        assert typed_part(name, figures[name], found._position.kinds) == 0


def test_the_adjusted_flows_meet_interest_risk_and_a_move_in_the_markets():
    terms = range(1, 60)
    flows = {"amount": [1000 * p(65, t) for t in terms], "ceded": [400 * p(65, t) * kept(t) for t in terms]}
    typed = close(company.CashFlows(pd.DataFrame({"term": terms, **flows, "line": "other_life"})))
    found, move = close(CEDED, life_reinsurers=WEAK), portfolio.MarketMove(rates=0.01)
    for ours, theirs in ((found, typed), (found.after(move), typed.after(move))):
        for name in ("recoverables_other_life", "market_interest_down"):
            assert ours.figures[name] == approx(theirs.figures[name])


def test_a_reinsurers_default_is_no_gain_even_beside_another_line():
    """The reinsurer of the profitable policy takes more in premiums than it pays."""
    profitable = RICH | {"ceded": 0.5}
    owed = close(policies(profitable)).figures["recoverables_other_life"]
    assert close(policies(profitable), life_reinsurers=WEAK).figures["recoverables_other_life"] == owed < 0
    both = policies(profitable, pension(product="non-life annuity", amount=1000, ceded=0.4, count=1))
    found = close(both, life_reinsurers=WEAK).figures["recoverables_other_life"]
    assert found == approx(owed + 400 * annuity(65) - lost())


def test_monthly_flows_are_adjusted_each_at_its_own_term_beside_a_line_that_is_not_ceded():
    rows = RICH | {"premium": 100, "ceded": 0.5, "frequency": 12}, pension(product="health annuity", count=1)
    kind = policies(*rows, steps="monthly")
    flows = close(kind).market_risk.valuation.liabilities
    owed = sum(x * kept(t) * v(t) for t, x in zip(flows.term, flows.ceded, strict=True))
    found = close(kind, life_reinsurers=WEAK)
    assert (found.figures["recoverables_other_life"], found.figures["recoverables_health_slt"]) == approx((owed, 0))
    yearly = {one.line: sum(one.flows["ceded"]) for one in company.life_lines(found)}
    assert yearly == approx({"other_life": flows.ceded @ kept(flows.term), "health_annuities": 0})
    assert failed(found) == failed(close(kind)) - {"counterparties"}


def test_ceded_flows_of_your_own_are_not_adjusted_again():
    found = close(CEDED, life_reinsurers=WEAK, own_flows=[OwnFlow("other_life", 10, 15_000, 5000)])
    assert [found.figures["recoverables_other_life"], found.insurer.counterparties[0].value] == approx(
        [5000 * v(10)] * 2
    )
    assert found.own_figures[0].our_net == approx(600 * annuity(65) + lost())


def test_the_adjustment_ages_once_and_a_downgrade_is_experience():
    def closing(year, rating):
        market = replace(close(CEDED).insurer.market, valuation_date=date(year, 12, 31))
        return close(CEDED, market=market, life_reinsurers=[LifeReinsurer("Re", rating)])

    steps = company.movement(closing(2025, 4), closing(2026, 5)).steps
    aged = sum(400 * p(65, t) * kept(t, 0.012) * v(t - 1) for t in range(2, 60))
    owed = [steps[cause].figures["recoverables_other_life"] for cause in ("time", "experience")]
    assert owed == approx([aged, 400 * annuity(65) - lost()])


def test_the_policies_give_their_reinsurers_what_would_be_typed():
    owed, effect = 400 * annuity(65), 400 * (annuity(65, times(0.8)) - annuity(65))
    found = close(CEDED, life_reinsurers=[LifeReinsurer("A", 2, 0.75), LifeReinsurer("B", 3, 0.25)])
    lgds = [name.lgd for name in found.default_risk.names]
    pairs = (0.75, lost(0.0005)), (0.25, lost(0.0024))
    assert lgds == approx([share * 0.5 * (owed - loss + 0.5 * effect) for share, loss in pairs], rel=2e-3)
    assert failed(found) == {"policies_expenses"}
    lower = company.sensitivities(found, [Stress("down", "downgrade", 1)]).runs["down"]
    assert [line.rating for line in lower.insurer.counterparties] == [3, 4]


def test_recoverables_that_are_typed_again_are_refused_or_doubted():
    given, owed = {"life_reinsurers": [LifeReinsurer("Life Re", 2)]}, 400 * annuity(65)
    with pytest.raises(InputError, match="give these recoverables already"):
        close(CEDED, **given, counterparties=[Exposure("LIFE RE", "reinsurance", 2, value=owed)])
    assert "repeats" in failed(close(CEDED, **given, counterparties=[Exposure("LR AG", "reinsurance", 2, value=owed)]))
    with pytest.raises(InputError, match="no policy is ceded"):
        close(policies(pension(amount=1000)), **given)
    for value in (owed, owed - lost()):
        with pytest.raises(InputError, match="give these recoverables already"):
            close(CEDED, life_reinsurers=WEAK, counterparties=[Exposure("Weak Re", "reinsurance", 5, value=value)])
    with pytest.raises(InputError, match=r"life_reinsurers.*a step from 0 to 6"):
        close(CEDED, life_reinsurers=[LifeReinsurer("Life Re", 12)])
    with pytest.raises(InputError, match="add up to 100%"):
        close(CEDED, life_reinsurers=[LifeReinsurer("Life Re", 2, 0.4)])


def test_own_figures_age_with_the_prior_and_their_change_is_experience():
    def closing(year, equity):
        market = replace(close(CEDED).insurer.market, valuation_date=date(year, 12, 31))
        flows, charges = [OwnFlow("other_life", 2035 - year, 20_000, 8000)], [OwnCharge("market_equity", equity)]
        return close(
            CEDED, market=market, own_flows=flows, own_charges=charges, life_reinsurers=[LifeReinsurer("R", 2)]
        )

    prior = closing(2025, 6000)
    found = company.movement(prior, closing(2026, 7000))
    aged = found.steps["time"]
    assert aged.figures["best_estimate_other_life"] == approx(20_000 * v(9))
    assert aged.figures["default"] == approx(prior.figures["default"])
    assert {cause: x for cause, x in found.changes("market_equity").items() if x} == {"experience": 1000}
    assert "shows under experience" in found.notes[0]
