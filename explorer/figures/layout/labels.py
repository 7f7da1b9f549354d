"""Label placement. Each label in turn takes its best free spot; none overlaps another or leaves the frame.

The frame is a grid of small cells held in one long integer, so testing a spot is a shift and an AND.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.figures.layout.metrics import FONT_SIZE, shortened, text_width
from explorer.figures.layout.plane import XY, Rect, Segment, between, centre, is_inside, sides_of
from explorer.figures.look import Links, Look
from explorer.figures.scene import ASCENT, DESCENT, SHARE_BEFORE_ANCHOR, Align, Element, Lines, Mark, Text

_CELL = 3
_LINE_HEIGHT = 1.25
_COST_OF_CROSSING = 0.6  # for each cell that a line runs through
_COST_OF_CROWDING = 4.0
_MOST_AN_OPTIONAL_LABEL_PAYS = 9.0
_LEADER_FROM = 22.0


class Spot(NamedTuple):
    cost: float
    centre: XY
    align: Align = "centre"
    angle: float = 0.0
    leader: Segment | None = None


Spots = Callable[[float, float], Iterable[Spot]]  # for a width and a height, cheapest first


class Wish(NamedTuple):
    text: str
    look: Look
    spots: Spots
    rank: int  # lower ranks choose first; above 0, a label may be left out
    links: Links = ()
    size: float = FONT_SIZE
    is_bold: bool = False
    may_wrap: bool = False
    shuns_crowds: bool = False


def beside(at: XY, gap: float) -> Spots:
    def spots(width: float, height: float) -> Iterator[Spot]:
        for ring, distance in enumerate((gap, gap + 9, gap + 26, gap + 48, gap + 80)):
            for order, (across, down) in enumerate(_AROUND):
                reach = distance * (0.75 if across and down else 1)
                near = (at[0] + across * reach, at[1] + down * reach)
                middle = (near[0] + across * width / 2, near[1] + down * height / 2)
                leader = (between(at, near, gap / distance), near) if distance > _LEADER_FROM else None
                yield Spot(2.5 * ring + 0.1 * order, middle, _ALIGNS[across], leader=leader)

    return spots


_AROUND = ((1, -1), (1, 0), (-1, -1), (-1, 0), (1, 1), (-1, 1), (0, -1), (0, 1))
_ALIGNS: dict[int, Align] = {1: "left", 0: "centre", -1: "right"}


def along(segment: Segment, outward: XY) -> Spots:
    """On either side of a line, near its ends, and first on the side that it does not allow."""
    start, end = sorted(segment)
    length = math.dist(start, end)
    angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    angle = 0.0 if abs(angle) < 0.01 else -90.0 if abs(angle) > 89.9 else angle

    def spots(width: float, height: float) -> Iterator[Spot]:
        margin = (width / 2 + 14) / max(length, 1.0)
        if margin > 0.5:
            return
        for order, share in enumerate((0.97, 0.03, 0.85, 0.15, 0.7, 0.3, 0.5)):
            x, y = between(start, end, margin + share * (1 - 2 * margin))
            for side in (1, -1):
                lift = side * (height / 2 + 2.5)
                yield Spot(
                    0.4 * order + 0.15 * (side < 0), (x + outward[0] * lift, y + outward[1] * lift), "centre", angle
                )

    return spots


def within(polygon: Sequence[XY], smaller: Sequence[Sequence[XY]] = ()) -> Spots:
    """Inside a polygon but outside the smaller ones; failing that, beside one of its sides."""

    def spots(width: float, height: float) -> Iterator[Spot]:
        middle = centre(polygon)
        midpoints = [between(*side, 0.5) for side in sides_of(polygon[:12])]
        towards = [*midpoints, *polygon[:12]]
        trials = [middle, *(between(middle, each, share) for share in (0.35, 0.55, 0.72, 0.85) for each in towards)]
        for order, (x, y) in enumerate(trials):
            if any(is_inside((x, y), other) for other in smaller):
                continue
            box = Rect(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
            if all(is_inside(corner, polygon) for corner in box.corners):
                yield Spot(2 * order / len(trials), (x, y))
        for x, y in midpoints:
            distance = math.dist((x, y), middle)
            across, down = ((x - middle[0]) / distance, (y - middle[1]) / distance) if distance > 1 else (0.6, -0.8)
            reach = 6 + abs(across) * width / 2 + abs(down) * height / 2
            yield Spot(3, (x + across * reach, y + down * reach))
        for spot in beside(middle, 8)(width, height):
            yield spot._replace(cost=spot.cost + 4)

    return spots


def exactly(at: XY, direction: XY) -> Spots:
    """Touching a point from one side, or not at all."""

    def spots(width: float, height: float) -> Iterator[Spot]:
        reach = abs(direction[0]) * width / 2 + abs(direction[1]) * height / 2
        yield Spot(0, (at[0] + direction[0] * reach, at[1] + direction[1] * reach))

    return spots


class Placer:
    def __init__(self, frame: Rect, strokes: Sequence[Segment], marks: Iterable[Mark], crowd: Sequence[XY]) -> None:
        """`crowd` is the outline of the busiest shape."""
        self._frame, self._crowd = frame, crowd
        self._stride = int(frame.right // _CELL) + 2
        self._crossed = self._cells_of_lines(strokes)
        self._taken = 0
        self.struck: list[Text] = []  # labels that found no spot clear of lines
        for mark in marks:
            self._taken |= self._cells(mark.at, 2 * mark.radius, 2 * mark.radius)

    def place(self, wishes: Iterable[Wish], moved: Mapping[str, XY]) -> list[Element]:
        """`moved` holds the centres that the reader chose for some labels, by their text."""
        elements: list[Element] = []
        for wish in sorted(wishes, key=lambda wish: (wish.text not in moved, wish.rank)):
            lines = [shortened(line, 0.6 * self._frame.width, wish.size, wish.is_bold) for line in _lines(wish)]
            width = max(text_width(line, wish.size, wish.is_bold) for line in lines)
            height = wish.size * (ASCENT + DESCENT + _LINE_HEIGHT * (len(lines) - 1))
            spot = self._best_spot(wish, width, height, moved.get(wish.text))
            if spot is not None:
                written = list(_written(wish, lines, spot, width, height))
                elements += written
                if self._footprint(spot, width, height)[1] & self._crossed:
                    self.struck += [each for each in written if isinstance(each, Text)]
        return elements

    def _best_spot(self, wish: Wish, width: float, height: float, chosen: XY | None) -> Spot | None:
        best, best_cells = None, 0
        least = math.inf if wish.rank <= 0 else _MOST_AN_OPTIONAL_LABEL_PAYS
        spots = wish.spots(width, height)
        if chosen is not None:
            usual = list(spots)
            spots = [Spot(-math.inf, chosen, angle=usual[0].angle if usual else 0.0), *usual]
        for spot in spots:
            if spot.cost >= least:
                break
            cells, core = self._footprint(spot, width, height)
            if not cells or cells & self._taken:
                continue
            cost = spot.cost + _COST_OF_CROSSING * (core & self._crossed).bit_count()
            if cost < least and wish.shuns_crowds and is_inside(spot.centre, self._crowd):
                cost += _COST_OF_CROWDING
            if cost < least:
                best, best_cells, least = spot, cells, cost
        self._taken |= best_cells
        return best

    def _footprint(self, spot: Spot, width: float, height: float) -> tuple[int, int]:
        """The cells that a label takes, and those in which a line would strike it through. None if it juts out."""
        (x, y), frame = spot.centre, self._frame
        cos, sin = math.cos(math.radians(spot.angle)), math.sin(math.radians(spot.angle))
        wide, high = abs(cos) * width + abs(sin) * height, abs(sin) * width + abs(cos) * height
        if not (
            frame.left + wide / 2 <= x <= frame.right - wide / 2
            and frame.top + high / 2 <= y <= frame.bottom - high / 2
        ):
            return 0, 0
        if not spot.angle:
            return self._cells(spot.centre, width, height), self._cells(spot.centre, width - 2, height - 6)
        count = math.ceil(width / height)
        piece = width / count
        wide, high = abs(cos) * piece + abs(sin) * height, abs(sin) * piece + abs(cos) * height
        cells = core = 0
        for index in range(count):
            offset = (index + 0.5) * piece - width / 2
            middle = (x + cos * offset, y + sin * offset)
            cells |= self._cells(middle, wide, high)
            core |= self._cells(middle, abs(cos) * piece * 0.6, abs(sin) * piece * 0.6)
        return cells, core

    def _cells(self, middle: XY, width: float, height: float) -> int:
        left, top = max(0, int((middle[0] - width / 2) // _CELL)), max(0, int((middle[1] - height / 2) // _CELL))
        columns = min(int((middle[0] + width / 2) // _CELL), self._stride - 1) - left + 1
        rows = int((middle[1] + height / 2) // _CELL) - top + 1
        return _block(max(columns, 0), rows, self._stride) << (top * self._stride + left)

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
        return int.from_bytes(np.packbits(grid, bitorder="little").tobytes(), "little")


@lru_cache(maxsize=1024)
def _block(columns: int, rows: int, stride: int) -> int:
    return sum(((1 << columns) - 1) << (row * stride) for row in range(rows))


def _lines(wish: Wish) -> list[str]:
    spaces = [index for index, letter in enumerate(wish.text) if letter == " "]
    if not wish.may_wrap or len(wish.text) < 20 or not spaces:
        return [wish.text]
    split = min(spaces, key=lambda index: abs(index - len(wish.text) / 2))
    return [wish.text[:split], wish.text[split + 1 :]]


def _written(wish: Wish, lines: Sequence[str], spot: Spot, width: float, height: float) -> Iterator[Element]:
    if spot.leader is not None:
        yield Lines([spot.leader], Look(wish.look.role, 0.8, opacity=0.7, shade=wish.look.shade))
    cos, sin = math.cos(math.radians(spot.angle)), math.sin(math.radians(spot.angle))
    across = (SHARE_BEFORE_ANCHOR[spot.align] - 0.5) * width
    for index, line in enumerate(lines):
        down = wish.size * (ASCENT + _LINE_HEIGHT * index) - height / 2
        at = (spot.centre[0] + across * cos - down * sin, spot.centre[1] + across * sin + down * cos)
        yield Text(at, line, wish.look, spot.align, spot.angle, wish.size, wish.is_bold, wish.links, wish.text)
