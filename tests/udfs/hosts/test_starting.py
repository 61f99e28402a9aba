"""A template with no example: blank, or filled from a workbook of the same template."""

import io
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from pytest import approx
from typer.testing import CliRunner

from tests.udfs.books import book
from tests.workbooks.filling import Filled, Filling, blocks
from xlsolv_udfs.cells.grid import Area
from xlsolv_udfs.cli import commands
from xlsolv_udfs.hosts import running
from xlsolv_udfs.hosts.starting import start
from xlsolv_udfs.hosts.starting._inputs import Inputs
from xlsolv_udfs.xlsx.book import Book
from xlsolv_udfs.xlsx.package import WorkbookError
from xlsolv_workbooks import TEMPLATES

STORED = Path(__file__).parents[2] / "promises" / "stored"


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def example(name):
    return Filling(TEMPLATES[name].path.read_bytes())


def carried(name, content, output="new.xlsx"):
    source = Path(f"old{TEMPLATES[name].path.suffix}")
    source.write_bytes(content)
    started = start(TEMPLATES[name], Path(output), [source])
    assert source.read_bytes() == content
    return Filled(started.content), "\n".join(started.notes)


def numbers(grid):
    return [cell for row in grid for cell in row if isinstance(cell, float)]


@pytest.mark.parametrize(
    "name", ["quickstart", "reserving", *(pytest.param(n, marks=pytest.mark.slow) for n in ("usp", "life"))]
)
def test_a_blank_template_says_how_to_begin_and_shows_none_of_the_example(name):
    started = start(TEMPLATES[name], Path("new"))
    blank = Book(started.content)
    assert blank.named("all_checks") == [[False]]
    assert started.notes[0].startswith("Not true: The workbook has your inputs.")
    cells = [sheet.get(*cell) for name, sheet in blank.sheets.items() if name != "Runs" for cell in sheet.filled()]
    assert [cell for cell in cells if isinstance(cell, float) and abs(cell) > 10_000] == []
    assert [cell for cell in cells if "Fictional" in str(cell) or "when the template" in str(cell)] == []
    with zipfile.ZipFile(io.BytesIO(started.content)) as archive:
        assert not any(b"<c:pt " in archive.read(part) for part in archive.namelist() if "charts/chart" in part)


def test_a_blank_template_keeps_its_headers_and_its_general_settings():
    blank = Filled(start(TEMPLATES["quickstart"], Path("new")).content)
    assert (blank["regime"], blank["level"], blank["sigma"]) == (2020, 0.8, None)
    assert blank["triangle"][:2] == [["Origin", *range(20)], [None] * 21]
    assert blank["charges"][1] == ["Interest down", None]


@pytest.mark.parametrize(
    "name",
    [
        "quickstart",
        "reserving",
        "ifrs17",
        *(pytest.param(n, marks=pytest.mark.slow) for n in ("scr", "usp", "provisions")),
    ],
)
def test_a_workbook_of_the_last_release_gives_its_figures_in_the_new_template(name):
    old = Filled((STORED / f"{name}-1.xlsx").read_bytes())
    new, notes = carried(name, old.content)
    assert [new[key] for _, key, _ in TEMPLATES[name].headlines] == approx(
        [old[key] for _, key, _ in TEMPLATES[name].headlines], rel=1e-9
    )
    assert "not carried" not in notes


@pytest.mark.slow
@pytest.mark.parametrize("name", ["alm", "var", "orsa", "mortality"])
def test_a_stored_workbook_with_buttons_loses_no_number_in_the_new_template(name):
    def typed(content):
        inputs = Inputs(Book(content))
        cells = (sheet.get(*cell) for title, sheet in inputs.book.sheets.items() for cell in inputs.typed(title))
        return Counter(cell for cell in cells if isinstance(cell, float))

    old = (STORED / f"{name}-1.xlsm").read_bytes()
    new, notes = carried(name, old, "new.xlsm")
    assert typed(old).total() > 20 and not typed(old) - typed(new.content)
    assert "not carried" not in notes


@pytest.mark.slow
def test_no_result_is_carried_and_the_button_gives_it_again():
    old = Filled((STORED / "life-1.xlsm").read_bytes())
    new, _ = carried("life", old.content)
    assert (new["best_estimate"], numbers(new["value_run"]), new["all_checks"]) == (None, [], False)
    assert Filled(running.run(new.content).content)["best_estimate"] == approx(old["best_estimate"])


@pytest.mark.slow
def test_typed_parameters_that_have_no_name_are_carried_by_their_labels():
    old = Book((STORED / "esg-1.xlsm").read_bytes())
    sheet, area = old.place("model_parameters")
    row = [labels[:3] for labels in old.named("model_parameters")].index(["Equity", "Black-Scholes", "Volatility"])
    old.paste(sheet, Area(area.top + row, area.left + 4), [[0.31]])
    new, _ = carried("esg", old.to_bytes())
    assert ["Equity", "Black-Scholes", "Volatility", 0.31] in new["model_parameters"]
    assert blocks(new.book, "simulate", scenarios=64)["neutral_martingales"]


