"""Read a model of Pyomo."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from explorer.formats.errors import InputError, quoted
from explorer.formats.libraries.stated import NO_OBJECTIVE, StatedModel, StatedRow, StatedSum, StatedVariable
from explorer.formats.lp_mps import unsupported
from explorer.formats.lp_mps.relaxation import Discrete

_NO_TITLE = "unknown"
# Any other kind of component, such as a disjunction, may restrict the plans in a way that would be lost.
_UNDERSTOOD = {
    *("Block", "Var", "Objective", "Constraint", "Expression", "Param", "Set", "SetOf", "RangeSet"),
    *("Suffix", "BuildAction", "BuildCheck", "Port"),
}


def read(model: Any) -> StatedModel:
    """Return what the active parts of a concrete model state. Raises `InputError`."""
    pyomo = import_module("pyomo.core")
    _check_components(model)
    objectives = list(model.component_data_objects(pyomo.Objective, active=True))
    if len(objectives) != 1:
        raise InputError(*(unsupported.SEVERAL_OBJECTIVES if objectives else NO_OBJECTIVE))
    (objective,) = objectives
    constraints = list(model.component_data_objects(pyomo.Constraint, active=True))
    declared = list(model.component_data_objects(pyomo.Var))
    try:
        forms = _linear_forms([objective.expr, *(row.body for row in constraints)], declared)
        for part, form in zip([objective, *constraints], forms, strict=True):
            if not form.is_linear():
                raise InputError(f"{quoted(part.name)} is not linear.", "The analyses hold for linear programs only.")
        used = {id(variable): variable for form in forms for variable in form.linear_vars}
        # A block may use variables that are declared outside it.
        in_order = {id(variable): variable for variable in declared if id(variable) in used} | used
        variables = {key: _variable(variable) for key, variable in in_order.items()}
        limits = [(row.lb, row.ub) for row in constraints]
    except InputError:
        raise
    except (ValueError, TypeError, ArithmeticError) as error:
        cause = f"A number of the model cannot be worked out: {str(error).splitlines()[0].rstrip('.')}."
        raise InputError(cause, "Give every parameter and every fixed variable a value.") from error

    def stated(form: Any) -> StatedSum:
        names = [variables[id(variable)].name for variable in form.linear_vars]
        return StatedSum(list(zip(names, form.linear_coefs, strict=True)), form.constant)

    rows = zip(constraints, forms[1:], limits, strict=True)
    return StatedModel(
        "" if model.name == _NO_TITLE else model.local_name,
        not objective.is_minimizing(),
        stated(forms[0]),
        list(variables.values()),
        [StatedRow(row.name, stated(form), *ends) for row, form, ends in rows],
    )


def _check_components(model: Any) -> None:
    if not model.is_constructed():
        raise InputError("This Pyomo model is abstract.", "Pass the result of its create_instance().")
    others = sorted({kind.__name__ for kind in model.collect_ctypes(active=True)} - _UNDERSTOOD)
    if "SOSConstraint" in others:
        raise InputError(*unsupported.SOS)
    if others:
        cause = f"Components of the kind {others[0]} {unsupported.LINEAR_ONLY}"
        raise InputError(cause, "Transform the model into linear constraints first.")


def _linear_forms(expressions: Sequence[Any], variables: Sequence[Any]) -> list[Any]:
    """Return Pyomo's standard form of each expression.

    A fixed variable stays a variable, so that its cost can vary, unless the expression is linear only by its value.
    """
    standard_form = import_module("pyomo.repn").generate_standard_repn
    with _unfixed([variable for variable in variables if variable.fixed]):
        forms = [standard_form(expression, quadratic=False) for expression in expressions]
    return [
        form if form.is_linear() else standard_form(expression, quadratic=False)
        for expression, form in zip(expressions, forms, strict=True)
    ]


@contextmanager
def _unfixed(variables: Sequence[Any]) -> Iterator[None]:
    for variable in variables:
        variable.fixed = False
    try:
        yield
    finally:
        for variable in variables:
            variable.fixed = True


def _variable(variable: Any) -> StatedVariable:
    if not variable.fixed:
        low, high = variable.bounds
        return StatedVariable(variable.name, low, high, None if variable.is_continuous() else Discrete.INTEGER)
    if variable.value is None:
        raise InputError(f"The variable {quoted(variable.name)} is fixed, but has no value.", "Give it one.")
    return StatedVariable(variable.name, variable.value, variable.value)
