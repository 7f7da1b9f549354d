"""Whether a floating-point verdict on necessary optimality can be trusted."""

from collections.abc import Iterator

import numpy as np

from explorer.engine.arithmetic import SMALL_PRODUCT
from explorer.engine.candidate import Candidate
from explorer.engine.doubt import (
    direction_errors,
    extent_of,
    gain_signs,
    is_well_inside,
    rough_extent_of,
    row_errors,
    trusted_signs,
)
from explorer.engine.model import Model
from explorer.engine.program import Array, Optimum
from explorer.engine.robustness.steps import Proved, Refuted

_STEP_INWARD = 1e-3


def is_clear(model: Model, candidate: Candidate, conclusion: Proved | Refuted) -> bool:
    """Whether rounding cannot have changed the verdict."""
    cone, reference = candidate.cone, model.arithmetic.homogeneous(candidate.reference)
    errors = direction_errors(model, cone)
    if errors is None or candidate.origin == "bounded" or not is_well_inside(model, reference):
        return False
    if (gain_signs(model, cone, errors, reference) >= 0).any():
        return False
    if isinstance(conclusion, Proved):
        peaks = np.full(len(cone.set), -np.inf)
        share = max(len(cone.set), SMALL_PRODUCT // max(1, cone.set.rows.size))
        for at in range(0, len(conclusion.points), share):
            points = conclusion.points[at : at + share].T
            if not (gain_signs(model, cone, errors, points) < 0).all():
                return False
            peaks = np.maximum(peaks, (cone.set.rows @ points).max(axis=1))
        # These points are the worst for the rounded rows; a true row may peak anywhere in the range.
        return any((peaks < -row_errors(model, cone, errors, each)).all() for each in _extents(model, candidate))
    # The witness lies on the border of the range; a point just inside must do as well.
    inward = model.arithmetic.homogeneous(conclusion.witness) * (1 - _STEP_INWARD) + reference * _STEP_INWARD
    gains = gain_signs(model, cone, errors, inward)[conclusion.cone_row] > 0
    return bool(gains) and is_well_inside(model, inward) and rival_gains(model, candidate, conclusion)


def _extents(model: Model, candidate: Candidate) -> Iterator[Array]:
    """Bounds on the range, the cheaper first."""
    if model.range.box is None and (extent := rough_extent_of(model.range, candidate.reference)) is not None:
        yield extent
    if (extent := extent_of(model.range)) is not None:
        yield extent


def rival_gains(model: Model, candidate: Candidate, refuted: Refuted) -> bool:
    rival = refuted.rival
    move = rival.point - candidate.plan if isinstance(rival, Optimum) else rival.ray
    return bool(trusted_signs(move, model.gains, model.arithmetic.homogeneous(refuted.witness)) > 0)
