"""Bad input gets a place, a cause and a remedy, and never another exception."""

from fractions import Fraction
from random import Random

import pytest

from explorer import InputError, load, parse
from explorer.engine.robustness.run import analyse
from explorer.formats import limits
from explorer.formats.decoding import normalize_newlines
from explorer.formats.examples import bundled_examples
from explorer.formats.ofc.reader import parse_point
from support.random_problems import seeds

MISTAKES = [
    ("", 1, 1, "no objective"),
    ("hello\nmax x", 1, 1, "before the objective"),
    ("format: 2\nmax x", 1, 8, "newer"),
    ("format: one\nmax x", 1, 8, "not a format version"),
    ("maximize\nst x <= 1", 1, 1, "objective is empty"),
    ("max x\nmin y", 2, 1, "second objective"),
    ("max x\nx <= 1", 2, 1, "subject to"),
    ("max x\nsubjekt to", 2, 1, "neither a heading"),
    ("max c1x1\nst x1 <= 1\nuncertain c1 in [1, 2]", 1, 5, "“c1 x1” with a space"),
    ("max x\nuncertain c in [1, 2]", 2, 11, "never uses"),
    ("max c x\nst c <= 1\nuncertain c >= 0", 2, 4, "is a parameter"),
    ("max x y", 1, 7, "product of two variables"),
    ("max a b x\nuncertain a + b <= 1", 1, 7, "two uncertain"),
    ("max x^2", 1, 6, "quadratic"),
    ("max x²", 1, 6, "quadratic"),
    ("max 1/x", 1, 6, "not linear"),
    ("max x/0", 1, 6, "divides by zero"),
    ("max x\ninteger x", 2, 1, "Integer"),
    ("max x\nst x >= 0 integer", 2, 11, "Integer"),
    ("max x\nst x <= 1,000", 2, 9, "ambiguous"),
    ("max x\nst x <= 1.000.000", 2, 9, "not a number"),
    ("max x\nst x <= 1 000", 2, 11, "directly"),
    ("max 2e1 + e1", 1, 5, "ambiguous"),
    ("max [2, 1] x", 1, 5, "starts above its end"),
    ("max [1,5, 2,5] x", 1, 9, "more than two numbers"),
    ("max [1, 2] (x + y)", 1, 5, "several variables"),
    ("max [1, 2] + x", 1, 5, "multiplies no variable"),
    ("max (x + y", 1, 5, "never closed"),
    ('max "x', 1, 5, "never ends"),
    ("max x +", 1, 8, "stops"),
    ("max x\nst x + 1", 2, 9, "no relation"),
    ("max x\nst x <=", 2, 6, "Nothing stands after"),
    ("max x\nst x != 1", 2, 6, "not equal"),
    ("max x\nst 1 <= x >= 0", 2, 11, "same way"),
    ("max x\nst 1 <= 2", 2, 9, "no name"),
    ("max x\nst x >= inf", 2, 9, "infinite"),
    ("max x\nbounds x + y <= 1", 2, 8, "single variable"),
    ("max x\nbounds x <= [1, 2]", 2, 8, "interval"),
    ("max __import__('os')", 1, 16, "not expected"),
    ("max 1e999999999 x", 1, 5, "limit"),
    ("max 1e100 * 1e100 x", 1, 11, "limit"),
    ("max " + "1" * 401 + " x", 1, 5, "limit"),
    ("max " + "(" * 5000 + "x", 1, 56, "limit"),
]
INSERTIONS = [
    *'+-*/()[],;:=<>#."\n\n\t 01x½²₁≤∞é\0\u202e٣',
    *["1e100", "1e-100", "c1", " free", " in ", "inf", "st ", "end", "max ", "\nbounds\n", "\nuncertain\n", "[1, 2]"],
]


@pytest.mark.parametrize(("text", "line", "column", "words"), MISTAKES, ids=[text[:30] for text, *_ in MISTAKES])
def test_a_mistake_gets_its_place_cause_and_remedy(text, line, column, words):
    with pytest.raises(InputError, match=words) as caught:
        parse(text)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert caught.value.remedy


def test_too_many_lines():
    with pytest.raises(InputError, match="1,000,000 lines"):
        parse("max x" + "\r" * (limits.MAX_LINES + 1))


def test_too_large_a_file(tmp_path):
    with (tmp_path / "large.ofc").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match="50 MB"):
        load(tmp_path / "large.ofc")


@pytest.mark.parametrize(("name", "words"), [("absent", "no such file"), ("", "cannot be read"), ("png", "not a text")])
def test_unreadable_file(tmp_path, name, words):
    (tmp_path / "png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81")
    with pytest.raises(InputError, match=words):
        load(tmp_path / name)


def test_a_point_is_read_exactly():
    assert parse_point("x1=7,x2=-3/2, y = 0.1") == {"x1": 7, "x2": Fraction(-3, 2), "y": Fraction(1, 10)}


@pytest.mark.parametrize("text", ["x", "x<=1", "x=1,x=2", "x+y=1", "x=[1,2]", "7,3"])
def test_a_bad_point_is_refused(text):
    with pytest.raises(InputError, match="x1=7"):
        parse_point(text)


def mangled(seed):
    random = Random(seed)
    text = random.choice(bundled_examples()).text
    text = text[text.rindex("\nm") :]
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(text) + 1)
        text = text[:at] + random.choice(["", *INSERTIONS]) + text[at + random.choice([0, 0, 1, 2, 9]) :]
    return text


@pytest.mark.parametrize("seed", seeds(1000))
def test_a_mangled_example_is_analysed_or_refused_at_a_real_place(seed):
    text, refusal = mangled(seed), None
    try:
        problem = parse(text)
    except InputError as error:
        refusal = error
    if refusal:
        assert 1 <= refusal.column <= len(normalize_newlines(text).split("\n")[refusal.line - 1]) + 1, text
        assert str(refusal).isprintable(), text
    else:
        assert analyse(problem, "float").status == analyse(problem, "exact").status, text
