"""Change constraints in a text. Only their own statements are touched: labels, comments and layout stay."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from explorer.engine.problem import Constraint, ConstraintSide, Problem, Span
from explorer.formats.ofc.formatting import write_constraint, write_name, write_number
from explorer.formats.ofc.outline import FIELD, HEADING, Section, heading_kind

_HEADINGS: dict[Section, str] = {"constraints": "subject to", "bounds": "bounds", "uncertain": "uncertain"}
_LABEL = re.compile(r'(?:"(?:[^"\n]|"")*"|“[^”\n]*”|[^\s:：]+)[^\S\n]*[:：]\s*\Z')
_COMMENT = re.compile(r'"[^"\n]*"|“[^”\n]*”|(#.*)')
_SEPARATOR_AFTER, _SEPARATOR_BEFORE = re.compile(r"[^\S\n]*[,;][^\S\n]*"), re.compile(r"[,;][^\S\n]*\Z")
_MAX_LABEL_LENGTH = 500
_Splice = tuple[Span, str]  # a part of the text, and what replaces it
_Addition = tuple[Section, str]  # a statement for the end of a section
_EMPTY_BOUNDS = re.compile(r"^[^\S\n]*bounds:?[^\S\n]*(?:\n|\Z)(?=\s*(?:\Z|(?:uncertain|end):?\s*$))", re.MULTILINE)


class _Edit(NamedTuple):
    splices: Sequence[_Splice]
    additions: Sequence[_Addition] = ()


class ConstraintChange(NamedTuple):
    """A change replaces one side of a constraint by a one-sided constraint or an equation, or removes it if None."""

    old: ConstraintSide
    new: Constraint | None


def rewritten(text: str, problem: Problem, changes: Iterable[ConstraintChange]) -> str:
    """Return the text with the changes made. `problem` must have been parsed from this very text.

    A bound that gets other terms moves under “subject to”, and an interval of the objective under “uncertain”.
    """
    by_statement: dict[Span, list[ConstraintChange]] = {}
    additions: list[_Addition] = []
    for change in changes:
        if place := change.old.constraint.place:
            by_statement.setdefault(place.statement, []).append(change)
        elif change.new is not None and _has_new_terms(change):  # the x ≥ 0 that nobody wrote
            additions += [("constraints", write_constraint(change.new)), _freeing(change.old.constraint)]
        else:
            bound = change.new or Constraint(change.old.constraint.terms)
            additions.append(("bounds", write_constraint(bound, says_unbounded_below=True)))
    splices: list[_Splice] = []
    for span, group in by_statement.items():
        edit = _edit_of_statement(text, problem, span, group)
        splices += edit.splices
        additions += edit.additions
    untouched = len(text)
    for (start, end), replacement in sorted(splices, reverse=True):
        text = text[:start] + replacement + text[min(end, untouched) :]  # two removals may claim the same comma
        untouched = start
    for section, statement in dict.fromkeys(additions):
        text = with_statement(text, section, statement)
    return _EMPTY_BOUNDS.sub("", text) if additions else text


def with_statement(text: str, section: Section, statement: str) -> str:
    """Return the text with a line added at the end of a section, which gets its heading if it is new."""
    lines = text.split("\n")
    current = last_of_section = None
    last_of_problem = 0
    indent = "  "
    for index, line in enumerate(lines):
        if FIELD.match(line) or not line.partition("#")[0].strip():
            continue
        heading = HEADING.match(line)
        kind = heading_kind(heading) if heading else None
        is_alone = heading is not None and not line[heading.end() :].partition("#")[0].strip()
        if kind == "end" and is_alone:
            break
        # With more on its line, a heading counts only in its usual place: “subject to” first, the others after it.
        is_in_place = (kind == "constraints") == (current is None)
        if kind in _HEADINGS and (is_alone or is_in_place):
            current = kind
        elif current == section:
            indent = line[: len(line) - len(line.lstrip())]
        last_of_problem = index
        if current == section:
            last_of_section = index
    if last_of_section is None:
        lines[last_of_problem + 1 : last_of_problem + 1] = [_HEADINGS[section], indent + statement]
    else:
        lines.insert(last_of_section + 1, indent + statement)
    return "\n".join(lines)


def section_of(problem: Problem, constraint: Constraint) -> Section:
    """Return the section to which one of the problem's own constraint objects belongs."""
    if any(constraint is row for row in problem.uncertainty):
        return "uncertain"
    return "bounds" if any(constraint is bound for bound in problem.bounds) else "constraints"


