"""The buttons that close an insurer, stress it, and explain its movement."""

from collections.abc import Collection
from itertools import count

from xlsolv import InputError, MissingInput, company

from ..cells.company.stresses import PeriodFacts, Stresses
from ..cells.grid import Cell
from ..cells.scalars import Amount, Flag, Rate
from ..cells.table_files import file_named
from ..functions.add_in import Cells
from ..functions.life.policies import Name
from . import _closing_blocks as blocks
from . import _closing_own as own
from ._closing_book import Workbook, closing_button
from ._closing_catastrophes import repeats
from ._closing_faults import has_numbers
from ._closing_inputs import REGIMES, Inputs
from ._closing_store import frozen, packed, thawed
from ._declaration import Blocks
from ._refusals import named
from .filing_inputs import YEARLY

_MOST_KEPT, _GRID = 6, (0, 1, 2)
_TO_RENEW = {
    "curves_1": "the curve, on the sheet Market",
    "holdings": "the holdings",
    "claims": "the claims",
    "business": "the business still to be earned",
    "policies": "the policies",
    "policies_file": "the file of policies",
    "model_points": "the model points",
    "fund_holdings": "the fund's holdings",
    "accounts": "the fund's accounts",
    "cash_flows": "your own cash flows",
    "life_scenarios": "your own life scenarios",
    "own_charges": "your own charges",
    "own_flows": "the cash flows that replace ours",
    "other_assets": "the other assets",
    "other_liabilities": "the other liabilities",
    "counterparties": "the counterparties",
}


@closing_button(
    *("figures", "findings", "risk_shares", "largest", "provision_lines", "own_figures", "input_prints"),
    *("close_files", "kept"),
    main=True,
    later=("replaced_figures",),
)
def close(book: Workbook, to_renew: Cells | None = None, prior_figures: Cells | None = None) -> Blocks:
    """Values every liability, shocks the whole insurer, and does so again under each regime that is compared.

    to_renew: the prior's inputs, with their fingerprints
    prior_figures: its date first
    """

    def work(inputs: Inputs) -> Blocks:
        with inputs.case(0) as case:
            closing = company.close(case.insurer, case.regime, kept=book.kept, progress=book.run.part(0, 1 / 3))
            day = str(case.insurer.market.valuation_date)
            is_later = prior_figures is not None and prior_figures[0][0] != day
            prints = {row[0]: row[2] for row in to_renew or () if is_later}
            stale = [label for name, label in _TO_RENEW.items() if prints.get(name) == book.fingerprint(name)]
            others = {"calibration": case.calibration, "renewed": f"As at the prior: {'; '.join(stale)}." * bool(stale)}
            in_files = {name: x for name, x in inputs.values.items() if file_named(book.cells[name])}
            others["exposure_files"] = " ".join(repeats(in_files))
            chosen = {
                "findings": blocks.findings(closing, others),
                "risk_shares": blocks.risk_shares(closing),
                "largest": [*blocks.largest(closing)],
                "provision_lines": [*blocks.provision_lines(closing)],
            }
        closings = [closing]
        for k in range(1, len(REGIMES)):
            same = (closings[j] for j in range(k) if inputs.regime(j) == inputs.regime(k))
            closings.append(next(same, None) or book.closing(inputs, k, k / 3, (k + 1) / 3))
        typed = {
            "own_figures": own.on_first_page(closings, inputs.values),
            "replaced_figures": [*own.on_trail(closings)],
        }
        return {"figures": blocks.figures(closings), **typed, **chosen}

    found, (rows, columns) = book.result(work), book.run.room["kept"]
    stores = (packed(dict([*book.kept.items()][-last:]), columns) for last in range(_MOST_KEPT, 0, -1))
    return {
        **found,
        "input_prints": [[name, book.fingerprint(name)] for name in book.in_use()],
        "close_files": book.file_prints,
        "kept": next((store for store in stores if len(store) <= rows), []),
    }


@closing_button("faults")
def check_inputs(book: Workbook) -> Blocks:
    """Lists every cell that cannot be read. If all can, it closes the insurer, to find those that disagree."""
    faults, room = book.faults(), book.run.room["faults"][0]
    shown = faults
    if len(faults) > room:  # each input has its turn, so that one long table cannot hide the others
        counts = {x.argument: count() for x in faults}
        turns = sorted((next(counts[x.argument]), k) for k, x in enumerate(faults))
        shown = [faults[k] for k in sorted(k for _, k in turns[: room - 1])]
    rows: list[list[Cell]] = [
        [blocks.title(x.argument), book.run.address(x) or x.argument, f"{x.reason}."] for x in shown
    ]
    if left := len(faults) - len(shown):
        rows.append([None, None, f"There are {left:,} more. Mend these, and press Check inputs again."])
    return {"faults": rows or [[None, None, "Every input can be read."]]}


