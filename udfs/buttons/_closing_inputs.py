"""The insurer that the named ranges of the closing template describe."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from xlsolv import InputError, MissingInput, company, regimes, reserving

from ..cells.alm import savings
from ..cells.esg.swaptions import Tolerance, market_swaptions
from ..cells.faulty_rows import row_by_row
from ..cells.grid import Grid
from ..cells.life.assumptions import Assumptions
from ..cells.life.files import read_file
from ..cells.life.policies import read_policies
from ..cells.life.tables import Tables
from ..cells.matrices import SwaptionGrid
from ..cells.numbers import Numbers
from ..cells.reading import Place, Ranged, Reading
from ..cells.scalars import Scalar, read_regime
from ..cells.scr.holdings import read_holdings
from ..cells.table_files import file_named, filled_rows, or_file
from ..declaration import Argument, Function, arguments_of
from ..functions import book_arguments
from ..functions.company import insurer_arguments
from ..functions.company.catastrophes import scr_cat_losses
from ..functions.company.own_figures import own_figures
from . import _calibrating, _closing_catastrophes, _fund_inputs, _scenario_inputs
from ._economy import of_models
from ._refusals import named

REGIMES = ("regime", "regime_before", "regime_after")
_OF_A_REGIME = {"facts": "facts_{}", "curve": "curves_{}", "curve_parameters": "basis_{}"}
_IN_FILES = (
    *("cash_flows", "counterparties", "claims", "segments", "origins", "links", "business", "book_treaties"),
    *("policies", "assumptions", "tables", "model_points", "life_tables", "lapse_tables"),
)
_TABLES = (*_IN_FILES, "holdings", "fund_holdings")
"""A header with nothing under it is no table."""
_LISTS = (*_closing_catastrophes.TABLES, "treaties", "own_flows")
"""These can be files too."""
ROW_BY_ROW = (
    *(*_LISTS, "own_charges", "life_reinsurers", "cash_flows", "counterparties", "segments", "origins", "links"),
    *("business", "book_treaties", "policies", "model_points", "hedges", "volumes", "lapse_groups", "covers"),
)
"""The tables whose other rows can be read without a faulty one."""


def _policies(tables: Tables, assumptions: Assumptions | None = None) -> None:
    """What policies need beside themselves.

    tables: of mortality, inception and recovery
    assumptions: by product
    """


def _swaptions(swaption_volatilities: SwaptionGrid | None = None, swaption_tolerance: Tolerance | None = None) -> None:
    """The calibration.

    swaption_volatilities: normal ones, by expiry and tenor; with none, the typed parameters are used
    swaption_tolerance: in basis points
    """


def _read_regime(cells: Numbers, place: Place) -> regimes.Regime:
    """A file goes through the reading, so that it is watched and frozen as the others are."""
    text = str(cells.grid[place[0]][place[1]])
    is_file = "." in text.strip("0123456789.")
    return regimes.load_regime(str(cells.reading.path(text, place))) if is_file else read_regime(cells, place)


def _read_policies_file(grid: Grid, reading: Reading) -> Any:
    return read_file(reading.path(str(grid[0][0]), (0, 0)), reading)


def _group(*bodies: Callable[..., Any], without: Collection[str] = (), **names: str) -> dict[str, Argument]:
    """By each function's own name for it."""
    declared = (argument for body in bodies for argument in arguments_of(body) if argument.name not in without)
    return {argument.name: replace(argument, name=names.get(argument.name, argument.name)) for argument in declared}


def _optional(name: str, read: Callable[[Grid, Reading], Any]) -> Argument:
    return Argument(name, "", Ranged(read), False, None)


