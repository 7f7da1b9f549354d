"""Chooses between the dense and the sparse way to the regret or the rate."""

from typing import Literal

from explorer.engine.control import NumericalError
from explorer.engine.driver import Engine
from explorer.engine.minimax import run as dense
from explorer.engine.minimax.criteria import Goal
from explorer.engine.minimax.result import MAX_PARAMETERS_LISTED, MinimaxRun
from explorer.engine.minimax.sparse import run as sparse
from explorer.engine.minimax.sparse.result import SparseMinimaxRun
from explorer.engine.problem import Problem
from explorer.engine.robustness.sparse_method import is_large_and_sparse

AnyMethod = Literal[dense.MethodName, "sparse"]
_MAX_ENTRIES_LISTED = 5_000  # of X's matrix, up to which an LP at each vertex of a small Φ is quick
_MAX_ENTRIES_RETRIED = 200_000


def goes_sparse(problem: Problem, engine: Engine, method: AnyMethod) -> bool:
    """Return whether a run keeps to sparse matrices, at least at first."""
    if problem.has_interval_constraints or method not in ("auto", "sparse"):
        return False
    if method == "sparse":
        return True
    is_hard = len(problem.parameters) > MAX_PARAMETERS_LISTED or _entries(problem) > _MAX_ENTRIES_LISTED
    return engine != "exact" and is_hard and is_large_and_sparse(problem)


def analyse(
    problem: Problem, engine: Engine, method: AnyMethod, goal: Goal, first_cut: bool = False
) -> MinimaxRun | SparseMinimaxRun:
    """Find the plan that is best for the goal. Where the sparse method cannot finish, `auto` tries a dense one."""
    if not goes_sparse(problem, engine, method):
        return dense.analyse(problem, engine, "auto" if method == "sparse" else method, goal, first_cut)
    run = sparse.analyse(problem, goal, may_round=engine != "exact")
    is_stuck = isinstance(run.stopped, NumericalError) or run.refusal == "unbounded range"
    if method == "sparse" or not is_stuck or _entries(problem) > _MAX_ENTRIES_RETRIED:
        return run
    retried = dense.analyse(problem, engine, "auto", goal, first_cut)
    return run if retried.stopped and run.proven_bound is not None else retried


def _entries(problem: Problem) -> int:
    return len(problem.variables) * (len(problem.constraints) + len(problem.bounds))
