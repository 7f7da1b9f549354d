"""Sort the lines of a text into sections and statements."""

import re
from dataclasses import dataclass, field
from typing import Literal, cast

from explorer.engine.control import checkpoint
from explorer.formats.errors import InputError, quoted
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import RELATIONS, SIGNS, SPACE, Token, tokenize

FORMAT_VERSION = 1
Section = Literal["constraints", "bounds", "uncertain"]

HEADING = re.compile(
    rf"""{SPACE}*(?:
      (?P<maximize>max(?:imi[sz]e|imum)?\.?) | (?P<minimize>min(?:imi[sz]e|imum)?\.?)
    | (?P<constraints>subject{SPACE}*to|such{SPACE}+that|s\.{SPACE}?t\.?|st\.?|constraints)
    | (?P<bounds>bounds) | (?P<uncertain>uncertain(?:ty)?) | (?P<end>end)
    | (?P<integer>int|integers?|gen|generals?|bin|binary|binaries|semi-continuous|sos)
    )(?!\w){SPACE}*(?P<colon>:)?{SPACE}*""",
    re.IGNORECASE | re.VERBOSE,
)
FIELD = re.compile(rf"{SPACE}*(title|note|format|relaxed{SPACE}+variables){SPACE}*:", re.IGNORECASE)
_NEEDS_MORE = (*SIGNS, *RELATIONS, "*", "/", "(", "[", ":", "in")  # a statement cannot end with these
_COMPLETES = (*RELATIONS, "in", "free")
_INTEGER_WORDS = ("integer", "integers", "int", "binary")


@dataclass
class Statement:
    """A statement holds the tokens of one or more constraints, from one line or several."""

    tokens: list[Token]
    label: Token | None = None
    is_complete: bool = False  # it has its relation

    def extend(self, tokens: list[Token]) -> None:
        self.tokens += tokens
        self.is_complete = self.is_complete or any(token.kind in _COMPLETES for token in tokens)

    def wording(self, source: Source) -> tuple[str, ...]:
        """Return what is equal for two statements that differ only in their label and their place."""
        return (source.text[self.tokens[0].start : self.tokens[-1].end], *[token.text for token in self.tokens])


@dataclass
class Outline:
    """An outline holds the parts of a text as tokens, before any expression is read."""

    source: Source
    title: str = ""
    notes: list[str] = field(default_factory=list)
    relaxed: list[Token] = field(default_factory=list)
    sense: Literal["maximize", "minimize"] | None = None
    objective_start: int = 0
    objective: list[Token] = field(default_factory=list)
    sections: dict[Section, list[Statement]] = field(
        default_factory=lambda: {"constraints": [], "bounds": [], "uncertain": []}
    )


def read_outline(source: Source) -> Outline:
    """Return the outline of a text. Raises `InputError`."""
    return _OutlineReader(source).read()


def heading_kind(heading: re.Match[str]) -> str:
    """Return the name of the group of `HEADING` that matched."""
    return next(name for name, text in heading.groupdict().items() if text)


