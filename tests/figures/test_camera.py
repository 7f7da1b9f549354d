"""The way from one camera to another."""

import numpy as np
import pytest

from explorer.figures.camera import Camera
from explorer.figures.layout.autoscale import fit
from explorer.figures.layout.viewpoint import aimed
from support.scenes import walkthrough_for

UP, DOWN = (0.6, 0.0, 0.8), (-0.6, 0.0, -0.8)
PAIRS = {
    "the same": (Camera(), Camera()),
    "across 0°": (Camera(350, 10), Camera(10, -40)),
    "the same with another pole": (Camera(), Camera.of_basis(Camera().basis)),
    "upside down": (Camera(0, 0), Camera.of_basis(Camera(0, 0).basis * [[-1], [-1], [1]])),
    "opposite poles": (Camera(20, 0, pole=UP), Camera(75, 0, pole=DOWN)),
    "from above": (Camera(30, 90), Camera(30, 0, pole=UP)),
}


def random_camera(random):
    pole = random.normal(size=3)
    pole = tuple(pole / np.linalg.norm(pole)) if random.random() < 0.7 else None
    return Camera(random.uniform(-360, 360), random.uniform(-90, 90), pole=pole)


def angle_between(first, second):
    return np.degrees(np.arccos(np.clip((np.trace(first.basis.T @ second.basis) - 1) / 2, -1, 1)))


@pytest.mark.parametrize("case", [*PAIRS, *range(12)])
def test_a_turn_starts_at_the_camera_and_ends_at_the_target_in_even_steps(case):
    start, target = PAIRS.get(case) or map(random_camera, [np.random.default_rng(case)] * 2)
    way = [start.towards(target, share) for share in np.linspace(0, 1, 9)]
    assert way[0].basis == pytest.approx(start.basis, abs=1e-7)
    assert way[-1].basis == pytest.approx(target.basis, abs=1e-7)
    steps = list(map(angle_between, way, way[1:]))
    assert steps == pytest.approx([steps[0]] * 8, abs=1e-3)
    if start.pole != target.pole:
        assert sum(steps) == pytest.approx(angle_between(start, target), abs=1e-3)


def test_a_turn_about_one_pole_takes_the_short_way():
    assert Camera(350, 10).towards(Camera(30, 30), 0.5) == Camera(10, 20)


def test_the_way_to_a_view_ends_with_its_window():
    diagram = walkthrough_for("late-witness").page(1).range
    start, target = aimed(fit(diagram), diagram, "axes"), fit(diagram)
    reached = start.towards(target, 1.0)
    assert reached.window == target.window != start.window
    assert reached.sees_edge_on(diagram.walls[0].row)
    assert not start.towards(target, 0.5).sees_edge_on(diagram.walls[0].row)
