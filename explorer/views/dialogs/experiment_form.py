"""The settings of an experiment."""

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QPlainTextEdit, QSpinBox, QVBoxLayout, QWidget

from explorer.experiments.catalogue import EXPERIMENTS
from explorer.experiments.sizes import read_sizes, write_sizes
from explorer.experiments.trials import Settings
from explorer.views.widgets.buttons import chooser
from explorer.views.widgets.style import plain_label

_LINES_OF_SIZES = 4


class ExperimentForm(QWidget):
    """Chooses an experiment, with its sizes, methods, seed and time limit."""

    def __init__(self) -> None:
        super().__init__()
        titles = {key: experiment.title for key, experiment in EXPERIMENTS.items()}
        self.experiment = chooser("Experiment", titles, self._choose)
        self._note = plain_label()
        self._note.setWordWrap(True)
        self.sizes = QPlainTextEdit(tabChangesFocus=True)
        self.sizes.setFixedHeight(_LINES_OF_SIZES * self.fontMetrics().lineSpacing() + 12)
        sizes_label = plain_label("Si&zes, as m constraints of X × n variables × p constraints of Φ")
        sizes_label.setWordWrap(True)
        sizes_label.setBuddy(self.sizes)
        self.problems = QSpinBox(minimum=1, maximum=1000, value=Settings.problems)
        self.seed = QSpinBox(minimum=0, maximum=999_999_999, value=Settings.seed)
        self.time_limit = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=3600, value=Settings.time_limit, suffix=" s")
        self.methods: dict[str, QCheckBox] = {}
        self._method_list = QVBoxLayout()
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 6)
        for widget in (self.experiment, self._note, sizes_label, self.sizes):
            form.addRow(widget)
        form.addRow("&Problems per size", self.problems)
        form.addRow("&Seed", self.seed)
        form.addRow("Time &limit per problem", self.time_limit)
        form.addRow(plain_label("Methods", is_heading=True))
        form.addRow(self._method_list)
        self._choose(self.experiment.currentData())

    def settings(self) -> Settings:
        """Return what the form says. Raises `InputError` if that is not valid."""
        return Settings(
            EXPERIMENTS[self.experiment.currentData()],
            read_sizes(self.sizes.toPlainText()),
            tuple(method for method, box in self.methods.items() if box.isChecked()),
            self.problems.value(),
            self.seed.value(),
            self.time_limit.value(),
        )

    def _choose(self, key: str) -> None:
        experiment = EXPERIMENTS[key]
        self._note.setText(experiment.note)
        self.sizes.setPlainText(write_sizes(experiment.sizes))
        for box in self.methods.values():
            box.hide()
            box.deleteLater()
        self.methods = {name: QCheckBox(method.label) for name, method in experiment.methods.items()}
        previous: QWidget = self.time_limit
        for box in self.methods.values():
            box.setChecked(True)
            self._method_list.addWidget(box)
            self.setTabOrder(previous, box)
            previous = box
