"""A closing's filing: its cells worked apart, what it refuses, and its rules."""

import math
from collections import ChainMap
from dataclasses import replace
from datetime import date

import pytest
from pytest import approx

from tests import composites
from tests.core.company import insurers
from tests.core.company.test_closing import TODAY, worked_apart
from tests.core.company.test_own_figures import WEAK, kept, lost
from tests.core.company.test_policies import MARKET, close, policies
from tests.core.life.by_hand import annuity, p
from tests.core.life.test_products import pension
from tests.core.reporting import filers
from tests.core.reporting.filers import DAY, LEI, OFFICES, SHARES, USUAL, non_life, of_life, of_non_life
from tests.core.reserving.books import discount
from xlsolv import InputError, alm, company, esg, reporting
from xlsolv.reporting import Cell, FundShare, LineProvisions, LineResult
from xlsolv.reporting._content import claims
from xlsolv.reporting._content.layouts import layouts
from xlsolv.reporting._rules import checked
from xlsolv.scr import portfolio

FIRE = claims.sheet_of("fire")
CLAIMS = 660 * discount(0.5) + 280 * discount(1.5)


def shown(filing, names, unit, sheet=()):
    return {name: filing.cells[Cell(name[:7], *name[8:].split("."), sheet)] / unit for name in names}


def failed(found):
    return {f"{rule.template} {rule.statement}" for rule in found.failed}


def lines(filing, template):
    return [(dict(cell.key), cell.column, value) for cell, value in filing.facts() if cell.template == template]


def test_a_non_life_insurers_cells_are_those_worked_apart():
    filing = reporting.filing(non_life(), of_non_life())
    expected = {
        **{"S.05.01.R0110.C0070": 2100, "S.05.01.R0140.C0070": 840, "S.05.01.R0300.C0200": 1200},
        **{"S.05.01.R0400.C0070": 840, "S.05.01.R1000.C0070": 180, "S.05.01.R1300.C0200": 270},
        **{"S.02.01.R0500.C0020": 950, "S.02.01.R1000.C0020": 250},
        **{"S.17.01.R0170.C0080": 1.05 * CLAIMS, "S.17.01.R0240.C0180": 0.4 * CLAIMS},
        **{"S.17.01.R0250.C0080": 0.65 * CLAIMS, "S.17.01.R0420.C0080": 0.05 * CLAIMS},
        **{"S.18.01.R0010.C0050": 660, "S.18.01.R0020.C0050": 280, "S.18.01.R0010.C0060": 33},
        **{"S.27.01.R2600.C0850": 400, "S.27.01.R2600.C0860": 100, "S.27.01.R0130.C0030": 300},
        **{"S.27.01.R0680.C0040": 100, "S.27.01.R0820.C0090": 175, "S.27.01.R0210.C0010": math.hypot(175, 400)},
        **{"S.27.01.R0200.C0030": math.hypot(175, 300) - 475},
    }
    assert shown(filing, expected, 1e4) == approx(expected)
    assert sum(x for cell, x in filing.cells.items() if cell[:3:2] == ("S.18.01", "C0010")) == approx(0.6 * 500e4)
    triangles = {
        **{"S.19.01.R0230.C0030": 200, "S.19.01.R0240.C0020": 360, "S.19.01.R0260.C0170": 1260},
        **{"S.19.01.R0260.C0180": 2660, "S.19.01.R0250.C0200": 735, "S.19.01.R0240.C0360": 252 * discount(0.5)},
        **{"S.19.01.R0240.C0410": 180, "S.19.01.R0450.C0600": 280, "S.19.01.R0650.C1400": 735 - 280},
    }
    assert shown(filing, triangles, 1e4, FIRE) == approx(triangles)
    assert filing.cells[Cell("S.23.01", "R0620", "C0010")] == approx(non_life().ratio)
    assert filing.cells[Cell("S.26.02", "R0110", "C0030")] == "None"


def test_from_2027_the_claims_expenses_have_a_row_of_their_own():
    filing = reporting.filing(non_life(2027), of_non_life(2027))
    assert shown(filing, ["S.19.01.R0260.C0360"], 1e4, FIRE) == approx({"S.19.01.R0260.C0360": CLAIMS})
    assert filing.cells[Cell("S.19.01", "R0351", "C0600", FIRE[:1])] == approx(500 * CLAIMS)
    assert "S.28.01" not in reporting.filing(non_life(2027), of_non_life(2027), quarterly=True).templates


