"""The timeline of an enclosure: the first box, each contraction, basis stability, and the refined box."""

from collections.abc import Callable, Iterator
from functools import cached_property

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

_REFUSALS: dict[Refusal, tuple[str, str]] = {
    "no first box": (
        "No bounded box could be proved",
        "The optimal plans may reach to infinity. Supply a first box with “within”",
    ),
    "empty given box": ("No optimal plan lies in the given box", "Widen it, or leave it out"),
    "unbounded objective": ("An enclosure needs bounded coefficients", "Φ is unbounded"),
    "too many signs": ("Too many signs are open", f"Over {MAX_OPEN_SIGNS} free variables or equations meet intervals"),
}
_OBSTACLES = {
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
_FAILURES = {
    "degenerate": "At the midpoints the optimum is degenerate or not a vertex, so no single basis can be tested.",
    "singular": "For some choice of the numbers, its rows may fail to meet in one point.",
    "infeasible": "For some choice of the numbers, their meeting point reaches {row}.",
    "suboptimal": "For some choice of the numbers, the price of {row} falls to zero.",
}


class EnclosureWalkthrough(Walkthrough):
    layers = frozenset({Role.REGION, Role.RANGE, Role.COVER})

    def __init__(self, run: EnclosureRun) -> None:
        self.problem, self._run, self._size = run.conditions.model.problem, run, run.conditions.size

    @cached_property
    def plotter(self) -> ProblemPlotter:
        # The scenery's own region is that of the midpoints, which may be empty when the widest is not.
        return ProblemPlotter(self._run.conditions.model, NoOptimum("not-applicable"))

    @cached_property
    def step_names(self) -> list[str]:
        run = self._run
        boxes = [f"Iteration {index}" if index else "First box" for index in range(len(run.contracted))]
        return [*boxes, *["Stability"] * bool(boxes and run.stability), "Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        run = self._run
        if run.refusal:
            offer = (
                SuggestedAction("Try within ±1000", "enclose", {"within": "1000"})
                if run.refusal == "no first box"
                else None
            )
            return Verdict("open", *_REFUSALS[run.refusal], offer)
        if run.status in _OBSTACLES:
            return Verdict("no", *_OBSTACLES[run.status])
        if run.stopped or run.final is None or run.value_range is None:
            return undecided_verdict(run.stopped)
        low, high, is_exact = run.value_range
        values = f"{'from' if is_exact else 'at most from'} {_end(low, -1)} to {_end(high, 1)}"
        if low is not None and low == high:
            values = typeset.number(low)
        subject = "Every optimal plan" + " in the given box" * run.is_conditional
        claim = f"has {self._sides(run.final)}" if self._size <= 3 else "lies in this box"
        return Verdict(
            "info",
            f"{subject} {claim}",
            f"{'Exact hull of a stable basis' if run.is_stable else 'Enclosure'} · optimal value {values}",
        )

    @property
    def summary(self) -> list[str]:
        box = None if self._run.refusal or self._size <= 3 else self._run.best
        return [*super().summary, *([f"Box: {self._sides(box, 13)}"] if box else [])]

    def _page(self, index: int, selection: Selection) -> Page:
        run, stop, plotter = self._run, self.step_names[index], self.plotter
        boxes = run.contracted[: index + 1]
        if stop == "Verdict":
            boxes, sentences = [*boxes, *([run.final] if run.final else [])], self._verdict()
        else:
            sentences = self._stability() if stop == "Stability" else self._contraction(index)
        details: dict[str, Callable[[], Detail]] = {}
        if boxes:
            tabs: list[tuple[str, Callable[[], Detail]]] = [
                ("Box", lambda: self._table(boxes[-1])),
                ("Bars", lambda: self._pictures.bars(boxes[-1])),
            ]
            details = dict(tabs if self._size <= 3 else tabs[::-1])
        known = [plotter.drawn_parameters(run.conditions.arithmetic.zeros(0))] if plotter.is_plain else []
        in_range = [*plotter.range_items(), *map(plotter.objective_dot, known)]
        coefficients = plotter.range(in_range, plotter.range_focus(wants_origin=plotter.is_plain))
        plans = self._pictures.plans(boxes, stop == "Verdict")
        return Page(stop, tuple(sentences), plans, coefficients, details, printed=("Box",) * (stop == "Verdict"))

    @cached_property
    def _pictures(self) -> EnclosurePlots:
        return EnclosurePlots(self._run, self.plotter)

    def _sides(self, box: IntervalVector, most: int = 4) -> str:
        names = self.plotter.words.variables
        return listing([_side(name, box.low[index], box.high[index]) for index, name in enumerate(names)], most)

    def _contraction(self, index: int) -> Iterator[str]:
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
        yield f"That gives {self._sides(run.contracted[index])}."

    def _stability(self) -> Iterator[str]:
        found = self._run.stability
        assert found is not None
        rows = listing([self._row(row) for row in found.basis], 4)
        yield f"At the midpoints, the optimum is held by {rows or 'no row'}."
        if found.reason is None:
            yield "For every choice of the numbers, these rows meet in a feasible point and have positive prices."
            yield "So the basis is stable, and the hull of those points is exactly that of all optimal plans."
        else:
            yield _FAILURES[found.reason].format(row="" if found.row is None else self._row(found.row))
            yield "So stability is not established, and the box is refined by splitting."

    def _row(self, row: int) -> str:
        constraint = self.plotter.model.region_sides[row].constraint
        is_numbered = constraint.has_intervals and not constraint.name and constraint.place is not None
        return (
            f"line {constraint.place.line}" if is_numbered and constraint.place else self.plotter.words.region_row(row)
        )

    def _verdict(self) -> Iterator[str]:
        run = self._run
        if run.status != "optimal" or run.final is None:
            yield self.verdict.sentence
            if run.stopped and run.best:
                yield f"All optimal plans have {self._sides(run.best)}."
            return
        if run.splits and not run.is_stable:
            splits = counted(run.splits, "split")
            yield "At an optimum, each row is tight or has no price."
            yield f"The box was refined by {splits} into these cases."
        yield f"Outer bound: {self._sides(run.final)}."
        if run.inner:
            count = counted(len(run.samples), "sampled optimum", "sampled optima")
            yield f"Inner bound, from {count}: {self._sides(run.inner)}."
        if run.value_range and run.value_range[run.conditions.model.sign < 0] is None:
            yield "The worst value is infinite, as it is when some choice of the numbers allows no plan."

    def _table(self, box: IntervalVector) -> Table:
        reached, names = self._run.inner, self.plotter.words.variables

        def row(index: int) -> Row:
            inner = _interval(reached.low[index], reached.high[index]) if reached else "–"
            return Row((names[index], _interval(box.low[index], box.high[index]), inner))

        return Table.lazy(("variable", "outer bound", "sampled optima"), self._size, row)


def _end(value: End, sign: int) -> str:
    """Short fractions stay. Others are rounded outward, so that what is printed still holds."""
    text = typeset.limit(value, sign, IN_A_LABEL)
    if value is None or (len(text) <= 4 and not isinstance(value, float)):
        return text
    return typeset.bound(value, sign, digits=4)


def _side(name: str, low: End, high: End) -> str:
    is_fixed = low is not None and low == high and "≈" not in typeset.number(low)
    return f"{name} = {typeset.number(low)}" if is_fixed else f"{name} in {_interval(low, high)}"


def _interval(low: End, high: End) -> str:
    return f"[{_end(low, -1)}, {_end(high, 1)}]"
