"""The bundled font, and how wide text is in it. So `lay_out` is the same on every machine, and needs no Qt."""

import unicodedata
from functools import cache, lru_cache
from io import BytesIO

from PIL import ImageFont

from explorer._resources import RESOURCES

FONT_SIZE = 15.0  # pixels; exports scale the whole scene to reach a point size
SMALL_SIZE = 14.0
FONT_FAMILIES = ("STIX Two Text", "STIX Two Math")  # the second holds the signs that the first lacks
_REGULAR, _BOLD, _MATHEMATICS = "STIXTwoText-Regular.otf", "STIXTwoText-Bold.otf", "STIXTwoMath-Regular.otf"
FONT_FILES = (_REGULAR, _BOLD, _MATHEMATICS)
_UNITS_PER_EM = 1000
_NARROWEST_LETTER = 0.2  # in ems
_NO_LETTER = "\uffff"  # no font has it, so it shows the glyph for a missing letter


def font_data(name: str) -> bytes:
    """Return the contents of one of the `FONT_FILES`."""
    return (RESOURCES / "fonts" / name).read_bytes()


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = FONT_SIZE, is_bold: bool = False) -> float:
    """Return the width of one line of text in pixels, without kerning."""
    return size * sum(_letter_width(letter, is_bold) for letter in text)


def shortened(text: str, width: float, size: float = FONT_SIZE, is_bold: bool = False) -> str:
    """Return the text, cut off with an ellipsis if it is wider than `width` pixels."""
    if text_width(text[:800], size, is_bold) <= width:
        return text
    text = text[: int(max(width, 0) / (_NARROWEST_LETTER * size))]
    while text and text_width(text + "…", size, is_bold) > width:
        text = text[:-1]
    return text + "…"


@lru_cache(maxsize=4096)
def _letter_width(letter: str, is_bold: bool) -> float:
    """Return the width in ems. A letter that the bundled font lacks comes from the system, and is taken as square."""
    if unicodedata.combining(letter):
        return 0.0
    for name in (_BOLD if is_bold else _REGULAR, _MATHEMATICS):
        face = _face(name)
        if face.getbbox(letter) != face.getbbox(_NO_LETTER):
            return face.getlength(letter) / _UNITS_PER_EM
    return 1.0


@cache
def _face(name: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(BytesIO(font_data(name)), _UNITS_PER_EM, layout_engine=ImageFont.Layout.BASIC)
