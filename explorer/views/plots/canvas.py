"""A plot on screen. pyqtgraph's view box turns the mouse into pan and zoom; the picture is the scene."""

import math
from collections.abc import Sequence
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QEasingCurve, QEvent, QRectF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent

from explorer.export.figure import has_transition
from explorer.export.painting import paint
from explorer.figures.camera import Camera, Extent, NamedView, View, Viewport
from explorer.figures.diagram import Diagram, Item
from explorer.figures.geometry2d import XY
from explorer.figures.highlight import highlights
from explorer.figures.layout.autoscale import fit, refit, still_fits, uncut
from explorer.figures.layout.compose import RenderOptions, viewport_of
from explorer.figures.layout.running_layout import RunningLayout
from explorer.figures.layout.viewpoint import aimed, can_aim
from explorer.figures.scene import Element, Scene
from explorer.figures.style import Links, Role
from explorer.views.plots.scene_painter import ScenePainter
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.style import colour

TRANSITION_MILLISECONDS = 380
_TURN_MILLISECONDS = 600
CLICK_SLACK = 3.0  # pixels that the mouse may move during a click
_DEGREES_PER_PIXEL = 0.45
_MIN_RELATIVE_SPAN, _MAX_SPAN = 1e-10, 1e200
pg.setConfigOption("mouseRateLimit", 0)  # it would drop the last move of a quick pan


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """Paints a diagram, and lets the user pan, zoom and orbit it."""

    view_changed = Signal()

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(background=None)
        self.workspace = workspace
        self.diagram: Diagram | None = None
        self.view: View | None = None
        self.room_for_buttons = 0  # pixels at the top right
        self.magnification = 1.0
        self._is_user_view = False  # the reader has panned or zoomed, so edits leave it alone
        self._picture: Scene | None = None
        self._layout, self._painter = RunningLayout(), ScenePainter()
        self._orbit_from: XY | None = None
        self._box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self._box.disableAutoRange()
        self._box.sigRangeChangedManually.connect(self._follow_box)
        self.addItem(self._box)
        self._transition, self._turn = self._animation(TRANSITION_MILLISECONDS), self._animation(_TURN_MILLISECONDS)
        self._turn_from: View | None = None
        self.setAccessibleName(name)
        self.setAcceptDrops(False)
        self.setMinimumSize(160, 110)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        workspace.style_changed.connect(self.redraw)
        workspace.hovered_changed.connect(self.viewport().update)
        workspace.stepped_forward.connect(self._start_transition)

    def _animation(self, milliseconds: int) -> QVariantAnimation:
        animation = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=milliseconds)
        animation.setEasingCurve(QEasingCurve.Type.InOutQuad)
        animation.valueChanged.connect(self.redraw)
        animation.finished.connect(self.redraw)
        return animation

    # What is shown

    def show_diagram(self, diagram: Diagram | None) -> None:
        """Show a diagram. The view is kept while it still suits, so that the axes do not jump."""
        before, self.diagram = self.diagram, diagram
        self._transition.stop()
        if diagram is None:
            self.view = None
        elif self.view is None or before is None or (before.axes, before.is_chart) != (diagram.axes, diagram.is_chart):
            self._turn.stop()
            self.view, self._is_user_view = fit(diagram), False
        elif self.view.apex is not None and not self.is_dragged and not can_aim(diagram, "apex"):
            self._turn.stop()
            self.view, self._is_user_view = refit(self.view, diagram), False
        elif before.focus is not diagram.focus or before.is_partition != diagram.is_partition:
            self.follow_diagram()
        self.redraw()

    def follow_diagram(self) -> None:
        """Refit a view that no longer shows the diagram, unless it must hold still."""
        if self.view is None or self.diagram is None or self._holds_still or still_fits(self.view, self.diagram):
            return
        if self.workspace.is_dragging:
            self.view = refit(self.view, self.diagram)
        else:
            self._turn_to(refit(self.view, self.diagram))
        self.view_changed.emit()

    @property
    def _holds_still(self) -> bool:
        """Whether the view must stay. Typing may bring a change into view, but an edit in a flat plot never does.

        A 3-D view holds still only under the pointer, since it shows the answer only as long as it is aimed at it.
        """
        if self._is_user_view or self.view is None:
            return True
        if self.view.dimension == 3:
            return self.workspace.is_dragging and (self.is_dragged or self.view.camera.is_upright)
        return self.workspace.is_dragging or isinstance(self.window().focusWidget(), Canvas)

    @property
    def is_dragged(self) -> bool:
        """Whether a gesture is under way in this plot."""
        return False

    @property
    def view_to_export(self) -> View | None:
        """The view, refitted if a drag has left it. That can go unnoticed, since a wide plot shows more."""
        if self.view is None or self.diagram is None:
            return self.view
        if self._is_user_view or still_fits(self.view, self.diagram):
            return uncut(self.view, self.diagram)
        return refit(self.view, self.diagram)

    @property
    def picture(self) -> Scene | None:
        """The scene on screen, which is laid out again after each `redraw`."""
        if self._picture is None and self.diagram is not None and self.view is not None:
            is_moving = self._transition.state() == QVariantAnimation.State.Running
            hidden = self.workspace.hidden - {Role.WINNER}  # that layer is only made when it is wanted
            options = RenderOptions(
                hidden,
                self._transition.currentValue() if is_moving else 1.0,
                {},
                (self.width() - self.room_for_buttons) / self.magnification,
            )
            view = self.view
            if self._turn_from is not None and self._turn.state() == QVariantAnimation.State.Running:
                ends = (self._turn_from, view)
                start, end = ends if self._turn_from.apex == view.apex else map(self._without_apex, ends)
                view = start.towards(end, self._turn.currentValue())
            diagram = self.diagram.adding(*self.overlay_items())
            self._picture = self._layout.scene(diagram, uncut(view, diagram), self._size, options, self._is_in_motion)
        return self._picture

    @property
    def _is_in_motion(self) -> bool:
        is_turning = self._turn.state() == QVariantAnimation.State.Running
        return self.workspace.is_dragging or self._orbit_from is not None or is_turning

    @property
    def viewport_map(self) -> Viewport | None:
        """The map between pixels and the problem's coordinates."""
        return viewport_of(self.diagram, self.view, *self._size) if self.diagram and self.view else None

    @property
    def _size(self) -> XY:
        return self.width() / self.magnification, self.height() / self.magnification

    def _position(self, event: QMouseEvent) -> XY:
        return event.position().x() / self.magnification, event.position().y() / self.magnification

    def overlay_items(self) -> Sequence[Item]:
        """Return the items that are drawn with the diagram but never exported."""
        return ()

    def highlighted_links(self) -> Links:
        return self.workspace.hovered

    def redraw(self) -> None:
        self._picture = None
        self.viewport().update()

    @reports_faults
    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        theme = self.workspace.theme
        if (picture := self.picture) is None:
            painter.fillRect(rect, colour(theme, Role.PAPER))
            return
        painter.scale(self.magnification, self.magnification)
        self._painter.paint(painter, self.viewport().size(), picture, theme, self._is_in_motion)
        paint(painter, highlights(picture.elements, self.highlighted_links()), theme, self._is_in_motion)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._picture = None
        super().resizeEvent(event)

    def _start_transition(self) -> None:
        if self.diagram is not None and has_transition(self.diagram):
            self._transition.start()
            self.redraw()

    # The point of view

    def fit(self) -> None:
        if self.diagram is not None and self.view is not None:
            self._set_view(refit(self.view, self.diagram), is_user_view=False)

    def zoom(self, factor: float) -> None:
        self._prepare_box()
        self._box.scaleBy((1 / factor, 1 / factor))
        self._follow_box()

    def aim(self, aim: NamedView | Camera) -> None:
        """Turn to a named view, which then follows the answer, or to a camera, which stays."""
        if self.diagram is not None and self.view is not None:
            self._turn_to(aimed(fit(self.diagram), self.diagram, aim))
            self._is_user_view = False
            self.view_changed.emit()

    def _turn_to(self, view: View) -> None:
        """Change the view, in 3-D by a turn that the eye can follow."""
        self._turn.stop()
        self._turn_from, self.view = self.view, view
        if view.dimension == 3 and self._turn_from is not None:
            charts = {self._turn_from.apex, view.apex} - {None}
            if len(charts) < 2:  # the way from one chart to another would lead out of the view from the apex
                self._turn.start()
        self.redraw()

    def finish_turn(self) -> None:
        """Jump to the end of a turn, so that the pointer acts on what is seen."""
        if self._turn.state() == QVariantAnimation.State.Running:
            self._turn.stop()
            self.redraw()

    def _without_apex(self, view: View) -> View:
        assert self.diagram is not None
        return view if view.apex is None else aimed(view, self.diagram, view.camera)

    def set_camera(self, camera: Camera) -> None:
        """Look through a camera. It stays, while the box still follows the diagram."""
        if self.view is not None:
            is_user_view = self._is_user_view and self.view.apex is None
            self._set_view(replace(self._without_apex(self.view), camera=camera, name=None), is_user_view)

    def _set_view(self, view: View, is_user_view: bool) -> None:
        self.finish_turn()
        self.view, self._is_user_view = view, is_user_view
        self.redraw()
        self.view_changed.emit()

    def _prepare_box(self) -> None:
        """Make the view box agree with the scene, which it only has to while the mouse works on it."""
        self.finish_turn()
        if (picture := self.picture) is not None:
            frame, (low, high) = picture.viewport.frame, picture.viewport.window
            self._box.setGeometry(
                *(self.magnification * length for length in (frame.left, frame.top, frame.width, frame.height))
            )
            self._box.setRange(xRange=(low[0], high[0]), yRange=(low[1], high[1]), padding=0)
            self._box.updateMatrix()

    def _follow_box(self) -> None:
        """Adopt the view box's range, unless floats could no longer draw it."""
        (left, right), (bottom, top) = self._box.viewRange()
        is_drawable = all(
            _MIN_RELATIVE_SPAN * abs(low) < high - low < _MAX_SPAN for low, high in ((left, right), (bottom, top))
        )
        if is_drawable and (picture := self.picture) is not None:
            self._set_view(picture.viewport.showing(Extent((left, bottom), (right, top))), is_user_view=True)

    # The mouse

    def wheelEvent(self, event: QEvent) -> None:
        self._prepare_box()
        super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_plain_press = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if is_plain_press and self.view is not None and self.view.dimension == 3:
            self._orbit_from = self._position(event)
        else:
            self._prepare_box()
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._orbit_from is not None and self.view is not None:
            (x, y), (last_x, last_y) = self._position(event), self._orbit_from
            if self.view.name is not None and math.dist((x, y), self._orbit_from) <= CLICK_SLACK:
                return  # a click must not leave a named view
            self._orbit_from = (x, y)
            self.set_camera(
                self.view.camera.turned((last_x - x) * _DEGREES_PER_PIXEL, (y - last_y) * _DEGREES_PER_PIXEL)
            )
        elif event.buttons():
            super().mouseMoveEvent(event)
        else:
            element = self.element_at(self._position(event))
            self.workspace.hover(element.links if element else ())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._orbit_from is None:
            super().mouseReleaseEvent(event)
        self._orbit_from = None
        self.redraw()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        if not self.workspace.is_dragging:
            self.workspace.hover(())
        super().leaveEvent(event)

    def element_at(self, at: XY) -> Element | None:
        return self.picture.element_at(at) if self.picture else None


def snaps(modifiers: Qt.KeyboardModifier) -> bool:
    """Return whether a drag with these keys held snaps to round numbers."""
    return not modifiers & (Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.AltModifier)
