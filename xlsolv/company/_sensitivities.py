"""Whole closings under stresses: a table of them, a grid of two, and the size that takes the ratio to a limit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Floats
from .._checks import one_of, positive, within, words
from .._errors import InputError
from .._frames import Columns, Tabular
from .._pandas import takes_pandas
from .._threads import Progress
from ._closing import Closing, closed
from ._kept import fingerprint
from ._stresses import FACTORS, check_size, stressed

_MOST_RUNS, _FURTHEST, _NEAR = 100, 20, 5e-4


@dataclass(frozen=True)
class Stress:
    """A move of one factor. Stresses with the same name are made together."""

    name: str
    factor: str
    """rates, slope, ufr, government_spreads, corporate_spreads, va, equity, property, currencies, downgrade, reserves,
    loss_ratios, lapses, mortality, expenses, inflation, lapse_wave, catastrophe or dividend."""
    size: float


@dataclass(frozen=True, eq=False)
class Sensitivities(Tabular):
    """Build it with `sensitivities`. Its `to_frame()` has a row for each stress."""

    base: Closing
    runs: Mapping[str, Closing]
    """A stress that changes none of the insurer's facts gives the `base` itself."""
    _sizes: Mapping[str, Mapping[str, float]]
    _va_follows: tuple[float, float]

    _shown = ("runs",)

    def _under(self, multiples: Mapping[str, float], progress: Progress | None = None) -> Closing:
        sizes: dict[str, float] = {}
        for name, multiple in multiples.items():
            one_of("stress", name, self._sizes)
            for factor, size in self._sizes[name].items():
                sizes[factor] = sizes.get(factor, 0.0) + multiple * size
        for factor, size in sizes.items():
            check_size(factor, size)
        stated, regime = self.base._facts, self.base.regime
        try:
            insurer = stressed(stated, sizes, self._va_follows, regime)
            if fingerprint(insurer) == fingerprint(stated):
                return self.base
            found = closed(insurer, regime, replace(self.base._work, progress=progress))
        except InputError as error:
            reason = f"under {' and '.join(multiples)}, {words(error.argument)}: {error.reason}"
            raise InputError("stresses", reason) from error
        return replace(found, _before_moves=self.base)

    def grid(
        self, down: str, across: str, multiples: Sequence[float] = (0, 1, 2), progress: Progress | None = None
    ) -> Floats:
        """The ratio under these multiples of two of the stresses, made together."""
        if down == across:
            raise InputError("stress", "a grid needs two different stresses")
        ratios = np.empty((len(multiples), len(multiples)))
        for k, (i, j) in enumerate(np.ndindex(ratios.shape)):
            ratios[i, j] = self._under(
                {down: multiples[i], across: multiples[j]}, part_of(progress, k, ratios.size)
            ).ratio
        return ratios

    def reverse(self, name: str, ratio: float = 1.0, progress: Progress | None = None) -> tuple[float, Closing] | None:
        """The multiple of a stress that brings the solvency ratio to `ratio`, and the closing then.

        None if no multiple does, up to 20 or to the most that a factor can move. A downgrade goes by whole steps.
        """
        one_of("stress", name, self._sizes)
        positive("ratio", ratio, 20)
        sizes, side = self._sizes[name], np.sign(self.base.ratio - ratio)
        most = min([_FURTHEST, *(FACTORS[f][size > 0] / size for f, size in sizes.items() if size)]) * (1 - 1e-9)
        tried = {0.0: self.base, 1.0: self.runs[name]}

        def gap(multiple: float) -> float:
            if multiple not in tried:
                tried[multiple] = self._under({name: multiple}, part_of(progress, min(len(tried), 11), 12))
            return float(side * (tried[multiple].ratio - ratio))

        if sizes.get("downgrade"):
            steps = (float(k) for k in range(int(most + 1e-6) + 1))
            return next(((k, tried[k]) for k in steps if gap(k) <= 0), None)
        low, high = 0.0, 1.0
        while gap(high) > _NEAR:
            if high >= most:
                return None
            fall = (gap(low) - gap(high)) / (high - low)
            ahead = high + 1.1 * gap(high) / fall if fall > 0 else most
            low, high = high, min(max(ahead, 1.2 * high), most)
        found = min((low, high), key=lambda multiple: abs(gap(multiple)))
        for k in range(30):
            if abs(gap(found)) <= _NEAR:
                break
            found = low + (high - low) * (gap(low) / (gap(low) - gap(high)) if k < 4 or k % 2 else 0.5)
            low, high = (found, high) if gap(found) > 0 else (low, found)
        return found, tried[found]

    def _columns(self) -> Columns:
        runs = [self.base, *self.runs.values()]
        figures = {name: [getattr(run, name) for run in runs] for name in ("eligible_own_funds", "scr", "ratio")}
        return {"stress": ["Base", *self.runs], **figures}


def part_of(progress: Progress | None, done: int, count: int) -> Progress | None:
    if progress:
        progress(done / count)
    return progress and (lambda share: progress((done + share) / count))


@takes_pandas()
def sensitivities(
    closing: Closing,
    stresses: Sequence[Stress],
    va_follows: tuple[float, float] = (0.0, 0.0),
    *,
    progress: Progress | None = None,
) -> Sensitivities:
    """Closes the insurer again under each stress. What a stress does not touch is not run again.

    Parameters
    ----------
    closing
        As `close` gave it.
    stresses
        Each a Stress, or a DataFrame with the columns name, factor and size.
    va_follows
        The shares of a rise in government spreads, and in corporate spreads, that the volatility adjustment takes.
    progress
        A function that is called with the share of the work done, from 0 to 1.

    Returns
    -------
    Sensitivities
        A closing for each of its `runs`. Its `grid` crosses two stresses, and its `reverse` is a reverse stress test.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv import company, solvency
    >>> from xlsolv.scr import portfolio
    >>> market = portfolio.Market(pd.Series({1: 0.0, 30: 0.0}), symmetric_adjustment=0.0)
    >>> holdings = pd.DataFrame({"asset_class": ["property"], "market_value": [100], "issuer": ["diversified"]})
    >>> closing = company.close(company.Insurer("reinsurance", market, holdings, [], solvency.Tax(), unit=1e6))
    >>> found = company.sensitivities(closing, [company.Stress("Dividend", "dividend", 25)])
    >>> round(found.runs["Dividend"].ratio, 2), round(found.reverse("Dividend")[0], 2)  # 75 / 25; 3 × 25 leaves 25
    (3.0, 3.0)
    """
    if closing._stated is None:
        raise InputError("closing", "must be one that `close` gave")
    for share in va_follows:
        within("va_follows", share, 0, 1)
    sizes: dict[str, dict[str, float]] = {}
    for row, stress in enumerate(stresses):
        one_of("stresses", stress.factor, FACTORS, (row, "factor"))
        check_size(stress.factor, stress.size, (row, "size"))
        if stress.factor in sizes.setdefault(stress.name, {}):
            raise InputError("stresses", f'"{stress.name}" moves this factor twice', (row, "factor"))
        sizes[stress.name][stress.factor] = stress.size
    if len(sizes) > _MOST_RUNS:
        raise InputError("stresses", f"has {len(sizes):,} names, over the limit of {_MOST_RUNS}")
    found = Sensitivities(closing, {}, sizes, va_follows)
    runs = {name: found._under({name: 1.0}, part_of(progress, k, len(sizes))) for k, name in enumerate(sizes)}
    return replace(found, runs=runs)
