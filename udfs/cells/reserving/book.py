"""The tables of a non-life book: its segments, origins, link ratios, business and treaties."""

from collections.abc import Sequence
from dataclasses import fields
from functools import partial
from typing import Annotated, Any, TypeVar

from xlsolv import InputError, MissingInput, reserving

from ..grid import CellError, Grid
from ..labels import Vocabulary
from ..numbers import Numbers
from ..reading import Place, Reading
from ..remembered import remembered
from ..scalars import NUMBER, RATE, RATIO, Scalar, label
from ..scr.ratings import RATING
from ..scr.regions import REGION
from ..tables import TEXT, Column, Table, optional
from .choices import AVERAGE, read_tail
from .periods import DEVELOPMENT, ORIGIN, read_period

Record = TypeVar("Record")
SEGMENT = "lob; risk group; homogeneous risk group; class; product; portfolio; branche; garantie; groupe de risques"
NOTE = Column(TEXT, "notes; comment; comments; remark; remarks; commentaire", required=False, matters=False)
_REASON = Column(TEXT, "reasons; justification; motif; raison", required=False, matters=False)


def _read_whole(cells: Numbers, place: Place) -> int:
    if not (number := cells.at(place)).is_integer():
        raise cells.reading.refuse(f"must be a whole number, not {number:g}", place, CellError.NUM)
    return int(number)


def _read_year(cells: Numbers, place: Place) -> int:
    month, span, _ = read_period(cells, place)
    if span != 12:
        raise cells.reading.refuse("an origin is a year here, such as 2024", place)
    return month // 12


def _methods() -> Vocabulary:
    short = {"chain_ladder": ["cl"], "bornhuetter_ferguson": ["bf"], "munich": ["mcl", "munich chain ladder"]}
    spellings = {"expected_loss_ratio": "elr; expected loss; loss ratio; s/p attendu", "incurred": "case reserves"}
    for key in reserving.METHODS:
        side, _, method = key.partition("_")
        if key not in spellings:
            names = [method, *short.get(method, ())]
            forms = [*(f"{name} {side}" for name in names), *(f"{side} {name}" for name in names)]
            spellings[key] = ";".join([*forms, *(names if side == "paid" else ())])
    return Vocabulary(spellings)


WHOLE, METHOD = Scalar(_read_whole), label(_methods())
_APPROACH = label(Vocabulary({"cash_flows": "cash flow; flux", "simplified": "simplification; simplifiée"}))
_LOSS_RATIO = optional(RATIO, "expected loss ratio; elr; a priori; ratio s/p")


def records_of(kind: type[Record], table: Table, grid: Grid, reading: Reading) -> list[Record]:
    """An empty cell takes the field's default."""
    names, records = {field.name for field in fields(kind)}, []  # type: ignore[arg-type]
    for k, record in enumerate(table(grid, reading)):
        try:
            records.append(kind(**{name: x for name, x in record.items() if x is not None and name in names}))
        except InputError as error:
            code = CellError.NA if isinstance(error, MissingInput) else CellError.NUM
            reason = f"{error.argument.replace('_', ' ')}: {error.reason}"
            raise reading.refuse(reason, reading.locate((k, error.argument)), code) from None
    return records


def rows(kind: type[Record], columns: dict[str, Column], may_be_empty: bool = True) -> Any:
    """Closed, as a column under another heading would fall back on its default in silence."""
    table = Table({"segment": Column(TEXT, SEGMENT), **columns, "note": NOTE}, may_be_empty, closed=True)
    return remembered(partial(records_of, kind, table))


