"""The parts of which a report is made. Both the PDF writer and the LaTeX writer take a list of them."""

from typing import Literal, NamedTuple, TypeAlias

from explorer.export.figure import FigureLayout
from explorer.export.report.table_layout import FittedTable


class TextBlock(NamedTuple):
    """A paragraph of a report. A title or a note is the user's own text, and is never typeset as mathematics."""

    text: str
    kind: Literal["title", "note", "heading", "sentence", "formula", "verdict", "caption"] = "sentence"


Block: TypeAlias = TextBlock | FigureLayout | FittedTable
