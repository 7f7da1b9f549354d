"""Limits on the plans that can beat a given one, by LPs that tighten one another.

A plan y can gain at least g over x only if the secants' overestimate of that gain reaches g. This is one linear row.
An LP under it limits each variable, narrower spans give closer secants, and so on. With g = 0 and a feasible x, the
spans hold every possibly optimal plan.
"""

import math
import time
from collections.abc import Iterator

import numpy as np

from explorer.engine.lp.float_lp import PRIMAL_SIMPLEX, Estimate, FloatLP
from explorer.engine.lp.highs import Bounds
from explorer.engine.model.interval_objective import IntervalObjective
from explorer.engine.numeric.types import Array, Indices

LP_ERROR = 1e-10  # the share of its terms by which the optimal value of an LP is taken to be off, at most
_SPAN_MARGIN = 1e-8  # of an end's size and its unit
_LEAST_PROGRESS = 0.1  # the share of the gap that a round must close for another to follow
_MAX_FORMS_SPLIT = 6


class Spans:
    """Holds the `limits` of each form over the plans that gain at least `least` over `point`, and narrows them.

    `bound` is the most that any plan gains. `farthest` is the plan or the ray at which the secants last reached it.
    """

    def __init__(self, objective: IntervalObjective, point: Array, least: float, known: Bounds | None = None) -> None:
        self.objective, self.point, self.least = objective, point, least
        self.limits = Bounds(*(ends.copy() for ends in known or objective.stated_spans()))
        self.bound, self.is_finished = math.inf, False
        self.farthest: Estimate | None = None
        self._solver = FloatLP(objective.program, simplex_strategy=PRIMAL_SIMPLEX)
        self._solver.set_bounds(objective.columns, self.limits)

    def narrow(self, seconds: float, forms: Indices | None = None) -> Iterator[float]:
        """Yield the bound after each round, until it stops falling or the time is up. The first round is one LP.

        Unless `forms` are named, those are narrowed whose secants err most.
        """
        deadline, before = time.perf_counter() + seconds, math.inf
        self._find_an_end_of_each_form()
        while not self.objective.endless(self.limits).any():
            self._cut()
            yield self.bound
            self.is_finished = self.bound - self.least >= (1 - _LEAST_PROGRESS) * (before - self.least)
            if self.is_finished or time.perf_counter() > deadline:
                return
            errors, before = self.objective.secant_errors(self.point, self.limits), self.bound
            worst_first = np.argsort(-errors, kind="stable")[: np.count_nonzero(errors)]
            if not self._narrow_forms(worst_first if forms is None else forms, deadline):
                self._cut()
                yield self.bound
                return
        self.is_finished = True

    def _cut(self) -> None:
        """Bound the gain by the present secants, and add the row that they give."""
        slopes, constant = self.objective.secants(self.point, self.limits)
        form = self.objective.at(slopes)
        self.farthest = found = self._solver.estimate(form)
        terms = np.abs(form) @ np.abs(self.point) + abs(constant)
        if found is not None and not found.is_ray:
            plan = found.values[: len(form)]
            self.bound = min(self.bound, form @ plan + constant + LP_ERROR * (terms + np.abs(form) @ np.abs(plan)))
        self._solver.add_row(form, self.least - constant - _SPAN_MARGIN * terms)

    def _narrow_forms(self, forms: Indices, deadline: float) -> bool:
        """Solve an LP for each end of these forms, unless a plan is known to reach it. Return whether time sufficed."""
        columns, (low, high) = self.objective.columns, self.limits
        least, most = np.full(len(columns), np.inf), np.full(len(columns), -np.inf)
        for index in forms.tolist():
            column = columns[index]
            for sign, ends, seen in ((1, high, most), (-1, low, least)):
                if time.perf_counter() > deadline:
                    return False
                unit = self._solver.units[column]
                if sign * (ends[index] - seen[index]) <= 2 * _SPAN_MARGIN * (unit + abs(seen[index])) < np.inf:
                    continue
                found = self._solver.estimate(sign * np.eye(1, column + 1, column)[0])
                if found is None or found.is_ray:
                    continue
                values = found.values[columns]
                np.minimum(least, values, out=least)
                np.maximum(most, values, out=most)
                end = sign * values[index] + _SPAN_MARGIN * (unit + abs(values[index]))
                ends[index] = sign * min(sign * ends[index], end)
                self._solver.set_bounds(columns[[index]], Bounds(low[[index]], high[[index]]))
        return True

    def _find_an_end_of_each_form(self) -> None:
        """Limit the forms that are free, if need be by treating each side of the point by itself."""
        self._narrow_forms(np.flatnonzero(self.objective.endless(self.limits)), math.inf)
        endless = np.flatnonzero(self.objective.endless(self.limits))
        if not 0 < len(endless) <= _MAX_FORMS_SPLIT:
            return
        index, halves = endless[0], []
        for side in (0, 1):
            limits = Bounds(*(ends.copy() for ends in self.limits))
            limits[side][index] = (self.objective.forms @ self.point)[index]
            half = Spans(self.objective, self.point, self.least, limits)
            for _ in half.narrow(math.inf, endless):
                if half.farthest is not None and half.farthest.is_ray:
                    self.farthest = half.farthest
            halves.append(half.limits)
        self.limits.low[:] = np.minimum(halves[0].low, halves[1].low)
        self.limits.high[:] = np.maximum(halves[0].high, halves[1].high)
        self._solver.set_bounds(self.objective.columns, self.limits)
