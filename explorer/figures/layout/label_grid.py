"""The room for labels: the frame as a grid of small cells, with what stands in each.

A set of cells is one long integer with a bit for each cell, row after row. So testing a position is a shift and an
AND, and a dozen of those find every position in the frame at which a label fits.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from explorer.engine.numeric.types import Array, Mask
from explorer.figures.geometry2d import XY, Box, Rect, Segment, area, half_planes_of
from explorer.figures.scene import Mark

CELL = 2  # pixels
Cells: TypeAlias = int
_COSTS_OF_CROSSING = (0.15, 0.6, 3.0)  # for each cell of a faint line, of an outline and of a prominent line
_SPACE_AROUND_TEXT = (3.0, 1.0)


class LabelGrid:
    """The cells of a frame that lines, markers and the labels so far take up.

    `lines` holds the faint lines, the outlines and the prominent lines. A label may interrupt those at a cost, but
    never covers a marker or one of `arrow_heads`. `busy_area` is a polygon that labels should rather stay out of.
    """

    def __init__(
        self,
        frame: Rect,
        lines: Sequence[Sequence[Segment]],
        arrow_heads: Sequence[Segment],
        marks: Iterable[Mark],
        busy_area: Sequence[XY],
    ) -> None:
        self.frame, self.busy_area = frame, busy_area
        # The last column is never free, which keeps a label from running on into the next row.
        self._rows, self._stride = int(frame.bottom // CELL) + 2, int(frame.right // CELL) + 2
        left, top = math.ceil(frame.left / CELL), math.ceil(frame.top / CELL)
        self._whole = (
            _block(max(0, self._stride - 2 - left), self._rows - 2 - top, self._stride) << top * self._stride + left
        )
        self._lines = [self._cells_of_lines(segments) for segments in lines]
        faint, outlines, prominent = self._lines
        self.lines_to_avoid = (faint | outlines | prominent, outlines | prominent, prominent, 0)  # ever fewer
        self.marks = self._cells_of_lines(arrow_heads)
        for mark in marks:
            self.marks |= self._cells_of_box(Box(mark.at, 2 * mark.radius, 2 * mark.radius))
        self.clear()

    def clear(self) -> None:
        """Remove all labels."""
        self.texts = self.leaders = 0
        self._taken = self.marks

    def take(self, box: Box, leader: Segment | None) -> None:
        """Note a label and its leader."""
        self.texts |= self._cells_of_box(box.grown(*_SPACE_AROUND_TEXT))
        self._taken |= self.texts
        if leader is not None:
            line = self.cells_of_line(leader)
            line |= line << 1 | line >> 1  # widened diagonally too, since its samples can skip the corner of a cell
            self.leaders |= line | line << self._stride | line >> self._stride
            self._taken |= self.leaders

    def cost_of(self, box: Box) -> float:
        """Return the cost of the lines that a label would interrupt. It is infinite where the label cannot stand."""
        (x, y), (width, height), frame = box.centre, _extent(box.width, box.height, box.angle), self.frame
        if not (frame.left + width / 2 <= x <= frame.right - width / 2):
            return math.inf
        if not (frame.top + height / 2 <= y <= frame.bottom - height / 2):
            return math.inf
        cells, first = self._stamp(box)
        if cells & self._taken >> first:
            return math.inf
        core, first = self._stamp(box, is_core=True)
        if not core & self.lines_to_avoid[0] >> first:
            return 0.0
        counts = ((core & cells >> first).bit_count() for cells in self._lines)
        return sum(cost * count for cost, count in zip(_COSTS_OF_CROSSING, counts, strict=True))

    def free(self, avoided: Cells) -> Cells:
        """Return the cells that are neither taken nor avoided."""
        return self._whole ^ (self._whole & (self._taken | avoided))

    def fitting(self, cells: Cells, width: float, height: float) -> Cells:
        """Return the top left cell of every upright box of this size that lies in the cells."""
        for size, unit in ((width, 1), (height, self._stride)):
            count, done = math.ceil(size / CELL), 1
            while cells and done < count:
                step = min(done, count - done)
                cells &= cells >> step * unit
                done += step
        return cells

    def centres(self, fitting: Cells, width: float, height: float, near: Rect, step: int = 1) -> tuple[Array, Array]:
        """Return x and y of the centres within `near` of the boxes that `fitting` found, in every `step`-th cell."""
        across, down = math.ceil(width / CELL) * CELL / 2, math.ceil(height / CELL) * CELL / 2
        left, top = max(0, int((near.left - across) // CELL)), max(0, int((near.top - down) // CELL))
        right, bottom = max(0, int((near.right - across) // CELL) + 1), max(0, int((near.bottom - down) // CELL) + 1)
        left, top = left - left % step, top - top % step  # so that the choice holds still while `near` moves
        rows, columns = self.mask(fitting, top, bottom)[::step, left:right:step].nonzero()
        return (left + step * columns) * CELL + across, (top + step * rows) * CELL + down

    def nearest_centre(self, fitting: Cells, width: float, height: float, to: XY) -> XY:
        """Return the centre nearest to a point among the boxes that `fitting` found, of which there must be one."""
        reach = 12.0
        while True:
            xs, ys = self.centres(
                fitting, width, height, Rect(to[0] - reach, to[1] - reach, to[0] + reach, to[1] + reach)
            )
            if len(xs):
                best = ((xs - to[0]) ** 2 + (ys - to[1]) ** 2).argmin()
                return float(xs[best]), float(ys[best])
            reach *= 3

    def mask(self, cells: Cells, top: int = 0, bottom: int | None = None) -> Mask:
        """Return a set of cells as an array of its rows from `top` to before `bottom`."""
        count = max(0, min(self._rows, self._rows if bottom is None else bottom) - top) * self._stride
        cells = cells >> top * self._stride & (1 << count) - 1
        packed = np.frombuffer(cells.to_bytes(count // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, count=count, bitorder="little").view(bool).reshape(-1, self._stride)

    def cells_of_polygon(self, polygon: Sequence[XY], is_touching: bool = False) -> Cells:
        """Return the cells that lie wholly in a convex polygon, or all that it may touch."""
        return _rasterised(tuple(polygon), is_touching, self._rows, self._stride)

    def cells_of_line(self, segment: Segment) -> Cells:
        """Return the cells that one segment runs through."""
        return self._cells_of_lines([segment])

    def _cells_of_box(self, box: Box) -> Cells:
        cells, first = self._stamp(box)
        return cells << first

    def _stamp(self, box: Box, is_core: bool = False) -> tuple[Cells, int]:
        """Return the cells that a box may touch, moved to the top left of the grid, and the number of the first.

        Its core is the cells in which a line would run through its letters.
        """
        (x, y), width, height, angle = box
        if angle % 90:
            cells, width, height = _stencil(math.ceil(width), math.ceil(height), round(angle), self._stride, is_core)
            first = int((y - height / 2) // CELL) * self._stride + int((x - width / 2) // CELL)
            return (cells, first) if first >= 0 else (cells >> -first, 0)
        width, height = _extent(width, height - 3 * is_core, angle)
        left, top = max(0, int((x - width / 2) // CELL)), max(0, int((y - height / 2) // CELL))
        right, bottom = min(self._stride, math.ceil((x + width / 2) / CELL)), math.ceil((y + height / 2) / CELL)
        return _block(max(0, right - left), bottom - top, self._stride), top * self._stride + left

    def _cells_of_lines(self, segments: Sequence[Segment]) -> Cells:
        """Return the cells that the segments run through, found by sampling each at least once in a cell's width."""
        return _traced(tuple(segments), self._rows, self._stride)


