"""The optimality conditions of a large model, relaxed to sparse linear rows over a box.

The unknowns are the columns z (the variables, then the value of each row), the reduced cost d of each column, the
parameters t, the forms that they multiply, those products, and the optimal value. The rows say that z is feasible,
that d is, and that no duality gap is left. A product gives way to its envelope over the box (McCormick, 1976), so a
smaller box gives tighter rows.
"""

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.enclosure.sparse.tightening import ROUNDING, Rows
from explorer.engine.lp.highs import Bounds
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.model.model import Model
from explorer.engine.model.objective import SparseObjective
from explorer.engine.numeric.arithmetic import as_float
from explorer.engine.numeric.sparse_vector import in_floats
from explorer.engine.numeric.types import Array, Indices, Scalar
from explorer.engine.problem import Interval

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_FLOAT_RANGE = 1e60  # products of several numbers within this factor of 1 neither overflow nor vanish
_Entry = tuple[int, int, float, float]  # a row, a column, and the two ends of the coefficient


class SparseConditions:
    """The conditions of one model. `columns`, `costs`, `parameters` and `forms` index the unknowns, as does `value`."""

    def __init__(self, model: Model) -> None:
        problem, self._range = model.problem, model.uncertainty_set.sparse_lp
        objective = SparseObjective(problem, model.sign, len(problem.variables))
        region = SparseLP.of(
            (row for row in (*problem.constraints, *problem.bounds) if not row.has_intervals), problem.variables
        )
        self.size, self._width = region.size, 0
        entries = self._read_region(model, region)
        count = len(self._is_equation)
        self.columns, self.costs, self.parameters = map(self._new, (count, count, self._range.size))
        self.value = int(self._new(1)[0])
        self._products = self._new(self._range.size)

        # Each row of the model gives its value, and each variable its reduced cost.
        equations = [(row - self.size, column, low, high) for row, column, low, high in entries]
        equations += [(row - self.size, row, -1.0, -1.0) for row in range(self.size, count)]
        first = count - self.size
        equations += [(first + column, count + row, low, high) for row, column, low, high in entries]
        equations += [(first + column, count + column, 1.0, 1.0) for column in range(self.size)]
        constants = {column: _rounded(weight) for column, weight in objective.constants.items()}
        self._objective, self._constants = objective, in_floats(objective.constants, self.size)
        self._known_plans: list[Rows] = []
        totals = [0.0] * first + self._constants.tolist()
        forms: list[int] = []
        weights: list[float] = []
        for parameter, exact in zip(self.parameters.tolist(), objective.forms, strict=True):
            form = {column: _rounded(weight) for column, weight in exact.items()}
            equations += [(first + column, parameter, -weight, -weight) for column, weight in form.items()]
            if len(form) != 1:
                column = int(self._new(1)[0])
                equations += [(len(totals), *term, term[1]) for term in (*form.items(), (column, -1.0))]
                totals.append(0.0)
                form = {column: 1.0}
            forms += form.keys()
            weights += form.values()
        self.forms, self._weights = np.array(forms, np.intp), np.array(weights)

        # The optimal value is at most that of the plan, and at least that of the dual.
        sides = [(0, column, -weight, -weight) for column, weight in constants.items()]
        sides += [(0, product, -1.0, -1.0) for product in self._products.tolist()]
        sides += [(0, self.value, 1.0, 1.0), (1, self.value, -1.0, -1.0), *self._dual_value(row=1)]
        self._equations, self._totals = self._matrices(equations, len(totals)), np.array(totals)
        self._sides = self._matrices(sides, 1 + max(row for row, *_ in sides))

    def first_box(self) -> Bounds:
        """Return the limits that the model states."""
        box = Bounds(np.full(self._width, -np.inf), np.full(self._width, np.inf))
        box.low[self.columns], box.high[self.columns] = self._lower.low, self._upper.high
        for ends, stated in zip(box, (self._range.low, self._range.high), strict=True):
            for parameter, end in zip(self.parameters, stated, strict=False):
                ends[parameter] = ends[parameter] if end is None else _rounded(end)
        return self.complemented(box)

    def complemented(self, box: Bounds) -> Bounds:
        """Return the box after complementary slackness: only a column on a limit can gain by crossing it."""
        low, high, columns, costs = box.low.copy(), box.high.copy(), self.columns, self.costs
        lower, upper = self._lower, self._upper
        high[costs] = np.minimum(high[costs], np.where((high[columns] < upper.low) | np.isinf(upper.low), 0, np.inf))
        low[costs] = np.maximum(low[costs], np.where((low[columns] > lower.high) | np.isinf(lower.high), 0, -np.inf))
        high[columns] = np.minimum(high[columns], np.where(high[costs] < 0, lower.high, np.inf))
        low[columns] = np.maximum(low[columns], np.where(low[costs] > 0, upper.low, -np.inf))
        return Bounds(low, high)

    def add_feasible_plan(self, plan: Array) -> None:
        """Note that the optimal value is at least that of a plan which is feasible whichever numbers come true."""
        from scipy.sparse import csr_array  # slow to import

        row, limit = np.zeros((1, self._width)), -self._constants @ plan
        row[0, self.parameters], row[0, self.value] = self._objective.float_forms @ plan, -1
        limit += ROUNDING * (np.abs(self._constants) @ np.abs(plan))
        self._known_plans.append(Rows(csr_array(row), np.array([-np.inf]), np.array([limit])))

    def primal_rows(self, box: Bounds) -> Rows:
        """Return the `rows` without reduced costs, whose LPs are much quicker."""
        matrix, low, high = self.rows(box)
        kept = np.flatnonzero(abs(matrix[:, self.costs]).sum(axis=1) == 0)
        return Rows(matrix[kept], low[kept], high[kept])

    def rows(self, box: Bounds) -> Rows:
        """Return rows that hold for every optimum in the box, whichever numbers come true."""
        from scipy.sparse import csr_array, vstack

        (least, most), totals = self._equations, self._totals
        is_known = np.asarray(abs(most - least).sum(axis=1) == 0)
        known, unknown = np.flatnonzero(is_known), np.flatnonzero(~is_known)
        stated, (low, high) = self._range.matrix, self._range.float_bounds
        in_range = csr_array(
            (stated.data, self.parameters[stated.indices], stated.indptr), (stated.shape[0], self._width)
        )
        parts = [
            Rows(least[known], totals[known], totals[known]),
            _loosest(least[unknown], most[unknown], totals[unknown], box),
            _loosest(-most[unknown], -least[unknown], -totals[unknown], box),
            _loosest(*self._sides, np.zeros(self._sides[0].shape[0]), box),
            Rows(in_range, low[self._range.size :], high[self._range.size :]),
            *self._envelopes(box),
            *self._known_plans,
        ]
        matrices, lows, highs = zip(*parts, strict=True)
        return Rows(vstack(matrices, format="csr"), np.concatenate(lows), np.concatenate(highs))

    def _envelopes(self, box: Bounds) -> list[Rows]:
        """Return the two planes above each product of a parameter and its form."""
        from scipy.sparse import csr_array

        least, most = np.sort([ends[self.forms] * self._weights for ends in box], axis=0)
        parts = []
        for factor, form in ((box.high[self.parameters], least), (box.low[self.parameters], most)):
            kept = np.flatnonzero(np.isfinite(factor) & np.isfinite(form))
            factor, form, count = factor[kept], form[kept], len(kept)
            entries = np.concatenate([np.ones(count), -factor * self._weights[kept], -form])
            columns = np.concatenate([self._products[kept], self.forms[kept], self.parameters[kept]])
            matrix = csr_array((entries, (np.tile(np.arange(count), 3), columns)), (count, self._width))
            parts.append(Rows(matrix, np.full(count, -np.inf), ROUNDING * np.abs(factor * form) - factor * form))
        return parts

    def _read_region(self, model: Model, region: SparseLP) -> list[_Entry]:
        """Keep the two ends of each column's limits, and return the matrix, with each row named by its column."""
        entries = [
            (self.size + index, column, *_ends(weight, 0))
            for index, row in enumerate(region.rows)
            for column, weight in row.items()
        ]
        limits = list(zip(region.low, region.high, strict=True))
        index = {name: column for column, name in enumerate(model.problem.variables)}
        for row in model.problem.constraints:
            if row.has_intervals:
                checkpoint()
                entries += [(len(limits), index[name], *_ends(weight, 0)) for name, weight in row.terms.items()]
                limits.append((row.low, row.high))
        self._lower = Bounds(*np.array([_ends(low, -np.inf) for low, _ in limits]).T)
        self._upper = Bounds(*np.array([_ends(high, np.inf) for _, high in limits]).T)
        self._is_equation = [low is not None and low == high for low, high in limits]
        return entries

    def _dual_value(self, row: int) -> list[_Entry]:
        """Return the sum of each reduced cost times the limit that it presses on, and further rows that it needs."""
        entries, last = [], row
        for cost, is_equation, *ends in zip(self.costs, self._is_equation, *self._lower, *self._upper, strict=True):
            finite = [end for end in ends if np.isfinite(end)]
            if len(finite) == 4 and not is_equation and ends[1] <= ends[2]:
                greater = int(self._new(1)[0])  # of the two products, since the sign of the cost picks the limit
                entries.append((row, greater, 1.0, 1.0))
                for end in ends[1:3]:
                    last += 1
                    entries += [(last, cost, end, end), (last, greater, -1.0, -1.0)]
            elif any(finite):
                entries.append((row, cost, min(finite), max(finite)))
        return entries

    def _new(self, count: int) -> Indices:
        self._width += count
        return np.arange(self._width - count, self._width)

    def _matrices(self, entries: list[_Entry], count: int) -> tuple["csr_array", "csr_array"]:
        from scipy.sparse import csr_array

        rows, columns, *ends = np.array(entries).T
        least, most = (csr_array((end, (rows.astype(int), columns.astype(int))), (count, self._width)) for end in ends)
        return least, most


