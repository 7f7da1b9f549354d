"""Split one line of text into tokens, with every spelling of a symbol reduced to one."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from explorer.formats.errors import quoted
from explorer.formats.ofc.numbers import VULGAR_FRACTIONS
from explorer.formats.ofc.source import Source

RELATIONS = ("<=", ">=", "=")
SIGNS = ("+", "-")
SPACE = r"[\s\u200b-\u200f\u2060\ufeff]"
_POWERS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_LETTER = rf"[^\W\d{_POWERS}{_SUBSCRIPTS}{VULGAR_FRACTIONS}]"
_ACCENT = r"[\u0300-\u036f\u3099\u309a]"
NAME = rf"{_LETTER}(?:[^\W{_POWERS}{VULGAR_FRACTIONS}]|{_ACCENT})*"
_SPELLINGS = {
    "<=": ("<=", "=<", "< =", "≤", "≦", "⩽", "<"),
    ">=": (">=", "=>", "> =", "≥", "≧", "⩾", ">"),
    "=": ("==", "=", "＝"),
    "+": "+＋",
    "-": "-−–—‐‑‒－",
    "*": "*·×⋅∙•∗",
    "/": "/⁄∕÷",
    "^": ("**", "^", *_POWERS),
    ":": ":：",
    "in": "∈",
    "inf": "∞",
    **{symbol: symbol for symbol in "()[],;"},
}
_KINDS = {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings}
_WORDS = {"in": "in", "free": "free", "inf": "inf", "infinity": "inf"}
_PLAIN_DIGITS = str.maketrans(_SUBSCRIPTS, "0123456789")


def _token_pattern(separators: str) -> re.Pattern[str]:
    """Return the pattern of one token, in which a number may hold these separators between its digits."""
    symbols = "|".join(map(re.escape, sorted(_KINDS, key=len, reverse=True)))
    return re.compile(
        rf"{SPACE}*(?:(?P<number>\d*[{VULGAR_FRACTIONS}]"
        rf"|(?:\d++(?:[{separators}]\d++)*+(?:\.(?!\.))?|\.\d++)(?:[eE][-+−]?\d+)?)"
        rf'|(?P<name>{NAME})|(?P<quoted>"(?:[^"]|"")*+"|“[^”]*+”)'
        rf"|(?P<symbol>{symbols})|(?P<end>#|\.?{SPACE}*$)|(?P<stray>.))"
    )


_WITH_DECIMAL_COMMA, _WITHOUT_DECIMAL_COMMA = _token_pattern(".,"), _token_pattern(".")
_SEMICOLON_INTERVAL = re.compile(r"[^\[\]#;]*;")
_Mistake: TypeAlias = tuple[int, str, str]  # its offset, cause and remedy


class Token(NamedTuple):
    """A token is a number, a name, a keyword or a symbol, with its offsets in the text."""

    kind: str  # "number", "name", a word such as "free", or a symbol in its plain spelling
    text: str
    start: int
    end: int


def tokenize(source: Source, start: int, end: int) -> list[Token]:
    """Return the tokens between two offsets of one line, up to a comment.

    Inside square brackets a comma separates the two ends, unless a semicolon does. Elsewhere 3,5 is a number.
    """
    tokens, mistake = _tokens_of(source.text[start:end], start)
    for token in tokens:
        if token.text in ("<", ">") and token.kind in RELATIONS:
            remark = f"{token.text} is read as {token.kind}: a linear program has no strict inequalities."
            source.warn(token.start, remark)
    if mistake is not None:
        raise source.error(*mistake)
    return list(tokens)


@lru_cache(maxsize=256)  # an edit leaves most lines as they were
def _tokens_of(line: str, offset: int) -> tuple[tuple[Token, ...], _Mistake | None]:
    """Return the tokens of a line that starts at this offset, up to its first mistake."""
    tokens: list[Token] = []
    pattern, start = _WITH_DECIMAL_COMMA, 0
    while (found := pattern.match(line, start)) and (group := found.lastgroup) != "end":
        assert group is not None
        spelling, begin, start = found[group], offset + found.start(group), found.end(group)
        if group == "symbol":
            kind = _KINDS[spelling]
            if kind == "[" and not _SEMICOLON_INTERVAL.match(line, start):
                pattern = _WITHOUT_DECIMAL_COMMA
            elif kind == "]":
                pattern = _WITH_DECIMAL_COMMA
        elif group == "name":
            kind, spelling = _WORDS.get(spelling.lower(), "name"), _plain_name(spelling)
        elif group == "quoted":
            kind, spelling = "name", spelling[1:-1].replace('""', '"')
            if not spelling or not spelling.replace("\xa0", " ").isprintable():
                return tuple(tokens), (begin, "This name is empty or holds a control character.", "Rename it.")
        elif group == "number":
            kind = group
        else:
            return tuple(tokens), (begin, *_stray_cause_and_remedy(spelling))
        tokens.append(Token(kind, spelling, begin, offset + start))
    return tuple(tokens), None


def is_plain_name(name: str) -> bool:
    """Tell whether a name reads back as itself without quotes, wherever it stands in an expression."""
    return bool(re.fullmatch(NAME, name)) and _plain_name(name) == name and name.lower() not in _WORDS


@lru_cache(maxsize=4096)
def _plain_name(name: str) -> str:
    return unicodedata.normalize("NFC", name).translate(_PLAIN_DIGITS)


def _stray_cause_and_remedy(letter: str) -> tuple[str, str]:
    if letter in '"“':
        return "This quoted name never ends.", "Close the quotes."
    if letter in "≠!":
        return "A linear program cannot say “not equal”.", "Use <=, >= or =."
    if letter in ".…":
        return "A dot is not expected here.", "Write every term out; a name with a dot goes in double quotes."
    return (
        f"{quoted(letter)} is not expected here.",
        "A name with such a sign goes in double quotes; # starts a comment.",
    )
