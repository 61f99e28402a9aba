"""Spread, equity, property and concentration risk. Each expected value is worked by hand from the regulation."""

import math
from datetime import date, timedelta

import pytest

from tests.sheet import cells, fault, row, section, value
from xlsolv_udfs.cells.grid import CellError


def table(*lines):
    header = list({key: None for line in lines for key in line})
    return [header, *([line.get(key) for key in header] for line in lines)]


def held(kind, amount=1000, **columns):
    return {"asset_class": kind, "market_value": amount, **columns}


@pytest.mark.parametrize(
    ("kind", "rating", "duration", "regime", "stress"),
    [
        ("corporate bond", "AAA", 0.2, 2020, 0.009),
        ("corporate bond", "A", 5, 2020, 0.07),
        ("corporate bond", "Baa2", 7, 2020, 0.155),
        ("corporate bond", "AA", 12, 2016, 0.094),
        ("corporate bond", "AA", 12, 2020, 0.095),
        ("corporate bond", "BB", 20, 2020, 0.465),
        ("corporate bond", "BB", 22, 2020, 0.476),
        ("corporate bond", "CCC", 99, 2020, 1),
        ("corporate bond", "unrated", 18, 2020, 0.235 + 8 * 0.012),
        ("corporate bond", "BBB", 20, "QIS5", 13 * 0.025),
        ("corporate bond", "AAA", 7, "LTGA", 0.045 + 2 * 0.0053),
        ("loan", "unrated", 6, 2020, 0.167),
        ("deposit", "A", 0.5, 2020, 0.014),
        ("government bond", "BBB", 10, 2020, 0),
        ("supranational bond", None, 10, 2020, 0),
        ("covered bond", "AAA", 8, 2020, 0.05),
        ("covered bond", "AA", 4, 2020, 0.036),
        ("covered bond", "A", 4, 2020, 0.056),
        ("other government bond", "AA", 9, 2020, 0),
        ("other government bond", "BBB", 9, 2020, 0.098),
        ("other government bond", "unrated", 2, 2020, 0.06),
        ("regional government bond", None, 4, 2020, 0.044),
        ("infrastructure bond", "unrated", 7, 2020, 0.1035),
        ("infrastructure bond", "BB", 2, 2020, 0.09),
        ("infrastructure corporate bond", "A", 11, 2027, 0.0826),
        ("senior STS", "AAA", 6, 2020, 0.056),
        ("senior STS", "AAA", 6, 2027, 0.04),
        ("senior STS", "unrated", 3, 2027, 0.138),
        ("non-senior STS", "BBB", 6, 2020, 0.442),
        ("non-senior STS", "BBB", 6, 2027, 0.395),
        ("senior non-STS", "AA", 3, 2020, 0.402),
        ("senior non-STS", "AA", 3, 2027, 0.099),
        ("non-senior non-STS", "A", 3, 2027, 0.36),
        ("type 1 securitisation", "AAA", 3, 2016, 0.063),
        ("securitisation", "unrated", 1, 2020, 1),
        ("resecuritisation", "AA", 2, 2020, 0.8),
    ],
)
def test_spread_stress(kind, rating, duration, regime, stress):
    line = held(kind, rating=rating, duration=duration)
    assert value("SCR_SPREAD", table(line), regime) == pytest.approx(1000 * stress)


@pytest.mark.parametrize(
    ("columns", "stress"),
    [
        ({"collateral": 1200}, 0.06),
        ({"collateral": 950}, (0.12 + 0.05) / 2),
        ({"collateral": 500}, 0.12),
        ({"solvency_ratio": 2.5}, 0.044),
        ({"solvency_ratio": "148.5%"}, (0.056 + 0.1) / 2),
        ({"solvency_ratio": 0.5}, 0.3),
    ],
)
def test_unrated_debt_with_collateral_or_a_solvency_ratio(columns, stress):
    line = held("corporate bond", rating="NR", duration=4, **columns)
    assert value("SCR_SPREAD", table(line)) == pytest.approx(1000 * stress)


