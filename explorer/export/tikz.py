"""A figure as TikZ: named colours and styles first, then one line for each thing drawn.

Scenes are clipped to their page, so no coordinate can overflow TeX's dimensions.
"""

from collections.abc import Sequence

from explorer.export import latex
from explorer.export.figure import POINTS_PER, Plate, Shot
from explorer.export.svg import short
from explorer.figures.geometry2d import XY
from explorer.figures.scene import MARK_RIM, RING_WIDTH, Area, Element, Lines, Mark, Text, marker_outline
from explorer.figures.style import DASH_PATTERNS, Look, Role

_ANCHORS = {"left": "base west", "centre": "base", "right": "base east"}
_SLIDE_WIDTH, _SLIDE_HEIGHT = 14.6 * POINTS_PER["cm"], 6.0 * POINTS_PER["cm"]  # the room for the picture


def tikz_of(plate: Plate) -> str:
    pictures = Pictures()
    picture = pictures.draw(plate)
    if plate.setup.is_snippet:
        return f"% Needs \\usepackage{{tikz}}.\n{pictures.definitions}{picture}\n"
    width, height = (short(pixels * plate.setup.scale + 1) for pixels in (plate.width, plate.height))
    return (
        "\\documentclass{article}\n"
        f"\\usepackage[paperwidth={width}bp, paperheight={height}bp, margin=0pt]{{geometry}}\n"
        f"{latex.PACKAGES}\\pagestyle{{empty}}\n{pictures.definitions}"
        f"\\begin{{document}}\n\\noindent\n{picture}\n\\end{{document}}\n"
    )


def beamer_of(shots: Sequence[Shot]) -> str:
    """One frame with an overlay for each step."""
    pictures, first = Pictures(), shots[0].plate
    shrink = min(
        1.0, _SLIDE_WIDTH / (first.width * first.setup.scale), _SLIDE_HEIGHT / (first.height * first.setup.scale)
    )
    overlays = []
    for number, (page, plate, _) in enumerate(shots, 1):
        narration = " ".join(map(latex.with_mathematics, page.narration))
        picture = f"\\centerline{{\\scalebox{{{short(shrink)}}}{{%\n{pictures.draw(plate)}}}}}"
        overlays.append(f"\\only<{number}>{{%\n{picture}\n\\smallskip\\scriptsize {narration}\\par}}%\n")
    title = latex.plain(first.title[:200] or "Step by step")
    frame = f"\\begin{{frame}}[t]\n\\frametitle{{{title}}}\n{''.join(overlays)}\\end{{frame}}\n"
    if first.setup.is_snippet:
        return f"% Needs the beamer class and \\usepackage{{tikz}}.\n{pictures.definitions}{frame}"
    return (
        f"\\documentclass[aspectratio=169]{{beamer}}\n{latex.PACKAGES}\\setbeamertemplate{{navigation symbols}}{{}}\n"
        f"{pictures.definitions}\\begin{{document}}\n{frame}\\end{{document}}\n"
    )


