"""Beyond the contractor: split the conditions by complementarity and by sign, wherever a side of the box rests.

At an optimum each row is tight or has no multiplier. The contractor only asks that the duality gap can vanish.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from explorer.engine.control import report_progress
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.interval_system import End, IntervalVector, Relaxation
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.types import Array

MAX_SPLITS_PER_SIDE = 40
_NOISE = 1e-7


@dataclass(eq=False)
class Part:
    conditions: Conditions
    hull: IntervalVector
    tight: tuple[int, ...] = ()
    reaches: dict[tuple[int, int], tuple[End, Array] | None] = field(default_factory=dict)

    @cached_property
    def relaxation(self) -> Relaxation:
        conditions = self.conditions
        return (conditions.optimal + conditions.sides(-1).rows(list(self.tight))).linearised(self.hull)

    def reach(self, index: int, sign: int) -> tuple[End, Array] | None:
        if (index, sign) not in self.reaches:
            axis = self.conditions.padded(self.conditions.arithmetic.array([sign]), index)
            self.reaches[index, sign] = self.relaxation.reach(axis)
        return self.reaches[index, sign]

    def split(self, point: Array) -> list["Part"]:
        """Into two parts, on a condition that the point may break. None are left where it breaks none."""
        conditions, zero = self.conditions, self.conditions.arithmetic.number(0)
        if signs := conditions.optimal.open_signs(self.hull):
            halves = (self.hull.narrowed(signs[0], low=zero), self.hull.narrowed(signs[0], high=zero))
            return [Part(conditions, half, self.tight) for half in halves]
        reverse, size = conditions.sides(-1), conditions.size
        slacks = as_floats(reverse.centre @ point - reverse.radius @ np.abs(point) - reverse.limit)
        noise = _NOISE * as_floats(np.abs(reverse.centre) @ np.abs(point)) * (conditions.arithmetic is FLOAT)
        misses = np.where(slacks > noise, slacks * as_floats(point[size : size + conditions.count]), 0)
        misses[[row for row in range(conditions.count) if row in self.tight or self.hull.high[size + row] == 0]] = 0
        if misses.max(initial=0) <= 0:
            return []
        row = int(misses.argmax())
        return [
            Part(conditions, self.hull, (*self.tight, row)),
            Part(conditions, self.hull.narrowed(size + row, high=zero), self.tight),
        ]


@dataclass(frozen=True, eq=False)
class Refined:
    hull: IntervalVector | None
    splits: int
    extremes: list[Array]  # the point of the conditions at each side


def refine(conditions: Conditions, hull: IntervalVector) -> Refined:
    parts, splits, extremes = [Part(conditions, hull)], 0, []
    for index in range(conditions.size):
        for sign in (-1, 1):
            for attempt in range(MAX_SPLITS_PER_SIDE + 1):
                report_progress(f"refining variable {index + 1} of {conditions.size}, {len(parts):,} parts")
                reached = {part: found for part in parts if (found := part.reach(index, sign)) is not None}
                if not reached:
                    return Refined(None, splits, [])
                farthest = max(reached, key=lambda part: _key(reached[part][0]))
                (end, point), parts = reached[farthest], list(reached)
                if attempt == MAX_SPLITS_PER_SIDE or not (halves := farthest.split(point)):
                    break
                parts, splits = [part for part in parts if part is not farthest] + halves, splits + 1
            extremes.append(point)
            hull = (
                hull.narrowed(index, high=end) if sign > 0 else hull.narrowed(index, low=None if end is None else -end)
            )
    return Refined(hull, splits, extremes)


def _key(end: End) -> tuple[bool, End]:
    return end is None, 0 if end is None else end
