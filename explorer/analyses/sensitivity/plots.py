"""Ranges as bands on the two plots."""

import numpy as np

from explorer.analyses.sensitivity.charts import BAND
from explorer.analyses.sensitivity.tables import row_links
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.types import Array
from explorer.engine.sensitivity.ranging import Entry, SensitivityRanges
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, BoundaryItem, Item, PathItem, PointItem, PolyhedronItem
from explorer.figures.style import Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import ProblemPlotter

_EDGE = Style(Role.CUT, 1.3, "dashed")
_TRACK = Style(Role.CUT, 3.0)
_ENDLESS = 1000  # times the size of the objective, which is out of sight


def limit_band(study: SensitivityRanges, index: int) -> list[Item]:
    """Where the constraint can lie at the same price."""
    limit, ranging, region = study.limits[index], study.rows[index], study.model.region
    if region.dimension > MAX_DIMENSIONS_DRAWN or not region.normals[limit.row].any():
        return []
    arithmetic, normal = region.arithmetic, limit.side.sign * region.normals[limit.row]
    items: list[Item] = [BoundaryItem(normal, ranging.now, Style(Role.CUT, 2.0), "", row_links(limit.row), True)]
    ends = [(sign, end) for sign, end in zip((-1, 1), ranging.ends, strict=True) if end is not None]
    if ranging.is_kink or not ends:
        return items
    normals, offsets = np.array([sign * normal for sign, _ in ends]), [sign * end for sign, end in ends]
    if region.dimension < MAX_DIMENSIONS_DRAWN:  # a slab would hide the solid
        items.append(PolyhedronItem(Polyhedron.of_inequalities(arithmetic, normals, arithmetic.array(offsets)), BAND))
    for sign, end in ends:
        label = f"{'from' if sign < 0 else 'to'} {typeset.number(end, IN_A_LABEL)}"
        items.append(BoundaryItem(normal, end, _EDGE, label, is_prominent=True))
    return items


def entry_band(study: SensitivityRanges, entry: Entry) -> list[Item]:
    """The constraint as it lies at the two ends of an entry's range, and the wedge that it sweeps between them."""
    region, side = study.model.region, entry.limit.side
    arithmetic, stated = region.arithmetic, side.sign * region.normals[entry.limit.row]
    if region.dimension > MAX_DIMENSIONS_DRAWN:
        return []
    offset = side.sign * region.offsets[entry.limit.row]
    items: list[Item] = [BoundaryItem(stated, offset, Style(Role.CUT, 2.0), "", row_links(entry.limit.row), True)]
    for word, end in zip(("from", "to"), entry.ends, strict=True):
        normal = stated.copy()
        normal[entry.variable] = entry.now if end is None else end
        if end is None or end == entry.now or not normal.any():
            continue
        items.append(
            BoundaryItem(normal, offset, _EDGE, f"{word} {typeset.number(end, IN_A_LABEL)}", is_prominent=True)
        )
        for sign in (-1, 1) if region.dimension < MAX_DIMENSIONS_DRAWN else ():
            rows, offsets = sign * np.array([stated, -normal]), sign * arithmetic.array([offset, -offset])
            items.append(PolyhedronItem(Polyhedron.of_inequalities(arithmetic, rows, offsets), BAND))
    return items


def cost_direction(plotter: ProblemPlotter, variable: int) -> Array | None:
    """The move among the parameters that raises this coefficient by one and leaves the others, if there is one."""
    model = plotter.model
    weights = model.sign * model.objective_matrix[:, :-1]
    for parameter in np.flatnonzero(weights[variable]):
        if np.count_nonzero(weights[:, parameter]) == 1:
            direction = model.arithmetic.zeros(weights.shape[1])
            direction[parameter] = 1 / weights[variable, parameter]
            return direction
    return None


def cost_band(
    plotter: ProblemPlotter, study: SensitivityRanges, variable: int, parameters: Array, is_labelled: bool
) -> list[Item]:
    """Among the parameters: a bar through the objective, as far as the plan stays optimal."""
    cost, direction = study.costs[variable], cost_direction(plotter, variable)
    if direction is None:
        return []
    far = _ENDLESS * (1 + np.abs(study.objective).max())
    moves = [sign * far if end is None else end - cost.now for sign, end in zip((-1, 1), cost.ends, strict=True)]
    points = [parameters + move * direction for move in moves]
    items: list[Item] = [PathItem(np.array(points), _TRACK)]
    for point, end in zip(points, cost.ends, strict=True):
        if end is not None:
            items.append(PointItem(point, _TRACK, "diamond", typeset.number(end, IN_A_LABEL) if is_labelled else ""))
    return items


def cost_levels(study: SensitivityRanges, variable: int) -> list[Item]:
    """Among the plans: the level lines through the optimum at the two ends of a coefficient's range."""
    items: list[Item] = []
    for word, end in zip(("from", "to"), study.costs[variable].ends, strict=True):
        if end is not None and len(study.plan) <= MAX_DIMENSIONS_DRAWN:
            normal = study.model.sign * study.objective
            normal[variable] = end
            if normal.any():
                label = f"{word} {typeset.number(end, IN_A_LABEL)}"
                items.append(BoundaryItem(normal, normal @ study.plan, _EDGE._replace(width=2.0), label))
    return items