@closing_button("prior", "prior_figures", "to_renew", raw=[*YEARLY])
def freeze(
    book: Workbook, prior_figures: Cells | None = None, explain_current: Flag = False, period: Cells | None = None
) -> Blocks:
    """Keeps this closing's inputs as the prior, and lists those that the next closing must renew.

    prior_figures: those of the prior that this one replaces
    explain_current: whether the movement from that prior has been worked out
    period: kept, so that the next Explain can tell if its figures are left over
    """
    closing = book.result(lambda inputs: book.closing(inputs, 0, 0, 0.9))
    day = str(closing.insurer.market.valuation_date)
    if prior_figures and prior_figures[0][0] != day and not explain_current:
        raise InputError("prior_figures", f"the closing of {prior_figures[0][0]} would be lost; press Explain first")
    cells = {**book.cells, "period": period or [[None]]}
    store = packed(frozen(cells, book.files, day, book.run.folder), book.run.room["prior"][1])
    if len(store) > book.run.room["prior"][0]:
        raise InputError("prior", "has no room for such large tables; move the largest to files")
    used = [name for name in book.in_use() if book.holds_figures(name)]
    to_clear = [["period", "Renew the figures since the prior, above"]] * has_numbers(cells["period"])
    renew = [[name, f"Renew {text}", book.fingerprint(name)] for name, text in _TO_RENEW.items() if name in used]
    return {
        "prior": store,
        "prior_figures": [[cell] for cell in (day, closing.regime.name, *blocks.outcome("", closing)[1:4])],
        "to_renew": [*renew, *to_clear],
    }


@closing_button("causes", "movement_notes", "explain_files")
def explain(book: Workbook, prior: Cells | None = None, period: PeriodFacts | None = None) -> Blocks:
    """Splits the movement since the prior closing by cause.

    prior: as Freeze left it
    period: the capital, the dividends and the tax paid since then
    """
    stored = thawed(prior, book.run.folder)
    closing = book.result(lambda inputs: book.closing(inputs, 0, 0, 0.05))

    def as_it_was(earlier: Workbook, inputs: Inputs) -> tuple[company.Closing, company.Insurer]:
        same = (k for k in range(len(REGIMES)) if inputs.regime(k).name == closing.regime.name)
        with inputs.case(next(same, 0)) as case:
            return earlier.closing(inputs, 0, 0.05, 0.1), case.insurer

    was, restated = book.of_prior(stored, as_it_was)
    try:
        found = company.movement(was, closing, period, restated, progress=book.run.part(0.1, 1))
    except MissingInput as error:
        raise MissingInput("period", f"{blocks.title(error.argument).lower()} {error.reason}") from error
    cash = f"The holdings imply a net cash flow from the business of {found.cash_from_business:,.0f}: check it."
    doubts = "; ".join(blocks.period_doubts(period or company.Period(), stored.cells.get("period", []), closing))
    notes = [[text] for text in (doubts and f"In doubt: {doubts}.", cash, *found.notes) if text]
    return {"causes": blocks.causes(found), "movement_notes": notes, "explain_files": book.file_prints}


def va_shares(
    closing: company.Closing, factors: Collection[str], government: float | None, corporate: float | None
) -> tuple[float, float]:
    """Of a rise in spreads, among the `factors` that are moved."""
    for issuer, share in (("government", government), ("corporate", corporate)):
        if share is None and f"{issuer}_spreads" in factors and closing.insurer.market.parameters.va:
            raise MissingInput(f"va_follows_{issuer}", "is needed, as you use the VA; type 0 if it does not follow")
    return government or 0.0, corporate or 0.0


@closing_button("stress_results", "stress_grid", "reverse_result", "stress_files")
def stress(
    book: Workbook,
    stresses: Stresses,
    va_follows_government: Rate | None = None,
    va_follows_corporate: Rate | None = None,
    grid_down: Name | None = None,
    grid_across: Name | None = None,
    reverse_stress: Name | None = None,
    reverse_ratio: Amount = 1.0,
) -> Blocks:
    """Closes the insurer again under each stress, under two of them together, and in search of a ratio.

    stresses: name, factor and size
    va_follows_government: the share of a rise in their spreads that the VA takes
    va_follows_corporate: the same
    grid_down: a stress's name
    grid_across: another's
    reverse_stress: the stress to scale
    reverse_ratio: the solvency ratio to find
    """
    chosen = {"grid_down": grid_down, "grid_across": grid_across, "reverse_stress": reverse_stress}
    for argument, name in chosen.items():
        if name is not None and name not in {one.name for one in stresses}:
            raise InputError(argument, f'"{name}" is not a name in the table of stresses')
    if (grid_down is None) != (grid_across is None) or (grid_down and grid_down == grid_across):
        raise InputError("grid_across", "a grid needs two different stresses")
    run, closing = book.run, book.result(lambda inputs: book.closing(inputs, 0, 0, 0.05))
    run.require_room("stress_results", len({one.name for one in stresses}))
    follows = va_shares(closing, {one.factor for one in stresses}, va_follows_government, va_follows_corporate)
    with named(va_follows="va_follows_government"):
        found = company.sensitivities(closing, stresses, follows, progress=run.part(0.05, 0.6))
    notes = {
        one.name: "A negative dividend is paid in" for one in stresses if one.factor == "dividend" and one.size < 0
    }
    notes |= {name: "It changes none of the facts" for name, x in found.runs.items() if x is closing}
    results = {
        "stress_results": [
            blocks.outcome(name, x, notes.get(name, own.under_stress(closing))) for name, x in found.runs.items()
        ],
        "stress_files": book.file_prints,
    }
    if grid_down and grid_across:
        ratios = found.grid(grid_down, grid_across, _GRID, run.part(0.6, 0.8)).tolist()
        rows = ([f"{k} x {grid_down}", *row] for k, row in zip(_GRID, ratios, strict=True))
        results["stress_grid"] = [[grid_across, *(f"{k} x" for k in _GRID)], *rows]
    if reverse_stress:
        with named(ratio="reverse_ratio"):
            end = found.reverse(reverse_stress, reverse_ratio, run.part(0.8, 1))
        never = [[f"No size of {reverse_stress} takes the ratio to {reverse_ratio:.0%}"]]
        results["reverse_result"] = [blocks.outcome(f"{end[0]:.2f} x {reverse_stress}", end[1])] if end else never
    return results
