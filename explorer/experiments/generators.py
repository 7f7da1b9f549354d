"""Generate the random problems of the experiments."""

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.experiments.sizes import Size
from explorer.formats.arrays import from_arrays

_SHARES_OF_ROOM = (0.5, 0.9)
_DECIMALS = 6


def necessary_problem(size: Size, random: np.random.Generator) -> Problem:
    """Return a problem that has a necessarily optimal, non-degenerate vertex.

    It maximises c·x over Ax = b and x ≥ 0, for c in a polytope Gc ≤ g. That is the form, and the outcome, that Gao and
    Inuiguchi (2023) time. They do not say how they drew their data. Here the plan and its cone come first, and Φ is
    then scaled to take 50 to 90% of the room in the cone.
    """
    m, n, p = size
    matrix = random.integers(1, 100, (m, n))
    matrix[:, :m] += 100 * m * np.eye(m, dtype=int)  # a dominant diagonal makes the first m columns a basis
    limits = matrix[:, :m] @ random.integers(1, 10, m)
    reduced_costs = np.hstack([-np.linalg.solve(matrix[:, :m], matrix[:, m:]).T, np.eye(n - m)])
    room = random.uniform(5, 10, n - m)
    centre = random.uniform(0.5, 1, m) @ matrix / m - np.append(np.zeros(m), room)
    normals = _tangent_normals(n, p, random)
    supports = np.array(Polyhedron.of_inequalities(FLOAT, normals, np.ones(p)).supports(reduced_costs))
    radius = random.uniform(*_SHARES_OF_ROOM) * (room / supports).min()
    offsets = normals @ centre + radius
    return from_arrays(np.zeros((0, n)), [], A_eq=matrix, b_eq=limits, G=normals, g=offsets)


def regret_problem(size: Size, random: np.random.Generator) -> Problem:
    """Return a problem whose X and Φ are each tangent to a random ellipsoid.

    This follows Inuiguchi and Tanino (2001), section 5.1. X is moved into the positive orthant, and Φ until it is
    inscribed in the cone Σᵢ≠ⱼ cᵢ ≤ δ·cⱼ with δ = 4(n − 1).
    """
    m, n, p = size
    cone_normals = np.ones((n, n)) - (1 + 4 * (n - 1)) * np.eye(n)
    A, b = _polytope_in_cone(-np.eye(n), m, random)
    G, g = _polytope_in_cone(cone_normals, p, random)
    return from_arrays(A, b, G=G, g=g)


def _polytope_in_cone(cone_normals: Array, count: int, random: np.random.Generator) -> tuple[Array, Array]:
    """Return the normals and offsets of a random polytope that nearly touches each facet of a simplicial cone."""
    normals = _tangent_normals(len(cone_normals), count, random)
    supports = np.array(Polyhedron.of_inequalities(FLOAT, normals, np.ones(count)).supports(cone_normals))
    # A little room is left, so that touching makes no vertex degenerate.
    centre = np.linalg.solve(cone_normals, -1.01 * supports)
    return normals, (1 + normals @ centre).round(_DECIMALS)


def _tangent_normals(dimension: int, count: int, random: np.random.Generator) -> Array:
    """Return the normals G of planes Gc ≤ 1 that are tangent to a random ellipsoid.

    The last opposes all the others together, which closes the polytope.
    """
    normals = random.normal(size=(count, dimension))
    normals[-1] = -normals[:-1].sum(axis=0)
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    return (normals * random.uniform(1, 2, dimension)).round(_DECIMALS)
