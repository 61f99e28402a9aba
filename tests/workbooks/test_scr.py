from datetime import date
from math import hypot, sqrt
from pathlib import Path

import pytest
from pytest import approx

from tests.asset_lists import REAL_FUNDS, eiopa_curves, s0602
from tests.benchmarks.portfolio import as_released, with_example_of
from tests.sheet import value as formula
from tests.workbooks.filling import Filled, Filling
from xlsolv_udfs.cells.grid import Area, CellError
from xlsolv_udfs.hosts.calculate import Host
from xlsolv_workbooks import TEMPLATES
from xlsolv_workbooks.insurer import life, markets, non_life
from xlsolv_workbooks.scr import _balance_inputs

pytestmark = pytest.mark.slow
RELEASED = Path(__file__).parents[1] / "promises" / "stored" / "scr-1.xlsx"
TABLES = "counterparties policies fleet fire_risks liability_premiums zone_exposures accident_benefits"
TABLES += " buildings medical_covers treaties"


@pytest.fixture(scope="module")
def blank():
    """With room for few holdings, which makes each calculation three times quicker."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_balance_inputs, "HOLDINGS", 140)
        return TEMPLATES["scr"].lay_out()


def qrt(filled, sheet, code):
    rows = filled.book.read(sheet, Area.parse("C1:K140"))
    return next([cell for cell in row[1:] if cell is not None] for row in rows if row[0] == code)


def failed_rules(filled):
    rows = filled.book.read("Validation", Area.parse("B5:H500"))
    return {(row[0], row[1] or row[3]) for row in rows if row[6] == 0}  # Calc saves a function's FALSE as 0


def small_insurer(blank):
    """Legal expenses only, in thousands, on a flat curve of 3%. It holds shares and one building."""
    filling = Filling(blank).type(undertaking_type="non-life", unit=1000, tax_net_assets=9000, tax_rate=0.2)
    filling.type(
        regime_after=2020,
        tax_on_future_profit=None,
        pandemic_income=None,
        capital_at_risk=None,
        unit_linked_expenses=None,
    )
    if "other_mitigation" in filling.workbook.defined_names:  # the released template has no such cell
        filling.type(other_mitigation=None)
    filling.type(**{f"absorbed_{risk}": None for risk in _balance_inputs.ABSORBED})
    for table in TABLES.split():
        filling.paste(table)
    for table in ("life_scenarios", "slt_scenarios", "other_assets", "other_liabilities", "reserve_items"):
        filling.figures(table, labels=2)
    holdings = [["Shares", "equity type 1", 10_000, "diversified"], ["Office", "property", 12_000, None]]
    filling.paste("holdings", [["Name", "Asset class", "Market value", "Issuer"], *holdings], header=True)
    filling.paste("cash_flows", [[1, None, 6180], [2, None, 4243.6]])
    filling.paste("volumes", [["Legal expenses", 8000, 10_000]])
    filling.figures("basic_funds", {"R0010": [3000], "R0140": [None, None, 500]}, labels=2)
    filling.figures("published_curves", {str(term): [0.03] for term in range(1, 151)})
    filling.figures("curve_rates", {"UFR": [0.033, 0.033], "CRA": [0.001, 0.001], "VA": [0, 0]})
    filling.figures("symmetric_adjustments", {"Symmetric adjustment": [0.01, 0.01]})
    filling.figures("earned_premiums", {"Non-life and NSLT health": [7900, 7700]})
    return filling.figures("mcr_volumes", {"Legal expenses": [10_000, 8000]}).figures("annuity_volumes")


@pytest.mark.parametrize("host", [Host.EMBEDDED, Host.LIBREOFFICE])
def test_a_small_insurer_gives_the_figures_worked_from_the_regulation(request, blank, host):
    if host is Host.LIBREOFFICE:
        request.getfixturevalue("libreoffice")
    interest = 6180 / (1 + 0.03 * 0.25) + 4243.6 / (1 + 0.03 * 0.35) ** 2 - 10_000
    equity, building, concentration = 0.4 * 10_000, 0.25 * 12_000, 0.12 * (12_000 - 0.1 * 22_000)
    squares = interest**2 + equity**2 + building**2 + concentration**2
    market = sqrt(squares + interest * (equity + building) + 1.5 * equity * building)
    premium, reserve = 0.083 * 8000, 0.055 * 10_000
    non_life = 3 * sqrt(premium**2 + premium * reserve + reserve**2)
    basic, operational = hypot(market + non_life / 4, non_life * sqrt(15) / 4), 0.03 * 10_000
    margin = 0.06 * (non_life + operational) * (1 / 1.03 + (4243.6 / 1.03 / 10_000) / 1.03**2)
    before_tax = 22_000 - 10_000 - margin - 500
    tax = 0.2 * (before_tax - 9000)
    scr = basic + operational - tax
    mcr = max(min(max(0.113 * 10_000 + 0.066 * 8000, 0.25 * scr), 0.45 * scr), 2700)

    filled = small_insurer(blank).calculated(host)
    assert (failed_rules(filled), filled.failing) == ({("S.02.01", "BV714-716")}, {})  # it has no cash
    assert [filled[name] for name in ("total_risk_margin", "total_scr", "total_mcr")] == approx([margin, scr, mcr])
    assert filled["solvency_ratio"] == approx((before_tax - tax + 500) / scr)
    assert qrt(filled, "S.02.01", "R1000") == approx([before_tax - tax])
    assert qrt(filled, "S.23.01", "R0130") == approx([before_tax - tax - 3000] * 2)
    assert qrt(filled, "S.26.01", "R0300")[:3] == approx([12_000, 0, 9000])
    assert qrt(filled, "S.28.02", "R0400") == [""]
    # A quarter off the building: 3,000 less in own funds, of which tax takes back a fifth. No benefit shares it.
    moved = next(row for row in filled["sensitivities"] if row[0] == "Property -25%")
    assert moved[1] == approx(before_tax - tax + 500 - 0.8 * 3000)


def test_changing_the_regime_cell_gives_the_comparisons_ratio_and_valid_qrts(blank):
    built = Filled(TEMPLATES["scr"].path.read_bytes())
    filled = Filling(blank).type(regime=2027, add_on_b=4e6, add_on_life=1e6).calculated()
    assert (filled.failing, failed_rules(filled)) == ({}, set())
    assert filled["solvency_ratio"] == approx(filled["ratio_after"])
    assert filled["ratio_before"] < built["ratio_before"]
    assert qrt(filled, "S.25.01", "R0220")[0] == approx(qrt(filled, "S.25.01", "R0200")[0] + 4e6)


def with_every_option(blank):
    filling = Filling(blank).type(tax_net_assets=400e6, absorbed_interest_down=1, life_default_share=0.3)
    filling.type(own_floor=60e6)
    for table, size in (("other_assets", 1e5), ("other_liabilities", 2e5), ("reserve_items", 5e5)):
        for k, line in enumerate(filling.cells(table)[1:], start=1):
            line[2].value = (line[2].value or 0) + k * size
    for table in ("basic_funds", "ancillary_funds"):
        for line in filling.cells(table)[1:]:
            for cell in line[2:]:
                cell.value = (cell.value or 0) + 2e6 if cell.has_style and cell.fill.fill_type else None
    filling.figures("own_risk_margins", {"R0550": [7e6], "R0680": [9e6]}, labels=2)
    return filling.figures("rider_volumes", {"Income protection": [1e5, 2e6]})


def in_2027_with_add_ons(blank):
    filling = Filling(blank).type(regime=2027, add_on_a=1e6, add_on_d=3e6, add_on_life=1e6, life_default_share=0.6)
    return filling.figures("own_interest_charges", {"Interest down": [-5e6, 2e6], "Interest up": [30e6, 35e6]})


def netted(sheet, grid):
    """The released template showed the recoverables of lapse risk as assets. They now come off the liabilities."""
    for code, *cells in grid:
        if (sheet, code) in (("S.26.04", "R1200"), ("S.26.05", "R0400")):
            assets, owed, assets_after, owed_after = cells[:4]
            cells[:4] = 0.0, owed - assets, 0.0, owed_after - assets_after
        yield [code, *cells]


@pytest.mark.parametrize("fill", [with_every_option, in_2027_with_add_ons, small_insurer])
def test_the_closing_gives_what_the_formulas_of_the_released_template_give(blank, fill):
    """That template assembles the SCR and fills the QRTs in its own cells."""
    released, now = (
        fill(with_example_of(content, blank)).calculated().book for content in (RELEASED.read_bytes(), blank)
    )
    for sheet in (name for name in released.sheets if name.startswith(("S.", "Compare", "Sensitivities", "To copy"))):
        old, new = (book.read(sheet, Area.parse("C4:P190")) for book in (released, now))
        before, after = ([cell for line in grid for cell in line] for grid in (netted(sheet, old), new))
        if sheet == "S.02.01":  # it left empty the rows of structured notes and the like, which are now filled
            after = [None if was is None and x == 0 else x for was, x in zip(before, after, strict=True)]
        assert after == [approx(x, rel=1e-11, abs=1e-6) if isinstance(x, float) else x for x in before], sheet


def test_every_optional_input_reaches_the_qrts_and_the_rules_still_hold(blank):
    filled = with_every_option(blank).calculated()
    assert failed_rules(filled) == {("S.02.01", "BV708-712")}
    assert [*filled.failing] == [
        "The assets are of the size of the liabilities that they back",  # by the tax basis
        "Your own risk margins go with the lines that have provisions",
    ]
    assert (filled["total_risk_margin"], filled["total_mcr"]) == (16e6, 60e6)
    assert qrt(filled, "S.02.01", "R0040") == [5e6]
    assert qrt(filled, "S.25.01", "R0070") == approx([0.8e5] * 2)
    assert qrt(filled, "S.28.02", "R0010")[1] == approx(0.131 * 1e5 + 0.085 * 2e6)


def test_an_own_interest_charge_replaces_that_of_the_fixed_cash_flows_and_lifts_the_caution(blank):
    built = Filled(TEMPLATES["scr"].path.read_bytes())
    charges = {"Interest down": [-5e6, 0], "Interest up": [30e6, 35e6]}
    filled = Filling(blank).figures("own_interest_charges", charges).calculated()
    assert (failed_rules(filled), filled.failing, filled["options_caution"]) == (set(), {}, "")
    assert "miss the options" in built["options_caution"]
    assert [qrt(filled, "S.26.01", code)[-1] for code in ("R0100", "R0110", "R0120")] == [30e6, 0, 30e6]
    assert filled["total_scr"] > built["total_scr"]


def test_a_figure_typed_over_in_a_qrt_fails_its_rules(blank):
    filling = Filling(blank)
    for sheet, code, column in (("S.02.01", "R0150", 3), ("S.26.03", "R0200", 9), ("S.28.01", "R0050", 4)):
        next(row for row in filling.workbook[sheet].iter_rows() if row[2].value == code)[column].value = 1e6
    filled = filling.calculated()
    assert list(filled.failing) == ["The QRTs meet the validation rules"]
    assert {rule for _, rule in failed_rules(filled)} == {"BV319", "BV567-601", "BV909", "BV602", "BV1434"}


def test_a_bad_holding_gives_no_ratio_and_the_summary_says_why(blank):
    filling = Filling(blank)
    filling.cells("holdings")[40][6].value = "AAB"
    filled = filling.calculated()
    assert isinstance(filled["solvency_ratio"], CellError)
    assert all(word in filled["first_fault"] for word in ("holdings", "cell Holdings!H44", "AAB"))


def test_slips_that_no_formula_would_refuse_fail_a_check(blank):
    filling = Filling(blank).type(tax_net_assets=None, absorbed_equity=40)
    last = filling.cells("holdings")[-1][0]
    last.parent.cell(last.row + 1, last.column + 3, 5e6)
    filling.cells("other_liabilities")[2][2].value = "117 000 000"
    filling.cells("mcr_volumes")[4][1].value = None
    filling.cells("holdings")[35][10].value *= 10
    filling.cells("zone_matrices")[0][0].value = "peril"
    assert set(filling.calculated().failing) >= {
        "The required cells on the sheet Settings are filled",
        "Every share lies from 0 to 100%",
        "Every line on the sheet Holdings is inside its yellow table",
        "The figures on the sheet Other items are numbers",
        "The MCR's non-life provisions are those of the cash flows, within 2%",
        "No bond's price implies an unusual spread",
        "The method for zones agrees with the sheet Zones",
    }


def test_a_risk_left_out_of_one_sheet_fails_a_check(blank):
    """Each of these lowers a requirement, and leaves every formula calculating."""
    filling = Filling(blank).paste("fleet").paste("zone_exposures").figures("slt_scenarios", labels=2)
    filling.paste("counterparties", [["Policyholders", "receivable", None, None, 13e6]]).type(capital_at_risk=None)
    filling.paste("liability_premiums", [["other liability", 0]])  # stated to be nil
    filling.paste("treaties").paste("fire_risks", [["Old town", 38e6]]).type(other_mitigation=None)
    for line in filling.cells("cash_flows")[1:]:
        line[9].value = None  # the discretionary benefits
    failing = filling.calculated().failing
    assert set(failing) == {
        "Each segment written has its catastrophe exposures",
        "Life business has both provisions and scenarios",
        "Recoverables, receivables and mortgage loans have their counterparties",
        "Each business has its volumes for operational risk and the MCR",
        "Profit sharing absorbs no more than the discretionary benefits",
    }
    named = failing["Each segment written has its catastrophe exposures"].partition("for: ")[2]
    assert named.strip() == "Motor vehicle liability. Other motor. Fire and other damage to property."


def negated(filling, table, *columns, by=-1):
    for line in filling.cells(table)[1:]:
        for cell in (line[column] for column in columns if line[column].value):
            cell.value *= by
    return filling


def pasted_again(filling, table, rows):
    lines = filling.cells(table)
    free = next(k for k, line in enumerate(lines) if all(cell.value is None for cell in line))
    for source, target in zip(lines[1 : rows + 1], lines[free:], strict=False):
        for cell, copy in zip(source, target, strict=True):
            copy.value = cell.value
    return filling


SIGNS, REPEATS = "No amount that is usually positive is negative", "No line is given twice, alike in every field"


@pytest.mark.parametrize(
    ("spoil", "check"),
    [
        (lambda filling: negated(filling, "other_liabilities", 2), SIGNS),
        (lambda filling: negated(filling, "life_scenarios", 3, 5, 6), "The values of the life scenarios are plausible"),
        (lambda filling: negated(filling, "cash_flows", 8, 9, 11), SIGNS),
        (lambda filling: negated(filling, "volumes", 2, by=0.5), "The reserve volumes are near the net provisions"),
        (
            lambda filling: filling.type(valuation_date=date(2027, 3, 31)),
            "The example's swaps do not serve another date",
        ),
    ],
)
def test_a_ledgers_sign_or_sheets_that_contradict_each_other_fail_a_check(blank, spoil, check):
    assert check in spoil(Filling(blank)).calculated().failing


def test_a_holding_given_twice_fails_a_check_that_the_user_can_accept(blank):
    filling = Filling(blank)
    filling.cells("holdings")[1][3].value /= 2
    filling.cells("holdings")[1][10].value /= 2
    doubted = pasted_again(filling, "holdings", 1).calculated()
    assert [*doubted.failing] == [REPEATS]
    accepted = doubted.accepting(REPEATS).calculated()
    assert (accepted["all_checks"], "accepted on the sheet Checks: 1." in accepted["notices"]) == (True, True)
    assert REPEATS in pasted_again(Filling(accepted.content), "holdings", 5).calculated().failing


def test_a_composite_gives_the_figures_of_a_calculation_made_apart(blank):
    """By a script that shared no code with the add-in, from the example with this savings fund in place of its own."""
    filling, shares = Filling(as_released(blank, 22e6, 13e6, 3e6)), (0.35, 0.45, 0.4, 0.4, 0.4, 0.3, 0.4, 0.1)
    filling.type(**{f"absorbed_{risk}": x for risk, x in zip(_balance_inputs.ABSORBED, shares, strict=True)})
    losses = {"R0100": (2, 2.2), "R0200": (7.5, 7.5), "R0410": (1.5, 3), "R0420": (6, 14), "R0430": (7, 12)}
    losses |= {"R0500": (7, 11), "R0700": (1.35, 1.35)}
    filling.figures("life_scenarios", {code: [0, 0, 0, 1e6 * a, 1e6 * b] for code, (a, b) in losses.items()}, labels=2)
    for line, *flows in zip(
        filling.cells("cash_flows")[1:41], life._run_off(840e6, 0.06, 40), life._run_off(160e6, 0.02, 40), strict=True
    ):
        line[8].value, line[9].value = flows
    for line in filling.cells("cash_flows")[51:]:
        line[0].value = line[8].value = line[9].value = None
    for table, label, column, value in (
        ("holdings", "Unit-linked funds", 3, 121_192_300),
        ("other_assets", "R0420", 2, 3e6),
        ("other_liabilities", "R0710", 2, 117e6),
    ):
        next(line for line in filling.cells(table) if line[0].value == label)[column].value = value
    for segment in non_life.segments():
        factors = markets.market_curve().discount([year + 0.5 for year in range(9)])
        for table, column in (("volumes", 2), ("mcr_volumes", 1)):
            line = next(line for line in filling.cells(table) if line[0].value == segment.name)
            line[column].value = round((1 - segment.ceded) * float(factors @ segment.cash_flows), -3)
    filled = filling.calculated()
    figures = [filled[name] for name in ("total_scr", "total_mcr", "ratio_before", "ratio_after")]
    assert figures == approx([88_145_191.84, 39_665_336.33, 1.78629894, 1.79325728], rel=1e-7)


def test_a_life_insurer_bears_all_its_default_risk_in_its_risk_margin(blank):
    filling = Filling(blank).type(undertaking_type="life", pandemic_income=None, other_mitigation=44e6)
    for table in (*TABLES.split()[1:], "volumes"):
        filling.paste(table)
    for cell in (
        *(cell for line in filling.cells("cash_flows")[1:] for cell in line[2:6]),
        *filling.cells("earned_premiums")[3][1:],
    ):
        cell.value = None
    filling.figures("reserve_items", {"R0770": [4e6]}, labels=2)
    filled = filling.figures("mcr_volumes").figures("annuity_volumes").calculated()
    assert (filled.failing, failed_rules(filled)) == ({}, set())
    assert steps(filled)["non_life_reference_default"] == 0 < steps(filled)["life_reference_default"]
    assert qrt(filled, "S.28.01", "R0400") == [filled["total_mcr"]]


def test_what_is_left_of_the_example_in_another_country_fails_a_check(blank):
    filling = Filling(blank).type(reporting_currency="SEK", undertaking_type="life").figures("annuity_volumes")
    filling.figures("published_curves", {str(term): [0.035] for term in range(1, 151)})
    assert set(filling.calculated().failing) >= {
        "Outside the euro, the unit holds the exchange rate",
        "The example's euro swaps do not serve another currency",
        "The regimes compared have the same market",
        "The type of undertaking fits its business",
    }


def test_a_life_scenario_with_a_missing_value_gives_no_figure(blank):
    filling = Filling(blank)
    filling.cells("life_scenarios")[2][6].value = None
    filled = filling.calculated()
    assert isinstance(filled["total_scr"], CellError)
    assert "Each scenario of Life is whole" in filled["first_fault"]


def steps(filled):
    return dict(filled.book.read("Calculation", Area.parse("C1:D260")))


def test_a_treaty_moves_the_catastrophe_loss_and_its_reinsurers_lgd_with_nothing_retyped(blank):
    """The small insurer, with a fire risk of 9,000 over a retention of 2,000. Catastrophes correlate at 0.25."""
    filling = small_insurer(blank).type(other_mitigation=0).paste("fire_risks", [["Mill", 9000]])
    filling.paste("treaties", [["fire", None, None, 2000, 20_000, 1, 0, None, None, None, "Alpine Re"]])
    found = steps(filling.paste("counterparties", [["Alpine Re", "reinsurance", None, "A", 0]]).calculated())
    volume = found["non_life_premium_reserve"]
    effect = sqrt(volume**2 + 0.5 * volume * 9000 + 9000**2) - sqrt(volume**2 + 0.5 * volume * 2000 + 2000**2)
    default = 3 * 0.5 * 0.5 * effect * sqrt(0.0005 * 0.9995)
    assert [found[key] for key in ("man_made_fire", "mitigation_derived", "default")] == approx([2000, effect, default])


@pytest.mark.parametrize("host", [Host.EMBEDDED, Host.LIBREOFFICE])
def test_the_transitional_on_provisions_reaches_the_qrts_and_the_sheet_measures(request, blank, host):
    """In 2026, 6/16 of the difference is deducted, and a quarter of that goes in deferred tax."""
    if host is Host.LIBREOFFICE:
        request.getfixturevalue("libreoffice")
    filling = Filling(blank).type(transitional_life=80e6, transitional_non_life=48e6, transitional_unit_linked=16e6)
    filled = filling.calculated(host)
    assert (filled.failing, failed_rules(filled)) == ({}, {("S.02.01", "BV708-712")})  # a warning: no margin is left
    rows = {row[0]: row[1:] for row in filled["measures"]}
    assert [rows["Technical provisions"][2], rows["Basic own funds"][2]] == approx([54e6, -40.5e6])
    assert filled["solvency_ratio"] > filled["ratio_without_transitionals"] > filled["ratio_without_va"]


def test_settings_of_the_example_beside_your_own_figures_are_doubted(blank):
    statement, filling = "No setting of the example is left beside your figures", Filling(blank)
    filled = negated(negated(filling, "holdings", 3, 10, by=1.01), "cash_flows", 8, by=1.01).calculated()
    assert [*filled.failing] == [statement] and "shares of profit sharing" in filled.failing[statement]
    assert "limit on a deferred tax asset" not in filled.failing[statement]  # there is none to limit
    assert "valuation date, tax rate" in filled.accepting(statement).calculated()["notices"]


def test_the_matching_adjustment_is_refused_by_name(blank):
    filled = Filling(blank).type(matching_adjustment="yes").calculated()
    assert filled["solvency_ratio"] == CellError.VALUE
    assert "matching adjustment is not supported" in next(iter(filled.failing.values()))


def test_a_filed_list_is_looked_through_from_the_real_funds_files(blank, data):
    curves = eiopa_curves(data, "SEK", "EUR", "USD", "NOK")
    listed = s0602(*((f"ISIN/{code}", "XL42", 6000, {"C0280": "SEK", "C0292": 1}) for code in REAL_FUNDS))
    holdings = [*listed, [f"{data / 'tpt'}/"]]
    filling = small_insurer(blank).type(reporting_currency="SEK", unit=90, valuation_date=date(2025, 8, 29))
    filling.paste("holdings", holdings, header=True).type(report_holdings="yes")
    header, *rows = filling.cells("published_curves")
    places = {cell.value: j for j, cell in enumerate(header)}
    for row, (_, home, *foreign) in zip(rows, curves[1:], strict=True):
        row[1].value = row[2].value = home
        for code, rate in zip(curves[0][2:], foreign, strict=True):
            row[places[code]].value = rate
    done = filling.calculated()
    figures = dict(zip((name for (name,) in done["steps"]), (figure for (figure,) in done["chosen"]), strict=True))
    flows = [["Term", "Amount", "Currency"], [1, 6180, "SEK"], [2, 4243.6, "SEK"]]
    market = curves, flows, "2025-08-29", 0
    assert figures["market"] == approx(formula("SCR_MARKET_PORTFOLIO", holdings, *market, None, None, "SEK"))
    assert figures["default"] == approx(formula("SCR_DEFAULT", None, None, holdings, *market, None, "SEK"))
    assert done.book.read("Holdings report", Area.parse("K5"))[0][0] == "319 lines: 0 faulty, and 0 to check"


def test_the_report_fills_by_itself_when_holdings_are_faulty(blank):
    lines = [["Asset class", "Market value", "Issuer"], ["shares", 1, "A"], ["loan", 2, "B"], ["property", 3, "C"]]
    done = small_insurer(blank).paste("holdings", lines, header=True).calculated()
    assert done["all_checks"] is False
    assert done.book.read("Holdings report", Area.parse("K5"))[0][0] == "3 lines: 2 faulty, and 0 to check"


def test_market_data_are_asked_only_for_the_regimes_in_use(blank):
    filling = small_insurer(blank).figures("curve_rates", {"UFR": [0.033], "CRA": [0.001]})
    failing = filling.figures("symmetric_adjustments", {"Symmetric adjustment": [0.01]}).calculated().failing
    assert "1 of them are empty" in failing["The UFR, the CRA and the VA are given"]
    assert "The symmetric adjustments are given" not in failing
