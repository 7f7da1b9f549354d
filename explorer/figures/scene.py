"""A finished picture as plain data, in pixels with y downward. The screen and every exporter draw this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from explorer.figures.camera import Viewport
from explorer.figures.geometry2d import XY, Segment, distance_to_segment, is_inside
from explorer.figures.style import Kind, Links, Marker, Style
from explorer.figures.text_metrics import FONT_SIZE, text_width

MARK_RIM, RING_WIDTH = 1.0, 2.0
MARK_REACH, LINE_REACH = 11.0, 7.0  # how near the pointer must come
Align: TypeAlias = Literal["left", "centre", "right"]
SHARE_BEFORE_ANCHOR: dict[Align, float] = {"left": 0.0, "centre": 0.5, "right": 1.0}
ASCENT, DESCENT = 0.76, 0.24  # of the font size


class Area(NamedTuple):
    """A filled convex polygon without an outline."""

    points: Sequence[XY]
    style: Style
    links: Links = ()


class Lines(NamedTuple):
    segments: Sequence[Segment]
    style: Style
    links: Links = ()


class Mark(NamedTuple):
    at: XY
    marker: Marker
    radius: float
    style: Style
    links: Links = ()


class Text(NamedTuple):
    at: XY  # on the baseline
    text: str
    style: Style
    align: Align = "left"
    angle: float = 0.0  # degrees, clockwise
    size: float = FONT_SIZE
    is_bold: bool = False
    links: Links = ()
    label: str = ""  # the whole label that this is a line of; those can be moved

    @property
    def corners(self) -> list[XY]:
        width = text_width(self.text, self.size, self.is_bold)
        left = -width * SHARE_BEFORE_ANCHOR[self.align]
        top, bottom = -ASCENT * self.size, DESCENT * self.size
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        box = ((left, top), (left + width, top), (left + width, bottom), (left, bottom))
        return [(self.at[0] + x * cos - y * sin, self.at[1] + x * sin + y * cos) for x, y in box]


Element: TypeAlias = Area | Lines | Mark | Text


@dataclass(frozen=True, eq=False)
class Scene:
    width: float
    height: float
    elements: tuple[Element, ...]  # from back to front
    viewport: Viewport

    def element_at(self, at: XY) -> Element | None:
        """The linked element that the pointer means: a mark before a line before a label before an area."""
        linked = [element for element in self.elements if element.links]
        linked.reverse()
        marks = [(math.dist(at, each.at), each) for each in linked if isinstance(each, Mark)]
        lines = [(_distance(at, each), each) for each in linked if isinstance(each, Lines)]
        surfaces = (each for each in linked if isinstance(each, Text | Area))
        under = next(
            (each for each in surfaces if is_inside(at, each.corners if isinstance(each, Text) else each.points)), None
        )
        # On a face of a solid, only a close hit means one of the many edges in front of it and behind.
        is_on_face = isinstance(under, Area) and self.viewport.view.dimension == 3
        if (mark := _nearest(marks, MARK_REACH / (1 + is_on_face))) is not None:
            return mark
        # The problem's own constraints can be dragged, so they win over a cone's or a cover's side.
        own = [pair for pair in lines if pair[1].links[0].kind not in (Kind.CONE_ROW, Kind.COVER_ROW)]
        line = _nearest(own, LINE_REACH / (1 + is_on_face)) or (None if is_on_face else _nearest(lines, LINE_REACH))
        return under if line is None or (is_on_face and under and under.links[0] in line.links) else line


def _nearest(candidates: Sequence[tuple[float, Element]], reach: float) -> Element | None:
    """Of those equally near, the first."""
    near = [pair for pair in candidates if pair[0] <= reach]
    return min(near, key=lambda pair: round(pair[0]))[1] if near else None


def _distance(at: XY, lines: Lines) -> float:
    return min((distance_to_segment(at, *segment) for segment in lines.segments), default=math.inf)


def marker_outline(mark: Mark) -> list[XY] | None:
    """The polygon of a marker, or None for a round one."""
    if mark.marker in ("dot", "ring"):
        return None
    (x, y), radius = mark.at, mark.radius
    return [(x + radius * across, y + radius * down) for across, down in _OUTLINES[mark.marker]]


def _turned(points: Sequence[XY], times: int) -> list[XY]:
    turns = [(math.cos(2 * math.pi * k / times), math.sin(2 * math.pi * k / times)) for k in range(times)]
    return [(x * cos - y * sin, x * sin + y * cos) for cos, sin in turns for x, y in points]


_OUTLINES = {
    "star": _turned([(0, -1.55), (0.38, -0.52)], 5),
    "cross": _turned([(0, -0.42), (0.72, -1.14), (1.14, -0.72)], 4),
    "diamond": _turned([(0, -1.35)], 4),
    "square": _turned([(0.9, -0.9)], 4),
}
