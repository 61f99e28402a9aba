"""The whole insurer between two closings. All is worked out again but the savings fund, which a proxy gives."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from .. import orsa
from .._arrays import Floats
from .._checks import of_type, one_of, whole, words
from .._errors import InputError, MissingInput
from .._frames import Columns, Tabular, of_each
from .._pandas import takes_pandas
from .._threads import Progress
from ..regimes import Regime
from ._checks import Check
from ._closing import Closing, closed
from ._insurer import Insurer
from ._kept import Plain, Work, code, fingerprint
from ._proxied import alone, proxied, require_same_fund
from ._savings import SavingsFund, fund_of, projection_of
from ._stresses import FACTORS, check_size, each, stressed

MOVES = (*FACTORS, "volatility")
_OF_THE_PROXY = {"equity": "equity", "rates": "rates", "corporate_spreads": "spreads", "volatility": "volatility"}
_BESIDE_THE_FUND = ("reserves", "loss_ratios", "catastrophe", "dividend")
_COMPARED = ("ratio", "mcr_ratio", "eligible_own_funds", "scr")


@dataclass(frozen=True, eq=False)
class Estimate(Closing):
    """Build it with `estimate`. Its checks are the closing's, and one that fails outside the proxy's grid."""

    extrapolated: Sequence[str] = ()
    """The factors that have moved beyond the proxy's grid."""
    notes: Sequence[str] = ()
    """What the moves leave as it was, though you might expect it to move."""

    @cached_property
    def checks(self) -> Sequence[Check]:
        assert self._before_moves
        beyond = ", ".join(map(words, self.extrapolated))
        finding = beyond and f"Outside its grid, the proxy is extrapolated and its backtest says nothing: {beyond}."
        grid = Check("proxy_grid", "The moves are inside the proxy's grid", not finding, finding, True)
        return [*self._before_moves.checks, grid]


@dataclass(frozen=True, eq=False)
class Backtest(Tabular):
    """Build it with `backtest`. Each mapping holds ratio, mcr_ratio, eligible_own_funds and scr, by state."""

    moves: Sequence[orsa.Move]
    full: Mapping[str, Floats]
    errors: Mapping[str, Floats]
    """The estimate less the full closing."""

    _shown = ("mean_error", "worst_error")

    @property
    def mean_error(self) -> float:
        """Of the solvency ratio, whatever its sign: 0.01 is a point."""
        return float(np.abs(self.errors["ratio"]).mean())

    @property
    def worst_error(self) -> float:
        return float(np.abs(self.errors["ratio"]).max())

    def _columns(self) -> Columns:
        errors = {f"{name}_error": values for name, values in self.errors.items()}
        return {"state": range(len(self.moves)), **of_each(self.moves, *orsa.FACTORS), **self.full, **errors}


@dataclass(frozen=True, eq=False)
class _Start:
    """What an estimate needs of its closing. It goes to other processes."""

    insurer: Insurer
    regime: Regime
    proxy: orsa.Proxy | None = None
    projected: Plain | None = None

    @classmethod
    def of(cls, closing: Closing, proxy: orsa.Proxy | None) -> "_Start":
        insurer, regime = _stated(closing), closing.regime
        if (savings := fund_of(insurer)) is None:
            if proxy is not None:
                raise InputError("proxy", "stands for a savings fund, and this insurer has none")
            return cls(insurer, regime)
        if proxy is None:
            raise MissingInput("proxy", "is needed for the savings fund; calibrate one first")
        of_type("proxy", proxy, orsa.Proxy)
        projected = projection_of(savings, insurer.market, regime, closing._work)
        require_same_fund(proxy, alone(savings, insurer.market, regime), projected)
        return cls(insurer, regime, proxy, projected)

    def closed(self, moves: Mapping[str, float], work: Work, in_full: bool = False) -> Closing:
        insurer = stressed(self.insurer, {f: x for f, x in moves.items() if f in FACTORS}, (0, 0), self.regime)
        if (savings := fund_of(insurer)) is None:
            return closed(insurer, self.regime, work)
        assert self.proxy and self.projected
        move = _of_the_proxy(moves)
        now = alone(savings, insurer.market, self.regime).moved(orsa.Move(volatility=move.volatility))
        if move.volatility:
            insurer = each(insurer, SavingsFund, lambda one: replace(one, fund=now.fund, economy=now.economy))
        if in_full:
            return closed(insurer, self.regime, work)
        found = self.projected if move == orsa.Move() else proxied(self.proxy, now, move, self.projected)
        return closed(insurer, self.regime, replace(work, stand_in=lambda *_: found))


def _stated(closing: Closing) -> Insurer:
    of_type("closing", closing, Closing)
    if isinstance(closing, Estimate):
        raise InputError("closing", "must be one that `close` gave")
    return closing._facts


def _of_the_proxy(moves: Mapping[str, float]) -> orsa.Move:
    return orsa.Move(**{name: moves.get(factor, 0.0) for factor, name in _OF_THE_PROXY.items()})


