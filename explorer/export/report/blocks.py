"""The worked solution as a list of blocks, which both the PDF writer and the LaTeX writer take."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Literal, NamedTuple, TypeAlias

from explorer.engine.control import checkpoint
from explorer.export.figure import ExportOptions, FigureLayout, diagrams_of, layout_figure
from explorer.figures.table import Table
from explorer.walkthrough.base import Walkthrough
from explorer.walkthrough.statement import statement_of

MAX_STEPS, MAX_ROWS, MAX_COLUMNS = 40, 28, 16


class TextBlock(NamedTuple):
    """A paragraph of a report. A title or a note is the user's own text, and is never typeset as mathematics."""

    text: str
    kind: Literal["title", "note", "heading", "sentence", "formula", "verdict"] = "sentence"


Block: TypeAlias = TextBlock | FigureLayout | Table


def blocks_of(walkthrough: Walkthrough, options: ExportOptions) -> Iterator[Block]:
    """Yield the problem, then each step with its figure, narration and tables. A long run loses its middle steps."""
    problem, count = walkthrough.problem, len(walkthrough.step_names)
    yield TextBlock(problem.title or "Worked solution", "title")
    yield from (TextBlock(paragraph, "note") for paragraph in problem.note.split("\n\n") if paragraph)
    yield TextBlock("The problem", "heading")
    yield from (TextBlock(line, "formula") for line in statement_of(problem))
    for index in range(count):
        checkpoint()
        if MAX_STEPS // 2 <= index < count - MAX_STEPS // 2:
            if index == MAX_STEPS // 2:
                yield TextBlock(f"The next {count - MAX_STEPS:,} steps are left out.")
            continue
        page = walkthrough.page(index, options.selection)
        yield TextBlock(page.heading, "heading")
        if index == count - 1:
            yield TextBlock(walkthrough.verdict.sentence, "verdict")
        if diagrams := diagrams_of(page, options):
            yield layout_figure(problem.title, diagrams, replace(options, is_transparent=True))
        yield from map(TextBlock, (*page.remarks, *page.narration))
        for name in page.printed:
            if name in page.details and isinstance(table := page.details[name](), Table):
                yield from _table_blocks(name, table)


def _table_blocks(name: str, table: Table) -> Iterator[Block]:
    if len(table.header) > MAX_COLUMNS:
        yield TextBlock(f"The table “{name}” has {len(table.header):,} columns and is left out.")
    elif any(table.header):
        yield Table.of(table.header, list(islice(table, MAX_ROWS)))
        if table.length > MAX_ROWS:
            yield TextBlock(f"These are the first {MAX_ROWS} of {table.length:,} rows.")
