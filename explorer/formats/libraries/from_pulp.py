"""Read a model of PuLP."""

from typing import Any

from explorer.formats.errors import InputError
from explorer.formats.libraries.stated import NO_OBJECTIVE, StatedModel, StatedRow, StatedSum, StatedVariable
from explorer.formats.lp_mps import unsupported
from explorer.formats.lp_mps.relaxation import Discrete

_MAXIMIZE = -1
_NO_TITLE = "NoName"
_DUMMY = "__dummy"  # a variable fixed at 0, which solving leaves in a model with a constant objective


def read(model: Any) -> StatedModel:
    """Return what an `LpProblem` states. Raises `InputError`."""
    if model.sos1 or model.sos2:
        raise InputError(*unsupported.SOS)
    if model.objective is None:
        raise InputError(*NO_OBJECTIVE)
    variables = [
        StatedVariable(each.name, each.lowBound, each.upBound, Discrete.INTEGER if each.cat == "Integer" else None)
        for each in model.variables()
        if each.name != _DUMMY
    ]
    # Before PuLP 3.3 the constraints are a dictionary.
    constraints = model.constraints() if callable(model.constraints) else model.constraints.values()
    return StatedModel(
        "" if model.name == _NO_TITLE else model.name,
        model.sense == _MAXIMIZE,
        StatedSum(_terms(model.objective), model.objective.constant),
        variables,
        [StatedRow(row.name or "", StatedSum(_terms(row)), row.getLb(), row.getUb()) for row in constraints],
    )


def _terms(expression: Any) -> list[tuple[str, Any]]:
    return [(variable.name, weight) for variable, weight in expression.items() if variable.name != _DUMMY]
