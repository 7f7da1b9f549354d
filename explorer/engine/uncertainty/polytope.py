"""An uncertainty set that is given by linear constraints. It may be empty, flat or unbounded."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.geometry.stated import stated_polyhedron
from explorer.engine.lp.base import Optimum, Unbounded
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.numeric.arithmetic import EXACT, Arithmetic
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint
from explorer.engine.uncertainty.base import UncertaintySet


class Polytope(UncertaintySet):
    """The parameters, with these names and in this order, that satisfy the constraints."""

    def __init__(self, constraints: Sequence[Constraint], names: Sequence[str], arithmetic: Arithmetic) -> None:
        self._constraints, self._names = constraints, names
        self.arithmetic, self.dimension = arithmetic, len(names)

    @cached_property
    def polyhedron(self) -> Polyhedron:
        sides = [side for constraint in self._constraints for side in constraint.sides]
        return stated_polyhedron(sides, self._names, self.arithmetic)

    @cached_property
    def sparse_lp(self) -> SparseLP:
        return SparseLP.of(self._constraints, self._names)

    @cached_property
    def exact(self) -> UncertaintySet:
        return self if self.arithmetic is EXACT else type(self)(self._constraints, self._names, EXACT)

    def maximize(self, direction: Array) -> Array:
        return self._homogeneous(self.polyhedron.maximize_nonempty(direction))

    def maximize_many(self, directions: Array) -> Iterator[Array]:
        return map(self._homogeneous, self.polyhedron.maximize_many(directions))

    def support(self, direction: Array) -> Scalar | None:
        return self.polyhedron.support(direction)  # unlike `maximize`, it falls back on fractions

    def exact_vertex_near(self, vertex: Array, margin: float) -> Array:
        return self.exact.polyhedron.nearest_to_face(self.polyhedron.nearly_active_rows(vertex, margin))

    def _homogeneous(self, outcome: Optimum | Unbounded) -> Array:
        if isinstance(outcome, Unbounded):
            return self.arithmetic.homogeneous(outcome.ray, 0)
        return self.arithmetic.homogeneous(outcome.point)
