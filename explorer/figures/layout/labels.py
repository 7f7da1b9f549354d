"""Label placement, the last part of `lay_out`. No label overlaps another or a marker, or leaves the frame.

A label is true: it stands where it cannot be taken for the name of anything else, or has a leader to what it names.
The method is greedy. In order of rank, each label takes the cheapest true position that is still free, and lines that
it would interrupt add to the cost. An optional label without a good position is left out. While the picture
moves, a label first tries the place that it had.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby, islice

from explorer.figures.geometry2d import XY, Box, Segment, is_inside
from explorer.figures.layout.label_grid import LabelGrid
from explorer.figures.layout.label_memory import FormerLabel, LabelMemory, carried_along, carried_with_leader
from explorer.figures.layout.label_positions import LabelPosition, angle_of, is_unambiguous, positions
from explorer.figures.layout.label_request import MAX_COSTS, LabelRequest, Placement, Rank
from explorer.figures.layout.label_text import LINE_HEIGHT, Setting, short_settings, whole_settings
from explorer.figures.layout.leaders import LEAST_COST, is_clear, leader_ends, leader_to, position_with_leader
from explorer.figures.scene import (
    ASCENT,
    SHARE_BEFORE_ANCHOR,
    Element,
    Label,
    Lines,
    Mark,
    NamedAxis,
    NamedLine,
    NamedPoint,
    NamedRegion,
    Text,
)
from explorer.figures.style import Style

_COST_OF_BUSY_AREA = 3.0
_MAX_COST_WITHOUT_LEADER = LEAST_COST + 1.5  # up to which no position with a leader is looked for
_MAX_ATTEMPTS = 4
_TOLERATED_CROSSING = 3.0  # how much worse its former place may get before a label looks for another


class LabelPlacer:
    """Places the labels of one scene in a grid. They could be taken for the names of the marks and of the lines."""

    def __init__(self, grid: LabelGrid, marks: Iterable[Mark], lines: Sequence[Lines]) -> None:
        self._grid, self._marks, self._lines = grid, [mark.at for mark in marks], lines
        self._requests: Sequence[LabelRequest] = ()
        self._former: Mapping[int, FormerLabel] = {}

    def place(self, requests: Sequence[LabelRequest], moved: Mapping[str, XY], memory: LabelMemory) -> list[Element]:
        """Return the text and the leaders of the labels.

        `moved` holds the centres that the user chose for some labels, by their text. Only the axes go before those.
        An essential label that finds no room goes before all others in a new attempt.
        The places in `memory` are tried first, and then replaced with the new ones.
        """
        self._requests, self._former = requests, memory.recall(requests)
        turns = [int(request.rank) for request in requests]
        for index, request in enumerate(requests):
            if request.text in moved and request.rank > Rank.TICK:
                turns[index] = Rank.TICK
        attempts = []
        for attempt in range(1, _MAX_ATTEMPTS + 1):
            placed = self._place_in_turn(turns, moved)
            missing = [index for index, request in enumerate(requests) if request.is_essential and index not in placed]
            attempts.append((placed, missing))
            if not missing:
                break
            self._grid.clear()
            for index in missing:
                turns[index] = -attempt
        placed, missing = min(attempts, key=lambda outcome: len(outcome[1]))
        memory.labels = [
            FormerLabel(request, placed.get(index))
            for index, request in enumerate(requests)
            if request.rank != Rank.TICK
        ]
        elements = [element for index in placed for element in _elements(requests[index], placed[index])]
        # These have no text to draw, but let the scene tell that they are missing.
        for request in (requests[index] for index in missing):
            elements.append(Text((0, 0), "", request.style, part_of=Label(request.text, request.subject, True)))
        return elements

    def _place_in_turn(self, turns: Sequence[int], moved: Mapping[str, XY]) -> dict[int, Placement]:
        """Return the placements by the index of their request. Within a turn, labels that need a leader come last."""
        placed: dict[int, Placement] = {}
        order = sorted(range(len(turns)), key=lambda index: (turns[index], self._requests[index].rank))
        for _, group in groupby(order, turns.__getitem__):
            waiting = [index for index in group if not self._stays_out(index)]
            for is_last_chance in (False, True):
                for index in waiting:
                    request = self._requests[index]
                    placement = None if is_last_chance else self._as_moved(request, moved) or self._as_before(index)
                    if placement := placement or self._searched(request, is_last_chance):
                        placed[index] = placement
                        self._grid.take(placement.position.box, placement.position.leader)
                waiting = [
                    index for index in waiting if index not in placed and self._requests[index].rank != Rank.TICK
                ]
        return placed

    def _as_moved(self, request: LabelRequest, moved: Mapping[str, XY]) -> Placement | None:
        """Return the position that the user chose, if it is free. It gets a leader if it needs one."""
        if request.rank <= Rank.TICK or request.text not in moved:
            return None
        subject, rivals = request.subject, self._rivals(request)
        setting = next(self._settings(request), None) or next(self._short_settings(request))
        box = Box(moved[request.text], setting.width, setting.height, angle_of(subject))
        if self._grid.cost_of(box) == math.inf:
            return None
        leader = None
        if not is_unambiguous(subject, box, rivals):
            end = min(leader_ends(subject, rivals, self._marks), key=lambda at: box.distance(at, at))
            leader = leader_to(subject, end, box)
        return Placement(setting, LabelPosition(0, box, leader=leader), 0)

    def _stays_out(self, index: int) -> bool:
        """Return whether an optional label found no room a frame ago. It is tried again when the picture rests."""
        request, former = self._requests[index], self._former.get(index)
        if former is None or former.placement is not None or request.is_essential:
            return False
        return former.request == request or (request.rank is Rank.CONSTRAINT and former.request.text == request.text)

    def _as_before(self, index: int) -> Placement | None:
        """Return the place that a label had, moved with its subject, if it is still free, true and about as good."""
        request, (former, placement) = self._requests[index], self._former.get(index, (None, None))
        if former is None or placement is None or (setting := self._like(placement.setting, former, request)) is None:
            return None
        subject, rivals = request.subject, self._rivals(request)
        if placement.position.leader is None:
            position = carried_along(placement.position, former.subject, subject, setting, self._grid)
        elif request.may_have_leader:
            ends = leader_ends(subject, rivals, self._marks)
            position = carried_with_leader(placement.position, former.subject, subject, setting, ends)
        else:
            return None
        if position is None or self._grid.cost_of(position.box) > placement.crossing + _TOLERATED_CROSSING:
            return None
        if position.leader is None:
            is_true = is_unambiguous(subject, position.box, rivals)
        else:
            is_true = is_clear(position.leader, self._grid)
        return Placement(setting, position, placement.cost, placement.crossing) if is_true else None

    def _like(self, setting: Setting, former: LabelRequest, request: LabelRequest) -> Setting | None:
        """Return the setting of a request that has the size and as many lines as that of its former self."""
        if request.text == former.text:
            return setting
        shape = setting.size, len(setting.lines)
        return next((other for other in self._settings(request) if (other.size, len(other.lines)) == shape), None)

    def _searched(self, request: LabelRequest, is_last_chance: bool) -> Placement | None:
        placement = self._anywhere(request) if is_last_chance else self._close_by(request)
        if placement is None or request.rank is Rank.TICK:
            return placement
        return placement._replace(crossing=self._grid.cost_of(placement.position.box))

    def _close_by(self, request: LabelRequest) -> Placement | None:
        """Return the best placement without a leader, if it is good enough not to look further."""
        max_cost = _MAX_COST_WITHOUT_LEADER if request.may_have_leader else MAX_COSTS.get(request.rank, math.inf)
        return self._without_leader(request, self._settings(request), max_cost)

    def _anywhere(self, request: LabelRequest) -> Placement | None:
        """Return the best placement in the whole frame. Only a text that fits nowhere as a whole is shortened."""
        max_cost = MAX_COSTS.get(request.rank, math.inf)
        whole = list(self._settings(request))
        if whole and not request.is_essential:
            return self._with_or_without_leader(request, whole, max_cost) if request.may_have_leader else None
        choices = chain([whole], ([short] for short in self._short_settings(request)))
        return next(filter(None, (self._with_or_without_leader(request, each, max_cost) for each in choices)), None)

    def _with_or_without_leader(
        self, request: LabelRequest, settings: Sequence[Setting], max_cost: float
    ) -> Placement | None:
        best = self._without_leader(request, settings, max_cost)
        if not request.may_have_leader:
            return best
        ends = leader_ends(request.subject, self._rivals(request), self._marks)
        for setting in settings:
            limit = (max_cost if best is None else best.cost) - setting.cost
            if limit <= LEAST_COST:
                break
            if position := position_with_leader(
                request.subject, ends, setting.width, setting.height, self._grid, limit
            ):
                best = Placement(setting, position, setting.cost + position.cost)
        return best

    def _without_leader(self, request: LabelRequest, settings: Iterable[Setting], max_cost: float) -> Placement | None:
        """Return the cheapest true placement below `max_cost` among the positions that the subject offers."""
        best, subject, grid = None, request.subject, self._grid
        rivals = None
        is_tick = request.rank is Rank.TICK
        is_true_by_position = is_tick or isinstance(subject, NamedRegion)
        for setting in islice(settings, 1 if is_tick else None):
            if setting.cost >= max_cost:
                break
            for position in islice(positions(subject, setting.width, setting.height, grid), 1 if is_tick else None):
                if (least := setting.cost + position.cost) >= max_cost:
                    break
                cost = least + grid.cost_of(position.box)
                if cost < max_cost and request.avoids_busy_area and is_inside(position.box.centre, grid.busy_area):
                    cost += _COST_OF_BUSY_AREA
                if cost >= max_cost:
                    continue
                if not is_true_by_position:
                    rivals = self._rivals(request) if rivals is None else rivals
                    if not is_unambiguous(subject, position.box, rivals):
                        continue
                best, max_cost = Placement(setting, position, cost), cost
                if cost == least:
                    break
            if max_cost < 1:  # no other setting is that cheap
                break
        return best

    def _settings(self, request: LabelRequest) -> Iterator[Setting]:
        return whole_settings(request.text, request.size, request.is_bold, request.may_wrap, self._grid.frame.width)

    def _short_settings(self, request: LabelRequest) -> Iterator[Setting]:
        return short_settings(request.text, request.size, request.is_bold, self._grid.frame.width)

    def _rivals(self, request: LabelRequest) -> list[Segment]:
        """Return the lines, and the points as segments without length, for which a label could be taken."""
        subject, style = request.subject, request.style
        if isinstance(subject, NamedRegion):
            return []
        others = [other.subject for other in self._requests if other is not request and other.rank is not Rank.TICK]
        if isinstance(subject, NamedAxis):
            return [(other.at, other.at) for other in others if isinstance(other, NamedAxis)]
        if isinstance(subject, NamedPoint):
            points = {*self._marks, *(other.at for other in others if isinstance(other, NamedPoint))} - {subject.at}
            return [*((at, at) for at in points), *subject.other_series]
        alike = [line for line in self._lines if line.style.role is style.role and line.style.shade == style.shade]
        labelled = [other for other in others if isinstance(other, NamedLine)]
        segments = {segment for group in (alike, labelled) for line in group for segment in line.segments}
        return list(segments.difference(subject.segments))


def _elements(request: LabelRequest, placement: Placement) -> Iterator[Element]:
    """Yield the leader of a placed label, if it has one, and a `Text` for each of its lines."""
    (_, lines, size, width, height), (_, box, align, leader) = placement.setting, placement.position
    style, label = request.style, Label(request.text, request.subject, request.is_essential, leader)
    if leader is not None:
        yield Lines([leader], Style(style.role, 0.9, opacity=0.9, shade=style.shade))
    for index, line in enumerate(lines):
        at = box.point((SHARE_BEFORE_ANCHOR[align] - 0.5) * width, size * (ASCENT + LINE_HEIGHT * index) - height / 2)
        yield Text(at, line, style, align, box.angle, size, request.is_bold, request.links, label)
