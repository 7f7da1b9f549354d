"""The scenes of a plot from frame to frame."""

from dataclasses import replace

import numpy as np
import pytest

from explorer.figures.diagram import PointItem
from explorer.figures.layout.autoscale import fit
from explorer.figures.layout.compose import RenderOptions, lay_out
from explorer.figures.layout.labels import LabelPlacer
from explorer.figures.layout.running_layout import RunningLayout
from explorer.figures.scene import Area
from explorer.figures.style import Role, Style
from support.scenes import check_labels, walkthrough_for

SIZE, PLAIN = (520, 460), RenderOptions()
PLANE = """maximize c1 x1 + c2 x2
subject to
  a: 3 x1 + 4 x2 <= 42
  b: 3 x1 + x2 <= {b}
  x2 <= 9
uncertain
  3 <= c1 <= {c1}
  1.9 <= c2 <= 3.5
  c1 + c2 <= 8.1
"""
SPACE = """maximize [5, 9] x1 + [6, 8] x2 + [5, 7] x3
subject to
  2 x1 + x2 + x3 <= 14
  x1 + 3 x2 + x3 <= 16
  x1 + x2 + 2 x3 <= 14
"""


def plot(side, b=24, c1=5, step=2):
    walkthrough = walkthrough_for(PLANE.format(b=b, c1=c1))
    return walkthrough.page(min(step, len(walkthrough.step_names) - 1)).plots[side]


def test_a_plot_that_an_edit_leaves_alone_keeps_its_scene():
    layout, view = RunningLayout(), fit(plot("range"))
    scene = layout.scene(plot("range"), view, SIZE, PLAIN, False)
    assert layout.scene(plot("range", b=25), view, SIZE, PLAIN, False) is scene
    assert layout.scene(plot("range", c1="5.000000000000000001"), view, SIZE, PLAIN, False) is not scene


@pytest.mark.parametrize("change", ["caption", "item", "size", "hidden", "view"])
def test_any_other_change_makes_a_new_scene(change):
    layout, diagram = RunningLayout(), plot("range")
    view, size, options = fit(diagram), SIZE, PLAIN
    before = layout.scene(diagram, view, size, options, False)
    if change == "caption":
        diagram = replace(diagram, caption="another")
    elif change == "item":
        diagram = diagram.adding(PointItem(np.array([4.0, 3.0]), Style(Role.INK)))
    elif change == "size":
        size = (500, 460)
    elif change == "hidden":
        options = RenderOptions(frozenset({Role.CONE}))
    else:
        view = fit(plot("plans"))
    after = layout.scene(diagram, view, size, options, False)
    assert before.elements != after.elements == lay_out(diagram, view, *size, options).elements


@pytest.mark.parametrize(("side", "step"), [("plans", 9), ("range", 2), ("range", 9)])
def test_labels_stay_true_during_a_drag_and_end_as_in_an_export(side, step):
    layout, view = RunningLayout(), fit(plot(side, step=step))
    for move in (0, 1, 2, 4, 7, 3, -2, -5):
        diagram = plot(side, 24 + move, 5 + move / 4, step)
        check_labels(layout.scene(diagram, view, SIZE, PLAIN, True))
    assert layout.scene(diagram, view, SIZE, PLAIN, False).elements == lay_out(diagram, view, *SIZE).elements


@pytest.mark.parametrize("side", ["plans", "range"])
def test_labels_stay_true_during_an_orbit(side):
    diagram = walkthrough_for(SPACE).page(2).plots[side]
    layout, view = RunningLayout(), fit(diagram)
    for turn in range(10):
        turned = replace(view, camera=view.camera.turned(7 * turn, 2 * turn), name=None)
        check_labels(layout.scene(diagram, turned, SIZE, PLAIN, True))


def test_labels_that_can_stay_are_not_searched_for(monkeypatch):
    layout, view = RunningLayout(), fit(plot("plans"))
    before = layout.scene(plot("plans"), view, SIZE, PLAIN, False)
    monkeypatch.delattr(LabelPlacer, "_searched")
    after = layout.scene(plot("plans", b=24.1), view, SIZE, PLAIN, True)
    assert after.elements != before.elements
    assert len(after.labels) == len(before.labels)


def test_solids_are_drawn_anew_only_when_they_change():
    def plans(text):
        return walkthrough_for(text).page(2).plans

    view = fit(plans(SPACE))
    texts = (SPACE, SPACE.replace("[5, 9]", "[5, 8.5]"), SPACE.replace("16", "17"))
    scenes = (lay_out(plans(text), view, *SIZE) for text in texts)
    first, same, other = (next(each for each in scene.elements if isinstance(each, Area)) for scene in scenes)
    assert same is first
    assert other != first
