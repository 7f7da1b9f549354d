"""Read the statement of a what-if question, such as `cost x1 = 43`."""

import re

from explorer.engine.sensitivity.changes import Change, NewColumn, NewCost, NewRightHandSide, NewRow
from explorer.formats.errors import InputError
from explorer.formats.ofc.reader import parse, parse_point

_REMEDY = (
    "Write it like “cost x1 = 43”, “rhs labour = 50”, “column x1: labour = 2” or “add x1 + x2 <= 10”, "
    "with “;” between several."
)
_STATEMENT = re.compile(r"\s*(cost|rhs|lower|upper|column|add)\s+(?=\S)(.*)", re.IGNORECASE)
_COLUMN = re.compile(r'("(?:[^"]|"")*"|[^\s:]+)\s*:(.*)')
_BETWEEN_SEMICOLONS = re.compile(r'(?:"[^"]*"|[^;])+')


def parse_changes(text: str) -> list[Change]:
    """Return the changes of statements that semicolons separate. Raises `InputError`.

    >>> [change.variable for change in parse_changes("cost x1 = 43; cost x2 = 10")]
    ['x1', 'x2']
    """
    statements = [statement for statement in _BETWEEN_SEMICOLONS.findall(text) if statement.strip()]
    changes = [parse_change(statement) for statement in statements or [text]]
    targets = [target for change in changes for target in _targets(change)]
    if len(set(targets)) < len(targets):
        raise InputError("The what-if changes one number twice.", "Give each number one new value.")
    return changes


def _targets(change: Change) -> list[tuple[str, ...]]:
    if isinstance(change, NewCost):
        return [("cost", change.variable)]
    if isinstance(change, NewRightHandSide):
        return [("rhs", change.row, change.end)]
    return [("entry", change.variable, row) for row in change.entries] if isinstance(change, NewColumn) else []


def parse_change(text: str) -> Change:
    """Return the change that a statement describes. Raises `InputError`.

    >>> parse_change("rhs labour = 7/2")
    NewRightHandSide(row='labour', value=Fraction(7, 2), end='')
    """
    found = _STATEMENT.fullmatch(text.strip())
    try:
        change = _read_change(found[1].lower(), found[2]) if found else None
    except InputError:
        change = None
    if change is None:
        raise InputError("The what-if statement cannot be read.", _REMEDY)
    return change


def checked_change(text: str) -> str:
    """Return the text unchanged if it is a what-if, or else raise `InputError`."""
    parse_changes(text)
    return text


def _read_change(keyword: str, rest: str) -> Change | None:
    if keyword == "add":
        return _read_new_row(rest)
    if keyword == "column":
        return _read_new_column(rest)
    values = parse_point(rest)
    if len(values) != 1:
        return None
    ((name, value),) = values.items()
    if keyword == "cost":
        return NewCost(name, value)
    return NewRightHandSide(name, value, "" if keyword == "rhs" else keyword)


def _read_new_row(text: str) -> NewRow | None:
    rows = parse(f"max 0 _\nsubject to {text}").constraints
    if len(rows) != 1 or rows[0].has_intervals:
        return None
    return NewRow(rows[0])


def _read_new_column(text: str) -> NewColumn | None:
    found = _COLUMN.fullmatch(text)
    if not found:
        return None
    names = list(parse_point(f"{found[1]} = 0"))
    entries = parse_point(found[2])
    if len(names) != 1 or not entries:
        return None
    return NewColumn(names[0], entries)
