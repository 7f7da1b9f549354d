"""The named views of a 3-D diagram, each chosen so that the answer can be seen.

- "wall" looks along the decisive wall of the optimality cone, which becomes a horizontal line.
- "apex" looks from the origin, so that every cone becomes a polygon (`apex_chart`).
- "axes" is the conventional view, upright and in a box, with the marked points in front.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Camera, Extent, NamedView, View, at_most_one
from explorer.figures.diagram import Diagram, Focus
from explorer.figures.layout.apex_chart import apex_chart, has_apex_chart
from explorer.figures.layout.extent import extent_of

_MIN_SHARE_IN_3D = 0.6  # the shortest side of the box over the longest
_FARTHEST = 1e150  # coordinates are clipped to this, so that their squares stay finite
_WHOLE_BOX = Extent((-0.88, -0.9), (0.88, 0.9))
_AZIMUTHS = (25, 35, 15, -25, -35, -15, 55, 65, -55, -65, 115, 125, -115, -125, 155, -155, 145, -145)  # the best first
_UPRIGHT_CAMERAS = [Camera(azimuth, elevation) for elevation, azimuth in product((20, 30, 13, -20), _AZIMUTHS)]
_MAX_VERTICES_COMPARED = 40
_STEADINESS = 0.6
_MAX_GROWTH_FOR_CONTEXT = 1.5
_RAY_LENGTH, _FARTHEST_WALL = 0.8, 1e6  # in radii of the ball
_MARGIN = 0.13  # around what is seen along a wall, as a share of its size


def view_3d(diagram: Diagram, low: Array, high: Array, has_one_scale: bool) -> View:
    """Return the best view of a box, which is scaled so that its corners lie on the unit sphere."""
    halves = (high - low) / 2
    middle = low + halves
    if has_one_scale:
        halves = np.maximum(halves, _MIN_SHARE_IN_3D * halves.max())
        units = np.full(3, np.hypot.reduce(halves))
    else:
        # The proportions are those of the first shape, so that steps with a wider focus get the same camera.
        own_low, own_high = extent_of(_core(diagram.focus), 3)
        units = (own_high - own_low) * np.hypot.reduce(halves / (own_high - own_low))
    box = Extent(tuple((middle - halves).tolist()), tuple((middle + halves).tolist()))
    return aimed(View(3, _WHOLE_BOX, 1.0, box, tuple(units.tolist())), diagram, "auto")


def _core(focus: Focus) -> Focus:
    """Return the part of a focus that all steps share."""
    return Focus(focus.shapes[:1], focus.points)


def named_views(diagram: Diagram) -> list[NamedView]:
    """Return the named views that a diagram has, the best first. Only a 3-D diagram has any."""
    if diagram.dimension != 3:
        return []
    names: list[NamedView] = ["wall"] if diagram.walls else []
    if not has_apex_chart(diagram):
        return [*names, "axes"]
    return ["apex", *names, "axes"] if diagram.is_partition else [*names, "apex", "axes"]


def name_of(view: View) -> NamedView | None:
    """Return which named view a 3-D view has come out as, or None if the reader has turned it."""
    if view.apex is not None:
        return "apex"
    return view.name and ("axes" if view.camera.is_upright else "wall")


def can_aim(diagram: Diagram, aim: NamedView | Camera) -> bool:
    """Return whether a diagram can be seen through this camera, or has this named view."""
    return diagram.dimension == 3 if isinstance(aim, Camera) else aim in named_views(diagram)


def aimed(view: View, diagram: Diagram, aim: NamedView | Camera) -> View:
    """Return a 3-D view from another side. A named view that the diagram lacks gives way to its best one."""
    if isinstance(aim, Camera):
        return replace(view, window=_WHOLE_BOX, camera=aim, apex=None, name=None)
    if _wants_apex(diagram, aim) and (found := apex_chart(diagram)) is not None:
        chart, window = found
        return replace(view, window=window, camera=_looking_along(chart, view), apex=chart, name=aim)
    if aim != "axes" and diagram.walls:
        return replace(_along_wall(view, diagram), apex=None, name=aim)
    return replace(view, window=_WHOLE_BOX, camera=_upright_camera(view, diagram), apex=None, name=aim)


def _wants_apex(diagram: Diagram, aim: NamedView | None) -> bool:
    return diagram.apex_items is not None and (aim == "apex" or (aim == "auto" and diagram.is_partition))


def still_aimed(view: View, diagram: Diagram) -> bool:
    """Return whether a named view is still what its name says for a changed diagram, with the focus in its window."""
    if view.name is None:
        return True
    if _wants_apex(diagram, view.name) != (view.apex is not None):
        return False
    if view.apex is not None:
        points = _focus_points(view, _core(diagram.focus)) @ np.array(view.apex).T
        seen = points[:, :2] / np.where(points[:, 2:] > 0, points[:, 2:], np.nan)
    elif view.name == "axes" or not diagram.walls:
        return view.camera.is_upright
    elif view.sees_edge_on(diagram.walls[0].row):
        seen = _with_foot_on_wall(view, diagram, _seen(view, _focus_points(view, diagram.focus)))
    else:
        return False
    return bool(((view.window.low <= seen) & (seen <= view.window.high)).all())


def _looking_along(chart: tuple[tuple[float, ...], ...], view: View) -> Camera:
    """Return the camera that comes nearest to a view from the apex. The way to and from that view leads through it."""
    assert view.box is not None
    away = _unit(np.mean(view.box, axis=0) / view.units + 1e-12)
    upward = np.linalg.inv(chart)[:, 1] / view.units
    upward = _unit(upward - away * (upward @ away))
    return Camera.of_basis(np.array([np.cross(away, upward), upward, -away]))


def _along_wall(view: View, diagram: Diagram) -> View:
    """Return the view in which the first wall is a horizontal line with the cone below it."""
    pole = tuple(_unit(at_most_one(diagram.walls[0].row[:3]) * view.units).tolist())
    cameras = [Camera(azimuth, 0.0, pole=pole) for azimuth in range(5, 360, 10)]
    view = replace(view, camera=cameras[int(_clarity(cameras, view, diagram).argmax())])
    points = _with_foot_on_wall(view, diagram, _seen(view, _focus_points(view, diagram.focus)))
    height = points[-1, 1]
    for shape in diagram.focus.context:
        wider = np.vstack([points, _seen(view, as_floats(shape.generators.vertices).clip(-_FARTHEST, _FARTHEST))])
        if np.ptp(wider, axis=0).max() <= _MAX_GROWTH_FOR_CONTEXT * np.ptp(points, axis=0).max():
            points = wider
    low, high = points.min(axis=0), points.max(axis=0)
    margin = _MARGIN * ((high - low).max() or 1.0)
    # The labels of the wall's two sides need room above and below it.
    low[1], high[1] = min(low[1], height - margin), max(high[1], height + margin)
    return replace(view, window=Extent(tuple((low - margin).tolist()), tuple((high + margin).tolist())))


def _seen(view: View, points: Array) -> Array:
    """Return where points appear in the picture plane, without perspective."""
    assert view.box is not None
    return np.asarray((points - np.mean(view.box, axis=0)) / view.units @ view.camera.basis[:2].T)


def _with_foot_on_wall(view: View, diagram: Diagram, seen: Array) -> Array:
    """Return points of the picture plane, followed by the point of the horizontal first wall above their middle."""
    assert view.box is not None
    row = at_most_one(diagram.walls[0].row)
    height = -(row[:3] @ np.mean(view.box, axis=0) + row[3]) / np.hypot.reduce(np.abs(row[:3] * view.units))
    return np.vstack([seen, [seen[:, 0].mean(), np.clip(height, -_FARTHEST_WALL, _FARTHEST_WALL)]])


def _focus_points(view: View, focus: Focus) -> Array:
    """Return points that span a focus. An unbounded set is followed about as far as the view's box reaches."""
    assert view.box is not None
    points = [np.zeros((0, 3)), *(as_floats(point)[None] for point in focus.points)]
    for shape in focus.shapes:
        spanning = as_floats(shape.generators.spanning)
        vertices, rays = spanning[spanning[:, -1] != 0, :-1], spanning[spanning[:, -1] == 0, :-1]
        points += [vertices, vertices[:1] + _RAY_LENGTH * _unit(rays / view.units) * view.units]
    found = np.concatenate(points)
    return found.clip(-_FARTHEST, _FARTHEST) if len(found) else np.array(view.box)


