"""A convex polyhedron given by its constraints. Vertices and a warm LP solver appear when first asked for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar, cast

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
_MAX_ROWS_LISTED = 24
_Fact = TypeVar("_Fact")


@dataclass(frozen=True, eq=False)
class Polyhedron(LinearSystem):
    """The set of solutions of a `LinearSystem`."""

    @classmethod
    def of_inequalities(cls, arithmetic: Arithmetic, normals: Array, offsets: Array) -> "Polyhedron":
        """Return the polyhedron normals·x ≤ offsets."""
        return cls(arithmetic, normals, offsets, np.zeros(len(offsets), bool))

    @classmethod
    def of_box(cls, arithmetic: Arithmetic, low: Array, high: Array) -> "Polyhedron":
        """Return the box low ≤ x ≤ high, with the lower bounds as its first rows."""
        axes = arithmetic.identity(len(low))
        return cls.of_inequalities(arithmetic, np.concatenate([-axes, axes]), np.concatenate([-low, high]))

    # Other polyhedra

    def select(self, rows: Indices | Mask) -> "Polyhedron":
        """Return the polyhedron of these rows alone."""
        return Polyhedron(self.arithmetic, self.normals[rows], self.offsets[rows], self.equations[rows])

    def intersect(self, other: "Polyhedron") -> "Polyhedron":
        """Return the polyhedron with the rows of both. Vertices that are already listed are cut, not listed anew."""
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
        """Return the intersection with the half-space normal·x ≤ offset."""
        offsets: Array = np.full(1, offset, self.arithmetic.dtype)
        return self.intersect(Polyhedron.of_inequalities(self.arithmetic, normal[None], offsets))

    def tangent_cone(self, point: Array) -> "Polyhedron":
        """Return the cone of the feasible directions at a point."""
        active = self.select(self.active_rows(point))
        return replace(active, offsets=self.arithmetic.zeros(len(active)))

    def scaled(self, factor: Scalar, centre: Array) -> "Polyhedron":
        """Return this polyhedron grown or shrunk about a point."""
        levels = self.normals @ centre
        return replace(self, offsets=levels + factor * (self.offsets - levels))

    def without_vertices(self) -> "Polyhedron":
        """Return the same set without the memory that its vertices take."""
        return replace(self)

    # What copies share

    def with_fresh_solver(self) -> "Polyhedron":
        """Return a copy that shares this polyhedron's facts, and solves LPs as if none had been solved before."""
        fresh = replace(self)
        vars(fresh).update(_facts=self._facts, rows=self.rows)
        return fresh

    def fact(self, find: Callable[["Polyhedron"], _Fact]) -> _Fact:
        """Return `find(self)`, which is called once for all copies with a fresh solver.

        It must not use `maximize`, where each LP moves the basis from which the next one starts.
        """
        if find not in self._facts:
            self._facts[find] = find(self)
        return cast(_Fact, self._facts[find])

    @cached_property
    def _facts(self) -> dict[object, object]:
        return {}

    # Vertices

    @cached_property
    def generators(self) -> Generators:
        """The vertices, rays and lines. Raises `TooManyVertices` if they do not fit into memory."""
        return self.fact(_list_generators)

    @property
    def is_listed(self) -> bool:
        """Whether `generators` has been computed, and so costs nothing."""
        return "generators" in vars(self)

    # Linear programs

    @cached_property
    def _solver(self) -> LPSolver:
        return make_solver(self)

    def maximize(self, objective: Array) -> Outcome:
        """Maximise from the last basis. In floats, an answer that fails its check raises `NumericalError`."""
        return self._solver.maximize(objective)

    def maximize_with_exact_fallback(self, objective: Array) -> Outcome:
        """Maximise, and solve the LP exactly if floating point fails its check."""
        try:
            return self.maximize(objective)
        except NumericalError:
            outcome = self.exact.maximize(EXACT.array(objective))
        if isinstance(outcome, Optimum):
            return Optimum(FLOAT.array(outcome.point), FLOAT.array(outcome.multipliers))
        if isinstance(outcome, Unbounded):
            return Unbounded(FLOAT.array(outcome.point), FLOAT.array(outcome.ray))
        return outcome

    def any_point(self) -> Optimum | Infeasible:
        """Return a feasible point as the optimum of a zero objective, or `Infeasible`."""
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
        """Yield `maximize_nonempty` for each row of `objectives`, solved many at a time where that is quicker."""
        return maximize_many(self, objectives, self.maximize_nonempty, self._inner_point)

    def _inner_point(self) -> Array | None:
        """Return a point at which no row is active, if there is one."""
        interior = self.interior
        if isinstance(interior, Infeasible) or interior.equations.any():
            return None
        return interior.point

    def supports(self, objectives: Array) -> list[Scalar | None]:
        """Return `support` for each row of `objectives`."""
        if (vertices := self.few_vertices) is not None:
            return list(self.arithmetic.matmul(objectives, vertices.T).max(axis=1))
        return [
            self.arithmetic.matmul(objective, outcome.point) if isinstance(outcome, Optimum) else None
            for objective, outcome in zip(objectives, self.maximize_many(objectives), strict=True)
        ]

    def support(self, objective: Array) -> Scalar | None:
        """Return the largest value of an objective over a non-empty polyhedron, or None if it is unbounded."""
        if self.box is not None:
            return self.arithmetic.matmul(objective, self.box.corner(self.arithmetic.signs(objective) > 0))
        if (vertices := self.few_vertices) is not None:
            return self.arithmetic.matmul(vertices, objective).max()
        if isinstance(outcome := self.maximize_with_exact_fallback(objective), Infeasible):
            raise NumericalError
        return self.arithmetic.matmul(objective, outcome.point) if isinstance(outcome, Optimum) else None

    @cached_property
    def few_vertices(self) -> Array | None:
        """The vertices of a small exact polytope. They are listed to draw it anyway, and are quicker than an LP."""
        if self.arithmetic is not EXACT or not 0 < self.dimension <= 3 or len(self) > _MAX_ROWS_LISTED:
            return None
        generators = self.generators
        return generators.vertices if generators.is_bounded and len(generators.points) else None

    def nearest_to_face(self, rows: Indices) -> Array:
        """Return a point with the least total slack in these rows, which is on all of them if any point is."""
        outcome = self.maximize(self.arithmetic.matmul(self.arithmetic.zeros(len(rows)) + 1, self.normals[rows]))
        if not isinstance(outcome, Optimum):
            raise NumericalError
        return outcome.point

    def vertex_of_face(self, point: Array) -> Array:
        """Return a vertex of the smallest face that holds a point. HiGHS may leave free variables mid-face."""
        while len(active := self.active_rows(point)) < len(self):
            if np.linalg.matrix_rank(as_floats(self.normals[active]) / self.lengths[active, None]) == self.dimension:
                break
            lines = self.tangent_cone(point).generators.lines[:, :-1]
            ends = (self.step_to_boundary(point, direction) for direction in (*lines, *-lines))
            end = next((end for end in ends if end is not None), None)
            if end is None:
                break
            if len(self.active_rows(end)) <= len(active):
                raise NumericalError
            point = end
        return point

    # Shape

    @cached_property
    def box(self) -> BoxBounds | None:
        """The bounds, if this is a non-empty, bounded box with sides along the axes."""
        return self.fact(find_box)

    @cached_property
    def is_bounded(self) -> bool:
        """Whether a non-empty polyhedron has no ray."""
        if self.box is not None:
            return True
        # Any ray falls along some axis or rises along their sum.
        axes = self.arithmetic.identity(self.dimension)
        bounds = self.normals[np.count_nonzero(self.normals, axis=1) == 1]
        has_lower_bound = (self.arithmetic.signs(bounds) < 0).any(axis=0)
        return all(self.support(direction) is not None for direction in (axes.sum(axis=0), *-axes[~has_lower_bound]))

    @cached_property
    def interior(self) -> Interior | Infeasible:
        """A point in the relative interior, or `Infeasible` if the polyhedron is empty."""
        if self.box is not None:
            return Interior(self.box.centre, self.arithmetic.signs(self.excess(self.box.centre)) >= 0)
        if (interior := self.fact(find_interior)) is not None:
            return interior
        evidence = self.any_point()
        return evidence if isinstance(evidence, Infeasible) else Infeasible()


