"""Where the labels of a moving picture stood a frame ago. A label that can stay needs no search, and does not jump."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from explorer.figures.geometry2d import XY, Box, centre
from explorer.figures.layout.label_grid import LabelGrid
from explorer.figures.layout.label_positions import LabelPosition, positions
from explorer.figures.layout.label_request import LabelRequest, Placement
from explorer.figures.layout.label_text import Setting
from explorer.figures.layout.leaders import leader_to
from explorer.figures.scene import SHARE_BEFORE_ANCHOR, NamedLine, NamedRegion, Subject


class FormerLabel(NamedTuple):
    """A label of the frame before."""

    request: LabelRequest
    placement: Placement | None  # None: it was left out


class LabelMemory:
    """The labels of the scene that was laid out last, for the next layout to start from."""

    def __init__(self) -> None:
        self.labels: list[FormerLabel] = []

    def recall(self, requests: Sequence[LabelRequest]) -> dict[int, FormerLabel]:
        """Return the former labels by the index of their request: the nearest of a kind, with the same text if any.

        A wrong match does no harm, since a place is tested before it is used.
        """
        found: dict[int, FormerLabel] = {}
        left = dict(enumerate(self.labels))
        for key_of in (_kind_and_text, _kind):
            alike: dict[Hashable, list[int]] = {}
            for number, former in left.items():
                alike.setdefault(key_of(former.request), []).append(number)
            for index, request in enumerate(requests):
                if index not in found and (numbers := alike.get(key_of(request))):
                    if len(numbers) > 1:
                        at = _anchor(request.subject)
                        distances = {each: math.dist(at, _anchor(left[each].request.subject)) for each in numbers}
                        numbers.sort(key=distances.__getitem__)
                    found[index] = left.pop(numbers.pop(0))
        return found


def carried_along(
    position: LabelPosition, before: Subject, subject: Subject, setting: Setting, grid: LabelGrid
) -> LabelPosition | None:
    """Return a position without a leader, moved as its subject has moved. It may no longer be free or true."""
    if subject == before and (setting.width, setting.height) == position.box[1:3]:
        return position
    if isinstance(subject, NamedLine):
        offered = positions(subject, setting.width, setting.height, grid)
        return min(offered, key=lambda other: math.dist(other.box.centre, position.box.centre), default=None)
    return position._replace(box=_moved_box(position, _anchor(before), _anchor(subject), setting))


def carried_with_leader(
    position: LabelPosition, before: Subject, subject: Subject, setting: Setting, ends: Sequence[XY]
) -> LabelPosition:
    """Return a position with a leader, moved so that this aims at the nearest of the subject's `ends`."""
    assert position.leader is not None
    former_end = position.leader[0] if isinstance(before, NamedLine | NamedRegion) else before.at
    end = min(ends, key=lambda at: math.dist(at, former_end))
    box = _moved_box(position, former_end, end, setting)
    return position._replace(box=box, leader=leader_to(subject, end, box))


def _moved_box(position: LabelPosition, start: XY, end: XY, setting: Setting) -> Box:
    """Return the box after a move from `start` to `end`. A text that has grown keeps the edge that it is aligned at."""
    (x, y), width, _, _ = position.box
    x += (setting.width - width) * (0.5 - SHARE_BEFORE_ANCHOR[position.align])
    return Box((x + end[0] - start[0], y + end[1] - start[1]), setting.width, setting.height)


def _anchor(subject: Subject) -> XY:
    if isinstance(subject, NamedRegion):
        return centre(subject.polygon)
    return centre(subject.segments[0]) if isinstance(subject, NamedLine) else subject.at


def _kind(request: LabelRequest) -> tuple[object, ...]:
    subject = request.subject
    runs_along = isinstance(subject, NamedLine) and subject.outward is not None
    return request.rank, request.style, request.size, request.is_bold, type(subject), runs_along


def _kind_and_text(request: LabelRequest) -> Hashable:
    return _kind(request), request.text
