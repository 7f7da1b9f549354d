from fractions import Fraction

import pytest

import explorer
from explorer.engine.minimax.cells import find_cells
from explorer.engine.minimax.criteria import REGRET
from explorer.engine.minimax.run import analyse
from support.brute_force import BruteForce
from support.random_problems import crowded_problem, random_problem, seeds


def fractions(point):
    return tuple(Fraction(int(value.numerator), int(value.denominator)) for value in point)


@pytest.mark.parametrize("make", [random_problem, crowded_problem])
@pytest.mark.parametrize("seed", seeds(15))
def test_the_cells_cover_the_range_with_optimal_plans(make, seed):
    problem = make(seed)
    run, truth = analyse(problem, "exact", "auto", REGRET, first_cut=False), BruteForce(problem)
    if run.status != "optimal" or not problem.parameters or truth.range.lines:
        return
    cells = find_cells(run.model, run.start, most=50)
    for cell in cells:
        corners = {fractions(each.point[:-1]) for each in cell.scenarios if not each.is_ray}
        assert corners == set(map(fractions, cell.shape.generators.vertices))
        assert all(truth.is_optimal(fractions(cell.plan), corner) for corner in corners)
    for vertex in truth.range.vertices:
        assert any(cell.shape.contains(run.model.arithmetic.array(vertex)) for cell in cells)


def test_too_many_cells_are_not_listed():
    run = analyse(explorer.load("origin-inside"), "exact", "auto", REGRET, first_cut=False)
    assert [len(find_cells(run.model, run.start, most)) for most in (5, 4)] == [5, 0]
