"""The glyphs of the bundled font that one figure needs, as CSS rules that carry them."""

import base64
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from io import BytesIO
from typing import Any

from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.ttLib import TTFont

from explorer.figures.scene import ASCENT, DESCENT, Text
from explorer.figures.text_metrics import FONT_FAMILIES, FONT_FILES, UNITS_PER_EM, file_with, font_data, set_line

_COPYRIGHT, _LICENCE_ADDRESS = 0, 14  # entries of a font's table of names


def font_faces(texts: Iterable[Text]) -> str:
    """Return a @font-face rule for each face that the texts use."""
    used = defaultdict[tuple[bool, bool], set[str]](set)
    for text in texts:
        for span in set_line(text.text, text.size, text.is_bold).spans:
            face = text.is_bold, span.is_italic
            used[face].update(letter for letter in span.text if file_with(letter, *face))
    return "\n".join(_rule("".join(sorted(letters)), *face) for face, letters in sorted(used.items()) if letters)


@lru_cache(maxsize=64)
def _rule(letters: str, is_bold: bool, is_italic: bool) -> str:
    data = base64.b64encode(_woff(letters, is_bold, is_italic)).decode()
    # With their ranges stated, the subsets of several figures on one web page add up.
    code_points = ",".join(f"U+{ord(letter):X}" for letter in letters)
    return (
        f"@font-face {{ font-family: '{FONT_FAMILIES[0]}'; font-weight: {'bold' if is_bold else 'normal'}; "
        f"font-style: {'italic' if is_italic else 'normal'}; unicode-range: {code_points}; "
        f"src: url(data:font/woff;base64,{data}) format('woff'); }}"
    )


def _woff(letters: str, is_bold: bool, is_italic: bool) -> bytes:
    """Build a font of these letters. That is many times quicker than cutting the bundled files down."""
    names = {ord(letter): f"u{ord(letter):04X}" for letter in letters}
    glyphs = {".notdef": _glyph(" ", is_bold, is_italic)}
    glyphs |= {name: _glyph(chr(code_point), is_bold, is_italic) for code_point, name in names.items()}
    style = ("Bold" if is_bold else "") + ("Italic" if is_italic else "") or "Regular"
    ascent, descent = round(ASCENT * UNITS_PER_EM), round(DESCENT * UNITS_PER_EM)
    notices = _source(FONT_FILES[0])[0]["name"]

    builder = FontBuilder(UNITS_PER_EM, isTTF=False)
    builder.updateHead(created=0, modified=0)  # the same figure gives the same bytes
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(names)
    outlines = {name: T2CharString(program=list(program)) for name, (program, _) in glyphs.items()}
    builder.setupCFF(f"OFCFigure-{style}", {}, outlines, {})
    builder.setupHorizontalMetrics({name: (width, 0) for name, (_, width) in glyphs.items()})
    builder.setupHorizontalHeader(ascent=ascent, descent=-descent)
    builder.setupNameTable(
        {
            "familyName": "OFC Figure",  # a derived font does not take the original's name
            "styleName": style,
            "copyright": notices.getDebugName(_COPYRIGHT),
            "licenseInfoURL": notices.getDebugName(_LICENCE_ADDRESS),
        },
        mac=False,
    )
    builder.setupOS2(fsType=0, usWinAscent=UNITS_PER_EM, usWinDescent=descent)
    builder.setupPost()
    builder.font.flavor = "woff"
    file = BytesIO()
    builder.save(file)
    return file.getvalue()


@lru_cache(maxsize=2048)
def _glyph(letter: str, is_bold: bool, is_italic: bool) -> tuple[tuple[float | str, ...], int]:
    """Return the program that draws a letter, and its width."""
    font, glyphs = _source(file_with(letter, is_bold, is_italic))
    glyph = glyphs[font.getBestCmap().get(ord(letter), ".notdef")]
    pen = T2CharStringPen(glyph.width, glyphs)
    glyph.draw(pen)
    return tuple(pen.getCharString().program), glyph.width


@cache
def _source(name: str) -> tuple[Any, Any]:
    """Return one of the bundled files as a font, and its glyphs."""
    font = TTFont(BytesIO(font_data(name)))
    return font, font.getGlyphSet()
