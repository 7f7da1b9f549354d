"""What the words and the pictures of one run share."""

import math
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from explorer.engine.control import AnalysisStopped, run_limits
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.run import MAX_PARAMETERS_LISTED
from explorer.engine.minimax.subproblem.base import Inapplicable, Scenario
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures import typeset
from explorer.walkthrough.plotter import ProblemPlotter

SECONDS_FOR_EXTRAS = 10.0  # contours and the comparison are left out past this
_ROOM = 13


class MinimaxStep(NamedTuple):
    name: str
    iteration: int | None = None  # None at the start and the verdict
    inner: int | None = None


class MinimaxContext:
    def __init__(self, run: MinimaxRun, has_inner_steps: bool) -> None:
        self.run, self.has_inner_steps = run, has_inner_steps
        self.plotter = ProblemPlotter(run.model, run.no_optimum)
        self.words = self.plotter.words
        self.level = "regret" if run.shift is None else "rate"

    @cached_property
    def corners(self) -> VertexOptima | None:
        """With them, any plan's worst case is one matrix product."""
        if self.run.model.uncertainty_set.dimension <= MAX_PARAMETERS_LISTED and self.run.iterations:
            with suppress(AnalysisStopped, Inapplicable), run_limits(SECONDS_FOR_EXTRAS):
                return self.run.corners or VertexOptima.of(self.run.model)
        return None

    def scenarios(self, count: int) -> list[Scenario]:
        """The first, and those of so many iterations."""
        found = (self.run.start, *(each.scenario for each in self.run.iterations[:count]))
        return [each for each in found if each is not None]

    def binding(self, index: int) -> list[Scenario]:
        """The scenarios that hold an iteration's plan at its level."""
        step, criterion = self.run.iterations[index], self.run.criterion
        if criterion is None or step.master_bound == criterion.ideal:
            return []
        levels = ((each, criterion.level_at(step.plan, each)) for each in self.scenarios(index) if each.point[-1])
        return [each for each, level in levels if math.isclose(level, step.master_bound, rel_tol=1e-7)]

    def at(self, scenario: Scenario) -> str:
        if self.plotter.is_plain:
            return f"the known {self.words.gain}s"
        point = typeset.point(scenario.point[:-1], _ROOM)
        return f"{self.words.symbol} = {point}" if scenario.point[-1] else f"the ray {point} of Φ"

    def plan(self, plan: Array) -> str:
        return self.words.plan(plan, _ROOM)

    def value(self, plan: Array, scenario: Scenario) -> str:
        shift = self.run.model.arithmetic.number(self.run.shift or 0)
        return figure(self.run.model.value(plan, scenario.point[:-1]) + shift)


def figure(value: Scalar | None, sign: int = 1) -> str:
    """A fraction that is hard to size up comes with its decimal."""
    text = typeset.limit(value, sign, _ROOM)
    return (
        f"{text} ≈ {typeset.number(float(value), typeset.IN_A_LABEL)}"
        if "/" in text and len(text) > 4 and value
        else text
    )
