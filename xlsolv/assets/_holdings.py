"""A list of holdings, by column."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Floats, Integers, Mask
from .._errors import InputError, MissingInput
from .._frames import Columns, Tabular
from .._labels import Label, is_pandas, labels_of
from ._classes import CLASSES, AssetClass
from ._columns import Dates, Texts, aligned, blank, by_column, frame_columns, refuse_line, vars_of, years_and_dates
from ._countries import EEA, EVERY_AUTHORITY_LISTED, OWN_CURRENCIES, SOME_AUTHORITY_LISTED
from ._credit_columns import FLAGS
from ._names import name_key

COUPON_TYPES = ("fixed", "floating", "inflation_linked", "unknown")
PARTICIPATIONS = ("yes", "financial", "financial_additional_tier_1", "financial_tier_2")
CLEARINGS = ("derivative", "margined_derivative", "cleared_derivative", "other_cleared_derivative")
_CODES = {name: code for code, name in enumerate(CLASSES)}
_AUTHORITIES = ("regional_government_bond", "listed_authority_bond")
_DEEPEST_FUND = 10
FUND_TOLERANCE = 0.005
_LONG_WEEKEND, _YEAR = 4, 366
_NEARLY_NOTHING = 1e-6


def _unstated() -> Any:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class Holdings(Tabular):
    """One element a line. Amounts are in the reporting currency, and a short position is negative.

    Build it with `of` or `from_frame`. What a line does not state is NaN, NaT or empty text.
    """

    asset_class: Texts
    market_value: Floats
    """With accrued interest."""
    name: Texts
    issuer: Texts
    group: Texts
    rating: Floats
    """A step from 0 to 6, or UNRATED."""
    duration: Floats
    """Modified."""
    currency: Texts
    country: Texts
    nominal: Floats
    coupon: Floats
    coupon_type: Texts
    frequency: Floats
    maturity: Floats
    """In years, where there is no `maturity_date`."""
    maturity_date: Dates
    margin: Floats
    inflation: Floats
    index_ratio: Floats
    delta: Floats
    """The share of a convertible's value that moves with the equity."""
    cds_spread: Floats
    """A credit derivative's current one."""
    collateral: Floats
    solvency_ratio: Floats
    fund: Texts
    """The name of the fund line that holds this one."""
    weight: Floats
    hedge: Floats = field(default_factory=_unstated)
    """1 for a short equity position or a credit derivative that meets Art. 208-215; 0 for a derivative that fails."""
    listed_authority: Floats = field(default_factory=_unstated)
    """1 for a regional or local authority that Regulation 2015/2011 lists, and 0 for one that it does not."""
    strike: Floats = field(default_factory=_unstated)
    """Of an option. For a callable bond, its call price for a nominal of 1."""
    level: Floats = field(default_factory=_unstated)
    """Today's, of what the strike is compared with."""
    volatility: Floats = field(default_factory=_unstated)
    """Normal for a rate, and lognormal for a share."""
    tenor: Floats = field(default_factory=_unstated)
    """The years of a swaption's swap or a future's bond, from the expiry; of a forward swap, back from the maturity."""
    call: Floats = field(default_factory=_unstated)
    """When the issuer may next redeem a bond, in years, where there is no `call_date`."""
    call_date: Dates = field(default_factory=_unstated)
    rolled: Floats = field(default_factory=_unstated)
    """1 for a hedge that is replaced when it expires, as Art. 209(3) asks."""
    counterparty_rating: Floats = field(default_factory=_unstated)
    """A credit derivative's, whose `rating` is that of the debt it refers to."""
    clearing: Texts = field(default_factory=_unstated)
    """A derivative's kind of default exposure: one of CLEARINGS."""
    participation: Texts = field(default_factory=_unstated)
    """One of PARTICIPATIONS. Those in financial and credit institutions are named by their tier (Art. 68)."""
    intragroup: Floats = field(default_factory=_unstated)
    """1 for an exposure that Art. 184(2)(b) leaves out of concentration risk."""
    own_assessment: Floats = field(default_factory=_unstated)
    """1 where the step is no agency's (Art. 105a, 176a), and so serves for spread risk alone."""
    as_at: Dates = field(default_factory=_unstated)
    """The day of a fund's file. The line's terms run from it."""
    amounts_in: Texts = field(default_factory=_unstated)
    """The currency of amounts that nothing converted. It must be the reporting currency."""
    remark: Texts = field(default_factory=_unstated)
    """What was assumed in reading the line. A closing doubts any that holds CHECK."""

    _shown = ("market_value",)

    def __post_init__(self) -> None:
        for column in fields(self):
            if not len(getattr(self, column.name)):
                object.__setattr__(self, column.name, blank(column.type, len(self)))

    @classmethod
    def of(cls, **columns: Any) -> "Holdings":
        """From sequences of equal length, with None where a line states nothing. A maturity is years or a date."""
        columns = aligned(columns, "holdings")
        index = next((values.index for values in columns.values() if is_pandas(values)), None)
        columns |= years_and_dates("maturity", columns, "holdings") | years_and_dates("call", columns, "holdings")
        holdings = cls(**by_column(cls, columns, len(columns.get("asset_class", ())), "holdings"))
        holdings.refuse(holdings.asset_class == "", "asset_class", "the asset class is missing")
        holdings.refuse(np.isinf(holdings.market_value), "market_value", "{} is not an amount")
        holdings.refuse(holdings.codes < 0, "asset_class", "{} is not an asset class")
        holdings.refuse(holdings.duration < 0, "duration", "a duration cannot be negative; a short line's value is")
        holdings.refuse(holdings.duration > 100, "duration", "a duration is in years, and cannot be {}")
        holdings.refuse(holdings.collateral < 0, "collateral", "collateral cannot be negative")
        for name in ("rating", "counterparty_rating"):
            steps = np.nan_to_num(getattr(holdings, name))
            holdings.refuse(~np.isin(steps, range(8)), name, "{} is not a credit quality step")
        for name, choices in (("participation", PARTICIPATIONS), ("clearing", CLEARINGS)):
            for choice in set(getattr(holdings, name).tolist()) - {"", *choices}:
                holdings.refuse(getattr(holdings, name) == choice, name, f"{{}} is none of {', '.join(choices)}")
        reason = "a fund with a duration takes the class bond fund; without one, it is type 2 equity"
        holdings.refuse(holdings.of_class("fund") & (holdings.duration > 0), "asset_class", reason)
        for name in FLAGS:
            holdings.refuse(~np.isin(np.nan_to_num(getattr(holdings, name)), (0, 1)), name, "{} is neither yes nor no")
        holdings = holdings._with_authorities_placed()._with_sovereigns_placed()._with_funds_valued()
        if index is not None:
            holdings.__dict__["_labels"] = tuple(labels_of(index))
        return holdings

    @classmethod
    def from_frame(cls, frame: Any) -> "Holdings":
        """From a DataFrame with one line a row, whose columns are named as the fields. Any other is refused.

        A blank states nothing, a rating is a step or an agency's letters, and a maturity is years or a date.

        >>> import pandas as pd
        >>> from xlsolv.scr import portfolio
        >>> frame = pd.DataFrame({"asset_class": ["loan", "cash"], "market_value": [90, 10], "rating": ["AA", None]})
        >>> portfolio.Holdings.from_frame(frame).rating.tolist()
        [1.0, nan]
        """
        return cls.of(**frame_columns(cls, frame, "holdings", "asset_class"))

    @cached_property
    def _labels(self) -> tuple[Label, ...] | None:
        """The index of the frame that the lines came from."""
        return None

    def __len__(self) -> int:
        return len(self.asset_class)

    @cached_property
    def codes(self) -> Integers:
        return np.array([_CODES.get(name, -1) for name in self.asset_class.tolist()], dtype=np.intp)

    def where(self, holds: Callable[[AssetClass], object]) -> Mask:
        """The lines whose class meets a condition. A fund that is looked through is in none."""
        found: Mask = np.array([bool(holds(kind)) for kind in CLASSES.values()])[self.codes] & ~self.looked_through
        return found

    def of_class(self, *names: str) -> Mask:
        wanted = np.zeros(len(_CODES), dtype=bool)
        wanted[[_CODES[name] for name in names]] = True
        found: Mask = wanted[self.codes] & ~self.looked_through
        return found

    @cached_property
    def looked_through(self) -> Mask:
        """The funds whose contents are listed."""
        held = {name_key(name) for name in set(self.fund.tolist()) - {""}}
        funds: Mask = np.isin(self.codes, (_CODES["fund"], _CODES["bond_fund"]))
        funds[funds] = [name_key(name) in held for name in self.name[funds]]
        return funds

    @cached_property
    def value(self) -> Floats:
        """The market value, which a fund that is looked through leaves to its contents."""
        return np.where(self.looked_through, 0.0, self.market_value)

    def _todays(self, valuation_date: date | None) -> Dates:
        """The day that each line's terms run from. A fund keeps the make-up of its file, which must be recent."""
        today = np.datetime64(valuation_date or "NaT", "D")
        age = (today - self.as_at) / np.timedelta64(1, "D")
        reason = "this fund's file is as at {}, which is"
        self.refuse(age < -_LONG_WEEKEND, "as_at", f"{reason} after the valuation date")
        self.refuse(age > _YEAR, "as_at", f"{reason} over a year before the valuation date")
        return np.where(np.isnat(self.as_at), today, self.as_at)

    def _with_underlyings_moved(self, moves: Floats | float) -> "Holdings":
        """The terms of the derivatives on shares, after a relative move in those shares."""
        on_shares = self.where(lambda kind: kind.contract and kind.equity)
        growth = np.maximum(1 + moves * on_shares, _NEARLY_NOTHING)
        levels = np.where(on_shares, np.nan_to_num(self.level, nan=1) * growth, self.level)
        return replace(self, nominal=self.nominal * growth, level=levels)

    def notes(self) -> list[str]:
        """What a reader should know of each line's treatment."""
        notes = np.array([kind.note for kind in CLASSES.values()], dtype=object)[self.codes]
        notes[self.of_class("government_bond") & (self.country == "")] = "Taken as an EEA state's, in its own currency"
        notes[self.of_class("listed_authority_bond")] = "Counts as its central government (Regulation 2015/2011)"
        undecided = self.of_class("regional_government_bond") & np.isnan(self.listed_authority)
        undecided[undecided] = [not country or country in SOME_AUTHORITY_LISTED for country in self.country[undecided]]
        notes[undecided] = "Taken as not listed in Regulation 2015/2011; if it is, type listed authority bond"
        shorts = self.where(lambda kind: kind.equity and not kind.contract) & (self.value < 0) & (self.hedge != 1)
        notes[shorts] = "Not marked as a hedge, so it offsets only a long position in the same name"
        notes[self.of_class("fund")] = "Not looked through, so type 2 equity"
        notes[self.looked_through] = "Looked through: its contents bear the charges"
        return [". ".join(filter(None, both)) for both in zip(notes, self.remark, strict=True)]

    def refuse(self, faulty: Mask, column: str, reason: str, error: type[InputError] = InputError) -> None:
        refuse_line(self, "holdings", faulty, column, reason, error)

    def require(self, needed: Mask, column: str, reason: str) -> None:
        values = getattr(self, column)
        self.refuse(
            needed & (values == "" if values.dtype == object else np.isnan(values)), column, reason, MissingInput
        )

    def _with_authorities_placed(self) -> "Holdings":
        """The flag decides, or else the issuer's country where all its authorities are listed."""
        placed = self.asset_class.copy()
        for i in np.flatnonzero(self.of_class(*_AUTHORITIES)).tolist():
            country, flag = self.country[i], self.listed_authority[i]
            is_listed = flag == 1 or (flag != 0 and (placed[i] == _AUTHORITIES[1] or country in EVERY_AUTHORITY_LISTED))
            if is_listed and country in EEA.keys() - SOME_AUTHORITY_LISTED:
                reason = f"Regulation 2015/2011 lists no authority of {country}; if that changes, type government bond"
                raise InputError("holdings", reason, (i, "country"))
            placed[i] = _AUTHORITIES[bool(is_listed)]
        return replace(self, asset_class=placed)

    def _with_sovereigns_placed(self) -> "Holdings":
        """Only an EEA state's debt in its own currency is exempt, whatever the line's class says."""
        placed = self.asset_class.copy()
        alike: dict[tuple[str, str, str], list[int]] = {}
        for i in np.flatnonzero(self.of_class("government_bond", "other_government_bond", *_AUTHORITIES)).tolist():
            alike.setdefault((self.asset_class[i], self.country[i], self.currency[i]), []).append(i)
        for facts, lines in alike.items():
            try:
                placed[lines] = _sovereign_class(*facts)
            except InputError as error:
                self.refuse(np.isin(np.arange(len(self)), lines), error.argument, error.reason, type(error))
        return replace(self, asset_class=placed)

    def _with_funds_valued(self) -> "Holdings":
        inside = self.fund != ""
        weighed = ~np.isnan(self.weight) & inside & np.isnan(self.market_value)
        self.require(~weighed, "market_value", "the market value is missing")
        self.refuse(
            weighed & ~np.isnan(self.nominal), "nominal", "a line given by weight takes a duration, not a nominal"
        )
        if not inside.any():
            return self
        values = self.market_value.copy()
        contents = _grouped(self.fund, inside)
        funds = _grouped(self.name, self.looked_through)
        for key in contents.keys() - funds.keys():
            raise InputError("holdings", 'no line of class "fund" has this name', (contents[key][0], "fund"))
        for _ in range(_DEEPEST_FUND):
            # A fund is valued once every fund that holds it has been.
            for key in [key for key in contents if not set(map(name_key, self.fund[funds[key]])) & contents.keys()]:
                lines, total = contents.pop(key), values[funds[key]].sum()
                values[lines] = np.where(weighed[lines], self.weight[lines] * total, values[lines])
                listed = values[lines].sum()
                if abs(listed - total) > FUND_TOLERANCE * abs(total):
                    reason = f"this fund is worth {total:,.2f}, but its contents add up to {listed:,.2f}"
                    raise InputError("holdings", reason, (funds[key][0], "market_value"))
                values[lines] *= total / listed if listed else 1  # the rounding of the weights
        for lines in contents.values():
            raise InputError(
                "holdings", f"funds hold each other, or nest over {_DEEPEST_FUND} deep", (lines[0], "fund")
            )
        return replace(self, market_value=values)

    def _columns(self) -> Columns:
        return {"line": self._labels or range(len(self)), **vars_of(self)}


