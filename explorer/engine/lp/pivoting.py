"""The primal and the dual simplex method on a `Tableau`, pivot by pivot."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from explorer.engine.lp.tableau import LINE, Tableau
from explorer.engine.numeric.types import Scalar

Method: TypeAlias = Literal["primal", "dual", "feasibility", "big-M"]


@dataclass(frozen=True, eq=False)
class Pivot:
    """One exchange. If it was made in place, `before` and `after` are the same tableau."""

    before: Tableau
    after: Tableau
    method: Method
    row: int  # leaves the basis
    column: int  # enters it


@dataclass(frozen=True, eq=False)
class End:
    """The last tableau of a run, and what it proves."""

    tableau: Tableau
    status: Literal["optimal", "infeasible", "unbounded"]
    row: int | None = None  # if infeasible, a row that no pivot can repair
    column: int | None = None  # if unbounded, a column that no row blocks


def reoptimise(tableau: Tableau, artificial: int | None = None) -> Iterator[Pivot | End]:
    """Yield the pivots of the dual method until the basis is feasible, those of the primal method, and the `End`.

    The slack of the row `artificial` costs M a unit, where M is larger than any number.
    """
    for step in dual_simplex(tableau):
        yield step
        if isinstance(step, End):
            return
        tableau = step.after
    yield from primal_simplex(tableau, artificial)


def dual_simplex(tableau: Tableau, *, in_place: bool = False) -> Iterator[Pivot | End]:
    """Yield pivots by the least-index rule until the basis is feasible. An `End` follows only if no basis is."""
    region = tableau.region
    for equation in region.equations.nonzero()[0].tolist():
        if tableau.slacks[equation]:
            yield End(tableau, "infeasible", row=equation)
            return
    # A basis that is neither feasible nor optimal is made feasible for a zero objective.
    method: Method = "feasibility" if _improving_columns(tableau, None) else "dual"
    while True:
        violated = region.arithmetic.negative_indices(tableau.slacks)
        if not violated:
            return
        row = violated[0]
        costs = tableau.reduced_costs if method == "dual" else region.arithmetic.zeros(region.dimension)
        column = tableau.entering_column(row, costs)
        if column is None:
            yield End(tableau, "infeasible", row=row)
            return
        pivot = _pivot(tableau, method, row, column, in_place)
        yield pivot
        tableau = pivot.after


def primal_simplex(tableau: Tableau, artificial: int | None = None, *, in_place: bool = False) -> Iterator[Pivot | End]:
    """Yield pivots from a feasible basis, and then the `End`. The largest reduced cost enters (Dantzig's rule)."""
    for column, tight_row in enumerate(tableau.tight.tolist()):
        if tight_row == LINE and tableau.reduced_costs[column]:
            yield End(tableau, "unbounded", column=column)
            return
    is_stalled = False
    while True:
        rates = _improving_columns(tableau, artificial)
        if not rates:
            break
        # A cycle consists of degenerate pivots only, so Bland's rule is needed only after one.
        column = next(iter(rates)) if is_stalled else max(rates, key=rates.__getitem__)
        row = tableau.leaving_row(column)
        if row is None:
            yield End(tableau, "unbounded", column=column)
            return
        is_stalled = not tableau.slacks[row]
        multiple_of_m, _ = rates[column]
        pivot = _pivot(tableau, "big-M" if multiple_of_m else "primal", row, column, in_place)
        yield pivot
        tableau = pivot.after
    if artificial is not None and tableau.slacks[artificial] > 0:
        yield End(tableau, "infeasible", row=artificial)
    else:
        yield End(tableau, "optimal")


def _improving_columns(tableau: Tableau, artificial: int | None) -> dict[int, tuple[Scalar, Scalar]]:
    """Map the columns that improve the objective, in the order of their rows, to their rates aM + b as (a, b)."""
    table, rates = tableau.table, {}
    for column in tableau.movable_columns():
        multiple_of_m = 0 if artificial is None else -table[artificial, column]
        rate = (multiple_of_m, table[-1, column])
        if rate > (0, 0):
            rates[column] = rate
    return rates


def _pivot(tableau: Tableau, method: Method, row: int, column: int, in_place: bool) -> Pivot:
    after = tableau if in_place else tableau.copy()
    after.pivot(row, column)
    return Pivot(tableau, after, method, row, column)