def test_credit_derivatives_take_the_worse_move_and_do_not_offset_bonds():
    bond, swap = held("corporate bond", rating="A", duration=1), {"rating": "A", "duration": 5, "CDS spread": 0.01}
    sold, bought = held("CDS", 0, nominal=100, **swap), held("CDS", 0, nominal=-100, **swap)
    assert value("SCR_SPREAD", table(bond, sold)) == pytest.approx(14 + 100 * 5 * 0.026)
    assert value("SCR_SPREAD", table(bond, bought)) == pytest.approx(14 + 100 * 5 * 0.0075)


def test_a_short_bond_offsets_a_long_one():
    lines = [held("corporate bond", amount, rating="A", duration=5) for amount in (1000, -400)]
    assert value("SCR_SPREAD", table(*lines)) == pytest.approx(42)
    assert value("SCR_SPREAD", table(lines[1])) == 0


@pytest.mark.parametrize(
    ("code", "country", "currency", "stress"),
    [
        ("FR11", "FR", "EUR", 0),
        (11, "Italie", "€", 0),
        ("PL11", "POL", "PLN", 0),
        ("PL11", "PL", "EUR", 0.056),
        ("US11", "United States", "USD", 0.044),
        ("XL21", None, None, 0.056),
        ("DE27", None, None, 0.056),
        ("LU12", None, None, 0),
    ],
)
def test_cic_codes_and_sovereigns(code, country, currency, stress):
    line = held(code, rating="A", duration=4, country=country, currency=currency)
    assert value("SCR_SPREAD", table(line)) == pytest.approx(1000 * stress)


def test_a_class_by_name_wins_over_the_cic_column():
    lines = [held(kind, CIC="FR31") for kind in (None, "strategic equity type 1")]
    assert value("SCR_EQUITY", table(*lines), 0) == pytest.approx(390 + 220)


@pytest.mark.parametrize(
    ("kind", "regime", "shock"),
    [
        ("equity type 1", 2016, 0.44),
        ("Actions de type 2", 2020, 0.54),
        ("fund", 2020, 0.54),
        ("US31", 2020, 0.44),
        ("BR31", 2020, 0.54),
        ("XL31", 2020, 0.54),
        ("strategic equity type 2", 2020, 0.22),
        ("Long-term type 1 equities", 2027, 0.22),
        ("duration-based equity type 1", 2016, 0.22),
        ("infrastructure equity", 2020, 0.3 + 0.77 * 0.05),
        ("infrastructure corporate equity", 2020, 0.36 + 0.92 * 0.05),
        ("equity type 1", "QIS4", 0.32),
    ],
)
def test_equity_shock(kind, regime, shock):
    assert value("SCR_EQUITY", table(held(kind)), 0.05, regime) == pytest.approx(1000 * shock)


def test_type_1_is_aggregated_with_the_sum_of_the_other_buckets():
    kinds = ("equity type 1", "long-term equity type 1", "equity type 2", "infrastructure equity", "property")
    first, others = 370 + 220, 470 + 300 - 0.77 * 20
    lines = table(*map(held, kinds))
    assert value("SCR_EQUITY", lines, -0.02) == pytest.approx(math.sqrt(first**2 + 1.5 * first * others + others**2))
    assert (value("SCR_PROPERTY", lines), value("SCR_PROPERTY", lines, "QIS4")) == (250, 200)


def test_the_corridor_of_the_symmetric_adjustment_widens_in_2027():
    lines = table(held("equity type 1"))
    assert value("SCR_EQUITY", lines, 0.12, 2027) == pytest.approx(510)
    assert "between -0.1 and 0.1" in fault("SCR_EQUITY", lines, 0.12, 2020).reason
    assert fault("SCR_EQUITY", lines).argument == "symmetric_adjustment"


