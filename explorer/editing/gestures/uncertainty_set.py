"""Moving a vertex of Φ, and moving or scaling Φ whole."""

import math
from collections.abc import Sequence

import numpy as np

from explorer.editing.editable_set import EditableSet, NewRow
from explorer.editing.gestures.base import GUIDE, ON_A_FLIP, EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, rounded, whole_numbers
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.thresholds import scale_thresholds
from explorer.figures import typeset
from explorer.figures.camera import Viewport
from explorer.figures.diagram import PolyhedronItem
from explorer.figures.geometry2d import XY

ON_A_BORDER = "Exactly on the border of a cone"
_HANDLE_GAP = 16.0


def cones_in_view(editable: EditableSet, viewport: Viewport) -> list[Polyhedron]:
    grid, (low, high) = Grid(viewport, True), viewport.extent
    return editable.cones_within(grid.point(np.array(low)), grid.point(np.array(high)))


class MoveCorner(Gesture):
    """In a polygon the two sides turn about the neighbouring vertices. Otherwise the sides at the vertex slide."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, corner: Array) -> None:
        super().__init__(editable, viewport, start)
        self._corner, self._cones = corner, cones_in_view(editable, viewport)
        shape = editable.shape
        tight = [
            int(row) for row in shape.active_rows(corner) if shape.generators.needed[row] and editable.can_slide(row)
        ]
        self._rows = [row for row in tight if not shape.equations[row] or shape.box is not None] or tight
        neighbours = {row: self._neighbour_along(row) for row in self._rows}
        can_turn = shape.dimension == len(tight) == 2 and shape.box is None and not shape.equations.any()
        self._hinges = {
            row: end for row, end in neighbours.items() if can_turn and end is not None and editable.can_turn(row)
        }

    def _neighbour_along(self, row: int) -> Array | None:
        generators = self.editable.shape.generators
        on_row = generators.points[generators.is_vertex & generators.incidence[:, row], :-1]
        return next((vertex for vertex in on_row if (vertex != self._corner).any()), None)

    def _to(self, at: XY, grid: Grid) -> EditResult:
        moved = self.viewport.point(at, self._corner) - self.viewport.point(self.start, self._corner)
        point, is_on_border = grid.onto_border(as_floats(self._corner) + moved, self._cones)
        return self.placed_at(point)._replace(remark=ON_A_BORDER * is_on_border)

    def placed_at(self, point: Array) -> EditResult:
        normals = self.editable.shape.normals
        if not self._hinges:
            return EditResult(self.editable.with_offsets({row: normals[row] @ point for row in self._rows}))
        rows = {}
        for row in self._rows:
            normal, hinge = normals[row], self._hinges.get(row)
            if hinge is not None and normal @ (point - hinge):
                before, after = ((end - hinge)[::-1] * [-1, 1] for end in (self._corner, point))
                normal = whole_numbers(after if before @ normal > 0 else -after)
            rows[row] = NewRow(normal, normal @ point)
        return EditResult(self.editable.with_rows(rows))


def shifted(editable: EditableSet, move: Array) -> EditResult:
    offsets = editable.shape.offsets + editable.shape.normals @ move
    return EditResult(
        editable.with_rows({row: NewRow(editable.shape.normals[row], offset) for row, offset in enumerate(offsets)})
    )


class Shift(Gesture):
    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY) -> None:
        super().__init__(editable, viewport, start)
        self._grasped = viewport.centre if editable.centre is None else editable.centre
        self._fitting = [
            moves for cone in cones_in_view(editable, viewport) if (moves := self._moves_into(cone)) is not None
        ]

    def _moves_into(self, cone: Polyhedron) -> Polyhedron | None:
        """The shifts after which Φ lies in the cone."""
        if self.editable.centre is None:
            return None
        reaches = [self.editable.shape.support(normal) for normal in cone.normals]
        if any(reach is None for reach in reaches):
            return None
        return Polyhedron.of_inequalities(EXACT, cone.normals, cone.offsets - EXACT.array(reaches))

    def _to(self, at: XY, grid: Grid) -> EditResult:
        moved = self.viewport.point(at, self._grasped) - self.viewport.point(self.start, self._grasped)
        move, is_flip = grid.onto_border(moved, self._fitting)
        return shifted(self.editable, move)._replace(remark=ON_A_FLIP * is_flip)


def scale_handle(editable: EditableSet, viewport: Viewport) -> Array | None:
    """Just beyond the vertex that is farthest to the upper right."""
    if editable.centre is None:
        return None
    spokes = as_floats(editable.shape.generators.vertices - editable.centre) / viewport.pixel_size
    spoke = max(spokes, key=lambda each: each.sum() + 0.5 * math.hypot(*each))
    length = math.hypot(*spoke)
    if length < 2:
        return None
    return np.asarray(as_floats(editable.centre) + spoke * (1 + _HANDLE_GAP / length) * viewport.pixel_size)


class Scale(Gesture):
    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY) -> None:
        super().__init__(editable, viewport, start)
        assert editable.centre is not None
        self._centre = centre = editable.centre if editable.shape.box is None else editable.shape.box.centre
        self._flips = editable.guides(lambda model: scale_thresholds(model, centre))
        self.guides = [
            PolyhedronItem(
                editable.shape.scaled(factor, centre), GUIDE, f"flips at ×{typeset.number(factor, typeset.IN_A_LABEL)}"
            )
            for factor in self._flips
        ]

    def _to(self, at: XY, grid: Grid) -> EditResult:
        middle = self.viewport.pixel(self._centre)
        spoke, now = np.subtract(self.start, middle), np.subtract(at, middle)
        length = max(math.hypot(*spoke), 1.0)
        radius = max(length - _HANDLE_GAP, 4.0)
        factor = max(0.0, 1 + (float(now @ spoke) / length - length) / radius)
        thresholds: Sequence[Array] = [each for each in self._flips if abs(float(each) - factor) * radius < grid.pull]
        exact = thresholds[0] if thresholds else rounded(factor, min(0.1, grid.spacing / radius / 2))
        shape = self.editable.shape.scaled(exact, self._centre)
        fine = Grid(self.viewport, False)
        rows = {}
        for row, (normal, offset) in enumerate(zip(shape.normals, shape.offsets, strict=True)):
            keeps_exact = (
                bool(thresholds) or offset == self.editable.shape.offsets[row] or not exact or not normal.any()
            )
            rows[row] = offset if keeps_exact else fine.offset(normal, float(offset))
        return EditResult(self.editable.with_offsets(rows), remark=ON_A_FLIP * bool(thresholds))
