"""One page of the manual, typeset from its Markdown."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImageReader,
    QResizeEvent,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from explorer.figures.style import Role
from explorer.figures.theme import Theme
from explorer.formats import manual
from explorer.views.widgets.style import colour

_MARGIN, _MAX_PICTURE_WIDTH = 20, 900
_Feature = QTextDocument.MarkdownFeature


class ManualPage(QTextBrowser):
    """Shows a page with its pictures fitted to the width. Its owner follows the links."""

    def __init__(self, theme: Theme) -> None:
        super().__init__(openLinks=False)
        self._theme = theme
        self.page, self._fitted_width = "", 0
        self.setAccessibleName("Page of the manual")

    def show_page(self, page: str, anchor: str = "", words: Sequence[str] = ()) -> None:
        """Show a page from the heading with this anchor, and mark these words in it."""
        if page != self.page:
            self.page = page
            self.document().setMarkdown(
                manual.markdown_of(page), _Feature.MarkdownDialectGitHub | _Feature.MarkdownNoHTML
            )
            self.document().setDocumentMargin(_MARGIN)
            edit = QTextCursor(self.document())
            edit.beginEditBlock()  # or each change would lay the page out again
            self._style_blocks()
            self._style_tables()
            edit.endEditBlock()
            self._fit_pictures()
        headings = (block for block in self._blocks() if block.blockFormat().headingLevel())
        heading = next((block for block in headings if manual.anchor_of(block.text()) == anchor), None)
        cursor = QTextCursor(heading or self.document().begin())
        self.moveCursor(QTextCursor.MoveOperation.End)  # coming from below puts the heading at the top
        self.setTextCursor(cursor)
        marks = [mark for word in words for mark in self._marks(word)]
        self.setExtraSelections(marks)
        if later := [mark.cursor.selectionStart() for mark in marks if mark.cursor.position() > cursor.position()]:
            cursor.setPosition(min(later))
            self.setTextCursor(cursor)

    def _translucent(self, role: Role, opacity: float) -> QColor:
        """Return a colour that still suits if the theme changes while the manual is open."""
        shade = colour(self._theme, role)
        shade.setAlphaF(opacity)
        return shade

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _marks(self, word: str) -> Iterator[QTextEdit.ExtraSelection]:
        cursor = self.document().find(word)
        while not cursor.isNull():
            mark = QTextEdit.ExtraSelection()
            mark.cursor = cursor
            mark.format.setBackground(self._translucent(Role.RANGE, 0.45))
            yield mark
            cursor = self.document().find(word, cursor)

    def _style_blocks(self) -> None:
        for block in self._blocks():
            style, cursor = block.blockFormat(), QTextCursor(block)
            if style.headingLevel():
                style.setTopMargin(18)
                style.setBottomMargin(6)
            elif style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
                style.setBackground(self._translucent(Role.MUTED, 0.1))
                style.setNonBreakableLines(False)
            cursor.setBlockFormat(style)

    def _style_tables(self) -> None:
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setBorderCollapse(True)
                style.setBorder(1)
                style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                style.setBorderBrush(self._translucent(Role.MUTED, 0.3))
                style.setCellPadding(5)
                style.setTopMargin(6)
                style.setBottomMargin(10)
                table.setFormat(style)

    def _fit_pictures(self) -> None:
        """Scale each picture here, since Qt's own scaling would blur the text in it."""
        document, ratio = self.document(), self.devicePixelRatioF()
        self._fitted_width = self.width()
        width = min(self.width() - 4 * _MARGIN, _MAX_PICTURE_WIDTH)
        for name in manual.pictures_of(self.page):
            image = QImageReader(str(manual.FOLDER / name)).read()
            image = image.scaledToWidth(max(1, round(width * ratio)), Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        document.markContentsDirty(0, document.characterCount())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.page and self.width() != self._fitted_width:
            self._fit_pictures()
        super().resizeEvent(event)