def test_a_fund_is_looked_through_to_any_depth():
    lines = table(
        held("fund", name="Mixed"),
        held("equity type 1", None, fund="mixed", weight=0.6),
        held("fund", None, fund="Mixed", weight="40%", name="Bricks"),
        held("property", None, fund="Bricks", weight=0.5),
        held("cash", None, fund="Bricks", weight=0.5),
    )
    assert (value("SCR_EQUITY", lines, 0), value("SCR_PROPERTY", lines)) == pytest.approx((600 * 0.39, 50))
    assert "contents add up to 200.00" in fault("SCR_EQUITY", lines[:-1], 0).reason


STATE = held("government bond", 10_000, duration=5)


def bond(issuer, amount, rating, kind="corporate bond", **columns):
    return held(kind, amount, issuer=issuer, rating=rating, duration=3, **columns)


def test_concentration_by_group_with_the_mean_step_rounded_up():
    lines = table(
        STATE,
        bond("Alpha Bank", 600, "AA", group="Alpha"),
        bond("alpha  bank", 100, "AA"),
        held("equity type 1", 300, issuer="Alpha", rating="A"),
        bond("Alpha Bank", 3000, "AAA", "covered bond"),
        bond("Beta", 500, "unrated"),
        held("property", 2500, name="Tower"),
        held("equity type 2", 3000, issuer="diversified"),
        held("cash", 9000, issuer="Alpha"),
    )
    charges = [0.21 * (1000 - 600), 0.12 * (3000 - 3000), 0.73 * (500 - 300), 0.12 * (2500 - 2000)]
    assert value("SCR_CONCENTRATION", lines) == pytest.approx(math.hypot(*charges))
    detail = cells("SCR_CONCENTRATION_DETAIL", lines)
    assert row(detail, "Assets")[0] == 20_000
    assert row(detail, "Alpha")[:2] == [1000, 2]
    assert sum(line["Share of the charge"] for line in section(detail, "Row")) == pytest.approx(math.hypot(*charges))


@pytest.mark.parametrize(
    ("first", "second", "is_one"),
    [
        ("Société Alpha S.A.", "SOCIETE ALPHA SA", True),
        ("Ørsted Łódź", "Orsted Lodz", True),
        ("Lot 1-12", "lot 1 - 12", True),
        ("Lot 1-12", "Lot 11-2", False),
    ],
)
@pytest.mark.parametrize("column", ["issuer", "group"])
def test_accents_and_punctuation_do_not_split_a_single_name(first, second, is_one, column):
    halves = ({**bond(f"Issuer {k}", 30, "A"), column: name} for k, name in enumerate((first, second)))
    lines = table(*halves, bond("diversified", 940, "A"))
    assert value("SCR_CONCENTRATION", lines) == pytest.approx(0.21 * (60 - 0.03 * 1000) if is_one else 0)


@pytest.mark.parametrize(
    ("line", "regime", "charge"),
    [
        (bond("Mexico", 10_000, "BBB", "other government bond"), 2020, 0.21 * 9700),
        (bond("Mexico", 10_000, "BBB", "other government bond"), 2027, 0.21 * 9400),
        (bond("Japan", 10_000, "AA", "other government bond"), 2020, 0),
        (bond("Insurer", 10_000, "unrated", solvency_ratio=1), 2016, 0.645 * 9700),
        (bond("Insurer", 10_000, "unrated", solvency_ratio=1.8), 2020, 0.21 * 9400),
    ],
)
def test_concentration_of_states_and_unrated_insurers(line, regime, charge):
    assert value("SCR_CONCENTRATION", table(STATE, line), regime) == pytest.approx(charge)


def history(last, days=1200):
    end = date(2026, 12, 31)
    return [[str(end - timedelta(k)), last if k == 0 else 100] for k in range(days)]


@pytest.mark.parametrize(("last", "regime", "limit"), [(115, 2020, 0.1), (150, 2020, 0.1), (60, 2027, 0.13)])
def test_symmetric_adjustment_from_a_history(last, regime, limit):
    average = (1095 * 100 + last) / 1096  # 2024 to 2026
    expected = max(-limit, min(limit, 0.5 * (last / average - 1.08)))
    for levels in (history(last), [["Date", "Close"], *history(last)[::-1]]):
        assert value("SCR_SYMMETRIC_ADJUSTMENT", levels, regime) == pytest.approx(expected)


