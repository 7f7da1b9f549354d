"""An integer model is refused, or read as its LP relaxation."""

import math

import pytest

from explorer import InputError, load, parse, solve
from explorer.formats.errors import IntegerModelError
from explorer.formats.files import read_text
from support.highs_reading import as_floats, as_highs_reads

LP = "Maximize\n 3 x + 2 y\nSubject To\n c: 2 x + 2 y <= 3\n{}\nEnd\n"
MPS = """NAME demo
ROWS
 N cost
 L c
COLUMNS
{start}
    x         cost      -3             c         2
{end}
    y         cost      -2             c         2
RHS
    rhs       c         3
BOUNDS
{bounds}
ENDATA
"""
MARKERS = {"start": "    M1 'MARKER' 'INTORG'", "end": "    M2 'MARKER' 'INTEND'"}


def mps(bounds, is_marked=False):
    return MPS.format(bounds=bounds, **(MARKERS if is_marked else dict.fromkeys(MARKERS, "")))


@pytest.fixture
def saved(tmp_path):
    def save(text):
        path = tmp_path / ("model.mps" if text.startswith("NAME") else "model.lp")
        path.write_text(text, encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        (LP.format("Generals\n x"), (0, math.inf)),
        (LP.format("integers:\nx\nBounds\n -1.5 <= x <= 2.5"), (-1.5, 2.5)),
        (LP.format("Binary x"), (0, 1)),
        (LP.format("Bounds\n x free\nBin\n x"), (0, 1)),
        (LP.format("Bounds\n x = 1\nBinaries\n x"), (1, 1)),
        (LP.format("Bounds\n 2 <= x <= 5\nSemi-Continuous\n x"), (0, 5)),
        (LP.format("Bounds\n -5 <= x <= -2\nGenerals\n x\nSemis\n x"), (-5, 0)),
        (LP.format("Bounds\n 5 <= x <= 2\nSemis\n x"), (0, 0)),
        (mps("", is_marked=True), (0, 1)),
        (mps(" PL b x", is_marked=True), (0, math.inf)),
        (mps(" LO b x 1", is_marked=True), (1, math.inf)),
        (mps(" UP b x 7", is_marked=True), (0, 7)),
        (mps(" BV b x"), (0, 1)),
        (mps(" BV x 1"), (0, 1)),
        (mps(" LI b x -2\n UI b x 4"), (-2, 4)),
        (mps(" LO b x 2\n SC b x 5"), (0, 5)),
        (mps(" SI b x 5\n LO b x 2"), (0, 5)),
    ],
)
def test_a_variable_gets_the_bounds_of_the_relaxation(saved, text, bounds):
    path = saved(text)
    with pytest.raises(IntegerModelError, match="relax=True"):
        load(path)
    problem = load(path, relax=True)
    assert [column[2:] for column in as_floats(problem)["columns"]] == [bounds, (0, math.inf)]
    assert problem.relaxed == ("x",)
    assert "LP relaxation" in problem.title


@pytest.mark.parametrize("bounds", ["", " UP b x 7", " LO b x 1", " MI b x", " BV b y"])
def test_marked_columns_have_the_bounds_that_highs_gives_them(saved, bounds):
    path = saved(mps(bounds, is_marked=True))
    assert as_floats(load(path, relax=True)) == as_highs_reads(path)


def test_bounds_that_are_assumed_draw_a_warning(saved):
    (warning,) = load(saved(mps("", is_marked=True)), relax=True).warnings
    assert "between 0 and 1" in warning.message


def test_a_fixed_layout_with_spaces_in_its_names_is_offered_its_relaxation(saved):
    path = saved(mps("", is_marked=True).replace("    x  ", "    x 1"))
    with pytest.raises(IntegerModelError):
        load(path)
    assert load(path, relax=True).relaxed == ("x 1",)


def test_a_listed_variable_may_have_the_name_of_a_heading(saved):
    problem = load(saved("max\n 2 bin + 3 end + y\nst\n c: y <= 1\ngeneral\n bin end\n y\nend\n"), relax=True)
    assert problem.relaxed == ("bin", "end", "y")
    assert not problem.warnings


def test_a_misspelt_name_in_a_list_draws_a_warning(saved):
    (warning,) = load(saved(LP.format("Binary\n X")), relax=True).warnings
    assert "“X” is in neither" in warning.message


def test_a_linear_model_is_not_called_a_relaxation(saved):
    path = saved(LP.format("Generals\nBinaries"))
    assert load(path, relax=True) == load(path)
    assert (load(path).relaxed, load(path).title) == ((), "")


@pytest.mark.parametrize("relax", [False, True])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LP.format("Generals\n x\nSOS\n s: S1:: x:1 y:2"), "SOS"),
        (LP.format("Generals\n x\nSubject To\n q: [ x ^ 2 ] <= 1"), "Quadratic"),
        (LP.format("Generals\n x 3"), "lists names"),
        (mps("QUADOBJ\n x x 1", is_marked=True), "Quadratic"),
        (mps("", is_marked=True).replace("INTEND", "END"), "not a marker"),
    ],
)
def test_what_relaxing_would_not_cure_is_refused_by_name(saved, text, words, relax):
    with pytest.raises(InputError, match=words) as refusal:
        load(saved(text), relax=relax)
    assert not isinstance(refusal.value, IntegerModelError)


def test_the_refusal_for_the_window_names_no_flag(saved):
    with pytest.raises(IntegerModelError, match="LP relaxation") as refusal:
        read_text(saved(LP.format("Binary\n x")))
    assert "--" not in str(refusal.value)
    assert "relax=" not in str(refusal.value)


def test_the_text_for_the_window_stays_a_relaxation(saved):
    names = [f"open(site#{index},a)" for index in range(30)]
    path = saved(f"max\n {' + '.join(names)}\nbinary\n {' '.join(names)}\nend\n")
    problem = parse(read_text(path, relax=True))
    assert (problem.relaxed, problem.title, problem.warnings) == (tuple(names), "LP relaxation", ())
    assert solve(problem).value == 30


def test_a_row_may_still_be_called_relaxed():
    problem = parse("relaxed variables: x, gone\nmax x\nst\nrelaxed: x <= 1")
    assert (problem.relaxed, problem.constraints[0].name) == (("x",), "relaxed")
    assert "“gone”" in problem.warnings[0].message
