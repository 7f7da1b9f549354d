"""Where a label may stand: beside a point, along a line or within a polygon.

While `lay_out` draws an item, it picks one of these rules for the item's label. `labels` then chooses a position.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from explorer.figures.geometry2d import XY, Rect, Segment, between, centre, is_inside, sides_of
from explorer.figures.scene import Align

_COMPASS = ((1, -1), (1, 0), (-1, -1), (-1, 0), (1, 1), (-1, 1), (0, -1), (0, 1))  # the best direction first
_ALIGNS: dict[int, Align] = {1: "left", 0: "centre", -1: "right"}
_LEADER_FROM = 19.0  # a label further than this from its point gets a line to it


class LabelPosition(NamedTuple):
    """A place for a label, with a cost that says how much worse it is than the ideal one."""

    cost: float
    centre: XY
    align: Align = "centre"
    angle: float = 0.0
    leader: Segment | None = None  # a line from the labelled point to the label


# Takes the width and height of a label and yields its positions, cheapest first, so that most are never computed.
Candidates: TypeAlias = Callable[[float, float], Iterable[LabelPosition]]


def beside(at: XY, gap: float) -> Candidates:
    """Offer positions in ever wider rings around a point, the first `gap` pixels away."""

    def positions(width: float, height: float) -> Iterator[LabelPosition]:
        for ring, distance in enumerate((gap, gap + 9, gap + 26, gap + 48, gap + 80)):
            for order, (across, down) in enumerate(_COMPASS):
                reach = distance * (0.75 if across and down else 1)
                near = (at[0] + across * reach, at[1] + down * reach)
                middle = (near[0] + across * width / 2, near[1] + down * height / 2)
                leader = (between(at, near, gap / distance), near) if distance > _LEADER_FROM else None
                yield LabelPosition(2.5 * ring + 0.1 * order, middle, _ALIGNS[across], leader=leader)

    return positions


def along(segment: Segment, outward: XY) -> Candidates:
    """Offer positions parallel to a segment: near its ends first, and on the side of the unit normal `outward`."""
    start, end = sorted(segment)
    length = math.dist(start, end)
    angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    if abs(angle) < 0.01:
        angle = 0.0
    elif abs(angle) > 89.9:
        angle = -90.0  # upright text always reads upward

    def positions(width: float, height: float) -> Iterator[LabelPosition]:
        margin = (width / 2 + 14) / max(length, 1.0)
        if margin > 0.5:
            return
        for order, share in enumerate((0.97, 0.03, 0.85, 0.15, 0.7, 0.3, 0.5)):
            x, y = between(start, end, margin + share * (1 - 2 * margin))
            for side, side_cost in ((1, 0.0), (-1, 0.15)):
                lift = side * (height / 2 + 2.5)
                middle = (x + outward[0] * lift, y + outward[1] * lift)
                yield LabelPosition(0.4 * order + side_cost, middle, "centre", angle)

    return positions


def within(polygon: Sequence[XY], others: Sequence[Sequence[XY]] = (), may_leave: bool = True) -> Candidates:
    """Offer positions inside a polygon but outside the others; then, if the label may leave, around it."""

    def is_in_another(at: XY) -> bool:
        return any(is_inside(at, other) for other in others)

    def inside(middle: XY, midpoints: Sequence[XY], width: float, height: float) -> Iterator[LabelPosition]:
        xs, ys = zip(*polygon, strict=True)
        if max(xs) - min(xs) <= width or max(ys) - min(ys) <= height:
            return
        # From the centre towards a few of the sides and corners.
        targets = [*midpoints[:: 1 + len(midpoints) // 7], *polygon[: 12 : 1 + len(midpoints) // 5]]
        trials = [middle, *(between(middle, target, share) for share in (0.35, 0.6, 0.8) for target in targets)]
        for order, (x, y) in enumerate(trials):
            if is_in_another((x, y)):
                continue
            box = Rect(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
            if all(is_inside(corner, polygon) for corner in box.corners):
                yield LabelPosition(2 * order / len(trials), (x, y))

    def outside(middle: XY, midpoints: Sequence[XY], width: float, height: float) -> Iterator[LabelPosition]:
        for x, y in midpoints:
            distance = math.dist((x, y), middle)
            across, down = ((x - middle[0]) / distance, (y - middle[1]) / distance) if distance > 1 else (0.6, -0.8)
            reach = 6 + abs(across) * width / 2 + abs(down) * height / 2
            at = (x + across * reach, y + down * reach)
            if not is_in_another(at):
                yield LabelPosition(3, at)
        for position in beside(middle, 8)(width, height):
            yield position._replace(cost=position.cost + 4)

    def positions(width: float, height: float) -> Iterator[LabelPosition]:
        middle = centre(polygon)
        midpoints = [between(*side, 0.5) for side in sides_of(polygon[:12])]
        yield from inside(middle, midpoints, width, height)
        if may_leave:
            yield from outside(middle, midpoints, width, height)

    return positions


def exactly(at: XY, direction: XY) -> Candidates:
    """Offer only the position that touches a point from this direction."""

    def positions(width: float, height: float) -> Iterator[LabelPosition]:
        reach = abs(direction[0]) * width / 2 + abs(direction[1]) * height / 2
        yield LabelPosition(0, (at[0] + direction[0] * reach, at[1] + direction[1] * reach))

    return positions
