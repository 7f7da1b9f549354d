"""What the prices and ranges mean, in the numbers of the problem."""

from collections.abc import Iterator

from explorer.analyses.sensitivity.charts import breakpoints
from explorer.engine.sensitivity.ranging import Curve, Ends, EntryRanging, Ranges
from explorer.engine.sensitivity.tableau_ranges import TableauRanges
from explorer.figures.typeset import MAX_TERMS, listing, number
from explorer.walkthrough.vocabulary import Vocabulary


def within(ends: Ends) -> str:
    """Return a range in words, such as "from 15 to 42"."""
    low, high = ends
    if low is None:
        return "at any value" if high is None else f"up to {number(high)}"
    if high is None:
        return f"from {number(low)} upward"
    return f"at {number(low)} only" if low == high else f"from {number(low)} to {number(high)}"


def of_optimum(ranges: Ranges, words: Vocabulary, at: str) -> Iterator[str]:
    """Yield the sentences on the optimum and all its prices, which hold `at` one objective."""
    yield f"For {at}, the optimum is {words.plan(ranges.plan)}, with {words.gain} {number(ranges.value)}."
    rows = list(zip(ranges.right_hand_sides, ranges.rows, strict=True))
    if priced := [f"{rhs.title} {number(row.slope)}" for rhs, row in rows if row.slope and not row.is_kink]:
        yield f"The shadow price is the change in {words.gain} per unit of right-hand side: {listing(priced)}."
    if kinks := [rhs.title for rhs, row in rows if row.is_kink]:
        yield f"The optimum is degenerate: for {listing(kinks)}, a unit less and a unit more have different prices."
    yield "Each range holds while all other numbers stay as they are."


def of_rhs(ranges: Ranges, index: int, words: Vocabulary) -> Iterator[str]:
    """Yield the sentences on the price and range of one right-hand side."""
    rhs, row = ranges.right_hand_sides[index], ranges.rows[index]
    if row.is_kink:
        left, right = (
            "leaves no feasible plan" if slope is None else words.effect(sign * slope)
            for sign, slope in zip((-1, 1), row.slopes, strict=True)
        )
        yield f"{rhs.title} has two prices, since its limit {number(row.now)} is a breakpoint."
        yield f"At the margin, a unit less {left}, and a unit more {right}."
        yield "Every slope between the left and the right price is a subgradient, so no single price tells the story."
    elif row.slope:
        yield f"Each unit more on the limit of {rhs.title} {words.effect(row.slope)}, for a limit {within(row.ends)}."
        yield f"The limit is {number(row.now)} now, and its shadow price is {number(row.slope)}."
    else:
        slack = ranges.slacks[index]
        reason = f"has {number(slack)} to spare" if slack else "is tight but holds nothing back"
        yield f"The limit of {rhs.title} has no effect on the {words.gain} {within(row.ends)}."
        yield f"The row {reason}, so its price is 0."


def of_cost(ranges: Ranges, variable: int, words: Vocabulary) -> Iterator[str]:
    """Yield the sentences on the range of one objective coefficient."""
    cost, name = ranges.costs[variable], words.variables[variable]
    plan = words.plan(ranges.plan) if len(ranges.plan) <= MAX_TERMS else "The plan"
    yield f"{plan} stays optimal with the coefficient of {name} {within(cost.ends)}."
    yield f"It is {number(cost.now)} now. Within that range, each unit added to it {words.effect(cost.slope)}."
    if reduced := ranges.reduced_costs[variable]:
        yield f"{name} rests on a bound. At the shadow prices, its reduced cost is {number(reduced)} a unit."


def of_entry(ranges: TableauRanges, entry: EntryRanging, words: Vocabulary) -> Iterator[str]:
    """Yield the sentences on the range of one matrix entry."""
    name = words.variables[entry.variable]
    yield f"The same basis stays optimal with the entry of {name} in {entry.rhs.name} {within(entry.ends)}."
    yield f"It is {number(entry.now)} now."
    if ranges.plan[entry.variable] and ranges.tableau.column_of(entry.rhs.row) is not None:
        yield "The constraint turns, and the optimum moves with it. The same constraints stay tight."


def of_curve(whole: Curve, shape: str, beyond: str) -> Iterator[str]:
    """Yield the sentences on a curve that is convex or concave, and infeasible or unbounded `beyond` its ends."""
    curve, (is_left_final, is_right_final) = whole
    marks = [number(mark) for mark in breakpoints(curve)]
    yield f"The optimal value is {shape}, with breakpoints at {listing(marks)}." if marks else "The curve is one line."
    if not all(whole.is_final):
        yield f"In the time allowed it was traced {within((curve[0].low, curve[-1].high))}."
    outside = []
    if curve[0].low is not None and is_left_final:
        outside.append(f"below {number(curve[0].low)}")
    if curve[-1].high is not None and is_right_final:
        outside.append(f"above {number(curve[-1].high)}")
    if outside:
        yield f"The problem is {beyond} {listing(outside)}, where the chart is hatched."
