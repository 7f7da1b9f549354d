"""The sub-problem of the relaxation procedure: the greatest c(t)·(y − x) over t in Φ and y in X, for a fixed x."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.uncertainty.box import Box

GAP = 1e-9  # in floating point, a value must beat the best so far by this share of its terms
ROUNDING = 1e-13  # the share of its terms by which a value in floating point may be off
MAX_INNER_STEPS = 100  # kept of one search
InnerKind = Literal["constraints", "polar cut", "face cut", "end"]
Reason = Literal["infinite regret", "unbounded range", "no box", "needs floats"]


class Inapplicable(Exception):
    def __init__(self, reason: Reason) -> None:
        self.reason = reason


class Scenario(NamedTuple):
    """Parameters with a plan that is optimal for them."""

    point: Array  # homogeneous: a ray of the range is a scenario too
    objective: Array
    best_response: Array


def scenario_at(model: Model, point: Array) -> Scenario:
    objective = model.arithmetic.matmul(model.objective_matrix, point)
    outcome = model.region.maximize_nonempty(objective)
    if not isinstance(outcome, Optimum):
        raise Inapplicable("infinite regret")
    rival = outcome.point if model.arithmetic is EXACT else model.region.vertex_of_face(outcome.point)
    return Scenario(point, objective, rival)


@dataclass(frozen=True, eq=False)
class InnerStep:
    """A point of the plan space that was examined, and the rows that were added because of it."""

    kind: InnerKind
    shape: Polyhedron  # what was left to search
    point: Array | None
    value: Scalar | None  # the most by which that point can beat the plan
    best: Scalar
    added: Polyhedron | None = None


@dataclass(eq=False)
class Subproblem:
    """One call of the sub-problem. It looks for a scenario whose value exceeds `best`."""

    model: Model
    plan: Array
    best: Scalar
    scale: float  # of the objective's terms
    takes_first: bool = False
    scenario: Scenario | None = None
    upper_bound: float | None = None  # with allowance for rounding, where a method in floats can vouch for one
    steps: list[InnerStep] = field(default_factory=list)
    step_count: int = 0

    @property
    def is_satisfied(self) -> bool:
        return self.takes_first and self.scenario is not None

    def beats_best(self, value: Scalar) -> bool:
        return bool(value > self.best + self.tolerance)

    @property
    def tolerance(self) -> Scalar:
        return 0 if self.model.arithmetic is EXACT else GAP * self.scale

    def advantage(self, rival: Array) -> tuple[Scalar, Array]:
        """f(y) = max c(t)·(y − x), a convex function, with the homogeneous t that attains it."""
        return greatest(
            self.model,
            self.model.arithmetic.matmul(
                self.model.arithmetic.difference(rival, self.plan), self.model.objective_matrix
            ),
        )

    def consider(self, point: Array) -> None:
        scenario = scenario_at(self.model, point)
        if self.beats_best(value := scenario.objective @ (scenario.best_response - self.plan)):
            self.best, self.scenario = value, scenario

    def record(
        self,
        kind: InnerKind,
        shape: Polyhedron,
        point: Array | None,
        value: Scalar | None,
        added: Polyhedron | None = None,
    ) -> None:
        checkpoint()
        self.step_count += 1
        if len(self.steps) < MAX_INNER_STEPS:
            self.steps.append(InnerStep(kind, shape.without_vertices(), point, value, self.best, added))


def greatest(model: Model, form: Array) -> tuple[Scalar, Array]:
    """Of form·(t, 1) over a bounded range."""
    point = model.uncertainty_set.maximize(form[:-1])
    if not point[-1]:
        raise NumericalError
    return model.arithmetic.matmul(form, point), point


class SubproblemMethod(ABC):
    """A way to solve the subproblem. One instance serves a whole run, and may keep what it learns."""

    needs_box: ClassVar[bool] = False
    needs_floats: ClassVar[bool] = False
    needs_bounded_set: ClassVar[bool] = True
    needs_bounded_region: ClassVar[bool] = True  # an unbounded X is then cut off by artificial bounds
    needs_tight_bounds: ClassVar[bool] = False  # if not, those bounds touch no possibly optimal vertex

    def __init__(self, model: Model, start: Scenario) -> None:
        self.model, self.start = model, start

    @classmethod
    def refusal(cls, model: Model) -> Reason | None:
        """Return why the method cannot take this model, or None if it can."""
        if cls.needs_box and not isinstance(model.uncertainty_set, Box):
            return "no box"
        if cls.needs_floats and model.arithmetic is EXACT:
            return "needs floats"
        if cls.needs_bounded_set and not model.uncertainty_set.is_bounded:
            return "unbounded range"
        return None

    @abstractmethod
    def solve(self, search: Subproblem) -> None: ...