def test_text_stays_text_and_a_formula_becomes_its_value():
    filling = example("ifrs17").type(inflows_1="=3*4000000+1", group_name_2="007", outflows_2=None)
    filling.cells("group_name_1")[0][0].value = "=1+1"
    filling.cells("group_name_1")[0][0].data_type = "s"
    new, notes = carried("ifrs17", filling.saved())
    assert [new[name] for name in ("group_name_1", "group_name_2", "inflows_1")] == ["=1+1", "007", 12_000_001]
    assert (new["outflows_2"], new.book.has_formula(*new.book.place("group_name_1"))) == (None, False)
    assert "formulas are carried as their values: Group 1!C5." in notes
    assert "Left empty: outflows_2." in notes
    assert notes.splitlines()[0] == new.book.sheets["Carried"].get(3, 2)


def test_a_header_and_labels_of_the_user_s_own_come_with_their_figures():
    filling = example("quickstart")
    filling.paste("triangle", [["Year", 1, 2, 3], [2024, 5, 8, 9], [2025, 6, 9], [2026, 7]], header=True)
    filling.cells("triangle")[1][1].number_format = "0.0000 €"
    filling.cells("charges")[3][0].value = "Actions"
    new, _ = carried("quickstart", filling.saved())
    assert [row[:5] for row in new["triangle"][:2]] == [["Year", 1, 2, 3, None], [2024, 5, 8, 9, None]]
    assert new["market_scr"] == approx(Filled(TEMPLATES["quickstart"].path.read_bytes())["market_scr"])
    assert Filling(new.content).cells("triangle")[1][1].number_format == "0.0000 €"


def lengthened(filling, name, rows):
    defined = filling.workbook.defined_names[name]
    start, _, last = defined.attr_text.rpartition("$")
    defined.attr_text = f"{start}${int(last) + rows}"
    return filling


@pytest.mark.slow
def test_a_long_table_is_enlarged():
    filling = lengthened(example("life"), "policies", 200)
    header = [cell.value for cell in filling.cells("policies")[0]]
    filling.paste("policies", [[f"P{k}", "Annuity", None, 1, "M", 70, 100] for k in range(700)])
    filling.paste("assumptions", [["Expense", None, None, None, 10]]).paste("tables", [["TD 88-90"]], header=True)
    new, _ = carried("life", filling.saved())
    assert (new["policies"][0], new["policies"][700][:2]) == (header, ["P699", "Annuity"])
    assert Filled(running.run(new.content).content)["policy_count"] == 700


def test_a_table_that_cannot_grow_is_refused():
    filling = lengthened(example("quickstart"), "triangle", 5).paste("triangle", [[k, 1] for k in range(25)])
    with pytest.raises(
        WorkbookError, match="triangle takes 26 rows by 21 columns, and the new workbook has room for 21"
    ):
        carried("quickstart", filling.saved())


def test_a_figure_past_the_edge_of_its_table_is_refused():
    filling = example("quickstart")
    filling.workbook["Triangle"]["C40"] = 5
    with pytest.raises(WorkbookError, match="Triangle!C40 lies outside its yellow table"):
        carried("quickstart", filling.saved())


def test_a_relative_path_follows_its_file_and_a_lost_file_or_sheet_is_named():
    Path("own.toml").write_bytes((STORED / "parameters-1.toml").read_bytes())
    filling = example("quickstart").type(regime="own.toml")
    new, notes = carried("quickstart", filling.saved(), "2027/new.xlsx")
    assert (new["regime"], "../own.toml" in notes) == ("../own.toml", True)
    filling.type(regime="gone.toml").workbook.create_sheet("Mine")
    new, notes = carried("quickstart", filling.saved())
    assert (new["regime"], new["all_checks"]) == ("gone.toml", False)
    assert "gone.toml, which was not found" in notes
    assert "are not carried: Mine." in notes


def test_an_accepted_finding_stays_accepted():
    statement = "The market scenarios are losses on the whole"
    doubted = example("quickstart").figures("charges", {"Equity": [-5]}).calculated()
    new, _ = carried("quickstart", doubted.accepting(statement).saved())
    assert (statement in doubted.failing, new["all_checks"]) == (True, True)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("quickstart --from old.xlsx -o old.xlsx --force", "would replace the workbook that it is filled from"),
        ("quickstart --from plain.xlsx", "plain.xlsx: it was not made from an xlsolv template"),
        ("quickstart --from gone.xlsx", "gone.xlsx cannot be read"),
        ("reserving --from old.xlsx", "the template quickstart does not fill reserving"),
        ("quickstart --kind life", "the same for every kind of insurer"),
        ("quickstart --blank -o plain.xlsx", "plain.xlsx is already there"),
    ],
)
def test_the_command_refuses(line, reason):
    files = {"old.xlsx": TEMPLATES["quickstart"].path.read_bytes(), "plain.xlsx": book({"A1": 1})}
    for name, content in files.items():
        Path(name).write_bytes(content)
    result = CliRunner().invoke(commands.app, ["new", *line.split()], catch_exceptions=False)
    assert (result.exit_code, reason in result.stderr) == (2, True), result.stderr
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == files


def test_the_command_writes_a_blank_template():
    result = CliRunner().invoke(commands.app, ["new", "quickstart", "--blank"], catch_exceptions=False)
    assert (result.exit_code, "type a sigma" in result.stdout) == (0, True)
    assert openpyxl.load_workbook("quickstart.xlsx")["Triangle"]["C6"].value is None
