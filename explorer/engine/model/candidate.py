"""The plan from which an analysis sets out, or the reason why there is none."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.geometry.polyhedron import Interior, Polyhedron
from explorer.engine.lp.base import Infeasible, Optimum, Unbounded
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone, optimality_cone
from explorer.engine.numeric.types import Array

Origin = Literal["centre", "centroid", "interior", "bounded"]


class ReferenceOptimum(NamedTuple):
    """A `Candidate` without its cone, which at a degenerate plan can take very long to list."""

    reference: Array
    origin: Origin
    plan: Array
    rejected: Array | None


@dataclass(frozen=True, eq=False)
class Candidate:
    """A plan that is optimal at `reference`. If any plan is necessarily optimal, this one is."""

    reference: Array
    origin: Origin
    cone: Cone
    rejected: Array | None = None  # a centroid outside the interior, or a point without an optimum

    @property
    def plan(self) -> Array:
        return self.cone.plan


@dataclass(frozen=True, eq=False)
class NoOptimum:
    """The reason why no objective in the range has an optimal plan."""

    status: Literal["infeasible", "empty-range", "unbounded", "not-applicable"]
    conflict: tuple[int, ...] = ()  # rows of the region or the range that contradict each other
    reference: Array | None = None
    unbounded_ray: Unbounded | None = None  # at the reference


def find_no_optimum(model: Model) -> NoOptimum | None:
    """Return what rules out an optimum before any objective is chosen, or None if nothing does."""
    if model.problem.has_interval_constraints:
        return NoOptimum("not-applicable")
    region = model.region
    holds_origin = (region.offsets >= 0).all() and not region.offsets[region.equations].any()
    if not holds_origin and isinstance(feasible := region.any_point(), Infeasible):
        return NoOptimum("infeasible", feasible.conflict)
    if model.uncertainty_set.interior_point is None:
        evidence = model.uncertainty_set.polyhedron.interior
        return NoOptimum("empty-range", evidence.conflict if isinstance(evidence, Infeasible) else ())
    return None


def find_candidate(model: Model, centroid: Array | None = None) -> Candidate | NoOptimum:
    """Return the result of `find_reference_optimum` together with its optimality cone."""
    found = find_reference_optimum(model, centroid)
    if isinstance(found, NoOptimum):
        return found
    return Candidate(found.reference, found.origin, optimality_cone(model, found.plan), found.rejected)


def find_reference_optimum(model: Model, centroid: Array | None = None) -> ReferenceOptimum | NoOptimum:
    """Optimise at a point in the relative interior of the range, preferably the given one.

    Only such a point lets one witness against its optimum rule out every other plan too.
    """
    interior_point = model.uncertainty_set.interior_point
    assert interior_point is not None
    origin: Origin
    if model.uncertainty_set.centre is not None:
        reference, origin, rejected = interior_point, "centre", None
    elif centroid is not None and _is_interior(model.uncertainty_set.polyhedron, centroid):
        reference, origin, rejected = centroid, "centroid", None
    else:
        reference, origin, rejected = interior_point, "interior", centroid
    outcome = model.best_plan(reference)
    if isinstance(outcome, Unbounded):
        bounded = _parameters_with_an_optimum(model)
        if bounded is None:
            return NoOptimum("unbounded", reference=reference, unbounded_ray=outcome)
        reference, origin, rejected = bounded, "bounded", reference
        outcome = model.best_plan(reference)
    if not isinstance(outcome, Optimum):
        raise NumericalError
    return ReferenceOptimum(reference, origin, outcome.point, rejected)


def _is_interior(polyhedron: Polyhedron, point: Array) -> bool:
    interior = polyhedron.interior
    assert isinstance(interior, Interior)
    return polyhedron.contains(point) and len(polyhedron.active_rows(point)) == interior.equations.sum()


def _parameters_with_an_optimum(model: Model) -> Array | None:
    """Return parameters in Φ for which the LP is bounded, or None if there are none.

    By duality, t has an optimum when c(t) = Aᵀy for multipliers y ≥ 0. One LP looks for both at once.
    """
    arithmetic, region, coefficient_range = model.arithmetic, model.region, model.uncertainty_set.polyhedron
    size, count = coefficient_range.dimension, len(region)
    signed = arithmetic.identity(count)[~region.equations]
    normals = np.block([
        [coefficient_range.normals, arithmetic.zeros((len(coefficient_range), count))],
        [model.objective_matrix[:, :-1], -region.normals.T],
        [arithmetic.zeros((len(signed), size)), -signed],
    ])  # fmt: skip
    offsets = np.concatenate([coefficient_range.offsets, -model.objective_matrix[:, -1], arithmetic.zeros(len(signed))])
    equations = np.concatenate(
        [coefficient_range.equations, np.ones(region.dimension, bool), np.zeros(len(signed), bool)]
    )
    found = Polyhedron(arithmetic, normals, offsets, equations).interior
    return found.point[:size] if isinstance(found, Interior) else None
