"""Numbers, names and linear forms as they are printed: 7/2, c₁, 3x₁ − x₂ ≤ 4."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice

import numpy as np

from explorer.engine.numeric.arithmetic import as_fraction
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures.numbers import Written, is_zero, remembered, write
from explorer.figures.numbers import bound as bound
from explorer.figures.numbers import superscript as superscript
from explorer.figures.row_scaling import scaled_row

# Where a number stands. Only a sentence marks rounding with ≈, and a label has no room for a very long fraction.
IN_A_LABEL, IN_A_SENTENCE, IN_A_TABLE = 8, 24, 40
MAX_TERMS = 8
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_NUMBERED = re.compile(r"([^\W\d_])_?([0-9]+)")
RELATIONS = {"<=": "≤", ">=": "≥", "=": "="}
_TURNED = {"≤": "≥", ">": "<", "=": "="}
_NOISE = 1e-13  # relative to the largest of the floats that stand together

_Terms = list[tuple[Scalar, str]]


def number(value: Scalar, room: int = IN_A_SENTENCE) -> str:
    """Format a number by the policy of `explorer.figures.numbers`.

    >>> from fractions import Fraction as F
    >>> [number(value) for value in (F(-19, 23), F(53, 10), F(10921, 18972), F(10**12, 7), 0.1 + 0.2)]
    ['−19/23', '5.3', '≈0.5756', '≈1.429·10¹¹', '0.3']
    """
    written = _together([value], room)[0]
    return _mark([written], room) + written.text


def _together(values: Sequence[Scalar], room: int) -> list[Written]:
    return write(values, 2 * room) if room <= IN_A_LABEL else write(values)


def _mark(written: Iterable[Written], room: int) -> str:
    return "≈" if IN_A_LABEL < room < IN_A_TABLE and any(entry.is_rounded for entry in written) else ""


def tidied(text: str) -> str:
    """Let ≈ take the place of an equals sign before it."""
    return text.replace("= ≈", "≈ ")


def limit(value: Scalar | None, sign: int, room: int = IN_A_SENTENCE) -> str:
    """Format an end of an interval, where None is infinity with this sign."""
    if value is None:
        return "−∞" if sign < 0 else "∞"
    return number(value, room)


def span(low: Scalar | None, high: Scalar | None) -> str:
    """Format an interval as "from 1 to ∞", or as one number if its ends are equal."""
    if low is None or high is None:
        return f"from {limit(low, -1)} to {limit(high, 1)}"
    first, last = (_mark([end], IN_A_SENTENCE) + end.text for end in write([low, high]))
    return first if first == last else f"from {first} to {last}"


def percentage(share: float) -> str:
    """Format a share of 1 as a percentage, so that a tiny one is not taken for zero."""
    return f"{100 * share:.3g}%" if share >= 0.001 or not share else "under 0.1%"


def subscript(index: int) -> str:
    return str(index).translate(_SUBSCRIPTS)


@lru_cache(maxsize=4096)
def name(written: str) -> str:
    """Format the name of a variable or parameter, with its number as a subscript.

    >>> [name(written) for written in ("x1", "c_x12", "price")]
    ['x₁', 'c(x₁₂)', 'price']
    """
    if found := _NUMBERED.fullmatch(written):
        return found[1] + found[2].translate(_SUBSCRIPTS)
    if written.startswith("c_") and 2 < len(written) < 80:
        return f"c({name(written[2:])})"
    return written


def point(coordinates: Sequence[Scalar] | Array, room: int = IN_A_SENTENCE) -> str:
    """Format a point as (3, 7/2), and a point on a line as a bare number. A long one ends in an ellipsis."""
    max_shown = 2 * MAX_TERMS if room >= IN_A_TABLE else MAX_TERMS
    values = list(coordinates[:max_shown])
    if values and all(isinstance(value, float) for value in values):
        noise = _NOISE * max((abs(value) for value in values if math.isfinite(value)), default=0.0)
        values = [value if abs(value) > noise else 0.0 for value in values]
    written = _together(values, room)
    text = ", ".join(entry.text for entry in written)
    if len(coordinates) != 1:
        text = f"({text}{', …' if len(coordinates) > max_shown else ''})"
    return _mark(written, room) + text


def linear_form(terms: Iterable[tuple[Scalar, str]], room: int = IN_A_SENTENCE) -> str:
    """Format a sum of (weight, factor) terms, of which at most `MAX_TERMS` are shown.

    >>> from fractions import Fraction as F
    >>> linear_form([(F(3), "x₁"), (F(-1), "x₂"), (F(0), "x₃"), (F(1, 3), "y"), (F(2), "usd")])
    '3x₁ − x₂ + 1/3·y + 2·usd'
    """
    used = list(islice((term for term in terms if not is_zero(term[0])), MAX_TERMS + 1))
    sizes = _together([abs(weight) for weight, _ in used[:MAX_TERMS]], room)
    parts: list[str] = []
    for (weight, factor), (size, _) in zip(used, sizes, strict=False):
        if not factor:
            term = size
        elif size == "1":
            term = factor
        else:
            is_symbol = factor[0].isalpha() and not factor[1:2].isalpha()
            term = size + factor if is_symbol and size.isdigit() else f"{size}·{factor}"
        parts.append(f"{'−' if weight < 0 else '+'} {term}")
    if not parts:
        return "0"
    text = " ".join(parts) + (" + …" if len(used) > MAX_TERMS else "")
    return text[2:] if text[0] == "+" else "−" + text[2:]


def inequality(
    normal: Array,
    offset: Scalar,
    names: Sequence[str],
    is_equation: bool = False,
    room: int = IN_A_SENTENCE,
    is_scaled: bool = True,
) -> str:
    """Format normal·x ≤ offset as a person would write it: in coprime integers, and without minus signs.

    >>> from fractions import Fraction as F
    >>> inequality(np.array([F(1, 9), F(-1, 3)]), 0, "ab"), inequality(np.array([-1.5, -2.0]), -11.5, "ab")
    ('a ≤ 3b', '3a + 4b ≥ 23')
    """
    columns = np.flatnonzero(normal).tolist()
    weights, factors = normal[columns].tolist(), tuple(names[column] for column in columns)

    def make() -> str:
        scaled, limit = scaled_row(weights, offset) if is_scaled else (weights, offset)
        left, right, is_turned = _sides([*zip(scaled, factors, strict=True)], limit)
        relation = "=" if is_equation else "≥" if is_turned else "≤"
        return f"{linear_form(left, room)} {relation} {linear_form(right, room)}"

    return remembered(make, (*weights, offset), (factors, is_equation, room, is_scaled))


def _sides(terms: _Terms, offset: Scalar) -> tuple[_Terms, _Terms, bool]:
    """Move the negative terms of Σ terms ≤ offset to the right. If all are negative, turn it round and say so."""
    left = [(weight, factor) for weight, factor in terms if weight > 0]
    right = [(-weight, factor) for weight, factor in terms if weight < 0]
    if right and not left:
        return right, [(-offset, "")], True
    return left, [*right, (offset, "")], False


def inequality_at(normal: Array, offset: Scalar, homogeneous: Array, is_broken: bool) -> str:
    """Put a homogeneous point into the `inequality` normal·x ≤ offset, and say how its sides compare.

    >>> inequality_at(np.array([2.0, -6.0]), 0.0, np.array([6.5, 2.0, 1.0]), True)
    '6.5 > 6 = 3·2'
    """
    columns = np.flatnonzero(normal).tolist()
    weights, offset = scaled_row(normal[columns].tolist(), offset)
    *values, scale = (
        value if isinstance(value, float) else as_fraction(value) for value in homogeneous[[*columns, -1]].tolist()
    )
    left, right, is_turned = _sides([(weight, str(index)) for index, weight in enumerate(weights)], offset * scale)
    sides = ([(weight, values[int(index)] if index else None) for weight, index in side] for side in (left, right))
    relation = ">" if is_broken else "≤"
    return compared(next(sides), _TURNED[relation] if is_turned else relation, next(sides))


def compared(
    left: Sequence[tuple[Scalar, Scalar | None]], relation: str, right: Sequence[tuple[Scalar, Scalar | None]]
) -> str:
    """Format the relation of two sums of (weight, value) terms, where a constant has the value None.

    >>> compared([(2, 3), (1, 4)], ">", [(9, None)]), compared([(1, 4)], "≤", [(3, 2), (-1, None)])
    ('2·3 + 4 = 10 > 9', '4 ≤ 5 = 3·2 − 1')
    """
    totals = [_total(side) for side in (left, right)]
    if relation in "<>" and any(isinstance(total, float) for total in totals) and math.isclose(*totals, rel_tol=1e-8):
        totals = [as_fraction(total) for total in totals]  # they differ in digits that a float does not show
    chains = []
    for side, total in zip((left, right), write(totals), strict=True):
        used = [(weight, value) for weight, value in side if weight]
        if len(used) > MAX_TERMS // 2 + 1:
            chains.append([total.text])
            continue
        written = write([value for _, value in used if value is not None])
        texts = (f"({entry.text})" if entry.text[0] == "−" else entry.text for entry in written)
        form = linear_form((weight, "" if value is None else next(texts)) for weight, value in used)
        sign = "≈" if _mark([total, *written, *write([weight for weight, _ in used])], IN_A_SENTENCE) else "="
        chains.append([total.text] if form.strip("()") == total.text else [form, sign, total.text])
    return " ".join([*chains[0], relation, *reversed(chains[1])])


def _total(terms: Sequence[tuple[Scalar, Scalar | None]]) -> Scalar:
    products = [weight if value is None else weight * value for weight, value in terms]
    total = sum(products)
    return 0.0 if isinstance(total, float) and abs(total) <= _NOISE * max(map(abs, products)) else total


def listing(items: Sequence[str], most: int = 6) -> str:
    """Join items as in a sentence, in at most `most` parts.

    >>> listing(["a", "b", "c"]), listing(list("abcde"), 3)
    ('a, b and c', 'a, b and 3 more')
    """
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    if len(items) <= 1:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def counted(count: int, noun: str, plural: str = "") -> str:
    """Format a count with its noun: "1 cut", "1,200 cuts"."""
    if count != 1:
        noun = plural or noun + "s"
    return f"{count:,} {noun}"


def vertex_count(count: int) -> str:
    return counted(count, "vertex", "vertices")


def printable(text: str) -> str:
    """Replace control characters, which a terminal would obey and XML forbids, with spaces."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)