_GENERAL = _group(insurer_arguments.closing, without=(*_OF_A_REGIME, "regime"), policies="lapse_groups")
_GENERAL["holdings"] = _optional("holdings", read_holdings)  # not remembered: the prior's files bear today's names
_OWN = _group(own_figures)
_CATASTROPHES = _group(
    scr_cat_losses,
    _closing_catastrophes.method,
    without=("unit", "regime", "upper_bound"),
    zone_correlations="zone_matrices",
)
_MARKETS = [
    {
        key: replace(argument, name=_OF_A_REGIME[key].format(k))
        for key, argument in _group(insurer_arguments.closing).items()
        if key in _OF_A_REGIME
    }
    | {"regime": Argument(name, "", Scalar(_read_regime), True, None)}
    for k, name in enumerate(REGIMES, start=1)
]
_BOOK = _group(
    book_arguments.valued,
    book_arguments.tables,
    without=("curve", "valuation_date", "regime"),
    treaties="book_treaties",
)
_POLICIES = {"policies": _optional("policies", read_policies), "file": _optional("policies_file", _read_policies_file)}
_POLICIES |= _group(_policies)
_FUND = _group(_fund_inputs.fund, without=("valuation_date",))
_FUND["holdings"] = Argument("fund_holdings", "", Ranged(savings.read_assets), True, None)
SWITCHED = {"allocation": "use_allocation", "target_rate": "use_target"}
"""Tables that may stay unfilled while their switch is off."""
_FUND |= {name: replace(_FUND[name], required=False) for name in SWITCHED}
_OPTIONS, _CALIBRATION = _group(_fund_inputs.options), _group(_swaptions)
_SOURCE = _group(_scenario_inputs.source, without=("scenario_file", "their_headings"))
# Each part is read only if one of these tables is filled.
_PARTS: Mapping[tuple[str, ...], tuple[Mapping[str, Argument], ...]] = {
    (): (_GENERAL, _OWN, _CATASTROPHES, *_MARKETS),
    ("claims", "segments", "origins", "links", "business", "book_treaties"): (_BOOK,),
    ("policies", "policies_file"): (_POLICIES,),
    ("model_points", "fund_holdings"): (_FUND, _OPTIONS, _SOURCE, _CALIBRATION),
}
NAMES = [argument.name for groups in _PARTS.values() for group in groups for argument in group.values()]


@dataclass(frozen=True)
class Case:
    """The insurer under one of the workbook's three regimes."""

    insurer: company.Insurer
    regime: regimes.Regime
    calibration: str
    """What the fit to the swaptions misses, if anything."""


