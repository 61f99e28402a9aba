"""How policyholders behave, what the business costs, and how it is managed."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields

import numpy as np

from .._alignment import yearly
from .._checks import one_of, whole, within
from .._errors import InputError
from .._pandas import takes_pandas
from ..assets import name_key

PPE_YEARS = 8
"""Within which a profit that is set aside must be credited, under the French insurance code."""


def _between(settings: object, low: float, high: float, *names: str) -> None:
    for name in names:
        within(name, getattr(settings, name), low, high)


@dataclass(frozen=True)
class PiecewiseLapse:
    """The French supervisor's law of the credited rate less the expected one.

    It is `maximum` below `alpha`, 0 from `beta` to `gamma`, `minimum` above `delta`, and straight between. The
    defaults lie midway between the supervisor's two laws.
    """

    alpha: float = -0.05
    beta: float = -0.01
    gamma: float = 0.01
    delta: float = 0.03
    minimum: float = -0.05
    maximum: float = 0.3
    expected: str = "market"
    """Or "target", as in Debernardi."""

    def __post_init__(self) -> None:
        _between(self, -0.5, 0.5, "alpha", "beta", "gamma", "delta")
        within("minimum", self.minimum, -1, 0)
        within("maximum", self.maximum, 0, 1)
        one_of("expected", self.expected, ("market", "target"))
        if not self.alpha < self.beta <= self.gamma < self.delta:
            raise InputError("alpha", "the thresholds must rise: alpha, beta, gamma, delta")

    @classmethod
    def named(cls, name: str) -> "PiecewiseLapse":
        """The supervisor's "max" or "min" law for QIS5, or "mid"."""
        laws = {"max": (-0.04, 0.0, 0.01, 0.04, -0.04, 0.4), "min": (-0.06, -0.02, 0.01, 0.02, -0.06, 0.2)}
        one_of("law", name, (*laws, "mid"))
        return cls(*laws[name]) if name in laws else cls()

    def rate(self, gap: float) -> float:
        """For the credited rate less the expected one. The projection has its own compiled copy."""
        return float(
            np.interp(gap, (self.alpha, self.beta, self.gamma, self.delta), (self.maximum, 0, 0, self.minimum))
        )


@dataclass(frozen=True)
class RationalLapse:
    """Bresson and Lehmann's choice: stay, switch now, or switch at the tax term.

    The rate is `reactivity` times what switching now earns a year, over `horizon` years, above the better other choice.
    """

    reactivity: float = 10.0
    horizon: int = 8
    entry_fee: float = 0.03
    """Of the new policy."""
    tax: float = 0.03
    """The share of the reserve that is lost by leaving before the tax term."""
    tax_term: int = 8

    def __post_init__(self) -> None:
        within("reactivity", self.reactivity, 0, 1000)
        whole("horizon", self.horizon, 1, 50)
        whole("tax_term", self.tax_term, 0, 50)
        _between(self, 0, 0.5, "entry_fee", "tax")


def _set_rates(law: object) -> None:
    for name in ("total", "partial"):
        object.__setattr__(law, name, tuple(getattr(law, name)) or (0.0,))
        for rate in getattr(law, name):
            within(name, rate, 0, 1)


@takes_pandas(yearly("total", "partial", first=(0, 1)))
@dataclass(frozen=True)
class LapseTable:
    """Structural rates by year of seniority, for the points that name this table and this network.

    Several with the same names are bands of age: each holds from its `entry_age`, or else its `age`, until the next.
    """

    total: Sequence[float] = (0.0,)
    partial: Sequence[float] = (0.0,)
    name: str = ""
    network: str = ""
    entry_age: float | None = None
    """At subscription, as in Debernardi."""
    age: float | None = None
    """Reached at the year's start."""

    def __post_init__(self) -> None:
        _set_rates(self)
        if self.entry_age is not None and self.age is not None:
            raise InputError("age", "cannot be given beside an entry age; keep one of the two")
        whole("entry_age" if self.age is None else "age", self._from, 0, 150)

    @property
    def _key(self) -> tuple[str, str]:
        return name_key(self.name), name_key(self.network)

    @property
    def _from(self) -> float:
        return self.entry_age or self.age or 0


@takes_pandas(yearly("total", "partial", first=(0, 1)))
@dataclass(frozen=True)
class Lapses:
    """Structural rates by year of seniority, from the first. The last holds from then on."""

    total: Sequence[float] = (0.0,)
    partial: Sequence[float] = (0.0,)
    dynamic: PiecewiseLapse | RationalLapse | None = None
    tables: Sequence[LapseTable] = ()
    """In place of those rates, for the points that name a table or a network. One with neither name serves the rest."""

    def __post_init__(self) -> None:
        _set_rates(self)
        object.__setattr__(self, "tables", tuple(self.tables))
        seen: dict[tuple[str, str], dict[float, bool]] = {}
        for k, table in enumerate(self.tables):
            bands, by_entry = seen.setdefault(table._key, {}), table.age is None
            if table._from in bands:
                raise InputError("lapse_tables", "this table is given twice, for one network and age", (k, "name"))
            if (not by_entry) in bands.values():
                raise InputError("lapse_tables", "every band of a table needs its age, or else none", (k, "age"))
            bands[table._from] = by_entry


@dataclass(frozen=True)
class Expenses:
    """Yearly. Amounts are at today's prices."""

    fixed: float = 0.0
    """For the whole fund, while any policy is in force."""
    per_policy: float = 0.0
    per_death: float = 0.0
    per_lapse: float = 0.0
    on_reserves: float = 0.0
    on_assets: float = 0.0
    """Investment expenses, on the policyholders' share of the market value. They come off the financial income."""
    inflation: float | None = 0.0
    """With None, the scenarios' own series."""

    def __post_init__(self) -> None:
        _between(self, 0, 1e15, "fixed", "per_policy", "per_death", "per_lapse")
        _between(self, 0, 0.1, "on_reserves", "on_assets")
        within("inflation", self.inflation or 0, -0.2, 0.5)


