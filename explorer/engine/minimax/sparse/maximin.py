"""The plan with the best guaranteed value, for a large model."""

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.lp.float_lp import FloatLP
from explorer.engine.lp.highs import Bounds
from explorer.engine.minimax.criteria import Maximin
from explorer.engine.model.model import Model
from explorer.engine.numeric.sparse_vector import in_floats


def sparse_maximin_plan(model: Model) -> Maximin | None:
    """Find the maximin plan in floats by one LP, or return None if its value is infinite.

    The inner minimum over low ≤ E·t ≤ high is replaced by its dual, with a multiplier for each finite limit.
    """
    from scipy.sparse import eye_array, hstack, vstack  # slow to import

    region, objective, limits = model.sparse_region, model.sparse_objective, model.uncertainty_set.sparse_lp
    low, high = limits.float_bounds
    normals = vstack([eye_array(limits.size), limits.matrix], format="csr")
    has_low, has_high = np.flatnonzero(np.isfinite(low)), np.flatnonzero(np.isfinite(high))
    count, zeros = len(has_low) + len(has_high), np.zeros(limits.size)
    solver = FloatLP(region, presolve="on")
    # A multiplier is about as large as it must be to balance the forms of the parameters in its limit.
    sizes = abs(objective.float_forms) @ solver.units
    weights = abs(normals) @ np.divide(1, sizes, out=np.zeros_like(sizes), where=sizes > 0)
    units = 1 / np.where(weights > 0, weights, 1)
    solver.add_columns(Bounds(np.zeros(count), np.full(count, np.inf)), np.append(units[has_low], units[has_high]))
    balance = hstack([objective.float_forms, -normals[has_low].T, normals[has_high].T], format="csr")
    solver.add_rows(balance, Bounds(zeros, zeros))
    form = np.concatenate([in_floats(objective.constants, region.width), low[has_low], -high[has_high]])
    if (found := solver.estimate(form)) is None:
        raise NumericalError
    return None if found.is_ray else Maximin(found.values[: region.size], float(form @ found.values))
