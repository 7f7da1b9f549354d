"""The distinct plans that a comparison has met, and which criterion chooses which."""

import math
from collections.abc import Callable
from contextvars import Context

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.minimax.compare.result import ComparedPlan, PlanName, RegretBounds
from explorer.engine.model.error_bounds import ACCURACY
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array, Scalar

_NOISE, _NOISE_AT_ZERO = 1e-9, 1e-14  # beside a number itself, and beside the largest entry of a plan
_ORDER: tuple[PlanName, ...] = ("nominal", "worst-case", "regret", "rate")


class Ledger:
    """Holds each distinct plan once, with the closest bounds on its regret that are known."""

    def __init__(self, values: Callable[[Array], tuple[Scalar, Scalar]]) -> None:
        self._values = values
        self._entries: list[ComparedPlan] = []
        self._found_by: dict[PlanName, int] = {}
        self._least_regret: Scalar = 0  # no plan has less
        self._has_finite_regret = True

    def __getitem__(self, index: int) -> ComparedPlan:
        return self._entries[index]

    def enter(self, name: PlanName, plan: Array) -> int:
        """Note the plan that a criterion has found, and return its index."""
        same = (index for index, entry in enumerate(self._entries) if _are_same(entry.plan, plan))
        if (index := next(same, len(self._entries))) == len(self._entries):
            # A fresh context has no time limit, so a plan that was found just before a stop still gets its values.
            value, worst = Context().run(self._values, plan)
            self._entries.append(ComparedPlan(plan, value, worst, RegretBounds(self._least_regret, math.inf)))
        self._found_by[name] = index
        return index

    def tighten(self, index: int, found: RegretBounds) -> bool:
        """Take bounds on a plan's regret, and return whether it is settled. Raises `NumericalError` if they cross."""
        known = self._entries[index].regret
        if known.is_settled:
            found = known._replace(parameters=found.parameters if known.parameters is None else known.parameters)
        elif not found.is_settled:
            low, high = max(known.low, found.low, key=as_float), min(known.high, found.high, key=as_float)
            is_close = isinstance(high, float) and math.isclose(as_float(low), high, rel_tol=ACCURACY)
            if as_float(low) > as_float(high) and not is_close:
                raise NumericalError
            found = RegretBounds(low, low if is_close else high)
        self._entries[index] = self._entries[index]._replace(regret=found)
        return found.is_settled

    def raise_least_regret(self, level: Scalar) -> None:
        """Take a regret that no plan stays below."""
        self._least_regret = max(self._least_regret, level, key=as_float)
        self._has_finite_regret = level != math.inf
        for index in range(len(self._entries)):
            self.tighten(index, RegretBounds(level, math.inf))

    @property
    def unsettled(self) -> list[int]:
        """The plans whose regret is wanted and not yet known."""
        chosen = dict.fromkeys(self._chosen().values())
        return [index for index in chosen if not self._entries[index].regret.is_settled]

    def is_worst_case_beaten(self, sign: int) -> bool:
        """Return whether another plan has a better worst value than the one found for that, as rounding can cause."""
        if "worst-case" not in self._found_by:
            return False
        found = as_float(self._entries[self._found_by["worst-case"]].worst)
        return any(sign * (as_float(entry.worst) - found) > ACCURACY * abs(found) for entry in self._entries)

    def plans(self, convert: Callable[[ComparedPlan], ComparedPlan]) -> dict[PlanName, ComparedPlan]:
        """Return the plan of each criterion. Each distinct one is converted once."""
        chosen = self._chosen()
        converted = {index: convert(self._entries[index]) for index in set(chosen.values())}
        return {name: converted[index] for name, index in chosen.items()}

    def _chosen(self) -> dict[PlanName, int]:
        """Return each criterion's plan. Many can share the best worst value, and the least regret known decides."""
        chosen, everything = dict(self._found_by), range(len(self._entries))
        if not everything:
            return {}
        if "worst-case" in chosen:
            best = self._entries[chosen["worst-case"]].worst
            tied = [index for index in everything if _are_equal(self._entries[index].worst, best)]
            chosen["worst-case"] = self._least_regret_among(tied)
        if self._has_finite_regret:
            chosen["regret"] = least = self._least_regret_among(list(everything))
            if not self._entries[least].regret.high:  # a plan that is always optimal is best by any criterion
                chosen = dict.fromkeys(chosen, least)
        return {name: chosen[name] for name in _ORDER if name in chosen}

    def _least_regret_among(self, indices: list[int]) -> int:
        """Return the plan with the least upper bound, and the earliest of equals."""
        highs = {index: self._entries[index].regret.high for index in indices}
        finite = [high for high in highs.values() if high != math.inf]
        is_exact = not any(isinstance(high, float) for high in finite)
        least = min(finite if is_exact else map(as_float, finite), default=math.inf)
        return next(index for index, high in highs.items() if _are_equal(high, least))


def _are_equal(first: Scalar, second: Scalar) -> bool:
    if isinstance(first, float) or isinstance(second, float):
        return math.isclose(as_float(first), as_float(second), rel_tol=_NOISE)
    return bool(first == second)


def _are_same(first: Array, second: Array) -> bool:
    if first.dtype == second.dtype == object:
        return bool((first == second).all())
    first, second = as_floats(first), as_floats(second)
    noise = np.where((first == 0) | (second == 0), _NOISE_AT_ZERO * np.abs(first).max(), _NOISE * np.abs(first))
    return bool((np.abs(first - second) <= noise).all())
