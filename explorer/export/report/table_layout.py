"""A table fitted to the width of a report's page, for both writers. Its text keeps its size.

Words wrap, and numbers line up at their decimal points. Columns that still do not fit go into further parts, each of
which repeats the first column.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.export.page_text import wrapped
from explorer.figures.style import Role
from explorer.figures.table import Table
from explorer.figures.text_metrics import text_width

POINTS_PER_PIXEL = 0.72
PAGE_WIDTH, COLUMN_GAP, TABLE_SIZE = 638.0, 16.0, 13  # pixels
_MAX_LEAST_WIDTH = (PAGE_WIDTH - COLUMN_GAP) / 2  # so that any column fits beside the first
_LEAST_FOR_WORDS = 190.0
_NUMBER = re.compile(r"[≈≤≥<>±+− ]*(?:[0-9][0-9,]*(?P<decimals>\.[0-9]+)?(?P<rest>/[0-9]+|·10\S+)?%?|∞|–|—)")
_RANGE = " … "
_INSIDE_A_NAME = re.compile(r"(?<=[_,])(?![_0-9])|(?=[(\[])")


class Cell(NamedTuple):
    """The lines of one cell."""

    lines: Sequence[str]
    padding: str = ""  # the decimal places that a number lacks, whose width stays blank after it


class FittedRow(NamedTuple):
    """A cell for each column, or a single one across the page."""

    cells: Sequence[Cell]
    role: Role = Role.MUTED
    is_heading: bool = False

    @property
    def line_count(self) -> int:
        return max(1, *(len(cell.lines) for cell in self.cells))


class FittedTable(NamedTuple):
    """A table, or some of its columns, no wider than the page. A writer breaks it between rows."""

    widths: Sequence[float]
    are_numbers: Sequence[bool]  # such columns are set flush right
    header: FittedRow
    rows: Sequence[FittedRow]


class _Column:
    """The texts of one column, and the widths that it can take."""

    def __init__(self, heading: str, texts: Sequence[str]) -> None:
        self.heading, self.texts = heading, texts
        self.is_numeric = _are_numbers(texts)
        self.paddings = _paddings(texts) if self.is_numeric else [""] * len(texts)
        cells = max(map(_width, map(str.__add__, texts, self.paddings)), default=0.0)
        words = max((_width(word) for text in texts if " " in text for word in text.split(" ")), default=0.0)
        least = cells if self.is_numeric else min(cells, max(_LEAST_FOR_WORDS, words))
        self.least = min(max(least, *map(_width, heading.split(" "))), _MAX_LEAST_WIDTH)
        self.for_cells = max(self.least, cells)
        self.for_heading = max(self.for_cells, _width(heading))

    def cells(self, width: float) -> Iterator[Cell]:
        for text, padding in zip(self.texts, self.paddings, strict=True):
            yield Cell([text], padding) if _width(text + padding) <= width else Cell(_lines(text, width))


def fitted(table: Table) -> list[FittedTable]:
    """Return the parts of a table, from left to right. Most tables have one."""
    rows = list(table)
    body = [row.cells for row in rows if not row.is_heading]
    first, *others = (
        column
        for index, heading in enumerate(table.header)
        for column in _columns(heading, [cells[index] for cells in body])
    )
    parts = []
    for columns in _groups(first, others):
        widths = _widths(columns)
        header = [Cell(_lines(column.heading, width)) for column, width in zip(columns, widths, strict=True)]
        cells = zip(*map(_Column.cells, columns, widths), strict=True)
        fitted_rows = [
            FittedRow([Cell(_lines(row.cells[0], PAGE_WIDTH))], is_heading=True)
            if row.is_heading
            else FittedRow(next(cells), row.role)
            for row in rows
        ]
        parts.append(FittedTable(widths, [column.is_numeric for column in columns], FittedRow(header), fitted_rows))
    return parts


def _columns(heading: str, texts: Sequence[str]) -> list[_Column]:
    """Return a column, or two for the ends of ranges, so that both line up."""
    lows, highs = [text.partition(_RANGE)[0] for text in texts], [text.rpartition(_RANGE)[2] for text in texts]
    if lows != highs and _are_numbers([*lows, *highs]):
        return [_Column(f"{heading} from", lows), _Column(f"{heading} to", highs)]
    return [_Column(heading, texts)]


def _groups(first: _Column, others: Sequence[_Column]) -> list[list[_Column]]:
    groups = [[first]]
    for column in others:
        if len(groups[-1]) > 1 and sum(each.least + COLUMN_GAP for each in groups[-1]) + column.least > PAGE_WIDTH:
            groups.append([first])
        groups[-1].append(column)
    return groups


def _widths(columns: Sequence[_Column]) -> list[float]:
    """Share out the spare room, first to keep cells on one line and then headings. Small needs are met first."""
    widths = [column.least for column in columns]
    for wanted in ([column.for_cells for column in columns], [column.for_heading for column in columns]):
        needs = sorted((wanted[index] - width, index) for index, width in enumerate(widths))
        for served, (need, index) in enumerate(needs):
            share = (PAGE_WIDTH - sum(widths) - COLUMN_GAP * (len(widths) - 1)) / (len(widths) - served)
            widths[index] = wanted[index] if need <= share else widths[index] + max(share, 0)
    return widths


def _are_numbers(texts: Sequence[str]) -> bool:
    return any(texts) and all(_NUMBER.fullmatch(text) for text in texts if text)


def _paddings(numbers: Sequence[str]) -> list[str]:
    """Return what each number lacks of the most decimal places. A fraction or a power stays flush right.

    >>> _paddings(["12", "0.25", "−3.5", "1/3"])
    ['.00', '', '0', '']
    """
    found = [_NUMBER.fullmatch(number) for number in numbers]
    lengths = [len(number["decimals"] or "") if number and not number["rest"] else None for number in found]
    longest = ".".ljust(most, "0") if (most := max(length or 0 for length in lengths)) else ""
    return ["" if length is None else longest[length:] for length in lengths]


def _lines(text: str, width: float) -> list[str]:
    """Break a text at its spaces, or a long name between its parts. Nothing is left out."""
    if _width(text) <= width:
        return [text]
    if " " in text:
        return wrapped(text, width, TABLE_SIZE)
    lines = [""]
    for part in _INSIDE_A_NAME.split(text):
        if _width(lines[-1] + part) <= width:
            lines[-1] += part
        else:
            lines += wrapped(part, width, TABLE_SIZE)
    return list(filter(None, lines))


def _width(text: str) -> float:
    return text_width(text, TABLE_SIZE)