def test_the_content_says_what_is_reported_and_why_the_rest_is_not():
    said = {code: status for code, status, _ in reporting.statuses(reporting.filing(non_life(), of_non_life()))}
    reported = "01.02 02.01 05.01 06.02 17.01 18.01 19.01 23.01 25.01 26.01 26.02 26.05 26.06 27.01 28.01"
    assert [code[2:] for code, status in said.items() if status.startswith("Reported")] == reported.split()
    assert "no life" in said["S.12.01"] and "no derivative" in said["S.08.01"] and "no LTG" in said["S.22.01"]
    quarterly = reporting.filing(non_life(), of_non_life(), quarterly=True)
    assert [code[2:] for code in quarterly.templates] == ["01.01", *reported.split()[:5], "23.01", "28.01"]


def test_without_the_va_a_line_is_discounted_on_the_basic_curve():
    filing = reporting.filing(non_life(va=0.004), of_non_life())
    plain = reporting.filing(non_life(), of_non_life())
    estimate, margin = plain.cells[Cell("S.17.01", "R0260", "C0080")], filing.cells[Cell("S.17.01", "R0280", "C0080")]
    assert filing.cells[Cell("S.17.01", "R0490", "C0080")] == approx(estimate + margin)
    rise = estimate - filing.cells[Cell("S.17.01", "R0260", "C0080")]
    assert filing.cells[Cell("S.22.01", "R0010", "C0070")] == approx(rise) and rise > 0


def test_a_life_insurers_provisions_show_the_transitional_deduction():
    margin, estimate = worked_apart()[3], (insurers.GUARANTEED + insurers.DISCRETIONARY) @ TODAY
    closing = filers.life(transitionals=company.Transitionals({"life": 16_000}))  # 7/16 of it is left in 2025
    found = reporting.draft(closing, of_life())
    expected = {"S.12.01.R0030.C0020": estimate, "S.12.01.R0100.C0150": margin, "S.12.01.R0130.C0020": -margin}
    expected |= {"S.12.01.R0120.C0020": margin - 7000, "S.12.01.R0200.C0150": estimate + margin - 7000}
    expected |= {"S.22.01.R0010.C0030": 7000, "S.22.01.R0010.C0050": 0, "S.22.01.R0030.C0100": -0.75 * 7000}
    expected |= {"S.05.01.R1500.C0220": 9100, "S.05.01.R2600.C0300": 400, "S.05.01.R2700.C0300": 2500}
    assert shown(found.filing, expected, 1000) == approx(expected)
    assert [rule.template for rule in found.failed] == ["S.13.01"]
    quarterly = reporting.filing(closing, of_life(), quarterly=True)
    after = {"S.12.01.R0030.C0020": estimate + margin - 7000, "S.12.01.R0100.C0020": 0}
    assert shown(quarterly, after, 1000) == approx(after)
    given = {Cell("S.13.01", "R0010", "C0011"): 9e6, Cell("S.13.01", "R0010", "C0045"): 5.0}
    assert reporting.filing(closing, of_life(given=given)).cells[Cell("S.13.01", "R0010", "C0290")] == 5


def test_an_annuitys_cash_flows_are_shown_by_year_and_then_by_band():
    market = replace(MARKET, valuation_date=DAY)
    closing = close(policies(pension(amount=1000)), market=market, holdings=filers.holdings(9000, 9000))
    filing = reporting.draft(closing, of_life()).filing
    expected = {"S.13.01.R0010.C0091": 1000 * p(65, 1), "S.12.01.R0030.C0070": 1000 * annuity(65)}
    expected["S.13.01.R0310.C0091"] = 1000 * sum(p(65, t) for t in range(31, 41))
    assert shown(filing, expected, 1000) == approx(expected)


