"""The subproblem for a box as a mixed-integer program (Mausser and Laguna, 1998), solved by HiGHS."""

from functools import cached_property

import highspy
import numpy as np

from explorer.engine.control import NumericalError, report_progress, seconds_left
from explorer.engine.lp.highs import Bounds, SparseRows, accepted, interrupt_if_unwanted, load, run
from explorer.engine.lp.scaling import CERTIFICATE_TOLERANCE, power_of_two
from explorer.engine.minimax.subproblem.base import ROUNDING, Subproblem, SubproblemMethod
from explorer.engine.numeric.types import Array
from explorer.engine.uncertainty.box import Box

_Status = highspy.HighsModelStatus
_GAP = 1e-5  # in the scaled objective; HiGHS's own tolerances are a little below this
_USUAL_VALUE, _LARGEST_COST = 1e3, 1e7  # of the scaled objective


class MixedInteger(SubproblemMethod):
    """Uses one binary for each parameter to say which end of its interval is the worse.

    With Cᵀ(y − x) = up − down, it maximises c(centre)·(y − x) + radii·(up + down), where up or down is zero.
    The columns are y, up, down and the binaries, in that order.
    HiGHS's tolerances are absolute, so each unknown is measured in its own range and each row by its largest entry.
    """

    needs_box = True
    needs_floats = True
    needs_tight_bounds = True

    def solve(self, search: Subproblem) -> None:
        model, box = self.model, self.model.uncertainty_set
        assert isinstance(box, Box)
        forms, size, count = model.objective_matrix[:, :-1].T, model.region.dimension, len(box.centre)
        at_plan, nominal = forms @ search.plan, model.objective(box.centre)
        rise = np.maximum(self._form_spans.high - at_plan, 0)
        fall = np.maximum(at_plan - self._form_spans.low, 0)
        variables = Bounds(
            np.append(self._plan_spans.low, np.zeros(3 * count)),
            np.concatenate([self._plan_spans.high, rise, fall, np.ones(count)]),
        )
        sizes = np.maximum(np.abs(variables.low), np.abs(variables.high))
        units = power_of_two(sizes / 2) * (sizes > 0)
        units[size + 2 * count :] = 1
        solver = self._scaled_program(variables, units, at_plan, rise, fall)

        cost = np.concatenate([nominal, box.radius, box.radius, np.zeros(count)]) * units
        cost_unit = max(abs(search.best) / _USUAL_VALUE, np.abs(cost).max() / _LARGEST_COST) or 1.0
        columns = np.arange(len(cost), dtype=np.int32)
        accepted(solver.changeColsCost(len(cost), columns, -cost / cost_unit))
        accepted(solver.changeColsIntegrality(count, columns[size + 2 * count :], np.ones(count, np.uint8)))
        if search.first_cut:
            target = nominal @ search.plan + search.best + 1000 * search.tolerance
            accepted(solver.setOptionValue("objective_target", -target / cost_unit))
        report_progress("solving a mixed-integer program")
        solver.cbMipInterrupt.subscribe(interrupt_if_unwanted)
        status = run(solver, seconds_left())
        if status not in (_Status.kOptimal, _Status.kObjectiveTarget):
            raise NumericalError

        best_response = np.array(solver.getSolution().col_value[:size]) * units[:size]
        search.consider(box.maximize(forms @ (best_response - search.plan)))
        if status == _Status.kOptimal:
            allowance = 2 * _GAP * cost_unit + ROUNDING * np.abs(cost).sum()
            search.upper_bound = -solver.getInfo().mip_dual_bound * cost_unit - nominal @ search.plan + allowance
            if search.best > search.upper_bound + search.tolerance:
                raise NumericalError  # a known scenario contradicts the bound

    def _scaled_program(
        self, variables: Bounds, units: Array, at_plan: Array, rise: Array, fall: Array
    ) -> highspy.Highs:
        """Load the constraints into HiGHS. `rise` and `fall` are the upper bounds of up and down."""
        region, count = self.model.region, len(at_plan)
        eye, zero, no_plan = np.eye(count), np.zeros((count, count)), np.zeros((count, region.dimension))
        matrix = units * np.block([
            [region.normals, np.zeros((len(region), 3 * count))],
            [self.model.objective_matrix[:, :-1].T, -eye, eye, zero],
            [no_plan, eye, zero, -eye * rise],
            [no_plan, zero, eye, eye * fall],
        ])  # fmt: skip
        low = np.concatenate(
            [np.where(region.equations, region.offsets, -np.inf), at_plan, np.full(2 * count, -np.inf)]
        )
        high = np.concatenate([region.offsets, at_plan, np.zeros(count), fall])
        is_used = matrix.any(axis=1)
        row_sizes = power_of_two(np.abs(matrix[is_used]).max(axis=1))
        divisors = np.where(units, units, 1.0)
        return load(
            Bounds(variables.low / divisors, variables.high / divisors),
            SparseRows.of(matrix[is_used] / row_sizes[:, None]),
            Bounds(low[is_used] / row_sizes, high[is_used] / row_sizes),
            presolve="choose",
            mip_rel_gap=0.0,
            mip_abs_gap=_GAP,
            mip_feasibility_tolerance=1e-9,
        )

    @cached_property
    def _plan_spans(self) -> Bounds:
        return self._spans(np.eye(self.model.region.dimension))

    @cached_property
    def _form_spans(self) -> Bounds:
        return self._spans(self.model.objective_matrix[:, :-1].T)

    def _spans(self, forms: Array) -> Bounds:
        """Return the least and the greatest value of each form over X, widened by what an LP may be off."""
        down = [self.model.region.support(-form) for form in forms]
        up = [self.model.region.support(form) for form in forms]
        if None in down or None in up:
            raise NumericalError
        low, high = -np.array(down, float), np.array(up, float)
        return Bounds(low - CERTIFICATE_TOLERANCE * np.abs(low), high + CERTIFICATE_TOLERANCE * np.abs(high))
