"""Plans with contours of their worst case, and the scenarios in Φ."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from explorer.analyses.minimax.context import MinimaxContext, MinimaxStep
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.minimax.comparison import worst_case
from explorer.engine.minimax.subproblem.base import InnerStep, Scenario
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
from explorer.figures.style import Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import CONE, MAX_DOTS, corner_link, plan_link

_WORST, _EARLIER = Style(Role.WITNESS, 2.0), Style(Role.COVER, 2.0)
_CONTOUR = Style(Role.CONE, 1.0, fill=0.07, opacity=0.7)
_OUTER = Style(Role.COVER, 2.2, fill=0.06)
_CUT = Style(Role.CUT, 2.0, "dashed", fill=0.12)
_MAX_CONTOUR_SIDES = 100


class MinimaxPlots:
    def __init__(self, context: MinimaxContext) -> None:
        self._context, self._run, self._plotter = context, context.run, context.plotter

    def plans(self, stop: MinimaxStep) -> Diagram:
        run, index = self._run, self._index(stop)
        if run.refusal and stop.name == "Verdict":
            return self._plotter.plans([], self._plans_focus)
        if index is None:
            first = [] if run.start is None else [self._marked(run.start.best_response, CONE, "x")]
            return self._plotter.plans(
                [*self._contours, *first], self._plans_focus, run.start and run.start.best_response
            )
        step = run.iterations[index]
        items: list[Item] = [*self._contours] if stop.inner is None else [*self._inner(step.inner_steps[stop.inner])]
        if stop.iteration is not None and stop.inner is None and step.scenario is not None:
            items += [*self._cut(index, step.scenario), *self.rival(step.plan, step.scenario, _WORST)]
        items += [
            PointItem(each.plan, _EARLIER, "ring")
            for each in run.iterations[: min(index, MAX_DOTS)]
            if stop.inner is None
        ]
        return self._plotter.plans([*items, self._marked(step.plan, CONE, "x")], self._plans_focus, step.plan)

    def range(self, stop: MinimaxStep) -> Diagram:
        context, index = self._context, self._index(stop)
        items = self._plotter.range_items()
        scenarios = self._run.scenarios(index or 0)
        binding = self._run.binding_scenarios(index) if index is not None and stop.iteration is None else []
        for number, scenario in enumerate(scenarios[:MAX_DOTS]):
            is_binding = any(scenario is each for each in binding)
            label = f"{context.words.symbol}{typeset.superscript(number)}"
            items += self.scenario(
                scenario, _WORST if is_binding else _EARLIER, label + ": worst" * is_binding, is_binding
            )
        if (
            stop.iteration is not None
            and stop.inner is None
            and (found := self._run.iterations[stop.iteration].scenario)
        ):
            items += self.scenario(found, _WORST, "worse" if self._run.takes_first else "worst", True)
        anchor = (
            self._plotter.drawn_parameters(scenarios[-1].point[:-1]) if scenarios and scenarios[-1].point[-1] else None
        )
        return self._plotter.range(items, self._range_focus, anchor)

    def rival(self, plan: Array, scenario: Scenario, style: Style) -> list[Item]:
        model = self._run.model
        arrow = ArrowItem(scenario.best_response, model.sign * scenario.objective, style._replace(width=1.5))
        gap = PathItem(np.array([plan, scenario.best_response]), style._replace(width=1.4, dash="dotted"))
        return [
            gap,
            arrow,
            PointItem(scenario.best_response, style, "diamond", "rival", (plan_link(scenario.best_response),), True),
        ]

    def scenario(self, scenario: Scenario, style: Style, label: str, is_prominent: bool) -> list[Item]:
        point = self._plotter.drawn_parameters(scenario.point[:-1])
        if not scenario.point[-1]:
            return [ArrowItem(self._run.start.point[:-1], point, style, label)] if self._run.start else []
        label += f" {typeset.point(point, IN_A_LABEL)}" if is_prominent and len(point) <= MAX_DIMENSIONS_DRAWN else ""
        return [
            PointItem(point, style, "cross" if is_prominent else "ring", label, (corner_link(point),), is_prominent)
        ]

    def bounds_chart(self, stop: MinimaxStep) -> Diagram:
        run, now = self._run, (self._index(stop) or 0) + 1
        pairs = [run.bounds(count) for count in range(1, len(run.iterations) + 1)]
        lines = [
            [(count, as_float(pair[side])) for count, pair in enumerate(pairs, 1) if pair[side] is not None]
            for side in (0, 1)
        ]
        items: list[Item] = [BoundaryItem(np.array([1.0, 0.0]), float(now), Style(Role.MUTED, 1.0))]
        for points, style, name in zip(
            lines, (Style(Role.CONE, 2.0), Style(Role.CUT, 1.6, "dashed")), ("lower", "upper"), strict=True
        ):
            if points:
                items += [
                    *series(points, style, "dot" if name == "lower" else "square"),
                    PointItem(np.array(points[0], float), style, "ring", f"{name} bound", (), True),
                ]
        return chart(
            ("iteration", self._context.level),
            items,
            [
                (0.8, lines[0][-1][1] if lines[0] else 0),
                *lines[0],
                *lines[1],
                (len(pairs) + 0.2, as_float(run.iterations[-1].master_bound)),
            ],
            (0,),
        )

    def _index(self, stop: MinimaxStep) -> int | None:
        if stop.iteration is not None or stop.name == "Start" or (best := self._run.incumbent()) is None:
            return stop.iteration
        return self._run.iterations.index(best)

    def _marked(self, plan: Array, style: Style, name: str) -> PointItem:
        label = f"{name} = {typeset.point(plan, IN_A_LABEL)}" if len(plan) <= MAX_DIMENSIONS_DRAWN else name
        return PointItem(plan, style, "star", label, (plan_link(plan),), True)

    def _cut(self, index: int, scenario: Scenario) -> Iterator[Item]:
        """The new cut, at the level of the next plan."""
        run = self._run
        if (
            index + 1 < len(run.iterations)
            and run.criterion is not None
            and len(scenario.best_response) <= MAX_DIMENSIONS_DRAWN
        ):
            weight, limit = run.criterion.row(scenario)
            level = run.iterations[index + 1].master_bound
            label = f"cut at {self._context.level} {typeset.number(level, IN_A_LABEL)}"
            yield BoundaryItem(-scenario.objective, limit - weight * level, _CUT, label, is_prominent=True)

    def _inner(self, step: InnerStep) -> Iterator[Item]:
        yield PolyhedronItem(step.shape, _OUTER, "still open" if self._run.method == "cutting" else "Y")
        for row in range(len(step.added)) if step.added is not None else ():
            assert step.added is not None
            normal, offset = step.added.normals[row], step.added.offsets[row]
            if normal.any():
                yield PolyhedronItem(
                    step.shape.without_vertices().cut(-normal, -offset), Style(Role.CUT, fill=0.05, is_hatched=True)
                )
                yield BoundaryItem(
                    normal, offset, _CUT, step.kind if step.kind != "constraints" else "added", is_prominent=True
                )
        if step.point is not None:
            yield self._marked(step.point, _WORST, "y")._replace(marker="cross")

    @cached_property
    def _contours(self) -> list[Item]:
        """The plans whose worst case is no worse than a few round levels. Each such set is a polyhedron."""
        run, region = self._run, self._run.model.region
        is_drawn = region.dimension <= MAX_DIMENSIONS_DRAWN and run.status == "optimal"
        if not is_drawn or (corners := run.vertex_optima) is None:
            return []
        criterion, best = run.criterion, as_float(run.iterations[-1].master_bound)
        assert criterion is not None
        at_vertices = [worst_case(corners, criterion, vertex)[0] for vertex in region.generators.vertices]
        far = max((abs(as_float(level) - best) for level in at_vertices if level is not None), default=0.0)
        far = min(far, best) if criterion.sense > 0 else far  # below zero, a rate's contours are not these
        if not far or len(corners.points) > _MAX_CONTOUR_SIDES:
            return []
        low, high = sorted((best - criterion.sense * far * 0.03, best - criterion.sense * far * 0.8))
        marked = ticks(low, high, (high - low) / 6)[:: -criterion.sense]
        scenarios = [corners.scenario(index) for index in range(len(corners.points))]
        weights, limits = np.array([criterion.row(each) for each in scenarios], run.model.arithmetic.dtype).T
        contours: list[Item] = []
        for level, text in marked[: 1 if region.dimension == 3 else 5]:
            offsets = limits - weights * run.model.arithmetic.number(level)
            shape = region.without_vertices().intersect(
                Polyhedron.of_inequalities(region.arithmetic, -corners.objectives, offsets)
            )
            label = f"{self._context.level} {text}"
            contours.append(PolyhedronItem(shape, _CONTOUR, label * (region.dimension != 2)))
            if region.dimension == 2:
                contours += _label_on_a_new_side(shape, len(region), label)
        return contours

    @cached_property
    def _plans_focus(self) -> Focus:
        steps = self._run.iterations[:MAX_DOTS]
        points = [step.plan for step in steps] + [step.scenario.best_response for step in steps if step.scenario]
        if self._context.has_inner_steps:
            points += [inner.point for step in steps for inner in step.inner_steps if inner.point is not None]
        return self._plotter.region_focus(*points)

    @cached_property
    def _range_focus(self) -> Focus:
        return self._plotter.range_focus(wants_origin=self._plotter.is_plain)


def _label_on_a_new_side(shape: Polyhedron, first_new_row: int, label: str) -> list[Item]:
    generators = shape.generators
    sides = [
        as_floats(generators.points[is_tight & generators.is_vertex, :-1])
        for is_tight in generators.incidence.T[first_new_row:]
    ]
    longest = max((side for side in sides if len(side) == 2), key=lambda side: math.dist(*side), default=None)
    return [] if longest is None else [PathItem(longest, Style(Role.CONE), label, is_contour=True)]
