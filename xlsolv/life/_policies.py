"""A table of policies, by column."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Integers, Mask
from .._checks import words
from .._errors import InputError, MissingInput
from .._frames import Columns, Tabular
from .._labels import is_pandas
from .._tables import columns_of, flag, floats, is_blank, number, read_column, text
from ..assets import aligned
from ._keys import SEXES, key_of
from ._products import PRODUCTS

_MONEY, _YEARS, _GROWTH = (0, 1e15), (0, 150), (-0.1, 0.2)
NUMBERS: dict[str, tuple[float, float]] = {
    **{"age": _YEARS, "amount": _MONEY, "count": (0, 1e12), "term": _YEARS, "seniority": (-10, 150)},
    **{"premium": _MONEY, "premium_term": _YEARS, "premium_indexation": _GROWTH, "frequency": (1, 12)},
    **{"birth_year": (1850, 2200), "extra_mortality": (-0.99, 20), "ceded": (0, 1), "boundary": _YEARS},
    **{"indexation": _GROWTH, "deferment": _YEARS, "guaranteed_period": _YEARS, "reversion": (0, 1)},
    **{"spouse_age": _YEARS, "loan_rate": (0, 0.3), "death_benefit": _MONEY, "surrender_value": _MONEY},
    **{"technical_rate": (-0.02, 0.095), "claim_duration": _YEARS, "revisable": (0, 1), "group_pension": (0, 1)},
}
"""Each column of numbers, with its bounds."""
FLAGS = ("revisable", "group_pension")
LABELS = ("product", "group", "sex", "spouse_sex")
COLUMNS = ("name", *LABELS, *NUMBERS)
_OF_ALL = ("age", "amount", "count", "seniority", "frequency", "birth_year", "extra_mortality", "ceded")
_FREQUENCIES = (1, 2, 3, 4, 6, 12)
_MOST_GROUPS = 1000


@dataclass(frozen=True)
class Coded:
    """A column of labels, in which each distinct one is held once."""

    labels: list[Any]
    codes: NDArray[np.signedinteger[Any]]
    titles: Mapping[Any, str] = field(default_factory=dict)
    """Each label as it was first written."""


@dataclass(frozen=True)
class States:
    """Of policies that a plan has aged: how many are in each state but the active one, whose number is the count."""

    places: Integers
    """Of each row in its product's table, or -1."""
    tables: Mapping[str, Floats]


