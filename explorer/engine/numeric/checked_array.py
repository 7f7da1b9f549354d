"""Floats that know which of them are exactly zero, and whether the others still have correct digits.

No tolerance can tell rounding noise from a small true value. So each operation is also carried out modulo a prime,
where it is exact, and on slightly perturbed data, where lost digits show as a different result.
"""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.numeric.row_sums import RowSums
from explorer.engine.numeric.types import Array, Indices, Mask, Scalar

PRIME = 1_987_654_313  # the product of two residues fits into 64 bits
PRECISION = 1e-6  # to which a value and its perturbed twin must agree
_SIGN_PRECISION = 1e-2  # enough to know a sign
_PERTURBATION = 4e-15
_NOISE = 1e-13  # a sum this small beside its terms has no correct digit to rely on
_CANCELLATION = 1e-4  # a residue of 0 for a sum that is larger than this is a coincidence
_RANGE = 1e60  # products of several numbers within this factor of 1 neither overflow nor vanish


class CheckedArray:
    """An array of floats.

    Beside the `values` it holds the same results from `perturbed` data, and the exact `residues` modulo `PRIME`.
    """

    __slots__ = ("perturbed", "residues", "values")
    __array_ufunc__ = None

    def __init__(self, values: Array, perturbed: Array, residues: Array) -> None:
        self.values, self.perturbed, self.residues = values, perturbed, residues

    @classmethod
    def of(cls, exact: Sequence[Scalar]) -> "CheckedArray":
        """Round fractions. Raises `NumericalError` for one that floats or residues cannot stand for."""
        is_used = np.fromiter(map(bool, exact), bool, len(exact))
        used = [*compress(exact, is_used.tolist())]
        values, residues = np.zeros(len(exact)), np.zeros(len(exact), np.int64)
        bottoms = [int(number.denominator) for number in used]
        try:
            values[is_used] = [*map(float, used)]
            inverses = {bottom: pow(bottom, -1, PRIME) for bottom in set(bottoms)}
        except (OverflowError, ValueError):
            raise NumericalError from None
        residues[is_used] = [int(number.numerator) % PRIME for number in used]
        residues[is_used] = _reduced(residues[is_used] * np.fromiter(map(inverses.get, bottoms), np.int64))
        sizes = np.abs(values[is_used])
        if ((sizes > _RANGE) | (sizes < 1 / _RANGE) | (residues[is_used] == 0)).any():
            raise NumericalError
        shares = np.random.default_rng(len(values)).uniform(-_PERTURBATION, _PERTURBATION, len(values))
        return cls(values, values * (1 + shares), residues)

    @classmethod
    def zeros(cls, shape: int | tuple[int, ...]) -> "CheckedArray":
        return cls(np.zeros(shape), np.zeros(shape), np.zeros(shape, np.int64))

    @classmethod
    def ones(cls, size: int) -> "CheckedArray":
        return cls(np.ones(size), np.ones(size), np.ones(size, np.int64))

    @classmethod
    def joined(cls, parts: Sequence["CheckedArray"]) -> "CheckedArray":
        """Concatenate arrays along their first axis."""
        return cls(
            np.concatenate([part.values for part in parts]),
            np.concatenate([part.perturbed for part in parts]),
            np.concatenate([part.residues for part in parts]),
        )

    @property
    def errors(self) -> Array:
        """An estimate of how far each value is from the truth."""
        return np.asarray(np.abs(self.values - self.perturbed))

    @property
    def is_precise(self) -> Mask:
        return np.asarray(self.errors <= PRECISION * np.abs(self.values))

    @property
    def is_surely_nonnegative(self) -> Mask:
        return np.asarray(self.errors <= _SIGN_PRECISION * self.values)

    def times(self, signs: Indices) -> "CheckedArray":
        """Return the entries times 1 or −1 each."""
        return CheckedArray(self.values * signs, self.perturbed * signs, self.residues * signs)

    def transposed(self) -> "CheckedArray":
        """Return the array with its last two axes exchanged."""
        return CheckedArray(self.values.mT, self.perturbed.mT, self.residues.mT)

    def flattened(self) -> "CheckedArray":
        return CheckedArray(self.values.ravel(), self.perturbed.ravel(), self.residues.ravel())

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> "CheckedArray":
        return CheckedArray(self.values[index], self.perturbed[index], self.residues[index])

    def __setitem__(self, index: Any, other: "CheckedArray") -> None:
        self.values[index], self.perturbed[index], self.residues[index] = other.values, other.perturbed, other.residues

    def __neg__(self) -> "CheckedArray":
        return CheckedArray(-self.values, -self.perturbed, -self.residues)

    def __mul__(self, other: "CheckedArray") -> "CheckedArray":
        residues = _reduced(self.residues * other.residues)
        return CheckedArray(self.values * other.values, self.perturbed * other.perturbed, residues)

    def __truediv__(self, other: "CheckedArray") -> "CheckedArray":
        """Divide two vectors. A divisor whose residue is zero leaves no precise result."""
        inverses = np.array(
            [pow(residue, -1, PRIME) if residue else 0 for residue in other.residues.tolist()], np.int64
        )
        perturbed = np.where(inverses, self.perturbed / other.perturbed, np.nan)
        return CheckedArray(self.values / other.values, perturbed, _reduced(self.residues * inverses))

    def __add__(self, other: "CheckedArray") -> "CheckedArray":
        values, perturbed = self.values + other.values, self.perturbed + other.perturbed
        return _sums(values, perturbed, self.residues + other.residues, np.abs(self.values))

    def __sub__(self, other: "CheckedArray") -> "CheckedArray":
        return self + -other

    def summed(self, groups: Indices, count: int) -> "CheckedArray":
        """Return the sum of the entries in each of so many groups."""
        if not len(self):
            return CheckedArray.zeros(count)
        values, perturbed = np.bincount(groups, self.values, count), np.bincount(groups, self.perturbed, count)
        residues = np.zeros(count, np.int64)
        np.add.at(residues, groups, self.residues)
        return _sums(values, perturbed, residues, np.bincount(groups, np.abs(self.values), count))

    def combined(self, weights: "CheckedArray", rows: Indices, sizes: Array | None = None) -> "CheckedArray":
        """Return a linear combination of this matrix's rows for each row of `weights` and `rows`.

        A caller that has the absolute values of this matrix can pass them as `sizes`.
        """
        product = RowSums(rows, weights.values != 0, self.values.shape).of
        upper, lower = np.divmod(weights.residues, 1 << 16)  # so that no sum of products overflows
        residues = (_reduced(product(upper, self.residues)) << 16) + product(lower, self.residues)
        terms = product(np.abs(weights.values), np.abs(self.values) if sizes is None else sizes)
        return _sums(product(weights.values, self.values), product(weights.perturbed, self.perturbed), residues, terms)

    def solve_both_ways(
        self, right: "CheckedArray", left: "CheckedArray", sizes: Indices
    ) -> tuple["CheckedArray", "CheckedArray"]:
        """Return each x with Ax = right and each y with yA = left, for a stack of square matrices A.

        Beyond its own size, each matrix is the identity and both sides are zero. A singular one gets no precise result.
        """
        residues, is_regular = _solved_modulo(self.residues, np.stack([right.residues, left.residues], axis=1), sizes)
        solutions = []
        for matrices, side, exact in zip(
            (self, self.transposed()), (right, left), residues.swapaxes(0, 1), strict=True
        ):
            values, perturbed = _solved(matrices.values, side.values), _solved(matrices.perturbed, side.perturbed)
            largest = np.abs(values).max(axis=1, keepdims=True)
            solutions.append(_sums(values, perturbed, exact, np.broadcast_to(largest, values.shape)))
            solutions[-1].perturbed[~is_regular] = np.nan
        return solutions[0], solutions[1]


