"""Everything that can be done from a menu, with its shortcut."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from explorer.analyses import ANALYSES
from explorer.formats.examples import bundled_examples
from explorer.views.appearance import CHOICES
from explorer.views.help import show_about, show_glossary, show_shortcuts
from explorer.views.keys import native_name
from explorer.views.style import plain_menu_text

if TYPE_CHECKING:
    from explorer.views.window import Window

Key = QKeySequence.StandardKey
_ZOOM_STEP = 1.25
_TIME_LIMITS = {"10 Seconds": 10.0, "1 Minute": 60.0, "10 Minutes": 600.0, "None": None}
_PAST_THE_END = 10**9


class Commands:
    def __init__(self, window: "Window") -> None:
        self._window = window
        self.examples = QMenu("E&xamples", window)
        self._file_menu()
        self._edit_menu()
        self._view_menu()
        self._analysis_menu()
        self._step_menu()
        self._teaching_menu()
        self._help_menu()
        self._list_examples()
        window.workspace.text_changed.connect(self._enable)
        window.workspace.frame_changed.connect(self._enable)

    def _file_menu(self) -> None:
        files, menu = self._window.files, self._menu("&File")
        self._add(menu, "&New", self._window.new_problem, Key.New)
        self.open = self._add(menu, "&Open…", files.choose_and_open, Key.Open)
        self.recent = menu.addMenu("Open &Recent")
        self.recent.aboutToShow.connect(self._list_recent)
        menu.addMenu(self.examples)
        menu.addSeparator()
        self.save = self._add(menu, "&Save", files.save, Key.Save)
        self._add(menu, "Save &As…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self.export = self._add(
            menu, "&Export a Figure…", self._window.exporting.open_dialog, "Ctrl+E", symbol="Export…"
        )
        self._add(menu, "Write a Re&port…", self._window.exporting.write_report, "Ctrl+R")
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _edit_menu(self) -> None:
        workspace, menu = self._window.workspace, self._menu("&Edit")
        self.undo = self._add(menu, "&Undo", workspace.undo, Key.Undo, symbol="↶")
        self.redo = self._add(menu, "&Redo", workspace.redo, "Ctrl+Shift+Z", "Ctrl+Y", symbol="↷")
        menu.addSeparator()
        self._add(menu, "&Copy the Figure", self._window.exporting.copy_figure, "Ctrl+Shift+C")
        self.draw = self._add(
            menu, "&Add a Constraint", lambda: workspace.draw_next(not workspace.is_drawing), "A", symbol="+ Line"
        )
        self.draw.setCheckable(True)
        workspace.drawing_changed.connect(self.draw.setChecked)
        self.spread = self._add(menu, "Add U&ncertainty…", self._window.spread.show, "Ctrl+U", symbol="±%")
        self._add(menu, "Go to the &Text", self._window.focus_text, "Ctrl+L")
        self._add(menu, "&Let Go", self._window.let_go, "Esc")

    def _view_menu(self) -> None:
        window, menu = self._window, self._menu("&View")
        self._add(menu, "&Fit Both Plots", window.fit_plots, "F", "Ctrl+0")
        self._add(menu, "Zoom &In", partial(window.zoom_plots, _ZOOM_STEP), "Ctrl++", "Ctrl+=", "+")
        self._add(menu, "Zoom &Out", partial(window.zoom_plots, 1 / _ZOOM_STEP), "Ctrl+-", "-")
        self._add(menu, "Next &Table", window.next_table, "Ctrl+T")
        menu.addSeparator()
        group = QActionGroup(window)
        for choice, text in CHOICES.items():
            action = group.addAction(self._add(menu, text, partial(window.appearance.choose, choice)))
            action.setCheckable(True)
            action.setChecked(choice == window.appearance.choice)

    def _analysis_menu(self) -> None:
        workspace = self._window.workspace
        menu, group = self._menu("&Analysis"), QActionGroup(self._window)
        self.analyses: dict[str, QAction] = {}
        for number, analysis in enumerate(ANALYSES.values(), 1):
            choose = partial(workspace.choose_analysis, analysis.command)
            action = self.analyses[analysis.command] = group.addAction(
                self._add(menu, analysis.title, choose, f"Ctrl+{number}")
            )
            action.setCheckable(True)
            action.setToolTip(analysis.question)

        menu.addSeparator()
        self._add(menu, "&Stop", workspace.runner.stop, "Ctrl+.")
        limits, group = menu.addMenu("&Time Limit"), QActionGroup(self._window)
        for text, seconds in _TIME_LIMITS.items():
            action = group.addAction(self._add(limits, text, partial(workspace.ask, time_limit=seconds)))
            action.setCheckable(True)
            action.setChecked(seconds == workspace.request.question.time_limit)

        self._add(menu, "&Experiments…", self._window.open_experiments)

    def _step_menu(self) -> None:
        workspace, player, menu = self._window.workspace, self._window.player, self._menu("&Step")
        self.steps = [
            self._add(menu, "&First Step", partial(workspace.go_to, 0), "Home", symbol="|◀"),
            self._add(menu, "&Back", partial(workspace.step, -1), "Left", "PgUp", symbol="◀"),
            play := self._add(menu, "&Play", player.toggle, "P"),
            self._add(menu, "&Next", partial(workspace.step, 1), "Right", "PgDown", symbol="▶"),
            self._add(menu, "&Last Step", partial(workspace.go_to, _PAST_THE_END), "End", symbol="▶|"),
        ]
        play.setCheckable(True)
        player.playing_changed.connect(play.setChecked)
        player.playing_changed.connect(lambda is_playing: play.setIconText("Pause" if is_playing else "Play"))

    def _teaching_menu(self) -> None:
        window, menu = self._window, self._menu("&Teach")
        self._gallery = self._add(menu, "&Gallery…", window.open_gallery, "Ctrl+G")
        self.turn = self._add(
            menu, "&Your Turn", lambda: window.workspace.practise(not window.workspace.is_practising), "Ctrl+K"
        )
        self.turn.setCheckable(True)
        self._add(menu, "New &Exercise…", window.open_exercises)
        self.present = self._add(menu, "&Present", window.present, "F5", "Shift+F5", "F11")

    def _help_menu(self) -> None:
        window, menu = self._window, self._menu("&Help")
        self._add(menu, "&Glossary", lambda: show_glossary(window, window.workspace.theme), "F1")
        self._add(
            menu, "&Shortcuts", lambda: show_shortcuts(window, window.actions(), window.workspace.theme), "Ctrl+/"
        )
        self._add(menu, "&About", lambda: show_about(window, window.workspace.theme))

    def _list_examples(self) -> None:
        for index, (chapter, examples) in enumerate(groupby(bundled_examples(), lambda example: example.chapter)):
            menu = self.examples.addMenu(chapter) if index else self.examples
            for example in examples:
                self._add(menu, plain_menu_text(example.title), partial(self._window.files.open_example, example))
            if not index:
                menu.addSeparator()
        self.examples.addSeparator()
        self.examples.addAction(self._gallery)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._window.files.recent:
            self._add(self.recent, plain_menu_text(path), partial(self._window.files.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _enable(self) -> None:
        workspace = self._window.workspace
        self.undo.setEnabled(workspace.document.can_undo)
        self.redo.setEnabled(workspace.document.can_redo)
        self.turn.setChecked(workspace.is_practising)
        self.analyses[workspace.request.question.analysis].setChecked(True)

    def _menu(self, title: str) -> QMenu:
        return self._window.menuBar().addMenu(title)

    def _add(self, menu: QMenu, text: str, do: Callable[[], object], *keys: str | Key, symbol: str = "") -> QAction:
        action = menu.addAction(text)
        action.triggered.connect(lambda: do())
        action.setShortcuts([QKeySequence(key) for key in keys])
        if keys:
            action.setToolTip(f"{action.toolTip()} ({native_name(action.shortcut())})")
            self._window.addAction(action)  # works with the menu bar hidden, too
        if symbol:
            action.setIconText(symbol)
        return action
