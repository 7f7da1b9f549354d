"""Scenes in three dimensions: the order of faces against ray casting, hidden edges, and degenerate solids."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.figures.camera import Camera
from explorer.figures.diagram import Diagram, Focus, PolyhedronItem
from explorer.figures.geometry2d import distance_to_segment, is_inside, sides_of
from explorer.figures.layout.autoscale import fit
from explorer.figures.layout.compose import lay_out
from explorer.figures.scene import Area, Lines
from explorer.figures.style import Role, Style
from support.scenes import fills, scene_of, walkthrough_for


def crossing_solids(random):
    for _ in range(3):
        box = Polyhedron.of_box(FLOAT, -np.ones(3), np.ones(3))
        normals = np.concatenate([box.normals, random.normal(size=(3, 3))])
        rotation, _ = np.linalg.qr(random.normal(size=(3, 3)))
        normals = normals @ rotation
        offsets = random.uniform(0.6, 1.4, 9) + normals @ random.uniform(-0.5, 0.5, 3)
        yield Polyhedron.of_inequalities(FLOAT, normals, offsets)


def cast_ray(origin, direction, solids):
    """Return the solid of each face that the ray meets, farthest first, and whether the ray enters there."""
    hits = []
    for index, solid in enumerate(solids):
        rates = solid.normals @ direction
        times = (solid.offsets - solid.normals @ origin) / rates
        enter, leave = times[rates < 0].max(), times[rates > 0].min()
        if enter < leave:
            hits += [(enter, index, True), (leave, index, False)]
    return [hit[1:] for hit in sorted(hits, reverse=True)]


@cache
def face_orders(seed):
    """Return, for random pixels and cameras, the solids as they are painted there and as a ray meets them."""
    random = np.random.default_rng(seed)
    solids = list(crossing_solids(random))
    items = tuple(
        PolyhedronItem(solid, Style(Role.WINNER, fill=0.3, shade=index)) for index, solid in enumerate(solids)
    )
    diagram = Diagram("", ("x", "y", "z"), items, Focus(tuple(solids)))
    orders = []
    for turn in range(10):
        camera = Camera(random.uniform(0, 360), random.uniform(-89, 89), has_perspective=bool(turn % 2))
        scene = lay_out(diagram, replace(fit(diagram), camera=camera), 500, 500)
        areas = [element for element in scene.elements if isinstance(element, Area)]
        for at in map(tuple, random.uniform(170, 330, (15, 2))):
            painted = [area for area in areas if is_inside(at, area.points)]
            if any(distance_to_segment(at, *side) < 0.01 for area in painted for side in sides_of(area.points)):
                continue
            expected = cast_ray(*scene.viewport.sight_line(at), solids)
            orders.append(([area.style.shade for area in painted], expected))
    return orders


@pytest.mark.parametrize("seed", range(4))
def test_the_near_faces_are_painted_from_back_to_front(seed):
    for painted, met in face_orders(seed):
        assert painted == [solid for solid, is_near in met if is_near]


@pytest.mark.parametrize("seed", range(4))
def test_the_random_solids_cross_one_another(seed):
    orders = [[solid for solid, _ in met] for _, met in face_orders(seed)]
    assert sum(order != order[::-1] for order in orders) > 40


def test_the_hidden_edges_of_a_cube_are_dashed():
    cube = Polyhedron.of_box(FLOAT, np.zeros(3), np.ones(3))
    scene = scene_of(Diagram("", ("x", "y", "z"), (PolyhedronItem(cube, Style(Role.REGION, 2.0)),), Focus((cube,))))
    edges = [element for element in scene.elements if isinstance(element, Lines) and element.style.role is Role.REGION]
    assert {element.style.dash: len(element.segments) for element in edges} == {"solid": 9, "dashed": 3}


@pytest.mark.parametrize(
    ("rows", "has_faces"),
    [
        ("x + y + z = 1", True),
        ("x + y + z = 1\nx = y", False),
        ("x = 1\ny = 1\nz = 1", False),
        ("x + y >= 1", True),
        ("z <= 0\nx <= 1", True),
    ],
)
def test_flat_and_unbounded_solids_are_drawn(rows, has_faces):
    scene = scene_of(walkthrough_for(f"min [1, 2] x + y + z\nst\n{rows}\n").page(0).plans)
    own = [element for element in scene.elements if element.style.role is Role.REGION]
    assert any(isinstance(element, Lines) for element in own)
    assert any(isinstance(element, Area) for element in own) == has_faces


def pixels_of_range(camera):
    """Return the scene of a small Φ that is far from its cone’s walls and apex, and the corners of its faces."""
    text = "max [100, 101] x + [100, 101] y + [100, 101] z\nst\n2x + y + z <= 4\nx + 2y + z <= 4\nx + y + 2z <= 4\n"
    scene = scene_of(walkthrough_for(text).page(1).range, camera=camera)
    return scene, np.concatenate(fills(scene, Role.RANGE))


def test_a_cone_with_a_distant_apex_does_not_shrink_the_range_between_the_axes():
    scene, pixels = pixels_of_range("axes")
    assert np.ptp(pixels[:, 0]) > scene.width / 8


def test_a_distant_wall_shrinks_the_range_no_more_than_it_takes_to_show_both():
    scene, pixels = pixels_of_range("wall")
    frame, (_, wall) = scene.viewport.frame, scene.viewport.pixel(np.zeros(3))
    assert frame.top < wall < pixels[:, 1].min() < pixels[:, 1].max() < frame.bottom
    assert pixels[:, 1].max() - wall > 0.6 * frame.height
