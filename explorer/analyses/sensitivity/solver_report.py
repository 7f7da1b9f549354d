"""The tables of variables and constraints, with the columns and signs of Excel Solver's sensitivity report."""

import math
from collections.abc import Sequence
from dataclasses import replace

from explorer.engine.numeric.arithmetic import EXACT, as_float
from explorer.engine.sensitivity.ranging import Ranges, Ranging
from explorer.figures.table import Column, Table

_ONE_AT_A_TIME = "Each allowable change holds while all other numbers stay as they are."


def variable_table(ranges: Ranges, costs: Sequence[Ranging] | None) -> Table:
    """Tabulate each variable, with the range of its coefficient if that was found."""
    variables = ranges.model.problem.variables
    columns = [
        Column("Name", variables),
        Column("Final value", ranges.plan.tolist()),
        Column("Reduced cost", ranges.reduced_costs.tolist()),
        Column("Objective coefficient", [ranges.coefficient(variable) for variable in range(len(variables))]),
        *_allowable(costs),
    ]
    used = [variable for variable, amount in enumerate(ranges.plan) if amount]
    used.sort(key=lambda variable: -abs(as_float(ranges.plan[variable]) * as_float(ranges.coefficient(variable))))
    return replace(Table.of_columns(columns), note=_ONE_AT_A_TIME if costs else "", telling_rows=used)


def constraint_table(ranges: Ranges, rows: Sequence[Ranging] | None) -> Table:
    """Tabulate each right-hand side. At a degenerate optimum, the prices of a unit less and a unit more follow."""
    sides, prices = ranges.right_hand_sides, ranges.prices
    limits = [EXACT.number(rhs.side.limit) for rhs in sides]
    values = [limit - rhs.side.sign * slack for rhs, limit, slack in zip(sides, limits, ranges.slacks, strict=True)]
    columns = [
        Column("Name", [rhs.title for rhs in sides]),
        Column("Final value", values),
        Column("Shadow price", prices),
        Column("Right-hand side", limits),
        *_allowable(rows),
    ]
    note = _ONE_AT_A_TIME if rows else ""
    if rows and any(row.is_kink for row in rows):
        for end, (heading, infinity) in enumerate((("Price below", math.inf), ("Price above", -math.inf))):
            slopes = (row.slopes[end] for row in rows)
            columns.append(Column(heading, [ranges.model.sign * infinity if it is None else it for it in slopes]))
        note += (
            " The optimum is degenerate: where the prices below and above the right-hand side differ, the shadow"
            " price is one of many. An infinite price means that no plan is feasible there."
        )
    priced = sorted(
        (index for index, price in enumerate(prices) if price), key=lambda index: -abs(as_float(prices[index]))
    )
    return replace(Table.of_columns(columns), note=note, telling_rows=priced)


def _allowable(rangings: Sequence[Ranging] | None) -> list[Column]:
    if rangings is None:
        return []
    changes = [[math.inf if change is None else change for change in ranging.allowable] for ranging in rangings]
    return [
        Column("Allowable increase", [increase for _, increase in changes]),
        Column("Allowable decrease", [decrease for decrease, _ in changes]),
    ]
