"""A convex polyhedron given by its constraints. Vertices and a warm LP solver appear when first asked for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.geometry.box import BoxBounds, find_box
from explorer.engine.geometry.double_description import Generators
from explorer.engine.geometry.interior import Interior, find_interior
from explorer.engine.lp.base import Infeasible, LPSolver, Optimum, Outcome, Unbounded
from explorer.engine.lp.select import make_solver, maximize_many
from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, Arithmetic, as_floats
from explorer.engine.numeric.types import Array, Indices, Mask, Scalar
from explorer.engine.problem import ConstraintSide, Interval

__all__ = ["Interior", "Polyhedron", "centroid", "polyhedron_of"]


@dataclass(frozen=True, eq=False)
class Polyhedron(LinearSystem):
    """The set of solutions of a `LinearSystem`."""

    @classmethod
    def of_inequalities(cls, arithmetic: Arithmetic, normals: Array, offsets: Array) -> "Polyhedron":
        return cls(arithmetic, normals, offsets, np.zeros(len(offsets), bool))

    @classmethod
    def of_box(cls, arithmetic: Arithmetic, low: Array, high: Array) -> "Polyhedron":
        axes = arithmetic.identity(len(low))
        return cls.of_inequalities(arithmetic, np.concatenate([-axes, axes]), np.concatenate([-low, high]))

    # Other polyhedra

    def select(self, rows: Indices | Mask) -> "Polyhedron":
        return Polyhedron(self.arithmetic, self.normals[rows], self.offsets[rows], self.equations[rows])

    def intersect(self, other: "Polyhedron") -> "Polyhedron":
        """The rows of both. Vertices that are already listed are cut, not listed anew."""
        result = Polyhedron(
            self.arithmetic,
            np.concatenate([self.normals, other.normals]),
            np.concatenate([self.offsets, other.offsets]),
            np.concatenate([self.equations, other.equations]),
        )
        if self.is_listed:
            vars(result)["generators"] = self.generators.intersect(other)
        return result

    def cut(self, normal: Array, offset: Scalar) -> "Polyhedron":
        offsets: Array = np.full(1, offset, self.arithmetic.dtype)
        return self.intersect(Polyhedron.of_inequalities(self.arithmetic, normal[None], offsets))

    def tangent_cone(self, point: Array) -> "Polyhedron":
        """The tangent cone: the directions in which one can leave the point."""
        tight = self.select(self.active_rows(point))
        return replace(tight, offsets=self.arithmetic.zeros(len(tight)))

    def scaled(self, factor: Scalar, centre: Array) -> "Polyhedron":
        """Return this polyhedron grown or shrunk about a point."""
        levels = self.normals @ centre
        return replace(self, offsets=levels + factor * (self.offsets - levels))

    def without_vertices(self) -> "Polyhedron":
        """The same set without the memory that its vertices take."""
        return replace(self)

    # Vertices

    @cached_property
    def generators(self) -> Generators:
        return Generators.whole_space(self.arithmetic, self.dimension).intersect(self)

    @property
    def is_listed(self) -> bool:
        return "generators" in vars(self)

    # Linear programs

    @cached_property
    def _solver(self) -> LPSolver:
        return make_solver(self)

    def maximize(self, objective: Array) -> Outcome:
        return self._solver.maximize(objective)

    def maximize_with_exact_fallback(self, objective: Array) -> Outcome:
        """Where floating point fails its own check, the LP is solved exactly."""
        try:
            return self.maximize(objective)
        except NumericalError:
            outcome = self.exact.maximize(EXACT.array(objective))
        return outcome if isinstance(outcome, Infeasible) else type(outcome)(*map(FLOAT.array, vars(outcome).values()))

    def any_point(self) -> Optimum | Infeasible:
        outcome = self.maximize(self.arithmetic.zeros(self.dimension))
        assert not isinstance(outcome, Unbounded)
        return outcome

    def maximize_nonempty(self, objective: Array) -> Optimum | Unbounded:
        """Maximise over a polyhedron that is known to hold a point."""
        outcome = self.maximize(objective)
        if isinstance(outcome, Infeasible):
            raise NumericalError
        return outcome

    def maximize_many(self, objectives: Array) -> Iterator[Optimum | Unbounded]:
        """`maximize_nonempty` for each row in turn, but solved many at a time where that is quicker."""
        return maximize_many(self, objectives, self.maximize_nonempty, self._inner_point)

    def _inner_point(self) -> Array | None:
        """Return a point at which no row is active, if there is one."""
        interior = self.interior
        if isinstance(interior, Infeasible) or interior.equations.any():
            return None
        return interior.point

    def supports(self, objectives: Array) -> list[Scalar | None]:
        """`support` for each row."""
        return [
            self.arithmetic.matmul(objective, outcome.point) if isinstance(outcome, Optimum) else None
            for objective, outcome in zip(objectives, self.maximize_many(objectives), strict=True)
        ]

    def support(self, objective: Array) -> Scalar | None:
        """The largest value of the objective, or None for infinity."""
        if self.box is not None:
            return self.arithmetic.matmul(objective, self.box.corner(self.arithmetic.signs(objective) > 0))
        if isinstance(outcome := self.maximize_with_exact_fallback(objective), Infeasible):
            raise NumericalError
        return self.arithmetic.matmul(objective, outcome.point) if isinstance(outcome, Optimum) else None

    def nearest_to_face(self, rows: Indices) -> Array:
        """Return a point with the least total slack in these rows, which is on all of them if any point is."""
        outcome = self.maximize(self.arithmetic.matmul(self.arithmetic.zeros(len(rows)) + 1, self.normals[rows]))
        if not isinstance(outcome, Optimum):
            raise NumericalError
        return outcome.point

    def vertex_of_face(self, point: Array) -> Array:
        """A vertex of the smallest face that holds the point. HiGHS may leave free variables mid-face."""
        while len(tight := self.active_rows(point)) < len(self):
            if np.linalg.matrix_rank(as_floats(self.normals[tight]) / self.lengths[tight, None]) == self.dimension:
                break
            lines = self.tangent_cone(point).generators.lines[:, :-1]
            ends = (self.step_to_boundary(point, direction) for direction in (*lines, *-lines))
            end = next((end for end in ends if end is not None), None)
            if end is None:
                break
            if len(self.active_rows(end)) <= len(tight):
                raise NumericalError
            point = end
        return point

    # Shape

    @cached_property
    def box(self) -> BoxBounds | None:
        """Centre and radii, if this is a non-empty, bounded box with sides along the axes."""
        return find_box(self)

    @cached_property
    def is_bounded(self) -> bool:
        """Whether a non-empty polyhedron has no ray. Any direction falls along some axis or rises along their sum."""
        if self.box is not None:
            return True
        axes = self.arithmetic.identity(self.dimension)
        bounds = self.normals[np.count_nonzero(self.normals, axis=1) == 1]
        has_lower_bound = (self.arithmetic.signs(bounds) < 0).any(axis=0)
        return all(self.support(direction) is not None for direction in (axes.sum(axis=0), *-axes[~has_lower_bound]))

    @cached_property
    def interior(self) -> Interior | Infeasible:
        """A point in the relative interior, or the proof that the polyhedron is empty."""
        if self.box is not None:
            return Interior(self.box.centre, self.arithmetic.signs(self.excess(self.box.centre)) >= 0)
        if (interior := find_interior(self)) is not None:
            return interior
        evidence = self.any_point()
        return evidence if isinstance(evidence, Infeasible) else Infeasible()


def polyhedron_of(sides: Sequence[ConstraintSide], names: Sequence[str], arithmetic: Arithmetic) -> Polyhedron:
    """Return the polyhedron with one row for each side, and one coordinate for each name."""
    column = {name: index for index, name in enumerate(names)}
    in_order = tuple(names)
    rows = arithmetic.zeros((len(sides), len(names) + 1))
    for row, side in zip(rows, sides, strict=True):
        terms: Mapping[str, Any] = side.constraint.terms
        if Interval in map(type, terms.values()):
            terms = side.terms
        # A dense row mostly names the columns in their order.
        where = slice(-1) if tuple(terms) == in_order else [column[name] for name in terms]
        row[where] = arithmetic.fractions(terms.values())
        row[-1] = arithmetic.number(side.limit)
        if side.sign < 0:
            np.negative(row, out=row)
    equations = np.array([side.relation == "=" for side in sides], bool)
    polyhedron = Polyhedron(arithmetic, rows[:, :-1], rows[:, -1], equations)
    return polyhedron.rounding(partial(polyhedron_of, sides, names, EXACT))


def centroid(polyhedron: Polyhedron) -> Array | None:
    """The mean of the vertices, if they span the whole set."""
    generators, arithmetic = polyhedron.generators, polyhedron.arithmetic
    if not generators.is_bounded:
        return None
    count = len(generators.points)
    return np.asarray(arithmetic.matmul(arithmetic.zeros(count) + 1, generators.vertices) / count)
