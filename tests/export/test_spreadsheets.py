"""Tables leave the program with real numbers, and with names that stay text."""

import csv
import math
import zipfile
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import explorer
from explorer.analyses.result import as_json, walkthrough_of
from explorer.export.tables import export_answer, write_tables
from explorer.export.terminal import aligned
from explorer.figures.table import Column, Table

NAMES = ["=cmd", "007", "1e5", "MAR1", "http://a.b", "a<b"]
TABLE = Table.of_columns(
    [Column("Name", NAMES), Column("Range", [Fraction(1, 3), -math.inf, 0, 0, 0, None], [1, 2.5, 0, 0, 0, None])]
)


def part(path, name):
    with zipfile.ZipFile(path) as archive:
        return ElementTree.fromstring(archive.read(f"xl/{name}.xml"))


def rows_of(path, sheet):
    texts = ["".join(entry.itertext()) for entry in part(path, "sharedStrings")]

    def value(cell):
        (stored,) = cell  # a formula would be a second child
        return texts[int(stored.text)] if cell.get("t") == "s" else float(stored.text)

    return [list(map(value, row)) for row in part(path, f"worksheets/sheet{sheet}").findall(".//{*}row")]


def test_a_workbook_has_real_numbers_and_names_as_text(tmp_path):
    (path,) = write_tables({"Odd: [names]": TABLE}, tmp_path / "a.xlsx")
    header, *rows = rows_of(path, 1)
    assert header == ["Name", "Range from", "Range to"]
    assert [row[0] for row in rows] == NAMES
    assert [rows[0][1:], rows[1][1:], rows[-1][1:]] == [[pytest.approx(1 / 3, 1e-15), 1], [-1e30, 2.5], []]
    assert part(path, "worksheets/sheet1").find(".//{*}pane").get("state") == "frozen"


def test_csv_guards_the_names_that_a_spreadsheet_would_change(tmp_path):
    paths = write_tables({"Variables": TABLE, "Other rows": lambda: TABLE}, tmp_path / "a.csv")
    assert [path.name for path in paths] == ["a.csv", "a-other-rows.csv"]
    _, *rows = csv.reader(paths[0].read_text("utf-8-sig").splitlines())
    assert [row[0] for row in rows] == ["'=cmd", "'007", "'1e5", "'MAR1", "http://a.b", "a<b"]
    assert rows[0][1:] == ["0.333333333333333", "1"]


def test_the_first_sheet_holds_the_model_the_uncertainty_and_the_answer(tmp_path):
    problem = explorer.load("stigler")
    (path,) = export_answer(walkthrough_of(explorer.solve(problem)), tmp_path / "a.xlsx")
    about = dict(rows_of(path, 1))
    assert about["Model"] == problem.title
    assert about["Uncertainty"] == "77 costs vary by ±10%, each by itself"
    assert about["Answer"] == "The plan is not safe at ±10%. It stays best up to ±1.295%."
    assert sum(row[1] for row in rows_of(path, 2)[1:]) == pytest.approx(39.66, abs=0.005)
    assert len(rows_of(path, 3)) == 1 + 9


def test_a_failed_write_leaves_every_file_as_it_was(tmp_path):
    (tmp_path / "a.csv").write_text("old")
    (tmp_path / "a-second.csv").mkdir()
    with pytest.raises(IsADirectoryError):
        write_tables({"First": TABLE, "Second": TABLE}, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


def test_an_answer_without_a_plan_and_an_unknown_format_are_refused(tmp_path):
    infeasible = walkthrough_of(explorer.solve(explorer.parse("max x\nst\nx <= -1")))
    with pytest.raises(explorer.InputError, match="no table"):
        export_answer(infeasible, tmp_path / "a.xlsx")
    with pytest.raises(explorer.InputError, match="known format"):
        write_tables({"Variables": TABLE}, tmp_path / "a.xls")


def test_a_result_has_its_tables_as_columns_which_stay_out_of_the_json():
    answer = explorer.solve(explorer.load("factory-triangle"))
    assert answer.tables["variables"]["Plan"] == [6.0, 6.0]
    assert answer.tables["constraints"]["Slack"] == [0.0, 0.0, 3.0]
    assert "tables" not in as_json(answer)


def test_a_terminal_gets_whole_names_and_aligned_numbers():
    table = Table.of_columns(
        [Column("Name", ["a_long_name_1", "小麦", "\x1b[2J"]), Column("Plan", [1000.5, 2.0, None])]
    )
    assert list(aligned(table, range(3))) == [
        "Name             Plan",
        "a_long_name_1  1000.5",
        "小麦                2",
        " [2J",
    ]


def test_a_small_problem_prints_a_table_only_in_place_of_a_wide_listing():
    def printed(name):
        return str(explorer.solve(explorer.parse(f"max [1, 2] {name}a + [3, 4] {name}b\nst\n{name}a + {name}b <= 1")))

    assert "Plan: xa = 0, xb = 1" in printed("x")
    assert "Variables" not in printed("x")
    assert "Plan:" not in printed("x" * 80)
    assert f"\n{'x' * 80}b     1" in printed("x" * 80)
