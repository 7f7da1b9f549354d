"""Everything that people type for one problem reads as that problem."""

import codecs
from fractions import Fraction

import pytest

from explorer import load, parse
from explorer.engine.problem import Coefficient, Interval

PLAIN = """maximize [1, 2] x1 + 3 x2
subject to
  3 x1 + 0.5 x2 <= 3.5
  x1 - x2 >= -1
"""
EVERY_KIND_OF_LINE = """format: 1
title: Every kind of line
note: Free text.
note: It goes on.
note:
note: A new paragraph.
maximize (2 + 3 usd) a + [5, 7] b + price c + 3 d + 4    # a comment
subject to
  labour: a + b + c + d <= 20
  4 <= 2 a + b <= 24
  a - 1/2 d = 0
bounds
  -5 <= c <= 5
  d free
uncertain
  usd in [0.8, 1.4]
  3 <= price <= 6
  price - 4 usd <= 1
"""


def rows(constraints):
    return [(row.terms, row.low, row.high) for row in constraints]


def meaning(problem):
    """Return a problem without the order and the direction in which its constraints are written."""

    def as_at_most(side):
        terms = frozenset((name, side.sign * weight) for name, weight in side.terms.items())
        return terms, side.sign * side.limit, side.relation == "="

    parts = (problem.constraints, problem.bounds, problem.uncertainty)
    sides = [{as_at_most(side) for row in part for side in row.sides} for part in parts]
    return problem.sense, problem.variables, problem.objective, sides


def test_every_kind_of_line():
    problem = parse(EVERY_KIND_OF_LINE)
    assert (problem.title, problem.note) == (
        "Every kind of line",
        "Free text. It goes on.\n\nA new paragraph.",
    )
    assert (problem.variables, problem.parameters) == (("a", "b", "c", "d"), ("usd", "c_b", "price"))
    assert problem.objective == {
        "a": Coefficient(2, {"usd": 3}),
        "b": Coefficient(0, {"c_b": 1}),
        "c": Coefficient(0, {"price": 1}),
        "d": Coefficient(3),
    }
    assert (problem.offset, problem.constraints[0].name, problem.warnings) == (4, "labour", ())
    assert rows(problem.constraints) == [
        (dict.fromkeys("abcd", 1), None, 20),
        ({"a": 2, "b": 1}, 4, 24),
        ({"a": 1, "d": Fraction(-1, 2)}, 0, 0),
    ]
    assert rows(problem.bounds) == [
        ({"c": 1}, -5, 5),
        ({"d": 1}, None, None),
        ({"a": 1}, 0, None),
        ({"b": 1}, 0, None),
    ]
    assert rows(problem.uncertainty) == [
        ({"c_b": 1}, 5, 7),
        ({"usd": 1}, Fraction(4, 5), Fraction(7, 5)),
        ({"price": 1}, 3, 6),
        ({"price": 1, "usd": -4}, None, 1),
    ]


SPELLINGS = {
    "maximize": ["max", "MAXIMISE", "Max:", "max z =", "max profit:", "max f(x1, x2) =", "maximize\n"],
    "subject to": ["s.t.", "st", "such that", "Subject To:", "S.T.:", "\n\nsubject\tto # rows\n"],
    "3 x1": [
        "3x1",
        "3*x1",
        "3·x1",
        "3 × x₁",
        '3 "x1"',
        "x1 * 3",
        "x1 + 2 x1",
        "3\xa0x1",
        "6 x1 / 2",
        "- -3 x1",
    ],
    "0.5 x2": ["½ x2", "1/2 x2", ".5x2", "0,5 x2", "5e-1 x2", "x2/2", "\n 0.5 x2", "0.5 x2\n"],
    "+ 0.5": ["\n + 0.5"],
    "<= 3.5": ["≤ 7/2", "=< 3,5", "<=3½", "< 3.5", "- 1 <= 2.5", "<= 3.5;", "<=\n3.5", "<= 3\n + 0.5"],
    "x1 - x2 >= -1": ["x1 − x2 ≥ −1", "x1 + 1 >= x2", "x2 <= x1 + 1", "-1 <= x1 - 1 x2", "(x1 - x2) => -1"],
    "[1, 2]": ["[1,2]", "[ 1 ; 2 ]", "[1,0; 2,0]", "[2/2, 2.0] *"],
    "-1\n": ["-1", "-1\nbounds\nx1, x2 >= 0", "-1\nend\n", "-1\nBounds: 0 <= x1 <= inf"],
    "\n": ["\r\n", "\r", "\r\r\n", "\u2028", "\n\n", " \t\n"],
}


