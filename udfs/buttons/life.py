"""The buttons of the life template. Each argument is one of its named ranges."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

from xlsolv import InputError, MissingInput, curves, life, mortality, risk

from ..cells.curves.rates import AnyCurve, CurveIfAny
from ..cells.grid import Grid
from ..cells.life.assumptions import Assumptions, Changes
from ..cells.life.files import read_file
from ..cells.life.policies import read_policies
from ..cells.life.tables import Tables
from ..cells.reading import Reading, Unread
from ..cells.scalars import Flag, Regime
from ..functions.life import results
from ..functions.life.policies import Name
from ._declaration import Blocks, Run, button
from ._refusals import named

_BYTES_A_BYTE = {".xlsx": 25, ".xlsm": 25, ".xlsb": 25, ".ods": 50}
"""Of memory for each of a packed file."""
_BYTES_A_TEXT_BYTE = 12
_READ = 0.2
"""The share of a run that a file's reading stands for."""


@dataclass(frozen=True)
class _Inputs:
    sheet: tuple[Grid, Reading] | None
    file: tuple[Grid, Reading] | None
    tables: life.Tables | mortality.LifeTable
    curve: curves.Curve
    assumptions: life.Assumptions

    @contextmanager
    def opened(self, run: Run) -> Iterator[tuple[results.Book, str]]:
        """The book, and where its policies come from. A file takes the place of the sheet."""
        if self.file is None:
            if self.sheet is None:
                raise MissingInput("policies_file", "is needed, as the sheet holds no policy")
            yield self._book(read_policies(*self.sheet)), "The sheet Policies"
            return
        cells, reading = self.file
        path = reading.path(str(cells[0][0]), (0, 0))
        if path.is_file():
            ratio = _BYTES_A_BYTE.get(path.suffix.lower(), _BYTES_A_TEXT_BYTE)
            run.require_memory(ratio * path.stat().st_size, "policies_file")
        policies, saved = read_file(path, reading), datetime.fromtimestamp(path.stat().st_mtime)
        run.progress(_READ)
        with named(policies="policies_file"):
            yield self._book(policies), f"{path.name}, saved on {saved:%Y-%m-%d at %H:%M}"

    def _book(self, policies: life.Policies) -> results.Book:
        return results.Book(policies, self.tables, self.curve, self.assumptions)


def _inputs(
    tables: Tables,
    curve: AnyCurve,
    assumptions: Assumptions,
    policies: Unread | None = None,
    policies_file: Unread | None = None,
) -> _Inputs:
    """What every button reads.

    tables: of mortality, inception and recovery
    curve: with the volatility adjustment, if any
    assumptions: by product
    policies: those on the sheet
    policies_file: a CSV file or a workbook, in their place
    """
    return _Inputs(policies, policies_file, tables, curve, assumptions)


_RESULTS = ("valuation", "source", "findings", "products", "groups", "life_shocks", "health_shocks", "years", "run_off")


@button(blocks=_RESULTS, main=True, inputs=_inputs)
def value(inputs: _Inputs, regime: Regime, basic_curve: CurveIfAny = None, *, run: Run) -> Blocks:
    """Projects and shocks the policies, and gives their best estimate, their SCR and its run-off.

    regime: of the shocks and the cost of capital
    basic_curve: without the volatility adjustment, for the risk margin
    """
    with inputs.opened(run) as (book, source):
        risks = life.risks(
            book.policies, book.tables, book.curve, book.assumptions, regime, progress=run.part(_READ, 0.95)
        )
    projection, figures = risks.projection, dict(results.figures(book.policies, risks))
    try:
        margin = risk.risk_margin(risks.scr_run_off, basic_curve or book.curve, regime).margin
    except InputError as error:
        raise InputError("curve" if basic_curve is None else "basic_curve", error.reason) from error
    headline = [*figures.values()][: [*figures].index("scr") + 1]
    return {
        "valuation": [[figure] for figure in (*headline, margin)],
        "source": [[source]],
        "findings": [[finding] for finding in life.doubts(book.policies, projection).values()],
        "products": results.by_group(projection),
        "groups": results.for_own_funds(risks),
        "life_shocks": results.by_shock(risks, "life"),
        "health_shocks": results.by_shock(risks, "health_slt"),
        "years": results.by_year(projection),
        "run_off": results.run_off(risks),
    }


@button(blocks=("reruns",), inputs=_inputs)
def sign_off(inputs: _Inputs, changes: Changes, *, run: Run) -> Blocks:
    """Reruns the best estimate under each set of changed assumptions.

    changes: the lines with the same name are made together
    """
    if not changes:
        raise MissingInput("changes", "has no line; list the changes to make")
    run.require_room("reruns", len({change.run for change in changes}) + 2)
    with inputs.opened(run) as (book, _):
        found = life.sensitivities(
            book.policies, book.tables, book.curve, book.assumptions, changes, progress=run.part(_READ, 1)
        )
    return {"reruns": results.by_run(found)}


@button(blocks=("policy_years",), inputs=_inputs)
def one_policy(inputs: _Inputs, policy: Name, beyond_boundary: Flag = False, *, run: Run) -> Blocks:
    """Shows one policy year by year.

    policy: its name, or its number from 1 if the policies have no names
    beyond_boundary: whether to go on beyond the contract's boundary
    """
    with inputs.opened(run) as (book, _):
        return {"policy_years": results.by_year(book.project(policy, beyond_boundary))}