def _check(moves: Mapping[str, float], insurer: Insurer) -> None:
    for factor, size in moves.items():
        one_of("moves", factor, MOVES, factor)
        try:
            if factor in FACTORS:
                check_size(factor, size)
            if factor in _OF_THE_PROXY:
                orsa.check_move("moves", _OF_THE_PROXY[factor], size)
        except InputError as error:
            raise InputError("moves", error.reason, factor) from error
        if size and fund_of(insurer) and factor not in (*_OF_THE_PROXY, *_BESIDE_THE_FUND):
            reason = f"the savings fund's proxy knows no move in {words(factor)}; make it a stress, run in full"
            raise InputError("moves", reason, factor)
        if size and factor == "va" and not insurer.market.parameters.va:
            raise InputError("moves", "this insurer uses no VA", factor)


def _notes(moves: Mapping[str, float], closing: Closing) -> Iterator[str]:
    insurer, moved = _stated(closing), {factor for factor, size in moves.items() if size}
    if insurer.market.parameters.va and "va" not in moved and moved & {"government_spreads", "corporate_spreads"}:
        yield "The VA stays as it was, though spreads have moved."
    if "volatility" in moved and closing.insurer.holdings.where(lambda kind: kind.contract == "equity_option").any():
        yield "The calls and puts among the holdings do not follow the move in volatility."
    elif "volatility" in moved and not fund_of(insurer):
        yield "Volatility moves nothing, as there is no savings fund."


def fund_alone(closing: Closing) -> orsa.Closing:
    """A closing's savings fund, with its markets and its regime, as `orsa.calibrate` takes it."""
    if (savings := fund_of(insurer := _stated(closing))) is None:
        raise InputError("closing", "has no savings fund, so its estimate needs no proxy")
    return alone(savings, insurer.market, closing.regime)


@takes_pandas()
def estimate(closing: Closing, moves: Mapping[str, float], proxy: orsa.Proxy | None = None) -> Estimate:
    """The whole insurer after the moves since its closing, without running its savings fund again.

    The holdings and the other liabilities are valued and shocked anew. The fund's best estimate and its losses come
    from the proxy. The date stays, so nothing ages.

    Parameters
    ----------
    closing
        As `close` gave it.
    moves
        By factor: those of a Stress, and volatility, which is the implied one of equity. With a savings fund, only
        equity, rates, corporate_spreads and volatility, which its proxy knows, and reserves, loss_ratios, catastrophe
        and dividend, which leave it alone.
    proxy
        Of the savings fund, if there is one: `orsa.calibrate(company.fund_alone(closing), ...).curve_fitting`.

    Returns
    -------
    Estimate
        A whole Closing. Outside the proxy's grid, `extrapolated` names the factors and `all_checks` is false.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv import company, solvency
    >>> from xlsolv.scr import portfolio
    >>> market = portfolio.Market(pd.Series({1: 0.0, 30: 0.0}), symmetric_adjustment=0.0)
    >>> holdings = pd.DataFrame({"asset_class": ["property"], "market_value": [100], "issuer": ["diversified"]})
    >>> closing = company.close(company.Insurer("reinsurance", market, holdings, [], solvency.Tax(), unit=1e6))
    >>> today = company.estimate(closing, {"property": -0.2})
    >>> round(today.eligible_own_funds, 2), round(today.scr, 2)  # 100 less 20%, and 25% of that
    (80.0, 20.0)
    """
    moves = dict(moves)
    _check(moves, _stated(closing))
    start = _Start.of(closing, proxy)
    try:
        found = start.closed(moves, closing._work) if any(moves.values()) else closing
    except InputError as error:
        subject = "" if error.argument == "grid" else f"after them, {words(error.argument)}: "
        raise InputError("moves", subject + error.reason) from error
    outside = proxy.outside(_of_the_proxy(moves)) if proxy else ()
    found = replace(found, _before_moves=closing)
    return Estimate(
        **{one.name: getattr(found, one.name) for one in fields(Closing)},
        extrapolated=[factor for factor, name in _OF_THE_PROXY.items() if name in outside],
        notes=[*_notes(moves, closing)],
    )


@dataclass(frozen=True)
class _Trial:
    move: orsa.Move

    def result(self, start: _Start, progress: Progress | None = None) -> Plain:
        moves = {factor: getattr(self.move, name) for factor, name in _OF_THE_PROXY.items()}
        work = Work(threads=1, progress=progress)
        both = [start.closed(moves, work, in_full) for in_full in (True, False)]
        return {name: [float(getattr(closing, name)) for closing in both] for name in _COMPARED}


def backtest(
    closing: Closing,
    proxy: orsa.Proxy,
    states: int = 50,
    seed: int = 1,
    runner: orsa.Runner | None = None,
    progress: Progress | None = None,
) -> Backtest:
    """The `estimate` against whole closings, at market states drawn inside the proxy's grid, which no fit has seen.

    Every closing has the same random numbers, so the errors leave out the fund's own sampling error.
    """
    whole("states", states, 1, orsa.MAX_STATES)
    fund_alone(closing)
    start = _Start.of(closing, proxy)
    moves = orsa.Grid(dict(zip(orsa.FACTORS, proxy.box.T.tolist(), strict=True))).drawn(states, seed)
    trials = [_Trial(move) for move in moves]
    found = (runner or orsa.Runner())._run(start, fingerprint(code(), start), trials, [1] * len(trials), progress)
    both = {name: np.array([one[name] for one in found]).T for name in _COMPARED}
    return Backtest(moves, {name: x[0] for name, x in both.items()}, {name: x[1] - x[0] for name, x in both.items()})
