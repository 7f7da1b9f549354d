"""The engine, and the options of the chosen analysis."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from explorer.analyses.registry import ANALYSES, ENGINE, Option
from explorer.editing.presenter import Query
from explorer.formats.errors import InputError
from explorer.formats.ofc.formatting import write_name
from explorer.views.panels.fold import Fold
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import chooser


class OptionsPanel(QWidget):
    """A control for each option of the chosen analysis. Typed values are in view, and the choices are folded away."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: object = None
        self.controls: dict[tuple[str, str], QWidget] = {}  # by command and option; the engine's command is ""
        typed, choices = QWidget(), QWidget()
        self._typed, self._choices = QFormLayout(typed), QFormLayout(choices)
        self.fold = Fold(choices, "Choose the arithmetic and the method")
        column = QVBoxLayout(self)
        column.addWidget(typed)
        column.addWidget(self.fold)
        for layout in (self._typed, self._choices, column):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(3)
        by_command = {"": (ENGINE,), **{analysis.command: analysis.options for analysis in ANALYSES.values()}}
        for command, options in by_command.items():
            for option in options:
                if not option.label:
                    continue
                control = self.controls[command, option.name] = self._control(option)
                control.setToolTip(option.help[0].upper() + option.help[1:])
                self._form_of(control).addRow("" if isinstance(control, QCheckBox) else option.label, control)
        workspace.frame_changed.connect(self._refresh)
        self._refresh()

    def _form_of(self, control: QWidget) -> QFormLayout:
        return self._typed if isinstance(control, QLineEdit) else self._choices

    def _control(self, option: Option) -> QWidget:
        choose = partial(self._workspace.choose_setting, option.name)
        if option.choices:
            return chooser(option.label, option.choices, choose)
        if option.read is None:
            box = QCheckBox(option.label)
            box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            box.clicked.connect(lambda is_checked: choose("yes" if is_checked else ""))
            return box
        line = QLineEdit()
        self._workspace.opened.connect(line.clear)  # or losing the focus would apply it to the next problem
        self._workspace.frame_changed.connect(partial(self._show_example, line, option))
        line.editingFinished.connect(lambda: self._read(option, line.text().strip()))
        return line

    def _show_example(self, line: QLineEdit, option: Option) -> None:
        frame = self._workspace.frame
        if option.example and frame and frame.problem.variables and not self._workspace.is_dragging:
            line.setPlaceholderText(f"like {option.example.format(variable=write_name(frame.problem.variables[0]))}")

    def _read(self, option: Option, text: str) -> None:
        try:
            option.value_of(text)
        except InputError as error:
            self._workspace.hinted.emit(str(error))
        else:
            if text != self._workspace.request.query.settings.get(option.name, ""):
                self._workspace.choose_setting(option.name, text)

    def _refresh(self) -> None:
        query, frame = self._workspace.request.query, self._workspace.frame
        engine = frame.answer.engine if frame and frame.answer else ""
        state = (query.analysis, query.settings, engine)
        if state == self._shown:
            return
        self._shown = state
        self.fold.summarise(_summary(query, engine))
        for (command, name), control in self.controls.items():
            self._form_of(control).setRowVisible(control, command in ("", query.analysis))
            given = query.settings.get(name, "")
            if isinstance(control, QComboBox):
                control.setCurrentIndex(max(0, control.findData(given)))
                if not command:
                    in_use = f": {ENGINE.choices[engine].lower()}" if engine and not control.currentIndex() else ""
                    control.setItemText(0, ENGINE.choices["auto"] + in_use)
            elif isinstance(control, QCheckBox):
                control.setChecked(bool(given))
            elif isinstance(control, QLineEdit):
                control.setText(given)


def _summary(query: Query, engine: str) -> str:
    """Return the arithmetic in use, and each folded option that differs from its default."""
    chosen = [ENGINE.choices.get(engine or query.settings.get(ENGINE.name, ""), "Automatic").lower()]
    for option in ANALYSES[query.analysis].options:
        given = query.settings.get(option.name, "")
        if given and option.label and not option.read and given != next(iter(option.choices), ""):
            chosen.append(option.choices.get(given, option.label))
    return f"Solver: {' · '.join(chosen)}"
