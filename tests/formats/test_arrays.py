"""`from_arrays` builds each form of problem, and refuses bad arrays."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.sparse import coo_matrix, csr_array

from explorer import InputError, from_arrays, solve
from explorer.engine.robustness.run import analyse

FACTORY = {"A": np.array([[3, 4], [3, 1], [0, 1]]), "b": [42, 24, 9]}


@pytest.mark.parametrize(
    ("arguments", "status", "plan"),
    [
        ({"c": [23, 14]}, "necessary", [6, 6]),
        ({"c": [23, 14], "A": csr_array(FACTORY["A"])}, "necessary", [6, 6]),
        ({"c": [[15, 31], [9, 19]]}, "none", [6, 6]),
        ({"G": [[-3, -4], [1, 0], [0, 1]], "g": [-23, 5, 3.5]}, "necessary", [6, 6]),
        ({"c": [4, 1], "C": [[1], [0]], "G": [[1], [-1]], "g": [1, 0]}, "necessary", [8, 0]),
        ({"c": [1, 1], "A_eq": [[1, 0]], "b_eq": [2]}, "necessary", [2, 9]),
        ({"c": [1, 1], "bounds": [(-1, None), (-2, np.inf)], "sense": "minimize"}, "necessary", [-1, -2]),
    ],
    ids=["known", "sparse", "intervals", "polytope", "parameters", "equations", "bounds"],
)
def test_each_form_gives_its_optimum(arguments, status, plan):
    run = analyse(from_arrays(**FACTORY | arguments))
    assert (run.status, list(run.candidate.plan)) == (status, plan)


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_a_float_counts_as_the_decimal_that_it_prints_as(kind):
    assert from_arrays([[1]], np.array([0.1], kind), c=[1]).constraints[0].high == Fraction(1, 10)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "objective is missing"),
        ({"c": [1, 2, 3]}, "c has shape"),
        ({"c": [1, np.nan]}, "finite"),
        ({"c": [1, "2"]}, "finite"),
        ({"c": [[2, 1], [1, 2]]}, "starts above"),
        ({"G": [[1, 0]]}, "g has shape"),
        ({"c": [1, 1], "A": [[1, 2], [3]]}, "A has shape"),
        ({"c": [1, 1], "bounds": [(0, 1)]}, "a pair"),
        ({"c": [1, 1], "sense": "up"}, "sense"),
        ({"c": [1, 1], "A": csr_array([[1, np.inf], [0, 1], [1, 0]])}, "finite"),
        ({"c": [1, 1], "A_eq": csr_array([[1, 1, 1]]), "b_eq": [1]}, "A_eq has shape"),
        ({"c": [1, 1], "variables": "ab"}, "2 names"),
        ({"c": [1, 1], "variables": ["a", "a"]}, "more than once"),
        ({"c": [1, 1], "variables": ["a", "b\n"]}, "control character"),
        ({"c": [1, 1], "constraints": ["a", "b"]}, "3 names"),
        ({"c": [[1, 2], [1, 2]], "variables": ["a", "c_a"]}, "name of a parameter"),
    ],
)
def test_bad_arrays_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        from_arrays(**FACTORY | arguments)


def test_variables_and_constraints_take_the_names_given():
    names = {"variables": np.array(["oak table", "chair"]), "constraints": ["wood", "hours", "demand", "order"]}
    problem = from_arrays(**FACTORY, c=[23, 14], A_eq=csr_array([[1, 0]]), b_eq=[2], **names)
    assert [row.name for row in problem.constraints] == names["constraints"]
    assert solve(problem).x == {"oak table": 2, "chair": 9}


def test_a_sparse_matrix_is_never_made_dense(monkeypatch):
    matrix = coo_matrix(([0.5, 0.25, 0.0, 2.0], ([0, 0, 1, 2], [1, 1, 0, 0])), shape=(3, 2))
    dense = matrix.toarray()
    for kind in (type(matrix), type(matrix.tocsr())):
        monkeypatch.setattr(kind, "toarray", None)
    problems = [from_arrays(each, [1, 2, 3], G=each, g=[1, 2, 3]) for each in (matrix, dense)]
    assert problems[0] == problems[1]
    assert [row.terms for row in problems[0].constraints] == [{"x2": Fraction(3, 4)}, {}, {"x1": 2}]


def test_a_spread_may_be_a_float_or_be_given_by_variable():
    problem = from_arrays(**FACTORY, c=[20, 10])
    assert problem.with_spread(0.1) == problem.with_spread(Fraction(1, 10))
    (interval,) = problem.with_spread({"x2": 0.3}).uncertainty
    assert (interval.terms, interval.low, interval.high) == ({"c_x2": 1}, 7, 13)
    with pytest.raises(ValueError, match="no variable 'x3'"):
        problem.with_spread({"x3": 0.1})
