"""Moving and scaling Φ whole."""

import math

import numpy as np

from explorer.editing.editable_set import EditableSet, NewRow
from explorer.editing.gestures.base import GUIDE, ON_A_THRESHOLD, EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, rounded
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.thresholds import scale_thresholds
from explorer.figures import typeset
from explorer.figures.camera import Viewport
from explorer.figures.diagram import PolyhedronItem
from explorer.figures.geometry2d import XY

_HANDLE_GAP = 16.0  # pixels


def cones_in_view(editable: EditableSet, viewport: Viewport) -> list[Polyhedron]:
    """Return the optimality cones that reach into the visible part of the plot of Φ."""
    grid = Grid(viewport, snaps=True)
    low, high = viewport.extent
    return editable.cones_within(grid.point(np.array(low)), grid.point(np.array(high)))


def shifted(editable: EditableSet, move: Array) -> EditResult:
    """Move the whole set by a vector."""
    offsets = editable.shape.offsets + editable.shape.normals @ move
    rows = {row: NewRow(editable.shape.normals[row], offset) for row, offset in enumerate(offsets)}
    return EditResult(editable.with_rows(rows))


class Shift(Gesture):
    """Moves Φ as a whole, snapping to where it just fits in a cone."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY) -> None:
        super().__init__(editable, viewport, start)
        self._anchor = viewport.centre if editable.centre is None else editable.centre
        shifts = map(self._shifts_into, cones_in_view(editable, viewport))
        self._shifts_into_cones = [polyhedron for polyhedron in shifts if polyhedron is not None]

    def _shifts_into(self, cone: Polyhedron) -> Polyhedron | None:
        """Return the set of shifts after which Φ lies in the cone, or None if there are none."""
        if self.editable.centre is None:
            return None
        reaches = [self.editable.shape.support(normal) for normal in cone.normals]
        if any(reach is None for reach in reaches):
            return None
        return Polyhedron.of_inequalities(EXACT, cone.normals, cone.offsets - EXACT.array(reaches))

    def _to(self, at: XY, grid: Grid) -> EditResult:
        move, is_threshold = grid.onto_border(self._displacement(at, self._anchor), self._shifts_into_cones)
        return shifted(self.editable, move)._replace(remark=ON_A_THRESHOLD if is_threshold else "")


def scale_handle(editable: EditableSet, viewport: Viewport) -> Array | None:
    """Return the position of the handle that scales Φ, just beyond the vertex farthest to the upper right."""
    if editable.section is not None or editable.centre is None:
        return None
    spokes = as_floats(editable.shape.generators.vertices - editable.centre) / viewport.pixel_size
    spoke = max(spokes, key=lambda vector: vector.sum() + 0.5 * math.hypot(*vector))
    length = math.hypot(*spoke)
    if length < 2:
        return None
    return np.asarray(as_floats(editable.centre) + spoke * (1 + _HANDLE_GAP / length) * viewport.pixel_size)


class Scale(Gesture):
    """Scales Φ about its centre, snapping to the factor at which the verdict changes."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY) -> None:
        super().__init__(editable, viewport, start)
        assert editable.centre is not None
        self._centre = centre = editable.centre if editable.shape.box is None else editable.shape.box.centre
        self._thresholds = editable.guides(lambda model: scale_thresholds(model, centre))
        self.guides = [
            PolyhedronItem(
                editable.shape.scaled(factor, centre), GUIDE, f"flips at ×{typeset.number(factor, typeset.IN_A_LABEL)}"
            )
            for factor in self._thresholds
        ]

    def _to(self, at: XY, grid: Grid) -> EditResult:
        middle = self.viewport.pixel(self._centre)
        spoke, now = np.subtract(self.start, middle), np.subtract(at, middle)
        length = max(math.hypot(*spoke), 1.0)
        radius = max(length - _HANDLE_GAP, 4.0)
        factor = max(0.0, 1 + (float(now @ spoke) / length - length) / radius)
        near = [value for value in self._thresholds if abs(float(value) - factor) * radius < grid.snap_distance]
        exact_factor = near[0] if near else rounded(factor, min(0.1, grid.spacing / radius / 2))
        shape = self.editable.shape.scaled(exact_factor, self._centre)
        offsets = dict(enumerate(shape.offsets))
        if exact_factor and not near:  # rounding would spoil a single point, or miss the threshold
            fine = Grid(self.viewport, snaps=False)
            for row, normal in enumerate(shape.normals):
                if normal.any() and offsets[row] != self.editable.shape.offsets[row]:
                    offsets[row] = fine.offset(normal, float(offsets[row]))
        return EditResult(self.editable.with_offsets(offsets), remark=ON_A_THRESHOLD if near else "")
