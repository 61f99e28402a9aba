"""The closing's own checks, the record of what it read, and the hidden sheet that it keeps its state on."""

from xlsolv import company

from ..kit import HEADING, Layout
from ..macros import Buttons
from ..scr import REMEDIES
from ._results import TEXT, block

_OTHERS = {
    "calibration": ("The model of rates meets every swaption", True),
    "renewed": ("Every input that a new date changes has been renewed since the prior", True),
    "exposure_files": ("No line is given twice in a file of catastrophe exposures", True),
}
_AS_IN_SCR = (
    *("kind", "absorbed", "lines", "counterparties", "volumes", "premiums", "activities", "catastrophes"),
    *("notional_mcrs", "future_profit"),
)
"""The checks that are mended on sheets which the two templates share."""
_FILES = 40
_YEARLY = ("plan", "distribution")
"""Their results may stay from an earlier valuation date, so that a quarter's closing needs no new plan."""
NEEDED = {"stress": "COUNT(stress_results)>0", "explain": "COUNT(causes)>0"}
"""By button, when its results must be current."""
NEEDED |= {button: f'{button}_day&""=valuation_day' for button in _YEARLY}


def lay_out(layout: Layout, buttons: Buttons) -> None:
    known = company.every_check() | _OTHERS
    store = layout.page("Store", "What the buttons keep. Do not edit it.", [12] * 16)
    for name, left, rows, columns in (("kept", 1, 300, 2), ("prior", 3, 1000, 4), ("findings", 7, 120, 2)):
        store.name(name, 2, left, rows, columns)
    for row, name in enumerate(known, start=2):
        store.put(row, 9, name)
    layout.check("The insurer has been closed", "COUNTA(figures)>0", '"Fill the yellow sheets, and press Close."')
    for name, (statement, is_doubt) in known.items():
        found = f'IFERROR(INDEX(findings,MATCH("{name}",INDEX(findings,0,1),0),2)&"","")'
        advice = f'"{REMEDIES[name]} "&' if name in _AS_IN_SCR else ""
        (layout.doubt if is_doubt else layout.check)(statement, f'{found}=""', advice + found)
    unknown = f'SUMPRODUCT((INDEX(findings,0,2)<>"")*(COUNTIF({store.area(2, 9, len(known))},INDEX(findings,0,1))=0))'
    remedy = '"A later xlsolv has found a fault that this workbook has no row for. Make a new one, with --from."'
    layout.check("No other check of the closing fails", f"{unknown}=0", remedy)

    page = layout.page("Record", "What the closing read", (60, 24))
    page.paragraph(1, "The sheet Runs gives the version, the seed and the regime.")
    row = block(buttons, page, 2, "close_files", "close", "Files", {"File": TEXT, "Fingerprint": TEXT}, _FILES)
    block(buttons, page, row, "input_prints", "close", "Inputs", {"Named range": TEXT, "Fingerprint": TEXT}, 130)
    page.sheet.fit_to_pages(1, 2)
    store.put(1, 10, "Files", HEADING)
    for k, button in enumerate(("close", "stress", "explain", "plan", "distribution")):
        if k:
            store.name(f"{button}_files", 2, 14 + 2 * k, _FILES, 2)
        # NOW makes each calculation look at the files again.
        changed = f'IF(COUNTA({button}_files)=0,"",XLSOLV_CHANGED_FILES({button}_files,NOW()))'
        store.formula(2 + k, 15, changed, {}, f"{button}_changed_files")
        remedy = f'"Press {button.capitalize()} again. These have changed: "&{button}_changed_files'
        holds = f'{button}_changed_files&""=""'
        if button in _YEARLY:
            store.name(f"{button}_day", 2 + k, 14)
            holds = f"OR({holds},NOT({NEEDED[button]}))"
            said = f'"The results of {button.capitalize()} are still those of "&{button}_day&"."'
            layout.notice(f'IF(OR({button}_day&""="",{NEEDED[button]}),"",{said})')
        layout.check(f"The files that {button.capitalize()} read are as they were", holds, remedy)
