"""Convex solids inside a box, as faces and edges. `draw3d` makes one from each polyhedron of a diagram.

A solid starts as the box and is clipped by one plane after another, so it is bounded even if the polyhedron is not. All
points are in the ball coordinates of `explorer.figures.camera`.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

XYZ: TypeAlias = tuple[float, float, float]
Plane: TypeAlias = tuple[float, ...]  # a x + b y + c z + d ≤ 0, with a unit normal
TaggedPlanes: TypeAlias = tuple[tuple[Plane, int], ...]  # each with the row that its face gets

_ON_THE_PLANE = 1e-8
_MIN_AREA = 1e-10


class Face(NamedTuple):
    """A convex polygon with its plane, whose normal points out of the solid."""

    points: Sequence[XYZ]
    plane: Plane
    row: int  # of the constraint that makes this face; negative where the solid is merely cut off


class Edge(NamedTuple):
    """An edge of a solid, with the faces that meet there."""

    start: XYZ
    end: XYZ
    faces: tuple[Face, ...]


class Solid(NamedTuple):
    """The part of a polyhedron in a box. Where the box cuts it off there is neither a face nor an edge."""

    faces: list[Face]
    edges: list[Edge]
    open_sides: list[Plane]  # the planes at which it is cut off
    is_flat: bool  # a polygon, a segment, a point or nothing


def split(points: Sequence[XYZ], plane: Plane) -> tuple[Sequence[XYZ], Sequence[XYZ]]:
    """Return the parts of a polygon behind and ahead of a plane. One that lies in the plane is returned as both."""
    a, b, c, d = plane
    distances = [a * x + b * y + c * z + d for x, y, z in points]
    is_behind, is_ahead = max(distances) <= _ON_THE_PLANE, min(distances) >= -_ON_THE_PLANE
    if is_behind or is_ahead:
        return (points if is_behind else ()), (points if is_ahead else ())
    behind: list[XYZ] = []
    ahead: list[XYZ] = []
    start, before = points[-1], distances[-1]
    for end, after in zip(points, distances, strict=True):
        if min(before, after) < -_ON_THE_PLANE and max(before, after) > _ON_THE_PLANE:
            # Always from behind, so that both faces at an edge get the very same point.
            crossing = _crossing(start, before, end, after) if before < 0 else _crossing(end, after, start, before)
            behind.append(crossing)
            ahead.append(crossing)
        if after <= _ON_THE_PLANE:
            behind.append(end)
        if after >= -_ON_THE_PLANE:
            ahead.append(end)
        start, before = end, after
    return behind, ahead


def _crossing(start: XYZ, before: float, end: XYZ, after: float) -> XYZ:
    """Return where a segment meets a plane, given the signed distances of its ends."""
    share, (x, y, z) = before / (before - after), start
    return x + (end[0] - x) * share, y + (end[1] - y) * share, z + (end[2] - z) * share


def signed_distance(plane: Plane, point: Sequence[float]) -> float:
    """Return how far a point lies ahead of a plane, on the side that the inequality forbids."""
    return plane[0] * point[0] + plane[1] * point[1] + plane[2] * point[2] + plane[3]


def face_area(points: Sequence[XYZ]) -> float:
    """Return the area of a plane polygon in space."""
    x = y = z = 0.0
    for index, (bx, by, bz) in enumerate(points):
        ax, ay, az = points[index - 1]
        x, y, z = x + ay * bz - az * by, y + az * bx - ax * bz, z + ax * by - ay * bx
    return math.hypot(x, y, z) / 2


@lru_cache(maxsize=16)
def box_faces(halves: tuple[float, ...]) -> list[Face]:
    """Return the faces of a box about the origin. Faces 2k and 2k + 1 are its low and high side on axis k."""
    faces: list[Face] = []
    for axis in range(3):
        for sign in (-1.0, 1.0):
            corners = []
            for first, second in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
                signs = {axis: sign, (axis + 1) % 3: first, (axis + 2) % 3: second}
                corners.append((signs[0] * halves[0], signs[1] * halves[1], signs[2] * halves[2]))
            plane = (*(sign if other == axis else 0.0 for other in range(3)), -halves[axis])
            faces.append(Face(corners, plane, -1 - len(faces)))
    return faces


@lru_cache(maxsize=128)
def solid_in_box(planes: TaggedPlanes, halves: tuple[float, ...]) -> Solid:
    """Return the part of the box with these half-lengths that lies behind all the planes."""
    faces = box_faces(halves)
    for plane, row in planes:
        faces = _clip_solid(faces, plane, row)
    proper = [face for face in faces if face_area(face.points) > _MIN_AREA]
    if not proper:
        points = [point for face in faces for point in face.points]
        segment = [Edge(min(points), max(points), ())] if points else []
        return Solid([], segment, [], True)
    is_flat = len(proper) < 4
    if is_flat:
        proper = proper[:1]  # the others are the same polygon

    faces_at_edge: dict[tuple[XYZ, XYZ], list[Face]] = {}
    for face in proper:
        for index, end in enumerate(face.points):
            start = face.points[index - 1]
            faces_at_edge.setdefault((start, end) if start < end else (end, start), []).append(face)

    edges, open_sides = [], {}
    for (start, end), adjacent in faces_at_edge.items():
        if is_flat:
            walls = [
                wall
                for wall in box_faces(halves)
                if min(signed_distance(wall.plane, start), signed_distance(wall.plane, end)) > -_ON_THE_PLANE
            ]
        else:
            walls = [face for face in adjacent if face.row < 0]
        open_sides.update({wall.row: wall.plane for wall in walls})
        if not walls:
            edges.append(Edge(start, end, tuple(adjacent)))
    return Solid([face for face in proper if face.row >= 0], edges, list(open_sides.values()), is_flat)


def _clip_solid(faces: list[Face], plane: Plane, row: int) -> list[Face]:
    """Cut off what lies ahead of a plane, and close the hole with a face for this row."""
    a, b, c, d = plane
    distances = {point: a * point[0] + b * point[1] + c * point[2] + d for face in faces for point in face.points}
    if max(distances.values(), default=0) <= _ON_THE_PLANE:
        return faces
    # The corners of the new face, in a dict because that is an ordered set.
    rim = {point: None for point, distance in distances.items() if abs(distance) <= _ON_THE_PLANE}
    kept = []
    for face in faces:
        behind, _ = split(face.points, plane)
        if behind is face.points:
            kept.append(face)
        elif behind:
            kept.append(Face(behind, face.plane, face.row))
            rim.update({point: None for point in behind if point not in distances})
    return [*kept, Face(_in_cyclic_order(list(rim), plane), plane, row)] if rim else kept


def _in_cyclic_order(points: list[XYZ], plane: Plane) -> list[XYZ]:
    """Sort the corners of a convex polygon in this plane by their angle about its centre."""
    steepest = max(range(3), key=lambda axis: abs(plane[axis]))
    first, second = (steepest + 1) % 3, (steepest + 2) % 3
    across, up = (sum(point[axis] for point in points) / len(points) for axis in (first, second))
    return sorted(points, key=lambda point: math.atan2(point[second] - up, point[first] - across))
