"""Where a label may stand without a leader: beside a point, along a line or within a polygon.

While `lay_out` draws an item, it picks one of these rules, which says what the item's label names. `labels` then
chooses among the positions that follow from it.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.figures.geometry2d import (
    XY,
    Box,
    Segment,
    area,
    between,
    centre,
    clip,
    distance_to_segment,
    half_planes_of,
    is_inside,
    nearest_on_segment,
)
from explorer.figures.layout.label_grid import LabelGrid
from explorer.figures.scene import Align, NamedAxis, NamedLine, NamedPoint, NamedRegion, Subject

# The sides of a point, the best first. A fraction shifts a label along the side on which it stands.
_COMPASS = ((1, -1), (1, 0), (-1, -1), (-1, 0), (1, 1), (-1, 1), (0, -1), (0, 1))
_BETWEEN_POINTS = ((0.6, -1), (-0.6, -1), (0.6, 1), (-0.6, 1), (1, -0.6), (-1, -0.6), (1, 0.6), (-1, 0.6))
_SHARES_OF_A_LINE = (0.97, 0.03, 0.85, 0.15, 0.7, 0.3, 0.5, 0.6, 0.4, 0.78, 0.22)
_LIFT = 3.0  # from a line to its label
_MARGINS = ((0, 0.8), (2, 0.4), (6, 0.2), (12, 0.0))  # around a label in a region, each with its cost
_MAX_DISTANCE = 18.0  # from a point or a line to a label without a leader
_CLEARLY_NEARER = 4.0


class LabelPosition(NamedTuple):
    """A place for a label, with a cost that says how much worse it is than the ideal one."""

    cost: float
    box: Box
    align: Align = "centre"
    leader: Segment | None = None  # from the subject to the label


def beside(at: XY, gap: float) -> Subject:
    """Name a point, from `gap` pixels away."""
    return NamedPoint(at, gap)


def along(segment: Segment, outward: XY) -> Subject:
    """Name a line with text parallel to it: near its ends first, and on the side of the unit normal `outward`."""
    return NamedLine([segment], outward)


def within(polygon: Sequence[XY], others: Sequence[Sequence[XY]] = (), may_leave: bool = True) -> Subject:
    """Name a polygon from inside it but outside the others, or else, if the label may leave, with a leader.

    A polygon without area is named as the line or the point that it is.
    """
    if not may_leave or area(polygon) >= 1:
        return NamedRegion(polygon, others, may_leave)
    first = max(polygon, key=lambda corner: math.dist(corner, polygon[0]))
    last = max(polygon, key=lambda corner: math.dist(corner, first))
    return NamedLine([(first, last)]) if math.dist(first, last) >= 2 else NamedPoint(first, 8.0)


def exactly(at: XY, direction: XY) -> Subject:
    """Name a place on an axis, with text that touches it from this direction. Only an axis's name may give way."""
    return NamedAxis(at, direction)


def positions(subject: Subject, width: float, height: float, grid: LabelGrid) -> Iterator[LabelPosition]:
    """Yield the positions for a label of this size, the cheapest first, so that most are never computed."""
    if isinstance(subject, NamedPoint):
        return _around_point(subject, width, height)
    if isinstance(subject, NamedRegion):
        return _in_region(subject, width, height, grid)
    if isinstance(subject, NamedAxis):
        return _at_axis(subject, width, height, grid)
    return _by_line(subject, width, height)


def angle_of(subject: Subject) -> float:
    """Return the direction in degrees in which the label of a subject reads."""
    if not isinstance(subject, NamedLine) or subject.outward is None:
        return 0.0
    start, end = sorted(subject.segments[0])
    angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    return 0.0 if abs(angle) < 0.01 else -90.0 if abs(angle) > 89.9 else angle  # upright text always reads upward


def is_unambiguous(subject: Subject, box: Box, rivals: Sequence[Segment]) -> bool:
    """Return whether a label needs no leader. `rivals` are the lines and points for which it could be taken."""
    if isinstance(subject, NamedRegion):
        corners = box.corners
        return all(is_inside(corner, subject.polygon) for corner in corners) and not any(
            area(other) >= 1 and area(clip(corners, half_planes_of(other))) > 0 for other in subject.others
        )
    own = subject.segments if isinstance(subject, NamedLine) else [(subject.at, subject.at)]
    distance = min(box.distance(*segment) for segment in own)
    if distance > _MAX_DISTANCE * (2 if isinstance(subject, NamedAxis) else 1):
        return False
    reach = math.hypot(box.width, box.height) / 2 + distance + _CLEARLY_NEARER
    for start, end in rivals:
        nearest = start if start is end else nearest_on_segment(box.centre, start, end)
        if math.dist(nearest, box.centre) > reach:
            continue
        if (lead := box.distance(start, end) - distance) < _CLEARLY_NEARER:
            # A rival that almost coincides with the subject cannot be much further away.
            separation = min(distance_to_segment(nearest, *segment) for segment in own)
            if lead < min(_CLEARLY_NEARER, separation / 2) - 0.3:
                return False
    return True


