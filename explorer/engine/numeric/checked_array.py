"""Floats that know which of them are exactly zero, and whether the others still have correct digits.

No tolerance can tell rounding noise from a small true value. So each operation is also carried out modulo a prime,
where it is exact, and on slightly perturbed data, where lost digits show as a different result.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.numeric.types import Array, Indices, Mask, Scalar

if TYPE_CHECKING:
    from scipy.sparse import csr_array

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
        ratios = [(int(number.numerator), int(number.denominator)) for number in exact]
        try:
            values = np.array([top / bottom for top, bottom in ratios], float)
            inverses = {bottom: pow(bottom, -1, PRIME) for bottom in {bottom for _, bottom in ratios}}
        except (OverflowError, ValueError):
            raise NumericalError from None
        residues = np.array([top * inverses[bottom] % PRIME for top, bottom in ratios], np.int64)
        is_used = np.array([top != 0 for top, _ in ratios], bool)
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

    def repeated(self, counts: Sequence[int]) -> "CheckedArray":
        return CheckedArray(self.values.repeat(counts), self.perturbed.repeat(counts), self.residues.repeat(counts))

    def combined(self, weights: "CheckedArray", rows: Indices, counts: Indices) -> "CheckedArray":
        """Return linear combinations of this matrix's rows. Each takes the next of `counts` weights and rows."""
        from scipy.sparse import csr_array  # slow to import

        starts = np.append(0, np.cumsum(counts))
        pattern = csr_array((weights.values, rows, starts), shape=(len(counts), len(self)))

        def product(entries: Array, matrix: Array, left: "csr_array" = pattern) -> Array:
            left.data = entries
            return np.asarray(left @ matrix)

        upper, lower = np.divmod(weights.residues, 1 << 16)  # so that no sum of products overflows
        residues = (_reduced(product(upper, self.residues)) << 16) + product(lower, self.residues)
        terms = product(np.abs(weights.values), np.abs(self.values))
        return _sums(product(weights.values, self.values), product(weights.perturbed, self.perturbed), residues, terms)

    def solve_both_ways(
        self, right: "CheckedArray", left: "CheckedArray", sizes: Indices
    ) -> tuple["CheckedArray", "CheckedArray"]:
        """Return each x with Ax = right and each y with yA = left, for a stack of square matrices A.

        Beyond its own size, each matrix is the identity and both sides are zero. A singular one gets no precise result.
        """
        from flint import nmod_mat

        residues = np.zeros((2, *right.values.shape), np.int64)
        is_wanted = np.stack([right.values.any(axis=1), left.values.any(axis=1)], axis=1).tolist()
        is_regular = np.ones(len(self), bool)
        for index, size in enumerate(sizes.tolist()):
            matrix = nmod_mat(size, size, PRIME)
            rows, columns = self.residues[index, :size, :size].nonzero()
            for row, column, entry in zip(
                rows.tolist(), columns.tolist(), self.residues[index, rows, columns].tolist(), strict=True
            ):
                matrix[row, column] = entry
            for way, side in enumerate((right, left)):
                if is_wanted[index][way]:
                    known = nmod_mat(size, 1, side.residues[index, :size].tolist(), PRIME)
                    try:
                        solved = (matrix.transpose() if way else matrix).solve(known)
                        residues[way, index, :size] = [*map(int, solved.entries())]
                    except ZeroDivisionError:
                        is_regular[index] = False
        solutions = []
        for matrices, side, exact in zip((self, self.transposed()), (right, left), residues, strict=True):
            values, perturbed = _solved(matrices.values, side.values), _solved(matrices.perturbed, side.perturbed)
            largest = np.abs(values).max(axis=1, keepdims=True)
            solutions.append(_sums(values, perturbed, exact, np.broadcast_to(largest, values.shape)))
            solutions[-1].perturbed[~is_regular] = np.nan
        return solutions[0], solutions[1]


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
    return np.asarray(residues - residues // PRIME * PRIME)  # NumPy divides by a constant faster than it does `%`
