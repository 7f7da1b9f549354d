"""Vertex listing: hold every vertex and ray of the range against the cone."""

from collections.abc import Iterator

from explorer.engine.geometry.polyhedron import centroid
from explorer.engine.model.candidate import NoOptimum, find_candidate
from explorer.engine.model.model import Model
from explorer.engine.robustness.outer_approximation import Rule, find_violation
from explorer.engine.robustness.steps import Listed, Proved, Step
from explorer.engine.robustness.witness import refute


def vertex_listing(model: Model, rule: Rule) -> Iterator[Step]:
    """Decide by testing every vertex and ray of Φ, which lies in the convex cone exactly if they all do."""
    points = model.uncertainty_set.polyhedron.generators.spanning
    yield Listed(points)
    candidate = find_candidate(model, centroid(model.uncertainty_set.polyhedron))
    yield candidate
    if isinstance(candidate, NoOptimum):
        return
    found = find_violation(candidate.cone.set, points, rule)
    yield Proved(points) if found is None else refute(model, candidate.cone, found.point, found.row)