@dataclass(frozen=True, eq=False)
class Policies(Tabular):
    """One policy a row, or one model point. Build it with `of`, or give a DataFrame with the same columns."""

    _numbers: Mapping[str, Floats]
    """Those that are given. NaN is a blank."""
    _labels: Mapping[str, Coded]
    _names: Any = None
    _states: States | None = None

    _shown = ("_rows",)

    @classmethod
    def of(cls, **columns: Any) -> "Policies":
        """From sequences of equal length. Amounts are those of one policy, and are yearly; periods are in years.

        Parameters
        ----------
        product, age, amount
            One of `PRODUCTS`; the exact age today; and the sum assured, or the yearly benefit.
        name, group, count, sex, birth_year, extra_mortality, seniority, frequency, ceded
            Any policy may have these. A negative seniority is that of a policy which is signed and starts later.
        term, premium, premium_term, premium_indexation, boundary, indexation, deferment, guaranteed_period, reversion,
        spouse_age, spouse_sex, loan_rate, death_benefit, surrender_value, technical_rate, claim_duration, revisable,
        group_pension
            As its product needs. A value that a product cannot use is refused.

        Returns
        -------
        Policies

        Examples
        --------
        >>> from xlsolv import life
        >>> len(life.Policies.of(product=["annuity", "whole life"], age=[65, 40], amount=[1000, 50_000]))
        2
        """
        columns = aligned({name: values for name, values in columns.items() if values is not None}, "policies")
        if unknown := columns.keys() - set(COLUMNS):
            raise InputError("policies", f"has no column {min(unknown)}; its columns are {', '.join(COLUMNS)}")
        for name in ("product", "age", "amount"):
            if name not in columns:
                raise MissingInput("policies", f"needs the column {name}")
        sizes = {name: len(values.codes if isinstance(values, Coded) else values) for name, values in columns.items()}
        for name, size in sizes.items():
            if size != sizes["age"] or not size:
                raise InputError("policies", f"has {sizes['age']:,} rows, and {size:,} in the column {name}")
        numbers = {name: _floats(columns[name], name) for name in NUMBERS if name in columns}
        labels = {name: _coded(columns.get(name), name, sizes["age"]) for name in LABELS}
        names = None if "name" not in columns else np.array(columns["name"], dtype=object)
        policies = cls({name: x for name, x in numbers.items() if not np.isnan(x).all()}, labels, names)
        policies._check()
        return policies

    @classmethod
    def from_frame(cls, frame: Any) -> "Policies":
        """From a DataFrame with one policy a row. A column that `of` does not take is refused."""
        return cls.of(**columns_of(frame, COLUMNS, "policies"))

    def __len__(self) -> int:
        return len(self._labels["product"].codes)

    @property
    def _rows(self) -> int:
        return len(self)

    def _misnamed(self, name: str | None) -> str | None:
        """Why a table or an assumption cannot be for this name. A misspelt one would leave its policies on another."""
        products, groups = self._labels["product"], self._labels["group"]
        if name is None or name not in PRODUCTS:
            is_known = name is None or name in groups.labels
            return None if is_known else f'"{words(name or "")}" is neither a product nor a group of the policies'
        of_product = products.codes == (products.labels.index(name) if name in products.labels else -1)
        for alias in {name, *map(key_of, PRODUCTS[name].spellings.split(";"))}.intersection(groups.labels) - {None}:
            if ((groups.codes == groups.labels.index(alias)) != of_product).any():
                return f'"{words(alias or "")}" names a product, and a group of other policies too; rename the group'
        return None

    def _column(self, name: str) -> Floats:
        return self._numbers.get(name, np.broadcast_to(math.nan, len(self)))

    def _times(self, shares: Floats | Mask | float) -> "Policies":
        """With each row's count multiplied. A row with no count is one policy."""
        return replace(self, _numbers={**self._numbers, "count": np.nan_to_num(self._column("count"), nan=1) * shares})

    def _refuse(self, faulty: Mask, column: str, reason: str, error: type[InputError] = InputError) -> None:
        """`{}` in the reason stands for the first faulty value."""
        if faulty.any():
            row = int(faulty.argmax())
            raise error("policies", reason.replace("{}", f"{self._column(column)[row]:.12g}"), (row, column))

    def _check(self) -> None:
        for name in ("age", "amount"):
            self._refuse(np.isnan(self._column(name)), name, f"the {name} is missing", MissingInput)
        for name, values in self._numbers.items():
            low, high = NUMBERS[name]
            hint = "; rates are decimals" * (0 < high <= 1 and name not in FLAGS)
            limits = "0 or more" if (low, high) == _MONEY else f"from {low:g} to {high:g}"
            self._refuse((values < low) | (values > high), name, f"the {words(name)} is {limits}, not {{}}{hint}")
        if (given := self._numbers.get("count")) is not None:
            self._refuse(np.isnan(given), "count", "the count is missing, though other rows have one", MissingInput)
        if (given := self._numbers.get("frequency")) is not None:
            reason = "the frequency is 1, 2, 3, 4, 6 or 12 payments a year, not {}"
            self._refuse(~np.isnan(given) & ~np.isin(given, _FREQUENCIES), "frequency", reason)
        products = self._labels["product"]
        for code, name in enumerate(products.labels):
            product, rows = PRODUCTS[name], products.codes == code
            for column in product.needs:
                reason = f"the {words(column)} is missing, and {words(name)} needs it"
                self._refuse(rows & np.isnan(self._column(column)), column, reason, MissingInput)
            for column in (c for c in self._numbers if c not in (*_OF_ALL, *product.needs, *product.takes)):
                reason = f"{words(name)} has no {words(column)}; clear it, or choose another product"
                self._refuse(rows & (np.abs(self._numbers[column]) > 0), column, reason)

    def _name_of(self, row: int) -> str:
        return f"no. {row + 1}" if self._names is None or is_blank(self._names[row]) else text(self._names[row])

    def _row_of(self, name: object) -> int:
        """The policy with this name; where none has a name, that at this place from 1."""
        names = range(1, len(self) + 1) if self._names is None else self._names
        wanted = text(name).casefold()
        rows = [row for row, own in enumerate(names) if not is_blank(own) and text(own).casefold() == wanted]
        if len(rows) != 1:
            how = "is named" if self._names is not None else "has the number"
            raise InputError("policy", f'{"more than one" if rows else "no"} policy {how} "{text(name)}"')
        return rows[0]

    def _columns(self) -> Columns:
        labels = {name: np.array(c.labels, dtype=object)[c.codes] for name, c in self._labels.items() if any(c.labels)}
        return {
            "row": range(len(self)),
            **({} if self._names is None else {"name": self._names}),
            **labels,
            **self._numbers,
        }


