"""The sheets of the filing: what no calculation gives, and what Export found. Close needs none of them."""

from xlsolv import reporting

from ..forms import DATE, GENERAL, NO_OR_YES, TEXT, Form
from ..insurer import filing as example
from ..kit import ALARM, AMOUNT, GREEN, INPUT_TAB, NOTE, RED, Layout, Style, Value
from ..macros import Buttons
from . import _results
from ._inputs import Inputs
from ._results import MONEY, block

NAMES = (
    *("undertaking", "lei", "authorised_in", "reporting_language", "submission_date", "accounting_standard"),
    *("filing_period", "financial_year_end", "composite_article", "is_resubmission", "has_merged", "run_off_business"),
    *("report_page", "report_file", "currency_scale", "accepted_segments", "annotated_templates", "prior_filing"),
    *("override_for", "line_results", "line_provisions", "statutory_accounts", "asset_details", "derivative_details"),
    *("fund_shares", "leis", "other_cells"),
)
_OUTCOME, _TEMPLATES, _RULES = 12, 90, 300


def lay_out(layout: Inputs, buttons: Buttons) -> None:
    layout.waived = "COUNTA(export_outcome)=0"
    for form in (_particulars(layout, buttons), _results_form(layout), *_assets(layout), _cells(layout)):
        form.page.sheet.set_tab_color(INPUT_TAB)
        form.close()
    layout.waived = ""
    _outcome(layout, buttons)


def _particulars(layout: Layout, buttons: Buttons) -> Form:
    note = "Only Export reads this sheet and the four after it. It takes the name and the date from the sheet Settings."
    form = Form(layout, "Filing", "What the filing needs beside the closing", (44, 26, 62), note)
    buttons.place(form.page, form.row, ("export",), columns=3)
    form.page.formula(form.row + 2, 1, 'INDEX(export_outcome,1)&""', {"bold": True})
    form.row += 3

    def choice(name: str, label: str, value: Value, choices: tuple[str, ...], note: str = "") -> None:
        form.field(name, label, value, TEXT, note)
        form.page.choice(form.row - 1, 2, value, choices, "")

    form.heading("This filing")
    choice("filing_period", "Annual or quarterly", "annual", ("annual", "quarterly"))
    form.field("submission_date", "Day of filing", example.SUBMITTED, DATE)
    form.field("financial_year_end", "End of the financial year", example.CLOSING, DATE, "Of the year that you are in")
    choice("is_resubmission", "A re-submission", "no", NO_OR_YES)
    form.field(
        "override_for", "To file though rules fail, type the valuation date", None, DATE, "The files then say so"
    )
    form.heading("The undertaking")
    form.field("lei", "LEI", example.LEI, TEXT)
    form.field("authorised_in", "Country of authorisation", "FR", TEXT, "Two letters")
    form.field("reporting_language", "Language of reporting", "en", TEXT, "Two letters")
    choice("accounting_standard", "Accounting standard", "local GAAP", ("IFRS", "local GAAP"))
    form.field("composite_article", "A composite's paragraph of Article 73", 5, "0", "2 or 5; empty for any other")
    choice("run_off_business", "Business in run-off", "none", ("none", "partial", "full", "specialised"))
    choice("has_merged", "A merger or an acquisition in the period", "no", NO_OR_YES)
    form.heading("Optional")
    form.field(
        "annotated_templates",
        "EIOPA's annotated templates",
        None,
        TEXT,
        "The file. XBRL needs it once for each taxonomy",
    )
    form.field(
        "prior_filing", "Last year's annual filing", None, TEXT, "XBRL or CSV, for S.19.01 and the public report"
    )
    form.field(
        "currency_scale", "Units of your currency in one unit", None, AMOUNT, "Such as 1 or 1,000. Not needed in euros"
    )
    form.field(
        "accepted_segments",
        "Segments that are reinsurance accepted",
        None,
        TEXT,
        "Proportional ones, between semicolons",
    )
    form.field("report_page", "Address of the public report's page", None, TEXT)
    form.field("report_file", "Address of the public report's file", None, TEXT)
    form.heading("The statutory accounts", "For the annual filing. The totals are worked out.")
    rows = {(title, row): [example.STATUTORY.get(row)] for row, title in reporting.statutory_rows().items()}
    form.grid("statutory_accounts", ("Item", "Row"), {"Value": AMOUNT}, rows)
    return form


