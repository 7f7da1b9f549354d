"""A `Scene` while `lay_out` draws it: its layers, and the items that are drawn alike in every dimension."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from explorer.engine.numeric.arithmetic import as_floats
from explorer.figures.camera import Viewport, at_most_one
from explorer.figures.diagram import ArrowItem, PathItem, PointItem, PolyhedronItem
from explorer.figures.geometry2d import (
    XY,
    Rect,
    Segment,
    area,
    between,
    clip_segment,
    clip_segments,
    hatching,
    outside_of,
)
from explorer.figures.layout.label_positions import along, beside, within
from explorer.figures.layout.labels import LabelPlacer, LabelRequest, Rank
from explorer.figures.scene import Area, Element, Lines, Mark
from explorer.figures.style import Links, Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE

_LONGEST_ARROW = 66.0
_HEAD_LENGTH, _HEAD_WIDTH = 10.0, 3.8
_RADIUS = {"dot": 4.0, "ring": 4.6, "cross": 4.6, "star": 6.0, "diamond": 4.6, "square": 3.2}
_SYMBOL_SIZE = 21.0


def ink(style: Style) -> Style:
    """Return the style of the text or marker that belongs to something drawn in this style."""
    return Style(style.role, shade=style.shade)


class SceneBuilder:
    """Collects the elements of a scene in layers, and the labels to place once all else is drawn.

    Items are clipped to `bounds`. `progress` runs from 0 to 1 during the transition to a step.
    """

    def __init__(self, viewport: Viewport, bounds: Rect, progress: float) -> None:
        self.viewport, self.bounds, self.progress = viewport, bounds, progress
        self.arrow_length = min(_LONGEST_ARROW, 0.15 * min(viewport.frame.width, viewport.frame.height))
        # The layers, from back to front.
        self.backdrop: list[Element] = []  # axes, grid and heading
        self.fills: list[Element] = []
        self.guides: list[Element] = []  # constraint lines, hatching and hidden edges
        self.outlines: list[Element] = []
        self.pointers: list[Element] = []  # arrows and prominent lines, which no label interrupts
        self.marks: list[Mark] = []
        self.label_requests: list[LabelRequest] = []
        self._strokes: list[Segment] = []
        self._silhouettes: list[tuple[PolyhedronItem, Sequence[XY]]] = []

    def stroke(self, layer: list[Element], segments: Sequence[Segment], style: Style, links: Links = ()) -> None:
        """Add lines to a layer, and note them so that labels keep clear of them."""
        if segments and style.width:
            unfilled = Style(style.role, style.width, style.dash, 0, style.opacity, False, style.shade)
            layer.append(Lines(segments, unfilled, links))
            self._strokes += segments

    def silhouette(self, item: PolyhedronItem, polygon: Sequence[XY]) -> None:
        """Hatch a polyhedron, and note it for labelling, by the outline that it has in the scene."""
        if item.style.is_hatched and (strokes := hatching(polygon)):
            self.stroke(self.guides, strokes, Style(item.style.role, 1.0, opacity=0.6))
        if polygon and (item.label or item.style.is_hatched):
            self._silhouettes.append((item, polygon))

    def point(self, item: PointItem) -> None:
        """Draw a marker and request its label."""
        at = self.viewport.pixel(item.point)
        if not self.bounds.holds(at) or (item.is_new and self.progress < 1):
            return
        radius, style = _RADIUS[item.marker], ink(item.style)
        if item.is_prominent and item.marker != "dot":
            radius *= 1.25
        elif not item.is_prominent and self.viewport.view.dimension == 3:
            radius *= 0.78
        self.marks.append(Mark(at, item.marker, radius, style, item.links))
        if not item.label:
            return
        if item.is_prominent:
            is_long = len(item.label) > 1
            positions = beside(at, radius + 5)
            request = LabelRequest(
                item.label,
                style,
                positions,
                Rank.PROMINENT_POINT,
                item.links,
                is_bold=is_long,
                avoids_busy_area=is_long,
            )
        else:
            if item.marker not in ("ring", "cross") and item.style.role is not Role.WINNER:
                style = Style(Role.MUTED)
            positions = beside(at, radius + 4)
            request = LabelRequest(
                item.label, style, positions, Rank.POINT, item.links, SMALL_SIZE, avoids_busy_area=True
            )
        self.label_requests.append(request)

    def arrow(self, arrow: ArrowItem) -> None:
        """Draw an arrow of the standard length, less what is foreshortened or clipped, and request its label."""
        start = self.viewport.pixel(arrow.origin)
        direction, sizes = at_most_one(as_floats(arrow.direction)), self.viewport.pixel_size
        direction = direction * sizes if arrow.is_normal else direction / sizes
        if not direction.any() or not self.bounds.holds(start):
            return
        step = direction / math.hypot(*direction) * sizes * self.arrow_length
        end = self.viewport.pixel(as_floats(arrow.origin) + step)
        _, end = clip_segment(start, end, self.bounds.sides) or (start, start)
        length = math.dist(start, end)
        if length < _HEAD_LENGTH:
            return
        neck = between(end, start, _HEAD_LENGTH / length)
        across, down = (end[1] - start[1]) / length * _HEAD_WIDTH, (start[0] - end[0]) / length * _HEAD_WIDTH
        self.stroke(self.pointers, [(start, neck)], arrow.style, arrow.links)
        head = [end, (neck[0] + across, neck[1] + down), (neck[0] - across, neck[1] - down)]
        self.pointers.append(Area(head, Style(arrow.style.role, fill=1.0), arrow.links))
        self._strokes.append((neck, end))
        self.label_requests.append(
            LabelRequest(arrow.label, ink(arrow.style), beside(end, 6), Rank.ESSENTIAL, arrow.links)
        )

    def path(self, path: PathItem) -> None:
        """Draw a path and request a label at its last visible segment."""
        pixels = [self.viewport.pixel(point) for point in path.points]
        segments = clip_segments(pairwise(pixels), self.bounds)
        if not segments:
            return
        self.stroke(self.outlines, segments, path.style, path.links)
        (x, y), (end_x, end_y) = last = segments[-1]
        if path.is_contour:
            length = math.dist(*last) or 1.0
            positions = along(last, ((y - end_y) / length, (end_x - x) / length))
            request = LabelRequest(path.label, ink(path.style), positions, Rank.SHAPE, path.links, SMALL_SIZE)
        else:
            positions = beside(between(*last, 0.7), 6)
            request = LabelRequest(path.label, ink(path.style), positions, Rank.ESSENTIAL, path.links)
        self.label_requests.append(request)

    def build(self, moved: Mapping[str, XY]) -> tuple[Element, ...]:
        """Place the labels and return all elements from back to front. `moved` is as in `LabelPlacer.place`."""
        self._label_polyhedra()
        busy_area = next((outline for item, outline in self._silhouettes if item.style.role is Role.RANGE), ())
        placer = LabelPlacer(self.bounds, self._strokes, self.marks, busy_area)
        labels = placer.place(self._needed_labels(), moved)
        gaps = [outside_of(text.corners) for text in placer.crossed_texts]
        lines = [_interrupted(element, gaps) for element in (*self.guides, *self.outlines)]
        layers = (self.backdrop, self.fills, lines, self.pointers, self.marks, labels)
        return tuple(element for layer in layers for element in layer)

    def _label_polyhedra(self) -> None:
        """Request a label in each silhouette, outside the filled ones that are smaller or have the same role."""
        by_area = sorted(self._silhouettes, key=lambda pair: area(pair[1]))
        for index, (item, polygon) in enumerate(by_area):
            avoided = [
                outline
                for other_index, (other, outline) in enumerate(by_area)
                if other is not item
                and other.style.fill
                and (other_index < index or other.style.role is item.style.role)
            ]
            is_symbol = len(item.label) <= 4 and item.label[:1] in "XΦΛ"
            rank, size = (Rank.ESSENTIAL, _SYMBOL_SIZE) if is_symbol else (Rank.SHAPE, FONT_SIZE)
            positions = within(polygon, avoided)
            self.label_requests.append(
                LabelRequest(item.label, ink(item.style), positions, rank, item.links, size, may_wrap=True)
            )

    def _needed_labels(self) -> list[LabelRequest]:
        """Return the requests that have a text, less the plain label of a point that also has a prominent one."""
        requests = [request for request in self.label_requests if request.text]
        named = [request.links[0] for request in requests if request.rank is Rank.PROMINENT_POINT and request.links]
        return [
            request
            for request in requests
            if not (request.rank is Rank.POINT and request.links and request.links[0] in named)
        ]


def _interrupted(element: Element, gaps: Sequence[Callable[[Sequence[Segment]], list[Segment]]]) -> Element:
    """Return an element with gaps in its lines where labels stand, as on a map."""
    if not gaps or not isinstance(element, Lines):
        return element
    segments = element.segments
    for remaining in gaps:
        segments = remaining(segments)
    return Lines(segments, element.style, element.links)
