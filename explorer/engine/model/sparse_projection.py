"""What pictures need of a set that is too large for a matrix: projections, sections and some walls of a cone."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.geometry.projection import projection_from_supports
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.model.basic_solution import BasicSolution
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.sparse_vector import Vector, dot
from explorer.engine.numeric.types import Array

_MAX_EDGES_TRIED = 40


class SparseSet:
    """A non-empty set that is given by sparse constraints."""

    def __init__(self, program: SparseLP) -> None:
        self._program = program

    @cached_property
    def _solver(self) -> VerifiedHighs:
        return VerifiedHighs(self._program)

    def projection(self, rows: Array) -> Polyhedron | None:
        """Return the image of the set under the linear map with these rows."""
        return projection_from_supports(self._farthest, rows)

    def section(self, axes: Sequence[int], anchor: Array) -> Polyhedron:
        """Return the section along these axes through `anchor`, a point of the set."""
        program, point = self._program, as_floats(anchor)
        low, high = program.float_bounds
        normals = np.concatenate([np.equal.outer(np.arange(program.size), axes), program.matrix[:, axes].toarray()])
        values, matters = np.concatenate([point, program.matrix @ point]), normals.any(axis=1)
        normals = np.concatenate([normals[matters], -normals[matters]])
        # Measured from the anchor, so that rounding cannot put it outside.
        room = np.maximum(np.concatenate([(high - values)[matters], (values - low)[matters]]), 0)
        normals, room = normals[np.isfinite(room)], room[np.isfinite(room)]
        return Polyhedron.of_inequalities(FLOAT, normals, room + normals @ point[list(axes)])

    def _farthest(self, direction: Array) -> Array | None:
        program = self._program
        low, high = program.float_bounds
        if not program.rows and np.isfinite(low).all() and np.isfinite(high).all():
            return np.append(np.where(direction > 0, high, low), 1.0)
        if (estimate := self._solver.rounded.estimate(direction)) is None:
            raise NumericalError
        return np.append(estimate[0][: program.size], float(not estimate[1]))


def cone_rows(candidate: BasicSolution, moves: Sequence[Vector], count: int) -> list[tuple[Vector, Array]]:
    """Return up to `count` feasible moves, each with the row (a, −b) of its gain, which the optimality cone obeys.

    The given moves come first, and then the edges of the basis. No two rows are parallel.
    """
    model, found = candidate.model, dict[bytes, tuple[Vector, Array]]()
    costs = model.uncertainty_set
    reach = np.ones(costs.dimension) if costs.radius is None else as_floats(costs.radius)
    for move in chain(moves, _feasible_edges(candidate)):
        row = as_floats(np.append(model.sparse_objective.slopes(move), dot(model.sparse_objective.constants, move)))
        if size := np.abs(row[:-1]) @ reach:
            found.setdefault((row / size).round(9).tobytes(), (move, row))
        if len(found) == count:
            break
    return list(found.values())


def _feasible_edges(candidate: BasicSolution) -> Iterator[Vector]:
    """Yield the edges of the basis that can be followed, those that lose least first."""
    basis, freedom = candidate.basis, candidate.freedom
    losses = basis.reduced_costs(candidate.model.sparse_objective.at(candidate.reference))
    columns = [column for column in np.flatnonzero(np.abs(freedom) == 1).tolist() if column not in basis.position]
    for column in sorted(columns, key=lambda edge: abs(losses.get(edge, 0)))[:_MAX_EDGES_TRIED]:
        edge = basis.edge(column, int(freedom[column]))
        if all(basis.can_move(moved, 1 if rate > 0 else -1) for moved, rate in edge.items()):
            yield edge
