"""The tolerance test, a closed form for boxes (Theorem 2.6 of Gao and Inuiguchi, with its sign put right)."""

from collections.abc import Iterator

import numpy as np

from explorer.engine.model.candidate import NoOptimum, find_candidate
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.robustness.outer_approximation import Rule, find_violation
from explorer.engine.robustness.steps import Proved, Step, Tolerances
from explorer.engine.robustness.witness import refute
from explorer.engine.uncertainty.box import Box


def tolerance_test(model: Model, _rule: Rule) -> Iterator[Step]:
    """Decide by the factor to which the box can grow within the cone, which must be at least 1."""
    assert isinstance(model.uncertainty_set, Box)
    candidate = find_candidate(model)
    yield candidate
    if isinstance(candidate, NoOptimum):
        return
    measured = tolerances(candidate.cone, model.uncertainty_set)
    yield measured
    # τₖ < 1 exactly when corner k breaks row k; asking the corner keeps rounding out of the comparison.
    row = measured.tightest_row
    if row is not None and (outside := find_violation(candidate.cone.set, measured.corners[[row]], "deepest")):
        yield refute(model, candidate.cone, outside.point, outside.row)
    else:
        yield Proved(measured.corners)


def tolerances(cone: Cone, box: Box) -> Tolerances:
    """Return τₖ = −Mₖ·centre / (|Mₖ|·radius) for each row Mₖ of the cone: formula (11) of the paper."""
    rows, arithmetic = cone.set, cone.set.arithmetic
    room = -rows.excess(box.centre)
    swing = arithmetic.matmul(np.abs(rows.normals), box.radius)
    factors = tuple(room[row] / swing[row] if swing[row] else None for row in range(len(rows)))
    corners = box.corner(arithmetic.signs(rows.normals) > 0)
    return Tolerances(box, factors, np.column_stack([corners, arithmetic.zeros(len(rows)) + 1]))
