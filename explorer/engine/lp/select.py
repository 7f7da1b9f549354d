"""The choice of a back end for a dense linear program."""

from collections.abc import Callable, Iterator
from itertools import repeat

from explorer.engine.lp.base import LPSolver, Optimum, Unbounded
from explorer.engine.lp.batch_simplex import maximize_batch, suits_a_batch
from explorer.engine.lp.guided_simplex import GuidedSimplex
from explorer.engine.lp.highs import Highs
from explorer.engine.lp.system import LinearSystem
from explorer.engine.lp.tableau_simplex import TableauSimplex
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.engine.numeric.types import Array

_MAX_ENTRIES_PIVOTED = 100  # up to here, an exact tableau is quicker than asking HiGHS for a basis


def make_solver(system: LinearSystem) -> LPSolver:
    """Return the back end that suits the arithmetic and the size of a system."""
    if system.arithmetic is FLOAT:
        return Highs.of(system)
    if system.normals.size <= _MAX_ENTRIES_PIVOTED or system.dimension <= 3:
        return TableauSimplex(system)
    return GuidedSimplex(system)


def maximize_many(
    system: LinearSystem,
    objectives: Array,
    maximize_one: Callable[[Array], Optimum | Unbounded],
    find_inner_point: Callable[[], Array | None],
) -> Iterator[Optimum | Unbounded]:
    """Yield the outcome for each row of `objectives` over a feasible system, in a batch where that is quicker.

    A batch starts from a point at which no row is active, which `find_inner_point` returns if there is one.
    Whatever no batch solves goes to `maximize_one`.
    """
    optima: Iterator[Optimum | None] = repeat(None, len(objectives))
    if system.arithmetic is FLOAT and suits_a_batch(system) and (start := find_inner_point()) is not None:
        optima = maximize_batch(system.normals, system.offsets, start, objectives)
    for objective, optimum in zip(objectives, optima, strict=True):
        yield optimum or maximize_one(objective)
