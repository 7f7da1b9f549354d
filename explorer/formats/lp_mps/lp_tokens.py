"""Split the text of an LP file into a stream of tokens."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from explorer.engine.control import checkpoint

# A backslash comments out the rest of its line, and \* … *\ may span lines.
_GAP = r"(?:\s++|\\\*[^\\]*+(?<=\*)\\.*+|\\.*+)*+"
_NAME_LETTER = r"[^\s\\:<>=≤≥+\-−*^]"
# Brackets that are attached to a name may hold signs too, as in flow[a-b,-1].
_INDEX = r"\[[^\s\\\[\]]*+\]|\([^\s\\()]*+\)"
_TOKEN = re.compile(
    rf"{_GAP}(?:(?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)"
    r"|(?P<arrow><?->)|(?P<sign>[-+−])|(?P<relation><=|=<|>=|=>|==|[<>=≤≥])"
    rf"|(?P<name>(?![\[\],;/]){_NAME_LETTER}(?:{_INDEX}|{_NAME_LETTER})*+)|(?P<symbol>.)|(?P<end>\Z))"
)


class Token(NamedTuple):
    """A token is a number, a name, a sign, a relation, some other symbol, or the end of the file."""

    kind: str  # a group of `_TOKEN`
    text: str
    start: int
    starts_line: bool  # the end of the file does too


class TokenStream:
    """The stream scans on demand, since the reader matches labels and headings itself and then skips them."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.skip_to(0)

    def skip_to(self, offset: int) -> None:
        """Go on scanning from an offset."""
        self.end_of_last = offset
        self._rest = self._scan(offset)
        self.next = next(self._rest)

    def take(self) -> Token:
        """Return `next`, and move on by one token."""
        token, self.next = self.next, next(self._rest)
        self.end_of_last = token.start + len(token.text)
        return token

    def ahead(self) -> Iterator[Token]:
        """Return the tokens from `next` on, without taking them. The last repeats for ever."""
        return self._scan(self.end_of_last)

    def _scan(self, offset: int) -> Iterator[Token]:
        while True:
            checkpoint()
            found = _TOKEN.match(self._text, offset)
            assert found is not None
            kind = found.lastgroup or "end"
            start = found.start(kind)
            starts_line = kind == "end" or self._text.find("\n", offset, start) >= 0
            yield Token(kind, found[kind], start, starts_line)
            offset = found.end()
