"""Turn the variables of an integer model into those of its LP relaxation."""

from enum import Enum
from fractions import Fraction

from explorer.formats.errors import IntegerModelError
from explorer.formats.lp_mps.numbers import Limit
from explorer.formats.lp_mps.unsupported import LINEAR_ONLY

PYTHON_REMEDY = "Pass relax=True to study the model's LP relaxation."


class Discrete(Enum):
    """A kind of variable that cannot take every value between its bounds. Its value names it in a message."""

    INTEGER = "Integer"
    BINARY = "Binary (0-1 integer)"
    SEMI_CONTINUOUS = "Semi-continuous"  # zero, or else within its bounds; semi-integer too

    def relaxed_bounds(self, low: Limit, high: Limit) -> tuple[Limit, Limit]:
        """Return the bounds that such a variable has in the relaxation, given those that the model states."""
        zero = Fraction(0)
        if self is Discrete.BINARY:
            return max(low, zero), min(high, Fraction(1))
        if self is Discrete.SEMI_CONTINUOUS:
            return (min(low, zero), max(high, zero)) if low <= high else (zero, zero)
        return low, high

    def refusal(self, line: int | None = None, column: int | None = None) -> IntegerModelError:
        """Return the error for a model that has such a variable. It names no flag, so that the window can show it."""
        remedy = "The model's LP relaxation, in which every variable is continuous, can be studied instead."
        return IntegerModelError(f"{self.value} variables {LINEAR_ONLY}", remedy, line, column)


def relaxed_title(title: str) -> str:
    """Return the title of a model's relaxation, which must not pass for the model on a page or in a report."""
    return f"{title} (LP relaxation)" if title else "LP relaxation"