def labelled(constraint: Constraint, statement: str) -> str:
    """Return the statement with the constraint's label before it, if it has one."""
    return f"{write_name(constraint.name)}: {statement}" if constraint.name else statement


def whole_lines(text: str, constraint: Constraint) -> Span | None:
    """Return the span of a statement's lines, or None if they hold more than it, its label and a comment."""
    assert constraint.place is not None
    start, end = _with_label(text, constraint.place.statement, bool(constraint.name))
    first, last = text.rfind("\n", 0, start) + 1, (text + "\n").index("\n", end)
    before, after = text[first:start], text[end:last].partition("#")[0]
    if before.strip() or after.strip(" \t,;."):
        return None
    return first, last


def _has_new_terms(change: ConstraintChange) -> bool:
    return change.new is not None and change.new.terms != change.old.constraint.terms


def _edit_of_statement(text: str, problem: Problem, span: Span, changes: Sequence[ConstraintChange]) -> _Edit:
    """Return what makes these changes to the statement at `span`, which may hold several constraints."""
    everything = (*problem.constraints, *problem.bounds, *problem.uncertainty)
    members = [row for row in everything if row.place and row.place.statement == span]
    if any(map(_has_new_terms, changes)):
        if members[0].place and members[0].place.in_objective:
            return _interval_named(text, span, members[0], changes)
        if section_of(problem, members[0]) == "bounds":
            return _bounds_moved(text, problem, span, members, changes)
    return _Edit(list(_splices(text, problem, span, members, changes)))


def _interval_named(text: str, span: Span, interval: Constraint, changes: Sequence[ConstraintChange]) -> _Edit:
    """Put the parameter's name in place of an interval of the objective, and state its sides under “uncertain”."""
    (name,) = interval.terms
    before = "" if text[span[0] - 1] in " \t\n(*-+" else " "
    after = "" if text[span[1] : span[1] + 1] in " \t\n)*" else " "
    rows = [write_constraint(row) for row in _after_changes(interval, changes)]
    rows[0] = "  ".join([rows[0], *_comments_in(text, span)])
    return _Edit([(span, before + write_name(name) + after)], [("uncertain", row) for row in rows])


def _bounds_moved(
    text: str, problem: Problem, span: Span, members: Sequence[Constraint], changes: Sequence[ConstraintChange]
) -> _Edit:
    """Move the sides that get other terms out of a statement of bounds. The last to leave takes label and comment."""
    moved = [change for change in changes if _has_new_terms(change)]
    rows = [write_constraint(change.new) for change in moved if change.new]
    staying = [change._replace(new=None) if _has_new_terms(change) else change for change in changes]
    splices = list(_splices(text, problem, span, members, staying))
    if not any(_after_changes(member, staying) for member in members):
        lines = whole_lines(text, members[0])
        rows[0] = "  ".join([labelled(members[0], rows[0]), *_comments_in(text, lines or span)])
        if lines:
            splices = [((lines[0] - 1, lines[1]), "")]
    bounds = (change.old.constraint for change in moved)
    freed = [_freeing(bound) for bound in bounds if _would_imply_zero(problem, bound, staying)]
    return _Edit(splices, [*(("constraints", row) for row in rows), *freed])


