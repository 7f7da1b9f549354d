"""Colours, fonts and sizes of the widgets, taken from the theme of the plots."""

import html

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QWidget

from explorer.figures.style import Role
from explorer.figures.theme import Theme, mixed

_ColorRole = QPalette.ColorRole
_ROOM_FOR_THE_FRAME = QSize(4, 32)


def colour(theme: Theme, role: Role) -> QColor:
    """Return the colour of a role's lines."""
    return QColor(theme.lines[role])


def tint(theme: Theme, role: Role, share: float = 0.13) -> QColor:
    """Return the background colour with a share of a role's colour mixed in."""
    return QColor(mixed(theme.paper, theme.fills.get(role, theme.lines[role]), share))


def palette_of(theme: Theme) -> QPalette:
    palette = QPalette(tint(theme, Role.INK, 0.02), tint(theme, Role.MUTED, 0.06))
    for roles, value in (
        ((_ColorRole.Base, _ColorRole.ToolTipBase, _ColorRole.HighlightedText), colour(theme, Role.PAPER)),
        (
            (_ColorRole.Text, _ColorRole.WindowText, _ColorRole.ButtonText, _ColorRole.ToolTipText),
            colour(theme, Role.INK),
        ),
        ((_ColorRole.Highlight, _ColorRole.Link, _ColorRole.Accent), colour(theme, Role.REGION)),
        ((_ColorRole.PlaceholderText,), colour(theme, Role.MUTED)),
        ((_ColorRole.Mid,), tint(theme, Role.MUTED, 0.3)),
    ):
        for role in roles:
            palette.setColor(role, value)
    for role in (_ColorRole.Text, _ColorRole.WindowText, _ColorRole.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, tint(theme, Role.MUTED, 0.55))
    return palette


def emphasised(font: QFont, scale: float = 1.0) -> QFont:
    """Return a bold copy of a font, scaled in size."""
    font = QFont(font)
    font.setBold(True)
    if font.pointSizeF() > 0:
        font.setPointSizeF(font.pointSizeF() * scale)
    return font


def resize_to_fit(window: QWidget, width: int, height: int) -> None:
    """Give a window this size, or as much of it as its screen has room for."""
    window.resize(QSize(width, height).boundedTo(window.screen().availableSize() - _ROOM_FOR_THE_FRAME))


def scrolling(form: QWidget) -> QScrollArea:
    """Return a column that keeps the form's width, and scrolls where the screen is too low for it."""
    column = QScrollArea(widgetResizable=True)
    column.setFrameShape(QFrame.Shape.NoFrame)
    column.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    column.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    column.setWidget(form)
    column.setMinimumWidth(form.minimumSizeHint().width() + column.verticalScrollBar().sizeHint().width())
    return column


def plain_label(text: str = "", parent: QWidget | None = None, is_heading: bool = False) -> QLabel:
    """Return a label that never takes its text, such as a user's `<b>`, for markup."""
    label = QLabel(parent)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    if is_heading:
        bold = QFont()
        bold.setBold(True)
        label.setFont(bold)
    return label


def plain_tip(text: str) -> str:
    """Return a tool tip that shows the text literally and wraps its lines."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def plain_menu_text(text: str) -> str:
    """Escape the characters that a menu would take for a mnemonic or a shortcut."""
    return text.replace("&", "&&").replace("\t", " ")
