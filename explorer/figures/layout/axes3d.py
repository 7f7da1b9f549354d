"""The axes of a 3-D plot: the far walls of its box with their grid and ticks, or else three small arrows."""

import math
from collections.abc import Sequence

import numpy as np

from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import Diagram
from explorer.figures.geometry2d import XY, Rect, Segment, area, between, clip, clip_segments, hull
from explorer.figures.layout.axes2d import AXIS, GRID
from explorer.figures.layout.extent import vertices_and_rays
from explorer.figures.layout.geometry3d import box_faces, signed_distance
from explorer.figures.layout.label_positions import exactly
from explorer.figures.layout.label_request import LabelRequest, Rank
from explorer.figures.layout.scene_builder import SceneBuilder
from explorer.figures.layout.ticks import ticks
from explorer.figures.scene import Area, Lines
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import SMALL_SIZE, text_width

_TICK_SPACING = 42.0
_SHORTEST_AXIS = 30.0  # pixels; an axis that points at the viewer is left out
_LONGEST_TRIAD, _HEAD_LENGTH = 42.0, 6.0


def draw_triad(builder: SceneBuilder, diagram: Diagram) -> None:
    """Draw the directions of the axes in a bottom corner, for a camera to which a box would be askew."""
    viewport, frame = builder.viewport, builder.viewport.frame
    length = min(_LONGEST_TRIAD, 0.12 * min(frame.width, frame.height))
    pixels = np.array(viewport.pixels_from_ball(np.vstack([np.zeros(3), 1e-3 * np.eye(3)])))
    spokes = pixels[1:] - pixels[0]
    tips = (spokes * length / (np.hypot.reduce(np.abs(spokes), axis=1).max() or 1.0)).tolist()
    room = min(max(map(text_width, diagram.axes)), frame.width / 5) + 10
    acrosses, downs = [0.0, *(across for across, _ in tips)], [0.0, *(down for _, down in tips)]
    before, after = (room if reach > 3 else 14 for reach in (-min(acrosses), max(acrosses)))
    width, y = before + max(acrosses) - min(acrosses) + after, frame.bottom - 22 - max(downs)
    corners = [
        Rect(left, y + min(downs) - 16, left + width, frame.bottom) for left in (frame.left, frame.right - width)
    ]
    x = _freest(corners, viewport, diagram).left + before - min(acrosses)
    for name, (across, down) in zip(diagram.axes, tips, strict=True):
        tip, size = (x + across, y + down), math.hypot(across, down)
        if size > _HEAD_LENGTH:
            neck_x, neck_y = neck = between(tip, (x, y), _HEAD_LENGTH / size)
            wing_x, wing_y = 0.4 * _HEAD_LENGTH * down / size, -0.4 * _HEAD_LENGTH * across / size
            builder.stroke(builder.pointers, [((x, y), neck)], Style(Role.MUTED, 1.0))
            head = [tip, (neck_x + wing_x, neck_y + wing_y), (neck_x - wing_x, neck_y - wing_y)]
            builder.pointers.append(Area(head, Style(Role.MUTED, fill=1.0)))
        outward = (across / size, down / size) if size > 1 else (-0.7, 0.7)
        positions = exactly((tip[0] + 3 * outward[0], tip[1] + 3 * outward[1]), outward)
        builder.label_requests.append(LabelRequest(name, Style(Role.MUTED), positions, Rank.AXIS_NAME))


def _freest(places: Sequence[Rect], viewport: Viewport, diagram: Diagram) -> Rect:
    """Return the first of the places that the focus's main shape covers least."""
    vertices, _ = vertices_and_rays(diagram.focus.shapes[:1], 3)
    pixels = viewport.pixels_from_ball(viewport.into_ball(vertices))
    if all(x > places[0].right for x, _ in pixels) or all(y < places[0].top for _, y in pixels):
        return places[0]
    outline = hull(pixels)
    return min(places, key=lambda place: area(clip(outline, place.sides)))


