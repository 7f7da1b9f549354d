"""A tolerance in the terms of someone who said “my costs may be off by 1%”."""

from fractions import Fraction

from explorer.engine.numeric.arithmetic import as_short_fraction
from explorer.engine.numeric.types import Scalar
from explorer.engine.problem import Problem
from explorer.figures.numbers import decimal_bound


def common_spread(problem: Problem) -> Fraction | None:
    """Return the ratio of radius to midpoint, if Φ is a box and it is the same for every interval and not zero."""
    shares = set()
    for constraint in problem.uncertainty:
        low, high = constraint.low, constraint.high
        is_interval = len(constraint.terms) == 1
        if not (is_interval and isinstance(low, Fraction) and isinstance(high, Fraction)) or low + high == 0:
            return None
        shares.add((high - low) / abs(high + low))
    if len(shares) != 1 or len(problem.uncertainty) != len(problem.parameters):
        return None
    return shares.pop() or None


def spread_limit(problem: Problem, tolerance: Scalar | None) -> str | None:
    """Say up to which spread the candidate is optimal, or return None if there is no common spread.

    >>> from explorer import parse
    >>> spread_limit(parse("max [99, 101] x"), Fraction(5, 2))
    'x* is optimal up to a spread of ±2.5%'
    >>> spread_limit(parse("max [99, 101] x"), Fraction(100, 7))
    'x* is optimal up to a spread of ±14.28%'
    """
    if (share := common_spread(problem)) is None:
        return None
    if tolerance is None:
        return "x* is optimal at any spread"
    if not tolerance:
        return "another plan ties with x*, so any spread is too much"
    return f"x* is optimal up to a spread of ±{decimal_bound(100 * share * as_short_fraction(tolerance), -1, 4)}%"
