"""Build a problem from the model of another library."""

from explorer.engine.problem import Problem
from explorer.formats.errors import InputError
from explorer.formats.libraries import from_highs, from_pulp, from_pyomo

# By package and class, so that a model is recognised without importing its library.
_READERS = {
    **dict.fromkeys((("highspy", name) for name in ("Highs", "HighsModel", "HighsLp")), from_highs.read),
    ("pulp", "LpProblem"): from_pulp.read,
    **dict.fromkeys((("pyomo", name) for name in ("BlockData", "_BlockData")), from_pyomo.read),
}


def from_model(model: object, *, relax: bool = False) -> Problem:
    """Build a problem from a model of highspy, PuLP or Pyomo, with its names kept.

    The model is left as it was. Its costs are known numbers, which `Problem.with_spread` makes uncertain. A float
    counts as the decimal that it prints as, and a bound of 1e20 or more in size is infinite.

    Parameters
    ----------
    model : highspy.Highs, highspy.HighsLp, pulp.LpProblem or pyomo.environ.ConcreteModel
        Columns of highspy without a name are called x1, x2, …. Of a Pyomo model, the active objective and constraints
        are read, with the variables that they use and the present values of its parameters.
    relax : bool
        Read a model that has integer, binary or semi-continuous variables as its LP relaxation.
        `Problem.relaxed` names them.

    Returns
    -------
    Problem

    Raises
    ------
    InputError
        If the model is of another kind, is not a linear program with one objective, uses a name twice, or holds
        something that is not a number.

    Examples
    --------
    >>> import highspy
    >>> model = highspy.Highs()
    >>> model.silent()
    >>> tables = model.addVariable(ub=4, obj=-3, name="tables")
    >>> from_model(model).with_spread(0.1).parameters
    ('c_tables',)
    """
    for kind in type(model).__mro__:
        if read := _READERS.get((kind.__module__.partition(".")[0], kind.__name__)):
            return read(model).problem(relax)
    remedy = "Pass a Highs or HighsLp, a PuLP LpProblem or a Pyomo ConcreteModel; load and from_arrays take the rest."
    raise InputError(f"An object of the type {type(model).__name__} is not a known kind of model.", remedy)
