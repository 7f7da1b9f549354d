"""The bundled font, and where each part of a line stands in it.

So `lay_out` is the same on every machine and needs no Qt, and the writers put text where it was measured.
"""

import unicodedata
from bisect import bisect_right
from functools import cache, lru_cache
from io import BytesIO
from itertools import groupby
from typing import NamedTuple

from PIL import ImageFont

from explorer._resources import RESOURCES
from explorer.figures.text_runs import Script, text_runs

FONT_SIZE = 15.0  # pixels; exports scale the whole scene to reach a point size
SMALL_SIZE = 14.0
FONT_FAMILIES = ("STIX Two Text", "STIX Two Math")  # the second holds the signs that the first lacks
_TEXT_FILES = {  # by whether the face is bold, and italic
    (False, False): "STIXTwoText-Regular.otf",
    (False, True): "STIXTwoText-Italic.otf",
    (True, False): "STIXTwoText-Bold.otf",
    (True, True): "STIXTwoText-BoldItalic.otf",
}
_MATHEMATICS = "STIXTwoMath-Regular.otf"
FONT_FILES = (*_TEXT_FILES.values(), _MATHEMATICS)
UNITS_PER_EM = 1000
# The size of each script and how far its baseline drops, in ems.
_SCRIPTS: dict[Script, tuple[float, float]] = {
    "normal": (1, 0),
    "sub": (0.76, 0.2),
    "subsub": (0.58, 0.3),
    "super": (0.72, -0.36),
}
_BESIDE_A_VARIABLE = 0.03  # in ems; a text italic is fitted more tightly than a formula's
_NARROWEST_LETTER = 0.15  # in ems
_ZEROS = str.maketrans("123456789", "0" * 9)
_NO_LETTER = "\uffff"  # no font has it, so it shows the glyph for a missing letter


class Span(NamedTuple):
    """Characters in one face and size, placed in pixels from the start of their line's baseline."""

    text: str
    size: int
    is_italic: bool
    x: float
    drop: int
    width: float


class SetLine(NamedTuple):
    """One line of text as it is set, without kerning or ligatures."""

    spans: tuple[Span, ...]
    width: float


def font_data(name: str) -> bytes:
    """Return the contents of one of the `FONT_FILES`."""
    return (RESOURCES / "fonts" / name).read_bytes()


@lru_cache(maxsize=4096)
def set_line(text: str, size: float = FONT_SIZE, is_bold: bool = False) -> SetLine:
    """Place the runs of a line. Sizes and drops are whole pixels, which keeps small text crisp on a screen."""
    spans: list[Span] = []
    x = overhang = 0.0
    for (is_italic, script), runs in groupby(text_runs(text), lambda run: (run.is_italic, run.script)):
        letters = "".join(run.text for run in runs)
        scale, drop = _SCRIPTS[script]
        span_size = max(1, round(scale * size))
        before, after = _italic_corrections(letters[0], letters[-1], is_bold) if is_italic else (0.0, 0.0)
        is_under_overhang = drop > 0 and not is_italic
        x += before * span_size + (0 if is_under_overhang else overhang)
        width = span_size * sum(_letter_width(letter, is_bold, is_italic) for letter in letters)
        spans.append(Span(letters, span_size, is_italic, x, round(drop * size), width))
        x, overhang = x + width, after * span_size
    return SetLine(tuple(spans), x + overhang)


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = FONT_SIZE, is_bold: bool = False) -> float:
    """Return the width of one line of text in pixels."""
    # Digits are equally wide, to 0.002 em, so the numbers that change in a drag need not be set again.
    return set_line(text.translate(_ZEROS), size, is_bold).width


@lru_cache(maxsize=1024)
def shortened(text: str, width: float, size: float = FONT_SIZE, is_bold: bool = False) -> str:
    """Return the text, cut off with an ellipsis if it is wider than `width` pixels."""
    if text_width(text[:800], size, is_bold) <= width:
        return text
    lengths = range(1, min(len(text), int(max(width, 0) / (_NARROWEST_LETTER * size))) + 1)
    return text[: bisect_right(lengths, width, key=lambda length: text_width(text[:length] + "…", size, is_bold))] + "…"


def shortened_in_the_middle(text: str, width: float, size: float = FONT_SIZE) -> str:
    """Return the text without its middle if it is too wide. Long names tend to differ at their ends."""
    if text_width(text[:800], size) <= width:
        return text
    start = shortened(text, width / 2, size)
    return start + shortened(text[::-1], width - text_width(start[:-1], size), size)[-2::-1]


@lru_cache(maxsize=4096)
def file_with(letter: str, is_bold: bool, is_italic: bool) -> str | None:
    """Return the one of the `FONT_FILES` that a letter is taken from, or None if it must come from the system."""
    for name in (_TEXT_FILES[is_bold, is_italic], _MATHEMATICS):
        face = _face(name)
        if face.getbbox(letter) != face.getbbox(_NO_LETTER):
            return name
    return None


@lru_cache(maxsize=4096)
def _letter_width(letter: str, is_bold: bool, is_italic: bool) -> float:
    """Return the width in ems. A letter that the bundled font lacks is taken as square."""
    if unicodedata.combining(letter):
        return 0.0
    name = file_with(letter, is_bold, is_italic)
    return _face(name).getlength(letter) / UNITS_PER_EM if name else 1.0


@cache
def _italic_corrections(first: str, last: str, is_bold: bool) -> tuple[float, float]:
    """Return the space in ems before and after italic letters that keeps them clear of their neighbours."""
    face = _face(_TEXT_FILES[is_bold, True])
    before, after = -face.getbbox(first)[0], face.getbbox(last)[2] - face.getlength(last)
    return before / UNITS_PER_EM + _BESIDE_A_VARIABLE, after / UNITS_PER_EM + _BESIDE_A_VARIABLE


@cache
def _face(name: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(BytesIO(font_data(name)), UNITS_PER_EM, layout_engine=ImageFont.Layout.BASIC)
