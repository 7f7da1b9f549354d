"""How a step's plan does across Φ: bands of its regret or rate, who is best where, and its worst scenarios."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.analyses.minimax.context import MinimaxContext, MinimaxStep
from explorer.analyses.minimax.marks import EARLIER, WORST, telling_axes
from explorer.analyses.minimax.shading import MAX_CELLS_NAMED, MAX_CELLS_SHADED, Shading, best_plan_label, valued
from explorer.engine.minimax.cells import Cell, find_cells
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.level_map import Extremes, is_same_level
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures import typeset
from explorer.figures.charts import bar, chart
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    BoundaryItem,
    Diagram,
    Focus,
    Item,
    LegendEntry,
    PathItem,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.style import Marker, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import MAX_DOTS, corner_link, plan_link

_SOLID = Style(Role.WINNER, 1.2, fill=0.5)
_MAX_WORST_MARKED, _MAX_WORST_LABELLED, _MAX_BARS = 32, 4, 24


class RangePlots:
    """Makes the plot of Φ, and the chart of the scenarios, for the steps of one run."""

    def __init__(self, context: MinimaxContext) -> None:
        self._context, self._run, self._plotter = context, context.run, context.plotter
        self._dimension = len(context.words.parameters)

    def range(self, step: MinimaxStep, is_shaded: bool) -> Diagram:
        """Return the plot of Φ with the scenarios so far and, if `is_shaded`, with the plan's level everywhere."""
        plotter, criterion, plan = self._plotter, self._run.criterion, self._context.plan_shown(step)
        if criterion is None or plan is None or plotter.is_plain:
            items = plotter.range_items()
            if self._run.start is not None:
                items += self._marks(self._run.start, EARLIER, self._context.scenario_name(0))
            return plotter.range(items, self._focus)
        extremes = self._extremes(step, criterion, plan)
        worst = self._worst_level(step, criterion, extremes)
        is_ideal = worst is not None and worst == criterion.ideal
        shading: list[Item] = []
        names: list[Item] = []
        legend: tuple[LegendEntry, ...] = ()
        name, caption = self._context.level_name, ""
        if is_shaded and self._dimension < 3 and self._cells:
            levels = Shading(self._run.model, self._cells, criterion, name, plan)
            shading, names, caption = [*levels.bands()], levels.names(), f"{name} of x"
        elif is_shaded and self._dimension == 3 and len(self._cells) > 1:
            for index, cell in enumerate(self._cells):
                style = _SOLID._replace(shade=index)
                shading.append(PolyhedronItem(cell.shape, style, links=(plan_link(cell.plan),)))
                legend += (LegendEntry(style, best_plan_label(cell, index)),)
        elif self._dimension > MAX_DIMENSIONS_DRAWN:
            legend = (
                LegendEntry(WORST, f"worst {name} of x", "cross"),
                LegendEntry(EARLIER, "other scenario", "ring"),
            )
        items = [*shading, *plotter.range_items(is_filled=not shading), *names]
        items += self._scenario_marks(step, criterion, plan, extremes, None if is_ideal else worst)
        if is_ideal:
            caption = f"x has {name} {criterion.ideal} throughout"
        points = [scenario.point[:-1] for scenario in self._context.decisive_scenarios]
        diagram = plotter.range(items, self._focus, points[-1] if points else None)
        return replace(diagram, caption=caption, legend=legend, preferred_axes=telling_axes(points))

    def picked(self, scenario: Scenario, style: Style) -> list[Item]:
        """Return the mark of the worst scenario of a plan that the reader has picked."""
        return self._marks(scenario, style, f"its worst {self._coordinates(scenario)}".strip(), "cross")

    def chart(self, step: MinimaxStep) -> Diagram:
        """Return the plan's level as a curve over a single parameter, or else as a bar for each scenario so far."""
        criterion, plan = self._run.criterion, self._context.plan_shown(step)
        name = f"{self._context.level_name} of x"
        if criterion is None or plan is None:
            return chart(("scenario", name), [], [(0, 0), (1, 1)], (0,))
        if self._dimension == 1 and self._cells and self._run.model.uncertainty_set.is_bounded:
            curve = np.array(sorted(point for cell in self._cells for point in _curve(cell, criterion, plan)))
            in_view = [*curve, (curve[0, 0], criterion.ideal)]
            return chart((self._context.words.parameters[0], name), [PathItem(curve, WORST)], in_view, ())
        worst = self._worst_level(step, criterion, self._extremes(step, criterion, plan))
        shown = [pair for pair in enumerate(self._known(step)) if not pair[1].is_ray][-_MAX_BARS:]
        levels = [self._level(criterion, plan, scenario) for _, scenario in shown]
        items: list[Item] = []
        for position, ((_, scenario), level) in enumerate(zip(shown, levels, strict=True), 1):
            is_worst = worst is not None and worst != criterion.ideal and is_same_level(level, worst)
            style = (WORST if is_worst else EARLIER)._replace(width=1.0, fill=0.6 if is_worst else 0.2)
            items.append(bar(position, as_float(level), style, (corner_link(scenario.point[:-1]),)))
        heights = [0.0, criterion.ideal, *map(as_float, levels)]
        if worst is not None:
            heights.append(as_float(worst))
            line = WORST._replace(width=1.0, dash="dashed")
            items.append(BoundaryItem(np.array([0.0, 1.0]), heights[-1], line, f"worst {self._valued(worst)}"))
        diagram = chart(("scenario", name), items, [(0.5, min(heights)), (len(shown) + 0.5, 1.15 * max(heights))], (0,))
        return replace(diagram, categories=tuple(self._context.scenario_name(number) for number, _ in shown))

    # Levels

    @cached_property
    def _cells(self) -> list[Cell]:
        """The cells of Φ, or none if they cannot be drawn."""
        run = self._run
        if self._plotter.is_plain or self._dimension > MAX_DIMENSIONS_DRAWN or run.start is None or not run.iterations:
            return []
        return find_cells(run.model, run.start, MAX_CELLS_SHADED if self._dimension < 3 else MAX_CELLS_NAMED)

    def _known(self, step: MinimaxStep) -> list[Scenario]:
        """Return the scenarios that have been found by the end of a step."""
        has_found_one = step.iteration is not None and step.inner is None
        return self._run.scenarios((self._context.iteration_shown(step) or 0) + has_found_one)

    def _extremes(self, step: MinimaxStep, criterion: Criterion, plan: Array) -> Extremes:
        corners = [scenario for cell in self._cells for scenario in cell.scenarios]
        if not corners and (optima := self._run.listed_optima) is not None:
            vertices = np.flatnonzero(optima.is_vertex)
            levels = criterion.levels(optima.values[vertices], optima.regrets(plan)[vertices])
            worst_first = vertices[np.argsort(criterion.sense * as_floats(levels), kind="stable")]
            rays = np.flatnonzero(~optima.is_vertex)
            corners = [optima.scenario(int(index)) for index in (*worst_first[:_MAX_WORST_MARKED], *rays)]
        return Extremes(self._run.model, criterion, plan, corners or self._known(step))

    def _worst_level(self, step: MinimaxStep, criterion: Criterion, extremes: Extremes) -> Scalar | None:
        """Return the plan's worst level in all of Φ, or None if that is infinite or not known."""
        if extremes.is_unbounded or not extremes.levels:
            return None
        # Only a negative rate can be worst between the vertices of Φ.
        if self._cells or (self._run.listed_optima is not None and extremes.worst >= 0):
            return extremes.worst
        iteration = self._run.iterations[self._context.iteration_shown(step) or 0] if self._run.iterations else None
        if iteration is None or iteration.proven_bound is None:
            return None
        bound = iteration.proven_bound if iteration.scenario else iteration.master_bound
        return extremes.worst if is_same_level(extremes.worst, bound) else None

    def _level(self, criterion: Criterion, plan: Array, scenario: Scenario) -> Scalar:
        return Extremes(self._run.model, criterion, plan, [scenario]).worst

    def _valued(self, level: Scalar) -> str:
        return valued(self._context.level_name, level)

    # Scenarios

    def _scenario_marks(
        self, step: MinimaxStep, criterion: Criterion, plan: Array, extremes: Extremes, worst: Scalar | None
    ) -> Iterator[Item]:
        """Yield the scenarios so far, and all others in which the plan has its worst level."""
        known = self._known(step)
        has_found_one = step.iteration is not None and len(known) > step.iteration + 1
        worst_ones = [] if worst is None else extremes.at(worst)[:_MAX_WORST_MARKED]
        room = _MAX_WORST_LABELLED
        for number, scenario in list(enumerate(known))[-MAX_DOTS:]:
            name = self._context.scenario_name(number)
            if scenario.is_ray:
                yield from self._marks(scenario, WORST if scenario is known[-1] and has_found_one else EARLIER, name)
                continue
            level = self._level(criterion, plan, scenario)
            is_worst = worst is not None and is_same_level(level, worst)
            if not is_worst and not (has_found_one and scenario is known[-1]):
                if self._dimension <= MAX_DIMENSIONS_DRAWN or step.name != "Verdict" or worst is None:
                    yield from self._marks(scenario, EARLIER, name)  # in a projection it may cover a worst one
                continue
            worst_ones = [other for other in worst_ones if not _is_same_point(other, scenario)]
            if room > 0 or scenario is known[-1]:
                name = self._label(name, scenario, level, is_worst)
            room -= 1
            yield from self._marks(scenario, WORST, name, "cross" if is_worst else "diamond")
        for index, scenario in enumerate(worst_ones):
            label = self._label("", scenario, extremes.worst, is_worst=True) if index < room else ""
            yield from self._marks(scenario, WORST, label, "cross")

    def _label(self, name: str, scenario: Scenario, level: Scalar, is_worst: bool) -> str:
        """Return a scenario's name and level. Its coordinates are added where the axes do not tell them."""
        if self._dimension > MAX_DIMENSIONS_DRAWN:  # the legend says what a cross is
            return ": ".join(filter(None, [name, typeset.number(level, IN_A_LABEL)]))
        place = " = ".join(filter(None, [name, self._coordinates(scenario) if self._dimension == 3 else ""]))
        heading = ": ".join(filter(None, ["worst" if is_worst else "", place]))
        return f"{heading}\n{self._valued(level)}"

    def _marks(self, scenario: Scenario, style: Style, label: str, marker: Marker = "ring") -> list[Item]:
        """Return a scenario as a point of Φ, or as an arrow if it is a ray."""
        point = self._plotter.drawn_parameters(scenario.point[:-1])
        if scenario.is_ray:
            return [ArrowItem(self._run.start.point[:-1], point, style, label)] if self._run.start else []
        return [PointItem(point, style, marker, label, (corner_link(point),), is_prominent=marker != "ring")]

    def _coordinates(self, scenario: Scenario) -> str:
        if scenario.is_ray or self._dimension > MAX_DIMENSIONS_DRAWN:
            return ""
        return typeset.point(self._plotter.drawn_parameters(scenario.point[:-1]), IN_A_LABEL)

    @cached_property
    def _focus(self) -> Focus:
        corners = [each.point[:-1] for cell in self._cells for each in cell.scenarios if not each.is_ray]
        return self._plotter.range_focus(points=corners, wants_origin=self._plotter.is_plain)


def _is_same_point(scenario: Scenario, other: Scenario) -> bool:
    return all(map(is_same_level, scenario.point, other.point))


def _curve(cell: Cell, criterion: Criterion, plan: Array) -> Iterator[tuple[float, float]]:
    """Yield a plan's levels along a cell on a line, at enough points to show a rate's bend."""
    first, last = cell.scenarios[0], cell.scenarios[-1]
    for count in range(9):
        point, objective = (((8 - count) * first[part] + count * last[part]) / 8 for part in (0, 1))
        yield as_float(point[0]), as_float(criterion.level_at(plan, Scenario(point, objective, cell.plan)))