@pytest.mark.parametrize(("old", "new"), [(old, new) for old, others in SPELLINGS.items() for new in others])
def test_another_spelling_means_the_same(old, new):
    assert old in PLAIN
    assert meaning(parse(PLAIN.replace(old, new))) == meaning(parse(PLAIN))


@pytest.mark.parametrize("word", ["min", "Minimise", "MINIMIZE:"])
def test_each_way_to_say_minimize(word):
    assert parse(f"{word} x").sense == "minimize"


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (b"", "utf-32"),
        (b"", "cp1252"),
    ],
)
def test_each_encoding_is_recognised(tmp_path, mark, encoding):
    text = "title: Café €\n" + PLAIN.replace("3 x1 + 0.5", "3·x1 + ½")
    (tmp_path / "a.ofc").write_bytes(mark + text.encode(encoding))
    assert load(tmp_path / "a.ofc") == parse(text)


def test_quoted_names_and_names_that_look_like_headings():
    problem = parse('max "oak [m³]" + "in" + end + st\nst\n"saw mill": "oak [m³]" <= 1\nend <= 2\nst + end <= 3')
    assert problem.variables == ("oak [m³]", "in", "end", "st")
    assert [row.name for row in problem.constraints] == ["saw mill", "", ""]


def test_a_list_of_names_gives_each_its_constraint():
    assert rows(parse("max x + y\nst x, y >= 0").constraints) == [({"x": 1}, 0, None), ({"y": 1}, 0, None)]


def test_intervals_in_constraints():
    problem = parse("max x\nst [1, 2] x - [3, 4] y <= [5, 6]")
    assert rows(problem.constraints) == [({"x": Interval(1, 2), "y": Interval(-4, -3)}, None, Interval(5, 6))]


def test_places_point_at_the_written_limits():
    problem = parse(EVERY_KIND_OF_LINE)
    double, interval = problem.constraints[1].place, problem.uncertainty[0].place
    spans = (double.statement, double.low, double.high, interval.statement, interval.high)
    assert [EVERY_KIND_OF_LINE[slice(*span)] for span in spans] == [
        "4 <= 2 a + b <= 24",
        "4",
        "24",
        "[5, 7]",
        "7",
    ]
    assert (double.line, interval.line) == (10, 7)


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("max x\nst\n x < 1", 3, 4, "read as <="),
        ("max x\nst\n x >= -5", 3, 2, "x ≥ 0 still holds"),
        ("max x\nbounds\n x <= -5", 3, 2, "x ≥ 0 still holds"),
        ("max x\nst\n X <= 1", 3, 2, "different variables"),
        ("max x\nbounds\n y <= 1", 3, 2, "nowhere else"),
        ("max x\nst\na: x <= 1\na: x <= 2", 4, 4, "also called"),
        ("max x\nst\nnote: x <= 1", 3, 6, "read as a note"),
        ("max x\nst\n(2) x <= 3", 3, 2, "read as a factor"),
        ("max x\nst\n2. x <= 3", 3, 1, "read as a factor"),
        ("max x\nst\nx <= 3  (2)", 3, 10, "read as a factor"),
        ("max x\nst\nx <= 5 kg", 3, 8, "read as a variable"),
        ("max x\nst\nx <= 1_000", 3, 7, "read as a variable"),
    ],
)
def test_a_likely_mistake_gets_one_warning_at_its_place(text, line, column, words):
    (warning,) = parse(text).warnings
    assert (warning.line, warning.column) == (line, column)
    assert words in warning.message