@dataclass(frozen=True)
class Allocation:
    """Shares of the market value, hedges aside."""

    bonds: float = 0.0
    equity: float = 0.0
    property: float = 0.0
    funds: float = 0.0
    cash: float = 0.0

    def __post_init__(self) -> None:
        _between(self, 0, 1, *(field.name for field in fields(self)))
        if abs(sum(astuple(self)) - 1) > 1e-6:
            raise InputError("allocation", f"must add up to 100%, not {sum(astuple(self)):.4%}")


@dataclass(frozen=True)
class TargetRate:
    """The weights of the market rate, of last year's credited rate and of the contractual rate, and a spread."""

    market: float = 0.5
    last: float = 0.5
    contractual: float = 0.0
    spread: float = 0.0

    def __post_init__(self) -> None:
        _between(self, 0, 2, "market", "last", "contractual")
        within("spread", self.spread, -0.1, 0.1)


@dataclass(frozen=True)
class Purchase:
    """A share of the bonds that are bought, at par."""

    share: float
    term: int
    spread: float = 0.0
    """Over the scenarios' curve. In risk-neutral scenarios, defaults take all of it."""
    default_loss: float = 0.0
    """The share of the nominal that is lost each year in real-world scenarios."""

    def __post_init__(self) -> None:
        within("share", self.share, 0, 1)
        whole("term", self.term, 1, 30)
        object.__setattr__(self, "term", int(self.term))
        within("spread", self.spread, 0, 0.095)
        within("default_loss", self.default_loss, 0, self.spread, "; it is a part of the spread")


@takes_pandas()
@dataclass(frozen=True)
class Management:
    """The minimum shares, the PDD and the PRE default to those of French accounts."""

    allocation: Allocation | None = None
    """With None, today's."""
    reinvestment_term: int = 10
    market_term: int = 10
    """Of the spot rate that stands for the market."""
    target: TargetRate | None = None
    """With None, each point aims at its contractual rate."""
    gains_realised: float = 0.0
    """The largest share of the equities' gains that is realised in a year to reach the target."""
    margin_given: float = 0.0
    """The largest share of the year's financial margin that is given up to reach it."""
    payout: float = 1.0
    """The share of a profit that shareholders take."""
    recapitalise: bool = True
    """Whether they make good each loss."""
    minimum_financial: float = 0.85
    minimum_technical: float = 0.9
    pdd_threshold: float = 0.2
    """The fall below cost that impairs a line. With 1, none is ever impaired."""
    pre_years: int = 3
    """Over which the PRE is built up. With 0, there is none."""
    reinvestment: Sequence[Purchase] = ()
    """With none, government bonds of the `reinvestment_term`."""
    carry_debit: bool = False
    """Whether a debit balance of profit sharing is made good from the shares of later years."""

    @property
    def _purchases(self) -> Sequence[Purchase]:
        return self.reinvestment or (Purchase(1, self.reinvestment_term),)

    @property
    def _longest(self) -> int:
        return max(purchase.term for purchase in self._purchases)

    def __post_init__(self) -> None:
        object.__setattr__(self, "reinvestment", tuple(self.reinvestment))
        if self.reinvestment and abs((total := sum(purchase.share for purchase in self.reinvestment)) - 1) > 1e-6:
            raise InputError("reinvestment", f"must have shares that add up to 100%, not {total:.4%}")
        _between(self, 0, 1, "gains_realised", "margin_given", "payout")
        _between(self, 0, 1, "minimum_financial", "minimum_technical", "pdd_threshold")
        for name, low, high in (("reinvestment_term", 1, 30), ("market_term", 1, 30), ("pre_years", 0, 8)):
            whole(name, getattr(self, name), low, high)
            object.__setattr__(self, name, int(getattr(self, name)))


@takes_pandas(yearly("ppe", first=(1,)))
@dataclass(frozen=True)
class Accounts:
    """Today's provisions. What the assets' book value leaves over them and the reserves is the book equity."""

    ppe: Sequence[float] = ()
    """By the year within which it must be credited: the coming one first."""
    capitalisation_reserve: float = 0.0
    pre: float = 0.0
    last_rate: float | None = None
    """Credited last year. Dynamic lapses and the target rate need it."""
    debit_balance: float = 0.0
    """Of the contracts' profit share, brought forward, as a positive amount."""
    legal_debit_balance: float = 0.0
    """The same, of the account that sets the legal minimum."""
    surplus_funds: float = 0.0
    """The share of the PPE that counts as own funds (Art. 91 of the Directive), but for what is due within a year."""

    def _surplus(self, discretionary_benefits: float) -> float:
        """The surplus funds. They come out of these benefits, so cannot exceed them."""
        return min(self.surplus_funds * sum(self.ppe[1:]), max(discretionary_benefits, 0.0))

    def __post_init__(self) -> None:
        object.__setattr__(self, "ppe", tuple(self.ppe))
        if len(self.ppe) > PPE_YEARS:
            raise InputError("ppe", f"must be credited within {PPE_YEARS} years, not {len(self.ppe)}")
        for amount in self.ppe:
            within("ppe", amount, 0)
        _between(self, 0, 1e15, "capitalisation_reserve", "pre", "debit_balance", "legal_debit_balance")
        within("surplus_funds", self.surplus_funds, 0, 1)
        within("last_rate", self.last_rate or 0, -0.05, 0.3)
