"""Sliding, turning and drawing one constraint."""

import math

import numpy as np

from explorer.editing.editable_set import EditableSet, NewRow
from explorer.editing.gestures.base import GUIDE, ON_A_FLIP, EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, on_screen, step_of, whole_numbers
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.thresholds import normal_thresholds, spokes_of, tilt_threshold
from explorer.figures import typeset
from explorer.figures.camera import Viewport
from explorer.figures.diagram import BoundaryItem, Item, PointItem
from explorer.figures.geometry2d import XY
from explorer.formats.ofc.formatting import write_constraint
from explorer.formats.ofc.outline import Section
from explorer.formats.ofc.rewriting import with_statement

HANDLE_DISTANCE = 44.0  # pixels
_TURNING_PULL = math.radians(1.5)
_LOOK_AHEAD = math.radians(8)
_SHORTEST_STROKE = 12.0


def slide_guides(editable: EditableSet, row: int) -> list[Item]:
    normal, sign = editable.shape.normals[row], editable.sides[row].sign
    return [
        BoundaryItem(normal, offset, GUIDE, f"verdict flips at {typeset.number(sign * offset, typeset.IN_A_LABEL)}")
        for offset in editable.offset_thresholds(row)
    ]


class Slide(Gesture):
    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, row: int) -> None:
        super().__init__(editable, viewport, start)
        self._row = row
        self.guides = slide_guides(editable, row)

    def _to(self, at: XY, grid: Grid) -> EditResult:
        normal, original = self.editable.shape.normals[self._row], self.editable.shape.offsets[self._row]
        across, down = on_screen(self.viewport, normal)
        pixels = ((at[0] - self.start[0]) * across + (at[1] - self.start[1]) * down) / (across**2 + down**2)
        thresholds = self.editable.offset_thresholds(self._row)
        offset = grid.offset(normal, float(original) + pixels * grid.per_pixel(normal), thresholds)
        offset = original if abs(pixels) < grid.spacing / 2 else offset
        return EditResult(self.editable.with_offsets({self._row: offset}), remark=ON_A_FLIP * (offset in thresholds))


def nudged_row(editable: EditableSet, grid: Grid, row: int, arrow: XY) -> EditResult:
    """To the next round value, or to a flip on the way there."""
    normal, offset = editable.shape.normals[row], editable.shape.offsets[row]
    across, down = on_screen(grid.viewport, normal)
    outward = arrow[0] * across + arrow[1] * down
    sign = int(math.copysign(1, outward if abs(outward) > 0.05 else (arrow[0] - arrow[1]) * (across - down)))
    step = step_of(grid.spacing * grid.per_pixel(normal))
    target = sign * step * (math.floor(sign * offset / step) + 1)
    thresholds = [
        flip for flip in editable.offset_thresholds(row) if grid.snaps and sign * offset < sign * flip <= sign * target
    ]
    moved = min(thresholds, key=lambda flip: sign * flip, default=target)
    return EditResult(editable.with_offsets({row: moved}), remark=ON_A_FLIP * bool(thresholds))


def pivot_of(editable: EditableSet, viewport: Viewport, row: int) -> Array:
    """A round point on the row's plane: the middle of its face, if that is in view."""
    shape, grid = editable.shape, Grid(viewport, True)
    generators = shape.generators
    corners = as_floats(generators.points[generators.is_vertex & generators.incidence[:, row], :-1])
    middle = viewport.centre
    if len(corners) >= shape.dimension and viewport.frame.holds(viewport.pixel(corners.mean(axis=0))):
        middle = corners.mean(axis=0)
    normal = as_floats(shape.normals[row])
    across = normal * viewport.pixel_size**2
    foot = middle + across * (float(shape.offsets[row]) - normal @ middle) / (normal @ across)
    return grid.onto_plane(grid.point(foot), shape.normals[row], shape.offsets[row])


def handle_of(editable: EditableSet, viewport: Viewport, row: int, pivot: Array) -> Array:
    outward = as_floats(editable.shape.normals[row]) * viewport.pixel_size
    return np.asarray(as_floats(pivot) + outward / math.hypot(*outward) * HANDLE_DISTANCE * viewport.pixel_size)


