"""Convex polygons and segments in pixels, for `lay_out` and for finding what the pointer is on in a `Scene`.

They are plain tuples, since they are too small for NumPy to pay.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

XY: TypeAlias = tuple[float, float]
Segment: TypeAlias = tuple[XY, XY]
HalfPlane: TypeAlias = tuple[float, float, float]  # a x + b y + c ≤ 0, with a² + b² = 1
Corner: TypeAlias = tuple[XY, int]  # with the tag of the side that starts there

_ON_THE_LINE = 1e-5  # a point this many pixels from a line counts as on it
_SHORTEST_SIDE = 0.01  # the direction of a shorter one is mostly rounding
_HATCH_SPACING = 7.0


class Rect(NamedTuple):
    """A rectangle in pixels, with y downward."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> list[XY]:
        """The corners, clockwise from the top left."""
        return [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]

    @property
    def sides(self) -> list[HalfPlane]:
        """The half-planes whose intersection is the rectangle. Side k starts at corner k."""
        return [(0, -1, self.top), (1, 0, -self.right), (0, 1, -self.bottom), (-1, 0, self.left)]

    def holds(self, at: XY) -> bool:
        """Return whether a point is inside, give or take half a pixel."""
        return self.left - 0.5 <= at[0] <= self.right + 0.5 and self.top - 0.5 <= at[1] <= self.bottom + 0.5

    def holds_all(self, points: Iterable[XY]) -> bool:
        """Return whether all points are inside, with no tolerance."""
        left, top, right, bottom = self
        return all(left <= x <= right and top <= y <= bottom for x, y in points)


class Box(NamedTuple):
    """A rectangle that is turned about its centre, such as a label fills."""

    centre: XY
    width: float
    height: float
    angle: float = 0.0  # degrees, clockwise

    @property
    def corners(self) -> list[XY]:
        return [self.point(*corner) for corner in self._upright.corners]

    @property
    def _upright(self) -> Rect:
        return Rect(-self.width / 2, -self.height / 2, self.width / 2, self.height / 2)

    def grown(self, across: float, down: float) -> "Box":
        """Return the box with these margins at each end and on each side."""
        return Box(self.centre, self.width + 2 * across, self.height + 2 * down, self.angle)

    def point(self, across: float, down: float) -> XY:
        """Return the point with these coordinates along the box's own axes, from its centre."""
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return self.centre[0] + across * cos - down * sin, self.centre[1] + across * sin + down * cos

    def nearest(self, at: XY) -> XY:
        """Return the point of the box that is nearest to `at`."""
        (across, down), (left, top, right, bottom) = self._own_coordinates(at), self._upright
        return self.point(min(max(across, left), right), min(max(down, top), bottom))

    def distance(self, start: XY, end: XY) -> float:
        """Return the distance from a segment, which may be a single point."""
        half_width, half_height = self.width / 2, self.height / 2
        x, y = first = self._own_coordinates(start)
        least = math.hypot(max(abs(x) - half_width, 0), max(abs(y) - half_height, 0))
        if start == end:
            return least
        x, y = last = self._own_coordinates(end)
        least = min(least, math.hypot(max(abs(x) - half_width, 0), max(abs(y) - half_height, 0)))
        # Of the corners, only the one that reaches farthest towards the segment's line can be nearer.
        across, down = first[1] - y, x - first[0]
        level = across * x + down * y
        if abs(level) <= abs(across) * half_width + abs(down) * half_height:
            return 0.0 if clip_segment(first, last, self._upright.sides) else least
        corner = math.copysign(half_width, across * level), math.copysign(half_height, down * level)
        return min(least, distance_to_segment(corner, first, last))

    def _own_coordinates(self, at: XY) -> XY:
        x, y = at[0] - self.centre[0], at[1] - self.centre[1]
        if not self.angle:
            return x, y
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return x * cos + y * sin, y * cos - x * sin


def clip_tagged(polygon: list[Corner], half_plane: HalfPlane, tag: int) -> list[Corner]:
    """Clip a polygon to a half-plane (Sutherland–Hodgman), and give the new side this tag.

    Points on the line are kept, so a flat set survives as a polygon without area.
    """
    a, b, c = half_plane
    heights = [a * x + b * y + c for (x, y), _ in polygon]
    if not heights or max(heights) <= _ON_THE_LINE:
        return polygon
    clipped: list[Corner] = []
    (start, side), before = polygon[-1], heights[-1]
    for (end, next_side), after in zip(polygon, heights, strict=True):
        if before <= _ON_THE_LINE:
            leaves = after > _ON_THE_LINE
            clipped.append((start, tag if leaves and before >= -_ON_THE_LINE else side))
            if leaves and before < -_ON_THE_LINE:
                clipped.append((between(start, end, before / (before - after)), tag))
        elif after < -_ON_THE_LINE:
            clipped.append((between(start, end, before / (before - after)), side))
        start, side, before = end, next_side, after
    return clipped


def clip(polygon: Sequence[XY], half_planes: Iterable[HalfPlane]) -> list[XY]:
    """Return the part of a polygon that lies in all the half-planes."""
    corners = [(point, 0) for point in polygon]
    for half_plane in half_planes:
        corners = clip_tagged(corners, half_plane, 0)
    return [point for point, _ in corners]


