"""`from_arrays` builds each form of problem, and refuses bad arrays."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.sparse import csr_array

from explorer import InputError, from_arrays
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
    ],
)
def test_bad_arrays_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        from_arrays(**FACTORY | arguments)
