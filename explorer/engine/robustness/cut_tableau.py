"""Tableaus (22) and (23) of Gao and Inuiguchi for one cut. They explain the cut; they do not compute it."""

from dataclasses import dataclass

import numpy as np

from explorer.engine.numeric.types import Array
from explorer.engine.robustness.steps import Cut


@dataclass(frozen=True, eq=False)
class CutPivot:
    """The exchange of the cut's slack for that of one active constraint, and the point that it leads to."""

    slack: int
    point: Array
    is_vertex: bool  # False where the point breaks another constraint of the cover


@dataclass(frozen=True, eq=False)
class CutTableau:
    """The tableau of a cut, before and after it is solved for the parameters.

    Its columns are the parameters, the slacks of `rows` of the cover, and the limit. Its last row is the cut.
    """

    rows: tuple[int, ...]
    before: Array
    after: Array
    pivots: tuple[CutPivot, ...]


def tableau_of(cut: Cut) -> CutTableau | None:
    """Return the tableau of a cut, or None if it removed a ray or the cover has no vertices."""
    cover, arithmetic, size = cut.cover, cut.cover.arithmetic, cut.cover.dimension
    if not cut.violating_point[-1]:
        return None
    tight = cut.before.active_rows(cut.violating_point[:-1])
    if cut.before.is_listed:
        tight = tight[cut.before.generators.needed[tight]]
    _, independent = arithmetic.rref(cover.normals[tight].T)
    if len(independent) < size:
        return None
    rows = [*tight[independent].tolist(), len(cover) - 1]
    before = np.column_stack([cover.normals[rows], arithmetic.identity(size + 1), cover.offsets[rows]])
    solved, _ = arithmetic.rref(before[:-1], size)
    last = arithmetic.difference(before[-1], arithmetic.matmul(before[-1, :size], solved))
    pivots = []
    for slack in range(size):
        rate = last[size + slack]
        if rate < 0 and not cover.equations[rows[slack]]:
            point = arithmetic.difference(solved[:, -1], solved[:, size + slack] * (last[-1] / rate))
            pivots.append(CutPivot(slack, point, cover.contains(point)))
    return CutTableau(tuple(rows), before, np.vstack([solved, last]), tuple(pivots))
