"""The parts that the pictures of all analyses share: X, Φ, cones and the objective."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Infeasible, Optimum
from explorer.engine.model.candidate import NoOptimum
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Coefficient, Constraint, ConstraintSide, interval_parameter
from explorer.figures import typeset
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    BoundaryItem,
    ConeItem,
    Diagram,
    Focus,
    Item,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.numbers import cached_by_policy
from explorer.figures.style import OUTSIDE, Kind, Link, Links, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.vocabulary import Vocabulary, formula

MAX_LABELLED = 14  # vertices or constraints of one set
MAX_LABELLED_IN_3D = 5
MAX_DOTS = 200
_MAX_LIFTED = 60

REGION = Style(Role.REGION, 2.2, fill=0.15)
RANGE = Style(Role.RANGE, 1.8, fill=0.5)
BARE_RANGE = RANGE._replace(fill=0)
CONE = Style(Role.CONE, 1.6, fill=0.14)
OBJECTIVE = Style(Role.OBJECTIVE, 1.5)
_REDUNDANT = Style(Role.MUTED, 1.2, "dotted", opacity=0.8)
_CONFLICT = Style(Role.WITNESS, 2.0)


def plan_link(plan: Array) -> Link:
    """Return the link by which all pictures and tables of one plan light up together."""
    return Link(Kind.PLAN, tuple(plan))


def corner_link(parameters: Array) -> Link:
    """Return the link by which all pictures and tables of one point of Φ light up together."""
    return Link(Kind.CORNER, tuple(parameters))


class ProblemPlotter:
    """Makes the items and diagrams of one problem.

    A problem without parameters is "plain". If it is small it is "lifted": each coefficient becomes a parameter with
    one value, so that the cones can be drawn among the coefficients, where Φ is one point.
    """

    def __init__(self, model: Model, no_optimum: NoOptimum | None = None) -> None:
        self.problem = model.problem
        self.is_plain = not model.problem.parameters
        self.is_lifted = self.is_plain and len(model.problem.variables) <= _MAX_LIFTED
        self.model = _with_a_parameter_per_coefficient(model) if self.is_lifted else model
        self.words = Vocabulary(self.model)
        self.no_optimum = no_optimum
        self._neighbours: dict[Cone, list[Array | None]] = {}

    @cached_property
    def has_plans(self) -> bool:
        return self.no_optimum is None or self.no_optimum.status == "unbounded" or _is_nonempty(self.model.region)

    @cached_property
    def has_range(self) -> bool:
        return (
            self.no_optimum is None
            or self.no_optimum.status == "unbounded"
            or _is_nonempty(self.model.uncertainty_set.polyhedron)
        )

    def drawn_parameters(self, parameters: Array) -> Array:
        """Return where the parameters of a run lie in the plot of the coefficients."""
        centre = self.model.uncertainty_set.centre
        return centre if self.is_lifted and centre is not None else parameters

    # Whole diagrams

    def plans(self, items: Iterable[Item], focus: Focus, anchor: Array | None = None) -> Diagram:
        """Return the plot of X with these items on top."""
        caption = "" if self.has_plans else "no plan satisfies all constraints"
        return Diagram("Plans", self.words.variables, (*self.region_items, *items), focus, caption, anchor=anchor)

    def range(self, items: Iterable[Item], focus: Focus, anchor: Array | None = None) -> Diagram:
        """Return the plot of the coefficients with these items."""
        caption = "" if self.has_range else "the constraints on Φ contradict each other"
        title, axes, apex_items = self.words.range_title, self.words.parameters, tuple if self.has_apex else None
        return Diagram(title, axes, tuple(items), focus, caption, apex_items=apex_items, anchor=anchor)

    @cached_property
    def has_apex(self) -> bool:
        """Whether there are three parameters and all cones have their apex at the origin, so it can be a viewpoint."""
        is_homogeneous = not any(coefficient.constant for coefficient in self.model.problem.objective.values())
        return self.model.uncertainty_set.dimension == 3 and is_homogeneous and self.has_range

    def region_focus(self, *points: Array) -> Focus:
        return _focus(self.model.region, self.has_plans, (), points)

    def range_focus(
        self, shapes: Sequence[Polyhedron] = (), points: Sequence[Array] = (), wants_origin: bool = True
    ) -> Focus:
        return replace(
            _focus(self.model.uncertainty_set.polyhedron, self.has_range, shapes, points), wants_origin=wants_origin
        )

    # X and Φ

    @cached_by_policy
    def region_items(self) -> list[Item]:
        """X with its constraints and vertices."""
        region, links = self.model.region, self.region_links
        items = self._boundaries(region, self.model.region_sides, links, Role.REGION, self.has_plans)
        if self.has_plans:
            items.append(PolyhedronItem(region, REGION, "X", (Link(Kind.REGION),), links))
            for vertex, label in _labelled_vertices(region):
                items.append(PointItem(vertex, REGION, label=label, links=(plan_link(vertex),)))
        return items

    def range_items(self, is_filled: bool = True) -> list[Item]:
        """Return Φ with its constraints and vertices."""
        if self.is_plain:
            return []
        coefficient_range, links = self.model.uncertainty_set.polyhedron, self.range_links
        items = self._boundaries(coefficient_range, self.model.range_sides, links, Role.RANGE, self.has_range)
        if self.has_range:
            style = RANGE if is_filled else BARE_RANGE
            items.append(PolyhedronItem(coefficient_range, style, "Φ", (Link(Kind.RANGE),), links))
            for vertex, _ in _labelled_vertices(coefficient_range):
                items.append(PointItem(vertex, RANGE, "square", links=(corner_link(vertex),)))
        return items

    @cached_property
    def region_links(self) -> list[Links]:
        return [(Link(Kind.REGION_ROW, row),) for row in range(len(self.model.region))]

    @cached_property
    def range_links(self) -> list[Links]:
        return [(Link(Kind.RANGE_ROW, row),) for row in range(len(self.model.uncertainty_set.polyhedron))]

    @cached_property
    def links_by_line(self) -> dict[int, Links]:
        """The links of the constraints on each line of the problem's text."""
        found: dict[int, Links] = {}
        sides = (*self.model.region_sides, *self.model.range_sides)
        for side, links in zip(sides, (*self.region_links, *self.range_links), strict=True):
            if place := side.constraint.place:
                for line in range(place.line, place.last_line + 1):
                    found[line] = found.get(line, ()) + links
        return found

    def _boundaries(
        self, shape: Polyhedron, sides: Sequence[ConstraintSide], links: Sequence[Links], role: Role, is_nonempty: bool
    ) -> list[Item]:
        """Return the line or plane of each constraint, with those that are redundant or contradictory marked."""
        if shape.dimension > MAX_DIMENSIONS_DRAWN:
            return []
        conflict = () if is_nonempty else _conflict(shape)
        needed = shape.generators.needed if is_nonempty else np.ones(len(shape), bool)
        items: list[Item] = []
        for row, side in enumerate(sides):
            is_implied = side.constraint.place is None and not side.limit and len(side.constraint.terms) == 1
            label = side.constraint.name
            if not label and (row in conflict or not needed[row] or (role is Role.REGION and not is_implied)):
                label = formula(side, IN_A_LABEL)
            if row in conflict:
                style = _CONFLICT
                items.append(PolyhedronItem(shape.select(np.array([row])), Style(role, fill=0.13)))
            elif not needed[row]:
                style, label = _REDUNDANT, "" if is_implied else f"{label} (redundant)"
            else:
                style = Style(role, 1.0, opacity=0.55 if role is Role.REGION or not is_nonempty else 0.35)
            label = label if len(sides) <= MAX_LABELLED or row in conflict else ""
            items.append(
                BoundaryItem(shape.normals[row], shape.offsets[row], style, label, links[row], row in conflict)
            )
        return items

    # Cones

    def cone_body(self, cone: Cone, label: str, style: Style = CONE) -> PolyhedronItem:
        """Return an optimality cone as a set among the coefficients."""
        links = [self.cone_links(cone, row) if style is CONE else () for row in range(len(cone.set))]
        return PolyhedronItem(cone.set, style, label, (), links)

    def cone_links(self, cone: Cone, row: int) -> Links:
        """Return the links of one wall of a cone: its own, and those of the constraints along its edge of X."""
        region, link = self.model.region, Link(Kind.CONE_ROW, row)
        if region.dimension > MAX_DIMENSIONS_DRAWN:
            return (link,)
        rates = self.model.arithmetic.matmul(region.normals[cone.tight], cone.directions[row])
        along = (int(tight) for tight, rate in zip(cone.tight, rates, strict=True) if not rate)
        return (link, *(Link(Kind.REGION_ROW, tight) for tight in along))

    def neighbours(self, cone: Cone) -> list[Array | None]:
        """Return the plan at the end of each of a cone's directions, or None where that has no end."""
        if cone not in self._neighbours:
            self._neighbours = {cone: list(self.model.region.steps_to_boundary(cone.plan, cone.directions))}
        return self._neighbours[cone]

    def fan(self, cone: Cone, style: Style = CONE) -> ConeItem:
        """Return the objectives for which a plan is optimal, drawn at that plan."""
        return ConeItem(cone.plan, self.model.sign * cone.directions, Style(style.role, fill=0.26))

    def outside(self, cone: Cone, first_row: int | None = None) -> list[PolyhedronItem]:
        """Return the part of Φ for which the cone's plan is not optimal, in a convex piece for each row it breaks."""
        coefficient_range, rows = self.model.uncertainty_set.polyhedron, cone.set
        if self.is_plain or coefficient_range.dimension > MAX_DIMENSIONS_DRAWN:
            return []
        pieces = []
        rest = coefficient_range.without_vertices()
        broken = np.flatnonzero(rows.breaks(coefficient_range.generators.spanning).any(axis=0))
        for row in sorted(broken, key=lambda row: row != first_row):
            pieces.append(PolyhedronItem(rest.cut(-rows.normals[row], -rows.offsets[row]), OUTSIDE))
            rest = rest.cut(rows.normals[row], rows.offsets[row])
        return pieces

    # The objective

    def objective_dot(self, parameters: Array, label: str = "") -> PointItem:
        links = (Link(Kind.OBJECTIVE),)
        return PointItem(parameters, OBJECTIVE, "dot", label or self.words.symbol, links, is_prominent=True)

    def objective_arrow(self, plan: Array, parameters: Array) -> list[Item]:
        """Return the vector of coefficients at a plan, and in the plane also the level line through it."""
        coefficients, links = self.model.sign * self.model.objective(parameters), (Link(Kind.OBJECTIVE),)
        level = BoundaryItem(coefficients, coefficients @ plan, Style(Role.OBJECTIVE, 1.0, "dashed", opacity=0.45))
        arrow = ArrowItem(plan, coefficients, OBJECTIVE, "c", links, is_normal=True)
        return [level, arrow] if len(plan) == 2 else [arrow]