class _OutlineReader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._outline = Outline(source)
        self._section: Section | Literal["objective", "end"] | None = None

    def read(self) -> Outline:
        for start, end in self._source.lines():
            checkpoint()
            if found := FIELD.match(self._source.text, start, end):
                self._read_field(found[1].lower(), found.end(), end)
            elif tokens := tokenize(self._source, self._after_heading(start, end), end):
                self._add_line(tokens)
        if self._outline.sense is None:
            raise self._source.error(0, "There is no objective.", "Start with a line such as “maximize 3 x + 2 y”.")
        for section, statements in self._outline.sections.items():
            self._outline.sections[section] = _with_tails_attached(statements)
        return self._outline

    def _read_field(self, name: str, start: int, end: int) -> None:
        value = self._source.text[start:end].strip()
        if name == "format":
            self._check_version(value.partition("#")[0].strip(), start)
            return
        if name.startswith("relaxed"):
            self._outline.relaxed += (token for token in tokenize(self._source, start, end) if token.kind != ",")
            return
        if self._section in self._outline.sections and re.search("[<>=≤≥]", value):
            self._source.warn(start, f'This line is read as a {name}. To name a constraint so, write "{name}":.')
        if name == "note":
            self._outline.notes.append(value)
        else:
            self._outline.title = value

    def _check_version(self, version: str, start: int) -> None:
        if not re.fullmatch(r"[1-9][0-9]{0,8}", version):
            raise self._source.error(start, f"{quoted(version)} is not a format version.", "Write “format: 1”.")
        if int(version) > FORMAT_VERSION:
            cause = f"This file has format {version}, which is newer than this program's format {FORMAT_VERSION}."
            raise self._source.error(start, cause, "Update OFC Explorer.")

    def _after_heading(self, start: int, end: int) -> int:
        """Enter the section that the line names, if any, and return where the rest of the line starts."""
        found = HEADING.match(self._source.text, start, end)
        if not found:
            return start
        kind = heading_kind(found)
        rest = self._source.text[found.end() : end].partition("#")[0].strip()
        if kind in ("maximize", "minimize"):
            if self._outline.sense is None:
                self._outline.sense = "maximize" if kind == "maximize" else "minimize"
                self._outline.objective_start, self._section = found.start(kind), "objective"
                return found.end()
            is_a_name = rest and (found["colon"] or re.search("[<>=≤≥]", rest) or self._is_mid_sum())
            if not is_a_name:
                raise self._source.error(found.start(kind), "This is a second objective.", "Keep one of the two.")
            return start
        if rest and self._is_a_name(kind, rest, has_colon=bool(found["colon"])):
            return start
        if kind == "integer":
            raise self._integer_error(found.start(kind))
        self._section = cast(Section, kind)
        return found.end()

    def _is_a_name(self, kind: str, rest: str, has_colon: bool) -> bool:
        """Tell whether a heading's word with more on its line is a variable or a label."""
        if kind in ("end", self._section) or self._is_mid_sum():
            return True
        if kind == "integer":
            return bool(re.search(r"[-+<>=≤≥]|\b(free|in)\b", rest))
        if kind == "constraints":
            return self._section not in (None, "objective")
        return not has_colon and bool(re.match(r"[+*<>=≤≥,]|(free|in)\b", rest))

    def _is_mid_sum(self) -> bool:
        """Tell whether the last line read cannot end where it does."""
        if self._section == "objective":
            tokens = self._outline.objective
        else:
            statements = self._outline.sections.get(cast(Section, self._section))
            tokens = statements[-1].tokens if statements else []
        return bool(tokens) and tokens[-1].kind in _NEEDS_MORE

    def _add_line(self, tokens: list[Token]) -> None:
        if self._section is None or self._section == "end":
            where = "before the objective" if self._section is None else "after “end”"
            remedy = "Start with “maximize” or “minimize”; put “title:”, “note:” or # before other text."
            raise self._source.error(tokens[0].start, f"This line stands {where}.", remedy)
        last_word = self._source.text[tokens[-1].start : tokens[-1].end]  # with its quotes, if any
        if len(tokens) > 1 and last_word.lower() in _INTEGER_WORDS and tokens[-2].kind not in _NEEDS_MORE:
            raise self._integer_error(tokens[-1].start)
        has_label = len(tokens) > 1 and tokens[1].kind == ":" and tokens[0].kind in ("name", "number", "free", "in")
        if self._section == "objective":
            is_first_line = not self._outline.objective
            self._add_to_objective(tokens[2:] if has_label and is_first_line else tokens)
            return
        statements = self._outline.sections[self._section]
        if has_label or not statements or not _continues(statements[-1], tokens[0]):
            statements.append(Statement([], tokens[0] if has_label else None))
        statements[-1].extend(tokens[2:] if has_label else tokens)

    def _add_to_objective(self, tokens: list[Token]) -> None:
        objective = self._outline.objective
        if objective and tokens:
            if any(token.kind in (*RELATIONS, ":") for token in tokens):
                remedy = "Put “subject to” on a line before it."
                raise self._source.error(tokens[0].start, "This constraint follows the objective directly.", remedy)
            if objective[-1].kind not in _NEEDS_MORE and tokens[0].kind not in SIGNS:
                cause = f"{quoted(tokens[0].text)} is neither a heading nor more of the objective."
                remedy = "The headings are “subject to”, “bounds” and “uncertain”; a sum goes on with + or -."
                raise self._source.error(tokens[0].start, cause, remedy)
        objective += tokens

    def _integer_error(self, offset: int) -> InputError:
        cause = "Integer and binary variables are not supported: the analyses hold for linear programs only."
        return self._source.error(offset, cause, "Remove this part to study the linear relaxation.")


def _continues(statement: Statement, first: Token) -> bool:
    """Tell whether a line that starts with this token belongs to the statement above it."""
    if not statement.tokens or statement.tokens[-1].kind in _NEEDS_MORE or first.kind in RELATIONS:
        return True
    return not statement.is_complete and (first.kind in SIGNS or statement.tokens[-1].kind == ",")


def _with_tails_attached(statements: list[Statement]) -> list[Statement]:
    """Join each signed sum that never meets a relation to the right-hand side above it."""
    joined: list[Statement] = []
    for statement in statements:
        is_tail = not statement.is_complete and not statement.label and statement.tokens[0].kind in SIGNS
        if joined and is_tail:
            joined[-1].extend(statement.tokens)
        else:
            joined.append(statement)
    return joined
