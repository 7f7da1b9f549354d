"""What every drag has in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures.snapping import Grid
from explorer.figures.camera import Viewport
from explorer.figures.diagram import Item
from explorer.figures.geometry2d import XY
from explorer.figures.style import Role, Style

GUIDE = Style(Role.MUTED, 1.2, "dashed", opacity=0.75)
ON_A_FLIP = "Exactly where the verdict flips"


class EditResult(NamedTuple):
    """What is None stays as it is."""

    text: str | None = None
    plan: tuple[Fraction, ...] | None = None
    objective: tuple[Fraction, ...] | None = None
    remark: str = ""


class Gesture(ABC):
    """Each effect is worked out from the text at the start, so rounding never adds up."""

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY) -> None:
        self.editable, self.viewport, self.start = editable, viewport, start
        self.guides: Sequence[Item] = ()

    def to(self, at: XY, snaps: bool = True) -> EditResult:
        return self._to(at, Grid(self.viewport, snaps))

    @abstractmethod
    def _to(self, at: XY, grid: Grid) -> EditResult: ...
