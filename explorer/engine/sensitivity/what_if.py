"""What if one thing were different? The way from the old basis to the new optimum."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from explorer.engine.geometry.polyhedron import polyhedron_of
from explorer.engine.lp.pivoting import End, Pivot, reoptimise
from explorer.engine.lp.tableau import LINE, Tableau
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Constraint, ConstraintSide, Problem
from explorer.engine.sensitivity.ranging import SensitivityRanges
from explorer.engine.sensitivity.rhs import limits_of, row_names


class NewCost(NamedTuple):
    variable: str
    value: Fraction


class NewLimit(NamedTuple):
    row: str
    value: Fraction
    end: str = ""  # "lower" or "upper", for a two-sided row


class NewColumn(NamedTuple):
    variable: str
    entries: Mapping[str, Fraction]  # by row; the others stay


class NewRow(NamedTuple):
    constraint: Constraint


Change: TypeAlias = NewCost | NewLimit | NewColumn | NewRow


@dataclass(frozen=True, eq=False)
class Reoptimisation:
    change: Change
    model: Model  # the old rows keep their places in its region
    objective: Array
    rows: tuple[int, ...]  # those that are new or changed
    start: Tableau
    artificial: int | None  # the row whose slack costs M
    pivots: tuple[Pivot, ...]
    end: End

    @property
    def ray(self) -> Array:
        """The direction in which plans improve without bound, if the changed problem is unbounded."""
        tableau, column = self.end.tableau, self.end.column
        assert column is not None
        sign = 1 if tableau.reduced_costs[column] > 0 else -1
        return sign * tableau.table[len(tableau.region) : -1, column]


def unknown_names(problem: Problem, change: Change) -> tuple[list[str], list[str]]:
    """The variables and the rows that a change names and the problem lacks."""
    variables, rows = list[str](), list[str]()
    if isinstance(change, NewRow):
        variables = list(change.constraint.terms)
    elif isinstance(change, NewLimit):
        rows = [change.row]
    else:
        variables, rows = [change.variable], list(change.entries) if isinstance(change, NewColumn) else []
    limits = limits_of(problem)
    known = {limit.name for limit in limits}
    if isinstance(change, NewLimit) and change.end and change.row in known:
        relation = ">=" if change.end == "lower" else "<="
        if not any((limit.name, limit.side.relation) == (change.row, relation) for limit in limits):
            return [], [f"{change.end} {change.row}"]
    return [name for name in variables if name not in problem.variables], [name for name in rows if name not in known]


def what_if(study: SensitivityRanges, change: Change) -> Reoptimisation:
    model, objective = study.model, study.exact_objective.copy()
    problem, arithmetic, sides = model.problem, model.arithmetic, list(model.region_sides)
    artificial = None
    if isinstance(change, NewCost):
        objective[problem.variables.index(change.variable)] = model.sign * EXACT.number(change.value)
    elif isinstance(change, NewLimit):
        own = [limit for limit in study.limits if limit.name == change.row]
        deciding = next(study.limits[index] for index in study.deciding if study.limits[index] in own)
        row, _, side = next((limit for limit in own if limit.end == change.end), deciding)
        low = side.constraint.low if side.relation == "<=" else change.value
        high = side.constraint.high if side.relation == ">=" else change.value
        sides[row] = ConstraintSide(replace(side.constraint, low=low, high=high), side.relation)
    elif isinstance(change, NewColumn):
        for row, name, side in study.limits:
            if name in change.entries:
                terms = {**side.constraint.terms, change.variable: change.entries[name]}
                sides[row] = ConstraintSide(replace(side.constraint, terms=terms), side.relation)
    else:
        added = change.constraint
        taken, name = set(row_names(problem)), added.name or "new"
        while name in taken:
            name += "_"
        sides += replace(added, name=name, place=None).sides
    changed = tuple(row for row, side in enumerate(sides) if model.region_sides[row : row + 1] != (side,))
    region = stated = polyhedron_of(sides, problem.variables, arithmetic)
    if isinstance(change, NewRow) and sides[-1].relation == "=":
        # The artificial variable is the slack of that half of the equation which the old plan satisfies.
        artificial, excess = len(sides) - 1, stated.excess(study.plan)[-1]
        half = ConstraintSide(sides[-1].constraint, ">=" if excess > 0 else "<=")
        region = polyhedron_of([*sides[:-1], half], problem.variables, arithmetic)
    start = Tableau.at(region, objective, [row for row in study.tableau.tight.tolist() if row != LINE])
    is_kept = artificial is not None and not start.slacks[artificial]
    *pivots, end = [End(start, "optimal")] if is_kept else reoptimise(start, artificial)
    assert isinstance(end, End)
    model = model.with_region(stated, sides)
    steps = tuple(step for step in pivots if isinstance(step, Pivot))
    return Reoptimisation(change, model, arithmetic.array(objective), changed, start, artificial, steps, end)