def test_a_ceded_annuity_is_shown_before_and_after_its_reinsurers_default():
    facts = {"market": replace(MARKET, valuation_date=DAY), "holdings": filers.holdings(9000, 9000)}
    closing = close(policies(pension(amount=1000) | {"ceded": 0.4}), life_reinsurers=WEAK, **facts)
    found, before = reporting.draft(closing, of_life(leis={"Maker": LEI, "Weak Re": "None"})), 400 * annuity(65)
    expected = {"S.12.01.R0040.C0070": before, "S.12.01.R0080.C0070": before - lost()}
    expected |= {"S.02.01.R0330.C0010": before - lost(), "S.12.01.R0090.C0150": 600 * annuity(65) + lost()}
    expected |= {f"S.13.01.R00{t}0.C0290": 400 * p(65, t) * kept(t) for t in (1, 2)}
    assert shown(found.filing, expected, 1000) == approx(expected)
    assert [rule.template for rule in found.failed] == ["S.05.01"]  # its particulars have premiums, and it has none


def test_a_savings_funds_losses_are_in_the_values_before_and_after_each_shock():
    fund = composites.savings(4, 12, 16, 6)
    scenarios = esg.simulate(fund.economy, alm.scenario_curve(composites.MARKET), fund.sampling)
    apart = alm.solvency(fund.fund, composites.MARKET, scenarios).shocks
    insurer = composites.insurer(fund, kind="life", holdings=portfolio.Holdings.of())
    qrts = reporting.fill(company.close(insurer))
    for row, shock in (
        ("R0110", "interest_down"),
        ("R0210", "equity_type_1"),
        ("R0300", "property"),
        ("R0410", "spread"),
    ):
        cells = {column: qrts.cells["S.26.01", row, f"C00{column}0"] for column in (2, 3, 4, 5, 7)}
        losses = [cells[2] - cells[3] - cells[4] + cells[after] for after in (7, 5)]
        assert losses == approx([apart[shock].gross, apart[shock].net]) and cells[3] > 0
    assert qrts.are_valid


def test_a_composites_cells_add_up_and_its_catastrophes_are_those_worked_apart():
    found = filers.of_composite()
    assert all("Not so" in rule.statement for rule in found.failed)
    expected = {
        **{"S.17.01.R0090.C0150": 1e5, "S.05.01.R0130.C0140": 1e6, "S.27.01.R0450.C0050": 3e9},
        # 0.12% of the sum insured, in two events that make 120% of it, against a layer of 2m above 1m.
        **{"S.27.01.R0450.C0060": 3.6e6, "S.27.01.R0450.C0090": 4.32e6, "S.27.01.R0450.C0070": 0.0012},
        **{"S.27.01.R2400.C0760": 7e6, "S.27.01.R2420.C0780": 5e6, "S.27.01.R2421.C0781": 1},
        **{"S.27.01.R2910.C1010": 2e6, "S.27.01.R2920.C1020": 1.5e6, "S.27.01.R3000.C1090": 0.7e6},
        **{"S.27.01.R3250.C1140": 1.8e6, "S.27.01.R3270.C1160": 0.5 * math.hypot(1e6, 0.8e6)},
        **{"S.27.01.R4200.C1440": 4e4, "S.27.01.R4200.C1450": 1500, "S.27.01.R4200.C1510": 0.4 * 4e4 * (15 + 10)},
        **{"S.27.01.R2100.C0520": 1000, "S.27.01.R2710.C0920": 1.6e6, "S.27.01.R3970.C1310": 80},
    }
    assert shown(found.filing, expected, 1) == approx(expected)
    assert {"S.28.02", "S.08.01"} < {*found.filing.templates} - {"S.28.01"}
    assert found.filing.cells[Cell("S.01.02", "R0140", "C0010")].startswith("Use")


def test_an_own_charge_is_spread_over_the_rows_of_its_shock():
    own = [company.OwnCharge("market_equity", 500), company.OwnCharge("market_spread", 70, 60)]
    filing = reporting.filing(company.close(replace(non_life()._stated, own_charges=own[:1])), of_non_life())
    assert filing.cells[Cell("S.26.01", "R0210", "C0080")] == approx(5e6)
    assert reporting.fill(filers.life(own_charges=own)).are_valid