def _grouped(names: Texts, among: Mask) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for i in np.flatnonzero(among).tolist():
        groups.setdefault(name_key(names[i]), []).append(i)
    return groups


def _sovereign_class(given: str, country: str, currency: str) -> str:
    """A refusal names the column at fault as its argument."""
    if not country:
        is_exempt = given in ("government_bond", "listed_authority_bond")
        if is_exempt and currency and not any(currency in own for own in EEA.values()):
            raise MissingInput("country", f"a government bond in {currency} needs its country")
        return given
    if len(country) != 2:
        raise InputError("country", f"{country} is not a known country; give its two-letter code")
    if given in _AUTHORITIES:
        is_domestic = country in EEA and (not currency or currency in EEA[country])
        return given if is_domestic else "foreign_currency_government_bond"
    if country not in OWN_CURRENCIES:
        if given == "other_government_bond":
            return given
        reason = (
            f"{country} is not a known EEA state; give the class other government bond if the bond is in the country's"
            " own currency, or else foreign currency government bond or supranational bond"
        )
        raise InputError("country", reason)
    if not currency and given == "government_bond" and country not in EEA:
        raise MissingInput("currency", f"a government bond of {country} needs its currency")
    if currency and currency not in OWN_CURRENCIES[country]:
        return "foreign_currency_government_bond"
    return "government_bond" if country in EEA else "other_government_bond"
