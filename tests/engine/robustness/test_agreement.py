"""Both engines and every method against brute force, on problems full of ties."""

from collections import Counter
from fractions import Fraction
from functools import cache
from random import Random

import pytest

from explorer import parse
from explorer.engine.lp.base import Optimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_fraction
from explorer.engine.robustness.classify import classify
from explorer.engine.robustness.run import analyse, run_method
from explorer.engine.robustness.steps import Cut, Enclosed
from explorer.engine.uncertainty.box import Box
from support.brute_force import BruteForce, Shape, dot, minus
from support.random_problems import badly_scaled, nearly_tied, random_problem, seeds

SEED_WITH_A_CANCELLING_REFERENCE = 1357
SEED_WITH_AN_ERASED_CONE_ROW = 822
SEED_WITH_AN_ILL_CONDITIONED_PLAN = 915
WAYS = [
    ("outer", "first"),
    ("outer", "deepest"),
    ("listing", "first"),
    ("listing", "deepest"),
    ("rows", "first"),
    ("tolerance", "first"),
]


@cache
def case(seed):
    problem = random_problem(seed)
    return problem, BruteForce(problem)


def fractions(values):
    """Floats become the small fractions that they stand for."""
    return tuple(
        Fraction(value).limit_denominator(10**6) if isinstance(value, float) else as_fraction(value) for value in values
    )


def check_status(run, truth):
    lacks_box = run.method == "tolerance" and not isinstance(run.model.uncertainty_set, Box)
    is_refused = lacks_box and truth.status not in ("infeasible", "empty-range")
    assert run.status == ("not-applicable" if is_refused else truth.status)


def check_evidence(run, truth):
    if run.status == "unbounded":
        ray, reference = fractions(run.conclusion.unbounded_ray.ray), fractions(run.conclusion.reference)
        assert truth.region.recedes_along(ray)
        assert dot(truth.objective(reference), ray) > 0
    if run.status not in ("necessary", "none"):
        return
    plan, reference = fractions(run.candidate.plan), fractions(run.candidate.reference)
    assert truth.region.face_dimension([plan]) == 0
    assert truth.range.contains(reference)
    assert truth.is_optimal(plan, reference)
    if run.status == "necessary":
        assert truth.is_necessary(plan)
        return
    witness, rival = fractions(run.conclusion.witness), run.conclusion.best_response
    assert truth.range.contains(witness)
    if isinstance(rival, Optimum):
        assert truth.is_optimal(fractions(rival.point), witness)
        assert dot(truth.objective(witness), minus(fractions(rival.point), plan)) > 0
    else:
        assert truth.region.recedes_along(fractions(rival.ray))
        assert dot(truth.objective(witness), fractions(rival.ray)) > 0


def test_the_random_problems_cover_every_outcome_and_odd_shape():
    seen = Counter()
    for seed in range(200):
        problem, truth = case(seed)
        seen[truth.status] += 1
        if candidate := run_method(Model(problem, EXACT), "rows").candidate:
            seen["degenerate"] += candidate.cone.is_degenerate
            seen["flat range"] += truth.range.face_dimension(truth.range.vertices) < truth.range.size
            seen["open range"] += bool(truth.range.directions)
            seen["open region"] += bool(truth.region.directions)
    assert len(seen) == 9
    assert min(seen.values()) >= 5


@pytest.mark.parametrize(("method", "rule"), WAYS)
@pytest.mark.parametrize("arithmetic", [EXACT, FLOAT], ids=["exact", "raw float"])
@pytest.mark.parametrize("seed", [*seeds(150), SEED_WITH_A_CANCELLING_REFERENCE])
def test_verdict_and_evidence(arithmetic, method, rule, seed):
    problem, truth = case(seed)
    run = run_method(Model(problem, arithmetic), method, rule)
    check_status(run, truth)
    check_evidence(run, truth)


