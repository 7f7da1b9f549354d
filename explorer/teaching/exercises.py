"""Seeded exercises on the outer approximation, with small whole numbers throughout."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from explorer.analyses.robustness.walkthrough import RobustnessWalkthrough
from explorer.engine.control import checkpoint
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.outer_approximation import witnesses_among
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.run import run_method
from explorer.engine.robustness.steps import Cut, Enclosed
from explorer.export.figure import ExportOptions, diagrams_of, layout_figure
from explorer.export.files import export_blocks
from explorer.export.report.blocks import Block, TextBlock
from explorer.export.report.contents import blocks_of
from explorer.figures.row_scaling import scaled_row
from explorer.formats.errors import InputError
from explorer.formats.ofc.formatting import write_sum
from explorer.formats.ofc.reader import parse
from explorer.walkthrough.base import Page
from explorer.walkthrough.statement import statement_of

MAX_CUTS = {2: 3, 3: 4}  # by dimension
_MAX_REGIONS, _RANGES_PER_REGION = 2_000, 12
_MAX_WEIGHT = 9  # in a row of the cone
_MAX_NUMBER = 30  # as a limit or a coordinate
_TASKS = (
    "1. Over Φ, find the least value of each profit and the greatest of their sum. These bounds enclose Φ in a "
    "simplex Λ⁰. List its vertices.",
    "2. Choose a point inside Φ, and find the best plan x* for it. Write down the rows of its optimality cone.",
    "3. While a vertex lies outside both the cone and Φ, cut it off with a constraint of Φ. List the new vertices.",
    "4. Is x* necessarily optimal? If not, give a witness and a plan that is better there.",
)


@dataclass(frozen=True)
class Exercise:
    """The recipe for a random problem. The same fields always give the same problem."""

    seed: int = 1
    dimension: int = 2
    cuts: int = 2  # when the first vertex and the first constraint are always taken
    verdict: str = "any"  # or "necessary" or "none"

    def __post_init__(self) -> None:
        if self.dimension not in MAX_CUTS or not 0 <= self.cuts <= MAX_CUTS[self.dimension]:
            raise InputError(
                f"An exercise has 2 dimensions and up to {MAX_CUTS[2]} cuts, or 3 and up to {MAX_CUTS[3]}."
            )

    @property
    def name(self) -> str:
        """A name for its document and its files, which tells nothing of the verdict."""
        return f"exercise-{self.seed}"

    @property
    def following(self) -> "Exercise":
        """The next exercise of the same size. Its verdict is a surprise."""
        return replace(self, seed=self.seed + 1, verdict="any")

    def text(self) -> str:
        """Draw problems until one has the cuts and the verdict asked for, and return it in the .ofc format."""
        random = Random(f"{self.seed} {self.dimension} {self.cuts} {self.verdict}")
        verdict = random.choice(["necessary", "none"]) if self.verdict == "any" else self.verdict
        for _ in range(_MAX_REGIONS):
            region = _random_region(random, self.dimension)
            for _ in range(_RANGES_PER_REGION):
                checkpoint()
                text = _text_of(f"Exercise {self.seed}", region, _random_range(random, region, self.cuts))
                run = _solved(text)
                cuts = sum(isinstance(step, Cut) for step in run.steps)
                if run.status == verdict and cuts == self.cuts and _is_easy_by_hand(run):
                    return text
        raise InputError("No such exercise was found.", "Try another seed, or fewer cuts.")

    def write(self, path: Path) -> list[Path]:
        """Write the questions to `path` and the worked solution beside it, and return both paths. Raises OSError."""
        walkthrough = RobustnessWalkthrough(_solved(self.text()))
        title, solution_path = walkthrough.problem.title, path.with_stem(f"{path.stem}-solution")
        solution = blocks_of(walkthrough, ExportOptions(), f"{title}: solution")
        export_blocks(title, {path: _questions(walkthrough), solution_path: solution})
        return [path, solution_path]


def _solved(text: str) -> RobustnessRun:
    return run_method(Model(parse(text), EXACT), "outer")


class _Row(NamedTuple):
    """The constraint weights·x ≤ limit."""

    weights: list[int]
    limit: int

    def written(self, letter: str) -> str:
        terms = {f"{letter}{index}": Fraction(weight) for index, weight in enumerate(self.weights, 1) if weight}
        return f"  {write_sum(terms)} <= {self.limit}"


class _Range(NamedTuple):
    """A box less some corners."""

    box: list[tuple[int, int]]
    rows: list[_Row]


def _text_of(title: str, region: list[_Row], uncertain: _Range) -> str:
    lines = [
        f"title: {title}",
        "maximize " + " + ".join(f"c{index} x{index}" for index in range(1, len(uncertain.box) + 1)),
        "subject to",
        *(row.written("x") for row in region),
        "uncertain",
        *(f"  {low} <= c{index} <= {high}" for index, (low, high) in enumerate(uncertain.box, 1)),
        *(row.written("c") for row in uncertain.rows),
    ]
    return "\n".join(lines) + "\n"


def _dot(weights: Sequence[int], point: Sequence[int]) -> int:
    return sum(weight * value for weight, value in zip(weights, point, strict=True))


def _random_region(random: Random, size: int) -> list[_Row]:
    """Return `size` constraints that meet in a positive plan, and with x ≥ 0 have only whole vertices."""
    while True:
        checkpoint()
        plan = [random.randint(1, 6) for _ in range(size)]
        normals = [[random.randint(0, 1) if size > 2 else random.randint(1, 2) for _ in plan] for _ in plan]
        for index, normal in enumerate(normals):
            normal[index] = max(normal) + random.randint(1, 5 - size)
        rows = [_Row(normal, _dot(normal, plan)) for normal in normals]
        if all(np.count_nonzero(normal) > 1 and math.gcd(*normal) == 1 for normal in normals) and _is_whole(rows):
            return rows


def _is_whole(region: list[_Row]) -> bool:
    """Return whether a region has small limits and whole vertices, none of them degenerate."""
    if any(row.limit > _MAX_NUMBER for row in region):
        return False
    # The vertices on the axes rule out most regions, and are much quicker to find.
    for axis in range(len(region)):
        if min(Fraction(row.limit, row.weights[axis]) for row in region if row.weights[axis]).denominator > 1:
            return False
    normals = np.concatenate([EXACT.array([row.weights for row in region]), -EXACT.identity(len(region))])
    shape = Polyhedron.of_inequalities(EXACT, normals, EXACT.array([row.limit for row in region] + [0] * len(region)))
    vertices = shape.generators.vertices
    return _are_small_and_whole(vertices) and all(len(shape.active_rows(vertex)) == len(region) for vertex in vertices)


def _random_range(random: Random, region: list[_Row], cuts: int) -> _Range:
    """Return a Φ near the cone of the plan where the constraints meet. Every cover of it has whole vertices."""
    size = len(region)
    count = random.randint(0, 1) + (cuts > size)
    while True:
        scale = random.randint(1, size)
        middles = [scale * sum(column) for column in zip(*(row.weights for row in region), strict=True)]
        box = [(max(1, middle - random.randint(1, scale + 2)), middle + random.randint(1, 3)) for middle in middles]
        rows, greatest_sum = (_corner_cuts_in_plane if size == 2 else _edge_cuts_in_space)(random, box, count)
        # The candidate is chosen at the centre of a box, and otherwise at the centroid of the first cover.
        has_whole_centre = all((high - low) % 2 == 0 for low, high in box)
        has_whole_centroid = (greatest_sum - sum(low for low, _ in box)) % (size + 1) == 0
        if has_whole_centroid if rows else has_whole_centre:
            return _Range(box, rows)


def _corner_cuts_in_plane(random: Random, box: list[tuple[int, int]], count: int) -> tuple[list[_Row], int]:
    """Return limits on c₁ − c₂, and the greatest sum over Φ. Their parity makes the lines meet in whole points."""
    rows, greatest_sum = [], sum(high for _, high in box)
    for weights in random.sample([[1, -1], [-1, 1]], count):
        corner = [high if weight > 0 else low for weight, (low, high) in zip(weights, box, strict=True)]
        limit = _dot(weights, corner) - 1
        rows.append(_Row(weights, limit - (limit + greatest_sum) % 2))
    return rows, greatest_sum


def _edge_cuts_in_space(random: Random, box: list[tuple[int, int]], count: int) -> tuple[list[_Row], int]:
    """Return limits on sums of two, and the greatest sum over Φ. Two of them keep the matrix totally unimodular."""
    highs = [high for _, high in box]
    depths = [random.randint(1, 2) for _ in range(count)]
    pairs = random.sample([[1, 1, 0], [1, 0, 1], [0, 1, 1]], count)
    rows = [_Row(weights, _dot(weights, highs) - depth) for weights, depth in zip(pairs, depths, strict=True)]
    return rows, sum(highs) - max(depths, default=0)


def _are_small_and_whole(values: Array) -> bool:
    return all(value.denominator == 1 and abs(value) <= _MAX_NUMBER for value in values.flat)


def _is_easy_by_hand(run: RobustnessRun) -> bool:
    """Return whether a run has simple numbers, no special case, no early witness and no redundant constraint."""
    covers = [step.cover for step in run.steps if isinstance(step, Enclosed | Cut)]
    candidate, shape = run.candidate, run.model.uncertainty_set.polyhedron
    if candidate is None or candidate.cone.is_degenerate or candidate.rejected is not None:
        return False
    weights = [weight for normal in candidate.cone.set.normals for weight in scaled_row(normal.tolist())[0]]
    return (
        all(weight.denominator == 1 and abs(weight) <= _MAX_WEIGHT for weight in weights)
        and all(map(_are_small_and_whole, (candidate.reference, shape.offsets, covers[0].generators.points)))
        and not any(len(witnesses_among(cover, candidate.cone, shape)) for cover in covers[:-1])
        and bool(shape.generators.needed.all())
    )


def _questions(walkthrough: RobustnessWalkthrough) -> Iterator[Block]:
    plotter, options = walkthrough.plotter, ExportOptions(is_transparent=True)
    yield TextBlock(walkthrough.problem.title, "title")
    yield TextBlock("The profits are known only to lie in Φ. Is one plan optimal whatever they are?")
    yield TextBlock("The problem", "heading")
    yield from (TextBlock(line, "formula") for line in statement_of(walkthrough.problem))
    # The solution's own plots are framed and aimed so as to show the answer.
    plans = plotter.plans([], plotter.region_focus(), None)
    bare = Page("", (), plans, plotter.range(plotter.range_items(), plotter.range_focus(), None))
    yield layout_figure("", diagrams_of(bare, options), options)
    yield TextBlock("Tasks", "heading")
    yield from map(TextBlock, _TASKS)
