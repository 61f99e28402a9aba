"""The manual's worked figures, each redone apart from xlsolv: the page prints it, and its formula gives it."""

import re
from pathlib import Path

import pytest

from tests.sheet import grid
from xlsolv_udfs.hosts.embedded.values import evaluate_with

DOCS = Path(__file__).parents[1] / "docs"
# Cells are parted by commas, and rows by semicolons.
RANGES = {
    "held": "Asset class,Market value,Issuer,Rating,Duration;corporate bond,1000,diversified,A,4;"
    "equity type 1,500,diversified;property,400,diversified",
    "filed": "C0040,C0290,C0170,C0340,C0360;ISIN/FR0000000010,FR21,1000,2,4",
    "reinsurer": "Counterparty,Type,Rating,Value,Risk mitigation;Re,reinsurance,A,1000,400",
    "risks": "Name,Sum insured;Mill,5000;Depot,3000",
    "layer": "Risk,Retention,Cover,Reinstatements,Reinstatement premium;fire,1000,3000,1,200",
    "volumes": "Segment,Premium volume,Reserve volume;fire,1000,500",
    "losses": "1;2;3;4;5;6;7;8;9;10",
    "prices": "100;110;99;115;120;108;125;131;127;140;150",
    "paid": "Origin,1,2,3,4;2022,100,150,165,170;2023,110,160,180;2024,120,185;2025,130",
    "first": "Year,1,2,3,4;2023,1000,1800,2050,2100;2024,1100,2050,2300;2025,1250,2200;2026,1300",
    "young": "Origin,1,2;2024,100,150;2025,200",
    "payments": "Accident year,Calendar year,Paid;2024,2024,60;2024,2024,40;2024,2025,50;2025,2025,200",
    "claims": "Segment,Origin,Development,Paid;homes,2024,1,100;homes,2024,2,150;homes,2025,1,200",
    "segments": "Segment,Line,Handling;homes,fire,0.05",
    "treaties": "Segment,Reinsurer,Rating,Basis,Share;homes,Alpine Re,A,quota share,0.4",
    "sixties": "Age,qx;60,0.01;61,0.012;62,1",
    "nineties": "Age,qx;90,0.2;91,0.5;92,1",
    "assurance": "Product,Age,Amount,Term,Premium;term assurance,60,100000,2,900",
    "free_cover": "Product,Age,Amount,Term;term assurance,60,100000,2",
    "annuity": "Product,Age,Amount;annuity,90,1000",
    "records": "Birth,Entry,Exit,Died;1960-01-01,2015-01-01,2022-06-30,1",
}
BOOK = 'PROVISIONS_BEST_ESTIMATE(claims, segments, {1,0.1025;2,0.1025}, "2025-12-31",, "%s",,,, treaties)'
# By page: the words that lead up to a figure, the figure, and its formula.
FIGURES = {
    "first-formula": [
        ("2,356.10 |", "56.10", "INDEX(CHAIN_LADDER_RESERVE_DETAIL(first), 3, 4)"),
        ("2,546.34 |", "346.34", "INDEX(CHAIN_LADDER_RESERVE_DETAIL(first), 4, 4)"),
        ("2,717.36 |", "1,417.36", "INDEX(CHAIN_LADDER_RESERVE_DETAIL(first), 5, 4)"),
    ],
    "methods/calibration": [
        ("standard deviation of", "9.30%", 'VLOOKUP("Volatility", CALIBRATE_BLACK_SCHOLES(prices, 1), 2, FALSE)'),
        ("a drift of", "4.49%", "INDEX(CALIBRATE_BLACK_SCHOLES(prices, 1), 2, 2)"),
        ("standard error is", "2.95%", "INDEX(CALIBRATE_BLACK_SCHOLES(prices, 1), 2, 3)"),
    ],
    "methods/catastrophe": [
        ("larger, and gives", "5,000", "SCR_CAT_FIRE(risks)"),
        ("+ 200 =", "2,200", "SCR_CAT_FIRE(risks,, layer)"),
    ],
    "methods/curves": [
        ("1.03³) =", "10.32", "RISK_MARGIN({100;60;20}, {0.03;0.03;0.03})"),
        ("argument, it gives", "7.99", "RISK_MARGIN({100;60;20}, {0.03;0.03;0.03}, 2027)"),
    ],
    "methods/default": [
        ("400 / 2) =", "600", 'SCR_DEFAULT_LGD("reinsurance", 1000, 400)'),
        ("3 σ, or", "40.24", "SCR_DEFAULT(reinsurer)"),
    ],
    "methods/ifrs17": [
        ("40.7; 25.4 |", "40.76", 'RISK_ADJUSTMENT(1453 / 3, 0.1, 0.8, "normal")'),
        ("40.76;", "25.40", 'RISK_ADJUSTMENT(1453 / 3, 0.1, 0.7, "normal")'),
    ],
    "methods/life-methods": [
        ("1.03² =", "2,090.68", "LIFE_BEST_ESTIMATE(free_cover, sixties, {1,0.03;5,0.03})"),
        ("the difference,", "325.63", "LIFE_BEST_ESTIMATE(assurance, sixties, {1,0.03;5,0.03})"),
    ],
    "methods/life-tables": [
        ("and two with", "0.4", "LIFE_SURVIVAL(nineties, 90, 2)"),
        ("1.02² =", "2.1688", 'LIFE_ANNUITY(nineties, 90, 0.02,,, "advance")'),
    ],
    "methods/market": [
        ("1.4% × 4 =", "56", "SCR_SPREAD(held)"),
        ("39% =", "195", "SCR_EQUITY(held, 0)"),
        ("25% =", "100", "SCR_PROPERTY(held)"),
        ("gives", "319.99", "SCR_MARKET({0;0;195;100;56;0;0})"),
    ],
    "methods/non-life-book": [
        ("105 / 1.05 =", "100", BOOK % "gross"),
        ("40 / 1.05 =", "38.1", BOOK % "ceded"),
        ("net provision is", "61.9", BOOK % "net"),
    ],
    "methods/options": [("0.2)` gives", "6.46", 'OPTION_BLACK_SCHOLES("put", 100, 100, 1, 0.03, 0.2)')],
    "methods/orsa": [("at 120% gives", "2", "SCR_NET(-10, 1.2)")],
    "methods/provisions": [
        ("(1.5 − 1) =", "100", "CHAIN_LADDER_RESERVE(young)"),
        ("1 / 1.5) =", "90", "BORNHUETTER_FERGUSON_RESERVE(young, {200;360}, 0.75)"),
        ("79.55% |", "95.45", "CAPE_COD_RESERVE(young, {200;360})"),
    ],
    "methods/regimes": [
        ("2016)` gives", "0.12", 'REGIME_VALUE("premium_sigma", "credit", 2016)'),
        ("2016 it gives", "0.19", 'REGIME_VALUE("premium_sigma", "credit", 2020)'),
    ],
    "methods/reserving": [
        ("E5)` gives", "126.17", "CHAIN_LADDER_RESERVE(paid)"),
        ("E5))`, is", "11.20", "SQRT(MACK_MSEP(paid))"),
        ("E5))` gives", "10.07", "SQRT(MERZ_WUTHRICH_MSEP(paid))"),
        ("(0.1)` gives", "0.2866", "RHO(0.1)"),
    ],
    "methods/solvency": [
        ("× 200) =", "244.95", "SCR_BASIC({100;0;0;0;200;0})"),
        ("-30)` gives", "234.95", "SCR_TOTAL(244.95, 20, 0, -30)"),
        ("raises it to", "58.74", "MCR_TOTAL(50, 234.95, 40)"),
    ],
    "methods/triangles": [
        ("the amounts", "100", 'INDEX(TRIANGLE_FROM_TABLE(payments, "incremental"), 2, 2)'),
        ("12 months and", "150", 'INDEX(TRIANGLE_FROM_TABLE(payments, "incremental"), 2, 3)'),
        ("2025 the amount", "200", 'INDEX(TRIANGLE_FROM_TABLE(payments, "incremental"), 3, 2)'),
    ],
    "methods/underwriting": [("50²) =", "296.92", "SCR_PREMIUM_RESERVE(volumes)")],
    "methods/value-at-risk": [
        ("0.8)` gives", "8", "VALUE_AT_RISK(losses, 0.8)"),
        ("0.8)` gives", "9.5", "TAIL_VALUE_AT_RISK(losses, 0.8)"),
    ],
    "reference/assets": [("1.4% × 4 =", "56", "SCR_SPREAD(filed)")],
    "reference/life-inputs": [("1.02² =", "1,168.78", "LIFE_BEST_ESTIMATE(annuity, nineties, {1,0.02;5,0.02})")],
    "reference/policy-records": [
        ("from age", "60", 'INDEX(MORTALITY_LIVES(records, "2020-01-01", "2022-12-31"), 2, 3)'),
        ("365 =", "62.4945", 'INDEX(MORTALITY_LIVES(records, "2020-01-01", "2022-12-31"), 2, 4)'),
    ],
    "templates/ifrs17": [("a CSM of", "180", "IFRS17_CSM(900, 600, 120)")],
    "templates/quickstart": [
        ("that mean |", "8.2180%", "RHO(0.1, 0.8)"),
        ("scenario |", "37,148,321", "SCR_MARKET({35178134;0;3668213;0;0;0;0})"),
    ],
    "templates/usp": [("a weight of", "51%", 'USP_CREDIBILITY(7, "motor liability")')],
}


