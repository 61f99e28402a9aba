"""The filing that the named ranges of the closing template describe, with the result of each rule."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from xlsolv import InputError, company, reporting
from xlsolv.assets import name_key

from ..cells.alm.savings import BOOK_COLUMNS
from ..cells.assets.filed import Keeping, Record, leis_of
from ..cells.company.insurer import Items
from ..cells.dates import Date
from ..cells.grid import Grid
from ..cells.reading import Fault, Ranged, Reading
from ..cells.scalars import Amount, Count, Flag
from ..cells.scr.holdings import read_lines
from ..cells.table_files import file_named, filled_rows
from ..declaration import Argument, arguments_of
from ..functions.company import filing_tables as tables
from ..functions.life.policies import Name
from ._closing_book import Workbook
from ._closing_inputs import NAMES, Inputs, needed, reader
from ._closing_store import thawed, trimmed, unpacked
from ._declaration import Run
from ._files import FilePath
from ._refusals import named

YEARLY = {"line_results": "the sheet By line", "statutory_accounts": "the statutory accounts"}
"""Freeze keeps these too, so that figures left over from the prior are found."""
_A_YEAR = range(360, 372)
"""In days."""


def _particulars(
    undertaking: Name,
    lei: Name,
    authorised_in: Name,
    reporting_language: Name,
    submission_date: Date,
    accounting_standard: tables.Accounting,
    filing_period: tables.Period = "annual",
    financial_year_end: Date | None = None,
    composite_article: Count | None = None,
    is_resubmission: Flag = False,
    has_merged: Flag = False,
    run_off_business: tables.RunOff = "none",
    report_page: Name | None = None,
    report_file: Name | None = None,
    currency_scale: Amount | None = None,
    accepted_segments: Name | None = None,
    annotated_templates: FilePath | None = None,
    prior_filing: FilePath | None = None,
    override_for: Date | None = None,
    line_results: tables.LineResults | None = None,
    line_provisions: tables.LineProvisions | None = None,
    statutory_accounts: Items | None = None,
    asset_details: tables.AssetDetails | None = None,
    derivative_details: tables.DerivativeDetails | None = None,
    fund_shares: tables.FundShares | None = None,
    leis: tables.Leis | None = None,
    other_cells: tables.OtherCells | None = None,
    all_checks: Flag = True,
) -> None:
    """What a filing needs beside the closing.

    undertaking: its name
    lei: its own
    authorised_in: a country's code
    reporting_language: a language's code
    submission_date: the day of filing
    accounting_standard: IFRS or local GAAP
    filing_period: annual or quarterly
    financial_year_end: of the year that the closing is in
    composite_article: 2 or 5
    is_resubmission: yes or no
    has_merged: yes or no
    run_off_business: none, partial, full or specialised
    report_page: an address
    report_file: an address
    currency_scale: the units of the currency in one unit of the amounts
    accepted_segments: their names, between semicolons
    annotated_templates: EIOPA's workbook
    prior_filing: last year's
    override_for: the valuation date, so that it does not outlast this closing
    line_results: premiums, claims and expenses
    line_provisions: of the user's own models
    statutory_accounts: by row of S.02.01
    asset_details: by name
    derivative_details: by name
    fund_shares: what funds hold that are not looked through
    leis: by name
    other_cells: in the form of the CSV export
    all_checks: the workbook's verdict
    """


_RANGES = {
    **{"name": "undertaking", "country": "authorised_in", "language": "reporting_language", "scale": "currency_scale"},
    **{"accounting": "accounting_standard", "year_end": "financial_year_end", "run_off": "run_off_business"},
    **{"results": "line_results", "provisions": "line_provisions", "statutory": "statutory_accounts"},
    **{"accepted": "accepted_segments", "prior": "prior_filing", "given": "other_cells", "dpm": "annotated_templates"},
}
"""By the core's name for each."""
_SAME = (
    "lei",
    "submission_date",
    "composite_article",
    "is_resubmission",
    "has_merged",
    "report_page",
    "report_file",
    "leis",
    "fund_shares",
)
_ARGUMENTS = arguments_of(_particulars)
FILING_NAMES = (*(argument.name for argument in _ARGUMENTS), "prior")
"""The named ranges that a filing reads beside those of the closing."""


@dataclass(frozen=True)
class Drafted:
    draft: reporting.Draft
    is_overridden: bool
    """Whether the workbook says that failing rules are not to stop this closing's filing."""
    prior: reporting.Filing | None
    dpm: Path | None


def workbook_of(values: Mapping[str, Grid], run: Run) -> Workbook:
    """From the named ranges, by their names."""
    return Workbook({name: values.get(name, [[None]]) for name in (*NAMES, *FILING_NAMES)}, values.get("kept"), run)


