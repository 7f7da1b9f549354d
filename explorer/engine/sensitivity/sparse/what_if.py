"""Reoptimisation of a large model: HiGHS sets out from the old basis, and fractions finish."""

from collections.abc import Sequence

from explorer.engine.lp.base import Infeasible, Optimum
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import Vector, dense, dot
from explorer.engine.sensitivity.changes import Change, NewColumn, NewCost, NewRightHandSide, WhatIf, changed_rhs
from explorer.engine.sensitivity.sparse.ranges import SparseRanges


def what_if(ranges: SparseRanges, changes: Sequence[Change]) -> WhatIf:
    """Solve the changed problem. The pivots counted are those that turn the old basis into the last one."""
    model, vertex = ranges.model, ranges.vertex
    program, objective = _changed(ranges, changes)
    if any(
        low is not None and high is not None and low > high for low, high in zip(program.low, program.high, strict=True)
    ):
        return WhatIf(changes, "infeasible", ranges.plan, ranges.value, 0)
    solver, basic = VerifiedHighs(program), {*vertex.basis.basic, *range(vertex.program.width, program.width)}
    solver.start_from(basic, {column for column in range(vertex.program.width) if vertex.rests_on(column, 1)})
    outcome, basis = solver.maximize(objective), solver.take_basis()
    value = model.sign * dot(objective, basis.point) + EXACT.number(model.problem.offset)
    plan, pivots = dense(basis.point, program.size), len(basic - basis.position.keys())
    if isinstance(outcome, Optimum):
        return WhatIf(changes, "optimal", plan, value, pivots)
    return WhatIf(changes, "infeasible" if isinstance(outcome, Infeasible) else "unbounded", plan, value, pivots)


def _changed(ranges: SparseRanges, changes: Sequence[Change]) -> tuple[SparseLP, Vector]:
    """Return the program and the objective after changes. The old rows keep their places."""
    old, objective = ranges.vertex.program, dict(ranges.vertex.objective)
    program = SparseLP(old.size, [*old.rows], [*old.low], [*old.high], [*old.sources])
    index = {name: column for column, name in enumerate(ranges.model.problem.variables)}
    for change in changes:
        if isinstance(change, NewCost):
            objective[index[change.variable]] = ranges.model.sign * EXACT.number(change.value)
        elif isinstance(change, NewRightHandSide):
            relation = ranges.right_hand_sides[changed_rhs(ranges, change)].side.relation
            for bounds, other_relation in ((program.low, "<="), (program.high, ">=")):
                if relation != other_relation:
                    bounds[ranges.row_columns[change.row]] = EXACT.number(change.value)
        elif isinstance(change, NewColumn):
            for name, entry in change.entries.items():
                row = ranges.row_columns[name] - old.size
                program.rows[row] = _without_zeros(program.rows[row] | {index[change.variable]: EXACT.number(entry)})
        else:
            added = change.constraint
            terms = {index[name]: EXACT.number(weight) for name, weight in added.terms.items() if weight}
            low, high = (None if end is None else EXACT.number(end) for end in (added.low, added.high))
            program.add_row(terms, low, high, [added])
    return program, _without_zeros(objective)


def _without_zeros(vector: Vector) -> Vector:
    return {column: value for column, value in vector.items() if value}
