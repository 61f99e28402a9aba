"""The chain ladder and its prediction errors."""

import math
from typing import Annotated

import numpy as np

from xlsolv import reserving

from ...cells.details import Detail
from ...cells.grid import Cell, Grid
from ...cells.labels import Vocabulary
from ...cells.reserving.triangles import ClaimsRange
from ...cells.scalars import label
from ...declaration import formula
from .._reserving_tables import error_table, errors_by_origin, reserve_table
from ._selection import Basis, Choices, TailError, basis, choices, uncertainty

LastSigma = Annotated[
    reserving.LastSigma,
    label(Vocabulary({"mack": "", "log-linear": "log-linéaire", "regulation": "règlement; annex XVII"})),
]
_Model = tuple[reserving.Triangle, reserving.LastSigma, reserving.Selection | None]


def chain_ladder_table(triangle: ClaimsRange, *, choices: Choices, basis: Basis) -> Detail:
    """each origin's ultimate and reserve, and the development factors."""
    return reserve_table(choices.on(basis).fit(triangle))


@formula(family="Reserving", detail=chain_ladder_table, options=[choices, basis])
def chain_ladder_reserve(triangle: ClaimsRange, *, choices: Choices, basis: Basis) -> float:
    """Total claims reserve by the chain ladder. It is negative if the amounts fall as they develop.

    triangle: cumulative claims, one origin period a row, with or without labels
    """
    return choices.on(basis).fit(triangle).reserve


@formula(family="Reserving", options=[choices, basis])
def chain_ladder_factors(triangle: ClaimsRange, *, choices: Choices, basis: Basis) -> Grid:
    """Each development's estimated factor, the factor used, and their product to ultimate. The last row is the tail.

    triangle: cumulative claims, one origin period a row, with or without labels
    """
    fit = choices.on(basis).fit(triangle)
    estimates = [estimate if known else None for estimate, known in zip(fit.estimates, fit.estimated, strict=True)]
    rows = zip(
        [*fit.triangle.developments[:-1], "Tail"],
        [*estimates, fit.tail.factor if fit.tail.curve else None],
        [*fit.factors, fit.tail.factor],
        fit.to_ultimate,
        strict=True,
    )
    return [("From development", "Estimate", "Factor", "To ultimate"), *rows]


def _model(
    triangle: ClaimsRange, last_sigma: LastSigma = "mack", *, choices: Choices, uncertainty: TailError, basis: Basis
) -> _Model:
    """Mack's model.

    triangle: cumulative claims, one origin period a row, with or without labels
    last_sigma: how to extrapolate a sigma that has one link ratio: mack (if omitted), log-linear or regulation
    """
    claims, selection = choices.on(basis).read(triangle, uncertainty)
    return claims, last_sigma, selection


def run_off_table(model: _Model) -> Detail:
    """each origin's reserve, process and parameter error, with the factors and sigmas."""
    return error_table(reserving.mack(*model), Detail())


def one_year_table(model: _Model) -> Detail:
    """each origin's reserve and one-year error, with the factors and sigmas."""
    return error_table(reserving.merz_wuthrich(*model), Detail())


def years_table(model: _Model) -> Detail:
    """the MSEP of each origin in each future year."""
    years, table = reserving.run_off(*model), Detail()
    table.section("Origin", *(f"Year {k + 1}" for k in range(len(years))), "All years")
    figures = np.array([[*year.by_origin, year.covariance, year.msep] for year in years]).T
    for title, line in zip([*model[0].origins, "Covariance", "Total"], figures, strict=True):
        table.row(title, *line, line.sum())
    return table


@formula(family="Reserving", detail=run_off_table, inputs=_model, options=[choices, uncertainty, basis])
def mack_msep(model: _Model) -> float:
    """Mack's mean squared error of the total reserve. Its square root is the standard error."""
    return reserving.mack(*model).msep


@formula(family="Reserving", inputs=_model, options=[choices, uncertainty, basis])
def mack_by_origin(model: _Model) -> Grid:
    """Each origin's reserve and Mack's standard error, split into process and parameter error, with their total."""
    return errors_by_origin(reserving.mack(*model))


@formula(family="Reserving", detail=one_year_table, inputs=_model, options=[choices, uncertainty, basis])
def merz_wuthrich_msep(model: _Model) -> float:
    """One-year reserve risk: the mean squared error of next year's claims development result, by Merz and Wuthrich."""
    return reserving.merz_wuthrich(*model).msep


@formula(family="Reserving", inputs=_model, options=[choices, uncertainty, basis])
def merz_wuthrich_by_origin(model: _Model) -> Grid:
    """Each origin's reserve and one-year standard error, split into process and parameter error, with their total."""
    return errors_by_origin(reserving.merz_wuthrich(*model))


@formula(family="Reserving", detail=years_table, inputs=_model, options=[choices, uncertainty, basis])
def merz_wuthrich_run_off(model: _Model) -> Grid:
    """The error of each future year's claims development result. The years' MSEPs add up to Mack's."""
    years = reserving.run_off(*model)
    payments = reserving.cash_flows(years[0].chain_ladder).by_year.sum(axis=0)
    rows: list[list[Cell]] = [["Year", "Opening reserve", "MSEP", "Standard error", "Error still to come"]]
    for k, year in enumerate(years):
        to_come = sum(later.msep for later in years[k:])
        rows.append([k + 1, payments[k:].sum(), year.msep, math.sqrt(year.msep), math.sqrt(to_come)])
    total = sum(year.msep for year in years)
    return [*rows, ["Total", None, total, math.sqrt(total), None]]
