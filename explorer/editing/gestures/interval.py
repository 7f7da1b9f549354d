"""Dragging one end of an interval in a constraint."""

from fractions import Fraction

import numpy as np

from explorer.editing.editable_set import EditableSet, constraint_of
from explorer.editing.gestures.base import EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, rounded
from explorer.engine.enclosure.conditions import radius_of
from explorer.engine.numeric.arithmetic import as_floats, as_fraction
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Constraint, Interval
from explorer.figures.camera import Viewport
from explorer.figures.geometry2d import XY
from explorer.figures.style import IntervalEnd
from explorer.formats.ofc.rewriting import ConstraintChange, rewritten


class MoveEnd(Gesture):
    """Changes one end of one interval, so that the row's widest or narrowest position follows the pointer.

    `anchor` is the point of that position at which the end's handle is drawn.
    """

    def __init__(
        self, editable: EditableSet, viewport: Viewport, start: XY, end: IntervalEnd, anchor: Array | None
    ) -> None:
        super().__init__(editable, viewport, start)
        self._end, self._side, self._anchor = end, editable.sides[end.row], anchor
        self._widening = 1 if end.is_wide else -1
        radii = np.array([float(radius_of(self._side.constraint.terms.get(name))) for name in editable.names])
        self._normal = as_floats(editable.shape.normals[end.row]) - self._widening * radii * end.signs
        self._offset = float(editable.shape.offsets[end.row]) + self._widening * float(
            radius_of(self._side.stated_limit)
        )

    def _to(self, at: XY, grid: Grid) -> EditResult:
        side, column, normal = self._side, self._end.column, self._normal
        if not normal.any():
            return EditResult()
        pixels = self._pixels_outward(at, normal)
        change = pixels * grid.per_pixel(normal)
        terms, limit = dict(side.constraint.terms), side.stated_limit
        assert limit is not None
        if column is None or self._anchor is None:
            offset = as_fraction(grid.offset(normal, self._offset + change))
            limit = _with_end(limit, side.sign * self._widening, side.sign * offset)
        else:
            outward = normal * self.viewport.pixel_size**2 / grid.per_pixel(normal)
            coordinate = float(self._anchor[column]) + pixels * outward[column]
            if coordinate * float(self._anchor[column]) <= 0:  # the pointer has left the orthant
                return EditResult()
            least_step = grid.spacing * grid.per_pixel(normal) / abs(coordinate) / 2
            weight = rounded(normal[column] - change / coordinate, least_step)
            name, direction = self.editable.names[column], -side.sign * self._widening * self._end.signs[column]
            terms[name] = _with_end(terms[name], direction, side.sign * as_fraction(weight))
        changes = [ConstraintChange(side, constraint_of(terms, side.relation, limit))]
        for other in side.constraint.sides:  # the other side of the same constraint shares its coefficients
            if other.relation != side.relation:
                low, high = (side.constraint.low, None) if other.sign < 0 else (None, side.constraint.high)
                changes.append(ConstraintChange(other, Constraint(terms, low, high)))
        return EditResult(rewritten(self.editable.text, self.editable.problem, changes))


def _with_end(number: Fraction | Interval, direction: int, value: Fraction) -> Fraction | Interval:
    """Set an interval's upper end (direction 1) or lower end (−1). The ends meet but never cross."""
    if not isinstance(number, Interval):
        return value
    if direction > 0:
        return number._replace(high=max(value, number.low))
    return number._replace(low=min(value, number.high))
