"""What users stored with a release opens, whole, in every later one. The files in stored/ are never built again."""

from pathlib import Path

import pytest
from pytest import approx

from tests.sheet import cells, row
from tests.workbooks.filling import blocks
from xlsolv import curves, esg, regimes, reporting
from xlsolv_udfs.hosts import running
from xlsolv_udfs.hosts.calculate import calculate
from xlsolv_udfs.xlsx.book import Book
from xlsolv_workbooks import TEMPLATES

STORED = Path(__file__).with_name("stored")
# The minimum profit share no longer counts the units' loadings, and a bond fund is no longer amortised.
CORRECTED = {
    "alm-1": {"best_estimate": 816_083_751.5, "leakage": 5.089695e-05, "solvency_ratio": 3.259653},
    "var-1": {"largest_need": 22_127_740.6, "worst_margin": 21_685_803.7},
    "orsa-1": {"closing_ratio": 3.271373, "solvency_ratio": 3.019543, "solvency_need": 183_161_945},
}


def test_each_template_is_stored_at_its_format_version():
    assert {path.stem for path in STORED.glob("*-1.xls?")} == {f"{name}-1" for name in TEMPLATES}


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(STORED.glob("*.xls?")), ids=lambda path: path.name)
def test_a_stored_template_calculates_runs_and_gives_its_figures_again(path):
    """If a correction moves a figure, allow for it here, with the reason."""
    saved = Book(path.read_bytes())
    template = TEMPLATES[saved.named("template_name")[0][0]]
    content = path.read_bytes()
    if path.stem in CORRECTED:  # what each button pasted is from before the correction
        for button in template.buttons:
            content = (outcome := running.run(content, button)).content
    else:
        outcome = running.run(content) if path.suffix == ".xlsm" else calculate(content)
    book = Book(outcome.content)
    assert (outcome.failures, book.named("all_checks")) == ([], [[True]])
    for _, name, _ in template.headlines:
        expected = CORRECTED.get(path.stem, {}).get(name, saved.named(name)[0][0])
        assert book.named(name)[0][0] == approx(expected, rel=1e-6, abs=1e-9)


def test_results_that_an_earlier_version_pasted_are_warned_of():
    warnings = calculate((STORED / "var-1.xlsm").read_bytes()).warnings
    assert any("come from xlsolv 0.1.0" in warning for warning in warnings)


def test_a_stored_esg_has_room_for_all_its_options():
    book = Book((STORED / "esg-1.xlsm").read_bytes())
    header, first, *_ = book.named("option_quotes")
    pasted = blocks(book, "simulate", option_quotes=[header, *[first] * 20], scenarios=200)
    assert len(pasted["neutral_options"]) == 20


def test_the_stored_plan_s_lapses_cost_what_its_alm_does():
    """With rates 150 bp up, a run of that fund in which 30% of the policies leave loses 9.5m."""
    book = Book((STORED / "orsa-1.xlsm").read_bytes())
    fund = [book.named(name) for name in ("abacuses", "holdings", "closing_curve", "undertaking")]
    setting = [book.named(name) for name in ("valuation_date", "symmetric_adjustment", "regime", "closing_parameters")]
    stresses = [["Scenario", "Year", "Rates", "Volume"], ["Rates", 1, 0.015, 0], ["Lapses", 1, 0.015, -0.3]]
    table = cells("ORSA_PLAN", *fund, [["Year", "Growth", "Profit"], [1, 0, 0]], stresses, *setting)
    rates, lapses = (line[2] for line in table[4::2])
    margin = row(cells("ORSA_RATIO_DETAIL", *fund, [["Rates", 0.015], ["Equity", 0]], *setting), "Risk margin")[1]
    assert rates - lapses + 0.3 * margin == approx(9.5e6, rel=0.05)  # the leavers release their risk margin


@pytest.mark.parametrize("ending", ["csv", "parquet"])
def test_a_stored_scenario_file_is_read_whole(ending):
    found = esg.read_scenarios(STORED / f"scenarios-1.{ending}", curves.Curve([1, 10], [0.02, 0.02]))
    assert found.deflator.tolist() == [[1, 0.98, 0.95], [1, 0.98, 0.97]]
    assert found.indices["equity"].tolist() == [[1, 1.2, 1.1], [1, 0.84, 0.98]]
    assert found.zero_coupon(1, 2).ravel().tolist() == approx([0.94, 0.98])
    assert (found.risk_neutral, found.dividend_yields, found.origin["seed"]) == (True, {"equity": 0.02}, "7")


def test_a_stored_filing_is_read_whole():
    found = reporting.read_filing(STORED / "filing-1.csv")
    assert (found.lei, str(found.reference_date), found.is_quarterly) == ("5493001KJTIIGC8Y1R12", "2026-12-31", False)
    assert found.to_frame()["value"].to_dict() == {"S.02.01": 1_250_000.5, "S.20.01": 12, "S.06.02": 980_000}


def test_a_stored_parameter_file_overrides_what_it_did():
    regime = regimes.load_regime(str(STORED / "parameters-1.toml"))
    assert regime.parameter("premium_sigma", "fire").value == 0.07
    assert regime.correlation("market_correlation_down", "interest", "spread").number == 0.25
