"""The closing template's catastrophe exposures, each on its sheet or in a file."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Any

from xlsolv import company, regimes
from xlsolv._checks import words

from ..cells.labels import Vocabulary
from ..cells.scalars import label
from ._refusals import named

TABLES = tuple(
    name for name in company.EXPOSURES if name not in ("credit_premium", "pandemic_income", "other_premiums")
)
"""The lists of exposures. Their lines add up, or the largest counts."""
Method = Annotated[str, label(Vocabulary(dict.fromkeys(("annexes", "upper_bound", "matrices"), "")))]


def method(zone_method: Method = "annexes") -> None:
    """Of the correlations between zones.

    zone_method: annexes, upper bound or matrices
    """


def exposures(unit: float, tables: Mapping[str, Any]) -> company.Catastrophes:
    given = {name: table for name, table in tables.items() if table is not None}
    if given.pop("zone_method") == "upper_bound":
        given["zone_correlations"] = 1
    return company.Catastrophes(unit, **given)


def with_catastrophes(insurer: company.Insurer, tables: Mapping[str, Any], regime: regimes.Regime) -> company.Insurer:
    with named(zone_correlations="zone_matrices"):
        losses = exposures(insurer.unit, tables).losses(regime)
    others = [kind for kind in insurer.liabilities if not isinstance(kind, company.CatastropheLosses)]
    return replace(insurer, liabilities=[*others, losses])


def repeats(tables: Mapping[str, Any]) -> Iterator[str]:
    """The sheets' own checks cannot see into a file."""
    for name in TABLES:
        if count := sum(
            times - 1 for times in Counter(tuple(vars(x).values()) for x in tables.get(name) or ()).values()
        ):
            yield f"In the file of {words(name)}, lines that repeat an earlier one: {count:,}."
