import errno
import io
import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy
import pytest
from pytest import approx
from typer.testing import CliRunner

from tests.udfs.books import RHO_80, book, parts, read
from tests.workbooks.filling import Filling
from xlsolv_udfs.cells.grid import CellError
from xlsolv_udfs.cli import commands, doctor, installing
from xlsolv_udfs.hosts.calculate import Host, Outcome, calculate
from xlsolv_udfs.hosts.libreoffice import office
from xlsolv_udfs.hosts.machine import Finding, HostError
from xlsolv_udfs.xlsx import links, package
from xlsolv_udfs.xlsx.book import Book
from xlsolv_workbooks import TEMPLATES

SOUND = book({"A1": 0.1, "B1": "=RHO(A1,0.8)"})


@pytest.fixture(autouse=True)
def programs(monkeypatch, tmp_path):
    """An empty folder to work in, and absent stand-ins, so that no test touches a real installation."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(installing, "data_folder", lambda: tmp_path / "data")
    monkeypatch.setattr(installing, "log_file", lambda: tmp_path / "data" / "log")
    monkeypatch.setattr("xlsolv_udfs.buttons.runs_folder", lambda: tmp_path / "cache" / "runs")
    for host, real in doctor.PROGRAMS.items():
        monkeypatch.setitem(doctor.PROGRAMS, host, SimpleNamespace(TITLE=real.TITLE, is_present=lambda: False))
    return doctor.PROGRAMS


def xlsolv(line):
    return CliRunner().invoke(commands.app, line.split(), catch_exceptions=False)


def calc(content, options="-o out.xlsx", name="in.xlsx"):
    Path(name).write_bytes(content)
    result = xlsolv(f"calc {name} {options}")
    assert Path(name).read_bytes() == content
    return result


def files():
    return sorted(path.name for path in Path().iterdir())


@pytest.fixture
def one_template(monkeypatch):
    """The others take minutes, and test_templates.py builds each."""
    monkeypatch.setattr("xlsolv_udfs.cli.commands.TEMPLATES", {"quickstart": TEMPLATES["quickstart"]})


def test_demo_prints_the_published_figures(one_template):
    result = xlsolv("demo")
    assert result.exit_code == 0
    assert {"0.08218017", "37,148,321.45", "2,180,795.02", "5.2109%", "TRUE"} <= set(result.stdout.split())
    assert {path.stem for path in Path("demo").iterdir()} == {"quickstart"}


@pytest.mark.parametrize("line", ["demo .", "new quickstart"])
def test_a_filled_template_is_replaced_only_by_force(one_template, line):
    Path("quickstart.xlsx").write_bytes(b"my work")
    assert xlsolv(line).exit_code == 2
    assert Path("quickstart.xlsx").read_bytes() == b"my work"
    assert xlsolv(f"{line} --force").exit_code == xlsolv(line).exit_code == 0
    assert read(Path("quickstart.xlsx").read_bytes(), "C5", "Summary") == approx([RHO_80])


def test_new_with_no_name_says_which_template_does_which_job():
    result = xlsolv("new")
    assert (result.exit_code, files(), xlsolv("new --blank").exit_code) == (0, [], 2)
    assert all(template.job in result.stdout for template in TEMPLATES.values())


def test_functions_are_found_by_a_plain_word():
    found = xlsolv("functions risk margins").stdout
    assert found.startswith("RISK_MARGIN") and "RHO(" not in found
    assert xlsolv("functions giraffe").exit_code == 1


def test_an_unknown_template_is_refused_with_the_choices():
    result = xlsolv("new quick")
    assert (result.exit_code, files()) == (2, [])
    assert "quickstart" in result.stderr


def test_calc_writes_the_values_to_a_copy():
    result = calc(SOUND)
    assert (result.exit_code, result.stderr, files()) == (0, "", ["in.xlsx", "out.xlsx"])
    assert read(Path("out.xlsx").read_bytes(), "B1") == approx([RHO_80])


def test_failing_cells_are_each_listed_with_a_cause_and_the_copy_is_still_written():
    result = calc(book({"A1": 80, "B1": "=RHO(0.1,A1)", "C1": "=B1+1", "D1": "=RHO(0.1,0.8)"}))
    first, second = result.stderr.splitlines()
    assert result.exit_code == 1
    assert first.startswith("S!B1 #NUM! RHO, level (cell A1)")
    assert second.startswith("S!C1 #NUM! It uses cell B1")
    assert read(Path("out.xlsx").read_bytes(), "B1:D1") == [CellError.NUM, CellError.NUM, approx(RHO_80)]


def test_a_cause_that_the_consoles_code_page_lacks_does_not_crash():
    Path("in.xlsx").write_bytes(book({"A1": '=RHO("σ")'}))
    command = [sys.executable, "-m", "xlsolv_udfs.cli", "calc", "in.xlsx", "-o", "σ.xlsx"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, check=False)
    assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)
    assert done.stdout.startswith(b"Wrote")


@pytest.mark.parametrize("output", ["in.xlsx", "link.xlsx", "new/../in.xlsx", "out.xlsm", "in.xlsx/out.xlsx"])
def test_an_output_that_is_the_input_or_unusable_is_refused(output):
    Path("in.xlsx").touch()
    os.link("in.xlsx", "link.xlsx")
    assert calc(SOUND, f"-o {output}").exit_code == 2
    assert files() == ["in.xlsx", "link.xlsx"]


def test_a_full_disk_leaves_the_old_output_whole_and_no_draft(monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("out.xlsx").write_bytes(b"last month")
    monkeypatch.setattr(os, "fsync", full)
    result = calc(SOUND)
    assert (result.exit_code, files(), Path("out.xlsx").read_bytes()) == (2, ["in.xlsx", "out.xlsx"], b"last month")
    assert "No space" in result.stderr


@pytest.mark.parametrize("host", ["embedded", "libreoffice"])
def test_charts_formats_buttons_and_macros_are_kept(request, host):
    if host == "libreoffice":
        request.getfixturevalue("libreoffice")

    def more(workbook, sheet):
        chart = workbook.add_chart({"type": "line"})
        chart.add_series({"values": "=S!$A$1:$B$1"})
        workbook.add_chartsheet("Chart").set_chart(chart)
        workbook.add_vba_project(io.BytesIO(b"macros"), is_stream=True)
        sheet.insert_button("D4", {"macro": "run"})
        sheet.write_formula("B1", "=RHO(A1,0.8)", workbook.add_format({"num_format": "0.0%"}), 999)

    content = book({"A1": 0.1}, more=more)
    assert calc(content, f"-o out.xlsm --host {host}", "in.xlsm").exit_code == 0
    before, after = parts(content), parts(Path("out.xlsm").read_bytes())
    (value,) = read(Path("out.xlsm").read_bytes(), "B1")
    assert value == approx(RHO_80)
    sheet = "xl/worksheets/sheet1.xml"
    before[sheet] = before[sheet].replace(b">999<", b">%r<" % value)
    assert list(after) == list(before)
    # Only the quotes of an XML declaration may differ.
    assert [name for name in before if after[name].split(b"?>")[-1] != before[name].split(b"?>")[-1]] == []


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not an .xlsx"),
        (b"a;b\n1;2\n", "not an .xlsx"),
        (SOUND[:-200], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "password"),
        (package.zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "not an .xlsx"),
        (package.zipped(parts(SOUND) | {"xl/workbook.xml": "<"}), "damaged"),
        (package.zipped(parts(SOUND) | {"big": bytes(200_000)}), "unpacks past the limit"),
        (bytes(200_000), "over the limit"),
    ],
    ids=["empty", "csv", "cut short", "encrypted", "ods", "bad xml", "large unpacked", "large"],
)
def test_a_damaged_or_oversized_file_is_refused_in_one_line(monkeypatch, content, words):
    monkeypatch.setattr(package, "MAX_UNPACKED", 100_000)
    result = calc(content)
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, files()) == (2, ["in.xlsx"])
    assert words in line


def test_a_missing_host_is_not_replaced_by_another_in_silence(monkeypatch):
    monkeypatch.setattr(office, "find_program", lambda name: None)
    result = calc(SOUND, "-o out.xlsx --host libreoffice")
    assert (result.exit_code, files()) == (2, ["in.xlsx"])
    assert "install LibreOffice" in result.stderr


def test_install_with_no_program_does_not_claim_success():
    result = xlsolv("install")
    assert result.exit_code == 2
    assert "neither Excel" in result.stderr


def test_one_programs_failure_does_not_keep_the_other_from_installing(programs):
    def busy():
        raise HostError("close Excel")

    vars(programs[Host.EXCEL]).update(is_present=lambda: True, install=busy)
    vars(programs[Host.LIBREOFFICE]).update(is_present=lambda: True, install=lambda: "installed")
    result = xlsolv("install")
    assert result.exit_code == 2
    assert (result.stderr, result.stdout) == ("Excel: close Excel\n", "LibreOffice Calc: installed\n")


@pytest.mark.slow
def test_doctor_does_not_count_an_absent_program_as_a_fault():
    result = xlsolv("doctor")
    assert (result.exit_code, result.stdout.count("not found"), result.stdout.count("self-test cases give")) == (
        0,
        2,
        1,
    )


@pytest.mark.slow
def test_doctor_reports_a_faults_remedy_and_a_host_that_miscalculates(programs, monkeypatch):
    def stale(content, host=Host.EMBEDDED):
        return calculate(content) if host is Host.EMBEDDED else Outcome(content, [], [])

    vars(programs[Host.LIBREOFFICE]).update(is_present=lambda: True, examine=lambda: [Finding("absent", "Install it")])
    monkeypatch.setattr(doctor, "calculate", stale)
    result = xlsolv("doctor")
    assert result.exit_code == 1
    for words in ("FAULT absent", "Install it", "=SCR_MARKET(charges) gave 0.0", "do not rely", "Faults to mend: 2."):
        assert words in result.stdout


def test_uninstall_removes_the_log_and_the_runs_of_an_interrupted_grid(programs):
    for path in (Path("data/log"), Path("cache/runs/grid/1")):
        path.parent.mkdir(parents=True)
        path.touch()
    for program in programs.values():
        program.uninstall = lambda: "removed"
    assert (xlsolv("uninstall").exit_code, files()) == (0, [])


@pytest.mark.parametrize(
    ("option", "installed", "is_linked"),
    [("", False, False), ("", True, True), ("--host excel", False, True), ("--host libreoffice", True, False)],
)
def test_a_template_is_written_for_the_program_that_will_open_it(
    one_template, monkeypatch, option, installed, is_linked
):
    monkeypatch.setattr(doctor.excel, "is_installed", lambda: installed)
    assert (xlsolv(f"new quickstart {option}").exit_code, xlsolv(f"demo {option}").exit_code) == (0, 0)
    for path in ("quickstart.xlsx", "demo/quickstart.xlsx"):
        assert (b"[1]!RHO(" in parts(Path(path).read_bytes())["xl/worksheets/sheet1.xml"]) is is_linked


def test_export_calculates_first_and_refuses_to_replace_the_workbook():
    Path("in.xlsx").write_bytes(SOUND)
    assert xlsolv("export in.xlsx -o copy.xlsx").exit_code == 0
    assert read(Path("copy.xlsx").read_bytes(), "B1") == [approx(RHO_80)]
    for output, words in (("new/../in.xlsx", "the workbook itself"), ("copy.xlsm", "must end in .xlsx")):
        result = xlsolv(f"export in.xlsx -o {output}")
        assert (result.exit_code, words in result.stderr) == (2, True)
    assert (files(), Path("in.xlsx").read_bytes()) == (["copy.xlsx", "in.xlsx"], SOUND)


def test_export_lists_the_cells_that_fail():
    Path("in.xlsx").write_bytes(book({"A1": "=RHO(0.1,80)"}))
    result = xlsolv("export in.xlsx -o copy.xlsx")
    assert (result.exit_code, "S!A1 #NUM!" in result.stderr) == (1, True)
    assert read(Path("copy.xlsx").read_bytes(), "A1") == [CellError.NUM]


def test_the_report_has_versions_results_and_timings_but_no_home_folder(monkeypatch):
    findings = [Finding(f"absent from {Path.home() / 'x'}", "Install it")]
    monkeypatch.setattr(doctor, "examine", lambda: [("Excel", iter(findings))])
    assert [xlsolv("doctor --report").exit_code for _ in range(2)] == [1, 1]
    report = Path("xlsolv-report.txt").read_text(encoding="utf-8")
    assert f"numpy {numpy.__version__}" in report
    assert re.search(r"Excel\n  FAULT +\d+\.\d s  absent from ~.x\n", report)
    Path("mine.txt").write_text("mine")
    assert (xlsolv("doctor --report mine.txt").exit_code, Path("mine.txt").read_text()) == (2, "mine")


@pytest.mark.parametrize(("by_link", "by_mending"), [(True, True), (False, True), (True, False)])
def test_doctor_tries_each_way_of_binding_alone(monkeypatch, by_link, by_mending):
    def excel(content, folder, mend):
        assert links.is_linked(Book(content)) is not mend
        return calculate(content).content if (by_mending if mend else by_link) else content

    monkeypatch.setattr(doctor.automation, "recalculate_as_it_is", excel)
    link, mending = doctor._bindings()
    assert ("does not" not in link.text, link.mend, not mending.mend) == (by_link, "", by_mending)


@pytest.mark.parametrize(("options", "code"), [((), 0), (("--strict",), 1)])
def test_a_check_that_fails_is_warned_of_and_strict_makes_it_an_error(tmp_path, options, code):
    stored = Path(__file__).parents[1] / "promises" / "stored" / "quickstart-1.xlsx"
    filling = Filling(stored.read_bytes())
    last = filling.cells("premiums")[-1][0]
    last.parent.cell(last.row + 1, last.column, 5)
    (tmp_path / "book.xlsx").write_bytes(filling.saved())
    ran = CliRunner().invoke(
        commands.app, ["calc", str(tmp_path / "book.xlsx"), "-o", str(tmp_path / "out.xlsx"), *options]
    )
    assert (ran.exit_code, "all_checks is FALSE. Not true: " in ran.stderr, "yellow" in ran.stderr) == (
        code,
        True,
        True,
    )
    sound = CliRunner().invoke(commands.app, ["calc", str(stored), "-o", str(tmp_path / "out.xlsx"), *options])
    assert (sound.exit_code, sound.stderr) == (0, "")
