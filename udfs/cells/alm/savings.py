"""A savings fund's tables: model points, holdings with their book values, hedges, lapses and settings."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from typing import Annotated, Any, Generic, TypeVar

from xlsolv import InputError, alm
from xlsolv.scr import portfolio

from ..assets.sources import Sources
from ..grid import CellError, Grid
from ..labels import Vocabulary
from ..reading import Ranged, Reading, refuse_all
from ..remembered import remembered
from ..scalars import FIGURE, FLAG, NUMBER, RATE, label, rate_up_to
from ..scr import holdings
from ..tables import TEXT, Column, Table, optional

Built = TypeVar("Built")
_ON_RESERVES = rate_up_to(0.095)
"""Each year, so 0.1 can only mean 0.1%."""
_MOVED = rate_up_to(0.45)


# Closed, as a column under a heading that we do not know would silently count as 0.
_POINTS = Table(
    {
        "name": optional(TEXT, "model point; id; nom"),
        "product": optional(TEXT, "range; produit; gamme"),
        "policies": optional(NUMBER, "count; number of policies; contrats; nombre de contrats"),
        "reserve": Column(NUMBER, "reserves; PM; provision mathématique; encours"),
        "unit_linked_share": optional(RATE, "part UC"),
        "age": Column(NUMBER),
        "seniority": Column(NUMBER, "ancienneté"),
        "term": optional(NUMBER, "years to maturity; durée restante"),
        "guaranteed_rate": Column(_ON_RESERVES, "TMG; taux minimum garanti; taux technique"),
        "guarantee_term": optional(NUMBER, "durée du TMG; durée de la garantie"),
        "profit_share": Column(RATE, "profit sharing; taux de PB; PB"),
        "loading": optional(_ON_RESERVES, "chargement; chargement sur encours"),
        "commission": optional(_ON_RESERVES, "commission sur encours"),
        "premium": optional(NUMBER, "premiums; prime; versement"),
        "premium_term": optional(NUMBER, "durée des primes"),
        "premium_loading": optional(rate_up_to(0.45), "chargement sur primes"),
        "premium_commission": optional(RATE, "commission sur primes"),
        "penalty": optional(RATE, "surrender penalty; pénalité; pénalité de rachat"),
        "penalty_term": optional(NUMBER, "durée de la pénalité"),
        "unit_linked_guarantee": optional(NUMBER, "garantie plancher"),
        "reactivity": optional(NUMBER, "réactivité"),
        "life_table": optional(TEXT, "mortality table; table de mortalité"),
        "lapse_table": optional(TEXT, "lapse law; loi de rachat"),
        "network": optional(TEXT, "channel; réseau"),
        "premium_indexation": optional(_ON_RESERVES, "indexation; taux d'indexation"),
        "premium_continuation": optional(RATE, "continuation rate; taux de reversement"),
        "top_up": optional(_MOVED, "top-ups; top-up rate; versements libres"),
        "top_up_reactivity": optional(FIGURE),
        "boundary": optional(FIGURE, "contract boundary; frontière"),
        "switch_to_units": optional(_MOVED, "arbitrage vers UC"),
        "switch_to_euros": optional(_MOVED, "arbitrage vers euro"),
        "switch_reactivity": optional(FIGURE),
        "death_uplift": optional(RATE, "majoration; taux de majoration"),
        "death_floor": optional(NUMBER, "plancher décès"),
        "social_levy": optional(_MOVED, "social levies; prélèvements sociaux"),
        "group_pension": optional(FLAG, "retraite collective"),
        "sold_in": optional(FIGURE, "year of sale; année de vente"),
    },
    closed=True,
)
BOOK_COLUMNS = {
    "book_value": Column(NUMBER, "carrying amount; valeur comptable; valeur nette comptable; VNC", may_be_blank=True),
    "impairment": optional(NUMBER, "PDD"),
}
_HOLDINGS = Sources(BOOK_COLUMNS)
_HEDGES = Table(
    {
        "kind": Column(label(Vocabulary(dict.fromkeys(alm.HEDGES, ""))), "type; hedge"),
        "notional": Column(NUMBER, "nominal; notionnel"),
        "strike": Column(NUMBER),
        "expiry": Column(NUMBER, "échéance"),
        "tenor": optional(NUMBER),
        "volatility": Column(RATE, "volatilité"),
        "book_value": Column(NUMBER, "valeur comptable"),
    },
    may_be_empty=True,
    closed=True,
)
LAPSE_COLUMNS = {
    "seniority": Column(NUMBER, "year; ancienneté"),
    "total_lapse": Column(RATE, "total surrenders; rachats totaux"),
    "partial_lapse": Column(RATE, "partial; partial surrenders; rachats partiels"),
}
_LAPSES = Table(LAPSE_COLUMNS)
_PPE = Table({"years_left": Column(NUMBER), "amount": Column(NUMBER, "montant", may_be_blank=True)})


def read_model_points(grid: Grid, reading: Reading) -> alm.ModelPoints:
    columns = _POINTS(grid, reading).columns
    with located(reading, lambda error: error.at):
        return alm.ModelPoints.of(**columns)


def read_assets(grid: Grid, reading: Reading) -> alm.Assets:
    lines = holdings.read_lines(grid, reading, _HOLDINGS)
    if not lines.count:
        raise reading.refuse("has no row under its header", error=CellError.NA)
    columns = holdings.sound_columns(lines, reading)
    with located(reading, lambda error: error.at):
        return alm.Assets.of(portfolio.Holdings.of(**columns), lines["book_value"], lines["impairment"])


def read_hedges(grid: Grid, reading: Reading) -> tuple[alm.Hedge, ...]:
    hedges = []
    for k, record in enumerate(_HEDGES(grid, reading)):
        if record["tenor"] is None and "swaption" in record["kind"]:
            raise reading.refuse("a swaption needs its tenor", reading.locate((k, "tenor")), CellError.NA)
        with located(reading, lambda error, k=k: (k, error.argument)):  # type: ignore[misc]
            hedges.append(alm.Hedge(**{key: value for key, value in record.items() if value is not None}))
    return tuple(hedges)


def read_lapses(grid: Grid, reading: Reading) -> alm.Lapses:
    return alm.Lapses(*lapse_rates([*enumerate(_LAPSES(grid, reading))], reading))


def lapse_rates(records: Sequence[tuple[int, dict[str, Any]]], reading: Reading) -> tuple[list[float], list[float]]:
    """The total and the partial rates of one law, from its numbered records."""
    for year, (k, record) in enumerate(records, start=1):
        if record["seniority"] != year:
            reason = f"give one row for each year of seniority, from 1: {year} is expected here"
            raise reading.refuse(reason, reading.locate((k, "seniority")))
        for key in ("total_lapse", "partial_lapse"):
            if not 0 <= record[key] <= 1:
                raise reading.refuse("a lapse rate lies from 0 to 100%", reading.locate((k, key)), CellError.NUM)
    return [record["total_lapse"] for _, record in records], [record["partial_lapse"] for _, record in records]


def read_ppe(grid: Grid, reading: Reading) -> list[float]:
    amounts = [0.0] * alm.PPE_YEARS
    for k, record in enumerate(_PPE(grid, reading)):
        if record["years_left"] not in range(1, len(amounts) + 1):
            raise reading.refuse(f"the years left run from 1 to {len(amounts)}", reading.locate((k, "years_left")))
        amounts[int(record["years_left"]) - 1] += record["amount"] or 0
    return amounts


@contextmanager
def located(reading: Reading, at: Callable[[InputError], Any]) -> Iterator[None]:
    """Turns the core's refusal into one that names the cell."""
    try:
        yield
    except InputError as error:
        subject = reading.whence(error.at) if error.at is not None else f"{error.argument.replace('_', ' ')} "
        place = None if at(error) is None else reading.locate(at(error))
        raise reading.refuse(subject + error.reason, place, CellError.NUM) from error