class Turn(Gesture):
    """The handle is the tip of the normal."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, row: int) -> None:
        super().__init__(editable, viewport, start)
        self._row, self._pivot = row, pivot_of(editable, viewport, row)
        self._handle = handle_of(editable, viewport, row, self._pivot)
        self._spokes: list[Array] = []
        if editable.shape.dimension == 2:
            self._show_flips(editable.guides(lambda model: normal_thresholds(model, editable.space, row, self._pivot)))
        else:
            self._spokes = editable.guides(lambda model: spokes_of(model, editable.space, row, self._pivot))
            self._show_flips([])

    def _show_flips(self, normals: list[Array]) -> None:
        self._flips = normals
        lines = (BoundaryItem(normal, normal @ self._pivot, GUIDE._replace(opacity=0.4)) for normal in normals)
        self.guides = [*lines, PointItem(self._pivot, GUIDE, "ring")]

    def _to(self, at: XY, grid: Grid) -> EditResult:
        sizes = self.viewport.pixel_size
        moved = self.viewport.point(at, self._handle) - self.viewport.point(self.start, self._handle)
        direction = (self._handle + moved - as_floats(self._pivot)) / sizes
        if math.hypot(*direction) < 1 or math.dist(at, self.start) < 1:
            return EditResult(self.editable.text)
        normal = grid.normal(direction, grid.per_pixel(self.editable.shape.normals[self._row]))
        if self._spokes:
            self._show_flips(self._flips_near(normal, grid))
        for flip in self._flips if grid.snaps else ():
            there = as_floats(flip) * sizes
            if there @ direction > math.cos(_TURNING_PULL) * math.hypot(*there) * math.hypot(*direction):
                normal = whole_numbers(flip)
                return EditResult(
                    self.editable.with_rows({self._row: NewRow(normal, normal @ self._pivot)}), remark=ON_A_FLIP
                )
        offset = Grid(self.viewport, False).offset(normal, float(normal @ self._pivot))
        return EditResult(self.editable.with_rows({self._row: NewRow(normal, offset)}))

    def _flips_near(self, normal: Array, grid: Grid) -> list[Array]:
        """In space there are too many to list. Only the coefficient that has changed most is tried."""
        editable, sizes, reach = self.editable, self.viewport.pixel_size, 0 * normal
        axis = int(np.abs(as_floats(normal - editable.shape.normals[self._row]) * sizes).argmax())
        reach[axis] = step_of(_LOOK_AHEAD * grid.per_pixel(normal) / sizes[axis])
        ends = (normal - reach, normal + reach)
        return editable.guides(
            lambda model: tilt_threshold(model, editable.space, self._row, self._pivot, self._spokes, ends)
        )


class Draw(Gesture):
    """A new constraint along the stroke; in 3-D, the plane that is seen edge-on there. It keeps most of the set."""

    def _to(self, at: XY, grid: Grid) -> EditResult:
        editable, viewport = self.editable, self.viewport
        inside = viewport.centre if editable.centre is None else as_floats(editable.centre)
        first, last = (grid.point(viewport.point(each, inside), 3) for each in (self.start, at))
        if math.dist(at, self.start) < _SHORTEST_STROKE or (len(first) > 1 and (first == last).all()):
            return EditResult(editable.text)
        if len(first) == 3:
            stroke = (viewport.point(at, inside) - viewport.point(self.start, inside)) / viewport.pixel_size
            sight = viewport.sight_line(self.start)[1] / viewport.pixel_size
            normal = grid.normal(np.cross(stroke, sight), 2 * float(viewport.pixel_size.max()))
            offset = grid.offset(normal, float(as_floats(normal) @ viewport.point(self.start, inside)))
        else:
            normal = whole_numbers((last - first)[::-1] * [-1, 1]) if len(first) == 2 else EXACT.array([1])
            offset = normal @ last
        new = NewRow(normal, offset) if as_floats(normal) @ inside <= float(offset) else NewRow(-normal, -offset)
        constraint = editable.constraint(new, ">=" if (new.normal <= 0).all() else "<=")
        section: Section = "constraints" if editable.space == "region" else "uncertain"
        return EditResult(with_statement(editable.text, section, write_constraint(constraint)))
