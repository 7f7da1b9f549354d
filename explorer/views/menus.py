"""Everything that can be done from a menu, with its shortcut."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from explorer.analyses.registry import ANALYSES
from explorer.figures.numbers import NUMBERS
from explorer.formats.examples import bundled_examples
from explorer.views.dialogs.export_actions import ExportActions
from explorer.views.dialogs.spread import SpreadDialog
from explorer.views.keys import native_name, with_native_keys
from explorer.views.services.appearance import CHOICES, Appearance
from explorer.views.services.files import Files
from explorer.views.state.player import Player
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.help import show_about, show_glossary, show_manual, show_shortcuts
from explorer.views.widgets.icons import set_icon
from explorer.views.widgets.style import plain_menu_text

Key = QKeySequence.StandardKey
_ZOOM_STEP = 1.25
_TIME_LIMITS = {"10 Seconds": 10.0, "1 Minute": 60.0, "10 Minutes": 600.0, "None": None}
_PAST_THE_END = 10**9


class MenuTarget(Protocol):
    """The parts and methods of the main window that the menus trigger."""

    workspace: Workspace
    files: Files
    export_actions: ExportActions
    spread_dialog: SpreadDialog
    appearance: Appearance
    player: Player

    def new_problem(self) -> None: ...
    def focus_text(self) -> None: ...
    def focus_filter(self) -> None: ...
    def clear_selection(self) -> None: ...
    def fit_plots(self) -> None: ...
    def zoom_plots(self, factor: float) -> None: ...
    def next_table(self) -> None: ...
    def open_experiments(self) -> None: ...
    def open_gallery(self) -> object: ...
    def open_exercises(self) -> object: ...
    def open_tour(self) -> None: ...
    def toggle_presentation(self) -> None: ...


class Menus:
    """Builds the menu bar. The actions that also have a button are attributes."""

    def __init__(self, window: QMainWindow, target: MenuTarget) -> None:
        self._window, self._target = window, target
        self._is_problem_covered = False
        self._menus: list[QMenu] = []
        self._general: list[QAction] = []  # the commands and submenus that do not act on the open problem
        self.examples = QMenu("E&xamples", window)
        self._file_menu()
        self._edit_menu()
        self._view_menu()
        self._analysis_menu()
        self._step_menu()
        self._teaching_menu()
        self._help_menu()
        self._list_examples()
        target.workspace.text_changed.connect(self._update_actions)
        target.workspace.frame_changed.connect(self._update_actions)

    def set_problem_covered(self, is_covered: bool) -> None:
        """Disable the commands that act on the open problem while it is out of sight, or enable them again."""
        self._is_problem_covered = is_covered
        for menu in self._menus:
            for action in menu.actions():
                action.setEnabled(not is_covered or action in self._general)
        self._update_actions()

    def _file_menu(self) -> None:
        files, menu = self._target.files, self._menu("&File")
        new = self._add(menu, "&New", self._target.new_problem, Key.New)
        self.open = self._add(menu, "&Open…", files.choose_and_open, Key.Open, icon="folder-open")
        self.recent = menu.addMenu("Open &Recent")
        self.recent.aboutToShow.connect(self._list_recent)
        self._general += [new, self.open, self.recent.menuAction(), menu.addMenu(self.examples)]
        menu.addSeparator()
        self.save = self._add(menu, "&Save", files.save, Key.Save, icon="save")
        self._add(menu, "Save &As…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self.export = self._add(
            menu, "&Export a Figure…", self._target.export_actions.open_dialog, "Ctrl+E", icon="image-down"
        )
        self.export.setIconText("Export…")
        self.report = self._add(menu, "Write a Re&port…", self._target.export_actions.write_report, "Ctrl+R")
        self.report.setIconText("Write Report…")
        self.save_tables = self._add(
            menu, "Save the &Tables as a Spreadsheet…", self._target.export_actions.save_tables, "Ctrl+Shift+E"
        )
        self.save_tables.setIconText("Save Spreadsheet…")
        menu.addSeparator()
        self._general.append(self._add(menu, "&Quit", self._window.close, "Ctrl+Q"))

    def _edit_menu(self) -> None:
        workspace, menu = self._target.workspace, self._menu("&Edit")
        self.undo = self._add(menu, "&Undo", workspace.undo, Key.Undo, icon="undo-2")
        self.redo = self._add(menu, "&Redo", workspace.redo, "Ctrl+Shift+Z", "Ctrl+Y", icon="redo-2")
        menu.addSeparator()
        self._add(menu, "&Copy the Figure", self._target.export_actions.copy_figure, "Ctrl+Shift+C")
        self.draw = self._add(
            menu, "&Add a Constraint", lambda: workspace.set_drawing(not workspace.is_drawing), "A", icon="pencil-line"
        )
        self.draw.setCheckable(True)
        workspace.drawing_changed.connect(self.draw.setChecked)
        self.spread = self._add(menu, "Add U&ncertainty…", self._target.spread_dialog.show, "Ctrl+U")
        self.spread.setIconText("±%")
        self._add(menu, "Go to the &Text", self._target.focus_text, "Ctrl+L")
        self._filter = self._add(menu, "&Filter the Table", self._target.focus_filter, "Ctrl+F")
        self._add(menu, "&Let Go", self._target.clear_selection, "Esc")

    def _view_menu(self) -> None:
        target, menu = self._target, self._menu("&View")
        workspace = target.workspace
        self.table_view = self._add(
            menu, "Table &View", lambda: workspace.choose_view(not workspace.shows_tables), "G", icon="table-2"
        )
        self.table_view.setCheckable(True)
        menu.addSeparator()
        self._add(menu, "&Fit Both Plots", target.fit_plots, "F", "Ctrl+0")
        self._add(menu, "Zoom &In", partial(target.zoom_plots, _ZOOM_STEP), "Ctrl++", "Ctrl+=", "+")
        self._add(menu, "Zoom &Out", partial(target.zoom_plots, 1 / _ZOOM_STEP), "Ctrl+-", "-")
        self._add(menu, "Next &Table", target.next_table, "Ctrl+T")
        self.tables = self._add_switch(menu, "Ta&bles", "T", icon="table-2")
        self.tables.setChecked(True)
        self.fold = self._add_switch(menu, "Fold the &Lower Panel", "Ctrl+J", icon="panel-bottom-close")
        numbers_menu, group = menu.addMenu("&Numbers"), QActionGroup(self._window)
        self.numbers: dict[str, QAction] = {}
        for numbers, text in NUMBERS.items():
            choose = partial(target.appearance.choose_numbers, numbers)
            action = self.numbers[numbers] = group.addAction(self._add(numbers_menu, f"&{text}", choose))
            action.setCheckable(True)
            action.setChecked(numbers == target.workspace.request.numbers)
        menu.addSeparator()
        group = QActionGroup(self._window)
        for choice, text in CHOICES.items():
            action = group.addAction(self._add(menu, text, partial(target.appearance.choose, choice)))
            action.setCheckable(True)
            action.setChecked(choice == target.appearance.choice)
        self._general += group.actions()

    def _analysis_menu(self) -> None:
        workspace = self._target.workspace
        menu, group = self._menu("&Analysis"), QActionGroup(self._window)
        self.analyses: dict[str, QAction] = {}
        for number, analysis in enumerate(ANALYSES.values(), 1):
            choose = partial(workspace.choose_analysis, analysis.command)
            action = group.addAction(self._add(menu, analysis.title, choose, f"Ctrl+{number}"))
            self.analyses[analysis.command] = action
            action.setCheckable(True)
            action.setToolTip(f"{analysis.question} ({native_name(action.shortcut())})")

        menu.addSeparator()
        self._add(menu, "&Stop", workspace.runner.stop, "Ctrl+.")
        limits, group = menu.addMenu("&Time Limit"), QActionGroup(self._window)
        for text, seconds in _TIME_LIMITS.items():
            action = group.addAction(self._add(limits, text, partial(workspace.change_query, time_limit=seconds)))
            action.setCheckable(True)
            action.setChecked(seconds == workspace.request.query.time_limit)

        self._add(menu, "&Experiments…", self._target.open_experiments)

    def _step_menu(self) -> None:
        workspace, player, menu = self._target.workspace, self._target.player, self._menu("&Step")
        self.step_controls = [
            self._add(menu, "&First Step", partial(workspace.go_to, 0), "Home", icon="chevron-first"),
            self._add(menu, "&Back", partial(workspace.step, -1), "Left", "PgUp", icon="chevron-left"),
            play := self._add(menu, "&Play", player.toggle, "P", icon="play"),
            self._add(menu, "&Next", partial(workspace.step, 1), "Right", "PgDown", icon="chevron-right"),
            self._add(menu, "&Last Step", partial(workspace.go_to, _PAST_THE_END), "End", icon="chevron-last"),
        ]
        play.setCheckable(True)
        player.playing_changed.connect(partial(_show_playing, play))

    def _teaching_menu(self) -> None:
        target, menu = self._target, self._menu("&Teach")
        self._gallery = self._add(menu, "&Gallery…", target.open_gallery, "Ctrl+G")
        self.practise = self._add(
            menu,
            "&Your Turn",
            lambda: target.workspace.practise(not target.workspace.is_practising),
            "Ctrl+K",
            icon="graduation-cap",
        )
        self.practise.setCheckable(True)
        self._general += [self._gallery, self._add(menu, "New &Exercise…", target.open_exercises)]
        menu.addSeparator()
        workspace = target.workspace
        self.hold_verdict = self._add(
            menu, "&Hold the Verdict", lambda: workspace.hold_verdict(not workspace.holds_verdict), "V"
        )
        self.hold_verdict.setCheckable(True)
        self.hold_verdict.setChecked(workspace.holds_verdict)
        workspace.holding_changed.connect(self.hold_verdict.setChecked)
        self.leave = QAction("Leave the Presentation", self._window)
        self.leave.setToolTip(with_native_keys("Leave the Presentation (Esc)"))
        self.leave.triggered.connect(lambda: target.toggle_presentation())
        set_icon(self.leave, "x")
        self.present = self._add(
            menu, "&Present", target.toggle_presentation, "F5", "Shift+F5", "F11", icon="presentation"
        )
        self._general.append(self.present)  # the tour can fill the screen, too

    def _help_menu(self) -> None:
        window, target, menu = self._window, self._target, self._menu("&Help")
        self._add(menu, "&Tour", target.open_tour)
        self._add(menu, "&Manual", lambda: show_manual(window, target.workspace.theme), "Shift+F1")
        self._add(menu, "&Glossary", lambda: show_glossary(window, target.workspace.theme), "F1")
        self._add(
            menu, "&Shortcuts", lambda: show_shortcuts(window, window.actions(), target.workspace.theme), "Ctrl+/"
        )
        self._add(menu, "&About", lambda: show_about(window, target.workspace.theme))
        self._general += menu.actions()

    def _list_examples(self) -> None:
        """List the first chapter's examples directly, and each other chapter as a submenu."""
        for index, (chapter, examples) in enumerate(groupby(bundled_examples(), lambda example: example.chapter)):
            menu = self.examples.addMenu(chapter) if index else self.examples
            for example in examples:
                self._add(menu, plain_menu_text(example.title), partial(self._target.files.open_example, example))
            if not index:
                menu.addSeparator()
        self.examples.addSeparator()
        self.examples.addAction(self._gallery)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._target.files.recent:
            self._add(self.recent, plain_menu_text(path), partial(self._target.files.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _update_actions(self) -> None:
        workspace = self._target.workspace
        self.undo.setEnabled(workspace.can_undo and not self._is_problem_covered)
        self.redo.setEnabled(workspace.document.can_redo and not self._is_problem_covered)
        self.practise.setChecked(workspace.is_practising)
        self.table_view.setChecked(workspace.shows_tables)
        self._filter.setEnabled(workspace.shows_tables and not self._is_problem_covered)
        for action in (*self.step_controls, self.draw, self.tables, self.fold):  # the arrow keys go to the table
            action.setEnabled(not workspace.shows_tables and not self._is_problem_covered)
        self.analyses[workspace.request.query.analysis].setChecked(True)

    def _menu(self, title: str) -> QMenu:
        self._menus.append(self._window.menuBar().addMenu(title))
        return self._menus[-1]

    def _add(self, menu: QMenu, text: str, slot: Callable[[], object], *keys: str | Key, icon: str = "") -> QAction:
        """Add an action to a menu. `icon` names its picture on a button."""
        action = menu.addAction(text)
        action.triggered.connect(lambda: slot())
        action.setShortcuts([QKeySequence(key) for key in keys])
        if keys:
            action.setToolTip(f"{action.toolTip()} ({native_name(action.shortcut())})")
            self._window.addAction(action)  # works with the menu bar hidden, too
        set_icon(action, icon)
        return action

    def _add_switch(self, menu: QMenu, text: str, key: str, icon: str) -> QAction:
        """Add a checkable action that is itself the state: others listen to its `toggled`."""
        action = self._add(menu, text, lambda: None, key, icon=icon)
        action.setCheckable(True)
        return action


def _show_playing(play: QAction, is_playing: bool) -> None:
    set_icon(play, "pause" if is_playing else "play")
    play.setIconText("Pause" if is_playing else "Play")
    play.setChecked(is_playing)
