"""The worked solution as a list of blocks, which the PDF and the LaTeX writer both set."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Literal, NamedTuple, TypeAlias

from explorer.engine.control import checkpoint
from explorer.export.figure import Plate, Setup, diagrams_of, plate_of
from explorer.figures.table import Table
from explorer.walkthrough.base import Story
from explorer.walkthrough.statement import statement_of

MOST_STEPS, MOST_ROWS, MOST_COLUMNS = 40, 28, 16


class Words(NamedTuple):
    """A title and a note are the user's own, and are set as they are."""

    text: str
    kind: Literal["title", "note", "heading", "sentence", "formula", "verdict"] = "sentence"


Block: TypeAlias = Words | Plate | Table


def blocks_of(story: Story, setup: Setup) -> Iterator[Block]:
    problem, count = story.problem, len(story.stops)
    yield Words(problem.title or "Worked solution", "title")
    yield from (Words(paragraph, "note") for paragraph in problem.note.split("\n\n") if paragraph)
    yield Words("The problem", "heading")
    yield from (Words(line, "formula") for line in statement_of(problem))
    for index in range(count):
        checkpoint()
        if MOST_STEPS // 2 <= index < count - MOST_STEPS // 2:
            if index == MOST_STEPS // 2:
                yield Words(f"The next {count - MOST_STEPS:,} steps are left out.")
            continue
        page = story.page(index, setup.attention)
        yield Words(page.heading, "heading")
        if index == count - 1:
            yield Words(story.banner.sentence, "verdict")
        yield plate_of(problem.title, diagrams_of(page, setup), replace(setup, is_transparent=True))
        yield from map(Words, (*page.remarks, *page.narration))
        for name in page.printed:
            if name in page.details and isinstance(table := page.details[name](), Table):
                yield from _table_blocks(name, table)


def _table_blocks(name: str, table: Table) -> Iterator[Block]:
    if len(table.header) > MOST_COLUMNS:
        yield Words(f"The table “{name}” has {len(table.header):,} columns and is left out.")
    elif any(table.header):
        yield Table.of(table.header, list(islice(table, MOST_ROWS)))
        if table.length > MOST_ROWS:
            yield Words(f"These are the first {MOST_ROWS} of {table.length:,} rows.")
