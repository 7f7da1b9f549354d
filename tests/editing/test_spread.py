from fractions import Fraction

import pytest

from explorer import parse
from explorer.editing.spread import Cost, ObjectiveText, read_cost
from explorer.formats.errors import InputError

TEXT = 'min 2 x - [1, 3] y + 0 z # why\nst\n x + y + z + "a b" + w <= 4\n'


def objective_of(text):
    return ObjectiveText.of(text, parse(text))


@pytest.mark.parametrize("variable", ["x", "y", "z", "a b", "w"])
@pytest.mark.parametrize("typed", ["-4 … -1", "-3", "[0, 1/3]"])
def test_any_cost_can_be_given_a_range_even_if_it_was_never_written(variable, typed):
    before, cost = objective_of(TEXT), read_cost(typed, Fraction(0))
    text = before.with_cost(variable, cost).text
    assert objective_of(text).costs == {**before.costs, variable: cost}
    assert text.endswith(TEXT[TEXT.index(" # why") :])


def test_a_spread_remembers_its_costs_through_zero():
    objective = objective_of(TEXT).with_spread(Fraction(0))
    assert objective.text.startswith("min 2 x - 2 y")
    assert objective.with_spread(Fraction(1, 4)).text.startswith("min 2 x + [-2.5, -1.5] y")
    assert objective_of(objective.text).chosen == {"x", "y"}


@pytest.mark.parametrize("typed", ["1..3", "1 to 3", "1 3", "1, 3", "[1,3]", "1; 3", "1 - 3", "2±1", "50%", "±1"])
def test_ways_to_type_a_range(typed):
    assert read_cost(typed, Fraction(2)) == Cost(2, 1)


@pytest.mark.parametrize("typed", ["", "3 … 1", "1 …", "x", "±", "1 2 3", "__import__('os')"])
def test_what_is_no_range_is_refused(typed):
    with pytest.raises(InputError):
        read_cost(typed, Fraction(2))
