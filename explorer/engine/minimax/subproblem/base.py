"""The subproblem of the relaxation procedure: the greatest c(t)·(y − x) over t in Φ and y in X, for a fixed x.

This is problem (8) of Inuiguchi and Tanino (2001), whose other equations the methods cite by number.
"""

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
MAX_INNER_STEPS = 100  # how many steps of one search are kept
InnerKind = Literal["constraints", "polar cut", "face cut", "end"]
Reason = Literal["infinite regret", "unbounded range", "no box", "needs floats"]


class Inapplicable(Exception):
    """The goal or the method does not apply to the problem."""

    def __init__(self, reason: Reason) -> None:
        self.reason = reason


class Scenario(NamedTuple):
    """A point of Φ, with its objective and a plan that is optimal for it."""

    point: Array  # homogeneous: a ray of Φ is a scenario too
    objective: Array
    best_response: Array

    @property
    def is_ray(self) -> bool:
        return not self.point[-1]


def scenario_at(model: Model, point: Array) -> Scenario:
    """Solve the LP at a homogeneous point of Φ. Raise `Inapplicable` if it is unbounded there."""
    objective = model.arithmetic.matmul(model.objective_matrix, point)
    outcome = model.region.maximize_nonempty(objective)
    if not isinstance(outcome, Optimum):
        raise Inapplicable("infinite regret")
    vertex = outcome.point if model.arithmetic is EXACT else model.region.vertex_of_face(outcome.point)
    return Scenario(point, objective, vertex)


@dataclass(frozen=True, eq=False)
class InnerStep:
    """A point of the plan space that was examined, and the rows that were added because of it."""

    kind: InnerKind
    shape: Polyhedron  # what was left to search
    point: Array | None
    value: Scalar | None  # the most by which that point can beat the plan
    best: Scalar  # the greatest regret known at that time
    added: Polyhedron | None = None


class Advantage(NamedTuple):
    """The most by which one plan beats another within Φ, and where it does."""

    value: Scalar
    point: Array  # of Φ, homogeneous
    plan: Array  # the one that leads


@dataclass(eq=False)
class Subproblem:
    """One search for a scenario in which the regret of `plan` exceeds `best`. A method fills it in."""

    model: Model
    plan: Array
    best: Scalar  # at first the threshold, then the regret in `scenario`
    scale: float  # of the objective's terms
    first_cut: bool = False  # whether any such scenario will do
    scenario: Scenario | None = None
    upper_bound: float | None = None  # with allowance for rounding, where a method in floats can vouch for one
    steps: list[InnerStep] = field(default_factory=list)
    step_count: int = 0

    @property
    def is_satisfied(self) -> bool:
        """Whether the search may stop early."""
        return self.first_cut and self.scenario is not None

    def beats_best(self, value: Scalar) -> bool:
        return bool(value > self.best + self.tolerance)

    @property
    def tolerance(self) -> Scalar:
        return 0 if self.model.arithmetic is EXACT else GAP * self.scale

    def advantage(self, other: Array) -> Advantage:
        """Evaluate the convex function f(y) = max c(t)·(y − x) of equation (10) at another plan y."""
        arithmetic = self.model.arithmetic
        form = arithmetic.matmul(arithmetic.difference(other, self.plan), self.model.objective_matrix)
        value, point = maximize_affine(self.model, form)
        return Advantage(value, point, other)

    def consider(self, point: Array) -> None:
        """Keep the scenario at a homogeneous point of Φ if its regret is the greatest so far."""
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
        """Count a step, and keep it for the walkthrough if it is among the first."""
        checkpoint()
        self.step_count += 1
        if len(self.steps) < MAX_INNER_STEPS:
            self.steps.append(InnerStep(kind, shape.without_vertices(), point, value, self.best, added))


def maximize_affine(model: Model, form: Array) -> tuple[Scalar, Array]:
    """Return the greatest form·(t, 1) over a bounded Φ, and the homogeneous point that attains it."""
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
    def solve(self, search: Subproblem) -> None:
        """Raise `search.best` to the greatest regret of its plan, or stop once the search is satisfied."""
