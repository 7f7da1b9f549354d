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


def body(diagram, label):
    return next(item.shape for item in diagram.items if isinstance(item, PolyhedronItem) and item.label == label)


@pytest.mark.parametrize("size", [2, 3])
def test_a_projection_has_the_support_of_the_true_image(size):
    kinds = set()
    for seed in seeds(50):
        region, random = Model(random_problem(seed), EXACT).region, np.random.default_rng(seed)
        rows = random.integers(-2, 3, (size, region.dimension + 1)).astype(float)
        shadow = projection(region.without_vertices(), rows)
        image = as_floats(region.generators.spanning)
        assert (shadow is None) == (not len(image)), seed
        if shadow is None:
            continue
        points, rays = image[image[:, -1] != 0] @ rows.T, image[image[:, -1] == 0] @ rows.T
        found = shadow.generators.spanning
        kinds.add((bool(len(rays)), np.linalg.matrix_rank(points - points[0]) == size))
        for direction in random.normal(size=(12, size)):
            is_open = bool((rays @ direction > 1e-9).any())
            assert is_open == (found[found[:, -1] == 0, :-1] @ direction > 1e-7).any(), seed
            if not is_open:
                reach = (found[found[:, -1] != 0, :-1] @ direction).max()
                assert reach == pytest.approx((points @ direction).max(), abs=1e-4), seed
    assert len(kinds) >= 3


def test_a_projection_lists_no_vertices():
    random = np.random.default_rng(0)
    shape = Polyhedron.of_inequalities(EXACT, EXACT.array(random.integers(-9, 10, (90, 30))), EXACT.array([9] * 90))
    assert len(projection(shape, np.eye(2, 31))) > 8
    assert not shape.is_listed


@pytest.mark.parametrize(("width", "is_inside"), [("0.1", True), ("0.9", False)])
def test_along_the_tightest_rows_the_verdict_can_be_seen(width, is_inside):
    terms = " + ".join(f"[{k} - {width}, {k} + {width}] x{k}" for k in range(1, 7))
    walkthrough = walkthrough_for(f"max {terms}\nst x1 + x2 + x3 + x4 + x5 + x6 <= 1\n")
    diagram = walkthrough.page(len(walkthrough.step_names) - 1).range
    reduction = suitable_reduction(diagram, None)
    assert reduction.kind == "cone rows"
    assert (body(reduce_diagram(reduction, diagram), "Φ").generators.vertices.max() <= 0) == is_inside


def test_a_slice_passes_through_the_candidate_and_says_so():
    diagram = walkthrough_for("exchange-rates").page(1).plans
    sliced = reduce_diagram(suitable_reduction(diagram, DimensionReduction("slice", (0, 1))), diagram)
    assert sliced.caption.startswith("slice at c = 0, d = ")
    assert body(sliced, "X").contains(diagram.anchor[:2])
    for vertex in body(sliced, "X").generators.vertices:
        assert body(diagram, "X").contains(np.concatenate([vertex, diagram.anchor[2:]]))


@pytest.mark.parametrize("kind", ["cone rows", "projection", "slice"])
@pytest.mark.parametrize("axes", [(0, 1), (2, 0, 1)])
def test_every_reduction_gives_a_picture(kind, axes):
    walkthrough = walkthrough_for("rate-eight", method="outer")
    for index in (0, 2, len(walkthrough.step_names) - 1):
        diagram = walkthrough.page(index).range
        seen = reduce_diagram(suitable_reduction(diagram, DimensionReduction(kind, axes)), diagram)
        assert seen.dimension == len(axes)
        assert body(seen, "Φ") is not None
        check_labels(scene_of(seen))
