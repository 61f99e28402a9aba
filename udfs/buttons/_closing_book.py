"""The closing template as its buttons see it. They take its inputs unread, as a prior's are read in the same way."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from xlsolv import InputError, company

from ..cells.esg.economy import NONE
from ..cells.faulty_rows import rows_at_fault, without_rows
from ..cells.grid import Grid, all_empty, is_empty
from ..cells.reading import Fault, Ranged
from ..cells.table_files import file_fingerprint, file_named
from ..declaration import Argument, arguments_of, described
from ..functions.add_in import xlsolv_fingerprint
from ._closing_faults import at_its_source
from ._closing_inputs import NAMES, ROW_BY_ROW, SWITCHED, Inputs, needed, reader
from ._closing_store import Prior, trimmed, unpacked
from ._declaration import DECLARED, Blocks, Button, Run

Result = TypeVar("Result")
_MODELS = {"rates": "rate_model"} | {
    factor: f"{factor}_model" for factor in ("equity", "property", "credit", "inflation")
}
_MOST_CLOSINGS = 30
_AS_IT_IS = Ranged(lambda grid, reading: grid, takes_errors=True)


class Workbook:
    """The cells of an insurer's inputs, the files that they name, and the results kept from the last closing."""

    def __init__(self, cells: Mapping[str, Grid], kept: Grid | None, run: Run, files: dict[str, Path] | None = None):
        self.cells, self.run, self.files, self.kept = cells, run, files or {}, unpacked(kept) or {}

    def read(self, work: Callable[[Inputs], Result], more: Sequence[tuple[Argument, Grid]] = ()) -> Result | Fault:
        """A refusal within `work` is traced to its cell. `more` are read beside the insurer's inputs."""
        arguments, grids = zip(*needed(self.cells), *more, strict=True)
        outcome = self.run.call(reader(arguments), grids, self.files, work)
        if isinstance(outcome, Fault):
            return at_its_source(outcome, self.cells)
        result: Result = outcome[0]
        self.run.notes.extend(outcome[1])
        return result

    def result(self, work: Callable[[Inputs], Result], more: Sequence[tuple[Argument, Grid]] = ()) -> Result:
        if isinstance(outcome := self.read(work, more), Fault):
            others = len({x.argument for x in self._refused()} - {outcome.argument})
            outcome.reason += f". {others} other inputs are at fault: press Check inputs to list them" * bool(others)
            raise outcome
        return outcome

    def of_prior(self, prior: Prior, work: Callable[["Workbook", Inputs], Result]) -> Result:
        """As `result`, on the inputs that were frozen. They have no cells for a refusal to name."""
        earlier = self._with({name: prior.cells.get(name, [[None]]) for name in NAMES}, prior.files)
        if isinstance(outcome := earlier.read(lambda inputs: work(earlier, inputs)), Fault):
            raise InputError("prior", f"can no longer be closed, as {outcome.argument}: {outcome.reason}")
        return outcome

    def _with(self, cells: Mapping[str, Grid], files: dict[str, Path]) -> "Workbook":
        """It shares the kept results."""
        other = Workbook(cells, None, self.run, files)
        other.kept = self.kept
        return other

    def _refusal(self, work: Callable[[Inputs], object], *given: tuple[Argument, Grid]) -> Any:
        """Of some inputs on their own; or else what `work` makes of them."""
        arguments, grids = zip(*given, strict=True)
        outcome = self.run.call(reader(arguments), grids, self.files, work)
        return outcome.restated(lambda x: at_its_source(x, self.cells)) if isinstance(outcome, Fault) else outcome[0]

    def _refused(self) -> Iterator[Fault]:
        return (x for given in needed(self.cells) if isinstance(x := self._refusal(id, given), Fault))

    def faults(self) -> list[Fault]:
        """Every one that can be found, once: the three regimes share theirs."""
        found = [x for fault in self._refused() for x in sorted(fault.each(), key=lambda x: x.place or (0, 0))]
        found = [*found, *self._unfilled()] or [*self._disagreements()]
        return [*{(x.argument, x.place, x.reason): x for x in found}.values()]

    def _unfilled(self) -> Iterator[Fault]:
        """The cells that no reader requires on its own: the date, and those that a switch or a model calls for."""
        given = {argument.name: (argument, grid) for argument, grid in needed(self.cells)}
        if any(row[0] == "Valuation date" and is_empty(row[-1]) for row in self.cells["facts_1"]):
            yield Fault("is required, but empty", "valuation_date")
        if "model_points" not in given:
            return
        for name, switch in SWITCHED.items():
            is_on = self._refusal(lambda inputs, key=switch: inputs.values[key], given[switch]) is True  # type: ignore[misc]
            if is_on and isinstance(fault := self._refusal(id, (given[name][0], self.cells[name])), Fault):
                yield from fault.each()
        for factor, choice in _MODELS.items():
            values = self._refusal(lambda inputs: inputs.values, given[choice], given["model_parameters"])
            if not isinstance(values, Fault) and values[choice] != NONE:
                yield from values["model_parameters"].empty(factor, values[choice])

    def _disagreements(self) -> Iterator[Fault]:
        """What the closing itself refuses. It goes on without each faulty row that it can do without."""
        book = self._with(self.cells, self.files)
        for k in range(_MOST_CLOSINGS):
            if not isinstance(fault := book.read(lambda inputs: self.closing(inputs, 0, 0, 1).all_checks), Fault):
                return
            grid = book.cells.get(fault.argument, [[None]])
            is_list = fault.argument in (*ROW_BY_ROW, "holdings", "fund_holdings") and not file_named(grid)
            rows = rows_at_fault([fault], grid) if is_list and fault.argument != "segments" else set()
            if rows or not k:  # any other may come of the rows that were set aside
                yield fault
            if not rows:
                return
            book.cells = {**book.cells, fault.argument: without_rows(grid, rows)}
        yield Fault("there may be more faults; mend these, and check again")

    def closing(self, inputs: Inputs, k: int, start: float, end: float) -> company.Closing:
        with inputs.case(k) as case:
            return company.close(case.insurer, case.regime, kept=self.kept, progress=self.run.part(start, end))

    @property
    def file_prints(self) -> Grid:
        return [[text, file_fingerprint(path)] for text, path in self.files.items()]

    def fingerprint(self, name: str) -> str:
        """Of an input's cells, and of the files that they name."""
        texts = {cell for row in self.cells[name] for cell in row if isinstance(cell, str)}
        files = [file_fingerprint(path) for text, path in self.files.items() if text in texts]
        return f"c{xlsolv_fingerprint([*trimmed(self.cells[name]), files]):.0f}"

    def holds_figures(self, name: str) -> bool:
        """Rather than labels alone."""
        return any(isinstance(cell, float) or cell in self.files for row in self.cells[name] for cell in row)

    def in_use(self) -> list[str]:
        return [argument.name for argument, grid in needed(self.cells) if not all_empty(grid)]


def closing_button(
    *pasted: str,
    main: bool = False,
    later: Sequence[str] = (),
    raw: Sequence[str] = (),
    options: Sequence[Callable[..., Any]] = (),
) -> Callable[[Callable[..., Blocks]], Callable[..., Blocks]]:
    """As `button`, for a body whose first argument is the Workbook. Its cells also hold the ranges in `raw`."""

    def declare(body: Callable[..., Blocks]) -> Callable[..., Blocks]:
        def press(run: Run, kept: Grid | None, **values: Any) -> Blocks:
            cells = {name: values.pop(name) or [[None]] for name in (*NAMES, *raw)}
            chosen = {group.__name__: group(*(values.pop(x.name) for x in arguments_of(group))) for group in options}
            return body(Workbook(cells, kept, run), **values, **chosen)

        own = described(body.__name__, "closing", body, lambda: None, options)
        unread = (Argument(name, "", _AS_IT_IS, False, None) for name in (*NAMES, *raw, "kept"))
        function = replace(own, arguments=(*unread, *own.arguments), body=press)
        DECLARED.setdefault("closing", {})[own.name] = Button("closing", own.name, function, pasted, main, (*later,))
        return body

    return declare
