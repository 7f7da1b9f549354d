"""Convex solids inside a box, as faces and edges."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

XYZ: TypeAlias = tuple[float, float, float]
Plane: TypeAlias = tuple[float, ...]  # a x + b y + c z + d ≤ 0, with a unit normal

ON_THE_PLANE = 1e-8
_MIN_AREA = 1e-10


class Face(NamedTuple):
    points: Sequence[XYZ]
    plane: Plane
    row: int  # negative on the box


class Edge(NamedTuple):
    start: XYZ
    end: XYZ
    faces: tuple[Face, ...]


class Solid(NamedTuple):
    """Where the box cuts the solid off there is neither a face nor an edge."""

    faces: list[Face]
    edges: list[Edge]
    open_sides: list[Plane]
    is_flat: bool


def split(points: Sequence[XYZ], plane: Plane) -> tuple[Sequence[XYZ], Sequence[XYZ]]:
    """The parts of a polygon behind and in front of a plane. One that lies in the plane is both."""
    a, b, c, d = plane
    heights = [a * x + b * y + c * z + d for x, y, z in points]
    is_behind, is_ahead = max(heights) <= ON_THE_PLANE, min(heights) >= -ON_THE_PLANE
    if is_behind or is_ahead:
        return points if is_behind else (), points if is_ahead else ()
    behind: list[XYZ] = []
    ahead: list[XYZ] = []
    start, before = points[-1], heights[-1]
    for end, after in zip(points, heights, strict=True):
        if min(before, after) < -ON_THE_PLANE and max(before, after) > ON_THE_PLANE:
            # Always from behind, so that both faces at an edge get the very same point.
            crossing = _crossing(start, before, end, after) if before < 0 else _crossing(end, after, start, before)
            behind.append(crossing)
            ahead.append(crossing)
        if after <= ON_THE_PLANE:
            behind.append(end)
        if after >= -ON_THE_PLANE:
            ahead.append(end)
        start, before = end, after
    return behind, ahead


def _crossing(start: XYZ, before: float, end: XYZ, after: float) -> XYZ:
    share, (x, y, z) = before / (before - after), start
    return x + (end[0] - x) * share, y + (end[1] - y) * share, z + (end[2] - z) * share


def height(plane: Plane, point: Sequence[float]) -> float:
    return plane[0] * point[0] + plane[1] * point[1] + plane[2] * point[2] + plane[3]


def face_area(points: Sequence[XYZ]) -> float:
    x = y = z = 0.0
    for index, (bx, by, bz) in enumerate(points):
        ax, ay, az = points[index - 1]
        x, y, z = x + ay * bz - az * by, y + az * bx - ax * bz, z + ax * by - ay * bx
    return math.hypot(x, y, z) / 2


@lru_cache(maxsize=16)
def box_faces(halves: tuple[float, ...]) -> list[Face]:
    faces: list[Face] = []
    for axis in range(3):
        for sign in (-1.0, 1.0):
            corners = []
            for first, second in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
                signs = {axis: sign, (axis + 1) % 3: first, (axis + 2) % 3: second}
                corners.append((signs[0] * halves[0], signs[1] * halves[1], signs[2] * halves[2]))
            plane = (*(sign * (other == axis) for other in range(3)), -halves[axis])
            faces.append(Face(corners, plane, -1 - len(faces)))
    return faces


@lru_cache(maxsize=128)
def solid_in_box(planes: tuple[tuple[Plane, int], ...], halves: tuple[float, ...]) -> Solid:
    faces = box_faces(halves)
    for plane, row in planes:
        faces = _cut(faces, plane, row)
    whole = [face for face in faces if face_area(face.points) > _MIN_AREA]
    if not whole:
        points = [point for face in faces for point in face.points]
        return Solid([], [Edge(min(points), max(points), ())] if points else [], [], True)
    is_flat = len(whole) < 4
    whole = whole[:1] if is_flat else whole
    meeting: dict[tuple[XYZ, XYZ], list[Face]] = {}
    for face in whole:
        for index, end in enumerate(face.points):
            start = face.points[index - 1]
            meeting.setdefault((start, end) if start < end else (end, start), []).append(face)
    edges, open_sides = [], {}
    for (start, end), sharing in meeting.items():
        if is_flat:
            sides = [
                side
                for side in box_faces(halves)
                if min(height(side.plane, start), height(side.plane, end)) > -ON_THE_PLANE
            ]
        else:
            sides = [face for face in sharing if face.row < 0]
        open_sides.update({side.row: side.plane for side in sides})
        if not sides:
            edges.append(Edge(start, end, tuple(sharing)))
    return Solid([face for face in whole if face.row >= 0], edges, list(open_sides.values()), is_flat)


def _cut(faces: list[Face], plane: Plane, row: int) -> list[Face]:
    a, b, c, d = plane
    heights = {point: a * point[0] + b * point[1] + c * point[2] + d for face in faces for point in face.points}
    if max(heights.values(), default=0) <= ON_THE_PLANE:
        return faces
    rim = {point: None for point, each in heights.items() if abs(each) <= ON_THE_PLANE}
    kept = []
    for face in faces:
        behind, _ = split(face.points, plane)
        if behind is face.points:
            kept.append(face)
        elif behind:
            kept.append(Face(behind, face.plane, face.row))
            rim.update({point: None for point in behind if point not in heights})
    return [*kept, Face(_around(list(rim), plane), plane, row)] if rim else kept


def _around(points: list[XYZ], plane: Plane) -> list[XYZ]:
    steepest = max(range(3), key=lambda axis: abs(plane[axis]))
    first, second = (steepest + 1) % 3, (steepest + 2) % 3
    across, up = (sum(point[axis] for point in points) / len(points) for axis in (first, second))
    return sorted(points, key=lambda point: math.atan2(point[second] - up, point[first] - across))
