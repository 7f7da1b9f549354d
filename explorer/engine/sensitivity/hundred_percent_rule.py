"""The 100% rule for several changes at once (Bradley, Hax and Magnanti, 1977), beside the exact answer.

The costs for which a plan is optimal form a convex set, and so do the right-hand sides for which prices hold. So
changes that together use at most 100% of what each is allowed alone stay inside. Beyond that the rule is silent.
"""

from typing import Literal, NamedTuple

from explorer.engine.numeric.arithmetic import EXACT, as_float
from explorer.engine.numeric.types import Scalar
from explorer.engine.sensitivity.changes import NewCost, NewRightHandSide, WhatIf, changed_rhs
from explorer.engine.sensitivity.ranging import Ranges, Ranging

_ROUNDING = 1e-9  # by which shares in floats may miss 100%


class Share(NamedTuple):
    """One change, against what its range allows in that direction. None is infinite."""

    name: str
    now: Scalar
    new: Scalar
    allowed: Scalar | None
    used: Scalar | None  # the change as a part of `allowed`


class RuleCheck(NamedTuple):
    """What the rule says of changes that are all costs or all right-hand sides, and what is true."""

    kind: Literal["cost", "rhs"]
    shares: list[Share]
    total: Scalar | None  # None is infinite
    holds: bool  # exactly: the plan stays optimal, or the prices still give the optimal value

    @property
    def is_conclusive(self) -> bool:
        """Whether the rule itself shows that the plan or the prices hold."""
        limit = 1 + _ROUNDING if isinstance(self.total, float) else 1
        return self.total is not None and bool(self.total <= limit) and self.holds


def check_rule(ranges: Ranges, answer: WhatIf) -> RuleCheck | None:
    """Return the check, or None if the rule does not apply to these kinds of change."""
    costs = [change for change in answer.changes if isinstance(change, NewCost)]
    limits = [change for change in answer.changes if isinstance(change, NewRightHandSide)]
    shares, predicted = [], ranges.value
    if len(costs) == len(answer.changes):
        for name, new in costs:
            variable = ranges.model.problem.variables.index(name)
            shares.append(_share(name, ranges.costs[variable], ranges.coefficient(variable), EXACT.number(new)))
            predicted += ranges.plan[variable] * (shares[-1].new - shares[-1].now)
    elif len(limits) == len(answer.changes):
        for index, change in {changed_rhs(ranges, change): change for change in limits}.items():
            rhs = ranges.right_hand_sides[index]
            shares.append(
                _share(rhs.title, ranges.rows[index], EXACT.number(rhs.side.limit), EXACT.number(change.value))
            )
            predicted += ranges.prices[index] * (shares[-1].new - shares[-1].now)
    else:
        return None
    used = [share.used for share in shares if share.used is not None]
    if any(isinstance(part, float) for part in used):
        used = [as_float(part) for part in used]
    total = sum(used) if len(used) == len(shares) else None
    return RuleCheck(
        "cost" if costs else "rhs", shares, total, answer.status == "optimal" and answer.value == predicted
    )


def _share(name: str, ranging: Ranging, now: Scalar, new: Scalar) -> Share:
    allowed = ranging.allowable[1 if new >= now else 0]
    if allowed is None or new == now:
        return Share(name, now, new, allowed, EXACT.number(0))
    size = as_float(abs(new - now)) if isinstance(allowed, float) else abs(new - now)
    return Share(name, now, new, allowed, size / allowed if allowed else None)
