"""The tables of an answer and the model's text, under one row of tabs and one filter."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLineEdit, QStackedLayout, QWidget

from explorer.figures.typeset import counted
from explorer.views.panels.editor import Editor
from explorer.views.panels.model.cost_table import CostTable
from explorer.views.panels.notice import Notice
from explorer.views.panels.options import OptionsPanel
from explorer.views.state.cost_edits import CostEdits
from explorer.views.widgets.card import Card
from explorer.views.widgets.elided_label import ElidedLabel
from explorer.views.widgets.named_tabs import NamedTabs
from explorer.views.widgets.prose import Prose, paragraphs_of_note
from explorer.views.widgets.style import plain_label

MODEL_TEXT, _NOTE = "Model text", "Note"
_FILTER_WIDTH = 190


class TableCard(Card):
    """Each table keeps its sort and its scroll position, from one result to the next and while another is on show."""

    def __init__(self, edits: CostEdits) -> None:
        super().__init__()
        workspace = self._workspace = edits.workspace
        self._edits = edits
        self._wanted = ""  # the tab that the reader chose, which the present answer may lack
        self._views: dict[str, CostTable] = {}
        self.current = ""
        self.tabs = NamedTabs("Tables", padding=(9, 6))
        self.search = QLineEdit(placeholderText="Filter by name", clearButtonEnabled=True)
        self.search.setAccessibleName("Filter")
        self.search.setFixedWidth(_FILTER_WIDTH)
        self.editor, self.about = Editor(workspace), Prose("About this problem")
        self.about.document().setDocumentMargin(8)
        self._others = {"": QWidget(), MODEL_TEXT: self.editor, _NOTE: self.about}  # by tab
        self.note, self.footer = ElidedLabel(is_muted=True), plain_label()
        self.footer.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.options = OptionsPanel(workspace)
        self._arrange()
        self.tabs.chosen.connect(self.choose)
        self.search.textChanged.connect(self._filter)
        self.editor.wanted.connect(self.edit_text)
        workspace.opened.connect(self._forget)
        workspace.frame_changed.connect(self._refresh)
        workspace.style_changed.connect(self._refresh)

    def _arrange(self) -> None:
        top, bottom, self._stack = QHBoxLayout(), QGridLayout(), QStackedLayout()
        top.addWidget(self.tabs, 1)
        top.addWidget(self.search)
        for widget in self._others.values():
            self._stack.addWidget(widget)
        bottom.setContentsMargins(7, 0, 4, 0)
        bottom.addWidget(self.note, 0, 0, 1, 2)
        bottom.addWidget(self.options, 1, 0)
        bottom.addWidget(self.footer, 1, 1, Qt.AlignmentFlag.AlignBottom)
        bottom.setColumnStretch(0, 1)
        bottom.setHorizontalSpacing(16)
        self.footer.setContentsMargins(0, 3, 0, 3)
        self.column.addLayout(top)
        self.column.addLayout(self._stack, 1)
        self.column.addWidget(Notice(self._workspace, self.editor))
        self.column.addLayout(bottom)

    @property
    def view(self) -> CostTable | None:
        """The table on show, or None for a text."""
        return self._views.get(self.current)

    def choose(self, name: str) -> None:
        self._wanted = name
        self._refresh()

    def next_tab(self) -> None:
        if names := self.tabs.names:
            self.choose(names[(names.index(self.current) + 1) % len(names) if self.current else 0])

    def edit_text(self) -> None:
        self.choose(MODEL_TEXT)
        self.editor.setFocus()

    def _forget(self) -> None:
        self._stack.setCurrentWidget(self._others[""])
        for view in self._views.values():
            self._stack.removeWidget(view)
            view.deleteLater()
        self._views, self._wanted, self.current = {}, "", ""
        self.search.clear()

    def _refresh(self) -> None:
        workspace, frame = self._workspace, self._workspace.frame
        if not workspace.shows_tables:
            return
        tables = frame.overview.tables if frame and frame.overview else {}
        note = paragraphs_of_note(frame.problem.note) if frame else []
        self.about.write(note, workspace.theme)
        names = [*tables, MODEL_TEXT, _NOTE] if note else [*tables, MODEL_TEXT]
        if self.editor.hasFocus() and self.current == MODEL_TEXT:
            self._wanted = MODEL_TEXT  # a table that an edit brings about must not interrupt the typing
        is_awaited = frame is None and workspace.error is None  # a long text takes seconds to load into the editor
        self.current = self._wanted if self._wanted in names else "" if is_awaited else names[0]
        self.tabs.show_names(names, self.current)
        if self.current in tables:
            view = self._views.get(self.current) or self._add_view(self.current)
            view.sorter.filter(self.search.text())
            view.show_table(tables[self.current])
        self._stack.setCurrentWidget(self.view or self._others[self.current])
        self._describe()

    def _add_view(self, name: str) -> CostTable:
        view = self._views[name] = CostTable(self._edits)
        view.setAccessibleName(name)
        view.sorter.changed.connect(self._describe)
        self._stack.addWidget(view)
        return view

    def _filter(self, text: str) -> None:
        if (view := self.view) is not None:
            view.sorter.filter(text)
            view.scrollToTop()

    def _describe(self) -> None:
        """Say how many rows there are, and what can be done with them."""
        view = self.view
        self.search.setEnabled(view is not None)
        self.footer.setVisible(view is not None)
        self.note.setText(view.table.note if view else "")
        self.note.setVisible(bool(self.note.text()))
        if view is None:
            return
        shown, whole = view.sorter.shown, view.sorter.table
        rows = counted(whole.length, "row")
        sentences = [f"{rows}." if shown.length == whole.length else f"{shown.length:,} of {rows}."]
        if view.range_column is not None:
            sentences.append("Type in a range." if whole.bar_column is None else "Type in a range, or drag its ends.")
        self.footer.setText(" ".join(sentences))
