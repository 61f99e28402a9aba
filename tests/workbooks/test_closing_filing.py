"""The closing template's button Export."""

import re
from datetime import date

import openpyxl
import pytest
from pytest import approx

from tests import filings
from tests.reference_data import DATA
from tests.workbooks.filling import blocks
from xlsolv import reporting
from xlsolv_udfs.buttons import filing
from xlsolv_udfs.buttons.filing import FILINGS
from xlsolv_udfs.buttons.filing_inputs import FILING_NAMES
from xlsolv_udfs.hosts.starting import start
from xlsolv_udfs.pressing import Refused
from xlsolv_udfs.xlsx.book import Book
from xlsolv_workbooks import TEMPLATES
from xlsolv_workbooks.closing import EARLIER, _filing, _inputs

DAY = 46387
"""The example's valuation date."""


@pytest.fixture(scope="module")
def book():
    return Book(TEMPLATES["closing"].path.read_bytes())


@pytest.fixture(scope="module")
def quick(book):
    """The quarterly filing on few scenarios, with the projections kept."""
    kept = blocks(book, "close", scenarios=16, regime_after=2020)["kept"]
    return {"scenarios": 16, "filing_period": "quarterly", "kept": kept}


def changed(book, name, row, column, value):
    grid = [[*line] for line in book.named(name)]
    grid[row][column] = value
    return {name: grid}


def test_export_watches_its_own_inputs_and_close_none_of_them():
    assert {*_filing.NAMES, "prior", "all_checks"} == {*FILING_NAMES}
    assert not {*_filing.NAMES} & {*_inputs.NAMES}


@pytest.mark.slow
@pytest.mark.skipif(not (DATA / "filing").is_dir(), reason="EIOPA's annotated templates are not here")
def test_the_example_exports_with_every_rule_holding(book, tmp_path):
    found = blocks(book, "export", tmp_path, annotated_templates=str(filings.workbook("2.8.2")))
    assert re.fullmatch(r"Written\. Of 1,\d{3} rules, 0 fail and 0 give a warning\.", found["export_outcome"][0][0])
    folder = tmp_path / FILINGS / "2026-12-31 annual"
    back = reporting.read_filing(folder / "2026-12-31 annual.xbrl")
    assert back.cells[reporting.Cell("S.23.01", "R0580", "C0010")] == approx(book.named("total_scr")[0][0])
    assert len(back.templates) == 23 and all(rule.holds for rule in reporting.filing_rules(back))
    assert not reporting.compare_filings(back, folder / "2026-12-31 annual.csv").differences
    rows = {line[1]: line for line in openpyxl.load_workbook(folder / "public report.xlsx")["S.23.01.01"].values}
    assert rows["R0580"][3] == approx(book.named("prior_figures")[3][0] / 1000)


def test_a_failing_rule_writes_nothing_until_it_is_overridden_and_no_export_is_replaced(
    book, quick, tmp_path, monkeypatch
):
    monkeypatch.setenv("XLSOLV_DPM_FOLDER", str(tmp_path / "none"))
    spoilt = quick | changed(book, "asset_details", 3, 2, None)
    found = blocks(book, "export", tmp_path, **spoilt)
    assert found["export_outcome"][0][0].startswith("NOT WRITTEN") and not [*tmp_path.iterdir()]
    assert found["export_rules"][0][:5] == [
        "FAILS",
        "S.06.02",
        f"Each line that needs C0290 (CIC) has it. Not so: {spoilt['asset_details'][3][0]}",
        1,
        0,
    ]
    (earlier := tmp_path / FILINGS / "2026-12-31 quarterly").mkdir(parents=True)
    said = [row[0] for row in blocks(book, "export", tmp_path, **spoilt, override_for=DAY)["export_outcome"]]
    assert said[0].startswith("WRITTEN WITH RULES OVERRIDDEN") and "eiopa.europa.eu" in " ".join(said)
    files = sorted(earlier.with_name("2026-12-31 quarterly (2)").iterdir())
    assert [path.name[-7:] for path in files] == ["rly.csv", "ly.xlsx", "es.xlsx"] and not [*earlier.iterdir()]
    assert reporting.read_filing(files[0]).notes[0] == "OVERRIDDEN: 1 rule fails."


