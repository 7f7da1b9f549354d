"""The sensitivity analysis from start to end."""

from dataclasses import dataclass
from functools import partial

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.driver import Engine, Procedure, Run, run_verified
from explorer.engine.model.candidate import NoOptimum, find_no_optimum, find_reference_optimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.engine.sensitivity.ranging import Entry, Ranging, SensitivityRanges, stated_value
from explorer.engine.sensitivity.rhs import with_every_bound
from explorer.engine.sensitivity.what_if import Change, Reoptimisation, what_if

MAX_TABLEAU_ENTRIES = 8_000_000


@dataclass(eq=False, kw_only=True)
class SensitivityRun(Run):
    checks_each_finding = True

    reference: Array | None = None  # the parameters at which the study is made
    ranges: SensitivityRanges | None = None
    rows: list[Ranging] | None = None  # these three are the study's, once it has worked them out
    costs: list[Ranging] | None = None
    entries: list[Entry] | None = None
    what_if: Reoptimisation | None = None

    @property
    def progress(self) -> int:
        return sum(part is not None for part in (self.ranges, self.rows, self.costs, self.entries))


def tableau_size(problem: Problem) -> int:
    size = len(problem.variables)
    return (len(problem.constraints) + len(problem.bounds) + size) * size


def analyse(problem: Problem, engine: Engine, change: Change | None = None) -> SensitivityRun:
    """A tableau in floats checks its own entries, so a finished run needs no further check."""
    return run_verified(Procedure[SensitivityRun](_start, partial(_carry_out, change), None), problem, engine)


def _start(model: Model) -> SensitivityRun:
    return SensitivityRun(model=model, method="parametric-simplex")


def _carry_out(change: Change | None, run: SensitivityRun) -> None:
    checkpoint()
    model, exact = run.model, run.model.exact
    run.no_optimum = find_no_optimum(model)
    if run.no_optimum:
        return
    whole, reference = with_every_bound(model), exact.uncertainty_set.nominal_point
    if reference is None:
        raise NumericalError  # Φ only seemed to hold a point in floats
    if (study := SensitivityRanges.of(whole, exact.objective(reference))) is None:
        if model is not exact:
            raise NumericalError
        if isinstance(optimum := find_reference_optimum(model), NoOptimum):
            run.no_optimum = optimum
            return
        reference = optimum.reference
        study = SensitivityRanges.of(whole, model.objective(reference))
        assert study is not None
    stated_value(model, study.tableau)  # raises if it has lost its digits
    run.reference, run.ranges = model.arithmetic.array(reference), study
    run.rows = study.rows
    run.costs = study.costs
    run.entries = study.entries
    if change is not None:
        way = what_if(study, change)
        stated_value(way.model, way.end.tableau)
        run.what_if = way
