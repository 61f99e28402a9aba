"""Reads the QRTs' rows and rules from the files in qrts/.

A row is `code | title | cell | cell…`, or `code | title | pattern argument…` for one of its block's patterns, in which
$ is the first argument and $2 the second. A cell or a rule is written as a spreadsheet's formula, with:

    R0010, C0020, R0010.C0020, S.02.01.R0030   a cell; what is left out is that of the cell or rule at hand
    [name]                                     a figure of the closing

Columns from C9000 on are our own, and are not filed. A cell may end in `%` or `#` to show as a per cent or a factor.
A rule is `number | rows or columns | statement`, and its number ends in `?` if it is only a warning.
"""

import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Row:
    code: str
    title: str
    indent: int
    cells: dict[str, str]
    """By column. A column that is absent does not exist in this row."""


@dataclass(frozen=True)
class Block:
    heading: str
    columns: dict[str, str]
    rows: list[Row]


@dataclass(frozen=True)
class Rule:
    number: str
    is_warning: bool
    over: list[str]
    statement: str

    @classmethod
    def listed(cls, text: str) -> list["Rule"]:
        lines = _lines(text)
        return [cls(name.strip(" ?"), "?" in name, over.split() or [""], rule.strip()) for name, over, rule in lines]


@dataclass(frozen=True)
class Qrt:
    code: str
    title: str
    note: str
    for_composites: bool
    blocks: list[Block]
    rules: list[Rule]

    @cached_property
    def cells(self) -> dict[str, dict[str, str]]:
        """By row, then by column."""
        found: dict[str, dict[str, str]] = {}
        for row in (row for block in self.blocks for row in block.rows):
            found.setdefault(row.code, {}).update(row.cells)
        return found


Layouts = Callable[[], Mapping[str, Qrt]]
"""Gives some templates by their codes: those on screen, or all that a filing has."""
GIVEN = "*"
"""Stands for the formula of a cell that only a filing has, and that follows from no other cell."""


def is_filed(column: str) -> bool:
    return column < "C9"


def is_amount(formula: str) -> bool:
    return not formula.endswith(("%", "#"))


def _lines(text: str) -> list[list[str]]:
    return [line.split("|") for line in text.splitlines() if line.strip()]


def _block(spec: dict[str, Any]) -> Block:
    rows = []
    for code, title, *cells in _lines(spec["rows"]):
        name, *arguments = "".join(cells).split() or [""]
        if name in spec.get("patterns", {}):
            cells = spec["patterns"][name].replace("$2", arguments[-1]).replace("$", arguments[0]).split("|")
        assert len(cells) <= len(spec["columns"]), code
        filled = {column: cell.strip() for column, cell in zip(spec["columns"], cells, strict=False) if cell.strip()}
        rows.append(Row(code.strip(), title.strip(), (len(title) - len(title.lstrip()) - 1) // 2, filled))
    return Block(spec["heading"], spec["columns"], rows)


@cache
def specs() -> dict[str, Qrt]:
    found = {}
    for path in sorted(Path(__file__).with_name("qrts").glob("*.toml")):
        spec = tomllib.loads(path.read_text(encoding="utf-8"))
        rules, blocks = Rule.listed(spec["rules"]), [_block(block) for block in spec["block"]]
        found[path.stem] = Qrt(path.stem, spec["title"], spec["note"], spec.get("for_composites", False), blocks, rules)
    return found


def titles(code: str) -> dict[str, str]:
    return {row.code: row.title for block in specs()[code].blocks for row in block.rows}
