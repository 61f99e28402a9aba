"""The lines of any list of assets while they are read: their columns, where each came from, and its faults."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsolv.assets import years_and_dates

from ..grid import CellError
from ..reading import Place
from ..tables import Records

Mask = NDArray[np.bool_]
_TEXTS = frozenset(
    """asset_class name issuer group currency country coupon_type fund clearing participation amounts_in remark cic id
    issuer_code group_code external_rating sector infrastructure format side option securitisation portfolio
    portfolio_name portfolio_currency legs delivered received redemption call_kind undertaking
    underlying_currency""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class Origin:
    """One table. `place` leads from a line's row and a column's key to a cell of the range."""

    file: str
    place: Callable[[int, str], Place]
    is_optional: bool = False
    """A file of a folder, which may be of a fund that is not held."""


@dataclass(frozen=True)
class LineFault:
    column: str
    reason: str
    error: CellError = CellError.VALUE


class Lines:
    """A column that was not given is blank: NaN, NaT or empty text."""

    def __init__(self, columns: dict[str, Any], length: int) -> None:
        self.columns, self.count = columns, length

    @classmethod
    def of(cls, records: Records, rows: Sequence[int], origin: Origin, format_: str) -> "Lines":
        """`rows` are those of the records in their range or their file."""
        given = {key: records.columns[key] for key in records.positions}
        for key in given.keys() & {"maturity", "call"}:
            given |= years_and_dates(key, given, "holdings")
        lines = cls({key: _array(key, values) for key, values in given.items()}, len(rows))
        lines["row"][:], lines["origin"][:], lines["format"][:] = rows, origin, format_
        for line, key, fault in records.faults:
            lines["faults"][line] = (*(lines["faults"][line] or ()), LineFault(key, fault.reason, fault.error))
        return lines

    @classmethod
    def joined(cls, parts: Sequence["Lines"]) -> "Lines":
        if len(parts) == 1:
            return parts[0]
        whole, start = cls({}, sum(part.count for part in parts)), 0
        for part in parts:
            for key, values in part.columns.items():
                whole[key][start : start + part.count] = values
            start += part.count
        return whole

    def __getitem__(self, key: str) -> Any:
        if key not in self.columns:
            blank = _array(key, [None])
            self.columns[key] = np.full(self.count, blank[0], dtype=blank.dtype)
        return self.columns[key]

    def only(self, which: Any) -> "Lines":
        columns = {key: values[which] for key, values in self.columns.items()}
        return Lines(columns, len(columns["row"]))

    def has(self, key: str) -> Mask:
        if key not in self.columns:
            return np.zeros(self.count, dtype=bool)
        values = self[key]
        found: Mask = values != "" if key in _TEXTS else values == values
        return found

    def among(self, key: str, *choices: str) -> Mask:
        if key not in self.columns:
            return np.full(self.count, "" in choices)
        return np.fromiter(map(frozenset(choices).__contains__, self[key].tolist()), bool, self.count)

    def mapped(self, key: str, change: Callable[[Any], Any], dtype: Any = object) -> Any:
        """Each distinct value is changed once."""
        if key not in self.columns and self.count:
            return np.full(self.count, change(_array(key, [None])[0]), dtype)
        values = self[key].tolist()
        return np.fromiter(map({value: change(value) for value in set(values)}.__getitem__, values), dtype, self.count)

    def numbered(self, key: str) -> Any:
        """Lines that are alike in this column have one number."""
        numbers = count()
        return self.mapped(key, lambda value: next(numbers), np.intp)

    def put(self, among: Mask, note: str = "", **values: Any) -> None:
        """A value is one for all those lines, or a whole column. None is blank."""
        if not among.any():
            return
        for key, value in values.items():
            self[key][among] = value[among] if isinstance(value, np.ndarray) else _array(key, [value])[0]
        if note:
            self["remark"][among] = [f"{remark}. {note}" if remark else note for remark in self["remark"][among]]

    def clear(self, among: Mask, *keys: str) -> None:
        self.put(among, "", **{key: None for key in keys if key in self.columns})

    def rename(self, among: Mask, classes: Mapping[str, str], note: str = "") -> None:
        """Each of these lines whose class is a key of `classes` takes the class under that key."""
        if among.any():
            moved = self.mapped("asset_class", lambda name: classes.get(name, name))
            self.put(among & (moved != self["asset_class"]), note, asset_class=moved)

    def fault(self, among: Mask, column: str, reason: str, error: CellError = CellError.VALUE) -> None:
        """`{}` in the reason stands for the line's value in that column."""
        for line in np.flatnonzero(among).tolist():
            faults = self["faults"][line] or ()
            if all(fault.column != column for fault in faults):
                text = reason.replace("{}", str(self[column][line])) if "{}" in reason else reason
                self["faults"][line] = (*faults, LineFault(column, text, error))

    def forgive(self, among: Mask, *columns: str) -> None:
        """These lines have no use for these columns, so what they hold is no fault."""
        for line in np.flatnonzero(among & self.faulty).tolist():
            self["faults"][line] = tuple(fault for fault in self["faults"][line] if fault.column not in columns) or None

    @property
    def faulty(self) -> Mask:
        found: Mask = self["faults"].astype(bool)
        return found


def _array(key: str, values: Any) -> Any:
    if isinstance(values, np.ndarray):
        return values
    if key in ("faults", "origin"):
        return np.array(values, dtype=object)
    if key in _TEXTS:
        return np.fromiter([value or "" for value in values] if None in values else values, object, len(values))
    if key == "as_at" or key.endswith("_date"):
        days = np.array([day.toordinal() if day else 0 for day in values], dtype=np.intp)
        return np.where(days > 0, np.datetime64("0001-01-01") + (days - 1), np.datetime64("NaT"))
    return np.array(values, dtype=float)