def _labelled_vertices(shape: Polyhedron) -> list[tuple[Array, str]]:
    if shape.dimension > MAX_DIMENSIONS_DRAWN or len(shape.generators.lines):
        return []
    vertices = shape.generators.vertices
    is_labelled = len(vertices) <= (MAX_LABELLED if shape.dimension < 3 else MAX_LABELLED_IN_3D)
    return [
        (vertex, typeset.point(vertex, IN_A_LABEL) if is_labelled and vertex.any() else "")
        for vertex in vertices[:MAX_DOTS]
    ]


def _is_nonempty(shape: Polyhedron) -> bool:
    try:
        return not shape.dimension or isinstance(shape.any_point(), Optimum)
    except NumericalError:
        return True  # too thin to tell, so it is drawn


def _conflict(shape: Polyhedron) -> tuple[int, ...]:
    outcome = shape.any_point()
    return outcome.conflict if isinstance(outcome, Infeasible) else ()


def _focus(shape: Polyhedron, is_nonempty: bool, others: Sequence[Polyhedron], points: Sequence[Array]) -> Focus:
    if is_nonempty:
        return Focus((shape, *others), tuple(points))
    if shape.dimension > MAX_DIMENSIONS_DRAWN:
        return Focus()
    # What would be left without one of the contradicting rows shows where they miss each other.
    remainders = (shape.select(np.arange(len(shape)) != row) for row in _conflict(shape))
    return Focus(tuple(remainders))


def _with_a_parameter_per_coefficient(model: Model) -> Model:
    problem = model.problem
    objective, uncertainty = {}, []
    for variable in problem.variables:
        terms = {interval_parameter(variable): Fraction(1)}
        known = problem.objective.get(variable, Coefficient()).constant
        objective[variable] = Coefficient(weights=terms)
        uncertainty.append(Constraint(terms, known, known))
    parameters = tuple(map(interval_parameter, problem.variables))
    lifted = replace(problem, objective=objective, parameters=parameters, uncertainty=tuple(uncertainty))
    return Model(lifted, model.arithmetic).with_region(model.region)
