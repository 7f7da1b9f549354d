"""Choosing what to export, with a live preview."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from explorer.export.figure import POINTS_PER, PRESETS, RESOLUTIONS, TEXT_SIZES, VIEWS, ExportOptions, layout_figure
from explorer.export.files import FIGURE_FORMATS
from explorer.figures.diagram import Diagram
from explorer.figures.geometry2d import XY
from explorer.figures.style import Role
from explorer.figures.theme import THEMES
from explorer.formats.errors import InputError
from explorer.views.dialogs.export_preview import Preview
from explorer.views.panels.sidebar import LAYERS
from explorer.views.widgets.buttons import chooser
from explorer.views.widgets.style import plain_label, resize_to_fit, scrolling

_PLOTS = {"both": "Both plots", "plans": "Plans", "range": "Coefficients"}
_STYLES = {"colour": "Colour", "dark": "Dark", "print": "Black and white"}
_ALL_STEPS = {
    "svg": "numbered files",
    "png": "numbered files",
    "pdf": "a page each",
    "tex": "Beamer overlays",
    "gif": "animated",
}


class ExportDialog(QDialog):
    export_asked = Signal()
    copy_asked = Signal()

    def __init__(
        self, parent: QWidget, title: str, diagrams: Mapping[str, Diagram], start: ExportOptions, has_steps: bool
    ) -> None:
        super().__init__(parent)
        self._title, self._diagrams, self._has_steps = title, diagrams, has_steps
        self.setup = start
        self.setWindowTitle("Export a Figure")
        self.preview, self.problem = Preview(), plain_label()
        self.problem.setWordWrap(True)
        plots = {side: text for side, text in _PLOTS.items() if set(VIEWS[side]) <= set(diagrams)}
        plots |= {side: f"Chart: {side}" for side in diagrams if side not in VIEWS}
        self.plots = chooser("Plots", plots, self._refresh)
        self.format = chooser("Format", FIGURE_FORMATS, self._choose_format)
        self.all_steps = QCheckBox()
        self.preset = chooser("Preset", {name: name for name in PRESETS}, self._choose_preset)
        self.figure_width = QDoubleSpinBox(
            decimals=2, minimum=1, maximum=100, singleStep=0.5, value=start.width / POINTS_PER["cm"]
        )
        self.unit = chooser("Unit", {"cm": "cm", "in": "inches"}, self._choose_unit)
        self._points_per_unit = POINTS_PER["cm"]
        self.text_size = QDoubleSpinBox(
            decimals=1, minimum=TEXT_SIZES[0], maximum=TEXT_SIZES[1], value=start.text_size, suffix=" pt"
        )
        self.colours = chooser("Style", _STYLES, self._refresh)
        self.dpi = QSpinBox(
            minimum=RESOLUTIONS[0], maximum=RESOLUTIONS[1], singleStep=50, value=start.dpi, suffix=" dpi"
        )
        self.transparent, self.snippet = QCheckBox("Transparent background"), QCheckBox("Snippet, without a preamble")
        roles = {item.style.role for diagram in diagrams.values() if not diagram.is_chart for item in diagram.items}
        self.layers = {role: QCheckBox(name) for role, name in LAYERS.items() if role in roles}
        for role, box in self.layers.items():
            box.setChecked(role not in start.hidden)
        self._arrange()
        for box in (self.transparent, self.snippet, *self.layers.values()):
            box.toggled.connect(self._refresh)
        for spin in (self.figure_width, self.text_size, self.dpi):
            spin.valueChanged.connect(self._refresh)
        self.preview.label_moved.connect(self._move_label)
        self._refresh()

    def _arrange(self) -> None:
        width = QHBoxLayout()
        width.addWidget(self.figure_width, 1)
        width.addWidget(self.unit)
        self.figure_width.setAccessibleName("Width")
        options = QWidget()
        form = QFormLayout(options)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("&Plots", self.plots)
        form.addRow("&Format", self.format)
        form.addRow(self.all_steps)
        form.addRow("P&reset", self.preset)
        form.addRow("Width", width)
        form.addRow("&Text", self.text_size)
        form.addRow("&Style", self.colours)
        form.addRow("Res&olution", self.dpi)
        for widget in (
            self.transparent,
            self.snippet,
            *([plain_label("Layers", is_heading=True)] if self.layers else []),
            *self.layers.values(),
        ):
            form.addRow(widget)
        buttons, role = QDialogButtonBox(QDialogButtonBox.StandardButton.Close), QDialogButtonBox.ButtonRole
        buttons.addButton("Put &Labels Back", role.ResetRole).clicked.connect(self._reset_labels)
        self._actions = [buttons.addButton(text, role.ActionRole) for text in ("&Copy", "&Export…")]
        self._actions[0].clicked.connect(self.copy_asked)
        self._actions[1].clicked.connect(self.export_asked)
        buttons.rejected.connect(self.reject)
        columns = QHBoxLayout()
        columns.addWidget(self.preview, 1)
        columns.addWidget(scrolling(options))
        layout = QVBoxLayout(self)
        layout.addLayout(columns, 1)
        layout.addWidget(self.problem)
        layout.addWidget(buttons)
        self._actions[1].setDefault(True)
        resize_to_fit(self, 1100, 620)

    def _choose_format(self, kind: str) -> None:
        if kind == "gif":
            self.all_steps.setChecked(True)
        self._refresh()

    def _choose_preset(self, name: str) -> None:
        with QSignalBlocker(self.figure_width):
            self.figure_width.setValue(PRESETS[name].width / self._points_per_unit)
        self.text_size.setValue(PRESETS[name].text_size)
        self._refresh()

    def _choose_unit(self, unit: str) -> None:
        points, self._points_per_unit = self.figure_width.value() * self._points_per_unit, POINTS_PER[unit]
        self.figure_width.setValue(points / self._points_per_unit)

    def _move_label(self, side: str, label: str, at: XY) -> None:
        moved = self.setup.moved
        self.setup = replace(self.setup, moved={**moved, side: {**moved.get(side, {}), label: at}})
        self._refresh()

    def _reset_labels(self) -> None:
        self.setup = replace(self.setup, moved={})
        self._refresh()

    def _refresh(self, *_: object) -> None:
        kind, plots = self.format.currentData(), self.plots.currentData()
        self.all_steps.setText(f"All steps: {_ALL_STEPS[kind]}")
        self.all_steps.setEnabled(self._has_steps)
        self.dpi.setEnabled(kind in ("png", "gif"))
        self.snippet.setEnabled(kind == "tex")
        hidden: list[Role] = [role for role, box in self.layers.items() if not box.isChecked()]
        try:
            self.setup = replace(
                self.setup,
                sides=VIEWS.get(plots, (plots,)),
                width=self.figure_width.value() * self._points_per_unit,
                text_size=self.text_size.value(),
                theme=THEMES[self.colours.currentData()],
                dpi=self.dpi.value(),
                is_transparent=self.transparent.isChecked(),
                is_snippet=self.snippet.isChecked(),
                hidden=hidden,
            )
        except InputError as error:
            self.problem.setText(str(error))
            self.preview.show_layout(None)
        else:
            figure_layout = layout_figure(
                self._title, {side: self._diagrams[side] for side in self.setup.sides}, self.setup
            )
            width, height = (
                pixels * self.setup.scale / self._points_per_unit
                for pixels in (figure_layout.width, figure_layout.height)
            )
            self.problem.setText(f"{width:.1f} × {height:.1f} {self.unit.currentText()}. Drag a label to move it.")
            self.preview.show_layout(figure_layout)
        for button in self._actions:
            button.setEnabled(self.preview.figure_layout is not None)
