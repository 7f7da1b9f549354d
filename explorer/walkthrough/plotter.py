"""The parts that the pictures of all analyses share: X, Φ, cones and the objective."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.engine.control import NumericalTrouble
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Infeasible, Optimum
from explorer.engine.model.candidate import Obstacle
from explorer.engine.model.dense import Model
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Coefficient, Constraint, Side, interval_parameter
from explorer.figures import typeset
from explorer.figures.diagram import MOST_DIMENSIONS_DRAWN, Arrow, Body, Boundary, Diagram, Dot, Fan, Focus, Item
from explorer.figures.style import Kind, Link, Links, Look, Role
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.vocabulary import Words, formula

MOST_LABELLED = 14  # vertices or constraints of one set
MOST_LABELLED_IN_3D = 5
MOST_DOTS = 200
_MOST_LIFTED = 60

REGION = Look(Role.REGION, 2.2, fill=0.15)
RANGE = Look(Role.RANGE, 1.8, fill=0.5)
BARE_RANGE = RANGE._replace(fill=0)
CONE = Look(Role.CONE, 1.6, fill=0.14)
OUTSIDE = Look(Role.WITNESS, fill=0.14, is_hatched=True)
OBJECTIVE = Look(Role.OBJECTIVE, 1.5)
_REDUNDANT = Look(Role.MUTED, 1.2, "dotted", opacity=0.8)
_CONFLICT = Look(Role.WITNESS, 2.0)


def plan_link(plan: Array) -> Link:
    return Link(Kind.PLAN, tuple(plan))


def corner_link(parameters: Array) -> Link:
    return Link(Kind.CORNER, tuple(parameters))


class Scenery:
    """A problem without parameters is drawn in the space of its coefficients, where Φ is one point."""

    def __init__(self, model: Model, obstacle: Obstacle | None = None) -> None:
        self.problem = model.problem
        self.is_plain = not model.problem.parameters
        self.is_lifted = self.is_plain and len(model.problem.variables) <= _MOST_LIFTED
        self.model = _with_a_parameter_per_coefficient(model) if self.is_lifted else model
        self.words = Words(self.model)
        self.obstacle = obstacle

    @cached_property
    def has_plans(self) -> bool:
        return self.obstacle is None or self.obstacle.status == "unbounded" or _is_nonempty(self.model.region)

    @cached_property
    def has_range(self) -> bool:
        return self.obstacle is None or self.obstacle.status == "unbounded" or _is_nonempty(self.model.range)

    def drawn_parameters(self, parameters: Array) -> Array:
        box = self.model.range.box
        return box.centre if self.is_lifted and box is not None else parameters

    # Whole diagrams

    def plans(self, items: Iterable[Item], focus: Focus, anchor: Array | None = None) -> Diagram:
        caption = "" if self.has_plans else "no plan satisfies all constraints"
        return Diagram("Plans", self.words.variables, (*self.region_items, *items), focus, caption, anchor=anchor)

    def range(self, items: Iterable[Item], focus: Focus, anchor: Array | None = None) -> Diagram:
        caption = "" if self.has_range else "the constraints on Φ contradict each other"
        return Diagram(self.words.range_title, self.words.parameters, tuple(items), focus, caption, anchor=anchor)

    def region_focus(self, *points: Array) -> Focus:
        return _focus(self.model.region, self.has_plans, (), points)

    def range_focus(
        self, shapes: Sequence[Polyhedron] = (), points: Sequence[Array] = (), wants_origin: bool = True
    ) -> Focus:
        return replace(_focus(self.model.range, self.has_range, shapes, points), wants_origin=wants_origin)

    # X and Φ

    @cached_property
    def region_items(self) -> list[Item]:
        region, links = self.model.region, self.region_links
        items = self._boundaries(region, self.model.region_sides, links, Role.REGION, self.has_plans)
        if self.has_plans:
            items.append(Body(region, REGION, "X", (Link(Kind.REGION),), links))
            for vertex, label in _labelled_vertices(region):
                items.append(Dot(vertex, REGION, label=label, links=(plan_link(vertex),)))
        return items

    def range_items(self, is_filled: bool = True) -> list[Item]:
        if self.is_plain:
            return []
        coefficient_range, links = self.model.range, self.range_links
        items = self._boundaries(coefficient_range, self.model.range_sides, links, Role.RANGE, self.has_range)
        if self.has_range:
            look = RANGE if is_filled else BARE_RANGE
            items.append(Body(coefficient_range, look, "Φ", (Link(Kind.RANGE),), links))
            for vertex, _ in _labelled_vertices(coefficient_range):
                items.append(Dot(vertex, RANGE, "square", links=(corner_link(vertex),)))
        return items

    @cached_property
    def region_links(self) -> list[Links]:
        return [(Link(Kind.REGION_ROW, row),) for row in range(len(self.model.region))]

    @cached_property
    def range_links(self) -> list[Links]:
        return [(Link(Kind.RANGE_ROW, row),) for row in range(len(self.model.range))]

    @cached_property
    def links_by_line(self) -> dict[int, Links]:
        found: dict[int, Links] = {}
        sides = (*self.model.region_sides, *self.model.range_sides)
        for side, links in zip(sides, (*self.region_links, *self.range_links), strict=True):
            if place := side.constraint.place:
                for line in range(place.line, place.last_line + 1):
                    found[line] = found.get(line, ()) + links
        return found

    def _boundaries(
        self, shape: Polyhedron, sides: Sequence[Side], links: Sequence[Links], role: Role, is_nonempty: bool
    ) -> list[Item]:
        if shape.dimension > MOST_DIMENSIONS_DRAWN:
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
                look = _CONFLICT
                items.append(Body(shape.select(np.array([row])), Look(role, fill=0.13)))
            elif not needed[row]:
                look, label = _REDUNDANT, "" if is_implied else f"{label} (redundant)"
            else:
                look = Look(role, 1.0, opacity=0.55 if role is Role.REGION or not is_nonempty else 0.35)
            label = label if len(sides) <= MOST_LABELLED or row in conflict else ""
            items.append(Boundary(shape.normals[row], shape.offsets[row], look, label, links[row], row in conflict))
        return items

    # Cones

    def cone_body(self, cone: Cone, label: str, look: Look = CONE) -> Body:
        links = [self.cone_links(cone, row) if look is CONE else () for row in range(len(cone.set))]
        return Body(cone.set, look, label, (), links)

    def cone_links(self, cone: Cone, row: int) -> Links:
        """A side of the cone is at right angles to an edge of X; it is linked to the constraints along that edge."""
        region, link = self.model.region, Link(Kind.CONE_ROW, row)
        if region.dimension > MOST_DIMENSIONS_DRAWN:
            return (link,)
        rates = self.model.arithmetic.product(region.normals[cone.tight], cone.directions[row])
        along = (int(tight) for tight, rate in zip(cone.tight, rates, strict=True) if not rate)
        return (link, *(Link(Kind.REGION_ROW, tight) for tight in along))

    def fan(self, cone: Cone, look: Look = CONE) -> Fan:
        """The objectives for which the plan is optimal, drawn at the plan."""
        return Fan(cone.plan, self.model.sign * cone.directions, Look(look.role, fill=0.26))

    def outside(self, cone: Cone) -> list[Item]:
        """The part of Φ for which the cone's plan is not optimal, in convex pieces."""
        coefficient_range, rows = self.model.range, cone.set
        if self.is_plain or coefficient_range.dimension > MOST_DIMENSIONS_DRAWN:
            return []
        pieces: list[Item] = []
        rest = coefficient_range.unlisted()
        for row in np.flatnonzero(rows.breaks(coefficient_range.generators.spanning).any(axis=0)):
            pieces.append(Body(rest.cut(-rows.normals[row], -rows.offsets[row]), OUTSIDE))
            rest = rest.cut(rows.normals[row], rows.offsets[row])
        return pieces

    # The objective

    def objective_dot(self, parameters: Array, label: str = "") -> Dot:
        links = (Link(Kind.OBJECTIVE),)
        return Dot(parameters, OBJECTIVE, "dot", label or self.words.symbol, links, is_prominent=True)

    def objective_arrow(self, plan: Array, parameters: Array) -> list[Item]:
        """The vector of coefficients at a plan, with the level line through it."""
        coefficients, links = self.model.sign * self.model.objective(parameters), (Link(Kind.OBJECTIVE),)
        level = Boundary(coefficients, coefficients @ plan, Look(Role.OBJECTIVE, 1.0, "dashed", opacity=0.45))
        arrow = Arrow(plan, coefficients, OBJECTIVE, "c", links)
        return [level, arrow] if len(plan) == 2 else [arrow]


