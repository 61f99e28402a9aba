"""Counterparty default, against Art. 192 to 202 worked by hand and a plain transcription of their formulas."""

import math
import random
from collections import defaultdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.sheet import cells, fault, row, section, value
from xlsolv_udfs.cells.grid import CellError

HEADER = ["Counterparty", "Type", "Rating", "LGD"]
PD = [0.00002, 0.0001, 0.0005, 0.0024, 0.012, 0.042, 0.042]


def scr(lines, regime=None, header=HEADER):
    return value("SCR_DEFAULT", [header, *lines], regime)


def lines_of(lines, regime=None, header=HEADER):
    return section(cells("SCR_DEFAULT_DETAIL", [header, *lines], regime), "Row")[:-1]


def by_the_articles(lines):
    lgds, losses = defaultdict(float), defaultdict(float)
    for name, kind, step, lgd in lines:
        if kind == 1:
            lgds[name] += lgd
            losses[name] += lgd * PD[step]
    names = [(losses[name] / lgd, lgd) for name, lgd in lgds.items()]
    variance = sum(p * (1 - p) * q * (1 - q) / (1.25 * (p + q) - p * q) * x * y for p, x in names for q, y in names)
    variance += sum(1.5 * p * (1 - p) / (2.5 - p) * x**2 for p, x in names)
    sigma, total = math.sqrt(variance), sum(lgds.values())
    one = 3 * sigma if sigma <= 0.07 * total else 5 * sigma if sigma <= 0.2 * total else total
    two = sum({1: 0, 2: 0.15, "overdue intermediary": 0.9}[kind] * lgd for _, kind, _, lgd in lines)
    return math.sqrt(one**2 + 1.5 * one * two + two**2)


BOOKS = st.lists(
    st.tuples(
        st.sampled_from(["Re A", "Re B", "Bank C", "Bank D", "Re E"]),
        st.sampled_from([1, 1, 1, 2, "overdue intermediary"]),
        st.integers(0, 6),
        st.floats(1, 1e6),
    ),
    min_size=1,
    max_size=10,
)


@pytest.mark.parametrize("regime", [2016, 2020, 2027])
@pytest.mark.parametrize(("step", "charge"), [(2, 6.7065), (4, 54.4426), (5, 100)])
def test_one_name_in_each_band(step, charge, regime):
    assert scr([["Re", 1, step, 100]], regime) == pytest.approx(charge, abs=5e-5)


@given(BOOKS)
def test_the_charge_is_that_of_the_articles(lines):
    assert scr(lines) == pytest.approx(by_the_articles(lines), rel=1e-10)


def test_many_names_each_with_its_own_probability():
    draw = random.Random(1)
    lines = [(f"Name {k % 250}", 1, draw.randrange(5), draw.uniform(1, 100)) for k in range(750)]
    assert scr(lines) == pytest.approx(by_the_articles(lines), rel=1e-10)


@given(BOOKS, st.floats(0.01, 0.99), st.randoms(use_true_random=False))
def test_the_charge_scales_and_ignores_order_and_splits(lines, part, draw):
    charge = scr(lines)
    assert scr([(*line[:3], 1000 * line[3]) for line in lines]) == pytest.approx(1000 * charge, rel=1e-10)
    *named, lgd = lines[0]
    split = [(*named, part * lgd), *lines[1:], (*named, (1 - part) * lgd)]
    draw.shuffle(split)
    assert scr(split) == pytest.approx(charge, rel=1e-10)


@given(BOOKS)
def test_a_share_is_the_slope_of_the_charge_and_they_add_up(lines):
    shares = [line["Share"] for line in lines_of(lines)]
    charge = by_the_articles(lines)
    up, down = (by_the_articles([(*lines[0][:3], lines[0][3] * k), *lines[1:]]) for k in (1 + 1e-6, 1 - 1e-6))
    assert shares[0] == pytest.approx((up - down) / 2e-6, abs=1e-7 * charge)
    assert sum(shares) == pytest.approx(charge, rel=1e-10)


# Value 1000, risk mitigation 200 and collateral 100.
@pytest.mark.parametrize(
    ("kind", "in_2016", "in_2020", "in_2027"),
    [
        ("reinsurance", 550 - 50, 550 - 50, 550 - 50),
        ("pledged reinsurance", 990 - 90, 990 - 18, 990 - 90),
        ("derivative", 1080 - 90, 1080 - 90, 1080 - 90),
        ("margined derivative", 1080 - 90, 990 - 45, 990 - 45),
        ("cleared derivative", 1080 - 90, 198 - 9, 198 - 9),
        ("other cleared derivative", 1080 - 90, 176 - 8, 176 - 8),
    ],
)
def test_the_lgd_of_a_contract_that_mitigates_risk(kind, in_2016, in_2020, in_2027):
    (lgds,) = cells("SCR_DEFAULT_LGD", kind, 1000, 200, 100, [[2016, 2020, 2027]])
    assert lgds == pytest.approx([in_2016, in_2020, in_2027])


