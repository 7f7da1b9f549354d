"""For a box: one binary for each parameter says which end is the worse (Mausser and Laguna, 1998). Solved by HiGHS."""

from functools import cached_property

import highspy
import numpy as np

from explorer.engine.arithmetic import FLOAT
from explorer.engine.budget import Cancelled, GaveUp, NumericalTrouble, checkpoint, report
from explorer.engine.minimax.subproblem import GAP, Method, Search
from explorer.engine.program import Array


class MixedInteger(Method):
    """With d = Cᵀ(y − x) = up − down, maximise c(centre)·(y − x) + radii·(up + down), where up or down is zero."""

    @cached_property
    def _limits(self) -> Array:
        """The least and greatest of each parameter's form over X."""
        region, forms = self.model.region, self.model.gains[:, :-1].T
        reaches = FLOAT.array([[region.support(sign * form) for form in forms] for sign in (-1, 1)])
        return np.array([-reaches[0], reaches[1]])

    def solve(self, search: Search) -> None:
        from scipy import sparse  # slow to import

        model, region, box = self.model, self.model.region, self.model.range.box
        assert box is not None
        forms, size, count = model.gains[:, :-1].T, region.dimension, len(box.centre)
        at_plan = forms @ search.plan
        rise, fall = np.maximum(self._limits[1] - at_plan, 0), np.maximum(at_plan - self._limits[0], 0)
        one, none = sparse.eye_array(count), np.full(count, -np.inf)
        blocks = [
            [sparse.csr_array(region.normals), None, None, None],
            [sparse.csr_array(forms), -one, one, None],
            [None, one, None, -sparse.diags_array(rise)],
            [None, None, one, sparse.diags_array(fall)],
        ]
        matrix = sparse.block_array(blocks, format="csr")  # type: ignore[call-overload]
        low = np.concatenate([np.where(region.equations, region.offsets, -np.inf), at_plan, none, none])
        high = np.concatenate([region.offsets, at_plan, 0 * fall, fall])
        cost = np.concatenate([model.objective(box.centre), box.radius, box.radius, 0 * fall]) / search.scale
        columns = np.arange(len(cost), dtype=np.int32)
        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in (
            ("output_flag", False),
            ("mip_rel_gap", 0.0),
            ("mip_abs_gap", GAP),
            ("mip_feasibility_tolerance", 1e-9),
        ):
            solver.setOptionValue(option, value)
        solver.addVars(
            len(cost),
            np.append(np.full(size, -np.inf), np.zeros(3 * count)),
            np.concatenate([np.full(size, np.inf), rise, fall, np.ones(count)]),
        )
        solver.addRows(
            len(low),
            low,
            high,
            matrix.nnz,
            matrix.indptr[:-1].astype(np.int32),
            matrix.indices.astype(np.int32),
            matrix.data,
        )
        solver.changeColsCost(len(cost), columns, -1000 * cost)
        solver.changeColsIntegrality(count, columns[size + 2 * count :], np.ones(count, np.uint8))
        if search.takes_first:
            nominal = model.objective(box.centre) @ search.plan
            solver.setOptionValue(
                "objective_target", -1000 * (nominal + search.best + 1000 * search.tolerance) / search.scale
            )
        _run(solver)
        move = forms @ (np.array(solver.getSolution().col_value[:size]) - search.plan)
        search.consider(model.arithmetic.homogeneous(box.corner(np.asarray(move > 0))))


def _run(solver: highspy.Highs) -> None:
    def interrupt(event: "highspy.HighsCallbackEvent") -> None:
        try:
            checkpoint()
        except (GaveUp, Cancelled):
            event.interrupt()

    report("solving a mixed-integer program")
    solver.cbMipInterrupt.subscribe(interrupt)
    solver.run()
    checkpoint()
    if solver.getModelStatus() not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kObjectiveTarget):
        raise NumericalTrouble
