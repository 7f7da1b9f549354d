"""Build a problem from NumPy arrays."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from numbers import Rational
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from explorer.engine.problem import Coefficient, Constraint, Problem, interval_parameter
from explorer.formats.errors import InputError, quoted


def from_arrays(
    A: ArrayLike,
    b: ArrayLike,
    *,
    c: ArrayLike | None = None,
    G: ArrayLike | None = None,
    g: ArrayLike | None = None,
    C: ArrayLike | None = None,
    A_eq: ArrayLike | None = None,
    b_eq: ArrayLike | None = None,
    bounds: Sequence[tuple[float | None, float | None]] | None = None,
    sense: Literal["maximize", "minimize"] = "maximize",
    variables: Sequence[str] | None = None,
    constraints: Sequence[str] | None = None,
) -> Problem:
    """Build a problem from matrices and vectors.

    The plans satisfy ``A x <= b``, ``A_eq x = b_eq`` and `bounds`. The objective takes one of four forms:

    - `c` of shape (n,): known coefficients;
    - `c` of shape (n, 2): an interval for each coefficient;
    - `G` and `g`: coefficients c1, c2, … with ``G c <= g``;
    - `G`, `g`, `C` and perhaps `c`: coefficients ``c + C t`` for parameters t1, t2, … with ``G t <= g``.

    A float counts as the decimal that it prints as, so 0.1 is 1/10. A matrix may be a SciPy sparse array or
    matrix, and is then never made dense.

    Parameters
    ----------
    A : array_like of shape (m, n)
        The left-hand sides of the inequalities. With m = 0 it only gives the number of variables.
    b : array_like of shape (m,)
        Their right-hand sides.
    c : array_like of shape (n,) or (n, 2), optional
        The coefficients, or their intervals. Beside `G`, the constant part of the coefficients; zero by default.
    G : array_like of shape (p, k), optional
        The left-hand sides of the inequalities on the k parameters. Without `C`, k = n.
    g : array_like of shape (p,), optional
        Their right-hand sides.
    C : array_like of shape (n, k), optional
        The weight of each parameter in each coefficient; the identity by default.
    A_eq : array_like of shape (q, n), optional
        The left-hand sides of the equations.
    b_eq : array_like of shape (q,), optional
        Their right-hand sides.
    bounds : sequence of (low, high), optional
        One pair for each variable, with None or an infinity for no bound. By default x ≥ 0.
    sense : {"maximize", "minimize"}
        The direction of optimisation.
    variables : sequence of str, optional
        The names of the n variables; x1, x2, … by default.
    constraints : sequence of str, optional
        The names of the m inequalities, followed by those of the q equations.

    Returns
    -------
    Problem

    Raises
    ------
    InputError
        If the objective is missing, the shapes disagree, an entry is not a finite number, an interval starts above
        its end, a name is empty or repeated, or `sense` is unknown.

    Examples
    --------
    >>> from_arrays([[3, 4], [3, 1]], [42, 24], c=[[15, 31], [9, 19]]).parameters
    ('c_x1', 'c_x2')
    """
    if sense not in ("maximize", "minimize"):
        raise InputError('sense must be "maximize" or "minimize".')
    size = _matrix("A", A, None, None).shape[1]
    if not size:
        raise InputError("A must have a column for each variable, and at least one.")
    variables = _names("x", size) if variables is None else _given_names("variables", variables, size)
    rows = _inequalities("A", A, "b", b, variables)
    if A_eq is not None or b_eq is not None:
        rows += [replace(row, low=row.high) for row in _inequalities("A_eq", A_eq, "b_eq", b_eq, variables)]
    if constraints is not None:
        labels = _given_names("constraints", constraints, len(rows))
        rows = [replace(row, name=label) for row, label in zip(rows, labels, strict=True)]
    if G is None and g is None and C is None:
        objective, uncertainty = _known_or_interval_objective(c, variables)
        parameters = tuple(name for constraint in uncertainty for name in constraint.terms)
    else:
        objective, parameters = _objective_with_parameters(c, C, variables)
        uncertainty = _inequalities("G", G, "g", g, parameters)
    if shared := set(parameters).intersection(variables):
        raise InputError(f"{quoted(min(shared))} is the name of a parameter.", "Give the variable another.")
    return Problem(sense, variables, parameters, objective, tuple(rows), _bounds(bounds, variables), tuple(uncertainty))


def exact_number(value: Any) -> Fraction:
    """Return a number as a fraction, a float as the decimal that it prints as.

    Raises ValueError or TypeError for what is not a finite number.
    """
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | bytes):
        raise TypeError("text is not a number")
    return Fraction(str(value) if isinstance(value, np.floating) else repr(float(value)))


def _known_or_interval_objective(
    c: ArrayLike | None, variables: Sequence[str]
) -> tuple[dict[str, Coefficient], list[Constraint]]:
    """Return the objective that `c` alone states, and the constraints on its parameters."""
    if c is None:
        raise InputError("The objective is missing.", "Give c, or G and g.")
    if np.asarray(c, dtype=object).ndim == 1:
        return dict(zip(variables, map(Coefficient, _exact_array("c", c, len(variables))), strict=True)), []
    objective, uncertainty = {}, []
    for variable, (low, high) in zip(variables, _exact_array("c", c, len(variables), 2), strict=True):
        if low > high:
            raise InputError(f"The interval for {variable} starts above its end.")
        terms = {interval_parameter(variable): Fraction(1)}
        objective[variable] = Coefficient(weights=terms)
        uncertainty.append(Constraint(terms, low, high))
    return objective, uncertainty


def _objective_with_parameters(
    c: ArrayLike | None, C: ArrayLike | None, variables: Sequence[str]
) -> tuple[dict[str, Coefficient], tuple[str, ...]]:
    """Return the objective c + C t, and the names of its parameters."""
    size = len(variables)
    if C is None:
        parameters = _names("c", size)
        weights = [{name: Fraction(1)} for name in parameters]
    else:
        parameters = _names("t", _matrix("C", C, size, None).shape[1])
        weights = _rows("C", C, parameters)
    constants = _exact_array("c", [0] * size if c is None else c, size)
    return dict(zip(variables, map(Coefficient, constants, weights), strict=True)), parameters


def _bounds(
    pairs: Sequence[tuple[float | None, float | None]] | None, variables: Sequence[str]
) -> tuple[Constraint, ...]:
    pairs = [(0, None)] * len(variables) if pairs is None else pairs
    if np.asarray(pairs, dtype=object).shape != (len(variables), 2):
        raise InputError(f"bounds must hold a pair (low, high) for each of the {len(variables)} variables.")
    return tuple(
        Constraint(
            {variable: Fraction(1)},
            None if low is None or low == -math.inf else _exact_array("bounds", [low], 1)[0],
            None if high is None or high == math.inf else _exact_array("bounds", [high], 1)[0],
        )
        for variable, (low, high) in zip(variables, pairs, strict=True)
    )


def _inequalities(label: str, matrix: Any, limits_label: str, limits: Any, names: Sequence[str]) -> list[Constraint]:
    rows = _rows(label, matrix, names)
    highs = _exact_array(limits_label, limits, len(rows))
    return [Constraint(terms, high=high) for terms, high in zip(rows, highs, strict=True)]


def _rows(label: str, values: Any, names: Sequence[str]) -> list[dict[str, Fraction]]:
    """Return the non-zero entries of each row of a matrix, by the names of its columns."""
    matrix = _matrix(label, values, None, len(names))
    if isinstance(matrix, np.ndarray):
        by_row = [zip(names, row, strict=True) for row in _exact_array(label, matrix, None, None)]
    else:
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
        columns, weights = [names[index] for index in matrix.indices], _exact_array(label, matrix.data, None)
        by_row = [zip(columns[start:end], weights[start:end], strict=True) for start, end in pairwise(matrix.indptr)]
    return [{name: weight for name, weight in row if weight} for row in by_row]


def _names(letter: str, count: int) -> tuple[str, ...]:
    return tuple(f"{letter}{index + 1}" for index in range(count))


def _given_names(label: str, given: Sequence[str], count: int) -> tuple[str, ...]:
    if isinstance(given, str) or len(given) != count or not all(isinstance(name, str) for name in given):
        raise InputError(f"{label} must be a sequence of {count} names.")
    for name, uses in Counter(given).items():
        if uses > 1:
            raise InputError(f"{label} holds {quoted(name)} more than once.", "Give each a name of its own.")
        if not name or not name.isprintable():
            raise InputError(f"The name {quoted(name)} is empty or holds a control character.", "Rename it.")
    return tuple(map(str, given))


def _matrix(label: str, values: Any, *shape: int | None) -> Any:
    """Return a sparse or NumPy array of this shape, where None is any size. Errors call the argument `label`."""
    if hasattr(values, "tocsr"):
        array = values
    else:
        array = np.asarray(values, dtype=None if isinstance(values, np.ndarray) else object)
    if array.ndim != len(shape) or any(want not in (None, got) for want, got in zip(shape, array.shape, strict=True)):
        wanted = " × ".join("any" if size is None else str(size) for size in shape)
        raise InputError(f"{label} has shape {array.shape}, but must be {wanted}.")
    return array


def _exact_array(label: str, values: Any, *shape: int | None) -> Any:
    """Return a dense array of fractions, with the checks of `_matrix`."""
    array = _matrix(label, values, *shape)
    array = array if isinstance(array, np.ndarray) else array.toarray()
    try:
        return np.array([exact_number(value) for value in array.flat], dtype=object).reshape(array.shape)
    except (TypeError, ValueError):
        raise InputError(f"{label} holds something that is not a finite number.") from None
