"""Label placement. Each label in turn takes its best free spot; none overlaps another or leaves the frame.

The frame is a grid of small cells held in one long integer, so testing a spot is a shift and an AND.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.engine.numeric.types import Mask
from explorer.figures.geometry2d import XY, Rect, Segment, between, centre, is_inside, sides_of
from explorer.figures.scene import ASCENT, DESCENT, SHARE_BEFORE_ANCHOR, Align, Element, Lines, Mark, Text
from explorer.figures.style import Links, Style
from explorer.figures.text_metrics import FONT_SIZE, shortened, text_width

_CELL = 3
_LINE_HEIGHT = 1.25
_COST_OF_CROSSING = 0.6  # for each cell that a line runs through
_COST_OF_CROWDING = 4.0
_MAX_AN_OPTIONAL_LABEL_PAYS = 9.0
_LEADER_FROM = 19.0


class LabelPosition(NamedTuple):
    cost: float
    centre: XY
    align: Align = "centre"
    angle: float = 0.0
    leader: Segment | None = None


Spots = Callable[[float, float], Iterable[LabelPosition]]  # for a width and a height, cheapest first


class LabelRequest(NamedTuple):
    text: str
    style: Style
    positions: Spots
    rank: int  # lower ranks choose first; above 0, a label may be left out; below −1, it belongs to an axis
    links: Links = ()
    size: float = FONT_SIZE
    is_bold: bool = False
    may_wrap: bool = False
    shuns_crowds: bool = False


def beside(at: XY, gap: float) -> Spots:
    def positions(width: float, height: float) -> Iterator[LabelPosition]:
        for ring, distance in enumerate((gap, gap + 9, gap + 26, gap + 48, gap + 80)):
            for order, (across, down) in enumerate(_AROUND):
                reach = distance * (0.75 if across and down else 1)
                near = (at[0] + across * reach, at[1] + down * reach)
                middle = (near[0] + across * width / 2, near[1] + down * height / 2)
                leader = (between(at, near, gap / distance), near) if distance > _LEADER_FROM else None
                yield LabelPosition(2.5 * ring + 0.1 * order, middle, _ALIGNS[across], leader=leader)

    return positions


_AROUND = ((1, -1), (1, 0), (-1, -1), (-1, 0), (1, 1), (-1, 1), (0, -1), (0, 1))
_ALIGNS: dict[int, Align] = {1: "left", 0: "centre", -1: "right"}


def along(segment: Segment, outward: XY) -> Spots:
    """On either side of a line, near its ends, and first on the side that it does not allow."""
    start, end = sorted(segment)
    length = math.dist(start, end)
    angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    angle = 0.0 if abs(angle) < 0.01 else -90.0 if abs(angle) > 89.9 else angle

    def positions(width: float, height: float) -> Iterator[LabelPosition]:
        margin = (width / 2 + 14) / max(length, 1.0)
        if margin > 0.5:
            return
        for order, share in enumerate((0.97, 0.03, 0.85, 0.15, 0.7, 0.3, 0.5)):
            x, y = between(start, end, margin + share * (1 - 2 * margin))
            for side in (1, -1):
                lift = side * (height / 2 + 2.5)
                yield LabelPosition(
                    0.4 * order + 0.15 * (side < 0), (x + outward[0] * lift, y + outward[1] * lift), "centre", angle
                )

    return positions


def within(polygon: Sequence[XY], others: Sequence[Sequence[XY]] = (), may_leave: bool = True) -> Spots:
    """Inside a polygon but outside the others; failing that, beside one of its sides."""

    def positions(width: float, height: float) -> Iterator[LabelPosition]:
        middle = centre(polygon)
        midpoints = [between(*side, 0.5) for side in sides_of(polygon[:12])]
        towards = [*midpoints[:: 1 + len(midpoints) // 7], *polygon[: 12 : 1 + len(midpoints) // 5]]
        trials = [middle, *(between(middle, each, share) for share in (0.35, 0.6, 0.8) for each in towards)]
        xs, ys = zip(*polygon, strict=True)
        trials = trials if max(xs) - min(xs) > width and max(ys) - min(ys) > height else []
        for order, (x, y) in enumerate(trials):
            if any(is_inside((x, y), other) for other in others):
                continue
            box = Rect(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
            if all(is_inside(corner, polygon) for corner in box.corners):
                yield LabelPosition(2 * order / len(trials), (x, y))
        if not may_leave:
            return
        for x, y in midpoints:
            distance = math.dist((x, y), middle)
            across, down = ((x - middle[0]) / distance, (y - middle[1]) / distance) if distance > 1 else (0.6, -0.8)
            reach = 6 + abs(across) * width / 2 + abs(down) * height / 2
            outside = (x + across * reach, y + down * reach)
            if not any(is_inside(outside, other) for other in others):
                yield LabelPosition(3, outside)
        for position in beside(middle, 8)(width, height):
            yield position._replace(cost=position.cost + 4)

    return positions


def exactly(at: XY, direction: XY) -> Spots:
    """Touching a point from one side, or not at all."""

    def positions(width: float, height: float) -> Iterator[LabelPosition]:
        reach = abs(direction[0]) * width / 2 + abs(direction[1]) * height / 2
        yield LabelPosition(0, (at[0] + direction[0] * reach, at[1] + direction[1] * reach))

    return positions


class LabelPlacer:
    def __init__(self, frame: Rect, strokes: Sequence[Segment], marks: Iterable[Mark], crowd: Sequence[XY]) -> None:
        """`crowd` is the outline of the busiest shape."""
        self._frame, self._crowd = frame, crowd
        self._stride = int(frame.right // _CELL) + 2
        self._crossed = self._cells_of_lines(strokes)
        self._taken = 0
        self.struck: list[Text] = []  # labels that found no spot clear of lines
        for mark in marks:
            self._taken |= self._footprint(LabelPosition(0, mark.at), 2 * mark.radius - _CELL, 2 * mark.radius - _CELL)[
                0
            ]

    def place(self, label_requests: Iterable[LabelRequest], moved: Mapping[str, XY]) -> list[Element]:
        """`moved` holds the centres that the reader chose for some labels, by their text."""
        elements: list[Element] = []
        for request in sorted(
            label_requests, key=lambda request: (request.rank > -2, request.text not in moved, request.rank)
        ):
            room = 0.6 * self._frame.width
            lines = [shortened(line, room, request.size, request.is_bold) for line in _lines(request, room)]
            width = max(text_width(line, request.size, request.is_bold) for line in lines)
            height = request.size * (ASCENT + DESCENT + _LINE_HEIGHT * (len(lines) - 1))
            position = self._best_spot(request, width, height, moved.get(request.text) if request.rank > -2 else None)
            if position is not None:
                written = list(_written(request, lines, position, width, height))
                elements += written
                if self._footprint(position, width, height)[1] & self._crossed:
                    self.struck += [each for each in written if isinstance(each, Text)]
        return elements

    def _best_spot(self, request: LabelRequest, width: float, height: float, chosen: XY | None) -> LabelPosition | None:
        best, best_cells = None, 0
        least = math.inf if request.rank <= 0 else _MAX_AN_OPTIONAL_LABEL_PAYS
        positions = request.positions(width, height)
        if chosen is not None:
            usual = list(positions)
            positions = [LabelPosition(-math.inf, chosen, angle=usual[0].angle if usual else 0.0), *usual]
        for position in positions:
            if position.cost >= least:
                break
            cells, core = self._footprint(position, width, height)
            if not cells or cells & self._taken:
                continue
            cost = position.cost + _COST_OF_CROSSING * (core & self._crossed).bit_count()
            if cost < least and request.shuns_crowds and is_inside(position.centre, self._crowd):
                cost += _COST_OF_CROWDING
            if cost < least:
                best, best_cells, least = position, cells, cost
        self._taken |= best_cells
        return best

    def _footprint(self, position: LabelPosition, width: float, height: float) -> tuple[int, int]:
        """The cells that a label takes, and those in which a line would strike it through. 0 if it juts out."""
        shape = _shape(math.ceil(width), math.ceil(height), round(position.angle), self._stride)
        frame, left, top = self._frame, position.centre[0] - shape.width / 2, position.centre[1] - shape.height / 2
        if (
            left < frame.left
            or top < frame.top
            or left + shape.width > frame.right
            or top + shape.height > frame.bottom
        ):
            return 0, 0
        shift = int(top // _CELL) * self._stride + int(left // _CELL)
        return shape.cells << shift, shape.core << shift

    def _cells_of_lines(self, strokes: Sequence[Segment]) -> int:
        if not strokes:
            return 0
        ends = np.array([(*start, *end) for start, end in strokes]) / _CELL
        starts, spans = ends[:, :2], ends[:, 2:] - ends[:, :2]
        counts = np.abs(spans).max(axis=1).astype(int) + 2
        owner = np.repeat(np.arange(len(ends)), counts)
        shares = (np.arange(len(owner)) - np.repeat(counts.cumsum() - counts, counts)) / (counts[owner] - 1)
        columns, rows = (starts[owner] + spans[owner] * shares[:, None]).astype(int).T
        grid = np.zeros((int(self._frame.bottom // _CELL) + 2, self._stride), bool)
        grid[rows.clip(0, len(grid) - 1), columns.clip(0, self._stride - 1)] = True
        return _bits(grid)


class _Shape(NamedTuple):
    width: float
    height: float
    cells: int
    core: int


@lru_cache(maxsize=2048)
def _shape(width: int, height: int, angle: int, stride: int) -> _Shape:
    """A turned rectangle on the grid. It covers every cell that it can touch, wherever in the first it starts."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    slant = 2.0 if angle % 90 else 0.0  # for the part of a degree that was rounded off
    wide, high = abs(cos) * width + abs(sin) * height + slant, abs(sin) * width + abs(cos) * height + slant
    across = np.arange(min(math.ceil(wide / _CELL) + 1, stride)) * _CELL - wide / 2
    down = np.arange(math.ceil(high / _CELL) + 1)[:, None] * _CELL - high / 2
    along, beside = np.abs(across * cos + down * sin), np.abs(down * cos - across * sin)
    reach = _CELL * (abs(cos) + abs(sin)) + slant / 2
    grid = np.zeros((2, len(down), stride), bool)
    grid[0, :, : len(across)] = (along < width / 2 + reach) & (beside < height / 2 + reach)
    grid[1, :, : len(across)] = (along < width / 2) & (beside < height / 2 - 2)
    return _Shape(wide, high, _bits(grid[0]), _bits(grid[1]))


def _bits(grid: Mask) -> int:
    return int.from_bytes(np.packbits(grid, bitorder="little").tobytes(), "little")


def _lines(request: LabelRequest, room: float) -> list[str]:
    if "\n" in request.text:
        return request.text.split("\n")
    spaces = [index for index, letter in enumerate(request.text) if letter == " "]
    is_cramped = request.rank > -2 and text_width(request.text, request.size, request.is_bold) > room
    if not spaces or not (is_cramped or (request.may_wrap and len(request.text) >= 20)):
        return [request.text]
    split = min(spaces, key=lambda index: abs(index - len(request.text) / 2))
    return [request.text[:split], request.text[split + 1 :]]


def _written(
    request: LabelRequest, lines: Sequence[str], position: LabelPosition, width: float, height: float
) -> Iterator[Element]:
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
            request.text * (request.rank > -2),
        )
