"""Ranges as bands on the two plots."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from explorer.analyses.sensitivity.charts import BAND
from explorer.analyses.sensitivity.tables import row_links
from explorer.engine.control import NumericalError
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.sensitivity.ranging import EntryRanging
from explorer.engine.sensitivity.tableau_ranges import TableauRanges
from explorer.figures import typeset
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    BoundaryItem,
    Focus,
    Item,
    PathItem,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.layout.extent import extent_of
from explorer.figures.style import Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import ProblemPlotter

_EDGE = Style(Role.CUT, 1.3, "dashed")
_PRESENT = Style(Role.CUT, 2.0)
_BAR = Style(Role.CUT, 3.0)
_OUT_OF_SIGHT = 1000  # times the size of the objective or of the other end; an infinite end is drawn this far away
_MAX_BARS = 60


def plans_focus(plotter: ProblemPlotter, ranges: TableauRanges) -> Focus:
    """Return X, with the optimum at each end of a right-hand side's range that is no further off than X is wide."""
    region, focus = ranges.model.region, plotter.region_focus(ranges.plan)
    if region.dimension > MAX_DIMENSIONS_DRAWN:
        return focus
    low, high = extent_of(focus, region.dimension)
    optima = [ranges.plan]
    for rhs, ranging in zip(ranges.right_hand_sides, ranges.rows, strict=True):
        for end in (end for end in ranging.ends if end is not None):
            offsets = region.offsets.copy()
            offsets[rhs.row] = rhs.side.sign * end
            with suppress(NumericalError):
                found = Polyhedron(region.arithmetic, region.normals, offsets, region.equations).maximize(
                    ranges.objective
                )
                if (
                    isinstance(found, Optimum)
                    and (np.abs(as_floats(found.point) - (low + high) / 2) <= 1.5 * (high - low)).all()
                ):
                    optima.append(found.point)
    box = Polyhedron.of_box(region.arithmetic, np.min(optima, axis=0), np.max(optima, axis=0))
    return replace(focus, context=(box,))


def range_focus(plotter: ProblemPlotter, ranges: TableauRanges, parameters: Array) -> Focus:
    """Return Φ with the ends of the bars, and a stretch of each bar that has no end."""
    moves = [parameters * 0]
    for variable in barred_variables(plotter):
        if (direction := cost_direction(plotter, variable)) is not None:
            cost = ranges.costs[variable]
            stretch = max(abs(cost.now), *(abs(end - cost.now) for end in cost.ends if end is not None), 0) / 2
            for sign, end in zip((-1, 1), cost.ends, strict=True):
                moves.append((sign * stretch if end is None else end - cost.now) * direction)
    return plotter.range_focus(points=[parameters + move for move in moves])


def barred_variables(plotter: ProblemPlotter) -> range:
    """Return the variables whose ranges the overview draws as bars: all of them, unless they are very many."""
    count = len(plotter.problem.variables)
    return range(count if count <= _MAX_BARS or plotter.model.uncertainty_set.dimension <= MAX_DIMENSIONS_DRAWN else 0)


def rhs_band(ranges: TableauRanges, index: int) -> list[Item]:
    """Draw a constraint, and the band in which it can lie at the same price."""
    rhs, ranging, region = ranges.right_hand_sides[index], ranges.rows[index], ranges.model.region
    if region.dimension > MAX_DIMENSIONS_DRAWN or not region.normals[rhs.row].any():
        return []
    arithmetic, normal = region.arithmetic, rhs.side.sign * region.normals[rhs.row]
    items: list[Item] = [BoundaryItem(normal, ranging.now, _PRESENT, "", row_links(rhs.row), is_prominent=True)]
    ends = [(sign, end) for sign, end in zip((-1, 1), ranging.ends, strict=True) if end is not None]
    if ranging.is_kink or not ends:
        return items
    normals, offsets = np.array([sign * normal for sign, _ in ends]), [sign * end for sign, end in ends]
    if region.dimension < MAX_DIMENSIONS_DRAWN:  # a slab would hide the solid
        band = Polyhedron.of_inequalities(arithmetic, normals, arithmetic.array(offsets))
        items.append(PolyhedronItem(band, BAND, "same price"))
    for sign, end in ends:
        label = f"{'from' if sign < 0 else 'to'} {typeset.number(end, IN_A_LABEL)}"
        items.append(BoundaryItem(normal, end, _EDGE, label, is_prominent=True))
    return items