def _floats(values: Any, name: str) -> Floats:
    if is_pandas(values) and name not in FLAGS:
        return floats(values, "policies", name)
    if isinstance(values, np.ndarray) and values.dtype.kind in "fiu" and name not in FLAGS:
        return values.astype(float, copy=values.flags.writeable)
    read: Callable[[Any], Any] = flag if name in FLAGS else number
    coded = _distinct(values) if name in FLAGS else None
    if coded is None:
        return np.array(read_column(values, read, "policies", name), dtype=float)
    return np.asarray(np.array(_each(coded, read, name), dtype=float)[coded.codes])


def _distinct(values: Any) -> Coded:
    if isinstance(values, Coded):
        return values
    if is_pandas(values):
        codes, labels = values.factorize(use_na_sentinel=False)
        return Coded(list(labels), codes)
    known: dict[Any, int] = {}
    values = values.tolist() if isinstance(values, np.ndarray) else values
    # No NaN equals another.
    codes = np.fromiter((known.setdefault(x if x == x else None, len(known)) for x in values), np.intp, len(values))
    return Coded(list(known), codes)


def _each(coded: Coded, read: Callable[[Any], Any], name: str) -> list[Any]:
    """Reads each distinct label once, and names the first row of one that is refused."""
    try:
        return read_column(coded.labels, read, "policies", name)
    except InputError as error:
        assert isinstance(error.at, tuple)
        raise InputError("policies", error.reason, (int(np.argmax(coded.codes == error.at[0])), name)) from None


def _label(name: str, given: Any) -> str | None:
    key = key_of(given)
    if name == "product" and key not in PRODUCTS:
        raise ValueError(f'"{given}" is not a product; they are {words(", ".join(PRODUCTS))}')
    if name.endswith("sex") and key not in SEXES:
        raise ValueError(f'"{given}" is neither male nor female')
    return SEXES[key or ""] if name.endswith("sex") else key


def _coded(values: Any, name: str, count: int) -> Coded:
    if values is None:
        return Coded([None], np.broadcast_to(np.intp(0), count))
    given = _distinct(values)
    if name == "group" and len(given.labels) > _MOST_GROUPS:
        reason = f"has {len(given.labels):,} groups, over the limit of {_MOST_GROUPS:,}; a group is a range of policies"
        raise InputError("policies", reason)
    keys = _each(given, lambda label: _label(name, label), name)
    if name == "product" and None in keys:
        row = int(np.array([key is None for key in keys])[given.codes].argmax())
        raise MissingInput("policies", "the product is missing", (row, name))
    labels = sorted(set(keys), key=lambda key: key or "")
    titles = {key: text(label) for key, label in zip(keys[::-1], given.labels[::-1], strict=True) if key}
    return Coded(labels, np.array([labels.index(key) for key in keys], dtype=np.int16)[given.codes], titles)
