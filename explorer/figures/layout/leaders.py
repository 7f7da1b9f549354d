"""The search of the frame for a label that cannot stand by what it names, and so needs a leader line."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from explorer.engine.numeric.types import Array
from explorer.figures.geometry2d import (
    XY,
    Box,
    Rect,
    Segment,
    between,
    centre,
    distance_to_segment,
    is_inside,
    sides_of,
)
from explorer.figures.layout.label_grid import CELL, LabelGrid
from explorer.figures.layout.label_positions import LabelPosition
from explorer.figures.scene import Align, NamedAxis, NamedLine, NamedPoint, NamedRegion, Subject

LEAST_COST = 5.0  # of any position with a leader
_SHORTEST, _LENGTH_PER_COST = 12.0, 14.0  # pixels
_COSTS_OF_LINES = (0.0, 2.5, 7.0, 14.0)  # of a label that avoids each of `LabelGrid.lines_to_avoid` and no more
_COST_OF_BUSY_AREA = 2.0
_COST_IF_LEVEL, _COST_IF_UPRIGHT = 2.5, 0.7  # a level leader reads as a minus sign
_COSTS_OF_CROSSING = (0.15, 0.8, 2.0)  # for each cell of a line, of a marker and of another leader
_MARGIN = 2.0  # between the text and its leader
_DEPTH = 7.0  # how far a leader reaches into a region
_NEAR = 50.0  # the length up to which the search is fine, and made first
_MAX_ENDS, _BATCH = 14, 48


def leader_ends(subject: Subject, rivals: Sequence[Segment], marks: Sequence[XY]) -> list[XY]:
    """Return the points at which a leader may aim: where possible, those that belong to the subject alone."""
    if isinstance(subject, NamedPoint | NamedAxis):
        return [subject.at]
    fallback: list[XY] = []
    for group in _on_line(subject, rivals) if isinstance(subject, NamedLine) else _in_region(subject):
        if ends := [at for at in group if all(math.dist(at, mark) > 8 for mark in marks)]:
            return ends
        fallback = fallback or group
    return fallback


def _on_line(line: NamedLine, rivals: Sequence[Segment]) -> Iterator[list[XY]]:
    stretches = _stretches(line.segments)
    yield [between(*stretch, 0.5) for stretch in stretches if not any(_meets(stretch, rival) for rival in rivals)]
    yield [between(*stretch, 0.5) for stretch in stretches]


def _in_region(region: NamedRegion) -> Iterator[list[XY]]:
    """Yield points well inside a region, then on its rim, which tells it from others that cover it."""
    middle = centre(region.polygon)
    rim = [between(*stretch, 0.5) for stretch in _stretches(sides_of(region.polygon))]
    for depth in (_DEPTH, 0.3):
        points = [between(at, middle, min(0.7, depth / (math.dist(at, middle) or 1.0))) for at in rim]
        yield [at for at in points if not any(is_inside(at, other) for other in region.others)]
    yield points


def leader_to(subject: Subject, end: XY, box: Box) -> Segment:
    """Return the leader from a label towards a point of its subject. It stops at the rim of a marker."""
    at_text = box.grown(_MARGIN, _MARGIN / 2).nearest(end)
    return between(end, at_text, min(1.0, _gap(subject) / (math.dist(end, at_text) or 1.0))), at_text


def is_clear(leader: Segment, grid: LabelGrid) -> bool:
    """Return whether a leader is long enough to be read as one, and crosses no text."""
    return math.dist(*leader) >= _SHORTEST / 2 and not grid.texts & grid.cells_of_line(leader)


def position_with_leader(
    subject: Subject, ends: Sequence[XY], width: float, height: float, grid: LabelGrid, max_cost: float
) -> LabelPosition | None:
    """Return the cheapest position below `max_cost` from which a leader reaches one of `ends` and crosses no text."""
    search = _Search(subject, np.array(ends), Box((0, 0), width, height), grid, max_cost)
    for shortest, longest in ((_SHORTEST, _NEAR), (_NEAR, math.hypot(grid.frame.width, grid.frame.height))):
        for avoided, cost in zip(grid.lines_to_avoid, _COSTS_OF_LINES, strict=True):
            affordable = _SHORTEST + (search.best_cost - LEAST_COST - cost) * _LENGTH_PER_COST
            if affordable > shortest:
                search.run(avoided, LEAST_COST + cost, shortest, min(longest, affordable))
    return search.best


class _Search:
    """The best position so far for one label with a leader. Points are complex numbers here."""

    def __init__(self, subject: Subject, ends: Array, box: Box, grid: LabelGrid, max_cost: float) -> None:
        self._subject, self._ends, self._box, self._grid = subject, ends[:, 0] + 1j * ends[:, 1], box, grid
        self._gap = _gap(subject)
        self._texts, self._busy = grid.mask(grid.texts), grid.mask(grid.cells_of_polygon(grid.busy_area))
        self._obstacles = [grid.mask(cells) for cells in (grid.lines_to_avoid[0], grid.marks, grid.leaders)]
        self.best: LabelPosition | None = None
        self.best_cost = max_cost

    def run(self, avoided: int, base_cost: float, shortest: float, longest: float) -> None:
        """Try the positions that are clear of the avoided cells, and whose leader has a length in this range."""
        grid, ends = self._grid, self._ends
        _, width, height, _ = self._box.grown(_MARGIN, _MARGIN / 2)
        across, down = width / 2 + longest + self._gap, height / 2 + longest + self._gap
        near = Rect(ends.real.min() - across, ends.imag.min() - down, ends.real.max() + across, ends.imag.max() + down)
        fitting = grid.fitting(grid.free(avoided), width, height)
        xs, ys = grid.centres(fitting, width, height, near, 2 if longest <= _NEAR else 4)
        # A row for each end and a column for each position.
        spans_x, spans_y = _beyond(xs - ends.real[:, None], width / 2), _beyond(ys - ends.imag[:, None], height / 2)
        lengths = np.sqrt(spans_x**2 + spans_y**2) - self._gap
        end, position = ((lengths >= shortest) & (lengths <= longest)).nonzero()
        spans, xs, ys = spans_x[end, position] + 1j * spans_y[end, position], xs[position], ys[position]
        costs = base_cost + (lengths[end, position] - _SHORTEST) / _LENGTH_PER_COST
        costs += _COST_OF_BUSY_AREA * self._busy[(ys / CELL).astype(int), (xs / CELL).astype(int)]
        costs += _COST_IF_LEVEL * (np.abs(spans.imag) < 0.3 * np.abs(spans.real))
        costs += _COST_IF_UPRIGHT * (np.abs(spans.real) < 0.3 * np.abs(spans.imag))
        order, size = costs.argsort(kind="stable"), _BATCH
        while len(order) and costs[order[0]] < self.best_cost:
            batch, order = order[:size], order[size:]
            totals = costs[batch] + self._costs_of_crossing(ends[end[batch]], spans[batch])
            if totals.min() < self.best_cost:
                best = batch[totals.argmin()]
                self._keep(float(totals.min()), (float(xs[best]), float(ys[best])), complex(ends[end[best]]))
            if self.best is not None and size > _BATCH:
                break  # a slightly better one is not worth a long search
            size = min(4 * size, 2048)

    def _costs_of_crossing(self, ends: Array, spans: Array) -> Array:
        """Return the cost of what each leader crosses, which is infinite for text."""
        lengths = np.abs(spans)
        count = int(lengths.max() / CELL) + 2
        first = self._gap / lengths[:, None]
        samples = (ends[:, None] + spans[:, None] * (first + (1 - first) * np.linspace(0, 1, count))) / CELL
        rows, columns = self._texts.shape
        cells = (samples.imag.astype(int) * columns + samples.real.astype(int)).clip(0, rows * columns - 1)
        costs = sum(
            cost * mask.take(cells).sum(axis=1) for cost, mask in zip(_COSTS_OF_CROSSING, self._obstacles, strict=True)
        )
        return np.where(self._texts.take(cells).any(axis=1), np.inf, costs * (lengths - self._gap) / CELL / count)

    def _keep(self, cost: float, middle: XY, end: complex) -> None:
        box = self._box._replace(centre=middle)
        offset = (middle[0] - end.real) / box.width
        align: Align = "left" if offset > 0.25 else "right" if offset < -0.25 else "centre"
        self.best = LabelPosition(cost, box, align, leader_to(self._subject, (end.real, end.imag), box))
        self.best_cost = cost


def _gap(subject: Subject) -> float:
    return max(0.0, subject.gap - 4) if isinstance(subject, NamedPoint) else 0.0


def _beyond(offsets: Array, half_size: float) -> Array:
    """Return the offsets from points to the nearest side of a box, given those to its centre."""
    return np.asarray(offsets - offsets.clip(-half_size, half_size))


def _stretches(segments: Sequence[Segment]) -> list[Segment]:
    """Return short stretches of the segments, spread evenly and away from their ends."""
    stretches = []
    for start, end in segments:
        length = math.dist(start, end)
        count = min(8, 1 + int(length / 24))
        half = min(0.5, 4 / (length or 1.0))
        shares = ((index + 0.5) / count for index in range(count))
        stretches += [(between(start, end, share - half), between(start, end, share + half)) for share in shares]
    return stretches[:: math.ceil(len(stretches) / _MAX_ENDS)]


def _meets(stretch: Segment, rival: Segment) -> bool:
    """Return whether a rival comes near a stretch of a line without being the same line there."""
    distances = [distance_to_segment(end, *rival) for end in stretch]
    return min(distances) < 5 and max(distances) > 0.5
