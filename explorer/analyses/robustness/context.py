"""What the narration, plots and tables know of a whole run, and of one step of it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from explorer.analyses.robustness.ranking import leading_variables
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.model.candidate import Candidate, NoOptimum
from explorer.engine.model.optimality_cone import Cone, optimality_cone
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array, Mask
from explorer.engine.robustness.measures import CandidateMeasures
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.steps import Cut, Enclosed, Listed, Refuted, Step
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Focus
from explorer.walkthrough.cone_views import MAX_WALLS
from explorer.walkthrough.plotter import ProblemPlotter


class RobustnessContext:
    """What holds for every step of a run. If the run has no conclusion, the last of `steps` is None."""

    def __init__(self, result: RobustnessRun) -> None:
        self.result = result
        conclusion = result.conclusion
        self.plotter = ProblemPlotter(result.model, conclusion if isinstance(conclusion, NoOptimum) else None)
        self.refuted = conclusion if isinstance(conclusion, Refuted) else None
        steps = list(result.steps)
        if self.plotter.is_plain or self.plotter.no_optimum:
            steps = [step for step in steps if isinstance(step, Candidate) or step is conclusion]
        self.steps: list[Step | None] = [*steps] if conclusion else [*steps, None]
        self.cuts = [step for step in steps if isinstance(step, Cut)]

    @cached_property
    def cone(self) -> Cone | None:
        """The candidate's optimality cone, in the coordinates in which it is drawn."""
        candidate = self.result.candidate
        if candidate is None:
            return None
        return optimality_cone(self.plotter.model, candidate.plan) if self.plotter.is_lifted else candidate.cone

    @property
    def better_plan(self) -> Array | None:
        """The plan that beats the candidate at the witness, unless the objective is unbounded there."""
        if self.refuted and isinstance(self.refuted.best_response, Optimum):
            return self.refuted.best_response.point
        return None

    @cached_property
    def measures(self) -> CandidateMeasures:
        """The margins and values of the candidate, for a run that has one."""
        assert self.cone is not None
        return CandidateMeasures(self.plotter.model, self.cone, self.steps)

    @cached_property
    def leading_variables(self) -> tuple[int, ...]:
        """The variables that the better plan changes most, or else the largest in the candidate."""
        if self.cone is None:
            return ()
        plan = as_floats(self.cone.plan)
        change = np.zeros_like(plan) if self.better_plan is None else as_floats(self.better_plan) - plan
        return leading_variables(plan, change)

    @cached_property
    def plans_focus(self) -> Focus:
        """What the plot of plans keeps in view at every step."""
        points = [self.cone.plan] if self.cone else []
        if self.better_plan is not None:
            points.append(self.better_plan)
        return self.plotter.region_focus(*points)

    @cached_property
    def range_focus(self) -> Focus:
        """What the plot of Φ keeps in view at every step."""
        first = self.steps[0]
        return self.plotter.range_focus([first.cover] if isinstance(first, Enclosed) else [], self._key_points)

    @cached_property
    def verdict_focus(self) -> Focus:
        """What the plot of Φ keeps in view at the verdict, when the first cover no longer matters."""
        first = self.steps[0]
        covers = [first.cover, *(cut.cover for cut in self.cuts)] if isinstance(first, Enclosed) else []
        if self.refuted and self.plotter.model.uncertainty_set.dimension > MAX_DIMENSIONS_DRAWN:
            covers = []  # none is drawn beside that witness
        return replace(self.plotter.range_focus([], self._key_points), context=tuple(covers[-1:]))

    @property
    def _key_points(self) -> list[Array]:
        candidate = self.result.candidate
        points = [self.plotter.drawn_parameters(candidate.reference)] if candidate else []
        return [*points, self.refuted.witness] if self.refuted else points

    @cached_property
    def decisive_rows(self) -> list[int]:
        """The rows of the cone that can be drawn as walls: the one that the witness breaks, then the tightest."""
        if self.cone is None:
            return []
        broken = [self.refuted.cone_row] if self.refuted else []
        rows = dict.fromkeys([*broken, *self.measures.tightest_rows[:MAX_WALLS]])
        return [row for row in rows if self.cone.set.normals[row].any()]


@dataclass(frozen=True, eq=False)
class StepContext:
    """What a run has found up to and including the step at `index`."""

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
        """The polyhedron around Φ after the cuts so far, if the method is the outer approximation."""
        if self.cuts:
            return self.cuts[-1].cover
        first = self.run.steps[0]
        return first.cover if isinstance(first, Enclosed) else None

    @property
    def cover_name(self) -> str:
        return "Λ" + typeset.superscript(len(self.cuts))

    @cached_property
    def points(self) -> Array | None:
        """The homogeneous vertices and rays that are tested against the cone, if the run kept them."""
        if self.cover is not None:
            return self.cover.generators.spanning if self.cover.is_listed else None
        first = self.run.steps[0]
        return first.points if isinstance(first, Listed) else None

    def outside_cone(self, points: Array) -> Mask | None:
        """Return which homogeneous points lie outside the cone, or None while there is no candidate."""
        return None if self.cone is None else np.asarray(self.cone.set.breaks(points).any(axis=1))


def created_by(cut: Cut) -> Array:
    """Return the vertices and rays that a cut created. They are the last of its cover."""
    kept = int((~removed_by(cut)[: len(cut.before.generators.points)]).sum())
    return cut.cover.generators.points[kept:]


def removed_by(cut: Cut) -> Mask:
    """Return which vertices and rays of the previous cover a cut removed."""
    excess = cut.cover.arithmetic.matmul(cut.before.generators.spanning, cut.cover.rows[-1])
    return cut.cover.arithmetic.signs(excess) > 0
