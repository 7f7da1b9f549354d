"""A `Scene` while `lay_out` draws it: its layers, and the items that are drawn alike in every dimension."""

import math
from collections.abc import Mapping, Sequence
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
    clip,
    clip_segment,
    clip_segments,
    half_planes_of,
    hatching,
    sides_of,
)
from explorer.figures.layout.label_grid import LabelGrid
from explorer.figures.layout.label_memory import LabelMemory
from explorer.figures.layout.label_positions import along, beside, within
from explorer.figures.layout.label_request import LabelRequest, Rank
from explorer.figures.layout.labels import LabelPlacer
from explorer.figures.layout.line_gaps import with_gaps
from explorer.figures.scene import Area, Element, Lines, Mark, NamedAxis, NamedLine, NamedPoint
from explorer.figures.style import Links, Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE

_LONGEST_ARROW = 66.0
_HEAD_LENGTH, _HEAD_WIDTH = 10.0, 3.8
_RADIUS = {"dot": 4.0, "ring": 4.6, "cross": 4.6, "star": 6.0, "diamond": 4.6, "square": 3.2}
_SYMBOL_SIZE = 21.0
_SET_ROLES = (Role.REGION, Role.RANGE, Role.COVER)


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
        self.guides: list[Element] = []  # constraint lines and hidden edges
        self.outlines: list[Element] = []
        self.pointers: list[Element] = []  # arrows and prominent lines, which labels keep off
        self.marks: list[Mark] = []
        self.label_requests: list[LabelRequest] = []
        self._hatchings: list[Element] = []
        self._paths: list[tuple[Role, Sequence[Segment]]] = []
        self._silhouettes: list[tuple[PolyhedronItem, Sequence[XY]]] = []

    def extend(self, other: "SceneBuilder") -> None:
        """Add all that another builder has collected for the same viewport, each layer on top of its own."""
        for name, collected in vars(other).items():
            if isinstance(collected, list):
                getattr(self, name).extend(collected)

    def stroke(self, layer: list[Element], segments: Sequence[Segment], style: Style, links: Links = ()) -> None:
        """Add lines to a layer, unless the style has no outline."""
        if segments and style.width:
            unfilled = Style(style.role, style.width, style.dash, 0, style.opacity, False, style.shade)
            layer.append(Lines(segments, unfilled, links))

    def silhouette(self, item: PolyhedronItem, polygon: Sequence[XY]) -> None:
        """Hatch a polyhedron, and note it for labelling, by the outline that it has in the scene."""
        if item.style.is_hatched and (strokes := hatching(polygon)):
            self.stroke(self._hatchings, strokes, Style(item.style.role, 1.0, opacity=0.6))
        if polygon and (item.label or item.style.is_hatched):
            self._silhouettes.append((item, polygon))

    def point(self, item: PointItem, at: XY | None = None) -> None:
        """Draw a marker and request its label. `at` is its pixel, if that is known."""
        at = at or self.viewport.pixel(item.point)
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
            subject = beside(at, radius + 5)
            request = LabelRequest(
                item.label,
                style,
                subject,
                Rank.PROMINENT_POINT,
                item.links,
                is_bold=is_long,
                avoids_busy_area=is_long,
            )
        else:
            if item.marker not in ("ring", "cross") and item.style.role is not Role.WINNER:
                style = Style(Role.MUTED)
            subject = beside(at, radius + 4)
            request = LabelRequest(
                item.label, style, subject, Rank.POINT, item.links, SMALL_SIZE, avoids_busy_area=True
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
        self.label_requests.append(
            LabelRequest(arrow.label, ink(arrow.style), beside(end, 6), Rank.ESSENTIAL, arrow.links)
        )

    def path(self, path: PathItem) -> None:
        """Draw a path and request its label. That of a contour runs along its longest segment."""
        pixels = [self.viewport.pixel(point) for point in path.points]
        segments = clip_segments(pairwise(pixels), self.bounds)
        if not segments:
            return
        self.stroke(self.outlines, segments, path.style, path.links)
        if path.is_contour:
            (x, y), (end_x, end_y) = longest = max(segments, key=lambda segment: math.dist(*segment))
            length = math.dist(*longest) or 1.0
            subject = along(longest, ((y - end_y) / length, (end_x - x) / length))
            request = LabelRequest(path.label, ink(path.style), subject, Rank.SHAPE, path.links, SMALL_SIZE)
        else:
            self._paths.append((path.style.role, segments))
            request = LabelRequest(path.label, ink(path.style), NamedLine(segments), Rank.ESSENTIAL, path.links)
        self.label_requests.append(request)

    def build(self, moved: Mapping[str, XY], memory: LabelMemory) -> tuple[Element, ...]:
        """Place the labels and return all elements from back to front. The arguments are for `LabelPlacer.place`."""
        self._label_polyhedra()
        requests = [self._with_other_series(self._within_bounds(request)) for request in self._needed_labels()]
        drawn = [line for line in (*self.guides, *self.outlines, *self.pointers) if isinstance(line, Lines)]
        labels = LabelPlacer(self._label_grid(), self.marks, drawn).place(requests, moved, memory)
        layers = (self.backdrop, self.fills, self._hatchings, self.guides, self.outlines, self.pointers, self.marks)
        return with_gaps([element for layer in (*layers, labels) for element in layer])

    def _label_grid(self) -> LabelGrid:
        """Return the room for labels. They are to keep out of Φ, where most is drawn."""
        axes = [element for element in self.backdrop if element.style.role is not Role.GRID]
        faint = _segments([*axes, *self.fills, *self._hatchings, *self.guides])
        heads = [side for head in self.pointers if isinstance(head, Area) for side in sides_of(head.points)]
        busy_area = next((outline for item, outline in self._silhouettes if item.style.role is Role.RANGE), ())
        lines = (faint, _segments(self.outlines), _segments(self.pointers))
        return LabelGrid(self.bounds, lines, heads, self.marks, busy_area)

    def _label_polyhedra(self) -> None:
        """Request a label in each silhouette, outside the filled ones for which it could be taken.

        Those are the smaller ones, and those of the same role that overlap it in part.
        """
        by_area = sorted(self._silhouettes, key=lambda pair: (round(area(pair[1])), not _is_essential(pair[0].style)))
        for index, (item, polygon) in enumerate(by_area):
            if not item.label:
                continue
            style = item.style
            others = [outline for other, outline in by_area[:index] if other.style.fill]
            others += [
                outline
                for other, outline in by_area[index + 1 :]
                if other.style.fill
                and other.style.role is style.role
                and 1 < area(clip(polygon, half_planes_of(outline))) < area(polygon) - 1
            ]
            is_symbol = style.role in _SET_ROLES and not any(letter.isascii() for letter in item.label[1:])
            rank = Rank.ESSENTIAL if _is_essential(style) else Rank.SHAPE
            size = _SYMBOL_SIZE if is_symbol else FONT_SIZE
            self.label_requests.append(
                LabelRequest(item.label, ink(style), within(polygon, others), rank, item.links, size, may_wrap=True)
            )

    def _within_bounds(self, request: LabelRequest) -> LabelRequest:
        """Return the request for an axis's name with its place in the bounds, so that no leader points out of them."""
        axis, (left, top, right, bottom) = request.subject, self.bounds
        if not isinstance(axis, NamedAxis) or request.rank is not Rank.AXIS_NAME:
            return request
        at = min(right, max(left, axis.at[0])), min(bottom, max(top, axis.at[1]))
        return request._replace(subject=axis._replace(at=at))

    def _with_other_series(self, request: LabelRequest) -> LabelRequest:
        """Return a request that keeps off the paths of other colours, if it names a point of a path of its own."""
        point, role = request.subject, request.style.role
        if not isinstance(point, NamedPoint):
            return request
        ends = (end for path_role, path in self._paths if path_role is role for segment in path for end in segment)
        if not any(math.dist(end, point.at) < 1 for end in ends):
            return request
        others = [segment for path_role, path in self._paths if path_role is not role for segment in path]
        return request._replace(subject=point._replace(other_series=others))

    def _needed_labels(self) -> list[LabelRequest]:
        """Return the requests that have a text, less the plain label of a point that also has a prominent one."""
        requests = [request for request in self.label_requests if request.text]
        named = [request.links[0] for request in requests if request.rank is Rank.PROMINENT_POINT and request.links]
        return [
            request
            for request in requests
            if not (request.rank is Rank.POINT and request.links and request.links[0] in named)
        ]


def _is_essential(style: Style) -> bool:
    """Return whether a set in this style is part of the answer, so that its name is never left out."""
    return style.role in (*_SET_ROLES, Role.WITNESS) or (style.role is Role.CONE and style.fill > 0)


def _segments(elements: Sequence[Element]) -> list[Segment]:
    return [segment for element in elements if isinstance(element, Lines) for segment in element.segments]
