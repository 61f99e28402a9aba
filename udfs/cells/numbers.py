"""Numbers typed as text, in the English and continental manners."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

from .grid import Cell, CellError, Grid, quoted
from .reading import Place, Reading

Clue = TypeVar("Clue")
_CURRENCY = r"(?:[€$£]|EUR|USD|GBP|CHF|MAD)"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?{_CURRENCY}? ?(?P<inner>-?)(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)"
    rf"(?P<exponent>[eE][-+]?\d{{1,3}})? ?(?P<percent>%?){_CURRENCY}?(?P<trailing>-?)",
    re.ASCII,
)
_BRACKETED = re.compile(rf"({_CURRENCY}?) ?\((.*)\) ?(%|{_CURRENCY}?)")
_PLAIN = str.maketrans("−–‑’", "---'", "\u200b\u200e\u2060\ufeff")
_SCALE = r"(?:k|m|mn|md|mds|bn|millions?|milliards?|thousands?)"
_UNIT = re.compile(rf"\(?(?:%|{_SCALE}? ?{_CURRENCY} ?(?:{_SCALE}|['’]?000s?)?|['’]000s?)\)?", re.IGNORECASE)
# Words typed where an amount belongs, and amounts with words that change them.
_SPOILT = re.compile(
    r"tb[acd]|nil|none|null|n[eé]ant|z[eé]ro|missing|unknown|inconnu|-?inf(inity)?"
    r"|(about|approx|circa|ca|c|env|environ|est)(\. ?| )\d.*"
    rf"|(?=.*\d){_CURRENCY}? ?[-+]?[\d .,]+{_SCALE}? ?{_CURRENCY}? ?{_SCALE}?",
    re.IGNORECASE,
)
_AS_WRITTEN = re.compile(r"[-\d.\n]*(?:[eE][-+]?\d\d?(?!\d)[-\d.\n]*)*", re.ASCII)
_NO_GROUP = re.compile(r"\.(?!\d{3}(?:\n|$))|(?:^|\n)-?(?:0|\d{4,})\.")
"""A mark that cannot stand between thousands."""
_PLACEHOLDERS = frozenset(("", "-", "--", "–", "—", "−", "n/a", "na", "n.a.", "nan", "nd", "n.d.", "n/d"))


@dataclass(frozen=True)
class _Spelling:
    values: dict[str, float]
    """By decimal mark. Two values that differ make the text ambiguous."""
    bracketed: bool


def is_placeholder(cell: Cell) -> bool:
    """Empty, or a sign that people put for "nothing here"."""
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in _PLACEHOLDERS)


def is_nil(cell: Cell) -> bool:
    """Empty, or a dash. "n/a" and "NaN" can stand for a figure that exists but is not known."""
    return is_placeholder(cell) and not any(map(str.isalpha, str(cell or "")))


def is_left_out(cell: Cell) -> bool:
    """Any placeholder but "NaN", which is a figure gone wrong."""
    return is_placeholder(cell) and str(cell).strip().lower() != "nan"


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and _spelling(cell) is not None)


def is_unit(cell: Cell) -> bool:
    """Such as %, k€ or £'000."""
    return isinstance(cell, str) and _UNIT.fullmatch(cell.strip()) is not None


def is_heading(cell: Cell) -> bool:
    """Text that can only be a heading. "46,3M", "EUR 12k" and "tbc" are amounts gone wrong, never to be skipped."""
    if not isinstance(cell, str) or is_number(cell) or is_placeholder(cell):
        return False
    cell = cell.strip()[:200]
    if is_unit(cell) or re.fullmatch(r"[RC]\d{4}|# \D+", cell):  # a QRT's row or column; "# claims"
        return True
    if _SPOILT.fullmatch(cell):
        return False
    if re.match(r"(19|20)\d\d\b.*[^\W\d_]{3}", cell):
        return True
    return not re.match(r"[\W_]*\d|#|.?\d[\d\s.,]*$", cell) and any(map(str.isalpha, cell))


class Numbers:
    """Reads the cells of one range, in which one text can settle what another means."""

    def __init__(self, grid: Grid, reading: Reading) -> None:
        self.grid = grid
        self.reading = reading
        self._clues: dict[object, set[Any]] = {}

    def at(self, place: Place) -> float:
        cell = self.grid[place[0]][place[1]]
        if isinstance(cell, float):
            return cell
        spelling = _spelling(cell) if isinstance(cell, str) else None
        if spelling is None:
            if is_placeholder(cell):
                raise self.reading.refuse("a number is missing", place, CellError.NA)
            raise self.reading.refuse(f"{quoted(cell)} is not a number", place)
        values = spelling.values
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        marks = self.clue(_decimal_marks)
        if len(marks) == 1:
            return values[next(iter(marks))]
        # Brackets round a comma and three digits are English accounts.
        if not marks and spelling.bracketed and "," in str(cell):
            return values["."]
        low, high = sorted(values.values(), key=abs)
        raise self.reading.refuse(f"the text {quoted(cell)} could be {low:g} or {high:g}; type it as a number", place)

    def clue(self, find: Callable[[set[str]], set[Clue]]) -> set[Clue]:
        """What `find` makes of all the texts in the range. It looks once."""
        if find not in self._clues:
            self._clues[find] = find({cell for row in self.grid for cell in row if isinstance(cell, str)})
        return self._clues[find]


def plain_numbers(texts: Sequence[str]) -> list[float | None] | None:
    """A column of texts as a program writes numbers, read at once. None if any needs a closer look."""
    joined = "\n".join(texts)
    if "." not in joined:
        joined = joined.replace(",", ".")
    if not _AS_WRITTEN.fullmatch(joined) or ("." in joined and not _NO_GROUP.search(joined)):
        return None
    try:
        values = [float(text) if text else None for text in joined.split("\n")]
    except ValueError:
        return None
    return values if len(values) == len(texts) else None


def _decimal_marks(texts: set[str]) -> set[str]:
    """Those that some text must be using."""
    spellings = filter(None, map(_spelling, texts))
    return {mark for spelling in spellings if len(spelling.values) == 1 for mark in spelling.values}


@lru_cache(maxsize=4096)
def _spelling(text: str) -> _Spelling | None:
    if len(text) > 60 or is_unit(text):  # "€000" is no 0
        return None
    text = " ".join(text.translate(_PLAIN).split())
    brackets = _BRACKETED.fullmatch(text)
    bracketed = brackets is not None
    match = _NUMBER.fullmatch("".join(map(str.strip, brackets.groups())) if brackets else text)
    if not match:
        return None
    signs = match["sign"] + match["inner"] + match["trailing"] + "-" * bracketed
    if len(signs) > 1:
        return None
    exponent = int((match["exponent"] or "e0")[1:]) - (2 if match["percent"] else 0)
    values = {}
    for mark, other in ((".", ","), (",", ".")):
        # Nobody groups the thousands of a percentage or a mantissa.
        groups = " '" if match["percent"] or match["exponent"] else f" '{other}"
        parts = re.fullmatch(
            rf"(\d*|[1-9]\d{{0,2}}([{groups}])\d{{3}}(?:\2\d{{3}})*)(?:[{mark}](\d*))?", match["digits"]
        )
        if parts:
            whole = re.sub(r"\D", "", parts[1])
            values[mark] = float(f"{signs}0{whole}.{parts[3] or 0}e{exponent}")
    return _Spelling(values, bracketed) if values and all(map(math.isfinite, values.values())) else None
