"""What every drag has in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures.snapping import Grid, on_screen
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import Item
from explorer.figures.geometry2d import XY
from explorer.figures.style import Role, Style

GUIDE = Style(Role.MUTED, 1.2, "dashed", opacity=0.75)
ON_A_THRESHOLD = "Exactly where the verdict flips"
ON_A_BORDER = "Exactly on the border of a cone"


class EditResult(NamedTuple):
    """The new text, plan or objective after an edit, and a remark for the user. What is None stays as it is."""

    text: str | None = None
    plan: tuple[Fraction, ...] | None = None
    objective: tuple[Fraction, ...] | None = None
    remark: str = ""


class Gesture(ABC):
    """One drag from the pixel `start`, with the `guides` to draw while it lasts.

    Each result is worked out from the text at the start, so rounding never adds up.
    """

    def __init__(self, editable: EditableSet, viewport: Viewport, start: XY) -> None:
        self.editable, self.viewport, self.start = editable, viewport, start
        self.guides: Sequence[Item] = ()

    def to(self, at: XY, snaps: bool = True) -> EditResult:
        """Return the edit for the pointer at the pixel `at`."""
        return self._to(at, Grid(self.viewport, snaps))

    @abstractmethod
    def _to(self, at: XY, grid: Grid) -> EditResult: ...

    def _displacement(self, at: XY, anchor: Array) -> Array:
        """Return how far the pointer has moved in the problem's coordinates; in 3-D, at the depth of `anchor`."""
        return np.asarray(self.viewport.point(at, anchor) - self.viewport.point(self.start, anchor))

    def _pixels_outward(self, at: XY, normal: Array) -> float:
        """Return by how many pixels a plane must move along its normal to follow the pointer."""
        across, down = on_screen(self.viewport, normal)
        return ((at[0] - self.start[0]) * across + (at[1] - self.start[1]) * down) / (across**2 + down**2)
