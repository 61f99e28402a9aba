"""The closing template's buttons, on its own example and on the inputs of the other templates."""

import csv
from dataclasses import replace

import pytest
from pytest import approx

from tests.core.company import insurers
from tests.sheet import cells
from tests.workbooks.filling import Filling, blocks
from xlsolv import alm, company, curves, life
from xlsolv.scr import portfolio
from xlsolv_udfs.buttons import BUTTONS
from xlsolv_udfs.buttons._closing_faults import at_its_source
from xlsolv_udfs.buttons._closing_inputs import NAMES
from xlsolv_udfs.cells.grid import CellError
from xlsolv_udfs.cells.reading import Fault
from xlsolv_udfs.hosts.starting import start
from xlsolv_udfs.pressing import Refused
from xlsolv_udfs.xlsx.book import Book
from xlsolv_workbooks import TEMPLATES
from xlsolv_workbooks.closing import EARLIER, _inputs, _results

NO_BOOK = dict.fromkeys(("claims", "segments", "origins", "links", "business", "book_treaties"))
NO_LIFE = dict.fromkeys(("policies", "model_points", "fund_holdings", "life_reinsurers"))
ONE_REGIME = {"regime_after": 2020}


def built(name):
    return Book(TEMPLATES[name].path.read_bytes())


@pytest.fixture(scope="module")
def book():
    return built("closing")


def figures(found, case=0):
    return {row[0]: row[1 + case] for row in found["figures"]}


def test_the_template_watches_every_input_that_its_buttons_read():
    assert sorted(_inputs.NAMES) == sorted(NAMES)
    assert all(set(NAMES) < set(button.inputs) for button in BUTTONS["closing"].values())


def test_the_results_show_the_recoverables_of_every_line():
    lines = [
        "non_life",
        "health_nslt",
        "health_slt",
        "with_profit_guaranteed",
        "with_profit_discretionary",
        "other_life",
    ]
    flows = portfolio.Liabilities.of(term=[1] * 6, amount=[500] * 6, ceded=[102] * 6, line=lines)
    market = replace(insurers.MARKET, curves={None: curves.Curve([60], [0.02])}, parameters=curves.CurveParameters())
    found = company.close(insurers.life(market=market, liabilities=[company.CashFlows(flows)])).figures
    shown = _results._TABLES["Balance sheet"]["Reinsurance recoverables"].split()
    assert sum(found[name] for name in shown) == approx(6 * 102 / 1.02)


def test_with_typed_cash_flows_alone_it_is_the_scr_template(book):
    scr = built("scr")
    typed = {name: scr.named(name) for name in NAMES if scr.place(name) and name != "policies"}
    found = blocks(book, "close", **NO_BOOK, **NO_LIFE, **typed, lapse_groups=scr.named("policies"))
    chosen = [figures(found)[name] for name in ("ratio", "scr", "mcr")]
    expected = [scr.named(name)[0][0] for name in ("solvency_ratio", "total_scr", "total_mcr", "ratio_after")]
    assert [*chosen, figures(found, 2)["ratio"]] == approx(expected)
    assert [row for row in found["findings"] if row[1]] == []
    assert "cash flows, premium and reserve volumes, life scenarios" in found["own_figures"][0][0]


def test_its_provisions_are_those_of_the_other_templates(book):
    found = {row[0]: row[1] for row in book.named("figures")}
    provisions, policies = built("provisions"), built("life")
    # Those two take the curve rounded to five decimals.
    assert found["non_life_provisions"] == approx(provisions.named("best_estimate")[0][0], rel=1e-4)
    own = found["best_estimate_other_life"] + found["best_estimate_health_slt"]
    assert own == approx(policies.named("best_estimate")[0][0], rel=1e-3)
    assert found["savings_best_estimate"] == approx(built("alm").named("best_estimate")[0][0], rel=2e-3)


def test_the_examples_bridge_goes_from_the_prior_to_today(book):
    (_, *prior), *causes, (_, *now) = book.named("causes")
    assert prior == approx([row[0] for row in book.named("prior_figures")[2:]])
    assert now == approx([book.named(name)[0][0] for name in ("eligible_own_funds", "total_scr", "solvency_ratio")])
    assert [prior[k] + sum(row[1 + k] for row in causes) for k in range(3)] == approx(now)
    assert {row[0] for row in causes if row[1]} >= {"Time", "Experience", "Rates", "Equity", "Tax"}