def _list_generators(polyhedron: Polyhedron) -> Generators:
    return Generators.whole_space(polyhedron.arithmetic, polyhedron.dimension).intersect(polyhedron)


def polyhedron_of(sides: Sequence[ConstraintSide], names: Sequence[str], arithmetic: Arithmetic) -> Polyhedron:
    """Return the polyhedron with one row for each side, and one coordinate for each name."""
    column = {name: index for index, name in enumerate(names)}
    in_order, width = tuple(names), len(names) + 1
    places: list[int] = []  # in the flattened matrix, which one assignment then fills
    entries: list[Any] = []
    for row, side in enumerate(sides):
        terms = side.terms if Interval in map(type, side.constraint.terms.values()) else side.constraint.terms
        start = row * width
        # A dense row mostly names the columns in their order.
        if tuple(terms) == in_order:
            places += range(start, start + width)
        else:
            places += (*(start + column[name] for name in terms), start + width - 1)
        entries += (*terms.values(), side.limit)
    rows = arithmetic.zeros((len(sides), width))
    rows.reshape(-1)[places] = arithmetic.fractions(entries)
    is_negated = [side.sign < 0 for side in sides]
    rows[is_negated] = -rows[is_negated]
    equations = np.array([side.relation == "=" for side in sides], bool)
    polyhedron = Polyhedron(arithmetic, rows[:, :-1], rows[:, -1], equations)
    return polyhedron.rounding(partial(polyhedron_of, sides, names, EXACT))


def centroid(polyhedron: Polyhedron) -> Array | None:
    """Return the mean of the vertices, or None if the polyhedron is unbounded."""
    generators, arithmetic = polyhedron.generators, polyhedron.arithmetic
    if not generators.is_bounded:
        return None
    count = len(generators.points)
    return np.asarray(arithmetic.matmul(arithmetic.zeros(count) + 1, generators.vertices) / count)
