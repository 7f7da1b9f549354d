"""Linear systems with interval coefficients. They are linear in each orthant, and are linearised elsewhere."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from explorer.engine.control import AnalysisStopped, checkpoint
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Infeasible, Optimum
from explorer.engine.numeric.arithmetic import FLOAT, Arithmetic
from explorer.engine.numeric.types import Array, Mask, Scalar

MAX_OPEN_SIGNS = 12
# In floating point, rows and results are widened by these shares, well beyond the solver's checked tolerances.
ROW_SLACK, WIDENING = 1e-11, 1e-7

End = Scalar | None  # None is infinite


class TooManyOrthants(AnalysisStopped):
    """More than `MAX_OPEN_SIGNS` signs would have to be enumerated."""


class IntervalVector(NamedTuple):
    """A box, given by the lower and the upper end of each coordinate."""

    low: tuple[End, ...]
    high: tuple[End, ...]

    @classmethod
    def everything(cls, size: int) -> "IntervalVector":
        """Return the whole space."""
        return cls((None,) * size, (None,) * size)

    def sign(self, index: int) -> int:
        """Return 1 or −1 if a coordinate has that sign throughout the box, or 0 if its sign is open."""
        low, high = self.low[index], self.high[index]
        if low is not None and low >= 0:
            return 1
        if high is not None and high <= 0:
            return -1
        return 0

    def narrowed(self, index: int, low: End = None, high: End = None) -> "IntervalVector":
        """Return the box with one coordinate intersected with [low, high]."""
        lows, highs = list(self.low), list(self.high)
        lows[index] = max((end for end in (lows[index], low) if end is not None), default=None)
        highs[index] = min((end for end in (highs[index], high) if end is not None), default=None)
        return IntervalVector(tuple(lows), tuple(highs))

    def joined(self, other: "IntervalVector") -> "IntervalVector":
        """Return the smallest box that holds both."""
        lows = (None if a is None or b is None else min(a, b) for a, b in zip(self.low, other.low, strict=True))
        highs = (None if a is None or b is None else max(a, b) for a, b in zip(self.high, other.high, strict=True))
        return IntervalVector(tuple(lows), tuple(highs))

    def holds(self, point: Array, rounding: float) -> bool:
        """Return whether the first coordinates hold a point, up to the share `rounding` of the point's size."""
        slack = rounding * float(np.abs(point).max(initial=0))
        return all(
            (low is None or float(low - value) <= slack) and (high is None or float(value - high) <= slack)
            for low, value, high in zip(self.low, point, self.high, strict=False)
        )

    def is_bounded(self, count: int) -> bool:
        """Return whether the first `count` coordinates are bounded."""
        return all(end is not None for end in (*self.low[:count], *self.high[:count]))

    def as_polyhedron(self, arithmetic: Arithmetic, count: int) -> Polyhedron:
        """Return the first `count` coordinates as inequalities."""
        axes = arithmetic.identity(count)
        ends = [*(None if low is None else -low for low in self.low[:count]), *self.high[:count]]
        finite = [index for index, end in enumerate(ends) if end is not None]
        offsets = arithmetic.array([ends[index] for index in finite])
        return Polyhedron.of_inequalities(arithmetic, np.concatenate([-axes, axes])[finite], offsets)