def segments(line: Scalar) -> Any:
    """`line` reads a Solvency II segment."""
    columns = {
        "line": Column(line, "line of business; solvency ii line; ligne d'activité"),
        "method": optional(METHOD, "default method; méthode"),
        "average": optional(AVERAGE, "moyenne"),
        "diagonals": optional(WHOLE, "latest diagonals; diagonales"),
        "tail": optional(Scalar(read_tail), "paid tail; tail factor; queue"),
        "incurred_tail": optional(Scalar(read_tail)),
        "tail_years": optional(WHOLE, "years to pay the tail"),
        "loss_ratio": _LOSS_RATIO,
        "trend": optional(RATE, "tendance"),
        "decay": optional(RATE),
        "pattern": optional(TEXT, "pattern of; pattern from; cadence"),
        "booked_reserve": optional(NUMBER, "booked; accounts reserve; provision comptable"),
        "handling": optional(RATE, "handling expenses; ulae; frais de gestion"),
        "inflation": optional(RATE, "excess inflation"),
        "events": optional(RATE, "events not in the data; events not in data; enid"),
        "written_premium": optional(NUMBER, "written premiums; gross written premium; gwp; primes émises"),
        "region": optional(REGION, "région"),
    }
    return rows(reserving.Segment, columns, may_be_empty=False)


_ORIGINS = {
    "origin": Column(Scalar(_read_year), ORIGIN),
    "method": optional(METHOD, "selected method; méthode"),
    "ultimate": optional(NUMBER, "selected ultimate; own ultimate; ultime; charge ultime"),
    "reason": _REASON,
    "loss_ratio": _LOSS_RATIO,
    "premium": optional(NUMBER, "earned premium; premiums; primes acquises"),
    "ceded": optional(RATE, "ceded share; ceded ratio; part cédée"),
    "prior_ultimate": optional(NUMBER, "previous ultimate; last ultimate; ultime précédent"),
}
_LINKS = {
    "triangle": optional(label(Vocabulary({"paid": "payments; règlements", "incurred": "charges"}))),
    "development": Column(WHOLE, f"{DEVELOPMENT}; from development"),
    "origin": optional(Scalar(_read_year), f"{ORIGIN}; origin to leave out; excluded origin"),
    "factor": optional(NUMBER, "chosen factor; facteur"),
    "reason": _REASON,
}
_KINDS = {
    "unearned": "in force; incepted; non acquise",
    "bound": "bound but not incepted; bbni; unincepted",
    "planned": "plan; renewals; new business",
}
_BUSINESS = {
    "kind": Column(label(Vocabulary(_KINDS)), "type; status; nature"),
    "premium": Column(NUMBER, "premiums; prime; primes"),
    "future_premiums": optional(NUMBER, "future premium; not yet due; primes futures"),
    "months": optional(WHOLE, "months of cover; cover months; mois"),
    "start": optional(WHOLE, "starts in; months to start; début"),
    "earning": optional(label(Vocabulary({"even": "level; uniforme", "declining": "run-off; dégressive"}))),
    "boundary": optional(WHOLE, "contract boundary; frontière"),
    "due": optional(NUMBER, "due in; échéance"),
    "loss_ratio": _LOSS_RATIO,
    "expense_ratio": optional(RATE, "expenses; administration; frais"),
    "acquisition_ratio": optional(RATE, "acquisition; commission"),
    "lapse": optional(RATE, "lapses; lapse rate; chute"),
    "method": optional(_APPROACH, "méthode"),
}
_BASES = {"quota_share": "qs; quote-part", "net_triangle": "net; triangle net", "ratios": "ratios by origin; ratio"}
_TREATIES = {
    "reinsurer": Column(TEXT, "counterparty; réassureur"),
    "rating": Column(RATING, "credit quality step; cqs; notation"),
    "basis": optional(label(Vocabulary(_BASES)), "type; base"),
    "share": optional(RATE, "quota share; cession; part"),
    "premium_share": optional(RATE, "share of premiums; premiums ceded"),
    "claims_share": optional(RATE, "share of future claims; future claims share"),
    "commission": optional(RATE, "reinsurance commission"),
    "probability": optional(RATE, "probability of default; pd"),
    "loss_given_default": optional(RATE, "lgd"),
    "method": optional(_APPROACH, "méthode"),
}
Origins = Annotated[Sequence[reserving.Origin], rows(reserving.Origin, _ORIGINS)]
Links = Annotated[Sequence[reserving.Link], rows(reserving.Link, _LINKS)]
Business = Annotated[Sequence[reserving.Business], rows(reserving.Business, _BUSINESS)]
Treaties = Annotated[Sequence[reserving.Treaty], rows(reserving.Treaty, _TREATIES)]
Ratio = Annotated[float, RATIO]
