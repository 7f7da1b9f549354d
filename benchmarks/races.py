"""The analyses against plain SciPy programs on the same dense problems, as a Markdown table."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.spatial import HalfspaceIntersection
from threadpoolctl import threadpool_limits

import explorer
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.engine.numeric.types import Array
from explorer.experiments.generators import regret_problem
from explorer.experiments.sizes import Size

SEEDS = range(3)
SHARE_OF_THE_CONE = 0.6
GAP = 1e-7


class Polytope(NamedTuple):
    """The points with normals @ point <= offsets."""

    normals: Array
    offsets: Array

    def best(self, direction: Array) -> Array:
        return np.asarray(linprog(-direction, self.normals, self.offsets, bounds=(None, None)).x)

    def centre(self) -> Array:
        lifted = np.column_stack([self.normals, np.linalg.norm(self.normals, axis=1)])
        return Polytope(lifted, self.offsets).best(np.eye(lifted.shape[1])[-1])[:-1]

    def vertices(self) -> Array:
        return HalfspaceIntersection(np.column_stack([self.normals, -self.offsets]), self.centre()).intersections

    def edges_at_optimum(self, direction: Array) -> Array:
        slacks = self.offsets - self.normals @ self.best(direction)
        return -np.linalg.inv(self.normals[slacks.argsort()[: len(direction)]]).T


def random_sets(size: Size, seed: int) -> tuple[Polytope, Polytope]:
    model = Model(regret_problem(size, np.random.default_rng(seed)), FLOAT)
    return Polytope(model.region.normals, model.region.offsets), Polytope(
        model.uncertainty_set.polyhedron.normals, model.uncertainty_set.polyhedron.offsets
    )


def sets_with_a_necessary_optimum(size: Size, seed: int) -> tuple[Polytope, Polytope]:
    """Return random sets with Φ shrunk about its centre into one cone, so that every method must finish its proof."""
    region, costs = random_sets(size, seed)
    centre = costs.centre()
    room = min(-edge @ centre / (edge @ (costs.best(edge) - centre)) for edge in region.edges_at_optimum(centre))
    at_centre = costs.normals @ centre
    return region, Polytope(costs.normals, at_centre + SHARE_OF_THE_CONE * room * (costs.offsets - at_centre))


def verdict_by_linprog(region: Polytope, costs: Polytope) -> bool:
    return all(edge @ costs.best(edge) <= GAP for edge in region.edges_at_optimum(costs.centre()))


def verdict_by_qhull(region: Polytope, costs: Polytope) -> bool:
    return bool((costs.vertices() @ region.edges_at_optimum(costs.centre()).T <= GAP).all())


def regret_by_qhull(region: Polytope, costs: Polytope) -> float:
    """List the vertices of both sets, and then add the worst scenario to a master LP until none is worse."""
    scenarios, plans = costs.vertices(), region.vertices()
    optima = np.concatenate([(part @ plans.T).max(axis=1) for part in np.array_split(scenarios, 500)])
    master = Polytope(np.column_stack([region.normals, np.zeros(len(region.offsets))]), region.offsets)
    worst = 0
    while True:
        row = np.append(-scenarios[worst], -1)
        master = Polytope(np.vstack([master.normals, row]), np.append(master.offsets, -optima[worst]))
        *plan, level = master.best(-np.eye(len(row))[-1])
        regrets = optima - scenarios @ plan
        worst = regrets.argmax()
        if regrets[worst] <= level + GAP * abs(optima).max():
            return float(level)


class Race(NamedTuple):
    command: str
    options: dict[str, Any]
    size: Size
    baseline: Callable[[Polytope, Polytope], bool | float]


OUTER = {"engine": "float", "method": "outer", "rule": "deepest"}
RACES = [
    Race("solve", {}, Size(24, 8, 25), verdict_by_linprog),
    Race("solve", {}, Size(300, 100, 300), verdict_by_linprog),
    Race("regret", {}, Size(40, 10, 40), regret_by_qhull),
    Race("solve", {"engine": "float"}, Size(24, 8, 25), verdict_by_linprog),
    Race("solve", OUTER, Size(24, 8, 25), verdict_by_qhull),
    Race("solve", OUTER, Size(36, 12, 40), verdict_by_qhull),
]


def run(race: Race, seed: int) -> tuple[str, float, float]:
    """Return the engine that answered, its seconds, and the baseline's. Both must give the same answer."""
    region, costs = (sets_with_a_necessary_optimum if race.command == "solve" else random_sets)(race.size, seed)
    free = [(None, None)] * race.size.n
    problem = explorer.from_arrays(*region, G=costs.normals, g=costs.offsets, bounds=free)
    answer = getattr(explorer, race.command)(problem, **race.options)
    began = time.perf_counter()
    expected = race.baseline(region, costs)
    baseline_seconds = time.perf_counter() - began
    found = answer.status == "necessary" if race.command == "solve" else float(answer.regret)
    if not np.isclose(found, expected, rtol=1e-5):
        raise SystemExit(f"{race.command} gave {found}, and {race.baseline.__name__} gave {expected}.")
    return answer.engine, answer.seconds, baseline_seconds


def main() -> None:
    threadpool_limits(1, "blas")
    run(RACES[0], 0)  # imports what is loaded on first use
    print(
        "| Command | Options | n | p | Engine | Time, ms | Against | Times as fast |\n|---|---|--:|--:|---|--:|---|--:|"
    )
    for race in RACES:
        engines, ours, theirs = zip(*map(partial(run, race), SEEDS), strict=True)
        options = ", ".join(race.options.values()) or "default"
        ratio = statistics.median(np.divide(theirs, ours))
        print(
            f"| `{race.command}` | {options} | {race.size.n} | {race.size.p} | {' or '.join(sorted({*engines}))} "
            f"| {1000 * statistics.median(ours):.0f} | {race.baseline.__name__.partition('by_')[2]} | {ratio:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
