"""The pictures of a comparison: the plans in X, their worst scenarios in Φ, and the bars."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from explorer.analyses.compare.narration import title_of
from explorer.analyses.robustness.ranking import leading_variables
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.minimax.compare.result import ComparedPlan, ComparisonRun, PlanName, RegretBounds
from explorer.engine.numeric.arithmetic import FLOAT, as_float, as_floats
from explorer.figures import typeset
from explorer.figures.charts import chart
from explorer.figures.diagram import Diagram, Item, LegendEntry, PointItem, PolyhedronItem
from explorer.figures.numbers import decimal_bound
from explorer.figures.style import Links, Marker, Role, Style
from explorer.walkthrough.model_summary import gain_of
from explorer.walkthrough.plotter import ProblemPlotter, plan_link
from explorer.walkthrough.sparse_diagrams import region_diagram

# A plan that several criteria choose has the mark of the first of them here.
_MARKS: dict[PlanName, tuple[Role, Marker]] = {
    "regret": (Role.CONE, "star"),
    "nominal": (Role.OBJECTIVE, "ring"),
    "worst-case": (Role.WITNESS, "square"),
    "rate": (Role.COVER, "diamond"),
}
_REGRET, _WORST = Style(Role.CONE, 1.0, fill=0.7), Style(Role.MUTED, 1.0, fill=0.3)
_UNSURE = Style(Role.CONE, 1.0, "dashed", fill=0.1, is_hatched=True)
_WIDTH, _HEADROOM = 0.42, 1.2


def _distinct(run: ComparisonRun) -> list[tuple[ComparedPlan, Style, Marker, str]]:
    """Return each distinct plan with its mark, and a label that names all who choose it."""
    marked = []
    for name, (role, marker) in _MARKS.items():
        compared = run.plans.get(name)
        if compared is not None and name == min(names := run.names_of(compared), key=list(_MARKS).index):
            label = "all criteria" if len(names) == len(_MARKS) else " = ".join(title_of(run, other) for other in names)
            marked.append((compared, Style(role, 1.8), marker, label))
    return marked[::-1]


def plans_plot(run: ComparisonRun, shown: Mapping[PlanName, ComparedPlan], plotter: ProblemPlotter | None) -> Diagram:
    """Return X with room for all plans and a mark on those shown. Without a plotter, X is sparse."""
    items = [
        PointItem(compared.plan, style, marker, label, (plan_link(compared.plan),), is_prominent=True)
        for compared, style, marker, label in _distinct(replace(run, plans=shown))
    ]
    points = tuple(compared.plan for compared, *_ in _distinct(run))
    if plotter is None:
        region = region_diagram(run.model)
        diagram = replace(region.adding(*items), focus=replace(region.focus, points=points))
    else:
        diagram = plotter.plans(items, plotter.region_focus(*points))
    if not points:
        return diagram
    spread = np.ptp(np.array([as_floats(point) for point in points]), axis=0)
    return replace(diagram, anchor=points[-1], preferred_axes=leading_variables(as_floats(points[-1]), spread))


def range_plot(run: ComparisonRun, plotter: ProblemPlotter) -> Diagram:
    """Return Φ with the nominal prices, and a worst scenario of the two plans that the verdict is about."""
    items, points = plotter.range_items(), []
    if run.reference is not None:
        points.append(plotter.drawn_parameters(plotter.model.arithmetic.array(run.reference)))
        items.append(plotter.objective_dot(points[0], "nominal prices"))
    caption = ""
    for compared, style, marker, _ in _distinct(run):
        is_in_verdict = not {"nominal", "regret"}.isdisjoint(run.names_of(compared))
        if is_in_verdict and compared.regret.parameters is not None and compared.regret.high:
            links, caption = (plan_link(compared.plan),), "where the regrets are greatest"
            label = f"regret {typeset.number(compared.regret.high, typeset.IN_A_LABEL)}"
            items.append(PointItem(compared.regret.parameters, style, marker, label, links, is_prominent=True))
    return replace(plotter.range(items, plotter.range_focus(points=points)), caption=caption)


def bar_chart(run: ComparisonRun) -> Diagram:
    """Return two bars for each plan: its greatest regret, and how far its worst value lies from the best nominal one.

    Whole values would dwarf the regrets. A regret that is not settled is hatched between its bounds.
    """
    sign, gain, plans = run.model.sign, gain_of(run.model.problem), list(run.plans.values())
    base = max((compared.value for compared in plans), key=lambda value: sign * value)
    falls = [max(sign * (as_float(base) - as_float(compared.worst)), 0.0) for compared in plans]
    ends = [*falls, *(as_float(end) for compared in plans for end in compared.regret[:2])]
    top = max(filter(math.isfinite, ends), default=0.0) or 1.0
    ceiling = _HEADROOM * top if math.inf in ends else top

    def bar(bottom: float, low: float, high: float, style: Style, links: Links) -> list[Item]:
        corners = np.array([[min(low, ceiling), bottom], [min(high, ceiling), bottom + _WIDTH]])
        return [PolyhedronItem(Polyhedron.of_box(FLOAT, *corners), style, links=links)] if high > low else []

    items: list[Item] = []
    for at, compared, fall in zip(range(len(plans), 0, -1), plans, falls, strict=True):
        low, high, links = *map(as_float, compared.regret[:2]), (plan_link(compared.plan),)
        items += bar(at, 0.0, low, _REGRET, links) + bar(at, low, high, _UNSURE, links)
        items += bar(at - _WIDTH, 0.0, fall, _WORST, links)
        tips = (1, high, _REGRET, _regret_label(compared.regret)), (-1, fall, _WORST, _short(compared.worst))
        for side, length, style, label in tips:
            items.append(PointItem(np.array([min(length, ceiling), at + side * _WIDTH / 2]), style, label=label))
    legend = [LegendEntry(_REGRET, "greatest regret"), LegendEntry(_WORST, f"worst {gain}, drawn from {_short(base)}")]
    if not all(compared.regret.is_settled for compared in plans):
        legend.insert(1, LegendEntry(_UNSURE, "between its bounds"))
    diagram = chart((f"{gain} at risk", ""), items, [(0.0, 0.6), (_HEADROOM * ceiling, len(plans) + 0.4)], (1,))
    names = tuple(title_of(run, name) for name in run.plans)[::-1]
    return replace(diagram, title="What each plan risks", categories=names, category_axis=1, legend=tuple(legend))


def _short(value: float) -> str:
    return typeset.number(as_float(value), typeset.IN_A_LABEL)


def _regret_label(regret: RegretBounds) -> str:
    if regret.is_settled:
        return _short(regret.low)
    if regret.high == math.inf:
        return f"≥ {decimal_bound(regret.low, -1, 4)}"
    return f"≤ {decimal_bound(regret.high, 1, 4)}"
