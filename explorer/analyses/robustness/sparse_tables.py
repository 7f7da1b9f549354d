"""The tables of a large model: which coefficients matter, and which constraints contradict each other."""

from collections.abc import Sequence

from explorer.analyses.robustness.ranking import ranked_shares
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.sparse_vector import in_floats
from explorer.engine.problem import Constraint
from explorer.engine.robustness.sparse_method import SparseRun
from explorer.figures import typeset
from explorer.figures.table import Row, Table
from explorer.walkthrough.model_summary import parameter_subjects
from explorer.walkthrough.vocabulary import formula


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
    ranked, names = influences(run), parameter_subjects(run.model.problem)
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
