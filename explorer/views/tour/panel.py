"""The tour as a page over the window. With a workspace of its own, it leaves the user's problem and layers alone."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPalette, QPolygonF, QRegion
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QStyle, QWidget

from explorer.editing.document import Document
from explorer.figures.geometry2d import XY
from explorer.figures.scene import Area, Mark, Scene, Text
from explorer.figures.style import Link, Role
from explorer.tour import corners
from explorer.tour.factory import Point, Situation
from explorer.tour.script import STOPS, Reply, Setup, Stop
from explorer.views.plots.drag_canvas import DragCanvas
from explorer.views.state.workspace import Workspace
from explorer.views.tour.card import Card
from explorer.views.tour.corners_view import CornersView
from explorer.views.tour.pointer import Pointer

_Key = Qt.Key
_MOVES: dict[int, int] = {_Key.Key_Left: -1, _Key.Key_PageUp: -1, _Key.Key_Right: 1, _Key.Key_PageDown: 1}
_DEMONSTRATION_MILLISECONDS, _MAX_PAUSE_MILLISECONDS = 2400, 1000
_MAX_HEIGHT_PER_WIDTH = 0.6  # of the plots together; taller ones would show mostly negative numbers


class TourPanel(QWidget):
    """Leads through `STOPS`. It ends when the user's own workspace is put to use, as by opening a file."""

    toggled = Signal(bool)
    practice_chosen = Signal()
    gallery_chosen = Signal()

    def __init__(self, window: QMainWindow, users_workspace: Workspace) -> None:
        super().__init__(window)
        covered = window.centralWidget()
        assert covered is not None
        self._window, self._covered, self._users_workspace = window, covered, users_workspace
        workspace = self.workspace = Workspace(self)
        self.index, self.reply = 0, Reply("")
        self._step = 0
        self._tried: tuple[Point, ...] = ()
        self._is_setting_up = False
        self._demonstration: Iterator[Setup] = iter(())
        self._timer = QTimer(self)
        self.card = Card()
        self.canvases = {
            "plans": DragCanvas(workspace, "Plot of the plans", "region"),
            "range": DragCanvas(workspace, "Plot of the range", "range"),
        }
        self._box, self._simplex = CornersView(workspace, Role.RANGE), CornersView(workspace, Role.COVER)
        self._arrange()
        self.pointer = Pointer(self, workspace, self._place_of_target, self._labels)
        self._connect()
        self._follow_theme()

    def _arrange(self) -> None:
        self.setAccessibleName("Tour")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.card.setBackgroundRole(QPalette.ColorRole.Window)
        layout, plots = QHBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        plots.setContentsMargins(6, 12, 12, 12)
        layout.addWidget(self.card)
        layout.addLayout(plots, 1)
        shares: dict[QWidget, int] = {
            self.canvases["plans"]: 2,
            self.canvases["range"]: 3,
            self._box: 1,
            self._simplex: 1,
        }
        for widget, share in shares.items():
            plots.addWidget(widget, share)

    def _connect(self) -> None:
        card, users = self.card, self._users_workspace
        card.back.clicked.connect(lambda: self.go_to(self.index - 1))
        card.next.clicked.connect(lambda: self.go_to(self.index + 1))
        card.show_me.clicked.connect(self.demonstrate)
        card.cut.clicked.connect(self._cut)
        card.dimension.valueChanged.connect(self._refresh)
        card.dimension.sliderPressed.connect(self._timer.stop)
        for button in (card.skip, card.your_turn, card.gallery):
            button.clicked.connect(self.end)
        card.your_turn.clicked.connect(self.practice_chosen)
        card.gallery.clicked.connect(self.gallery_chosen)
        self._timer.timeout.connect(self._continue_demonstration)
        self.workspace.frame_changed.connect(self._refresh)
        users.style_changed.connect(self._follow_theme)
        for signal in (users.opened, users.text_changed, users.analysis_changed, users.stepped_forward):
            signal.connect(self.end)
        self._window.installEventFilter(self)

    @property
    def stop(self) -> Stop:
        return STOPS[self.index]

    def start(self) -> None:
        """Cover the window, and go to the first stop."""
        self._covered.setEnabled(False)  # or the Tab key would reach what is covered
        self._cover_window()
        self.show()
        self.raise_()
        self.toggled.emit(True)
        self.go_to(0)

    def end(self) -> None:
        """Give the window back."""
        if not self.isHidden():
            self._rest()
            self._covered.setEnabled(True)
            self.hide()
            self.toggled.emit(False)
            self._window.setFocus()

    def go_to(self, index: int) -> None:
        """Begin a stop afresh. Past the last one, the tour ends."""
        if index >= len(STOPS):
            self.end()
            return
        self.index = max(index, 0)
        self._timer.stop()
        self._tried = ()
        self.setFocus()
        for canvas in self.canvases.values():
            canvas.show_diagram(None)
        self._set_up(self.stop.start, is_new=True)

    def demonstrate(self) -> None:
        """Begin the stop afresh, and do its task for the reader."""
        self.go_to(self.index)
        setups = self.stop.demonstration
        self._demonstration = iter(setups)
        self._timer.start(min(_DEMONSTRATION_MILLISECONDS // len(setups), _MAX_PAUSE_MILLISECONDS))

    def _continue_demonstration(self) -> None:
        setup = next(self._demonstration, None)
        if setup is None or self.workspace.is_dragging:
            self._timer.stop()
        else:
            self._set_up(setup)

    def _set_up(self, setup: Setup, is_new: bool = False) -> None:
        self._is_setting_up, self._step = True, setup.step
        if is_new:
            self.workspace.open(Document(setup.text, "Tour"))
        self.workspace.edit(setup.text, group="demonstration")
        self.workspace.select(plan=setup.plan, objective=setup.objective)
        self.card.dimension.setValue(setup.dimension)
        self._is_setting_up = False
        self._refresh()

    def _cut(self) -> None:
        self._timer.stop()
        self.setFocus()
        self._step += 1
        self._refresh()

    def _refresh(self) -> None:
        workspace, frame, stop = self.workspace, self.workspace.frame, self.stop
        if frame is None or self._is_setting_up or workspace.runner.is_busy or self.isHidden():
            return
        if frame.index != (step := min(self._step, len(frame.walkthrough.step_names) - 1)):
            workspace.go_to(step)  # its frame comes back here
            return
        situation = Situation(frame, self._tried, self.card.dimension.value())
        if stop.can_follow(situation):
            situation = situation.with_objective_tried()
        self._tried = situation.tried
        self.reply = stop.reply_to(situation)
        self.card.write(self.index, self.reply, workspace.theme)
        self._draw(situation)
        self.pointer.point(stop.target.verb if stop.target and not self.reply.is_done else "")

    def _draw(self, situation: Situation) -> None:
        plots = self.stop.plots_of(situation)
        if not plots:
            self._box.show_projection(corners.box(situation.dimension))
            self._simplex.show_projection(corners.simplex(situation.dimension))
        for view in (self._box, self._simplex):
            view.setVisible(not plots)
        for side, canvas in self.canvases.items():
            canvas.setVisible(side in plots)
            canvas.show_diagram(plots.get(side))

    def _place_of_target(self) -> QPoint | None:
        target, card = self.stop.target, self.card
        if target is None or self._timer.isActive():
            return None
        if self.stop.control == "cut":
            return card.cut.mapTo(self, QPoint(card.cut.width() // 6, card.cut.height() // 2))
        if self.stop.control == "dimension":
            slider = card.dimension
            grip = slider.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
            x = QStyle.sliderPositionFromValue(
                slider.minimum(), slider.maximum(), slider.value(), slider.width() - grip
            )
            return slider.mapTo(self, QPoint(x + grip // 2, slider.height() // 2))
        canvas = self.canvases[target.side]
        if canvas.picture is None or target.at is None or (at := _pixel(canvas.picture, target.at)) is None:
            return None
        if not isinstance(target.at, Link) and self.workspace.document.is_modified:
            return None  # what stood at that place has been moved
        place = QPoint(round(at[0]), round(at[1]))
        origin: QPoint = canvas.pos()
        return origin + place if canvas.rect().contains(place) else None

    def _labels(self) -> QRegion:
        """Return the part of the panel that the labels of the plots take."""
        region = QRegion()
        for canvas in self.canvases.values():
            for element in canvas.picture.elements if canvas.picture and canvas.isVisible() else ():
                if isinstance(element, Text):
                    box = QPolygonF([QPointF(*corner) for corner in element.corners]).boundingRect()
                    region = region.united(box.toAlignedRect().translated(canvas.pos()))
        return region

    def _follow_theme(self) -> None:
        self.workspace.use_theme(self._users_workspace.theme)
        self._refresh()

    def _cover_window(self) -> None:
        self.setGeometry(self._window.rect().adjusted(0, self._covered.y(), 0, 0))
        tallest = round(_MAX_HEIGHT_PER_WIDTH * (self.width() - self.card.width()))
        for canvas in self.canvases.values():
            canvas.setMaximumHeight(max(tallest, canvas.minimumHeight()))

    def _rest(self) -> None:
        self._timer.stop()
        self.pointer.point("")
        self.workspace.runner.shut_down()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._cover_window()
        elif event.type() == QEvent.Type.Hide and not event.spontaneous():
            self._rest()
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVES:
            self.go_to(min(self.index + _MOVES[event.key()], len(STOPS) - 1))
        elif event.key() == _Key.Key_Escape:
            self.end()
        elif event.key() == _Key.Key_F:
            for canvas in self.canvases.values():
                canvas.fit()
        elif event.matches(QKeySequence.StandardKey.Undo):
            self.workspace.undo()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self.workspace.redo()


def _pixel(scene: Scene, at: Link | XY) -> XY | None:
    """Return the pixel of a point, or of the marker or the arrowhead that has a link."""
    if not isinstance(at, Link):
        return scene.viewport.pixel(np.array(at, float))
    for element in scene.elements:
        if at in element.links and isinstance(element, Mark | Area):
            x, y = element.at if isinstance(element, Mark) else np.mean(element.points, axis=0)
            return x, y
    return None
