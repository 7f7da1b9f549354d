"""The part of `lay_out` that draws a wall of the optimality cone when it is seen edge-on: a line, and its two sides."""

import math

import numpy as np

from explorer.figures.diagram import PolyhedronItem, Wall
from explorer.figures.geometry2d import clip, line_across
from explorer.figures.layout.label_positions import along
from explorer.figures.layout.label_request import LabelRequest, Rank
from explorer.figures.layout.scene_builder import SceneBuilder, ink
from explorer.figures.scene import Area
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import SMALL_SIZE

_WALL_WIDTH = 2.6


def draw_wall(builder: SceneBuilder, wall: Wall, cone: PolyhedronItem) -> None:
    """Draw a wall in the style of its cone, which it replaces. A cone that is only foreshadowed names no plan."""
    viewport, frame, style = builder.viewport, builder.bounds, cone.style
    *normal, offset = viewport.planes_in_ball(wall.row[None])[0]
    across, up = (viewport.view.camera.basis[:2] @ np.array(normal)).tolist()
    a, b, c = line = viewport.half_plane([across, up, float(offset)])
    inside, outside = clip(frame.corners, [line]), clip(frame.corners, [(-a, -b, -c)])
    if len(inside) > 2:
        builder.fills.append(Area(inside, Style(style.role, fill=style.fill)))
    if (segment := line_across(line, frame)) is not None and math.dist(*segment) > 1:
        builder.stroke(builder.guides, [segment], style._replace(width=_WALL_WIDTH), wall.links)
        builder.label_requests.append(
            LabelRequest(wall.equation, ink(style), along(segment, (a, b)), Rank.SHAPE, wall.links, SMALL_SIZE)
        )
    if style.dash != "solid":
        builder.silhouette(cone, inside)
        return
    builder.silhouette(cone._replace(label=wall.inside), inside)
    builder.silhouette(cone._replace(label=wall.outside, style=Style(Role.WITNESS)), outside)
