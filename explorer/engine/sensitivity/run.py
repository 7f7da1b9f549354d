"""The sensitivity analysis from start to end."""

from dataclasses import dataclass
from functools import partial

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.driver import Engine, Procedure, Run, run_verified
from explorer.engine.model.candidate import NoOptimum, find_no_optimum, find_reference_optimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.engine.sensitivity.ranging import EntryRanging, Ranging, SensitivityRanges, stated_value
from explorer.engine.sensitivity.rhs import with_every_bound
from explorer.engine.sensitivity.what_if import Change, Reoptimisation, what_if

MAX_TABLEAU_ENTRIES = 8_000_000


@dataclass(eq=False, kw_only=True)
class SensitivityRun(Run):
    """The optimum at one objective, its ranges, and the answer to a what-if if one was asked."""

    checks_each_finding = True

    reference: Array | None = None  # the parameters of the objective that is analysed
    ranges: SensitivityRanges | None = None
    rows: list[Ranging] | None = None  # these three are those of `ranges`, set as each is finished
    costs: list[Ranging] | None = None
    entries: list[EntryRanging] | None = None
    what_if: Reoptimisation | None = None

    @property
    def progress(self) -> int:
        return sum(part is not None for part in (self.ranges, self.rows, self.costs, self.entries))


def tableau_size(problem: Problem) -> int:
    """Return an estimate of the number of entries in the tableau."""
    size = len(problem.variables)
    return (len(problem.constraints) + len(problem.bounds) + size) * size


def analyse(problem: Problem, engine: Engine, change: Change | None = None) -> SensitivityRun:
    """Find the optimum and all its ranges, and reoptimise after `change` if one is given.

    A tableau in floats checks its own entries, so a finished run needs no further check.
    """
    return run_verified(Procedure[SensitivityRun](_start, partial(_carry_out, change), None), problem, engine)


def _start(model: Model) -> SensitivityRun:
    return SensitivityRun(model=model, method="parametric-simplex")


def _carry_out(change: Change | None, run: SensitivityRun) -> None:
    checkpoint()
    model, exact = run.model, run.model.exact
    run.no_optimum = find_no_optimum(model)
    if run.no_optimum:
        return
    with_bounds, reference = with_every_bound(model), exact.uncertainty_set.nominal_point
    if reference is None:
        raise NumericalError  # Φ only seemed to hold a point in floats
    if (ranges := SensitivityRanges.of(with_bounds, exact.objective(reference))) is None:
        if model is not exact:
            raise NumericalError
        if isinstance(optimum := find_reference_optimum(model), NoOptimum):
            run.no_optimum = optimum
            return
        reference = optimum.reference
        ranges = SensitivityRanges.of(with_bounds, model.objective(reference))
        assert ranges is not None
    stated_value(model, ranges.tableau)  # raises if it has lost its digits
    run.reference, run.ranges = model.arithmetic.array(reference), ranges
    run.rows = ranges.rows
    run.costs = ranges.costs
    run.entries = ranges.entries
    if change is not None:
        reoptimisation = what_if(ranges, change)
        stated_value(reoptimisation.model, reoptimisation.end.tableau)
        run.what_if = reoptimisation