def _upright_camera(view: View, diagram: Diagram) -> Camera:
    """Choose, among conventional angles, a clear one that has the focus's points on the near side of its solid."""
    scores = _clarity(_UPRIGHT_CAMERAS, view, diagram) - 0.003 * np.arange(len(_UPRIGHT_CAMERAS))
    towards = np.array([camera.basis[2] for camera in _UPRIGHT_CAMERAS])
    for shape in diagram.focus.shapes[:1]:
        rows = at_most_one(as_floats(shape.rows))
        normals = _unit(rows[:, :3] * view.units)
        points = diagram.focus.points[:_MAX_VERTICES_COMPARED]
        for point in (as_floats(point).clip(-_FARTHEST, _FARTHEST) for point in points):
            is_active = np.abs(rows @ np.append(point, 1.0)) <= 1e-9 * (np.abs(rows) @ np.append(np.abs(point), 1.0))
            if is_active.any():
                facing = (towards @ normals[is_active].T).clip(-0.2, 0.35)
                scores += (3 * facing.max(axis=1) + facing.mean(axis=1)) / len(points)
    return _UPRIGHT_CAMERAS[int(scores.argmax())]


def _clarity(cameras: list[Camera], view: View, diagram: Diagram) -> Array:
    """Score each camera by how well it shows the faces and the axes, and keeps the vertices apart."""
    bases, shapes = np.array([camera.basis for camera in cameras]), diagram.focus.shapes[:1]
    normals = np.concatenate([np.eye(3), *(at_most_one(as_floats(shape.normals)) * view.units for shape in shapes)])
    facing = np.abs(bases[:, 2] @ _unit(normals[normals.any(axis=1)]).T)
    facing = facing[:, facing.max(axis=0) > 1e-6]  # a face that is parallel to the wall is always edge-on
    vertices = _focus_points(view, _core(diagram.focus))[:_MAX_VERTICES_COMPARED] / view.units
    vertices = vertices / (np.ptp(vertices, axis=0).max() or 1.0)
    first, second = np.triu_indices(len(vertices), 1)
    gaps = vertices[first] - vertices[second]
    gaps = gaps[np.abs(gaps).max(axis=1, initial=0) > 0.05]
    smallest_gap = np.hypot.reduce(bases[:, :2] @ gaps.T, axis=1).min(axis=1, initial=0.15)
    width = np.ptp(bases[:, 0] @ vertices.T, axis=1).clip(0, 1)
    shortest_axis = np.hypot.reduce(bases[:, :2], axis=1).min(axis=1).clip(0, 0.5)
    scores = facing.min(axis=1).clip(0, 0.25) + 1.5 * smallest_gap + 0.15 * width + 0.4 * shortest_axis
    if view.name is not None:  # an edit should not spin the picture
        scores += _STEADINESS * bases[:, 2] @ view.camera.basis[2]
    return np.asarray(scores.round(9))


def _unit(vectors: Array) -> Array:
    lengths = np.hypot.reduce(np.abs(vectors), axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(lengths, lengths, 1))
