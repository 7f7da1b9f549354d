"""Random problems for the experiments."""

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
    """Maximise c·x over Ax = b and x ≥ 0, for c in a polytope Gc ≤ g, with a necessarily optimal simple vertex.

    That is the form, and the outcome, that Gao and Inuiguchi (2023) time. They do not say how they drew their
    data. Here the plan and its cone come first, and Φ is then scaled to take 50 to 90% of the room in the cone.
    """
    m, n, p = size
    matrix = random.integers(1, 100, (m, n))
    matrix[:, :m] += 100 * m * np.eye(m, dtype=int)  # a dominant diagonal makes the first m columns a basis
    limits = matrix[:, :m] @ random.integers(1, 10, m)
    reduced_costs = np.hstack([-np.linalg.solve(matrix[:, :m], matrix[:, m:]).T, np.eye(n - m)])
    room = random.uniform(5, 10, n - m)
    centre = random.uniform(0.5, 1, m) @ matrix / m - np.append(np.zeros(m), room)
    normals = _faces_of_an_ellipsoid(n, p, random)
    reach = np.array(Polyhedron.of_inequalities(FLOAT, normals, np.ones(p)).supports(reduced_costs))
    radius = random.uniform(*_SHARES_OF_ROOM) * (room / reach).min()
    offsets = normals @ centre + radius
    return from_arrays(np.zeros((0, n)), [], A_eq=matrix, b_eq=limits, G=normals, g=offsets)


def regret_problem(size: Size, random: np.random.Generator) -> Problem:
    """After Inuiguchi and Tanino (2001): X and Φ are each tangent to a random ellipsoid.

    X is moved into the positive orthant, and Φ until it is inscribed in the cone Σᵢ≠ⱼ cᵢ ≤ δ·cⱼ with δ = 4(n − 1).
    """
    m, n, p = size
    walls = np.ones((n, n)) - (1 + 4 * (n - 1)) * np.eye(n)
    moved = []
    for count, touched in ((m, -np.eye(n)), (p, walls)):
        normals = _faces_of_an_ellipsoid(n, count, random)
        reach = np.array(Polyhedron.of_inequalities(FLOAT, normals, np.ones(count)).supports(touched))
        # With a little room, so that touching makes no vertex degenerate.
        moved.append((normals, (1 + normals @ np.linalg.solve(touched, -1.01 * reach)).round(_DECIMALS)))
    return from_arrays(*moved[0], G=moved[1][0], g=moved[1][1])


def _faces_of_an_ellipsoid(dimension: int, count: int, random: np.random.Generator) -> Array:
    """Normals G of tangent planes Gc ≤ 1. The last opposes all the others together, which closes the polytope."""
    normals = random.normal(size=(count, dimension))
    normals[-1] = -normals[:-1].sum(axis=0)
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    return (normals * random.uniform(1, 2, dimension)).round(_DECIMALS)
