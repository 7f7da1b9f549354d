"""Plans with contours of their worst case, and the chart of the bounds."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import islice

import numpy as np

from explorer.analyses.minimax.context import MinimaxContext, MinimaxStep
from explorer.analyses.minimax.marks import EARLIER, WORST, bound_series, contour_labels, round_levels, telling_axes
from explorer.engine.minimax.comparison import level_set, worst_case
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.subproblem.base import InnerStep, Scenario
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures import typeset
from explorer.figures.charts import chart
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
from explorer.figures.style import Marker, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import CONE, MAX_DOTS, MAX_LABELLED_IN_3D, plan_link

_CONTOUR = Style(Role.MUTED, 0.9, opacity=0.7)
_OUTER = Style(Role.COVER, 2.2, fill=0.06)
_CUT = Style(Role.CUT, 2.0, "dashed", fill=0.12)
_REMOVED = Style(Role.CUT, fill=0.05, is_hatched=True)
_MAX_CONTOUR_SIDES = 100


class MinimaxPlots:
    """Makes the diagrams for the steps of one run."""

    def __init__(self, context: MinimaxContext) -> None:
        self._context, self._run, self._plotter = context, context.run, context.plotter

    def plans(self, step: MinimaxStep) -> Diagram:
        """Return the plot of X with the step's plan, and what was found against it."""
        run, index, plan = self._run, self._context.iteration_shown(step), self._context.plan_shown(step)
        if plan is None:
            return self._plotter.plans([], self._plans_focus)
        items = self._contours if index is None else self._iteration_items(step, index)
        is_answer = run.optimal_plan is plan
        mark = _named_plan(plan, CONE, "star" if is_answer else "diamond", "x")
        diagram = self._plotter.plans([*items, mark], self._plans_focus, plan)
        caption = f"lines of equal worst {self._context.level_name}" if self._contours and step.inner is None else ""
        return replace(diagram, caption=caption, preferred_axes=self._preferred_axes)

    def best_response(self, plan: Array, scenario: Scenario, style: Style, name: str) -> list[Item]:
        """Return the optimal plan of the scenario of this name with its objective, and a line to it from `plan`."""
        optimum, label = scenario.best_response, f"best for {name}"
        return [
            PathItem(np.array([plan, optimum]), style._replace(width=1.4, dash="dotted")),
            ArrowItem(optimum, self._run.model.sign * scenario.objective, style._replace(width=1.5), is_normal=True),
            PointItem(optimum, style, "diamond", label, (plan_link(optimum),), is_prominent=True),
        ]

    def bounds_chart(self, step: MinimaxStep) -> Diagram:
        """Return the chart of the lower and the upper bound over the iterations."""
        run, current = self._run, (self._context.iteration_shown(step) or 0) + 1
        bounds = {count: run.bounds(count) for count in range(1, len(run.iterations) + 1)}
        lower = [(count, as_float(low)) for count, (low, _) in bounds.items() if low is not None]
        upper = [(count, as_float(high)) for count, (_, high) in bounds.items() if high is not None]
        items = [
            BoundaryItem(np.array([1.0, 0.0]), float(current), Style(Role.MUTED, 1.0)),
            *bound_series(lower, upper),
        ]
        left_margin = (0.8, lower[-1][1] if lower else 0)
        right_margin = (len(bounds) + 0.2, as_float(run.iterations[-1].master_bound))
        in_view = [left_margin, *lower, *upper, right_margin]
        return chart(("iteration", self._context.level_name), items, in_view, (0,))

    def _iteration_items(self, step: MinimaxStep, index: int) -> list[Item]:
        iterations = self._run.iterations
        iteration = iterations[index]
        if step.inner is not None:
            return list(self._inner_items(iteration.inner_steps[step.inner]))
        items = list(self._contours)
        if step.iteration is not None and iteration.scenario is not None:
            items += self._cut(index, iteration.scenario)
            items += self.best_response(
                iteration.plan, iteration.scenario, WORST, self._context.scenario_name(index + 1)
            )
        elif step.iteration is None:
            return [*items, *self._balanced_plans(index)]
        return items + [PointItem(earlier.plan, EARLIER, "ring") for earlier in iterations[: min(index, MAX_DOTS)]]

    def _balanced_plans(self, index: int) -> Iterator[Item]:
        """Yield the best plan of each scenario that holds an iteration's plan at its level."""
        run, plan = self._run, self._run.iterations[index].plan
        binding = run.binding_scenarios(index)
        names: dict[tuple[Scalar, ...], list[str]] = {}
        for number, scenario in enumerate(run.scenarios(index)):
            if any(scenario is other for other in binding):
                names.setdefault(tuple(scenario.best_response), []).append(self._context.scenario_name(number))
        for coordinates, scenarios in islice(names.items(), MAX_LABELLED_IN_3D):
            optimum = np.array(coordinates, plan.dtype)
            label = f"best for {', '.join(scenarios)}"
            if len(plan) <= MAX_DIMENSIONS_DRAWN:
                label = f"{typeset.point(optimum, IN_A_LABEL)}\n{label}"
            yield PathItem(np.array([plan, optimum]), WORST._replace(width=1.4, dash="dotted"))
            yield PointItem(optimum, WORST, "diamond", label, (plan_link(optimum),), is_prominent=True)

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
            yield _named_plan(step.point, WORST, "cross", "y")

    @cached_property
    def _contours(self) -> list[Item]:
        """The borders of the plans whose worst case is no worse than a few round levels. A solid X would hide them."""
        run, region = self._run, self._run.model.region
        if region.dimension > 2 or run.status != "optimal":
            return []
        criterion, optima = run.criterion, run.vertex_optima
        if criterion is None or optima is None or len(optima.points) > _MAX_CONTOUR_SIDES:
            return []
        contours: list[Item] = []
        for level in self._contour_levels(criterion, optima):
            shape = level_set(run.model, optima, criterion, run.model.arithmetic.number(level))
            generators = shape.generators
            sides = [
                as_floats(generators.points[is_tight & generators.is_vertex, :-1])
                for is_tight in generators.incidence.T[len(region) :]
            ]
            if region.dimension == 2:
                contours.append(PolyhedronItem(shape, _CONTOUR))
            contours += contour_labels(sides, level, _CONTOUR)
        return contours

    def _contour_levels(self, criterion: Criterion, optima: VertexOptima) -> list[Fraction]:
        """Return round levels, from near the best toward the worst that a vertex of X has."""
        best = as_float(self._run.iterations[-1].master_bound)
        vertices = self._run.model.region.generators.vertices
        at_vertices = [worst_case(optima, criterion, vertex).level for vertex in vertices]
        span = max((abs(as_float(level) - best) for level in at_vertices if level is not None), default=0.0)
        if criterion.sense > 0:
            span = min(span, best)  # below zero, a rate's contours are not these
        if not span:
            return []
        low, high = sorted((best - criterion.sense * span * 0.03, best - criterion.sense * span * 0.8))
        return round_levels(low, high)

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
    def _preferred_axes(self) -> tuple[int, ...]:
        return telling_axes([scenario.best_response for scenario in self._context.decisive_scenarios])


def _named_plan(plan: Array, style: Style, marker: Marker, name: str) -> PointItem:
    label = f"{name} = {typeset.point(plan, IN_A_LABEL)}" if len(plan) <= MAX_DIMENSIONS_DRAWN else name
    return PointItem(plan, style, marker, label, (plan_link(plan),), is_prominent=True)
