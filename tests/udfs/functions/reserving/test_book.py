import numpy as np
import pytest
from pytest import approx

from tests.core.reserving.books import CAS_LINES, INCURRED, PAID, PREMIUMS, SPOT, cas_insurer, discount, frame
from tests.sheet import cells, fault, row, section, value

CURVE = [[term, rate] for term, rate in enumerate([*SPOT, *[0.05] * 12], start=1)]
HEADER, *ROWS = CLAIMS = [[*frame().columns], *frame().to_numpy().tolist()]
SEGMENTS = [["Segment", "Line of business"], ["Homes", "Fire"]]
VALUE = 660 * discount(0.5) + 280 * discount(1.5)


def arguments(claims=CLAIMS, segments=SEGMENTS, date="2025-12-31", own=(None, None), **tables):
    names = ("origins", "links", "business", "treaties", "amounts", "year_end")
    return claims, segments, CURVE, date, *own, *map(tables.get, names)


def best_estimate(**facts):
    return value("PROVISIONS_BEST_ESTIMATE", *arguments(**facts))


def table(name, of=None, **facts):
    return cells("PROVISIONS_TABLE", *arguments(own=(name, of), **facts))


def timed(heading, when, rows=ROWS):
    return [
        ["LoB", "Accident year", heading, "Gross paid"],
        *([s, year, when(year, j), x] for s, year, j, _, x, _ in rows),
    ]


def real_insurer(data):
    """Its rows of the file as they stand, an invented quota share, and each line's best estimate worked apart."""
    rows, gross = cas_insurer(data), {}
    for name, own in rows.groupby("LOB"):
        paid = own.pivot(index="AccidentYear", columns="DevelopmentLag", values="CumPaidLoss").to_numpy(float)
        incurred = own.pivot(index="AccidentYear", columns="DevelopmentLag", values="IncurLoss").to_numpy(float)
        f, g = ([x[: 9 - j, j + 1].sum() / x[: 9 - j, j].sum() for j in range(9)] for x in (paid, incurred))
        shares = [1 / np.prod(f[j:]) / 1.03 for j in range(10)] + [1]
        for i in range(10):
            reserve = incurred[i, 9 - i] * np.prod(g[9 - i :]) - paid[i, 9 - i]
            steps = np.diff(shares[9 - i :]) / (1 - shares[9 - i])
            value_ = reserve * sum(x * discount(k + 0.5, [rate for _, rate in CURVE]) for k, x in enumerate(steps))
            gross[CAS_LINES[name]] = gross.get(CAS_LINES[name], 0) + value_
    names = rows.LOB.unique().tolist()
    segments = [
        ["Segment", "Line", "Method", "Tail"],
        *([x, CAS_LINES[x], "incurred chain ladder", 1.03] for x in names),
    ]
    treaties = [["Segment", "Reinsurer", "Rating", "Share", "PD"], *([x, "Invented Re", "A", 0.3, 0] for x in names)]
    return [[*rows.columns], *rows.to_numpy().tolist()], segments, treaties, gross


def test_a_real_insurer_goes_from_its_long_table_to_best_estimates_by_line(data):
    claims, segments, treaties, gross = real_insurer(data)
    facts = {"claims": claims, "segments": segments, "date": "1997-12-31", "treaties": treaties}
    _, *lines, total = table("lines", **facts)
    expected = [gross[line] for line in ("workers_compensation", "motor_liability")]
    assert [line[3] for line in lines] == approx(expected)
    assert [line[5] for line in lines] == approx([0.7 * x for x in expected])
    assert total[1:] == approx(np.sum([line[1:] for line in lines], axis=0))
    assert best_estimate(own=("Motor vehicle liability", "net"), **facts) == approx(0.7 * expected[1])
    reserve = row(table("bridge", **facts), "Selected reserve")[0]
    assert sum(year[6] for year in table("cash flows", **facts)[1:-1]) == approx(reserve)


INCREMENTS = [[*r[:4], r[4] - (ROWS[k - 1][4] if r[2] > 1 else 0), None] for k, r in enumerate(ROWS)]


