"""A scene while it is being drawn: its layers, and the marks that look the same in every dimension."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from explorer.engine.numeric.arithmetic import as_floats
from explorer.figures.camera import Viewport, at_most_one
from explorer.figures.diagram import ArrowItem, PathItem, PointItem, PolyhedronItem
from explorer.figures.geometry2d import XY, Rect, Segment, area, between, clip_segment, hatching, outside_of
from explorer.figures.layout.labels import LabelPlacer, LabelRequest, along, beside, within
from explorer.figures.scene import Area, Element, Lines, Mark
from explorer.figures.style import Links, Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE

_LONGEST_ARROW = 66.0
_HEAD_LENGTH, _HEAD_WIDTH = 10.0, 3.8
_RADIUS = {"dot": 4.0, "ring": 4.6, "cross": 4.6, "star": 6.0, "diamond": 4.6, "square": 3.2}
_SYMBOL_SIZE = 21.0


def ink(style: Style) -> Style:
    """The look of text or a marker that belongs to something drawn so."""
    return Style(style.role, shade=style.shade)


class SceneBuilder:
    def __init__(self, viewport: Viewport, bounds: Rect, progress: float) -> None:
        self.viewport, self.bounds, self.progress = viewport, bounds, progress
        self.arrow_length = min(_LONGEST_ARROW, 0.15 * min(viewport.frame.width, viewport.frame.height))
        self.backdrop: list[Element] = []
        self.fills: list[Element] = []
        self.guides: list[Element] = []
        self.outlines: list[Element] = []
        self.pointers: list[Element] = []
        self.marks: list[Mark] = []
        self.label_requests: list[LabelRequest] = []
        self._strokes: list[Segment] = []
        self._silhouettes: list[tuple[PolyhedronItem, Sequence[XY]]] = []

    def stroke(self, layer: list[Element], segments: Sequence[Segment], style: Style, links: Links = ()) -> None:
        """Draw lines that labels keep clear of."""
        if segments and style.width:
            layer.append(
                Lines(segments, Style(style.role, style.width, style.dash, 0, style.opacity, False, style.shade), links)
            )
            self._strokes += segments

    def silhouette(self, body: PolyhedronItem, polygon: Sequence[XY]) -> None:
        """Hatch and label a body by the outline that it has on the sheet."""
        if body.style.is_hatched and (strokes := hatching(polygon)):
            self.stroke(self.guides, strokes, Style(body.style.role, 1.0, opacity=0.6))
        if polygon and (body.label or body.style.is_hatched):
            self._silhouettes.append((body, polygon))

    def dot(self, dot: PointItem) -> None:
        at = self.viewport.pixel(dot.point)
        if not self.bounds.holds(at) or (dot.is_new and self.progress < 1):
            return
        radius = _RADIUS[dot.marker] * (1.25 if dot.is_prominent and dot.marker != "dot" else 1)
        radius *= 0.78 if self.viewport.view.dimension == 3 and not dot.is_prominent else 1
        self.marks.append(Mark(at, dot.marker, radius, ink(dot.style), dot.links))
        if dot.is_prominent:
            self.label_requests.append(
                LabelRequest(
                    dot.label,
                    ink(dot.style),
                    beside(at, radius + 5),
                    -1,
                    dot.links,
                    is_bold=len(dot.label) > 1,
                    shuns_crowds=len(dot.label) > 1,
                )
            )
        elif dot.label:
            style = (
                ink(dot.style)
                if dot.marker in ("ring", "cross") or dot.style.role is Role.WINNER
                else Style(Role.MUTED)
            )
            self.label_requests.append(
                LabelRequest(dot.label, style, beside(at, radius + 4), 2, dot.links, SMALL_SIZE, shuns_crowds=True)
            )

    def arrow(self, arrow: ArrowItem) -> None:
        start = self.viewport.pixel(arrow.origin)
        direction = at_most_one(as_floats(arrow.direction)) / self.viewport.pixel_size
        if not direction.any() or not self.bounds.holds(start):
            return
        step = direction / math.hypot(*direction) * self.viewport.pixel_size * self.arrow_length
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
        self.label_requests.append(LabelRequest(arrow.label, ink(arrow.style), beside(end, 6), 0, arrow.links))

    def path(self, path: PathItem) -> None:
        pixels = [self.viewport.pixel(point) for point in path.points]
        segments = [visible for pair in pairwise(pixels) if (visible := clip_segment(*pair, self.bounds.sides))]
        self.stroke(self.outlines, segments, path.style, path.links)
        if segments and path.is_contour:
            (left, top), (right, bottom) = segments[-1]
            length = math.dist(*segments[-1]) or 1.0
            positions = along(segments[-1], ((top - bottom) / length, (right - left) / length))
            self.label_requests.append(LabelRequest(path.label, ink(path.style), positions, 1, path.links, SMALL_SIZE))
        elif segments:
            self.label_requests.append(
                LabelRequest(path.label, ink(path.style), beside(between(*segments[-1], 0.7), 6), 0, path.links)
            )

    def finish(self, moved: Mapping[str, XY]) -> tuple[Element, ...]:
        self._label_bodies()
        crowd = next((outline for body, outline in self._silhouettes if body.style.role is Role.RANGE), ())
        placer = LabelPlacer(self.bounds, self._strokes, self.marks, crowd)
        labels = placer.place(self._one_wish_per_text(), moved)
        gaps = [outside_of(label.corners) for label in placer.struck]
        lines = [_interrupted(each, gaps) for each in (*self.guides, *self.outlines)]
        layers = (self.backdrop, self.fills, lines, self.pointers, self.marks, labels)
        return tuple(element for layer in layers for element in layer)

    def _label_bodies(self) -> None:
        ordered = sorted(self._silhouettes, key=lambda pair: area(pair[1]))
        for index, (body, polygon) in enumerate(ordered):
            is_symbol = len(body.label) <= 4 and body.label[:1] in "XΦΛ"
            rivals = [
                outline
                for rank, (other, outline) in enumerate(ordered)
                if other is not body and other.style.fill and (rank < index or other.style.role is body.style.role)
            ]
            positions = within(polygon, rivals)
            size = _SYMBOL_SIZE if is_symbol else FONT_SIZE
            self.label_requests.append(
                LabelRequest(
                    body.label, ink(body.style), positions, 0 if is_symbol else 1, body.links, size, may_wrap=True
                )
            )

    def _one_wish_per_text(self) -> list[LabelRequest]:
        """A point that is named prominently needs no plain label as well."""
        named = [
            request.links[0] for request in self.label_requests if request.rank < 0 and request.links and request.text
        ]
        return [
            request
            for request in self.label_requests
            if request.text and not (request.rank == 2 and request.links and request.links[0] in named)
        ]


def _interrupted(element: Element, gaps: Sequence[Callable[[Sequence[Segment]], list[Segment]]]) -> Element:
    """Lines give way to labels, as on a map."""
    if not gaps or not isinstance(element, Lines):
        return element
    segments = element.segments
    for remaining in gaps:
        segments = remaining(segments)
    return Lines(segments, element.style, element.links)
