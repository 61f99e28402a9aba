from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.core.reserving.books import CLOSING, CURVE, PAID, SPOT, book, discount, figures, frame, unearned
from xlsolv import InputError, reserving, usp
from xlsolv.reserving import Business, Link, Origin, Segment, Treaty

DUE = {0.5: 240 + 420, 1.5: 280}
QUOTA = Treaty("homes", "Re", 3, share=0.4, commission=0.25)


def refusal(**facts):
    with pytest.raises(InputError) as caught:
        reserving.provisions(book(**facts), CURVE)
    return str(caught.value)


def test_each_origin_takes_its_own_method_or_ultimate():
    origins = [Origin("homes", 2024, ultimate=1300, reason="A fire"), Origin("Homes", 2025, "incurred_benktander")]
    found = book(origins=origins, loss_ratio=0.8).reserves["homes"]
    assert found.ultimates == approx([1000, 1300, 1190 + 0.2 * (1190 + 0.2 * 1600)])
    assert found.case_reserves.tolist() == [0, 180, 490] and found.ibnr == approx([0, 160, 302])
    assert (found.selected[:2], found.reasons[1]) == (("paid_chain_ladder", "typed"), "A fire")
    assert found.payments[:, :2] == approx(np.array([[0, 0], [340, 0], [0.6 * 792, 0.4 * 792]]))


def test_each_step_of_the_bridge():
    found = figures(booked_reserve=1000, handling=0.05, inflation=0.02, events=0.03)
    inflated = {t: 1.05 * x * 1.02**t for t, x in DUE.items()}
    total, value = sum(inflated.values()), sum(1.03 * x * discount(t) for t, x in inflated.items())
    steps = {"booked_reserve": 1000, "selection": -60, "handling": 47, "inflation": total - 987, "events": 0.03 * total}
    steps["discounting"] = value - 1.03 * total
    assert {name: found[name] for name in steps} == approx(steps)
    assert found["claims_provision"] == approx(value) == found["net_best_estimate"]


def test_a_tail_and_a_reserve_past_the_pattern_are_paid_over_the_tails_years():
    assert book(tail=1.1, tail_years=2).reserves["homes"].payments[0].tolist()[:3] == approx([50, 50, 0])
    late = book(origins=[Origin("homes", 2023, ultimate=1090)], tail_years=3).reserves["homes"]
    assert late.payments[0, :3] == approx([30, 30, 30])


def test_exclusions_and_chosen_factors_reach_their_own_triangle():
    claims = frame(paid=[[100, 800, 1000], *PAID[1:]])
    links = [Link("homes", 1, origin=2023), Link("homes", 2, factor=1.1, triangle="incurred")]
    found = book(claims, links=links).reserves["homes"].by_method
    assert (found["paid_chain_ladder"][2], found["incurred_chain_ladder"][1]) == approx((1400, 1140 * 1.1))


def test_the_premium_provision_by_cash_flows():
    """600 of 1,200 is still to be paid, for the last six months, and a tenth of that lapses."""
    cover = unearned(future_premiums=600, lapse=0.1, expense_ratio=0.08, acquisition_ratio=0.15)
    found, months = figures(business=[cover], handling=0.05), [(k + 0.5) / 12 for k in range(12)]

    def cost(t):
        return 0.08 * discount(t) + 0.7 * 1.05 * (
            0.5 * discount(t + 0.25) + 0.3 * discount(t + 1) + 0.2 * discount(t + 2)
        )

    profit = sum(90 * (0.85 * discount(t) - cost(t)) for t in months[6:])
    assert found["premium_provision"] == approx(sum(100 * cost(t) for t in months[:6]) - profit)
    assert (found["future_profit"], found["lapse_profit"]) == approx((profit, profit))
    assert found["undiscounted_premium_provision"] == approx(1140 * (0.735 + 0.08) - 540 * 0.85)


