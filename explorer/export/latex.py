r"""Text for LaTeX. Nothing in it can act as a command, and any character compiles with pdflatex.

>>> print(plain(r"50% \input{x}_"))
50\% \textbackslash{}input\{x\}\_
>>> print(with_mathematics("cut: c₂ − x* ≤ 7/2 at (3, 4)."))
cut: $c_{2} - x^{*} \le 7/2$ at $(3, 4)$.
"""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby

from explorer.figures.text_runs import GREEK, LOWERED, RAISED, TextRun, text_runs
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
_GREEK = {letter: unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA").lower() for letter in GREEK}
_SYMBOLS = {
    "≤": r"\le ", "≥": r"\ge ", "≈": r"{\approx}", "−": "-", "·": r"{\cdot}", "×": r"\times ", "∞": r"\infty ",
    "±": r"\pm ", "∈": r"\in ", "→": r"\to ", "*": "^{*}", "′": r"^{\prime}",
    **{letter: f"\\{name.title() if letter.isupper() else name} " for letter, name in _GREEK.items()},
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def plain(text: str) -> str:
    """Escape text so that LaTeX prints it as it is."""
    pieces = []
    for kind, letters in groupby(unicodedata.normalize("NFC", printable(text)), _kind):
        run = "".join(letters)
        if kind == "text":
            pieces.append("".join(map(_letter, run)))
        elif kind == "mathematics":
            pieces.append(f"${_formula(part._replace(is_formula=True) for part in text_runs(run))}$")
        else:
            code_points = " ".join(f"U+{ord(letter):04X}" for letter in run)
            pieces.append(rf"\ofc{kind}{{{run}}}{{{code_points}}}")
    return "".join(pieces)


def with_mathematics(text: str) -> str:
    """Escape text, and set the formulas in it, such as `typeset` writes, as mathematics."""
    pieces = []
    for is_formula, group in groupby(text_runs(text), lambda run: run.is_formula or run.script != "normal"):
        runs = list(group)
        pieces.append(_between_dollars(_formula(runs)) if is_formula else plain("".join(run.text for run in runs)))
    return "".join(pieces)


def _between_dollars(formula: str) -> str:
    """Enclose a formula. A comma outside brackets belongs to the sentence, as does a sign that follows a word."""
    parts = re.split(r"(, (?![^(]*\))|(?:(?<=^[+-])|(?<=^\{\\cdot\})) )", formula)
    return "".join(part if index % 2 or not part else f"${part}$" for index, part in enumerate(parts))


def _formula(runs: Iterable[TextRun]) -> str:
    """Return the source of a formula, without the dollar signs."""
    source = ""
    for run in runs:
        symbols = "".join(_SYMBOLS.get(letter, letter) for letter in run.text)
        if not run.is_formula:
            words = plain(run.text).replace(", ", "{,} ")  # the formula must not be split here
            source += rf"\textsubscript{{{words}}}"
        elif run.script == "subsub":
            source = f"{source[:-1]}_{{{symbols}}}}}"
        elif run.script == "normal":
            source += symbols
        else:
            source += f"{'_' if run.script == 'sub' else '^'}{{{symbols}}}"
    source = re.sub(r"\}(?=[_^])", "}{}", source)  # TeX refuses a second script of the same kind on one base
    return re.sub(r" +", " ", source).strip()


def _kind(letter: str) -> str:
    """Return how a character is set: as "text", as "mathematics", or by the macro for "japanese" or "unicode"."""
    if letter.isascii() or letter in _TEXT or _accented(letter):
        return "text"
    if letter in _SYMBOLS or letter in LOWERED + RAISED:
        return "mathematics"
    return "japanese" if "\u3000" <= letter <= "\u9fff" and letter.encode("shift_jis", "ignore") else "unicode"


def _letter(letter: str) -> str:
    return _TEXT.get(letter) or _accented(letter) or letter


def _accented(letter: str) -> str:
    """Return the command for a Latin letter with one accent, or "" for any other character."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    is_known = base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS
    return rf"\{_ACCENTS[marks[0]]}{{{base}}}" if is_known else ""
