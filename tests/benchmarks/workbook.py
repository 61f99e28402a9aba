"""The scr workbook as a user feels it, beside the commit before its redesign, which runs its own template."""

import math
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.benchmarks.portfolio import filled, with_example_of
from tests.benchmarks.race import Ceiling, Finished
from tests.benchmarks.versions import Version
from xlsolv_udfs.hosts.libreoffice import office
from xlsolv_udfs.xlsx.book import Book

BEFORE = "55c2b1d"
HOLDINGS, MANY, ROUNDS = 2000, 20_000, 3
_SAME = 1e-6
"""Corrections since then, such as that of coupons at the end of a month, move the SCR by less."""
_ceilings = []


def races():
    if sys.platform != "linux":
        print("The suite workbook is skipped: it reads times and memory from Linux's /proc")
        return
    with tempfile.TemporaryDirectory() as folder:
        today, before = Version(Path(folder, "today")), Version(Path(folder, "before"), BEFORE)
        print("The workbook's times are processor time")
        yield from _calc(today, before)
        if office.find_program():
            yield _edit(today, before)
        else:
            print("The edit in Calc is skipped: LibreOffice is not installed")
        demo, was = (version.command("demo", "demo") for version in (today, before))
        assert not demo.failures
        yield Finished("xlsolv demo", [demo.seconds] * 3, f"commit {BEFORE}", [was.seconds] * 3, 1)
        _ceilings.append(Ceiling("Peak memory of xlsolv demo", demo.megabytes, 1500))


def ceilings():
    return _ceilings


def _saved(version, count, name, today):
    """Fills and calculates a workbook, as a user's holds values. Gives its SCR, and whether all its checks hold."""
    (version.folder / "filled.xlsx").write_bytes(filled(with_example_of(version.template, today.template), count))
    version.command("calc", "filled.xlsx", "-o", name)
    book = Book((version.folder / name).read_bytes())
    return book.named("total_scr")[0][0], book.named("all_checks") == [[True]]


def _calc(today, before):
    (ours, sound), (theirs, was_sound) = (_saved(version, HOLDINGS, "scr.xlsx", today) for version in (today, before))
    assert sound and was_sound and math.isclose(ours, theirs, rel_tol=_SAME), (ours, sound, theirs, was_sound)
    _, many_sound = _saved(today, MANY, "many.xlsx", today)
    turns = (today, "scr.xlsx"), (before, "scr.xlsx"), (today, "many.xlsx")
    rounds = [[version.command("calc", name, "-o", "out.xlsx") for version, name in turns] for _ in range(ROUNDS)]
    few, old, many = ([ran.seconds for ran in runs] for runs in zip(*rounds, strict=True))
    yield Finished(f"xlsolv calc of scr with {HOLDINGS:,} holdings", few, f"at {BEFORE}", old, 4)
    title, last = f"xlsolv calc with {MANY:,} holdings", rounds[-1][-1]
    _ceilings.append(Ceiling(title, median(many) / median(few), 10, f"times as long as with {HOLDINGS:,}"))
    _ceilings.append(Ceiling(f"{title}, peak memory", last.megabytes, 1000))
    _ceilings.append(Ceiling(f"{title}, failing", last.failures + (not many_sound), 1, "formulas, all_checks included"))


def _edit(today, before):
    ours, theirs = today.edit_in_calc(), before.edit_in_calc()
    for new, old in zip(ours["edits"], theirs["edits"], strict=True):
        assert new["checks"] == old["checks"] == 1 and math.isclose(new["scr"], old["scr"], rel_tol=_SAME), (new, old)
    assert len({edit["scr"] for edit in ours["edits"]}) == len(ours["edits"]), "an edit did not reach the SCR"
    passes = {"an edit": (ours["edits"][0], theirs["edits"][0]), "a whole pass": (ours["whole"], theirs["whole"])}
    for title, (new, old) in passes.items():
        then = f"{old['cells']:,} at {BEFORE}, ratio {old['cells'] / new['cells']:.1f}"
        _ceilings.append(Ceiling(f"Sent to Python in {title} ({then})", new["cells"], 500_000, "cells"))
    new, old = ([edit["seconds"] for edit in seen["edits"]] for seen in (ours, theirs))
    return Finished(f"One holding edited in Calc, among {HOLDINGS:,}", new, f"at {BEFORE}", old, 5)
