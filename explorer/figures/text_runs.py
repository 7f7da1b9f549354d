"""Which parts of a plain string are mathematics, and how they are set: italic variables, subscripts, superscripts.

Text stays one Unicode string, such as `typeset` writes, until it is measured or written. Every writer splits it here.

>>> rich_text("a cut of 3a, c(cows) & 10⁻³")
'a cut of 3<i>a</i>, <i>c</i><sub>cows</sub> &amp; 10<sup>−3</sup>'
"""

import html
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from explorer.figures.typeset import printable

Script: TypeAlias = Literal["normal", "sub", "subsub", "super"]
SIGNS = "≤≥≈−·×∞±∈→"
GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
LOWERED, RAISED = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_PLAIN_DIGITS = str.maketrans(LOWERED + RAISED, "0123456789" * 2 + "−")

_IN_A_WORD = r"[A-Za-zÀ-ÖØ-öø-ɏ\u0300-\u036fЀ-ӿ_\\'’%-]"
_IN_A_GREEK_WORD = "[Ά-ώ]"
_NEVER_AFTER_AN_ARTICLE = "and|or|is|are|has|can|must|may|at|by|from|in|to|with|stays|rises|falls"
# The letters that are also English words count as variables only where the word cannot stand.
_LATIN = (
    r"[b-rt-zB-HJ-Z]|(?<![0-9] )s"
    rf"|(?<=[0-9{LOWERED}·−])[aAI]|(?<=[+−=≤≥] )[aAI](?! [A-Za-z])"
    rf"|[aAI](?=[{LOWERED}{RAISED}*′·/]| [{SIGNS}+=<>] )|^[aAI]$"
    rf"|[aA](?=[,:;)]|\.(?!\w)| (?:{_NEVER_AFTER_AN_ARTICLE})\b(?!-))|(?<=[a-z] )A"
)
_VARIABLE = (
    rf"(?<!{_IN_A_WORD})(?<!<)(?<![A-Za-z]\.)(?:{_LATIN})(?:(?=['’]s\b)|(?!{_IN_A_WORD}|[0-9]|\.[A-Za-z]))"
    rf"|(?<!{_IN_A_GREEK_WORD})[{GREEK}](?!{_IN_A_GREEK_WORD})"
)
# A coefficient c(name) or a slack s(name). The name is no constraint, but may hold brackets or have been shortened.
_INDEXED = rf"(?<!{_IN_A_WORD})[cs]\((?P<name>(?:[^()≤≥=]|\([^()]*\)){{1,80}})(?:\)|(?<=…)$)"
_NUMBER = rf"(?<!{_IN_A_WORD})(?<![0-9.])[0-9]+(?:\.[0-9]+)?(?![0-9%]|\.[0-9]|,[0-9]{{3}}|-|[A-Za-z]{{2}})"
_SEPARATORS = r"[ ()/,]*"
_ATOM = re.compile(
    rf"{_INDEXED}|(?P<letter>{_VARIABLE})[*′]?|(?P<script>[{LOWERED}]+|[{RAISED}]+)[*′]?"
    rf"|[{SIGNS}+=]|(?<= )[<>](?= )|{_NUMBER}(?:{_SEPARATORS}{_NUMBER})*"
)
_BETWEEN_ATOMS = re.compile(_SEPARATORS)
_SYMBOL = re.compile(rf"([A-Za-z{GREEK}])([{LOWERED}]*)")
_UNBROKEN_SPACE = re.compile(r"(?<![+−,]) ")  # a line of a formula ends only after a sum's sign or a comma
_TAGS: dict[Script, str] = {"sub": "sub", "subsub": "sub", "super": "sup"}
_LOWERED_DIGITS = str.maketrans("0123456789", LOWERED)


class TextRun(NamedTuple):
    """Characters that are set alike. The digits of a script are ordinary ones."""

    text: str
    is_italic: bool = False
    script: Script = "normal"
    is_formula: bool = False  # words are not, even in a subscript


@lru_cache(maxsize=4096)
def text_runs(text: str) -> tuple[TextRun, ...]:
    """Split one line of text into its runs."""
    runs: list[TextRun] = []
    for run in _pieces(unicodedata.normalize("NFC", printable(text))):
        if not run.text:
            continue
        if runs and runs[-1][1:] == run[1:]:
            runs[-1] = TextRun(runs[-1].text + run.text, *run[1:])
        else:
            runs.append(run)
    return tuple(runs)


def rich_text(text: str) -> str:
    """Return the text as the HTML that Qt's labels read. Nothing in it can act as a tag."""
    return "".join(map(_markup, text_runs(text)))


def _markup(run: TextRun) -> str:
    markup = html.escape(_UNBROKEN_SPACE.sub("\u00a0", run.text) if run.is_formula else run.text)
    if run.script == "subsub":
        markup = markup.translate(_LOWERED_DIGITS)  # Qt has only one level of subscript
    if run.is_italic:
        markup = f"<i>{markup}</i>"
    return f"<{tag}>{markup}</{tag}>" if (tag := _TAGS.get(run.script)) else markup


def _pieces(text: str) -> Iterator[TextRun]:
    done = 0
    for atom in _ATOM.finditer(text):
        yield from _gap(text[done : atom.start()], is_after_atom=done > 0, is_before_atom=True)
        yield from _atom(atom)
        done = atom.end()
    yield from _gap(text[done:], is_after_atom=done > 0, is_before_atom=False)


def _gap(text: str, is_after_atom: bool, is_before_atom: bool) -> Iterator[TextRun]:
    """Yield what stands between atoms: part of their formula, or words with the formula's brackets at either end."""
    if is_after_atom and is_before_atom and _BETWEEN_ATOMS.fullmatch(text):
        yield TextRun(text, is_formula=True)
        return
    rest = text.lstrip(")") if is_after_atom else text
    words = rest.rstrip("(") if is_before_atom else rest
    yield TextRun(")" * (len(text) - len(rest)), is_formula=True)
    yield TextRun(words)
    yield TextRun(rest[len(words) :], is_formula=True)


def _atom(atom: re.Match[str]) -> Iterator[TextRun]:
    """Yield the runs of an indexed letter, a letter, a script, a sign or a number."""
    if name := atom["name"]:
        yield _letter(atom[0][0], "normal")
        if symbol := _SYMBOL.fullmatch(name):
            yield _letter(symbol[1], "sub")
            yield TextRun(symbol[2].translate(_PLAIN_DIGITS), script="subsub", is_formula=True)
        else:
            yield TextRun(name, script="sub")
        return
    rest = atom[0]
    if letter := atom["letter"]:
        yield _letter(letter, "normal")
        rest = rest[1:]
    elif script := atom["script"]:
        yield TextRun(script.translate(_PLAIN_DIGITS), False, "sub" if script[0] in LOWERED else "super", True)
        rest = rest[len(script) :]
    yield TextRun(rest, is_formula=True)  # a star or a prime is raised by its own shape


def _letter(letter: str, script: Script) -> TextRun:
    return TextRun(letter, letter.isascii() or letter.islower(), script, is_formula=True)
