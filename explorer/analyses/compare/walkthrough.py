"""The comparison as one page, with its table and its pictures."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice

from explorer.analyses.compare import narration, plots
from explorer.analyses.minimax.sparse_walkthrough import SparseMinimaxWalkthrough
from explorer.analyses.minimax.walkthrough import MinimaxWalkthrough
from explorer.engine.minimax.compare.result import ComparisonRun, PlanName
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.sparse.result import SparseMinimaxRun
from explorer.export.terminal import aligned
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Diagram
from explorer.figures.style import Role
from explorer.figures.table import Column, Table
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.plotter import ProblemPlotter, plan_link
from explorer.walkthrough.vocabulary import Vocabulary

_ANSWER_FIRST: tuple[PlanName, ...] = ("regret", "nominal", "worst-case", "rate")


def walkthrough_for(run: ComparisonRun) -> Walkthrough:
    """Return the walkthrough of a comparison. Where there is nothing to compare, that of the regret says why."""
    if run.regret_run is not None and not run.stopped and (run.no_optimum or not run.plans):
        return _regret_walkthrough(run.regret_run)
    return ComparisonWalkthrough(run)


def _regret_walkthrough(run: MinimaxRun | SparseMinimaxRun) -> Walkthrough:
    return SparseMinimaxWalkthrough(run) if isinstance(run, SparseMinimaxRun) else MinimaxWalkthrough(run, False)


class ComparisonWalkthrough(Walkthrough):
    """A step that adds each plan, unless the model is too large to draw."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.WINNER})
    whole_run_details = frozenset({"Comparison", "Risks"})

    def __init__(self, run: ComparisonRun) -> None:
        self.problem, self._run, self._words = run.model.problem, run, Vocabulary(run.model)

    @cached_property
    def plotter(self) -> ProblemPlotter | None:
        is_dense = isinstance(self._run.regret_run, MinimaxRun) and self._run.plans
        return ProblemPlotter(self._run.model) if is_dense else None

    @property
    def step_names(self) -> list[str]:
        added = () if self.is_table_first else self._run.plans
        return [*(narration.title_of(self._run, name).capitalize() for name in added), "Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        return self._verdict()

    def _verdict(self) -> Verdict:
        if (regret := self._run.regret_run) is not None and regret.refusal:
            return _regret_walkthrough(regret).with_numbers(self.numbers).verdict
        return narration.verdict_of(self._run, self._words)

    @property
    def summary(self) -> list[str]:
        if self.is_table_first or not self._run.plans:
            return super().summary
        verdict = self._qualified(self._verdict())  # written anew, to have the table's kind of number
        return [f"{verdict.headline}.", f"{verdict.detail}.", *aligned(self._table(), range(len(self._run.plans)))]

    @cached_property
    def by_variable(self) -> ByVariable | None:
        run = self._run
        plans = {narration.title_of(run, name): run.plans[name].plan for name in _ANSWER_FIRST if name in run.plans}
        return ByVariable(run.model, plans, reference=run.reference) if plans else None

    @property
    def tables(self) -> Mapping[str, Callable[[], Table]]:
        return {**super().tables, "Comparison": self._table} if self._run.plans else {}

    @property
    def charts(self) -> Mapping[str, Callable[[], Diagram]]:
        return {"Risks": partial(plots.bar_chart, self._run), **super().charts} if self._run.plans else {}

    def _page(self, index: int, selection: Selection) -> Page:
        run, plotter, heading = self._run, self.plotter, self.step_names[index]
        details: dict[str, Callable[[], Detail]] = {"Comparison": self._table} if run.plans else {}
        if heading == "Verdict":
            sentences, printed = (self._verdict().sentence, *narration.explanation(run, self._words)), tuple(details)
        else:
            run = replace(run, plans=dict(islice(run.plans.items(), index + 1)))
            sentences, printed = tuple(narration.introduction(run, list(run.plans)[-1], self._words)), ()
        if plotter is not None and plotter.model.uncertainty_set.dimension <= MAX_DIMENSIONS_DRAWN:
            right: Diagram | None = plots.range_plot(run, plotter)
            details["Risks"] = partial(plots.bar_chart, self._run)
        else:
            right = plots.bar_chart(run) if run.plans else None
        plans = plots.plans_plot(self._run, run.plans, plotter)
        return Page(heading, sentences, plans, right, details, printed=printed)

    def _table(self) -> Table:
        run, gain = self._run, self._words.gain
        names, plans = list(run.plans), list(run.plans.values())
        lows, highs = ([compared.regret[end] for compared in plans] for end in (0, 1))
        columns = [
            Column("Plan", [narration.title_of(run, name) for name in names]),
            Column(f"Nominal {gain}", [compared.value for compared in plans]),
            Column(f"Worst {gain}", [compared.worst for compared in plans]),
        ]
        if all(compared.regret.is_settled for compared in plans):
            columns.append(Column("Greatest regret", lows))
        else:
            columns.append(Column("Regret at least", lows, write=partial(narration.bound, sign=-1)))
            columns.append(Column("Regret at most", highs, write=partial(narration.bound, sign=1)))
        firsts = [run.names_of(compared)[0] for compared in plans]
        if firsts != names and len(self.problem.variables) > MAX_DIMENSIONS_DRAWN:  # a short x shows it
            twins = [
                narration.title_of(run, first) * (first != name) for first, name in zip(firsts, names, strict=True)
            ]
            columns.append(Column("Same as", twins))
        if not self.is_table_first:
            columns.append(Column("x", [self._words.plan(compared.plan, typeset.IN_A_LABEL) for compared in plans]))
        table = Table.of_columns(columns, lambda row: Role.CONE if names[row] == "regret" else Role.INK)
        return replace(table, row=lambda row: table.row(row)._replace(links=(plan_link(plans[row].plan),)))
