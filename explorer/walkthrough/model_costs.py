"""Each cost of a model: the range stated for it, and the range in which the nominal plan stays best."""

import math
from contextlib import suppress

import numpy as np

from explorer.engine.control import AnalysisStopped, checkpoint, processor_budget
from explorer.engine.lp.float_lp import PRIMAL_SIMPLEX, FloatLP
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.sparse_vector import in_floats
from explorer.engine.numeric.types import Array

_SECONDS_FOR_STATED_RANGES = 2.0


def stated_ranges(model: Model) -> tuple[Array, Array]:
    """Return the least and the greatest value of each cost over Φ, with NaN for those that there was no time for."""
    uncertainty_set, objective, size = model.uncertainty_set, model.sparse_objective, len(model.problem.variables)
    constants = model.sign * in_floats(objective.constants, size)
    if not model.problem.parameters:
        return constants, constants
    weights = (model.sign * objective.float_forms.T).tocsr()[:size]
    if uncertainty_set.centre is not None and model.problem.has_independent_parameters:
        middle = constants + weights @ as_floats(uncertainty_set.centre)
        assert uncertainty_set.radius is not None
        reach = abs(weights) @ as_floats(uncertainty_set.radius)
        return middle - reach, middle + reach
    is_uncertain = np.diff(weights.indptr) > 0
    low, high = (np.where(is_uncertain, math.nan, constants) for _ in range(2))
    solver = FloatLP(uncertainty_set.sparse_lp, simplex_strategy=PRIMAL_SIMPLEX)
    with suppress(AnalysisStopped), processor_budget(_SECONDS_FOR_STATED_RANGES):
        for variable in np.flatnonzero(is_uncertain).tolist():
            checkpoint()
            form = weights[[variable]].toarray()[0]
            for sign, ends in ((-1, low), (1, high)):
                if (found := solver.estimate(sign * form)) is not None:
                    value = constants[variable] + form @ found.values[: len(form)]
                    ends[variable] = sign * math.inf if found.is_ray else value
    return low, high
