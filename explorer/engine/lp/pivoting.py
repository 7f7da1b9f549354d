"""From any basis to an optimal one, pivot by pivot."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Literal, TypeAlias

import numpy as np

from explorer.engine.lp.tableau import LINE, Tableau

Method: TypeAlias = Literal["primal", "dual", "feasibility", "big-M"]


@dataclass(frozen=True, eq=False)
class Pivot:
    before: Tableau
    after: Tableau
    method: Method
    row: int  # leaves the basis
    column: int  # enters it


@dataclass(frozen=True, eq=False)
class End:
    tableau: Tableau
    status: Literal["optimal", "infeasible", "unbounded"]
    row: int | None = None  # that no pivot can mend
    column: int | None = None  # that gains without end


def reoptimise(tableau: Tableau, artificial: int | None = None) -> Iterator[Pivot | End]:
    """The dual method until the basis is feasible, then the primal method. The last step is the `End`.

    The slack of the row `artificial` costs M a unit, where M is larger than any number.
    """
    for step in _dual(tableau):
        yield step
        if isinstance(step, End):
            return
        tableau = step.after
    yield from _primal(tableau, artificial)


def _dual(tableau: Tableau) -> Iterator[Pivot | End]:
    region = tableau.region
    if len(broken := np.flatnonzero(region.equations & (tableau.slacks != 0))):
        yield End(tableau, "infeasible", row=int(broken[0]))
        return
    # A basis that is neither feasible nor optimal is made feasible for a zero objective.
    method: Method = "feasibility" if (tableau.reduced_costs[tableau.movable] > 0).any() else "dual"
    for pivots in count():
        if not len(broken := np.flatnonzero(tableau.slacks < 0)):
            return
        tableau.check_progress(pivots)
        row = int(broken[0])
        gains = tableau.reduced_costs if method == "dual" else region.arithmetic.zeros(region.dimension)
        if (column := tableau.entering_column(row, gains)) is None:
            yield End(tableau, "infeasible", row=row)
            return
        yield (pivot := Pivot(tableau, tableau.pivoted(row, column), method, row, column))
        tableau = pivot.after


def _primal(tableau: Tableau, artificial: int | None) -> Iterator[Pivot | End]:
    if len(lines := np.flatnonzero((tableau.tight == LINE) & (tableau.reduced_costs != 0))):
        yield End(tableau, "unbounded", column=int(lines[0]))
        return
    is_stalled = False
    for pivots in count():
        tableau.check_progress(pivots)
        gains, zeros = tableau.reduced_costs, tableau.region.arithmetic.zeros(len(tableau.tight))
        in_m = zeros if artificial is None else -tableau.table[artificial, :-1]
        improving = tableau.in_order(tableau.movable & ((in_m > 0) | ((in_m == 0) & (gains > 0)))).tolist()
        if not improving:
            is_left = artificial is not None and tableau.slacks[artificial] > 0
            yield End(tableau, "infeasible", row=artificial) if is_left else End(tableau, "optimal")
            return
        # A cycle consists of degenerate pivots only, so Bland's rule is needed only after one.
        column = improving[0] if is_stalled else max(improving, key=list(zip(in_m, gains, strict=True)).__getitem__)
        if (row := tableau.leaving_row(column)) is None:
            yield End(tableau, "unbounded", column=column)
            return
        is_stalled = not tableau.slacks[row]
        method: Method = "big-M" if in_m[column] else "primal"
        yield (pivot := Pivot(tableau, tableau.pivoted(row, column), method, row, column))
        tableau = pivot.after
