"""The scale at which a person would write an inequality."""

import math
from collections.abc import Sequence
from fractions import Fraction

from explorer.engine.numeric.arithmetic import as_fraction
from explorer.engine.numeric.types import Scalar
from explorer.figures.numbers import are_fractions

_MAX_WEIGHT = 9999
_FLOAT_TOLERANCE = 1e-10


def scaled_row(weights: Sequence[Scalar], offset: Scalar = 0) -> tuple[list[Scalar], Scalar]:
    """Scale a row to coprime integers or, if those would be long, so that its largest weight is 1.

    A bound on a plain sum or difference keeps its fraction, as in c₁ + c₂ ≤ 17/2.

    >>> scaled_row([Fraction(1, 9), Fraction(-1, 3)]), scaled_row([0.4, -0.6], 0.2), scaled_row([math.pi, 4.0])
    (([1, -3], Fraction(0, 1)), ([2, -3], 1.0), ([0.7853981633974483, 1.0], 0.0))
    """
    if not any(isinstance(number, float) for number in (*weights, offset)):
        weights, offset = [as_fraction(weight) for weight in weights], as_fraction(offset)
    if not any(weights):
        return list(weights), offset
    least = min(abs(weight) for weight in weights if weight)
    if (integers := _integers([weight / least for weight in weights])) is None:
        largest = max(map(abs, weights))
        return [weight / largest for weight in weights], offset / largest
    offset = offset / least * min(abs(integer) for integer in integers if integer)
    size = max(map(abs, integers))
    if size > 1 and are_fractions([offset]) and size * offset.denominator <= _MAX_WEIGHT:
        return [integer * offset.denominator for integer in integers], offset * offset.denominator
    return list(integers), offset


def _integers(ratios: Sequence[Scalar]) -> list[int] | None:
    """Return the coprime multiples of numbers of which the least is ±1, unless they are long."""
    fractions, multiple = [], 1
    for ratio in ratios:
        fraction = ratio
        if isinstance(ratio, float):
            if abs(ratio) > 1 / _FLOAT_TOLERANCE:
                return None
            fraction = Fraction(ratio).limit_denominator(_MAX_WEIGHT)
            if abs(fraction - ratio) > _FLOAT_TOLERANCE * abs(ratio):
                return None
        fractions.append(fraction)
        if (multiple := math.lcm(multiple, fraction.denominator)) > _MAX_WEIGHT:
            return None
    integers = [int(fraction * multiple) for fraction in fractions]
    is_short = max(map(abs, integers)) <= (_MAX_WEIGHT if multiple > 1 else 1 / _FLOAT_TOLERANCE)
    return integers if is_short else None
