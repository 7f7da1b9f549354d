"""The image of a polyhedron in two or three dimensions, found by support LPs without listing its vertices."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.geometry.double_description import Generators
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Infeasible, Optimum
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.types import Array

# How far a side of an image with many vertices may stand off, as a share of its extent, by dimension.
TOLERANCES = {1: 1e-9, 2: 5e-4, 3: 1.5e-2}
_SLACK = 1e-9  # keeps a flat image from rounding to nothing
_NOISE = 1e-7
_MAX_EXACT_VERTICES = 40
_MAX_ROUNDS = 60

# For a direction: the farthest point as (x, 1), a ray (d, 0) if there is none, or None if the set is empty.
Support: TypeAlias = Callable[[Array], Array | None]


def projection(shape: Polyhedron, rows: Array) -> Polyhedron | None:
    """Return {rows·(x, 1) : x in the shape} in floating point, or None for an empty shape."""
    return projection_from_supports(_support(shape), rows)


def projection_from_supports(farthest: Support, rows: Array) -> Polyhedron | None:
    """Return the image under `rows` of a set that is known by its support points, or None if it is empty.

    Each facet of the hull of the points found so far is pushed outward by one LP, until none moves.
    """
    size = len(rows)

    def image(direction: Array) -> Array | None:
        found = farthest(FLOAT.matmul(direction, rows[:, :-1]))
        return None if found is None else np.append(FLOAT.matmul(rows, found), found[-1])

    if (start := image(np.zeros(size))) is None:
        return None
    along_axes = [image(axis) for axis in (*np.eye(size), *-np.eye(size))]
    seeds = np.array([start, *(point for point in along_axes if point is not None)])
    points = seeds[seeds[:, -1] != 0, :-1]
    middle, spans = points.mean(axis=0), np.ptp(points, axis=0)
    spans_if_flat = np.maximum(np.abs(middle), spans.max() or 1.0)
    spans = np.where(spans > _NOISE * np.abs(middle), spans, spans_if_flat)

    def as_constraint(point: Array) -> Array:
        """Return the constraint a·point ≤ b on the cone of valid inequalities (a, b), in scaled coordinates."""
        moved = FLOAT.difference(point[:-1], middle * point[-1]) / spans
        if not point[-1]:
            moved = moved / (np.abs(moved).max() or 1.0)
        return np.array([*moved, -point[-1], 0.0])

    valid = Generators.whole_space(FLOAT, size + 1).cut(as_constraint(start))
    support_values: dict[tuple[float, ...], float] = {}
    for _ in range(_MAX_ROUNDS):
        facets = [facet for facet in _facets(valid) if _key(facet) not in support_values]
        if not facets:
            break
        for facet in facets:
            if (found := image(facet[:-1] / spans)) is None:
                raise NumericalError
            row, is_ray = as_constraint(found), not found[-1]
            support_values[_key(facet)] = np.inf if is_ray else facet[:-1] @ row[:size]
            is_small = valid.constraint_count < _MAX_EXACT_VERTICES
            tolerance = _NOISE if is_small or is_ray else TOLERANCES[size]
            if (_facets(valid) @ row[:-1]).max(initial=0) > tolerance:
                valid = valid.cut(row)
    final = [facet for facet in _facets(valid) if np.isfinite(support_values.get(_key(facet), np.inf))]
    normals = np.array(final).reshape(-1, size + 1)[:, :-1] / spans
    offsets = np.array([support_values[_key(facet)] + _SLACK for facet in final]) + normals @ middle
    return Polyhedron.of_inequalities(FLOAT, normals, offsets)


def _key(facet: Array) -> tuple[float, ...]:
    return tuple(facet[:-1].round(11).tolist())


def _facets(valid: Generators) -> Array:
    """Return the facets of the hull as rows (a, b) with |a| = 1."""
    found = valid.spanning[valid.spanning[:, -1] == 0, :-1]
    lengths = np.hypot.reduce(np.abs(found[:, :-1]), axis=1)
    return np.asarray(found[lengths > 1e-12] / lengths[lengths > 1e-12, None])


def _support(shape: Polyhedron) -> Support:
    """Return the cheapest `Support` of a polyhedron: from its vertices, from its bounds, or by LPs."""
    if shape.is_listed:
        return _support_among(as_floats(shape.generators.spanning))
    if shape.box is not None:
        centre, radius = as_floats(shape.box.centre), as_floats(shape.box.radius)
        return lambda direction: np.append(centre + np.where(direction > 0, radius, -radius), 1.0)
    rounded = shape
    if shape.arithmetic is not FLOAT:
        rounded = Polyhedron(FLOAT, as_floats(shape.normals), as_floats(shape.offsets), shape.equations)

    def solve(direction: Array) -> Array | None:
        try:
            outcome = rounded.maximize(direction)
        except NumericalError:
            if rounded is shape:
                raise
            outcome = shape.maximize(shape.arithmetic.array(direction))
        if isinstance(outcome, Infeasible):
            return None
        if isinstance(outcome, Optimum):
            return np.append(as_floats(outcome.point), 1.0)
        return np.append(as_floats(outcome.ray), 0.0)

    return solve


def _support_among(spanning: Array) -> Support:
    vertices, rays = spanning[spanning[:, -1] != 0], spanning[spanning[:, -1] == 0]

    def pick(direction: Array) -> Array | None:
        if not len(vertices):
            return None
        slopes = FLOAT.matmul(rays[:, :-1], direction)
        if (slopes > 0).any():
            return np.asarray(rays[slopes.argmax()])
        return np.asarray(vertices[(vertices[:, :-1] @ direction).argmax()])

    return pick
