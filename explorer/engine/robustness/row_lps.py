"""One linear program over the range for each row of the cone. Polynomial, and fine with unbounded ranges."""

from collections.abc import Iterator

from explorer.engine.lp.base import Optimum, Unbounded
from explorer.engine.model.candidate import NoOptimum, find_candidate
from explorer.engine.model.dense import Model
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.outer_approximation import Rule
from explorer.engine.robustness.steps import Proved, Refuted, RowTested, Step
from explorer.engine.robustness.witness import refute


def row_by_row(model: Model, _rule: Rule) -> Iterator[Step]:
    candidate = find_candidate(model)
    yield candidate
    if not isinstance(candidate, NoOptimum):
        yield from examine_rows(model, candidate.cone)


def examine_rows(model: Model, cone: Cone) -> Iterator[RowTested | Proved | Refuted]:
    points = model.arithmetic.zeros((len(cone.set), model.range.dimension + 1))
    for row, tested in enumerate(_worst_cases(model, cone)):
        yield tested
        if tested.excess > 0:
            yield refute(model, cone, tested.worst, row)
            return
        points[row] = tested.worst
    yield Proved(points)


def worst_case(model: Model, cone: Cone, row: int) -> RowTested:
    normal, box = cone.set.normals[row], model.range.box
    return _tested(cone, row, model.range.maximize_nonempty(normal) if box is None else box.corner(normal > 0))


def _worst_cases(model: Model, cone: Cone) -> Iterator[RowTested]:
    if model.range.box is not None:
        return (worst_case(model, cone, row) for row in range(len(cone.set)))
    return (_tested(cone, row, outcome) for row, outcome in enumerate(model.range.maximize_many(cone.set.normals)))


def _tested(cone: Cone, row: int, farthest: Optimum | Unbounded | Array) -> RowTested:
    arithmetic = cone.set.arithmetic
    if isinstance(farthest, Unbounded):
        worst = arithmetic.homogeneous(farthest.ray, 0)
    else:
        worst = arithmetic.homogeneous(farthest.point if isinstance(farthest, Optimum) else farthest)
    return RowTested(row, worst, arithmetic.matmul(cone.set.rows[row], worst))
