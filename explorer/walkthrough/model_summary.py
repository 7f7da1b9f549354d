"""The size of a model and the uncertainty assumed in it, in words."""

from fractions import Fraction

from explorer.engine.problem import Coefficient, Problem, interval_parameter
from explorer.figures.typeset import counted

_MAX_VARIABLES_DRAWN = 12


def is_too_large_to_draw(problem: Problem) -> bool:
    """Return whether a projection shows so little of the model that its tables come first."""
    return len(problem.variables) > _MAX_VARIABLES_DRAWN and not problem.has_interval_constraints


def gain_of(problem: Problem) -> str:
    """Return the word for the objective and its coefficients."""
    return "profit" if problem.sense == "maximize" else "cost"


def size_of(problem: Problem) -> str:
    """Return a line such as "77 variables · 9 constraints · minimise cost"."""
    sizes = counted(len(problem.variables), "variable"), counted(len(problem.constraints), "constraint")
    return " · ".join([*sizes, f"{problem.sense.replace('ize', 'ise')} {gain_of(problem)}"])


def uncertainty_of(problem: Problem) -> str:
    """Say which uncertainty is assumed.

    >>> from explorer import parse
    >>> uncertainty_of(parse("min [9, 11] x + [18, 22] y + z"))
    '2 costs vary by ±10%, each by itself'
    """
    gain = gain_of(problem)
    if not problem.parameters:
        return f"All {gain}s are known"
    uncertain = [coefficient for coefficient in problem.objective.values() if coefficient.weights]
    subject = f"{counted(len(uncertain), gain)} {'varies' if len(uncertain) == 1 else 'vary'}"
    if not (has_own_parameters(problem) and problem.has_independent_parameters):
        limits = counted(len(problem.uncertainty), "constraint")
        return f"{subject} with {counted(len(problem.parameters), 'parameter')}, under {limits}"
    share = common_spread(problem)
    extent = "within stated limits" if share is None else f"by {spread_text(share)}"
    return f"{subject} {extent}{', each by itself' if len(uncertain) > 1 else ''}"


def has_own_parameters(problem: Problem) -> bool:
    """Return whether each parameter is simply the coefficient of one variable."""
    uncertain = [coefficient for coefficient in problem.objective.values() if coefficient.weights]
    is_plain = all(
        not coefficient.constant and list(map(abs, coefficient.weights.values())) == [1] for coefficient in uncertain
    )
    return is_plain and len(uncertain) == len(problem.parameters)


def parameter_subjects(problem: Problem) -> list[str]:
    """Name each parameter as the user did, and one that was made for an interval as "the cost of x"."""
    made = {
        parameter: f"the {gain_of(problem)} of {variable}"
        for variable, coefficient in problem.objective.items()
        for parameter in coefficient.weights
        if parameter.rstrip("_") == interval_parameter(variable).rstrip("_")
        and coefficient == Coefficient(weights={parameter: Fraction(1)})
    }
    return [made.get(parameter, parameter) for parameter in problem.parameters]


def spread_text(share: Fraction) -> str:
    return f"±{float(100 * share):.6g}%"


def common_spread(problem: Problem) -> Fraction | None:
    """Return the ratio of radius to midpoint, if Φ is a box and it is the same for every interval and not zero."""
    shares = set()
    for constraint in problem.uncertainty:
        low, high = constraint.low, constraint.high
        is_interval = len(constraint.terms) == 1
        if not (is_interval and isinstance(low, Fraction) and isinstance(high, Fraction)) or low + high == 0:
            return None
        shares.add((high - low) / abs(high + low))
    if len(shares) != 1 or len(problem.uncertainty) != len(problem.parameters):
        return None
    return shares.pop() or None
