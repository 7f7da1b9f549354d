"""The spread slider, with a list in which to tick the coefficients that it applies to."""

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from explorer.figures import typeset
from explorer.views.panels.spread_slider import SpreadSlider
from explorer.views.state.cost_edits import CostEdits
from explorer.views.widgets.style import plain_label, resize_to_fit

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class SpreadDialog(QDialog):
    """Makes all or some coefficients uncertain by a percentage."""

    def __init__(self, parent: QWidget, edits: CostEdits) -> None:
        super().__init__(parent)
        self._edits = edits
        self._names: list[str] = []
        self._listed: object = None
        self.setWindowTitle("Uncertainty")
        self.spread = SpreadSlider(edits)
        self.search = QLineEdit(placeholderText="Filter the variables", clearButtonEnabled=True)
        self.search.setAccessibleName("Filter")
        self.variables = QListWidget()
        self.variables.setUniformItemSizes(True)
        self.variables.setAccessibleName("Uncertain coefficients")
        self.note = plain_label()
        self.note.setWordWrap(True)
        choosing, layout = QHBoxLayout(), QVBoxLayout(self)
        choosing.addWidget(self.search, 1)
        for text, state in (("All", _CHECKED), ("None", _UNCHECKED)):
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(lambda _=False, state=state: self._check_those_shown(state))
            choosing.addWidget(button)
        layout.addWidget(self.spread)
        layout.addLayout(choosing)
        layout.addWidget(self.variables, 1)
        layout.addWidget(self.note)
        resize_to_fit(self, 320, 330)
        self.variables.itemChanged.connect(self._choose)
        self.search.textChanged.connect(self._filter)
        edits.changed.connect(self._follow)

    def show(self) -> None:
        if self._listed is None and (window := self.parentWidget()) is not None:  # at first, clear of the plots
            self.move(window.mapToGlobal(QPoint(4, window.height() - self.height() - 60)))
        super().show()
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        objective = self._edits.objective
        self.setEnabled(objective is not None)
        if objective is None:
            return
        middles = {variable: objective.costs[variable].middle for variable in objective.spreadable}
        if self._listed == (middles, objective.chosen):
            return
        self._listed, self._names = (middles, objective.chosen), objective.spreadable
        with QSignalBlocker(self.variables):
            while self.variables.count() > len(middles):
                self.variables.takeItem(self.variables.count() - 1)
            for row, (variable, middle) in enumerate(middles.items()):
                item = self.variables.item(row) or QListWidgetItem(self.variables)
                item.setText(f"{variable}:  {typeset.number(middle)}")
                item.setCheckState(_CHECKED if variable in objective.chosen else _UNCHECKED)
        self._filter(self.search.text())
        usual = "Each ticked coefficient becomes an interval around its middle; the others become plain numbers."
        self.note.setText(usual if middles else "No coefficient here is a plain number or an interval.")

    def _choose(self) -> None:
        ticked = [name for row, name in enumerate(self._names) if self.variables.item(row).checkState() == _CHECKED]
        self.spread.choose(ticked)

    def _filter(self, text: str) -> None:
        for row, name in enumerate(self._names):
            self.variables.setRowHidden(row, text.casefold() not in name.casefold())

    def _check_those_shown(self, state: Qt.CheckState) -> None:
        with QSignalBlocker(self.variables):
            for row in range(len(self._names)):
                if not self.variables.isRowHidden(row):
                    self.variables.item(row).setCheckState(state)
        self.variables.viewport().update()
        self._choose()
