"""The problem typeset as it was read."""

import math
from collections import defaultdict
from functools import partial
from itertools import zip_longest

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from explorer.engine.problem import Span
from explorer.export.painting import paint
from explorer.figures.geometry2d import XY
from explorer.figures.style import Links, Role, are_linked
from explorer.formats.errors import InputError
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.kept_pixels import KeptPixels
from explorer.views.widgets.style import tint
from explorer.walkthrough.formula_layout import Row, lay_out_formulas
from explorer.walkthrough.formulas import Formula, Part, parts_of

_MARGIN = 6
_REACH = 3  # pixels beside a number that still count as on it
_ENLARGEMENT = 1.25  # the bundled font looks smaller than the system's at the same size
_NATURAL_WIDTH = 20  # font sizes


class ProblemView(QWidget):
    """Shows the problem in the size of the widget's font, and tints the rows of whatever is hovered over.

    It repaints only the rows that change, and does nothing while it is hidden.
    """

    height_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.rows: list[Row] = []
        self._width_of_rows = 0
        self._text: str | None = None
        self._read_with: object = None
        self._parts: tuple[Part, ...] = ()
        self._tints: list[Role | None] = []
        self._marked: Span | None = None
        self.setAccessibleName("Problem")
        self.setMouseTracking(True)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        workspace.text_changed.connect(self._follow_slow_analysis)
        self._pixels: defaultdict[int, KeptPixels] = defaultdict(KeptPixels)  # by row
        workspace.frame_changed.connect(self._refresh)
        workspace.runner.busy_changed.connect(self._refresh)
        workspace.hovered_changed.connect(self._refresh)
        workspace.style_changed.connect(self.update)

    @property
    def lines(self) -> list[str]:
        """Each heading and formula as a string."""
        return [line for part in self._parts for line in (part.heading, *(each.text for each in part.formulas))]

    def offset_at(self, position: QPointF) -> int:
        """Return the place in the text that is nearest to a point."""
        x, y = at = _inside(position)
        if not self.rows:
            return 0
        row = next((row for row in self.rows if y < row.bottom), self.rows[-1])
        piece, _, box = row.nearest(at)
        start, end = piece.span
        share = min(max((x - box.left) / (box.width or 1), 0), 1)
        return row.formula.start + start + round(share * (end - start))

    def digit_at(self, position: QPointF) -> int | None:
        """Return the place in the text of the number under a point, if there is one."""
        x, _ = at = _inside(position)
        if (row := self._row_at(at)) is None or self._text != self._workspace.document.text:
            return None
        for beside in (x, x - _REACH, x + _REACH):
            piece, _, box = row.nearest((beside, at[1]))
            if piece.is_number and box.left <= beside <= box.right:
                return row.formula.start + piece.span[0]
        return None

    def mark_number(self, span: Span | None) -> None:
        """Set off the number that takes this stretch of the text."""
        if span != self._marked:
            for row in self.rows:
                if self._marked_boxes(row, self._marked) or self._marked_boxes(row, span):
                    self._repaint_row(row)
            self._marked = span

    # Following the problem

    def _follow_slow_analysis(self) -> None:
        if self._workspace.runner.is_busy:  # otherwise a frame follows at once
            self._refresh()

    def _refresh(self, *_: object) -> None:
        if not self.isVisible():
            return
        before = list(zip(self.rows, self._tints, strict=True))
        if self._read():
            self._lay_out()
        self._tints = self._row_tints()
        for old, new in zip_longest(before, zip(self.rows, self._tints, strict=True)):
            if old is None or new is None or (old[0][1:], old[1]) != (new[0][1:], new[1]):
                for row, _role in filter(None, (old, new)):
                    self._repaint_row(row)

    def _read(self) -> bool:
        """Typeset the text, or the last one that could be read, and return whether that had to be done."""
        workspace, frame = self._workspace, self._workspace.frame
        text, problem = workspace.document.text, frame.problem if frame else None
        if workspace.error is not None:
            text = frame.text if frame else ""
        if text == self._text and problem is self._read_with:
            return False
        self._text, self._read_with = text, problem
        try:
            self._parts = parts_of(text, problem, frame.outline if frame else None)
        except InputError:
            self._parts = ()
        return True

    def _lay_out(self) -> None:
        before = _height_of(self.rows)
        self._width_of_rows = self.width()
        self.rows = lay_out_formulas(self._parts, self.width() - 2 * _MARGIN, self._size)
        self._tints = [None] * len(self.rows)
        if _height_of(self.rows) != before:
            self.updateGeometry()
            self.height_changed.emit()

    def _row_tints(self) -> list[Role | None]:
        frame, hovered = self._workspace.frame, self._workspace.hovered
        subject = frame.page.subject if frame else ()
        if not (hovered or subject):
            return [None] * len(self.rows)
        links = (self._links_of(row.formula) for row in self.rows)
        return [
            row.placed[0].piece.role if are_linked(hovered, own) else Role.CUT if are_linked(subject, own) else None
            for row, own in zip(self.rows, links, strict=True)
        ]

    def _links_of(self, formula: Formula) -> Links:
        frame = self._workspace.frame
        plotter = frame.walkthrough.plotter if frame and frame.text == self._text else None
        if plotter is None:
            return ()
        if formula.lines:
            return tuple(link for line in formula.lines for link in plotter.links_by_line.get(line, ()))
        if not any(piece.is_relation for piece in formula.pieces):
            return ()
        sides = zip(plotter.model.region_sides, plotter.region_links, strict=True)
        return tuple(link for side, links in sides if side.constraint.place is None for link in links)

    # Size

    @property
    def _size(self) -> int:
        return round(_ENLARGEMENT * self.fontInfo().pixelSize())

    def heightForWidth(self, width: int) -> int:
        # A scroll area asks between a resize and its event. Given the old rows' height, it would resize without end.
        is_laid_out = width == self._width_of_rows
        return _height_of(self.rows if is_laid_out else lay_out_formulas(self._parts, width - 2 * _MARGIN, self._size))

    def sizeHint(self) -> QSize:
        width = _NATURAL_WIDTH * self._size
        return QSize(width, self.heightForWidth(width))

    def showEvent(self, _event: QShowEvent) -> None:
        self._read()
        self._lay_out_again()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._lay_out_again()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._lay_out_again()

    def _lay_out_again(self) -> None:
        self._lay_out()
        self._tints = self._row_tints()
        self.update()

    # Painting and pointing

    def _area_of(self, row: Row) -> QRectF:
        return QRectF(0, _MARGIN + row.top, self.width(), row.bottom - row.top)

    def _repaint_row(self, row: Row) -> None:
        self.update(self._area_of(row).adjusted(0, -row.heading_height - 1, 0, 1).toAlignedRect())

    def _marked_boxes(self, row: Row, span: Span | None) -> list[QRectF]:
        start, end = (offset - row.formula.start for offset in span or (0, 0))
        boxes = (box for piece, _, box in row.placed if start <= piece.span[0] < piece.span[1] <= end)
        return [QRectF(box.left - 2, box.top + 1, box.width + 4, box.height - 2) for box in boxes]

    @reports_faults
    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._workspace.theme
        with QPainter(self) as painter:
            for index, (row, role) in enumerate(zip(self.rows, self._tints, strict=True)):
                area = self._area_of(row).adjusted(0, -row.heading_height, 0, 2).toAlignedRect()
                if event.region().intersects(area):
                    content = (row[1:], role, self._marked and self._marked_boxes(row, self._marked), theme)
                    self._pixels[index].paint(painter, area, content, partial(self._paint_row, row, role))

    def _paint_row(self, row: Row, role: Role | None, painter: QPainter) -> None:
        theme, area = self._workspace.theme, self._area_of(row)
        if role is not None:
            painter.fillRect(area, tint(theme, role, 0.14))
        painter.save()
        painter.translate(_MARGIN, round(area.top()))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(theme, row.placed[0].piece.role, 0.32))
        for box in self._marked_boxes(row, self._marked):
            painter.drawRoundedRect(box, 3, 3)
        paint(painter, (*row.captions, *(placed.text for placed in row.placed)), theme)
        painter.restore()

    def _row_at(self, at: XY) -> Row | None:
        return next((row for row in self.rows if row.top <= at[1] < row.bottom), None)

    def links_at(self, position: QPointF) -> Links:
        """Return the links of the constraint under a point."""
        row = self._row_at(_inside(position))
        return self._links_of(row.formula) if row else ()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._workspace.hover(self.links_at(event.position()))

    def leaveEvent(self, _event: QEvent) -> None:
        self._workspace.hover(())


def _inside(position: QPointF) -> XY:
    return position.x() - _MARGIN, position.y() - _MARGIN


def _height_of(rows: list[Row]) -> int:
    return math.ceil(rows[-1].bottom if rows else 0) + 2 * _MARGIN
