"""The words suit the sense of the objective and the place where they are read."""

import ast
import re
from pathlib import Path

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from support.page_texts import texts_of

OF_THE_OTHER_SENSE = {
    "minimize": re.compile(r"profit|\bgains?\b|\bearn|\bshort\b|\bpays\b|\blos(s|es)\b|maximin", re.IGNORECASE),
    "maximize": re.compile(r"(?<!reduced )\bcost|\bsav(es|ing)|cheap|\bexceeds", re.IGNORECASE),
}
REGIONS = {"maximize": "st a: x + 2y <= 8\n b: 3x + y <= 9", "minimize": "st a: x + 2y >= 8\n b: 3x + y >= 9"}
RUNS = [
    *(("solve", {"method": method}) for method in ("outer", "listing", "rows", "tolerance", "sparse")),
    *((name, {}) for name in ("possible", "regret", "rate", "enclose", "sensitivity", "compare")),
    ("regret", {"method": "cutting", "inner_steps": True}),
    ("sensitivity", {"what_if": "rhs a = 40"}),
    ("sensitivity", {"what_if": "cost x = 40"}),
]
FLAG = re.compile(r"(?<![\w-])--[a-z]{2}")


def problem_of(sense, objective):
    return explorer.parse(f"{sense} {objective}\n{REGIONS[sense]}")


def answer_of(analysis, problem, **settings):
    return getattr(explorer, analysis)(problem, **settings)


@pytest.mark.parametrize(("analysis", "settings"), RUNS)
@pytest.mark.parametrize("objective", ["[1, 5] x + [3, 4] y", "3 x + 2 y"])
@pytest.mark.parametrize("sense", REGIONS)
def test_no_text_has_a_word_of_the_other_sense_or_a_flag(sense, objective, analysis, settings):
    texts = list(texts_of(walkthrough_of(answer_of(analysis, problem_of(sense, objective), **settings))))
    assert [text for text in texts if OF_THE_OTHER_SENSE[sense].search(text) or FLAG.search(text)] == []


@pytest.mark.parametrize("analysis", ["solve", "possible", "regret"])
@pytest.mark.parametrize("objective", ["[-1, 1] x + y", "[-2, 2] x - y", "x - y"])
@pytest.mark.parametrize("sense", REGIONS)
def test_nor_has_that_of_an_unbounded_problem(sense, objective, analysis):
    texts = texts_of(walkthrough_of(answer_of(analysis, explorer.parse(f"{sense} {objective}\nst x + y >= 1"))))
    assert [text for text in texts if OF_THE_OTHER_SENSE[sense].search(text)] == []


@pytest.mark.parametrize(("sense", "term"), [("maximize", "maximin"), ("minimize", "minimax")])
def test_the_rate_is_a_maximin_or_a_minimax_but_not_both(sense, term):
    text = " ".join(texts_of(walkthrough_of(explorer.rate(problem_of(sense, "[1, 5] x + [3, 4] y")))))
    assert set(re.findall("maximin|minimax", text.lower())) == {term}


def test_a_value_says_where_it_holds():
    problem = problem_of("minimize", "[3, 4] x + [3, 4] y")
    assert "cost 35/2 at the centre of Φ" in str(explorer.solve(problem, method="sparse"))
    first = walkthrough_of(explorer.possible(problem_of("maximize", "[1, 5] x + 4 y"))).page(0).narration[0]
    assert first == "(2, 3) is optimal in 75% of Φ, and there it has profit from 16 to 22."


def strings_outside_summaries(node):
    """Yield the strings in source code, but for docstrings and the lines that are made for a terminal."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not (isinstance(node, ast.FunctionDef) and node.name.startswith("summary")):
        for child in ast.iter_child_nodes(node):
            if not (isinstance(child, ast.Expr) and isinstance(child.value, ast.Constant)):
                yield from strings_outside_summaries(child)


def test_no_message_outside_the_command_line_names_a_flag():
    package = Path(explorer.__file__).parent
    for_terminals = {*package.glob("cli/*.py"), package / "export/terminal.py"}
    sources = (path.read_text("utf-8") for path in package.rglob("*.py") if path not in for_terminals)
    trees = (ast.parse(source) for source in sources if FLAG.search(source))
    assert [text for tree in trees for text in strings_outside_summaries(tree) if FLAG.search(text)] == []


@pytest.mark.parametrize(
    ("analysis", "text", "settings", "advice"),
    [
        ("solve", "max x\nst x <= 1", {"method": "sparse"}, "--spread"),
        ("rate", "max [-1, 1] x\nst x <= 2", {}, "ofc-explorer rate FILE --shift 2"),
        ("solve", "max x\nst [1, 2] x <= 1", {}, "ofc-explorer enclose FILE"),
    ],
)
def test_only_the_terminal_is_told_the_command(analysis, text, settings, advice):
    walkthrough = walkthrough_of(answer_of(analysis, explorer.parse(text), **settings))
    assert advice in walkthrough.summary[-1]
    assert not any(advice in text for text in texts_of(walkthrough))
