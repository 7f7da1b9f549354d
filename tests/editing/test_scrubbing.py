from fractions import Fraction

import pytest

from explorer.editing.scrubbing import PIXELS_PER_STEP, Scrub, step_of
from explorer.formats.ofc.literals import number_at


@pytest.mark.parametrize(
    ("written", "step"),
    [("5", "1"), ("0", "1"), ("3.5", "0.1"), ("3.14159", "0.01"), ("12000", "100"), ("2/7", "1/7"), ("2e-9", "1e-9")],
)
def test_the_step_suits_how_a_number_is_written(written, step):
    assert step_of(number_at(f"x <= {written}", 5)) == Fraction(step)


def scrub_of(text, digits):
    return Scrub(text, number_at(text, text.index(digits)), 0)


def test_an_end_of_an_interval_stops_at_the_other_and_comes_back():
    scrub = scrub_of("max [2, 4] x\nst x <= 1", "2")
    assert scrub.to(9 * PIXELS_PER_STEP).startswith("max [4, 4] x")
    assert scrub.to(0) == scrub.original


def test_a_divisor_passes_over_zero():
    scrub = scrub_of("max x/2\nst x <= 1", "2")
    assert [scrub.to(-steps * PIXELS_PER_STEP).split("\n")[0] for steps in (1, 2, 3)] == [
        "max x/1",
        "max x/1",
        "max x/-1",
    ]


def test_fine_steps_go_on_from_the_value_reached():
    scrub = scrub_of("max x\nst x <= 5", "5")
    scrub.to(2 * PIXELS_PER_STEP)
    assert scrub.to(5 * PIXELS_PER_STEP, is_fine=True).endswith("x <= 7.3")
