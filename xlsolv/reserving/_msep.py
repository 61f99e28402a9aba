"""Prediction errors of the chain ladder: Mack (1993) to ultimate, Merz and Wüthrich (2008, 2014) year by year."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._arrays import Floats, Integers
from .._errors import InputError
from .._frames import Columns, Tabular
from .._pandas import takes_pandas
from ._chain_ladder import ChainLadder, chain_ladder
from ._selection import Selection
from ._sigmas import LastSigma, Sigmas, estimate_sigmas
from ._tail import TailError, refuse_absurd, tail_uncertainty
from ._triangle import Triangle


@dataclass(frozen=True)
class PredictionError(Tabular):
    chain_ladder: ChainLadder
    sigmas: Sigmas
    horizon: int
    """In developments."""
    new_shares: Floats
    """α(j): the share of factor j's volume that is first observed within the horizon. A tail's comes last."""
    process: Floats
    parameter: Floats
    covariance: float
    """Twice the sum over all pairs of origins."""
    msep: float
    tail: TailError | None = None

    _shown = ("chain_ladder.reserve", "msep")

    @property
    def by_origin(self) -> Floats:
        return self.process + self.parameter

    def _columns(self) -> Columns:
        errors = {"process_variance": self.process, "parameter_variance": self.parameter}
        return {**self.chain_ladder._columns(), **errors, "standard_error": np.sqrt(self.by_origin)}


class Steps(NamedTuple):
    """Each development step of one triangle, or of a stack of them. A tail is one more step."""

    amounts: Floats
    """At its start, by origin, known or projected."""
    factors: Floats
    sigmas: Floats
    """σ²."""
    variances: Floats
    """Of the factor: σ² / S."""
    volumes: Floats
    """S, kept above 0."""


@takes_pandas()
def mack(triangle: Triangle, last_sigma: LastSigma = "mack", selection: Selection | None = None) -> PredictionError:
    """Mack's (1993) mean squared error of prediction of the chain-ladder reserve, over the whole run-off.

    Parameters
    ----------
    triangle
        Cumulative claims, as a Triangle, or as a DataFrame with origins down and developments across.
    last_sigma
        The rule for a sigma that has only one link ratio behind it: "mack", "log-linear" or "regulation".
    selection
        Link ratios to leave out, chosen factors and a tail. By default there are none.

    Returns
    -------
    PredictionError
        `msep` is that of the total, and its root is the standard error. `to_frame()` gives the reserve and the standard
        error of each origin; the errors do not add up to the total's.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv import reserving
    >>> paid = pd.DataFrame(
    ...     [[100, 200, 220, 231], [100, 300, 380, None], [200, 500, None, None], [100, None, None, None]],
    ...     index=[2020, 2021, 2022, 2023],
    ... )
    >>> result = reserving.mack(paid)
    >>> round(result.chain_ladder.reserve), round(result.msep**0.5, 2)
    (364, 125.42)
    """
    return _prediction_error(chain_ladder(triangle, selection), last_sigma, len(triangle.developments))


@takes_pandas()
def merz_wuthrich(
    triangle: Triangle, last_sigma: LastSigma = "mack", selection: Selection | None = None
) -> PredictionError:
    """Merz and Wüthrich's (2008) mean squared error of prediction of next year's claims development result.

    Parameters
    ----------
    triangle
        Cumulative claims, as a Triangle, or as a DataFrame with origins down and developments across.
    last_sigma
        The rule for a sigma that has only one link ratio behind it: "mack", "log-linear" or "regulation".
    selection
        Link ratios to leave out, chosen factors and a tail. By default there are none.

    Returns
    -------
    PredictionError
        `msep` is that of the total, and its root is the standard error. `to_frame()` gives the reserve and the standard
        error of each origin; the errors do not add up to the total's.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv import reserving
    >>> paid = pd.DataFrame(
    ...     [[100, 200, 220, 231], [100, 300, 380, None], [200, 500, None, None], [100, None, None, None]],
    ...     index=[2020, 2021, 2022, 2023],
    ... )
    >>> round(reserving.merz_wuthrich(paid).msep ** 0.5, 2)
    116.54
    """
    return _prediction_error(chain_ladder(triangle, selection), last_sigma, triangle.developments_per_year)


@takes_pandas()
def run_off(
    triangle: Triangle, last_sigma: LastSigma = "mack", selection: Selection | None = None
) -> list[PredictionError]:
    """The error of each future year's claims development result, seen from today. They add up to Mack's."""
    fit, year = chain_ladder(triangle, selection), triangle.developments_per_year
    sigmas = estimate_sigmas(fit, last_sigma)
    steps, tail = _steps(fit, sigmas)
    errors = []
    for elapsed in range(0, len(steps.factors) - triangle.ages[-1], year):
        errors.append(_error(fit, sigmas, steps, tail, year, elapsed))
        shares = errors[-1].new_shares
        # The year's link ratios will have settled their share of each factor.
        wait = np.arange(len(shares)) - triangle.ages[:, None] - elapsed
        volumes = steps.volumes + (steps.amounts * ((wait >= 0) & (wait < year))).sum(axis=0)
        steps = steps._replace(variances=steps.variances * (1 - shares), volumes=volumes)
    return errors


def _prediction_error(fit: ChainLadder, last_sigma: LastSigma, horizon: int) -> PredictionError:
    sigmas = estimate_sigmas(fit, last_sigma)
    return _error(fit, sigmas, *_steps(fit, sigmas), horizon)


def _error(
    fit: ChainLadder, sigmas: Sigmas, steps: Steps, tail: TailError | None, horizon: int, elapsed: int = 0
) -> PredictionError:
    shares, process, parameter, covariance = error_terms(steps, fit.triangle.ages + elapsed, horizon)
    msep = float((process + parameter).sum() + covariance)
    return PredictionError(fit, sigmas, horizon, shares, process, parameter, float(covariance), msep, tail)


def steps_of(completed: Floats, factors: Floats, sigmas: Floats, volumes: Floats) -> Steps:
    # Where S is 0, σ² is 0 too, so any divisor serves.
    volumes = np.where(volumes > 0, volumes, 1.0)
    return Steps(completed[..., :-1], factors, sigmas, sigmas / volumes, volumes)


def _steps(fit: ChainLadder, sigmas: Sigmas) -> tuple[Steps, TailError | None]:
    steps, selection = steps_of(fit.completed, fit.factors, sigmas.squared, fit.volumes), fit.selection
    if selection is None:
        return steps, None
    for j in selection.factors:
        if not fit.estimated[j] and fit.completed[fit.triangle.ages <= j, j].any():
            raise InputError("factors", "no link ratio stands behind this factor, so its error is unknown", (j,))
    given = selection.tail_error, selection.tail_sigma
    if fit.tail.factor == 1 and not any(given):
        return steps, None
    tail = tail_uncertainty(fit.tail.factor, fit.factors, np.sqrt(steps.sigmas), np.sqrt(steps.variances), *given)
    missing = "tail_error" if selection.tail_error is None else "tail_sigma"
    refuse_absurd(tail, fit.tail.factor, float(fit.completed[:, -1].sum()), len(fit.factors), missing)
    # A tail has no S. It gets the volume that would give its factor that standard error.
    volume = max((tail.sigma / tail.standard_error) ** 2, 1e-100) if tail.standard_error else np.inf
    last = fit.tail.factor, tail.sigma**2, tail.standard_error**2, volume
    return Steps(fit.completed, *map(np.append, steps[1:], last)), tail


def error_terms(steps: Steps, ages: Integers, horizon: int) -> tuple[Floats, Floats, Floats, Floats]:
    """α, each origin's process and parameter variance, and the covariance of all origins.

    The published sums over origins are regrouped by development, so that no amount is a divisor. At development j,
    the origins that cross it within the horizon hold D, and the younger ones Y. With w the square of the product of
    the later factors, and α = D / (S + D),

        MSEP = Σ w × (σ² D + (D² + 2 D Y + α Y²) σ² / S).

    A horizon of one development is Annex XVII's formula. An endless one leaves Y = 0, which is Mack's.
    """
    amounts, factors, sigmas, variances, volumes = steps
    later = np.ones(factors.shape)
    later[..., :-1] = factors[..., :0:-1].cumprod(axis=-1)[..., ::-1] ** 2
    wait = np.arange(factors.shape[-1]) - ages[:, None]
    younger = amounts * (wait >= horizon)
    crossing = amounts * (wait >= 0) - younger
    d, y = crossing.sum(axis=-2), younger.sum(axis=-2)
    shares = d / (volumes + d)

    weights = later * variances
    squares = crossing**2 + shares[..., None, :] * younger**2
    process = (crossing @ (later * sigmas)[..., None])[..., 0]
    parameter = (squares @ weights[..., None])[..., 0]
    covariance = ((d * (d + 2 * y) + shares * y**2 - squares.sum(axis=-2)) * weights).sum(axis=-1)
    return shares, process, parameter, covariance
