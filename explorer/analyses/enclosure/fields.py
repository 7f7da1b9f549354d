"""The fields that `enclose` and `possible` fill in alike."""

import math
from collections.abc import Iterable

import numpy as np

from explorer.analyses.result import Number, ResultBuilder
from explorer.engine.lp.highs import Bounds
from explorer.engine.numeric.types import Mask, Scalar
from explorer.engine.problem import Problem

Box = dict[str, tuple[Number, Number]]


def pair_of(builder: ResultBuilder, ends: Iterable[Scalar]) -> tuple[Number, Number]:
    """Return two ends as numbers of the result. Either may be an infinite float."""
    low, high = (end if isinstance(end, float) and math.isinf(end) else builder.number(end) for end in ends)
    return low, high


def box_of(builder: ResultBuilder, problem: Problem, box: Bounds | None) -> Box | None:
    """Return a box by variable. Floats that become fractions move outward first, since 0.1 may stand for 1/10."""
    if box is None:
        return None
    if builder.engine == "exact" and box.low.dtype != object:
        outward = (np.nextafter(box.low, -np.inf), np.nextafter(box.high, np.inf))
        box = Bounds(*(np.where(ends == np.rint(ends), ends, moved) for ends, moved in zip(box, outward, strict=True)))
    sides = zip(problem.variables, box.low.tolist(), box.high.tolist(), strict=True)
    return {name: pair_of(builder, ends) for name, *ends in sides}


def names_of(problem: Problem, mask: Mask) -> list[str]:
    return [problem.variables[index] for index in np.flatnonzero(mask)]
