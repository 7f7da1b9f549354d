"""The plots of prices and ranges, in unlike units."""

import explorer
from explorer.figures.diagram import PathItem
from support.scenes import scene_of, texts_of, walkthrough_for

COWS = "maximize 400 cows + 6.5 hens\nsubject to\nland: 50 cows + hens <= 1000\nbarn: cows <= 12"


def labels(diagram):
    return {text.text for text in texts_of(scene_of(diagram))}


def test_the_band_of_a_right_hand_side_says_what_it_is():
    assert {"same price", "from 600"} <= labels(walkthrough_for(COWS, explorer.sensitivity).page(0).plans)


def test_a_bar_without_an_end_leaves_the_plot_however_far_its_other_end_is():
    text = "maximize a + b\nsubject to\na + 100000000 b <= 1"
    diagram = walkthrough_for(text, explorer.sensitivity).page(2).range
    bar = next(item for item in diagram.items if isinstance(item, PathItem))
    assert bar.points[1][1] == 10**8
    assert float(bar.points[0][1]) < scene_of(diagram).viewport.extent.low[1]


def test_both_ends_of_a_right_hand_sides_range_are_in_view():
    assert {"from 0", "to 20"} <= labels(walkthrough_for(COWS, explorer.sensitivity).page(1).plans)


def test_a_projection_shows_the_bar_of_the_coefficient_that_a_page_is_about():
    text = "maximize 10 a + 8 b + 3 d + 2 e\nsubject to\n4 a + 4 b + 7 d + 31 e <= 10"
    walkthrough = walkthrough_for(text, explorer.sensitivity)
    scene = scene_of(walkthrough.page(4).range)
    assert scene.viewport.extent.high[0] > 77.5
    assert scene.viewport.extent.low[0] < 2
