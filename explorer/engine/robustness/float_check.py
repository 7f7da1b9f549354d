"""The checks that a verdict on necessary optimality must pass when it was found in floats."""

from collections.abc import Iterator

import numpy as np

from explorer.engine.lp.base import Optimum
from explorer.engine.model.candidate import Candidate
from explorer.engine.model.error_bounds import (
    ACCURACY,
    direction_errors,
    extent_of,
    gain_signs,
    is_accurate_value,
    is_well_inside,
    rough_extent_of,
    row_errors,
    trusted_signs,
)
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import SMALL_PRODUCT
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.steps import Proved, Refuted

_STEP_INWARD = 1e-3


def has_sound_evidence(run: RobustnessRun) -> bool:
    """Return whether the value keeps enough digits, and a better plan surely gains at the witness."""
    model, candidate, refuted = run.model, run.candidate, run.conclusion
    assert candidate is not None
    reference = model.arithmetic.homogeneous(candidate.reference)
    if not is_accurate_value(model, candidate.plan, reference, model.value(candidate.plan, candidate.reference)):
        return False
    if not isinstance(refuted, Refuted):
        return True
    if not isinstance(refuted.best_response, Optimum):
        return False  # a row that blocks the ray very far away is lost in rounding
    move = refuted.best_response.point - candidate.plan
    return bool(trusted_signs(move, model.objective_matrix, model.arithmetic.homogeneous(refuted.witness)) > 0)


def is_numerically_safe(run: RobustnessRun) -> bool:
    """Return whether rounding cannot have changed the verdict or the leading digits of the tolerance."""
    model, candidate, conclusion = run.model, run.candidate, run.conclusion
    assert candidate is not None
    assert isinstance(conclusion, Proved | Refuted)
    cone, reference = candidate.cone, model.arithmetic.homogeneous(candidate.reference)
    errors = direction_errors(model, cone)
    if errors is None or candidate.origin == "bounded" or not is_well_inside(model, reference):
        return False
    if (gain_signs(model, cone, errors, reference) >= 0).any():
        return False
    if not _has_accurate_tolerance(run, errors):
        return False
    if isinstance(conclusion, Proved):
        peaks = np.full(len(cone.set), -np.inf)
        chunk_size = max(len(cone.set), SMALL_PRODUCT // max(1, cone.set.rows.size))
        for start in range(0, len(conclusion.points), chunk_size):
            points = conclusion.points[start : start + chunk_size].T
            if not (gain_signs(model, cone, errors, points) < 0).all():
                return False
            peaks = np.maximum(peaks, (cone.set.rows @ points).max(axis=1))
        # These points are the worst for the rounded rows; a true row may peak anywhere in the range.
        return any((peaks < -row_errors(model, cone, errors, extent)).all() for extent in _extents(model, candidate))
    # The witness lies on the border of the range; a point just inside must do as well.
    inward = model.arithmetic.homogeneous(conclusion.witness) * (1 - _STEP_INWARD) + reference * _STEP_INWARD
    gains = gain_signs(model, cone, errors, inward)[conclusion.cone_row] > 0
    return bool(gains) and is_well_inside(model, inward)


def _extents(model: Model, candidate: Candidate) -> Iterator[Array]:
    """Yield bounds on the size of each parameter in Φ, the cheaper first."""
    if (extent := rough_extent_of(model.uncertainty_set.polyhedron, candidate.reference)) is not None:
        yield extent
    if (extent := extent_of(model.uncertainty_set.polyhedron)) is not None:
        yield extent


def _has_accurate_tolerance(run: RobustnessRun, errors: Array) -> bool:
    if run.tolerances is None or run.candidate is None:
        return True
    box, candidate = run.tolerances.box, run.candidate
    least, tightest = run.tolerances.least, run.tolerances.tightest_row
    if least is None:
        return False
    # In the box scaled by the tolerance, the tightest row just holds. No row may be off by much of its room there.
    cone = candidate.cone
    room = -cone.set.excess(box.centre)
    off = row_errors(run.model, cone, errors, np.append(np.abs(box.centre) + least * box.radius, 1.0))
    left = room - least * (np.abs(cone.set.normals) @ box.radius)
    return bool(off[tightest] <= ACCURACY * room[tightest] and (off <= left + ACCURACY * room).all())
