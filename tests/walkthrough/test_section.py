"""Above three dimensions, the map of which plan wins is a true section through Φ."""

from fractions import Fraction
from functools import cache
from itertools import combinations

import numpy as np
import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import EXACT, FLOAT
from explorer.figures.diagram import PolyhedronItem
from explorer.figures.geometry2d import area, clip, half_planes_of
from explorer.figures.reduction import DimensionReduction, reduce_diagram, suitable_reduction
from explorer.figures.style import Role
from explorer.walkthrough.base import Selection
from explorer.walkthrough.section import telling_section
from support.brute_force import BruteForce
from support.random_problems import seeds
from support.scenes import check_labels, fills, scene_of
from support.solid_problems import random_solid_text

# Every section through the centre of this Φ lies in a wall, on which two plans tie.
SYMMETRIC = "max [1, 2] w + [1, 2] x + [1, 2] y + [1, 2] z\nst w + x + y + z <= 1\n"
every_case = pytest.mark.parametrize("case", ["symmetric", *sorted({*seeds(6), 23})])


@cache
def problem_of(case):
    return explorer.parse(SYMMETRIC if case == "symmetric" else random_solid_text(case, 4 + case % 3 // 2))


@cache
def page_of(case, analysis=explorer.possible):
    walkthrough = walkthrough_of(analysis(problem_of(case)))
    selection = Selection(shows_winners=analysis is explorer.solve)
    return walkthrough.page(len(walkthrough.step_names) - 1, selection)


def cells_of(diagram):
    return [item for item in diagram.items if isinstance(item, PolyhedronItem) and item.style.role is Role.WINNER]


@every_case
def test_the_cells_tile_the_section(case):
    scene = scene_of(page_of(case).range)
    cells = [cell for cell in fills(scene, Role.WINNER) if area(cell) > 1e-6]
    for first, second in combinations(cells, 2):
        assert area(clip(first, half_planes_of(second))) < 1e-3
    (whole,) = (label.subject.polygon for label, _ in scene.labels if label.text == "Φ")
    assert sum(map(area, cells)) == pytest.approx(area(whole))
    check_labels(scene)


@every_case
def test_each_cell_has_the_name_and_the_colour_of_the_plan_that_wins_in_it(case):
    page, truth = page_of(case), BruteForce(problem_of(case))
    reduction = suitable_reduction(page.range, None)
    assert reduction.kind == "slice"
    dots = {item.style.shade: item for item in page.plans.items if item.style.role is Role.WINNER}
    table = page.details["Plans"]()
    cells = [cell for cell in cells_of(reduce_diagram(reduction, page.range)) if len(cell.shape.generators.vertices)]
    assert cells
    for cell in cells:
        dot = dots[cell.style.shade]
        if cell.label:
            (row,) = (row for row in table if row.links == dot.links)
            assert cell.label == dot.label == f"plan {row.cells[0]}"
        for vertex in cell.shape.generators.vertices:
            point = page.range.anchor.copy()
            point[list(reduction.axes)] = vertex
            point, plan = ([Fraction(str(value)) for value in values] for values in (point, dot.point))
            assert truth.range.contains(point)
            assert truth.is_optimal(plan, point)


def test_the_sections_meet_several_cells():
    counts = [len(fills(scene_of(page_of(case).range), Role.WINNER)) for case in range(6)]
    assert np.count_nonzero(np.array(counts) > 1) >= 3


@pytest.mark.parametrize("arithmetic", [EXACT, FLOAT])
def test_a_section_leaves_the_centre_if_plans_tie_all_over_those_through_it(arithmetic):
    whole = Polyhedron.of_box(arithmetic, arithmetic.array([1] * 4), arithmetic.array([3] * 4))
    identity = np.eye(4, dtype=int)
    normals = (arithmetic.array(np.delete(identity - row, index, 0)) for index, row in enumerate(identity))
    cones = [Polyhedron.of_inequalities(arithmetic, each, arithmetic.array([0] * 3)) for each in normals]
    anchor, axes = telling_section(whole, cones, [], arithmetic.array([2] * 4))
    first, second = np.delete(anchor, axes)
    assert first != second
    assert whole.contains(anchor)


def test_the_map_as_a_layer_opens_on_a_section_too():
    diagram = page_of(2, explorer.solve).range
    assert suitable_reduction(diagram, None).kind == "slice"
    assert len(fills(scene_of(diagram), Role.WINNER)) > 1


def test_a_projection_leaves_the_cells_out():
    diagram = page_of(2).range
    assert cells_of(diagram)
    assert not cells_of(reduce_diagram(suitable_reduction(diagram, DimensionReduction("projection")), diagram))
