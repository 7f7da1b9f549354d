"""Charts are diagrams too, so they are drawn, linked and exported like the plots."""

from collections.abc import Iterable, Sequence

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.figures.diagram import Body, Diagram, Dot, Focus, Item, Path
from explorer.figures.style import Links, Look, Marker

_MOST_MARKED = 40


def chart(
    axes: tuple[str, str], items: Iterable[Item], corners: Sequence[Sequence[float]], counting: tuple[int, ...]
) -> Diagram:
    focus = Focus(points=tuple(np.array(corner, float) for corner in corners))
    return Diagram("", axes, tuple(items), focus, is_chart=True, counting_axes=counting)


def bar(at: float, height: float, look: Look, links: Links = ()) -> Body:
    low, high = np.array([at - 0.35, min(height, 0.0)]), np.array([at + 0.35, max(height, 0.0)])
    return Body(Polyhedron.of_box(FLOAT, low, high), look, links=links)


def series(points: Sequence[tuple[float, float]], look: Look, marker: Marker, label: str = "") -> list[Item]:
    dots = [Dot(np.array(point, float), look, marker) for point in points] if len(points) <= _MOST_MARKED else []
    return [Path(np.array(points, float), look, label), *dots]
