"""Constraints in floating point, scaled by powers of two, and the checks that every answer about them must pass."""

import numpy as np

from explorer.engine.numeric.types import Array, Indices, Mask

# How far an optimum may miss its constraints or its dual certificate, relative to the terms involved.
CERTIFICATE_TOLERANCE = 1e-8
_NOISE = 1e-13
_NEARLY_TIGHT = 1e-10
_MAX_ENTRIES_REFINED = 500_000  # refining cannot be interrupted
_WIDEST_SPREAD = 1e7  # between the sizes of entries that need no balancing
_BALANCING_PASSES = 12


class ScaledLP:
    """The rows normals·x ≤ offsets with entries near 1.

    `cost`, `scaled`, `unscaled` and `certify` take one vector, or many as rows. The checks take scaled vectors.
    """

    def __init__(self, normals: Array, offsets: Array, equations: Mask) -> None:
        units: Array | float = 1.0
        if is_widely_spread(normals) or is_widely_spread(offsets):
            augmented = np.column_stack([normals, offsets])
            rows, columns = augmented.nonzero()
            _, scales = balancing_scales(rows, columns, augmented[rows, columns], augmented.shape)
            units = scales[:-1] / scales[-1]
            normals = normals / units
        self.row_scale = power_of_two(np.abs(normals).max(axis=1, initial=0))
        normals = normals / self.row_scale[:, None]
        column_sizes = power_of_two(np.abs(normals).max(axis=0, initial=0))
        self.column_scale = column_sizes * units
        self.normals = normals / column_sizes
        self._magnitudes = np.abs(self.normals)
        offsets = offsets / self.row_scale
        sizes = np.sort(np.abs(offsets[offsets != 0]))
        self._length = power_of_two(sizes[len(sizes) // 2]) if len(sizes) else 1.0
        self.offsets = offsets / self._length
        self.equations = equations

    def cost(self, objective: Array) -> tuple[Array, Array]:
        """Return the scaled objective, and the factors that bring its multipliers back to the original units."""
        cost = objective / self.column_scale
        scale = power_of_two(np.abs(cost).max(axis=-1, keepdims=True))
        return cost / scale, scale / self.row_scale

    def scaled(self, point: Array) -> Array:
        """Convert a point from the original units."""
        return np.asarray(point * self.column_scale / self._length)

    def unscaled(self, point: Array) -> Array:
        """Convert a point back to the original units."""
        return np.asarray(point * self._length / self.column_scale)

    def certify(self, cost: Array, point: Array, multipliers: Array) -> Mask:
        """Return whether the point is feasible and the multipliers prove it optimal. Both are denoised in place."""
        denoised(point)
        denoised(multipliers)
        multipliers[(multipliers < 0) & ~self.equations] = 0
        excess = point @ self.normals.T - self.offsets
        excess = np.where(self.equations | (multipliers > 0), np.abs(excess), excess)
        primal_size = np.abs(point) @ self._magnitudes.T + np.abs(self.offsets)
        residual = np.abs(multipliers @ self.normals - cost)
        dual_size = np.abs(multipliers) @ self._magnitudes + np.abs(cost)
        is_feasible = (excess <= CERTIFICATE_TOLERANCE * primal_size).all(axis=-1)
        return np.asarray(is_feasible & (residual <= CERTIFICATE_TOLERANCE * dual_size).all(axis=-1))

    def is_improving_ray(self, cost: Array, ray: Array) -> bool:
        """Return whether a direction raises the cost and no row blocks it."""
        rates = self.normals @ ray
        rates[self.equations] = np.abs(rates[self.equations])
        stays_inside = (rates <= CERTIFICATE_TOLERANCE * (self._magnitudes @ np.abs(ray))).all()
        return bool(stays_inside and cost @ ray > CERTIFICATE_TOLERANCE * (np.abs(cost) @ np.abs(ray)))

    def is_refuted_by(self, weights: Array) -> bool:
        """Return whether the weighted sum of the rows says 0 ≤ a negative number (Farkas' lemma)."""
        weights = denoised(weights / (np.abs(weights).max() or 1.0))
        weights[(weights < 0) & ~self.equations] = 0
        cancels = np.abs(weights @ self.normals) <= CERTIFICATE_TOLERANCE * (np.abs(weights) @ self._magnitudes)
        margin = CERTIFICATE_TOLERANCE * (np.abs(weights) @ np.abs(self.offsets))
        return bool(cancels.all() and weights @ self.offsets < -margin)

    def refine(self, cost: Array, point: Array, multipliers: Array) -> None:
        """Make one step of iterative refinement in place. After many pivots, a zero can come back as 1e-12."""
        excess = self.normals @ point - self.offsets
        priced = self.equations | (multipliers != 0)
        tight = priced | (excess > -_NEARLY_TIGHT)
        if tight.sum() * len(point) <= _MAX_ENTRIES_REFINED and np.isfinite(excess + multipliers).all():
            point -= np.linalg.lstsq(self.normals[tight], excess[tight])[0]
            multipliers[priced] -= np.linalg.lstsq(self.normals[priced].T, multipliers @ self.normals - cost)[0]


def is_widely_spread(values: Array) -> bool:
    """Return whether the non-zero values differ so much in size that they need balancing."""
    sizes = np.abs(values[values != 0])
    return bool(len(sizes) and sizes.min() < sizes.max() / _WIDEST_SPREAD)


def balancing_scales(rows: Indices, columns: Indices, entries: Array, shape: tuple[int, ...]) -> tuple[Array, Array]:
    """Return divisors for the rows and the columns of a matrix that bring its non-zero entries near 1.

    This is geometric-mean scaling, which approaches the same matrix whatever units the data came in.
    """
    exponents = np.log2(np.abs(entries))
    in_row = np.maximum(np.bincount(rows, minlength=shape[0]), 1)
    in_column = np.maximum(np.bincount(columns, minlength=shape[1]), 1)
    by_column = np.zeros(shape[1])
    for _ in range(_BALANCING_PASSES):
        by_row = np.bincount(rows, exponents - by_column[columns], shape[0]) / in_row
        by_column = np.bincount(columns, exponents - by_row[rows], shape[1]) / in_column
    return np.exp2(by_row.round()), np.exp2(by_column.round())


def denoised(values: Array) -> Array:
    """Set the entries that are mere rounding noise to zero in place, and return the array."""
    sizes = np.abs(values)
    values[sizes <= _NOISE * sizes.max(axis=-1, initial=1.0, keepdims=True)] = 0
    return values


def power_of_two(sizes: Array) -> Array:
    """Return the next power of two above each size, or 1 for 0. Scaling by these causes no rounding."""
    return np.asarray(np.ldexp(1.0, np.frexp(sizes)[1]))
