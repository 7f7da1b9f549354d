"""The answer of a run in a sentence, and the numbers that go with it."""

from collections.abc import Sequence

from explorer.analyses.robustness.context import RobustnessContext
from explorer.analyses.robustness.spread import spread_limit
from explorer.engine.control import TooManyVertices
from explorer.engine.lp.base import Optimum
from explorer.engine.numeric.types import Array
from explorer.figures import typeset
from explorer.walkthrough.base import LEAST_REGRET, SuggestedAction, Verdict
from explorer.walkthrough.no_optimum import no_optimum_verdict, undecided_verdict
from explorer.walkthrough.vocabulary import assignments

_MAX_LISTED = 12
_MAX_COORDINATES_IN_EVIDENCE = 4


def optimal_verdict(plan_name: str, gain: str, notes: Sequence[str]) -> Verdict:
    """Return the verdict on a problem without uncertainty. `gain` is "profit" or "cost"."""
    return Verdict("yes", f"{plan_name} is optimal", " · ".join([f"Known {gain}s", *notes]))


def necessary_verdict(plan_name: str, noun: str, notes: Sequence[str]) -> Verdict:
    """Return the verdict that a plan is necessarily optimal. `noun` says what a point of Φ is."""
    headline = f"{plan_name} is optimal for every {noun} in Φ"
    return Verdict("yes", headline, " · ".join(["Necessarily optimal", *notes]))


def refuted_verdict(noun: str, notes: Sequence[str]) -> Verdict:
    """Return the verdict that no plan is necessarily optimal. `noun` says what a point of Φ is."""
    headline = f"No plan is optimal for every {noun} in Φ"
    return Verdict("no", headline, " · ".join(["No necessarily optimal plan", *notes]), LEAST_REGRET)


def verdict_of(run: RobustnessContext) -> Verdict:
    """Return the verdict of a run of any method but the sparse one."""
    result, plotter, words = run.result, run.plotter, run.plotter.words
    if plotter.no_optimum:
        return no_optimum_verdict(plotter, plotter.no_optimum)
    if result.conclusion is None or result.candidate is None:
        return _suggesting_another_method(undecided_verdict(result.stopped), run)
    plan = result.candidate.plan
    named = f"x* = {words.plan(plan)}" if len(plan) <= typeset.MAX_TERMS else "One plan x*"
    notes = ["settled in exact arithmetic"] if result.verified_exactly else []
    if result.tolerances is not None and (limit := spread_limit(result.model.problem, result.tolerances.least)):
        notes.insert(0, limit)
    if plotter.is_plain:
        value = typeset.number(result.model.value(plan, result.candidate.reference))
        return optimal_verdict(named, words.gain, [f"optimal value {value}", *notes])
    if run.refuted is None:
        values = f"optimal value {typeset.span(*run.measures.value_range)}"
        return necessary_verdict(named, words.noun, [_proof(run), *notes, values])
    return refuted_verdict(words.noun, [*notes, _evidence(run, plan, run.refuted.witness)])


def _evidence(run: RobustnessContext, plan: Array, witness: Array) -> str:
    words = run.plotter.words
    if max(len(plan), len(witness)) > _MAX_COORDINATES_IN_EVIDENCE:
        return "at the witness, the candidate is not optimal"
    where = f"at {words.symbol} = {typeset.point(witness)}"
    if run.better_plan is None:
        return f"plans improve without end {where}"
    return f"{words.plan(run.better_plan)} beats {words.plan(plan)} {where}"


def _suggesting_another_method(verdict: Verdict, run: RobustnessContext) -> Verdict:
    if not isinstance(run.result.stopped, TooManyVertices):
        return verdict
    # The other methods list nothing but the rays of a degenerate cone.
    is_listing = run.result.method in ("outer", "listing")
    method, name = ("rows", "one LP per cone row") if is_listing else ("sparse", "the sparse method")
    action = SuggestedAction(f"Use {name}", "solve", {"method": method})
    return verdict._replace(detail=f"{verdict.detail}. With {name}, none is listed", suggestion=action)


def _proof(run: RobustnessContext) -> str:
    if run.result.method == "outer":
        return f"proved in {typeset.counted(len(run.cuts), 'cut')}" if run.cuts else "proved without a cut"
    by_method = {"listing": "proved at the vertices of Φ", "tolerance": "proved by the tolerance of the box"}
    return by_method.get(run.result.method, "proved row by row")


def summary_lines(run: RobustnessContext) -> list[str]:
    """Return the plan, the witness and the tolerance as lines for a terminal, which shows no tables."""
    result, problem = run.result, run.result.model.problem
    if result.candidate is None:
        return []
    named = [("Plan" if result.status == "necessary" else "Candidate", problem.variables, result.candidate.plan)]
    if refuted := run.refuted:
        named.append(("Witness", problem.parameters, refuted.witness))
        if isinstance(refuted.best_response, Optimum):
            named.append(("Better there", problem.variables, refuted.best_response.point))
        else:
            named.append(("Improving ray", problem.variables, refuted.best_response.ray))
    lines = []
    for label, names, values in named:
        rest = f", … ({len(names):,} in all; --json has them)" if len(names) > _MAX_LISTED else ""
        listed = assignments(names, values, range(min(len(names), _MAX_LISTED)))
        lines.append(f"{label}: {listed}{rest}")
    if result.tolerances is not None:
        least = result.tolerances.least
        lines.append(f"Tolerance: the box can be scaled by {'∞' if least is None else typeset.bound(least, -1)}")
    return lines
