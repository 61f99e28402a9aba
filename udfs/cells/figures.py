"""Named figures: labels beside values, or all the values bare, in a documented order."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import islice

from .axes import is_year
from .grid import Cell, CellError, Grid, is_empty, quoted
from .labels import Vocabulary, is_total, without_total
from .numbers import Numbers, is_heading, is_nil, is_placeholder, is_unit
from .reading import Place, Reading
from .vectors import only_line

MAX_FILLED = 1000


@dataclass(frozen=True)
class Figures:
    """Reads a range into {key: value}. A figure that is absent or empty has no key."""

    vocabulary: Vocabulary
    optional: int = 0
    """How many of the last keys a bare list may leave out."""
    subtotals: Vocabulary | None = None
    """Lines of a report that derive from the others."""
    parts: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Keys that need their label, each with the figure that it helps to find."""
    floored: bool = False
    """Whether a negative figure counts as 0, so that a ledger's signs would wipe the result out."""

    def __call__(self, grid: Grid, reading: Reading) -> dict[str, float]:
        cells = ((i, j) for i, row in enumerate(grid) for j, cell in enumerate(row) if not is_empty(cell))
        filled = list(islice(cells, MAX_FILLED + 1))
        if len(filled) > MAX_FILLED:
            raise reading.refuse(f"is over the limit of {MAX_FILLED:,} filled cells", error=CellError.NUM)
        line = only_line(grid)
        if line is None or self._is_one_pair([grid[i][j] for i, j in line]):
            places = self._labelled(grid, filled, reading)
        else:
            places = self._bare(grid, line, reading)
        reading.locate = places.get
        numbers = Numbers(grid, reading)
        figures = {key: numbers.at((i, j)) for key, (i, j) in places.items() if not is_nil(grid[i][j])}
        if not figures:
            raise reading.refuse("holds no figure", error=CellError.NA)
        given = {self.parts.get(key, key) for key in figures}
        absent = [key.replace("_", " ") for key in self._expected if key not in given]
        if absent:
            reading.note(f"counted as 0, being absent or empty: {', '.join(absent)}")
        if self.floored and _has_ledger_signs(figures):
            reading.note("CHECK the signs: negative figures count as 0. Give a loss, or a liability, as positive")
        return figures

    @property
    def _bare_keys(self) -> tuple[str, ...]:
        return tuple(key for key in self.vocabulary.keys if key not in self.parts)

    @property
    def _expected(self) -> tuple[str, ...]:
        return self._bare_keys[: len(self._bare_keys) - self.optional]

    def _is_one_pair(self, cells: list[Cell]) -> bool:
        filled = [cell for cell in cells if not is_empty(cell)]
        return (
            len(filled) == 2 and is_heading(filled[0]) and (len(cells) < len(self._expected) or self._known(filled[0]))
        )

    def _known(self, cell: Cell) -> bool:
        return isinstance(cell, str) and self._key(cell) is not None

    def _key(self, label: Cell) -> str | None:
        """The line "Total equity" is the equity figure."""
        key = self.vocabulary.find(label)
        return self.vocabulary.find(without_total(str(label))) if key is None and is_total(label) else key

    def _is_derived(self, label: Cell) -> bool:
        if self.subtotals and self.subtotals.find(label):
            return True
        # "Total interest rate" or "Total equity type 1" may be all that the range says of that risk.
        subject = without_total(str(label))
        named = any(map(self.vocabulary.find, subject.split())) or self.vocabulary.nearest(subject, cutoff=0.8)
        return is_total(label) and not named

    def _bare(self, grid: Grid, line: list[Place], reading: Reading) -> dict[str, Place]:
        cells = [grid[i][j] for i, j in line]
        first_value = next((k for k, cell in enumerate(cells) if not (is_empty(cell) or is_heading(cell))), 0)
        start = max((k + 1 for k in range(first_value) if is_heading(cells[k])), default=0)
        line, cells = line[start:], cells[start:]
        keys, count = self._bare_keys, len(self._expected)
        order = ", ".join(self._expected).replace("_", " ")
        if len(cells) < count or not all(map(is_empty, cells[len(keys) :])):
            raise reading.refuse(f"without labels, give {count} cells, not {len(cells)}: {order}")
        if len(cells) > count and is_empty(cells[0]):
            reason = f"this empty cell could be a margin or a 0; select exactly {count} cells, or type 0"
            raise reading.refuse(reason, line[0])
        if not all(map(is_empty, cells[count:])):
            self._refuse_extra_cell(grid, line[: len(keys)], reading, headed=start > 0)
        reading.note(f"no labels, so the values were read as {order}")
        return dict(zip(keys, line, strict=False))

    def _refuse_extra_cell(self, grid: Grid, line: list[Place], reading: Reading, *, headed: bool) -> None:
        """A year above the values, or their sum under them, would pass for one of the optional figures."""
        numbers = Numbers(grid, reading)
        values = {(i, j): numbers.at((i, j)) for i, j in line if not is_nil(grid[i][j])}
        if not headed and is_year(values.get(line[0])):
            raise reading.refuse("this could be a heading or a figure; leave it out, or add labels", line[0])
        if sum(map(bool, values.values())) > 2:
            place, last = values.popitem()
            if math.isclose(last, sum(values.values()), rel_tol=1e-3):
                raise reading.refuse("this is the total of the others; leave it out, or add labels", place)

    def _labelled(self, grid: Grid, filled: list[Place], reading: Reading) -> dict[str, Place]:
        places: dict[str, Place] = {}
        for label_place, value_place in self._pairs(grid, filled, reading):
            label, value = (grid[i][j] for i, j in (label_place, value_place))
            if not self._known(label):
                if is_placeholder(value) or (is_heading(value) and not places):
                    continue  # a title, a header or an empty line
                if self._is_derived(label):
                    reading.note(f"the line {quoted(label)} was left out, as it derives from the others")
                    continue
                if is_empty(label):
                    raise reading.refuse(f"{quoted(value)} has no label", value_place)
            key = self._key(label) or self.vocabulary.read(label, label_place, reading)
            if key in places:
                raise reading.refuse(f"{key.replace('_', ' ')} is given twice", label_place)
            places[key] = value_place
        _refuse_mixed_units(grid, filled, places.values(), reading)
        return places

    def _pairs(self, grid: Grid, filled: list[Place], reading: Reading) -> list[tuple[Place, Place]]:
        """The place of each label and of its value, whether they run down or across."""
        labels = [(i, j) for i, j in filled if self._known(grid[i][j])]
        rows, columns = {i for i, _ in labels}, {j for _, j in labels}
        headings = {*labels, *((i, j) for i, j in filled if is_heading(grid[i][j]))}  # "T3" is a label, if known
        # Titles may lie anywhere; only values and labels set the layout.
        values = [(i, j) for i, j in filled if (i, j) not in headings and not is_nil(grid[i][j])]
        value_rows, value_columns = {i for i, _ in values}, {j for _, j in values}
        if not labels:
            rows, columns = {i for i, _ in headings}, {j for _, j in headings}
            columns = columns - value_columns or columns
        if not values:
            raise reading.refuse("holds no figure", error=CellError.NA)
        if _two_lines(columns, value_columns):
            return [((i, min(columns)), (i, min(value_columns))) for i in sorted({i for i, _ in filled})]
        if _two_lines(rows, value_rows):
            return [((min(rows), j), (min(value_rows), j)) for j in sorted({j for _, j in filled})]
        raise reading.refuse("must be one column of labels and one column of values, or the values alone")


def _has_ledger_signs(figures: Mapping[str, float]) -> bool:
    """Turned round with the rest, the gain of one of two opposite scenarios is positive. So is a sum at risk."""
    negative = sum(amount < 0 for amount in figures.values())
    positive = [key for key, amount in figures.items() if amount > 0]
    return negative > 1 + bool(positive) and all(key.endswith(("_up", "_down", "_at_risk")) for key in positive)


def _refuse_mixed_units(grid: Grid, filled: list[Place], values: Collection[Place], reading: Reading) -> None:
    rows, columns = {i for i, _ in values}, {j for _, j in values}
    beside = [(i, j) for i, j in filled if (i in rows if len(columns) == 1 else j in columns)]
    # A rate may stand among amounts.
    units = {(i, j): str(grid[i][j]).strip() for i, j in beside if is_unit(grid[i][j]) and "%" not in str(grid[i][j])}
    first = next(iter(units.values()), "")
    for place, unit in units.items():
        if unit.casefold() != first.casefold():
            raise reading.refuse(f"the figures are in {first} and in {unit}; give them all in one unit", place)


def _two_lines(labels: Collection[int], values: Collection[int]) -> bool:
    return len(labels) == len(values) == 1 and min(labels) != min(values)
