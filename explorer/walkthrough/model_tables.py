"""The tables of variables and of constraints, which every analysis shares."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine.numeric.arithmetic import as_float, as_floats, as_fraction
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint
from explorer.figures import typeset
from explorer.figures.numbers import is_zero
from explorer.figures.style import Role
from explorer.figures.table import Column, RangeBar, Table
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.model_costs import HoldingRange, HoldingRanges, holding_ranges, stated_ranges
from explorer.walkthrough.model_summary import gain_of, is_too_large_to_draw

_BINDING = 1e-9  # a smaller slack, relative to the terms of its constraint, is what rounding has left of zero
_LARGE_COST = _MAX_ROOM = 10_000


class ModelTables:
    """Makes the tables of one answer. Their numbers are worked out once, however they are then written."""

    def __init__(self, answer: ByVariable) -> None:
        self._answer, self._problem = answer, answer.model.problem

    def variables(self) -> Table:
        """Tabulate each plan and each cost, the most fragile cost first."""
        columns, bars, telling_rows = self._variables
        table = Table.of_columns(columns, lambda row: _role_of(bars[row]), bars.__getitem__)
        bar_column = None if self._holding is None else len(columns) - 2
        return replace(table, bar_column=bar_column, note=self._note, telling_rows=telling_rows)

    def constraints(self) -> Table:
        """Tabulate the limits of each constraint, and its value and slack in each plan."""
        return replace(Table.of_columns(self._constraint_columns), telling_rows=())

    @cached_property
    def _holding(self) -> HoldingRanges | None:
        return holding_ranges(self._answer)

    @property
    def _note(self) -> str:
        gain = gain_of(self._problem)
        if self._holding is None:
            return f"The range of each {gain} in which the nominal plan stays best was not found."
        heading, _, are_whole = self._holding
        plan = "the nominal plan" if heading is None else f"“{_capitalised(heading)}”"
        note = f"Stays best: {plan}, as one {gain} changes at a time. Room: how far that {gain} can move either way."
        return note if are_whole else f"{note} Plans tie, so a range of one value may reach further on one side."

    @cached_property
    def _variables(self) -> tuple[list[Column], list[RangeBar | None], list[int]]:
        """The columns, the bars and the rows of a summary, all in the order in which they are shown."""
        answer, names = self._answer, self._problem.variables
        columns = [Column("Name", names)]
        columns += [Column(_capitalised(name), _entries(plan), write=_amount) for name, plan in answer.plans.items()]
        columns += [Column(_capitalised(name), _entries(other)) for name, other in answer.others.items()]
        lows, highs = map(_entries, stated_ranges(answer.model))
        gain = gain_of(self._problem).title()
        if self._problem.parameters:
            columns.append(Column(f"{gain} range", lows, highs, _cost))
        else:
            columns.append(Column(gain, lows, write=_cost))
        bars: list[RangeBar | None] = [None] * len(names)
        rooms: list[float | None] = [None] * len(names)
        if self._holding is not None:
            ranges = self._holding.ranges
            bars = list(map(_bar, names, lows, highs, ranges))
            rooms = [held.room for held in ranges]
            columns.append(Column("Stays best", [held.low for held in ranges], [held.high for held in ranges], _cost))
            columns.append(Column("Room", rooms, write=_percentage, unit="%"))
        is_safe = np.array([_role_of(bar) is Role.INK for bar in bars])
        is_unused = ~np.any([np.zeros(len(names)), *map(as_floats, answer.plans.values())], axis=0)
        nearness = np.array(rooms, float)  # NaN, which stands for None, is sorted last
        order = np.lexsort([is_unused, nearness, is_safe]).tolist()
        telling = [rank for rank, row in enumerate(order) if answer.others or not (is_unused[row] and is_safe[row])]
        return [column.in_order(order) for column in columns], [bars[row] for row in order], telling

    @cached_property
    def _constraint_columns(self) -> list[Column]:
        constraints = self._problem.constraints
        names = [constraint.name or f"row {number}" for number, constraint in enumerate(constraints, 1)]
        low = [-math.inf if constraint.low is None else constraint.low for constraint in constraints]
        high = [math.inf if constraint.high is None else constraint.high for constraint in constraints]
        columns = [Column("Name", names), Column("Limits", low, high)]
        for heading, plan in self._answer.plans.items():
            at = dict(zip(self._problem.variables, self._as_shown(plan), strict=True))
            measured = [_value_and_slack(constraint, at) for constraint in constraints]
            slacks = [slack for _, slack in measured]
            parts: dict[str, Sequence[Scalar | str]] = {
                "value": [value for value, _ in measured],
                "slack": slacks,
                "binding": ["no" if slack else "yes" for slack in slacks],
            }
            for part, entries in parts.items():
                title = f"{heading}: {part}" if len(self._answer.plans) > 1 else part
                columns.append(Column(_capitalised(title), entries))
        return columns

    def _as_shown(self, plan: Array) -> list[Scalar]:
        """Return a small plan's exact numbers, or else floats, which are far quicker."""
        if plan.dtype != object or is_too_large_to_draw(self._problem):
            return list(as_floats(plan).tolist())
        return list(map(as_fraction, plan))


def _value_and_slack(constraint: Constraint, plan: dict[str, Scalar]) -> tuple[Scalar, Scalar]:
    """Return the value of a constraint's terms, and its distance from the nearer limit."""
    terms = [weight * plan[name] for name, weight in constraint.terms.items() if plan[name]]
    value: Scalar = sum(terms)
    noise = _BINDING * sum(map(abs, terms)) if isinstance(value, float) else 0
    gaps = [(side.sign * (side.limit - value), side.limit) for side in constraint.sides]
    slack, limit = min(gaps, default=(math.inf, 0))
    if abs(slack) <= noise:
        return limit, 0
    return 0 if abs(value) <= noise else value, slack


def _entries(numbers: Array) -> list[Scalar | None]:
    return [None if isinstance(number, float) and math.isnan(number) else number for number in numbers.tolist()]


def _amount(value: Scalar) -> str:
    """Write an entry of a plan, so that the few variables in use stand out."""
    return "–" if is_zero(value) else typeset.number(value, typeset.IN_A_TABLE)


def _cost(value: Scalar) -> str:
    """Write a cost without the last digits of a float, in which neighbouring rows may happen to differ."""
    is_long = isinstance(value, float) and abs(value) < _LARGE_COST
    return typeset.number(float(f"{value:.5g}") if is_long else value, typeset.IN_A_TABLE)


def _percentage(room: Scalar) -> str:
    """Write a room rounded down, so that the plan does stay best within it."""
    if math.isinf(room):
        return "∞"
    if 0 < room < 0.1:
        return "under 0.1%"
    return f"{math.floor(round(10 * room, 6)) / 10:,.1f}%" if room < _MAX_ROOM else f"over {_MAX_ROOM:,}%"


def _capitalised(heading: str) -> str:
    return heading[:1].upper() + heading[1:]


def _bar(name: str, low: float | None, high: float | None, held: HoldingRange) -> RangeBar | None:
    if low is None or high is None:
        return None
    return RangeBar(name, as_float(held.nominal), (low, high), (as_float(held.low), as_float(held.high)))


def _role_of(bar: RangeBar | None) -> Role:
    return Role.WITNESS if bar and bar.is_at_risk else Role.INK
