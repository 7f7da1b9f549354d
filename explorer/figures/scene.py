"""A finished picture as plain data, in pixels with y downward.

`lay_out` makes a `Scene`. The screen and every writer draw the same one, and need to know only its four elements.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple, TypeAlias

from explorer.figures.camera import Viewport
from explorer.figures.geometry2d import XY, Segment, distance_to_segment, is_inside
from explorer.figures.style import Kind, Links, Marker, Style
from explorer.figures.text_metrics import FONT_SIZE, text_width

MARK_RIM, RING_WIDTH = 1.0, 2.0  # the widths of a marker's outline
MARK_REACH, LINE_REACH = 11.0, 7.0  # how near the pointer must come
Align: TypeAlias = Literal["left", "centre", "right"]
SHARE_BEFORE_ANCHOR: dict[Align, float] = {"left": 0.0, "centre": 0.5, "right": 1.0}
ASCENT, DESCENT = 0.76, 0.24  # of the font size
_DERIVED_ROWS = (Kind.CONE_ROW, Kind.COVER_ROW)


class Area(NamedTuple):
    """A filled convex polygon without an outline."""

    points: Sequence[XY]
    style: Style
    links: Links = ()


class Lines(NamedTuple):
    """Separate straight segments in one style."""

    segments: Sequence[Segment]
    style: Style
    links: Links = ()


class Mark(NamedTuple):
    """A marker centred on a point."""

    at: XY
    marker: Marker
    radius: float
    style: Style
    links: Links = ()


class NamedPoint(NamedTuple):
    """A point that a label names, from `gap` pixels away."""

    at: XY
    gap: float
    other_series: Sequence[Segment] = ()  # if the point lies on a path, the paths of other colours


class NamedLine(NamedTuple):
    """A line that a label names. The label runs along it if the unit normal `outward` gives a preferred side."""

    segments: Sequence[Segment]
    outward: XY | None = None


class NamedRegion(NamedTuple):
    """A convex polygon that a label names, with the others for which the label could be taken."""

    polygon: Sequence[XY]
    others: Sequence[Sequence[XY]] = ()
    may_leave: bool = True  # whether the label may stand outside, with a leader


class NamedAxis(NamedTuple):
    """The place of a tick's value or of an axis's name, which the label touches from one direction."""

    at: XY
    direction: XY


Subject: TypeAlias = NamedPoint | NamedLine | NamedRegion | NamedAxis


class Label(NamedTuple):
    """What a label says and what it names."""

    text: str  # whole, before it is wrapped or shortened
    subject: Subject
    is_essential: bool
    leader: Segment | None = None  # from the subject to the text


class Text(NamedTuple):
    """One line of text."""

    at: XY  # on the baseline
    text: str
    style: Style
    align: Align = "left"
    angle: float = 0.0  # degrees, clockwise
    size: float = FONT_SIZE
    is_bold: bool = False
    links: Links = ()
    part_of: Label | None = None

    @property
    def label(self) -> str:
        """The whole label that this is a line of, if the user may move it."""
        return "" if self.part_of is None or isinstance(self.part_of.subject, NamedAxis) else self.part_of.text

    @property
    def corners(self) -> list[XY]:
        """The corners of the rotated box around the text, clockwise."""
        width = text_width(self.text, self.size, self.is_bold)
        left = -width * SHARE_BEFORE_ANCHOR[self.align]
        top, bottom = -ASCENT * self.size, DESCENT * self.size
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        box = ((left, top), (left + width, top), (left + width, bottom), (left, bottom))
        return [(self.at[0] + x * cos - y * sin, self.at[1] + x * sin + y * cos) for x, y in box]


Element: TypeAlias = Area | Lines | Mark | Text


@dataclass(frozen=True, eq=False)
class Scene:
    """The elements of one plot, with the viewport that placed them."""

    width: float
    height: float
    elements: tuple[Element, ...]  # from back to front
    viewport: Viewport
    backdrop: tuple[Element, ...] = ()  # the first elements, before labels cut gaps into them: axes, heading, legend

    @property
    def labels(self) -> list[tuple[Label, list[Text]]]:
        """Each label that is shown or essential, with its lines. It has none if the scene is too small to hold it."""
        texts = [(text.part_of, text) for text in self.elements if isinstance(text, Text) and text.part_of]
        groups = [list(group) for _, group in groupby(texts, lambda pair: id(pair[0]))]
        return [(group[0][0], [text for _, text in group if text.text]) for group in groups]

    def element_at(self, at: XY) -> Element | None:
        """Return the linked element that the pointer means: a mark, else a line, else a label or an area."""
        linked = [element for element in reversed(self.elements) if element.links]
        under = next((element for element in linked if _covers(element, at)), None)
        # On a face of a solid, only a close hit means one of the many edges in front of it and behind.
        face = under if isinstance(under, Area) and self.viewport.view.dimension == 3 else None
        reach_factor = 1.0 if face is None else 0.5

        marks = [(math.dist(at, mark.at), mark) for mark in linked if isinstance(mark, Mark)]
        if (mark := _nearest(marks, MARK_REACH * reach_factor)) is not None:
            return mark

        lines = [(_distance(at, line), line) for line in linked if isinstance(line, Lines)]
        # The problem's own constraints can be dragged, so they win over a cone's or a cover's side.
        own = [(distance, line) for distance, line in lines if line.links[0].kind not in _DERIVED_ROWS]
        nearest = _nearest(own, LINE_REACH * reach_factor)
        if nearest is None and face is None:
            nearest = _nearest(lines, LINE_REACH)
        if nearest is None or (face is not None and face.links[0] in nearest.links):
            return under
        return nearest


def _covers(element: Element, at: XY) -> bool:
    if isinstance(element, Text):
        return is_inside(at, element.corners)
    return isinstance(element, Area) and is_inside(at, element.points)


def _nearest(candidates: Sequence[tuple[float, Element]], reach: float) -> Element | None:
    """Return the element at the least distance within reach, in whole pixels. The first wins a tie."""
    near = [pair for pair in candidates if pair[0] <= reach]
    return min(near, key=lambda pair: round(pair[0]))[1] if near else None


def _distance(at: XY, lines: Lines) -> float:
    return min((distance_to_segment(at, *segment) for segment in lines.segments), default=math.inf)


def marker_outline(mark: Mark) -> list[XY] | None:
    """Return the polygon of a marker, or None for a round one."""
    if mark.marker in ("dot", "ring"):
        return None
    (x, y), radius = mark.at, mark.radius
    return [(x + radius * across, y + radius * down) for across, down in _OUTLINES[mark.marker]]


def _repeated_around(points: Sequence[XY], times: int) -> list[XY]:
    """Return the points and their rotations about the origin, which together have this rotational symmetry."""
    turns = [(math.cos(2 * math.pi * k / times), math.sin(2 * math.pi * k / times)) for k in range(times)]
    return [(x * cos - y * sin, x * sin + y * cos) for cos, sin in turns for x, y in points]


_OUTLINES = {
    "star": _repeated_around([(0, -1.55), (0.38, -0.52)], 5),
    "cross": _repeated_around([(0, -0.42), (0.72, -1.14), (1.14, -0.72)], 4),
    "diamond": _repeated_around([(0, -1.35)], 4),
    "square": _repeated_around([(0.9, -0.9)], 4),
}
