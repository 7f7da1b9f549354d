"""Takes turns at finding optimal plans of a large model and at tightening the limits on all of them."""

import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Literal

import numpy as np

from explorer.engine.control import AnalysisStopped, NumericalError, report_finding, report_progress
from explorer.engine.driver import Engine
from explorer.engine.enclosure.sparse.conditions import SparseConditions
from explorer.engine.enclosure.sparse.contractor import Contractor, EmptyBox
from explorer.engine.enclosure.sparse.face import forced_zeros
from explorer.engine.enclosure.sparse.result import SparseEnclosureRun
from explorer.engine.enclosure.sparse.sampling import Sample, random_samples, sample_at, with_numbers_chosen
from explorer.engine.enclosure.sparse.tightening import ROUNDING
from explorer.engine.lp.highs import Bounds
from explorer.engine.model.candidate import NoOptimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_float, as_floats
from explorer.engine.numeric.sparse_vector import dense
from explorer.engine.numeric.types import Array
from explorer.engine.possible.vertex_walk import PossibleRun
from explorer.engine.problem import Problem
from explorer.engine.robustness.polytope_search import inner_point
from explorer.engine.robustness.sparse_method import analyse_sparse

_MAX_ENTRIES_KEPT = 500_000  # of all plans together; later ones are only counted
_MAX_REPEATS = 100  # samples in a row without a new plan, after which no more are drawn
_SAMPLES = 100  # that are drawn even if the box settles sooner


