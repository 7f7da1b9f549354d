"""How much memory a run takes before it stops at the budget for vertices, and how long Cancel may have to wait.

Each case runs in a fresh process. It needs a Unix system, for `resource`.
"""

import multiprocessing
import resource
import sys
import time
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from explorer.engine.control import run_limits
from explorer.engine.geometry.double_description import MEMORY_BUDGET
from explorer.engine.robustness.run import Method, analyse
from explorer.experiments.generators import necessary_problem
from explorer.experiments.sizes import Size


class Case(NamedTuple):
    method: Method
    size: Size


CASES = [Case("outer", Size(10, 20, 70)), Case("outer", Size(20, 40, 120)), Case("listing", Size(7, 14, 100))]


class CheckpointClock:
    """A signal that is never set, and notes the longest time for which nobody asked."""

    def __init__(self) -> None:
        self.longest_wait, self._last_asked = 0.0, time.perf_counter()

    def is_set(self) -> bool:
        now = time.perf_counter()
        self.longest_wait, self._last_asked = max(self.longest_wait, now - self._last_asked), now
        return False


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(case: Case) -> str:
    threadpool_limits(1, "blas")
    problem = necessary_problem(case.size, np.random.default_rng(0))
    before, clock = peak_megabytes(), CheckpointClock()
    with run_limits(cancel=clock):
        run = analyse(problem, "float", case.method)
    ending = type(run.stopped).__name__ if run.stopped else run.status
    sizes = f"{case.size.n} | {case.size.p}"
    return f"| `{case.method}` | {sizes} | {ending} | {peak_megabytes() - before:.0f} | {clock.longest_wait:.2f} |"


def main() -> None:
    print(f"The budget is {MEMORY_BUDGET / 1e6:.0f} MB.\n")
    print(
        "| Method | n | p | Ending | Growth of the peak, MB | Longest wait for Cancel, s |\n|---|--:|--:|---|--:|--:|"
    )
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for row in pool.imap(measure, CASES):
            print(row, flush=True)


if __name__ == "__main__":
    main()
