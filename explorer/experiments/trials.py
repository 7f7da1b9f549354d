"""Run an experiment: every method on the same seeded problems, one timed trial after another."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from explorer.engine.control import AnalysisStopped, TimeLimitReached, TooManyVertices, checkpoint, run_limits
from explorer.engine.problem import Problem
from explorer.experiments.catalogue import Experiment, TimedMethod, WrongAnswer
from explorer.experiments.sizes import Size
from explorer.formats.errors import InputError, quoted

Outcome = Literal["solved", "out of time", "out of memory", "undecided", "wrong", "not tried"]
_OUTCOMES: dict[type[AnalysisStopped], Outcome] = {
    TimeLimitReached: "out of time",
    TooManyVertices: "out of memory",
    WrongAnswer: "wrong",
}


@dataclass(frozen=True)
class Settings:
    """The settings choose what one run of an experiment does. Bad ones raise `InputError`."""

    experiment: Experiment
    sizes: tuple[Size, ...]
    methods: tuple[str, ...]
    problems: int = 5  # of each size
    seed: int = 1
    time_limit: float = 2.0  # seconds for one method on one problem

    def __post_init__(self) -> None:
        if unknown := [method for method in self.methods if method not in self.experiment.methods]:
            raise InputError(f"{quoted(unknown[0])} is not a method.", f"Use {', '.join(self.experiment.methods)}.")
        for size in self.sizes:
            if self.experiment.has_equations and size.m >= size.n:
                raise InputError(f"The size {size} does not have m < n.")
            if not self.experiment.has_equations and size.m <= size.n:
                raise InputError(f"The size {size} does not have m > n.")
        if not self.methods:
            raise InputError("Choose at least one method.")
        if self.problems < 1 or self.seed < 0 or not self.time_limit > 0:
            raise InputError("The number of problems and the time limit must be above zero, and the seed not below.")

    @property
    def trial_count(self) -> int:
        return len(self.sizes) * self.problems * len(self.methods)

    def problem(self, size: Size, index: int) -> Problem:
        """Return one random problem. It depends on no other setting than the seed, so that runs can be compared."""
        return self.experiment.generate(size, np.random.default_rng([self.seed, *size, index]))


class Trial(NamedTuple):
    """A trial records how one method did on one problem."""

    size: Size
    method: str
    outcome: Outcome
    seconds: float = math.inf  # finite if solved


def run_trials(settings: Settings) -> Iterator[Trial]:
    """Yield each trial as it ends.

    A method that ran out of time or memory on every problem of one size is not tried on larger ones.
    """
    too_large: dict[str, list[Size]] = {method: [] for method in settings.methods}
    for size in settings.sizes:
        outcomes: dict[str, set[Outcome]] = {method: set() for method in settings.methods}
        for index in range(settings.problems):
            checkpoint()
            problem = settings.problem(size, index)
            for method in settings.methods:
                if any(size.m >= other.m and size.n >= other.n and size.p >= other.p for other in too_large[method]):
                    trial = Trial(size, method, "not tried")
                else:
                    contender = settings.experiment.methods[method]
                    trial = Trial(size, method, *_timed(contender, problem, settings.time_limit))
                outcomes[method].add(trial.outcome)
                yield trial
        for method, seen in outcomes.items():
            if seen <= {"out of time", "out of memory"}:
                too_large[method].append(size)


def _timed(contender: TimedMethod, problem: Problem, time_limit: float) -> tuple[Outcome, float]:
    start = time.perf_counter()
    try:
        with run_limits(time_limit):
            contender.solve(problem)
    except AnalysisStopped as reason:
        return _OUTCOMES.get(type(reason), "undecided"), math.inf
    seconds = time.perf_counter() - start
    return ("solved", seconds) if seconds <= time_limit else ("out of time", math.inf)