@pytest.mark.slow
def test_an_edit_to_the_claims_projects_nothing_again_and_a_damaged_store_is_not_believed(book, monkeypatch):
    first = blocks(book, "close", **ONE_REGIME, scenarios=64, years=15)
    monkeypatch.setattr(alm, "solvency", None)
    monkeypatch.setattr(life, "risks", None)
    claims = book.named("claims")
    claims[10][3] *= 1.01
    again = {**ONE_REGIME, "scenarios": 64, "years": 15, "kept": first["kept"]}
    assert figures(blocks(book, "close", **again, claims=claims))["scr"] != figures(first)["scr"]
    first["kept"][1][0] = first["kept"][1][0][::-1]
    with pytest.raises(Refused, match="not callable"):
        blocks(book, "close", **again)


def test_every_faulty_input_is_listed_at_once_with_its_cell(book):
    claims, points, holdings = (book.named(name) for name in ("claims", "model_points", "holdings"))
    claims[3][3], points[2][3], holdings[4][3] = "tbc", -5.0, "lots"
    spoilt = {"claims": claims, "model_points": points, "holdings": holdings, "years": "forty"}
    found = blocks(book, "check_inputs", **spoilt)["faults"]
    assert [row[0] for row in found] == ["Holdings", "Claims", "Years", "Model points"]
    sheet, area = book.place("claims")
    assert found[1][1] == f"'{sheet}'!E{area.top + 3}"
    with pytest.raises(Refused, match=r"holdings \(Holdings!E\d+\).* 3 other inputs are at fault"):
        blocks(book, "close", **spoilt)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"claims": None}, "claims .*is required"),
        ({"model_points": None}, "model_points .*is required"),
        ({"policies_file": "policies.csv"}, "policies_file"),
        ({"swaption_volatilities": [[None, 1], [1, 0.007]], "rate_model": "HJM"}, "cannot calibrate HJM"),
    ],
)
def test_half_a_business_is_refused(book, changes, words):
    with pytest.raises(Refused, match=words):
        blocks(book, "close", **changes)


def write(path, grid):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(row for row in grid if any(row))


def facts(book, **changes):
    """For each regime."""
    is_life = changes.get("undertaking_type") == "life"
    values = {key.replace("_", " ").capitalize(): value for key, value in changes.items()}
    found = {f"facts_{k}": [[key, values.get(key, x)] for key, x in book.named(f"facts_{k}")] for k in (1, 2, 3)}
    return found | dict.fromkeys((*company.EXPOSURES, "treaties") * is_life)


def test_a_non_life_insurer_rolls_a_year_with_its_claims_in_a_file(book, tmp_path):
    nothing = dict.fromkeys(f"{year}{line}_premiums" for year in ("", "prior_") for line in ("life", "unit_linked"))
    kind = {"undertaking_type": "non-life with liability", "unit_linked_expenses": None, **nothing}
    holdings = [*book.named("holdings")[:-1], ["Till", "cash in hand", None, 1.5e8, *[None] * 4, "EUR"]]
    holdings[-1] += [None] * (len(holdings[0]) - len(holdings[-1]))
    now = {**NO_LIFE, **ONE_REGIME, **facts(book, **kind), "claims": "claims.csv", "holdings": holdings}
    earlier = {name: EARLIER[name](book.named(name)) for name in ("origins", "links", "business")}
    earlier |= facts(book, **kind, valuation_date=book.named("valuation_date")[0][0] - 365)
    write(tmp_path / "claims.csv", EARLIER["claims"](book.named("claims")))
    frozen = blocks(book, "freeze", tmp_path, **now | earlier, prior_figures=None)
    (printed,) = blocks(book, "close", tmp_path, **now | earlier)["close_files"]
    assert cells("XLSOLV_CHANGED_FILES", [[str(tmp_path / "claims.csv"), printed[1]]]) == [[""]]

    write(tmp_path / "claims.csv", book.named("claims"))
    assert cells("XLSOLV_CHANGED_FILES", [[str(tmp_path / "claims.csv"), printed[1]]]) == [["claims.csv"]]
    closed = blocks(book, "close", tmp_path, **now, to_renew=frozen["to_renew"], prior_figures=frozen["prior_figures"])
    assert dict(map(tuple, closed["findings"]))["renewed"].startswith(
        "As at the prior: the curve, on the sheet Market;"
    )
    assert "the claims" not in dict(map(tuple, closed["findings"]))["renewed"]
    with pytest.raises(Refused, match="would be lost; press Explain first"):
        blocks(book, "freeze", tmp_path, **now, prior_figures=frozen["prior_figures"], explain_current="no")
    causes = blocks(book, "explain", tmp_path, **now, prior=frozen["prior"])["causes"]
    assert (causes[0][3], causes[-1][3]) == approx((frozen["prior_figures"][4][0], figures(closed)["ratio"]))

    (copy,) = tmp_path.glob("xlsolv frozen files/*/claims.csv")
    copy.write_text(copy.read_text().replace("2020", "2021"))
    with pytest.raises(Refused, match=r"its copy of claims.csv is missing or changed"):
        blocks(book, "explain", tmp_path, **now, prior=frozen["prior"])
    write(tmp_path / "claims.csv", [*book.named("claims")[:5], ["Motor liability", 2020, 1, "tbc", *[None] * 4]])
    with pytest.raises(Refused, match=r"claims \(Claims!B\d+\): claims.csv, row 6, column \"Paid\""):
        blocks(book, "close", tmp_path, **now)


