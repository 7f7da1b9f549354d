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
from support.scenes import scene_of, walkthrough_for


def crossing_solids(random):
    for _ in range(3):
        box = Polyhedron.of_box(FLOAT, -np.ones(3), np.ones(3))
        normals = np.concatenate([box.normals, random.normal(size=(3, 3))])
        rotation, _ = np.linalg.qr(random.normal(size=(3, 3)))
        normals = normals @ rotation
        offsets = random.uniform(0.6, 1.4, 9) + normals @ random.uniform(-0.5, 0.5, 3)
        yield Polyhedron.of_inequalities(FLOAT, normals, offsets)


def cast_ray(origin, direction, solids):
    """Return the solid of each face that the ray meets, farthest first."""
    hits = []
    for index, solid in enumerate(solids):
        rates = solid.normals @ direction
        times = (solid.offsets - solid.normals @ origin) / rates
        enter, leave = times[rates < 0].max(), times[rates > 0].min()
        if enter < leave:
            hits += [(enter, index), (leave, index)]
    return [index for _, index in sorted(hits, reverse=True)]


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
def test_faces_are_painted_from_back_to_front(seed):
    for painted, expected in face_orders(seed):
        assert painted == expected


@pytest.mark.parametrize("seed", range(4))
def test_the_random_solids_cross_one_another(seed):
    assert sum(expected != expected[::-1] for _, expected in face_orders(seed)) > 40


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


def test_a_cone_with_a_distant_apex_does_not_shrink_the_range():
    text = "max [100, 101] x + [100, 101] y + [100, 101] z\nst\n2x + y + z <= 4\nx + 2y + z <= 4\nx + y + 2z <= 4\n"
    scene = scene_of(walkthrough_for(text).page(1).range)
    faces = [element for element in scene.elements if isinstance(element, Area) and element.style.role is Role.RANGE]
    xs = [x for face in faces for x, _ in face.points]
    assert max(xs) - min(xs) > scene.width / 8
