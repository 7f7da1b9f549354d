"""The sub-problem as a bilevel program: the rival's optimality conditions, with branch and bound on complementarity."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine.control import report_progress
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.subproblem.base import Subproblem, SubproblemMethod, greatest
from explorer.engine.numeric.arithmetic import as_floats


class Bilevel(SubproblemMethod):
    """Unknowns: parameters t, a plan y, and multipliers u with Aᵀu = c(t). Where uᵢ·slackᵢ = 0, b·u is c(t)·y."""

    @cached_property
    def _relaxation(self) -> Polyhedron:
        """Its first rows are those of the region, and the next are u ≥ 0."""
        model, arithmetic = self.model, self.model.arithmetic
        region, coefficient_range, zeros = model.region, model.uncertainty_set.polyhedron, arithmetic.zeros
        parameters, size, count = coefficient_range.dimension, region.dimension, len(region)
        # The paper's redundant row b·u ≤ cᴿ·y keeps the relaxation bounded. It needs y ≥ 0, so y is shifted.
        lowest = -arithmetic.array([region.support(-axis) for axis in arithmetic.identity(size)])
        highest = arithmetic.array([greatest(model, gain)[0] for gain in model.objective_matrix])
        at_lowest = lowest @ model.objective_matrix
        signs = -arithmetic.identity(count)
        signs[region.equations] = arithmetic.number(0)
        blocks = [
            (zeros((count, parameters)), region.normals, zeros((count, count)), region.offsets, region.equations),
            (zeros((count, parameters)), zeros((count, size)), signs, zeros(count), [False] * count),
            (
                model.objective_matrix[:, :-1],
                zeros((size, size)),
                -region.normals.T,
                -model.objective_matrix[:, -1],
                [True] * size,
            ),
            (
                coefficient_range.normals,
                zeros((len(coefficient_range), size + count)),
                zeros((len(coefficient_range), 0)),
                coefficient_range.offsets,
                coefficient_range.equations,
            ),
            (-at_lowest[None, :-1], -highest[None], region.offsets[None], at_lowest[-1:] - highest @ lowest, [False]),
        ]
        normals = np.concatenate([np.concatenate(block[:3], axis=1) for block in blocks])
        offsets = np.concatenate([block[3] for block in blocks])
        return Polyhedron(arithmetic, normals, offsets, np.concatenate([np.array(block[4], bool) for block in blocks]))

    def solve(self, search: Subproblem) -> None:
        model, relaxation, count = self.model, self._relaxation, len(self.model.region)
        at_plan, parameters = search.plan @ model.objective_matrix, model.uncertainty_set.dimension
        objective = np.concatenate(
            [-at_plan[:-1], model.arithmetic.zeros(model.region.dimension), model.region.offsets]
        )
        pending, solved = [relaxation.equations], 0
        while pending and not search.is_satisfied:
            equations, solved = pending.pop(), solved + 1
            report_progress(f"{solved:,} nodes solved, {len(pending):,} waiting")
            outcome = replace(relaxation, equations=equations).maximize_with_exact_fallback(objective)
            if not isinstance(outcome, Optimum) or not search.beats_best(objective @ outcome.point - at_plan[-1]):
                continue
            room = -relaxation.excess(outcome.point)
            is_open = (
                ~(equations[:count] | equations[count : 2 * count]) & (room[:count] > 0) & (room[count : 2 * count] > 0)
            )
            if not is_open.any():
                search.consider(model.arithmetic.homogeneous(outcome.point[:parameters]))
                continue
            row = int(np.where(is_open, as_floats(room[:count] * room[count : 2 * count]), -1).argmax())
            pending += [equations | (np.arange(len(equations)) == each) for each in (count + row, row)]
