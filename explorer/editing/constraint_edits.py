"""Deleting, flipping and switching off one constraint.

A constraint that is switched off is a comment, `# off: …`, so the text stays the only state.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from explorer.editing.editable_set import EditableSet, NewRow
from explorer.engine.geometry.polyhedron import polyhedron_of
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.problem import Constraint, ConstraintSide
from explorer.formats.errors import InputError
from explorer.formats.ofc.formatting import write_constraint, write_name
from explorer.formats.ofc.reader import parse
from explorer.formats.ofc.rewriting import Change, labelled, rewritten, section_of, whole_lines, with_statement

OFF = "# off: "
_OFF_AT_LINE_START = re.compile(rf"^([^\S\n]*){OFF}", re.MULTILINE)


class Refused(Exception):
    """With a sentence for the user."""


class SwitchedOff(NamedTuple):
    line: int
    side: ConstraintSide
    row: NewRow


def deleted(editable: EditableSet, row: int) -> str:
    side = _stated(editable, row)
    is_lower_bound = section_of(editable.problem, side.constraint) == "bounds" and side.relation != "<="
    is_alone = len(side.constraint.sides) == 1
    freed = Constraint(side.constraint.terms) if is_lower_bound and is_alone else None
    return _checked(editable, row, rewritten(editable.text, editable.problem, [Change(side, freed)]))


def flipped(editable: EditableSet, row: int) -> str:
    side = _stated(editable, row)
    if side.relation == "=":
        raise Refused("An equation has no side to flip.")
    limits = (side.limit, None) if side.relation == "<=" else (None, side.limit)
    turned = Constraint(side.constraint.terms, *limits)
    return _checked(editable, row, rewritten(editable.text, editable.problem, [Change(side, turned)]))


def switched_off(editable: EditableSet, row: int) -> str:
    side, text = _stated(editable, row), editable.text
    constraint, section = side.constraint, section_of(editable.problem, side.constraint)
    if constraint.place is None or (section == "bounds" and side.relation != "<="):
        raise Refused("Without a lower bound, ≥ 0 would hold instead. Slide the bound away, or delete it.")
    has_own_line = (
        sum(
            each.constraint.place is not None and each.constraint.place.line == constraint.place.line
            for each in editable.sides
        )
        == 1
    )
    lines = whole_lines(text, constraint)
    if lines and has_own_line and "\n" not in text[slice(*lines)]:
        start = lines[1] - len(text[slice(*lines)].lstrip())
        return _checked(editable, row, text[:start] + OFF + text[start:])
    alone = editable.constraint(NewRow(editable.shape.normals[row], editable.shape.offsets[row]), side.relation, row)
    statement = write_constraint(alone) if len(constraint.sides) > 1 else labelled(constraint, write_constraint(alone))
    return with_statement(deleted(editable, row), section, OFF + statement)


def switched_on(text: str, line: int) -> str:
    lines = text.split("\n")
    lines[line - 1] = _OFF_AT_LINE_START.sub(r"\1", lines[line - 1])
    return "\n".join(lines)


def switched_off_rows(editable: EditableSet) -> Iterator[SwitchedOff]:
    lines = {editable.text.count("\n", 0, found.start()) + 1 for found in _OFF_AT_LINE_START.finditer(editable.text)}
    if not lines:
        return
    try:
        problem = parse(_OFF_AT_LINE_START.sub(r"\1", editable.text))
    except InputError:
        return
    for constraint in (*problem.constraints, *problem.bounds) if editable.space == "region" else problem.uncertainty:
        if constraint.place and constraint.place.line in lines and set(constraint.terms) <= set(editable.names):
            shape = polyhedron_of(constraint.sides, editable.names, EXACT)
            for side, normal, offset in zip(constraint.sides, shape.normals, shape.offsets, strict=True):
                yield SwitchedOff(constraint.place.line, side, NewRow(normal, offset))


def _stated(editable: EditableSet, row: int) -> ConstraintSide:
    side = editable.sides[row]
    if side.constraint.place and side.constraint.place.in_objective:
        raise Refused("An interval in the objective needs both its ends. Drag the end instead.")
    return side


def _checked(editable: EditableSet, row: int, text: str) -> str:
    """A parameter that lost its last constraint would turn into a variable."""
    for name in editable.sides[row].constraint.terms if editable.space == "range" else ():
        is_said = re.search(rf"^\s*{re.escape(write_name(name))} free$", text, re.MULTILINE)
        if not editable.is_anchored(name, row) and not is_said and not _reads_well(editable, text):
            text = with_statement(text, "uncertain", f"{write_name(name)} free")
    if not _reads_well(editable, text):
        raise Refused("This cannot be done from the plot. Edit the text instead.")
    return text


def _reads_well(editable: EditableSet, text: str) -> bool:
    try:
        return parse(text).parameters == editable.problem.parameters
    except InputError:
        return False
