"""A plan's regret or rate above three dimensions, on the plane through three of its worst scenarios."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.analyses.minimax.context import MinimaxContext
from explorer.analyses.minimax.marks import EARLIER, WORST
from explorer.analyses.minimax.shading import MAX_CELLS_SHADED, Shading, valued
from explorer.engine.minimax.cells import find_cells
from explorer.engine.minimax.level_map import Extremes, is_same_level
from explorer.engine.minimax.subproblem.base import Scenario, scenario_at
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.diagram import Diagram, Focus, Item, PointItem, PolyhedronItem
from explorer.figures.style import Role
from explorer.walkthrough.plotter import BARE_RANGE

_MAX_DIMENSIONS = 60  # the section is cut from a dense description of Φ
_CORNERS = ((0, 0, 1), (1, 0, 1), (0, 1, 1))


class _NamedPoint(NamedTuple):
    name: str
    point: Array  # homogeneous


def section_plot(context: MinimaxContext) -> Diagram | None:
    """Return the picture of a finished run, or None if there is no such plane or it meets too many cells."""
    run, incumbent = context.run, context.run.incumbent()
    if run.criterion is None or incumbent is None or len(context.words.parameters) > _MAX_DIMENSIONS:
        return None
    worst = run.iterations[-1].master_bound
    if worst == run.criterion.ideal or len(spanning := _spanning_points(context)) < len(_CORNERS):
        return None
    origin, *others = spanning
    arithmetic, axes = run.model.arithmetic, tuple(f"share of the way from {origin.name} to {n}" for n, _ in others)
    steps = [arithmetic.difference(other.point, origin.point) for other in others]
    model = run.model.in_section(np.column_stack([*steps, origin.point]), axes)
    scenarios: list[Scenario] = [scenario_at(model, arithmetic.array(corner)) for corner in _CORNERS]
    if not (cells := find_cells(model, scenarios[0], MAX_CELLS_SHADED)):
        return None
    shading = Shading(model, cells, run.criterion, context.level_name, incumbent.plan)
    section = model.uncertainty_set.polyhedron
    items: list[Item] = [*shading.bands(), PolyhedronItem(section, BARE_RANGE, "Φ"), *shading.names()]
    items = [item for item in items if item.style.role is not Role.REGION]  # these plans have no place on the left
    for (name, _), scenario in zip(spanning, scenarios, strict=True):
        level = Extremes(model, run.criterion, incumbent.plan, [scenario]).worst
        label = f"{name}\n{valued(context.level_name, level)}"
        if is_same_level(level, worst):
            items.append(PointItem(scenario.point[:-1], WORST, "cross", f"worst: {label}", is_prominent=True))
        else:
            items.append(PointItem(scenario.point[:-1], EARLIER, "ring", label))
    unlinked = tuple(item._replace(links=()) for item in items)  # their coordinates are not those of the problem
    caption = f"{context.level_name} of x in a plane through Φ"
    return Diagram(context.words.range_title, axes, unlinked, Focus((section,)), caption, is_chart=True)


def _spanning_points(context: MinimaxContext) -> list[_NamedPoint]:
    """Return up to three points of Φ that are not in line, the first of them a worst scenario."""
    chosen: list[_NamedPoint] = []
    for candidate in _candidates(context):
        if any(candidate.name == each.name for each in chosen):
            continue
        points = as_floats(np.array([each.point for each in (*chosen, candidate)]))
        sizes = np.abs(points).max(axis=0)
        if np.linalg.matrix_rank(points / np.where(sizes > 0, sizes, 1), tol=1e-6) == len(points):
            chosen.append(candidate)
        if len(chosen) == len(_CORNERS):
            break
    return chosen


def _candidates(context: MinimaxContext) -> Iterator[_NamedPoint]:
    """Yield the scenarios that hold the plan at its level, then the others, and then corners of Φ."""
    decisive = {tuple(scenario.point) for scenario in context.decisive_scenarios}
    numbered = [pair for pair in enumerate(context.run.scenarios()) if not pair[1].is_ray]
    for number, scenario in sorted(numbered, key=lambda pair: tuple(pair[1].point) not in decisive):
        yield _NamedPoint(context.scenario_name(number), scenario.point)
    phi = context.run.model.uncertainty_set
    for direction in phi.arithmetic.identity(phi.dimension):
        for corner in (phi.maximize(direction), phi.maximize(-direction)):
            if corner[-1]:
                yield _NamedPoint("a corner of Φ", corner)
