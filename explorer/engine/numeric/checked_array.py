"""Floats that know which of them are exactly zero, and whether the others still have correct digits.

No tolerance can tell rounding noise from a small true value. So each operation is also carried out modulo a prime,
where it is exact, and on slightly perturbed data, where lost digits show as a different result.
"""

from typing import Any, TypeAlias

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.numeric.types import Array, Scalar

PRIME = 1_987_654_313  # the product of two residues fits into 64 bits
PRECISION = 1e-6  # to which a value and its perturbed twin must agree
_PERTURBATION = 4e-15
_NOISE = 1e-13  # a difference this small beside its terms has no correct digit to rely on
_CANCELLATION = 1e-4  # a residue of 0 for a difference that is larger than this is a coincidence


class CheckedArray:
    """An array of floats, or a single one, with the operations that a pivot needs.

    Beside the `values` it holds the same results from `perturbed` data, and the exact `residues` modulo `PRIME`.
    """

    __slots__ = ("perturbed", "residues", "values")
    __array_ufunc__ = None

    def __init__(self, values: Array, perturbed: Array, residues: Array) -> None:
        self.values, self.perturbed, self.residues = values, perturbed, residues

    @classmethod
    def of(cls, rounded: Array, exact: Array) -> "CheckedArray":
        """Pair floats with the fractions that they were rounded from."""
        is_used = rounded != 0
        perturbed, residues = rounded.copy(), np.zeros(rounded.shape, np.int64)
        residues[is_used] = [_residue(fraction) for fraction in exact[is_used]]
        perturbed[is_used] *= 1 + np.random.default_rng(0).uniform(-1, 1, np.count_nonzero(is_used)) * _PERTURBATION
        return cls(rounded.copy(), perturbed, residues)

    @classmethod
    def of_number(cls, exact: Scalar) -> "CheckedArray":
        """Return a single fraction as a checked float."""
        rounded: Any = np.float64(exact)
        return cls(rounded, rounded, np.array(_residue(exact)))

    def copy(self) -> "CheckedArray":
        return CheckedArray(self.values.copy(), self.perturbed.copy(), self.residues.copy())

    def reshape(self, size: int) -> "CheckedArray":
        return CheckedArray(self.values.reshape(size), self.perturbed.reshape(size), self.residues.reshape(size))

    def __getitem__(self, index: Any) -> "CheckedArray":
        return CheckedArray(self.values[index], self.perturbed[index], self.residues[index])

    def __setitem__(self, index: Any, other: "CheckedArray") -> None:
        self.values[index], self.perturbed[index], self.residues[index] = other.values, other.perturbed, other.residues

    def __neg__(self) -> "CheckedArray":
        return CheckedArray(-self.values, -self.perturbed, -self.residues)

    def __mul__(self, other: "CheckedArray | int") -> "CheckedArray":
        """Multiply by another array, or by a sign."""
        if isinstance(other, int):
            assert other in (1, -1)
            return self if other > 0 else -self
        residues = _reduced(self.residues * other.residues)
        return CheckedArray(self.values * other.values, self.perturbed * other.perturbed, residues)

    def __truediv__(self, number: "CheckedArray") -> "CheckedArray":
        residues = _reduced(self.residues * _reciprocal(int(number.residues)))
        return CheckedArray(self.values / number.values, self.perturbed / number.perturbed, residues)

    def __add__(self, other: "CheckedArray") -> "CheckedArray":
        return self - -other

    def __sub__(self, other: "CheckedArray") -> "CheckedArray":
        values, perturbed = np.asarray(self.values - other.values), np.asarray(self.perturbed - other.perturbed)
        residues = _reduced(self.residues - other.residues)
        terms = np.abs(self.values)
        has_cancelled = np.abs(values) < _CANCELLATION * terms
        if has_cancelled.any():
            is_zero = has_cancelled & (residues == 0)
            values[is_zero] = perturbed[is_zero] = 0
            # What is not zero but lost in rounding gets two values that disagree, until larger terms swamp them.
            is_lost = has_cancelled & ~is_zero & (np.abs(values) <= _NOISE * terms)
            noise = _NOISE * np.broadcast_to(terms, values.shape)[is_lost]
            values[is_lost], perturbed[is_lost] = noise, -noise
        return CheckedArray(values, perturbed, residues)


Numbers: TypeAlias = Any  # a `CheckedArray`, or fractions in an array or alone


def plain(numbers: Numbers) -> Any:
    """Return fractions as they are, and floats without checking them."""
    return numbers.values if isinstance(numbers, CheckedArray) else numbers


def checked(numbers: Numbers, precision: float = PRECISION) -> Any:
    """Return fractions as they are, and floats if all are this precise. Raises `NumericalError` otherwise."""
    if not isinstance(numbers, CheckedArray):
        return numbers
    if not (np.abs(numbers.values - numbers.perturbed) <= precision * np.abs(numbers.values)).all():
        raise NumericalError
    return numbers.values[()]


def _reduced(residues: Array) -> Array:
    return np.asarray(residues - residues // PRIME * PRIME)  # NumPy divides by a constant faster than it does `%`


def _residue(fraction: Scalar) -> int:
    return int(fraction.numerator) * _reciprocal(int(fraction.denominator)) % PRIME


def _reciprocal(whole: int) -> int:
    if not whole % PRIME:
        raise NumericalError
    return pow(whole, -1, PRIME)
