"""The feasible region or the uncertainty set, with the means to change its rows in the problem's text."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.engine.control import AnalysisStopped, run_limits
from explorer.engine.driver import is_small
from explorer.engine.geometry.polyhedron import Polyhedron, polyhedron_of
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_fraction, as_short_fraction
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.possible.vertex_walk import walk_unchecked
from explorer.engine.problem import Constraint, Interval, Relation
from explorer.engine.robustness.thresholds import Space, offset_thresholds
from explorer.figures.style import Kind
from explorer.formats.ofc.rewriting import ConstraintChange, rewritten, section_of
from explorer.walkthrough.plotter import ProblemPlotter

SECONDS_FOR_GUIDES = 0.5  # past this, a gesture goes without them


class NewRow(NamedTuple):
    """The inequality normal·x ≤ offset that a row is to become."""

    normal: Array
    offset: Scalar


class EditableSet:
    """X or Φ as it stands in one text. An edit returns a new text and leaves this object as it is.

    It builds its own polyhedra, since those of the plots may be in use on another thread.
    """

    def __init__(self, text: str, plotter: ProblemPlotter, space: Space) -> None:
        self.text, self.plotter, self.space = text, plotter, space
        self.problem = plotter.problem
        drawn = plotter.model
        is_region = space == "region"
        self.sides = drawn.region_sides if is_region else drawn.range_sides
        self.names = drawn.problem.variables if is_region else drawn.problem.parameters
        self.row_kind = Kind.REGION_ROW if is_region else Kind.RANGE_ROW
        self._offset_thresholds: dict[int, list[Scalar]] = {}

    @cached_property
    def shape(self) -> Polyhedron:
        """The set in exact arithmetic, with one row for each of `sides`."""
        return polyhedron_of(self.sides, self.names, EXACT)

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
        """Return whether a row's normal can change. That of a bound or of an interval in the objective cannot."""
        constraint = self.sides[row].constraint
        is_fixed = constraint.place is None or constraint.place.in_objective
        return (
            self.can_slide(row)
            and len(self.names) > 1
            and not is_fixed
            and section_of(self.problem, constraint) != "bounds"
        )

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
        return rewritten(self.text, self.problem, changes)

    def with_offsets(self, offsets: Mapping[int, Scalar]) -> str:
        """Return the text with these rows moved. An interval that has shrunk to a point opens again."""
        if len(offsets) == 1 and self._is_point_interval(row := next(iter(offsets))):
            side, moved = self.sides[row], as_fraction(offsets[row])
            opened = Constraint(side.constraint.terms, min(side.limit, moved), max(side.limit, moved))
            return rewritten(self.text, self.problem, [ConstraintChange(side, opened)])
        return self.with_rows({row: NewRow(self.shape.normals[row], offset) for row, offset in offsets.items()})

    def constraint(self, new: NewRow, relation: Relation, row: int | None = None) -> Constraint:
        """Return the constraint that states `new`, in place of `row` if one is given.

        A name that would otherwise vanish from the text, or change its place in the order, keeps a zero.
        """
        sign = -1 if relation == ">=" else 1
        weights = {name: sign * as_fraction(weight) for name, weight in zip(self.names, new.normal, strict=True)}
        limit = sign * as_fraction(new.offset)
        if row is not None and (new.normal == self.shape.normals[row]).all():
            terms = dict(self.sides[row].terms)
        else:
            terms = {
                name: weight for name, weight in weights.items() if weight or not self.is_named_elsewhere(name, row)
            }
        return constraint_of(terms, relation, limit)

    def is_named_elsewhere(self, name: str, row: int | None) -> bool:
        """Return whether a name keeps its role and its place in the order without this row."""
        if row is None:
            return True
        if self.space == "region":
            return name in self.problem.objective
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
        if row not in self._offset_thresholds:
            self._offset_thresholds[row] = self.guides(lambda model: offset_thresholds(model, self.space, row))
        return self._offset_thresholds[row]

    def cones_within(self, low: Array, high: Array) -> list[Polyhedron]:
        """Return the cones of all plans that are optimal somewhere in a box of the drawn parameters."""

        def find(model: Model) -> list[Polyhedron]:
            drawn = Model(self.plotter.model.problem, EXACT) if self.plotter.is_lifted else model
            box = Polyhedron.of_box(EXACT, low, high)
            return [visit.cone.set for visit in walk_unchecked(drawn.with_uncertainty_set(box)).visits]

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