def draw_axes_3d(builder: SceneBuilder, diagram: Diagram) -> None:
    """Add the grid and the axes to the backdrop, and request the labels of the axes."""
    viewport, box = builder.viewport, builder.viewport.view.box
    assert box is not None
    eye = viewport.eye
    is_far = [signed_distance(face.plane, eye) < 0 for face in box_faces(viewport.half_box)]
    grid: list[Segment] = []
    axes: list[Segment] = []
    for axis, name in enumerate(diagram.axes):
        # Four edges of the box run along this axis. Wall k lies between edges k and k + 1.
        first, second = (axis + 1) % 3, (axis + 2) % 3
        is_far_wall = [is_far[2 * second], is_far[2 * first + 1], is_far[2 * second + 1], is_far[2 * first]]
        ends = _edges_along(axis) * viewport.half_box
        pixels = viewport.pixels_from_ball(ends.reshape(-1, 3))
        edges = list(zip(pixels[::2], pixels[1::2], strict=True))

        # The ticks go on an edge between a far wall and a near one, since that is on the outline of the box.
        on_outline = [index for index in range(4) if is_far_wall[index] != is_far_wall[index - 1]]
        if not on_outline or math.dist(*edges[on_outline[0]]) < _SHORTEST_AXIS:
            continue
        chosen = max(on_outline, key=lambda index: _prominence(edges[index]))
        low, high = box.low[axis], box.high[axis]
        marked = ticks(low, high, (high - low) * _TICK_SPACING / min(math.dist(*edges[chosen]), 600.0))
        shares = np.array([(value - low) / (high - low) for value, _ in marked])
        points = ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * shares[:, None]
        pixels = viewport.pixels_from_ball(points.reshape(-1, 3))
        on_edge = [pixels[index * len(marked) : (index + 1) * len(marked)] for index in range(4)]

        for index in range(4):
            if is_far_wall[index]:
                following = (index + 1) % 4
                grid += [*zip(on_edge[index], on_edge[following], strict=True), edges[index], edges[following]]
        across, down = outward = _outward(edges[chosen], between(*edges[chosen - 2], 0.5))
        axes += [edges[chosen], *(((x, y), (x + 4 * across, y + 4 * down)) for x, y in on_edge[chosen])]
        tick_labels = [(at, text) for at, (_, text) in zip(on_edge[chosen], marked, strict=True)]
        _label_axis(builder, name, edges[chosen], outward, tick_labels)
    builder.backdrop.append(Lines(clip_segments(dict.fromkeys(grid), builder.bounds), GRID))
    builder.backdrop.append(Lines(clip_segments(axes, builder.bounds), AXIS))


def _edges_along(axis: int) -> Array:
    """Return both ends of the four edges of the cube [−1, 1]³ along an axis, in order round the cube."""
    ends = np.zeros((4, 2, 3))
    ends[:, :, axis] = [-1, 1]
    ends[:, :, (axis + 1) % 3] = [[-1], [1], [1], [-1]]
    ends[:, :, (axis + 2) % 3] = [[-1], [-1], [1], [1]]
    return ends


def _label_axis(
    builder: SceneBuilder, name: str, edge: Segment, outward: XY, tick_labels: Sequence[tuple[XY, str]]
) -> None:
    """Request a label for each tick, and the name of the axis beyond them."""
    across, down = outward
    for (x, y), text in tick_labels:
        positions = exactly((x + 7 * across, y + 7 * down), outward)
        builder.label_requests.append(LabelRequest(text, Style(Role.MUTED), positions, Rank.TICK, size=SMALL_SIZE - 1))
    widest = max((text_width(text, SMALL_SIZE) for _, text in tick_labels), default=0)
    x, y = between(*edge, 0.5)
    reach = 13 + abs(across) * widest + abs(down) * SMALL_SIZE
    positions = exactly((x + reach * across, y + reach * down), outward)
    builder.label_requests.append(LabelRequest(name, Style(Role.INK), positions, Rank.AXIS_NAME))


def _prominence(edge: Segment) -> float:
    """Score an edge as the place for ticks: an upright axis belongs on the left, any other at the bottom."""
    (x, y), (other_x, other_y) = edge
    is_upright = abs(other_x - x) < 0.25 * abs(other_y - y)
    return -x - other_x if is_upright else y + other_y


def _outward(edge: Segment, inside: XY) -> XY:
    """Return the unit normal of an edge that points away from `inside`."""
    (x, y), (other_x, other_y) = edge
    length = math.dist(*edge)
    across, down = (other_y - y) / length, (x - other_x) / length
    sign = -1 if across * (inside[0] - x) + down * (inside[1] - y) > 0 else 1
    return sign * across, sign * down
