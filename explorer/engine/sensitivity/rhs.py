"""The right-hand sides of a problem, and their names."""

from typing import NamedTuple

from explorer.engine.geometry.polyhedron import polyhedron_of
from explorer.engine.model.model import Model
from explorer.engine.problem import ConstraintSide, Problem


class RightHandSide(NamedTuple):
    """A right-hand side. A two-sided row has two, of the same name."""

    row: int  # of the region
    name: str
    side: ConstraintSide

    @property
    def end(self) -> str:
        """Which of two it is."""
        return "" if len(self.side.constraint.sides) == 1 else "lower" if self.side.sign < 0 else "upper"


def row_names(problem: Problem) -> list[str]:
    """A row without a label is called by its position: row1, row2 and so on. A repeated label gains a “_”."""
    taken, names = {each.name for each in problem.constraints}, dict[str, None]()
    for position, constraint in enumerate(problem.constraints, 1):
        name = constraint.name or f"row{position}"
        while name in names or (name != constraint.name and name in taken):
            name += "_"
        names[name] = None
    return list(names)


def limits_of(problem: Problem) -> list[RightHandSide]:
    """An unlabelled x ≥ 0 among the constraints is a bound, and has a reduced cost in place of a price."""
    named = zip(row_names(problem), problem.constraints, strict=True)
    sides = [(name, side) for name, constraint in named for side in constraint.sides]
    return [
        RightHandSide(row, name, side)
        for row, (name, side) in enumerate(sides)
        if side.constraint.name or not is_sign_row(side)
    ]


def is_sign_row(side: ConstraintSide) -> bool:
    """Whether its slack is a variable."""
    return side.relation == ">=" and not side.limit and list(side.terms.values()) == [1]


def with_every_bound(model: Model) -> Model:
    """A model drops the x ≥ 0 that a row restates, but the bound still holds once that row is moved."""
    present = {id(side.constraint) for side in model.region_sides}
    movable = {name for limit in limits_of(model.problem) if len(limit.side.terms) == 1 for name in limit.side.terms}
    dropped = [each for each in model.problem.bounds if id(each) not in present and movable.issuperset(each.terms)]
    if not dropped:
        return model
    sides = (*model.region_sides, *(side for bound in dropped for side in bound.sides))
    return model.with_region(polyhedron_of(sides, model.problem.variables, model.arithmetic), sides)
