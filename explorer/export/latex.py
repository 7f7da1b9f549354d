r"""Text for LaTeX. Nothing in it can act as a command, and any character compiles with pdflatex.

>>> print(plain(r"50% \input{x}_"))
50\% \textbackslash{}input\{x\}\_
>>> print(with_mathematics("cut: c₂ − x* ≤ 7/2 at (3, 4)."))
cut: $c_{2} - x^{*} \le 7/2$ at $(3, 4)$.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from explorer.figures.typeset import printable

# Put before any text from here. A character that pdflatex has no font for shows as its code point.
MACROS = r"""\providecommand{\ofcunicode}[2]{\ifdefined\Umathchar#1\else{\ttfamily\tiny#2}\fi}
\providecommand{\ofcjapanese}[2]{\ifdefined\CJKfamily\begin{CJK}{UTF8}{min}#1\end{CJK}\else\ofcunicode{#1}{#2}\fi}
"""
PACKAGES = r"""\usepackage{tikz}
\ifdefined\Umathchar\else\IfFileExists{c70min.fd}{\usepackage{CJKutf8}}{}\fi
"""

_TEXT = {
    **{letter: "\\" + letter for letter in "&%$#_{}"},
    **{letter: f"{{{letter}}}" for letter in "[]*-`"},  # each could join the command or letter before it
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\texttt{\char34}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "“": "``", "”": "''", "‘": "{`}", "’": "'",
    "–": "{--}", "—": "{---}", "…": r"\dots{}", "ß": r"\ss{}", "æ": r"\ae{}", "ø": r"\o{}", "Ø": r"\O{}",
    "ł": r"\l{}", "£": r"\pounds{}",
}  # fmt: skip
_GREEK = {
    letter: unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA").lower()
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
}
_SYMBOLS = {
    "≤": r"\le ", "≥": r"\ge ", "≈": r"{\approx}", "−": "-", "·": r"\cdot ", "×": r"\times ", "∞": r"\infty ",
    "±": r"\pm ", "∈": r"\in ", "→": r"\to ",
    **{letter: f"\\{name.title() if letter.isupper() else name} " for letter, name in _GREEK.items()},
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_LOWERED, _RAISED = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_PLAIN_DIGITS = str.maketrans(_LOWERED + _RAISED, "0123456789" * 2 + "-")
_SCRIPT = rf"[{_LOWERED}]+|[{_RAISED}]+"
_LETTER = r"(?:[A-Za-zÀ-ÖØ-öø-ɏ_\\'’%-])"
# A piece of a formula: a symbol or script, a number that is no part of a word, or a letter that is no word itself.
_ATOM = (
    rf"(?:[{''.join(_SYMBOLS)}+=]|{_SCRIPT}|(?<= )[<>](?= )"
    rf"|(?<!{_LETTER})(?<![0-9.])[0-9]+(?:\.[0-9]+)?(?![0-9%]|\.[0-9]|,[0-9]{{3}}|-|[A-Za-z]{{2}})"
    rf"|(?<!{_LETTER})(?<!<)(?:[b-zB-HJ-Z]|a(?=[{_LOWERED}]))(?!{_LETTER}|[0-9])\*?)"
)
_FORMULA = re.compile(rf"\(*{_ATOM}(?:[ ()/,]*{_ATOM})*\)*")


def plain(text: str) -> str:
    """Escape text so that LaTeX prints it as it is."""
    pieces = []
    for kind, letters in groupby(unicodedata.normalize("NFC", printable(text)), _kind):
        run = "".join(letters)
        if kind == "text":
            pieces.append("".join(map(_letter, run)))
        elif kind == "mathematics":
            pieces.append(f"${_formula(run)}$")
        else:
            code_points = " ".join(f"U+{ord(letter):04X}" for letter in run)
            pieces.append(rf"\ofc{kind}{{{run}}}{{{code_points}}}")
    return "".join(pieces)


def with_mathematics(text: str) -> str:
    """Escape text, and set the formulas in it, such as `typeset` writes, as mathematics."""
    return "".join(_pieces(printable(text)))


def _pieces(text: str) -> Iterator[str]:
    done = 0
    for found in _FORMULA.finditer(text):
        # A comma outside brackets belongs to the sentence.
        formulas = re.split(r", (?![^(]*\))", found[0])
        yield plain(text[done : found.start()]) + ", ".join(f"${_formula(formula)}$" for formula in formulas)
        done = found.end()
    yield plain(text[done:])


def _formula(text: str) -> str:
    """Return the source of a formula, without the dollar signs."""

    def script(found: re.Match[str]) -> str:
        return f"{'_' if found[0][0] in _LOWERED else '^'}{{{found[0].translate(_PLAIN_DIGITS)}}}"

    source = "".join(_SYMBOLS.get(letter, letter) for letter in text).replace("*", "^{*}")
    source = re.sub(_SCRIPT, script, source)
    source = re.sub(r"\}(?=[_^])", "}{}", source)  # TeX refuses a second script of the same kind on one base
    return re.sub(r" +", " ", source).strip()


def _kind(letter: str) -> str:
    """Return how a character is set: as "text", as "mathematics", or by the macro for "japanese" or "unicode"."""
    if letter.isascii() or letter in _TEXT or _accented(letter):
        return "text"
    if letter in _SYMBOLS or letter in _LOWERED + _RAISED:
        return "mathematics"
    return "japanese" if "\u3000" <= letter <= "\u9fff" and letter.encode("shift_jis", "ignore") else "unicode"


def _letter(letter: str) -> str:
    return _TEXT.get(letter) or _accented(letter) or letter


def _accented(letter: str) -> str:
    """Return the command for a Latin letter with one accent, or "" for any other character."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    is_known = base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS
    return rf"\{_ACCENTS[marks[0]]}{{{base}}}" if is_known else ""