@pytest.mark.parametrize(
    "distort",
    [badly_scaled, nearly_tied, lambda problem, seed: badly_scaled(nearly_tied(problem, seed), seed)],
    ids=["badly scaled", "nearly tied", "both"],
)
@pytest.mark.parametrize("seed", [*seeds(20), SEED_WITH_AN_ERASED_CONE_ROW, SEED_WITH_AN_ILL_CONDITIONED_PLAN])
def test_the_float_engine_is_right_on_hard_data(distort, seed):
    problem = distort(random_problem(seed), seed)
    truth = BruteForce(problem)
    for method in ("outer", "listing", "rows", "tolerance"):
        run = analyse(problem, "float", method)
        check_status(run, truth)
        if run.status == "necessary" and not truth.region.lines:
            plan = [float(value) for value in run.candidate.plan]
            plan = pytest.approx(plan, rel=1e-6, abs=1e-9 * max(map(abs, plan)))
            best = filter(truth.is_necessary, truth.region.vertices)
            assert any([float(value) for value in vertex] == plan for vertex in best)


NEARLY_PARALLEL = "\nst y = x; 1 <= y <= 5; z - x + {slope} y <= 1\nbounds x, y, z free"


@pytest.mark.parametrize("method", ["outer", "listing", "rows", "tolerance"])
@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("max (c + 5) x\nst x <= 1\nuncertain c in [-10, 1e18]", "none"),
        ("max [-20, -1] y + 1e13 z" + NEARLY_PARALLEL.format(slope="(1 - 1e-12)"), "none"),
        ("max [-20, -1] y + 1e19 z" + NEARLY_PARALLEL.format(slope="(1 - 1e-18)"), "none"),
    ],
    ids=["a wide interval", "a slope below the tolerance", "a slope below a float"],
)
def test_what_rounding_erases_still_counts(text, status, method):
    assert analyse(parse(text), "float", method).status == BruteForce(parse(text)).status == status


@pytest.mark.parametrize("seed", seeds(60))
def test_any_point_is_classed_rightly(seed):
    problem, truth = case(seed)
    random, model = Random(seed), Model(problem, EXACT)
    vertices = sorted(truth.region.vertices)
    plans = [tuple(random.randint(-1, 2) for _ in problem.variables)]
    for _ in range(3 if vertices else 0):
        first, second = random.choices(vertices, k=2)
        plans += [first, tuple((a + b) / 2 for a, b in zip(first, second, strict=True))]
    for plan in set(plans):
        found = classify(model, EXACT.array(plan))
        assert found.optimality == truth.optimality(plan)
        if found.optimality == "possible":
            assert truth.range.contains(fractions(found.optimal_at))
            assert truth.is_optimal(plan, fractions(found.optimal_at))
            assert not truth.is_optimal(plan, fractions(found.beaten.witness))


@pytest.mark.parametrize("seed", seeds(200))
def test_every_cover_holds_the_range_and_cuts_off_its_violating_point(seed):
    problem, truth = case(seed)
    for step in run_method(Model(problem, EXACT), "outer").steps:
        if isinstance(step, Enclosed | Cut):
            assert all(step.cover.contains(EXACT.array(vertex)) for vertex in truth.range.vertices)
        if isinstance(step, Cut):
            assert step.cover.breaks(step.violating_point).any()


@pytest.mark.parametrize("seed", seeds(200))
def test_the_tolerance_is_the_largest_scale_that_fits(seed):
    problem, truth = case(seed)
    run = run_method(Model(problem, EXACT), "rows")
    if run.tolerances is None:
        return
    cone = Shape(truth.cone(fractions(run.candidate.plan)), truth.range.size)
    centre = fractions(run.candidate.reference)
    limits = [
        (row[-1] - dot(row, centre)) / swing
        for row in cone.rows
        for corner in truth.range.vertices
        if (swing := dot(row, minus(corner, centre))) > 0
    ]
    least = run.tolerances.least
    assert (None if least is None else as_fraction(least)) == min(limits, default=None)
