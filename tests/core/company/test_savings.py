"""A savings fund inside a closing, what is kept between two closings, and the trail."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests import composites, funds
from tests.composites import MARKET, book, insurer, policies, savings
from tests.core.company import insurers
from xlsolv import InputError, alm, company, esg, life, solvency
from xlsolv.company._holdings import joined
from xlsolv.scr import portfolio


@pytest.mark.parametrize("surplus", [0, 0.7])
def test_with_a_savings_fund_alone_it_is_the_alm(surplus):
    kind = savings(hedged=funds.hedges())
    kind = replace(kind, fund=replace(kind.fund, accounts=replace(kind.fund.accounts, surplus_funds=surplus)))
    scenarios = esg.simulate(kind.economy, alm.scenario_curve(MARKET), kind.sampling)
    # Premiums this large set operational risk, which the two would otherwise take before and after surplus funds.
    firm = alm.Undertaking(0.25, 1e6, 150e6, 145e6, 0.5e6)
    expected = alm.solvency(kind.fund, MARKET, scenarios, undertaking=firm)
    volumes = company.Volumes(150e6, prior_life_premiums=145e6, unit_linked_expenses=0.5e6)
    tax = solvency.Tax(0.25, expected.base.book_own_funds, on_future_profit=1e6)
    found = company.close(company.Insurer("life", MARKET, portfolio.Holdings.of(), [kind], tax, 1, volumes=volumes))
    figures = found.figures
    for name in ("interest_down", "interest_up", "equity", "property", "spread", "concentration", "currency"):
        assert (figures[f"market_{name}"], figures[f"net_market_{name}"]) == approx(
            (expected.gross[name], expected.net[name]), rel=1e-9, abs=1e-3
        )
    assert (found.scr, figures["risk_margin"], figures["excess"]) == approx(
        (expected.scr, expected.risk_margin.margin, expected.own_funds)
    )
    assert figures["total_assets"] == approx(expected.base.asset_value) and not figures["options_are_missed"]


def test_a_derivative_among_the_funds_holdings_is_counted_once():
    kind = savings(4, 12, 16, 6)
    terms = {
        "market_value": [5e6],
        "nominal": [5e7],
        "coupon": [0.04],
        "maturity": [5],
        "issuer": ["Bank"],
        "rating": [2],
    }
    assets, swap = kind.fund.assets, portfolio.Holdings.of(asset_class=["interest_rate_swap"], **terms)
    books = {name: np.append(getattr(assets, name), 0) for name in ("book_values", "impairments")}
    fund = replace(kind.fund, assets=replace(assets, holdings=joined(assets.holdings, swap, MARKET), **books))
    found = company.close(insurer(replace(kind, fund=fund), kind="life", holdings=portfolio.Holdings.of()))
    assert found.figures["assets_derivatives"] == approx(5e6)


@pytest.fixture(scope="module")
def composite():
    return insurer(book(), policies(), savings())


def test_what_is_kept_serves_again_and_an_edit_reruns_only_its_own(composite, monkeypatch):
    kept = {}
    first = company.close(composite, kept=kept, threads=1)
    kept = json.loads(json.dumps(kept))
    assert company.close(composite, threads=3).figures == first.figures
    monkeypatch.setattr(alm, "solvency", None)
    monkeypatch.setattr(life, "risks", None)
    assert company.close(insurer(book(), policies(), savings()), kept=kept).figures == first.figures
    assert company.close(insurer(book(scale=2e5), policies(), savings()), kept=kept).scr > first.scr
    for edited in (insurer(book(), policies(201), savings()), insurer(book(), policies(), savings(seed=2))):
        with pytest.raises(TypeError, match="not callable"):
            company.close(edited, kept=kept)


def test_the_order_of_the_holdings_changes_nothing(composite):
    held = composite.holdings
    columns = {name: getattr(held, name)[::-1] for name in held.__dataclass_fields__}
    assert company.close(replace(composite, holdings=portfolio.Holdings(**columns))).ratio == approx(
        company.close(composite).ratio, rel=1e-10
    )


def test_without_the_va_the_fund_is_projected_again(composite):
    market = replace(MARKET, parameters=replace(MARKET.parameters, va=0.0))
    closing, expected = company.close(composite), company.close(replace(composite, market=market))
    assert closing.without_va.figures["savings_best_estimate"] == approx(expected.figures["savings_best_estimate"])
    assert closing.without_va.figures["risk_margin"] == approx(closing.figures["risk_margin"])
    with pytest.raises(InputError, match="must be projected again"):
        closing.after(portfolio.MarketMove(equity=-0.1))


def test_what_the_fund_gives_cannot_be_typed_too():
    with pytest.raises(InputError, match="do not type it too"):
        company.close(insurer(savings(), absorbed={"equity": 0.4}))


def test_the_shares_of_two_risks_are_eulers():
    closing = company.close(replace(insurers.non_life(), liabilities=[], volumes=company.Volumes()))
    equity, buildings = 0.40 * 10_000, 0.25 * 12_000
    total = (equity**2 + buildings**2 + 1.5 * equity * buildings) ** 0.5
    shares = [equity * (equity + 0.75 * buildings) / total, buildings * (buildings + 0.75 * equity) / total]
    assert [share for _, share in closing.contributions.values()] == approx(shares)
    assert [share for _, share in closing.largest["Holdings, by their share of the basic SCR"]] == approx(shares)


def test_the_trail_adds_up_and_reaches_each_kind_of_item(composite):
    closing = company.close(composite)
    assert sum(share for _, share in closing.contributions.values()) == approx(closing.figures["bscr"], rel=1e-6)
    lists = {title.partition(",")[0]: items for title, items in closing.largest.items()}
    assert [*lists] == ["Holdings", "Segments", "Counterparties", "Origin years", "Policies", "Model points"]
    assert lists["Origin years"][0] == ("fire, 2025", approx(1200e5 * 0.375))
    kind = composite.liabilities[1]
    alone = life.project(
        kind.policies, kind.tables, alm.scenario_curve(MARKET), kind.assumptions.dated(composites.books.CLOSING)
    )
    assert abs(lists["Policies"][0][1]) == approx(np.abs(alone.by_policy).max())


def test_a_transitional_hides_no_business_that_is_given_twice_nor_the_fund_from_the_va():
    kind = savings(4, 12, 16, 6)
    twice = insurer(kind, insurers.cash_flows(with_profit_guaranteed=insurers.GUARANTEED), kind="life")
    plain = company.close(twice)
    relieved = company.close(replace(twice, transitionals=company.Transitionals({"life": 1e6})))
    assert "stand beside the savings fund" in {check.name: check.finding for check in relieved.checks}["repeats"]
    assert relieved.checks == plain.checks
    assert relieved.without_transitionals.without_va.ratio == approx(plain.without_va.ratio)
