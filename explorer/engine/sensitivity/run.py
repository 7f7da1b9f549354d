"""The sensitivity analysis from start to end."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from explorer.engine.control import checkpoint, report_finding
from explorer.engine.driver import Engine, Procedure, Run, is_small
from explorer.engine.model.candidate import NoOptimum, find_no_optimum, find_reference_optimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.memory import allocating_in_bulk
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Constraint, Problem
from explorer.engine.robustness.polytope_search import inner_point
from explorer.engine.robustness.sparse_method import analyse_sparse
from explorer.engine.sensitivity import what_if as tableau_what_if
from explorer.engine.sensitivity.changes import Change, WhatIf
from explorer.engine.sensitivity.hundred_percent_rule import RuleCheck, check_rule
from explorer.engine.sensitivity.ranging import EntryRanging, Ranges, Ranging
from explorer.engine.sensitivity.rhs import with_every_bound
from explorer.engine.sensitivity.sparse import what_if as sparse_what_if
from explorer.engine.sensitivity.sparse.ranges import SparseRanges
from explorer.engine.sensitivity.tableau_ranges import TableauRanges

_FEW_VARIABLES, _MAX_ENTRIES_FOR_FEW = 12, 5000  # a problem that can be drawn keeps its tableau for longer
_MAX_ENTRIES_OF_A_DENSE_RANGE = 250_000


@dataclass(eq=False, kw_only=True)
class SensitivityRun(Run):
    """The optimum at one objective, its ranges, and the answer to a what-if if one was asked."""

    conflict: list[Constraint] = field(default_factory=list)  # why a large model has no plan, or Φ no point
    reference: Array | None = None  # the parameters of the objective that is analysed
    ranges: Ranges | None = None
    rows: list[Ranging] | None = None  # these three are those of `ranges`, set as each is finished
    costs: list[Ranging] | None = None
    entries: list[EntryRanging] | None = None
    what_if: WhatIf | None = None
    rule: RuleCheck | None = None  # for several changes, if it applies to them

    @property
    def progress(self) -> int:
        return sum(part is not None for part in (self.ranges, self.rows, self.costs, self.entries))


def has_tableau(problem: Problem) -> bool:
    """Return whether a problem is small enough to be analysed on its exact tableau."""
    size = len(problem.variables)
    return is_small(problem) or (size <= _FEW_VARIABLES and size * len(problem.constraints) <= _MAX_ENTRIES_FOR_FEW)


def analyse(problem: Problem, engine: Engine, changes: Sequence[Change] = ()) -> SensitivityRun:
    """Find the optimum and all its ranges, and reoptimise after any `changes`.

    Only the ranges of a large model are ever found in floats. They check themselves, so the run needs no check.
    """
    rounds = engine == "float" or (engine == "auto" and not is_small(problem))
    procedure = Procedure[SensitivityRun](_start, partial(_carry_out, changes, rounds), None)
    with allocating_in_bulk():
        run = procedure.attempt(Model(problem, EXACT))
    run.engine = "float" if rounds else "exact"
    return run


def cost_ranges(model: Model, reference: Array) -> tuple[Array, list[Ranging]] | None:
    """Return an exact optimal plan at a point of Φ and the ranging of each cost, or None if there is no optimum.

    The `ends` of a ranging are floats or fractions, between which that plan stays optimal. Where plans tie, another
    analysis may have chosen another one. Raises `AnalysisStopped`.
    """
    ranges = SparseRanges.of(Model(model.problem, EXACT), EXACT.array(reference), not is_small(model.problem))
    return None if ranges is None else (ranges.plan, ranges.costs)


def _start(model: Model) -> SensitivityRun:
    return SensitivityRun(model=model, method="parametric-simplex")


def _carry_out(changes: Sequence[Change], rounds: bool, run: SensitivityRun) -> None:
    checkpoint()
    ranges = _solve_small(run) if has_tableau(run.model.problem) else _solve_large(run, rounds)
    if ranges is None:
        return
    run.ranges = ranges
    report_finding(run)
    run.rows = ranges.rows
    run.costs = ranges.costs
    report_finding(run)
    run.entries = ranges.entries
    if not changes:
        return
    if isinstance(ranges, TableauRanges):
        run.what_if = tableau_what_if.what_if(ranges, changes)
    else:
        run.what_if = sparse_what_if.what_if(ranges, changes)
    if len(changes) > 1:
        run.rule = check_rule(ranges, run.what_if)


def _solve_small(run: SensitivityRun) -> TableauRanges | None:
    model = run.model
    run.no_optimum = find_no_optimum(model)
    if run.no_optimum:
        return None
    with_bounds, run.reference = with_every_bound(model), model.uncertainty_set.nominal_point
    assert run.reference is not None
    if ranges := TableauRanges.of(with_bounds, model.objective(run.reference)):
        return ranges
    if isinstance(optimum := find_reference_optimum(model), NoOptimum):
        run.no_optimum = optimum
        return None
    run.reference = optimum.reference
    return TableauRanges.of(with_bounds, model.objective(run.reference))


def _solve_large(run: SensitivityRun, rounds: bool) -> SparseRanges | None:
    model, problem, costs = run.model, run.model.problem, run.model.uncertainty_set
    if problem.has_interval_constraints:
        run.no_optimum = NoOptimum("not-applicable")
        return None
    is_dense = len(problem.parameters) * problem.uncertainty_row_count <= _MAX_ENTRIES_OF_A_DENSE_RANGE
    run.reference = costs.nominal_point if is_dense or costs.centre is not None else inner_point(costs.sparse_lp)
    if run.reference is not None and (ranges := SparseRanges.of(model, run.reference, rounds)):
        return ranges
    # `solve` finds out why there is no optimum, or else a point of Φ that has one.
    solved = analyse_sparse(problem, finds_tolerance=False)
    run.no_optimum, run.conflict = solved.no_optimum, solved.conflict
    if solved.candidate is None:
        run.stopped = solved.stopped
        return None
    run.reference = solved.candidate.reference
    return SparseRanges.of(model, run.reference, rounds)
