"""How wide text is, without asking a font. The figures suit DejaVu Sans, which is wider than most."""

import unicodedata
from functools import lru_cache

FONT_SIZE = 13.0  # pixels; exports scale the whole scene to reach a point size
SMALL_SIZE = 12.0
_BOLD = 1.14
_CLASSES = {
    0.29: "ijlIJ'",
    0.33: " .,:;|·",
    0.41: "ftr()[]/\\-!₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹⁻",
    0.53: '*scz_?"',
    0.64: "0123456789abdeghknopquvxyEFLPSTYτ$",
    0.79: "ABCDGHKNOQRUVXZΦΛ&",
    0.84: "+−=<>≤≥≈×∞#~^w",
}
_WIDTHS = {letter: width for width, letters in _CLASSES.items() for letter in letters}


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = FONT_SIZE, is_bold: bool = False) -> float:
    return sum(map(_letter_width, text)) * size * (_BOLD if is_bold else 1.0)


def shortened(text: str, width: float, size: float = FONT_SIZE, is_bold: bool = False) -> str:
    if text_width(text[:400], size, is_bold) <= width:
        return text
    text = text[: int(max(width, 0) / (0.29 * size))]
    while text and text_width(text + "…", size, is_bold) > width:
        text = text[:-1]
    return text + "…"


def _letter_width(letter: str) -> float:
    return _WIDTHS.get(letter) or _WIDTHS.get(unicodedata.normalize("NFD", letter)[0], 1.0)
