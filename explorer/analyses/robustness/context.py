"""What is known over a whole run, and at one stop of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.analyses.robustness.measures import CandidateMeasures
from explorer.analyses.robustness.ranking import leading_variables
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.model.candidate import Candidate, NoOptimum
from explorer.engine.model.optimality_cone import Cone, optimality_cone
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array, Mask
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.steps import Cut, Enclosed, Listed, Refuted, Step
from explorer.figures import typeset
from explorer.figures.diagram import Focus
from explorer.walkthrough.plotter import ProblemPlotter


class RobustnessContext:
    def __init__(self, result: RobustnessRun) -> None:
        self.result = result
        conclusion = result.conclusion
        self.plotter = ProblemPlotter(result.model, conclusion if isinstance(conclusion, NoOptimum) else None)
        self.refuted = conclusion if isinstance(conclusion, Refuted) else None
        steps = list(result.steps)
        if self.plotter.is_plain or self.plotter.no_optimum:
            steps = [step for step in steps if isinstance(step, Candidate) or step is conclusion]
        self.steps: list[Step | None] = [*steps] if conclusion else [*steps, None]  # None: it gave up
        self.cuts = [step for step in steps if isinstance(step, Cut)]

    @cached_property
    def cone(self) -> Cone | None:
        candidate = self.result.candidate
        if candidate is None:
            return None
        return optimality_cone(self.plotter.model, candidate.plan) if self.plotter.is_lifted else candidate.cone

    @property
    def rival(self) -> Array | None:
        return self.refuted.rival.point if self.refuted and isinstance(self.refuted.rival, Optimum) else None

    @cached_property
    def measures(self) -> CandidateMeasures:
        """The margins and values of the candidate, for a run that has one."""
        assert self.cone is not None
        return CandidateMeasures(self.plotter.model, self.cone, self.steps)

    @cached_property
    def telling_variables(self) -> tuple[int, ...]:
        """Those that the better plan changes most, or else the largest in the candidate."""
        if self.cone is None:
            return ()
        plan = as_floats(self.cone.plan)
        change = 0 * plan if self.rival is None else as_floats(self.rival) - plan
        return leading_variables(plan, change)

    @cached_property
    def plans_focus(self) -> Focus:
        points = [point for point in (self.cone.plan if self.cone else None, self.rival) if point is not None]
        return self.plotter.region_focus(*points)

    @cached_property
    def range_focus(self) -> Focus:
        first, candidate = self.steps[0], self.result.candidate
        points = [self.plotter.drawn_parameters(candidate.reference)] if candidate else []
        if self.refuted:
            points.append(self.refuted.witness)
        return self.plotter.range_focus([first.cover] if isinstance(first, Enclosed) else [], points)


@dataclass(frozen=True, eq=False)
class StepContext:
    run: RobustnessContext
    index: int

    @property
    def step(self) -> Step | None:
        return self.run.steps[self.index]

    @property
    def is_last(self) -> bool:
        return self.index == len(self.run.steps) - 1

    @cached_property
    def _so_far(self) -> list[Step | None]:
        return self.run.steps[: self.index + 1]

    @cached_property
    def candidate(self) -> Candidate | None:
        return next((step for step in self._so_far if isinstance(step, Candidate)), None)

    @property
    def cone(self) -> Cone | None:
        return self.run.cone if self.candidate else None

    @cached_property
    def cuts(self) -> list[Cut]:
        return [step for step in self._so_far if isinstance(step, Cut)]

    @property
    def cover(self) -> Polyhedron | None:
        first = self.run.steps[0]
        return self.cuts[-1].cover if self.cuts else first.cover if isinstance(first, Enclosed) else None

    @property
    def cover_name(self) -> str:
        return "Λ" + typeset.superscript(len(self.cuts))

    @cached_property
    def points(self) -> Array | None:
        """The vertices and rays that are being held against the cone, where they were kept."""
        if self.cover is not None:
            return self.cover.generators.spanning if self.cover.is_listed else None
        first = self.run.steps[0]
        return first.points if isinstance(first, Listed) else None

    def outside_cone(self, points: Array) -> Mask | None:
        return None if self.cone is None else np.asarray(self.cone.set.breaks(points).any(axis=1))


def created_by(cut: Cut) -> Array:
    """The new vertices and rays, which come last."""
    kept = int((~removed_by(cut)[: len(cut.before.generators.points)]).sum())
    return cut.cover.generators.points[kept:]


def removed_by(cut: Cut) -> Mask:
    """Among the vertices and rays before the cut."""
    excess = cut.cover.arithmetic.matmul(cut.before.generators.spanning, cut.cover.rows[-1])
    return cut.cover.arithmetic.signs(excess) > 0