def cells(text):
    rows = [row.split(",") for row in text.split(";")]
    return grid([[float(cell) if re.fullmatch(r"[\d.]+", cell) else cell for cell in row] for row in rows])


def shown(value, like):
    places = len(like.rstrip("%").partition(".")[2])
    return f"{value:,.{places}{'%' if like.endswith('%') else 'f'}}"


def prints(page, lead, figure):
    words = " ".join((DOCS / f"{page}.md").read_text(encoding="utf-8").split())
    return re.search(rf"{re.escape(f'{lead} {figure}')}(?![.,]?\d)", words)


@pytest.mark.parametrize(
    ("page", "lead", "figure", "formula"),
    [pytest.param(page, *row, id=f"{page} {row[1]}") for page, rows in FIGURES.items() for row in rows],
)
def test_a_page_prints_what_its_formula_gives(page, lead, figure, formula):
    ((found,),) = evaluate_with(formula, {name: cells(text) for name, text in RANGES.items()}, None)
    assert shown(found, figure) == figure
    assert prints(page, lead, figure)


def printed_by(page, capsys):
    exec(re.findall(r"```python\n(.*?)```", (DOCS / f"{page}.md").read_text(encoding="utf-8"), re.DOTALL)[0], {})
    return capsys.readouterr().out.split()


def test_the_scenarios_example_prices_its_bond_as_its_page_says(capsys):
    *figures, passed = printed_by(page := "methods/scenarios", capsys)
    for lead, figure in zip(("It finds", "a standard error of", "against"), figures, strict=True):
        assert prints(page, lead, f"{float(figure):.4f}")
    assert passed == "True"


def test_the_example_of_credit_and_inflation_gives_what_its_page_says(capsys):
    surviving, prices, *_ = printed_by(page := "methods/market-consistency", capsys)
    assert prints(page, "on average", f"{float(surviving):.0%}")
    assert prints(page, "have risen by", f"{float(prices) - 1:.0%}")
