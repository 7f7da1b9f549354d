"""What the narration and the plots of one run share."""

from functools import cached_property
from typing import NamedTuple

from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures import typeset
from explorer.walkthrough.plotter import ProblemPlotter

_MAX_NUMBER_LENGTH = 13


class MinimaxStep(NamedTuple):
    """A step of the walkthrough."""

    name: str
    iteration: int | None = None  # None at the start and the verdict
    inner: int | None = None  # the index of a step inside that iteration's search


class MinimaxContext:
    """A run with its plotter and vocabulary, and the phrases for its plans and scenarios."""

    def __init__(self, run: MinimaxRun, has_inner_steps: bool) -> None:
        self.run, self.has_inner_steps = run, has_inner_steps
        self.plotter = ProblemPlotter(run.model, run.no_optimum)
        self.words = self.plotter.words
        self.level_name = run.goal.name
        self.value_name = f"shifted {self.words.gain}" if run.goal.shift else self.words.gain

    def iteration_shown(self, step: MinimaxStep) -> int | None:
        """Return the index of the step's own iteration. The verdict shows the incumbent, and the start none."""
        if step.name == "Verdict" and (incumbent := self.run.incumbent()):
            return self.run.iterations.index(incumbent)
        return step.iteration

    def plan_shown(self, step: MinimaxStep) -> Array | None:
        """Return the plan that a step is about, if there is one."""
        run, index = self.run, self.iteration_shown(step)
        if run.start is None or (run.refusal and step.name == "Verdict"):
            return None
        return run.start.best_response if index is None else run.iterations[index].plan

    @cached_property
    def decisive_scenarios(self) -> list[Scenario]:
        """The points of Φ that hold the last plan at its level, or else all that were found."""
        run = self.run
        binding = run.binding_scenarios(len(run.iterations) - 1) if run.iterations else []
        return binding or [scenario for scenario in run.scenarios() if not scenario.is_ray]

    def scenario_name(self, number: int) -> str:
        """Return the symbol of one of `MinimaxRun.scenarios`."""
        return f"{self.words.symbol}{typeset.superscript(number)}"

    def at(self, scenario: Scenario) -> str:
        """Return the words for a scenario, to follow "at"."""
        if self.plotter.is_plain:
            return f"the known {self.words.gain}s"
        point = typeset.point(scenario.point[:-1], _MAX_NUMBER_LENGTH)
        return f"the ray {point} of Φ" if scenario.is_ray else f"{self.words.symbol} = {point}"

    def plan(self, plan: Array) -> str:
        return self.words.plan(plan, _MAX_NUMBER_LENGTH)

    def value(self, plan: Array, scenario: Scenario) -> str:
        """Return a plan's objective value in a scenario as text, with the shift added."""
        shift = self.run.model.arithmetic.number(self.run.goal.shift)
        return format_value(self.run.model.value(plan, scenario.point[:-1]) + shift)


def format_value(value: Scalar | None, sign: int = 1) -> str:
    """Write a number, and the decimal of a long fraction after it. None is infinity with this sign."""
    text = typeset.limit(value, sign, _MAX_NUMBER_LENGTH)
    if value and "/" in text and len(text) > 4:
        return f"{text} ≈ {typeset.number(float(value), typeset.IN_A_LABEL)}"
    return text
