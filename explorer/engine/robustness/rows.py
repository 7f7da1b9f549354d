"""One linear program over the range for each row of the cone. Polynomial, and fine with unbounded ranges."""

from collections.abc import Iterator

from explorer.engine.candidate import Obstacle, find_candidate
from explorer.engine.cone import Cone
from explorer.engine.model import Model
from explorer.engine.program import Optimum
from explorer.engine.robustness.outer import Rule
from explorer.engine.robustness.steps import Proved, Refuted, RowTested, Step
from explorer.engine.robustness.witness import refute


def row_by_row(model: Model, _rule: Rule) -> Iterator[Step]:
    candidate = find_candidate(model)
    yield candidate
    if not isinstance(candidate, Obstacle):
        yield from examine_rows(model, candidate.cone)


def examine_rows(model: Model, cone: Cone) -> Iterator[RowTested | Proved | Refuted]:
    points = model.arithmetic.zeros((len(cone.set), model.range.dimension + 1))
    for row in range(len(cone.set)):
        tested = worst_case(model, cone, row)
        yield tested
        if tested.excess > 0:
            yield refute(model, cone, tested.worst, row)
            return
        points[row] = tested.worst
    yield Proved(points)


def worst_case(model: Model, cone: Cone, row: int) -> RowTested:
    arithmetic, normal, box = model.arithmetic, cone.set.normals[row], model.range.box
    if box is not None:
        worst = arithmetic.homogeneous(box.corner(normal > 0))
    elif isinstance(outcome := model.range.reach(normal), Optimum):
        worst = arithmetic.homogeneous(outcome.point)
    else:
        worst = arithmetic.homogeneous(outcome.ray, 0)
    return RowTested(row, worst, arithmetic.product(cone.set.rows[row], worst))
