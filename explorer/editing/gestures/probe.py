"""Dragging the objective and picking a plan. Neither changes the text."""

import math
from fractions import Fraction

import numpy as np

from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures.base import GUIDE, EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, rounded
from explorer.editing.gestures.uncertainty_set import cones_in_view
from explorer.engine.numeric.arithmetic import as_floats, as_fraction
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import ArrowItem
from explorer.figures.geometry2d import XY

_ARROW_GRID = 400.0  # parameters are rounded like a point this many pixels from the origin


def fractions(point: Array) -> tuple[Fraction, ...]:
    return tuple(map(as_fraction, point))


class MoveObjective(Gesture):
    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, parameters: Array) -> None:
        super().__init__(editable, viewport, start)
        self._parameters, self._cones = as_floats(parameters), cones_in_view(editable, viewport)

    def _to(self, at: XY, grid: Grid) -> EditResult:
        point, is_tie = grid.onto_border(self.viewport.point(at, self._parameters), self._cones)
        return EditResult(objective=fractions(point), remark="Exactly on the border of a cone" * is_tie)


class TurnObjective(Gesture):
    """The arrow follows the pointer's bearing from where it stood, by the least change of the parameters."""

    def __init__(
        self, editable: EditableSet, viewport: Viewport, start: XY, arrow: ArrowItem, parameters: Array
    ) -> None:
        super().__init__(editable, viewport, start)
        model = editable.plotter.model
        self._gains, self._parameters = as_floats(model.sign * model.objective_matrix), as_floats(parameters)
        self._origin, self._coefficients = as_floats(arrow.origin), as_floats(arrow.direction)
        toward = self._coefficients / viewport.pixel_size
        reach = math.dist(start, viewport.pixel(self._origin))
        self._tip = self._origin + toward / math.hypot(*toward) * reach * viewport.pixel_size
        self.guides = [ArrowItem(arrow.origin, arrow.direction, GUIDE._replace(dash="solid", opacity=0.4))]

    def _to(self, at: XY, grid: Grid) -> EditResult:
        direction = self.viewport.point(at, self._tip) - self._origin
        if not direction.any():
            return EditResult()
        wanted = direction * math.hypot(*self._coefficients) / math.hypot(*direction)
        weights = self._gains[:, :-1]
        # With too few parameters to reach any vector, its length gives way first.
        stretch = 0.02 * np.abs(weights).max(initial=0) * wanted / math.hypot(*wanted)
        change = np.linalg.lstsq(np.column_stack([weights, stretch]), wanted - self._coefficients)[0][:-1]
        parameters = self._parameters + change
        size = max(np.abs(self._parameters).max(), np.abs(parameters).max()) or 1.0
        least_step = float(size) * grid.spacing / _ARROW_GRID
        return EditResult(objective=tuple(as_fraction(rounded(each, least_step)) for each in parameters.tolist()))


class MovePlan(Gesture):
    """In 3-D the plan lies on the face under the pointer."""

    def _to(self, at: XY, grid: Grid) -> EditResult:
        shape, viewport = self.editable.shape, self.viewport
        vertices = shape.generators.vertices if not len(shape.generators.lines) else shape.generators.vertices[:0]
        near = [vertex for vertex in vertices if math.dist(viewport.pixel(vertex), at) < 1.5 * grid.pull]
        if near:
            return EditResult(plan=fractions(min(near, key=lambda vertex: math.dist(viewport.pixel(vertex), at))))
        if shape.dimension < 3:
            return EditResult(plan=fractions(grid.onto_border(viewport.point(at, viewport.centre), [shape])[0]))
        origin, direction = viewport.sight_line(at)
        rates, room = as_floats(shape.normals) @ direction, as_floats(shape.offsets) - as_floats(shape.normals) @ origin
        entering = np.flatnonzero((rates < 0) | (shape.equations & (rates != 0)))
        if not len(entering):
            return EditResult(plan=fractions(grid.point(viewport.point(at, viewport.centre))))
        row = entering[(room[entering] / rates[entering]).argmax()]
        point = grid.point(origin + direction * room[row] / rates[row])
        return EditResult(plan=fractions(grid.onto_plane(point, shape.normals[row], shape.offsets[row])))
