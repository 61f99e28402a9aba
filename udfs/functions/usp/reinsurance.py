"""The undertaking-specific factor for non-proportional reinsurance."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated

import numpy as np

from xlsolv import usp

from ...cells.details import Detail
from ...cells.grid import Grid
from ...cells.labels import plain
from ...cells.reading import Ranged, Reading
from ...cells.scalars import DEFAULT_REGIME, NUMBER, Amount, Regime, Scalar
from ...cells.scr.catastrophe import lines_of
from ...cells.tables import TEXT, Column, Table, optional
from ...cells.vectors import only_line, read_vector
from ...declaration import formula
from .._segments import Segment
from .._underwriting_tables import Worked
from ._history import blend_rows

_GROUP = Scalar(lambda cells, place: plain(TEXT.read(cells, place)))
_GROUP_NAMES = "risk group; homogeneous risk group; hrg; groupe; groupe de risques homogènes; grh"
_CLAIMS = Table(
    {
        "year": Column(NUMBER, "reporting year; report year; année; année de déclaration; exercice"),
        "amount": Column(NUMBER, "ultimate; ultimate amount; claim amount; loss; losses; montant; ultime; coût"),
        "group": optional(_GROUP, _GROUP_NAMES),
    }
)
_GROUPS = {
    "group": Column(_GROUP, _GROUP_NAMES),
    "premium_volume": Column(NUMBER, "premium; premiums; volume de primes; primes"),
    "retention": optional(NUMBER, "priority; priorité; rétention"),
    "limit": optional(NUMBER, "plafond; limite"),
}


def _read_claims(grid: Grid, reading: Reading, *, yearly: bool) -> list[usp.Claim]:
    if yearly and only_line(grid):
        amounts = read_vector(grid, reading).values
        if len(amounts) > 4 and np.isclose(amounts[-1], amounts[:-1].sum(), rtol=1e-3):
            raise reading.refuse("this is the total of the years; leave it out", reading.locate((len(amounts) - 1,)))
        return [usp.Claim(year, amount) for year, amount in enumerate(amounts.tolist())]
    claims = [usp.Claim(**record) for record in _CLAIMS.or_pairs(("year", "amount"), grid, reading)]
    for k, claim in enumerate(claims):
        # Dates, or amounts in the column of years, would each earn a year of credibility.
        if not 1900 <= claim.year < 2100:
            raise reading.refuse(f"{claim.year:.12g} is not a year such as 2024", reading.locate((k, "year")))
    return claims


Claims = Annotated[Sequence[usp.Claim], Ranged(partial(_read_claims, yearly=False))]
YearlyClaims = Annotated[Sequence[usp.Claim], Ranged(partial(_read_claims, yearly=True))]
Groups = Annotated[Sequence[usp.RiskGroup], lines_of(usp.RiskGroup, _GROUPS)]
Factor = Worked[usp.NonProportionalUSP]


def _table(worked: Factor, factor_formula: str) -> Detail:
    result, regime, table = worked.result, worked.regime, Detail()
    table.section("Figure", "Value")
    table.row("Years", result.years, note="Reporting years with claims, in the group that has fewest")
    table.row("Own factor", result.own_factor, note="The groups' factors, weighted by premium volume")
    blend_rows(table, result.blend, regime, "factor", result.factor)
    table.section("Group", *(group.group or "All" for group in result.groups))
    rows = {
        "Weight": "",
        "Reporting years": "",
        "Amounts n": "",
        "Retention b1": "",
        "Limit b2": "The top of the layer; empty is unlimited",
        "Mu": "Mean amount",
        "Omega": "Mean square",
        "Theta": "2 ln mu - ln omega / 2",
        "Eta": "sqrt(ln omega - 2 ln mu)",
        "Mu 1": "Mean of the lognormal amount, capped at b1",
        "Omega 1": "Its mean square",
        "Mu 2": "The same, capped at b2",
        "Omega 2": "",
        "Retained mean": "mu 1 + mu - mu 2",
        "Retained mean square": "omega 1 - omega 2 + omega + 2 (b2 - b1) (mu 2 - mu)",
        "Factor": factor_formula,
    }
    for (label, note), *figures in zip(rows.items(), *map(_figures, result.groups), strict=True):
        table.row(label, *figures, note=note)
    table.parameters(regime.used)
    return table


def _figures(group: usp.GroupFactor) -> tuple[float | None, ...]:
    layer = group.layer
    data = group.weight, group.years, group.count, layer.retention, layer.limit
    capped = *layer.capped(layer.retention), *layer.capped(layer.limit)
    return *data, layer.mu, layer.omega, layer.theta, layer.eta, *capped, *layer.retained, group.factor


def _excess_of_loss(
    claims: Claims,
    retention: Amount,
    limit: Amount | None = None,
    segment: Segment | None = None,
    regime: Regime = DEFAULT_REGIME,
    groups: Groups | None = None,
) -> Factor:
    """The arguments of the excess of loss.

    claims: a table of every claim, large or small: year, amount, [group]. The amount is the ultimate before this
        treaty, as estimated in the year of its report
    retention: where the treaty starts to pay on a claim
    limit: the top of the layer, not its width; unlimited if omitted
    segment: a name, or a number in Annex II, to blend with the standard factor; your own factor if omitted
    regime: 2016, 2020, 2027 or the path of your parameter file; 2020 if omitted
    groups: homogeneous risk groups. A table: group, premium volume, [retention], [limit]
    """
    recorded = regime.recorded
    return Worked(usp.np_factor(claims, retention, limit, segment, recorded, groups or ()), recorded)


def _stop_loss(
    claims: YearlyClaims,
    retention: Amount,
    limit: Amount | None = None,
    segment: Segment | None = None,
    regime: Regime = DEFAULT_REGIME,
    groups: Groups | None = None,
) -> Factor:
    """The arguments of the stop loss.

    claims: each reporting year's losses before this treaty; or a table that is summed by year: year, amount, [group]
    retention: where the treaty starts to pay on a year's losses, as an amount
    limit: the top of the layer, not its width; unlimited if omitted
    segment: a name, or a number in Annex II, to blend with the standard factor; your own factor if omitted
    regime: 2020, 2027 or the path of your parameter file; 2020 if omitted
    groups: homogeneous risk groups. A table: group, premium volume, [retention], [limit]
    """
    recorded = regime.recorded
    return Worked(usp.np_factor(claims, retention, limit, segment, recorded, groups or (), stop_loss=True), recorded)


def excess_of_loss_table(worked: Factor) -> Detail:
    """the credibility blend, then each group's lognormal law and its moments before and after the treaty."""
    return _table(worked, "sqrt(retained mean square / omega)")


def stop_loss_table(worked: Factor) -> Detail:
    """the credibility blend, then each group's lognormal law and its moments before and after the treaty."""
    return _table(worked, "sqrt((retained mean square - retained mean^2) / (omega - mu^2))")


@formula(family="USP", detail=excess_of_loss_table, inputs=_excess_of_loss)
def usp_np_factor(worked: Factor) -> float:
    """Undertaking-specific factor on the premium sigma for an excess of loss treaty, by the method of Annex XVII."""
    return worked.result.factor


@formula(family="USP", detail=stop_loss_table, inputs=_stop_loss)
def usp_np_stop_loss(worked: Factor) -> float:
    """Undertaking-specific factor on the premium sigma for a stop loss treaty: the retained over the gross deviation.
    The formula is not checked against the print of Annex XVII.
    """
    return worked.result.factor
