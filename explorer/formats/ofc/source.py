"""Keep track of places in a text while it is read."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise

from explorer.engine.problem import ParseWarning, Span
from explorer.formats.errors import InputError


class Source:
    """A source turns offsets in a text into lines and columns, and collects the warnings about it."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.warnings: list[ParseWarning] = []
        self._starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]

    def lines(self) -> Iterator[Span]:
        """Yield the span of each line, without its line end."""
        return ((start, following - 1) for start, following in pairwise(self._starts))

    def line_of(self, offset: int) -> int:
        """Return the number of the line that holds an offset, counted from 1."""
        return bisect_right(self._starts, offset)

    def error(self, offset: int, cause: str, remedy: str = "") -> InputError:
        """Return, for the caller to raise, an error that points at an offset."""
        return InputError(cause, remedy, *self.position(offset))

    def warn(self, offset: int, message: str) -> None:
        self.warnings.append(ParseWarning(*self.position(offset), message))

    def position(self, offset: int) -> tuple[int, int]:
        """Return the line and the column of an offset, counted from 1."""
        line = self.line_of(offset)
        return line, offset - self._starts[line - 1] + 1