_IF_EMPTY = {"pdd_threshold": "type 100% for none"}
_IF_EMPTY |= dict.fromkeys(("reinvestment_term", "market_term"), "type it in years")
"""The settings for which 0 does not mean none."""


@dataclass(frozen=True)
class Settings(Generic[Built]):
    """Reads settings beside their values: one row for each field of `kind`, but for those `elsewhere`.

    An empty value is refused, unless `blank` says what it stands for.
    """

    kind: Callable[..., Built]
    elsewhere: tuple[str, ...] = ()
    blank: tuple[tuple[str, float | None], ...] = ()

    def __call__(self, grid: Grid, reading: Reading) -> Built:
        keys = [field.name for field in fields(self.kind) if field.name not in self.elsewhere]  # type: ignore[arg-type]
        names = Column(label(Vocabulary(dict.fromkeys(keys, ""))))
        records = Table({"setting": names, "value": Column(NUMBER, may_be_blank=True)})(grid, reading)
        given = records.columns["setting"]
        for key in keys:
            if given.count(key) != 1:
                raise reading.refuse(f'needs one row for "{key.replace("_", " ")}", and has {given.count(key)}')
        values = dict(self.blank)
        values |= {key: x for key, x in zip(given, records.columns["value"], strict=True) if x is not None}
        missing = {
            k: f"the value is missing for {key.replace('_', ' ')}; {_IF_EMPTY.get(key, 'type 0 for none')}"
            for k, key in enumerate(given)
            if key not in values
        }
        refuse_all([reading.refuse(x, reading.locate((k, "value")), CellError.NA) for k, x in missing.items()])
        with located(
            reading, lambda error: (given.index(error.argument), "value") if error.argument in given else None
        ):
            return self.kind(**values)


ModelPoints = Annotated[alm.ModelPoints, Ranged(read_model_points)]
Assets = Annotated[alm.Assets, remembered(read_assets)]
Hedges = Annotated[tuple[alm.Hedge, ...], Ranged(read_hedges)]
Lapses = Annotated[alm.Lapses, Ranged(read_lapses)]
Vintages = Annotated[list[float], Ranged(read_ppe)]
PiecewiseLapse = Annotated[alm.PiecewiseLapse, Ranged(Settings(alm.PiecewiseLapse, ("expected",)))]
RationalLapse = Annotated[alm.RationalLapse, Ranged(Settings(alm.RationalLapse))]
Expenses = Annotated[alm.Expenses, Ranged(Settings(alm.Expenses, blank=(("inflation", None),)))]
Allocation = Annotated[alm.Allocation, Ranged(Settings(alm.Allocation))]
TargetRate = Annotated[alm.TargetRate, Ranged(Settings(alm.TargetRate))]
_OTHER_RULES = ("allocation", "target", "recapitalise", "reinvestment", "carry_debit")
Management = Annotated[alm.Management, Ranged(Settings(alm.Management, _OTHER_RULES))]
_OTHER_ACCOUNTS = ("ppe", "debit_balance", "legal_debit_balance", "surplus_funds")
Accounts = Annotated[alm.Accounts, Ranged(Settings(alm.Accounts, _OTHER_ACCOUNTS))]
Undertaking = Annotated[alm.Undertaking, Ranged(Settings(alm.Undertaking))]
