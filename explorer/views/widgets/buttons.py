"""Buttons and combo boxes with accessible names."""

from collections.abc import Callable, Mapping
from typing import Literal, TypeAlias

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QActionEvent, QColor, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QComboBox, QMenu, QToolButton

from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.icons import icon_of, paint_icon
from explorer.views.widgets.kept_pixels import KeptPixels

Look: TypeAlias = Literal["outlined", "quiet", "tab"]
_ColorRole = QPalette.ColorRole
_PADDING: dict[Look, tuple[int, int]] = {"outlined": (8, 3), "quiet": (6, 5), "tab": (7, 4)}
_GAP, _RADIUS = 5, 6
_RESTYLING = (QEvent.Type.PaletteChange, QEvent.Type.FontChange)


class FlatButton(QToolButton):
    """A tool button in the palette's colours. It keeps its picture, which repaints far quicker than a style sheet."""

    def __init__(self, look: Look, icon_name: str = "") -> None:
        super().__init__()
        self._look, self._icon_name = look, icon_name
        self._pixels = KeptPixels()
        self.padding = _PADDING[look]  # at the sides, and above and below
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the arrow keys where they were
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def actionEvent(self, event: QActionEvent) -> None:
        if event.action() is self.defaultAction():
            self._icon_name = icon_of(event.action())
            self.update()
        super().actionEvent(event)

    def show_label(self, is_shown: bool) -> None:
        """Show the text beside the icon, or the icon alone."""
        styles = Qt.ToolButtonStyle
        self.setToolButtonStyle(styles.ToolButtonTextBesideIcon if is_shown else styles.ToolButtonIconOnly)

    @property
    def label_width(self) -> int:
        return self.fontMetrics().size(Qt.TextFlag.TextShowMnemonic, self.text()).width() + _GAP

    def sizeHint(self) -> QSize:
        width = sum(part_width + _GAP for _, part_width in self._parts()) - _GAP
        return QSize(width + 2 * self.padding[0], self.fontMetrics().height() + 2 * self.padding[1])

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in _RESTYLING:
            self._pixels = KeptPixels()
        super().changeEvent(event)

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        state = (self.isChecked(), self.isDown(), self.isEnabled(), self.underMouse(), self.hasFocus())
        with QPainter(self) as painter:
            self._pixels.paint(painter, self.rect(), (state, self.text(), self._icon_name), self._paint)

    def _parts(self) -> list[tuple[str, int]]:
        """Return the name and the width of each icon from left to right, with an empty name for the label."""
        side = self.fontMetrics().height()
        parts = [(self._icon_name, side)] if self._icon_name else []
        if not parts or self.toolButtonStyle() != Qt.ToolButtonStyle.ToolButtonIconOnly:
            parts.append(("", self.label_width - _GAP))
        if self.popupMode() == QToolButton.ToolButtonPopupMode.InstantPopup:
            parts.append(("chevron-down", 3 * side // 4))
        return parts

    def _paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_background(painter)
        ink, parts = self._ink(), self._parts()
        painter.setPen(ink)
        painter.setFont(self.font())
        left = (self.width() - sum(width + _GAP for _, width in parts) + _GAP) // 2
        for icon_name, width in parts:
            if icon_name:
                paint_icon(painter, icon_name, QRectF(left, (self.height() - width) // 2, width, width), ink)
            else:
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextHideMnemonic | Qt.TextFlag.TextDontClip
                painter.drawText(QRectF(left, 0, width, self.height()), flags, self.text())
            left += width + _GAP

    def _paint_background(self, painter: QPainter) -> None:
        palette, outline = self.palette(), QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        accent, is_outlined = palette.color(_ColorRole.Link), self._look == "outlined"
        if is_outlined:
            painter.setPen(accent if self.isChecked() else palette.color(_ColorRole.Mid))
            painter.setBrush(accent if self.isChecked() else palette.color(_ColorRole.Base))
            painter.drawRoundedRect(outline, _RADIUS, _RADIUS)
        wash = QColor(accent)
        is_on = self.isDown() or (self.isChecked() and self._look == "quiet")
        wash.setAlphaF(0.2 if is_on else 0.1 if self.underMouse() and self.isEnabled() else 0.0)
        painter.setBrush(wash)
        painter.setPen(QPen(palette.color(_ColorRole.Text)) if self.hasFocus() else QPen(Qt.PenStyle.NoPen))
        painter.drawRoundedRect(outline, _RADIUS, _RADIUS)
        if self._look == "tab" and self.isChecked():
            painter.fillRect(3, self.height() - 3, self.width() - 6, 3, accent)

    def _ink(self) -> QColor:
        if self.isChecked():
            role = _ColorRole.Base if self._look == "outlined" else _ColorRole.Link
        elif self._look == "quiet" and self.isEnabled() and not self.underMouse():
            role = _ColorRole.PlaceholderText
        else:
            role = _ColorRole.ButtonText
        return self.palette().color(role)


def action_button(action: QAction, look: Look = "outlined", has_label: bool = True) -> FlatButton:
    """Return a button that triggers an action and follows its state and its icon."""
    button = FlatButton(look, icon_of(action))
    button.setDefaultAction(action)
    button.setAccessibleName(action.text().replace("&", ""))
    button.show_label(has_label)
    return button


def text_button(text: str, tip: str, clicked: Callable[[], object], is_checkable: bool = False) -> FlatButton:
    button = FlatButton("outlined")
    button.setText(text)
    button.setToolTip(tip)
    button.setAccessibleName(text)
    button.setCheckable(is_checkable)
    button.clicked.connect(lambda: clicked())
    return button


def menu_button(text: str, menu: QMenu, look: Look = "outlined", icon_name: str = "") -> FlatButton:
    """Return a button that opens a menu."""
    button = FlatButton(look, icon_name)
    button.setText(text)
    button.setAccessibleName(text)
    button.setMenu(menu)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return button


def chooser(name: str, choices: Mapping[str, str], chosen: Callable[[str], object]) -> QComboBox:
    """Return a combo box of labels by value, which calls `chosen` with the value that the user picks."""
    box = QComboBox()
    box.setAccessibleName(name)
    for value, label in choices.items():
        box.addItem(label, value)
    box.activated.connect(lambda index: chosen(box.itemData(index)))
    return box
