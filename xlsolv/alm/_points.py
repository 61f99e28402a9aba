"""The liabilities, by model point."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from .._arrays import Floats, Mask
from .._errors import InputError, MissingInput
from .._frames import Columns, Tabular
from .._tables import flag, read_column
from ..assets import Texts, aligned, by_column, frame_columns, refuse_line, vars_of

MAX_POINTS = 20_000
_REQUIRED = ("reserve", "age")
_AMOUNTS = ("reserve", "policies", "premium", "unit_linked_guarantee", "death_floor")
_ENDS = ("term", "guarantee_term", "premium_term", "penalty_term", "boundary")
_DEFAULTS = {**dict.fromkeys(_ENDS, np.inf), "reactivity": 1, "premium_continuation": 1}
_YEARS = ("age", "seniority", "sold_in", *_ENDS)
_LOWEST = {"guaranteed_rate": -0.05, "premium_indexation": -0.2}
_UNSTATED: Any = None
_LARGEST = {
    **dict.fromkeys(("unit_linked_share", "profit_share", "penalty"), 1),
    **dict.fromkeys(("premium_loading", "premium_commission"), 1),
    **dict.fromkeys(("loading", "commission"), 0.09),  # so that 0.1, typed for 0.1%, is refused
    "guaranteed_rate": 0.2,
    **dict.fromkeys(("reactivity", "top_up_reactivity", "switch_reactivity"), 100),
    **dict.fromkeys(("premium_continuation", "group_pension", "death_uplift"), 1),
    **dict.fromkeys(("top_up", "switch_to_units", "switch_to_euros", "social_levy"), 0.5),
    "premium_indexation": 0.2,
}


@dataclass(frozen=True, eq=False)
class ModelPoints(Tabular):
    """One element a point; amounts are for all its policies. Build it with `of` or `from_frame`.

    What is not stated is 0, but a term then has no end, and the reactivity and the premium continuation are 1.
    """

    name: Texts
    product: Texts
    """Its range, for results by range."""
    policies: Floats
    reserve: Floats
    """With the unit-linked part."""
    unit_linked_share: Floats
    """Of the reserve today, and of each premium."""
    age: Floats
    seniority: Floats
    term: Floats
    """Years to maturity."""
    guaranteed_rate: Floats
    """Net of the loading."""
    guarantee_term: Floats
    """Years left. After them the guarantee is 0, or stays if it is negative."""
    profit_share: Floats
    """Of the book yield. A point at 0 gets its guaranteed rate and nothing more."""
    loading: Floats
    """Yearly, on the reserve."""
    commission: Floats
    premium: Floats
    """Yearly."""
    premium_term: Floats
    premium_loading: Floats
    premium_commission: Floats
    penalty: Floats
    """The share of a surrender that is kept back."""
    penalty_term: Floats
    """The last year of seniority that bears it."""
    unit_linked_guarantee: Floats
    """The least that the unit-linked part pays at maturity, if all policies stay."""
    reactivity: Floats
    """Multiplies the dynamic lapse."""
    life_table: Texts = _UNSTATED
    """One of the fund's `life_tables`, in place of its own."""
    lapse_table: Texts = _UNSTATED
    """With the `network`, it picks among the lapses' `tables`."""
    network: Texts = _UNSTATED
    premium_indexation: Floats = _UNSTATED
    """Yearly, from the coming year on."""
    premium_continuation: Floats = _UNSTATED
    """The share of last year's premiums that those who stay pay again."""
    top_up: Floats = _UNSTATED
    """Yearly, as a share of the reserve. It is loaded and invested as a premium is."""
    top_up_reactivity: Floats = _UNSTATED
    """Further top-ups in euros, for each point by which the guarantee beats the market."""
    boundary: Floats = _UNSTATED
    """The years whose premiums and top-ups belong to the contract (Art. 18). Later ones enter a plan only."""
    switch_to_units: Floats = _UNSTATED
    """Yearly, as a share of the part in euros."""
    switch_to_euros: Floats = _UNSTATED
    """Yearly, as a share of the units."""
    switch_reactivity: Floats = _UNSTATED
    """Further switches to units, for each point by which the market beats the credited rate."""
    death_uplift: Floats = _UNSTATED
    """What a death pays beyond the reserve, as a share of it."""
    death_floor: Floats = _UNSTATED
    """The least that the units pay on death, if all policies died today. What is later paid into them adds to it."""
    social_levy: Floats = _UNSTATED
    """The share of the interest in euros that is taken from the reserve each year."""
    group_pension: Floats = _UNSTATED
    """1 for the management of a group pension fund, whose mass lapse is larger (Art. 142(6))."""
    sold_in: Floats = _UNSTATED
    """For new business, the year of the plan in which it pays its first premium. Its age and terms count from then."""

    _shown = ("reserve",)

    @classmethod
    def of(cls, **columns: Any) -> "ModelPoints":
        """From sequences of equal length, with None where a point states nothing."""
        columns = aligned(columns, "model_points")
        if columns.get("group_pension") is not None:
            columns["group_pension"] = read_column(columns["group_pension"], flag, "model_points", "group_pension")
        arrays = by_column(cls, columns, len(columns.get("reserve", ())), "model_points")
        for name, values in arrays.items():
            if values.dtype != object and name not in _REQUIRED:
                values[np.isnan(values)] = _DEFAULTS.get(name, 0)
        return cls(**arrays)

    @classmethod
    def from_frame(cls, frame: Any) -> "ModelPoints":
        """From a DataFrame with one point a row, whose columns are named as the fields. Any other is refused."""
        return cls.of(**frame_columns(cls, frame, "model_points", *_REQUIRED))

    def __post_init__(self) -> None:
        if not 0 < len(self) <= MAX_POINTS:
            raise InputError("model_points", f"must hold from 1 to {MAX_POINTS:,} points, not {len(self):,}")
        for field in fields(self):
            if getattr(self, field.name) is None:
                nothing = np.array("", object) if field.type is Texts else float(_DEFAULTS.get(field.name, 0))
                object.__setattr__(self, field.name, np.full(len(self), nothing))
        for name in (field.name for field in fields(self) if field.type is Floats):
            values, words = getattr(self, name), name.replace("_", " ")
            self.refuse(np.isnan(values), name, f"the {words} is missing", MissingInput)
            lowest, largest = _LOWEST.get(name, 0), _LARGEST.get(name, 1e15)
            if name in _YEARS:
                odd = (values < 0) | (values != np.floor(values)) | ((values > 150) & (values != _DEFAULTS.get(name)))
                self.refuse(odd, name, f"the {words} is a whole number of years, up to 150, not {{}}")
            else:
                reason = f"the {words} lies from {lowest:g} to {largest:g}, and cannot be {{}}"
                self.refuse((values < lowest) | (values > largest), name, reason)
        self.refuse(self.term == 0, "term", "this point has matured; leave the term empty if it has none")
        floored = self.unit_linked_guarantee > 0
        reason = "a guarantee on units needs a unit-linked share"
        self.refuse(floored & (self.unit_linked_share == 0), "unit_linked_guarantee", reason)
        self._check_options()

    def _check_options(self) -> None:
        reason = "a floor on death needs units, or switches to them"
        self.refuse((self.death_floor > 0) & ~self._with_units, "death_floor", reason)
        self.refuse(self.group_pension % 1 != 0, "group_pension", "the group pension is yes or no, not {}")
        topped_up = (self.top_up + self.top_up_reactivity > 0) & (self.sold_in == 0)
        reason = "top-ups need the contract's boundary: 0 if none belongs to the contract, or 150 if all do"
        self.refuse(topped_up & np.isinf(self.boundary), "boundary", reason, MissingInput)
        for column, faulty, reason in (
            ("reserve", self.reserve > 0, "has no reserve yet; give what it pays as its premium"),
            ("seniority", self.seniority > 0, "has a seniority of 0"),
            ("premium", self.premium == 0, "needs a premium"),
            ("premium_term", self.premium_term == 0, "pays at least one premium; a single one has a term of 1"),
        ):
            self.refuse(faulty & (self.sold_in > 0), column, f"new business {reason}")

    @property
    def _with_units(self) -> Mask:
        return self.unit_linked_share + self.switch_to_units + self.switch_reactivity > 0

    @property
    def _after_penalty(self) -> Floats:
        """The share of the reserve that a surrender pays today."""
        return 1 - self.penalty * (self.seniority < self.penalty_term)

    def _times(self, shares: Floats | Mask) -> "ModelPoints":
        """With only that share of each point's policies."""
        return replace(self, **{name: getattr(self, name) * shares for name in _AMOUNTS})

    def __len__(self) -> int:
        return len(self.reserve)

    def refuse(self, faulty: Mask, column: str, reason: str, error: type[InputError] = InputError) -> None:
        refuse_line(self, "model_points", faulty, column, reason, error)

    def _columns(self) -> Columns:
        return {"point": range(len(self)), **vars_of(self)}
