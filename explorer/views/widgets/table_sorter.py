"""Sorts a table by a column, a little at a time, so that a long one does not hold up the window."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.figures.table import SortKey, Table, sort_key, sorted_indices

_SLICE = 0.02  # seconds
_ROWS_AT_ONCE = 50


class TableSorter(QObject):
    """Holds a table and the column to sort it by. `shown` is the table in its own order until the sort is done."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._table = self.shown = Table.of([], [])
        self._keys: list[SortKey] = []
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
        table = self._table
        return not table.keeps_order and not (table.length and table.row(0).is_heading)

    def take(self, table: Table) -> None:
        """Replace the table. If it has the same columns, it is sorted like the last."""
        is_alike = table.header == self._table.header
        self._table, self._keys = table, []
        if self.column is not None and not (is_alike and self.can_sort):
            self.column = None
        self._continue()

    def cycle(self, column: int) -> None:
        """Sort by a column upward, the next time downward, and then go back to the table's own order."""
        if not self.can_sort:
            return
        if column != self.column:
            self.column, self.is_descending, self._keys = column, False, []
        elif self.is_descending:
            self.column = None
        else:
            self.is_descending = True
        self._continue()

    def _continue(self) -> None:
        self._timer.stop()
        self.shown = self._table
        if self.column is not None:
            self._read_keys(self.column)
        if self.column is not None and len(self._keys) == self._table.length:
            self.shown = self._table.in_order(sorted_indices(self._keys, self.is_descending))
        elif self.column is not None:
            self._timer.start()
        self.changed.emit()

    def _read_keys(self, column: int) -> None:
        table, deadline = self._table, time.monotonic() + _SLICE
        for index in range(len(self._keys), table.length):
            row = table.row(index)
            if row.is_heading:
                self.column = None
                return
            self._keys.append(sort_key(row.cells[column]) if column < len(row.cells) else ())
            if index >= _ROWS_AT_ONCE and time.monotonic() > deadline:
                return
