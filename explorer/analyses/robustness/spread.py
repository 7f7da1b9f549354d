"""A tolerance in the terms of someone who said “my costs may be off by 1%”."""

import math
from fractions import Fraction

from explorer.engine.numeric.arithmetic import as_float, as_short_fraction
from explorer.engine.numeric.types import Scalar
from explorer.engine.problem import Problem
from explorer.engine.robustness.result import Findings
from explorer.figures.numbers import decimal_bound
from explorer.walkthrough.model_summary import common_spread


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
    return f"x* is optimal up to a spread of {safe_percentage(share, tolerance)}"


def safe_percentage(share: Fraction, tolerance: Scalar) -> str:
    """Write the spread that a tolerance allows, rounded down."""
    return f"±{decimal_bound(100 * share * as_short_fraction(tolerance), -1, 4)}%"


def safe_spread_of(problem: Problem, found: Findings | None) -> float | None:
    """Return the common spread up to which the candidate is optimal, or None if there is none or it is not known."""
    if found is None or not found.has_tolerance or (share := common_spread(problem)) is None:
        return None
    return math.inf if found.tolerance is None else float(share) * as_float(found.tolerance)
