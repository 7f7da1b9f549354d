"""Sliding, turning and drawing one constraint."""

import math

import numpy as np

from explorer.editing.editable_set import EditableSet, NewRow
from explorer.editing.gestures.base import GUIDE, ON_A_THRESHOLD, EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, coprime_integers, on_screen, step_of
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.thresholds import normal_thresholds, spokes_of, tilt_threshold
from explorer.figures import typeset
from explorer.figures.camera import Viewport
from explorer.figures.diagram import BoundaryItem, Item, PointItem
from explorer.figures.geometry2d import XY, distance_to_segment
from explorer.formats.ofc.formatting import write_constraint
from explorer.formats.ofc.outline import Section
from explorer.formats.ofc.rewriting import with_statement

HANDLE_DISTANCE = 44.0  # pixels
_SNAP_ANGLE = math.radians(1.5)
_LOOK_AHEAD = math.radians(8)
_SHORTEST_STROKE = 12.0  # pixels


def slide_guides(editable: EditableSet, row: int) -> list[Item]:
    """Return the positions of a row at which the verdict changes, as lines or planes to draw."""
    normal, sign = editable.shape.normals[row], editable.sides[row].sign
    guides: list[Item] = []
    for offset in editable.offset_thresholds(row):
        limit = typeset.number(sign * (offset + editable.fixed_part(row)), typeset.IN_A_LABEL)
        guides.append(BoundaryItem(normal, offset, GUIDE, f"verdict flips at {limit}"))
    return guides


class Slide(Gesture):
    """Moves a constraint parallel to itself."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, row: int) -> None:
        super().__init__(editable, viewport, start)
        self._row = row
        self.guides = slide_guides(editable, row)
        self._other_face = None if viewport.view.apex is None else self._other_face_at(start)

    def _other_face_at(self, at: XY) -> int | None:
        """Return the row whose face meets this one in the edge that appears nearest to a pixel."""
        generators, distances = self.editable.shape.generators, {}
        on_face = generators.is_vertex & generators.incidence[:, self._row]
        for row in np.flatnonzero(generators.needed).tolist():
            ends = generators.points[on_face & generators.incidence[:, row], :-1]
            if row != self._row and len(ends) == 2:
                distances[row] = distance_to_segment(at, *map(self.viewport.pixel, ends))
        return min(distances, key=distances.__getitem__, default=None)

    def _change_of_offset(self, at: XY, grid: Grid) -> float:
        """Return how far the offset must move to follow the pointer.

        From the apex a face is held by an edge of the outline, which travels along the other face at that edge.
        """
        shape = self.editable.shape
        normal = shape.normals[self._row]
        if self._other_face is not None:
            sights = np.array([self.viewport.sight_line(end)[1] for end in (self.start, at)])
            rates, offset = sights @ as_floats(shape.normals[self._other_face]), float(shape.offsets[self._other_face])
            if (rates * offset > 0).all():
                before, after = sights @ as_floats(normal) * offset / rates
                return float(after - before)
        return self._pixels_outward(at, normal) * grid.per_pixel(normal)

    def _to(self, at: XY, grid: Grid) -> EditResult:
        normal, original = self.editable.shape.normals[self._row], self.editable.shape.offsets[self._row]
        change = self._change_of_offset(at, grid)
        thresholds = self.editable.offset_thresholds(self._row)
        if abs(change) < grid.per_pixel(normal) * grid.spacing / 2:
            offset = original
        else:
            offset = grid.offset(normal, float(original) + change, thresholds, self.editable.fixed_part(self._row))
        remark = ON_A_THRESHOLD if offset in thresholds else ""
        return EditResult(self.editable.with_offsets({self._row: offset}), remark=remark)


def nudged_row(editable: EditableSet, grid: Grid, row: int, arrow: XY) -> EditResult:
    """Move a row by an arrow key: to the next round offset, or to a change of verdict on the way there."""
    normal, offset = editable.shape.normals[row], editable.shape.offsets[row]
    across, down = on_screen(grid.viewport, normal)
    outward = arrow[0] * across + arrow[1] * down
    if abs(outward) <= 0.05:  # the key points along the plane, so up and right both count as forward
        outward = (arrow[0] - arrow[1]) * (across - down)
    sign = int(math.copysign(1, outward))
    step = step_of(grid.spacing * grid.per_pixel(normal))
    fixed = editable.fixed_part(row)
    target = sign * step * (math.floor(sign * (offset + fixed) / step) + 1) - fixed
    thresholds = editable.offset_thresholds(row) if grid.snaps else []
    passed = [threshold for threshold in thresholds if sign * offset < sign * threshold <= sign * target]
    moved = min(passed, key=lambda threshold: sign * threshold, default=target)
    return EditResult(editable.with_offsets({row: moved}), remark=ON_A_THRESHOLD if passed else "")


def pivot_of(editable: EditableSet, viewport: Viewport, row: int) -> Array:
    """Return the round point on a row's plane about which it turns: the middle of its face, if that is in view."""
    shape, grid = editable.shape, Grid(viewport, snaps=True)
    generators = shape.generators
    corners = as_floats(generators.points[generators.is_vertex & generators.incidence[:, row], :-1])
    middle = viewport.centre
    if len(corners) >= shape.dimension and viewport.frame.holds(viewport.pixel(corners.mean(axis=0))):
        middle = corners.mean(axis=0)
    normal = as_floats(shape.normals[row])
    across = normal * viewport.pixel_size**2
    foot = middle + across * (float(shape.offsets[row]) - normal @ middle) / (normal @ across)
    return grid.onto_plane(grid.point(foot), shape.normals[row], shape.offsets[row])


