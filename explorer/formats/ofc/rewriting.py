"""Changing constraints in a text. Only their own statements are touched: labels, comments and layout stay."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from explorer.engine.problem import Constraint, ConstraintSide, Problem, Span
from explorer.formats.ofc.formatting import write_constraint, write_name, write_number
from explorer.formats.ofc.outline import FIELD, HEADING, Section

_HEADINGS: dict[Section, str] = {"constraints": "subject to", "bounds": "bounds", "uncertain": "uncertain"}
_LABEL = re.compile(r'(?:"(?:[^"\n]|"")*"|“[^”\n]*”|[^\s:：]+)[^\S\n]*[:：]\s*\Z')
_COMMENT = re.compile(r'"[^"\n]*"|“[^”\n]*”|(#.*)')
_SEPARATOR_AFTER, _SEPARATOR_BEFORE = re.compile(r"[^\S\n]*[,;][^\S\n]*"), re.compile(r"[,;][^\S\n]*\Z")
_LONGEST_LABEL = 500


class Change(NamedTuple):
    """A side of a constraint, and the one-sided constraint or equation that takes its place."""

    old: ConstraintSide
    new: Constraint | None


def rewritten(text: str, problem: Problem, changes: Iterable[Change]) -> str:
    by_statement: dict[Span, list[Change]] = {}
    additions = []
    for change in changes:
        if place := change.old.constraint.place:
            by_statement.setdefault(place.statement, []).append(change)
        else:  # the x ≥ 0 that nobody wrote
            additions.append(write_constraint(change.new or Constraint(change.old.constraint.terms), True))
    splices = [splice for span, each in by_statement.items() for splice in _splices(text, problem, span, each)]
    for (start, end), replacement in sorted(splices, reverse=True):
        text = text[:start] + replacement + text[end:]
    for statement in additions:
        text = with_statement(text, "bounds", statement)
    return text


def with_statement(text: str, section: Section, statement: str) -> str:
    """Add a line at the end of a section, or with a new heading at the end of the problem."""
    lines = text.split("\n")
    current, last_of_section, last_of_problem, indent = None, None, 0, "  "
    for index, line in enumerate(lines):
        if FIELD.match(line) or not line.partition("#")[0].strip():
            continue
        heading = HEADING.match(line)
        kind = next((name for name, found in heading.groupdict().items() if found), None) if heading else None
        is_alone = heading is not None and not line[heading.end() :].partition("#")[0].strip()
        if kind == "end" and is_alone:
            break
        if heading and kind in _HEADINGS and (is_alone or (kind == "constraints") == (current is None)):
            current = kind
        elif current == section:
            indent = line[: len(line) - len(line.lstrip())]
        last_of_problem, last_of_section = index, index if current == section else last_of_section
    if last_of_section is None:
        lines[last_of_problem + 1 : last_of_problem + 1] = [_HEADINGS[section], indent + statement]
    else:
        lines.insert(last_of_section + 1, indent + statement)
    return "\n".join(lines)


def section_of(problem: Problem, constraint: Constraint) -> Section:
    if any(constraint is each for each in problem.uncertainty):
        return "uncertain"
    return "bounds" if any(constraint is each for each in problem.bounds) else "constraints"


def labelled(constraint: Constraint, statement: str) -> str:
    return f"{write_name(constraint.name)}: {statement}" if constraint.name else statement


def whole_lines(text: str, constraint: Constraint) -> Span | None:
    """The lines of a statement, if it shares them with nothing but its label and a comment."""
    assert constraint.place is not None
    start, end = _with_label(text, constraint.place.statement, bool(constraint.name))
    first, last = text.rfind("\n", 0, start) + 1, (text + "\n").index("\n", end)
    return (
        (first, last)
        if not text[first:start].strip() and not text[end:last].partition("#")[0].strip(" \t,;.")
        else None
    )


def _splices(text: str, problem: Problem, span: Span, changes: Sequence[Change]) -> Iterator[tuple[Span, str]]:
    everything = (*problem.constraints, *problem.bounds, *problem.uncertainty)
    members = [each for each in everything if each.place and each.place.statement == span]
    results = [new for member in members for new in _changed(member, changes)]
    if len(members) == len(results) == 1 and (numbers := _numbers_only(members[0], results[0])) is not None:
        yield from numbers
    elif results:
        is_bound = section_of(problem, members[0]) == "bounds"
        implied = {name for bound in problem.bounds if bound.place is None for name in bound.terms}
        written = ", ".join(write_constraint(each, is_bound and implied.isdisjoint(each.terms)) for each in results)
        yield span, written
        if comments := [found[1] for found in _COMMENT.finditer(text, *span) if found[1]]:
            line_end = (text + "\n").index("\n", span[1])
            yield (line_end, line_end), "  " + "  ".join(comments)
    else:
        yield _removal(text, members[0])


def _changed(constraint: Constraint, changes: Sequence[Change]) -> list[Constraint]:
    own = {change.old.relation: change.new for change in changes if change.old.constraint is constraint}
    if not own:
        return [constraint]
    kept = {"<=": replace(constraint, low=None), ">=": replace(constraint, high=None), "=": constraint}
    parts = [part for side in constraint.sides if (part := own.get(side.relation, kept[side.relation])) is not None]
    if len(parts) == 2 and parts[0].terms == parts[1].terms and parts[0].high is None and parts[1].low is None:
        return [Constraint(parts[0].terms, parts[0].low, parts[1].high)]
    return parts


def _numbers_only(old: Constraint, new: Constraint) -> list[tuple[Span, str]] | None:
    """Where just limits change and each is written as a number of its own."""
    assert old.place is not None
    splices: dict[Span, str] = {}
    for span, before, after in ((old.place.low, old.low, new.low), (old.place.high, old.high, new.high)):
        if before != after:
            if span is None or before is None or after is None:
                return None
            splices[span] = write_number(after)
    is_split_equation = old.place.low == old.place.high and new.low != new.high and old.place.low is not None
    return list(splices.items()) if old.terms == new.terms and not is_split_equation else None


def _removal(text: str, constraint: Constraint) -> tuple[Span, str]:
    assert constraint.place is not None
    start, end = _with_label(text, constraint.place.statement, bool(constraint.name))
    if lines := whole_lines(text, constraint):
        comments = [found[1] for found in _COMMENT.finditer(text, *lines) if found[1]]
        if comments:
            return (start, lines[1]), "  ".join(comments)
        return (lines[0] - 1, lines[1]), ""
    if after := _SEPARATOR_AFTER.match(text, end):
        return (start, after.end()), ""
    before = _SEPARATOR_BEFORE.search(text, max(0, start - _LONGEST_LABEL), start)
    return (before.start() if before else start, end), ""


def _with_label(text: str, span: Span, has_label: bool) -> Span:
    label = _LABEL.search(text, max(0, span[0] - _LONGEST_LABEL), span[0]) if has_label else None
    return (label.start(), span[1]) if label else span
