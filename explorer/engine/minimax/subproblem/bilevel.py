"""The subproblem as a bilevel program: Inuiguchi and Tanino (2001), section 3.3, problems (12) and (13)."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine.control import report_progress
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.subproblem.base import Subproblem, SubproblemMethod, maximize_affine
from explorer.engine.numeric.arithmetic import as_floats


class Bilevel(SubproblemMethod):
    """Branches and bounds on the complementary slackness of the best response.

    The unknowns are parameters t, a plan y, and multipliers u with Aᵀu = c(t). Where all uᵢ·slackᵢ = 0, b·u is c(t)·y.
    """

    @cached_property
    def _relaxation(self) -> Polyhedron:
        """The set of (t, y, u) without complementarity. Its first rows are those of X, and the next are u ≥ 0."""
        model, arithmetic = self.model, self.model.arithmetic
        region, phi, matrix = model.region, model.uncertainty_set.polyhedron, model.objective_matrix
        parameters, size, count, zeros = phi.dimension, region.dimension, len(region), arithmetic.zeros
        # The paper's redundant row b·u ≤ cᴿ·y keeps the relaxation bounded. It needs y ≥ 0, so y is shifted.
        lowest = -arithmetic.array([region.support(-axis) for axis in arithmetic.identity(size)])
        highest = arithmetic.array([maximize_affine(model, coefficient)[0] for coefficient in matrix])
        at_lowest = lowest @ matrix
        signs = -arithmetic.identity(count)
        signs[region.equations] = arithmetic.number(0)
        normals = np.block([
            [zeros((count, parameters)), region.normals, zeros((count, count))],  # y in X
            [zeros((count, parameters + size)), signs],  # u ≥ 0
            [matrix[:, :-1], zeros((size, size)), -region.normals.T],  # Aᵀu = c(t)
            [phi.normals, zeros((len(phi), size + count))],  # t in Φ
            [-at_lowest[None, :-1], -highest[None], region.offsets[None]],  # the redundant row
        ])  # fmt: skip
        offsets = [region.offsets, zeros(count), -matrix[:, -1], phi.offsets, at_lowest[-1:] - highest @ lowest]
        equations = [region.equations, np.zeros(count, bool), np.ones(size, bool), phi.equations, np.zeros(1, bool)]
        return Polyhedron(arithmetic, normals, np.concatenate(offsets), np.concatenate(equations))

    def solve(self, search: Subproblem) -> None:
        model, relaxation, count = self.model, self._relaxation, len(self.model.region)
        at_plan, parameters = search.plan @ model.objective_matrix, model.uncertainty_set.dimension
        objective = np.concatenate(
            [-at_plan[:-1], model.arithmetic.zeros(model.region.dimension), model.region.offsets]
        )
        primal, dual = slice(count), slice(count, 2 * count)
        pending, solved = [relaxation.equations], 0  # a node is the mask of the rows that it makes equations
        while pending and not search.is_satisfied:
            equations = pending.pop()
            solved += 1
            report_progress(f"{solved:,} nodes solved, {len(pending):,} waiting")
            outcome = replace(relaxation, equations=equations).maximize_with_exact_fallback(objective)
            if not isinstance(outcome, Optimum) or not search.beats_best(objective @ outcome.point - at_plan[-1]):
                continue
            slacks = -relaxation.excess(outcome.point)
            is_violated = ~(equations[primal] | equations[dual]) & (slacks[primal] > 0) & (slacks[dual] > 0)
            if not is_violated.any():
                search.consider(model.arithmetic.homogeneous(outcome.point[:parameters]))
                continue
            row = int(np.where(is_violated, as_floats(slacks[primal] * slacks[dual]), -1).argmax())
            pending += [equations | (np.arange(len(equations)) == fixed) for fixed in (count + row, row)]