@dataclass(frozen=True, eq=False)
class IntervalSystem:
    """The points z with centre·z − radius·|z| ≤ limit in each row: those that some choice of the numbers allows."""

    arithmetic: Arithmetic
    centre: Array
    radius: Array
    limit: Array

    @property
    def size(self) -> int:
        return int(self.centre.shape[1])

    def __add__(self, other: "IntervalSystem") -> "IntervalSystem":
        """Return the rows of both systems."""
        return IntervalSystem(
            self.arithmetic,
            np.concatenate([self.centre, other.centre]),
            np.concatenate([self.radius, other.radius]),
            np.concatenate([self.limit, other.limit]),
        )

    def rows(self, chosen: Mask | list[int]) -> "IntervalSystem":
        return replace(self, centre=self.centre[chosen], radius=self.radius[chosen], limit=self.limit[chosen])

    def open_signs(self, hull: IntervalVector) -> list[int]:
        """Return the coordinates that have an interval coefficient and can take either sign in `hull`."""
        return [index for index in range(self.size) if self.radius[:, index].any() and not hull.sign(index)]

    def orthants(self, hull: IntervalVector) -> Iterator[IntervalVector]:
        """Yield the parts of `hull` in which no sign is open, so that the system is linear."""
        columns, zero = self.open_signs(hull), self.arithmetic.number(0)
        if len(columns) > MAX_OPEN_SIGNS:
            raise TooManyOrthants
        for signs in product((1, -1), repeat=len(columns)):
            checkpoint()
            part = hull
            for column, sign in zip(columns, signs, strict=True):
                part = part.narrowed(column, low=zero) if sign > 0 else part.narrowed(column, high=zero)
            yield part

    def linearised(self, hull: IntervalVector) -> "Relaxation":
        """Return a polyhedron that holds all solutions in `hull`.

        It uses Beaumont's bound |z| ≤ αz + β, equation (1) in Hladík, "An interval linear programming contractor"
        (2012). A row that needs the bound on an infinite range is left out.
        """
        arithmetic = self.arithmetic
        slopes = arithmetic.zeros(self.size)
        intercepts = arithmetic.zeros(self.size)
        usable = np.ones(len(self.limit), bool)
        for index, (low, high) in enumerate(zip(hull.low, hull.high, strict=True)):
            if sign := hull.sign(index):
                slopes[index] = arithmetic.number(sign)
            elif low is None or high is None:
                usable &= self.radius[:, index] == 0
            else:
                slopes[index] = (high + low) / (high - low)
                intercepts[index] = -2 * high * low / (high - low)
        rows = self.rows(usable)
        normals, offsets = rows.centre - rows.radius * slopes, rows.limit + arithmetic.matmul(rows.radius, intercepts)
        if arithmetic is FLOAT:
            offsets = offsets + ROW_SLACK * np.abs(offsets)
        shape = Polyhedron.of_inequalities(arithmetic, normals, offsets)
        return Relaxation(shape.intersect(hull.as_polyhedron(arithmetic, self.size)), hull)

    def hull(self, within: IntervalVector, tracked: list[int]) -> IntervalVector | None:
        """Return the hull of the solutions in `within`, exact in the tracked coordinates, or None if there are none."""
        found = None
        for orthant in self.orthants(within):
            if (part := self.linearised(orthant).contracted(tracked)) is not None:
                found = part if found is None else found.joined(part)
        return found


class Bound(NamedTuple):
    """An upper bound on an objective, with a point that comes near it."""

    value: End
    point: Array


class Relaxation:
    """A polyhedron that holds the solutions of an interval system within the box `hull`."""

    def __init__(self, shape: Polyhedron, hull: IntervalVector) -> None:
        self.shape, self.hull = shape, hull

    def upper_bound(self, objective: Array) -> Bound | None:
        """Bound an objective from above, or return None if the polyhedron is empty."""
        outcome = self.shape.maximize_with_exact_fallback(objective)
        if isinstance(outcome, Infeasible):
            return None
        if not isinstance(outcome, Optimum):
            return Bound(None, outcome.point + outcome.ray)
        value = objective @ outcome.point
        if self.shape.arithmetic is FLOAT:
            value += WIDENING * (
                np.abs(outcome.multipliers) @ np.abs(self.shape.offsets) + np.abs(objective) @ np.abs(outcome.point)
            )
        return Bound(value, outcome.point)

    def contracted(self, tracked: list[int]) -> IntervalVector | None:
        """Return the box narrowed to the polyhedron in the tracked coordinates, or None if that is empty."""
        hull, axes = self.hull, self.shape.arithmetic.identity(self.shape.dimension)
        if self.upper_bound(0 * axes[0]) is None:
            return None
        for index in tracked:
            down, up = self.upper_bound(-axes[index]), self.upper_bound(axes[index])
            if down is not None and up is not None:
                hull = hull.narrowed(index, None if down.value is None else -down.value, up.value)
        return hull