def test_further_templates_come_from_a_file_and_a_failed_check_blocks(book, quick, tmp_path):
    (tmp_path / "more.csv").write_text("template;row;column;value\nS.05.01;R1210;C0200;1.250,5")
    blocks(book, "export", tmp_path, **quick, other_cells="more.csv")
    found = reporting.read_filing(next((tmp_path / FILINGS).glob("*/*.csv")))
    total, incurred = (found.cells[reporting.Cell("S.05.01", row, "C0200")] for row in ("R1300", "R0550"))
    assert (total - incurred, found.reference_date) == (approx(1250.5), date(2026, 12, 31))
    assert "workbook's checks" in blocks(book, "export", tmp_path, **quick, all_checks=False)["export_rules"][0][2]


def test_an_outcome_too_long_for_its_block_says_how_much_is_left_off():
    assert filing._lines(["a", "b", "c"], 3) == [["a"], ["b"], ["c"]]
    *shown, (last,) = filing._lines([*"abcde"], 3)
    assert shown == [["a"], ["b"]] and last.startswith("3 more lines are not shown")


def test_figures_left_over_from_the_prior_block_the_filing(book, quick, tmp_path):
    found = blocks(book, "export", tmp_path, **quick, line_results=EARLIER["line_results"](book.named("line_results")))
    assert any("renewed since the prior. Not so: the sheet By line" in row[2] for row in found["export_rules"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("lei", 0, 0, "XLSOLV00FICTION00000"), r"lei \(Filing!C\d+\): S\.01\.02\.R0020\.C0010.*not an LEI"),
        (("submission_date", 0, 0, None), r"submission_date \(Filing!C\d+\): is required"),
        (("override_for", 0, 0, DAY - 92.0), "is not this closing's date"),
        (("line_results", 7, 1, None), r"By line!C10.*S\.05\.01\.R1410\.C0220"),
        (("asset_details", 3, 0, "Frnace"), r'asset_details \(Asset details!B\d+\): no holding is named "Frnace"'),
        (("asset_details", 0, 1, "Whatever"), "a column needs its own code of S.06.02"),
        (("leis", 2, 1, "123"), r"LEIs!C5.*not an LEI"),
        (("other_cells", 1, 0, "Content"), "not the code of a template"),
    ],
)
def test_a_faulty_input_is_refused_at_its_cell(book, quick, tmp_path, change, words):
    with pytest.raises(Refused, match=words):
        blocks(book, "export", tmp_path, **quick, **changed(book, *change))


@pytest.mark.slow
def test_a_blank_workbook_has_none_of_the_examples_particulars_and_from_carries_them(book, tmp_path):
    template = TEMPLATES["closing"]
    blank = Book(start(template, tmp_path / "blank.xlsm").content)
    carried = Book(start(template, tmp_path / "next.xlsm", [template.path]).content)

    def typed(one, name):
        rows = one.named(name)[name not in ("lei", "submission_date", "accounting_standard") :]
        return [x for row in rows for x in row[2 * (name == "statutory_accounts") :] if x is not None]

    for name in (
        "lei",
        "submission_date",
        "accounting_standard",
        "statutory_accounts",
        "line_results",
        *_filing.NAMES[-5:],
    ):
        assert typed(blank, name) == [] and typed(carried, name) == typed(book, name) != []


@pytest.mark.skipif(not (DATA / "filing").is_dir(), reason="EIOPA's annotated templates are not here")
def test_a_value_that_xbrl_refuses_heads_the_outcome(book, quick, tmp_path):
    spoilt = changed(book, "asset_details", 1, book.named("asset_details")[0].index("Pledged (C0100)"), "perhaps")
    found = blocks(book, "export", tmp_path, **quick, **spoilt, annotated_templates=str(filings.workbook("2.8.2")))
    assert found["export_outcome"][0][0].startswith("NOT WRITTEN AS XBRL: S.06.02.C0100")