@pytest.mark.slow
def test_a_life_insurer_calibrates_and_rolls_a_quarter_into_another_regime(book):
    day, quotes = book.named("valuation_date")[0][0], built("esg").named("swaption_volatilities")
    small = {**NO_BOOK, "counterparties": None, "scenarios": 64, "years": 15, "swaption_volatilities": quotes}
    prior = blocks(book, "freeze", **small, **facts(book, undertaking_type="life"), prior_figures=None)["prior"]
    later = facts(book, undertaking_type="life", valuation_date=day + 90)
    later |= {
        "regime": 2027,
        "facts_1": later["facts_3"],
        "curves_1": book.named("curves_3"),
        "basis_1": book.named("basis_3"),
    }
    causes = {row[0]: row[1:] for row in blocks(book, "explain", **small, **later, prior=prior)["causes"]}
    assert causes["Rules"][0] > 0 and causes["Time"][0] and not any(causes["Equity"] + causes["Capital"])


@pytest.mark.slow
def test_an_edit_makes_the_results_stale_and_a_failed_run_loses_nothing():
    content = TEMPLATES["closing"].path.read_bytes()
    filled = Filling(content).type(tax_rate=0.3).calculated()
    assert {"The results of close are current", "The results of explain are current"} <= set(filled.failing)
    assert filled["solvency_ratio"] == approx(Book(content).named("solvency_ratio")[0][0])


def test_a_grid_and_the_names_of_stresses(book):
    stresses = [["Name", "Factor", "Size"], ["Shares", "equities", -0.1], ["Payout", "dividend", 5e6]]
    chosen = {**NO_LIFE, "stresses": stresses, "grid_down": "Shares", "grid_across": "Payout", "reverse_stress": None}
    chosen |= facts(book, life_premiums=None, unit_linked_premiums=None, unit_linked_expenses=None)
    found = blocks(book, "stress", **chosen)
    assert (found["stress_grid"][2][1], found["stress_grid"][1][2]) == approx(
        [row[3] for row in found["stress_results"]]
    )
    with pytest.raises(Refused, match=r"grid_down \(Stresses!C\d+\): \"Bonds\" is not a name"):
        blocks(book, "stress", **chosen | {"grid_down": "Bonds"})


def without_life(book):
    return NO_LIFE | facts(book, life_premiums=None, unit_linked_premiums=None, unit_linked_expenses=None)


def added(grid, *lines):
    return [row for row in grid if any(row)] + [[*line, *[None] * (len(grid[0]) - len(line))] for line in lines]


@pytest.fixture(scope="module")
def twice(book):
    """The finding on repeats, with one table changed. The example's projections are kept, so none is run."""
    return lambda **changes: dict(map(tuple, blocks(book, "close", **ONE_REGIME, **changes)["findings"]))["repeats"]


