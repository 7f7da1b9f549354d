"""What the words and the pictures of one run share."""

from typing import NamedTuple

from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures import typeset
from explorer.walkthrough.plotter import ProblemPlotter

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
        self.level = run.goal.name

    def at(self, scenario: Scenario) -> str:
        if self.plotter.is_plain:
            return f"the known {self.words.gain}s"
        point = typeset.point(scenario.point[:-1], _ROOM)
        return f"{self.words.symbol} = {point}" if scenario.point[-1] else f"the ray {point} of Φ"

    def plan(self, plan: Array) -> str:
        return self.words.plan(plan, _ROOM)

    def value(self, plan: Array, scenario: Scenario) -> str:
        shift = self.run.model.arithmetic.number(self.run.goal.shift)
        return figure(self.run.model.value(plan, scenario.point[:-1]) + shift)


def figure(value: Scalar | None, sign: int = 1) -> str:
    """A fraction that is hard to size up comes with its decimal."""
    text = typeset.limit(value, sign, _ROOM)
    return (
        f"{text} ≈ {typeset.number(float(value), typeset.IN_A_LABEL)}"
        if "/" in text and len(text) > 4 and value
        else text
    )
