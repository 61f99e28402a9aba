"""The annex of the public report."""

from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from pytest import approx

from tests.core.reporting import filers
from tests.core.reporting.filers import LEI, non_life, of_life, of_non_life
from xlsolv import InputError, company, reporting
from xlsolv.reporting import Cell
from xlsolv.reporting._content.claims import sheet_of


def annex(tmp_path, filing, prior=None):
    reporting.write_public_report(filing, tmp_path / "annex.xlsx", prior)
    return openpyxl.load_workbook(tmp_path / "annex.xlsx")


def figures(sheet, row):
    """Of the first line that has this code."""
    return next([x for x in line[2:] if x is not None] for line in sheet.values if line[1] == row)


@pytest.mark.parametrize("is_filing", [True, False])
def test_it_is_in_thousands_with_the_prior_year_and_holds_no_formula(tmp_path, is_filing):
    earlier = company.close(replace(non_life(2024)._stated, holdings=filers.holdings(1100, 2000)))
    prior = reporting.filing(earlier, of_non_life(2024)) if is_filing else earlier
    book = annex(tmp_path, reporting.filing(non_life(), of_non_life(name="=1+1")), prior)
    assert (
        " ".join(name[2:] for name in book.sheetnames)
        == "02.01.02 05.01.02 17.01.02 19.01.21 23.01.01 25.01.21 28.01.01"
    )
    assert figures(book["S.02.01.02"], "R0110") == [15_000, 11_000]
    assert figures(book["S.23.01.01"], "R0620") == approx([non_life().ratio, earlier.ratio])
    assert figures(book["S.05.01.02"], "R0110") == [21_000] * (2 + is_filing)
    assert book["S.02.01.02"]["A2"].value == "=1+1, at 2025-12-31, in thousands of EUR"
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_the_triangles_of_all_lines_add_up_and_old_years_show_this_years_payments(tmp_path):
    paid = {("R0250", "C0010"): 1e3, ("R0150", "C0110"): 2e3, ("R0150", "C0010"): 64e3, ("R0100", "C0160"): 4e3}
    paid |= {("R0240", "C0010"): 8e3, ("R0240", "C0020"): 16e3, ("R0140", "C0360"): 32e3}
    cells = {Cell("S.19.01", *at, sheet_of(line)): x for at, x in paid.items() for line in ("fire", "np_health")}
    sheet = annex(tmp_path, reporting.Filing(LEI, filers.DAY, "EUR", False, cells))["S.19.01.21"]
    assert [figures(sheet, row) for row in ("R0100", "R0240", "R0260")] == [[12] * 3, [16, 32, 32, 48], [46, 62]]
    assert [line[-1] or line[-2] for line in sheet.values if line[1] == "R0260"][1] == 64


def test_provisions_are_shown_after_the_transitional_and_an_override_is_said(tmp_path):
    closing = filers.life(transitionals=company.Transitionals({"life": 16_000}))
    book = annex(tmp_path, reporting.filing(closing, of_life(), override=True))
    assert figures(book["S.12.01.02"], "R0030")[0] == approx(closing.figures["technical_provisions"])
    assert figures(book["S.22.01.21"], "R0010")[1] == approx(7000)
    assert book["S.02.01.02"]["A3"].value.startswith("OVERRIDDEN")


def test_a_quarterly_filing_and_a_strangers_prior_are_refused(tmp_path):
    with pytest.raises(InputError, match="is a quarterly one"):
        annex(tmp_path, reporting.filing(non_life(), of_non_life(), quarterly=True))
    with pytest.raises(InputError, match="give an earlier one of your own"):
        annex(
            tmp_path,
            reporting.filing(non_life(), of_non_life()),
            reporting.Filing(LEI, date(2024, 12, 31), "SEK", False),
        )


def test_it_replaces_an_earlier_annex_but_no_workbook_of_the_users(tmp_path):
    for name in ("First", "Second"):
        book = annex(tmp_path, reporting.filing(non_life(), of_non_life(name=name)))
        assert book["S.02.01.02"]["A2"].value.startswith(name)
    openpyxl.Workbook().save(tmp_path / "annex.xlsx")
    with pytest.raises(InputError, match="not an earlier export"):
        annex(tmp_path, reporting.filing(non_life(), of_non_life()))
