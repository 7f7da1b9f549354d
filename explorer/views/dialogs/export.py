"""The dialog that chooses what to export, with a live preview."""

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

from explorer.export.beamer import for_beamer
from explorer.export.figure import (
    POINTS_PER,
    PRESETS,
    RESOLUTIONS,
    TEXT_SIZES,
    VIEWS,
    ExportOptions,
    ExportStep,
    PageKind,
    frames_of,
)
from explorer.export.files import FIGURE_FORMATS
from explorer.export.page_text import PageText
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
    """Edits the `options`, the `format` and the choice of `all_steps`, and previews the figure.

    It writes and copies nothing. Its owner does that on its signals, from those three attributes. `texts` are
    the words of the step when it is exported alone, and among all steps.
    """

    export_requested = Signal()
    copy_requested = Signal()

    def __init__(
        self,
        parent: QWidget,
        title: str,
        diagrams: Mapping[str, Diagram],
        initial: ExportOptions,
        has_steps: bool,
        texts: tuple[PageText, PageText] | None = None,
    ) -> None:
        super().__init__(parent)
        self._title, self._diagrams, self._has_steps = title, diagrams, has_steps
        self._texts = texts or (PageText("", "", ()),) * 2
        self.options = initial
        self.setWindowTitle("Export a Figure")
        self.preview, self.message = Preview(), plain_label()
        self.message.setWordWrap(True)
        plots = {side: text for side, text in _PLOTS.items() if set(VIEWS[side]) <= set(diagrams)}
        plots |= {side: f"Chart: {side}" for side in diagrams if side not in VIEWS}
        self.plots = chooser("Plots", plots, self._refresh)
        self.format = chooser("Format", FIGURE_FORMATS, self._choose_format)
        self.all_steps = QCheckBox()
        presets = {name: name for name, preset in PRESETS.items() if texts or preset.page_kind == "figure"}
        self.preset = chooser("Preset", presets, self._choose_preset)
        self.figure_width = QDoubleSpinBox(
            decimals=2, minimum=1, maximum=100, singleStep=0.5, value=initial.width / POINTS_PER["cm"]
        )
        self.unit = chooser("Unit", {"cm": "cm", "in": "inches"}, self._choose_unit)
        self._points_per_unit = POINTS_PER["cm"]
        self.text_size = QDoubleSpinBox(
            decimals=1, minimum=TEXT_SIZES[0], maximum=TEXT_SIZES[1], value=initial.text_size, suffix=" pt"
        )
        self.colours = chooser("Style", _STYLES, self._refresh)
        self.dpi = QSpinBox(
            minimum=RESOLUTIONS[0], maximum=RESOLUTIONS[1], singleStep=50, value=initial.dpi, suffix=" dpi"
        )
        self.transparent, self.snippet = QCheckBox("Transparent background"), QCheckBox("Snippet, without a preamble")
        roles = {item.style.role for diagram in diagrams.values() if not diagram.is_chart for item in diagram.items}
        self.layers = {role: QCheckBox(name) for role, name in LAYERS.items() if role in roles}
        for role, box in self.layers.items():
            box.setChecked(role not in initial.hidden)
        self._arrange()
        for box in (self.all_steps, self.transparent, self.snippet, *self.layers.values()):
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
        form_widget = QWidget()
        form = QFormLayout(form_widget)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("&Plots", self.plots)
        form.addRow("&Format", self.format)
        form.addRow(self.all_steps)
        form.addRow("P&reset", self.preset)
        form.addRow("Width", width)
        form.addRow("&Text", self.text_size)
        form.addRow("&Style", self.colours)
        form.addRow("Res&olution", self.dpi)
        form.addRow(self.transparent)
        form.addRow(self.snippet)
        if self.layers:
            form.addRow(plain_label("Layers", is_heading=True))
        for box in self.layers.values():
            form.addRow(box)
        buttons, role = QDialogButtonBox(QDialogButtonBox.StandardButton.Close), QDialogButtonBox.ButtonRole
        buttons.addButton("Put &Labels Back", role.ResetRole).clicked.connect(self._reset_labels)
        self._copy_button = buttons.addButton("&Copy", role.ActionRole)
        self._export_button = buttons.addButton("&Export…", role.ActionRole)
        self._copy_button.clicked.connect(self.copy_requested)
        self._export_button.clicked.connect(self.export_requested)
        buttons.rejected.connect(self.reject)
        columns = QHBoxLayout()
        columns.addWidget(self.preview, 1)
        columns.addWidget(scrolling(form_widget))
        layout = QVBoxLayout(self)
        layout.addLayout(columns, 1)
        layout.addWidget(self.message)
        layout.addWidget(buttons)
        self._export_button.setDefault(True)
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
        moved = self.options.moved
        self.options = replace(self.options, moved={**moved, side: {**moved.get(side, {}), label: at}})
        self._refresh()

    def _reset_labels(self) -> None:
        self.options = replace(self.options, moved={})
        self._refresh()

    def _refresh(self, *_: object) -> None:
        kind, plots = self.format.currentData(), self.plots.currentData()
        self.all_steps.setText(f"All steps: {_ALL_STEPS[kind]}")
        self.all_steps.setEnabled(self._has_steps)
        self.dpi.setEnabled(kind in ("png", "gif"))
        self.snippet.setEnabled(kind == "tex")
        hidden: list[Role] = [role for role, box in self.layers.items() if not box.isChecked()]
        page_kind: PageKind = PRESETS[self.preset.currentData()].page_kind
        if page_kind == "figure" and self.all_steps.isChecked():
            page_kind = "page"
        is_beamer = kind == "tex" and page_kind != "figure"
        try:
            self.options = replace(
                self.options,
                sides=VIEWS.get(plots, (plots,)),
                width=self.figure_width.value() * self._points_per_unit,
                text_size=self.text_size.value(),
                theme=THEMES[self.colours.currentData()],
                dpi=self.dpi.value(),
                is_transparent=self.transparent.isChecked(),
                is_snippet=self.snippet.isChecked(),
                hidden=hidden,
                page_kind=page_kind,
            )
        except InputError as error:
            self.message.setText(str(error))
            self.preview.show_layout(None)
        else:
            self._show_preview(is_beamer)
        for button in (self._copy_button, self._export_button):
            button.setEnabled(self.preview.figure_layout is not None)

    def _show_preview(self, is_beamer: bool) -> None:
        diagrams = {side: self._diagrams[side] for side in self.options.sides}
        options = replace(for_beamer(self.options), page_kind="slide") if is_beamer else self.options
        step = ExportStep(diagrams, self._texts[self.all_steps.isChecked()])
        figure_layout = next(frames_of(self._title, [step], options)).figure_layout
        units_per_pixel = options.scale / self._points_per_unit
        width, height = figure_layout.width * units_per_pixel, figure_layout.height * units_per_pixel
        size = f"{width:.1f} × {height:.1f} {self.unit.currentText()}"
        if options.page_kind == "page":
            size += ", or as high as the longest narration needs"
        self.message.setText(f"{size}. Drag a label to move it.")
        self.preview.show_layout(figure_layout)
