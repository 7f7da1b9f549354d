"""The objective of a large model over the smallest box around Φ, in floats."""

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.lp.float_lp import PRIMAL_SIMPLEX, FloatLP
from explorer.engine.lp.highs import Bounds
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_float, as_floats
from explorer.engine.numeric.sparse_vector import Vector, float_matrix, in_floats
from explorer.engine.numeric.types import Array, Mask
from explorer.engine.uncertainty.base import UncertaintySet

_MAX_LIMITS_TIGHTENED = 200  # with more parameters, a stated limit is taken as it is


class UnboundedRange(Exception):
    """No box holds Φ."""


class IntervalObjective:
    """At best, a move d gains nominal·d + radius·|forms·d|. This is exact for a box, and too much for another Φ.

    Each form is one of the `columns` of `program`, which is the model's region with a free row for each parameter that
    weighs several variables.
    """

    def __init__(self, model: Model) -> None:
        region, objective = model.sparse_region, model.sparse_objective
        low, high = bounding_box(model.uncertainty_set)
        self.nominal = in_floats(objective.constants, region.size)
        self.nominal += ((low + high) / 2 @ objective.float_forms)[: region.size]
        radii: dict[int, float] = {}
        rows: list[Vector] = []
        for form, radius in zip(objective.forms, ((high - low) / 2).tolist(), strict=True):
            if radius and len(form) == 1:
                ((column, weight),) = form.items()
                radii[column] = radii.get(column, 0.0) + radius * abs(as_float(weight))
            elif radius and form:
                radii[region.width + len(rows)] = radius
                rows.append(form)
        self.program = region.with_free_rows(rows) if rows else region
        self.columns, self.radius = np.array(list(radii), np.intp), np.array(list(radii.values()))
        forms = [{column: EXACT.number(1)} if column < region.size else rows[column - region.width] for column in radii]
        self.forms = float_matrix(forms, region.size)
        self._transposed = self.forms.T.tocsr()

    def stated_spans(self) -> Bounds:
        """Return the limits that the model itself puts on each form."""
        return Bounds(*(ends[self.columns] for ends in self.program.float_bounds))

    def gain(self, move: Array) -> float:
        return float(self.nominal @ move + self.radius @ np.abs(self.forms @ move))

    def at(self, slopes: Array) -> Array:
        """Return the objective with each coefficient between its low end, at −1, and its high end, at 1."""
        return np.asarray(self.nominal + self._transposed @ (self.radius * slopes))

    def secants(self, point: Array, spans: Bounds) -> tuple[Array, float]:
        """Return slopes and a constant such that gain(y − point) ≤ at(slopes)·y + constant within the spans.

        Each |w − a| is replaced by its secant over the span of w. Every span must have a finite end.
        """
        at, (low, high) = self.forms @ point, spans
        is_finite = np.isfinite(low) & np.isfinite(high) & (low < high)
        below, above = np.where(is_finite, at - low, 1.0), np.where(is_finite, high - at, 1.0)
        slopes = np.where(is_finite, (np.abs(above) - np.abs(below)) / (above + below), np.where(low > -np.inf, 1, -1))
        end = np.where(np.isfinite(low), low, np.where(np.isfinite(high), high, 0.0))
        return slopes, float(self.radius @ (np.abs(end - at) - slopes * end) - self.nominal @ point)

    def secant_errors(self, point: Array, spans: Bounds) -> Array:
        """Return the most by which each secant overstates the gain."""
        at = self.forms @ point
        nearer = np.minimum(at - spans.low, spans.high - at).clip(0)
        farther = np.maximum(at - spans.low, spans.high - at)
        is_finite = np.isfinite(farther) & (nearer > 0)
        ratio = np.divide(nearer, farther, out=np.zeros_like(at), where=is_finite)
        return np.asarray(2 * self.radius * np.where(self.radius > 0, nearer, 0) / (1 + ratio))

    def endless(self, spans: Bounds) -> Mask:
        """Return which uncertain forms have no finite end, and so no secant."""
        return np.asarray(np.isinf(spans.low) & np.isinf(spans.high) & (self.radius > 0))


def bounding_box(uncertainty_set: UncertaintySet) -> Bounds:
    """Return a box around a non-empty Φ. Raises `UnboundedRange`."""
    if uncertainty_set.centre is not None and uncertainty_set.radius is not None:
        centre, radius = as_floats(uncertainty_set.centre), as_floats(uncertainty_set.radius)
        return Bounds(centre - radius, centre + radius)
    program, size = uncertainty_set.sparse_lp, uncertainty_set.dimension
    solver = FloatLP(program, simplex_strategy=PRIMAL_SIMPLEX)
    box = Bounds(*(ends[:size].copy() for ends in program.float_bounds))
    for sign, ends in zip((-1, 1), box, strict=True):
        for index in np.flatnonzero(np.isinf(ends) | (size <= _MAX_LIMITS_TIGHTENED)).tolist():
            checkpoint()
            if (found := solver.estimate(sign * np.eye(1, size, index)[0])) is not None and not found.is_ray:
                ends[index] = found.values[index]
    if not np.isfinite(box).all():
        raise UnboundedRange
    return box