@pytest.mark.parametrize(
    ("kind", "parts", "lgds"),
    [
        ("cash at bank", {}, [1000] * 3),
        ("cash at bank", {"value": -5}, [0] * 3),
        ("derivative", {"value": -300, "risk mitigation": 200}, [0] * 3),
        ("reinsurance", {"risk mitigation": -200}, [500] * 3),
        ("reinsurance", {"risk mitigation": 0, "collateral": 100, "full collateral": "yes"}, [400] * 3),
        ("reinsurance", {"risk mitigation": 0, "collateral market value": 100}, [500 - 37.5] * 3),
        ("spv", {"risk mitigation": 0, "collateral market value": 100, "third party protection": "oui"}, [457.5] * 3),
        (
            "margined derivative",
            {"risk mitigation": 0, "collateral": 80, "collateral market value": 100},
            [828, 855, 855],
        ),
        ("guarantee given", {"nominal": 5000}, [4000] * 3),
        ("mortgage", {"collateral": 1000, "guarantee": 100}, [200, 100, 100]),
        ("mortgage", {"collateral": 2000, "guarantee": 100}, [0, 0, 45]),
        ("defaulted loan", {"recoveries": 300}, [1000, 1000, 700]),
        ("defaulted loan", {"recoveries": 900}, [1000, 1000, 360]),
        ("repo", {"collateral": 900}, [1000, 1000, 100]),
        ("default fund", {}, [1000, 1000, 180]),
        ("unfunded default fund", {}, [0] * 3),
    ],
)
def test_one_line_of_parts_serves_every_regime(kind, parts, lgds):
    line = {"counterparty": "X", "type": kind, "rating": "A", "value": 1000, **parts}
    found = [lines_of([list(line.values())], regime, list(line))[0]["LGD"] for regime in (2016, 2020, 2027)]
    assert found == pytest.approx(lgds)


def test_the_effect_of_all_reinsurance_is_shared_by_recoverables():
    header = ["Counterparty", "Type", "Rating", "Recoverables", "Shared mitigation"]
    lines = lines_of([["A", "reinsurance", 1, 300, 80], ["B", "reinsurance", 2, 100, 80]], header=header)
    assert [line["LGD"] for line in lines] == pytest.approx([(300 + 30) / 2, (100 + 10) / 2])


@pytest.mark.parametrize(
    ("kind", "rating", "ratio", "status", "chance"),
    [
        (1, "Baa2", None, None, 0.0024),
        (1, "unrated", None, None, 0.042),
        (1, "NR", "137.5%", None, 0.0015),
        (1, None, 3, None, 0.0001),
        (1, None, 0.5, None, 0.042),
        (1, "AA", 1, None, 0.0001),
        (1, "AA", None, "MCR breached", 0.042),
        (1, "unrated", None, "compliant bank", 0.005),
        (1, "A", None, "compliant bank", 0.0005),
        (1, "A", None, "zero stress", 0),
        ("cleared derivative", "BB", None, None, 0.00002),
    ],
)
def test_the_probability_of_default(kind, rating, ratio, status, chance):
    header = [*HEADER, "Solvency ratio", "Counterparty status"]
    table = cells("SCR_DEFAULT_DETAIL", [header, ["X", kind, rating, 100, ratio, status]])
    assert section(table, "Row")[0]["PD"] == pytest.approx(chance)
    assert row(table, "Sigma")[0] == pytest.approx(100 * math.sqrt(chance * (1 - chance)))


def test_a_group_and_the_spellings_of_a_name_are_one_single_name():
    lines = [["Cœur Ré", 1, 2, 50, "Holding"], ["COEUR-RE.", 1, 2, 20], ["Holding", 1, 2, 30, "Top"]]
    assert scr(lines, header=[*HEADER, "Group"]) == pytest.approx(6.7065, abs=5e-5)


@pytest.mark.parametrize("no_group", ["-", "n/a", 0, "None", ""])
def test_a_sign_for_no_group_gathers_nobody(no_group):
    lines = [("A", 1, 2, 50), ("B", 1, 2, 50)]
    assert scr([(*line, no_group) for line in lines], header=[*HEADER, "Groupe"]) == pytest.approx(
        by_the_articles(lines)
    )


def test_a_french_list_with_a_title_empty_rows_and_a_total():
    table = [
        ["Risque de défaut"],
        ["Notation", "Contrepartie", "LGD (EUR)", "Type", "Commentaire"],
        ["a-", "Ré", "1 000,50", "Type 1", "vu"],
        [],
        [None, None, 200, "créances"],
        [None, "Total", 1200.5],
        [""] * 5,
    ]
    assert value("SCR_DEFAULT", table) == pytest.approx(by_the_articles([("Ré", 1, 2, 1000.5), ("", 2, 0, 200)]))
    assert [line["Row"] for line in section(cells("SCR_DEFAULT_DETAIL", table), "Row")] == [3, 5, "Sum"]