def test_the_simplified_premium_provision_is_eiopas_formula():
    cover = unearned(future_premiums=600, due=6, expense_ratio=0.1, acquisition_ratio=0.15, method="simplified")
    assert figures(business=[cover])["premium_provision"] == approx(0.8 * 600 + (0.8 - 1 + 0.15) * 600 * discount(0.5))


def test_only_what_is_recognised_and_inside_the_boundary_counts():
    one_year = figures(business=[Business("homes", "bound", 1200, loss_ratio=0.7)])
    long = Business("homes", "bound", 3600, months=36, boundary=12, loss_ratio=0.7)
    found = figures(business=[long, Business("homes", "planned", 900)])
    assert (found["premium_provision"], found["outside_boundary"]) == approx((one_year["premium_provision"], 2400))
    assert found["premium_volume"] == approx(1200 + 900)
    assert "payable" in refusal(business=[unearned(months=24, boundary=12)])
    with pytest.raises(InputError, match="contract boundary"):
        Business("homes", "bound", 3600, months=36)


def test_a_loss_offsets_a_future_profit_only_in_its_own_segment():
    rows = [Business(name, "bound", 1000, due=0, loss_ratio=ratio) for name, ratio in (("homes", 0), ("shops", 2))]
    segments = [Segment("homes", "fire"), Segment("shops", "fire")]
    found = reserving.Book(pd.concat([frame(), frame("shops")]), segments, CLOSING, business=rows)
    assert reserving.provisions(found, CURVE).lines["fire"].figures["future_profit"] == approx(1000)


def test_cover_after_next_year_adds_to_the_premium_volume():
    later = [100 * discount(1 + (k + 0.5) / 12) for k in range(12)]
    rows = [unearned(2400, months=24), Business("homes", "planned", 2400, months=24)]
    assert figures(business=rows, treaties=[QUOTA])["premium_volume"] == approx(0.6 * (2400 + 1.3 * sum(later)))


def test_a_quota_share_and_the_reinsurers_default():
    found = figures(treaties=[QUOTA], handling=0.05, business=[Business("homes", "bound", 1000, due=0, loss_ratio=0)])
    ceded = {t: 0.4 * x * discount(t) for t, x in DUE.items()}
    lost = sum(0.5 * (1 - 0.9976**t) * x for t, x in ceded.items())
    assert (found["claims_recoverable"], found["claims_default"]) == approx((sum(ceded.values()), -lost))
    assert (found["premium_recoverable"], found["premium_default"]) == approx((-300, 0))
    assert found["net_best_estimate"] == approx(found["best_estimate"] - sum(ceded.values()) + lost + 300)
    simplified = figures(treaties=[Treaty("homes", "Re", 3, share=0.4, method="simplified")])
    weighted = sum(t * x * discount(t) ** (1 / t) for t, x in ceded.items())
    assert simplified["claims_default"] == approx(-0.5 * 0.0024 / 0.9976 * weighted)


def test_a_net_triangle_and_ratios_by_origin():
    terms = {"premium_share": 0.1, "probability": 0}
    net = frame(net_paid=[[500, 750, 900], [600, 900], [700]])
    by_triangle = figures(claims=net, treaties=[Treaty("homes", "Re", 2, "net_triangle", **terms)])
    ratios = [Origin("homes", 2024, ceded=60 / 240), Origin("homes", 2025, ceded=140 / 700)]
    halves = [Treaty("homes", name, 2, "ratios", share=0.5, **terms) for name in "AB"]
    expected = (60 + 84) * discount(0.5) + 56 * discount(1.5)
    assert (by_triangle["recoverables"], figures(origins=ratios, treaties=halves)["recoverables"]) == approx(
        [expected] * 2
    )
    assert "homes, origin 2024 needs its ceded share" in refusal(origins=ratios[1:], treaties=halves)
    assert "add up to 50" in refusal(origins=ratios, treaties=halves[:1])
    assert "would not be used" in refusal(origins=ratios, treaties=[QUOTA])


