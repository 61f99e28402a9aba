"""The sheets of inputs. Nearly all are those of the other templates, with the example stated once."""

from typing import Any

from xlsolv import company

from .. import life, provisions, savings, savings_markets, savings_options, scr
from ..forms import GENERAL, Form
from ..insurer import assets, policies
from ..insurer.savings import fund_holdings, model_points, new_savings
from ..kit import Layout
from . import _own

_OF_THE_SCR = (
    *("holdings", "cash_flows", "counterparties", "volumes", "lapse_groups", "covers", "life_scenarios"),
    *("slt_scenarios", "other_assets", "other_liabilities", "basic_funds", "ancillary_funds", "mcr_volumes"),
    *("rider_volumes", *scr.REGIMES),
    *(f"{part}_{k}" for part in ("facts", "curves", "basis") for k in (1, 2, 3)),
)
NAMES = (
    *_OF_THE_SCR,
    *_own.NAMES,
    *(*company.EXPOSURES, "treaties", "zone_matrices", "zone_method"),
    *("claims", "segments", "origins", "links", "business", "book_treaties", "amounts", "year_end"),
    *("policies", "policies_file", "assumptions", "tables"),
    *("fund_holdings" if name == "holdings" else name for name in savings.FUND if name != "valuation_date"),
    *savings_options.OPTIONS,
    *savings_markets.SIMULATION,
    *("swaption_volatilities", "swaption_tolerance"),
)
"""All that a closing reads."""
_OWN = "Optional: only for business that you value in your own model. "
_NOTES = {
    "Holdings": "Leave out the savings fund's holdings and its units. ",
    "Counterparties": "Treaties and Life reinsurers give their own recoverables and effects: leave those out. ",
    "Other items": "The savings fund gives its own unit-linked provisions. ",
    **dict.fromkeys(
        ("Natural perils", "Man-made", "Health cat"), "A table's first cell may name a file in its place. "
    ),
    "Volumes": (
        "Claims and Segments give the non-life volumes, and Policies its capital at risk. Type all life premiums here."
        " With units, type their expenses and any other capital at risk, or 0. "
    ),
    "Segments": "Give each segment's gross written premium of the last 12 months too, for the MCR. ",
    **dict.fromkeys(("Cash flows", "Life"), _OWN),
    "Non-life": "Optional: for USPs, on lines with volumes of 0, and for business that is not on the sheet Claims. ",
}


class Inputs(Layout):
    """The borrowed forms require their cells, but here a business may be absent, and its sheets hidden."""

    absent = ""
    """A formula for whether the insurer lacks the business whose forms are being laid out."""
    waived = ""
    """A formula for when no check of the forms being laid out counts."""

    def check(self, statement: str, condition: str, remedy: str) -> None:
        condition = f"OR({self.waived},{condition})" if self.waived else condition
        is_waived = self.absent and statement.startswith("The required cells")
        super().check(statement, f"OR({self.absent},{condition})" if is_waived else condition, remedy)

    def notice(self, text: str) -> None:
        """Those forms' readers refuse a column that they do not know, and the notices share one formula's length."""
        if not self.waived:
            super().notice(text)


def _is_empty(*tables: str) -> str:
    """But for the header. A file's name stands alone in the first row."""
    return f"AND({','.join(f'COUNTA({x})=COUNTA(INDEX({x},1,0)),COUNTA({x})<>1' for x in tables)})"


def _example() -> dict[str, Any]:
    """What takes the place of the scr template's, as the closing works the rest out."""
    in_fund = {line["Name"] for line in fund_holdings()}
    own = [line for line in assets.holdings() if line["Name"] not in in_fund and line["Portfolio"] == "General"]
    reinsurers = {"North Re": "AA-", "South Re": "A", "East Re": "BBB"}
    return {
        **dict.fromkeys(("cash_flows", "volumes", "lapse_groups"), ()),
        **{name: {} for name in ("life_scenarios", "slt_scenarios", "mcr_volumes", "annuity_volumes", "reserve_items")},
        **dict.fromkeys((f"absorbed_{risk}" for risk in scr.ABSORBED), None),
        "holdings": [[line.get(column) for column in scr.HOLDING_COLUMNS] for line in own],
        "counterparties": [
            *([name, "reinsurance", None, rating, 0] for name, rating in reinsurers.items()),
            ["Policyholders", "receivable", None, None, 13e6],
            ["Brokers", "overdue intermediary", None, None, 3e6],
        ],
        "other_assets": {"R0360": [14e6], "R0370": [2e6], "R0420": [3e6]},
        "other_liabilities": {"R0750": [4e6], "R0820": [9e6], "R0840": [11e6]},
        "earned_premiums": {"Life and SLT health": [95e6, 91e6], "Unit-linked": [18e6, 15e6]},
        "model_points": savings.rows_of([*model_points(), *new_savings()]),
        "capital_at_risk": 0,
        "other_mitigation": None,
        "assumptions": policies.ASSUMPTIONS[1:],
    }


def lay_out(layout: Inputs) -> None:
    layout.examples, layout.notes = _example(), _NOTES
    with layout.input_sheets():
        with layout.renaming(policies="lapse_groups"):
            scr.inputs(layout, with_report=False)
        layout.absent = _is_empty("claims")
        with layout.renaming(treaties="book_treaties"):
            provisions.book(layout)
        layout.absent = ""
        life.book(layout)
        _own.reinsurers(layout)
        layout.absent = _is_empty("model_points", "fund_holdings")
        with layout.renaming(holdings="fund_holdings", Holdings="Fund holdings"):
            savings.fund(layout)
        savings_options.lay_out(layout)
        savings_markets.scenarios(layout, count=512, with_file=False)
        _swaptions(layout)
        layout.absent = ""
        _own.figures(layout)
    with layout.renaming(regime_parameters="regime_basis"):  # the first is a function's name
        scr.markets_and_facts(layout, with_losses=False)  # Close works them out, as files may hold them


def _swaptions(layout: Layout) -> None:
    note = (
        "Optional. With normal volatilities here, Close calibrates the model of rates and does not use its typed"
        ' parameters. Expiries run down and tenors across. For basis points, write "Expiry (bp)" in the corner.'
    )
    form = Form(layout, "Swaptions", "Swaption volatilities", (14, *[9] * 15), note)
    form.field("swaption_tolerance", "Tolerance, bp", 10, "0.0", required=True)
    top = form.row + 1
    form.page.inputs(top, 1, [], 23, [GENERAL] * 16)
    form.page.name("swaption_volatilities", top, 1, 23, 16)
    layout.check_inside(
        "Every swaption", form.page.area(top, 0, 24, 60), "swaption_volatilities", "insert rows or columns"
    )
    form.close()
