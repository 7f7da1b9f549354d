"""Read a model of highspy."""

from collections.abc import Sequence
from typing import Any

import highspy

from explorer.formats.errors import InputError
from explorer.formats.libraries.stated import StatedModel, StatedRow, StatedSum, StatedVariable
from explorer.formats.lp_mps import unsupported
from explorer.formats.lp_mps.relaxation import Discrete

_KINDS = {
    highspy.HighsVarType.kInteger: Discrete.INTEGER,
    highspy.HighsVarType.kSemiContinuous: Discrete.SEMI_CONTINUOUS,
    highspy.HighsVarType.kSemiInteger: Discrete.SEMI_CONTINUOUS,
}


def read(model: Any) -> StatedModel:
    """Return what a `Highs`, a `HighsModel` or a `HighsLp` states. Raises `InputError`."""
    if isinstance(model, highspy.Highs):
        if model.getNumLinearObjectives():
            raise InputError("The model has a list of objectives.", "Give it one, as the costs of its columns.")
        model = model.getModel()
    if isinstance(model, highspy.HighsModel):
        if any(model.hessian_.value_):
            raise InputError(*unsupported.QUADRATIC)
        model = model.lp_
    try:
        return _stated(model)
    except (IndexError, ValueError):
        raise InputError("The model's arrays do not agree with its numbers of columns and rows.") from None


def _stated(lp: highspy.HighsLp) -> StatedModel:
    names = _column_names(_padded(lp.col_names_, lp.num_col_, ""))
    kinds = _padded([_KINDS.get(kind) for kind in lp.integrality_], lp.num_col_, None)
    columns = zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True)
    bodies = map(StatedSum, _terms_by_row(lp, names))
    rows = zip(_padded(lp.row_names_, lp.num_row_, ""), bodies, lp.row_lower_, lp.row_upper_, strict=True)
    return StatedModel(
        lp.model_name_,
        lp.sense_ == highspy.ObjSense.kMaximize,
        StatedSum(list(zip(names, lp.col_cost_, strict=True)), lp.offset_),
        [StatedVariable(*column) for column in columns],
        [StatedRow(*row) for row in rows],
    )


def _terms_by_row(lp: highspy.HighsLp, names: Sequence[str]) -> list[list[tuple[str, float]]]:
    matrix = lp.a_matrix_
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_  # each access makes a copy
    is_by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    terms: list[list[tuple[str, float]]] = [[] for _ in range(lp.num_row_)]
    if len(values):
        for outer in range(lp.num_col_ if is_by_column else lp.num_row_):
            for entry in range(starts[outer], starts[outer + 1]):
                row, column = (indices[entry], outer) if is_by_column else (outer, indices[entry])
                terms[row].append((names[column], values[entry]))
    return terms


def _column_names(given: Sequence[str]) -> list[str]:
    """Call the columns without a name x1, x2, … by their positions."""
    taken, names = set(given), []
    for number, name in enumerate(given, 1):
        default = f"x{number}"
        while default in taken:
            default += "_"
        names.append(name or default)
    return names


def _padded(values: Sequence[Any], count: int, filler: Any) -> list[Any]:
    return [*values, *[filler] * (count - len(values))]
