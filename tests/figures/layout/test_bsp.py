"""The order of faces in a scene against ray casting."""

from dataclasses import replace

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
        normals = (
            np.concatenate([box.normals, random.normal(size=(3, 3))]) @ np.linalg.qr(random.normal(size=(3, 3)))[0]
        )
        yield Polyhedron.of_inequalities(
            FLOAT, normals, random.uniform(0.6, 1.4, 9) + normals @ random.uniform(-0.5, 0.5, 3)
        )


def cast(origin, direction, solids):
    """The solid of each face that the ray meets, farthest first."""
    hits = []
    for index, solid in enumerate(solids):
        rates = solid.normals @ direction
        times = (solid.offsets - solid.normals @ origin) / rates
        enter, leave = times[rates < 0].max(), times[rates > 0].min()
        hits += [(enter, index), (leave, index)] * int(enter < leave)
    return [index for _, index in sorted(hits, reverse=True)]


@pytest.mark.parametrize("seed", range(4))
def test_faces_are_painted_from_back_to_front(seed):
    random = np.random.default_rng(seed)
    solids = list(crossing_solids(random))
    bodies = tuple(
        PolyhedronItem(solid, Style(Role.WINNER, fill=0.3, shade=index)) for index, solid in enumerate(solids)
    )
    diagram, interleaved = Diagram("", ("x", "y", "z"), bodies, Focus(tuple(solids))), 0
    for turn in range(10):
        camera = Camera(random.uniform(0, 360), random.uniform(-89, 89), has_perspective=bool(turn % 2))
        scene = lay_out(diagram, replace(fit(diagram), camera=camera), 500, 500)
        areas = [element for element in scene.elements if isinstance(element, Area)]
        for at in map(tuple, random.uniform(170, 330, (15, 2))):
            painted = [area for area in areas if is_inside(at, area.points)]
            if any(distance_to_segment(at, *side) < 0.01 for area in painted for side in sides_of(area.points)):
                continue
            expected = cast(*scene.viewport.sight_line(at), solids)
            assert [area.style.shade for area in painted] == expected
            interleaved += expected != expected[::-1]
    assert interleaved > 40


def test_the_hidden_edges_of_a_cube_are_dashed():
    cube = Polyhedron.of_box(FLOAT, np.zeros(3), np.ones(3))
    scene = scene_of(Diagram("", ("x", "y", "z"), (PolyhedronItem(cube, Style(Role.REGION, 2.0)),), Focus((cube,))))
    edges = [each for each in scene.elements if isinstance(each, Lines) and each.style.role is Role.REGION]
    assert {each.style.dash: len(each.segments) for each in edges} == {"solid": 9, "dashed": 3}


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
    own = [each for each in scene.elements if each.style.role is Role.REGION]
    assert any(isinstance(each, Lines) for each in own)
    assert any(isinstance(each, Area) for each in own) == has_faces


def test_a_cone_with_a_distant_apex_does_not_shrink_the_range():
    text = "max [100, 101] x + [100, 101] y + [100, 101] z\nst\n2x + y + z <= 4\nx + 2y + z <= 4\nx + y + 2z <= 4\n"
    scene = scene_of(walkthrough_for(text).page(1).range)
    xs = [
        x for each in scene.elements if isinstance(each, Area) and each.style.role is Role.RANGE for x, _ in each.points
    ]
    assert max(xs) - min(xs) > scene.width / 8