class SparseEnclosure:
    """Fills in its `run`, and can go on where it paused."""

    def __init__(
        self, problem: Problem, engine: Engine, within: Mapping[str, tuple[Fraction, Fraction]] | None = None
    ) -> None:
        numbers: Literal["exact", "float"] = "exact" if engine == "exact" else "float"
        self._model, self._within = Model(problem, EXACT), within or {}
        self.run = SparseEnclosureRun(model=self._model, method="sparse", engine=numbers, is_conditional=bool(within))
        self._seen: set[int] = set()
        self.sample_count = self._repeats = 0
        self._samples = random_samples(self._model)
        self._steps = self._take_turns()

    def advance(self, seconds: float = math.inf, samples: float = _SAMPLES) -> SparseEnclosureRun:
        """Work for about this long, or until the box has settled and so many samples are drawn."""
        end, self.run.stopped = time.perf_counter() + seconds, None
        try:
            with np.errstate(all="ignore"):
                for _ in self._steps:
                    report_finding(self.run)
                    if time.perf_counter() > end:
                        break
                while self._can_sample and self.sample_count < samples and time.perf_counter() < end:
                    report_progress(f"{self.run.plan_count:,} optimal plans found")
                    self._keep(next(self._samples))
                    report_finding(self.run)
        except AnalysisStopped as reason:
            self.run.stopped = reason.with_traceback(None)
        return self.run

    def with_walk(self, walk: PossibleRun) -> SparseEnclosureRun:
        """Return the run with the vertices of an unfinished walk in place of its own, if they are more."""
        run = self.run
        if len(walk.plans) <= run.plan_count or (run.engine == "exact" and walk.engine != "exact"):
            return run
        plans = self._converted(np.array(walk.plans))
        kept = tuple(plans[: self._capacity])
        return replace(run, plans=kept, plan_count=len(plans), inner=_hull(plans, run.inner))

    @property
    def _can_sample(self) -> bool:
        return self._repeats < _MAX_REPEATS and self.run.no_optimum is None and not self.run.is_box_empty

    @property
    def _capacity(self) -> int:
        return max(1, _MAX_ENTRIES_KEPT // len(self._model.problem.variables))

    def _take_turns(self) -> Iterator[None]:
        """Give the samples a third of the time, until the box has settled."""
        self._start()
        if self.run.no_optimum:
            return
        yield
        credit, began = 0.0, time.perf_counter()
        for _ in self._contract():
            credit += (time.perf_counter() - began) / 2
            yield
            while credit > 0 and self._can_sample:
                began = time.perf_counter()
                self._keep(next(self._samples))
                credit -= time.perf_counter() - began
                yield
            began = time.perf_counter()

    def _start(self) -> None:
        """Find a first optimum, or let fractions show that there is none."""
        report_progress("solving the model")
        run, model, limits = self.run, self._model, self._model.uncertainty_set
        has_intervals = model.problem.has_interval_constraints
        if (reference := inner_point(limits.sparse_lp) if limits.centre is None else limits.centre) is not None:
            nominal = with_numbers_chosen(model) if has_intervals else model
            self._keep(sample_at(nominal, reference))
            run.nominal = nominal if run.plans else None
        elif has_intervals:
            run.no_optimum = NoOptimum("empty-range")
        if has_intervals or run.plan_count:
            return
        proof = analyse_sparse(model.problem, finds_tolerance=False)
        if proof.stopped:
            raise proof.stopped
        run.no_optimum, run.conflict = proof.no_optimum, proof.conflict
        if proof.candidate:
            self._keep(Sample(proof.candidate.plan, proof.candidate.value))
            run.nominal = model if run.plans else None
        if proof.improvement and proof.improvement.is_ray:
            self._keep(Sample(dense(proof.improvement.move, len(model.problem.variables)), None))

    def _contract(self) -> Iterator[None]:
        run, conditions = self.run, SparseConditions(self._model)
        box = conditions.first_box()
        for column, name in enumerate(self._model.problem.variables):
            if name in self._within:
                low, high = map(as_float, self._within[name])
                box.low[column], box.high[column] = max(box.low[column], low), min(box.high[column], high)
        if run.plans and not self._model.problem.has_interval_constraints:
            conditions.add_feasible_plan(as_floats(run.plans[0]))
        contractor = Contractor(conditions, box)
        self._record(contractor)
        try:
            for _ in contractor.steps():
                self._record(contractor)
                yield
            self._confirm_zeros(contractor.box)
        except EmptyBox:
            run.box = None
            if run.plan_count:
                raise NumericalError from None
            run.is_box_empty = True
        run.is_settled = True

    def _confirm_zeros(self, box: Bounds) -> None:
        """Let fractions show where a limit that rounding keeps just off zero is zero."""
        run = self.run
        if run.box is not None and run.plans and not self._model.problem.has_interval_constraints:
            is_zero = forced_zeros(self._model.sparse_region, box)
            run.box = Bounds(*(np.where(is_zero, 0.0, ends) for ends in run.box))

    def _record(self, contractor: Contractor) -> None:
        run, conditions, (low, high) = self.run, contractor.conditions, contractor.box
        run.box = Bounds(low[: conditions.size] + 0.0, high[: conditions.size] + 0.0)
        offset = as_float(self._model.problem.offset)
        least, most = sorted(offset + self._model.sign * float(ends[conditions.value]) for ends in (low, high))
        run.value_limits = least - ROUNDING * abs(offset), most + ROUNDING * abs(offset)
        # On the way from bounded to unbounded, some objective has a whole ray of optima, along which a form changes.
        run.is_never_unbounded = bool(run.plan_count and np.isfinite((high - low)[conditions.forms]).all())

    def _keep(self, sample: Sample | None) -> None:
        run = self.run
        self.sample_count += 1
        self._repeats += 1
        if sample is None:
            return
        if sample.value is None:
            run.unbounded_ray = sample.plan if run.unbounded_ray is None else run.unbounded_ray
            return
        if self._within and not self._is_within(sample.plan):
            return
        low, high = run.values_reached or (sample.value, sample.value)
        run.values_reached = min(low, sample.value), max(high, sample.value)
        if (key := hash(as_floats(sample.plan).tobytes())) in self._seen:
            return
        self._seen.add(key)
        self._repeats, plan = 0, self._converted(sample.plan)
        run.plan_count += 1
        if len(run.plans) < self._capacity:
            run.plans = (*run.plans, plan)
        run.inner = _hull(plan[None], run.inner)

    def _is_within(self, plan: Array) -> bool:
        values = dict(zip(self._model.problem.variables, plan, strict=True))
        return all(
            EXACT.number(low) <= values[name] <= EXACT.number(high) for name, (low, high) in self._within.items()
        )

    def _converted(self, values: Array) -> Array:
        return values if self.run.engine == "exact" else as_floats(values)


def _hull(plans: Array, box: Bounds | None) -> Bounds:
    points = np.vstack([plans, *(box or ())])
    return Bounds(points.min(axis=0), points.max(axis=0))
