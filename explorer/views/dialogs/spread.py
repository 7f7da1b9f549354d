"""A slider that makes all or some coefficients uncertain by a percentage. It edits the text, like a drag."""

import math
from fractions import Fraction

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QDoubleSpinBox,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from explorer.analyses.robustness.spread import common_spread
from explorer.editing.spread import Spreadable, spreadable, with_spread
from explorer.figures import typeset
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.style import plain_label, resize_to_fit

_MANTISSAS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
PERCENTAGES = [0.0, *(round(mantissa * 10.0**power, 4) for power in range(-3, 2) for mantissa in _MANTISSAS), 100.0]
_DELAY_PER_TERM, _MAX_DELAY = 0.3, 300  # milliseconds; a large text is rewritten once the slider rests
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class SpreadDialog(QDialog):
    """A percentage, and a list in which to tick the coefficients that it applies to."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._base = self._written = ""  # the text before this dialog's edits, and after the last of them
        self._terms: dict[str, Spreadable] = {}
        self._undo_group = 0
        self.setWindowTitle("Uncertainty")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(len(PERCENTAGES) - 1)
        self.percent = QDoubleSpinBox(prefix="± ", suffix=" %", decimals=4, maximum=1000)
        self.percent.setKeyboardTracking(False)
        self.search = QLineEdit(placeholderText="Filter the variables", clearButtonEnabled=True)
        self.variables = QListWidget()
        self.variables.setUniformItemSizes(True)
        self.note = plain_label()
        self.note.setWordWrap(True)
        for widget, name in (
            (self.slider, "Spread"),
            (self.percent, "Spread in percent"),
            (self.search, "Filter"),
            (self.variables, "Uncertain coefficients"),
        ):
            widget.setAccessibleName(name)
        top, choosing, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.slider, 1)
        top.addWidget(self.percent)
        choosing.addWidget(self.search, 1)
        for text, state in (("All", _CHECKED), ("None", _UNCHECKED)):
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(lambda _=False, state=state: self._check_those_shown(state))
            choosing.addWidget(button)
        layout.addLayout(top)
        layout.addLayout(choosing)
        layout.addWidget(self.variables, 1)
        layout.addWidget(self.note)
        resize_to_fit(self, 320, 330)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        self.slider.valueChanged.connect(lambda index: self.percent.setValue(PERCENTAGES[index]))
        self.percent.valueChanged.connect(self._changed)
        self.variables.itemChanged.connect(self._changed)
        self.search.textChanged.connect(self._filter)
        self.slider.sliderPressed.connect(self._next_undo_group)
        workspace.frame_changed.connect(self._follow)

    def show(self) -> None:
        if not self._base and (window := self.parentWidget()) is not None:  # at first, clear of the plots
            self.move(window.mapToGlobal(QPoint(4, window.height() - self.height() - 60)))
        super().show()
        self._follow()

    def _follow(self) -> None:
        """Start over from any text that this dialog did not write."""
        frame = self._workspace.frame
        is_own = self._workspace.document.text == self._written
        if not self.isVisible() or is_own:
            return
        self.setEnabled(self._workspace.is_current)
        if frame is None or not self._workspace.is_current:
            return
        self._base = self._written = frame.text
        self._terms = spreadable(frame.text, frame.problem)
        has_intervals = any(term.is_uncertain for term in self._terms.values())
        with QSignalBlocker(self.variables), QSignalBlocker(self.percent):
            spread = common_spread(frame.problem) if has_intervals else None
            self.percent.setValue(100 * float(spread or 0))
            self.variables.clear()
            for variable, term in self._terms.items():
                item = QListWidgetItem(f"{variable}:  {typeset.number(term.middle)}", self.variables)
                item.setCheckState(_CHECKED if term.is_uncertain or not has_intervals else _UNCHECKED)
        self._place_slider()
        self._filter(self.search.text())
        usual = "Each ticked coefficient becomes an interval around its middle; the others become plain numbers."
        self.note.setText(usual if self._terms else "No coefficient here is a plain number or an interval.")

    def _place_slider(self) -> None:
        nearest = min(PERCENTAGES, key=lambda percentage: abs(percentage - self.percent.value()))
        with QSignalBlocker(self.slider):
            self.slider.setValue(PERCENTAGES.index(nearest))

    def _next_undo_group(self) -> None:
        self._undo_group += 1

    def _changed(self) -> None:
        if not self.slider.isSliderDown():
            self._next_undo_group()
        self._place_slider()
        self._timer.start(min(_MAX_DELAY, math.floor(_DELAY_PER_TERM * len(self._terms))))

    def _write(self) -> None:
        if self._workspace.document.text != self._written:
            return
        chosen = {name for row, name in enumerate(self._terms) if self.variables.item(row).checkState() == _CHECKED}
        self._written = with_spread(self._base, self._terms, chosen, Fraction(f"{self.percent.value():.4f}") / 100)
        self._workspace.edit(self._written, ("spread", self._undo_group))

    def _filter(self, text: str) -> None:
        for row, name in enumerate(self._terms):
            self.variables.setRowHidden(row, text.casefold() not in name.casefold())

    def _check_those_shown(self, state: Qt.CheckState) -> None:
        with QSignalBlocker(self.variables):
            for row in range(len(self._terms)):
                if not self.variables.isRowHidden(row):
                    self.variables.item(row).setCheckState(state)
        self.variables.viewport().update()
        self._changed()
