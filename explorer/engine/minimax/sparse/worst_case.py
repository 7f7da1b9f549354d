"""Bounds on the greatest regret of any given point, for a large model."""

import math
import time
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from explorer.engine.control import NumericalError, report_progress, seconds_left
from explorer.engine.minimax.result import MAX_PARAMETERS_LISTED
from explorer.engine.minimax.sparse.mixed_integer import WorstCaseProgram
from explorer.engine.minimax.sparse.scenarios import ScenarioSearch
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.model.interval_objective import IntervalObjective
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.possible.spans import LP_ERROR, Spans

_CUTOFF_MARGIN = 1e-4  # a known regret is lowered by this share, so that its plan surely stays within the spans
_SHARE_FOR_SPANS = 0.1  # of the time that is left


class WorstCase:
    """Searches for a point's worst scenario, and proves how bad it can be. Raises `UnboundedRange` when it is made.

    The point need not be feasible. `spans` hold every possibly optimal plan, and so serve all points.
    """

    def __init__(self, model: Model, reference: Array) -> None:
        self._model, self._objective = model, IntervalObjective(model)
        self.scenarios = ScenarioSearch(model, self._objective)
        self.start = self.scenarios.scenario_at(reference)
        self.spans = self._objective.stated_spans()
        self.is_exhausted = False  # whether the last proof ran to its end

    def tolerance(self, point: Array) -> float:
        """Return the regret that the errors of the LPs can feign."""
        sizes = np.abs(self._objective.nominal) @ np.abs(point)
        return LP_ERROR * float(sizes + self._objective.radius @ np.abs(self._objective.forms @ point))

    def search(self, point: Array, random_starts: int) -> Iterator[Scenario]:
        return self.scenarios.search(point, self.spans, random_starts)

    def narrow(self, plan: Array, seconds: float) -> float:
        """Narrow the spans by the plans that can beat a feasible one, and return a bound on its regret."""
        report_progress("limiting the plans that can be optimal")
        spans = Spans(self._objective, plan, 0.0, self.spans)
        self.spans = spans.limits
        bound = min(spans.narrow(seconds), default=math.inf)
        if spans.farthest is not None and spans.farthest.is_ray:
            list(self.scenarios.improved(plan, spans.farthest))  # this raises `Endless` if the ray truly gains
        return bound

    def prove(self, point: Array, seconds: float, is_enough: Callable[[float, float], bool]) -> list[Scenario]:
        """Bound a point's regret ever closer, and return the scenarios that turn up.

        `is_enough` gets a lower and an upper bound whenever they may have changed, and can end the proof.
        """
        deadline, self.is_exhausted = time.perf_counter() + seconds, False
        if self._listed is not None:
            worst = max(self._listed, key=lambda scenario: scenario.objective @ (scenario.best_response - point))
            regret = float(worst.objective @ (worst.best_response - point))
            is_enough(regret, regret + self.tolerance(np.abs(point) + np.abs(worst.best_response)))
            self.is_exhausted = True
            return [worst]
        known = self.scenarios.greatest_known(point)
        spans = Spans(self._objective, point, known - _CUTOFF_MARGIN * abs(known) - self.tolerance(point), self.spans)
        bounds = spans.narrow(min(seconds / 2, _SHARE_FOR_SPANS * seconds_left()))
        is_done = any(is_enough(known, self._checked(bound, point)) for bound in bounds)
        starts, self.is_exhausted = [spans.farthest], spans.is_finished
        if not is_done and self.scenarios.is_box and spans.bound < math.inf:
            program = WorstCaseProgram(spans)
            left = min(deadline - time.perf_counter(), seconds_left())
            program.solve(left, lambda: is_enough(max(known, program.best), max(known, program.bound)))
            is_enough(max(known, program.best), self._checked(program.bound, point))
            starts += program.plans
            self.is_exhausted &= program.is_finished
        return [scenario for start in starts for scenario in self.scenarios.improved(point, start)]

    def _checked(self, bound: float, point: Array) -> float:
        if self.scenarios.greatest_known(point) > bound + 10 * self.tolerance(point):
            raise NumericalError  # a known scenario contradicts the bound
        return bound

    @cached_property
    def _listed(self) -> list[Scenario] | None:
        """The scenario at each vertex of a Φ that is no box and has few dimensions."""
        uncertainty_set = self._model.uncertainty_set
        if self.scenarios.is_box or uncertainty_set.dimension > MAX_PARAMETERS_LISTED:
            return None
        vertices = as_floats(uncertainty_set.exact.polyhedron.generators.vertices)
        return [self.scenarios.scenario_at(vertex) for vertex in vertices]
