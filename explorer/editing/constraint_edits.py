"""Deleting, flipping and switching off one constraint.

Each edit returns the new text of the problem, or raises `EditRefused`.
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
from explorer.formats.ofc.rewriting import (
    ConstraintChange,
    labelled,
    rewritten,
    section_of,
    whole_lines,
    with_statement,
)

OFF = "# off: "
_OFF_AT_LINE_START = re.compile(rf"^([^\S\n]*){OFF}", re.MULTILINE)


class EditRefused(Exception):
    """The edit cannot be made. The message is a sentence for the user."""


class SwitchedOff(NamedTuple):
    """One side of a constraint that is commented out, with its line, counted from 1."""

    line: int
    side: ConstraintSide
    row: NewRow


def deleted(editable: EditableSet, row: int) -> str:
    """Return the text without a row. A variable that loses its only bound, a lower one, is declared free."""
    side = _removable_side(editable, row)
    is_lower_bound = section_of(editable.problem, side.constraint) == "bounds" and side.relation != "<="
    is_alone = len(side.constraint.sides) == 1
    freed = Constraint(side.constraint.terms) if is_lower_bound and is_alone else None
    return _with_parameters_kept(
        editable, row, rewritten(editable.text, editable.problem, [ConstraintChange(side, freed)])
    )


def flipped(editable: EditableSet, row: int) -> str:
    """Return the text with a row's ≤ turned into ≥, or the reverse."""
    side = _removable_side(editable, row)
    if side.relation == "=":
        raise EditRefused("An equation has no side to flip.")
    limits = (side.limit, None) if side.relation == "<=" else (None, side.limit)
    turned = Constraint(side.constraint.terms, *limits)
    return _with_parameters_kept(
        editable, row, rewritten(editable.text, editable.problem, [ConstraintChange(side, turned)])
    )


def switched_off(editable: EditableSet, row: int) -> str:
    """Return the text with a row commented out: in place if it has a line to itself, else on a new line."""
    side, text = _removable_side(editable, row), editable.text
    constraint, section = side.constraint, section_of(editable.problem, side.constraint)
    if constraint.place is None or (section == "bounds" and side.relation != "<="):
        raise EditRefused("Without a lower bound, ≥ 0 would hold instead. Slide the bound away, or delete it.")
    lines_of_sides = [other.constraint.place.line for other in editable.sides if other.constraint.place]
    has_own_line = lines_of_sides.count(constraint.place.line) == 1
    lines = whole_lines(text, constraint)
    if lines and has_own_line and "\n" not in text[slice(*lines)]:
        start = lines[1] - len(text[slice(*lines)].lstrip())
        return _with_parameters_kept(editable, row, text[:start] + OFF + text[start:])
    alone = editable.constraint(NewRow(editable.shape.normals[row], editable.shape.offsets[row]), side.relation, row)
    statement = write_constraint(alone)
    if len(constraint.sides) == 1:
        statement = labelled(constraint, statement)
    return with_statement(deleted(editable, row), section, OFF + statement)


def switched_on(text: str, line: int) -> str:
    """Return the text with the constraint on a line, counted from 1, in force again."""
    lines = text.split("\n")
    lines[line - 1] = _OFF_AT_LINE_START.sub(r"\1", lines[line - 1])
    return "\n".join(lines)


def switched_off_rows(editable: EditableSet) -> Iterator[SwitchedOff]:
    """Yield the rows of this set that are commented out, unless the text cannot be read with them."""
    lines = {editable.text.count("\n", 0, found.start()) + 1 for found in _OFF_AT_LINE_START.finditer(editable.text)}
    if not lines:
        return
    try:
        problem = parse(_OFF_AT_LINE_START.sub(r"\1", editable.text))
    except InputError:
        return
    constraints = (*problem.constraints, *problem.bounds) if editable.space == "region" else problem.uncertainty
    for constraint in constraints:
        if constraint.place and constraint.place.line in lines and set(constraint.terms) <= set(editable.names):
            shape = editable.in_section(polyhedron_of(constraint.sides, editable.names, EXACT))
            for side, normal, offset in zip(constraint.sides, shape.normals, shape.offsets, strict=True):
                if normal.any():
                    yield SwitchedOff(constraint.place.line, side, NewRow(normal, offset))


def _removable_side(editable: EditableSet, row: int) -> ConstraintSide:
    side = editable.sides[row]
    if side.constraint.place and side.constraint.place.in_objective:
        raise EditRefused("An interval in the objective needs both its ends. Drag the end instead.")
    return side


def _with_parameters_kept(editable: EditableSet, row: int, text: str) -> str:
    """Declare as free each parameter that lost its last constraint, since it would turn into a variable."""
    parameters = editable.sides[row].constraint.terms if editable.space == "range" else {}
    for name in parameters:
        is_declared = re.search(rf"^\s*{re.escape(write_name(name))} free$", text, re.MULTILINE)
        if not editable.is_named_elsewhere(name, row) and not is_declared and not _keeps_parameters(editable, text):
            text = with_statement(text, "uncertain", f"{write_name(name)} free")
    if not _keeps_parameters(editable, text):
        raise EditRefused("This cannot be done from the plot. Edit the text instead.")
    return text


def _keeps_parameters(editable: EditableSet, text: str) -> bool:
    try:
        return parse(text).parameters == editable.problem.parameters
    except InputError:
        return False
