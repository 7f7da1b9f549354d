"""The exact simplex method on one tableau. Random programs are checked against brute force in the geometry tests."""

from fractions import Fraction

import numpy as np
import pytest

from explorer.engine.lp.system import LinearSystem
from explorer.engine.lp.tableau_simplex import TableauSimplex
from explorer.engine.numeric.arithmetic import EXACT, as_fraction
from support.brute_force import Shape, dot


def solver_for(normals, offsets):
    return TableauSimplex(LinearSystem(EXACT, EXACT.array(normals), EXACT.array(offsets), np.zeros(len(offsets), bool)))


def unit_square():
    return solver_for([[1, 0], [0, 1], [-1, 0], [0, -1]], [1, 1, 0, 0])


@pytest.mark.parametrize(("first", "kept"), [([1, 1], [1, 1]), ([-1, -1], [0, 1])])
def test_a_tie_is_decided_by_the_basis_of_the_last_objective(first, kept):
    solver = unit_square()
    solver.maximize(EXACT.array(first))
    assert solver.maximize(EXACT.array([0, 1])).point.tolist() == kept


def test_later_pivots_leave_an_outcome_as_it_was():
    solver = unit_square()
    optimum = solver.maximize(EXACT.array([2, 3]))
    solver.maximize(EXACT.array([-1, -1]))
    assert optimum.point.tolist() == [1, 1]
    assert optimum.multipliers.tolist() == [2, 3, 0, 0]


def test_a_row_takes_the_first_variable_and_leaves_the_others_at_zero():
    assert solver_for([[1, 3]], [6]).maximize(EXACT.array([1, 3])).point.tolist() == [6, 0]


@pytest.mark.parametrize(
    ("normals", "objective"),
    [
        ([["1/4", -8, -1, 9], ["1/2", -12, "-1/2", 3], [0, 0, 1, 0]], ["3/4", -20, "1/2", -6]),
        ([["1/2", "-11/2", "-5/2", 9], ["1/2", "-3/2", "-1/2", 1], [1, 0, 0, 0]], [10, -57, -9, -24]),
    ],
    ids=["Beale", "Chvátal"],
)
def test_the_classic_cycling_examples_end(monkeypatch, normals, objective):
    pivots = iter(range(50))
    monkeypatch.setattr("explorer.engine.lp.tableau.checkpoint", lambda: next(pivots))
    normals = [[*map(Fraction, row)] for row in normals] + (-np.eye(4, dtype=int)).tolist()
    offsets, objective = [0, 0, 1, 0, 0, 0, 0], [*map(Fraction, objective)]
    outcome = solver_for(normals, offsets).maximize(EXACT.array(objective))
    truth = Shape([(*row, limit) for row, limit in zip(normals, offsets, strict=True)], 4)
    assert dot(objective, [*map(as_fraction, outcome.point)]) == truth.maximum(objective) > 0