def drafted(book: Workbook, quarterly: bool | None = None, dpm: Path | None = None) -> Drafted:
    """The filing of a closing workbook, with its rules. With no `quarterly`, the workbook says which one it is."""

    def work(inputs: Inputs) -> Drafted:
        values, closing = inputs.values, book.closing(inputs, 0, 0, 0.4)
        is_quarterly = values["filing_period"] == "quarterly" if quarterly is None else quarterly
        day, mapping = closing.insurer.market.valuation_date, dpm or values["annotated_templates"]
        if values["override_for"] not in (None, day):
            raise InputError("override_for", f"is not this closing's date, {day}; clear it, or type that date")
        listed, leis = _listed(book)
        parts = {name: values[name] or [] for name in ("asset_details", "derivative_details")} | listed
        typed = {name_key(name) for name in values["leis"] or ()}
        leis = {name: code for name, code in leis.items() if name not in typed} | (values["leis"] or {})
        with named(**_RANGES), _in_its_table(parts):
            particulars = _of_the_workbook(
                {**values, "leis": leis},
                inputs.catastrophes(closing.insurer.unit),
                [x for part in parts.values() for x in part],
            )
            particulars = _with_files(particulars, values, closing, is_quarterly, mapping)
            found = reporting.draft(closing, particulars, is_quarterly)
        failing = [] if values["all_checks"] else ["see the sheet Checks"]
        own = [
            reporting.lacking("Closing", "The workbook's checks hold", failing),
            reporting.lacking(
                "Closing", "The accounts' figures are renewed since the prior", _left_over(book, found.filing)
            ),
        ]
        return Drafted(
            replace(found, rules=[*own, *found.rules]), bool(values["override_for"]), particulars.prior, mapping
        )

    return book.result(work, [(argument, _without_header(book.cells[argument.name])) for argument in _ARGUMENTS])


def _left_over(book: Workbook, filing: reporting.Filing) -> Iterator[str]:
    prior = unpacked(book.cells["prior"])
    if prior and prior["day"] != str(filing.reference_date):
        for name in [*YEARLY][: 1 if filing.is_quarterly else None]:
            if book.holds_figures(name) and prior["cells"].get(name) == trimmed(book.cells[name]):
                yield YEARLY[name]


def _without_header(grid: Grid) -> Grid:
    """A header with nothing under it is no table."""
    is_header = len(grid) > 1 and len(filled_rows(grid)) == 1 and not file_named(grid)
    return [[None]] if is_header else grid


def _of_the_workbook(
    values: Mapping[str, Any], catastrophes: company.Catastrophes, assets: list[Record]
) -> reporting.Particulars:
    stated = {key: values[_RANGES.get(key, key)] for key in (*_RANGES, *_SAME) if key not in ("prior", "given", "dpm")}
    stated["accepted"] = [name.strip() for name in (stated["accepted"] or "").split(";") if name.strip()]
    stated["lei"] = stated["lei"].upper().removeprefix("LEI/")
    return reporting.Particulars(
        **{k: x for k, x in stated.items() if x is not None}, assets=assets, catastrophes=catastrophes
    )


def _with_files(
    particulars: reporting.Particulars,
    values: Mapping[str, Any],
    closing: company.Closing,
    is_quarterly: bool,
    dpm: Path | None,
) -> reporting.Particulars:
    given, market, prior = values["other_cells"] or {}, closing.insurer.market, None
    if isinstance(given, Path) and market.valuation_date:
        whole = reporting.Filing(particulars.lei, market.valuation_date, market._home, is_quarterly)
        with named(path="given", filing="given"):
            given = reporting.read_filing(given, dpm, whole)
    if values["prior_filing"] and not is_quarterly:
        with named(path="prior", filing="prior"):
            prior = reporting.read_filing(values["prior_filing"], dpm)
    return replace(particulars, given=given, prior=prior)


def _listed(book: Workbook) -> tuple[dict[str, list[Record]], dict[str, str]]:
    """The filed columns of the insurer's own list of holdings, and then of the savings fund's; and their LEIs."""
    found, first, leis = {}, 0, defaultdict[str, set[str]](set)
    for argument, grid in needed(book.cells):
        if argument.name in ("holdings", "fund_holdings") and filled_rows(grid):
            sources = Keeping(BOOK_COLUMNS if argument.name == "fund_holdings" else {})

            def read(cells: Grid, reading: Reading, sources: Keeping = sources) -> Any:
                return read_lines(cells, reading, sources)

            own = Argument(argument.name, "", Ranged(read), True, None)
            outcome = book.run.call(reader([own]), [grid], book.files, lambda inputs: inputs.values)
            if isinstance(outcome, Fault):
                raise outcome
            lines = outcome[0][argument.name]
            found[argument.name], first = sources.records(lines, first), first + lines.count
            for name, code in leis_of(lines):
                leis[name].add(code)
    return found, {name: min(codes) for name, codes in leis.items() if len(codes) == 1}


@contextmanager
def _in_its_table(parts: Mapping[str, Sequence[Record]]) -> Iterator[None]:
    """The core has the descriptions of the assets as one list."""
    try:
        yield
    except InputError as error:
        if error.argument == "assets" and isinstance(error.at, tuple):
            name, k, record = [(name, *each) for name, part in parts.items() for each in enumerate(part)][
                int(error.at[0])
            ]
            if "line" in record:
                raise InputError(name, f"{record.get('C0040')}, {error.at[1]}: {error.reason}") from error
            raise InputError(name, error.reason, (k, error.at[1])) from error
        if error.argument in ("filing", "given"):
            raise InputError(
                error.argument.replace("filing", ""), f"{error.at}: " * bool(error.at) + error.reason
            ) from error
        raise


def prior_year(book: Workbook, found: Drafted) -> reporting.Filing | company.Closing | None:
    """Last year's filing if it is given, or else the frozen prior if it is a year old and in euros."""
    filing = found.draft.filing
    if found.prior or filing.currency != "EUR" or not filled_rows(book.cells["prior"]):
        return found.prior
    stored = thawed(book.cells["prior"], book.run.folder)
    if stored.day == "None" or (filing.reference_date - date.fromisoformat(stored.day)).days not in _A_YEAR:
        return None
    return book.of_prior(stored, lambda earlier, inputs: earlier.closing(inputs, 0, 0.7, 1))
