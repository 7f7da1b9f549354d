"""The tables of variables and of constraints, which every analysis shares."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats, as_fraction
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint
from explorer.figures import typeset
from explorer.figures.numbers import is_zero
from explorer.figures.style import Role
from explorer.figures.table import Column, RangeBar, Table
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.model_costs import stated_ranges
from explorer.walkthrough.model_summary import gain_of, is_too_large_to_draw

_BINDING = 1e-9  # a smaller slack, relative to the terms of its constraint, is what rounding has left of zero


class ModelTables:
    """Makes the tables of one answer. Their numbers are worked out once, however they are then written."""

    def __init__(self, answer: ByVariable) -> None:
        self._answer, self._problem = answer, answer.model.problem

    def variables(self) -> Table:
        """Tabulate each plan and each cost, the most fragile cost first."""
        columns, bars = self._variable_columns
        return Table.of_columns(columns, lambda row: _role_of(bars[row]), bars.__getitem__)

    def constraints(self) -> Table:
        """Tabulate the limits of each constraint, and its value and slack in each plan."""
        return replace(Table.of_columns(self._constraint_columns), telling_rows=())

    @cached_property
    def _variable_columns(self) -> tuple[list[Column], list[RangeBar | None]]:
        answer = self._answer
        columns = [Column("Name", self._problem.variables)]
        columns += [Column(heading, _entries(plan), write=_amount) for heading, plan in answer.plans.items()]
        columns += [Column(heading, _entries(other)) for heading, other in answer.others.items()]
        low, high = stated_ranges(answer.model)
        is_known = ~np.isnan(low) & ~np.isnan(high)
        low, high = (np.where(is_known, ends, math.nan) for ends in (low, high))
        columns.append(Column(f"{gain_of(self._problem).title()} range", _entries(low), _entries(high)))
        return columns, [None] * len(low)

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
            has_rivals = len(self._answer.plans) > 1
            columns += [Column(f"{heading}: {part}" if has_rivals else part.title(), parts[part]) for part in parts]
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


def _role_of(bar: RangeBar | None) -> Role:
    return Role.WITNESS if bar and bar.is_at_risk else Role.INK
