"""The contractor of Hladík, "An interval linear programming contractor" (2012), and a first enclosure for it."""

from collections.abc import Iterator
from typing import Literal

from explorer.engine.control import report_progress
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.interval_system import IntervalVector
from explorer.engine.numeric.arithmetic import as_float

Origin = Literal["widest region", "optimality", "user"]
MAX_ITERATIONS = 12
_MIN_SHRINKAGE = 0.01  # of a side's length


def _tracked(conditions: Conditions) -> list[int]:
    """Return the coordinates of the plan, and of the multipliers whose absolute value must be linearised."""
    return sorted({*range(conditions.size), *conditions.optimal.open_signs(conditions.signs)})


def first_enclosure(conditions: Conditions, widest: IntervalVector) -> tuple[IntervalVector | None, Origin]:
    """Return a box to start from, or None if no optimum exists, and how it was found.

    It is the hull of the widest primal and dual regions where that is bounded, or else that of all the conditions.
    """
    columns = _tracked(conditions)
    hull = conditions.dual.hull(widest, columns[conditions.size :])
    if hull is None or all(hull.low[index] is not None and hull.high[index] is not None for index in columns):
        return hull, "widest region"
    return conditions.optimal.hull(hull, columns), "optimality"


def contractions(conditions: Conditions, hull: IntervalVector) -> Iterator[IntervalVector | None]:
    """Yield the hull of the conditions, linearised on the hull before, until it settles. None means no optimum."""
    columns = _tracked(conditions)
    for iteration in range(MAX_ITERATIONS):
        report_progress(f"contraction {iteration + 1}")
        before, found = hull, conditions.optimal.linearised(hull).contracted(columns)
        yield found
        # With all signs known the linearisation is exact, and another round would change nothing.
        if found is None or not conditions.optimal.open_signs(before) or not _has_shrunk(before, found, columns):
            return
        hull = found


def _has_shrunk(before: IntervalVector, after: IntervalVector, columns: list[int]) -> bool:
    def length(hull: IntervalVector, index: int) -> float:
        low, high = hull.low[index], hull.high[index]
        return float("inf") if low is None or high is None else as_float(high - low)

    return any(length(after, index) < (1 - _MIN_SHRINKAGE) * length(before, index) for index in columns)