def entry_band(ranges: TableauRanges, entry: EntryRanging) -> list[Item]:
    """Draw a constraint at the two ends of an entry's range, and the wedge that it sweeps between them."""
    region, side = ranges.model.region, entry.rhs.side
    arithmetic, stated = region.arithmetic, side.sign * region.normals[entry.rhs.row]
    if region.dimension > MAX_DIMENSIONS_DRAWN:
        return []
    offset = side.sign * region.offsets[entry.rhs.row]
    items: list[Item] = [BoundaryItem(stated, offset, _PRESENT, "", row_links(entry.rhs.row), is_prominent=True)]
    for word, end in zip(("from", "to"), entry.ends, strict=True):
        normal = stated.copy()
        normal[entry.variable] = entry.now if end is None else end
        if end is None or end == entry.now or not normal.any():
            continue
        label = f"{word} {typeset.number(end, IN_A_LABEL)}"
        items.append(BoundaryItem(normal, offset, _EDGE, label, is_prominent=True))
        if region.dimension == MAX_DIMENSIONS_DRAWN:
            continue  # a wedge would hide the solid
        for sign in (-1, 1):
            rows, offsets = sign * np.array([stated, -normal]), sign * arithmetic.array([offset, -offset])
            items.append(PolyhedronItem(Polyhedron.of_inequalities(arithmetic, rows, offsets), BAND))
    return items


def cost_direction(plotter: ProblemPlotter, variable: int) -> Array | None:
    """Return the move of the parameters that raises only this coefficient, by one, or None if no parameter does."""
    model = plotter.model
    weights = model.objective_matrix[:, :-1]
    for parameter in np.flatnonzero(weights[variable]):
        if np.count_nonzero(weights[:, parameter]) == 1:
            direction = model.arithmetic.zeros(weights.shape[1])
            direction[parameter] = model.sign / weights[variable, parameter]
            return direction
    return None


def cost_band(
    plotter: ProblemPlotter, ranges: TableauRanges, variable: int, parameters: Array, is_labelled: bool = True
) -> list[Item]:
    """Draw a bar through the objective among the parameters, as far as the plan stays optimal."""
    cost, direction = ranges.costs[variable], cost_direction(plotter, variable)
    if direction is None:
        return []
    far = _OUT_OF_SIGHT * (1 + max(np.abs(ranges.objective).max(), *(abs(end or 0) for end in cost.ends)))
    moves = [sign * far if end is None else end - cost.now for sign, end in zip((-1, 1), cost.ends, strict=True)]
    points = [parameters + move * direction for move in moves]
    items: list[Item] = [PathItem(np.array(points), _BAR)]
    for point, end in zip(points, cost.ends, strict=True):
        if end is not None:
            items.append(PointItem(point, _BAR, "diamond", typeset.number(end, IN_A_LABEL) if is_labelled else ""))
    return items


def cost_levels(ranges: TableauRanges, variable: int) -> list[Item]:
    """Draw the level lines through the optimum at the two ends of a coefficient's range."""
    items: list[Item] = []
    for word, end in zip(("from", "to"), ranges.costs[variable].ends, strict=True):
        if end is not None and len(ranges.plan) <= MAX_DIMENSIONS_DRAWN:
            normal = ranges.model.sign * ranges.objective
            normal[variable] = end
            if normal.any():
                label = f"{word} {typeset.number(end, IN_A_LABEL)}"
                items.append(BoundaryItem(normal, normal @ ranges.plan, _EDGE._replace(width=2.0), label))
    return items