def _loosest(least: "csr_array", most: "csr_array", limits: Array, box: Bounds) -> Rows:
    """Return rows that hold wherever a·w ≤ limit does for some a between two matrices.

    Each coefficient takes the end that suits the sign of its unknown, and the limit allows for the other sign.
    """
    from scipy.sparse import diags_array

    is_positive = box.high >= -box.low
    matrix = least @ diags_array(is_positive * 1.0) + most @ diags_array(~is_positive * 1.0)
    widths = most - least
    widths.eliminate_zeros()
    allowance = widths @ np.where(is_positive, -box.low, box.high).clip(0)
    limits = limits + allowance + ROUNDING * (allowance + np.abs(limits))
    kept = np.flatnonzero(np.isfinite(limits))
    return Rows(matrix.tocsr()[kept], np.full(len(kept), -np.inf), limits[kept])


def _ends(number: Fraction | Scalar | Interval | None, infinity: float) -> tuple[float, float]:
    if isinstance(number, Interval):
        return _rounded(number.low), _rounded(number.high)
    end = infinity if number is None else _rounded(number)
    return end, end


def _rounded(number: Scalar) -> float:
    rounded = as_float(number)
    if number and not 1 / _FLOAT_RANGE < abs(rounded) < _FLOAT_RANGE:
        raise NumericalError
    return rounded
