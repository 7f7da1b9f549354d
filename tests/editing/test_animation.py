from dataclasses import replace
from fractions import Fraction
from threading import Event

import pytest
from PIL import Image

from explorer.editing.animation import Animation, export_steps, frames_of_animation
from explorer.editing.presenter import FrameRequest, Query
from explorer.engine.control import Cancelled, run_limits
from explorer.export.figure import ExportOptions
from explorer.export.files import export_animation
from explorer.export.fixed_axes import views_holding
from explorer.formats.errors import InputError
from explorer.formats.ofc.literals import number_at

TEXT = "max [2, 3] x + c y\nst x + y <= 1\nuncertain 0 <= c <= 1.0"
REQUEST = FrameRequest(Query(TEXT))


def animation_of(digits, text=TEXT):
    return Animation.around(text, number_at(text, text.index(digits)))


def test_the_default_runs_through_the_value_in_round_steps_and_keeps_within_an_interval():
    animation = animation_of("3")
    assert (animation.first, animation.last, animation.step) == (2, 5, Fraction(1, 20))
    assert animation.text_at(animation.values[1]).startswith("max [2, 2.05] x")


def test_values_may_fall_and_leave_out_a_division_by_zero():
    values = replace(animation_of("2", "max x/2\nst x <= 1"), first=Fraction(1), last=Fraction(-1, 3)).values
    assert (values[0], values[-1], 0 in values) == (1, Fraction(-1, 3), False)


@pytest.mark.parametrize(("first", "message"), [(5, "are the same"), (1, "cannot pass its other end, 2")])
def test_ends_that_cannot_be_played_are_refused(first, message):
    with pytest.raises(InputError, match=message):
        replace(animation_of("3"), first=Fraction(first))


def test_each_frame_of_the_gif_has_its_statement_and_verdict_on_axes_that_hold_them_all(tmp_path, qapp):
    animation = animation_of("1.0")
    values = tuple(map(Fraction, ("1", "1.5", "9", "10", "11")))
    options = ExportOptions(dpi=40)
    steps = export_steps(animation, frames_of_animation(animation, REQUEST, values), options, is_at_verdict=True)
    assert [step.text.heading for step in steps[1:3]] == ["0 ≤ c ≤ 1.50", "0 ≤ c ≤ 9.00"]
    words = [" ".join(paragraph.text for paragraph in step.text.paragraphs) for step in steps]
    assert "where 0 ≤ c ≤ 9.00" in words[2]
    assert ["No plan is optimal" in each for each in words] == [False, False, True, True, True]
    low, high = views_holding(steps, {})["range"].window
    assert (low[1] <= 0, high[1] >= 11) == (True, True)
    export_animation("", steps, options, tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as gif:
        durations = [gif.seek(index) or gif.info["duration"] for index in range(gif.n_frames)]
    assert durations == [1200, 120, 1200, 120, 1800]


def test_the_frames_can_be_cancelled():
    cancel = Event()
    cancel.set()
    with pytest.raises(Cancelled), run_limits(cancel=cancel):
        frames_of_animation(animation_of("1.0"), REQUEST)
