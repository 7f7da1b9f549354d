"""Every answer for an LP relaxation says so, and passes the reader's warnings on."""

import json

import pytest

from explorer.analyses.registry import ANALYSES
from explorer.cli import main

KNAPSACK = "Maximize\n 3 x + 2 y\nSubject To\n c: 2 x + 2 y <= 3\nBinary\n x y\n"


@pytest.fixture
def model(tmp_path):
    path = tmp_path / "knapsack.lp"
    path.write_text(KNAPSACK, encoding="utf-8")
    return str(path)


def test_the_refusal_names_the_flag(capsys, model):
    assert main(["solve", model, "--json"]) == 2
    refusal = json.loads(capsys.readouterr().out)
    assert "--relax" in refusal["message"]
    assert refusal["line"] == 6


@pytest.mark.parametrize("command", ANALYSES)
def test_an_answer_says_that_it_is_for_the_relaxation(capsys, model, command):
    arguments = [command, model, "--relax", "--spread", "30%"]
    assert main([*arguments, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["relaxed"] == ["x", "y"]
    assert answer["method"]
    (warning,) = answer["warnings"]
    assert (warning["line"], "without “End”" in warning["message"]) == (6, True)
    assert main(arguments) == 0
    assert capsys.readouterr().out.count("For the LP relaxation") == 1


@pytest.mark.parametrize("command", [["report"], ["export", "--slide"]], ids=" ".join)
def test_a_report_and_a_slide_say_so(tmp_path, model, command):
    output = tmp_path / "out.tex"
    assert main([*command, model, "--relax", "-o", str(output)]) == 0
    assert "For the LP relaxation" in output.read_text(encoding="utf-8")


def test_a_linear_model_without_warnings_has_neither_field(capsys):
    assert main(["solve", "factory-box", "--relax", "--json"]) == 0
    assert not {"relaxed", "warnings"} & set(json.loads(capsys.readouterr().out))
