"""Projections and slices of diagrams with more than three dimensions."""

from functools import cache

import numpy as np
import pytest

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.geometry.projection import projection
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.figures.diagram import PolyhedronItem
from explorer.figures.reduction import DimensionReduction, reduce_diagram, suitable_reduction
from support.random_problems import random_problem, seeds
from support.scenes import check_labels, scene_of, walkthrough_for


def shape_labelled(diagram, label):
    return next(item.shape for item in diagram.items if isinstance(item, PolyhedronItem) and item.label == label)


@cache
def projection_case(seed, size):
    """Return a random region, a random map to `size` dimensions, and directions in which to test the image."""
    random = np.random.default_rng(seed)
    region = Model(random_problem(seed), EXACT).region
    rows = random.integers(-2, 3, (size, region.dimension + 1)).astype(float)
    return region, rows, random.normal(size=(12, size))


def true_image(region, rows):
    """Return the images of the region's vertices and of its rays."""
    spanning = as_floats(region.generators.spanning)
    return spanning[spanning[:, -1] != 0] @ rows.T, spanning[spanning[:, -1] == 0] @ rows.T


@pytest.mark.parametrize("seed", seeds(50))
@pytest.mark.parametrize("size", [2, 3])
def test_a_projection_has_the_support_of_the_true_image(size, seed):
    region, rows, directions = projection_case(seed, size)
    projected = projection(region.without_vertices(), rows)
    assert (projected is None) == (not len(region.generators.spanning))
    if projected is None:
        return
    points, rays = true_image(region, rows)
    found = projected.generators.spanning
    found_points, found_rays = found[found[:, -1] != 0, :-1], found[found[:, -1] == 0, :-1]
    for direction in directions:
        is_unbounded = bool((rays @ direction > 1e-9).any())
        assert is_unbounded == (found_rays @ direction > 1e-7).any()
        if not is_unbounded:
            assert (found_points @ direction).max() == pytest.approx((points @ direction).max(), abs=1e-4)


@pytest.mark.parametrize("size", [2, 3])
def test_the_seeds_give_images_of_several_kinds(size):
    kinds = set()
    for seed in seeds(50):
        region, rows, _ = projection_case(seed, size)
        if len(region.generators.spanning):
            points, rays = true_image(region, rows)
            is_unbounded, is_solid = bool(len(rays)), np.linalg.matrix_rank(points - points[0]) == size
            kinds.add((is_unbounded, is_solid))
    assert len(kinds) >= 3


def test_a_projection_lists_no_vertices():
    random = np.random.default_rng(0)
    shape = Polyhedron.of_inequalities(EXACT, EXACT.array(random.integers(-9, 10, (90, 30))), EXACT.array([9] * 90))
    assert len(projection(shape, np.eye(2, 31))) > 8
    assert not shape.is_listed


@pytest.mark.parametrize(("width", "is_inside"), [("0.1", True), ("0.9", False)])
def test_along_the_decisive_wall_the_verdict_can_be_seen(width, is_inside):
    terms = " + ".join(f"[{k} - {width}, {k} + {width}] x{k}" for k in range(1, 7))
    walkthrough = walkthrough_for(f"max {terms}\nst x1 + x2 + x3 + x4 + x5 + x6 <= 1\n")
    diagram = walkthrough.page(len(walkthrough.step_names) - 1).range
    reduction = suitable_reduction(diagram, None)
    assert reduction.kind == "wall"
    reduced = reduce_diagram(reduction, diagram)
    assert reduced.axes[1].startswith("gain from ")
    # The best that another variable can gain on x₆ is (5 + width) − (6 − width).
    highest = shape_labelled(reduced, "Φ").generators.vertices[:, 1].max()
    assert highest == pytest.approx(2 * float(width) - 1)
    assert (highest <= 0) == is_inside


def test_a_slice_passes_through_the_candidate_and_says_so():
    diagram = walkthrough_for("exchange-rates").page(1).plans
    sliced = reduce_diagram(suitable_reduction(diagram, DimensionReduction("slice", (0, 1))), diagram)
    assert sliced.caption.startswith("slice at c = 0, d = ")
    assert shape_labelled(sliced, "X").contains(diagram.anchor[:2])
    for vertex in shape_labelled(sliced, "X").generators.vertices:
        assert shape_labelled(diagram, "X").contains(np.concatenate([vertex, diagram.anchor[2:]]))


@cache
def eight_dimensional_walkthrough():
    return walkthrough_for("rate-eight", method="outer")


@pytest.mark.parametrize("step", [0, 2, -1])
@pytest.mark.parametrize("kind", ["wall", "projection", "slice"])
@pytest.mark.parametrize("axes", [(0, 1), (2, 0, 1)])
def test_every_reduction_gives_a_picture(kind, axes, step):
    walkthrough = eight_dimensional_walkthrough()
    diagram = walkthrough.page(step % len(walkthrough.step_names)).range
    reduction = suitable_reduction(diagram, DimensionReduction(kind, axes))
    assert reduction == DimensionReduction(kind, axes)
    reduced = reduce_diagram(reduction, diagram)
    assert reduced.dimension == len(axes)
    assert shape_labelled(reduced, "Φ") is not None
    check_labels(scene_of(reduced))