def _labelled_vertices(shape: Polyhedron) -> list[tuple[Array, str]]:
    if shape.dimension > MOST_DIMENSIONS_DRAWN or len(shape.generators.lines):
        return []
    vertices = shape.generators.vertices
    is_labelled = len(vertices) <= (MOST_LABELLED if shape.dimension < 3 else MOST_LABELLED_IN_3D)
    labelled = [(each, typeset.point(each, IN_A_LABEL) if is_labelled and each.any() else "") for each in vertices]
    return labelled[:MOST_DOTS]


def _is_nonempty(shape: Polyhedron) -> bool:
    try:
        return not shape.dimension or isinstance(shape.any_point(), Optimum)
    except NumericalTrouble:
        return True  # too thin to tell, so it is drawn


def _conflict(shape: Polyhedron) -> tuple[int, ...]:
    outcome = shape.any_point()
    return outcome.conflict if isinstance(outcome, Infeasible) else ()


def _focus(shape: Polyhedron, is_nonempty: bool, others: Sequence[Polyhedron], points: Sequence[Array]) -> Focus:
    if is_nonempty:
        return Focus((shape, *others), tuple(points))
    if shape.dimension > MOST_DIMENSIONS_DRAWN:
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
    return replace(Model.of(lifted, model.arithmetic), region=model.region)
