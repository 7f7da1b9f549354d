"""The optimality conditions of an interval program, over the plan x, the multipliers y and the parameters t.

As in Hladík's contractor, each occurrence of an interval may take its own value, which loses no optimum.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, reduce
from itertools import product

import numpy as np

from explorer.engine.enclosure.interval_system import IntervalSystem, IntervalVector
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Interval


def radius_of(number: Fraction | Interval | None) -> Fraction:
    return (number.high - number.low) / 2 if isinstance(number, Interval) else Fraction(0)


class Conditions:
    def __init__(self, model: Model) -> None:
        """The model holds the midpoints."""
        self.model, self.arithmetic = model, model.arithmetic
        region, sides = model.region, model.region_sides
        self.size, self.count = region.dimension, len(region)
        self.width = self.size + self.count + model.uncertainty_set.dimension
        self.radii = self.arithmetic.zeros((self.count, self.size))
        columns = {name: column for column, name in enumerate(model.problem.variables)}
        for row, side in enumerate(sides):
            for name, number in side.constraint.terms.items():
                self.radii[row, columns[name]] = self.arithmetic.number(radius_of(number))
        self.limit_radii = self.arithmetic.array([radius_of(side.stated_limit) for side in sides])

    @cached_property
    def exact(self) -> "Conditions":
        """The same conditions in fractions."""
        return self if self.model.exact is self.model else Conditions(self.model.exact)

    @property
    def has_crossed_limits(self) -> bool:
        """The two sides of a row are widened apart, which would hide that."""
        pairs = ((each.low, each.high) for each in self.model.problem.constraints)
        return any(
            (low.low if isinstance(low, Interval) else low) > (high.high if isinstance(high, Interval) else high)
            for low, high in pairs
            if low is not None and high is not None
        )

    @cached_property
    def signs(self) -> IntervalVector:
        """What rows on one variable say of x, and that y ≥ 0 for inequalities."""
        region, hull, zero = self.model.region, IntervalVector.everything(self.width), self.arithmetic.number(0)
        for row in range(self.count):
            if not region.equations[row]:
                hull = hull.narrowed(self.size + row, low=zero)
            columns = np.flatnonzero(region.normals[row])
            if len(columns) == 1 and not self.radii[row].any() and region.offsets[row] + self.limit_radii[row] <= 0:
                is_upper = region.normals[row, columns[0]] > 0
                hull = hull.narrowed(int(columns[0]), None if is_upper else zero, zero if is_upper else None)
        return hull

    @cached_property
    def objective(self) -> tuple[Array, Array] | None:
        """Centre and radius of each coefficient over the range. None if one is unbounded."""
        model = self.model
        ends = [
            [model.uncertainty_set.support(sign * gain[:-1]) for gain in model.objective_matrix] for sign in (-1, 1)
        ]
        if any(end is None for end in (*ends[0], *ends[1])):
            return None
        down, up = self.arithmetic.array(ends)
        return model.objective_matrix[:, -1] + (up - down) / 2, (up + down) / 2

    def sides(self, sign: int) -> IntervalSystem:
        """Each row of the region as ≤ (1) or as ≥ (−1)."""
        region = self.model.region
        return self._system(sign * region.offsets + self.limit_radii, x=(sign * region.normals, self.radii))

    @cached_property
    def primal(self) -> IntervalSystem:
        """The widest feasible region."""
        return self.sides(1) + self.sides(-1).rows(self.model.region.equations)

    @cached_property
    def dual(self) -> IntervalSystem:
        """Aᵀy = c(t) for some A, with t in the range."""
        model, shape = self.model, self.model.uncertainty_set.polyhedron
        gains = model.objective_matrix
        above, below = (
            self._system(sign * gains[:, -1], y=(sign * model.region.normals.T, self.radii.T), t=-sign * gains[:, :-1])
            for sign in (1, -1)
        )
        return (
            above
            + below
            + self._system(shape.offsets, t=shape.normals)
            + self._system(-shape.offsets, t=-shape.normals).rows(shape.equations)
        )

    @cached_property
    def optimal(self) -> IntervalSystem:
        """Both, and c·x = b·y for some c and b."""
        assert self.objective is not None
        (centre, radius), offsets = self.objective, self.model.region.offsets
        gaps = (
            self._system(
                self.arithmetic.zeros(1),
                x=(sign * centre[None], radius[None]),
                y=(-sign * offsets[None], self.limit_radii[None]),
            )
            for sign in (1, -1)
        )
        return sum(gaps, self.primal + self.dual)

    @cached_property
    def widest_region(self) -> list[Polyhedron]:
        """The plans that some choice of the numbers allows, as a polyhedron for each orthant. Some may be empty."""
        parts = []
        for orthant in self.primal.orthants(self.signs):
            shape = self.primal.linearised(orthant).shape
            normals = shape.normals[:, : self.size]
            part = Polyhedron.of_inequalities(self.arithmetic, normals, shape.offsets)
            parts.append(part.select(np.asarray(normals.astype(bool).any(axis=1))))
        return parts

    @cached_property
    def narrowest_region(self) -> Polyhedron | None:
        """The plans that every choice of the numbers allows, or None if an equation holds an interval."""
        has_interval = self.radii.astype(bool).any(axis=1) | self.limit_radii.astype(bool)
        if (self.model.region.equations & has_interval).any():
            return None
        choices = [[sign] if (sign := self.signs.sign(index)) else [1, -1] for index in range(self.size)]
        return reduce(Polyhedron.intersect, (self.extreme_region(signs, is_wide=False) for signs in product(*choices)))

    def extreme_region(self, signs: Sequence[int], is_wide: bool) -> Polyhedron:
        """Return the region with each interval at the end that is loosest, or tightest, for plans of these signs."""
        region, outward = self.model.region, 1 if is_wide else -1
        normals = region.normals - outward * self.radii * self.arithmetic.array(signs)
        return Polyhedron(self.arithmetic, normals, region.offsets + outward * self.limit_radii, region.equations)

    def padded(self, values: Array, start: int = 0) -> Array:
        vector = self.arithmetic.zeros(self.width)
        vector[start : start + len(values)] = values
        return vector

    def _system(
        self,
        limit: Array,
        x: tuple[Array, Array] | None = None,
        y: tuple[Array, Array] | None = None,
        t: Array | None = None,
    ) -> IntervalSystem:
        centre, radius = (self.arithmetic.zeros((len(limit), self.width)) for _ in range(2))
        for block, columns in ((x, slice(self.size)), (y, slice(self.size, self.size + self.count))):
            if block is not None:
                centre[:, columns], radius[:, columns] = block
        if t is not None:
            centre[:, self.size + self.count :] = t
        return IntervalSystem(self.arithmetic, centre, radius, limit)
