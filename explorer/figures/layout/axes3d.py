"""The far walls of the box of a 3-D plot, with their grid, ticks and names."""

import math

import numpy as np

from explorer.figures.diagram import Diagram
from explorer.figures.geometry2d import XY, Segment, between, clip_segment
from explorer.figures.layout.axes2d import AXIS, GRID
from explorer.figures.layout.geometry3d import box_faces, height
from explorer.figures.layout.labels import LabelRequest, exactly
from explorer.figures.layout.scene_builder import SceneBuilder
from explorer.figures.layout.ticks import ticks
from explorer.figures.scene import Lines
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import SMALL_SIZE, text_width

_TICK_SPACING = 42.0
_SHORTEST_AXIS = 30.0


def draw_axes_3d(builder: SceneBuilder, diagram: Diagram) -> None:
    viewport, box = builder.viewport, builder.viewport.view.box
    assert box is not None
    eye = viewport.view.camera.eye.tolist()
    is_far = [height(face.plane, eye) < 0 for face in box_faces(viewport.half_box)]
    grid: list[Segment] = []
    axes: list[Segment] = []
    for axis, name in enumerate(diagram.axes):
        first, second = (axis + 1) % 3, (axis + 2) % 3
        # The four edges along this axis, in order round the box; wall k lies between edges k and k + 1.
        ends = np.zeros((4, 2, 3))
        ends[:, :, axis] = [-1, 1]
        ends[:, :, first] = [[-1], [1], [1], [-1]]
        ends[:, :, second] = [[-1], [-1], [1], [1]]
        ends *= viewport.half_box
        walls = [is_far[2 * second], is_far[2 * first + 1], is_far[2 * second + 1], is_far[2 * first]]
        pixels = viewport.pixels_from_ball(ends.reshape(-1, 3))
        edges = list(zip(pixels[::2], pixels[1::2], strict=True))
        rims = [index for index in range(4) if walls[index] != walls[index - 1]]
        if not rims or math.dist(*edges[rims[0]]) < _SHORTEST_AXIS:
            continue
        rim = max(rims, key=lambda index: _prominence(edges[index]))
        low, high = box.low[axis], box.high[axis]
        marked = ticks(low, high, (high - low) * _TICK_SPACING / min(math.dist(*edges[rim]), 600.0))
        shares = np.array([(value - low) / (high - low) for value, _ in marked])
        points = ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * shares[:, None]
        pixels = viewport.pixels_from_ball(points.reshape(-1, 3))
        on_edge = [pixels[index * len(marked) : (index + 1) * len(marked)] for index in range(4)]
        for index in range(4):
            if walls[index]:
                grid += [
                    *zip(on_edge[index], on_edge[(index + 1) % 4], strict=True),
                    edges[index],
                    edges[(index + 1) % 4],
                ]
        across, down = outward = _outward(edges[rim], between(*edges[rim - 2], 0.5))
        axes += [edges[rim], *(((x, y), (x + 4 * across, y + 4 * down)) for x, y in on_edge[rim])]
        for (x, y), (_, text) in zip(on_edge[rim], marked, strict=True):
            positions = exactly((x + 7 * across, y + 7 * down), outward)
            builder.label_requests.append(LabelRequest(text, Style(Role.MUTED), positions, -2, size=SMALL_SIZE - 1))
        widest = max((text_width(text, SMALL_SIZE) for _, text in marked), default=0)
        (x, y), reach = between(*edges[rim], 0.5), 13 + abs(across) * widest + abs(down) * SMALL_SIZE
        builder.label_requests.append(
            LabelRequest(name, Style(Role.INK), exactly((x + reach * across, y + reach * down), outward), -3)
        )
    for segments, style in ((list(dict.fromkeys(grid)), GRID), (axes, AXIS)):
        builder.backdrop.append(
            Lines([part for each in segments if (part := clip_segment(*each, builder.bounds.sides))], style)
        )


def _prominence(edge: Segment) -> float:
    """An upright axis stands on the left, any other at the bottom."""
    (x, y), (other_x, other_y) = edge
    return -x - other_x if abs(other_x - x) < 0.25 * abs(other_y - y) else y + other_y


def _outward(edge: Segment, inside: XY) -> XY:
    (x, y), (other_x, other_y) = edge
    length = math.dist(*edge)
    across, down = (other_y - y) / length, (x - other_x) / length
    sign = -1 if across * (inside[0] - x) + down * (inside[1] - y) > 0 else 1
    return sign * across, sign * down
