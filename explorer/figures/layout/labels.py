"""Label placement, the last part of `lay_out`. No label overlaps another or a marker, or leaves the frame.

The method is greedy: in order of rank, each label takes the cheapest of its positions that is still free. Lines that
would cross it add to the cost.

The frame is a grid of small cells. A set of cells is one long integer with a bit for each cell, row after row, so
testing a position is a shift and an AND.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.engine.numeric.types import Mask
from explorer.figures.geometry2d import XY, Rect, Segment, is_inside
from explorer.figures.layout.label_positions import Candidates, LabelPosition
from explorer.figures.scene import ASCENT, DESCENT, SHARE_BEFORE_ANCHOR, Element, Lines, Mark, Text
from explorer.figures.style import Links, Style
from explorer.figures.text_metrics import FONT_SIZE, shortened, text_width

_CELL = 3  # pixels
_LINE_HEIGHT = 1.25
_COST_OF_CROSSING = 0.6  # for each cell that a line runs through
_COST_OF_BUSY_AREA = 4.0
_MAX_COST_IF_OPTIONAL = 9.0


class Rank(IntEnum):
    """How much a label matters. Lower ranks choose their positions first."""

    AXIS_NAME = auto()
    TICK = auto()
    PROMINENT_POINT = auto()
    ESSENTIAL = auto()  # the ranks after this one are left out where they have no good position
    SHAPE = auto()
    POINT = auto()
    CONSTRAINT = auto()


class LabelRequest(NamedTuple):
    """A label that waits to be placed."""

    text: str
    style: Style
    positions: Candidates
    rank: Rank
    links: Links = ()
    size: float = FONT_SIZE
    is_bold: bool = False
    may_wrap: bool = False  # a long text takes two lines even where one would fit
    avoids_busy_area: bool = False

    @property
    def is_on_axis(self) -> bool:
        """Whether the label belongs to an axis, and so can be neither moved nor wrapped."""
        return self.rank <= Rank.TICK


class LabelPlacer:
    """Places the labels of one scene, if possible clear of the strokes and outside the polygon `busy_area`."""

    def __init__(self, frame: Rect, strokes: Sequence[Segment], marks: Iterable[Mark], busy_area: Sequence[XY]) -> None:
        self._frame, self._busy_area = frame, busy_area
        self._stride = int(frame.right // _CELL) + 2  # cells in a row of the grid
        self._crossed = self._cells_of_lines(strokes)
        self._taken = 0
        self.crossed_texts: list[Text] = []  # placed where a line runs through them
        for mark in marks:
            side = 2 * mark.radius - _CELL
            cells, _ = self._footprint(LabelPosition(0, mark.at), side, side)
            self._taken |= cells

    def place(self, label_requests: Iterable[LabelRequest], moved: Mapping[str, XY]) -> list[Element]:
        """Return the text and leader lines of the labels that find a position.

        `moved` holds the centres that the user chose for some labels, by their text. Only the axes go before those.
        """

        def order(request: LabelRequest) -> tuple[bool, bool, Rank]:
            return not request.is_on_axis, request.text not in moved, request.rank

        elements: list[Element] = []
        max_width = 0.6 * self._frame.width
        for request in sorted(label_requests, key=order):
            lines = [shortened(line, max_width, request.size, request.is_bold) for line in _wrapped(request, max_width)]
            width = max(text_width(line, request.size, request.is_bold) for line in lines)
            height = request.size * (ASCENT + DESCENT + _LINE_HEIGHT * (len(lines) - 1))
            moved_to = None if request.is_on_axis else moved.get(request.text)
            position = self._take_best_position(request, width, height, moved_to)
            if position is None:
                continue
            label = list(_label_elements(request, lines, position, width, height))
            elements += label
            _, core = self._footprint(position, width, height)
            if core & self._crossed:
                self.crossed_texts += [element for element in label if isinstance(element, Text)]
        return elements

    def _take_best_position(
        self, request: LabelRequest, width: float, height: float, moved_to: XY | None
    ) -> LabelPosition | None:
        """Return the cheapest free position and mark its cells as taken, or return None."""
        best, best_cells = None, 0
        best_cost = math.inf if request.rank <= Rank.ESSENTIAL else _MAX_COST_IF_OPTIONAL
        positions = request.positions(width, height)
        if moved_to is not None:
            usual = list(positions)
            positions = [LabelPosition(-math.inf, moved_to, angle=usual[0].angle if usual else 0.0), *usual]
        for position in positions:
            if position.cost >= best_cost:
                break
            cells, core = self._footprint(position, width, height)
            if not cells or cells & self._taken:
                continue
            cost = position.cost + _COST_OF_CROSSING * (core & self._crossed).bit_count()
            if cost < best_cost and request.avoids_busy_area and is_inside(position.centre, self._busy_area):
                cost += _COST_OF_BUSY_AREA
            if cost < best_cost:
                best, best_cells, best_cost = position, cells, cost
        self._taken |= best_cells
        return best

    def _footprint(self, position: LabelPosition, width: float, height: float) -> tuple[int, int]:
        """Return the cells and the core of a label at this position. Both are empty if it leaves the frame."""
        stencil = _stencil(math.ceil(width), math.ceil(height), round(position.angle), self._stride)
        left, top = position.centre[0] - stencil.width / 2, position.centre[1] - stencil.height / 2
        right, bottom = left + stencil.width, top + stencil.height
        frame = self._frame
        if left < frame.left or top < frame.top or right > frame.right or bottom > frame.bottom:
            return 0, 0
        shift = int(top // _CELL) * self._stride + int(left // _CELL)
        return stencil.cells << shift, stencil.core << shift

    def _cells_of_lines(self, strokes: Sequence[Segment]) -> int:
        """Return the cells that the strokes run through, found by sampling each at least once in a cell's width."""
        if not strokes:
            return 0
        ends = np.array([(*start, *end) for start, end in strokes]) / _CELL
        starts, spans = ends[:, :2], ends[:, 2:] - ends[:, :2]
        counts = np.abs(spans).max(axis=1).astype(int) + 2  # samples on each stroke
        owner = np.repeat(np.arange(len(ends)), counts)  # the stroke of each sample
        shares = (np.arange(len(owner)) - np.repeat(counts.cumsum() - counts, counts)) / (counts[owner] - 1)
        columns, rows = (starts[owner] + spans[owner] * shares[:, None]).astype(int).T
        grid = np.zeros((int(self._frame.bottom // _CELL) + 2, self._stride), bool)
        grid[rows.clip(0, len(grid) - 1), columns.clip(0, self._stride - 1)] = True
        return _bits(grid)


class _Stencil(NamedTuple):
    """The bounding box of a rotated label, and its cells when that box is at the top left of the grid."""

    width: float
    height: float
    cells: int  # all that the label may touch
    core: int  # the cells in which a line would strike it through


@lru_cache(maxsize=2048)
def _stencil(width: int, height: int, angle: int, stride: int) -> _Stencil:
    """Rasterise a rotated rectangle. It covers every cell that it can touch, wherever in the first it starts."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    slant = 2.0 if angle % 90 else 0.0  # for the part of a degree that was rounded off
    box_width = abs(cos) * width + abs(sin) * height + slant
    box_height = abs(sin) * width + abs(cos) * height + slant
    across = np.arange(min(math.ceil(box_width / _CELL) + 1, stride)) * _CELL - box_width / 2
    down = np.arange(math.ceil(box_height / _CELL) + 1)[:, None] * _CELL - box_height / 2
    lengthwise, crosswise = np.abs(across * cos + down * sin), np.abs(down * cos - across * sin)
    reach = _CELL * (abs(cos) + abs(sin)) + slant / 2
    grid = np.zeros((2, len(down), stride), bool)
    grid[0, :, : len(across)] = (lengthwise < width / 2 + reach) & (crosswise < height / 2 + reach)
    grid[1, :, : len(across)] = (lengthwise < width / 2) & (crosswise < height / 2 - 2)
    return _Stencil(box_width, box_height, _bits(grid[0]), _bits(grid[1]))


def _bits(grid: Mask) -> int:
    """Return a grid of cells as one integer, whose lowest bit is the top left cell."""
    return int.from_bytes(np.packbits(grid, bitorder="little").tobytes(), "little")


def _wrapped(request: LabelRequest, max_width: float) -> list[str]:
    """Return the lines of a label. A long one is broken at the space nearest its middle."""
    text = request.text
    if "\n" in text:
        return text.split("\n")
    spaces = [index for index, letter in enumerate(text) if letter == " "]
    is_too_wide = not request.is_on_axis and text_width(text, request.size, request.is_bold) > max_width
    is_long = request.may_wrap and len(text) >= 20
    if not spaces or not (is_too_wide or is_long):
        return [text]
    split = min(spaces, key=lambda index: abs(index - len(text) / 2))
    return [text[:split], text[split + 1 :]]


def _label_elements(
    request: LabelRequest, lines: Sequence[str], position: LabelPosition, width: float, height: float
) -> Iterator[Element]:
    """Yield the leader line of a placed label, if it has one, and a `Text` for each of its lines."""
    if position.leader is not None:
        yield Lines([position.leader], Style(request.style.role, 0.8, opacity=0.7, shade=request.style.shade))
    cos, sin = math.cos(math.radians(position.angle)), math.sin(math.radians(position.angle))
    across = (SHARE_BEFORE_ANCHOR[position.align] - 0.5) * width
    for index, line in enumerate(lines):
        down = request.size * (ASCENT + _LINE_HEIGHT * index) - height / 2
        at = (position.centre[0] + across * cos - down * sin, position.centre[1] + across * sin + down * cos)
        yield Text(
            at,
            line,
            request.style,
            position.align,
            position.angle,
            request.size,
            request.is_bold,
            request.links,
            "" if request.is_on_axis else request.text,
        )
