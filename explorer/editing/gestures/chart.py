"""Dragging along the horizontal axis of a chart, which stands for a row's limit or for the objective."""

from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures.base import EditResult, Gesture
from explorer.editing.gestures.snapping import Grid
from explorer.engine.numeric.arithmetic import EXACT, as_fraction
from explorer.figures import typeset
from explorer.figures.camera import Viewport
from explorer.figures.geometry2d import XY
from explorer.figures.slider import Slider


class SlideAlong(Gesture):
    """Sets what a chart's slider stands for to the value under the pointer, snapping to its breakpoints."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY, slider: Slider) -> None:
        super().__init__(editable, viewport, start)
        self._slider = slider

    def _to(self, at: XY, grid: Grid) -> EditResult:
        slider = self._slider
        value = as_fraction(grid.offset(EXACT.array([1, 0]), self.viewport.to_plane(at)[0], slider.marks))
        if slider.low is not None:
            value = max(value, slider.low)
        if slider.high is not None:
            value = min(value, slider.high)
        remark = f"Exactly on the breakpoint {typeset.number(value)}" if value in slider.marks else ""
        if slider.row is None:
            moved = (start + value * step for start, step in zip(slider.origin, slider.direction, strict=True))
            return EditResult(objective=tuple(moved), remark=remark)
        offset = EXACT.number(self.editable.sides[slider.row].sign * value)
        return EditResult(text=self.editable.with_offsets({slider.row: offset}), remark=remark)
