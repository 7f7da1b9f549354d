"""The layout of one plot from frame to frame, which redoes only what has changed."""

from explorer.figures.camera import View
from explorer.figures.diagram import Diagram
from explorer.figures.geometry2d import XY
from explorer.figures.layout.compose import RenderOptions, lay_out
from explorer.figures.layout.label_memory import LabelMemory
from explorer.figures.scene import Scene


class RunningLayout:
    """Lays out the successive pictures of one plot. At rest, each is exactly the scene that `lay_out` makes."""

    def __init__(self) -> None:
        self._last: tuple[Diagram, View, Scene] | None = None
        self._page: tuple[XY, RenderOptions] | None = None
        self._memory = LabelMemory()
        self._has_kept_labels = False

    def scene(self, diagram: Diagram, view: View, size: XY, options: RenderOptions, is_in_motion: bool) -> Scene:
        """Return the last scene if it would be the same, or else a new one. In motion, labels keep their places."""
        is_same_page = (size, options) == self._page
        if self._last is not None and is_same_page and (is_in_motion or not self._has_kept_labels):
            before, view_before, scene = self._last
            is_comparable = view.apex is None or diagram.apex_items is before.apex_items
            if view == view_before and is_comparable and diagram.looks_like(before):
                return scene
        self._has_kept_labels = is_in_motion and is_same_page
        if not self._has_kept_labels:
            self._memory = LabelMemory()
        scene = lay_out(diagram, view, *size, options._replace(memory=self._memory))
        self._last, self._page = (diagram, view, scene), (size, options)
        return scene
