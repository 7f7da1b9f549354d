"""One of the two plots, with its buttons."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMenu, QWidget

from explorer.figures.camera import Camera
from explorer.figures.layout.viewpoint import can_aim, name_of, named_views
from explorer.views.plots.drag_canvas import DragCanvas
from explorer.views.plots.reduction_bar import ReductionBar
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import menu_button, text_button
from explorer.views.widgets.style import plain_menu_text

_ANGLES_ALONG_AXES = ((0.0, 0.0), (-90.0, 0.0), (-90.0, 90.0))
_VIEW_NAMES = {"wall": "Along the Decisive Wall", "apex": "From the Apex", "axes": "Upright, with Axes"}


class PlotPanel(QWidget):
    """The canvas of one side, its Apex, View and Fit buttons, and the bar that chooses its axes."""

    def __init__(self, workspace: Workspace, side: str) -> None:
        super().__init__()
        self._workspace, self._side = workspace, side
        self.canvas = DragCanvas(workspace, f"Plot of the {side}", "region" if side == "plans" else "range")
        self.reduction_bar = ReductionBar(workspace, side)
        self._angles = QMenu(self)
        self._angles.aboutToShow.connect(self._list_angles)
        self._angle_button = menu_button("View", self._angles)
        self.apex_button = text_button(
            "Apex", "See the cone from its apex, as a polygon", self._toggle_apex, is_checkable=True
        )
        self._buttons = QWidget()
        row = QHBoxLayout(self._buttons)
        row.setContentsMargins(0, 0, 12, 0)
        row.setSpacing(4)
        row.addWidget(self.apex_button)
        row.addWidget(self._angle_button)
        row.addWidget(text_button("Fit", "Bring everything into view (F)", self.canvas.fit))
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 0, 0)
        layout.addWidget(self._buttons, 0, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight)
        layout.addWidget(self.reduction_bar, 1, 0)
        self.canvas.view_changed.connect(self._check_apex_button)
        workspace.opened.connect(lambda: self.canvas.show_diagram(None))
        workspace.frame_changed.connect(self._refresh)
        workspace.analysis_changed.connect(self.canvas.fit)

    def _refresh(self) -> None:
        plot = self._workspace.frame.plots.get(self._side) if self._workspace.frame else None
        is_solid = plot is not None and plot.reduced.dimension == 3
        self._angle_button.setVisible(is_solid)
        if not (is_solid and self._workspace.is_dragging):  # the buttons hold still until the drag's last frame
            self.apex_button.setVisible(plot is not None and can_aim(plot.reduced, "apex"))
        self.reduction_bar.show_plot(plot)
        self.canvas.room_for_buttons = self._buttons.sizeHint().width() + 4
        self.canvas.show_diagram(plot.reduced if plot else None, plot)
        self._check_apex_button()

    def _check_apex_button(self) -> None:
        self.apex_button.setChecked(self.canvas.view is not None and self.canvas.view.apex is not None)

    def _toggle_apex(self) -> None:
        if self.canvas.diagram is not None:
            others = [name for name in named_views(self.canvas.diagram) if name != "apex"]
            self.canvas.aim("apex" if self.apex_button.isChecked() else others[0])

    def _list_angles(self) -> None:
        self._angles.clear()
        diagram, view = self.canvas.diagram, self.canvas.view
        if diagram is None or view is None:
            return
        has_perspective = view.camera.has_perspective
        for name in named_views(diagram):
            action = self._angles.addAction(_VIEW_NAMES[name], partial(self.canvas.aim, name))
            action.setCheckable(True)
            action.setChecked(name == name_of(view))
        self._angles.addSeparator()
        for axis, angles in zip(diagram.axes, _ANGLES_ALONG_AXES, strict=False):
            camera = Camera(*angles, has_perspective)
            self._angles.addAction(f"Along {plain_menu_text(axis)}", partial(self.canvas.aim, camera))
        self._angles.addSeparator()
        toggled = replace(view.camera, has_perspective=not has_perspective)
        action = self._angles.addAction("Perspective", partial(self.canvas.set_camera, toggled))
        action.setCheckable(True)
        action.setChecked(has_perspective)
