"""The statement of a what-if question, such as `cost x1 = 43`."""

import re

from explorer.engine.sensitivity.what_if import Change, NewColumn, NewCost, NewLimit, NewRow
from explorer.formats.errors import InputError
from explorer.formats.ofc.reader import parse, parse_point

_REMEDY = "Write it like “cost x1 = 43”, “rhs labour = 50”, “column x1: labour = 2” or “add x1 + x2 <= 10”."
_STATEMENT = re.compile(r"\s*(cost|rhs|lower|upper|column|add)\s+(?=\S)(.*)", re.IGNORECASE)
_COLUMN = re.compile(r'("(?:[^"]|"")*"|[^\s:]+)\s*:(.*)')


def parse_change(text: str) -> Change:
    """Raises `InputError`.

    >>> parse_change("rhs labour = 7/2")
    NewLimit(row='labour', value=Fraction(7, 2), end='')
    """
    found = _STATEMENT.fullmatch(text.strip())
    try:
        change = _change(found[1].lower(), found[2]) if found else None
    except InputError:
        change = None
    if change is None:
        raise InputError("The what-if statement cannot be read.", _REMEDY)
    return change


def checked_change(text: str) -> str:
    """The text itself, once it is known to be a statement."""
    parse_change(text)
    return text


def _change(keyword: str, rest: str) -> Change | None:
    if keyword == "add":
        rows = parse(f"max 0 _\nsubject to {rest}").constraints
        return NewRow(rows[0]) if len(rows) == 1 and not rows[0].has_intervals else None
    if keyword == "column":
        found = _COLUMN.fullmatch(rest)
        if not found or len(names := parse_point(f"{found[1]} = 0")) != 1 or not (entries := parse_point(found[2])):
            return None
        return NewColumn(next(iter(names)), entries)
    if len(values := parse_point(rest)) != 1:
        return None
    ((name, value),) = values.items()
    return NewCost(name, value) if keyword == "cost" else NewLimit(name, value, "" if keyword == "rhs" else keyword)
