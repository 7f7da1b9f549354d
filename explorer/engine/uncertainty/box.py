"""An uncertainty set with an interval for each parameter, for which most questions have a closed form."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import Arithmetic
from explorer.engine.numeric.types import Array, Mask, Scalar
from explorer.engine.problem import Constraint
from explorer.engine.uncertainty.base import UncertaintySet
from explorer.engine.uncertainty.polytope import Polytope


class Box(Polytope):
    """A polytope whose constraints make a bounded, non-empty box, as `intervals_of` tells."""

    def __init__(self, constraints: Sequence[Constraint], names: Sequence[str], arithmetic: Arithmetic) -> None:
        super().__init__(constraints, names, arithmetic)
        intervals = intervals_of(constraints, names)
        assert intervals is not None
        self.low = arithmetic.array([low for low, _ in intervals])
        self.high = arithmetic.array([high for _, high in intervals])
        self.centre: Array = (self.low + self.high) / 2
        self.radius: Array = (self.high - self.low) / 2

    def corner(self, is_high: Mask) -> Array:
        """Return the corner that has the high end of each parameter marked, and the low end of the others."""
        return np.where(is_high, self.high, self.low)

    def scaled(self, factor: Scalar) -> Polyhedron:
        """Return the box with the same centre and its radii times a factor."""
        radius = np.asarray(self.radius * factor)
        return Polyhedron.of_box(self.arithmetic, self.centre - radius, self.centre + radius)

    def maximize(self, direction: Array) -> Array:
        return self.arithmetic.homogeneous(self.corner(self.arithmetic.signs(direction) > 0))

    # With `maximize` in closed form, the general versions are quicker than a polytope's LPs.
    maximize_many = UncertaintySet.maximize_many
    support = UncertaintySet.support

    def exact_vertex_near(self, vertex: Array, margin: float) -> Array:
        return self.exact.maximize(self.exact.arithmetic.array(vertex - self.centre))[:-1]

    def surely_misses(self, other: Polyhedron) -> bool:
        """Return whether one row alone excludes the whole box."""
        return bool((other.excess(self.centre) > self.arithmetic.matmul(np.abs(other.normals), self.radius)).any())

    @cached_property
    def interior_point(self) -> Array:
        return self.centre

    @cached_property
    def nominal_point(self) -> Array:
        return self.centre

    @cached_property
    def is_bounded(self) -> bool:
        return True


def intervals_of(constraints: Sequence[Constraint], names: Sequence[str]) -> list[tuple[Fraction, Fraction]] | None:
    """Return the interval of each name, or None unless the constraints make a bounded box that is not empty."""
    lows: dict[str, list[Fraction]] = {name: [] for name in names}
    highs: dict[str, list[Fraction]] = {name: [] for name in names}
    for side in (side for constraint in constraints for side in constraint.sides):
        terms = [(name, weight) for name, weight in side.terms.items() if weight]
        if len(terms) != 1:
            return None
        ((name, weight),) = terms
        is_upper = side.sign * weight > 0
        if is_upper or side.relation == "=":
            highs[name].append(side.limit / weight)
        if not is_upper or side.relation == "=":
            lows[name].append(side.limit / weight)
    if not all(lows.values()) or not all(highs.values()):
        return None
    intervals = [(max(lows[name]), min(highs[name])) for name in names]
    return intervals if all(low <= high for low, high in intervals) else None
