"""From the tables of a range, and of the files that it names, to their lines."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..grid import Cell, CellError, Grid, address, is_empty, quoted
from ..labels import is_total
from ..reading import Fault, Place, Reading
from ..tables import Column, Records, Table
from ..unsupported import refuse_unsupported_columns
from . import files, qrt, tpt, typed
from .blocks import TYPED, Block, find_blocks
from .lines import Lines, Origin

MAX_LINES = 500_000
_OWN_ASSESSMENT = re.compile(r"(?:cqs ?)?(2a|3[ab])\b|.*due to", re.IGNORECASE)


@dataclass(frozen=True)
class _Sheet:
    """The range itself, or a sheet of a file that one of its cells names."""

    grid: Grid
    file: str = ""
    named_at: Place = (0, 0)
    is_optional: bool = False
    first_row: int = 0
    columns: Sequence[int] = ()
    """With `first_row`, where the cells of a grid that leaves some out lie in their file."""

    def fault(self, reading: Reading, reason: str, place: Place | None, error: CellError = CellError.VALUE) -> Fault:
        if not self.file:
            return reading.refuse(reason, place, error)
        if place and self.columns:
            place = place[0] + self.first_row, self.columns[place[1]]
        where = f", {address(place[0] + 1, place[1] + 1)}" if place else ""
        return reading.refuse(f"{self.file}{where}: {reason}", self.named_at, error)


Found = tuple[_Sheet, Block]


class Sources:
    """`extra` are columns beside those of any list of holdings, such as a book value."""

    def __init__(self, extra: Mapping[str, Column]) -> None:
        self._tables = {TYPED: Table(typed.COLUMNS | dict(extra), may_be_empty=True), **qrt.tables(extra)}
        self._recognising = self._tables[TYPED] if not extra else Table(typed.COLUMNS)

    def read(self, grid: Grid, reading: Reading) -> tuple[list[Lines], list[Lines]]:
        """The lines of the lists, and those of the TPTs."""
        lists: list[Found] = []
        funds: list[Lines] = []
        count = 0
        for sheet, block in self._blocks(grid, reading):
            if (count := count + len(block.rows)) > MAX_LINES:
                raise reading.refuse(f"is over the limit of {MAX_LINES:,} lines", error=CellError.NUM)
            if not block.rows and (sheet.file or block.form == tpt.TPT) and block.form != qrt.DERIVATIVES:
                raise sheet.fault(
                    reading, "this header has no row under it", (block.top, block.columns[0]), CellError.NA
                )
            if block.form == tpt.TPT:
                funds.append(self._fund(sheet, block, reading))
            else:
                lists.append((sheet, block))
        positions = [found for found in lists if found[1].form == TYPED or "market_value" in found[1].header]
        described = [found for found in lists if not any(found is other for other in positions)]
        for sheet, block in described:
            if all(other.form != block.form for _, other in positions):
                reason = f"this table of {block.form} has no values; give its table of positions too"
                raise sheet.fault(reading, reason, (block.top, block.columns[0]), CellError.NA)
        return [self._list(*found, described, reading) for found in positions], funds

    def _blocks(self, grid: Grid, reading: Reading) -> Iterator[Found]:
        blocks, paths = find_blocks(grid, self._recognising)
        if not blocks and not paths:
            self._tables[TYPED](grid, reading)  # it says what the header lacks
        yield from ((_Sheet(grid), block) for block in blocks)
        seen: set[Path] = set()
        for place in paths:
            path = reading.path(str(grid[place[0]][place[1]]), place)
            reading.watch(path)
            if not path.exists():
                raise reading.refuse(f"there is no file or folder {path}", place, CellError.NA)
            is_folder, count = path.is_dir(), 0
            for file in files.files_in(path) if is_folder else [path]:
                if file.resolve() in seen:
                    raise reading.refuse(f"{file.name} is named twice, so it would count twice", place)
                for sheet, block in self._in_file(file, place, is_folder, reading):
                    seen.add(file.resolve())
                    count += 1
                    yield sheet, block
            if not count:
                what = "no TPT" if is_folder else "no list of holdings, S.06.02, S.08.01 or TPT"
                raise reading.refuse(f"{path.name} holds {what}", place, CellError.NA)

    def _in_file(self, file: Path, place: Place, in_folder: bool, reading: Reading) -> Iterator[Found]:
        """Of a folder, only the TPTs are taken."""
        if regular := files.regular_columns(file, tpt.places):
            top, columns = regular
            cells = list(zip(*columns.values(), strict=True))
            block = Block(tpt.TPT, 0, [*cells[0]], range(len(columns)), [*range(1, len(cells))])
            yield _Sheet(cells, file.name, place, in_folder, top, [*columns]), block
            return
        try:
            for title, grid in files.sheets_of(file):
                blocks = find_blocks(grid, self._recognising)[0] if grid and grid[0] else []
                blocks = [block for block in blocks if block.form == tpt.TPT or not in_folder]
                if not blocks:
                    reading.note(f"{title} was not used")
                yield from ((_Sheet(grid, title, place, in_folder), block) for block in blocks)
        except files.Unreadable as error:
            raise reading.refuse(f"{file.name} cannot be read: {error}", place) from error

    def _fund(self, sheet: _Sheet, block: Block, reading: Reading) -> Lines:
        positions: dict[str, int] = {}
        for j, key in zip(block.columns, tpt.keys_of(block.header), strict=True):
            if key and positions.setdefault(key, j) != j:
                raise sheet.fault(
                    reading, f"the field {quoted(sheet.grid[block.top][j])} is given twice", (block.top, j)
                )
        # A total has no CIC. The weights show if any other row is lost.
        cic = positions.get("cic", block.columns[0])
        rows = [
            i
            for i in block.rows
            if sheet.grid[i][cic] or (any(sheet.grid[i]) and not any(map(is_total, sheet.grid[i])))
        ]
        records = tpt.TABLE.at(positions, sheet.grid, rows, reading)
        lines = Lines.of(records, [i + sheet.first_row for i in rows], _origin(sheet, positions), tpt.TPT)
        in_per_cent = positions.keys() & {"coupon", "margin"}
        tpt.in_decimals(lines, {key: [sheet.grid[i][positions[key]] for i in rows] for key in in_per_cent})
        return lines

    def _list(self, sheet: _Sheet, block: Block, described: list[Found], reading: Reading) -> Lines:
        if block.form == TYPED:
            grid, columns = _cut(sheet.grid, block), list(block.columns)
        else:
            if block.header[0] == "-":  # where a total has its label
                block.header[0] = "Note"
            columns = [j for j, key in zip(block.columns, block.header, strict=True) if key != "-"]
            grid = _cut(sheet.grid, block, columns)
            for other in (found for found in described if found[1].form == block.form):
                _join(grid, block, *other, reading)
        own = Reading(reading.argument)
        with _placed(sheet, columns, reading):
            if block.form == TYPED:
                refuse_unsupported_columns(grid, own, block.top)
            records = self._tables[block.form](grid, own, lenient=True)
        reading.notes += [note for note in own.notes if not (block.form and note.endswith(': "Note"'))]
        positions = {key: columns[j] for key, j in records.positions.items() if j < len(columns)}
        lines = Lines.of(records, records.rows, _origin(sheet, positions), block.form)
        _mark_own_assessments(lines, records, grid)
        return lines


def _origin(sheet: _Sheet, positions: Mapping[str, int]) -> Origin:
    first = min(positions.values(), default=0)
    if sheet.file:
        named_at = sheet.named_at  # so that the sheet's cells can be freed
        return Origin(sheet.file, lambda row, key: named_at, sheet.is_optional)
    return Origin("", lambda row, key: (row, positions.get(key, first)))


def _cut(grid: Grid, block: Block, columns: list[int] | None = None) -> list[list[Cell]]:
    """The block alone, with each row where it was."""
    header = dict(zip(block.columns, block.header, strict=True))
    wanted = list(block.columns) if columns is None else columns
    cut: list[list[Cell]] = [[None] * len(wanted)] * (max(block.rows, default=block.top) + 1)
    cut[block.top] = [header[j] for j in wanted]
    for i in block.rows:
        cut[i] = list(grid[i]) if len(wanted) == len(grid[i]) else [grid[i][j] for j in wanted]
    return cut


def _join(grid: list[list[Cell]], block: Block, source: _Sheet, other: Block, reading: Reading) -> None:
    """Gives each position the columns that describe its asset."""
    header = grid[block.top]
    if "id" not in header or "id" not in other.header:
        reason = f"the two tables of {block.form} are joined by their ID code, C0040, which each must have"
        raise source.fault(reading, reason, (other.top, other.columns[0]), CellError.NA)
    columns = {key: j for j, key in zip(other.columns, other.header, strict=True) if key != "-" and not is_empty(key)}
    key = columns.pop("id")
    assets: dict[str, list[Cell]] = {}
    for i in other.rows:
        cells = [source.grid[i][j] for j in columns.values()]
        if assets.setdefault(qrt.identity(source.grid[i][key]), cells) != cells:
            raise source.fault(reading, f"{quoted(source.grid[i][key])} is described twice, in two ways", (i, key))
    header += [name for name in columns if name not in header]
    places, own = [header.index(name) for name in columns], header.index("id")
    blank: list[Cell] = [None] * len(header)
    for i, row in enumerate(grid):
        grid[i] = [*row, *blank[len(row) :]]
    held = set()
    for i in block.rows:
        held.add(code := qrt.identity(grid[i][own]))
        for j, cell in zip(places, assets.get(code, ()), strict=False):
            grid[i][j] = cell if is_empty(grid[i][j]) else grid[i][j]
    for i in other.rows:
        cell = source.grid[i][key]
        if qrt.identity(cell) not in held and not is_total(cell):
            reason = f"{quoted(cell)} has no position in the first table of {block.form}, which may be cut short"
            raise source.fault(reading, reason, (i, key))


@contextmanager
def _placed(sheet: _Sheet, columns: list[int], reading: Reading) -> Iterator[None]:
    """A fault of a whole table goes back to the cell that it came from."""
    try:
        yield
    except Fault as fault:
        place = fault.place and (fault.place[0], columns[min(fault.place[1], len(columns) - 1)])
        raise sheet.fault(reading, fault.reason, place, fault.error) from None


def _mark_own_assessments(lines: Lines, records: Records, grid: Grid) -> None:
    if (j := records.positions.get("rating")) is not None:
        cells = [grid[i][j] for i in records.rows]
        if own := {cell for cell in set(cells) if isinstance(cell, str) and _OWN_ASSESSMENT.match(cell.strip())}:
            lines["own_assessment"][[cell in own for cell in cells]] = 1
