from dataclasses import replace
from datetime import date

import pandas as pd
import pytest
from pytest import approx

from tests.core.company.insurers import holdings
from tests.core.reserving.books import CLOSING, CURVE, book, discount, frame, unearned
from xlsolv import InputError, company, reserving, solvency
from xlsolv.curves import CurveParameters
from xlsolv.scr import portfolio, underwriting
from xlsolv.scr.default import Exposure

MARKET = portfolio.Market({None: CURVE}, symmetric_adjustment=0.0)
QUOTA = reserving.Treaty("homes", "Re", 2, share=0.4, probability=0)
DUE = {0.5: 660, 1.5: 280}


def insurer(*kinds, **changes):
    found = company.Insurer("non_life", MARKET, holdings(1500, 2000), kinds, solvency.Tax(), unit=10_000)
    return replace(found, **changes)


def kind(**facts):
    return company.NonLifeBook(book(written_premium=2100, **facts))


def test_a_book_closes_as_its_figures_do_when_they_are_typed():
    value = sum(x * discount(t) for t, x in DUE.items())

    def charge(share):
        premium, reserve = 0.08 * 0.8 * 2000 * share, 0.1 * value * share
        return 3 * (premium**2 + premium * reserve + reserve**2) ** 0.5

    flows = pd.DataFrame({"term": [*DUE], "amount": DUE.values(), "line": "non_life"}).eval("ceded = 0.4 * amount")
    typed = insurer(
        company.CashFlows(flows),
        company.NonLifeVolumes([underwriting.Volume("fire", 1200, 0.6 * value)]),
        counterparties=[Exposure("Re", "reinsurance", 2, value=0.4 * value)],
        other_mitigation=charge(1) - charge(0.6),
        volumes=company.Volumes(
            non_life_premiums=2000,
            prior_non_life_premiums=1500,
            segments=[solvency.SegmentVolume("fire", 0.6 * value, 1260)],
        ),
    )
    expected, found = company.close(typed), company.close(insurer(kind(treaties=[QUOTA])))
    assert {name: found.figures[name] for name in expected.figures} == approx(expected.figures)
    assert found.figures["fire_claims_provision"] == approx(value) and found.figures["market_interest_down"] > 0
    alone = kind(treaties=[QUOTA]).value(MARKET, found.regime)
    assert alone.gross.non_life["premium_reserve"] == approx(charge(0.6)) and alone.cash_flows.net == approx([396, 168])
    move = portfolio.MarketMove(rates=0.01)
    assert found.after(move).ratio == approx(expected.after(move).ratio)
    assert company.close(found.insurer).ratio == found.ratio


def test_the_closing_takes_the_volatility_adjustment_the_future_profit_and_the_doubts():
    market = replace(MARKET, parameters=CurveParameters(va=0.002))
    cover = unearned(future_premiums=600)
    found = company.close(insurer(kind(treaties=[QUOTA], business=[cover]), market=market))
    own = kind(treaties=[QUOTA], business=[cover]).provisions(market, found.regime)
    assert own.best_estimate == approx(found.balance_sheet.best_estimates["non_life"])
    assert own.best_estimate < reserving.provisions(own.book, CURVE).best_estimate
    assert found.insurer.own_funds.non_life_future_profit == own.total.figures["future_profit"] > 0
    assert found.figures["non_life_lapse"] == approx(0.4 * 0.6 * own.total.figures["future_profit"])
    assert [check.name for check in found.checks if not check.holds] == ["catastrophes", "book_tails", "book_cover"]


def test_the_risk_margin_goes_to_the_lines_by_their_risk_and_their_run_off():
    claims = pd.concat([frame(), frame("cars"), frame("staff")])
    lines = {"homes": "fire", "cars": "other_motor", "staff": "income_protection"}

    def margins(**homes):
        segments = [reserving.Segment(name, line, written_premium=2000) for name, line in lines.items()]
        segments[0] = replace(segments[0], **homes)
        same = [underwriting.Volume(line, 0, 0, premium_sigma=0.1, reserve_sigma=0.1) for line in lines.values()]
        both = company.NonLifeBook(reserving.Book(claims, segments, CLOSING)), company.NonLifeVolumes(same)
        closing = company.close(insurer(*both))
        return {line: closing.figures[f"{line}_risk_margin"] for line in lines.values()}, closing.risk_margins

    found, totals = margins()
    half = totals["non_life"] / 2
    assert found == approx({"fire": half, "other_motor": half, "income_protection": totals["health_nslt"]})
    found, totals = margins(tail=1.02, tail_years=5)
    assert found["fire"] > 1.1 * found["other_motor"] and sum(found.values()) == approx(sum(totals.values()))


def test_a_line_has_no_non_proportional_cover_unless_the_insurer_says_so():
    cover = company.NonLifeVolumes([underwriting.Volume("fire", 0, 0, np_cover=True)])
    without, covered = (company.close(insurer(kind(treaties=[QUOTA]), *more), "2027") for more in ((), [cover]))
    assert covered.figures["non_life_premium_reserve"] < without.figures["non_life_premium_reserve"]


@pytest.mark.parametrize(
    ("found", "cause"),
    [
        (insurer(company.NonLifeBook(book())), "for the MCR"),
        (insurer(kind(claims=frame(premiums=[1250, None, 2000]))), "homes, origin 2024: its premium is missing"),
        (insurer(kind(), company.NonLifeVolumes([underwriting.Volume("fire", 2000, 900)])), "do not type them too"),
        (insurer(kind(), volumes=company.Volumes(non_life_premiums=2000)), "do not type them too"),
        (insurer(kind(treaties=[QUOTA]), counterparties=[Exposure("RE", "reinsurance", 2, value=370)]), "already"),
        (insurer(kind(), market=replace(MARKET, valuation_date=date(2026, 3, 31))), "that of the non-life book"),
    ],
)
def test_a_fact_that_is_missing_or_stated_twice_is_refused(found, cause):
    with pytest.raises(InputError, match=cause):
        company.close(found)


def test_without_the_va_the_volumes_follow_the_provisions():
    market, value = replace(MARKET, parameters=CurveParameters(va=0.01)), sum(x * discount(t) for t, x in DUE.items())
    figures = company.close(insurer(kind(treaties=[QUOTA]), market=market)).without_va.figures
    assert (figures["fire_reserve_volume"], figures["mcr_non_life_fire_provisions"]) == approx((0.6 * value,) * 2)
    assert figures["default_1_lgd"] == approx(company.close(insurer(kind(treaties=[QUOTA]))).figures["default_1_lgd"])
