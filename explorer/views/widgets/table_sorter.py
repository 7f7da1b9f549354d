"""Sorts and filters a table. Rows that have to be written first are read in slices, so the window stays quick."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.figures.table import Row, Table

_SLICE = 0.02  # seconds
_ROWS_AT_ONCE = 50
_ORDINARY_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class TableSorter(QObject):
    """Holds a table, the column to sort it by and a filter. `shown` is in the table's own order until they apply."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table = self.shown = Table.of([], [])
        self._rows: list[Row] = []
        self._words: list[str] = []
        self.column: int | None = None
        self.is_descending = False
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._continue)

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive()

    @property
    def can_sort(self) -> bool:
        """Whether the rows may be reordered. Those under heading rows may not, and the first row would be one."""
        table = self.table
        return not table.keeps_order and not (table.length and table.row(0).is_heading)

    def take(self, table: Table) -> None:
        """Replace the table. If it is of the same kind and still has the sorted column, it is sorted like the last."""
        before, self.table, self._rows = self.table, table, []
        if self.column is not None and table.header != before.header:
            self.column = _same_column(self.column, before, table)
        if self.column is not None and not self.can_sort:
            self.column = None
        self._continue()

    def cycle(self, column: int) -> None:
        """Sort by a column upward, the next time downward, and then go back to the table's own order."""
        if not self.can_sort:
            return
        if column != self.column:
            self.column, self.is_descending = column, False
        elif self.is_descending:
            self.column = None
        else:
            self.is_descending = True
        self._continue()

    def filter(self, text: str) -> None:
        """Keep the rows whose first cell holds each word of the text."""
        if (words := _folded(text).split()) != self._words:
            self._words = words
            self._continue()

    def _continue(self) -> None:
        self._timer.stop()
        self.shown = self.table
        if self.table.length and (self.column is not None or self._words):
            if self.table.columns or self._read_rows():
                self.shown = self.table.in_order(self._order())
            else:
                self._timer.start()
        self.changed.emit()

    def _read_rows(self) -> bool:
        """Read some more rows, and return whether that was the last of them."""
        table, deadline = self.table, time.monotonic() + _SLICE
        for index in range(len(self._rows), table.length):
            self._rows.append(table.row(index))
            if index >= _ROWS_AT_ONCE and time.monotonic() > deadline:
                break
        return len(self._rows) == table.length

    def _order(self) -> list[int]:
        if any(row.is_heading for row in self._rows):
            self.column = None
        table = self.table if self.table.columns else Table.of(self.table.header, self._rows)
        order = list(range(table.length)) if self.column is None else table.order_by(self.column, self.is_descending)
        if not self._words:
            return order
        names = [_folded(str(name)) for name in table.values(0)]
        return [index for index in order if all(word in names[index] for word in self._words)]


def _same_column(column: int, before: Table, after: Table) -> int | None:
    """Find a column in the next table of a model. It may have moved, or have a new name in its old place."""
    if not (before.columns and after.columns):
        return None
    if before.header[column] in after.header:
        return after.header.index(before.header[column])
    return column if column < len(after.header) and after.header[column] not in before.header else None


def _folded(text: str) -> str:
    return text.translate(_ORDINARY_DIGITS).casefold()
