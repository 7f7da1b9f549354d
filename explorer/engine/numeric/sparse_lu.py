"""An exact LU factorisation of a sparse square matrix. A solve costs what it touches, not the size of the matrix."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from heapq import heapify, heappop, heappush
from math import prod
from typing import NamedTuple, TypeAlias

from explorer.engine.control import checkpoint
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, dot
from explorer.engine.numeric.types import Scalar

_PIVOT_BITS = 3  # by which a pivot may be shorter than the largest entry of its column
_Triangle: TypeAlias = list[list[tuple[int, Scalar]]]  # for touched step, the other steps that it feeds


class _Step(NamedTuple):
    """One step of Gaussian elimination."""

    row: int
    column: int
    pivot: Scalar
    multipliers: Vector  # by row: a column of L
    rest: Vector  # of the pivot row, by column: a row of U


class Singular(Exception):
    """The matrix has no inverse. `columns` and `rows` are those that found no pivot."""

    def __init__(self, columns: list[int], rows: list[int]) -> None:
        self.columns, self.rows = columns, rows


class SparseLU:
    """The factors of a matrix B, with later changes of its columns kept in product form. Raises `Singular`."""

    def __init__(self, columns: Sequence[Vector]) -> None:
        steps = _eliminate(columns)
        self._rows, self._columns = [step.row for step in steps], [step.column for step in steps]
        self._step_of_row = {row: step for step, row in enumerate(self._rows)}
        self._step_of_column = {column: step for step, column in enumerate(self._columns)}
        self._pivots = [step.pivot for step in steps]
        self._lower = [[(self._step_of_row[row], value) for row, value in step.multipliers.items()] for step in steps]
        self._upper = [[(self._step_of_column[column], value) for column, value in step.rest.items()] for step in steps]
        self._lower_transposed, self._upper_transposed = _transposed(self._lower), _transposed(self._upper)
        self._exchanges: list[tuple[int, Vector]] = []

    @property
    def exchange_count(self) -> int:
        """The number of columns that were replaced since the factorisation."""
        return len(self._exchanges)

    def exchange(self, position: int, solved: Vector) -> None:
        """Put a column in the place of another. `solved` is what `solve` gave for it."""
        self._exchanges.append((position, solved))

    def copy(self) -> "SparseLU":
        """Return factors that can be changed by themselves."""
        other = copy(self)
        other._exchanges = [*self._exchanges]
        return other

    def substitutions(self) -> tuple[list[dict[int, Vector]], list[int]]:
        """Return `solve` as two sweeps, to be carried out in another kind of number. No column may have been exchanged.

        A sweep replaces entries of the right-hand side in turn, each by a linear combination of the entries. The
        second list tells which of them then make up the solution.
        """
        assert not self._exchanges
        rows, one, forward, backward = self._rows, EXACT.number(1), {}, {}
        for row, entries in zip(rows, self._lower_transposed, strict=True):
            if entries:
                forward[row] = {row: one} | {rows[step]: -value for step, value in entries}
        for row, pivot, entries in reversed([*zip(rows, self._pivots, self._upper, strict=True)]):
            if entries or pivot != 1:
                opposite = -1 / pivot
                backward[row] = {row: -opposite} | {rows[step]: value * opposite for step, value in entries}
        return [forward, backward], [rows[self._step_of_column[column]] for column in range(len(rows))]

    @cached_property
    def denominator(self) -> Scalar:
        """A whole number that clears most of the denominators of a solution.

        With a right-hand side that is multiplied by it, a solve spends much less time on cancelling fractions.
        """
        return EXACT.number(abs(prod(self._pivots, start=EXACT.number(1)).numerator))

    def solve(self, right: Vector) -> Vector:
        """Return x with Bx = right."""
        values = _substitute({self._step_of_row[row]: value for row, value in right.items()}, self._lower, 1)
        values = _substitute(values, self._upper_transposed, -1, self._pivots)
        solution = {self._columns[step]: value for step, value in values.items()}
        for position, solved in self._exchanges:
            if position in solution:
                share = solution[position] / solved[position]
                add_multiple(solution, solved, -share)
                solution[position] = share
        return solution

    def solve_transposed(self, right: Vector) -> Vector:
        """Return y with Bᵀy = right."""
        right = dict(right)
        for position, solved in reversed(self._exchanges):
            own = right.pop(position, 0)
            if value := (own - dot(solved, right)) / solved[position]:
                right[position] = value
        values = {self._step_of_column[column]: value for column, value in right.items()}
        values = _substitute(values, self._upper, 1, self._pivots)
        values = _substitute(values, self._lower_transposed, -1)
        return {self._rows[step]: value for step, value in values.items()}


def _substitute(values: Vector, triangle: _Triangle, order: int, pivots: Sequence[Scalar] | None = None) -> Vector:
    """Solve a triangular system forward (order 1) or backward (−1), visiting only the non-zero steps."""
    checkpoint()
    waiting, result = [order * step for step in values], {}
    heapify(waiting)
    while waiting:
        step = order * heappop(waiting)
        if not (value := values[step]):
            continue
        if pivots:
            value = value / pivots[step]
        result[step] = value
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


def _eliminate(columns: Sequence[Vector]) -> list[_Step]:
    """Return the steps of Gaussian elimination. Singleton rows go first, then short columns, to limit fill-in."""
    rows: dict[int, Vector] = {row: {} for row in range(len(columns))}
    rows_of_column = {column: set(entries) for column, entries in enumerate(columns)}
    for column, entries in enumerate(columns):
        for row, value in entries.items():
            rows[row][column] = value
    by_length = [(len(entries), column) for column, entries in rows_of_column.items()]
    heapify(by_length)
    singleton_rows = [row for row, entries in rows.items() if len(entries) == 1]
    steps = []
    while singleton_rows or by_length:
        if singleton_rows:
            row = singleton_rows.pop()
            if len(rows.get(row, ())) != 1:
                continue
            column = next(iter(rows[row]))
        else:
            length, column = heappop(by_length)
            if not length or len(rows_of_column.get(column, ())) != length:
                continue
            checkpoint()
            row = _pivot_row(rows, rows_of_column[column], column)
        rest = rows.pop(row)
        pivot, multipliers = rest.pop(column), {}
        for other in sorted(rows_of_column.pop(column) - {row}):
            entries = rows[other]
            factor = multipliers[other] = entries.pop(column) / pivot
            add_multiple(entries, rest, -factor)
            for touched in rest:
                if touched in entries:
                    rows_of_column[touched].add(other)
                else:
                    rows_of_column[touched].discard(other)
            if len(entries) == 1:
                singleton_rows.append(other)
        for touched in rest:
            rows_of_column[touched].discard(row)
            heappush(by_length, (len(rows_of_column[touched]), touched))
        steps.append(_Step(row, column, pivot, multipliers, rest))
    if rows:
        raise Singular(list(rows_of_column), list(rows))
    return steps


def _pivot_row(rows: dict[int, Vector], candidates: set[int], column: int) -> int:
    """Return the shortest row whose entry is not small beside the others, so that the factors can be rounded."""
    if len(candidates) == 1:
        return next(iter(candidates))
    entries = {row: rows[row][column] for row in candidates}
    sizes = {row: entry.numerator.bit_length() - entry.denominator.bit_length() for row, entry in entries.items()}
    least = max(sizes.values()) - _PIVOT_BITS
    return min((len(rows[row]), row) for row, size in sizes.items() if size >= least)[1]
