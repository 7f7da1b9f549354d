"""Exact against float time by problem size, as a Markdown table."""

import statistics
import time

import numpy as np

from explorer.engine.driver import Engine
from explorer.engine.problem import Problem
from explorer.engine.robustness.run import analyse
from explorer.formats.arrays import from_arrays

VARIABLE_COUNTS = (2, 4, 6, 10, 14, 20, 28)
SEEDS = range(5)


def dense_problem(size: int, seed: int) -> Problem:
    """As many dense rows as variables; the range is a narrow box cut by as many rows again."""
    random = np.random.default_rng(seed)
    rows = random.integers(1, 100, (size, size)) + 50 * size * np.eye(size, dtype=int)
    centre = 1000 * rows.sum(axis=0)  # makes every row tight at the optimum
    cuts = random.integers(-9, 10, (size, size))
    normals = np.vstack([np.eye(size, dtype=int), -np.eye(size, dtype=int), cuts])
    room = np.abs(normals).sum(axis=1) * np.repeat([100, 100, 40], size)
    return from_arrays(rows, rows.sum(axis=1), G=normals, g=normals @ centre + room)


def milliseconds(problem: Problem, engine: Engine) -> float:
    start = time.perf_counter()
    analyse(problem, engine)
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    analyse(dense_problem(2, 0), "exact")  # imports SymPy
    print("| Variables | Entries | Exact, ms | Float, ms |\n|--:|--:|--:|--:|")
    for size in VARIABLE_COUNTS:
        problems = [dense_problem(size, seed) for seed in SEEDS]
        exact = statistics.median(milliseconds(problem, "exact") for problem in problems)
        rounded = statistics.median(milliseconds(problem, "float") for problem in problems)
        print(f"| {size} | {5 * size * size} | {exact:.0f} | {rounded:.0f} |", flush=True)


if __name__ == "__main__":
    main()