def test_actual_against_expected():
    claims = frame(paid=[[400, 640, 800, 800], [500, 800, 1030], [600, 900], [700]], incurred=None, premiums=[1500] * 4)
    found = book(claims, origins=[Origin("homes", 2024, prior_ultimate=1300)]).review("homes")
    assert found.prior_ultimates == approx([800, 1000, 1300]) and found.reported == (False, False, True)
    assert (found.expected_paid, found.actual_paid.tolist()) == (approx([0, 200, 0.6 * 700]), [0, 230, 300])
    assert found.changes == approx([0, 30, 900 * 1830 / 1440 - 1300])


def test_a_closing_in_march_reserves_what_has_been_earned():
    paid = [[500, 800, 1000, 1000], [500, 800, 850], [500, 575], [125]]
    march = book(frame(paid=paid, incurred=None, premiums=[1250] * 3 + [312.5]), date(2025, 3, 31), loss_ratio=0.8)
    for method in ("paid_chain_ladder", "paid_bornhuetter_ferguson", "paid_cape_cod", "paid_benktander"):
        assert march.reserves["homes"].by_method[method] == approx([1000, 1000, 1000, 250])
    assert march.reserves["homes"].payments[2, :2] == approx([275, 150])
    review, found = march.review("homes"), reserving.provisions(march, CURVE)
    assert review.expected_paid == approx(review.actual_paid) and review.changes == approx([0] * 3)
    assert found.total.figures["earned_premium"] == 1250 and not found.findings["diagonal"]
    assert "first months alone" in found.findings["selections"]


def test_a_young_segment_borrows_a_pattern_or_is_refused():
    claims = pd.concat([frame(), frame("shops", [[50]], [[90]], [200])])
    with pytest.raises(InputError, match="shops, origin 2025 has no payment pattern"):
        _ = reserving.Book(claims, [Segment("homes", "fire"), Segment("shops", "fire")], CLOSING).reserves
    found = reserving.Book(claims, [Segment("shops", "fire", pattern="homes"), Segment("homes", "fire")], CLOSING)
    assert found.reserves["shops"].payments[0, :2] == approx([30, 20])


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        ({"claims": frame(premiums=[1250, None, 2000]), "method": "paid_cape_cod"}, "homes, origin 2024: its premium"),
        ({"method": "expected_loss_ratio"}, "needs an expected loss ratio"),
        ({"claims": frame(incurred=None), "method": "incurred_chain_ladder"}, "needs incurred claims"),
        ({"claims": frame().drop(index=1)}, "homes, origin 2023 has no row for 2024"),
        ({"claims": frame().drop(index=2)}, "homes, origin 2023 has no row for 2025"),
        ({"claims": frame().drop(index=[3, 4])}, "no row for the origin 2024"),
        ({"claims": pd.concat([frame(), frame()[:1]])}, "keep one"),
        ({"claims": pd.concat([frame(), frame("shops")])}, '"shops" has claims'),
        ({"claims": frame(incurred=[[800, None, 1000], [960, 1140], [1190]])}, "origin 2023: the incurred amount"),
        ({"claims": frame(paid=[[500, 300, 100], [600, 360], [700]])}, "increments"),
        ({"valuation_date": date(2026, 12, 31)}, "latest diagonal is in 2025"),
        ({"origins": [Origin("homes", 2019, ultimate=5)]}, "and not 2019"),
        ({"origins": [Origin("homes", 2025, premium=2)]}, "a premium of 2,000"),
        ({"origins": [Origin("home", 2025)]}, "not in the table of segments"),
        ({"links": [Link("homes", 2, origin=2024)]}, "no such paid link ratio"),
        ({"claims": frame(net_paid=[[500, 750, 900], [600, 900], [700]])}, "needs a treaty"),
        ({"claims": frame(premiums=[1.25, 1.5, 2]), "method": "paid_benktander", "loss_ratio": 0.8}, "units the same"),
        ({"claims": frame(incurred=[[0.8, 0.9, 1], [0.9, 1.1], [1.2]]), "method": "incurred"}, "units the same"),
        ({"treaties": [QUOTA, QUOTA]}, "keep one"),
    ],
)
def test_a_faulty_book_is_refused_with_its_segment_and_origin(facts, cause):
    assert cause in refusal(**facts)