def test_own_cash_flows_leave_the_triangle_of_provisions_and_the_flows_to_the_user():
    flows = [company.OwnFlow("fire", 1, 900, 300, "claims")]
    found = reporting.draft(company.close(replace(non_life()._stated, own_flows=flows)), of_non_life())
    assert [rule.template for rule in found.failed] == ["S.18.01", "S.19.01"]
    assert found.filing.cells[Cell("S.17.01", "R0250", "C0080")] == approx(6e6 / 1.02)


def test_last_years_provisions_move_one_row_up():
    def last_year(day, sheet):
        return reporting.Filing(LEI, day, "EUR", False, {Cell("S.19.01", "R0250", "C0200", sheet): 7e6})

    in_euros = (("Z0010", "Fire and other damage to property insurance"), ("Z0030", "EUR"))
    filing = reporting.filing(non_life(), of_non_life(prior=last_year(date(2024, 12, 31), in_euros)))
    assert filing.cells[Cell("S.19.01", "R0240", "C0200", FIRE)] == approx(7e6)
    with pytest.raises(InputError, match="give your own of 2024"):
        reporting.draft(non_life(), of_non_life(prior=last_year(date(2023, 12, 31), FIRE)))


def test_the_list_of_assets_has_the_holdings_and_their_descriptions():
    filing = reporting.filing(non_life(), of_non_life(), quarterly=True)
    shares = {column: x for key, column, x in lines(filing, "S.06.02") if key["C0040"] == "ISIN/US0378331005"}
    expected = {"C0170": 15e6, "C0370": 30_000, "C0210": f"LEI/{LEI}", "C0100": "Not collateral", "C0280": "EUR"}
    assert {column: shares[column] for column in expected} == expected
    offices = {column for key, column, _ in lines(filing, "S.06.02") if key["C0040"] == "CAU/INST/1"}
    assert offices.isdisjoint({"C0110", "C0230", "C0200"})  # what "all" gives and a building has not


def test_no_says_that_an_asset_is_not_pledged():
    particulars = of_non_life(assets=[USUAL | {"C0100": "No", "C0230": "C26"}, SHARES, OFFICES])
    filed = lines(reporting.filing(non_life(), particulars, quarterly=True), "S.06.02")
    assert {x for _, column, x in filed if column == "C0100"} == {"Not collateral"}


def test_a_building_s_cic_says_whether_it_is_for_own_use():
    def doubted(cic):
        particulars = of_non_life(assets=[USUAL | {"C0230": "C26"}, SHARES, OFFICES | {"C0290": cic}])
        rules = reporting.draft(non_life(), particulars, quarterly=True).rules
        return " ".join(rule.statement for rule in rules if not rule.holds and rule.template == "S.06.02")

    assert not doubted("XT91") and all(row in doubted("XT93") for row in ("R0060", "R0080"))


def test_s_26_05_shows_the_best_estimate_net_of_reinsurance():
    cells, figures = reporting.fill(non_life()).cells, non_life().figures
    net = figures["best_estimate_non_life"] - figures["recoverables_non_life"]
    assert figures["recoverables_non_life"] > 0.3 * net
    assert (cells["S.26.05", "R0400", "C0110"], cells["S.26.05", "R0400", "C0120"]) == (0, approx(net))


def test_all_that_the_assets_lack_is_listed_at_once():
    assets = [USUAL, {"name": "Shares", "C0290": "US31", "C0040": "ISIN/US0378331006"}]
    found = reporting.draft(non_life(), of_non_life(assets=assets, leis={}), quarterly=True)
    missing = {rule.statement.split(". Not")[0]: rule.cells for rule in found.failed}
    assert {text.split()[4]: x for text, x in missing.items() if "needs" in text} == {
        **dict.fromkeys(("C0130", "C0210", "C0230", "C0270"), ("Shares",)),
        "C0290": ("Offices",),
    }
    assert ("ISIN/US0378331006",) in missing.values() and missing["Each line has its ID code, C0040"] == ("Offices",)