def _would_imply_zero(problem: Problem, bound: Constraint, changes: Sequence[ConstraintChange]) -> bool:
    """Return whether these changes to a bound would bring in an x ≥ 0 that does not hold now."""
    ((name, weight),) = bound.terms.items()
    others = [other for other in problem.bounds if other is not bound and name in other.terms]
    if any(other.place is None or not other.sides for other in others):
        return False  # x ≥ 0 holds already, or x is free
    if weight == 1 and _after_changes(bound, changes):
        return False  # what is left is written with its lower limit, if need be as -inf
    has_lower_limit_elsewhere = any(other.low is not None and other.terms[name] == 1 for other in others)
    return bound.low is not None or not has_lower_limit_elsewhere


def _freeing(bound: Constraint) -> _Addition:
    (name,) = bound.terms
    return "bounds", f"{write_name(name)} free"


def _splices(
    text: str, problem: Problem, span: Span, members: Sequence[Constraint], changes: Sequence[ConstraintChange]
) -> Iterator[_Splice]:
    """Yield the edits that make these changes in place, to the statement at `span` that holds `members`."""
    results = [new for member in members for new in _after_changes(member, changes)]
    if len(members) == len(results) == 1 and (numbers := _limit_splices(members[0], results[0])) is not None:
        yield from numbers
    elif results:
        is_bound = section_of(problem, members[0]) == "bounds"
        implied = {name for bound in problem.bounds if bound.place is None for name in bound.terms}
        written = ", ".join(write_constraint(new, is_bound and implied.isdisjoint(new.terms)) for new in results)
        yield span, written
        if comments := _comments_in(text, span):
            line_end = (text + "\n").index("\n", span[1])
            yield (line_end, line_end), "  " + "  ".join(comments)
    else:
        yield _removal(text, members[0])


def _after_changes(constraint: Constraint, changes: Sequence[ConstraintChange]) -> list[Constraint]:
    """Return the constraints, from none to two, that the changes make of a constraint."""
    own = {change.old.relation: change.new for change in changes if change.old.constraint is constraint}
    if not own:
        return [constraint]
    kept = {"<=": replace(constraint, low=None), ">=": replace(constraint, high=None), "=": constraint}
    parts = [part for side in constraint.sides if (part := own.get(side.relation, kept[side.relation])) is not None]
    if len(parts) == 2 and parts[0].terms == parts[1].terms and parts[0].high is None and parts[1].low is None:
        return [Constraint(parts[0].terms, parts[0].low, parts[1].high)]
    return parts


def _limit_splices(old: Constraint, new: Constraint) -> list[_Splice] | None:
    """Return edits of the limits alone, or None if more changes or a limit is not written as a number of its own."""
    assert old.place is not None
    splices: dict[Span, str] = {}
    for span, before, after in ((old.place.low, old.low, new.low), (old.place.high, old.high, new.high)):
        if before != after:
            if span is None or before is None or after is None:
                return None
            splices[span] = write_number(after)
    is_split_equation = old.place.low == old.place.high and new.low != new.high and old.place.low is not None
    if old.terms != new.terms or is_split_equation:
        return None
    return list(splices.items())


def _removal(text: str, constraint: Constraint) -> _Splice:
    """Return the edit that deletes a statement with its label and separator, and keeps its comments."""
    assert constraint.place is not None
    start, end = _with_label(text, constraint.place.statement, bool(constraint.name))
    if lines := whole_lines(text, constraint):
        comments = _comments_in(text, lines)
        if comments:
            return (start, lines[1]), "  ".join(comments)
        return (lines[0] - 1, lines[1]), ""
    if after := _SEPARATOR_AFTER.match(text, end):
        return (start, after.end()), ""
    before = _SEPARATOR_BEFORE.search(text, max(0, start - _MAX_LABEL_LENGTH), start)
    return (before.start() if before else start, end), ""


def _comments_in(text: str, span: Span) -> list[str]:
    return [found[1] for found in _COMMENT.finditer(text, *span) if found[1]]


def _with_label(text: str, span: Span, has_label: bool) -> Span:
    label = _LABEL.search(text, max(0, span[0] - _MAX_LABEL_LENGTH), span[0]) if has_label else None
    return (label.start(), span[1]) if label else span
