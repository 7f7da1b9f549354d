"""The feasible region or the uncertainty set, with the means to change its rows in the problem's text."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from explorer.engine.control import AnalysisStopped, run_limits
from explorer.engine.driver import is_small
from explorer.engine.geometry.polyhedron import Polyhedron, polyhedron_of
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_floats, as_fraction, as_short_fraction
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.possible.vertex_walk import walk_unchecked
from explorer.engine.problem import Constraint, ConstraintSide, Interval, Relation
from explorer.engine.robustness.thresholds import Space, offset_thresholds
from explorer.figures.style import Kind
from explorer.formats.ofc.rewriting import ConstraintChange, rewritten
from explorer.walkthrough.plotter import ProblemPlotter
from explorer.walkthrough.section import Section

SECONDS_FOR_GUIDES = 0.5  # past this, a gesture goes without them
_MAX_DIMENSIONS_FOR_THRESHOLDS = 5  # finding them lists vertices


class NewRow(NamedTuple):
    """The inequality normal·x ≤ offset that a row is to become."""

    normal: Array
    offset: Scalar


class EditableSet:
    """X or Φ as it stands in one text. An edit returns a new text and leaves this object as it is.

    It builds its own polyhedra, since those of the plots may be in use on another thread.
    With a `section`, `shape` and every row or point that is passed in are in the coordinates of that section.
    """

    def __init__(self, text: str, plotter: ProblemPlotter, space: Space, section: Section | None = None) -> None:
        self.text, self.plotter, self.space = text, plotter, space
        self._drawn_section = section
        self.problem = plotter.problem
        drawn = plotter.model
        is_region = space == "region"
        self.sides = drawn.region_sides if is_region else drawn.range_sides
        self.names = drawn.problem.variables if is_region else drawn.problem.parameters
        self.row_kind = Kind.REGION_ROW if is_region else Kind.RANGE_ROW
        self._offset_thresholds: dict[int, list[Scalar]] = {}

    @cached_property
    def section(self) -> Section | None:
        """The section that is edited, with an exact anchor, or None if the set is seen whole."""
        if self._drawn_section is None:
            return None
        return self._drawn_section._replace(anchor=EXACT.array([*map(_likely_fraction, self._drawn_section.anchor)]))

    @cached_property
    def whole(self) -> Polyhedron:
        """The set in all its dimensions and in exact arithmetic, with one row for each of `sides`."""
        return polyhedron_of(self.sides, self.names, EXACT)

    @cached_property
    def shape(self) -> Polyhedron:
        """The set as it is drawn, with the same rows as `whole`."""
        if self.section is None:
            return self.whole
        shape = self.in_section(self.whole)
        # A row without the section's axes is not drawn, and an anchor in floats may miss it by a rounding error.
        shape.offsets[~shape.normals.astype(bool).any(axis=1)] *= 0
        return shape

    def in_section(self, shape: Polyhedron) -> Polyhedron:
        """Return an exact polyhedron as it is drawn, with all its rows."""
        if self.section is None:
            return shape
        origin = self.section.embedded(EXACT.zeros(len(self.section.axes)))
        return Polyhedron(EXACT, shape.normals[:, list(self.section.axes)], -shape.excess(origin), shape.equations)

    def embedded(self, point: Array) -> Array:
        """Return all the coordinates of a point of the plot."""
        return point if self.section is None else self.section.embedded(point)

    def along_axes(self, values: Array) -> Array:
        """Return, of one value or row for each name, those that belong to the axes of the plot."""
        return values if self.section is None else values[list(self.section.axes)]

    def fixed_part(self, row: int) -> Scalar:
        """Return how much of a row's stated offset is taken up by the coordinates that the section fixes."""
        return self.whole.offsets[row] - self.shape.offsets[row]

    def vertex_at(self, point: Array) -> Array | None:
        """Return the exact vertex that a drawn point stands for, if it is one and the set is seen whole."""
        if not self.is_editable or self.section is not None or len(self.shape.generators.lines):
            return None
        vertices = self.shape.generators.vertices
        drawn = as_floats(vertices)
        is_same = np.abs(drawn - as_floats(point)) <= 1e-10 * np.abs(drawn).max(axis=0, initial=0)
        return next(iter(vertices[is_same.all(axis=1)]), None)

    def row_after(self, before: "EditableSet", row: int) -> int | None:
        """Return the row that a row of an earlier text has become, since a turned one may move to another section."""
        if len(self.sides) != len(before.sides):
            return None
        if self.sides[row].constraint.terms == before.sides[row].constraint.terms:
            return row
        earlier, present = ([*map(_content, editable.sides)] for editable in (before, self))
        if earlier[row] in present:
            return present.index(earlier[row])
        return next((new for new, content in enumerate(present) if content not in earlier), row)

    @cached_property
    def centre(self) -> Array | None:
        """A point in the set, away from its borders where there is room."""
        generators = self.shape.generators
        if not len(generators.points):
            return None
        return np.asarray(generators.vertices.sum(axis=0) / len(generators.vertices) + generators.rays.sum(axis=0))

    @property
    def is_editable(self) -> bool:
        """False for the Φ of a problem without uncertainty, which is drawn but has no text."""
        return self.space == "region" or not self.plotter.is_plain

    def can_slide(self, row: int) -> bool:
        """Return whether a row is a plane whose offset can be dragged."""
        return row < len(self.sides) and not self.sides[row].constraint.has_intervals and self.shape.normals[row].any()

    def can_turn(self, row: int) -> bool:
        """Return whether a row's normal can change."""
        return self.can_slide(row) and len(self.names) > 1

    def with_rows(self, rows: Mapping[int, NewRow]) -> str:
        """Return the text with these rows replaced. The two ends of an interval meet but never cross."""
        rows = dict(rows)
        for row, new in rows.items():
            for other, side in enumerate(self.sides):
                if other != row and side.constraint is self.sides[row].constraint:
                    opposite = rows.get(other, NewRow(self.shape.normals[other], self.shape.offsets[other]))
                    if (opposite.normal == -new.normal).all():
                        rows[row] = NewRow(new.normal, max(new.offset, -opposite.offset))
        changes = [
            ConstraintChange(self.sides[row], self.constraint(new, self.sides[row].relation, row))
            for row, new in rows.items()
            if new.offset != self.shape.offsets[row] or (new.normal != self.shape.normals[row]).any()
        ]
        return rewritten(self.text, self.problem, [*changes, *self._hidden_bounds_lifted(changes)])

    def _hidden_bounds_lifted(self, changes: Iterable[ConstraintChange]) -> Iterator[ConstraintChange]:
        """Free each variable whose x ≥ 0 is changed under “subject to”, where it hides the implied one."""
        for old, new in changes:
            stated = old.constraint
            if stated.place is None or stated.low != 0 or old.relation == "<=" or [*stated.terms.values()] != [1]:
                continue
            if new is not None and (new.terms != stated.terms or new.sides[0].limit < 0):
                implied = (bound for bound in self.problem.bounds if not bound.place and bound.terms == stated.terms)
                yield from (ConstraintChange(bound.sides[0], None) for bound in implied)

    def with_offsets(self, offsets: Mapping[int, Scalar]) -> str:
        """Return the text with these rows moved. An interval that has shrunk to a point opens again."""
        if len(offsets) == 1 and self._is_point_interval(row := next(iter(offsets))):
            side, moved = self.sides[row], as_fraction(offsets[row] + self.fixed_part(row))
            opened = Constraint(side.constraint.terms, min(side.limit, moved), max(side.limit, moved))
            return rewritten(self.text, self.problem, [ConstraintChange(side, opened)])
        return self.with_rows({row: NewRow(self.shape.normals[row], offset) for row, offset in offsets.items()})

    def constraint(self, new: NewRow, relation: Relation, row: int | None = None) -> Constraint:
        """Return the constraint that states `new`, in place of `row` if one is given.

        A name that would otherwise vanish from the text, or change its place in the order, keeps a zero.
        """
        sign = -1 if relation == ">=" else 1
        limit = sign * as_fraction(new.offset if row is None else new.offset + self.fixed_part(row))
        if row is not None and (new.normal == self.shape.normals[row]).all():
            return constraint_of(dict(self.sides[row].terms), relation, limit)
        normal = new.normal
        if self.section is not None:
            others = EXACT.zeros(len(self.names)) if row is None else self.whole.normals[row]
            normal = Section(others, self.section.axes).embedded(normal)
        weights = {name: sign * as_fraction(weight) for name, weight in zip(self.names, normal, strict=True)}
        needed = () if row is None else self._names_needed(row, weights)
        terms = {name: weight for name, weight in weights.items() if weight or name in needed}
        return constraint_of(terms, relation, limit)

    def _names_needed(self, row: int, weights: Mapping[str, Fraction]) -> set[str]:
        """Return the names that a row with new weights must mention, for all to keep their role and their order."""
        stated = self.sides[row].constraint
        if self.space == "range":
            return {name for name in stated.terms if not self.is_named_elsewhere(name, row)}
        earlier = takewhile(lambda constraint: constraint is not stated, self.problem.constraints)
        known = set(self.problem.objective).union(*(constraint.terms for constraint in earlier))
        last = max(index for index, name in enumerate(self.names) if weights[name] or name in stated.terms)
        return set(self.names[: last + 1]) - known

    def is_named_elsewhere(self, name: str, row: int) -> bool:
        """Return whether another row of this set mentions a name."""
        return any(name in side.constraint.terms for other, side in enumerate(self.sides) if other != row)

    def _is_point_interval(self, row: int) -> bool:
        place = self.sides[row].constraint.place
        return self.sides[row].relation == "=" and place is not None and place.low != place.high

    @cached_property
    def _model(self) -> Model | None:
        has_guides = is_small(self.problem) and not self.problem.has_interval_constraints
        return Model(self.problem, EXACT) if has_guides else None

    def guides(self, find: Callable[[Model], list[Scalar]]) -> list[Scalar]:
        """Return what `find` computes from the exact model, or nothing if that would be too slow for a drag."""
        if self._model is not None:
            with suppress(AnalysisStopped), run_limits(SECONDS_FOR_GUIDES):
                return find(self._model)
        return []

    def offset_thresholds(self, row: int) -> list[Scalar]:
        """Return the offsets of a row at which the verdict changes."""
        if len(self.names) > _MAX_DIMENSIONS_FOR_THRESHOLDS:
            return []
        if row not in self._offset_thresholds:
            stated = self.guides(lambda model: offset_thresholds(model, self.space, row))
            self._offset_thresholds[row] = [offset - self.fixed_part(row) for offset in stated]
        return self._offset_thresholds[row]

    def cones_within(self, low: Array, high: Array) -> list[Polyhedron]:
        """Return the cones of all plans that are optimal somewhere in a box of the drawn parameters."""

        def find(model: Model) -> list[Polyhedron]:
            drawn = Model(self.plotter.model.problem, EXACT) if self.plotter.is_lifted else model
            box = Polyhedron.of_box(EXACT, self.embedded(low), self.embedded(high))
            return [self.in_section(visit.cone.set) for visit in walk_unchecked(drawn.with_uncertainty_set(box)).visits]

        return self.guides(find)


def constraint_of(
    terms: Mapping[str, Fraction | Interval], relation: Relation, limit: Fraction | Interval
) -> Constraint:
    """Return the constraint “terms relation limit”."""
    low = None if relation == "<=" else limit
    high = None if relation == ">=" else limit
    return Constraint(terms, low, high)


def exact_point(coordinates: tuple[Scalar, ...]) -> Array:
    """Return the coordinates in a link as short fractions, since the plot may hold floats."""
    return EXACT.array([*map(as_short_fraction, coordinates)])


def _likely_fraction(value: Scalar) -> Fraction:
    """Return the fraction that a float most likely stands for, so that a vertex such as 1/3 stays on its rows."""
    if not isinstance(value, float):
        return as_fraction(value)
    simple = Fraction(value).limit_denominator(10**5)
    return simple if math.isclose(simple, value, rel_tol=1e-12) else as_short_fraction(value)


def _content(side: ConstraintSide) -> tuple[object, ...]:
    return side.relation, side.constraint.terms, side.stated_limit
