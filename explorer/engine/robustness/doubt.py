"""Which signs behind a floating-point verdict were too near zero to trust."""

from functools import reduce

import numpy as np

from explorer.engine.arithmetic import ZERO_TOLERANCE
from explorer.engine.budget import GaveUp
from explorer.engine.candidate import Candidate
from explorer.engine.cone import Cone
from explorer.engine.model import Model
from explorer.engine.polyhedron import Polyhedron
from explorer.engine.program import Array, Mask, Optimum
from explorer.engine.robustness.steps import Proved, Refuted

# A sign is trusted when the sum is at least this large beside the sizes of its terms.
TRUSTED_MARGIN = 1e-7
_STEP_INWARD = 1e-3
_PLAN_ACCURACY = 1e-9  # beside its largest entry
_ROUNDING = 1e-15  # of the data and of one sum


def is_clear(model: Model, candidate: Candidate, conclusion: Proved | Refuted) -> bool:
    """Whether rounding cannot have changed the verdict."""
    cone = candidate.cone
    reference = model.arithmetic.homogeneous(candidate.reference)
    slacks = trusted_signs(model.region.rows, model.arithmetic.homogeneous(cone.plan))
    if (slacks > 0).any() or (slacks == 0).sum() != len(cone.plan) or len(cone.tight) != len(cone.plan):
        return False
    if not cone.is_vertex or candidate.origin == "bounded" or not _is_well_inside(model, reference):
        return False
    try:
        plan_error, direction_errors = _error_bounds(model, cone)
    except np.linalg.LinAlgError:
        return False
    if plan_error.max() > _PLAN_ACCURACY * np.abs(cone.plan).max():
        return False
    loose = model.region.select(slacks < 0)
    if (np.abs(loose.normals) @ plan_error >= -loose.excess(cone.plan)).any():
        return False

    def gain_signs(points: Array) -> Array:
        values = cone.directions @ model.gains @ points
        is_sure = np.abs(values) > direction_errors @ np.abs(model.gains) @ np.abs(points)
        return np.asarray(trusted_signs(cone.directions, model.gains, points) * is_sure)

    if (gain_signs(reference) >= 0).any():
        return False
    if isinstance(conclusion, Proved):
        if not (gain_signs(conclusion.points.T) < 0).all() or (extent := _extent(model.range)) is None:
            return False
        # These points are the worst for the rounded rows; a true row may peak anywhere in the range.
        row_errors = (direction_errors + ZERO_TOLERANCE * np.abs(cone.directions)) @ np.abs(model.gains)
        return bool((cone.set.rows @ conclusion.points.T < -(row_errors @ extent)[:, None]).all())
    # The witness lies on the border of the range; a point just inside must do as well.
    inward = model.arithmetic.homogeneous(conclusion.witness) * (1 - _STEP_INWARD) + reference * _STEP_INWARD
    gains = gain_signs(inward)[conclusion.cone_row] > 0
    return bool(gains) and _is_well_inside(model, inward) and rival_gains(model, candidate, conclusion)


def rival_gains(model: Model, candidate: Candidate, refuted: Refuted) -> bool:
    rival = refuted.rival
    move = rival.point - candidate.plan if isinstance(rival, Optimum) else rival.ray
    return bool(trusted_signs(move, model.gains, model.arithmetic.homogeneous(refuted.witness)) > 0)


def trusted_signs(*factors: Array) -> Array:
    """The signs of a matrix product, with 0 wherever cancellation leaves too little."""
    values = reduce(np.matmul, factors)
    trusted: Mask = np.abs(values) > TRUSTED_MARGIN * reduce(np.matmul, map(np.abs, factors))
    return np.asarray(np.sign(values) * trusted)


def _error_bounds(model: Model, cone: Cone) -> tuple[Array, Array]:
    """How far each entry of a simple vertex, and of each of its directions, may be from the true one.

    Nearly parallel rows magnify rounding, and an entry that was rounded to zero shows in no sum.
    """
    basis = model.region.select(cone.tight)
    points = np.vstack([np.append(cone.plan, 1), np.pad(cone.directions, ((0, 0), (0, 1)))])
    misses = np.abs(points @ basis.rows.T)
    misses[1:][np.array(cone.loosened, np.intp)[:, None] == cone.tight] = 0  # the row that it is to leave
    misses += _ROUNDING * np.abs(points) @ np.abs(basis.rows.T)
    inverse = np.linalg.inv(basis.normals / basis.lengths[:, None]) / basis.lengths
    errors = 2 * misses @ np.abs(inverse.T)  # doubled, because the inverse is rounded too
    return errors[0], errors[1:]


def _extent(polyhedron: Polyhedron) -> Array | None:
    """A bound on the size of each homogeneous coordinate, or None if none is found."""
    axes = np.eye(polyhedron.dimension)
    bounds = polyhedron.select(np.count_nonzero(polyhedron.normals, axis=1) == 1)
    sizes = []
    for axis in (*axes, *-axes):
        rates = bounds.normals @ axis
        stated = bounds.offsets[rates > 0] / rates[rates > 0]
        try:
            end = stated.min() if len(stated) else polyhedron.support(axis)
        except GaveUp:
            return None
        if end is None:
            return None
        sizes.append(abs(end))
    return np.append(np.maximum(sizes[: len(axes)], sizes[len(axes) :]), 1.0)


def _is_well_inside(model: Model, homogeneous_point: Array) -> bool:
    return bool((trusted_signs(model.range.rows, homogeneous_point) < 0).all())
