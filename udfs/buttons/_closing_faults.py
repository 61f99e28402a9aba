"""Leads a refusal from the hidden sheets that gather the inputs back to the cells where they are typed."""

from collections.abc import Mapping

from ..cells.company.facts import PREMIUMS, RESERVE_ITEMS
from ..cells.grid import Grid
from ..cells.reading import Fault
from ._closing_inputs import REGIMES

_MARKET = {"curves": "swaps", "basis": "curve_rates"}
_IN_ERROR = "holds the error"
# By the start of a fact's name. Any other fact has a cell of its own name.
_RANGES = {
    "symmetric_adjustment": "symmetric_adjustments",
    "absolute_floor": "own_floor",
    "own_interest": "own_interest_charges",
    "risk_margin": "own_risk_margins",
    "annuities": "annuity_volumes",
    "catastrophe": "treaties",
    **dict.fromkeys(RESERVE_ITEMS, "reserve_items"),
    **dict.fromkeys(PREMIUMS, "earned_premiums"),
}


def has_numbers(grid: Grid) -> bool:
    return any(isinstance(cell, float) for row in grid for cell in row)


def _no_curve(fault: Fault, cells: Mapping[str, Grid]) -> str:
    """A newcomer has today's curve alone, and does not expect the comparison to need another."""
    k = int(fault.argument[-1])
    regime = str(cells[REGIMES[k - 1]][0][0]).removesuffix(".0")
    advice = "give its swaps and parameters there, or its rates on the sheet Published curves"
    if k > 1 and has_numbers([row[1:2] for row in cells["curves_1"][1:]]):
        advice += "; or, on the first sheet, compare with no other regime than your own"
    detail = "" if _IN_ERROR in fault.reason else f" ({fault.reason})"
    return f"the sheet Market gives no curve that can be used under the regime {regime}{detail}; {advice}"


def at_its_source(fault: Fault, cells: Mapping[str, Grid]) -> Fault:
    part, reason = fault.argument.rpartition("_")[0], fault.reason
    if part == "basis" and fault.place and _IN_ERROR not in reason:
        name, reason = _MARKET[part], f"on the sheet Market, {cells[fault.argument][fault.place[0]][0]}: {reason}"
    elif part in _MARKET and fault.argument[-1].isdigit():
        name, reason = _MARKET[part], _no_curve(fault, cells)
    elif fault.argument == "inflation" and "expenses" in cells:
        rows = [k for k, row in enumerate(cells["expenses"]) if str(row[0]).strip().casefold() == "inflation"]
        return Fault(f"inflation {reason}; type its rate", "expenses", (rows[0], 1) if rows else None, fault.error)
    elif part == "facts" and fault.place:
        label = str(cells[fault.argument][fault.place[0]][0]).lower()
        fact, reason = label.replace(" ", "_"), reason.removeprefix(f"{label}: ")
        name = next((name for start, name in _RANGES.items() if fact.startswith(start)), fact)
        reason = reason if name == fact else f"{label}: {reason}"
    elif fault.argument == "volumes" and not fault.place and not has_numbers(cells["volumes"]):
        name = "mcr_volumes" if has_numbers(cells["mcr_volumes"]) else "earned_premiums"
    else:
        return fault
    return Fault(reason, name, None, fault.error)