class Inputs:
    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = values

    def _of(self, group: Mapping[str, Argument]) -> dict[str, Any]:
        return {key: self.values[argument.name] for key, argument in group.items()}

    def regime(self, k: int) -> regimes.Regime:
        regime: regimes.Regime = self.values[REGIMES[k]]
        return regime

    def catastrophes(self, unit: float) -> company.Catastrophes:
        return _closing_catastrophes.exposures(unit, self._of(_CATASTROPHES))

    @contextmanager
    def case(self, k: int) -> Iterator[Case]:
        """A refusal within it names the workbook's range."""
        own, names = self._of(_MARKETS[k]), {key: name.format(k + 1) for key, name in _OF_A_REGIME.items()}
        names["policies"] = next((x for x in ("policies_file", "policies") if self.values.get(x)), "lapse_groups")
        general, regime = self._of(_GENERAL), own.pop("regime")
        count = len(general["holdings"].holdings) if general["holdings"] else 0
        typed = len(general["counterparties"].lines) if general["counterparties"] else 0
        try:
            with named(**names), insurer_arguments.located(own["facts"]):
                insurer = replace(insurer_arguments.insurer_of(**own, **general), **self._of(_OWN))
                insurer = _closing_catastrophes.with_catastrophes(insurer, self._of(_CATASTROPHES), regime)
            with named(**names, treaties="book_treaties"), insurer_arguments.located(own["facts"]), of_models():
                day, fit = insurer.market.valuation_date, ""
                kinds = [*self._book(day), *self._policies()]
                if "model_points" in self.values:
                    fund, fit = self._fund(insurer, regime)
                    kinds.append(fund)
                yield Case(replace(insurer, liabilities=[*insurer.liabilities, *kinds]), regime, fit)
        except InputError as error:
            at = error.at
            if error.argument == "holdings" and isinstance(at, tuple) and isinstance(at[0], int) and at[0] >= count:
                raise type(error)("fund_holdings", error.reason, (at[0] - count, *at[1:])) from error
            if error.argument == "counterparties" and isinstance(at, tuple) and int(at[0]) >= typed:
                raise type(error)("counterparties", f"of a reinsurer that the closing adds: {error.reason}") from error
            raise

    def _book(self, day: Any) -> Iterator[company.Liability]:
        if "claims" in self.values:
            tables = self._of(_BOOK)
            claims = tables.pop("claims").claims(day, tables["year_end"], tables.pop("amounts"))
            yield company.NonLifeBook(reserving.Book(claims, valuation_date=day, **tables))

    def _policies(self) -> Iterator[company.Liability]:
        if "tables" in self.values:
            given = self._of(_POLICIES)
            if given["file"] and given["policies"]:
                raise InputError(
                    "policies_file", "takes the place of the table on the sheet Policies; clear one of them"
                )
            yield company.LifePolicies(given["file"] or given["policies"], given["tables"], given["assumptions"])

    def _fund(self, insurer: company.Insurer, regime: regimes.Regime) -> tuple[company.SavingsFund, str]:
        day = insurer.market.valuation_date
        if day is None:
            raise MissingInput("valuation_date", "is needed by the savings fund")
        for name, switch in SWITCHED.items():
            if self.values[switch] and self.values[name] is None:
                raise MissingInput(name, "is empty; fill it, or type no above it")
        with named(holdings="fund_holdings"):
            fund = _fund_inputs.options(**self._of(_OPTIONS))(_fund_inputs.fund(day, **self._of(_FUND)))
        source, model, missed = _scenario_inputs.source(**self._of(_SOURCE)), self.values["rate_model"], ""
        economy, (quotes, tolerance) = source.economy, self._of(_CALIBRATION).values()
        if quotes:
            if model not in _calibrating.TO_SWAPTIONS:
                raise InputError(
                    "swaption_volatilities", f"cannot calibrate {model}; choose another model, or clear them"
                )
            shift, factors = (getattr(economy.rates, name, None) for name in ("shift", "factors"))
            with named(volatilities="swaption_volatilities"):
                market = market_swaptions(_fund_inputs.Today(insurer.market, regime).curve, quotes)
                fit = _calibrating.to_swaptions(model, market, shift, factors or 2)
            economy, outside = replace(economy, rates=fit.model), abs(fit.errors) > (tolerance or 0.001)
            worst = f"{1e4 * abs(fit.errors).max():.0f} bp"
            missed = f"{outside.sum()} swaptions miss the tolerance, by up to {worst}." if outside.any() else ""
        return company.SavingsFund(fund, economy, source.sampling(fund)), missed


def needed(cells: Mapping[str, Grid]) -> list[tuple[Argument, Grid]]:
    """The inputs that this insurer's business calls for, each with its cells."""

    def given(name: str) -> Grid:
        grid = cells.get(name, [[None]])
        is_header = name in _TABLES and len(filled_rows(grid)) < 2 and not file_named(grid)
        is_folder = name.endswith("holdings") and sum(cell not in (None, "") for row in grid for cell in row) == 1
        is_unfilled = name in SWITCHED and all(row[-1] in (None, "", "Value") for row in grid)
        return [[None]] if is_unfilled or (is_header and not is_folder) else grid

    parts = (groups for tables, groups in _PARTS.items() if not tables or any(filled_rows(given(x)) for x in tables))
    arguments = (argument for groups in parts for group in groups for argument in group.values())
    return [(_from_file(argument), given(argument.name)) for argument in arguments]


def _from_file(argument: Argument) -> Argument:
    if not isinstance(kind := argument.kind, Ranged):
        return argument
    kind = row_by_row(kind) if argument.name in ROW_BY_ROW else kind
    return replace(argument, kind=or_file(kind) if argument.name in (*_IN_FILES, *_LISTS, "zone_matrices") else kind)


def reader(arguments: Collection[Argument]) -> Function:
    return Function("closing", "closing", "", tuple(arguments), lambda run, **values: Inputs(values), True)
