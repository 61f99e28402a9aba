"""From a closing to its filing, by way of the rules."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .._checks import of_type
from .._errors import InputError
from .._frames import Columns, Tabular, of_each
from .._pandas import takes_pandas
from ..company import Closing
from ..regimes import Regime, load_regime
from ._content import asset_rules, assets, balance, basics, catastrophes, claims, life, non_life, premiums, requirement
from ._content.cells import by_sheet, gathered, screen_cells
from ._content.job import REVISED, Job
from ._content.layouts import is_open, layouts
from ._content.particulars import Particulars
from ._expressions import Expression, Key
from ._files.sheets import Sheets, listed
from ._files.target import output
from ._filing import Filing, Value
from ._rules import RuleCheck, checked

_QUOTED, _LONGEST_NOTE = 3, 20
_REGIMES = {False: "2020", True: "2027"}


def described(rule: RuleCheck) -> str:
    """A rule that fails, in a line."""
    sides = f" ({rule.left:,.2f} against {rule.right:,.2f})" * ("Not so:" not in rule.statement)
    return f"{' '.join(filter(None, (rule.template, rule.over)))}: {rule.statement}{sides}"


@dataclass(frozen=True, eq=False)
class Draft(Tabular):
    """A filing with the result of each rule, whether or not they hold. Build it with `draft`."""

    filing: Filing
    rules: Sequence[RuleCheck]

    _shown = ("filing", "failed")

    @property
    def failed(self) -> Sequence[RuleCheck]:
        """Those that block the filing. A warning does not."""
        return [rule for rule in self.rules if not (rule.holds or rule.is_warning)]

    def final(self, override: bool = False) -> Filing:
        """The filing, if no rule blocks it. With `override`, its notes say which rules failed."""
        failed = [*map(described, self.failed)]
        count = f"{len(failed):,} rule{'s fail' if len(failed) > 1 else ' fails'}"
        if failed and not override:
            reason = f"{count}, so it is not written unless you override. {'. '.join(failed[:_QUOTED])}"
            raise InputError("filing", reason)
        warnings = [f"Warning: {described(rule)}" for rule in self.rules if rule.is_warning and not rule.holds]
        notes = [f"OVERRIDDEN: {count}.", *(f"Overridden: {x}" for x in failed[:_LONGEST_NOTE])] if failed else []
        return replace(self.filing, notes=(*notes, *warnings[:_LONGEST_NOTE], *self.filing.notes))

    def _columns(self) -> Columns:
        names = "template", "number", "over", "statement", "left", "right", "holds", "is_warning", "cells"
        return of_each(self.rules, *names)


@takes_pandas()
def draft(closing: Closing, particulars: Particulars, quarterly: bool = False) -> Draft:
    """What `filing` gives, with the result of every rule, and with no refusal if some fail.

    Its `failed` lists at once all that the filing lacks, and its `to_frame()` lists every rule.
    """
    of_type("closing", closing, Closing)
    of_type("particulars", particulars, Particulars)
    job = Job(closing, particulars, quarterly)
    if isinstance(given := particulars.given, Filing) and (given.lei, given.reference_date) != (
        particulars.lei,
        job.day,
    ):
        raise InputError("given", f"is of {given.lei} at {given.reference_date}, and not of this undertaking and date")
    job.cells |= screen_cells(closing)
    for part in (
        basics,
        premiums,
        life,
        non_life,
        assets,
        *(() if quarterly else (balance, claims, requirement, catastrophes)),
    ):
        part.fill(job)
    _of_the_closing(job)
    found = Filing(particulars.lei, job.day, job.currency, quarterly, gathered(job), job.tables)
    found = replace(found, cells={**found.cells, **basics.content(job, found.templates)}, notes=job.notes)
    return Draft(found, sorted([*job.findings, *filing_rules(found, closing.regime)], key=lambda rule: rule.template))


@takes_pandas()
def filing(closing: Closing, particulars: Particulars, quarterly: bool = False, override: bool = False) -> Filing:
    """The annual or the quarterly filing of a solo undertaking under the standard formula.

    The reference date, which is the closing's valuation date, settles the taxonomy. A filing that fails a rule is
    refused. `draft` shows every rule.

    Parameters
    ----------
    closing
        What `company.close` gives.
    particulars
        What no calculation gives, such as the LEI and the year's premiums.
    quarterly
        Whether it is the quarterly filing.
    override
        Whether to give the filing although rules fail. Its notes then say so, and list them.

    Returns
    -------
    Filing
        For `write_filing` and `write_public_report`.

    Examples
    --------
    >>> from datetime import date
    >>> import pandas as pd
    >>> from xlsolv import company, reporting, solvency
    >>> from xlsolv.scr import portfolio
    >>> market = portfolio.Market(pd.Series({1: 0.0, 30: 0.0}), valuation_date=date(2026, 12, 31))
    >>> holdings = pd.DataFrame({"name": ["Offices"], "asset_class": "property", "market_value": 100})
    >>> closing = company.close(company.Insurer("reinsurance", market, holdings, [], solvency.Tax(), 1e6))
    >>> particulars = reporting.Particulars(
    ...     name="Example Re", lei="5493001KJTIIGC8Y1R12", country="FR", language="en", accounting="ifrs",
    ...     submission_date=date(2027, 2, 1), year_end=date(2026, 12, 31),
    ... )
    >>> found = reporting.filing(closing, particulars, quarterly=True, override=True)
    >>> found.cells[reporting.Cell("S.02.01", "R0080", "C0010")], found.notes[0][:10]
    (100000000.0, 'OVERRIDDEN')
    """
    return draft(closing, particulars, quarterly).final(override)


def _of_the_closing(job: Job) -> None:
    """A doubt may be accepted in the workbook, so it is only a warning here."""
    for is_doubt, statement in ((False, "The closing's checks hold"), (True, "The closing's doubts find nothing")):
        failing = (x.statement for x in job.closing.checks if not x.holds and x.is_doubt == is_doubt)
        job.lacks("Closing", statement, failing, is_doubt)
    name = job.closing.regime.name
    is_wrong = name in ("2016", *_REGIMES.values()) and name != _REGIMES[job.is_revised]
    job.lacks("Closing", "The regime is that of the reference date", [f"regime {name} at {job.day}"] * is_wrong)


def filing_rules(filing: Filing, regime: Regime | str | int | None = None) -> list[RuleCheck]:
    """The rules within and across the templates that xlsolv fills, on any filing: ours, or one that was read.

    Each allows for amounts that are rounded to units, and for ratios that are rounded to four decimals.

    Parameters
    ----------
    filing
        What `filing` or `read_filing` gives.
    regime
        For the MCR's factors and the market correlations. If it is left out, it is that of the reference date.

    Returns
    -------
    list of RuleCheck
        Each with its two sides and its cells. A rule none of whose cells is filled is left out.

    Examples
    --------
    >>> from datetime import date
    >>> from xlsolv import reporting
    >>> cells = {("S.02.01", "R0100", "C0010"): 90.0, ("S.02.01", "R0110", "C0010"): 80.0}
    >>> found = reporting.Filing("5493001KJTIIGC8Y1R12", date(2026, 12, 31), "EUR", True, cells)
    >>> [(rule.left, rule.right, rule.holds) for rule in reporting.filing_rules(found) if rule.number == "BV318"]
    [(90.0, 80.0, False)]
    """
    is_revised, sheets = filing.reference_date >= REVISED, by_sheet(filing.cells)
    chosen = load_regime(_REGIMES[is_revised] if regime is None else regime)
    common = {key: value for (_, sheet), cells in sheets.items() if not sheet for key, value in cells.items()}
    found, filled = [*basics.rules(filing), *asset_rules.rules(filing)], {code for code, _ in sheets}
    for (code, sheet), own in sheets.items():
        cells = own if sheet else common

        def is_due(*sides: Expression, cells: Mapping[Key, Value] = cells) -> bool:
            read = [side.cells for side in sides if side.cells]
            if not all(any(is_open(key, filing.is_quarterly, is_revised) for key in keys) for keys in read):
                return False
            return len(read) == 1 or any(key in cells for keys in read for key in keys)

        line = f", {dict(sheet).get('Z0010', '').partition(' [')[0]}" * bool(sheet)
        rules = checked(layouts()[code], cells, filled, 1, chosen, layouts, is_due)
        found += (replace(rule, over=(rule.over + line).lstrip(", ")) if line else rule for rule in rules)
    return sorted([*found, *claims.against_provisions(filing)], key=lambda rule: rule.template)


def write_rules(rules: Sequence[RuleCheck], path: Path) -> None:
    """A workbook with a line for each."""
    headings = "Result", "Template", "Number", "For", "Rule", "Left side", "Right side", "Cells"
    lines = (
        (
            verdict(x),
            x.template,
            x.number,
            x.over,
            x.statement,
            *(y if math.isfinite(y) else None for y in (x.left, x.right)),
            ", ".join(x.cells[:500]),
        )
        for x in rules
    )
    with output(path) as file, Sheets(file) as out:
        listed(out, "Rules", headings, lines, 9, 10, 12, 12, 90, 18, 18, 60)


def verdict(rule: RuleCheck) -> str:
    return "Holds" if rule.holds else "Warning" if rule.is_warning else "FAILS"