def turn_handle(editable: EditableSet, viewport: Viewport, row: int, pivot: Array) -> Array:
    """Return the position of the handle that turns a row, at the tip of its normal."""
    outward = as_floats(editable.shape.normals[row]) * viewport.pixel_size
    return np.asarray(as_floats(pivot) + outward / math.hypot(*outward) * HANDLE_DISTANCE * viewport.pixel_size)


class Turn(Gesture):
    """Turns a constraint about its pivot, so that its normal points at the dragged handle."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, row: int) -> None:
        super().__init__(editable, viewport, start)
        self._row, self._pivot = row, pivot_of(editable, viewport, row)
        self._handle = turn_handle(editable, viewport, row, self._pivot)
        self._spokes: list[Array] = []
        if editable.section is not None:  # the verdict depends on much that is out of sight
            self._show_thresholds([])
        elif editable.shape.dimension == 2:
            normals = editable.guides(lambda model: normal_thresholds(model, editable.space, row, self._pivot))
            self._show_thresholds(normals)
        else:
            self._spokes = editable.guides(lambda model: spokes_of(model, editable.space, row, self._pivot))
            self._show_thresholds([])

    def _show_thresholds(self, normals: list[Array]) -> None:
        self._thresholds = normals
        lines = (BoundaryItem(normal, normal @ self._pivot, GUIDE._replace(opacity=0.4)) for normal in normals)
        self.guides = [*lines, PointItem(self._pivot, GUIDE, "ring")]

    def _to(self, at: XY, grid: Grid) -> EditResult:
        tip = self._handle + self._displacement(at, self._handle)
        direction = (tip - as_floats(self._pivot)) / self.viewport.pixel_size
        if math.hypot(*direction) < 1 or math.dist(at, self.start) < 1:
            return EditResult(self.editable.text)
        normal = grid.normal(direction, grid.per_pixel(self.editable.shape.normals[self._row]))
        if self._spokes:
            self._show_thresholds(self._thresholds_near(normal, grid))
        if grid.snaps and (threshold := self._threshold_along(direction)) is not None:
            normal = coprime_integers(threshold)
            text = self.editable.with_rows({self._row: NewRow(normal, normal @ self._pivot)})
            return EditResult(text, remark=ON_A_THRESHOLD)
        if (normal == self.editable.shape.normals[self._row]).all():
            return EditResult(self.editable.text)
        fixed = self.editable.fixed_part(self._row)
        offset = Grid(self.viewport, snaps=False).offset(normal, float(normal @ self._pivot), fixed=fixed)
        return EditResult(self.editable.with_rows({self._row: NewRow(normal, offset)}))

    def _threshold_along(self, direction: Array) -> Array | None:
        """Return a normal at which the verdict changes, if one is close to a direction in pixels."""
        for normal in self._thresholds:
            in_pixels = as_floats(normal) * self.viewport.pixel_size
            if in_pixels @ direction > math.cos(_SNAP_ANGLE) * math.hypot(*in_pixels) * math.hypot(*direction):
                return normal
        return None

    def _thresholds_near(self, normal: Array, grid: Grid) -> list[Array]:
        """Look for a change of verdict along the coefficient that has changed most; 3-D has too many to list."""
        editable, sizes, reach = self.editable, self.viewport.pixel_size, 0 * normal
        axis = int(np.abs(as_floats(normal - editable.shape.normals[self._row]) * sizes).argmax())
        reach[axis] = step_of(_LOOK_AHEAD * grid.per_pixel(normal) / sizes[axis])
        ends = (normal - reach, normal + reach)
        return editable.guides(
            lambda model: tilt_threshold(model, editable.space, self._row, self._pivot, self._spokes, ends)
        )


class Draw(Gesture):
    """Adds a constraint along the stroke, facing so that it keeps the centre of the set.

    In 3-D it is the plane that is seen edge-on along the stroke.
    """

    def _to(self, at: XY, grid: Grid) -> EditResult:
        editable, viewport = self.editable, self.viewport
        inside = viewport.centre if editable.centre is None else as_floats(editable.centre)
        first, last = (grid.point(viewport.point(end, inside), coarseness=3) for end in (self.start, at))
        if math.dist(at, self.start) < _SHORTEST_STROKE or (len(first) > 1 and (first == last).all()):
            return EditResult(editable.text)
        if len(first) == 3:
            stroke = self._displacement(at, inside) / viewport.pixel_size
            sight = viewport.sight_line(self.start)[1] / viewport.pixel_size
            normal = grid.normal(np.cross(stroke, sight), 2 * float(viewport.pixel_size.max()))
            offset = grid.offset(normal, float(as_floats(normal) @ viewport.point(self.start, inside)))
        else:
            normal = coprime_integers((last - first)[::-1] * [-1, 1]) if len(first) == 2 else EXACT.array([1])
            offset = normal @ last
        new = NewRow(normal, offset) if as_floats(normal) @ inside <= float(offset) else NewRow(-normal, -offset)
        constraint = editable.constraint(new, ">=" if (new.normal <= 0).all() else "<=")
        section: Section = "constraints" if editable.space == "region" else "uncertain"
        return EditResult(with_statement(editable.text, section, write_constraint(constraint)))
