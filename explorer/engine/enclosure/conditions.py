"""The optimality conditions of an interval program, over the plan x, the multipliers y and the parameters t.

As in Hladík, "An interval linear programming contractor" (2012), each occurrence of an interval may take its own
value. That relaxation loses no optimum.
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
    """Return half the width of an interval, or 0 for anything else."""
    return (number.high - number.low) / 2 if isinstance(number, Interval) else Fraction(0)


class Conditions:
    """The conditions as interval systems in z = (x, y, t), for a model that holds the midpoints of the intervals.

    x has `size` coordinates, y has `count`, one for each row of the region, and z has `width`. `radii` are those of the
    matrix, and `limit_radii` those of the right-hand sides.
    """

    def __init__(self, model: Model) -> None:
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
        """Whether some row's lower limit always exceeds its upper one, which widening each side apart would hide."""
        for constraint in self.model.problem.constraints:
            low = constraint.low.low if isinstance(constraint.low, Interval) else constraint.low
            high = constraint.high.high if isinstance(constraint.high, Interval) else constraint.high
            if low is not None and high is not None and low > high:
                return True
        return False

    @cached_property
    def signs(self) -> IntervalVector:
        """The known signs: what rows on one variable say of x, and that y ≥ 0 for inequalities."""
        region, hull, zero = self.model.region, IntervalVector.everything(self.width), self.arithmetic.number(0)
        for row in range(self.count):
            if not region.equations[row]:
                hull = hull.narrowed(self.size + row, low=zero)
            columns = np.flatnonzero(region.normals[row])
            if len(columns) == 1 and not self.radii[row].any() and region.offsets[row] + self.limit_radii[row] <= 0:
                column = int(columns[0])
                if region.normals[row, column] > 0:
                    hull = hull.narrowed(column, high=zero)
                else:
                    hull = hull.narrowed(column, low=zero)
        return hull

    @cached_property
    def objective(self) -> tuple[Array, Array] | None:
        """The centres and the radii of the objective coefficients over Φ, or None if one is unbounded."""
        model, support = self.model, self.model.uncertainty_set.support
        ends = [[support(sign * row[:-1]) for row in model.objective_matrix] for sign in (-1, 1)]
        if any(end is None for end in (*ends[0], *ends[1])):
            return None
        down, up = self.arithmetic.array(ends)
        return model.objective_matrix[:, -1] + (up - down) / 2, (up + down) / 2

    def sides(self, sign: int) -> IntervalSystem:
        """Return each row of the region as ≤ (sign 1) or as ≥ (sign −1)."""
        region = self.model.region
        return self._system(sign * region.offsets + self.limit_radii, x=(sign * region.normals, self.radii))

    @cached_property
    def primal(self) -> IntervalSystem:
        """Primal feasibility: Ax ≤ b for some A and b."""
        return self.sides(1) + self.sides(-1).rows(self.model.region.equations)

    @cached_property
    def dual(self) -> IntervalSystem:
        """Dual feasibility: Aᵀy = c(t) for some A, with t in Φ."""
        model, shape = self.model, self.model.uncertainty_set.polyhedron
        constants, weights = model.objective_matrix[:, -1], model.objective_matrix[:, :-1]
        above, below = (
            self._system(sign * constants, y=(sign * model.region.normals.T, self.radii.T), t=-sign * weights)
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
        """Primal and dual feasibility, and no duality gap: c·x = b·y for some c and b."""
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
        """Return a vector as long as z that holds `values` from `start` on, and zeros elsewhere."""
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
        """Build a system from the centres and radii of its blocks for x and y, and the known block for t."""
        centre, radius = (self.arithmetic.zeros((len(limit), self.width)) for _ in range(2))
        for block, columns in ((x, slice(self.size)), (y, slice(self.size, self.size + self.count))):
            if block is not None:
                centre[:, columns], radius[:, columns] = block
        if t is not None:
            centre[:, self.size + self.count :] = t
        return IntervalSystem(self.arithmetic, centre, radius, limit)
