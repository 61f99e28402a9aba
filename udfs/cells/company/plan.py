"""The tables of a business plan."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any, get_args

from xlsolv import company, life

from ..grid import Grid
from ..labels import Vocabulary
from ..life.policies import read_policies
from ..numbers import Numbers
from ..reading import Place, Ranged, Reading
from ..reserving.book import NOTE, SEGMENT, WHOLE, records_of
from ..scalars import NUMBER, RATE, RATIO, Scalar, label
from ..table_files import filled_rows
from ..tables import TEXT, Column, Table, optional
from .stresses import factor_among


def _rows(kind: type, columns: dict[str, Column]) -> Ranged:
    return Ranged(partial(records_of, kind, Table({**columns, "note": NOTE}, may_be_empty=True, closed=True)))


def _read_new_policies(grid: Grid, reading: Reading) -> life.Policies | None:
    return read_policies(grid, reading) if len(filled_rows(grid)) > 1 else None


def _read_year(cells: Numbers, place: Place) -> Any:
    if (year := WHOLE.read(cells, place)) >= _CALENDAR:
        reason = f"years count from the closing, so type 1 for the plan's first year, not {year:g}"
        raise cells.reading.refuse(reason, place)
    return year


_CALENDAR = 1900
_YEAR, _RISK = Column(Scalar(_read_year), "année; plan year"), factor_among(company.RISKS)
_ACTION: Scalar = label(Vocabulary(dict.fromkeys(get_args(company.Action), "")))
_UNDERWRITING: dict[str, Any] = {
    **{"segment": Column(TEXT, SEGMENT), "year": _YEAR, "premium": Column(NUMBER, "written premium; primes")},
    **{"loss_ratio": Column(RATIO, "ratio s/p"), "expense_ratio": Column(RATE, "expenses; administration")},
    "acquisition_ratio": Column(RATE, "acquisition; commission"),
}
_STRESSES = {"name": Column(TEXT, "scenario; stress; nom"), "year": _YEAR}
_STRESSES |= {"factor": Column(factor_among(company.PLAN_FACTORS), "facteur"), "size": Column(NUMBER)}
_ACTIONS = {"action": Column(_ACTION), "below": Column(RATIO, "below a ratio of; limit"), "size": optional(NUMBER)}
_RISKS = {"factor": Column(_RISK, "facteur"), "deviation": Column(RATE, "volatility"), "reversion": optional(RATE)}
_PAIRS = {"first": Column(_RISK, "factor"), "second": Column(_RISK, "with"), "correlation": Column(NUMBER)}

Underwriting = Annotated[Sequence[company.Underwriting], _rows(company.Underwriting, _UNDERWRITING)]
YearlyStresses = Annotated[Sequence[company.YearlyStress], _rows(company.YearlyStress, _STRESSES)]
Actions = Annotated[Sequence[company.ManagementAction], _rows(company.ManagementAction, _ACTIONS)]
Risks = Annotated[Sequence[company.Risk], _rows(company.Risk, _RISKS)]
Correlations = Annotated[Sequence[company.RiskCorrelation], _rows(company.RiskCorrelation, _PAIRS)]
NewPolicies = Annotated[life.Policies | None, Ranged(_read_new_policies)]
