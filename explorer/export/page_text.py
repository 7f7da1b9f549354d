"""The words on the page of a step: its heading, the verdict and the narration, wrapped and set as scenes."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.figures.camera import Extent, View, Viewport
from explorer.figures.geometry2d import Rect
from explorer.figures.scene import Element, Lines, Scene, Text
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE, text_width
from explorer.figures.typeset import printable
from explorer.walkthrough.base import Page, Verdict

HEADING_HEIGHT, HEADING_SIZE = 38.0, FONT_SIZE + 6
LINE_HEIGHT = 1.25  # in font sizes
PARAGRAPH_GAP = 3.0
ROUNDING = 0.01  # pixels, by which a room that was made for a text may be too low
_HEADLINE_GROWTH = 1.15
_GAP_AFTER_HEADING = 24.0
_TONES = {"yes": Role.CONE, "no": Role.WITNESS, "open": Role.INK, "info": Role.REGION}
_OMISSION = "[…]"
# From the best place for a line break to the worst: outside brackets and formulas, outside formulas, at any space.
_BETWEEN_TERMS = r"(?<![-−+=≈≤≥<>]) (?![-−+=≈≤≥<>·] )"
_BREAKS = (rf"{_BETWEEN_TERMS}(?![^()\[\]]{{0,80}}[)\]])", _BETWEEN_TERMS, " ")


class Paragraph(NamedTuple):
    """Running text in one style."""

    text: str
    role: Role = Role.INK
    is_headline: bool = False

    def size(self, narration_size: float) -> float:
        """Return the size of its letters beside narration of this size."""
        return narration_size * (_HEADLINE_GROWTH if self.is_headline else 1)


class PageText(NamedTuple):
    """What a page says."""

    heading: str
    title: str  # of the problem
    paragraphs: tuple[Paragraph, ...]

    @classmethod
    def of(cls, page: Page, title: str, verdict: Verdict | None) -> "PageText":
        """Return the words of a step, with the verdict before the narration if one is given."""
        paragraphs = []
        if verdict is not None:
            paragraphs += [
                Paragraph(verdict.headline, _TONES[verdict.tone], True),
                Paragraph(verdict.detail, Role.MUTED),
            ]
        sentences = [text for text in (*page.remarks, *page.narration) if not verdict or text != verdict.sentence]
        paragraphs.append(Paragraph(" ".join(sentences)))
        printed = (part._replace(text=printable(part.text)) for part in paragraphs if part.text)
        return cls(printable(page.heading), printable(title), tuple(printed))

    def height(self, width: float, size: float) -> float:
        """Return the height of the paragraphs when they are wrapped to this width."""
        return max((top + LINE_HEIGHT * line.size(size) for top, line in self._lines(width, size)), default=0.0)

    def fitted(self, width: float, height: float, size: float) -> "PageText":
        """Return the text with as much left off its end as this room demands, and a mark in its place.

        Whole sentences go first. A number or a word is never divided.
        """
        height += ROUNDING
        if self.height(width, size) <= height:
            return self
        for index, last in reversed(list(enumerate(self.paragraphs))):
            room = height - self._replace(paragraphs=self.paragraphs[:index]).height(width, size)
            count = int(room / (LINE_HEIGHT * last.size(size)))
            if count > 0:
                lines = wrapped(last.text, width, last.size(size), last.is_headline)[:count]
                head = last.text[: len(" ".join(lines)) + 1]
                for pattern in (r"(?<=\.) ", *_BREAKS, "^"):
                    for found in reversed(list(re.finditer(pattern, head))):
                        shorter = last._replace(text=f"{head[: found.start()]} {_OMISSION}".strip())
                        text = self._replace(paragraphs=(*self.paragraphs[:index], shorter))
                        if text.height(width, size) <= height:
                            return text
        return self._replace(paragraphs=())

    def headings(self, width: float) -> tuple[str, str]:
        """Return the heading and the problem's title, as far as they fit on one line of this width."""
        heading = _first_line(self.heading, width, HEADING_SIZE, True)
        room = width - text_width(heading, HEADING_SIZE, True) - _GAP_AFTER_HEADING
        return heading, _first_line(self.title, room, SMALL_SIZE) if room > 10 * SMALL_SIZE else ""

    def heading_scene(self, width: float) -> Scene:
        """Return the heading, with the problem's title at the right and a rule under both."""
        heading, title = self.headings(width)
        baseline, rule = HEADING_HEIGHT - 11, HEADING_HEIGHT - 2.5
        texts = [
            Text((0, baseline), heading, Style(Role.INK), size=HEADING_SIZE, is_bold=True),
            Text((width, baseline), title, Style(Role.MUTED), "right", size=SMALL_SIZE),
        ]
        line = Lines([((0, rule), (width, rule))], Style(Role.MUTED, 1.0, opacity=0.35))
        return _scene(width, HEADING_HEIGHT, [line, *(text for text in texts if text.text)])

    def narration_scene(self, width: float, height: float, size: float) -> Scene:
        """Return the paragraphs, wrapped to this width."""
        texts = []
        for top, line in self._lines(width, size):
            own = line.size(size)
            texts.append(Text((0, top + 0.9 * own), line.text, Style(line.role), size=own, is_bold=line.is_headline))
        return _scene(width, height, texts)

    def _lines(self, width: float, size: float) -> Iterator[tuple[float, Paragraph]]:
        """Yield each line with the position of its top."""
        top = 0.0
        for paragraph in self.paragraphs:
            for line in wrapped(paragraph.text, width, paragraph.size(size), paragraph.is_headline):
                yield top, paragraph._replace(text=line)
                top += LINE_HEIGHT * paragraph.size(size)
            top += PARAGRAPH_GAP


def wrapped(text: str, width: float, size: float = FONT_SIZE, is_bold: bool = False) -> list[str]:
    """Break text into lines of at most this width. A point or a formula stays on one line if it can.

    >>> wrapped("It breaks c₁ + c₂ ≤ 5 at the vertex (13/2, 2).", 110)
    ['It breaks', 'c₁ + c₂ ≤ 5 at the', 'vertex (13/2, 2).']
    """

    def fits(line: str) -> bool:
        return text_width(line, size, is_bold) <= width

    def pieces(run: str, patterns: Sequence[str]) -> Iterator[str]:
        if fits(run):
            yield run
        elif patterns:
            for piece in re.split(patterns[0], run):
                yield from pieces(piece, patterns[1:])
        else:  # a word that is longer than a line, or a script without spaces
            start = 0
            for end in range(2, len(run) + 1):
                if end - start > 1 and not fits(run[start:end]):
                    yield run[start : end - 1]
                    start = end - 1
            yield run[start:]

    lines: list[str] = []
    for piece in pieces(text, _BREAKS):
        if lines and fits(f"{lines[-1]} {piece}"):
            lines[-1] += f" {piece}"
        else:
            lines.append(piece)
    return lines


def _first_line(text: str, width: float, size: float, is_bold: bool = False) -> str:
    """Return the text, or its first words and an ellipsis if it is wider than this."""
    text = text[:400]
    if text_width(text, size, is_bold) <= width:
        return text
    return wrapped(text, width - text_width(" …", size, is_bold), size, is_bold)[0] + " …"


def _scene(width: float, height: float, elements: Sequence[Element]) -> Scene:
    no_axes = Viewport(View(0, Extent((0, 0), (1, 1))), Rect(0, 0, 1, 1))
    return Scene(width, height, tuple(elements), no_axes)
