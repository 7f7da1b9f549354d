"""List the experiments. To add one, add an entry to `EXPERIMENTS`; the window and the script follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from explorer.engine.control import AnalysisStopped
from explorer.engine.minimax import run as minimax
from explorer.engine.minimax.criteria import REGRET
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.engine.problem import Problem
from explorer.engine.robustness.outer_approximation import Rule
from explorer.engine.robustness.run import Method, analyse
from explorer.experiments.generators import necessary_problem, regret_problem
from explorer.experiments.sizes import Size, read_sizes


@dataclass(frozen=True)
class TimedMethod:
    """A contender is one of the methods that an experiment times."""

    label: str
    solve: Callable[[Problem], object]  # raises `AnalysisStopped` unless it reaches the answer


@dataclass(frozen=True)
class Experiment:
    """An experiment gives a generator of random problems, the methods to time on them, and the default sizes."""

    title: str
    note: str
    generate: Callable[[Size, np.random.Generator], Problem]
    methods: Mapping[str, TimedMethod]
    sizes: tuple[Size, ...]
    has_equations: bool = True  # fewer than variables; otherwise more inequalities than variables bound X


class WrongAnswer(AnalysisStopped):
    """A method contradicted what is known of a problem from the way it was made."""


def _necessity_test(label: str, method: Method, rule: Rule = "first") -> TimedMethod:
    def solve(problem: Problem) -> None:
        run = analyse(problem, "float", method, rule)
        if run.status != "necessary":
            raise run.stopped or WrongAnswer

    return TimedMethod(label, solve)


def _regret_method(label: str, method: minimax.MethodName, first_cut: bool = False) -> TimedMethod:
    def solve(problem: Problem) -> None:
        # The check of a result is another search, which would hide the differences between the methods.
        run = minimax.run_method(Model(problem, FLOAT), method, REGRET, first_cut)
        if run.status != "optimal":
            raise run.stopped or WrongAnswer

    return TimedMethod(f"{label}, first" if first_cut else label, solve)


_REGRET_METHODS = {
    "two-phase": _regret_method("Two-phase", "two-phase"),
    "bilevel": _regret_method("Bilevel", "bilevel"),
    "outer": _regret_method("Outer", "outer"),
    "combined": _regret_method("Combined", "combined"),
    "bilevel-first": _regret_method("Bilevel", "bilevel", first_cut=True),
    "outer-first": _regret_method("Outer", "outer", first_cut=True),
    "cutting-first": _regret_method("Cutting", "cutting", first_cut=True),
    "combined-first": _regret_method("Combined", "combined", first_cut=True),
}
_NECESSITY_TESTS = {
    "listing": _necessity_test("Listing", "listing"),
    "outer": _necessity_test("Outer, first", "outer"),
    "deepest": _necessity_test("Outer, deepest", "outer", "deepest"),
    "rows": _necessity_test("Rows", "rows"),
}

EXPERIMENTS = {
    "comparison": Experiment(
        "Listing against cutting",
        "The sizes of Table 1 in Gao and Inuiguchi (2023). Every problem has a necessarily optimal plan, "
        "so each method must finish its proof. Rows solves one LP for each row of the cone.",
        necessary_problem,
        _NECESSITY_TESTS,
        read_sizes("3x5x10 3x5x12 3x6x15 3x6x16 4x7x18 4x7x20 4x8x21 4x8x24 4x8x25"),
    ),
    "growth": Experiment(
        "Growth with size",
        "After Figure 5 in Gao and Inuiguchi (2023): the same kind of problem, until covers have too many vertices.",
        necessary_problem,
        _NECESSITY_TESTS,
        read_sizes("3x6x18 4x8x24 5x10x30 6x12x36 7x14x42 8x16x48 10x20x60 12x24x72"),
    ),
    "regret": Experiment(
        "Minimax regret",
        "The eight variants of Inuiguchi and Tanino (2001) on their random problems, with δ = 4(n − 1).",
        regret_problem,
        _REGRET_METHODS,
        read_sizes("6x3x6 8x4x8 10x5x10 15x5x15 20x5x20"),
        has_equations=False,
    ),
}
