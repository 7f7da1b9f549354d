"""The reader of CPLEX LP files is tested on one sample with one change at a time."""

import math
from dataclasses import replace

import pytest

from explorer import InputError
from explorer.formats.lp_mps.lp import parse_lp
from explorer.formats.lp_mps.mps import parse_mps
from support.highs_reading import as_floats
from support.solver_samples import FREE_MPS, LP

INF = math.inf


def changed(old, new):
    assert old in LP
    return parse_lp(LP.replace(old, new, 1))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Minimize\n", "MIN"),
        ("Minimize\n cost:", "\\* over\ntwo lines *\\\nminimise:"),
        *(("Subject To", heading) for heading in ("st", "s.t.", "ST.", "such that", "Subject To:")),
        ("Bounds", "bound"),
        ("End\n", "bin\ngen\nsemi-continuous\nend"),
        (" cap: y + 3 x <= 10", "\ncap:\n+1 y \\ why\n+3.0e+0\nx\n<= +10\n"),
        ("y + 3 x <= 10", "y+x+2x-1=<9"),
        ("y + 3 x <= 10", "10 > y + 3 * x"),
        ("y + 3 x <= 10", "-inf <= y + 3 x <= 10"),
        ("10\n need", "10 need"),
        (" need:", "Lazy Constraints\n need:"),
        ("y <= 4\n x >= -1", "0 <= y <= 4\n -1 <= x <= +Infinity"),
        ("y <= 4\n x >= -1", "4 >= y\n -1 <= x\n x <= 1e+30"),
    ],
)
def test_spellings_give_the_problem_of_the_mps_file(old, new):
    problem = changed(old, new)
    assert problem == replace(parse_mps(FREE_MPS), title="")
    assert not problem.warnings


@pytest.mark.parametrize(
    "name", ["f[a-b,-1]", "x(1,_2)", "~r_1", "a.b#c", "e1", "gen", "end", "st", "bounds", "max", "free", "größe"]
)
def test_odd_names_work_as_variables_and_labels(name):
    problem = parse_lp(f"max\n {name} + 2 {name}\nst\n {name}: {name} <= 4\n {name} >= 1\nbounds\n {name} free\nend")
    assert as_floats(problem)["columns"] == [(name, 3, -INF, INF)]
    assert [row.name for row in problem.constraints] == [name, ""]


@pytest.mark.parametrize(
    ("row", "terms", "limits"),
    [
        ("-2 <= x - y + 1 <= 5", {"x": 1, "y": -1}, [-3, 4]),
        ("5 >= x\n + y >= 2", {"x": 1, "y": 1}, [2, 5]),
        ("x = -0.5", {"x": 1}, [-0.5, -0.5]),
        (">= -3", {}, [-3, INF]),
        ("0 >= -3", {}, [-3, INF]),
        ("0 x <= 3", {}, [-INF, 3]),
        ("x >= -1e30", {"x": 1}, [-INF, INF]),
    ],
)
def test_a_row_has_its_terms_and_limits(row, terms, limits):
    model = as_floats(changed("x >= 2", row))
    assert (model["rows"][1], model["limits"][2:]) == (terms, limits)


@pytest.mark.parametrize(("objective", "offset"), [("", 0), ("cost:", 0), ("cost: 5", 5)])
def test_an_objective_without_variables(objective, offset):
    problem = changed("cost: 0.1 y + 0 idle - 2 x + 7", objective)
    assert (problem.objective, problem.offset, len(problem.constraints)) == ({}, offset, 2)


def test_the_constant_of_pyomo_stays_a_fixed_variable():
    text = "min\nobj:\n+2 x\n+5 ONE_VAR_CONSTANT\ns.t.\nbounds\n 1 <= ONE_VAR_CONSTANT <= 1\n 0 <= x <= +inf\nend"
    assert as_floats(parse_lp(text))["columns"] == [("x", 2, 0, INF), ("ONE_VAR_CONSTANT", 5, 1, 1)]


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("End", "", "without “End”"),
        ("y <= 4", "y <= -4", "no plan is feasible"),
        (" + 7", "\n\\* constant term = 7 *\\", "constant"),
    ],
)
def test_a_likely_mistake_gets_one_warning(old, new, warning):
    assert [warning in found.message for found in changed(old, new).warnings] == [True]


@pytest.mark.parametrize(
    ("old", "new", "line", "column", "cause"),
    [
        ("End", "Generals\n x\nEnd", 11, 2, "Integer"),
        ("End", "Binaries\n x\nEnd", 11, 2, "Binary"),
        ("End", "Semi-Continuous\n x\nEnd", 11, 2, "Semi-continuous"),
        ("End", "SOS\n s: S1 :: x:1 y:2\nEnd", 11, 2, "SOS"),
        ("End", "General Constraints\n g: y = ABS ( x )\nEnd", 11, 2, "General constraints"),
        ("x >= 2", "y = 1 -> x >= 2", 6, 14, "Indicator"),
        ("+ 7", "+ [ x ^ 2 ] / 2", 3, 31, "Quadratic"),
        ("x >= 2", "x * y >= 2", 6, 10, "Quadratic"),
        ("Minimize", "Minimize multi-objectives", 2, 10, "several objectives"),
        ("Minimize", "", 3, 2, "starts with its objective"),
        (" + 7\nSubject To", "\nSubjekt To", 4, 1, "heading"),
        ("<= 10", "<= 10 - x", 5, 21, "single number"),
        ("<= 10", "<= 1,5", 5, 19, "without commas"),
        ("<= 10", "", 6, 2, "<=, >= or ="),
        ("x >= 2", "1 <= x >= 2", 6, 15, "same way"),
        ("y <= 4", "2 y <= 4", 8, 2, "without a coefficient"),
        ("+ 7", "+ 1e999999999", 3, 31, "limit"),
        ("3 x", "3 5x", 5, 13, "start with a digit"),
        ("+ 7", "+ 7;", 3, 32, "lp_solve"),
        ("End", "End\n x <= 3", 11, 2, "after “End”"),
    ],
)
def test_errors_give_place_cause_and_remedy(old, new, line, column, cause):
    with pytest.raises(InputError, match=cause) as caught:
        changed(old, new)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert caught.value.remedy