def test_funds_are_looked_through_to_the_last_level_or_by_their_shares():
    held = portfolio.Holdings.of(
        name=["Top", "Inner", "Bund", "US shares", "Other"],
        asset_class=["fund", "fund", "government_bond", "equity_type_1", "fund"],
        market_value=[1000, 400, 600, 400, 50],
        fund=[None, "Top", "Top", "Inner", None],
        **{"country": [None, None, "DE", "US", None], "currency": ["EUR", "EUR", "EUR", "USD", "EUR"]},
        **{"duration": [None, None, 5, None, None], "issuer": [None, None, "Germany", "diversified", "diversified"]},
    )
    closing = company.close(replace(non_life()._stated, holdings=held))
    assets = [{"name": name, "C0040": f"CAU/INST/{name}", "C0290": "LU41"} for name in ("Top", "Other")]
    assert any(
        "looked through" in x and "Other" in x for x in failed(reporting.draft(closing, of_non_life(assets=assets)))
    )
    shares = [FundShare("other", "Properties", "GBP", 0.9)]
    found = reporting.draft(closing, of_non_life(assets=assets, fund_shares=shares))
    (table,) = (table for table in found.filing.tables if table.template == "S.06.03")
    assert {*zip(table.keys["C0010"], *table.columns.values(), strict=True)} == {
        ("CAU/INST/Top", "Government Bonds", "DE", "Local", 6e6),
        ("CAU/INST/Top", "Listed equity", "US", "Foreign", 4e6),
        ("CAU/INST/Other", "Properties", None, "Foreign", 45e4),
    }
    assert [x for x in failed(found) if x.startswith("S.06.03")] == ["S.06.03 What CAU/INST/Other holds = its value"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"lei": LEI[:-1] + "3"}, r"S\.01\.02\.R0020\.C0010.*not an LEI"),
        ({"name": ""}, r"S\.01\.02\.R0010\.C0010"),
        ({"country": "France"}, r"S\.01\.02\.R0050\.C0010"),
        ({"composite_article": 2}, r"S\.01\.02\.R0040\.C0010"),
        ({"year_end": date(2026, 6, 30)}, "an annual filing is at it"),
        ({"scale": 1}, "unit is 10000 euros"),
        ({"leis": {"Maker": "X"}}, "not an LEI"),
        ({"results": [LineResult("credit", 1)]}, r"S\.05\.01\.R0110\.C0090 needs the premiums written"),
        ({"results": [LineResult("fire", 1)] * 2}, "given twice"),
        ({"statutory": {"R0500": 1}}, "R0500 is not a row"),
        ({"assets": [{"name": "Shars", "C0290": "US31"}]}, 'no holding is named "Shars"'),
        ({"assets": [SHARES | {"C0280": "USD"}]}, "the holdings say EUR"),
        ({"assets": [SHARES | {"C0170": 1400}, OFFICES | {"C0999": 1}]}, "C0999 is not a column"),
        ({"accepted": ["boats"]}, "not a segment"),
        ({"given": {Cell("S.02.01", "R0080", "C0010"): 1.0}}, r"S\.02\.01\.R0080\.C0010.*the closing gives"),
        ({"given": {Cell("S.99.01", "R0010", "C0010"): 1.0}}, "not a template of the annual filing"),
    ],
)
def test_a_faulty_particular_is_refused_by_name(changes, words):
    with pytest.raises(InputError, match=words):
        reporting.draft(non_life(), of_non_life(**changes))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"results": []}, "Each line of business has its premiums"),
        ({"results": [LineResult("fire", 1, 2100, 2000e3)]}, "premiums earned are those of operational risk"),
        ({"results": [LineResult("fire", 1, ceded_written=-840)]}, "net premiums written of fire"),
        ({"statutory": {}}, "The statutory accounts are given"),
        ({"leis": {"Maker": LEI}}, "largest counterparties has its LEI"),
        ({"provisions": [LineProvisions("credit", 50)]}, "S.02.01.R0540"),
        ({"assets": [USUAL, SHARES | {"C0170": 1400}, OFFICES]}, "All assets = S.02.01"),
        ({"assets": [USUAL, SHARES | {"C0290": "31"}, OFFICES]}, "Each CIC"),
        ({"assets": [USUAL, SHARES | {"C0090": "1"}, OFFICES]}, "Unit-linked assets"),
        ({"assets": [USUAL, SHARES | {"C0310": 2}, OFFICES]}, "An option is given by its text"),
        ({"given": {Cell("S.01.01", "R0220", "C0010"): "Reported"}}, "said to be reported if it has facts"),
        ({"given": {Cell("S.17.01", "R0320", "C0180"): 1.0}}, "C0180 = C0020"),
        ({"given": {Cell("S.19.01", "R0260", "C0360", FIRE): 1.0}}, "with any other expenses"),
    ],
)
def test_a_rule_that_fails_blocks_the_filing_unless_it_is_overridden(changes, words):
    found = reporting.draft(non_life(), of_non_life(**changes))
    assert any(words in text for text in failed(found))
    with pytest.raises(InputError, match="unless you override"):
        found.final()
    notes = found.final(override=True).notes
    assert notes[0].startswith("OVERRIDDEN") and any(words in note for note in notes)