@pytest.mark.parametrize(
    "facts",
    [
        {"claims": [["Claims at 2025"], [], *CLAIMS[:1], *ROWS[::-1]]},
        {"claims": timed("Lag", lambda year, j: j - 1)},
        {"claims": timed("Age", lambda year, j: 12 * j)},
        {"claims": timed("Development year", lambda year, j: year + j - 1)},
        {"claims": timed("Calendar year", lambda year, j: year + j - 1)},
        {"claims": [*timed("Valuation date", lambda y, j: f"{y + j - 1}-12-31"), ["homes", 2024, "2025-06-30", 777]]},
        {"claims": timed("Payment date", lambda y, j: f"{y + j - 1}-05-17", INCREMENTS), "amounts": "incremental"},
        {
            "claims": [
                ["Garantie", "Survenance", "Année de développement", "Règlements cumulés"],
                *timed("", lambda y, j: j)[1:],
            ]
        },
        {"date": "2025-06-30", "year_end": 6},
        {"claims": timed("Date", lambda y, j: f"{y + j - 1}-06-30"), "date": "2025-06-30", "year_end": 6},
    ],
)
def test_a_long_table_as_people_keep_it(facts):
    assert best_estimate(**facts) == approx(VALUE)


def test_a_short_last_diagonal_is_read_from_its_dates_or_its_ages():
    paid = [[500, 800, 1000, 1000], [500, 800, 850], [500, 575], [125]]
    rows = frame(paid=paid, incurred=paid, premiums=[1] * 4).to_numpy().tolist()
    forms = {
        "Lag": lambda y, j: j,
        "Age": lambda y, j: 12 * j - 9 * (y + j == 2026),
        "Date": lambda y, j: "2025-03-31" if y + j == 2026 else f"{y + j - 1}-12-31",
    }
    for heading, when in forms.items():
        assert table("reserves", claims=timed(heading, when, rows), date="2025-03-31")[-1][6] == approx(700)


def test_case_reserves_stand_for_incurred():
    claims = [[*HEADER[:5], "Outstanding"], *([*r[:5], r[5] - r[4]] for r in ROWS)]
    assert table("methods", claims=claims) == table("methods")


@pytest.mark.parametrize(
    ("facts", "argument", "place", "cause"),
    [
        ({"claims": [[*HEADER[:5], "Incurred (new system)"], *ROWS]}, "claims", (0, 5), 'could be "incurred"'),
        ({"claims": [[*HEADER, "Ceded paid"], *([*r, 5] for r in ROWS)]}, "claims", (0, 6), "Note"),
        ({"claims": [*CLAIMS, ROWS[1]]}, "claims", (7, 4), "homes, origin 2023: this origin and development"),
        ({"claims": [*CLAIMS[:2], [*ROWS[1][:3], 2500, 800, 950], *ROWS[2:]]}, "claims", (2, 3), "whole premium"),
        ({"claims": timed("Age", lambda y, j: 12 * j - 6)}, "claims", (1, 2), "start at 6"),
        ({"claims": timed("Date", lambda y, j: f"{y + j - 1}-09-30")}, "valuation_date", (0, 0), "no claims are at"),
        ({"claims": [HEADER, [*ROWS[0][:2], 1.25, *ROWS[0][3:]]]}, "claims", (1, 2), "counts as a whole one"),
        ({"date": "2026-03-31"}, "valuation_date", (0, 0), "Add a row for each origin"),
        ({"claims": timed("Lag", lambda y, j: j, INCREMENTS)}, "claims", None, "increments"),
        ({"date": "2026-12-31"}, "valuation_date", (0, 0), "nearest are in 2025"),
        ({"segments": [[*SEGMENTS[0], "Handling"], ["Homes", "Fire", 4]]}, "segments", (1, 2), "type 0.04"),
        ({"segments": [[*SEGMENTS[0], "Handling"], ["Homes", "Fire", -0.04]]}, "segments", (1, 2), "from 0 to"),
        ({"segments": [[*SEGMENTS[0], "Claims costs"], ["Homes", "Fire", 0.04]]}, "segments", (0, 2), "not a known"),
        ({"origins": [["Segment", "Origin", "Method"], ["Homes", 2025, "BF"]]}, "origins", (1, 2), "loss ratio"),
        ({"treaties": [["Segment", "Reinsurer", "Rating"], ["Homes", "Re", "A"]]}, "treaties", (1, 0), "its share"),
        ({"business": [["Segment", "Kind", "Premium"], ["Homes", "BBNI", -5]]}, "business", (1, 2), "negative"),
    ],
)
def test_a_mistake_is_refused_at_its_cell(facts, argument, place, cause):
    found = fault("PROVISIONS_BEST_ESTIMATE", *arguments(**facts))
    assert (found.argument, found.place) == (argument, place) and cause in found.reason


def test_rows_past_the_valuation_date_are_left_out_and_doubted():
    assert best_estimate(date="2024-12-31") == approx(360 * discount(0.5))
    assert "3 rows of claims are after" in table("findings", date="2024-12-31")[1][1]