def clip_segment(start: XY, end: XY, half_planes: Iterable[HalfPlane]) -> Segment | None:
    """Return the part of a segment that lies in all the half-planes, or None."""
    first, last = 0.0, 1.0
    for a, b, c in half_planes:
        before, after = a * start[0] + b * start[1] + c, a * end[0] + b * end[1] + c
        if before > _ON_THE_LINE:
            if after > _ON_THE_LINE:
                return None
            first = max(first, before / (before - after))
        elif after > _ON_THE_LINE:
            last = min(last, before / (before - after))
    return (between(start, end, first), between(start, end, last)) if first <= last else None


def clip_segments(segments: Iterable[Segment], frame: Rect) -> list[Segment]:
    """Return the parts of the segments that lie in the frame."""
    sides = frame.sides
    return [part for start, end in segments if (part := clip_segment(start, end, sides))]


def half_planes_of(polygon: Sequence[XY]) -> list[HalfPlane]:
    """Return the half-planes whose intersection is a convex polygon of either orientation."""
    sign = math.copysign(1.0, _signed_area(polygon))
    half_planes = []
    for (x, y), (next_x, next_y) in sides_of(polygon):
        if (length := math.hypot(next_x - x, next_y - y)) > _SHORTEST_SIDE:
            a, b = sign * (next_y - y) / length, sign * (x - next_x) / length
            half_planes.append((a, b, -a * x - b * y))
    return half_planes


def line_across(line: HalfPlane, frame: Rect) -> Segment | None:
    """Return the part of a half-plane's boundary that lies in the frame, or None."""
    a, b, c = line
    x, y = centre(frame.corners)
    distance, reach = a * x + b * y + c, frame.width + frame.height
    if abs(distance) > reach:
        return None
    x, y = x - a * distance, y - b * distance
    return clip_segment((x + b * reach, y - a * reach), (x - b * reach, y + a * reach), frame.sides)


def hatching(polygon: Sequence[XY]) -> list[Segment]:
    """Return diagonal strokes that fill a polygon, aligned with those of every other polygon."""
    levels = [(x + y) / (_HATCH_SPACING * math.sqrt(2)) for x, y in polygon]
    ends: dict[int, list[XY]] = {}
    for index, (end, after) in enumerate(zip(polygon, levels, strict=True)):
        start, before = polygon[index - 1], levels[index - 1]
        for level in range(math.ceil(min(before, after)), math.ceil(max(before, after))):
            ends.setdefault(level, []).append(between(start, end, (level - before) / (after - before)))
    return [(points[0], points[-1]) for _, points in sorted(ends.items())]


def between(start: XY, end: XY, share: float) -> XY:
    """Return the point that lies this share of the way from `start` to `end`."""
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def centre(points: Sequence[XY]) -> XY:
    """Return the mean of the points."""
    return sum(x for x, _ in points) / len(points), sum(y for _, y in points) / len(points)


def sides_of(polygon: Sequence[XY]) -> list[Segment]:
    """Return the sides of a polygon. Side k starts at point k."""
    return list(zip(polygon, [*polygon[1:], *polygon[:1]], strict=True))


def area(polygon: Sequence[XY]) -> float:
    return abs(_signed_area(polygon))


def _signed_area(polygon: Sequence[XY]) -> float:
    return sum(x * next_y - next_x * y for (x, y), (next_x, next_y) in sides_of(polygon)) / 2


def is_inside(at: XY, polygon: Sequence[XY]) -> bool:
    """Return whether a point lies in a convex polygon of either orientation."""
    if len(polygon) < 3:
        return False
    (x, y), (last_x, last_y) = at, polygon[-1]
    is_left = is_right = False
    for next_x, next_y in polygon:
        turn = (next_x - last_x) * (y - last_y) - (next_y - last_y) * (x - last_x)
        is_left = is_left or turn > 0
        is_right = is_right or turn < 0
        if is_left and is_right:
            return False
        last_x, last_y = next_x, next_y
    return is_left or is_right


def nearest_on_segment(at: XY, start: XY, end: XY) -> XY:
    across, down = end[0] - start[0], end[1] - start[1]
    squared = across * across + down * down
    share = ((at[0] - start[0]) * across + (at[1] - start[1]) * down) / squared if squared else 0.0
    return start if share <= 0 else end if share >= 1 else (start[0] + across * share, start[1] + down * share)


def distance_to_segment(at: XY, start: XY, end: XY) -> float:
    return math.dist(at, nearest_on_segment(at, start, end))


def hull(points: Iterable[XY]) -> list[XY]:
    """Return the convex hull by Andrew's monotone chain, which unlike Qhull takes flat input."""
    ordered = sorted(set(points))
    outline: list[XY] = []
    for half in (ordered, ordered[::-1]):
        chain: list[XY] = []
        for x, y in half:
            while len(chain) > 1:
                (first_x, first_y), (last_x, last_y) = chain[-2:]
                if (last_x - first_x) * (y - first_y) > (last_y - first_y) * (x - first_x):
                    break
                chain.pop()
            chain.append((x, y))
        outline += chain[:-1]
    return outline or ordered
