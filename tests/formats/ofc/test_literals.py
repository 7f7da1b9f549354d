from fractions import Fraction

import pytest

from explorer.formats.ofc.literals import number_at, number_from, with_value


def marked(text):
    """Return the text without its ^, and the number after that mark."""
    plain = text.replace("^", "")
    return plain, number_at(plain, text.index("^"))


@pytest.mark.parametrize(
    ("text", "old", "new", "expected"),
    [
        ("max 3 x - ^2 y", "-2", "1", "max 3 x + 1 y"),
        ("max 3 x + ^2 y", "2", "-4", "max 3 x - 4 y"),
        ("max 3x−^2y", "-2", "0", "max 3x+0y"),
        ("max ^3 x", "3", "-1", "max -1 x"),
        ("max -^3 x", "-3", "1", "max 1 x"),
        ("max-^3x", "-3", "1", "max 1x"),
        ("x <= -^1.50 # 2", "-3/2", "2", "x <= 2.00 # 2"),
        ("x <= ^3,5", "7/2", "18/5", "x <= 3.6"),
        ("x <= 1/^3", "1/3", "2/3", "x <= 2/3"),
        ("^½ x <= 1", "1/2", "3/2", "3/2 x <= 1"),
        ("x/^2 <= 1", "2", "1/3", "x/(1/3) <= 1"),
        ("x <= ^2.5e-3", "1/400", "0.0026", "x <= 0.0026"),
        ("max [-^2,4] x", "-2", "1", "max [1,4] x"),
        ("max x\n - ^2 y", "-2", "1", "max x\n + 1 y"),
        ("st\n x + y\n - ^2 z <= 1", "-2", "1", "st\n x + y\n + 1 z <= 1"),
        ("st\n x <= 1\n -^2 z <= 1", "-2", "1", "st\n x <= 1\n 1 z <= 1"),
    ],
)
def test_a_number_is_read_and_rewritten_with_its_sign(text, old, new, expected):
    text, number = marked(text)
    assert number.value == Fraction(old)
    assert with_value(text, number, Fraction(new)) == expected
    assert number_from(expected, number.span[0]).value == Fraction(new) or number.is_divisor


@pytest.mark.parametrize("text", ["x^1 <= 2", "note: ^5 cows", "x <= 1 # ^2", "^1: x <= 2", '"a ^2" <= 1', "x <= ^1 $"])
def test_other_digits_are_no_numbers(text):
    assert marked(text)[1] is None


@pytest.mark.parametrize(
    ("text", "limits"), [("[^-2, 4] x", None), ("[-^2, 4] x", (None, 4)), ("[1,5; ^4] x", (Fraction(3, 2), None))]
)
def test_an_end_of_an_interval_is_limited_by_the_other(text, limits):
    number = marked(text)[1]
    assert (number and (number.least, number.most)) == limits
