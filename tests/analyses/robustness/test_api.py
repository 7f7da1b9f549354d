"""`explorer.solve` and its results."""

from fractions import Fraction

import pytest

from explorer import InputError, load, parse, solve


@pytest.mark.parametrize(("engine", "kind"), [("exact", Fraction), ("float", float)])
def test_the_witness_and_better_plan_are_in_the_numbers_of_the_engine(engine, kind):
    solution = solve(load("factory-box"), engine=engine)
    assert (solution.status, solution.engine, solution.ray) == ("none", engine, None)
    assert solution.witness == {"c_x1": 31, "c_x2": 9}
    assert solution.better == pytest.approx({"x1": 8, "x2": 0})
    assert type(solution.value) is kind


def test_the_covers_are_those_of_gao_and_inuiguchi():
    covers = solve(load("factory-triangle"), trace=True).covers
    assert [set(map(tuple, cover)) for cover in covers] == [
        {(3, 2), (6.5, 2), (3, 5.5)},
        {(3, 2), (3, 5.5), (5, 2), (5, 3.5)},
        {(3, 2), (5, 2), (5, 3.5), (3, 3.5)},
    ]


@pytest.mark.parametrize("engine", ["exact", "float"])
@pytest.mark.parametrize("name", ["factory-triangle", "factory-box"])
def test_out_of_time_is_undecided(name, engine):
    assert solve(load(name), engine=engine, time_limit=0).status == "undecided"


def test_an_interval_lp_is_not_applicable():
    solution = solve(parse("max x\nst [1, 2] x <= 3"))
    assert solution.status == "not-applicable"
    assert solution.message


@pytest.mark.parametrize(
    "options",
    [{"engine": "fast"}, {"method": "best"}, {"time_limit": -1}, {"at": {"x1": 1}}, {"at": {"y": 1}}],
    ids=str,
)
def test_a_bad_option_raises_an_input_error(options):
    with pytest.raises(InputError):
        solve(load("factory-box"), **options)
