"""Into the closing template, and out of it."""

import io
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.udfs.hosts.excel import limits
from tests.workbooks.filling import Filled, blocks
from xlsolv_udfs.cells.grid import Area
from xlsolv_udfs.hosts.starting import start
from xlsolv_udfs.xlsx.book import Book
from xlsolv_udfs.xlsx.package import WorkbookError
from xlsolv_workbooks import TEMPLATES

pytestmark = pytest.mark.slow
STORED = Path(__file__).parents[2] / "promises" / "stored"
CLOSING = TEMPLATES["closing"]


@pytest.fixture(scope="module")
def closing():
    return Filled(CLOSING.path.read_bytes())


def filled(rows):
    return [row for row in rows if any(cell is not None for cell in row)]


def hidden(content):
    sheets = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
    return {sheet.title for sheet in sheets if sheet.sheet_state == "hidden"}


def test_four_workbooks_of_the_last_release_fill_a_closing_with_each_business_once(tmp_path):
    paths = [STORED / name for name in ("alm-1.xlsm", "life-1.xlsm", "provisions-1.xlsx", "scr-1.xlsx")]
    alm, life, provisions, scr = (Filled(path.read_bytes()) for path in paths)
    started = start(CLOSING, tmp_path / "new.xlsm", paths)
    new = Filled(started.content)
    assert (new["claims"], new["book_treaties"]) == (provisions["claims"], provisions["treaties"])
    assert (new["policies"], new["life_table"]) == (life["policies"], alm["life_table"])
    assert filled(new["assumptions"])[1:] == filled(life["assumptions"])[2:]
    assert (new["valuation_date"], new["swaps"]) == (scr["valuation_date"], scr["swaps"])
    assert [len(filled(new[name])) for name in ("cash_flows", "lapse_groups")] == [1, 1]
    own, fund = ({row[0] for row in filled(new[name])[1:]} for name in ("holdings", "fund_holdings"))
    assert (own & fund, len(own) > 10, len(fund)) == (set(), True, len(filled(alm["holdings"])) - 1)
    assert new["first_fault"].startswith("Not true: No business is counted twice")
    assert "provisions-1.xlsx: no input is carried from these sheets: Curves, Ledgers." in started.notes


def test_sources_of_two_dates_are_refused(tmp_path):
    book = Book((STORED / "provisions-1.xlsx").read_bytes())
    book.paste(*book.place("valuation_date"), [[46022.0]])
    (earlier := tmp_path / "earlier.xlsx").write_bytes(book.to_bytes())
    with pytest.raises(WorkbookError, match="differ in valuation_date"):
        start(CLOSING, tmp_path / "new.xlsm", [earlier, STORED / "life-1.xlsm"])


def test_a_non_life_closing_hides_and_clears_the_life_sheets_and_keeps_its_prior_and_its_files(closing, tmp_path):
    book = Book(closing.content)
    sheet, area = book.place("claims")
    book.paste(sheet, Area(area.top + 1, area.left), [[None] * area.columns] * (area.rows - 1))
    book.paste(sheet, Area(area.top + 1, area.left), [["claims.csv"]])
    (tmp_path / "claims.csv").write_text("Segment")
    of_the_filing = {"annotated_templates": "eiopa.xlsx", "prior_filing": "2025.xbrl"}
    for name, file in of_the_filing.items():
        book.paste(*book.place(name), [[file]])
        (tmp_path / file).touch()
    (source := tmp_path / "old.xlsm").write_bytes(book.to_bytes())
    started = start(CLOSING, tmp_path / "2027" / "new.xlsm", [source], "non-life")
    new, sheets = Filled(started.content), CLOSING.activities
    assert hidden(started.content) & {*sheets["life"], *sheets["non_life"]} == {*sheets["life"]}
    assert [len(filled(new[name])) for name in ("policies", "model_points", "fund_holdings")] == [1, 1, 1]
    assert (new["claims"][1][0], new["segments"], new["prior"]) == (
        "../claims.csv",
        closing["segments"],
        closing["prior"],
    )
    assert [new[name] for name in of_the_filing] == ["../eiopa.xlsx", "../2025.xbrl"]
    assert any(
        note.startswith("Not carried, as a non-life insurer has no use for them: policies") for note in started.notes
    )
    assert (new["undertaking_type"], limits.repairs(started.content)) == (None, [])


def test_usp_starts_from_the_closing_s_scr(closing, tmp_path):
    new = Filled(start(TEMPLATES["usp"], tmp_path / "new.xlsx", [CLOSING.path]).content)
    assert (new["scr_standard"], new["all_checks"]) == (approx(closing["total_scr"], rel=1e-9), True)
    premiums = {row[1]: row[5] for row in closing["claims"] if row[0] == "Motor liability" and row[5]}
    assert (new["segment_1"], {year: x for year, x, _ in filled(new["premiums_table_1"])[1:]}) == (
        "Motor vehicle liability",
        premiums,
    )


def test_ifrs17_takes_the_closing_s_charges_and_a_run_off(closing, tmp_path):
    new = Filled(start(TEMPLATES["ifrs17"], tmp_path / "new.xlsx", [CLOSING.path]).content)
    figures = {row[0]: row[1] for row in closing["figures"]}
    assert (new["non_life_catastrophe"], new["all_checks"]) == (figures["non_life_catastrophe"], True)
    shares = [row[2] for row in filled(new["capital_table"])[1:]]
    assert (shares[0], shares, new["inflows_1"]) == (1, sorted(shares, reverse=True), None)


def test_alm_gives_the_closing_s_best_estimate_of_the_fund(closing, tmp_path):
    new = Filled(start(TEMPLATES["alm"], tmp_path / "new.xlsm", [CLOSING.path]).content)
    figures = {row[0]: row[1] for row in closing["figures"]}
    parts = (
        "best_estimate_with_profit_guaranteed",
        "best_estimate_with_profit_discretionary",
        "unit_linked_provisions",
    )
    pasted = [cell for row in blocks(new.book, "best_estimate")["valuation"] for cell in row]
    assert approx(sum(figures[name] for name in parts), rel=1e-9) in pasted
