"""Reshaping X or Φ by one of its vertices."""

import math

import numpy as np

from explorer.editing.editable_set import EditableSet, NewRow
from explorer.editing.gestures.base import ON_A_BORDER, EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, coprime_integers
from explorer.editing.gestures.uncertainty_set import cones_in_view
from explorer.engine.numeric.arithmetic import EXACT, as_floats, as_fraction
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.geometry2d import XY

_COARSENESS = 2.5  # of the grid for X: the rounder a vertex, the smaller the numbers in its rows
_PIVOT_SLACK = 1.5  # pixels by which a side may miss a neighbour that is not round, for the sake of small numbers
_MAX_DENOMINATOR = 100
_LEAST_FACING = 0.05  # the squared sine below which a plane counts as seen edge-on


def can_move_vertex(editable: EditableSet, vertex: Array) -> bool:
    """Return whether a vertex has rows that can follow it, and none with intervals."""
    rows = editable.shape.active_rows(vertex)
    return bool(len(rows)) and not any(editable.sides[row].constraint.has_intervals for row in rows)


class MoveVertex(Gesture):
    """Moves a vertex. In a polygon its two sides turn about the neighbouring vertices; otherwise they slide.

    The vertex stays on the set's equations, and in 3-D also on x ≥ 0, as long as that leaves it a way to move.
    """

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, vertex: Array) -> None:
        super().__init__(editable, viewport, start)
        shape = editable.shape
        self._vertex = vertex
        self._cones = cones_in_view(editable, viewport) if editable.space == "range" else []
        tight = [int(row) for row in shape.active_rows(vertex) if editable.can_slide(row)]
        self._held = self._rows_to_hold(tight)
        loose = [row for row in tight if row not in self._held]
        self._rows = [row for row in loose if shape.generators.needed[row]] or loose
        self._redundant = [row for row in loose if row not in self._rows]
        self._pivots: dict[int, Array] = {}
        if shape.dimension == len(self._rows) == 2 and shape.box is None and not shape.equations.any():
            neighbours = {row: self._neighbour_along(row) for row in self._rows}
            self._pivots = {row: neighbour for row, neighbour in neighbours.items() if neighbour is not None}
        is_sticky = editable.space == "region" and shape.dimension == 2
        self._own_lines = [shape.select(np.array([row])) for row in self._rows if is_sticky]

    def _rows_to_hold(self, tight: list[int]) -> list[int]:
        shape = self.editable.shape
        equations = [row for row in tight if shape.equations[row] and shape.box is None]
        signs = []
        if self.editable.space == "region" and shape.dimension == 3:
            signs = [row for row in tight if np.count_nonzero(shape.normals[row]) == 1 and not shape.offsets[row]]
        choices = (sorted({*equations, *signs}), equations)
        return next((rows for rows in choices if len(rows) < shape.dimension), [])

    def _neighbour_along(self, row: int) -> Array | None:
        generators = self.editable.shape.generators
        on_row = generators.points[generators.is_vertex & generators.incidence[:, row], :-1]
        return next((vertex for vertex in on_row if (vertex != self._vertex).any()), None)

    def _to(self, at: XY, grid: Grid) -> EditResult:
        moved = self._along_held_rows(self._displacement(at, self._vertex), at)
        if math.hypot(*moved / self.viewport.pixel_size) < grid.spacing:
            return EditResult(self.editable.text)
        coarseness = _COARSENESS if self.editable.space == "region" else 1.0
        borders = self._cones or self._own_lines
        point, is_on_border = grid.onto_border(as_floats(self._vertex) + moved, borders, coarseness)
        remark = ON_A_BORDER if is_on_border and self._cones else ""
        return EditResult(self._text_with_vertex_at(point, grid), remark=remark)

    def _along_held_rows(self, move: Array, at: XY) -> Array:
        """Return the move within the held rows that looks most like this one."""
        if not self._held:
            return move
        sizes = self.viewport.pixel_size
        normals = as_floats(self.editable.shape.normals[self._held]) * sizes
        across, in_pixels = np.linalg.pinv(normals) @ normals, move / sizes
        if len(move) == 3:
            sight = self.viewport.sight_line(at)[1] / sizes
            sight /= math.hypot(*sight)
            in_pixels -= sight * (sight @ across @ in_pixels) / max(sight @ across @ sight, _LEAST_FACING)
        return np.asarray((in_pixels - across @ in_pixels) * sizes)

    def _text_with_vertex_at(self, point: Array, grid: Grid) -> str:
        normals, offsets = self.editable.shape.normals, self.editable.shape.offsets
        # At a degenerate vertex, a row that only touches it gives way where it would cut it off.
        rows = [*self._rows, *(row for row in self._redundant if normals[row] @ point > offsets[row])]
        if not self._pivots:
            return self.editable.with_offsets({row: normals[row] @ point for row in rows})
        turned = {row: self._normal_through(point, row, grid) for row in rows}
        return self.editable.with_rows({row: NewRow(normal, normal @ point) for row, normal in turned.items()})

    def _normal_through(self, point: Array, row: int, grid: Grid) -> Array:
        """Return the normal of a side that runs from its pivot to the point. Without a pivot it stays as it is."""
        normal: Array = self.editable.shape.normals[row]
        pivot = self._pivots.get(row)
        if pivot is None or not normal @ (point - pivot):
            return normal
        before, after = ((end - pivot)[::-1] * [-1, 1] for end in (self._vertex, point))
        exact = coprime_integers(after if before @ normal > 0 else -after)
        is_round = (Grid(self.viewport, snaps=True).point(pivot) == pivot).all()
        return exact if is_round or not grid.snaps else _simplified(exact, point - pivot, grid)


def _simplified(normal: Array, side: Array, grid: Grid) -> Array:
    """Return the normal with the smallest whole numbers that still looks perpendicular to a side."""
    if not normal.all():
        return normal
    unit = np.abs(normal).min()
    for denominator in range(1, min(int(unit), _MAX_DENOMINATOR)):
        simple = EXACT.array([as_fraction(entry / unit).limit_denominator(denominator) for entry in normal])
        if abs(float(simple @ side)) <= _PIVOT_SLACK * grid.per_pixel(simple):
            return coprime_integers(simple)
    return normal
