"""The regret or the rate of a large model: the best plan so far, and how good it is known to be."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.analyses.minimax.marks import bound_series
from explorer.analyses.minimax.narration import REFUSALS, mixed_sign_verdict, plan_name, term_and_claim
from explorer.analyses.minimax.walkthrough import COMPARE_PLANS
from explorer.analyses.robustness.ranking import leading_variables, variables_by_change
from explorer.analyses.robustness.sparse_walkthrough import SparseWalkthrough
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.sparse.result import EndlessGain, SparseMinimaxRun
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures import typeset
from explorer.figures.charts import chart
from explorer.figures.diagram import Diagram, Item, PointItem
from explorer.figures.style import Role, Style
from explorer.figures.table import Column, Table
from explorer.figures.typeset import counted, listing, number
from explorer.walkthrough.base import Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.plotter import CONE
from explorer.walkthrough.sparse_diagrams import region_diagram
from explorer.walkthrough.vocabulary import Vocabulary

_NOMINAL = Style(Role.MUTED, 1.5)
_MAX_RISE_CHARTED = 4.0  # how many times the final distance from the ideal; the first bounds can be far larger


class SparseMinimaxWalkthrough(Walkthrough):
    """A single step, since the scenarios of such a run are too many to follow."""

    layers = frozenset({Role.REGION})

    def __init__(self, run: SparseMinimaxRun) -> None:
        self.problem, self._run, self._words = run.model.problem, run, Vocabulary(run.model)

    @property
    def step_names(self) -> list[str]:
        return ["Verdict"]

    @cached_property
    def by_variable(self) -> ByVariable | None:
        run = self._run
        if run.endless is not None and run.start is not None:
            return ByVariable(run.model, {"nominal": run.start.best_response}, {"endless direction": run.endless.ray})
        if run.plan is None or run.start is None or run.status not in ("optimal", "undecided"):
            return None
        name = plan_name(run.goal, run.stopped is None)
        return ByVariable(run.model, {name: run.plan, "nominal": run.start.best_response})

    @property
    def tables(self) -> Mapping[str, Callable[[], Table]]:
        has_worst = self._run.worst is not None and not self._run.refusal
        return {**super().tables, **({"Worst case": self._worst_table} if has_worst else {})}

    @property
    def charts(self) -> Mapping[str, Callable[[], Diagram]]:
        """The closing bounds come first for as long as they have not met."""
        run, shared = self._run, dict(super().charts)
        if len(run.history) < 2 or run.robustness or run.refusal:
            return shared
        return {"Bounds": self._bounds_chart} | shared if run.stopped else shared | {"Bounds": self._bounds_chart}

    # The verdict

    @cached_property
    def verdict(self) -> Verdict:
        run = self._run
        if run.no_optimum and run.robustness:
            return SparseWalkthrough(run.robustness).verdict
        if run.refusal:
            headline, detail = REFUSALS[run.refusal]
            headline = headline.format(self._words.sense.regret_without_end)
            return Verdict("open", headline, self._cause(run.endless) if run.endless else detail)
        if run.criterion is None and run.optimal_values is not None and not run.stopped:
            return mixed_sign_verdict(run.optimal_values, float(run.goal.shift))
        if run.criterion is None or run.proven_bound is None:
            return undecided_verdict(run.stopped)
        return self._guarantee(run.criterion, run.proven_bound)

    def _guarantee(self, criterion: Criterion, level: float) -> Verdict:
        run = self._run
        term, claim = term_and_claim(self._words, criterion, level)
        if run.robustness is not None:
            return Verdict("info", "One plan is always optimal", f"{term} {criterion.ideal} · proved in fractions")
        if run.goal.name == "regret" and (value := abs(self._value(self._nominal))):
            claim += f" ({typeset.percentage(level / value)} of the nominal {self._words.gain})"
        details = [f"objective shifted by {number(run.goal.shift)}"] if run.goal.shift else []
        if not run.stopped:
            details = [f"{term} {number(run.master_bound)}", self._price, *details]
            return Verdict("info", f"One plan {claim}", " · ".join(details), COMPARE_PLANS)
        state = undecided_verdict(run.stopped).detail
        low, high = run.bounds()
        span = f"the best possible {run.goal.name} lies between {typeset.bound(low, -1)} and {typeset.bound(high, 1)}"
        return Verdict("open", f"The best plan so far {claim}", " · ".join([state, span, *details]))

    def _cause(self, endless: EndlessGain) -> str:
        """Name the coefficients that let a ray gain, the weightiest first."""
        model, ray = self._run.model, as_floats(endless.ray)
        slopes = model.sparse_objective.float_forms[:, : len(ray)] @ ray
        order = [index for index in np.argsort(-np.abs(slopes), kind="stable").tolist() if slopes[index]]
        values = [f"{self._parameter(index)} at {number(endless.parameters[index])}" for index in order]
        return f"Unbounded for part of Φ · with {listing(values, 3)}, plans improve without end"

    def _parameter(self, index: int) -> str:
        form = self._run.model.sparse_objective.forms[index]
        (column, weight), *others = form.items()
        if others or not self._words.are_coefficients or weight != self._run.model.sign:
            return self._words.parameters[index]
        return f"the {self._words.gain} of {self.problem.variables[column]}"

    @property
    def _nominal(self) -> Array:
        assert self._run.start is not None
        return self._run.start.best_response

    def _value(self, plan: Array) -> float:
        """Return a plan's objective value at the reference point of Φ."""
        assert self._run.start is not None
        return float(self._run.model.sign * self._run.start.objective @ plan + self.problem.offset)

    @property
    def _price(self) -> str:
        """What the plan gives up, against the nominal one, if nothing changes."""
        assert self._run.start is not None
        assert self._run.plan is not None
        loss = FLOAT.matmul(self._run.start.objective, FLOAT.difference(self._nominal, self._run.plan))
        where = "at one point of Φ" if self._run.model.uncertainty_set.centre is None else "at the centre of Φ"
        if loss <= 0:
            return f"{where} it is optimal"
        return f"{where} it {self._words.sense.misses} the optimum by {number(loss)}"

    # The page

    def _page(self, index: int, selection: Selection) -> Page:
        run = self._run
        if run.no_optimum and run.robustness:
            return SparseWalkthrough(run.robustness).page(0)
        chart = next(iter(self.charts.values()), None)
        return Page("Verdict", tuple(self._narrate()), self._plans(), chart and chart(), {**self.tables, **self.charts})

    def _narrate(self) -> Iterator[str]:
        run, gain = self._run, self._words.gain
        yield self.verdict.sentence
        if run.endless is not None:
            ray = as_floats(run.endless.ray)
            moved = [self.problem.variables[index] for index in variables_by_change(ray, ray) if ray[index]]
            yield f"Changing {listing(moved, 4)} then {self._words.sense.improves} for ever, and breaks no constraint."
            yield "Narrow those ranges, or put a limit on one of those variables."
        elif run.plan is not None and run.proven_bound is not None and run.robustness is None:
            changed = np.count_nonzero(FLOAT.difference(run.plan, self._nominal))
            yield f"The plan differs from the nominal one in {counted(int(changed), 'variable')}."
            own, best = (number(self._value(plan)) for plan in (run.plan, self._nominal))
            yield f"Its nominal {gain} is {own}, against {best}."
            scenarios = counted(run.scenario_count, "scenario")
            yield f"One bound comes from planning for the {scenarios} found, and the other from a proof for this plan."

    def _plans(self) -> Diagram | None:
        plan = self._run.plan
        if plan is None:
            return None
        items: list[Item] = [PointItem(plan, CONE, "star", "x", is_prominent=True)]
        if (change := FLOAT.difference(plan, self._nominal)).any():
            items.insert(0, PointItem(self._nominal, _NOMINAL, "ring", "nominal", is_prominent=True))
        focus = replace(self._region.focus, points=(plan, self._nominal))
        return replace(
            self._region.adding(*items), focus=focus, anchor=plan, preferred_axes=leading_variables(plan, change)
        )

    @cached_property
    def _region(self) -> Diagram:
        return region_diagram(self._run.model)

    def _bounds_chart(self) -> Diagram:
        """Return the chart of the two bounds over time, scaled to where they are now."""
        run = self._run
        assert run.criterion is not None
        ideal, last = float(run.criterion.ideal), run.history[-1]
        reach = _MAX_RISE_CHARTED * max(abs(last.low - ideal), abs(last.high - ideal))
        lower = [(at.seconds, at.low) for at in run.history if abs(at.low - ideal) <= reach]
        upper = [(at.seconds, at.high) for at in run.history if abs(at.high - ideal) <= reach]
        in_view = [(0.0, ideal), *lower, *upper]
        diagram = chart(("seconds", f"best possible {run.goal.name}"), bound_series(lower, upper), in_view, ())
        return replace(diagram, title="The bounds, over time")

    def _worst_table(self) -> Table:
        """Tabulate the worst scenario that is known for the plan, by what each parameter adds to its regret."""
        run = self._run
        assert run.worst is not None
        assert run.start is not None
        assert run.plan is not None
        nominal, worst = run.start.point[:-1], run.worst.point[:-1]
        move = FLOAT.difference(run.worst.best_response, run.plan)
        losses = (run.model.sparse_objective.float_forms[:, : len(move)] @ move) * (worst - nominal)
        order = np.argsort(-np.abs(losses), kind="stable")[: np.count_nonzero(losses)].tolist()

        names = Column("parameter", [self._parameter(index) for index in order])
        columns = {"nominal": nominal, "in the worst case found": worst, "adds to the regret": losses}
        return Table.of_columns([names, *(Column(name, values[order].tolist()) for name, values in columns.items())])
