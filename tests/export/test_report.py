"""The order of a report, and its tables on the page."""

import re
import shutil
import subprocess
import zipfile
from dataclasses import replace
from functools import cache

import pytest

import explorer
from explorer.analyses.registry import ANALYSES
from explorer.analyses.result import walkthrough_of
from explorer.cli import main
from explorer.export.figure import ExportOptions, FigureLayout
from explorer.export.files import export_blocks
from explorer.export.report import contents
from explorer.export.report.blocks import TextBlock
from explorer.export.report.table_layout import COLUMN_GAP, PAGE_WIDTH, FittedTable, fitted
from explorer.figures.table import Row, Table
from explorer.teaching.exercises import Exercise
from explorer.walkthrough.statement import statement_of

pytestmark = pytest.mark.usefixtures("application")
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
LONG_NAME = "AboveAverageScenario_QuantitySubQuotaSold_InTheNorthernRegion(SUGAR_BEETS,{})"


@cache
def diet():
    return explorer.solve(explorer.load("stigler"))


def blocks(answer):
    return list(contents.blocks_of(walkthrough_of(answer), ExportOptions(), "Name"))


def words(some_blocks):
    return " ".join(block.text for block in some_blocks if isinstance(block, TextBlock))


def pages_of(path):
    text = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def wide_table(length):
    rows = [
        Row((LONG_NAME.format(row), *(f"{row}{column:02}7654.25" for column in range(12)))) for row in range(length)
    ]
    return Table.of(["Name", *(f"Plan{column}" for column in range(12))], rows)


@needs_poppler
def test_the_first_page_of_a_model_has_its_name_its_uncertainty_the_answer_and_the_plan(tmp_path):
    explorer.report(diet(), tmp_path / "a.pdf")
    first, *_, last = pages_of(tmp_path / "a.pdf")
    phrases = ("Stigler", "77 variables", "77 costs vary by ±10%", "±1.295%", "Variable Plan", "navybeans 22.28")
    places = [first.index(phrase) for phrase in phrases]
    assert places == sorted(places)
    assert "macaroni" not in first.partition("Variable Plan")[2].partition("Variables")[0]
    assert "is long, and is left out" in last


@pytest.mark.parametrize("analysis", ANALYSES)
def test_every_analysis_answers_before_its_figure_and_its_steps(analysis):
    answer = getattr(explorer, analysis)(explorer.load("factory-box"))
    walkthrough, found = walkthrough_of(answer), blocks(answer)
    figure = next(index for index, block in enumerate(found) if isinstance(block, FigureLayout))
    assert walkthrough.verdict.sentence in words(found[:figure])
    assert "subject to" in words(found[figure:])
    assert sum(isinstance(block, FigureLayout) for block in found) == len(walkthrough.step_names)


def test_a_relaxation_is_named_before_the_answer():
    problem = explorer.load("factory-box")
    assert "relaxation" not in words(blocks(explorer.solve(problem)))
    assert "LP relaxation" in words(blocks(explorer.solve(replace(problem, relaxed=("x1",))))[:4])


def test_uncertain_constraints_are_among_the_assumptions():
    problem = explorer.parse("max x\nst [1, 2] x <= 3\nx <= 9")
    assert "The numbers of 1 constraint vary" in words(blocks(explorer.enclose(problem))[:4])


def test_a_model_with_a_single_plan_has_its_chart_before_the_plan():
    found = blocks(explorer.sensitivity(explorer.load("stigler")))
    figure = next(block for block in found[:8] if isinstance(block, FigureLayout))
    assert [panel.side for panel in figure.panels] == ["The plan"]


def test_a_long_plan_is_cut_and_points_to_the_spreadsheet(monkeypatch):
    monkeypatch.setattr(contents, "MAX_PLAN_ROWS", 3)
    found = blocks(diet())
    assert len(next(block for block in found if isinstance(block, FittedTable)).rows) == 3
    assert re.search(r"70 are zero.* first 3 of the other 7\. .*\.xlsx", words(found))


