"""The verdict on a large model, and how it was reached."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from explorer.analyses.robustness.sparse_plots import SparsePlots
from explorer.analyses.robustness.sparse_tables import change_table, conflict_table, influence_table, influences
from explorer.analyses.robustness.spread import spread_limit
from explorer.analyses.robustness.verdict import necessary_verdict, optimal_verdict, refuted_verdict
from explorer.engine.model.basic_solution import BasicSolution
from explorer.engine.numeric.arithmetic import as_float
from explorer.engine.numeric.sparse_vector import dot
from explorer.engine.robustness.classify import OptimalityClass
from explorer.engine.robustness.sparse_method import SparseRun
from explorer.engine.uncertainty.box import Box
from explorer.figures import typeset
from explorer.figures.style import Role
from explorer.figures.typeset import counted, listing
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.vocabulary import formula

_ROOM = 12  # exact values of a real model run to hundreds of digits


class SparseWalkthrough(Walkthrough):
    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.OBJECTIVE})

    def __init__(self, run: SparseRun, optimality: OptimalityClass | None = None) -> None:
        self.problem, self._run, self._standing = run.model.problem, run, optimality
        self._is_box = isinstance(run.model.uncertainty_set, Box)
        self._gain = "profit" if run.model.problem.sense == "maximize" else "cost"

    @cached_property
    def step_names(self) -> list[str]:
        if self._run.corner is None:
            return ["Verdict"]
        return ["Candidate", "Tests", "Verdict"] if self.problem.parameters else ["Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        run, scope = self._run, f" for every {self._gain} in Φ" if self.problem.parameters else ""
        if run.status in ("infeasible", "empty-range"):
            names = listing([each.name or formula(each.sides[0]) for each in run.conflict if each.sides], 4)
            subject, term = ("plan", "Infeasible") if run.status == "infeasible" else (self._gain, "Empty range")
            return Verdict(
                "no", f"No {subject} satisfies all the constraints", f"{term} · {names} cannot hold together"
            )
        if run.status == "unbounded":
            return Verdict("no", f"Plans improve without end{scope}", "Unbounded · there is no optimum")
        if run.status == "undecided" or run.corner is None:
            return undecided_verdict(run.stopped)
        limit = [
            spread_limit(self.problem, run.tolerance) or f"tolerance {typeset.limit(run.tolerance, 1, _ROOM)}"
        ] * run.has_tolerance
        if run.rival is None:
            build = necessary_verdict if self.problem.parameters else optimal_verdict
            return build("One plan x*", self._gain, [f"{self._gain} {self._value(run.corner)}", *limit])
        evidence = "plans improve without end" if run.rival.is_ray else f"another plan is better by {self._advantage}"
        return refuted_verdict(self._gain, [*limit, f"at the witness, {evidence}"])

    @property
    def summary(self) -> list[str]:
        lines = [*super().summary, *(self._consequences(self._run.corner) if self._run.corner else ())]
        return [*lines, f"The given plan: {self._standing}."] if self._standing else lines

    def _page(self, index: int, selection: Selection) -> Page:
        run, corner, stop = self._run, self._run.corner, self.step_names[index]
        details: dict[str, Callable[[], Detail]] = {}
        if corner is None:
            narration = [self.verdict.sentence]
            if run.conflict:
                details["Contradiction"] = lambda: conflict_table(run.conflict)
        else:
            narration = list(
                {"Candidate": self._candidate, "Tests": self._tests, "Verdict": self._verdict}[stop](corner)
            )
            details["Plan"] = lambda: change_table(corner, run.rival if stop == "Verdict" else None)
            if influences(run):
                details["Coefficients"] = lambda: influence_table(run)
        plans, coefficients = self._pictures.plans(stop == "Verdict"), self._pictures.range(stop != "Candidate")
        return Page(stop, tuple(narration), plans, coefficients, details, printed=tuple(details) * (stop == "Verdict"))

    @cached_property
    def _pictures(self) -> SparsePlots:
        return SparsePlots(self._run)

    def _value(self, corner: BasicSolution) -> str:
        return typeset.number(corner.value, _ROOM)

    @property
    def _advantage(self) -> str:
        assert self._run.rival is not None
        return typeset.number(
            dot(self._run.model.sparse_objective.at(self._run.rival.parameters), self._run.rival.move), _ROOM
        )

    def _candidate(self, corner: BasicSolution) -> Iterator[str]:
        problem, used = self.problem, np.count_nonzero(corner.float_point[: len(self.problem.variables)])
        sizes = counted(len(problem.variables), "variable"), counted(len(problem.constraints), "constraint")
        yield f"The model has {listing(sizes)}."
        where = "" if not problem.parameters else " at the centre of Φ" if self._is_box else " at a point of Φ"
        yield f"The best plan x*{where} has {self._gain} {self._value(corner)} and uses {used:,} of the variables."
        if corner.degeneracy:
            yield f"It is degenerate: its basis has {counted(corner.degeneracy, 'column')} on a bound."
            yield "Its cone can therefore be larger than that of any one basis."

    def _tests(self, corner: BasicSolution) -> Iterator[str]:
        run, stats = self._run, self._run.stats
        if stats.fixed:
            count = len(self.problem.parameters)
            yield f"{stats.fixed:,} of the {count:,} parameters have the same worst end for every move."
        if stats.corners:
            yield f"The search for a witness tried {counted(stats.corners, 'point')} of Φ."
        if run.status == "necessary":
            if not self._is_box and stats.branches:
                yield f"x* is optimal at all {stats.branches:,} vertices and rays of Φ."
            else:
                parts = f" in each of {stats.branches + 1:,} parts of Φ" if stats.branches else ""
                yield "Each edge of a basis was then charged the most that Φ can add to it."
                yield f"x* stays optimal even so{parts}."
        elif run.rival is not None:
            yield "One point of Φ was found at which x* is not optimal."

    def _verdict(self, corner: BasicSolution) -> Iterator[str]:
        run = self._run
        if run.status == "undecided":
            yield f"{self.verdict.sentence} Neither a witness nor a proof was found."
            return
        if not self.problem.parameters:
            yield from self._candidate(corner)
            yield "To ask whether it stays the best, add uncertainty with the ±% button or with --spread."
        elif run.rival is None:
            yield f"x* is necessarily optimal: it is best whichever {self._gain}s in Φ come true."
        yield from self._consequences(corner)
        yield "HiGHS proposed the bases, and exact fractions confirmed the verdict."

    def _consequences(self, corner: BasicSolution) -> Iterator[str]:
        run, names = self._run, self.problem.variables
        if run.rival is not None:
            changed = [each for each in run.rival.move if each < len(names)]
            changed.sort(key=lambda each: -abs(as_float(run.rival.move[each])) if run.rival else 0)
            outcome = "improves without end" if run.rival.is_ray else f"improves the {self._gain} by {self._advantage}"
            yield f"At the witness, changing {listing([names[each] for each in changed], 4)} {outcome}."
        if ranked := influences(run):
            leaders = [f"{self.problem.parameters[index]} ({typeset.percentage(share)})" for index, share in ranked]
            yield f"The coefficients that matter most: {listing(leaders, 4)}."
        if self._is_box and self.problem.parameters and not run.has_tolerance and run.status != "undecided":
            yield "How far the spread can grow was not found in the time allowed for it."
