"""The closing template's plan: what its example shows, and its buttons on a non-life insurer."""

import pytest
from pytest import approx

from tests.udfs.books import read
from tests.workbooks.filling import Filling, blocks
from tests.workbooks.test_closing import without_life
from xlsolv_udfs.buttons import BUTTONS
from xlsolv_udfs.buttons._closing_inputs import NAMES
from xlsolv_udfs.pressing import Refused
from xlsolv_udfs.xlsx.book import Book
from xlsolv_workbooks import TEMPLATES
from xlsolv_workbooks.closing import _plan_inputs

STRESSES = ["Name", "Year", "Factor", "Size"]


def pressed(book, button, **changes):
    """On one year of a non-life insurer."""
    short = {**without_life(book), "new_policies": None, "plan_years": 1, "plan_stresses": [STRESSES]}
    return blocks(book, button, **short | changes)


@pytest.fixture(scope="module")
def book():
    return Book(TEMPLATES["closing"].path.read_bytes())


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch, tmp_path):
    monkeypatch.setattr("xlsolv_udfs.buttons._workers.cores", lambda: 1)
    monkeypatch.setattr("xlsolv_udfs.buttons._workers.runs_folder", lambda: tmp_path)


def test_the_template_watches_every_input_of_the_plan():
    own = {name: set(BUTTONS["closing"][name].inputs[:-1]) - {*NAMES, "kept"} for name in ("plan", "distribution")}
    assert own == {"plan": {*_plan_inputs.NAMES}, "distribution": {*_plan_inputs.NAMES, *_plan_inputs.OF_THE_PATHS}}


def test_the_example_s_statements_start_from_the_closing_and_add_up(book):
    cells = read(TEMPLATES["closing"].path.read_bytes(), "B5:F90", "Plan years")
    rows = [cells[k : k + 5] for k in range(0, len(cells), 5)]
    first = {label: values for label, *values in reversed(rows)}
    labels = [row[0] for row in rows]
    assert first["Solvency ratio"][0] == book.named("solvency_ratio")[0][0]
    for year in (2, 3, 4):
        accounts = rows[1 : labels.index("Profit before tax")]
        changes = rows[labels.index("The year's change in own funds") + 1 :][:11]
        funds = first["Eligible for the SCR"]
        assert sum(row[year] for row in accounts) == approx(first["Profit before tax"][year - 1])
        assert sum(row[year] for row in changes) == approx(funds[year - 1] - funds[year - 2])
    ratios = [cell for row in book.named("plan_ratios") for cell in row if isinstance(cell, float)]
    assert (book.named("lowest_ratio"), len(ratios)) == ([[min(ratios)]], 6 * 4)


def test_a_non_life_insurer_plans_and_a_plan_in_thousands_is_doubted(book):
    header, *rows = (row for row in book.named("underwriting") if row[0])
    in_thousands = [header, *([name, year, premium / 1000, *ratios] for name, year, premium, *ratios in rows)]
    found = pressed(book, "plan", underwriting=in_thousands, own_risks=None, own_correlations=None)
    assert found["plan_notes"][0][0].startswith("In doubt: non-life premiums go from")
    assert [row[0] for row in found["plan_ratios"] if row[0]] == ["Central"]


def test_one_figure_in_another_unit_is_doubted(book):
    header, first, *rows = (row for row in book.named("underwriting") if row[0])
    slipped = [header, first, [first[0], 2, first[2] / 1000, 0.008, *first[4:]], *rows]
    changes = {"underwriting": slipped, "other_risks_capital": 5e9, "own_risks": None, "own_correlations": None}
    note = pressed(book, "plan", **changes)["plan_notes"][0][0]
    assert all(words in note for words in ("in year 2", "is 0.80%", "other risks of 5,000,000,000"))


@pytest.mark.slow
def test_the_distribution_gives_a_fan_and_the_chance_of_a_breach(book):
    found = pressed(book, "distribution", plan_paths=6, appetite_ratio=4.5)
    fan = {label: values[:2] for label, *values in found["plan_fan"]}
    assert fan["5% quantile"][0] == fan["95% quantile"][0] and fan["5% quantile"][1] < fan["95% quantile"][1]
    assert (fan["Under the appetite by then"], found["fan_notes"][1]) == (
        [1, 1],
        ["Every closing was a full one, with no proxy."],
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"plan_stresses": [STRESSES, ["Crash", 1, "equity", -25]]}, r"Plan stresses!E\d.*-0.25 a fall"),
        (
            {"plan_stresses": [STRESSES, ["Crash", 2027, "equity", -0.25]]},
            r"Plan stresses!C\d.*type 1 for",
        ),
        ({"plan_stresses": [STRESSES, ["Crash", 2, "equity", -0.25]]}, r"Plan stresses!C\d.*no year 2"),
        ({"underwriting": None}, "needs a row for year 1 of Motor liability"),
        ({"plan_years": 6}, "room for 5 years"),
        ({"dividend_payout": 40}, "dividend_payout"),
        ({"management_actions": [["Action", "Below"], ["pray", 1.2]]}, "management_actions"),
    ],
)
def test_a_refusal_names_its_cell(book, changes, message):
    with pytest.raises(Refused, match=message):
        pressed(book, "plan", **changes)


def test_a_refusal_in_a_later_year_names_the_figure_in_another_unit(book):
    header, first, *rows = (row for row in book.named("underwriting") if row[0])
    slipped = [header, [*first[:2], first[2] * 1000, *first[3:]], *rows]
    beyond = [STRESSES, ["Central", 1, "rates", 0.08], ["More", 1, "rates", 0.08]]
    with pytest.raises(Refused, match=f"in doubt, as the premium of {first[0]} goes from.*year 1 cannot be closed"):
        pressed(book, "plan", underwriting=slipped, plan_stresses=beyond)


def test_a_plan_into_2027_with_one_set_of_market_data_says_where_to_give_the_other(book):
    with pytest.raises(Refused, match=r"regime_after \(Summary!E8\): the plan passes into the 2027 regime"):
        pressed(book, "plan", regime_after=2020)


@pytest.mark.slow
def test_a_plan_must_be_current_only_at_its_own_date(book):
    content, stale = TEMPLATES["closing"].path.read_bytes(), "The results of plan are current"
    assert stale in Filling(content).type(dividend_payout=0.9).calculated().failing
    later = Filling(content).type(valuation_date=book.named("valuation_date")[0][0] + 90).calculated()
    assert stale not in later.failing and "The results of close are current" in later.failing
    assert "The results of Plan are still those of 2026-12-31." in later["notices"]