def test_a_statement_leaves_out_no_term():
    terms = " ".join(f"{'-+'[index % 2]} {index + 2} x{index}" for index in range(10))
    assert statement_of(explorer.parse(f"max {terms}"))[0].endswith("− 8x₆ + 9x₇ − 10x₈ + 11x₉")


def test_a_wide_table_splits_by_columns_and_loses_nothing():
    table = wide_table(3)
    parts = fitted(table)
    assert len(parts) > 1
    assert all(sum(part.widths) + COLUMN_GAP * (len(part.widths) - 1) <= PAGE_WIDTH + 1e-6 for part in parts)
    for index, row in enumerate(table):
        assert {"".join(part.rows[index].cells[0].lines) for part in parts} == {row.cells[0]}
        assert [line for part in parts for cell in part.rows[index].cells[1:] for line in cell.lines] == [
            *row.cells[1:]
        ]


def test_the_ends_of_ranges_line_up_at_their_points():
    (part,) = fitted(Table.of(["Cost"], [Row(("0.25 … 12",)), Row(("−3",)), Row(("−∞ … 1.5",))]))
    padded = [[cell.lines[0] + cell.padding for cell in row.cells] for row in part.rows]
    assert padded == [["0.25", "12.0"], ["−3.00", "−3.0"], ["−∞.00", "1.5"]]


@needs_poppler
@pytest.mark.parametrize("suffix", ["pdf", "tex"])
def test_a_long_table_repeats_its_header_on_numbered_pages(tmp_path, suffix):
    table = wide_table(30)
    export_blocks("", {tmp_path / f"a.{suffix}": fitted(table)})
    if suffix == "tex":
        if not shutil.which("pdflatex"):
            pytest.skip("pdflatex is not installed")
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
        assert b"Overfull" not in subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    pages = pages_of(tmp_path / "a.pdf")
    assert len(pages) > len(fitted(table))
    assert all(page.startswith("Name Plan") and page.endswith(f" {number}") for number, page in enumerate(pages, 1))
    assert {cell for row in table for cell in row.cells[1:]} <= set(" ".join(pages).split())


def test_only_the_solution_of_an_exercise_has_the_answer(tmp_path):
    sheet, solution = (path.read_text("utf-8") for path in Exercise(1, 2, 1, "none").write(tmp_path / "a.tex"))
    assert "No plan is optimal" not in sheet
    assert solution.index("No plan is optimal") < solution.index("subject to")


def test_a_model_without_a_title_is_named_after_its_file(tmp_path):
    (tmp_path / "depot.ofc").write_text("max [1, 2] x\nst x <= 1")
    assert main(["report", str(tmp_path / "depot.ofc"), "-o", str(tmp_path / "a.tex")]) == 0
    assert "depot.ofc" in (tmp_path / "a.tex").read_text("utf-8")


def test_a_report_as_a_spreadsheet_has_every_variable(tmp_path, capsys):
    assert main(["report", "stigler", "-o", str(tmp_path / "a.csv")]) == 0
    assert "a-constraints.csv" in capsys.readouterr().out
    assert len((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()) == 1 + 77
    (workbook,) = explorer.report(diet(), tmp_path / "a.xlsx")
    assert 'name="Variables"' in zipfile.ZipFile(workbook).read("xl/workbook.xml").decode()


def test_the_figure_of_a_model_shows_the_answer_unless_its_geometry_is_asked_for():
    default, named, geometry = (
        explorer.figure(diet(), **options)._repr_svg_()
        for options in ({}, {"view": "what-changes"}, {"step": "verdict"})
    )
    assert "1.295" in default
    assert ['id="plans"' in svg for svg in (default, named, geometry)] == [False, False, True]
    assert "navybeans" in named
    with pytest.raises(explorer.InputError, match="what changes"):
        explorer.figure(diet(), view="pie")