def test_the_workings_of_a_segment():
    links = [["Segment", "Development", "Origin"], ["Homes", 1, 2023]]
    ratios = table("incurred link ratios", links=links)
    assert row(ratios, "Volume average")[:2] == approx([1.1875, 1000 / 950])
    assert row(table("paid link ratios", links=links), 2023)[:2] == ["(1.6000)", 1.25]
    assert table("paid to incurred")[1][1:] == approx([500 / 800, 800 / 950, 1])
    assert [line[1] for line in table("patterns")[1:]] == approx([0.5, 0.8, 1])
    uneven = frame(paid=[[100, 150, 160], [100, 250], [100]])
    residuals = table("paid residuals", claims=[HEADER, *uneven.to_numpy().tolist()])
    assert [line[1] for line in residuals[1:3]] == approx([-(0.5**0.5), 0.5**0.5])
    flows = section(cells("PROVISIONS_BEST_ESTIMATE_DETAIL", *arguments()), "Term")
    assert sum(line["Gross"] * line["Discount factor"] for line in flows) == approx(VALUE)


def test_the_cash_flows_by_term():
    treaties = [["Segment", "Reinsurer", "Rating", "Share", "PD"], ["Homes", "Re", "A", 0.4, 0]]
    assert table("cash flows by term", treaties=treaties)[1:] == [
        approx([0.5, 660, 264, 0, 0]),
        approx([1.5, 280, 112, 0, 0]),
    ]


def test_every_method_on_a_pair_of_triangles():
    header, *_, youngest, _ = cells("RESERVE_METHODS", PAID, INCURRED, PREMIUMS, 0.8)
    found = dict(zip(header, youngest, strict=True))
    expected = {"Expected loss ratio": 1600, "Paid Bornhuetter-Ferguson": 1500, "Paid Benktander": 1450}
    assert {name: found[name] for name in expected} == approx(expected)
    assert found["Paid Cape Cod"] == approx(700 + 1000 * 2660 / 3450)
    assert value("CAPE_COD_RESERVE", PAID, PREMIUMS, *[None] * 7, 0.05, 0) == approx(940)
    assert cells("RESERVE_METHODS", PAID)[1][2:4] == ["", ""]
    assert "give paid first" in fault("MUNICH_CHAIN_LADDER_RESERVE", INCURRED, [[500, 800, 900], *PAID[1:]]).reason


def test_the_two_simplifications():
    assert value("PREMIUM_PROVISION_SIMPLIFIED", 1.1, 1000, 200, 0.15) == approx(1100 + 0.25 * 200)
    assert "decimals" in fault("PREMIUM_PROVISION_SIMPLIFIED", 95, 1000, 200, 0.15).reason
    assert cells("RECOVERABLES_ADJUSTMENT", [1000, -1000], 3, 0.012) == [[approx(-1500 * 0.012 / 0.988)], [0]]
    assert "below 1" in fault("RECOVERABLES_ADJUSTMENT", 1000, 3, 1).reason


YOUNG = [["Boats", *line[1:]] for line in ROWS if line[1] > 2023]
UNEARNED = ["Segment", "Kind", "Premium", "Loss ratio", "Expense ratio"]


@pytest.mark.parametrize(
    ("facts", "finding"),
    [
        ({"claims": [*CLAIMS, *YOUNG], "segments": [*SEGMENTS, ["Boats", "Fire"]]}, "its claims start in 2024"),
        ({"segments": [[*SEGMENTS[0], "Events"], [*SEGMENTS[1], 0.5]]}, "not in the data is 50.00%"),
        ({"links": [["Segment", "Development", "Factor"], ["Homes", 2, 1.6]]}, "development 2 is 1.600"),
        ({"origins": [["Segment", "Origin", "Ultimate"], ["Homes", 2025, 700]]}, "2025 is typed at 700"),
        ({"business": [UNEARNED, ["Homes", "unearned", 500, 0.7, None]]}, "an expense ratio of 0.0%"),
        ({"date": "2025-09-30"}, "in 9 months, and"),
    ],
)
def test_a_slip_that_moves_the_provisions_is_doubted(facts, finding):
    assert finding in str(table("findings", **facts)) and finding not in str(table("findings"))


def test_claims_with_the_ledgers_sign_are_refused_as_such():
    claims = [[*HEADER[:3], "paid"], *([*line[:3], -line[4]] for line in ROWS)]
    assert "ledger's sign" in str(fault("PROVISIONS_BEST_ESTIMATE", *arguments(claims)))
