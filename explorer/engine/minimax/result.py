"""A run of the relaxation procedure, for the regret or the rate."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from explorer.engine.control import AnalysisStopped, run_limits
from explorer.engine.driver import Run, Status
from explorer.engine.minimax.criteria import Criterion, Goal
from explorer.engine.minimax.level_map import is_same_level
from explorer.engine.minimax.relaxation import Iteration
from explorer.engine.minimax.subproblem.base import Inapplicable, Reason, Scenario, Subproblem
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.numeric.types import Array, Scalar

MAX_PARAMETERS_LISTED = 13  # beyond this, Φ has too many vertices to list unless that is asked for
_SECONDS_ON_DEMAND = 10.0  # for each result that is computed on first use


@dataclass(eq=False, kw_only=True)
class MinimaxRun(Run):
    """The iterations of one run, and the further results that can be asked of it."""

    goal: Goal
    first_cut: bool = False  # whether any violated scenario is added, not the worst
    criterion: Criterion | None = None  # None for a rate until the optimal values are known to have one sign
    start: Scenario | None = None
    iterations: list[Iteration] = field(default_factory=list)
    listed_optima: VertexOptima | None = None  # where the method listed them
    refusal: Reason | None = None
    optimal_values: tuple[Scalar, Scalar] | None = None  # for the rate: least and greatest, as the problem states them
    greatest_optimum_search: Subproblem | None = None  # for the rate: the search that found the better of these two

    @property
    def verdict(self) -> Status:
        if self.refusal:
            return "not-applicable"
        return "optimal" if self.iterations else "mixed-sign"

    @property
    def progress(self) -> int:
        return (self.start is not None) + len(self.iterations)

    @property
    def optimal_plan(self) -> Array | None:
        """The solution, if the run found one."""
        return self.iterations[-1].plan if self.status == "optimal" else None

    @cached_property
    def vertex_optima(self) -> VertexOptima | None:
        """The optimum at every vertex of Φ, computed on first use. None if there are too many."""
        if self.model.uncertainty_set.dimension <= MAX_PARAMETERS_LISTED and self.iterations:
            with suppress(AnalysisStopped, Inapplicable), run_limits(_SECONDS_ON_DEMAND):
                return self.listed_optima or VertexOptima.of(self.model)
        return None

    def scenarios(self, count: int | None = None) -> list[Scenario]:
        """Return the starting scenario and those that the first `count` iterations found."""
        found = (self.start, *(iteration.scenario for iteration in self.iterations[:count]))
        return [scenario for scenario in found if scenario is not None]

    def binding_scenarios(self, index: int) -> list[Scenario]:
        """Return the scenarios that hold an iteration's plan at its level."""
        iteration, criterion = self.iterations[index], self.criterion
        if criterion is None or iteration.master_bound == criterion.ideal:
            return []
        return [
            scenario
            for scenario in self.scenarios(index)
            if not scenario.is_ray
            and is_same_level(criterion.level_at(iteration.plan, scenario), iteration.master_bound)
        ]

    def incumbent(self, count: int | None = None) -> Iteration | None:
        """Return the iteration with the best proven bound among the first `count`. Later ones win ties.

        If none has a proven bound, the last is returned.
        """
        iterations = self.iterations[:count]
        if not iterations or self.criterion is None:
            return None
        scores = {
            iteration: self.criterion.sense * iteration.proven_bound
            for iteration in reversed(iterations)
            if iteration.proven_bound is not None
        }
        return max(scores, key=scores.__getitem__, default=iterations[-1])

    def bounds(self, count: int | None = None) -> tuple[Scalar | None, Scalar | None]:
        """Return a lower and an upper bound on the optimal level after `count` iterations. None is infinite."""
        assert self.criterion is not None
        if incumbent := self.incumbent(count):
            master_bound, proven_bound = self.iterations[:count][-1].master_bound, incumbent.proven_bound
        else:
            master_bound, proven_bound = self.model.arithmetic.number(self.criterion.ideal), None
        return (proven_bound, master_bound) if self.criterion.sense > 0 else (master_bound, proven_bound)