@pytest.mark.parametrize(("regime", "defaulted", "other", "type_2"), [(2020, 0, 60, 18), (2027, 20, 40, 35)])
def test_the_rows_of_s_26_02(regime, defaulted, other, type_2):
    ones = [(f"Name {k}", 1, k % 4, 10 * k) for k in range(1, 13)]
    twos = [(None, "overdue intermediary", None, 10), (None, "policyholder debtor", None, 40)]
    table = cells("SCR_DEFAULT_QRT", [HEADER, *ones, *twos, (None, "forborne loan", None, 20)], regime)
    assert [line[2:5] for line in table[2:12]] == [[f"Name {k}", 10 * k, PD[k % 4]] for k in range(12, 2, -1)]
    assert [row(table, code)[2] for code in ("R0310", "R0315", "R0320")] == [10, defaulted, other]
    one, two, diversification, total = (row(table, code)[4] for code in ("R0100", "R0300", "R0330", "R0400"))
    assert (one, two) == pytest.approx((by_the_articles(ones), type_2))
    assert total == pytest.approx(math.sqrt(one**2 + 1.5 * one * two + two**2))  # BV908
    assert diversification == pytest.approx(total - one - two)  # BV258


def test_an_empty_list_has_no_charge_and_the_same_qrt_rows():
    table = cells("SCR_DEFAULT_QRT", [HEADER, [], []])
    assert (len(table), row(table, "R0200")[1:], row(table, "R0400")[4]) == (18, [""] * 4, 0)
    assert row(cells("SCR_DEFAULT_DETAIL", [HEADER]), "SCR default")[0] == 0


def test_the_detail_owns_up_to_a_doubt_and_to_unused_amounts():
    table = cells("SCR_DEFAULT_DETAIL", [[*HEADER, "Collateral"], ["X", "other cleared derivative", None, 100, 30]])
    assert row(table, "default_probability.other_cleared_derivative")[-1].startswith("UNCONFIRMED")
    assert "not used: collateral" in section(table, "Row")[0]["Note"]


@pytest.mark.parametrize(
    ("changes", "column", "cause"),
    [
        ({"rating": "AAAA"}, "rating", "is not a rating"),
        ({"rating": None}, "rating", "needs a rating"),
        ({"type": 3}, "type", "not a known label"),
        ({"type": None}, "type", "is missing"),
        ({"counterparty": "-", "group": None}, "counterparty", "needs the name"),
        ({"lgd": None}, "lgd", "give an LGD"),
        ({"lgd": -1}, "lgd", "0 or more"),
        ({"lgd": "tbc"}, "lgd", "not a number"),
        ({"lgd": "45%", "value": 5000}, "lgd", "an amount, not a share"),
        ({"lgd": None, "value": 10}, "type", "depends on its kind"),
        ({"lgd": None, "value": 10, "type": "reinsurance"}, "risk mitigation", "type 0"),
        ({"lgd": None, "value": 10, "type": "mortgage"}, "collateral", "its property"),
        ({"lgd": None, "value": 10, "type": "cash", "collateral": 5}, "collateral", "takes no collateral"),
        ({"solvency ratio": 90}, "solvency ratio", "type 0.9"),
        ({"counterparty": "Good", "group": "Other"}, "group", 'in the group "Holding"'),
        ({"counterparty": "Holding", "group": "Good"}, "group", "under this counterparty"),
    ],
)
def test_a_bad_line_is_refused_at_its_cell(changes, column, cause):
    good = {"counterparty": "Good", "type": 1, "rating": 2, "lgd": 10, "group": "Holding"}
    good |= dict.fromkeys(["value", "risk mitigation", "collateral", "solvency ratio"])
    bad = {**good, "counterparty": "Bad", **changes}
    error = fault("SCR_DEFAULT", [list(good), list(good.values()), [], list(bad.values())])
    assert (error.place, cause in error.reason) == ((3, list(good).index(column)), True), error.reason


@pytest.mark.parametrize("regime", ["QIS4", "QIS5", "LTGA"])
def test_a_regime_without_the_module_says_so(regime):
    error = fault("SCR_DEFAULT", [HEADER, ["Re", 1, 2, 100]], regime)
    assert (error.error, f"{regime} has no parameter default_" in error.reason) == (CellError.NA, True)


def test_an_own_file_moves_deposits_to_type_2(tmp_path):
    (tmp_path / "own.toml").write_text('extends = "2020"\n[default_type]\ndeposit_with_cedant = 2')
    assert scr([["Cedant", "deposits with cedants", 2, 100]], str(tmp_path / "own.toml")) == pytest.approx(15)
