"""Dragging one end of an interval in a constraint."""

from fractions import Fraction

import numpy as np

from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures.base import EditResult, Gesture
from explorer.editing.gestures.snapping import Grid, on_screen, rounded
from explorer.engine.enclosure.conditions import radius_of
from explorer.engine.numeric.arithmetic import as_floats, as_fraction
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Constraint, Interval
from explorer.figures.camera import Viewport
from explorer.figures.geometry2d import XY
from explorer.figures.style import IntervalEnd
from explorer.formats.ofc.rewriting import Change, rewritten


class MoveEnd(Gesture):
    """One number changes so that an extreme position of the row follows the pointer."""

    def __init__(
        self, editable: EditableSet, viewport: Viewport, start: XY, end: IntervalEnd, grasped: Array | None
    ) -> None:
        super().__init__(editable, viewport, start)
        self._end, self._side, self._grasped = end, editable.sides[end.row], grasped
        constraint, self._way = self._side.constraint, 1 if end.is_wide else -1
        radii = np.array([float(radius_of(constraint.terms.get(name))) for name in editable.names])
        self._normal = as_floats(editable.shape.normals[end.row]) - self._way * radii * end.signs
        self._offset = float(editable.shape.offsets[end.row]) + self._way * float(radius_of(self._side.stated_limit))

    def _to(self, at: XY, grid: Grid) -> EditResult:
        side, column, normal = self._side, self._end.column, self._normal
        if not normal.any():
            return EditResult()
        across, down = on_screen(self.viewport, normal)
        pixels = ((at[0] - self.start[0]) * across + (at[1] - self.start[1]) * down) / (across**2 + down**2)
        change, terms, limit = pixels * grid.per_pixel(normal), dict(side.constraint.terms), side.stated_limit
        assert limit is not None
        if column is None or self._grasped is None:
            limit = _with_end(
                limit, side.sign * self._way, side.sign * as_fraction(grid.offset(normal, self._offset + change))
            )
        else:
            outward = normal * self.viewport.pixel_size**2 / grid.per_pixel(normal)
            lever = float(self._grasped[column]) + pixels * outward[column]
            if lever * float(self._grasped[column]) <= 0:
                return EditResult()
            weight = rounded(normal[column] - change / lever, grid.spacing * grid.per_pixel(normal) / abs(lever) / 2)
            name, direction = self.editable.names[column], -side.sign * self._way * self._end.signs[column]
            terms[name] = _with_end(terms[name], direction, side.sign * as_fraction(weight))
        new = Constraint(terms, None if side.relation == "<=" else limit, None if side.relation == ">=" else limit)
        changes = [Change(side, new)]
        for other in side.constraint.sides:  # the other side of the same constraint shares its coefficients
            if other.relation != side.relation:
                low, high = (side.constraint.low, None) if other.sign < 0 else (None, side.constraint.high)
                changes.append(Change(other, Constraint(terms, low, high)))
        return EditResult(rewritten(self.editable.text, self.editable.problem, changes))


def _with_end(number: Fraction | Interval, direction: int, value: Fraction) -> Fraction | Interval:
    """The upper end (1) or the lower (−1). The ends meet but never cross."""
    if not isinstance(number, Interval):
        return value
    return (
        number._replace(high=max(value, number.low)) if direction > 0 else number._replace(low=min(value, number.high))
    )
