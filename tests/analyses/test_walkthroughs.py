import pytest

from explorer.figures.scene import Area, Lines
from explorer.figures.style import Role
from support.examples import SMALL_EXAMPLES
from support.scenes import check_details, check_page, scene_of, texts_of, walkthrough_for


@pytest.mark.parametrize("name", SMALL_EXAMPLES)
@pytest.mark.parametrize(("engine", "method"), [("exact", "auto"), ("float", "rows"), ("exact", "listing")])
def test_every_page_has_words_tables_and_clear_labels(name, engine, method):
    walkthrough = walkthrough_for(name, engine=engine, method=method)
    assert len(set(walkthrough.step_names)) == len(walkthrough.step_names)
    for index in sorted({*range(min(4, len(walkthrough.step_names))), len(walkthrough.step_names) - 1}):
        page = walkthrough.page(index)
        check_page(page)
        check_details(page, may_have_headings=True)


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("infeasible", "cannot all hold at once"),
        ("empty-range", "c₁ + c₂ ≥ 9, c₁ ≤ 4 and c₂ ≤ 4 cannot all hold"),
        ("always-unbounded", "go on for ever in that direction"),
        ("sometimes-unbounded", "improve without end"),
        ("touching", "a tie is still optimal"),
    ],
)
def test_the_last_page_explains_the_verdict(name, phrase):
    walkthrough = walkthrough_for(name)
    page = walkthrough.page(len(walkthrough.step_names) - 1)
    assert phrase in " ".join(page.narration)
    assert any(isinstance(element, Area) for element in scene_of(page.plans).elements)


def test_a_centroid_outside_the_range_is_shown_and_explained():
    page = walkthrough_for("centroid-outside").page(1)
    assert "is not inside Φ" in page.narration[1]
    assert "centroid" in [text.text for text in texts_of(scene_of(page.range))]


def test_an_unbounded_region_fades_and_has_no_false_border():
    scene = scene_of(walkthrough_for("open-region").page(0).plans)
    frame, own = scene.viewport.frame, [element for element in scene.elements if element.style.role is Role.REGION]
    assert sum(isinstance(element, Area) for element in own) > 1
    for start, end in (segment for element in own if isinstance(element, Lines) for segment in element.segments):
        assert min(start[0], end[0]) < frame.right - 1
        assert max(start[1], end[1]) > frame.top + 1


def test_axes_are_scaled_equally_unless_the_data_forbid_it():
    across, up = scene_of(walkthrough_for("factory-box").page(0).plans).viewport.scale
    assert across == up
    across, up = scene_of(walkthrough_for("max [1, 2] x + y\nst x <= 1000\ny <= 1\n").page(0).plans).viewport.scale
    assert up > 100 * across


def test_a_run_out_of_time_says_undecided():
    walkthrough = walkthrough_for("factory-triangle", time_limit=0)
    assert walkthrough.verdict.headline == "Undecided"
    assert "time limit" in walkthrough.page(len(walkthrough.step_names) - 1).narration[0]