def _around_point(point: NamedPoint, width: float, height: float) -> Iterator[LabelPosition]:
    x, y = point.at
    for cost, distance, sides in ((0, 0, _COMPASS), (0.9, 0, _BETWEEN_POINTS), (2, 6, _COMPASS + _BETWEEN_POINTS)):
        for order, (across, down) in enumerate(sides):
            reach = (point.gap + distance) * (0.75 if abs(across) == abs(down) else 1)
            middle = (x + int(across) * reach + across * width / 2, y + int(down) * reach + down * height / 2)
            align: Align = "left" if across > 0 else "right" if across < 0 else "centre"
            yield LabelPosition(cost + 0.1 * order, Box(middle, width, height), align)


def _by_line(line: NamedLine, width: float, height: float) -> Iterator[LabelPosition]:
    """Yield positions on both sides of each segment, from the last. The text is level unless it runs along the line."""
    angle, cost = angle_of(line), 0.0
    for segment in reversed(line.segments):
        start, end = sorted(segment)
        length = math.dist(start, end) or 1.0
        across, down = line.outward or ((end[1] - start[1]) / length, (start[0] - end[0]) / length)
        if line.outward is None:
            margin, lift = 0.25, abs(across) * width / 2 + abs(down) * height / 2 + _LIFT + 2
        elif length < width:
            continue
        else:
            margin, lift = min(0.5, (width / 2 + 14) / length), height / 2 + _LIFT
        for share in _SHARES_OF_A_LINE if margin < 0.5 and len(line.segments) == 1 else (0.5,):
            x, y = between(start, end, margin + share * (1 - 2 * margin))
            for side, side_cost in ((lift, 0.0), (-lift, 0.15)):
                yield LabelPosition(cost + side_cost, Box((x + across * side, y + down * side), width, height, angle))
            cost += 0.3


def _in_region(region: NamedRegion, width: float, height: float, grid: LabelGrid) -> Iterator[LabelPosition]:
    """Yield the most central of the roomiest positions that are clear of all lines, then of ever fewer."""
    xs, ys = zip(*region.polygon, strict=True)
    if max(xs) - min(xs) <= width or max(ys) - min(ys) <= height:
        return
    middle, widest = centre(region.polygon), _MARGINS[-1][0]
    central = Box(middle, width, height)
    if not grid.cost_of(central.grown(widest, widest)) and is_unambiguous(region, central.grown(widest, widest), ()):
        yield LabelPosition(0, central)
    inside, others = grid.cells_of_polygon(region.polygon), 0
    for other in region.others:
        others |= grid.cells_of_polygon(other, is_touching=True)
    tried = 0
    for tier, avoided in enumerate(grid.lines_to_avoid[:-1]):
        fitting = grid.fitting(inside & grid.free(others | avoided), width, height)
        if fitting == tried:
            continue
        tried, (margin, cost) = fitting, _MARGINS[0]
        for wider, lower in _MARGINS[1:]:
            more = 2 * (wider - margin) + 1
            if not (roomier := grid.fitting(fitting, more, more)):
                break
            fitting, margin, cost = roomier, wider, lower
        at = grid.nearest_centre(fitting, width + 2 * margin, height + 2 * margin, middle)
        yield LabelPosition(tier + cost, Box(at, width, height))


def _at_axis(axis: NamedAxis, width: float, height: float, grid: LabelGrid) -> Iterator[LabelPosition]:
    """Yield the position that was asked for, then the free ones nearest to it."""
    (x, y), (across, down) = axis
    reach = abs(across) * width / 2 + abs(down) * height / 2
    ideal = (x + across * reach, y + down * reach)
    yield LabelPosition(0, Box(ideal, width, height))
    for avoided in reversed(grid.lines_to_avoid[:-1]):
        if fitting := grid.fitting(grid.free(avoided), width, height):
            middle = grid.nearest_centre(fitting, width, height, ideal)
            yield LabelPosition(0.5 + math.dist(middle, ideal) / 12, Box(middle, width, height))
