"""The exact sparse factorisation."""

from random import Random

import pytest

from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_lu import Singular, SparseLU
from explorer.engine.numeric.sparse_vector import combination


def regular_matrix(random):
    """Seven random columns with their factors, and one more column."""
    while True:
        columns = [{row: EXACT.number(random.randint(1, 5)) for row in random.sample(range(7), 3)} for _ in range(8)]
        try:
            return columns[:7], SparseLU(columns[:7]), columns[7]
        except Singular:
            continue


@pytest.mark.parametrize("seed", range(30))
def test_factors_solve_both_ways_after_an_exchange(seed):
    columns, factors, entering = regular_matrix(Random(seed))
    right = {1: EXACT.number(2), 4: EXACT.number(-3)}
    position = min(solved := factors.solve(entering))
    factors.exchange(position, solved)
    columns[position] = entering
    assert combination(columns, factors.solve(right)) == right
    rows = [{index: column[row] for index, column in enumerate(columns) if row in column} for row in range(7)]
    assert combination(rows, factors.solve_transposed(right)) == right
