"""The tour's words and buttons."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSlider, QVBoxLayout, QWidget

from explorer.figures.style import Role
from explorer.figures.theme import Theme
from explorer.tour.corners import MAX_DIMENSION, MIN_DIMENSION
from explorer.tour.script import STOPS, Reply
from explorer.views.widgets.prose import Paragraph, Prose
from explorer.views.widgets.style import colour, emphasised, plain_label

_WIDTH_IN_CHARACTERS = 50
_TEXT_SCALE = 1.15


class Card(QWidget):
    """Shows a stop's text, its task and control, and the reply. The panel connects its buttons."""

    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setFixedWidth(_WIDTH_IN_CHARACTERS * self.fontMetrics().averageCharWidth())
        self._place, self.title, self.text = plain_label(), plain_label(), Prose("The tour's text")
        self.title.setFont(emphasised(self.font(), 1.5))
        self.title.setWordWrap(True)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * _TEXT_SCALE)
        self.text.setFont(font)
        self.skip, self.back, self.show_me, self.next = map(QPushButton, ("Skip the Tour", "Back", "Show me", "Next"))
        self.cut, self.your_turn, self.gallery = map(QPushButton, ("Make a Cut", "Your Turn", "Gallery"))
        self.skip.setFlat(True)
        for button in (self.back, self.show_me, self.next, self.cut, self.your_turn, self.gallery):
            button.setMinimumHeight(2 * self.fontMetrics().height())
        self.dimension = QSlider(Qt.Orientation.Horizontal)
        self.dimension.setRange(MIN_DIMENSION, MAX_DIMENSION)
        self.dimension.setAccessibleName("Number of uncertain profits")
        count = plain_label(f"n = {MIN_DIMENSION}", is_heading=True)
        count.setMinimumWidth(count.fontMetrics().horizontalAdvance(f"n = {MAX_DIMENSION}000"))
        self.dimension.valueChanged.connect(lambda value: count.setText(f"n = {value}"))
        self._controls = {
            "dimension": _row(count, self.dimension),
            "cut": _row(self.cut),
            "onward": _row(self.your_turn, self.gallery),
        }
        heading, layout = QHBoxLayout(), QVBoxLayout(self)
        heading.addWidget(self._place, 1)
        heading.addWidget(self.skip)
        layout.setContentsMargins(20, 12, 20, 16)
        layout.setSpacing(10)
        layout.addLayout(heading)
        layout.addWidget(self.title)
        layout.addWidget(self.text, 1)
        for control in self._controls.values():
            control.setContentsMargins(0, 0, 0, 16)
            layout.addWidget(control)
        layout.addWidget(_row(self.back, self.show_me, self.next))

    def write(self, index: int, reply: Reply, theme: Theme) -> None:
        """Show the stop with this index, and the reply to what the reader has done there."""
        stop, is_last = STOPS[index], index == len(STOPS) - 1
        self._place.setText(f"Tour · {index + 1} of {len(STOPS)}")
        self.title.setText(stop.title)
        task = Paragraph(f"✓ {stop.task}", Role.MUTED, True) if reply.is_done else Paragraph(stop.task, Role.PICK, True)
        paragraphs = [Paragraph(f"{text}\u2028") for text in stop.paragraphs]
        paragraphs += [task._replace(text=f"{task.text}\u2028")]
        paragraphs += [Paragraph(line, reply.role) for line in reply.text.splitlines()]
        self.text.write(paragraphs, theme)
        for name, control in self._controls.items():
            control.setVisible(name == stop.control)
        self.cut.setEnabled(not reply.is_done)
        self.back.setEnabled(index > 0)
        self.show_me.setEnabled(bool(stop.demonstration))
        self.next.setText("Finish" if is_last else "Next")
        accent = f"background: {colour(theme, Role.REGION).name()}; color: {theme.paper}; font-weight: bold"
        style = f"{accent}; border-radius: 4px" if reply.is_done else ""
        if style != self.next.styleSheet():
            self.next.setStyleSheet(style)


def _row(*widgets: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return row