class Pictures:
    """Draws any number of figures with one set of definitions."""

    def __init__(self) -> None:
        self._colours: dict[str, str] = {}
        self._styles: dict[tuple[str, str], str] = {}
        self._plate: Plate
        self._corner: XY = (0, 0)

    @property
    def definitions(self) -> str:
        colours = "".join(
            f"\\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}\n" for name, code in self._colours.items()
        )
        styles = "".join(
            f"  {name}/.style={{{options}}},\n"
            for (_, options), name in sorted(self._styles.items(), key=lambda pair: pair[1])
        )
        return f"{latex.MACROS}{colours}\\tikzset{{\n{styles}}}\n"

    def draw(self, plate: Plate) -> str:
        self._plate, self._corner = plate, (0, 0)
        page = f"{self._at((0, plate.height))} rectangle {self._at((plate.width, 0))}"
        lines = [f"\\useasboundingbox {page};"]
        if not plate.setup.is_transparent:
            lines.append(f"\\fill[{self._colour(Look(Role.PAPER))}] {page};")
        for panel in plate.panels:
            self._corner = panel.corner
            lines += [f"% {panel.side}", *filter(None, map(self._command, panel.scene.elements))]
        return "\\begin{tikzpicture}\n" + "".join(f"  {line}\n" for line in lines) + "\\end{tikzpicture}"

    def _command(self, element: Element) -> str:
        look = element.look
        if isinstance(element, Area):
            colour = self._colour(look._replace(shadow=0), is_fill=True)
            style = self._style(look, "area", f"fill={colour}, fill opacity={short(look.fill, 3)}")
            shadow = f", fill={colour}!{round(100 - 100 * look.shadow)}!black" if look.shadow else ""
            return f"\\fill[{style}{shadow}] {self._polygon(element.points)};"
        if isinstance(element, Lines):
            path = " ".join(f"{self._at(start)} -- {self._at(end)}" for start, end in element.segments)
            return path and f"\\draw[{self._style(look, 'line', self._stroke(look))}] {path};"
        return self._mark(element) if isinstance(element, Mark) else self._text(element)

    def _stroke(self, look: Look) -> str:
        options = [f"draw={self._colour(look)}", f"line width={self._length(look.width)}"]
        if look.opacity < 1:
            options.append(f"draw opacity={short(look.opacity)}")
        if pattern := DASH_PATTERNS[look.dash]:
            options.append(f"dash pattern=on {self._length(pattern[0])} off {self._length(pattern[1])}")
        return ", ".join(options + ["line cap=round"] * look.has_round_ends)

    def _mark(self, mark: Mark) -> str:
        ink, paper = self._colour(mark.look), self._colour(Look(Role.PAPER))
        fill, rim, width = (paper, ink, RING_WIDTH) if mark.marker == "ring" else (ink, paper, MARK_RIM)
        options = f"fill={fill}, draw={rim}, line width={self._length(width)}, line join=round"
        outline = marker_outline(mark)
        path = self._polygon(outline) if outline else f"{self._at(mark.at)} circle[radius={self._length(mark.radius)}]"
        return f"\\path[{self._style(mark.look, 'ring' if mark.marker == 'ring' else 'point', options)}] {path};"

    def _text(self, text: Text) -> str:
        size = round(text.size * self._plate.setup.scale, 1)
        font = f"\\fontsize{{{size:g}}}{{{size:g}}}\\selectfont" + "\\bfseries\\boldmath" * text.is_bold
        style = self._style(text.look, "label", f"text={self._colour(text.look)}, inner sep=0pt, font={font}")
        turn = f", rotate={short(-text.angle)}" if text.angle else ""
        words = latex.with_mathematics(text.text)
        return f"\\node[{style}, anchor={_ANCHORS[text.align]}{turn}] at {self._at(text.at)} {{{words}}};"

    def _style(self, look: Look, kind: str, options: str) -> str:
        stem = f"ofc {look.role} {kind}"
        if (stem, options) not in self._styles:
            earlier = sum(other == stem for other, _ in self._styles)
            self._styles[stem, options] = f"{stem} {earlier + 1}" if earlier else stem
        return self._styles[stem, options]

    def _colour(self, look: Look, is_fill: bool = False) -> str:
        theme = self._plate.setup.theme
        shade = look.shade % len(theme.winners) + 1 if look.role is Role.WINNER else ""
        name = f"ofc{look.role.title()}{shade}{'Fill' if is_fill else ''}"
        self._colours[name] = theme.fill(look) if is_fill else theme.line(look)
        return name

    def _polygon(self, points: Sequence[XY]) -> str:
        return " -- ".join([*map(self._at, points), "cycle"])

    def _at(self, point: XY) -> str:
        centimetres = self._plate.setup.scale / POINTS_PER["cm"]
        x, y = self._corner[0] + point[0], self._plate.height - self._corner[1] - point[1]
        return f"({short(x * centimetres, 3)},{short(y * centimetres, 3)})"

    def _length(self, pixels: float) -> str:
        return f"{short(pixels * self._plate.setup.scale)}pt"