def _solved_modulo(matrices: Array, sides: Array, sizes: Indices) -> tuple[Array, Mask]:
    """Solve each matrix and its transpose for one side each, modulo `PRIME`, and tell which matrices are regular."""
    from flint import nmod_mat

    cells = (matrices * (np.arange(matrices.shape[1]) < sizes[:, None, None])).nonzero()
    solutions, is_regular = sides.tolist(), np.ones(len(sizes), bool)
    squares = [nmod_mat(size, size, PRIME) for size in sizes.tolist()]
    for index, row, column, entry in zip(*(part.tolist() for part in (*cells, matrices[cells])), strict=True):
        squares[index][row, column] = entry
    for index, (square, size) in enumerate(zip(squares, sizes.tolist(), strict=True)):
        for way, side in enumerate(solutions[index]):
            try:
                if any(side):
                    solved = (square.transpose() if way else square).solve(nmod_mat(size, 1, side[:size], PRIME))
                    side[:size] = map(int, solved.entries())
            except ZeroDivisionError:
                is_regular[index] = False
    return np.array(solutions, np.int64), is_regular


def _solved(matrices: Array, rights: Array) -> Array:
    """Solve a stack of systems in floats, with NaN for those that are singular."""
    try:
        return np.asarray(np.linalg.solve(matrices, rights[..., None])[..., 0])
    except np.linalg.LinAlgError:
        if len(rights) == 1:
            return np.full(rights.shape, np.nan)
        return np.concatenate(
            [_solved(matrix[None], right[None]) for matrix, right in zip(matrices, rights, strict=True)]
        )


def _sums(values: Array, perturbed: Array, residues: Array, terms: Array) -> CheckedArray:
    """Return sums whose terms had these sizes, with an exact zero wherever the residues show one."""
    residues, sizes = _reduced(residues), np.abs(values)
    is_zero = (residues == 0) & (sizes <= _CANCELLATION * terms)
    np.putmask(values, is_zero, 0)
    np.putmask(perturbed, is_zero, 0)
    # What is not zero but lost in rounding gets two values that disagree, until larger terms swamp them.
    is_lost = (sizes <= _NOISE * terms) & ~is_zero
    if is_lost.any():
        noise = _NOISE * terms[is_lost] + 1 / _RANGE**2
        values[is_lost], perturbed[is_lost] = noise, -noise
    return CheckedArray(values, perturbed, residues)


def _reduced(residues: Array) -> Array:
    multiples = residues // PRIME  # NumPy divides by a constant faster than it does `%`
    multiples *= PRIME
    return np.asarray(np.subtract(residues, multiples, out=multiples))
