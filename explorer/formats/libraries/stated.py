"""A library's model as plain data, and the `Problem` that it states."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from explorer.engine.problem import Problem
from explorer.formats.arrays import exact_number
from explorer.formats.errors import InputError, IntegerModelError, quoted
from explorer.formats.lp_mps.builder import ProblemBuilder, Row
from explorer.formats.lp_mps.numbers import INFINITE_FROM, Limit
from explorer.formats.lp_mps.relaxation import PYTHON_REMEDY, Discrete

NO_OBJECTIVE = ("The model has no objective.", "Give it one.")


class StatedVariable(NamedTuple):
    """A variable, whose bounds are numbers of any type, or None where it has none."""

    name: str
    low: Any
    high: Any
    kind: Discrete | None = None


class StatedSum(NamedTuple):
    """A linear expression, whose terms are pairs of a variable's name and its coefficient."""

    terms: Iterable[tuple[str, Any]]
    constant: Any = 0


class StatedRow(NamedTuple):
    """The condition low ≤ body ≤ high. Its name may be empty."""

    name: str
    body: StatedSum
    low: Any
    high: Any


class StatedModel(NamedTuple):
    """What each library's reader finds, with the numbers still as the library holds them."""

    title: str
    maximizes: bool
    objective: StatedSum
    variables: Sequence[StatedVariable]
    rows: Sequence[StatedRow]

    def problem(self, relax: bool) -> Problem:
        """Return the problem, after the checks that a file gets. Raises `InputError`."""
        _check_distinct("variables", (variable.name for variable in self.variables))
        _check_distinct("constraints", (row.name for row in self.rows if row.name))
        if not self.variables:
            raise InputError("The model has no variable.")
        # There is no text, so the builder's errors and warnings have no place to point at.
        try:
            return replace(self._filled(ProblemBuilder("", relax)).problem(), warnings=())
        except IntegerModelError as error:
            raise IntegerModelError(error.cause, PYTHON_REMEDY) from None
        except InputError as error:
            raise InputError(error.cause, error.remedy) from None

    def _filled(self, builder: ProblemBuilder) -> ProblemBuilder:
        builder.title, builder.sense = self.title, "maximize" if self.maximizes else "minimize"
        for name, low, high, kind in self.variables:
            builder.bound(name, 0, *_limits(low, high, f"The variable {quoted(name)}"))
            if kind:
                builder.declare(name, kind, 0)
        builder.costs, builder.offset = _exact_sum(self.objective, "The objective")
        for number, row in enumerate(self.rows, 1):
            subject = f"The constraint {quoted(row.name)}" if row.name else f"Constraint {number}"
            terms, constant = _exact_sum(row.body, subject)
            low, high = _limits(row.low, row.high, subject)
            builder.add_row(Row(row.name, 0, terms, low - constant, high - constant))
        return builder


def _check_distinct(subject: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{count} {subject} are called {quoted(name)}.", "Give each a name of its own.")


def _exact_sum(stated: StatedSum, subject: str) -> tuple[dict[str, Fraction], Fraction]:
    terms: dict[str, Fraction] = {}
    for name, weight in stated.terms:
        exact = _exact(weight, subject)
        terms[name] = terms[name] + exact if name in terms else exact
    return terms, _exact(stated.constant, subject)


def _limits(low: Any, high: Any, subject: str) -> tuple[Limit, Limit]:
    return -math.inf if low is None else _limit(low, subject), math.inf if high is None else _limit(high, subject)


def _limit(value: Any, subject: str) -> Limit:
    return math.copysign(math.inf, value) if abs(value) >= INFINITE_FROM else _exact(value, subject)


def _exact(value: Any, subject: str) -> Fraction:
    try:
        return exact_number(value)
    except (TypeError, ValueError):
        raise InputError(f"{subject} holds {quoted(str(value))}, which is not a finite number.") from None
