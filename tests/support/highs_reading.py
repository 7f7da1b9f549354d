"""Give a model as plain data, from HiGHS's own reader or from a `Problem`, so that the two can be compared."""

import math

import highspy


def as_highs_reads(path):
    """Return the model that HiGHS reads from an LP or MPS file."""
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    lp = highs.getLp()
    names, starts, indices, values = lp.col_names_, lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    rows = [{} for _ in range(lp.num_row_)]
    for column, name in enumerate(names):
        for entry in range(starts[column], starts[column + 1]):
            rows[indices[entry]][name] = values[entry]
    return {
        "sense": "maximize" if lp.sense_ == highspy.ObjSense.kMaximize else "minimize",
        "offset": lp.offset_,
        "columns": list(zip(names, lp.col_cost_, lp.col_lower_, lp.col_upper_, strict=True)),
        "rows": rows,
        "limits": [limit for pair in zip(lp.row_lower_, lp.row_upper_, strict=True) for limit in pair],
    }


def as_floats(problem):
    """Return a problem with known coefficients in the form of `as_highs_reads`."""
    bounds = {next(iter(bound.terms)): _limits(bound) for bound in problem.bounds}
    costs = {name: float(cost.constant) for name, cost in problem.objective.items()}
    return {
        "sense": problem.sense,
        "offset": float(problem.offset),
        "columns": [(name, costs.get(name, 0.0), *bounds[name]) for name in problem.variables],
        "rows": [{name: float(weight) for name, weight in row.terms.items() if weight} for row in problem.constraints],
        "limits": [limit for row in problem.constraints for limit in _limits(row)],
    }


def _limits(row):
    low = -math.inf if row.low is None else float(row.low)
    high = math.inf if row.high is None else float(row.high)
    return low, high