def test_a_business_that_is_typed_beside_the_one_worked_out_is_doubted(book, twice):
    assert not twice()
    assert "beside" in twice(cash_flows=[["Term", "Other life"], [1, 5e6]])
    assert "cash flows of 5,000,000 stand beside" in twice(cash_flows=[["Term", "With-profit guaranteed"], [1, 5e6]])
    units = ["Units", "unit-linked", None, 7e6, *[None] * 4, "EUR"]
    assert "holdings of 7,000,000 stand beside" in twice(holdings=added(book.named("holdings"), units))
    bond = ["OAT", "government bond", None, book.named("fund_holdings")[1][2], "France", None, "AA-", 2, "EUR", "FR"]
    assert f"Holdings of {bond[3]:,.0f} are the same" in twice(holdings=added(book.named("holdings"), bond))
    again = ["Alpine Re AG", "reinsurance", None, "AA", 25e6]
    assert "listed for 25,000,000" in twice(counterparties=added(book.named("counterparties"), again))


def test_a_fault_on_a_hidden_sheet_leads_to_where_it_is_typed(book):
    ((_, link, _),) = blocks(book, "check_inputs", **facts(book, tax_rate="high"))["faults"]
    assert link == "tax_rate" and book.place(link)[0] == "Settings"
    with pytest.raises(Refused, match=r"^earned_premiums: the non-life book gives"):
        blocks(book, "close", **facts(book, non_life_premiums=1e8))
    for label, _ in book.named("facts_1"):
        if label:
            assert book.place(at_its_source(Fault("", "facts_1", (0, 1)), {"facts_1": [[label, 1.0]]}).argument), label


def test_a_rule_that_is_switched_off_needs_no_figures(book):
    empty = {name: [[key, None] for key, _ in book.named(name)] for name in ("allocation", "target_rate")}
    with pytest.raises(Refused, match=r"allocation .*is empty"):
        blocks(book, "close", **empty)
    off = {"use_allocation": "no", "use_target": "no", "scenarios": 16, "years": 15, **ONE_REGIME}
    assert blocks(book, "close", **off, **empty)["figures"] == blocks(book, "close", **off)["figures"]


def test_the_periods_figures_are_doubted_if_left_over_or_with_a_ledgers_sign(book):
    small = {**without_life(book), **ONE_REGIME}
    frozen = blocks(book, "freeze", **small, prior_figures=None, period=[["Dividends paid", 2e6], ["Tax paid", 1e6]])
    assert frozen["to_renew"][-1][0] == "period"
    period = [["Dividends paid", 2e6], ["Tax paid", -1e6]]
    assert blocks(book, "explain", **small, prior=frozen["prior"], period=period)["movement_notes"][0] == [
        "In doubt: dividends paid of 2,000,000, as in the period before;"
        " tax paid of -1,000,000, which is seldom negative."
    ]


def test_an_insurer_with_a_va_must_say_how_it_follows_spreads(book):
    with pytest.raises(Refused, match=r"va_follows_corporate .*type 0 if it does not follow"):
        blocks(book, "stress", **without_life(book), va_follows_corporate=None)


@pytest.mark.slow
def test_the_cells_of_a_savings_fund_are_required_only_with_one(tmp_path):
    filling = Filling(start(TEMPLATES["closing"], tmp_path / "new.xlsm", kind="non-life").content).type(
        valuation_date=46387, unit=1
    )
    hedges = "The required cells on the sheet Hedges are filled"
    assert hedges not in filling.calculated().failing
    assert hedges in filling.paste("model_points", [["points.csv"]], header=True).calculated().failing


def test_a_regime_that_has_no_market_data_is_named(book):
    with pytest.raises(Refused, match=r"under the regime 2027; .*compare with no other regime"):
        blocks(book, "close", curves_3=[["Term", "Rate"], [1, CellError.NA]])


def test_the_fund_s_missing_inflation_leads_to_its_cell(book):
    expenses = [[key, None if key == "Inflation" else x] for key, x in book.named("expenses")]
    with pytest.raises(Refused, match=r"Behaviour!C\d+\): inflation is needed"):
        blocks(book, "close", expenses=expenses, inflation_model="None", scenarios=16, **ONE_REGIME)


def test_a_curve_s_parameter_is_refused_by_its_name(book):
    basis = [[label, 10 if label == "CRA" else x] for label, x in book.named("basis_1")]
    with pytest.raises(Refused, match="on the sheet Market, CRA: 10 is too large"):
        blocks(book, "close", basis_1=basis)
