"""Outer approximation: Algorithm 4.1 of Gao and Inuiguchi (2023).

Beyond the paper, covers lie in the affine hull of the range and may have rays, so that flat,
degenerate and unbounded ranges take the same path.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.geometry.polyhedron import Interior, Polyhedron, centroid
from explorer.engine.model.candidate import NoOptimum, find_candidate
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.numeric.arithmetic import SMALL_PRODUCT, as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.steps import Cut, Enclosed, Proved, Step
from explorer.engine.robustness.witness import refute

Rule = Literal["first", "deepest"]


def outer_approximation(model: Model, rule: Rule) -> Iterator[Step]:
    """Shrink a cover of Φ until it fits in the cone or a witness appears.

    This is Algorithm 4.1 of Gao and Inuiguchi (2023). A vertex of the cover that lies outside the cone is either in Φ,
    and so a witness, or is cut off by a constraint of Φ.
    """
    coefficient_range = model.uncertainty_set.polyhedron
    cover = enclosing_simplex(coefficient_range)
    yield Enclosed(cover, len(cover.generators.points))
    candidate = find_candidate(model, centroid(cover))
    yield candidate
    if isinstance(candidate, NoOptimum):
        return
    cone = candidate.cone
    while outside := find_violation(cone.set, cover.generators.spanning, rule):
        separating = find_violation(coefficient_range, outside.point[None], rule)
        if separating is None:
            yield refute(model, cone, outside.point, outside.row)
            return
        before, cover = cover, cover.intersect(coefficient_range.select(np.array([separating.row])))
        size = len(cover.generators.points)
        yield Cut(outside.point, outside.row, separating.row, before, cover, size, outside.max_distance)
    yield Proved(cover.generators.spanning)


def enclosing_simplex(coefficient_range: Polyhedron) -> Polyhedron:
    """Return the first cover, which bounds each free coordinate from below and their sum from above.

    It lies in the affine hull of Φ, and lacks each bound that Φ does not have.
    """
    if coefficient_range.few_vertices is None:  # its bounds take LPs
        return _simplex_around(coefficient_range)
    return coefficient_range.fact(_simplex_around).with_fresh_solver()


def _simplex_around(coefficient_range: Polyhedron) -> Polyhedron:
    arithmetic, interior = coefficient_range.arithmetic, coefficient_range.interior
    assert isinstance(interior, Interior)
    flat = coefficient_range.select(interior.equations)
    _, independent = arithmetic.rref(flat.normals.T)
    hull = Polyhedron(arithmetic, flat.normals, flat.offsets, np.ones(len(flat), bool))
    hull = hull.select(np.array(independent, np.intp))
    # The equations fix the last coordinates in terms of the first.
    _, fixed = arithmetic.rref(hull.normals[:, ::-1])
    axes = np.delete(arithmetic.identity(hull.dimension), [-1 - column for column in fixed], axis=0)
    normals = np.concatenate([-axes, axes.sum(axis=0)[None]]) if len(axes) else axes
    supports = coefficient_range.supports(normals)
    finite = [row for row, support in enumerate(supports) if support is not None]
    offsets = arithmetic.array([supports[row] for row in finite])
    return hull.intersect(Polyhedron.of_inequalities(arithmetic, normals[finite], offsets))


class Violation(NamedTuple):
    """A point that violates one row of a polyhedron."""

    point: Array  # in homogeneous coordinates, so it may be a ray
    row: int
    max_distance: float  # over all the points tested, not only this one


def find_violation(polyhedron: Polyhedron, points: Array, rule: Rule) -> Violation | None:
    """Return one of these homogeneous points that lies outside the polyhedron, or None if all are inside.

    The rule "first" picks the first such point, and "deepest" the farthest.
    """
    chunk_size = max(1, SMALL_PRODUCT // max(1, polyhedron.rows.size))
    chosen = None
    for start in range(0, len(points), chunk_size):
        if start:
            checkpoint()
        found = _violation_in_chunk(polyhedron, points[start : start + chunk_size], rule)
        if found is None or (chosen and found.max_distance <= chosen.max_distance):
            continue
        if chosen and rule == "first":
            found = chosen._replace(max_distance=found.max_distance)
        chosen = found
    return chosen


def _violation_in_chunk(polyhedron: Polyhedron, points: Array, rule: Rule) -> Violation | None:
    violations = polyhedron.violations(points)
    is_violated = polyhedron.arithmetic.signs(violations) > 0
    if not is_violated.any():
        return None
    distances = as_floats(violations) / polyhedron.lengths
    deepest = int(distances.argmax())
    # An exact violation can be too small for a float.
    chosen = deepest if rule == "deepest" and is_violated.flat[deepest] else int(is_violated.argmax())
    index, row = divmod(chosen, len(polyhedron))
    point = points[index].copy()  # a view would keep the whole cover in memory
    return Violation(point, row, float(distances.flat[deepest]))


def witnesses_among(cover: Polyhedron, cone: Cone, coefficient_range: Polyhedron) -> Array:
    """Return the cover's vertices and rays that lie in Φ and outside the cone."""
    points = cover.generators.spanning
    return np.asarray(points[cone.set.breaks(points).any(axis=1) & ~coefficient_range.breaks(points).any(axis=1)])
