"""An exact LU factorisation of a sparse square matrix. A solve costs what it touches, not the size of the matrix."""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from explorer.engine.control import checkpoint
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, dot
from explorer.engine.numeric.types import Scalar

_Triangle: TypeAlias = list[list[tuple[int, Scalar]]]  # for each step, the other steps that it feeds


class Singular(Exception):
    def __init__(self, columns: list[int], rows: list[int]) -> None:
        """Those that found no pivot."""
        self.columns, self.rows = columns, rows


class SparseLU:
    def __init__(self, columns: Sequence[Vector]) -> None:
        steps = _eliminate(columns)
        self._rows, self._columns = [step[0] for step in steps], [step[1] for step in steps]
        self._step_of_row = {row: step for step, row in enumerate(self._rows)}
        self._step_of_column = {column: step for step, column in enumerate(self._columns)}
        self._pivots = [step[2] for step in steps]
        self._lower = [[(self._step_of_row[row], value) for row, value in step[3].items()] for step in steps]
        self._upper = [[(self._step_of_column[column], value) for column, value in step[4].items()] for step in steps]
        self._lower_transposed, self._upper_transposed = _transposed(self._lower), _transposed(self._upper)
        self._exchanges: list[tuple[int, Vector]] = []

    @property
    def exchange_count(self) -> int:
        return len(self._exchanges)

    def exchange(self, position: int, solved: Vector) -> None:
        """Put a column in the place of another. `solved` is what `solve` gave for it."""
        self._exchanges.append((position, solved))

    def solve(self, right: Vector) -> Vector:
        values = _sweep({self._step_of_row[row]: value for row, value in right.items()}, self._lower, 1)
        values = _sweep(values, self._upper_transposed, -1, self._pivots)
        solution = {self._columns[step]: value for step, value in values.items()}
        for position, solved in self._exchanges:
            if position in solution:
                share = solution[position] / solved[position]
                add_multiple(solution, solved, -share)
                solution[position] = share
        return solution

    def solve_transposed(self, right: Vector) -> Vector:
        right = dict(right)
        for position, solved in reversed(self._exchanges):
            own = right.pop(position, 0)
            if value := (own - dot(solved, right)) / solved[position]:
                right[position] = value
        values = _sweep(
            {self._step_of_column[each]: value for each, value in right.items()}, self._upper, 1, self._pivots
        )
        return {self._rows[step]: value for step, value in _sweep(values, self._lower_transposed, -1).items()}


def _sweep(values: Vector, triangle: _Triangle, order: int, pivots: Sequence[Scalar] | None = None) -> Vector:
    """Substitution through the steps that turn out to be non-zero, ascending (1) or descending (−1)."""
    checkpoint()
    waiting, result = [order * step for step in values], {}
    heapify(waiting)
    while waiting:
        step = order * heappop(waiting)
        if not (value := values[step]):
            continue
        value = result[step] = value / pivots[step] if pivots else value
        for other, weight in triangle[step]:
            if other in values:
                values[other] -= weight * value
            else:
                values[other] = -weight * value
                heappush(waiting, order * other)
    return result


def _transposed(triangle: _Triangle) -> _Triangle:
    transposed: _Triangle = [[] for _ in triangle]
    for step, entries in enumerate(triangle):
        for other, value in entries:
            transposed[other].append((step, value))
    return transposed


def _eliminate(columns: Sequence[Vector]) -> list[tuple[int, int, Scalar, Vector, Vector]]:
    """Each step: row, column, pivot, the multipliers by row, and the rest of the pivot row. Short lines go first."""
    rows: dict[int, Vector] = {row: {} for row in range(len(columns))}
    holders = {column: set(entries) for column, entries in enumerate(columns)}
    for column, entries in enumerate(columns):
        for row, value in entries.items():
            rows[row][column] = value
    by_length = [(len(entries), column) for column, entries in holders.items()]
    heapify(by_length)
    single_rows = [row for row, entries in rows.items() if len(entries) == 1]
    steps = []
    while single_rows or by_length:
        if single_rows:
            if len(rows.get(row := single_rows.pop(), ())) != 1:
                continue
            column = next(iter(rows[row]))
        else:
            length, column = heappop(by_length)
            if not length or len(holders.get(column, ())) != length:
                continue
            checkpoint()
            row = min(holders[column], key=lambda each: (len(rows[each]), each))
        rest = rows.pop(row)
        pivot, multipliers = rest.pop(column), {}
        for other in sorted(holders.pop(column) - {row}):
            entries = rows[other]
            factor = multipliers[other] = entries.pop(column) / pivot
            add_multiple(entries, rest, -factor)
            for each in rest:
                (holders[each].add if each in entries else holders[each].discard)(other)
            if len(entries) == 1:
                single_rows.append(other)
        for each in rest:
            holders[each].discard(row)
            heappush(by_length, (len(holders[each]), each))
        steps.append((row, column, pivot, multipliers, rest))
    if rows:
        raise Singular(list(holders), list(rows))
    return steps
