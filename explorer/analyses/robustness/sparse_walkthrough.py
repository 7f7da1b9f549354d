"""The walkthrough of the sparse method: the verdict on a large model, and how it was reached."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from explorer.analyses.robustness.model_verdict import model_verdict
from explorer.analyses.robustness.plans import plans_of
from explorer.analyses.robustness.sparse_plots import SparsePlots
from explorer.analyses.robustness.sparse_tables import conflict_table, influence_table, influences
from explorer.analyses.robustness.spread import safe_spread_of, spread_limit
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
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.model_summary import parameter_subjects
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.vocabulary import Vocabulary, formula


class SparseWalkthrough(Walkthrough):
    """A sparse run in at most three steps. `optimality` is the class of a plan that the user gave."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.OBJECTIVE})
    whole_run_details = frozenset({"Plan", "Coefficients"})

    def __init__(self, run: SparseRun, optimality: OptimalityClass | None = None) -> None:
        self.problem, self._run, self._optimality = run.model.problem, run, optimality
        self._is_box = isinstance(run.model.uncertainty_set, Box)
        self._words = Vocabulary(run.model)

    @cached_property
    def by_variable(self) -> ByVariable | None:
        return plans_of(self._run.model, self._run.findings)

    @cached_property
    def safe_spread(self) -> float | None:
        return safe_spread_of(self.problem, self._run.findings)

    @cached_property
    def step_names(self) -> list[str]:
        if self._run.candidate is None or not self.problem.parameters:
            return ["Verdict"]
        return ["Candidate", "Tests", "Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        run = self._run
        if run.status == "infeasible":
            return self._conflict_verdict("plan", "Infeasible")
        if run.status == "empty-range":
            return self._conflict_verdict(self._words.noun, "Empty range")
        if run.status == "unbounded":
            scope = f" for every {self._words.noun} in Φ" if self.problem.parameters else ""
            return Verdict("no", f"Plans improve without end{scope}", "Unbounded · there is no optimum")
        if run.status == "undecided" or run.candidate is None:
            return undecided_verdict(run.stopped)
        if self.is_table_first and (found := run.findings) is not None:
            return model_verdict(run.model, found)
        notes = []
        if run.has_tolerance:
            factor = "∞" if run.tolerance is None else typeset.bound(run.tolerance, -1)
            notes.append(spread_limit(self.problem, run.tolerance) or f"tolerance {factor}")
        if run.improvement is None:
            value = f"{self._words.gain} {self._value(run.candidate)}{self._at_reference}"
            if self.problem.parameters:
                return necessary_verdict("One plan x*", self._words.noun, [value, *notes])
            return optimal_verdict("One plan x*", self._words.gain, [value, *notes])
        evidence = (
            "plans improve without end" if run.improvement.is_ray else f"another plan is better by {self._advantage}"
        )
        return refuted_verdict(self._words.noun, [*notes, f"at the witness, {evidence}"])

    def _conflict_verdict(self, subject: str, term: str) -> Verdict:
        names = [
            constraint.name or formula(constraint.sides[0]) for constraint in self._run.conflict if constraint.sides
        ]
        detail = f"{term} · {listing(names, 4)} cannot hold together"
        return Verdict("no", f"No {subject} satisfies all the constraints", detail)

    @property
    def summary(self) -> list[str]:
        lines = super().summary
        if self._run.candidate:
            lines += self._causes() if self.is_table_first else [*self._better_plan(), *self._causes()]
        if self._run.candidate and not self.problem.parameters:
            lines.append("To ask whether it stays the best, add uncertainty with --spread.")
        if self._optimality:
            lines.append(f"The given plan: {self._optimality}.")
        return lines

    def _page(self, index: int, selection: Selection) -> Page:
        name = self.step_names[index]
        is_verdict = name == "Verdict"
        plans = self._plots.plans(shows_improvement=is_verdict)
        coefficients = self._plots.range(shows_cone=name != "Candidate")
        details = self._details()
        printed = tuple(details) if is_verdict else ()
        return Page(name, tuple(self._narrate(name)), plans, coefficients, details, printed=printed)

    def _details(self) -> dict[str, Callable[[], Detail]]:
        run, candidate = self._run, self._run.candidate
        details: dict[str, Callable[[], Detail]] = {}
        if candidate is not None:
            details["Plan"] = self.tables["Variables"]
            if influences(run):
                details["Coefficients"] = lambda: influence_table(run)
        elif run.conflict:
            details["Contradiction"] = lambda: conflict_table(run.conflict)
        return details

    def _narrate(self, step_name: str) -> Iterator[str]:
        candidate = self._run.candidate
        if candidate is None:
            yield self.verdict.sentence
        elif step_name == "Candidate":
            yield from self._candidate(candidate)
        elif step_name == "Tests":
            yield from self._tests()
        else:
            yield from self._conclusion(candidate)

    @cached_property
    def _plots(self) -> SparsePlots:
        return SparsePlots(self._run)

    def _value(self, candidate: BasicSolution) -> str:
        return typeset.number(candidate.value)

    @property
    def _at_reference(self) -> str:
        """Where the candidate has its value, if that depends on the point of Φ."""
        if not self.problem.parameters:
            return ""
        return " at the centre of Φ" if self._is_box else " at one point of Φ"

    @property
    def _advantage(self) -> str:
        """The amount by which the better plan beats the candidate at the witness."""
        assert self._run.improvement is not None
        objective = self._run.model.sparse_objective.at(self._run.improvement.parameters)
        return typeset.number(dot(objective, self._run.improvement.move))

    def _candidate(self, candidate: BasicSolution) -> Iterator[str]:
        problem, used = self.problem, np.count_nonzero(candidate.float_point[: len(self.problem.variables)])
        sizes = counted(len(problem.variables), "variable"), counted(len(problem.constraints), "constraint")
        role = "The plan to test, x*, is the best" if problem.parameters else "The plan x* is the best"
        yield f"{role}{self._at_reference}, with {self._words.gain} {self._value(candidate)}."
        yield f"The model has {listing(sizes)}, and x* uses {used:,} of the variables."
        if candidate.degeneracy:
            yield f"It is degenerate: its basis has {counted(candidate.degeneracy, 'column')} on a bound."
            yield "Its cone can therefore be larger than that of any one basis."

    def _tests(self) -> Iterator[str]:
        run, stats = self._run, self._run.stats
        yield f"The tests look for a {self._words.noun} in Φ at which x* is beaten, or prove that there is none."
        if stats.fixed:
            count = counted(len(self.problem.parameters), "parameter")
            yield f"For {stats.fixed:,} of the {count}, the same end is the worst for every move."
        if stats.corners:
            yield f"The search for a witness tried {counted(stats.corners, 'point')} of Φ."
        if run.status == "necessary":
            if not self._is_box and stats.branches:
                yield f"x* is optimal at all {stats.branches:,} vertices and rays of Φ."
            else:
                parts = f" in each of {stats.branches + 1:,} parts of Φ" if stats.branches else ""
                yield "Each edge of a basis was then judged at the point of Φ that favours it most."
                yield f"x* stays optimal even so{parts}."
        elif run.improvement is not None:
            yield "One point of Φ was found at which x* is not optimal."

    def _conclusion(self, candidate: BasicSolution) -> Iterator[str]:
        run = self._run
        if run.status == "undecided":
            yield f"{self.verdict.sentence} Neither a witness nor a proof was found."
            return
        if not self.problem.parameters:
            yield from self._candidate(candidate)
            yield "To ask whether it stays the best, add uncertainty with the ±% button."
        elif run.improvement is None:
            yield f"x* is necessarily optimal: it is best whichever {self._words.noun} in Φ comes true."
        else:
            yield "Another plan beats x* at one point of Φ, the witness, so no plan is optimal throughout Φ."
        yield from self._better_plan()
        yield from self._causes()
        yield "HiGHS proposed the bases, and exact fractions confirmed the verdict."

    def _better_plan(self) -> Iterator[str]:
        run, names = self._run, self.problem.variables
        if run.improvement is not None:
            move = run.improvement.move
            changed = [column for column in move if column < len(names)]  # the other columns are slacks
            changed.sort(key=lambda column: -abs(as_float(move[column])))
            amount = "without end" if run.improvement.is_ray else f"by {self._advantage}"
            outcome = f"{self._words.sense.improves} {amount}"
            yield f"At the witness, changing {listing([names[column] for column in changed], 4)} {outcome}."

    def _causes(self) -> Iterator[str]:
        run = self._run
        if ranked := influences(run):
            subjects = parameter_subjects(self.problem)
            leaders = [f"{subjects[index]} ({typeset.percentage(share)})" for index, share in ranked]
            yield f"What matters most: {listing(leaders, 4)}."
        if self._is_box and self.problem.parameters and not run.has_tolerance and run.status != "undecided":
            yield "How far the spread can grow was not found in the time allowed for it."