def _results_form(layout: Layout) -> Form:
    note = (
        "From the start of the financial year, as in your accounts. Costs and reinsurers' shares are positive. At a"
        " year's end, a line of the sheet Segments may leave its four premiums empty, and take those of the book."
    )
    form = Form(layout, "By line", "Premiums, claims and expenses by line of business", (34, *[14] * 14), note)
    columns = {"Line": TEXT, **dict.fromkeys(example.RESULT_COLUMNS, AMOUNT), "Accepted": TEXT}
    form.table("line_results", columns, example.results(), 36)
    note = (
        "Optional: only for what you typed on the sheet Cash flows, or as unit-linked provisions. One line of each"
        " kind may leave its best estimate empty, and take the rest. Life lines say whether they have options."
    )
    form.heading("Provisions from your own models", note)
    amounts = ("Best estimate", "Recoverables", "Premium provision", "Premium recoverables")
    form.table(
        "line_provisions", {"Line": TEXT, **dict.fromkeys(amounts, AMOUNT), "Options": TEXT, "Accepted": TEXT}, (), 30
    )
    return form


def _assets(layout: Layout) -> tuple[Form, Form]:
    note = (
        "What S.06.02 and S.08.01 need and the holdings lack, by the holding's name. A list that you gave in their own"
        ' layout keeps its columns. The row "all" gives what any line needs and lacks. To add a column, type its code'
        " in the header. A table may be a file."
    )
    form = Form(layout, "Asset details", "The descriptions of the assets", (30, 26, *[16] * 12), note)
    spare = {" " * k: GENERAL for k in range(1, 5)}
    form.heading("Derivatives", "The savings fund's are named Hedge 1, Hedge 2 and so on.")
    form.table("derivative_details", example.DERIVATIVE_COLUMNS | spare, example.DERIVATIVES, 20)
    form.heading("What the other funds hold", "For S.06.03: each fund that the closing does not look through.")
    columns = {**dict.fromkeys(("Fund", "Category", "Country", "Currency"), TEXT), "Share": "0.0%"}
    form.table("fund_shares", columns, example.FUND_SHARES, 20)
    form.heading("Assets", "Several rows of one name, each with its value in a column C0170, split that line.")
    form.table("asset_details", example.ASSET_COLUMNS | spare, example.assets(), 300)
    note = "Of issuers, groups and counterparties, by their names on the other sheets. Type None if one has no LEI."
    codes = Form(layout, "LEIs", "Legal entity identifiers", (44, 30), note)
    codes.table("leis", {"Name": TEXT, "LEI": TEXT}, example.leis(), 200)
    return form, codes


def _cells(layout: Layout) -> Form:
    note = (
        "Any other template or cell, in the form of the CSV export and in whole units of the currency. Write a date as"
        " text, such as 2026-12-31. The table may be a file: type its name under the header."
    )
    form = Form(layout, "Other cells", "Cells that the closing does not fill", (12, 24, 44, 9, 9, 50), note)
    columns = {**dict.fromkeys(("Template", "Sheet", "Key", "Row", "Column"), TEXT), "Value": GENERAL}
    form.table("other_cells", columns, example.OTHER_CELLS, 300)
    return form


def _outcome(layout: Layout, buttons: Buttons) -> None:
    page = layout.page("Export", "The filing and its rules", (10, 20, 80, 18, 18, 60), landscape=True)
    buttons.place(page, 1, ("export",), columns=3)
    buttons.block(page, "export_outcome", "export", 3, 1, _OUTCOME, [_results.TEXT])
    start = f"LEFT({page.cell(3, 1)},2)"
    page.highlight(3, 1, _OUTCOME, 1, f"EXACT({start},UPPER({start}))", ALARM)  # a line that starts in capitals
    top = {"valign": "top"}
    columns: dict[str, Style] = {
        "Result": {**top, "bold": True},
        "Where": {**top, "shrink": True},
        "Rule": {**NOTE, **top},
    }
    columns |= {"Left side": {**MONEY, **top}, "Right side": {**MONEY, **top}, "Cells": {**NOTE, **top, "indent": 1}}
    first, title = 4 + _OUTCOME, f"The first {_RULES} rules, those that fail first. The file rules.xlsx has them all"
    block(buttons, page, first, "export_rules", "export", title, columns, _RULES)
    for row in range(first + 2, first + 2 + _RULES):
        page.sheet.set_row(row, 46 if row < first + 22 else 31)
    for verdict, style in (("Holds", GREEN), ("FAILS", RED)):
        page.highlight(first + 2, 1, _RULES, 1, f'${page.cell(first + 2, 1)}="{verdict}"', style)
    page = layout.page("Templates", "What the filing reports", (12, 90, 12))
    columns = {"Template": _results.TEXT, "As S.01.01 says": _results.TEXT, "Facts": MONEY}
    block(buttons, page, 1, "export_templates", "export", "", columns, _TEMPLATES)
    said = 'INDEX(export_outcome,1)&""'
    layout.notice(f'IF(OR({said}="",LEFT({said},8)="Written."),"","The last export: "&{said})')
