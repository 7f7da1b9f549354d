"""A tolerance in the terms of someone who said “my costs may be off by 1%”."""

from decimal import ROUND_FLOOR, Context
from fractions import Fraction

from explorer.engine.numeric.arithmetic import as_short_fraction
from explorer.engine.numeric.types import Scalar
from explorer.engine.problem import Problem


def common_spread(problem: Problem) -> Fraction | None:
    """The share of its middle by which every interval reaches out, if they agree."""
    shares = set()
    for constraint in problem.uncertainty:
        low, high = constraint.low, constraint.high
        if (
            len(constraint.terms) != 1
            or not isinstance(low, Fraction)
            or not isinstance(high, Fraction)
            or not low + high
        ):
            return None
        shares.add((high - low) / abs(high + low))
    is_one_each = len(problem.uncertainty) == len(problem.parameters)
    return shares.pop() or None if len(shares) == 1 and is_one_each else None


def spread_limit(problem: Problem, tolerance: Scalar | None) -> str | None:
    """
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
    limit = 100 * share * as_short_fraction(tolerance)
    safe = Context(4, ROUND_FLOOR).divide(limit.numerator, limit.denominator)  # so that the claim holds as printed
    return f"x* is optimal up to a spread of ±{float(safe):.4g}%"
