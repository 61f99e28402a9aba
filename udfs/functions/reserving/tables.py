"""Triangles and reserves from a long table of claims or payments."""

import math
from itertools import compress
from typing import Annotated

import numpy as np

from xlsolv import InputError, reserving

from ...cells.details import Detail
from ...cells.grid import Cell, Grid, quoted
from ...cells.reserving.long_table import Books, ClaimsTable, Closing, Grain, Names
from ...cells.reserving.triangles import Amounts
from ...cells.scalars import Flag
from ...cells.tables import TEXT
from ...declaration import formula
from .chain_ladder import LastSigma
from .triangles import labelled_cells

_MAX_LISTED = 5


def _books(
    table: ClaimsTable,
    amounts: Amounts,
    column: Annotated[str, TEXT] | None = None,
    by: Names | None = None,
    valuation_date: Closing | None = None,
    origin_grain: Grain = "year",
    development_grain: Grain | None = None,
) -> Books:
    """The triangles of a long table.

    table: a header row, then an origin, a development or a payment date, and an amount in each row
    amounts: incremental for payments, or cumulative for amounts to date
    column: the header of the amounts, if several columns could be meant or its name is unusual
    by: the headers of the columns that tell triangles apart; the column segment or line of business if omitted
    valuation_date: the closing; later rows are left out. Required if the table has dates of payment or valuation
    origin_grain: year (if omitted), half-year or quarter
    development_grain: year, half-year or quarter; that of the origins if omitted
    """
    return table.books(amounts, column, by, (origin_grain, development_grain), valuation_date)


def _shown(cells: list[Cell]) -> list[str]:
    return [" ".join(cell.split()) if isinstance(cell, str) else quoted(cell) for cell in cells]


def _book(books: Books, segment: list[str] | None) -> int:
    names = [", ".join(_shown(key)) for key in books.keys]
    if segment is None and len(names) == 1:
        return 0
    wanted = reserving.folded(", ".join(_shown(list(segment or []))))
    for book, name in enumerate(names):
        if reserving.folded(name) == wanted:
            return book
    if not books.headers:
        raise InputError("by", "name the column in which to look for the segment")
    some = "; ".join(names[:_MAX_LISTED]) + ("…" if len(names) > _MAX_LISTED else "")
    raise InputError("segment", f"must name one of the table's {len(names):,} triangles: {some}")


def rows_table(books: Books, segment: list[str] | None) -> Detail:
    """how many rows went into the triangle, and how the table was read."""
    book, table = _book(books, segment), Detail()
    own, counted, amounts = np.asarray(books.ledger.books == book), books.stack.counted, books.ledger.amounts
    table.section("Rows", "Count", "Sum of amounts")
    groups = {"Up to the closing": own & counted, "After the closing": own & ~counted, "Of other segments": ~own}
    for title, rows in groups.items():
        table.row(title, rows.sum(), None if books.ledger.cumulative else amounts[rows].sum())
    table.row("Latest diagonal", None, books.stack.triangle(book).latest.sum())
    return table


@formula(family="Reserving", detail=rows_table, inputs=_books)
def triangle_from_table(books: Books, segment: Names | None = None) -> Grid:
    """The cumulative triangle of a long table of claims or payments, with its origins, and its ages in months.

    segment: which triangle, if the table holds several: its value in each column of by
    """
    triangle = books.stack.triangle(_book(books, segment))
    return labelled_cells(triangle)


def _cause(error: InputError, stack: reserving.Stack) -> str:
    if error.argument != "triangle" or not isinstance(error.at, tuple):
        return error.reason
    i, j = map(int, error.at)
    origin = f"origin {stack.origins[i]} " if "negative" in error.reason else ""
    return f"{origin}at {stack.developments[j]} months: {error.reason}"


@formula(family="Reserving", inputs=_books)
def reserve_by_segment(books: Books, last_sigma: LastSigma = "mack", allow_blanks: Flag = False) -> Grid:
    """The chain-ladder reserve, Mack's error and the one-year error of every triangle in a long table.

    last_sigma: how to extrapolate a sigma that has one link ratio: mack (if omitted), log-linear or regulation
    allow_blanks: yes to leave blank what a triangle cannot give, with the cause; if omitted, the whole call then fails
    """
    result = reserving.batch(books.stack, last_sigma)
    if result.causes and not allow_blanks:
        book, error = next(iter(result.causes.items()))
        count = f"{len(result.causes):,} triangle(s) fail; allow_blanks lists them"
        raise InputError("table", f"{count}. {', '.join(_shown(books.keys[book]))}: {_cause(error, books.stack)}")
    figures = result.latest, result.reserves, result.mack_msep**0.5, result.one_year_msep**0.5
    applied = zip(*(mask.tolist() for mask in result.rules.values()), strict=True)
    rows: list[list[Cell]] = [[*books.headers, "Latest", "Reserve", "Mack error", "One-year error", "Note"]]
    for book, (key, rules, *line) in enumerate(zip(books.keys, applied, *(x.tolist() for x in figures), strict=True)):
        if book in result.causes:
            line = [None if math.isnan(x) else x for x in line]
            rows.append([*key, *line, f"NO RESULT: {_cause(result.causes[book], books.stack)}"])
        else:
            rows.append([*key, *line, "; ".join(compress(result.rules, rules))])
    return rows
