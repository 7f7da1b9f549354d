"""The exact values at which the verdict changes while one thing moves.

It can change only where a moving plane meets a vertex: of the rest of its own set, or of the map of
which plan wins where. Those values are listed, and the verdict is then decided at and between them.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np

from explorer.engine.control import TimeLimitReached
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.candidate import Candidate, find_candidate, find_no_optimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.possible.vertex_walk import walk_unchecked
from explorer.engine.robustness.run import run_method

Space = Literal["region", "range"]


def offset_thresholds(model: Model, space: Space, row: int) -> list[Scalar]:
    """Return the offsets at which the verdict changes while one row slides."""
    shape = _shape(model, space)
    normal = shape.normals[row]
    offsets = sorted({normal @ point[:-1] for point in _critical_points(model, space, row) if point[-1]})
    return _changes_among_numbers(offsets, lambda offset: _with_row(model, space, row, normal, offset))


def spokes_of(model: Model, space: Space, row: int, pivot: Array) -> list[Array]:
    """Return the vectors to which a row's normal is perpendicular wherever turning it can change the verdict."""
    spokes = [point[:-1] - pivot * point[-1] for point in _critical_points(model, space, row)]
    if space == "region":
        # A side of the cone is spanned by the normal and, in space, another. It may sweep past a vertex of the range.
        objectives = [
            model.arithmetic.matmul(model.objective_matrix, point)
            for point in model.uncertainty_set.polyhedron.generators.spanning
        ]
        if len(pivot) == 2:
            spokes += map(_perpendicular, objectives)
        else:
            others = np.delete(model.region.normals, row, axis=0)
            spokes += [np.cross(objective, other) for objective in objectives for other in others]
    return spokes


def normal_thresholds(model: Model, space: Space, row: int, pivot: Array) -> list[Array]:
    """Return the normals at which the verdict changes while a line in the plane turns about a point."""
    normals = [*model.arithmetic.identity(2), *map(_perpendicular, spokes_of(model, space, row, pivot))]
    by_angle = {_angle(sign * normal): sign * normal for normal in normals if normal.any() for sign in (1, -1)}
    ordered = [normal / np.abs(normal).sum() for _, normal in sorted(by_angle.items())]
    probes = [before + after for before, after in pairwise([ordered[-1], *ordered, ordered[0]])]
    return _changes(ordered, probes, lambda normal: _with_row(model, space, row, normal, normal @ pivot))


def tilt_threshold(
    model: Model, space: Space, row: int, pivot: Array, spokes: Sequence[Array], ends: tuple[Array, Array]
) -> list[Array]:
    """Return one normal at which the verdict changes while a plane tilts between two, if theirs differ."""
    start, way = ends[0], ends[1] - ends[0]
    meetings = {-(spoke @ start) / rate for spoke in spokes if (rate := spoke @ way)}
    normals = [start + share * way for share in sorted(meetings) if 0 < share < 1]
    probes = [*((before + after) / 2 for before, after in pairwise(normals)), ends[1]]

    def verdict(normal: Array) -> str:
        return _verdict(_with_row(model, space, row, normal, normal @ pivot))

    if not normals or (first := verdict(start)) == verdict(ends[1]):
        return []
    return [normals[bisect_left(probes, True, hi=len(probes) - 1, key=lambda probe: verdict(probe) != first)]]


def scale_thresholds(model: Model, centre: Array) -> list[Scalar]:
    """Return the factor, if any, at which the verdict changes while Φ grows about a point inside it."""
    shape = model.uncertainty_set.polyhedron
    candidate = find_no_optimum(model) or find_candidate(model, centre)
    if not isinstance(candidate, Candidate):
        return []
    rows = candidate.cone.set
    reaches = (
        (room, shape.support(normal), normal @ centre)
        for room, normal in zip(-rows.excess(centre), rows.normals, strict=True)
    )
    factors = [room / (far - near) for room, far, near in reaches if far is not None and far > near and room > 0]
    if not factors:
        return []
    least = min(factors)
    return _changes(
        [least], [least / 2, least * 2], lambda factor: model.with_uncertainty_set(shape.scaled(factor, centre))
    )


def _changes_among_numbers(values: Sequence[Scalar], model_at: Callable[[Scalar], Model]) -> list[Scalar]:
    if not values:
        return []
    return _changes(values, [values[0] - 1, *((a + b) / 2 for a, b in pairwise(values)), values[-1] + 1], model_at)


def _changes(values: Sequence[Scalar], probes: Sequence[Scalar], model_at: Callable[[Scalar], Model]) -> list[Scalar]:
    """Return the values at which the verdict changes, where value k lies between probes k and k + 1.

    At a degenerate vertex the verdict may differ at the value alone.
    """
    around = pairwise(_verdict(model_at(probe)) for probe in probes)
    return [
        value
        for value, (before, after) in zip(values, around, strict=True)
        if before != after or _verdict(model_at(value)) != before
    ]


def _verdict(model: Model) -> str:
    run = run_method(model, "rows")
    if run.stopped:
        raise TimeLimitReached
    return run.status


def _perpendicular(vector: Array) -> Array:
    return np.asarray(vector[::-1] * [-1, 1])


def _critical_points(model: Model, space: Space, row: int) -> list[Array]:
    """Return the homogeneous points that a row must meet for the verdict to change."""
    shape = _shape(model, space)
    rest = shape.select(np.arange(len(shape)) != row)
    points = list(rest.generators.spanning)
    if space == "range" and points:
        walk = walk_unchecked(model.with_uncertainty_set(rest))
        if walk.stopped:
            raise TimeLimitReached
        points += [point for visit in walk.visits for point in visit.cell.generators.spanning]
    return points


def _shape(model: Model, space: Space) -> Polyhedron:
    return model.region if space == "region" else model.uncertainty_set.polyhedron


def _with_row(model: Model, space: Space, row: int, normal: Array, offset: Scalar) -> Model:
    shape = _shape(model, space)
    normals, offsets = shape.normals.copy(), shape.offsets.copy()
    normals[row], offsets[row] = normal, offset
    changed = replace(shape, normals=normals, offsets=offsets)
    return model.with_region(changed) if space == "region" else model.with_uncertainty_set(changed)


def _angle(vector: Array) -> Scalar:
    """Return an exact number that orders vectors in the plane as their angles do."""
    share = vector[0] / np.abs(vector).sum()
    return 1 - share if vector[1] >= 0 else 3 + share
