"""Warn of textbook decoration that also reads as arithmetic: numbered rows, and units after a limit."""

from collections import Counter

from explorer.formats.errors import quoted
from explorer.formats.ofc.outline import Outline
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import RELATIONS, Token

_BRACKETED_NUMBER = ["(", "number", ")"]


def warn_of_lookalikes(source: Source, outline: Outline) -> None:
    """Add a warning to the source for each row number and each unit among the statements."""
    rows = [statement.tokens for section in outline.sections.values() for statement in section]
    mentions = Counter(token.text for tokens in (outline.objective, *rows) for token in tokens)
    for tokens in rows:
        if len(tokens) < 4:
            continue
        if number := _row_number(tokens):
            remedy = f"To number a row, start it with “{number.text.rstrip('.')}:”."
            source.warn(number.start, f"{quoted(number.text)} is read as a factor. {remedy}")
        relation, limit, last = tokens[-3:]
        follows_a_limit = relation.kind in RELATIONS and limit.kind == "number"
        if follows_a_limit and last.kind == "name" and mentions[last.text] == 1:
            remedy = "A unit belongs in a comment, after #."
            source.warn(last.start, f"{quoted(last.text)} is read as a variable. {remedy}")


def _row_number(tokens: list[Token]) -> Token | None:
    """Return the 2 of `(2) x <= 3`, `2. x <= 3` or `x <= 3 (2)`, if there is such a number."""
    first = [token.kind for token in tokens[:3]]
    last = [token.kind for token in tokens[-4:]]
    if first == _BRACKETED_NUMBER and tokens[1].text.isdigit():
        return tokens[1]
    if first[0] == "number" and tokens[0].text.endswith("."):
        return tokens[0]
    if last[1:] == _BRACKETED_NUMBER and last[0] in ("number", "name"):
        return tokens[-2]
    return None