@pytest.mark.parametrize(
    ("facts", "name"),
    [
        ({"claims": frame(premiums=[1.25, 1.5, 2])}, "units"),
        ({"booked_reserve": -940}, "units"),
        ({"origins": [Origin("homes", 2025, ultimate=1.4, reason="In thousands")]}, "selections"),
        ({"origins": [Origin("homes", 2025, ultimate=1500)]}, "reasons"),
        ({"tail": 1}, "tails"),
        ({"business": []}, "cover"),
        ({"business": [unearned(expense_ratio=0.1)] * 2}, "cover"),
        ({"claims": frame(net_paid=[[500, 750, 900], [600, 900], [700]]), "treaties": [QUOTA]}, "ceded"),
    ],
)
def test_what_is_seldom_true_is_doubted(facts, name):
    usual = {"business": [unearned(expense_ratio=0.1)], "tail": 1.01}
    assert not any(reserving.provisions(book(**usual), CURVE).findings.values())
    assert reserving.provisions(book(**usual | facts), CURVE).findings[name].startswith("homes: ")


def test_incurred_below_paid_is_only_a_warning():
    found = reserving.provisions(book(frame(incurred=[[800, 790, 1000], [960, 1140], [1190]])), CURVE)
    assert found.warnings == ["Incurred is below paid in homes, origin 2023."] and not found.findings["units"]


def test_the_order_of_the_rows_and_the_unit_change_nothing():
    amounts = ["paid", "incurred", "premium"]
    claims = frame().sample(frac=1, random_state=1)
    claims[amounts] *= 1000
    facts = {"method": "incurred_cape_cod", "treaties": [QUOTA]}
    assert figures(claims=claims, **facts)["net_best_estimate"] == approx(1000 * figures(**facts)["net_best_estimate"])


def test_a_book_of_data_frames():
    segments = pd.DataFrame({"segment": ["homes"], "line": ["fire"], "tail": ["1.1"]})
    treaties = pd.DataFrame({"segment": ["homes"], "reinsurer": ["Re"], "rating": ["BBB"], "share": [0.4]})
    found = reserving.provisions(
        reserving.Book(frame(), segments, CLOSING, treaties=treaties), pd.Series(SPOT, range(1, 9))
    )
    assert found.to_frame().loc["fire", "recoverables"] == figures(tail=1.1, treaties=[QUOTA])["recoverables"]


def test_a_lines_history_is_the_data_of_its_usps():
    found = book(treaties=[QUOTA]).history("fire", net=True).to_frame() / 0.6
    assert found.premiums.tolist() == approx([1250, 1500, 2000]) and found.losses.tolist() == approx([800, 960, 1190])
    assert found.loc[2025].tolist()[2:] == approx([150 + 360, 200 + 540])
    paid = [[100 + i * j % 7 + 60 * min(j, 4) for j in range(6 - i)] for i in range(6)]
    triangle = book(frame(paid=paid, incurred=None, premiums=[500] * 6)).history("fire").paid
    expected = usp.reserve_sigma(reserving.Triangle([row + [np.nan] * (6 - len(row)) for row in paid]))
    assert usp.reserve_sigma(triangle).sigma == expected.sigma


def test_a_segment_with_no_claims_yet_has_triangles_of_nothing():
    segments = [Segment("homes", "fire"), Segment("shops", "fire", pattern="homes")]
    cover = [Business("shops", "unearned", 100, loss_ratio=0.7)]
    found = reserving.provisions(reserving.Book(frame(), segments, CLOSING, business=cover), CURVE)
    old, new = (reserving.by_origin(found, segment.segment) for segment in segments)
    assert old.undiscounted == approx([0, 240, 700])
    for name, amounts in vars(new).items():
        assert amounts.shape == getattr(old, name).shape
        assert not amounts.any()
