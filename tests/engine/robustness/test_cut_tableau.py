"""The cuts of Example 4.2 of Gao and Inuiguchi, as tableaus."""

from explorer import load
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.robustness.cut_tableau import tableau_of
from explorer.engine.robustness.run import analyse
from explorer.engine.robustness.steps import Cut


def factory_cuts():
    return [step for step in analyse(load("factory-triangle")).steps if isinstance(step, Cut)]


def test_the_first_cut_before_and_after_pivoting():
    tableau = tableau_of(factory_cuts()[0])
    assert as_floats(tableau.before).tolist() == [
        [0, -1, 1, 0, 0, -2],
        [1, 1, 0, 1, 0, 8.5],
        [1, 0, 0, 0, 1, 5],
    ]
    assert as_floats(tableau.after).tolist() == [
        [1, 0, 1, 1, 0, 6.5],
        [0, 1, -1, 0, 0, 2],
        [0, 0, -1, -1, 1, -1.5],
    ]


def test_the_pivots_give_the_new_vertices():
    found = [{tuple(as_floats(pivot.point)) for pivot in tableau_of(cut).pivots} for cut in factory_cuts()]
    assert found == [{(5, 2), (5, 3.5)}, {(3, 3.5), (5, 3.5)}]


def test_the_second_cut_drops_the_bound_on_the_sum():
    assert [cut.before.normals[cut.dropped].tolist() for cut in factory_cuts()] == [[], [[1, 1]]]
