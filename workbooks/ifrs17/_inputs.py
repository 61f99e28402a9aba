"""The sheets Volumes and Capital."""

import numpy as np

from .. import segments
from ..forms import TEXT, Form
from ..insurer import non_life
from ..insurer.markets import market_curve
from ..kit import AMOUNT, HEADER, PERCENT, RIGHT, WHOLE, Layout, Value, number

_YEARS = 50
_ILLIQUIDITY = 0.003
_USP_COLUMNS = {"Premium sigma": PERCENT, "Sigma basis": TEXT, "NP factor": PERCENT, "Reserve sigma": PERCENT}
# The gross premium sigmas and the reserve sigmas of the usp template, rounded.
_USPS = {
    "Motor vehicle liability": (0.0709, 0.0527),
    "Other motor": (0.0334, 0.0466),
    "Fire and other damage to property": (0.0418, 0.0406),
    "General liability": (0.1199, 0.0656),
    "Medical expense": (0.0251, 0.0397),
    "Income protection": (0.0341, 0.0535),
}


def volumes(layout: Layout) -> None:
    note = (
        "Premium volumes stand for the remaining coverage, and reserve volumes for the incurred claims. Give them"
        " within the contract boundaries of IFRS 17. Run the workbook gross and net to find the share of reinsurance."
    )
    form = Form(layout, "Volumes", "Volumes and other risks", (36, *[15] * 8), note)
    form.heading("Capital charges at 99.5%", "Leave one empty to keep that risk out of the risk adjustment.")
    segments.charges(form)
    form.heading(
        "Volumes", "The last four columns are your own parameters. Where one is empty, the standard one holds."
    )
    own: dict[str, list[Value]] = {
        name: [premium, "gross", None, reserve] for name, (premium, reserve) in _USPS.items()
    }
    top = segments.volumes(form, _USP_COLUMNS, own)
    form.page.sheet.fit_to_pages(1, 1)
    form.page.name("standard_volumes", top, 1, segments.VOLUME_ROWS + 1, len(segments.COLUMNS))
    form.close()


def capital(layout: Layout) -> None:
    note = (
        "For the cost of capital only. In each year, the capital still held, as a share of today's charge for premium"
        " and reserve risk; and the spot rate to that year's end."
    )
    form = Form(layout, "Capital", "Run-off of capital", (14, 16, 16, 16, 30), note)
    shares = [_run_off(is_health) for is_health in (False, True)]
    rates = market_curve().spot(np.arange(1, len(non_life.YEARS) + 1)) + _ILLIQUIDITY
    example: list[list[Value]] = [
        [t, round(rates[t - 1], 4), *row] for t, row in enumerate(zip(*shares, strict=True), start=1)
    ]
    form.row += 1
    columns = {"Year": WHOLE, "Spot rate": PERCENT, "Non-life": "0.0%", "Health": "0.0%"}
    top = form.table("capital_table", columns, example, _YEARS)
    form.page.name("discount_rates", top, 1, _YEARS + 1, 2)
    for column, stem in enumerate(segments.MODULES, start=3):
        form.page.name(f"{stem}_run_off", top, column, _YEARS + 1)
    form.close()
    years, firsts = form.page.area(top + 1, 1, _YEARS), form.page.area(top + 1, 1, 1, 4)
    condition = f"AND(MAX({years})=COUNT({years}),INDEX({firsts},1,1)=1,INDEX({firsts},1,3)=1,INDEX({firsts},1,4)=1)"
    remedy = '"On the sheet Capital, count the years from 1, and give both modules 100% in the first."'
    layout.check("The capital runs off from 100%, year by year", condition, remedy)


def volumes_used(layout: Layout) -> None:
    page = layout.page("Volumes used", "The volumes, with the sigmas chosen", (36, *[15] * 8), landscape=True)
    rows = segments.VOLUME_ROWS + 1
    tables = ",".join(f"XLSOLV_PAD({name},{rows},9)" for name in ("volumes", "standard_volumes"))
    styles = [{}, *[number(RIGHT, AMOUNT)] * 4, *[number(RIGHT, PERCENT)] * 4]
    page.array(2, 1, rows, f'IF(sigmas="own",{tables})', styles)
    page.highlight(2, 1, 1, 9, "TRUE", HEADER)
    page.name("used_volumes", 2, 1, rows, 9)
    layout.check_calculates("The volumes fit their copy on the sheet Volumes used", page.area(2, 1))


def _run_off(is_health: bool) -> list[float]:
    """In the first year the capital is whole. It then follows the claims left to pay."""
    flows = np.sum([s.cash_flows for s in non_life.segments() if s.is_health == is_health], axis=0)
    left = np.append(flows[::-1].cumsum()[::-1], 0) / flows.sum()
    return [round(share, 3) for share in left.tolist()]
