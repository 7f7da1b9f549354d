"""Plans with contours of their worst case, and the scenarios in Φ."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from explorer.analyses.minimax.context import MinimaxContext, MinimaxStep
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.minimax.comparison import level_set, worst_case
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.subproblem.base import InnerStep, Scenario
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures import typeset
from explorer.figures.charts import chart, series
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    BoundaryItem,
    Diagram,
    Focus,
    Item,
    PathItem,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.layout.ticks import ticks
from explorer.figures.style import Marker, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import CONE, MAX_DOTS, corner_link, plan_link

_WORST, _EARLIER = Style(Role.WITNESS, 2.0), Style(Role.COVER, 2.0)
_CONTOUR = Style(Role.CONE, 1.0, fill=0.07, opacity=0.7)
_OUTER = Style(Role.COVER, 2.2, fill=0.06)
_CUT = Style(Role.CUT, 2.0, "dashed", fill=0.12)
_REMOVED = Style(Role.CUT, fill=0.05, is_hatched=True)
_LOWER_BOUND, _UPPER_BOUND = Style(Role.CONE, 2.0), Style(Role.CUT, 1.6, "dashed")
_MAX_CONTOUR_SIDES = 100


class MinimaxPlots:
    """Makes the diagrams for the steps of one run."""

    def __init__(self, context: MinimaxContext) -> None:
        self._context, self._run, self._plotter = context, context.run, context.plotter

    def plans(self, step: MinimaxStep) -> Diagram:
        """Return the plot of X with the step's plan, and what was found against it."""
        run, index = self._run, self._iteration_shown(step)
        if run.refusal and step.name == "Verdict":
            return self._plotter.plans([], self._plans_focus)
        if index is not None:
            plan, items = run.iterations[index].plan, self._iteration_items(step, index)
        elif run.start is not None:
            plan, items = run.start.best_response, self._contours
        else:
            return self._plotter.plans([], self._plans_focus)
        return self._plotter.plans([*items, _named_plan(plan, CONE, "star", "x")], self._plans_focus, plan)

    def range(self, step: MinimaxStep) -> Diagram:
        """Return the plot of Φ with the scenarios so far, and the one that the step finds."""
        run, index = self._run, self._iteration_shown(step)
        items = self._plotter.range_items()
        scenarios = run.scenarios(index or 0)
        binding = run.binding_scenarios(index) if index is not None and step.iteration is None else []
        for number, scenario in enumerate(scenarios[:MAX_DOTS]):
            label = f"{self._context.words.symbol}{typeset.superscript(number)}"
            if any(scenario is other for other in binding):
                items += self.scenario(scenario, _WORST, f"{label}: worst", is_prominent=True)
            else:
                items += self.scenario(scenario, _EARLIER, label, is_prominent=False)
        if step.iteration is not None and step.inner is None and (found := run.iterations[step.iteration].scenario):
            items += self.scenario(found, _WORST, "worse" if run.first_cut else "worst", is_prominent=True)
        anchor = None
        if scenarios and not scenarios[-1].is_ray:
            anchor = self._plotter.drawn_parameters(scenarios[-1].point[:-1])
        return self._plotter.range(items, self._range_focus, anchor)

    def best_response(self, plan: Array, scenario: Scenario, style: Style) -> list[Item]:
        """Return a scenario's optimal plan with its objective, and a dotted line to it from `plan`."""
        optimum = scenario.best_response
        return [
            PathItem(np.array([plan, optimum]), style._replace(width=1.4, dash="dotted")),
            ArrowItem(optimum, self._run.model.sign * scenario.objective, style._replace(width=1.5), is_normal=True),
            PointItem(optimum, style, "diamond", "rival", (plan_link(optimum),), is_prominent=True),
        ]

    def scenario(self, scenario: Scenario, style: Style, label: str, is_prominent: bool) -> list[Item]:
        """Return a scenario as a point of Φ, or as an arrow if it is a ray."""
        point = self._plotter.drawn_parameters(scenario.point[:-1])
        if scenario.is_ray:
            return [ArrowItem(self._run.start.point[:-1], point, style, label)] if self._run.start else []
        if is_prominent and len(point) <= MAX_DIMENSIONS_DRAWN:
            label += f" {typeset.point(point, IN_A_LABEL)}"
        marker: Marker = "cross" if is_prominent else "ring"
        return [PointItem(point, style, marker, label, (corner_link(point),), is_prominent)]

    def bounds_chart(self, step: MinimaxStep) -> Diagram:
        """Return the chart of the lower and the upper bound over the iterations."""
        run, current = self._run, (self._iteration_shown(step) or 0) + 1
        bounds = {count: run.bounds(count) for count in range(1, len(run.iterations) + 1)}
        lower = [(count, as_float(low)) for count, (low, _) in bounds.items() if low is not None]
        upper = [(count, as_float(high)) for count, (_, high) in bounds.items() if high is not None]
        items = [
            BoundaryItem(np.array([1.0, 0.0]), float(current), Style(Role.MUTED, 1.0)),
            *_labelled_series(lower, _LOWER_BOUND, "dot", "lower bound"),
            *_labelled_series(upper, _UPPER_BOUND, "square", "upper bound"),
        ]
        left_margin = (0.8, lower[-1][1] if lower else 0)
        right_margin = (len(bounds) + 0.2, as_float(run.iterations[-1].master_bound))
        in_view = [left_margin, *lower, *upper, right_margin]
        return chart(("iteration", self._context.level_name), items, in_view, (0,))

    def _iteration_shown(self, step: MinimaxStep) -> int | None:
        """Return the index of the step's own iteration. The verdict shows the incumbent, and the start none."""
        if step.name == "Verdict" and (incumbent := self._run.incumbent()):
            return self._run.iterations.index(incumbent)
        return step.iteration

    def _iteration_items(self, step: MinimaxStep, index: int) -> list[Item]:
        iterations = self._run.iterations
        iteration = iterations[index]
        if step.inner is not None:
            return list(self._inner_items(iteration.inner_steps[step.inner]))
        items = list(self._contours)
        if step.iteration is not None and iteration.scenario is not None:
            items += self._cut(index, iteration.scenario)
            items += self.best_response(iteration.plan, iteration.scenario, _WORST)
        return items + [PointItem(earlier.plan, _EARLIER, "ring") for earlier in iterations[: min(index, MAX_DOTS)]]

    def _cut(self, index: int, scenario: Scenario) -> Iterator[Item]:
        """Yield the scenario's cut at the level of the next plan, where there is one and it can be drawn."""
        run = self._run
        is_drawn = run.model.region.dimension <= MAX_DIMENSIONS_DRAWN
        if is_drawn and index + 1 < len(run.iterations) and run.criterion is not None:
            weight, limit = run.criterion.row(scenario)
            level = run.iterations[index + 1].master_bound
            label = f"cut at {self._context.level_name} {typeset.number(level, IN_A_LABEL)}"
            yield BoundaryItem(-scenario.objective, limit - weight * level, _CUT, label, is_prominent=True)

    def _inner_items(self, step: InnerStep) -> Iterator[Item]:
        yield PolyhedronItem(step.shape, _OUTER, "still open" if self._run.method == "cutting" else "Y")
        if step.added is not None:
            label = "added" if step.kind == "constraints" else step.kind
            for normal, offset in zip(step.added.normals, step.added.offsets, strict=True):
                if normal.any():
                    yield PolyhedronItem(step.shape.without_vertices().cut(-normal, -offset), _REMOVED)
                    yield BoundaryItem(normal, offset, _CUT, label, is_prominent=True)
        if step.point is not None:
            yield _named_plan(step.point, _WORST, "cross", "y")

    @cached_property
    def _contours(self) -> list[Item]:
        """The plans whose worst case is no worse than a few round levels. Each such set is a polyhedron."""
        run, region = self._run, self._run.model.region
        if region.dimension > MAX_DIMENSIONS_DRAWN or run.status != "optimal":
            return []
        criterion, optima = run.criterion, run.vertex_optima
        if criterion is None or optima is None or len(optima.points) > _MAX_CONTOUR_SIDES:
            return []
        levels = self._contour_levels(criterion, optima)
        contours: list[Item] = []
        for level, text in levels[: 1 if region.dimension == 3 else 5]:
            shape = level_set(run.model, optima, criterion, run.model.arithmetic.number(level))
            label = f"{self._context.level_name} {text}"
            if region.dimension == 2:
                contours += [PolyhedronItem(shape, _CONTOUR), *_label_on_a_new_side(shape, len(region), label)]
            else:
                contours.append(PolyhedronItem(shape, _CONTOUR, label))
        return contours

    def _contour_levels(self, criterion: Criterion, optima: VertexOptima) -> list[tuple[float, str]]:
        """Return round levels with their labels, from near the best toward the worst that a vertex of X has."""
        best = as_float(self._run.iterations[-1].master_bound)
        vertices = self._run.model.region.generators.vertices
        at_vertices = [worst_case(optima, criterion, vertex).level for vertex in vertices]
        span = max((abs(as_float(level) - best) for level in at_vertices if level is not None), default=0.0)
        if criterion.sense > 0:
            span = min(span, best)  # below zero, a rate's contours are not these
        if not span:
            return []
        low, high = sorted((best - criterion.sense * span * 0.03, best - criterion.sense * span * 0.8))
        return ticks(low, high, (high - low) / 6)[:: -criterion.sense]

    @cached_property
    def _plans_focus(self) -> Focus:
        iterations = self._run.iterations[:MAX_DOTS]
        points = [iteration.plan for iteration in iterations]
        points += [iteration.scenario.best_response for iteration in iterations if iteration.scenario]
        if self._context.has_inner_steps:
            for iteration in iterations:
                points += [step.point for step in iteration.inner_steps if step.point is not None]
        return self._plotter.region_focus(*points)

    @cached_property
    def _range_focus(self) -> Focus:
        return self._plotter.range_focus(wants_origin=self._plotter.is_plain)


def _named_plan(plan: Array, style: Style, marker: Marker, name: str) -> PointItem:
    label = f"{name} = {typeset.point(plan, IN_A_LABEL)}" if len(plan) <= MAX_DIMENSIONS_DRAWN else name
    return PointItem(plan, style, marker, label, (plan_link(plan),), is_prominent=True)


def _labelled_series(points: list[tuple[int, float]], style: Style, marker: Marker, label: str) -> list[Item]:
    if not points:
        return []
    first = PointItem(np.array(points[0], float), style, "ring", label, is_prominent=True)
    return [*series(points, style, marker), first]


def _label_on_a_new_side(shape: Polyhedron, first_new_row: int, label: str) -> list[Item]:
    """Return a label along the longest side of a polygon that is no side of X."""
    generators = shape.generators
    sides = [
        as_floats(generators.points[is_tight & generators.is_vertex, :-1])
        for is_tight in generators.incidence.T[first_new_row:]
    ]
    longest = max((side for side in sides if len(side) == 2), key=lambda side: math.dist(*side), default=None)
    return [] if longest is None else [PathItem(longest, Style(Role.CONE), label, is_contour=True)]
