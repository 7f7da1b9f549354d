"""What a report says: the answer, the plan, and then a model's tables or a small problem's steps."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import islice

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.problem import Problem
from explorer.export.figure import ExportOptions, diagrams_of, layout_figure, page_for, telling_chart
from explorer.export.report.blocks import Block, TextBlock
from explorer.export.report.table_layout import fitted
from explorer.figures import typeset
from explorer.figures.table import Column, Table, made_with
from explorer.walkthrough.base import Detail, Page, Walkthrough
from explorer.walkthrough.model_summary import common_spread, size_of, uncertainty_of
from explorer.walkthrough.statement import is_short_to_state, limits_of_the_range, statement_of

MAX_STEPS, MAX_PLAN_ROWS, MAX_ROWS, MAX_COLUMNS = 40, 500, 100, 32
_MAX_TITLE = 160  # characters; a longer one would push the answer down the page
_MAX_LIMITS_NAMED = 4
_NOISE = 1e-12  # relative to the largest entry of a plan in floats
_IN_THE_SPREADSHEET = "A report saved as .xlsx or .csv has every row."


def blocks_of(walkthrough: Walkthrough, options: ExportOptions, title: str) -> Iterator[Block]:
    """Yield the whole report. Its first page holds the model, what is assumed, the answer and one figure."""
    options = replace(options, is_transparent=True)
    of_the_answer = replace(options, sides=telling_chart(walkthrough)) if walkthrough.is_table_first else options
    last = page_for(walkthrough, len(walkthrough.step_names) - 1, of_the_answer)
    yield from _answer(walkthrough, title)
    yield from _figure(last, of_the_answer)
    if walkthrough.is_table_first:
        yield from _narration(walkthrough, last)
        yield from _plan(walkthrough)
        if walkthrough.tables:
            yield from _headed_tables(walkthrough.tables, _IN_THE_SPREADSHEET)
        else:
            yield from _headed_tables({name: last.details[name] for name in last.printed if name in last.details})
        yield from _problem(walkthrough)
    else:
        yield from _plan(walkthrough)
        yield from _problem(walkthrough)
        yield from _steps(walkthrough, options)
        if rest := [*_narration(walkthrough, last), *_printed_tables(last)]:
            yield from (TextBlock(last.heading, "heading"), *rest)


def _answer(walkthrough: Walkthrough, title: str) -> Iterator[Block]:
    problem, verdict = walkthrough.problem, walkthrough.verdict
    yield TextBlock(title if len(title) <= _MAX_TITLE else f"{title[:_MAX_TITLE]}…", "title")
    yield TextBlock(size_of(problem), "caption")
    if problem.relaxed:
        dropped = typeset.counted(len(problem.relaxed), "variable")
        yield TextBlock(f"This is the LP relaxation of an integer model, with {dropped} made continuous.")
    yield TextBlock(_assumption(problem))
    if uncertain := sum(constraint.has_intervals for constraint in problem.constraints):
        yield TextBlock(f"The numbers of {typeset.counted(uncertain, 'constraint')} vary within stated intervals.")
    yield TextBlock(f"{verdict.headline}.", "verdict")
    yield TextBlock(f"{verdict.detail}.")


def _assumption(problem: Problem) -> str:
    """Say what is uncertain, and give it the name by which the answer refers to it."""
    if not problem.parameters:
        return f"{uncertainty_of(problem)}."
    if len(problem.uncertainty) <= _MAX_LIMITS_NAMED and common_spread(problem) is None:
        limits = typeset.listing(limits_of_the_range(problem))
        if 0 < len(limits) <= _MAX_TITLE:
            return f"{uncertainty_of(problem)}. This is the range Φ, in which {limits}."
    return f"{uncertainty_of(problem)}. This is the range Φ."


def _figure(page: Page, options: ExportOptions) -> Iterator[Block]:
    diagrams = diagrams_of(page, options)
    if any(diagram.axes for diagram in diagrams.values()):
        yield layout_figure("", diagrams, options)


def _narration(walkthrough: Walkthrough, page: Page) -> Iterator[Block]:
    return (TextBlock(text) for text in (*page.remarks, *page.narration) if text != walkthrough.verdict.sentence)


def _plan(walkthrough: Walkthrough) -> Iterator[Block]:
    """Yield the plan beside those that it is compared with. Of a model, only the variables in use are listed."""
    answer, names = walkthrough.by_variable, walkthrough.problem.variables
    if answer is None or not answer.plans:
        return
    listed = list(range(len(names)))
    if walkthrough.is_table_first:
        sizes = np.abs(np.array(list(answer.plans.values()), float))
        is_used = sizes > _NOISE * sizes.max(axis=1, keepdims=True)
        listed = np.flatnonzero(is_used[0]).tolist() + np.flatnonzero(is_used.any(axis=0) & ~is_used[0]).tolist()
    shown = listed[:MAX_PLAN_ROWS]
    name = str if walkthrough.is_table_first else typeset.name
    columns = [Column("Variable", [name(names[index]) for index in shown])]
    columns += [Column(heading, plan[shown].tolist()) for heading, plan in answer.plans.items()]
    yield TextBlock("The plan" if len(answer.plans) == 1 else "The plans", "heading")
    remarks = []
    if zeros := len(names) - len(listed):
        where = "" if len(answer.plans) == 1 else " in each of these plans"
        verb = "is" if zeros == 1 else "are"
        remarks.append(f"Of the {len(names):,} variables, {zeros:,} {verb} zero{where} and not listed.")
    if len(shown) < len(listed):
        rest = f"the other {len(listed):,}" if zeros else f"{len(listed):,} variables"
        remarks += [f"These are the first {len(shown):,} of {rest}.", _IN_THE_SPREADSHEET]
    if remarks:
        yield TextBlock(" ".join(remarks), "caption")
    if shown:
        policy = walkthrough.policy
        if walkthrough.is_table_first and policy.choice == "auto":
            policy = policy._replace(choice="decimals")
        yield from _parts(made_with(policy, lambda: Table.of_columns(columns)))


def _headed_tables(makers: Mapping[str, Callable[[], Detail]], where_else: str = "") -> Iterator[Block]:
    for name, make in makers.items():
        checkpoint()
        if isinstance(table := make(), Table) and table.length and any(table.header):
            yield TextBlock(name, "heading")
            yield from _table(name, table, where_else)


def _problem(walkthrough: Walkthrough) -> Iterator[Block]:
    problem = walkthrough.problem
    yield TextBlock("The model" if walkthrough.is_table_first else "The problem", "heading")
    yield from (TextBlock(paragraph, "note") for paragraph in problem.note.split("\n\n") if paragraph)
    if is_short_to_state(problem):
        yield from (TextBlock(line, "formula") for line in statement_of(problem))
    else:
        yield TextBlock("The listing of the objective and the constraints is long, and is left out.", "caption")


def _steps(walkthrough: Walkthrough, options: ExportOptions) -> Iterator[Block]:
    """Yield each step before the verdict, with its figure, narration and tables. A long run loses its middle steps."""
    count = len(walkthrough.step_names)
    for index in range(count - 1):
        checkpoint()
        if MAX_STEPS // 2 <= index < count - MAX_STEPS // 2:
            if index == MAX_STEPS // 2:
                yield TextBlock(f"The next {count - MAX_STEPS:,} steps are left out.")
            continue
        page = walkthrough.page(index, options.selection)
        yield TextBlock(page.heading, "heading")
        yield from _figure(page, options)
        yield from _narration(walkthrough, page)
        yield from _printed_tables(page)


def _printed_tables(page: Page) -> Iterator[Block]:
    for name in page.printed:
        if name in page.details and isinstance(table := page.details[name](), Table):
            yield from _table(name, table)


def _table(name: str, table: Table, where_else: str = "") -> Iterator[Block]:
    if len(table.header) > MAX_COLUMNS:
        yield TextBlock(f"The table “{name}” has {len(table.header):,} columns and is left out. {where_else}")
    elif any(table.header):
        if table.note:
            yield TextBlock(table.note, "caption")
        if table.length > MAX_ROWS:
            yield TextBlock(f"These are the first {MAX_ROWS} of {table.length:,} rows. {where_else}", "caption")
        yield from _parts(Table.of(table.header, list(islice(table, MAX_ROWS))))


def _parts(table: Table) -> Iterator[Block]:
    parts = fitted(table)
    for number, part in enumerate(parts, 1):
        if number > 1:
            yield TextBlock(f"The same rows with further columns (part {number} of {len(parts)}):", "caption")
        yield part
