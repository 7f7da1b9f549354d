"""Outer approximation: Algorithm 4.1 of Gao and Inuiguchi (2023).

Beyond the paper, covers lie in the affine hull of the range and may have rays, so that flat,
degenerate and unbounded ranges take the same path.
"""

from collections.abc import Iterator
from typing import Literal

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
    """Shrink a cover of the range until it fits in the cone or a witness appears."""
    cover = enclosing_simplex(model.uncertainty_set.polyhedron)
    yield Enclosed(cover, len(cover.generators.points))
    candidate = find_candidate(model, centroid(cover))
    yield candidate
    if isinstance(candidate, NoOptimum):
        return
    cone = candidate.cone
    while (found := find_violation(cone.set, cover.generators.spanning, rule)) is not None:
        violating_point, cone_row, violation = found
        broken = find_violation(model.uncertainty_set.polyhedron, violating_point[None], rule)
        if broken is None:
            yield refute(model, cone, violating_point, cone_row)
            return
        _, range_row, _ = broken
        before, cover = cover, cover.intersect(model.uncertainty_set.polyhedron.select(np.array([range_row])))
        yield Cut(violating_point, cone_row, range_row, before, cover, len(cover.generators.points), violation)
    yield Proved(cover.generators.spanning)


def enclosing_simplex(coefficient_range: Polyhedron) -> Polyhedron:
    """Bound each free coordinate from below and their sum from above, wherever the range has such a bound."""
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


def find_violation(polyhedron: Polyhedron, points: Array, rule: Rule) -> tuple[Array, int, float] | None:
    """A homogeneous point that breaks a row, that row, and the worst violation among all points."""
    share = max(1, SMALL_PRODUCT // max(1, polyhedron.rows.size))
    found = None
    for at in range(0, len(points), share):
        if at:
            checkpoint()
        if (other := _offence_among(polyhedron, points[at : at + share], rule)) is None:
            continue
        if found is None or other[2] > found[2]:
            found = other if found is None or rule == "deepest" else (found[0], found[1], other[2])
    return found


def _offence_among(polyhedron: Polyhedron, points: Array, rule: Rule) -> tuple[Array, int, float] | None:
    violations = polyhedron.violations(points)
    broken = polyhedron.arithmetic.signs(violations) > 0
    if not broken.any():
        return None
    depths = as_floats(violations) / polyhedron.lengths
    deepest = int(depths.argmax())
    # An exact violation can be too small for a float.
    chosen = deepest if rule == "deepest" and broken.flat[deepest] else int(broken.argmax())
    point, row = divmod(chosen, len(polyhedron))
    return points[point].copy(), row, float(depths.flat[deepest])  # a view would keep the cover in memory


def witnesses_among(cover: Polyhedron, cone: Cone, coefficient_range: Polyhedron) -> Array:
    """The cover's vertices and rays that lie in the range and outside the cone."""
    points = cover.generators.spanning
    return np.asarray(points[cone.set.breaks(points).any(axis=1) & ~coefficient_range.breaks(points).any(axis=1)])
