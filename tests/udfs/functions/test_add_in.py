import pytest

from tests.sheet import cells, fault, row, value
from xlsolv import __version__
from xlsolv_udfs.cells.grid import CellError
from xlsolv_udfs.functions import FUNCTIONS


def test_the_list_has_every_function_once_and_no_help_cut_short():
    header, *rows = table = cells("XLSOLV_FUNCTIONS")
    assert [line[0] for line in rows] == sorted(FUNCTIONS)
    assert {len(line) for line in rows} == {len(header)}
    for name, _, _, summary, *helps in rows:
        assert summary == FUNCTIONS[name].help
        assert list(filter(None, helps)) == [f"{a.name}: {a.help}" for a in FUNCTIONS[name].arguments]
    family, syntax, _, sigma, level, *_ = row(table, "RHO")
    assert (family, syntax) == ("Risk", "RHO(sigma, [level])")
    assert sigma.startswith("sigma: ") and level.startswith("level: ")


def test_the_version_is_the_packages():
    assert value("XLSOLV_VERSION") == __version__


def test_padding_is_blank_and_never_zero():
    assert cells("XLSOLV_PAD", [["a", None], [0, True]], 3, 3) == [["a", "", ""], [0, True, ""], ["", "", ""]]
    assert cells("XLSOLV_PAD", [[1, 2], [3, 4], [None, ""]], 2, 2) == [[1, 2], [3, 4]]
    assert "has 3 rows" in fault("XLSOLV_PAD", [[1, 2], [None, None], [None, 0]], 2, 2).reason


@pytest.mark.parametrize(
    ("size", "reason"), [((1, 2), "enlarge"), ((2, 1), "enlarge"), ((2.5, 2), "whole number"), ((1e6, 1e6), "limit")]
)
def test_a_table_that_does_not_fit_is_an_error_and_never_cut(size, reason):
    refusal = fault("XLSOLV_PAD", [[1, 2], [3, 4]], *size)
    assert refusal.error is CellError.NUM
    assert reason in refusal.reason


def test_padding_does_not_hide_the_tables_error():
    assert fault("XLSOLV_PAD", CellError.DIV0, 2, 2).error is CellError.DIV0


def test_why_refuses_a_value_in_place_of_a_reference():
    assert "reference" in fault("XLSOLV_WHY", 1).reason


def test_a_search_puts_the_words_in_a_row_before_the_same_words_apart():
    assert "MERZ_WUTHRICH_MSEP" in [row[0] for row in cells("XLSOLV_FUNCTIONS", "one-year")[1:13]]
    assert "MERZ_WUTHRICH_MSEP" in [row[0] for row in cells("XLSOLV_FUNCTIONS", "reserve error")]
    assert all("LAPSE" in row[0] for row in cells("XLSOLV_FUNCTIONS", "lapses")[1:4])
