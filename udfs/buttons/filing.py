"""The button that turns a closing into its filing, and into the annex of its public report."""

import math
from collections.abc import Sequence
from itertools import count
from textwrap import wrap

from xlsolv import InputError, MissingInput, reporting

from ..cells.grid import Cell, Grid
from ..cells.reading import Fault
from ._closing_book import Workbook, closing_button
from ._declaration import NOT_WRITTEN, Blocks
from ._refusals import named
from .filing_inputs import FILING_NAMES, Drafted, drafted, prior_year

FILINGS = "xlsolv filings"
_LONGEST_LINE = 190


@closing_button("export_outcome", "export_templates", "export_rules", raw=FILING_NAMES)
def export(book: Workbook) -> Blocks:
    """Fills the filing, checks it, and writes it to a new folder beside the workbook, unless a rule blocks it."""
    if book.run.folder is None:
        raise Fault("the filing is written beside the workbook; save the workbook in a local folder first")
    found = drafted(book)
    draft, room = found.draft, book.run.room
    rules = sorted(draft.rules, key=lambda rule: (rule.holds, rule.is_warning))
    failed, warned = len(draft.failed), sum(not rule.holds for rule in rules) - len(draft.failed)
    tally = f"Of {len(rules):,} rules, {failed:,} fail and {warned:,} give a warning."
    if failed and not found.is_overridden:
        outcome = [
            f"{NOT_WRITTEN}. {tally} Mend what they name on the sheet Export, or override them on the sheet Filing.",
            *draft.filing.notes,
        ]
    else:
        filing = draft.final(override=True)
        first = f"WRITTEN WITH RULES OVERRIDDEN. {tally}" if failed else f"Written. {tally}"
        outcome = [*_written(book, found, filing, rules, first), *draft.filing.notes]
    return {
        "export_outcome": _lines(outcome, room["export_outcome"][0]),
        "export_templates": [[*row] for row in reporting.statuses(draft.filing)],
        "export_rules": [*map(_row, rules[: room["export_rules"][0]])],
    }


def _lines(outcome: Sequence[str], room: int) -> Grid:
    """The files are written by now, so a block that is too short is no reason to refuse."""
    lines = [part for text in outcome for part in wrap(text, _LONGEST_LINE)]
    if (over := len(lines) - room + 1) > 1:
        lines[room - 1 :] = [f"{over} more lines are not shown. Insert rows above this one, and press Export again."]
    return [[line] for line in lines]


def _row(rule: reporting.RuleCheck) -> list[Cell]:
    sides = [x if math.isfinite(x) else None for x in (rule.left, rule.right)]
    return [
        reporting.verdict(rule),
        f"{rule.template} {rule.over}".strip(),
        rule.statement,
        *sides,
        ", ".join(rule.cells[:20]),
    ]


def _written(
    book: Workbook, found: Drafted, filing: reporting.Filing, rules: Sequence[reporting.RuleCheck], first: str
) -> list[str]:
    """Each export has a folder of its own, so that none replaces a filing that was sent."""
    assert book.run.folder
    prior = None if filing.is_quarterly else prior_year(book, found)
    stem = f"{filing.reference_date} {'quarterly' if filing.is_quarterly else 'annual'}"
    folders = (book.run.folder / FILINGS / f"{stem}{f' ({k})' * (k > 1)}" for k in count(1))
    folder = next(one for one in folders if not one.exists())
    said = [first, f"The files are in the folder {FILINGS}/{folder.name}, beside this workbook."]
    with named(dpm="annotated_templates", prior="prior_filing"):
        for ending in (".csv", ".xlsx"):
            reporting.write_filing(filing, folder / f"{stem}{ending}", found.dpm)
        reporting.write_rules(rules, folder / "rules.xlsx")
        if not filing.is_quarterly:
            reporting.write_public_report(filing, folder / "public report.xlsx", prior)
    try:
        said += reporting.write_filing(filing, folder / f"{stem}.xbrl", found.dpm)
    except MissingInput as error:
        said.insert(1, f"NO XBRL: {error.reason}.")
    except InputError as error:
        said.insert(0, f"{NOT_WRITTEN} AS XBRL: {f'{error.at}: ' * bool(error.at)}{error.reason}. The other forms:")
    return said
