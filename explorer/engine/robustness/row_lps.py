"""One linear program over the range for each row of the cone. Polynomial, and fine with unbounded ranges."""

from collections.abc import Iterator

from explorer.engine.model.candidate import NoOptimum, find_candidate
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.robustness.outer_approximation import Rule
from explorer.engine.robustness.steps import Proved, Refuted, RowTested, Step
from explorer.engine.robustness.witness import refute


def row_by_row(model: Model, _rule: Rule) -> Iterator[Step]:
    """Decide by maximising each row of the candidate's cone over Φ."""
    candidate = find_candidate(model)
    yield candidate
    if not isinstance(candidate, NoOptimum):
        yield from examine_rows(model, candidate.cone)


def examine_rows(model: Model, cone: Cone) -> Iterator[RowTested | Proved | Refuted]:
    """Yield the worst case of each row of a cone in turn, and then the proof or the first refutation."""
    points = model.arithmetic.zeros((len(cone.set), model.uncertainty_set.dimension + 1))
    for row, worst in enumerate(model.uncertainty_set.maximize_many(cone.set.normals)):
        tested = RowTested(row, worst, cone.set.arithmetic.matmul(cone.set.rows[row], worst))
        yield tested
        if tested.excess > 0:
            yield refute(model, cone, tested.worst, row)
            return
        points[row] = tested.worst
    yield Proved(points)
