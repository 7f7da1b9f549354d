"""What the prices and ranges mean, in the numbers of the problem."""

from collections.abc import Iterator, Sequence

from explorer.analyses.sensitivity.charts import breakpoints
from explorer.analyses.sensitivity.tables import title
from explorer.engine.sensitivity.ranging import Ends, Entry, LinearPiece, SensitivityRanges
from explorer.figures.typeset import listing, number
from explorer.walkthrough.vocabulary import Vocabulary


def within(ends: Ends) -> str:
    low, high = ends
    if low is None:
        return "at any value" if high is None else f"up to {number(high)}"
    if high is None:
        return f"from {number(low)} upward"
    return f"at {number(low)} only" if low == high else f"from {number(low)} to {number(high)}"


def of_optimum(study: SensitivityRanges, words: Vocabulary) -> Iterator[str]:
    yield f"The optimum is {words.plan(study.plan)}, with {words.gain} {number(study.value)}."
    rows = list(zip(study.limits, study.rows, strict=True))
    if priced := [f"{title(limit)} {number(row.slope)}" for limit, row in rows if row.slope and not row.is_kink]:
        yield f"The shadow price is the change in {words.gain} per unit of right-hand side: {listing(priced)}."
    if kinks := [title(limit) for limit, row in rows if row.is_kink]:
        yield f"The optimum is degenerate: for {listing(kinks)}, a unit less and a unit more have different prices."
    yield "Each range holds while all other numbers stay as they are. The earlier stops show them one by one."


def of_limit(study: SensitivityRanges, index: int, words: Vocabulary) -> Iterator[str]:
    limit, row = study.limits[index], study.rows[index]
    if row.is_kink:
        left, right = (
            "leaves no feasible plan" if slope is None else f"changes the {words.gain} by {number(sign * slope)} a unit"
            for sign, slope in zip((-1, 1), row.slopes, strict=True)
        )
        yield f"{number(row.now)} is a breakpoint for {title(limit)}. Lowering it {left}; raising it {right}."
        yield "Every slope between the left and the right price is a subgradient, so no single price tells the story."
    elif row.slope:
        yield f"The limit is {number(row.now)}. Each unit more changes the {words.gain} by {number(row.slope)}."
        yield f"This price holds {within(row.ends)}."
    else:
        slack = study.tableau.slacks[limit.row]
        reason = f"has {number(slack)} to spare" if slack else "is tight but holds nothing back"
        yield f"The row {title(limit)} {reason}. Its price is 0 for a right-hand side {within(row.ends)}."


def of_cost(study: SensitivityRanges, variable: int, words: Vocabulary) -> Iterator[str]:
    cost, name = study.costs[variable], words.variables[variable]
    yield f"The coefficient of {name} is {number(cost.now)}. {words.plan(study.plan)} is optimal {within(cost.ends)}."
    yield f"There, each unit added to it changes the {words.gain} by {name} = {number(cost.slope)}."
    if reduced := study.reduced_costs[variable]:
        yield f"{name} rests on a bound. At the shadow prices, its reduced cost is {number(reduced)} a unit."


def of_entry(study: SensitivityRanges, entry: Entry, words: Vocabulary) -> Iterator[str]:
    name = words.variables[entry.variable]
    yield f"In {entry.limit.name}, {name} has the entry {number(entry.now)}."
    yield f"The basis stays optimal for an entry {within(entry.ends)}."
    if study.plan[entry.variable] and study.tableau.column_of(entry.limit.row) is not None:
        yield "The constraint turns, and the optimum moves with it. The same constraints stay tight."


def of_curve(curve: Sequence[LinearPiece], shape: str, beyond: str) -> Iterator[str]:
    marks = [number(mark) for mark in breakpoints(curve)]
    yield f"The optimal value is {shape}, with breakpoints at {listing(marks)}." if marks else "The curve is one line."
    outside = [f"below {number(curve[0].low)}"] if curve[0].low is not None else []
    outside += [f"above {number(curve[-1].high)}"] if curve[-1].high is not None else []
    if outside:
        yield f"The problem is {beyond} {listing(outside)}, where the chart is hatched."
