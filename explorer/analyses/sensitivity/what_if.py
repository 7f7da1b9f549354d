"""The answer to a what-if in words and tables, for a model of any size."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial

from explorer.engine.numeric.arithmetic import as_float
from explorer.engine.numeric.types import Scalar
from explorer.engine.sensitivity.changes import Change, NewColumn, NewCost, NewRightHandSide
from explorer.engine.sensitivity.hundred_percent_rule import RuleCheck
from explorer.engine.sensitivity.run import SensitivityRun
from explorer.figures import typeset
from explorer.figures.table import Column, Table
from explorer.figures.typeset import counted, listing, number
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.vocabulary import Vocabulary, formula


class WhatIfWalkthrough(Walkthrough):
    """The optimum after the changes beside the one before, and what the 100% rule says of several changes."""

    layers = frozenset()

    def __init__(self, run: SensitivityRun) -> None:
        assert run.what_if is not None
        assert run.ranges is not None
        assert run.reference is not None
        self.problem, self._model, self._reference = run.model.problem, run.model, run.reference
        self._old, self._new, self._rule = run.ranges, run.what_if, run.rule

    @cached_property
    def step_names(self) -> list[str]:
        return ["Verdict"]

    @property
    def by_variable(self) -> ByVariable:
        plans = {"What if": self._new.plan} if self._new.status == "optimal" else {}
        return ByVariable(self._model, {**plans, "Now": self._old.plan})

    @property
    def tables(self) -> Mapping[str, Callable[[], Table]]:
        """The shared table of constraints is left out, since it would hold the new plan to the old limits."""
        rule = {"100% rule": partial(_rule_table, self._rule)} if self._rule else {}
        return {"Variables": self._variable_table, **rule}

    def _variable_table(self) -> Table:
        columns = [Column("Name", self.problem.variables), Column("Now", self._old.plan.tolist())]
        if self._new.status != "optimal":
            return replace(Table.of_columns(columns), telling_rows=())
        change = self._new.plan - self._old.plan
        columns += [Column("What if", self._new.plan.tolist()), Column("Change", change.tolist())]
        changed = sorted(change.nonzero()[0].tolist(), key=lambda variable: -abs(change[variable]))
        return replace(Table.of_columns(columns), telling_rows=changed)

    @cached_property
    def verdict(self) -> Verdict:
        new = self._new
        detail = f"What if {self._change_in_words} · {counted(new.pivot_count, 'pivot')} from the old basis"
        if new.status == "infeasible":
            return Verdict("no", "No plan would satisfy all the constraints", detail)
        if new.status == "unbounded":
            return Verdict("no", "Plans would improve without end", detail)
        detail += f" · optimal value {number(new.value)}, against {number(self._old.value)} now"
        if moved := int((new.plan != self._old.plan).sum()):
            headline = f"The optimal plan would change in {counted(moved, 'variable')}"
        else:
            headline = "The optimal plan would stay as it is"
        if not self.is_table_first:
            headline = f"The optimum would {'move to' if moved else 'stay at'} {Vocabulary(self._model).plan(new.plan)}"
        return Verdict("info", headline, detail)

    @property
    def summary(self) -> list[str]:
        return [*super().summary, *self._on_the_rule()]

    @property
    def _change_in_words(self) -> str:
        return listing([_in_words(change) for change in self._new.changes], 4)

    @property
    def _rule_details(self) -> dict[str, Callable[[], Detail]]:
        return {"100% rule": partial(_rule_table, self._rule)} if self._rule else {}

    def _page(self, index: int, selection: Selection) -> Page:
        return Page("Verdict", (self.verdict.sentence, *self._closing()), details=self._rule_details)

    def _closing(self) -> Iterator[str]:
        yield from self._on_the_rule()
        yield "The text of the problem is unchanged. Clear the what-if to see the prices and ranges again."

    def _on_the_rule(self) -> Iterator[str]:
        if (rule := self._rule) is None:
            if len(self._new.changes) > 1:
                yield "The 100% rule does not apply: it takes only objective coefficients, or only right-hand sides."
            return
        holds, fails = _CLAIMS[rule.kind]
        if rule.total is None:
            used = "One change goes where its range allows none"
        else:
            used = f"The changes use {_percent(rule.total)} of what their ranges allow"
        if rule.is_conclusive:
            yield f"{used}, so by the 100% rule {holds}. Solving again confirms it."
        else:
            yield f"{used}, so the 100% rule is silent."
            yield f"Solving again shows that {f'{holds} all the same' if rule.holds else fails}."


_CLAIMS = {
    "cost": ("the old plan stays optimal", "the old plan is no longer optimal"),
    "rhs": ("the shadow prices hold", "the shadow prices no longer hold"),
}


def _in_words(change: Change) -> str:
    if isinstance(change, NewCost):
        return f"the coefficient of {typeset.name(change.variable)} is {number(change.value)}"
    if isinstance(change, NewRightHandSide):
        return f"the right-hand side of {change.row} is {number(change.value)}"
    if isinstance(change, NewColumn):
        entries = listing([f"{number(value)} in {row}" for row, value in change.entries.items()])
        return f"{typeset.name(change.variable)} has {entries}"
    return f"{listing([formula(side) for side in change.constraint.sides])} is added"


def _percent(share: Scalar) -> str:
    """Write a share to a tenth of a percent, but never as 100% if it is more."""
    percent = 100 * as_float(share)
    return "just over 100%" if 100 + 1e-7 < percent <= 100.05 else f"{percent:,.1f}%".replace(".0%", "%")


def _rule_table(rule: RuleCheck) -> Table:
    shares = rule.shares
    used = [math.inf if part is None else 100 * as_float(part) for part in (*(it.used for it in shares), rule.total)]
    columns = [
        Column("Name", [*(share.name for share in shares), "Total"]),
        Column("Now", [*(share.now for share in shares), None]),
        Column("What if", [*(share.new for share in shares), None]),
        Column("Allowable change", [*(math.inf if it.allowed is None else it.allowed for it in shares), None]),
        Column("Used", used, write=lambda part: "∞" if math.isinf(part) else _percent(part / 100), unit="%"),
    ]
    return replace(Table.of_columns(columns), keeps_order=True)
