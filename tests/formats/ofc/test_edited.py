"""A text that is read after an edit gives what it would give by itself."""

import pytest

from explorer.formats.errors import InputError
from explorer.formats.ofc.reader import parse, read_edited

TEXT = """max c x + y
subject to
  a: x + y <= 2e1
  1 <= x - y
     <= 4
  x, y >= 0
  x, y >= 0
uncertain
  c in [1, 2]
"""


def places(problem):
    return [constraint.place for constraint in (*problem.constraints, *problem.bounds, *problem.uncertainty)]


@pytest.mark.parametrize(
    ("old", "new"),
    [("2e1", "7.25"), ("max", "\n# more\nmax"), ("a:", "b:"), ("  a: x + y <= 2e1\n", ""), ("x - y", "x  -  y")],
)
def test_an_edited_text_has_its_own_constraints_and_places(old, new):
    earlier, text = read_edited(TEXT, None), TEXT.replace(old, new)
    problem = read_edited(text, earlier).problem
    assert (problem, places(problem)) == (parse(text), places(parse(text)))
    assert problem.uncertainty[0].terms is earlier.problem.uncertainty[0].terms


def test_a_new_name_makes_an_unchanged_number_ambiguous():
    with pytest.raises(InputError, match="ambiguous"):
        read_edited(TEXT.replace("c x + y", "c x + y + e1"), read_edited(TEXT, None))