def test_a_short_history_is_refused():
    assert "must cover the 36 months" in fault("SCR_SYMMETRIC_ADJUSTMENT", history(110, 700)).reason


GOOD = held("corporate bond", rating="A", duration=4, issuer="Alpha")
DATED = {"duration": None, "nominal": 1000, "coupon": 0.03}


@pytest.mark.parametrize(
    ("change", "column", "words"),
    [
        ({"rating": "AAAA"}, "rating", "not a rating"),
        ({"rating": None}, "rating", "rating is missing"),
        ({"asset_class": "corprate bond"}, "asset_class", 'nearest is "corporate bond"'),
        ({"asset_class": "equity"}, "asset_class", "equity type 1 or equity type 2"),
        ({"asset_class": None}, "asset_class", "asset class is missing"),
        ({"asset_class": "XV31"}, "asset_class", "does not settle"),
        ({"asset_class": "FR11", "currency": "EUR", "country": None}, "country", "needs its country"),
        ({"asset_class": "government bond", "currency": "USD", "country": None}, "country", "needs its country"),
        ({"asset_class": "government bond", "country": "Atlantis"}, "country", "not a known country"),
        ({"asset_class": "fund"}, "asset_class", "bond fund"),
        ({"market_value": None}, "market_value", "market value is missing"),
        ({"market_value": "n/a"}, "market_value", "market value is missing"),
        ({"duration": None}, "duration", "needs a duration"),
        ({"duration": -1}, "duration", "cannot be negative"),
        ({"currency": "ERU"}, "currency", "not a currency"),
        ({"maturity": "2026-06-30"}, "maturity", "has matured"),
        ({"maturity": 2031}, "maturity", "neither a date nor a term"),
        ({**DATED, "maturity": "03/04/2031"}, "maturity", "day first or month first"),
        ({**DATED, "maturity": 5, "coupon": 3}, "coupon", "decimals"),
        ({**DATED, "maturity": 5, "coupon": None}, "coupon", "coupon is missing"),
        ({**DATED, "maturity": 5, "nominal": 1}, "market_value", "no spread gives"),
        ({**DATED, "maturity": 5, "frequency": 3}, "frequency", "1, 2, 4 or 12"),
        ({"fund": "Nowhere"}, "fund", "has this name"),
    ],
)
def test_bad_input_names_the_cell_and_the_cause(change, column, words):
    lines = table(GOOD, GOOD | change)
    why = fault("SCR_SPREAD", [["Bonds at the closing"], [], *lines], None, "2026-12-31")
    assert (why.argument, why.place) == ("holdings", (4, lines[0].index(column)))
    assert words in why.reason


def test_a_date_after_the_review_insists_on_a_regime():
    assert value("SCR_SPREAD", table(GOOD), None, "2027-01-29") == pytest.approx(56)
    why = fault("SCR_SPREAD", table(GOOD), None, "2027-01-30")
    assert (why.argument, why.error) == ("regime", CellError.NA)


def test_a_regime_that_lacks_a_table_says_so():
    assert "2016 has no spread table" in fault("SCR_SPREAD", table(GOOD | {"asset_class": "senior STS"}), 2016).reason
    assert "QIS4 has no parameter" in fault("SCR_SPREAD", table(GOOD), "QIS4").reason


def test_a_french_export_with_a_title_and_a_total():
    export = [
        ["Inventaire au 31/12/2026"],
        ["ISIN", "Notation", "Valeur de marché (EUR)", "Classe d'actif", "Sensibilité"],
        ["FR001", "A-", "1 000,50", "Obligations d'entreprise", "4,0"],
        [],
        ["FR002", "AA", "2 000,00", "OBLIGATION D'ETAT", "7,5"],
        ["Total", None, "3 000,50"],
    ]
    assert value("SCR_SPREAD", export) == pytest.approx(1000.5 * 0.056)
