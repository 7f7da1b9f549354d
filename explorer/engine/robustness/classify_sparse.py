"""Whether a given plan of a large model is necessarily, possibly or never optimal."""

from explorer.engine.lp.base import Optimum
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import Vector, dot
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.classify import OptimalityClass
from explorer.engine.robustness.sparse_method import SparseRun


def classify_sparse(run: SparseRun, plan: Array) -> OptimalityClass | None:
    """Return the class of a plan, or None if that takes a verdict that the run has not outcome."""
    model = run.model
    region, point = model.sparse_region, dict(enumerate(plan))
    values = [*plan, *(dot(row, point) for row in region.rows)]
    limits = list(zip(values, region.low, region.high, strict=True))
    if any((low is not None and value < low) or (high is not None and value > high) for value, low, high in limits):
        return "infeasible"
    if run.candidate is not None and run.status in ("necessary", "undecided"):
        # A plan that ties with a necessarily optimal one inside the range ties with it everywhere.
        objective = model.sparse_objective.at(run.candidate.reference)
        if dot(objective, point) == dot(objective, run.candidate.basis.point):
            return "necessary" if run.status == "necessary" else None
    elif run.status == "undecided":
        return None
    # Look for parameters whose objective is a combination of the constraints that are tight at the plan.
    size, zero = model.uncertainty_set.dimension, EXACT.number(0)
    signs = [(None if value == low else zero, None if value == high else zero) for value, low, high in limits]
    rows: list[Vector] = [
        {size + row: -weight for row, weight in column.items()} for column in region.columns[: region.size]
    ]
    for parameter, form in enumerate(model.sparse_objective.forms):
        for column, weight in form.items():
            rows[column][parameter] = weight
    lows, highs = zip(*signs[region.size :], strict=True) if region.rows else ((), ())
    width = size + len(region.rows)
    duals = SparseLP(
        width,
        [],
        [*model.uncertainty_set.sparse_lp.low[:size], *lows],
        [*model.uncertainty_set.sparse_lp.high[:size], *highs],
        [[]] * width,
    )
    for index, row in enumerate(model.uncertainty_set.sparse_lp.rows, size):
        duals.add_row(row, model.uncertainty_set.sparse_lp.low[index], model.uncertainty_set.sparse_lp.high[index])
    for column, row in enumerate(rows):
        low, high = (
            None if end is None else end - model.sparse_objective.constants.get(column, 0) for end in signs[column]
        )
        duals.add_row(row, low, high)
    return "possible" if isinstance(VerifiedHighs(duals).maximize({}), Optimum) else "never"
