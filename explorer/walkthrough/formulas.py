"""A problem's text as typeset formulas, each piece of which knows its place in the text.

Unlike `statement`, it multiplies nothing out, so every number that was typed can be pointed at.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from explorer.engine.problem import Problem, Span
from explorer.figures import typeset
from explorer.figures.style import Role
from explorer.formats.ofc.literals import OPERAND_ENDS, tokens_of_line
from explorer.formats.ofc.outline import Outline, Statement, read_outline
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import RELATIONS, SIGNS, Token

MAX_TYPESET = 8000  # characters of a text
_SYMBOLS = {**typeset.RELATIONS, "-": "−", "*": "·", "in": "∈", "inf": "∞", "free": "free"}
_COMPARISONS = (*RELATIONS, "in", "free")
_MAX_IMPLIED_NAMES = 12
_TOKENS_AROUND = 7


class Piece(NamedTuple):
    """A number, a name or a sign. Its span counts from the start of its formula."""

    text: str
    role: Role
    span: Span = (0, 0)
    is_spaced: bool = False  # a space stands before it
    may_start_line: bool = False
    is_number: bool = False
    is_relation: bool = False


class Formula(NamedTuple):
    """The objective or one statement. The implied x ≥ 0 stands on no line of the text."""

    pieces: tuple[Piece, ...]
    start: int = 0
    lines: range = range(0)  # counted from 1
    label: str = ""

    @property
    def text(self) -> str:
        """The formula as one string."""
        written = "".join(" " * piece.is_spaced + piece.text for piece in self.pieces)
        return f"{self.label}: {written}" if self.label else written


class Part(NamedTuple):
    """The objective, the constraints or the range, under its heading."""

    heading: str
    role: Role
    formulas: tuple[Formula, ...]


def parts_of(text: str, problem: Problem | None, outline: Outline | None = None) -> tuple[Part, ...]:
    """Return the formulas of a text, and the bounds that its problem implies. Raises `InputError`.

    Of a text longer than `MAX_TYPESET`, only the size is told. An `outline` is used if it is that of this text.
    """
    if len(text) > MAX_TYPESET:
        return _size_of(problem) if problem else ()
    if outline is None or outline.source.text != text:
        outline = read_outline(Source(text))
    source, sections = outline.source, outline.sections
    parameters = frozenset(token.text for row in sections["uncertain"] for token in row.tokens if token.kind == "name")

    def formulas(statements: Sequence[Statement], role: Role) -> tuple[Formula, ...]:
        return tuple(_formula(statement, role, parameters, source) for statement in statements if statement.tokens)

    region = formulas([*sections["constraints"], *sections["bounds"]], Role.REGION)
    if problem is not None:
        region += _implied_bounds(problem, region[-1].start if region else len(text))
    parts = (
        Part(outline.sense or "", Role.INK, formulas([Statement(outline.objective)], Role.INK)),
        Part("subject to", Role.REGION, region),
        Part("where", Role.RANGE, formulas(sections["uncertain"], Role.RANGE)),
    )
    return tuple(part for part in parts if part.formulas)


def formula_around(text: str, offset: int) -> str:
    """Return the typeset line that holds an offset, or as much of a long one as stands near it.

    >>> formula_around("max x1\\nst wood: 2 x1 - x2 <= 4", 16)
    'wood: 2x₁ − x₂ ≤ 4'
    """
    tokens = tokens_of_line(text, offset)
    index = sum(token.end <= offset for token in tokens)
    first, last = max(0, index - _TOKENS_AROUND), index + _TOKENS_AROUND + 1
    if len(tokens) <= 2 * _TOKENS_AROUND + 1:
        first, last = 0, len(tokens)
    start, end = (tokens[first].start, tokens[:last][-1].end) if tokens else (0, 0)
    pieces = _pieces(tokens, Role.INK, frozenset())
    shown = Formula(tuple(piece for piece in pieces if start <= piece.span[0] < end)).text.strip()
    return "… " * (first > 0) + shown + " …" * (last < len(tokens))


def _formula(statement: Statement, role: Role, parameters: frozenset[str], source: Source) -> Formula:
    start, end = statement.tokens[0].start, statement.tokens[-1].end
    pieces = _pieces_of(_Worded(statement.wording(source), statement.tokens), role, parameters)
    lines = range(source.line_of(start), source.line_of(end) + 1)
    return Formula(pieces, start, lines, statement.label.text if statement.label else "")


@dataclass(unsafe_hash=True)
class _Worded:
    """Tokens that are compared by their wording, so that a formula that an edit only moves is found in the cache."""

    wording: tuple[str, ...]
    tokens: Sequence[Token] = field(compare=False)


@lru_cache(maxsize=1024)
def _pieces_of(worded: _Worded, role: Role, parameters: frozenset[str]) -> tuple[Piece, ...]:
    start = worded.tokens[0].start
    tokens = [Token(kind, text, first - start, last - start) for kind, text, first, last in worded.tokens]
    return _pieces(tokens, role, parameters)


def _pieces(tokens: Sequence[Token], role: Role, parameters: frozenset[str]) -> tuple[Piece, ...]:
    pieces: list[Piece] = []
    before, is_after_operator, is_in_interval, depth = "", False, False, 0
    for index, (kind, written, start, end) in enumerate(tokens):
        text = _typeset(kind, written)
        is_in_interval = is_in_interval or kind == "["
        is_uncertain = (is_in_interval and role is Role.INK) or (kind == "name" and written in parameters)
        is_operator = kind in _COMPARISONS or (kind in SIGNS and before in OPERAND_ENDS)
        starts_term = is_operator or before in (",", ";", ":")
        is_spaced = starts_term or is_after_operator
        if kind == "name" and before in OPERAND_ENDS:
            is_after_divisor = index > 1 and tokens[index - 2].kind == "/"
            if is_after_divisor or (before == "name" and not _are_symbols(pieces[-1].text, text)):
                pieces.append(Piece("·", role, (start, start)))
            else:
                is_spaced = not _are_symbols(text)
        piece = Piece(text, Role.RANGE if is_uncertain else role, (start, end), is_spaced, starts_term and not depth)
        pieces.append(piece._replace(is_number=kind == "number", is_relation=kind in _COMPARISONS))
        depth += (kind in ("(", "[")) - (kind in (")", "]"))
        before, is_after_operator, is_in_interval = kind, is_operator, is_in_interval and kind != "]"
    return tuple(pieces)


def _typeset(kind: str, written: str) -> str:
    if kind == "name":
        return typeset.name(written)
    if kind != "number":
        return _SYMBOLS.get(kind, kind)
    digits, _, exponent = written.lower().replace(",", ".").replace("−", "-").partition("e")
    digits = ("0" * digits.startswith(".") + digits).removesuffix(".")
    return f"{digits}·10{typeset.superscript(int(exponent))}" if 0 < len(exponent) < 9 else digits


def _are_symbols(*names: str) -> bool:
    """Tell whether each name is one letter with any subscript, and so can touch its neighbour in a product."""
    return all(name[0].isalpha() and not name[1:].strip("₀₁₂₃₄₅₆₇₈₉") for name in names)


def _implied_bounds(problem: Problem, start: int) -> tuple[Formula, ...]:
    names = [typeset.name(name) for bound in problem.bounds if bound.place is None for name in bound.terms]
    if not names:
        return ()
    if len(names) > _MAX_IMPLIED_NAMES:
        names = ["all variables" if len(names) == len(problem.variables) else "all others without a lower bound"]
    words = " ".join([", ".join(names), "≥ 0"])
    return (Formula(_words(words, Role.REGION), start),)


def _size_of(problem: Problem) -> tuple[Part, ...]:
    told = {
        problem.sense: (f"over {typeset.counted(len(problem.variables), 'variable')}", Role.INK),
        "subject to": (typeset.counted(len(problem.constraints), "constraint"), Role.REGION),
        "with": (typeset.counted(len(problem.parameters), "uncertain parameter"), Role.RANGE),
    }
    return tuple(Part(heading, role, (Formula(_words(words, role)),)) for heading, (words, role) in told.items())


def _words(text: str, role: Role) -> tuple[Piece, ...]:
    return tuple(
        Piece(word, role, is_spaced=index > 0, may_start_line=word != "0", is_relation=word == "≥")
        for index, word in enumerate(text.split(" "))
    )
