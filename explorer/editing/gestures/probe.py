"""Dragging the objective and picking a plan. Neither changes the text."""

import math
from fractions import Fraction

import numpy as np

from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures.base import GUIDE, ON_A_BORDER, EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, rounded
from explorer.editing.gestures.uncertainty_set import cones_in_view
from explorer.engine.numeric.arithmetic import as_floats, as_fraction
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport, at_most_one
from explorer.figures.diagram import ArrowItem
from explorer.figures.geometry2d import XY

_ARROW_GRID = 400.0  # parameters are rounded like a point this many pixels from the origin


def fractions(point: Array) -> tuple[Fraction, ...]:
    """Return a point in the form that an `EditResult` holds."""
    return tuple(map(as_fraction, point))


class MoveObjective(Gesture):
    """Moves the objective's point in the plot of Φ, snapping to the borders of cones."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, parameters: Array) -> None:
        super().__init__(editable, viewport, start)
        self._parameters, self._cones = as_floats(editable.along_axes(parameters)), cones_in_view(editable, viewport)

    def _to(self, at: XY, grid: Grid) -> EditResult:
        point, is_tie = grid.onto_border(self.viewport.point(at, self._parameters), self._cones)
        return EditResult(objective=fractions(self.editable.embedded(point)), remark=ON_A_BORDER if is_tie else "")


class TurnObjective(Gesture):
    """Turns the objective's arrow towards the pointer, by the least change of the parameters."""

    def __init__(
        self, editable: EditableSet, viewport: Viewport, start: XY, arrow: ArrowItem, parameters: Array
    ) -> None:
        super().__init__(editable, viewport, start)
        model = editable.plotter.model
        weights = as_floats(model.sign * model.objective_matrix)[:, :-1]  # of each parameter in each coefficient
        self._weights = editable.along_axes(weights)
        arrow = arrow._replace(origin=editable.along_axes(arrow.origin), direction=editable.along_axes(arrow.direction))
        self._arrow = arrow._replace(links=())
        self._parameters = as_floats(parameters)
        self._origin, self._coefficients = as_floats(arrow.origin), as_floats(arrow.direction)
        toward = self._coefficients * viewport.pixel_size
        reach = math.dist(start, viewport.pixel(self._origin))
        self._tip = self._origin + toward / math.hypot(*toward) * reach * viewport.pixel_size
        self.guides = [arrow._replace(style=GUIDE._replace(dash="solid", opacity=0.4), label="", links=())]

    def _to(self, at: XY, grid: Grid) -> EditResult:
        direction = self.viewport.directions_in_pixels(self.viewport.point(at, self._tip) - self._origin)
        if not direction.any():
            return EditResult()
        if self.editable.section is not None:  # the arrow itself sits at the best plan, which may leave the section
            self.guides = [self.guides[0], self._arrow._replace(direction=direction / self.viewport.pixel_size)]
        # Coefficients and parameters are measured as on screen, since their units may differ widely.
        sizes = at_most_one(self.viewport.pixel_size)
        coefficients, weights = self._coefficients * sizes, self._weights * sizes[:, None]
        stated, shown = (np.abs(matrix).max(axis=0) for matrix in (self._weights, weights))
        units = np.divide(stated, shown, out=np.ones(len(shown)), where=shown > 0)
        # With too few parameters to reach any vector, its length gives way first.
        stretch = 0.02 * stated.max(initial=0) * direction
        wanted = direction * math.hypot(*coefficients)
        change = np.linalg.lstsq(np.column_stack([weights * units, stretch]), wanted - coefficients)[0][:-1]
        parameters = self._parameters + change * units
        size = np.abs(np.array([self._parameters, parameters]) / units).max() or 1.0
        steps = units * size * grid.spacing / _ARROW_GRID
        return EditResult(objective=fractions(np.array([*map(rounded, parameters.tolist(), steps.tolist())])))


class MovePlan(Gesture):
    """Picks the plan under the pointer, snapping to vertices and borders. In 3-D it lies on the face in front."""

    def _to(self, at: XY, grid: Grid) -> EditResult:
        return EditResult(plan=fractions(self.editable.embedded(self._plan_at(at, grid))))

    def _plan_at(self, at: XY, grid: Grid) -> Array:
        shape, viewport = self.editable.shape, self.viewport

        def distance(vertex: Array) -> float:
            return math.dist(viewport.pixel(vertex), at)

        if not len(shape.generators.lines):
            nearest: Array | None = min(shape.generators.vertices, key=distance, default=None)
            if nearest is not None and distance(nearest) < 1.5 * grid.snap_distance:
                return nearest
        if shape.dimension < 3:
            return grid.onto_border(viewport.point(at, viewport.centre), [shape])[0]
        origin, direction = viewport.sight_line(at)
        normals = as_floats(shape.normals)
        rates, slacks = normals @ direction, as_floats(shape.offsets) - normals @ origin
        entering = np.flatnonzero((rates < 0) | (shape.equations & (rates != 0)))
        if not len(entering):
            return grid.point(viewport.point(at, viewport.centre))
        row = entering[(slacks[entering] / rates[entering]).argmax()]  # the last plane that the line of sight enters
        point = grid.point(origin + direction * slacks[row] / rates[row])
        return grid.onto_plane(point, shape.normals[row], shape.offsets[row])
