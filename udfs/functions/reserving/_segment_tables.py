"""The tables of one segment."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsolv import reserving

from ._book_tables import Rows, blanked, method_name

Floats = NDArray[np.float64]


def _by_origin(origins: Any, columns: dict[str, Any]) -> Rows:
    """With a total of each column of amounts."""
    totals = [x.sum() if isinstance(x, np.ndarray) else None for x in columns.values()]
    return [["Origin", *columns], *blanked([*zip(origins, *columns.values(), strict=True), ["Total", *totals]])]


def _ratios(above: Floats, below: Floats) -> Floats:
    ratios: Floats = np.divide(above, below, out=np.full(above.shape, np.nan), where=below > 0)
    return ratios


def method_columns(origins: Any, by_method: Any, **others: Any) -> Rows:
    return _by_origin(origins, {**{method_name(key): x for key, x in by_method.items()}, **others})


def methods(own: reserving.Reserves) -> Rows:
    return method_columns(own.origins, own.by_method, Selected=own.ultimates)


def reserves(own: reserving.Reserves) -> Rows:
    amounts = {"Premium": own.premiums, "Paid": own.paid, "Incurred": own.incurred, "Case reserve": own.case_reserves}
    amounts |= {"IBNR": own.ibnr, "Reserve": own.reserves, "Ultimate": own.ultimates}
    others = {
        "Loss ratio": _ratios(own.ultimates, own.premiums).tolist(),
        "Selected": [*map(method_name, own.selected)],
    }
    return _by_origin(own.origins, {**amounts, **others, "Reason": own.reasons})


def review(found: reserving.Review) -> Rows:
    columns = {
        "Expected paid": found.expected_paid,
        "Actual paid": found.actual_paid,
        "Paid over expected": found.actual_paid - found.expected_paid,
        "Expected incurred": found.expected_incurred,
        "Actual incurred": found.actual_incurred,
        "Incurred over expected": found.actual_incurred - found.expected_incurred,
        "Prior ultimate": found.prior_ultimates,
        "Ultimate": found.ultimates,
        "Change": found.changes,
        "Prior is": ["As reported" if reported else "Worked out again" for reported in found.reported],
    }
    return _by_origin(found.origins, columns)


def _square(own: reserving.Reserves, table: Floats) -> Rows:
    rows = ([origin, *row] for origin, row in zip(own.origins, table.tolist(), strict=True))
    return [["Origin", *range(1, table.shape[1] + 1)], *blanked(rows)]


def _amounts(own: reserving.Reserves, side: Any) -> Floats:
    return own._experience.amounts.get(side, own._experience.amounts["paid"] * np.nan)


def triangle(own: reserving.Reserves, side: str) -> Rows:
    return _square(own, _amounts(own, side))


def paid_to_incurred(own: reserving.Reserves) -> Rows:
    return _square(own, _ratios(_amounts(own, "paid"), _amounts(own, "incurred")))


def link_ratios(own: reserving.Reserves, side: Any) -> Rows:
    """The averages come first, so that they keep their rows. The last column is the tail."""
    if side not in own._developed:
        return [[f"No {side} pattern"]]
    pattern, fit = own._developed[side], own.fits.get(side)
    rows: list[list[Any]] = [["From development", *range(1, len(pattern.factors) + 1), "Tail"]]
    for average in ("volume", "simple", "trimmed"):
        factors = pattern.factors * np.nan
        if fit:
            factors = np.where(fit.estimated, reserving.averaged(fit.completed, fit.used, average), np.nan)
        rows.append([f"{average.capitalize()} average", *factors, None])
    rows += [["Selected", *pattern.factors, pattern.tail], ["To ultimate", *pattern.to_ultimate]]
    if fit:
        for origin, ratios, used in zip(own.origins[:-1], fit.triangle.link_ratios, fit.used, strict=False):
            cells = (x if kept or np.isnan(x) else f"({x:.4f})" for x, kept in zip(ratios, used, strict=True))
            rows.append([origin, *cells, None])
    return blanked(rows)


def _residuals(own: reserving.Reserves, side: str) -> Floats:
    return reserving.residuals(fit) if (fit := own.fits.get(side)) else _amounts(own, side)[:, 1:] * np.nan


def residuals(own: reserving.Reserves, side: str) -> Rows:
    return _square(own, _residuals(own, side))


def patterns(own: reserving.Reserves) -> Rows:
    paid = own._developed["paid"].to_ultimate
    incurred = own._developed["incurred"].to_ultimate if "incurred" in own._developed else paid * np.nan
    shares = (_ratios(np.ones(len(x)), x) for x in (paid, incurred))
    return [["Development", "Paid", "Incurred"], *blanked(zip(range(1, len(paid) + 1), *shares, strict=False))]


def points(own: reserving.Reserves) -> Rows:
    """One row a cell of the triangle, to chart."""
    i, j = np.nonzero(~np.isnan(_amounts(own, "paid")))
    shares = [_ratios(_amounts(own, side), own.ultimates[:, None])[i, j] for side in ("paid", "incurred")]
    nothing = np.full(len(own.origins), np.nan)
    steps = [np.column_stack([_residuals(own, side), nothing])[i, j] for side in ("paid", "incurred")]
    header = ["Origin", "Development", "Paid share", "Incurred share", "Paid residual", "Incurred residual"]
    return blanked([header, *zip(np.array(own.origins)[i], j + 1, *shares, *steps, strict=True)])


def history(found: reserving.History) -> Rows:
    header = ["Year", "Premium", "Loss at first year end", "Opening provision", "Its run-off"]
    columns = found.years, found.premiums, found.losses, found.opening_provisions, found.run_offs
    rows = ([*line, *paid] for *line, paid in zip(*columns, found.paid.amounts.tolist(), strict=True))
    return blanked([[*header, *(f"Paid {j}" for j in found.paid.developments)], *rows])
