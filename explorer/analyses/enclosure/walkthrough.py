"""The walkthrough of an enclosure."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial

from explorer.analyses.enclosure.plots import EnclosurePlots
from explorer.engine.enclosure.interval_system import MAX_OPEN_SIGNS, End, IntervalVector
from explorer.engine.enclosure.result import EnclosureRun, Refusal
from explorer.engine.model.candidate import NoOptimum
from explorer.figures import typeset
from explorer.figures.style import Role
from explorer.figures.table import Row, Table
from explorer.figures.typeset import IN_A_LABEL, counted, listing
from explorer.walkthrough.base import Detail, Page, Selection, SuggestedAction, Verdict, Walkthrough
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.plotter import ProblemPlotter

_MAX_VARIABLES_IN_HEADLINE = 3
_WITH_A_FIRST_BOX = SuggestedAction("Try within ±1000", "enclose", {"within": "1000"})
_REFUSALS: dict[Refusal, tuple[str, str]] = {
    "no first box": (
        "No bounded box could be proved",
        "The optimal plans may reach to infinity. Supply a first box with “within”",
    ),
    "empty given box": ("No optimal plan lies in the given box", "Widen it, or leave it out"),
    "unbounded objective": ("An enclosure needs bounded coefficients", "Φ is unbounded"),
    "too many signs": ("Too many signs are open", f"Over {MAX_OPEN_SIGNS} free variables or equations meet intervals"),
}
_NO_OPTIMUM = {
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
            suggestion = _WITH_A_FIRST_BOX if run.refusal == "no first box" else None
            return Verdict("open", *_REFUSALS[run.refusal], suggestion)
        if run.status in _NO_OPTIMUM:
            return Verdict("no", *_NO_OPTIMUM[run.status])
        if run.stopped or run.final is None or run.value_range is None:
            return undecided_verdict(run.stopped)
        low, high, is_exact = run.value_range
        values = f"{'from' if is_exact else 'at most from'} {_end(low, -1)} to {_end(high, 1)}"
        if low is not None and low == high:
            values = typeset.number(low)
        subject = "Every optimal plan in the given box" if run.is_conditional else "Every optimal plan"
        claim = f"has {self._box_in_words(run.final)}" if self._is_small else "lies in this box"
        kind = "Exact hull of a stable basis" if run.is_stable and not run.is_conditional else "Enclosure"
        return Verdict("info", f"{subject} {claim}", f"{kind} · optimal value {values}")

    @property
    def summary(self) -> list[str]:
        box = self._run.best
        if box is None or self._run.refusal or self._is_small:
            return super().summary
        return [*super().summary, f"Box: {self._box_in_words(box, most=13)}"]

    def _page(self, index: int, selection: Selection) -> Page:
        run, step, plotter = self._run, self.step_names[index], self.plotter
        boxes, is_verdict = run.contracted[: index + 1], step == "Verdict"
        if is_verdict:
            sentences = self._narrate_verdict()
            if run.final:
                boxes.append(run.final)
        elif step == "Stability":
            sentences = self._narrate_stability()
        else:
            sentences = self._narrate_contraction(index)
        known = [plotter.drawn_parameters(run.conditions.arithmetic.zeros(0))] if plotter.is_plain else []
        in_range = [*plotter.range_items(), *map(plotter.objective_dot, known)]
        coefficients = plotter.range(in_range, plotter.range_focus(wants_origin=plotter.is_plain))
        plans = self._plots.plans(boxes, shows_samples=is_verdict)
        details = self._details(boxes[-1]) if boxes else {}
        return Page(step, tuple(sentences), plans, coefficients, details, printed=("Box",) if is_verdict else ())

    def _details(self, box: IntervalVector) -> dict[str, Callable[[], Detail]]:
        table, bars = partial(self._table, box), partial(self._plots.bars, box)
        return {"Box": table, "Bars": bars} if self._is_small else {"Bars": bars, "Box": table}

    @cached_property
    def _plots(self) -> EnclosurePlots:
        return EnclosurePlots(self._run, self.plotter)

    def _box_in_words(self, box: IntervalVector, most: int = 4) -> str:
        names = self.plotter.words.variables
        return listing([_side(name, box.low[index], box.high[index]) for index, name in enumerate(names)], most)

    def _narrate_contraction(self, index: int) -> Iterator[str]:
        run = self._run
        if not index:
            if self.problem.has_interval_constraints:
                yield "The widest region holds the plans that some choice allows; the narrowest, those that all allow."
            else:
                yield "The constraints are known, so the widest feasible region is X itself."
            yield _ORIGINS[run.origin]
        else:
            yield "An optimal plan is feasible, has feasible prices and leaves no duality gap, each for some choice."
            if run.conditions.optimal.open_signs(run.contracted[index - 1]):
                yield "Where a sign is open, |z| gives way to its chord over the last box. Two LPs bound each variable."
            else:
                yield "All signs are known, so these conditions are linear. Two LPs bound each variable."
        yield f"That gives {self._box_in_words(run.contracted[index])}."

    def _narrate_stability(self) -> Iterator[str]:
        found = self._run.stability
        assert found is not None
        rows = listing([self._row_name(row) for row in found.basis], 4)
        yield f"At the midpoints, the optimum is held by {rows or 'no row'}."
        if found.reason is None:
            yield "For every choice of the numbers, these rows meet in a feasible point and have positive prices."
            yield "So the basis is stable, and the hull of those points is exactly that of all optimal plans."
        else:
            yield _INSTABILITIES[found.reason].format(row="" if found.row is None else self._row_name(found.row))
            yield "So stability is not established, and the box is refined by splitting."

    def _row_name(self, row: int) -> str:
        constraint = self.plotter.model.region_sides[row].constraint
        if constraint.has_intervals and not constraint.name and constraint.place is not None:
            return f"line {constraint.place.line}"
        return self.plotter.words.region_row(row)

    def _narrate_verdict(self) -> Iterator[str]:
        run = self._run
        if run.status != "optimal" or run.final is None:
            yield self.verdict.sentence
            if run.stopped and run.best:
                yield f"All optimal plans have {self._box_in_words(run.best)}."
            return
        if run.splits and not run.is_stable:
            splits = counted(run.splits, "split")
            yield "At an optimum, each row is tight or has no price."
            yield f"The box was refined by {splits} into these cases."
        yield f"Outer bound: {self._box_in_words(run.final)}."
        if run.inner:
            count = counted(len(run.samples), "sampled optimum", "sampled optima")
            yield f"Inner bound, from {count}: {self._box_in_words(run.inner)}."
        if run.value_range:
            worst = run.value_range.low if run.conditions.model.sign > 0 else run.value_range.high
            if worst is None:
                yield "The worst value is infinite, as it is when some choice of the numbers allows no plan."

    def _table(self, box: IntervalVector) -> Table:
        reached, names = self._run.inner, self.plotter.words.variables

        def row(index: int) -> Row:
            inner = _interval(reached.low[index], reached.high[index]) if reached else "–"
            return Row((names[index], _interval(box.low[index], box.high[index]), inner))

        return Table.lazy(("variable", "outer bound", "sampled optima"), self._size, row)


def _end(value: End, sign: int) -> str:
    """Format a lower (−1) or upper (1) end. All but short fractions are rounded outward, so the text still holds."""
    text = typeset.limit(value, sign, IN_A_LABEL)
    if value is None or (len(text) <= 4 and not isinstance(value, float)):
        return text
    return typeset.bound(value, sign, digits=4)


def _side(name: str, low: End, high: End) -> str:
    is_fixed = low is not None and low == high and "≈" not in typeset.number(low)
    return f"{name} = {typeset.number(low)}" if is_fixed else f"{name} in {_interval(low, high)}"


def _interval(low: End, high: End) -> str:
    return f"[{_end(low, -1)}, {_end(high, 1)}]"
