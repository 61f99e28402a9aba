"""The filing of a saved closing workbook, with no spreadsheet open."""

from dataclasses import dataclass
from pathlib import Path

from xlsolv import company, reporting

from .. import pressing
from ..buttons import Progress, Run
from ..buttons.filing_inputs import drafted, prior_year, workbook_of
from ..xlsx.book import Book
from .calculate import Host, recalculate
from .running import request_of


@dataclass(frozen=True)
class Filed:
    filing: reporting.Filing
    """Its notes say which rules were overridden, and which gave a warning."""
    prior: reporting.Filing | company.Closing | None
    """For `reporting.write_public_report`."""
    dpm: Path | None
    """EIOPA's workbook, if one was given here or on the sheet Filing."""


def filing_of(
    content: bytes | Book,
    folder: Path | None,
    quarterly: bool | None = None,
    override: bool = False,
    dpm: Path | None = None,
    with_prior: bool = False,
    progress: Progress = lambda share: None,
    host: Host = Host.EMBEDDED,
) -> Filed:
    """With no `quarterly`, the workbook says which. It raises `pressing.Refused`, as it does if a rule blocks it."""
    book = content if isinstance(content, Book) else Book(content)
    if book.value("template_name") != "closing" or not book.place("lei"):
        raise pressing.Refused("A filing comes from a closing workbook with the sheet Filing: see xlsolv new closing.")
    recalculate(book, host, folder)
    request = request_of(book, pressing.find("closing", "export"), folder)

    def work(run: Run) -> Filed:
        workbook = workbook_of(request.values, run)
        found = drafted(workbook, quarterly, dpm)
        filing = found.draft.final(override or found.is_overridden)
        return Filed(filing, prior_year(workbook, found) if with_prior else None, found.dpm)

    return pressing.within(request, work, progress)
