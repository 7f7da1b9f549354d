"""How the edits made in a plot change the text of a problem."""

from fractions import Fraction
from itertools import combinations

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.editing import constraint_edits
from explorer.editing.editable_set import EditableSet, NewRow
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.formats.ofc.formatting import write_name, write_number

HEAD = "max [1, 2] x + p y\n"
TAIL = "uncertain\n  p in [0, 3]\n"


def editable_set(text, space="region"):
    return EditableSet(text, walkthrough_of(explorer.solve(explorer.parse(text))).plotter, space)


@pytest.mark.parametrize(
    ("before", "row", "after"),
    [
        ("st\n  a:  3x+y ≤ 4   # note\n", 0, "st\n  a:  3x+y ≤ 5/3   # note\n"),
        ("st 4 >= x + y\n", 0, "st 5/3 >= x + y\n"),
        ("st x + 1 <= 4 - y\n", 0, "st x + y <= 5/3\n"),
        ("st x, y <= 4\n", 1, "st x <= 4, y <= 5/3\n"),
        ("st 1 <= x + y <= 4\n", 1, "st 1 <= x + y <= 5/3\n"),
        ("st 2 <= x + y <= 4\n", 1, "st 2 <= x + y <= 2\n"),
        ("st x + y = 4\n", 0, "st x + y = 5/3\n"),
        ("st x + # one\n y + 1 <= 4 # two\n", 0, "st x + y <= 5/3 # two  # one\n"),
    ],
)
def test_a_slide_rewrites_as_little_as_it_can(before, row, after):
    assert editable_set(HEAD + before + TAIL).with_offsets({row: EXACT.number(Fraction(5, 3))}) == HEAD + after + TAIL


def test_sliding_the_implied_bound_writes_it_down():
    text = HEAD + "st x + y <= 4\n" + TAIL
    assert editable_set(text).with_offsets({1: EXACT.number(2)}) == text + "bounds\n  x >= -2\n"


@pytest.mark.parametrize(
    ("before", "row", "after"),
    [
        ("st\n  a: x <= 4\n  y <= 2\n", 0, "st\n  y <= 2\n"),
        ("st\n  a: x <= 4  # why\n", 0, "st\n  # why\n"),
        ("st x <= 4, y <= 2\n", 0, "st y <= 2\n"),
        ("st x <= 4, y <= 2\n", 1, "st x <= 4\n"),
        ("st 1 <= x + y <= 4\n", 0, "st x + y <= 4\n"),
        ("bounds\n  x >= 1\n", 0, "bounds\n  x free\n"),
        ("bounds\n  1 <= x <= 2\n", 0, "bounds\n  -inf <= x <= 2\n"),
    ],
)
def test_deleting_a_row_leaves_the_rest_of_the_text(before, row, after):
    assert constraint_edits.deleted(editable_set(HEAD + before + TAIL), row) == HEAD + after + TAIL


def test_a_parameter_that_loses_its_last_constraint_stays_a_parameter():
    text = constraint_edits.switched_off(editable_set(HEAD + "uncertain\n  p <= 3\n", "range"), 2)
    assert explorer.parse(text).parameters == ("c_x", "p")
    lines = [row.line for row in constraint_edits.switched_off_rows(editable_set(text, "range"))]
    assert lines == [text.splitlines().index("  # off: p <= 3") + 1]


def test_an_interval_in_the_objective_keeps_both_ends():
    with pytest.raises(constraint_edits.EditRefused, match="both its ends"):
        constraint_edits.deleted(editable_set(HEAD + TAIL, "range"), 0)


@pytest.mark.parametrize("name", ["x", "my x", 'a"b', "free", "end", "min", "note", "x[1]", "日本", "x₁", "1st", "#"])
@pytest.mark.parametrize("number", ["0", "-7/3", "1/8", "1e-30", "123456789012e20", "1000000000", "0.1"])
def test_what_is_written_reads_back(name, number):
    written = write_name(name)
    problem = explorer.parse(f"max {written}\nst\n{written}: {written} <= {write_number(Fraction(number))}")
    assert (problem.variables, problem.constraints[0].name) == ((name,), name)
    assert problem.constraints[0].high == Fraction(number)


def turned(editable, *rows):
    return editable.with_rows({row: NewRow(EXACT.array([7 + row, -2]), EXACT.number(9)) for row in rows})


@pytest.mark.parametrize(
    ("before", "row", "after"),
    [
        ("st\n  x + y <= 9\nbounds\n  cap: x <= 4  # why\n", 1, "st\n  x + y <= 9\n  cap: 8 x - 2 y <= 9  # why\n"),
        ("bounds\n  a: 1 <= x <= 4 # why\n", 1, "bounds\n  a: x >= 1 # why\n"),
        ("st\n  x >= 0\n", 0, "st\n  -7 x + 2 y >= -9\n"),
    ],
)
def test_a_turned_bound_keeps_its_label_its_comment_and_its_other_side(before, row, after):
    assert turned(editable_set(HEAD + before + TAIL), row).startswith(HEAD + after + TAIL)


def test_a_turned_end_of_an_interval_in_the_objective_gets_a_name():
    text = turned(editable_set("max [1,2]x + [3, 4] y  # gain\nst x + y <= 4\n", "range"), 1)
    assert text == "max c_x x + [3, 4] y  # gain\nst x + y <= 4\nuncertain\n  c_x >= 1\n  8 c_x - 2 c_y <= 9\n"


@pytest.mark.parametrize(
    ("text", "space"),
    [
        (HEAD + "st x + y <= 4\n" + TAIL, "region"),
        (HEAD + "st x, y >= 0\n x <= 3\n" + TAIL, "region"),
        (HEAD + "bounds x >= 1, y >= 2, x <= 5, y <= 6\n a: x <= 7\n" + TAIL, "region"),
        (HEAD + "bounds\n 1 <= x, y <= 4\nend\n", "region"),
        (HEAD + "bounds\n -inf <= x <= 4\n -4 <= -y <= 1\n" + TAIL, "region"),
        (HEAD + "bounds\n x = 3; y free\n y <= 2", "region"),
        ("min [1, 2] y\nbounds\n  x in [-1, 2]\n", "region"),
        ('min[1,2]"my x"-2[3, 5 - # high\n 1](y)\nst y <= 1\nend', "range"),
        (HEAD + "uncertain\n  a: 3 <= p <= 5 # why\n", "range"),
    ],
)
def test_turning_any_rows_changes_those_rows_and_nothing_else(text, space):
    if "uncertain" not in text:
        text = text.replace("p y", "y")
    editable = editable_set(text, space)
    count = len(editable.sides)
    for rows in (*combinations(range(count), 1), *combinations(range(count), 2)):
        expected = [tuple(row) for row in editable.shape.rows]
        for row in rows:
            expected[row] = (7 + row, -2, -9)
        result = turned(editable, *rows)
        problem = explorer.parse(result)
        model = Model(problem, EXACT)
        shape = model.region if space == "region" else model.uncertainty_set.polyhedron
        assert sorted(map(tuple, shape.rows)) == sorted(expected), result
        assert (problem.variables, problem.parameters) == (editable.problem.variables, editable.problem.parameters)
        assert problem.objective == editable.problem.objective
        assert result.count("#") == text.count("#")