@lru_cache(maxsize=32)  # many lines hold still during a drag
def _traced(segments: tuple[Segment, ...], row_count: int, stride: int) -> Cells:
    if not segments:
        return 0
    x, y, end_x, end_y = np.array([(*start, *end) for start, end in segments]).T / CELL
    across, down = end_x - x, end_y - y
    counts = np.maximum(np.abs(across), np.abs(down)).astype(int) + 2  # samples on each segment
    steps = np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)
    columns = (x.repeat(counts) + (across / (counts - 1)).repeat(counts) * steps).astype(int)
    rows = (y.repeat(counts) + (down / (counts - 1)).repeat(counts) * steps).astype(int)
    grid = np.zeros(row_count * stride, bool)
    grid.put(rows * stride + columns, True, mode="clip")
    return _bits(grid)


def _extent(width: float, height: float, angle: float) -> XY:
    """Return the width and height of the upright rectangle around a turned one."""
    if not angle:
        return width, height
    cos, sin = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
    return cos * width + sin * height, sin * width + cos * height


@lru_cache(maxsize=64)  # most polygons hold still during a drag
def _rasterised(polygon: tuple[XY, ...], is_touching: bool, rows: int, stride: int) -> Cells:
    if area(polygon) < 1:
        return 0
    xs, ys = zip(*polygon, strict=True)
    top, bottom = max(0, int(min(ys) // CELL)), min(rows, int(max(ys) // CELL) + 1)
    a, b, c = np.array(half_planes_of(polygon)).T[:, :, None]
    c = c + (np.abs(a) + np.abs(b)) * CELL * (-0.5 if is_touching else 0.5)
    a = np.where(np.abs(a) < 1e-9, 1e-9, a)
    limits = -(b * (np.arange(top, bottom) + 0.5) * CELL + c) / a  # of each side in each row
    first = np.where(a < 0, limits, -np.inf).max(axis=0, initial=min(xs) - CELL / 2)
    last = np.where(a > 0, limits, np.inf).min(axis=0, initial=max(xs) + CELL / 2)
    ends = np.array([np.ceil(first / CELL - 0.5), np.floor(last / CELL - 0.5)]).clip(-1, stride).astype(np.int16)
    columns = np.arange(stride, dtype=np.int16)
    return _bits((ends[0, :, None] <= columns) & (columns <= ends[1, :, None])) << top * stride


@lru_cache(maxsize=1024)
def _block(columns: int, rows: int, stride: int) -> Cells:
    """Return a rectangle of cells at the top left of the grid."""
    return sum(((1 << columns) - 1) << row * stride for row in range(rows))


@lru_cache(maxsize=1024)
def _stencil(width: int, height: int, angle: int, stride: int, is_core: bool) -> tuple[Cells, float, float]:
    """Return the cells of a turned rectangle at the top left of the grid, and the size of the upright one around it.

    They are all that it can touch, wherever in the first cell it starts, or else only its core.
    """
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    slant = width / 200 + 0.2  # for the part of a degree that was rounded off
    box_width, box_height = (size + 2 * slant for size in _extent(width, height, angle))
    across = np.arange(min(math.ceil(box_width / CELL) + 1, stride)) * CELL - box_width / 2
    down = np.arange(math.ceil(box_height / CELL) + 1)[:, None] * CELL - box_height / 2
    lengthwise, crosswise = np.abs(across * cos + down * sin), np.abs(down * cos - across * sin)
    reach = CELL * (abs(cos) + abs(sin)) + slant
    at_ends, at_sides = (0.0, -1.5 - slant) if is_core else (reach, reach)
    grid = np.zeros((len(down), stride), bool)
    grid[:, : len(across)] = (lengthwise < width / 2 + at_ends) & (crosswise < height / 2 + at_sides)
    return _bits(grid), box_width, box_height


def _bits(grid: Mask) -> Cells:
    """Return an array of cells as one integer, whose lowest bit is the top left cell."""
    return int.from_bytes(np.packbits(grid, bitorder="little").tobytes(), "little")
