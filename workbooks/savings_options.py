"""The options of every template that projects a savings fund. All are off in the example."""

from .forms import GENERAL, TEXT, YES_OR_NO, Form
from .kit import AMOUNT, PERCENT, WHOLE, Layout
from .savings import Setting, settings

OPTIONS = (
    *("mid_year", "carry_debit", "debit_balance", "legal_debit_balance", "surplus_funds", "unit_funds"),
    *("unit_bond_rating", "reinvestment", "life_tables", "lapse_tables"),
)
"""The named inputs."""


def lay_out(layout: Layout) -> None:
    """The sheets Options, Life tables and Lapse tables."""
    _options(layout)
    note = (
        "Optional: the tables that model points name, one under another. Head the last column qx or lx. By generation,"
        " insert columns inside the table, and head each with its year of birth."
    )
    form = Form(layout, "Life tables", "Life tables by model point", (24, 12, 14, 40), note)
    form.table("life_tables", {"Table": TEXT, "Age": WHOLE, "qx": GENERAL}, [], 800)
    form.close()
    note = (
        "Optional: for the model points that name a lapse table, a network or both. Give each band of age its rows by"
        " seniority, from 1; the last holds from then on. A band starts at its entry age, or else at the age reached."
    )
    form = Form(layout, "Lapse tables", "Structural lapses by model point", (20, 20, *[11] * 5), note)
    columns = {"Table": TEXT, "Network": TEXT, "Entry age": WHOLE, "Age": WHOLE, "Seniority": WHOLE}
    form.table("lapse_tables", columns | {"Total lapse": PERCENT, "Partial lapse": PERCENT}, [], 800)
    form.close()


def _options(layout: Layout) -> None:
    note = "The options of each policy are the last columns of the sheet Model points."
    form = Form(layout, "Options", "Options of the fund", (34, 16, 14, 14, 44), note)
    form.choice(
        "mid_year", "Flows fall in mid-year", "no", YES_OR_NO, "With interest and loadings on the mean reserves"
    )
    form.heading("Profit sharing")
    form.choice("carry_debit", "Carry a debit balance forward", "no", YES_OR_NO, "Later years' shares make good a loss")
    form.field("debit_balance", "Debit balance", 0, AMOUNT, "Of the contracts' share, brought forward; positive")
    form.field("legal_debit_balance", "Legal debit balance", 0, AMOUNT, "Of the account that sets the legal minimum")
    note = "Of the PPE that is not due within a year, if your supervisor allows it"
    form.field("surplus_funds", "Share counted as surplus funds", 0, "0%", note)
    form.heading("Units", "Their share in equity is on the sheet Hedges. The rest earns cash.")
    rows: dict[str, Setting] = {
        "Bonds": (0, "0%", "Share of the units"),
        "Property": (0, "0%", "Share of the units"),
        "Bond term": (5, WHOLE, "The duration of those bonds, in whole years"),
        "Charge": (0, PERCENT, "What the funds take from the units each year"),
        "Retrocession": (0, PERCENT, "What they pay you out of it, also as a rate on the units"),
    }
    settings(form, "unit_funds", rows)
    form.field("unit_bond_rating", "Rating of those bonds", None, TEXT, "If empty, they are government bonds")
    note = (
        "Optional: the bonds that are bought, in place of the reinvestment term. Risk-neutral defaults take the whole"
        " spread; the default loss is the yearly one of real-world scenarios."
    )
    form.heading("Reinvestment", note)
    form.table("reinvestment", {"Share": "0.0%", "Term": WHOLE, "Spread": PERCENT, "Default loss": PERCENT}, [], 12)
    form.close()
