"""The tables by segment, in which non-life and health lines may be mixed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Generic, Literal, TypeVar

from xlsolv import InputError
from xlsolv.scr.underwriting import AdverseDevelopmentCover, Policies, Volume

from ..cells.grid import Grid
from ..cells.labels import Vocabulary
from ..cells.numbers import is_number
from ..cells.reading import Ranged, Reading
from ..cells.scalars import FLAG, NUMBER, RATE, label
from ..cells.scr.catastrophe import lines_of
from ..cells.scr.regions import REGION_OR_COUNTRY
from ..cells.signs import added_up, refuse_ledger_signs
from ..cells.tables import Column, optional
from ._segments import SEGMENTS

Line = TypeVar("Line", Volume, Policies)
_FIRST_FOUR = SEGMENTS.keys[:4]


@dataclass(frozen=True)
class BySegment(Generic[Line]):
    lines: Sequence[Line]
    argument: str
    numbered: bool
    """Whether every segment is given by a number."""

    def of(self, module: str | None) -> Sequence[Line]:
        """Annex XIV numbers its segments from 1 too. Read as non-life ones, they would give health a charge of 0."""
        if module == "health" and self.numbered and all(line.segment in _FIRST_FOUR for line in self.lines):
            reason = "a number stands for a non-life segment; give the segments by name"
            raise InputError(self.argument, reason, (0, "segment"))
        return self.lines


def _by_segment(make: Callable[..., Any], columns: Mapping[str, Column]) -> Ranged:
    table = lines_of(make, columns)

    def read(grid: Grid, reading: Reading) -> BySegment[Any]:
        lines = table.read(grid, reading)
        if "reserve_volume" in columns:
            reserves = added_up((line.segment, line.reserve_volume) for line in lines)
            refuse_ledger_signs(reserves, "reserve_volume", "reserves", "type 0, which they count as", reading)
        places = filter(None, (reading.locate((k, "segment")) for k in range(len(lines))))
        return BySegment(lines, reading.argument, bool(lines) and all(is_number(grid[i][j]) for i, j in places))

    return Ranged(read)


# Not "line of business", whose numbers are not those of the segments.
_SEGMENT = Column(label(SEGMENTS), "segments")
_BASIS = label(Vocabulary({"gross": "brut; brute", "net": "nette"}))
_VOLUMES = {
    "segment": _SEGMENT,
    "premium_volume": Column(NUMBER, "premium; premiums; vprem; vp; volume de primes; volume de prime; primes"),
    "reserve_volume": Column(NUMBER, "reserve; reserves; vres; vr; volume de réserves; volume de réserve; provisions"),
    "region": optional(REGION_OR_COUNTRY, "geographical region; country; zone géographique; pays"),
    "premium_sigma": optional(
        RATE,
        "sigma premium; usp premium; usp premium sigma; usp standard deviation for premium risk; sigma primes;"
        "usp primes; écart-type primes",
    ),
    "reserve_sigma": optional(
        RATE,
        "sigma reserve; usp reserve; usp reserve sigma; usp for reserve risk; usp standard deviation for reserve risk;"
        "sigma réserves; usp réserves; écart-type réserves",
    ),
    "np_factor": optional(RATE, "usp np factor; non-proportional factor; facteur np"),
    "np_cover": optional(FLAG, "np reinsurance; non-proportional cover; couverture np; réassurance np"),
    "sigma_basis": optional(_BASIS, "basis; gross or net; brut ou net"),
}
_COVERS = {
    "segment": _SEGMENT,
    "undiscounted_reserve": Column(NUMBER, "nominal reserve; provisions non actualisées"),
    "attachment": Column(NUMBER, "attachment point; priorité"),
    "cover_size": Column(NUMBER, "cover; portée"),
    "share": Column(RATE, "share ceded; cession; taux de cession"),
    "additional_premium": Column(NUMBER, "prime additionnelle"),
}
_POLICIES = {
    "segment": _SEGMENT,
    "profit": Column(NUMBER, "future profit; expected profit; epifp; bénéfice; bénéfices futurs; profits futurs"),
    "future_reinsurance": optional(NUMBER, "future contracts; réassurance future; contrats futurs"),
}

Module = Annotated[
    Literal["non_life", "health"], label(Vocabulary({"non_life": "nl; non-vie", "health": "nslt; santé"}))
]
Volumes = Annotated[BySegment[Volume], _by_segment(Volume, _VOLUMES)]
PolicyGroups = Annotated[BySegment[Policies], _by_segment(Policies, _POLICIES)]
Covers = Annotated[Sequence[AdverseDevelopmentCover], lines_of(AdverseDevelopmentCover, _COVERS)]
