"""Shrinks a box around the solutions of the optimality conditions, in steps after each of which it holds."""

from collections.abc import Iterator

import numpy as np

from explorer.engine.control import checkpoint, report_progress
from explorer.engine.enclosure.sparse.conditions import SparseConditions
from explorer.engine.enclosure.sparse.tightening import BoundingLP, Propagation, Rows
from explorer.engine.lp.highs import Bounds
from explorer.engine.numeric.types import Indices, Mask

_MAX_PASSES, _MAX_ROUNDS = 60, 30
_MAX_VARIABLES_WITH_DUAL_FIRST = 300
_SHRINKAGE = 0.02  # the share of a side's length that counts as progress
_REACHED = 1e-6  # a limit this near to a solution, as a share of its size, is not worth an LP
_LEAST_WIDTH = 1e-7  # narrower limits would make an LP seem infeasible


class EmptyBox(Exception):
    """No optimum lies in the box."""


class Contractor:
    """Holds a `box` around all optima that lie in the first one. Its arrays are replaced, and never changed."""

    def __init__(self, conditions: SparseConditions, box: Bounds) -> None:
        self.conditions, self.box = conditions, box

    def steps(self) -> Iterator[None]:
        """Alternate between propagation and rounds of LPs until the box settles. Raises `EmptyBox`."""
        conditions = self.conditions
        self._propagate()
        yield
        value, variables = np.array([conditions.value]), conditions.columns[: conditions.size]
        parameters = conditions.parameters
        open_parameters = parameters[np.isinf(self.box.high[parameters] - self.box.low[parameters])]
        # The forms come first, since only their limits tighten the rows.
        order = np.concatenate([value, open_parameters, conditions.forms, variables])
        order = np.array(list(dict.fromkeys(order.tolist())))
        is_large = conditions.size > _MAX_VARIABLES_WITH_DUAL_FIRST
        for unknowns in (value, order[1:]) if is_large else ():
            yield from self._solve_for(conditions.primal_rows(self.box), unknowns, "without prices")
            self._propagate()
        for count in range(_MAX_ROUNDS):
            before = self.box
            for unknowns in (order, conditions.costs):
                yield from self._solve_for(conditions.rows(self.box), unknowns, f"round {count + 1}")
                self._propagate()
                yield
            if not _shrunk(before, self.box)[order].any():
                return

    def _propagate(self) -> None:
        for _ in range(2):  # the second time with the rows of the new box
            propagation = Propagation(self.conditions.rows(self.box))
            for _ in range(_MAX_PASSES):
                checkpoint()
                before = self.box
                self._accept(propagation.tightened(before))
                if not _shrunk(before, self.box).any():
                    break

    def _solve_for(self, rows: Rows, unknowns: Indices, label: str) -> Iterator[None]:
        """Solve an LP for each end of these unknowns, unless an earlier solution shows that it cannot move."""
        solver = BoundingLP(rows, self.box)
        least, most = np.full(len(self.box.low), np.inf), np.full(len(self.box.low), -np.inf)
        for done, unknown in enumerate(unknowns.tolist()):
            report_progress(f"tightening limits, {label}: {done:,} of {len(unknowns):,}")
            for sign, seen in ((1, most), (-1, least)):
                end, other = (sign * ends[unknown] for ends in self.box[::-sign])
                reached = max(sign * seen[unknown], other)
                if np.isfinite(reached) and end - reached <= _REACHED * abs(reached) + _LEAST_WIDTH:
                    continue
                bound, point = solver.greatest(unknown, sign)
                if point is not None:
                    np.minimum(least, point, out=least)
                    np.maximum(most, point, out=most)
                if (bound := bound + _LEAST_WIDTH / 2) < end:
                    box = Bounds(self.box.low.copy(), self.box.high.copy())
                    box[sign > 0][unknown] = sign * bound
                    self._accept(box)
                    solver.restrict(self.box)
                yield

    def _accept(self, box: Bounds) -> None:
        box = self.conditions.complemented(box)
        if (box.low > box.high).any():
            raise EmptyBox
        self.box = box


def _shrunk(before: Bounds, after: Bounds) -> Mask:
    """Return which sides have gained an end, or lost a good part of their length."""
    shrunk = np.zeros(len(before.low), bool)
    width = before.high - before.low
    for old, new in zip(before, after, strict=True):
        scale = np.where(np.isfinite(width), width, np.abs(new))
        shrunk |= (old != new) & ((np.abs(new - old) > _SHRINKAGE * scale + _LEAST_WIDTH) | (new == 0))
    return shrunk
