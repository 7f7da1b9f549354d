"""Bar and line charts. Each is a `Diagram`, so it is laid out, linked and exported like the plots."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.figures.diagram import BoundaryItem, Diagram, Focus, Item, PathItem, PointItem, PolyhedronItem
from explorer.figures.style import Links, Marker, Role, Style

_MAX_MARKED = 40  # a longer series has no markers


def chart(
    axes: tuple[str, str], items: Iterable[Item], corners: Sequence[Sequence[float]], counting: tuple[int, ...]
) -> Diagram:
    """Return a chart that keeps the points `corners` in view. The axes in `counting` have whole-number ticks."""
    focus = Focus(points=tuple(np.array(corner, float) for corner in corners))
    return Diagram("", axes, tuple(items), focus, is_chart=True, counting_axes=counting)


def bar(at: float, height: float, style: Style, links: Links = ()) -> PolyhedronItem:
    """Return a bar from zero to `height`, centred on `at`."""
    low, high = np.array([at - 0.35, min(height, 0.0)]), np.array([at + 0.35, max(height, 0.0)])
    return PolyhedronItem(Polyhedron.of_box(FLOAT, low, high), style, links=links)


def horizontal_bars(axis: str, bars: Sequence[tuple[str, float, Style]]) -> Diagram:
    """Return a chart of (name, length, style) bars from the top down, which leaves room for long names."""
    items: list[Item] = []
    for at, (_, length, style) in enumerate(reversed(bars), 1):
        low, high = np.array([min(length, 0.0), at - 0.35]), np.array([max(length, 0.0), at + 0.35])
        items.append(PolyhedronItem(Polyhedron.of_box(FLOAT, low, high), style))
    items.append(BoundaryItem(np.array([1.0, 0.0]), 0.0, Style(Role.MUTED, 1.0)))
    lengths = [0.0, *(length for _, length, _ in bars)]
    diagram = chart((axis, ""), items, [(min(lengths), 0.7), (max(lengths), len(bars) + 0.3)], (1,))
    return replace(diagram, categories=tuple(name for name, _, _ in reversed(bars)), category_axis=1)


def series(points: Sequence[tuple[float, float]], style: Style, marker: Marker, label: str = "") -> list[Item]:
    """Return a line through the points, with a marker on each if they are few. The label stands at its end."""
    items: list[Item] = [PathItem(np.array(points, float), style)]
    if len(points) <= _MAX_MARKED:
        items += [PointItem(np.array(point, float), style, marker) for point in points]
    if label:
        items.append(PointItem(np.array(points[-1], float), style, marker, label, is_prominent=True))
    return items
