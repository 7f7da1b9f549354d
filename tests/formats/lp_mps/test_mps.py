"""The reader of MPS files is tested on two samples with one change at a time."""

import math
from fractions import Fraction

import pytest

from explorer import InputError
from explorer.formats.lp_mps.mps import parse_mps
from support.highs_reading import as_floats
from support.solver_samples import FIXED_MPS, FREE_MPS

INF = math.inf


def changed(old, new):
    assert old in FREE_MPS
    return parse_mps(FREE_MPS.replace(old, new, 1))


def test_a_free_file_is_read_exactly_and_in_order():
    problem = parse_mps(FREE_MPS)
    assert as_floats(problem) == {
        "sense": "minimize",
        "offset": 7,
        "columns": [("y", 0.1, 0, 4), ("idle", 0, 0, INF), ("x", -2, -1, INF)],
        "rows": [{"y": 1, "x": 3}, {"x": 1}],
        "limits": [-INF, 10, 2, INF],
    }
    assert problem.objective["y"].constant == Fraction(1, 10)
    assert (problem.title, problem.warnings) == ("shop", ())


def test_a_fixed_file_may_have_spaces_in_names_and_blank_set_names():
    problem = parse_mps(FIXED_MPS)
    assert as_floats(problem)["columns"] == [("OAK 1", 2, 0, 4), ("OAK 2", 3, -INF, INF)]
    assert [(row.name, row.low, row.high) for row in problem.constraints] == [("SAW MILL", 7, 9)]
    assert parse_mps(FIXED_MPS.replace(" ", "\xa0")) == problem


def test_a_mistake_in_a_fixed_file_is_not_blamed_on_its_spaces():
    with pytest.raises(InputError, match=r"line 14, .* no column “OAK 3”"):
        parse_mps(FIXED_MPS.replace(" FR           OAK 2", " FR           OAK 3"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (" rhs cap 10 need 2\n rhs cost", " cap 10 need 2\n cost"),
        ("UP bnd y", "up y"),
        ("cap 10", "cap 1.0D+1"),
        ("ROWS", "* a comment\n\n  rows"),
        (" y cost", "y\tcost"),
        (" rhs cost", "rhs cost"),
        ("idle cost 0", "idle cost 0 $ empty column"),
        ("ENDATA", " UP bnd x 1e30\n UP bnd idle 1e308\nENDATA"),
        ("ENDATA", " PL bnd x\n PL idle\nENDATA"),
    ],
)
def test_other_spellings_mean_the_same(old, new):
    assert changed(old, new) == parse_mps(FREE_MPS)


@pytest.mark.parametrize(
    "lines", ["OBJSENSE MAX", "OBJSENSE\n MAXIMIZE", "OBJSENSE\nMAX", "objsens\n Maximise", "*SENSE:Maximize"]
)
def test_each_way_to_say_maximize(lines):
    assert changed("ROWS", f"{lines}\nROWS").sense == "maximize"


@pytest.mark.parametrize(
    ("kind", "width", "limits"),
    [("L", 3, [7, 10]), ("L", -3, [7, 10]), ("G", -3, [10, 13]), ("E", 3, [10, 13]), ("E", -3, [7, 10])],
)
def test_a_range_gives_a_row_its_second_limit(kind, width, limits):
    text = FREE_MPS.replace("L cap", f"{kind} cap").replace("BOUNDS", f"RANGES\n r cap {width}\nBOUNDS")
    assert as_floats(parse_mps(text))["limits"][:2] == limits


@pytest.mark.parametrize(
    ("lines", "bounds", "warning"),
    [
        ("FX bnd y 2", (2, 2), ""),
        ("FR bnd y", (-INF, INF), ""),
        ("MI bnd y 0", (-INF, INF), ""),
        ("LO bnd y -1e30", (-INF, INF), ""),
        ("UP bnd y 0", (0, 0), ""),
        ("UP bnd y -2", (-INF, -2), "negative upper bound"),
        ("UP bnd y -2\n LO bnd y -5", (-5, -2), ""),
        ("LO bnd y 0\n UP bnd y -2", (0, -2), "no plan is feasible"),
        ("UP bnd y 1\n UP bnd y 2", (0, 2), "replaces an earlier"),
        ("UP bnd y 1\n UP other y 2", (0, 1), "“other” is left out"),
    ],
)
def test_each_type_of_bound(lines, bounds, warning):
    problem = changed("UP bnd y 4", lines)
    assert as_floats(problem)["columns"][0][2:] == bounds
    assert [warning in found.message for found in problem.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(("old", "new"), [(" L cap", " N spare\n L cap"), ("BOUNDS", " other cap 99\nBOUNDS")])
def test_further_objectives_and_sets_are_left_out_with_a_warning(old, new):
    problem = changed(old, new)
    assert problem == parse_mps(FREE_MPS)
    assert "left out" in problem.warnings[0].message


def test_objname_chooses_the_objective():
    assert changed("ROWS", "OBJNAME cost\nROWS\n N spare") == parse_mps(FREE_MPS)


@pytest.mark.parametrize(
    ("old", "new", "line", "column", "cause"),
    [
        ("COLUMNS", "COLUMNS\n M 'MARKER' 'INTORG'", 7, 13, "Integer"),
        ("UP bnd y 4", "BV bnd y", 15, 2, "Binary"),
        ("UP bnd", "UI bnd", 15, 2, "Integer"),
        ("UP bnd", "SC bnd", 15, 2, "Semi-continuous"),
        ("ENDATA", "SOS", 17, 1, "SOS"),
        ("ENDATA", "INDICATORS", 17, 1, "Indicator"),
        ("ENDATA", "QUADOBJ", 17, 1, "Quadratic"),
        ("ENDATA", "QCMATRIX cap", 17, 1, "Quadratic"),
        ("ENDATA", "ENDATA\nNAME shop\nQMATRIX", 19, 1, "Quadratic"),
        ("ENDATA", "", 16, 13, "stops before ENDATA"),
        ("RHS", "RSH", 11, 1, "not a section"),
        ("cap 1", "cup 1", 7, 13, "no row “cup”"),
        ("cost 0.1", "cost 0,1", 7, 9, "not a finite number"),
        ("cost 0.1", "cost 1e999999999", 7, 9, "limit"),
        ("x need", "x cap", 10, 4, "already has a coefficient"),
        ("G need", "G cap", 5, 4, "also called"),
        ("bnd y", "bnd z", 15, 9, "no column “z”"),
        ("cap 10", "cap -1e30", 12, 10, "infinite limit"),
    ],
)
def test_errors_give_place_cause_and_remedy(old, new, line, column, cause):
    with pytest.raises(InputError, match=cause) as caught:
        changed(old, new)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert caught.value.remedy
