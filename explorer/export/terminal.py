"""An answer as lines for a terminal: its summary, and for a real model the first rows of its tables."""

import unicodedata
from collections.abc import Iterator, Sequence

from explorer.figures.table import Table
from explorer.figures.typeset import printable
from explorer.walkthrough.base import Walkthrough

_MAX_ROWS = 12
_VERDICT_LINES, _MAX_LISTING = 2, 160
_GAP = "  "


def terminal_lines(walkthrough: Walkthrough) -> list[str]:
    """Return the summary of an answer. Tables follow it for a real model, and replace any listing that is too wide."""
    lines = list(map(printable, walkthrough.summary))
    if not walkthrough.is_table_first:
        narrow = [line for line in lines[_VERDICT_LINES:] if len(line) <= _MAX_LISTING]
        if len(narrow) == len(lines[_VERDICT_LINES:]) or not walkthrough.tables:
            return lines
        lines = [*lines[:_VERDICT_LINES], *narrow, "The option --json gives every point in full."]
    is_whole = True
    for name, make in walkthrough.tables.items():
        if (table := make()).length == 0:
            continue
        rows = (range(table.length) if table.telling_rows is None else table.telling_rows)[:_MAX_ROWS]
        is_whole = is_whole and len(rows) == table.length
        if rows:
            extent = f" ({len(rows)} of {table.length:,})" if len(rows) < table.length else ""
            lines += ["", f"{name}{extent}", *aligned(table, rows)]
    return lines if is_whole else [*lines, "", "The command report with -o OUT.xlsx writes every row."]


def aligned(table: Table, indices: Sequence[int]) -> Iterator[str]:
    """Yield the header and these rows, with text to the left and numbers to the right. No cell is cut short."""
    rows = [table.row(index) for index in indices]
    grid = [list(map(printable, cells)) for cells in (table.header, *(row.cells for row in rows if not row.is_heading))]
    columns = range(len(table.header))
    widths = [max(_width(cells[column]) for cells in grid) for column in columns]
    are_text = [table.columns[column].is_text if table.columns else column == 0 for column in columns]

    def line(cells: Sequence[str]) -> str:
        paddings = (" " * (width - _width(cell)) for cell, width in zip(cells, widths, strict=True))
        parts = zip(cells, paddings, are_text, strict=True)
        return _GAP.join(cell + padding if is_text else padding + cell for cell, padding, is_text in parts).rstrip()

    body = iter(grid)
    yield line(next(body))
    for row in rows:
        yield printable(row.cells[0]) if row.is_heading else line(next(body))


def _width(text: str) -> int:
    """Return how many of a terminal's columns a text takes."""
    letters = (letter for letter in text if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)
