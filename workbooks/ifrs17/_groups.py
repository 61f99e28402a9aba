"""Three groups of contracts: their inputs, their recognition and their roll-forward."""

from .. import charts
from ..forms import GENERAL, TEXT, YES_OR_NO, Form
from ..insurer import CLOSING
from ..kit import AMOUNT, HEADER, HEADING, PERCENT, RIGHT, WHOLE, Layout, Value, number
from ..segments import MODULES

GROUPS = range(1, 4)
_PERIODS = 40
# The name, module, inflows, outflows and sigma; then each year's coverage units and change.
_EXAMPLES: tuple[tuple[tuple[Value, ...], list[list[Value]]], ...] = (
    (("Extended warranty", "non-life", 12e6, 9.4e6, 0.08), [[60], [100], [100], [80], [40]]),
    (("Builders' liability", "non-life", 6e6, 5.9e6, 0.14), [[100], [100], [100, -0.55e6], [100], [100]]),
    (("Income protection", "health", 9e6, 7.2e6, 0.085), [[100], [90], [81, 0.4e6], [73], [66], [59], [53], [48]]),
)


def inputs(layout: Layout) -> None:
    for group, ((name, module, inflows, outflows, sigma), periods) in zip(GROUPS, _EXAMPLES, strict=True):
        note = "One group under the general model, at recognition. Clear its amounts and its periods to skip it."
        form = Form(layout, f"Group {group}", f"Group {group}", (34, 20, 18, 18, 30), note)
        form.field(f"group_name_{group}", "Name", name, TEXT)
        form.choice(f"group_module_{group}", "Module", module, [*MODULES.values()])
        form.field(f"inflows_{group}", "Present value of premiums", inflows)
        form.field(f"outflows_{group}", "Present value of claims and expenses", outflows, note="As a positive amount")
        form.field(f"acquisition_{group}", "Acquisition cash flows already paid", None)
        form.field(
            f"group_sigma_{group}", "Sigma of the outflows", sigma, PERCENT, "Loaded at the module's confidence level"
        )
        form.field(f"given_adjustment_{group}", "Or its risk adjustment", None, note="If typed, it is used instead")
        form.field(f"locked_in_rate_{group}", "Locked-in rate", 0.027, PERCENT)
        form.choice(f"periods_per_year_{group}", "Periods a year", 1, ("1", "2", "4", "12"))
        form.choice(f"discount_units_{group}", "Discount the coverage units", "no", YES_OR_NO)
        note = (
            "A change is the rise in the fulfilment cash flows of future service, at the period's end. Future units are"
            " those that a past period expected after it; if empty, they are the later rows."
        )
        form.heading("Periods", note)
        columns = {"Period": WHOLE, "Coverage units": GENERAL, "Change": AMOUNT, "Future units": GENERAL}
        rows: list[list[Value]] = [[year, *row] for year, row in enumerate(periods, start=CLOSING.year + 1)]
        form.table(f"periods_{group}", columns, rows, _PERIODS)
        form.close()


def recognition(group: int) -> dict[str, str]:
    """The formulas of a group's line on the summary, by the stem of their names."""
    module = f'CHOOSE(MATCH(group_module_{group},{{"non-life","health"}},0),non_life_confidence,health_confidence)'
    own = f"RISK_ADJUSTMENT(outflows_{group},group_sigma_{group},{module})"
    flows = f"inflows_{group},outflows_{group},group_adjustment_{group},acquisition_{group}"
    texts = {
        "group_adjustment": f"IF(COUNTA(given_adjustment_{group})=0,{own},given_adjustment_{group})",
        "csm": f"IFRS17_CSM({flows})",
        "loss_component": f"IFRS17_LOSS_COMPONENT({flows})",
    }
    return {stem: _if_used(group, text) for stem, text in texts.items()}


def roll_forward(layout: Layout) -> None:
    page = layout.page("Roll-forward", "The CSM and the loss component", (8, 8, 14, 12, 14, *[13] * 10), landscape=True)
    formats = (WHOLE, PERCENT, "#,##0.0", "#,##0.0", "0.0%", *["#,##0;-#,##0;-"] * 10)
    height = _PERIODS + 16
    tops = [2 + k * height for k in range(len(GROUPS))]
    for group, top in zip(GROUPS, tops, strict=True):
        page.formula(top, 1, f'"Group {group}: "&group_name_{group}', HEADING)
        balances = f"csm_{group},loss_component_{group}"
        settings = f"periods_{group},locked_in_rate_{group},discount_units_{group},periods_per_year_{group}"
        call = _if_used(group, f"XLSOLV_PAD(IFRS17_ROLL_FORWARD({balances},{settings}),{_PERIODS + 1},15)")
        first = top + 14
        page.array(first, 1, _PERIODS + 1, call, [number({**RIGHT, "shrink": True}, f) for f in formats])
        page.highlight(first, 1, 1, 15, "TRUE", HEADER)
        page.name(f"roll_forward_{group}", first, 1, _PERIODS + 1, 15)
        periods, csm, loss = (page.area(first + 1, column, _PERIODS) for column in (1, 10, 15))
        chart = charts.columns(layout, "At each period's end", periods, {"CSM": csm, "Loss component": loss})
        charts.place(page, top + 1, chart, (1350, 250))
        cells = [f"group_adjustment_{group}", f"csm_{group}", page.area(first, 1)]
        layout.check_each(f"Group {group} calculates", cells)
    page.sheet.set_h_pagebreaks(tops[1:])
    page.sheet.set_print_scale(56)


def _if_used(group: int, text: str) -> str:
    return f'IF(COUNTA(inflows_{group},outflows_{group},periods_{group})>4,{text},"")'
