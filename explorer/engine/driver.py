"""The one way in which an analysis is run: in fractions if that is quick, else in floats that are then checked.

What fails its check is redone in fractions. If time runs out first, the status is "undecided".
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, Generic, Literal, TypeVar

import numpy as np

from explorer.engine.control import AnalysisStopped, NumericalError, OverBudget, processor_budget, seconds_left
from explorer.engine.model.candidate import NoOptimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, FLOAT
from explorer.engine.problem import Problem

Engine = Literal["auto", "exact", "float"]
Status = Literal[
    "optimal",
    "necessary",
    "none",
    "mixed-sign",
    "infeasible",
    "empty-range",
    "unbounded",
    "not-applicable",
    "undecided",
]

EXACT_SIZE_LIMIT = 1000  # matrix entries of X and Φ together, up to which `auto` tries fractions
SECONDS_FOR_FRACTIONS = 1.5  # of processor time, after which `auto` turns to floats
_FLOAT_RANGE = 1e60  # products of several numbers within this factor of 1 neither overflow nor vanish


@dataclass(eq=False, kw_only=True)
class Run(ABC):
    """The base of the runs of all analyses. A run is filled in as far as it gets."""

    checks_each_finding: ClassVar[bool] = False  # if so, what it found before a doubt arose still holds

    model: Model
    method: str
    no_optimum: NoOptimum | None = None
    stopped: AnalysisStopped | None = None
    verified_exactly: bool = False  # floats were in doubt, and fractions decided
    engine: Literal["exact", "float"] = "exact"  # the kind of number in which the answer is given

    @property
    def status(self) -> Status:
        if self.stopped:
            return "undecided"
        return self.no_optimum.status if self.no_optimum else self.verdict

    @property
    def verdict(self) -> Status:
        """The status of a run that found an optimum and came to its end."""
        return "optimal"

    @property
    @abstractmethod
    def progress(self) -> int:
        """A count of what has been found, by which the better of two unfinished runs is chosen."""


_Run = TypeVar("_Run", bound=Run)


def is_small(problem: Problem) -> bool:
    """Return whether a problem is small enough for `auto` to try fractions first."""
    region_size = len(problem.variables) * (len(problem.constraints) + len(problem.bounds))
    return region_size + len(problem.parameters) * problem.uncertainty_row_count <= EXACT_SIZE_LIMIT


@dataclass(frozen=True)
class Procedure(Generic[_Run]):
    """An analysis with its options, in the form in which `run_verified` takes it."""

    start: Callable[[Model], _Run]  # makes an empty run
    carry_out: Callable[[_Run], None]  # fills it in, in the arithmetic of its model
    # Raises `NumericalError` unless a finished run in floats can be trusted. None where the run checks itself.
    verify: Callable[[_Run], None] | None
    is_small: Callable[[Problem], bool] = is_small
    is_slow_exactly: Callable[[Model], bool] | None = None  # judged from the model in floats

    def attempt(self, model: Model) -> _Run:
        """Make one pass in the model's own arithmetic, and take it at face value."""
        run = self.start(model)
        run.engine = model.arithmetic.name
        _perform(self.carry_out, run)
        return run


def run_verified(procedure: Procedure[_Run], problem: Problem, engine: Engine) -> _Run:
    """Run an analysis in the engine asked for. No result in floats is returned unchecked."""
    if engine == "exact":
        return procedure.attempt(Model(problem, EXACT))
    rounded = Model(problem, FLOAT)
    wants_fractions = engine == "auto" and procedure.is_small(problem)
    unfinished: list[_Run] = []
    if wants_fractions and not _is_slow_exactly(procedure, rounded):
        with processor_budget(min(SECONDS_FOR_FRACTIONS, seconds_left() / 2)):
            run = procedure.attempt(Model(problem, EXACT))
        if not isinstance(run.stopped, OverBudget):
            return run
        unfinished.append(run)

    run = _checked_attempt(procedure, rounded)
    if isinstance(run.stopped, NumericalError):
        if run.checks_each_finding:
            unfinished.append(run)
        run = procedure.attempt(rounded.exact)
        if not wants_fractions:
            run.engine, run.verified_exactly = "float", True
    if run.stopped is None:
        return run

    furthest = max([run, *unfinished], key=lambda candidate: candidate.progress)
    furthest.stopped = run.stopped
    return furthest


def run_checked(procedure: Procedure[_Run], model: Model) -> _Run:
    """Run an analysis on a given model in its own arithmetic, and again in fractions if floats are in doubt."""
    if model.arithmetic is FLOAT:
        run = _checked_attempt(procedure, model)
        if not isinstance(run.stopped, NumericalError):
            return run
    return procedure.attempt(model.exact)


def _is_slow_exactly(procedure: Procedure[_Run], rounded: Model) -> bool:
    if procedure.is_slow_exactly is None:
        return False
    try:
        with np.errstate(all="ignore"):
            return procedure.is_slow_exactly(rounded)
    except AnalysisStopped:
        return True


def _checked_attempt(procedure: Procedure[_Run], rounded: Model) -> _Run:
    """Make one pass in floats. If it cannot be trusted, it ends with a `NumericalError` in `stopped`."""
    run = procedure.start(rounded)
    run.engine = "float"

    def carry_out_and_verify(run: _Run) -> None:
        _check_range(rounded)
        procedure.carry_out(run)
        if run.no_optimum is not None:
            raise NumericalError  # only fractions can tell "just infeasible" from "just feasible"
        if procedure.verify is not None:
            procedure.verify(run)

    _perform(carry_out_and_verify, run)
    return run


def _perform(work: Callable[[_Run], None], run: _Run) -> None:
    """Do the work, and note in the run why it stopped. An exact run uses floats only to rank and to guess."""
    on_overflow: Literal["raise", "ignore"] = "raise" if run.model.arithmetic is FLOAT else "ignore"
    try:
        with np.errstate(all=on_overflow, under="ignore"):
            work(run)
    except FloatingPointError:
        run.stopped = NumericalError()
    except AnalysisStopped as reason:
        run.stopped = reason.with_traceback(None)


def _check_range(rounded: Model) -> None:
    """Raise `NumericalError` if the data are so large or so small that products of them would leave the floats."""
    for numbers in (rounded.region.rows, rounded.uncertainty_set.polyhedron.rows, rounded.objective_matrix):
        sizes = np.abs(numbers[numbers != 0])
        if len(sizes) and not 1 / _FLOAT_RANGE < sizes.min() <= sizes.max() < _FLOAT_RANGE:
            raise NumericalError
