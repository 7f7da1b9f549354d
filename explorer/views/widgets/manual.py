"""The manual's window: contents or search results beside a page."""

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from explorer.figures.theme import Theme
from explorer.formats import manual
from explorer.views.widgets.manual_page import ManualPage
from explorer.views.widgets.style import resize_to_fit

_LINK = Qt.ItemDataRole.UserRole
_CONTENTS_WIDTH = 280
_TYPING_PAUSE = 300  # milliseconds; each search may typeset another page


class Manual(QDialog):
    """Lists the pages and their sections, or those that a search finds, and shows the chosen one."""

    def __init__(self, parent: QWidget, theme: Theme) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        self._earlier: list[tuple[str, int]] = []  # pages, and how far each was scrolled
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self.back = QPushButton("&Back", autoDefault=False)
        self.contents, self.page = QTreeWidget(), ManualPage(theme)
        self.contents.setHeaderHidden(True)
        self.contents.setAccessibleName("Contents")
        self.contents.setFixedWidth(_CONTENTS_WIDTH)
        layout = QGridLayout(self)
        layout.addWidget(self.back, 0, 0)
        layout.addWidget(self.search, 0, 1)
        layout.addWidget(self.contents, 1, 0, 1, 2)
        layout.addWidget(self.page, 0, 2, 2, 1)
        layout.setColumnStretch(2, 1)
        resize_to_fit(self, 1080, 760)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._pause.timeout.connect(self._list_sections)
        self.search.textChanged.connect(lambda: self._pause.start())
        self.search.returnPressed.connect(self._list_sections)
        self.contents.currentItemChanged.connect(self._open_item)
        self.page.anchorClicked.connect(self.follow)
        self.back.clicked.connect(self._go_back)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Find), self).activated.connect(self.search.setFocus)
        self.follow(QUrl(manual.PAGES[0]))
        self._list_sections()
        self.search.setFocus()

    def follow(self, link: QUrl) -> None:
        """Go where a link leads: to a section of the manual, or to the web in the user's browser."""
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        if self.page.page:
            self._earlier.append((self.page.page, self.page.verticalScrollBar().value()))
        self.page.show_page(link.path() or self.page.page, link.fragment(), self.search.text().split())
        self._follow_page()

    def _go_back(self) -> None:
        page, scrolled = self._earlier.pop()
        self.page.show_page(page)
        self.page.verticalScrollBar().setValue(scrolled)
        self._follow_page()

    def _follow_page(self) -> None:
        self.back.setEnabled(bool(self._earlier))
        current = self.contents.currentItem()
        if current is not None and QUrl(current.data(0, _LINK)).path() != self.page.page:
            self.contents.setCurrentIndex(self.contents.rootIndex())

    def _open_item(self, item: QTreeWidgetItem | None) -> None:
        if item is not None and item.data(0, _LINK):
            item.setExpanded(True)
            self.follow(QUrl(item.data(0, _LINK)))

    def _list_sections(self) -> None:
        self._pause.stop()
        self.contents.clear()
        words = self.search.text().split()
        found = manual.search(words)
        if not found:
            QTreeWidgetItem(self.contents, ["Nothing found"]).setDisabled(True)
        for page in dict.fromkeys(section.page for section in found):
            title = manual.sections_of(page)[0]
            parent = _item(self.contents, title)
            for section in found:
                if section.page == page and section is not title:
                    _item(parent, section)
            parent.setExpanded(bool(words) or page == self.page.page)
        if words and found:
            self.page.show_page(found[0].page, manual.anchor_of(found[0].heading), words)
        else:
            self.page.setExtraSelections([])


def _item(parent: QTreeWidget | QTreeWidgetItem, section: manual.Section) -> QTreeWidgetItem:
    item = QTreeWidgetItem(parent, [section.heading])
    item.setData(0, _LINK, section.link)
    return item
