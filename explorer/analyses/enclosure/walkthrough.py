"""The walkthrough of an enclosure."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from explorer.analyses.enclosure.plots import EnclosurePlots, format_end
from explorer.analyses.enclosure.ranges import VariableRanges
from explorer.engine.enclosure.interval_system import MAX_OPEN_SIGNS, End, IntervalVector
from explorer.engine.enclosure.result import EnclosureRun, Refusal
from explorer.engine.enclosure.sparse.sampling import with_numbers_chosen
from explorer.engine.lp.highs import Bounds
from explorer.engine.model.candidate import NoOptimum
from explorer.engine.numeric.arithmetic import EXACT
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Diagram
from explorer.figures.style import Role
from explorer.figures.table import Row, Table
from explorer.figures.typeset import counted, listing
from explorer.walkthrough.base import Detail, Page, Selection, SuggestedAction, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.plotter import MAX_LABELLED, ProblemPlotter

_MAX_VARIABLES_IN_HEADLINE = 3
WITH_A_FIRST_BOX = SuggestedAction("Try within ±1000", "enclose", {"within": "1000"})
REFUSALS: dict[Refusal, tuple[str, str]] = {
    "no first box": (
        "No bounded box could be proved",
        "The optimal plans may reach to infinity. Give a first box to search within",
    ),
    "empty given box": ("No optimal plan lies in the given box", "Widen it, or leave it out"),
    "unbounded objective": ("An enclosure needs bounded coefficients", "Φ is unbounded"),
    "too many signs": ("Too many signs are open", f"Over {MAX_OPEN_SIGNS} free variables or equations meet intervals"),
}
NO_OPTIMUM = {
    "infeasible": ("No choice of the numbers allows a plan", "Infeasible · even the widest region is empty"),
    "empty-range": ("No objective satisfies all the conditions on Φ", "Empty range"),
    "unbounded": (
        "No choice of the numbers has an optimum",
        "Unbounded · wherever plans exist, they improve without end",
    ),
}
_ORIGINS = {
    "widest region": "Every optimal plan is feasible for some choice, so it lies in the hull of the widest region.",
    "optimality": "The widest region or its dual is unbounded, so all conditions are bounded orthant by orthant.",
    "user": "The first box is the one you gave. What follows holds only for optimal plans inside it.",
}
_INSTABILITIES = {
    "degenerate": "At the midpoints the optimum is degenerate or not a vertex, so no single basis can be tested.",
    "singular": "For some choice of the numbers, its rows may fail to meet in one point.",
    "infeasible": "For some choice of the numbers, their meeting point reaches {row}.",
    "suboptimal": "For some choice of the numbers, the price of {row} falls to zero.",
}


class EnclosureWalkthrough(Walkthrough):
    """The first box, each contraction, the test of basis stability, and the refined box."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.COVER})
    whole_run_details = frozenset({"Box", "Bars"})

    def __init__(self, run: EnclosureRun) -> None:
        self.problem, self._run, self._size = run.conditions.model.problem, run, run.conditions.size
        self._is_small = self._size <= _MAX_VARIABLES_IN_HEADLINE

    @cached_property
    def plotter(self) -> ProblemPlotter:
        # The plotter's own region is that of the midpoints, which may be empty when the widest is not.
        return ProblemPlotter(self._run.conditions.model, NoOptimum("not-applicable"))

    @cached_property
    def step_names(self) -> list[str]:
        run = self._run
        names = [f"Iteration {index}" if index else "First box" for index in range(len(run.contracted))]
        if names and run.stability:
            names.append("Stability")
        return [*names, "Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        run = self._run
        if run.refusal:
            suggestion = WITH_A_FIRST_BOX if run.refusal == "no first box" else None
            return Verdict("open", *REFUSALS[run.refusal], suggestion)
        if run.status in NO_OPTIMUM:
            return Verdict("no", *NO_OPTIMUM[run.status])
        if run.stopped and run.best:
            claim = f"has {self._box_in_words(run.best)}" if self._is_small else "lies in this box"
            detail = f"{undecided_verdict(run.stopped).detail} · the best box proved so far"
            return Verdict("open", f"{self._subject} {claim}", detail)
        if run.stopped or run.final is None or run.value_range is None:
            return undecided_verdict(run.stopped)
        low, high, is_exact = run.value_range
        values = f"{'from' if is_exact else 'at most from'} {format_end(low, -1)} to {format_end(high, 1)}"
        if low is not None and low == high:
            values = typeset.number(low)
        claim = f"has {self._box_in_words(run.final)}" if self._is_small else "lies in this box"
        kind = "Coarse enclosure while the numbers move" if run.is_coarse else "Enclosure"
        if run.is_stable and not run.is_conditional:
            kind = "Exact hull of a stable basis"
        return Verdict("info", f"{self._subject} {claim}", f"{kind} · optimal value {values}")

    @property
    def _subject(self) -> str:
        """The plans for which a box is proved."""
        return "Every optimal plan in the given box" if self._run.is_conditional else "Every optimal plan"

    @property
    def summary(self) -> list[str]:
        box = self._run.best
        if box is None or self._run.refusal or self._is_small or self.is_table_first:
            return super().summary
        return [*super().summary, f"Box: {self._box_in_words(box, most=13)}"]

    @property
    def by_variable(self) -> ByVariable | None:
        run = self._run
        if run.nominal_plan is None or self._ranges is None:
            return None
        if self.problem.has_interval_constraints:
            plans = {"At the midpoints": run.nominal_plan}
            return ByVariable(with_numbers_chosen(run.model), plans, self._ranges.columns)
        return ByVariable(run.model, {"Nominal": run.nominal_plan}, self._ranges.columns)

    @property
    def charts(self) -> Mapping[str, Callable[[], Diagram]]:
        return {"Ranges": self._ranges.chart} if self._ranges else {}

    @cached_property
    def _ranges(self) -> VariableRanges | None:
        run = self._run
        if run.best is None or run.inner is None or run.refusal:
            return None
        box, inner = self._ends(run.best), self._ends(run.inner)
        is_unused = (box.low == 0) & (box.high == 0) & (run.model.arithmetic is EXACT)  # floats may only seem zero
        return VariableRanges(self.problem, box, inner, np.asarray(is_unused))

    def _ends(self, box: IntervalVector) -> Bounds:
        kind = object if self._run.model.arithmetic is EXACT else float
        low = np.array([-np.inf if end is None else end for end in box.low[: self._size]], kind)
        return Bounds(low, np.array([np.inf if end is None else end for end in box.high[: self._size]], kind))

    def _page(self, index: int, selection: Selection) -> Page:
        run, step, plotter = self._run, self.step_names[index], self.plotter
        boxes, is_verdict = self._boxes(index), step == "Verdict"
        if is_verdict:
            sentences = self._narrate_verdict()
        elif step == "Stability":
            sentences = self._narrate_stability()
        else:
            sentences = self._narrate_contraction(index)
        has_map = bool(boxes) and self._has_map
        plans, coefficients = self._plots.plans(boxes, shows_samples=not has_map), None
        focus = plotter.range_focus(wants_origin=plotter.is_plain)
        if has_map:
            plans = plans.adding(*self._optimality_map.dots())
            in_range = [*self._optimality_map.cells(), *plotter.range_items(is_filled=False)]
            coefficients = replace(plotter.range(in_range, focus), caption="which plan is optimal where")
        elif not boxes:
            known = [plotter.drawn_parameters(run.conditions.arithmetic.zeros(0))] if plotter.is_plain else []
            coefficients = plotter.range([*plotter.range_items(), *map(plotter.objective_dot, known)], focus)
        details = self._details(boxes[-1]) if boxes else {}
        return Page(step, tuple(sentences), plans, coefficients, details, printed=("Box",) if is_verdict else ())

    def _page_with_selection(self, index: int, selection: Selection) -> Page:
        """Let the bars take the place of Φ only now, since no selection is drawn into them."""
        page = super()._page_with_selection(index, selection)
        return page if page.range else replace(page, range=self._plots.bars(self._boxes(index)[-1]))

    def _boxes(self, index: int) -> list[IntervalVector]:
        """Return the boxes up to a step."""
        boxes, final = self._run.contracted[: index + 1], self._run.final
        return [*boxes, final] if final and self.step_names[index] == "Verdict" else boxes

    @cached_property
    def _has_map(self) -> bool:
        """Whether Φ alone decides the optimum, and can be drawn with the cell of each optimal plan."""
        problem = self.problem
        if problem.has_interval_constraints or not 0 < len(problem.parameters) <= MAX_DIMENSIONS_DRAWN:
            return False
        if self._run.status != "optimal":  # only a finished run has shown that the vertices can be listed in time
            return False
        return self._partition.is_complete and 0 < len(self._partition.visits) <= MAX_LABELLED

    def _details(self, box: IntervalVector) -> dict[str, Callable[[], Detail]]:
        return {"Box": partial(self._table, box), "Bars": partial(self._plots.bars, box)}

    @cached_property
    def _plots(self) -> EnclosurePlots:
        return EnclosurePlots(self._run, self.plotter)

    def _box_in_words(self, box: IntervalVector, most: int = 4) -> str:
        names = self.plotter.words.variables
        return listing([_side(name, box.low[index], box.high[index]) for index, name in enumerate(names)], most)

    def _narrate_contraction(self, index: int) -> Iterator[str]:
        run = self._run
        box = self._box_in_words(run.contracted[index])
        if not index:
            yield f"A first, rough box is drawn around the optimal plans: {box}."
            if self.problem.has_interval_constraints:
                yield "The widest region holds the plans that some choice allows; the narrowest, those that all allow."
            else:
                yield "The constraints are known, so the widest feasible region is X itself."
            yield _ORIGINS[run.origin]
        else:
            yield f"The conditions for an optimum confine the box to {box}."
            yield "An optimal plan is feasible, has feasible prices and leaves no duality gap, each for some choice."
            if run.conditions.optimal.open_signs(run.contracted[index - 1]):
                yield "Where a sign is open, |z| gives way to its chord over the last box. Two LPs bound each variable."
            else:
                yield "All signs are known, so these conditions are linear. Two LPs bound each variable."

    def _narrate_stability(self) -> Iterator[str]:
        found = self._run.stability
        assert found is not None
        rows = listing([self._row_name(row) for row in found.basis], 4)
        if found.reason is None:
            yield "The same constraints hold the optimum for every choice of the numbers, which gives the exact box."
        else:
            yield "The constraints that hold the optimum may change with the numbers, so the box may still be too wide."
        yield f"At the midpoints, the optimum is held by {rows or 'no row'}."
        if found.reason is None:
            yield "For every choice of the numbers, these rows meet in a feasible point and have positive prices."
            yield "So the basis is stable, and the hull of those points is exactly that of all optimal plans."
        else:
            yield _INSTABILITIES[found.reason].format(row="" if found.row is None else self._row_name(found.row))
            when = " once the numbers rest" if self._run.is_coarse else ""
            yield f"So stability is not established, and the box is refined by splitting{when}."

    def _row_name(self, row: int) -> str:
        constraint = self.plotter.model.region_sides[row].constraint
        if constraint.has_intervals and not constraint.name and constraint.place is not None:
            return f"line {constraint.place.line}"
        return self.plotter.words.region_row(row)

    def _narrate_verdict(self) -> Iterator[str]:
        run = self._run
        if run.status != "optimal" or run.final is None:
            yield self.verdict.sentence
            if run.stopped and run.best and not self._is_small:
                yield f"{self._subject} has {self._box_in_words(run.best)}."
            return
        yield f"{self._subject} has {self._box_in_words(run.final)}, whatever the uncertain numbers are."
        if run.is_coarse:
            yield "While the numbers move, the box is not refined by splitting, and fewer optima are sampled."
        if run.splits and not run.is_stable:
            splits = counted(run.splits, "split")
            yield "At an optimum, each row is tight or has no price."
            yield f"The box was refined by {splits} into these cases."
        if run.inner:
            count = counted(len(run.samples), "sampled optimum", "sampled optima")
            yield f"Inner bound, from {count}: {self._box_in_words(run.inner)}."
        if run.value_range:
            worst = run.value_range.low if run.conditions.model.sign > 0 else run.value_range.high
            if worst is None:
                gain = self.plotter.words.gain
                yield f"No bound holds for the worst optimal {gain}, as when some choice of the numbers allows no plan."

    def _table(self, box: IntervalVector) -> Table:
        reached, names = self._run.inner, self.plotter.words.variables

        def row(index: int) -> Row:
            inner = _interval(reached.low[index], reached.high[index]) if reached else "–"
            return Row((names[index], _interval(box.low[index], box.high[index]), inner))

        return Table.lazy(("variable", "outer bound", "sampled optima"), self._size, row)


def _side(name: str, low: End, high: End) -> str:
    is_fixed = low is not None and low == high and "≈" not in typeset.number(low)
    return f"{name} = {typeset.number(low)}" if is_fixed else f"{name} in {_interval(low, high)}"


def _interval(low: End, high: End) -> str:
    return f"[{format_end(low, -1)}, {format_end(high, 1)}]"
