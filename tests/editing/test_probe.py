"""Turning the objective's arrow."""

import math

import numpy as np
import pytest

import explorer
from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures.probe import TurnObjective
from explorer.figures.diagram import ArrowItem
from support.scenes import scene_of, walkthrough_for


@pytest.mark.parametrize("degrees", [10, 45, 80, 130, -60])
@pytest.mark.parametrize("hens", [1, 100, 100000])
def test_the_arrow_follows_the_pointer_in_any_units(hens, degrees):
    text = (
        f"maximize [3,5] cows + [4/{hens},9/{hens}] hens\nsubject to\n{hens} cows + 2 hens <= {20 * hens}\ncows <= 12"
    )
    walkthrough = walkthrough_for(text, explorer.sensitivity)
    page = walkthrough.page(0)
    viewport = scene_of(page.plans).viewport
    arrow = next(item for item in page.plans.items if isinstance(item, ArrowItem))
    x, y = viewport.pixel(arrow.origin)
    editable = EditableSet(text, walkthrough.plotter, "region")
    gesture = TurnObjective(editable, viewport, (x + 30, y - 30), arrow, page.range.anchor)
    angle = math.radians(degrees)
    objective = gesture.to((x + 50 * math.cos(angle), y - 50 * math.sin(angle))).objective
    across, up = np.array(objective, float) * viewport.pixel_size
    assert math.degrees(math.atan2(up, across)) == pytest.approx(degrees, abs=1.5)
