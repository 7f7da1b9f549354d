"""The experiments. To add one, add an entry to `EXPERIMENTS`; the window and the script follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from explorer.engine.budget import GaveUp
from explorer.engine.problem import Problem
from explorer.engine.robustness.analysis import Method, analyse
from explorer.engine.robustness.outer import Rule
from explorer.experiments.problems import necessary_problem
from explorer.experiments.sizes import Size, read_sizes


@dataclass(frozen=True)
class Contender:
    label: str
    solve: Callable[[Problem], object]  # raises `GaveUp` unless it reaches the answer


@dataclass(frozen=True)
class Experiment:
    title: str
    note: str
    generate: Callable[[Size, np.random.Generator], Problem]
    methods: Mapping[str, Contender]
    sizes: tuple[Size, ...]


class WrongAnswer(GaveUp):
    """A method contradicted what is known of a problem from the way it was made."""


def _proving(label: str, method: Method, rule: Rule = "first") -> Contender:
    def solve(problem: Problem) -> None:
        run = analyse(problem, "float", method, rule)
        if run.status != "necessary":
            raise run.gave_up or WrongAnswer

    return Contender(label, solve)


_TESTS_OF_NECESSITY = {
    "listing": _proving("Listing", "listing"),
    "outer": _proving("Outer, first", "outer"),
    "deepest": _proving("Outer, deepest", "outer", "deepest"),
    "rows": _proving("Rows", "rows"),
}

EXPERIMENTS = {
    "comparison": Experiment(
        "Listing against cutting",
        "The sizes of Table 1 in Gao and Inuiguchi (2023). Every problem has a necessarily optimal plan, "
        "so each method must finish its proof.",
        necessary_problem,
        _TESTS_OF_NECESSITY,
        read_sizes("3x5x10 3x5x12 3x6x15 3x6x16 4x7x18 4x7x20 4x8x21 4x8x24 4x8x25"),
    ),
    "growth": Experiment(
        "Growth with size",
        "After Figure 5 in Gao and Inuiguchi (2023): the same kind of problem, until covers have too many vertices.",
        necessary_problem,
        _TESTS_OF_NECESSITY,
        read_sizes("3x6x18 4x8x24 5x10x30 6x12x36 7x14x42 8x16x48 10x20x60 12x24x72"),
    ),
}
