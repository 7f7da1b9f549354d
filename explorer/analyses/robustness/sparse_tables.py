"""The tables of a large model: what changes in the plan, and which coefficients are behind it."""

from collections.abc import Sequence

from explorer.analyses.robustness.ranking import ranked_shares, variables_by_change
from explorer.engine.model.basic_solution import BasicSolution, ImprovingDirection
from explorer.engine.numeric.arithmetic import FLOAT, as_float, as_floats
from explorer.engine.numeric.sparse_vector import in_floats
from explorer.engine.problem import Constraint
from explorer.engine.robustness.sparse_method import SparseRun
from explorer.figures import typeset
from explorer.figures.style import Role
from explorer.figures.table import Row, Table
from explorer.walkthrough.vocabulary import formula


def change_table(candidate: BasicSolution, improvement: ImprovingDirection | None) -> Table:
    """Tabulate the candidate and what beats it, the largest changes first and then the largest values."""
    names = candidate.model.problem.variables
    plan = candidate.float_point[: len(names)]
    change = in_floats(improvement.move if improvement else {}, len(names))
    columns = {"x*": plan}
    if improvement and improvement.is_ray:
        columns["improving ray"] = change
    elif improvement:
        columns |= {"better at the witness": FLOAT.difference(plan, -change), "change": change}
    order = variables_by_change(plan, change)

    def row(rank: int) -> Row:
        cells = (typeset.number(float(column[order[rank]])) for column in columns.values())
        return Row((names[order[rank]], *cells), role=Role.WITNESS if change[order[rank]] else Role.INK)

    return Table.lazy(("variable", *columns), len(names), row)


def influences(run: SparseRun) -> list[tuple[int, float]]:
    """Rank the parameters by their share in the gain of the move that first beats x*, or else of the witness's."""
    move = run.critical or (run.improvement.move if run.improvement else None)
    if move is None or run.candidate is None:
        return []
    model = run.candidate.model
    if model.uncertainty_set.radius is not None:
        reach = model.uncertainty_set.radius
    else:
        reach = (run.improvement.parameters if run.improvement else 0) - run.candidate.reference
    slopes = in_floats(move, model.sparse_region.width) @ model.sparse_objective.float_forms.T
    return ranked_shares(slopes * as_floats(reach))


def influence_table(run: SparseRun) -> Table:
    """Tabulate the `influences`, with each parameter's value at the reference point and at the witness."""
    assert run.candidate is not None
    ranked, names = influences(run), run.model.problem.parameters
    columns = {"nominal": run.candidate.reference}
    if run.improvement:
        columns["at the witness"] = run.improvement.parameters

    def row(rank: int) -> Row:
        index, share = ranked[rank]
        values = (typeset.number(as_float(column[index])) for column in columns.values())
        return Row((names[index], typeset.percentage(share), *values))

    return Table.lazy(("parameter", "influence", *columns), len(ranked), row)


def conflict_table(conflict: Sequence[Constraint]) -> Table:
    """Tabulate constraints that cannot hold together."""

    def row(index: int) -> Row:
        return Row((conflict[index].name, ", ".join(map(formula, conflict[index].sides))))

    return Table.lazy(("label", "constraint"), len(conflict), row)
