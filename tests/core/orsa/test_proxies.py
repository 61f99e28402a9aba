"""The proxies against the ALM, and against functions that are known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import RegularGridInterpolator

from tests import closings, funds
from xlsolv import InputError, alm, esg, orsa
from xlsolv.orsa._abacus import States
from xlsolv.orsa._closing import rough_run
from xlsolv.orsa._factors import as_array
from xlsolv.orsa._polynomial import fit_polynomial
from xlsolv.scr.portfolio import MarketMove
from xlsolv_udfs.buttons.orsa import abacus_rows, polynomial_rows
from xlsolv_udfs.cells.orsa.abacuses import read_proxy
from xlsolv_udfs.cells.reading import Reading

CLOSING = closings.closing(hedged=funds.hedges()[-1:])
WIDE = orsa.Grid({"equity": [-0.4, 0.2], "rates": [-0.01, 0.02], "spreads": [0.02], "volatility": [-0.05, 0.1]})


@pytest.fixture(scope="module")
def found():
    return orsa.calibrate(CLOSING, closings.GRID, 4, 8, 4, orsa.Runner(1))


@pytest.mark.slow
def test_with_markets_unchanged_every_proxy_gives_the_closing_ratio(found):
    full = alm.solvency(CLOSING.fund, CLOSING.market, CLOSING.scenarios(), 2020, closings.FIRM)
    for proxy in (found.abacuses, found.curve_fitting, found.least_squares):
        estimate = closings.position(CLOSING, proxy).at(orsa.Update())
        assert (estimate.ratio, estimate.scr, estimate.own_funds) == approx((full.ratio, full.scr, full.own_funds))


def test_at_every_node_each_component_is_the_full_runs(found):
    position = closings.position(CLOSING, found.abacuses)
    assert len({round(found.runs[move]["ratio"], 6) for move in closings.GRID.states()}) == 11
    for move in closings.GRID.states():
        expected = {name: found.runs[move][name] for name in orsa.COMPONENTS}
        assert position.at(orsa.Update(move)).components == approx(expected, rel=1e-9, abs=1e-4)


def test_a_full_run_is_the_alms_on_the_moved_markets(found):
    fund, market, scenarios = alm.moved(CLOSING.fund, CLOSING.market, CLOSING.scenarios(), MarketMove(0.01, -0.3))
    full = alm.solvency(fund, market, scenarios, 2020, closings.FIRM)
    assert found.runs[orsa.Move(-0.3, 0.01)]["ratio"] == approx(full.ratio)
    shaken = CLOSING.moved(orsa.Move(volatility=0.05))
    models, (put,) = shaken.economy.assets, shaken.fund.assets.hedges
    assert (models["equity"].volatility, put.volatility, models["property"].volatility) == approx((0.25, 0.25, 0.1))


def test_a_transfer_rate_is_the_fall_in_the_best_estimate_over_that_in_the_assets(found):
    full = alm.solvency(CLOSING.fund, CLOSING.market, CLOSING.scenarios(), 2020, closings.FIRM)
    after = full.shocks["property"].projection
    passed = (full.base.best_estimate.mean - after.best_estimate.mean) / (full.base.asset_value - after.asset_value)
    assert found.abacuses.at(orsa.Move())["property_transfer_rate"] == approx(passed)


def test_units_bear_the_equity_shock_of_a_fund_that_holds_no_equity():
    lines = CLOSING.fund.assets.holdings
    lines = replace(lines, market_value=lines.market_value * ~lines.of_class("equity_type_1", "convertible_bond"))
    closing = replace(CLOSING, fund=replace(CLOSING.fund, assets=replace(CLOSING.fund.assets, holdings=lines)))
    runs = {orsa.Move(): orsa.full_run(closing, orsa.Move())}
    estimate = closings.position(closing, orsa.curve_fitting(runs | {orsa.Move(0.1): runs[orsa.Move()]}, WIDE))
    assert runs[orsa.Move()]["equity_type_1_net_loss"] != 0
    assert estimate.at(orsa.Update()).ratio == approx(runs[orsa.Move()]["ratio"])


def test_pasted_proxies_read_back_whole(found):
    move = orsa.Move(-0.1, 0.004, 0.02, 0.01)
    for proxy, rows in ((found.abacuses, abacus_rows), (found.curve_fitting, polynomial_rows)):
        grid = [[*row, *[None] * (9 - len(row))] for row in rows(proxy)]
        assert read_proxy(grid, Reading("proxy")).at(move) == approx(proxy.at(move))
        assert {"lapse_scr:Old", "lapse_scr:New"} < proxy.models.keys()


def test_the_backtest_is_the_live_estimate_less_the_full_run_at_unseen_states(found):
    (move,) = closings.GRID.drawn(1)
    assert move not in found.runs
    assert not found.abacuses.outside(move)
    full = orsa.full_run(CLOSING, move)
    errors = orsa.backtest(found.abacuses, [(move, full)], closings.FIRM, CLOSING.regime)
    live = closings.position(CLOSING, found.abacuses).at(orsa.Update(move))
    assert errors["ratio"][0] == approx(live.ratio - full["ratio"]) != approx(0)


def test_with_no_volatility_a_rough_run_is_the_change_in_the_future_margins():
    still = {name: replace(model, volatility=0) for name, model in CLOSING.economy.assets.items()}
    closing = replace(closings.closing(), economy=esg.Economy(esg.FixedRates(), still))
    move = orsa.Move(-0.2, 0.01, 0.005)
    before, after = (orsa.full_run(closing, state)["future_margins"] for state in (orsa.Move(), move))
    assert rough_run(closing, move, 7, 4)["change"] == approx(after - before)


def test_pairs_rebuild_any_sum_of_effects_of_two_factors_and_rank_them(found):
    def margins(m):
        return 5 + 10 * m.equity + 200 * m.rates + 30 * m.equity * m.rates - 900 * m.spreads * m.volatility

    runs = {move: found.runs[orsa.Move()] | {"future_margins": margins(move)} for move in WIDE.states()}
    proxy = orsa.abacuses(runs, WIDE)
    for move in (*WIDE.drawn(5), orsa.Move(-0.8, 0.05, -0.01, 0.2)):
        assert proxy.at(move)["future_margins"] == approx(margins(move))
    ranked = orsa.ranking(proxy, WIDE)
    assert list(ranked) == ["future_margins"]
    assert dict(ranked["future_margins"]) == approx({"equity": 6, "rates": 6, "spreads": 0, "volatility": 0})
    assert {factor for factor, _ in ranked["future_margins"][:2]} == {"equity", "rates"}


def test_an_abacus_agrees_with_scipy_inside_and_outside():
    draw = np.random.default_rng(1)
    rows, columns, values = (3.0, 1.0, 0.5), (-1.0, 0.0, 2.0, 7.0), draw.normal(size=(3, 4))
    peer = RegularGridInterpolator((rows, columns), values, bounds_error=False, fill_value=None)
    points = draw.uniform(-4, 10, (50, 2))
    assert [orsa.Abacus(rows, columns, values).at(*point) for point in points] == approx(peer(points))


def known(x):
    return 4 * x[:, 0] - 30 * x[:, 1] + 6 * x[:, 0] ** 2 + 200 * x[:, 0] * x[:, 1]


def test_a_polynomial_is_found_again_and_carries_on_in_a_straight_line():
    moves = as_array(WIDE.spread_out(40))
    fitted = fit_polynomial(moves, known(moves), 7, WIDE.box)
    unseen = as_array(WIDE.drawn(20))
    assert fitted.at(States(unseen)) == approx(7 + known(unseen))
    assert fitted.at(States(np.array([[0.5, 0, 0, 0]]))) == approx(7 + 4 * 0.2 + 6 * 0.04 + 0.3 * (4 + 12 * 0.2))


def test_a_polynomial_turns_at_its_bends():
    def bent(x):
        return known(x) + np.clip(x[:, 0], -0.2, 0.1) * (3 + 50 * x[:, 1])

    moves, unseen = as_array(WIDE.spread_out(60)), as_array(WIDE.drawn(20))
    assert fit_polynomial(moves, bent(moves), 0, WIDE.box, (-0.2, 0.1)).at(States(unseen)) == approx(bent(unseen))


def test_the_basis_is_chosen_out_of_sample():
    moves = as_array(WIDE.spread_out(200))
    noisy = known(moves) + np.random.default_rng(1).normal(0, 0.1, 200)
    fitted, unseen = fit_polynomial(moves, noisy, 0, WIDE.box), as_array(WIDE.drawn(200))
    assert np.std(fitted.at(States(unseen)) - known(unseen)) < 0.04
    basis = np.prod(moves[:, None, [0, 1, 2, 3, 0]] ** fitted.powers[1:], axis=2)
    basis /= np.abs(basis).max(axis=0)
    refits = [np.linalg.lstsq(np.delete(basis, k, 0), np.delete(noisy, k), rcond=None)[0] for k in range(200)]
    assert fitted.error == approx(np.sqrt(np.mean(((basis * refits).sum(axis=1) - noisy) ** 2)))


def test_a_volatility_below_zero_is_refused_before_any_run():
    with pytest.raises(InputError, match=r"volatility of 0\.2 below 0"):
        orsa.calibrate(CLOSING, orsa.Grid({**WIDE.nodes, "volatility": [-0.25]}), 4, 8, 4, None, pytest.fail)


def test_a_high_power_is_found_without_the_lower_ones():
    box = np.array([[-1.0] * 4, [1.0] * 4])
    moves = np.random.default_rng(1).uniform(*box, (40, 4))
    found = fit_polynomial(moves, 3 * moves[:, 1] ** 7, 2.0, box)
    assert found.powers.tolist() == [[0] * 5, [0, 7, 0, 0, 0]]
    assert found.coefficients == approx([2, 3])


def test_the_risk_margin_jumps_where_a_lapse_scenario_with_no_gross_loss_takes_the_lead():
    figures = {f"{shock}_{side}_loss": 0.0 for shock in alm.LIFE_SHOCKS for side in ("net", "gross")}
    figures |= {"future_margins": 0, "life_provisions": 0, "discretionary_benefits": 100, "run_off_factor": 0.5}
    figures |= {"default": 0, "book_own_funds": 50, "lapse_up_net_loss": 4, "lapse_up_gross_loss": 30}
    before, after = (
        orsa.assemble(
            figures | {"lapse_down_net_loss": down, "lapse_down_gross_loss": 1}, {}, alm.Undertaking(), CLOSING.regime
        )
        for down in (3.999, 4.001)
    )
    # The adjustment for profit sharing cannot raise a charge, so the lesser of gross and net is left.
    assert (before.risk_margin, after.risk_margin) == approx((0.5 * 4, 0.5 * 1))


@pytest.mark.parametrize("seed", [8, 37])
def test_rounding_does_not_choose_the_terms(seed):
    """(equity − held)(held + 0.2)(held − 0.1) is always 0, so the last two of its terms to come in are equally good."""
    random, bends = np.random.default_rng(seed), (-0.2, 0.1)
    moves = random.uniform(*WIDE.box, (50, 4))
    changes = np.expm1(3 * moves[:, 0]) / (1 + 3 * np.clip(moves[:, 0], *bends))
    rounded = changes * (1 + 1e-13 * random.normal(size=(8, 50)))
    assert len({fit_polynomial(moves, one, 1, WIDE.box, bends).powers.tobytes() for one in rounded}) == 1
