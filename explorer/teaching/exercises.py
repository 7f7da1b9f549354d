"""Seeded exercises on the outer approximation, with small numbers throughout."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from random import Random

from explorer.analyses.robustness.walkthrough import RobustnessWalkthrough
from explorer.engine.control import checkpoint
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.robustness.outer_approximation import witnesses_among
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.run import run_method
from explorer.engine.robustness.steps import Cut, Enclosed
from explorer.export.figure import ExportOptions, diagrams_of, layout_figure
from explorer.export.files import export_blocks
from explorer.export.report.blocks import Block, TextBlock, blocks_of
from explorer.formats.errors import InputError
from explorer.formats.ofc.formatting import write_sum
from explorer.formats.ofc.reader import parse
from explorer.walkthrough.statement import statement_of

MAX_CUTS = {2: 3, 3: 4}  # by dimension
_MAX_TRIES = 30_000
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

    def text(self) -> str:
        """Draw problems until one has the cuts and the verdict asked for, and return it in the .ofc format."""
        random = Random(f"{self.seed} {self.dimension} {self.cuts} {self.verdict}")
        verdict = random.choice(["necessary", "none"]) if self.verdict == "any" else self.verdict
        for _ in range(_MAX_TRIES):
            checkpoint()
            lines = [f"title: Exercise {self.seed}", *_random_problem(random, self.dimension, self.cuts)]
            text = "\n".join(lines) + "\n"
            run = _solved(text)
            cuts = sum(isinstance(step, Cut) for step in run.steps)
            if run.status == verdict and cuts == self.cuts and _is_easy_by_hand(run):
                return text
        raise InputError("No such exercise was found.", "Try another seed, or fewer cuts.")

    def write(self, path: Path) -> list[Path]:
        """Write the questions to `path` and the worked solution beside it, and return both paths. Raises OSError."""
        walkthrough = RobustnessWalkthrough(_solved(self.text()))
        title, solution_path = walkthrough.problem.title, path.with_stem(f"{path.stem}-solution")
        _title_block, *worked = blocks_of(walkthrough, ExportOptions())
        solution = [TextBlock(f"{title}: solution", "title"), *worked]
        export_blocks(title, {path: _questions(walkthrough), solution_path: solution})
        return [path, solution_path]


def _solved(text: str) -> RobustnessRun:
    return run_method(Model(parse(text), EXACT), "outer")


def _random_problem(random: Random, size: int, cuts: int) -> Iterator[str]:
    """Yield the lines of a problem with one whole vertex, whose cone Φ lies near. Φ is a box less some corners."""

    def form(letter: str, weights: list[int]) -> str:
        return write_sum({f"{letter}{index}": Fraction(weight) for index, weight in enumerate(weights, 1) if weight})

    def level(weights: list[int], point: list[int]) -> int:
        return sum(weight * value for weight, value in zip(weights, point, strict=True))

    plan = [random.randint(2, 6) for _ in range(size)]
    rows = [[random.randint(size, 2 * size) if row == column else 1 for column in range(size)] for row in range(size)]
    yield "maximize " + " + ".join(f"c{index} x{index}" for index in range(1, size + 1))
    yield "subject to"
    yield from (f"  {form('x', row)} <= {level(row, plan)}" for row in rows)
    yield "uncertain"
    centre = [sum(column) + random.randint(0, 3) for column in zip(*rows, strict=True)]
    box = [(max(1, middle - random.randint(1, 3)), middle + random.randint(1, 3)) for middle in centre]
    yield from (f"  {low} <= c{index} <= {high}" for index, (low, high) in enumerate(box, 1))
    corner_cuts = random.randint(0, 1)
    if cuts > size:
        corner_cuts += 1
    for _ in range(corner_cuts):
        weights = [1, -1] + [0] * (size - 2)
        random.shuffle(weights)
        corner = [high if weight > 0 else low for weight, (low, high) in zip(weights, box, strict=True)]
        yield f"  {form('c', weights)} <= {level(weights, corner) - random.randint(1, 2)}"


def _is_easy_by_hand(run: RobustnessRun) -> bool:
    """Return whether a run has simple numbers, no special case, no early witness and no redundant constraint."""
    covers = [step.cover for step in run.steps if isinstance(step, Enclosed | Cut)]
    has_halves_at_most = all(value.denominator <= 2 for cover in covers for value in cover.generators.points.flat)
    candidate, shape = run.candidate, run.model.uncertainty_set.polyhedron
    if candidate is None or candidate.cone.is_degenerate or candidate.rejected is not None:
        return False
    ends_early = any(len(witnesses_among(cover, candidate.cone, shape)) for cover in covers[:-1])
    return has_halves_at_most and not ends_early and bool(shape.generators.needed.all())


def _questions(walkthrough: RobustnessWalkthrough) -> Iterator[Block]:
    plotter, first, options = walkthrough.plotter, walkthrough.page(0), ExportOptions(is_transparent=True)
    yield TextBlock(walkthrough.problem.title, "title")
    yield TextBlock("The profits are known only to lie in Φ. Is one plan optimal whatever they are?")
    yield TextBlock("The problem", "heading")
    yield from (TextBlock(line, "formula") for line in statement_of(walkthrough.problem))
    assert first.range is not None
    bare = replace(first, range=replace(first.range, items=tuple(plotter.range_items())))
    yield layout_figure("", diagrams_of(bare, options), options)
    yield TextBlock("Tasks", "heading")
    yield from map(TextBlock, _TASKS)
