"""The right-hand sides of a problem: their names, and a model in which each can be moved by itself."""

from typing import NamedTuple

from explorer.engine.geometry.polyhedron import polyhedron_of
from explorer.engine.model.model import Model
from explorer.engine.problem import ConstraintSide, Problem


class RightHandSide(NamedTuple):
    """A right-hand side. A two-sided row has two, of the same name."""

    row: int  # its index among the rows of `Model.region`
    name: str
    side: ConstraintSide

    @property
    def end(self) -> str:
        """Which of a two-sided row's ends it is, "lower" or "upper". It is empty for any other row."""
        if len(self.side.constraint.sides) == 1:
            return ""
        return "lower" if self.side.sign < 0 else "upper"

    @property
    def title(self) -> str:
        """The row's name, with the side for a two-sided row."""
        return f"{self.name} ({self.end})" if self.end else self.name


def row_names(problem: Problem) -> list[str]:
    """Return a distinct name for each constraint.

    A row without a label is called by its position: row1, row2 and so on. A repeated label gains a “_”.
    """
    labels = {constraint.name for constraint in problem.constraints}
    names: dict[str, None] = {}  # an ordered set
    for position, constraint in enumerate(problem.constraints, 1):
        name = constraint.name or f"row{position}"
        while name in names or (name != constraint.name and name in labels):
            name += "_"
        names[name] = None
    return list(names)


def right_hand_sides_of(problem: Problem) -> list[RightHandSide]:
    """Return the right-hand sides that have a price.

    An unlabelled x ≥ 0 among the constraints is a bound, and has a reduced cost in place of a price.
    """
    named = zip(row_names(problem), problem.constraints, strict=True)
    sides = [(name, side) for name, constraint in named for side in constraint.sides]
    return [
        RightHandSide(row, name, side)
        for row, (name, side) in enumerate(sides)
        if side.constraint.name or not is_sign_row(side)
    ]


def is_sign_row(side: ConstraintSide) -> bool:
    """Return whether a row reads x ≥ 0, so that its slack is a variable."""
    return side.relation == ">=" and not side.limit and list(side.terms.values()) == [1]


def with_every_bound(model: Model) -> Model:
    """Return the model with the bounds that it dropped because a row restates them.

    Such a bound still holds once that row is moved.
    """
    present = {id(side.constraint) for side in model.region_sides}
    movable = {
        name for rhs in right_hand_sides_of(model.problem) if len(rhs.side.terms) == 1 for name in rhs.side.terms
    }
    dropped = [bound for bound in model.problem.bounds if id(bound) not in present and movable.issuperset(bound.terms)]
    if not dropped:
        return model
    sides = (*model.region_sides, *(side for bound in dropped for side in bound.sides))
    return model.with_region(polyhedron_of(sides, model.problem.variables, model.arithmetic), sides)
