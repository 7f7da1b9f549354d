"""Plans with contours of their worst case, and the scenarios in Φ."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from explorer.analyses.minimax.context import Stop, Telling
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.minimax.comparison import worst_case
from explorer.engine.minimax.subproblem.base import InnerStep, Scenario
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures import typeset
from explorer.figures.charts import chart, series
from explorer.figures.diagram import MOST_DIMENSIONS_DRAWN, Arrow, Body, Boundary, Diagram, Dot, Focus, Item, Path
from explorer.figures.layout.ticks import ticks
from explorer.figures.style import Look, Role
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import CONE, MOST_DOTS, corner_link, plan_link

_WORST, _EARLIER = Look(Role.WITNESS, 2.0), Look(Role.COVER, 2.0)
_CONTOUR = Look(Role.CONE, 1.0, fill=0.07, opacity=0.7)
_OUTER = Look(Role.COVER, 2.2, fill=0.06)
_CUT = Look(Role.CUT, 2.0, "dashed", fill=0.12)
_MOST_CONTOUR_SIDES = 100


class Pictures:
    def __init__(self, telling: Telling) -> None:
        self._telling, self._run, self._scenery = telling, telling.run, telling.scenery

    def plans(self, stop: Stop) -> Diagram:
        run, index = self._run, self._index(stop)
        if run.refusal and stop.name == "Verdict":
            return self._scenery.plans([], self._plans_focus)
        if index is None:
            first = [] if run.start is None else [self._marked(run.start.rival, CONE, "x")]
            return self._scenery.plans([*self._contours, *first], self._plans_focus, run.start and run.start.rival)
        step = run.iterations[index]
        items: list[Item] = [*self._contours] if stop.inner is None else [*self._inner(step.inner_steps[stop.inner])]
        if stop.iteration is not None and stop.inner is None and step.scenario is not None:
            items += [*self._cut(index, step.scenario), *self.rival(step.plan, step.scenario, _WORST)]
        items += [
            Dot(each.plan, _EARLIER, "ring") for each in run.iterations[: min(index, MOST_DOTS)] if stop.inner is None
        ]
        return self._scenery.plans([*items, self._marked(step.plan, CONE, "x")], self._plans_focus, step.plan)

    def range(self, stop: Stop) -> Diagram:
        telling, index = self._telling, self._index(stop)
        items = self._scenery.range_items()
        scenarios = telling.scenarios(index or 0)
        binding = telling.binding(index) if index is not None and stop.iteration is None else []
        for number, scenario in enumerate(scenarios[:MOST_DOTS]):
            is_binding = any(scenario is each for each in binding)
            label = f"{telling.words.symbol}{typeset.superscript(number)}"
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
            self._scenery.drawn_parameters(scenarios[-1].point[:-1]) if scenarios and scenarios[-1].point[-1] else None
        )
        return self._scenery.range(items, self._range_focus, anchor)

    def rival(self, plan: Array, scenario: Scenario, look: Look) -> list[Item]:
        model = self._run.model
        arrow = Arrow(scenario.rival, model.sign * scenario.objective, look._replace(width=1.5))
        gap = Path(np.array([plan, scenario.rival]), look._replace(width=1.4, dash="dotted"))
        return [gap, arrow, Dot(scenario.rival, look, "diamond", "rival", (plan_link(scenario.rival),), True)]

    def scenario(self, scenario: Scenario, look: Look, label: str, is_prominent: bool) -> list[Item]:
        point = self._scenery.drawn_parameters(scenario.point[:-1])
        if not scenario.point[-1]:
            return [Arrow(self._run.start.point[:-1], point, look, label)] if self._run.start else []
        label += f" {typeset.point(point, IN_A_LABEL)}" if is_prominent and len(point) <= MOST_DIMENSIONS_DRAWN else ""
        return [Dot(point, look, "cross" if is_prominent else "ring", label, (corner_link(point),), is_prominent)]

    def bounds_chart(self, stop: Stop) -> Diagram:
        run, now = self._run, (self._index(stop) or 0) + 1
        pairs = [run.bounds(count) for count in range(1, len(run.iterations) + 1)]
        lines = [
            [(count, as_float(pair[side])) for count, pair in enumerate(pairs, 1) if pair[side] is not None]
            for side in (0, 1)
        ]
        items: list[Item] = [Boundary(np.array([1.0, 0.0]), float(now), Look(Role.MUTED, 1.0))]
        for points, look, name in zip(
            lines, (Look(Role.CONE, 2.0), Look(Role.CUT, 1.6, "dashed")), ("lower", "upper"), strict=True
        ):
            if points:
                items += [
                    *series(points, look, "dot" if name == "lower" else "square"),
                    Dot(np.array(points[0], float), look, "ring", f"{name} bound", (), True),
                ]
        return chart(
            ("iteration", self._telling.level),
            items,
            [
                (0.8, lines[0][-1][1] if lines[0] else 0),
                *lines[0],
                *lines[1],
                (len(pairs) + 0.2, as_float(run.iterations[-1].promised)),
            ],
            (0,),
        )

    def _index(self, stop: Stop) -> int | None:
        if stop.iteration is not None or stop.name == "Start" or (best := self._run.best()) is None:
            return stop.iteration
        return self._run.iterations.index(best)

    def _marked(self, plan: Array, look: Look, name: str) -> Dot:
        label = f"{name} = {typeset.point(plan, IN_A_LABEL)}" if len(plan) <= MOST_DIMENSIONS_DRAWN else name
        return Dot(plan, look, "star", label, (plan_link(plan),), True)

    def _cut(self, index: int, scenario: Scenario) -> Iterator[Item]:
        """The new cut, at the level of the next plan."""
        run = self._run
        if (
            index + 1 < len(run.iterations)
            and run.criterion is not None
            and len(scenario.rival) <= MOST_DIMENSIONS_DRAWN
        ):
            weight, limit = run.criterion.row(scenario)
            level = run.iterations[index + 1].promised
            label = f"cut at {self._telling.level} {typeset.number(level, IN_A_LABEL)}"
            yield Boundary(-scenario.objective, limit - weight * level, _CUT, label, is_prominent=True)

    def _inner(self, step: InnerStep) -> Iterator[Item]:
        yield Body(step.shape, _OUTER, "still open" if self._run.method == "cutting" else "Y")
        for row in range(len(step.added)) if step.added is not None else ():
            assert step.added is not None
            normal, offset = step.added.normals[row], step.added.offsets[row]
            if normal.any():
                yield Body(step.shape.unlisted().cut(-normal, -offset), Look(Role.CUT, fill=0.05, is_hatched=True))
                yield Boundary(
                    normal, offset, _CUT, step.kind if step.kind != "constraints" else "added", is_prominent=True
                )
        if step.point is not None:
            yield self._marked(step.point, _WORST, "y")._replace(marker="cross")

    @cached_property
    def _contours(self) -> list[Item]:
        """The plans whose worst case is no worse than a few round levels. Each such set is a polyhedron."""
        run, region = self._run, self._run.model.region
        is_drawn = region.dimension <= MOST_DIMENSIONS_DRAWN and run.status == "optimal"
        if not is_drawn or (corners := self._telling.corners) is None:
            return []
        criterion, best = run.criterion, as_float(run.iterations[-1].promised)
        assert criterion is not None
        at_vertices = [worst_case(corners, criterion, vertex)[0] for vertex in region.generators.vertices]
        far = max((abs(as_float(level) - best) for level in at_vertices if level is not None), default=0.0)
        far = min(far, best) if criterion.sense > 0 else far  # below zero, a rate's contours are not these
        if not far or len(corners.points) > _MOST_CONTOUR_SIDES:
            return []
        low, high = sorted((best - criterion.sense * far * 0.03, best - criterion.sense * far * 0.8))
        marked = ticks(low, high, (high - low) / 6)[:: -criterion.sense]
        scenarios = [corners.scenario(index) for index in range(len(corners.points))]
        weights, limits = np.array([criterion.row(each) for each in scenarios], run.model.arithmetic.dtype).T
        contours: list[Item] = []
        for level, text in marked[: 1 if region.dimension == 3 else 5]:
            offsets = limits - weights * run.model.arithmetic.number(level)
            shape = region.unlisted().intersect(
                Polyhedron.of_inequalities(region.arithmetic, -corners.objectives, offsets)
            )
            label = f"{self._telling.level} {text}"
            contours.append(Body(shape, _CONTOUR, label * (region.dimension != 2)))
            if region.dimension == 2:
                contours += _label_on_a_new_side(shape, len(region), label)
        return contours

    @cached_property
    def _plans_focus(self) -> Focus:
        steps = self._run.iterations[:MOST_DOTS]
        points = [step.plan for step in steps] + [step.scenario.rival for step in steps if step.scenario]
        if self._telling.has_inner_steps:
            points += [inner.point for step in steps for inner in step.inner_steps if inner.point is not None]
        return self._scenery.region_focus(*points)

    @cached_property
    def _range_focus(self) -> Focus:
        return self._scenery.range_focus(wants_origin=self._scenery.is_plain)


def _label_on_a_new_side(shape: Polyhedron, first_new_row: int, label: str) -> list[Item]:
    generators = shape.generators
    sides = [
        as_floats(generators.points[is_tight & generators.is_vertex, :-1])
        for is_tight in generators.incidence.T[first_new_row:]
    ]
    longest = max((side for side in sides if len(side) == 2), key=lambda side: math.dist(*side), default=None)
    return [] if longest is None else [Path(longest, Look(Role.CONE), label, is_contour=True)]
