"""The search for scenarios in which a plan does badly. It proves nothing, but each one found is a true one.

From a start, it alternates between the best plan for an objective and the worst point of Φ for that plan.
"""

from collections.abc import Iterator

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.lp.float_lp import PRIMAL_SIMPLEX, Estimate, FloatLP
from explorer.engine.lp.highs import Bounds
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.model.interval_objective import IntervalObjective
from explorer.engine.model.model import Model
from explorer.engine.numeric.sparse_vector import in_floats
from explorer.engine.numeric.types import Array
from explorer.engine.uncertainty.box import Box

FEASIBILITY = 1e-7  # the share of its terms by which a plan may break a constraint
_NOISE, _TIE_BREAK = 1e-10, 1e-13
_MAX_ALTERNATIONS = 8
_MAX_REMEMBERED, _MAX_ENTRIES_REMEMBERED = 2000, 2_000_000
_BEST_STARTS, _GOOD_STARTS, _SHARE_FLIPPED = 2, 10, 0.2


class Endless(Exception):
    """At `parameters`, a point of Φ, plans seem to improve without end."""

    def __init__(self, parameters: Array) -> None:
        self.parameters = parameters


class ScenarioSearch:
    """Finds scenarios for one model in floats, and remembers their best plans as starts for the next search."""

    def __init__(self, model: Model, objective: IntervalObjective) -> None:
        self._model, self._objective, size = model, objective, model.sparse_region.size
        self._constants = in_floats(model.sparse_objective.constants, size)
        self._forms = model.sparse_objective.float_forms[:, :size]
        self._transposed = self._forms.T.tocsr()
        self.solver = FloatLP(model.sparse_region, simplex_strategy=PRIMAL_SIMPLEX)
        self.is_box = isinstance(model.uncertainty_set, Box)
        self._range = None if self.is_box else FloatLP(model.uncertainty_set.sparse_lp)
        self._random = np.random.default_rng(0)
        # The latest plans, each with the objective at which it was found and the values of its forms.
        capacity = max(_GOOD_STARTS, min(_MAX_REMEMBERED, _MAX_ENTRIES_REMEMBERED // size))
        self._plans, self._objectives = np.zeros((capacity, size)), np.zeros((capacity, size))
        self._values, self._count = np.zeros((capacity, len(objective.radius))), 0
        self._seen: set[int] = set()
        self._mean = np.zeros(size)

    def scenario_at(self, parameters: Array) -> Scenario:
        """Solve the LP at a point of Φ. Raises `Endless` or `NumericalError`."""
        objective = self._objective_at(parameters)
        if (found := self.solver.close_estimate(objective)) is None:
            raise NumericalError
        if found.is_ray:
            raise Endless(parameters)
        return self._remembered(Scenario(np.append(parameters, 1.0), objective, found.values[: len(objective)]))

    def greatest_known(self, point: Array) -> float:
        """Return the greatest regret of a point against the plans that are remembered."""
        return float(self._gains(point).max())

    def worst_known(self, point: Array) -> Scenario:
        return self._against(point, self._plans[self._gains(point).argmax()].copy())

    def search(self, point: Array, spans: Bounds, random_starts: int) -> Iterator[Scenario]:
        """Yield the end of a search from the best plans known, from the secants, and from random changes of both."""
        objective, random = self._objective, self._random
        order = np.argsort(-self._gains(point))[:_GOOD_STARTS]
        moves = self._plans[order] - point
        slopes = np.where(objective.endless(spans), 0.0, objective.secants(point, spans)[0])
        for index in order[:_BEST_STARTS]:
            yield from self.improved(point, Estimate(self._plans[index].copy(), False))
        starts = [slopes]
        for count in range(random_starts):
            if count % 2:
                signs = np.sign(objective.forms @ random.choice(moves))
                flipped = random.random(len(slopes)) < _SHARE_FLIPPED
                starts.append(np.where(signs == 0, slopes, signs) * np.where(flipped, -1, 1))
            else:
                starts.append((slopes + random.choice([0.2, 0.5, 1]) * random.normal(size=len(slopes))).clip(-1, 1))
        for start in starts:
            yield from self.improved(point, self.solver.estimate(objective.at(start)))

    def improved(self, point: Array, start: Estimate | None) -> Iterator[Scenario]:
        """Yield the scenario to which a plan leads, if there is a plan. A ray is only tried for being endless."""
        if start is None:
            return
        plan = start.values[: len(point)]
        move, best = plan if start.is_ray else self._move(point, plan, -1), -np.inf
        for _ in range(_MAX_ALTERNATIONS):
            found = self.scenario_at(self._worst_parameters(move))
            regret = found.objective @ (found.best_response - point)
            is_same = np.allclose(found.best_response, plan, rtol=_NOISE, atol=_NOISE)
            plan, move = found.best_response, self._move(point, found.best_response, -1)
            if is_same or regret <= best:
                break
            best = regret
        yield self._against(point, plan)

    def _against(self, point: Array, plan: Array) -> Scenario:
        """Return the scenario in which a plan gains most over the point. The plan need not be optimal in it."""
        parameters = self._worst_parameters(self._move(point, plan, 1))
        return Scenario(np.append(parameters, 1.0), self._objective_at(parameters), plan)

    def _move(self, point: Array, plan: Array, tie: int) -> Array:
        """Return plan − point. Where that is zero, it leans away from the mean plan (1) or towards it (−1).

        Leaning away makes the scenario worse for other points too. Leaning towards it lets the next LP move.
        """
        move = plan - point
        is_tied = np.abs(move) <= _NOISE * (1 + np.abs(point))
        lean = np.where(plan > self._mean, 1.0, -1.0)
        return np.where(is_tied, tie * _TIE_BREAK * lean, move)

    def _worst_parameters(self, move: Array) -> Array:
        direction = self._forms @ move
        if isinstance(box := self._model.uncertainty_set, Box):
            return box.corner(direction > 0)
        assert self._range is not None
        if (found := self._range.estimate(np.where(np.abs(direction) > _NOISE, direction, 0))) is None or found.is_ray:
            raise NumericalError
        return found.values[: len(direction)]

    def _objective_at(self, parameters: Array) -> Array:
        return np.asarray(self._constants + self._transposed @ parameters)

    def _gains(self, point: Array) -> Array:
        known, objective = slice(self._count), self._objective
        if not self.is_box:
            return np.asarray((self._objectives[known] * (self._plans[known] - point)).sum(axis=1))
        spread = np.abs(self._values[known] - objective.forms @ point) @ objective.radius
        return np.asarray(self._plans[known] @ objective.nominal - point @ objective.nominal + spread)

    def _remembered(self, scenario: Scenario) -> Scenario:
        plan = scenario.best_response
        key = hash((plan if self.is_box else scenario.objective).astype(np.float32).tobytes())
        if key not in self._seen:
            if not self._model.sparse_region.nearly_holds(plan, FEASIBILITY):
                raise NumericalError
            self._seen.add(key)
            place = self._count % len(self._plans)
            self._plans[place], self._objectives[place] = plan, scenario.objective
            self._values[place] = self._objective.forms @ plan
            self._count += 1
            self._mean += (plan - self._mean) / self._count
        return scenario
