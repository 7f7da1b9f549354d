"""Which signs behind a floating-point verdict were too near zero to trust."""

from functools import reduce

import numpy as np

from explorer.engine.candidate import Candidate
from explorer.engine.model import Model
from explorer.engine.program import Array, Mask, Optimum
from explorer.engine.robustness.steps import Proved, Refuted

# A sign is trusted when the sum is at least this large beside the sizes of its terms.
TRUSTED_MARGIN = 1e-7
_STEP_INWARD = 1e-3


def is_clear(model: Model, candidate: Candidate, conclusion: Proved | Refuted) -> bool:
    """Whether rounding cannot have changed the verdict."""
    cone = candidate.cone
    reference = model.arithmetic.homogeneous(candidate.reference)
    slacks = trusted_signs(model.region.rows, model.arithmetic.homogeneous(cone.plan))
    if (slacks > 0).any() or (slacks == 0).sum() != len(cone.plan) or len(cone.tight) != len(cone.plan):
        return False
    if not cone.is_vertex or candidate.origin == "bounded" or not _is_well_inside(model, reference):
        return False
    if (trusted_signs(cone.directions, model.gains, reference) >= 0).any():
        return False
    if isinstance(conclusion, Proved):
        return bool((trusted_signs(cone.directions, model.gains, conclusion.points.T) < 0).all())
    # The witness lies on the border of the range; a point just inside must do as well.
    inward = model.arithmetic.homogeneous(conclusion.witness) * (1 - _STEP_INWARD) + reference * _STEP_INWARD
    gains = trusted_signs(cone.directions[conclusion.cone_row], model.gains, inward) > 0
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


def _is_well_inside(model: Model, homogeneous_point: Array) -> bool:
    return bool((trusted_signs(model.range.rows, homogeneous_point) < 0).all())
