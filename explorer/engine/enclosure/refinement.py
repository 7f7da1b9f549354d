"""Beyond the contractor: split the conditions by complementarity and by sign, wherever a side of the box rests.

At an optimum each row is tight or has no multiplier. The contractor only asks that the duality gap can vanish.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from explorer.engine.control import report_progress
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.interval_system import Bound, End, IntervalVector, Relaxation
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.types import Array

MAX_SPLITS_PER_SIDE = 40
_NOISE = 1e-7


@dataclass(eq=False)
class _Branch:
    """The conditions within a box, with some rows required to be tight."""

    conditions: Conditions
    hull: IntervalVector
    tight: tuple[int, ...] = ()
    bounds: dict[tuple[int, int], Bound | None] = field(default_factory=dict)

    @cached_property
    def relaxation(self) -> Relaxation:
        conditions = self.conditions
        return (conditions.optimal + conditions.sides(-1).rows(list(self.tight))).linearised(self.hull)

    def upper_bound(self, index: int, sign: int) -> Bound | None:
        """Bound `sign` times a coordinate from above, or return None if the branch is empty."""
        if (index, sign) not in self.bounds:
            axis = self.conditions.padded(self.conditions.arithmetic.array([sign]), index)
            self.bounds[index, sign] = self.relaxation.upper_bound(axis)
        return self.bounds[index, sign]

    def split(self, point: Array) -> list["_Branch"]:
        """Return two branches that split on a condition which the point may violate, or none if it violates none."""
        conditions, zero = self.conditions, self.conditions.arithmetic.number(0)
        if signs := conditions.optimal.open_signs(self.hull):
            halves = (self.hull.narrowed(signs[0], low=zero), self.hull.narrowed(signs[0], high=zero))
            return [_Branch(conditions, half, self.tight) for half in halves]
        reverse, size = conditions.sides(-1), conditions.size
        slacks = as_floats(reverse.centre @ point - reverse.radius @ np.abs(point) - reverse.limit)
        noise = _NOISE * as_floats(np.abs(reverse.centre) @ np.abs(point)) if conditions.arithmetic is FLOAT else 0
        violations = np.where(slacks > noise, slacks * as_floats(point[size : size + conditions.count]), 0)
        decided = [row for row in range(conditions.count) if row in self.tight or self.hull.high[size + row] == 0]
        violations[decided] = 0
        if violations.max(initial=0) <= 0:
            return []
        row = int(violations.argmax())
        return [
            _Branch(conditions, self.hull, (*self.tight, row)),
            _Branch(conditions, self.hull.narrowed(size + row, high=zero), self.tight),
        ]


@dataclass(frozen=True, eq=False)
class Refined:
    """The box after refinement, which is None if no optimum lies in it."""

    hull: IntervalVector | None
    splits: int
    extremes: list[Array]  # the point of the conditions at each side


def refine(conditions: Conditions, hull: IntervalVector) -> Refined:
    """Tighten each side of the box by splitting the branch that reaches farthest, again and again."""
    branches, splits, extremes = [_Branch(conditions, hull)], 0, []
    for index in range(conditions.size):
        for sign in (-1, 1):
            for attempt in range(MAX_SPLITS_PER_SIDE + 1):
                report_progress(f"refining variable {index + 1} of {conditions.size}, {len(branches):,} parts")
                found = ((branch, branch.upper_bound(index, sign)) for branch in branches)
                bounds = {branch: bound for branch, bound in found if bound is not None}
                if not bounds:
                    return Refined(None, splits, [])
                farthest = max(bounds, key=lambda branch: _infinite_last(bounds[branch].value))
                end, point = bounds[farthest]
                branches = list(bounds)
                if attempt == MAX_SPLITS_PER_SIDE or not (halves := farthest.split(point)):
                    break
                branches.remove(farthest)
                branches += halves
                splits += 1
            extremes.append(point)
            if sign > 0:
                hull = hull.narrowed(index, high=end)
            elif end is not None:
                hull = hull.narrowed(index, low=-end)
    return Refined(hull, splits, extremes)


def _infinite_last(end: End) -> tuple[bool, End]:
    return end is None, 0 if end is None else end