def test_a_closing_of_the_wrong_regime_or_with_a_failed_check_is_blocked():
    stated = non_life()._stated
    for closing in (company.close(stated, 2027), company.close(replace(stated, kind="life"))):
        assert [rule.template for rule in reporting.draft(closing, of_non_life()).failed] == ["Closing"]


def test_a_given_ratio_must_agree_to_four_decimals_and_an_amount_to_a_unit():
    ratio, scr, closing = Cell("S.23.01", "R0620", "C0010"), Cell("S.23.01", "R0580", "C0010"), non_life()
    rounded = {ratio: round(closing.ratio, 4), scr: round(closing.scr * 1e4)}
    assert reporting.filing(closing, of_non_life(given=rounded)).cells[ratio] == approx(closing.ratio)
    with pytest.raises(InputError, match="the closing gives"):
        reporting.draft(closing, of_non_life(given={ratio: closing.ratio + 0.4}))


def test_another_template_joins_the_filing_and_the_content():
    filing = reporting.filing(non_life(), of_non_life(given={("S.03.01", "R0010", "C0020"): 5.0}))
    assert filing.cells[Cell("S.01.01", "R0060", "C0010")] == "Reported" and "S.03.01" in filing.templates


def test_each_rule_of_the_closed_templates_fails_when_a_figure_is_spoilt():
    closing, filing, unmoved = filers.composite(), filers.of_composite().filing, []
    cells = {cell[:3]: value for cell, value in filing.cells.items() if cell.sheet in ((), FIRE)}

    def result(qrt, changes):
        return next(checked(qrt, ChainMap(changes, cells), layouts(), 1, closing.regime, layouts, lambda *sides: True))

    for qrt in layouts().values():
        for one in (replace(qrt, rules=[replace(rule, over=rule.over[:1])]) for rule in qrt.rules):
            read = [(name[:7], *name[8:].split(".")) for name in result(one, {}).cells]
            spoilt = (dict.fromkeys(read[:k], way) for k in (1, len(read)) for way in (-7e12, 7e12, 0.0))
            if all(result(one, changes).holds for changes in ({read[-1]: 7e12}, *spoilt)):
                unmoved.append((qrt.code, one.rules[0].statement))
    assert unmoved == []


def test_the_rules_allow_for_rounding_and_no_more():
    filing = reporting.filing(non_life(), of_non_life())

    def blocking(cells):
        return [x.number for x in reporting.filing_rules(replace(filing, cells=cells)) if not (x.holds or x.is_warning)]

    rounded = {cell: round(x, 4 * (abs(x) < 100)) if isinstance(x, float) else x for cell, x in filing.cells.items()}
    assert blocking(rounded) == []
    cell = Cell("S.02.01", "R0110", "C0010")
    assert blocking(rounded | {cell: rounded[cell] + 2}) == ["BV318"]
    assert blocking({key: x for key, x in rounded.items() if key != Cell("S.01.02", "R0120", "C0010")}) == [""]


def test_a_fund_that_is_looked_through_is_described_under_its_code():
    name, columns = "World (LU0000000009)", {"asset_class": ["fund", "equity_type_1"], "market_value": [100, 100]}
    held = portfolio.Holdings.of(name=[name, "Shares"], fund=[None, name], issuer=[None, "diversified"], **columns)
    closing = company.close(replace(non_life()._stated, holdings=held))
    found = reporting.draft(closing, of_non_life(assets=[{"name": "LU0000000009", "C0290": "LU41"}]), quarterly=True)
    assert [x for _, column, x in lines(found.filing, "S.06.02") if column == "C0290"] == ["LU41"]
