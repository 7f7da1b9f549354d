"""The choice of how a plot of more than three dimensions is drawn."""

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QWidget

from explorer.editing.presenter import Plot
from explorer.figures.reduction import DimensionReduction, ReductionKind, axis_names, reduction_kinds
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.style import plain_tip

_KINDS: dict[ReductionKind, str] = {"wall": "Along a wall", "projection": "Projection", "slice": "Slice"}
_NAMES = ("Kind of picture", "First axis", "Second axis", "Third axis")
_NO_THIRD_AXIS = "2-D"
_ROOM_FOR_ARROW = 32  # pixels of a box beside its text


class ReductionBar(QWidget):
    """Combo boxes for the kind of dimension reduction and for its two or three axes."""

    def __init__(self, workspace: Workspace, side: str) -> None:
        super().__init__()
        self._workspace, self._side = workspace, side
        self._offered: tuple[list[ReductionKind], tuple[str, ...]] = ([], ())
        self.kind = QComboBox()
        self.axes = [QComboBox() for _ in range(3)]
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(8, 0, 8, 2)
        self._row.setSpacing(3)
        for box, name in zip((self.kind, *self.axes), _NAMES, strict=True):
            box.setAccessibleName(name)
            # The boxes share the plot's width in proportion to their texts, and never widen the window.
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self._row.addWidget(box)
        self.kind.activated.connect(
            lambda index: workspace.choose_reduction(side, DimensionReduction(self._offered[0][index]))
        )
        for box in self.axes:
            box.activated.connect(self._choose_axes)
        self.hide()

    def show_plot(self, plot: Plot | None) -> None:
        """Show the choices for a plot, or hide if it needs no reduction."""
        self.setVisible(plot is not None and plot.reduction is not None)
        if plot is None or plot.reduction is None:
            return
        kinds, names = reduction_kinds(plot.original, plot.reduction), axis_names(plot.original, plot.reduction.kind)
        offered = (kinds, names)
        if offered != self._offered:
            self._offered = offered
            texts = ([_KINDS[kind] for kind in kinds], names, names, (*names, _NO_THIRD_AXIS))
            for box, items in zip((self.kind, *self.axes), texts, strict=True):
                box.clear()
                box.addItems(items)
                box.view().setMinimumWidth(_width_for(box, max(items, key=len)))
        self.kind.setCurrentIndex(kinds.index(plot.reduction.kind))
        for box, axis in zip(self.axes, (*plot.reduction.axes, len(names)), strict=False):
            box.setCurrentIndex(axis)
        for box in (self.kind, *self.axes):
            self._row.setStretchFactor(box, _width_for(box, box.currentText()))
            box.setToolTip(plain_tip(f"{box.accessibleName()}: {box.currentText()}"))

    def _choose_axes(self) -> None:
        kinds, names = self._offered
        axes = tuple(box.currentIndex() for box in self.axes if box.currentIndex() < len(names))
        self._workspace.choose_reduction(self._side, DimensionReduction(kinds[self.kind.currentIndex()], axes))


def _width_for(box: QComboBox, text: str) -> int:
    return box.fontMetrics().horizontalAdvance(text) + _ROOM_FOR_ARROW
