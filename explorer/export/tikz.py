"""A figure as TikZ: named colours and styles first, then one line for each thing drawn.

Scenes are clipped to their page, so no coordinate can overflow TeX's dimensions.
"""

from collections.abc import Sequence

from explorer.export import latex
from explorer.export.figure import POINTS_PER, ExportFrame, FigureLayout
from explorer.export.svg import short
from explorer.figures.geometry2d import XY
from explorer.figures.scene import MARK_RIM, RING_WIDTH, Area, Element, Lines, Mark, Text, marker_outline
from explorer.figures.style import DASH_PATTERNS, Role, Style

_ANCHORS = {"left": "base west", "centre": "base", "right": "base east"}
_SLIDE_WIDTH, _SLIDE_HEIGHT = 14.6 * POINTS_PER["cm"], 6.0 * POINTS_PER["cm"]  # the room for the picture


def tikz_of(figure_layout: FigureLayout) -> str:
    pictures = TikzWriter()
    picture = pictures.draw(figure_layout)
    if figure_layout.setup.is_snippet:
        return f"% Needs \\usepackage{{tikz}}.\n{pictures.definitions}{picture}\n"
    width, height = (
        short(pixels * figure_layout.setup.scale + 1) for pixels in (figure_layout.width, figure_layout.height)
    )
    return (
        "\\documentclass{article}\n"
        f"\\usepackage[paperwidth={width}bp, paperheight={height}bp, margin=0pt]{{geometry}}\n"
        f"{latex.PACKAGES}\\pagestyle{{empty}}\n{pictures.definitions}"
        f"\\begin{{document}}\n\\noindent\n{picture}\n\\end{{document}}\n"
    )


def beamer_of(shots: Sequence[ExportFrame]) -> str:
    """One frame with an overlay for each step."""
    pictures, first = TikzWriter(), shots[0].figure_layout
    shrink = min(
        1.0, _SLIDE_WIDTH / (first.width * first.setup.scale), _SLIDE_HEIGHT / (first.height * first.setup.scale)
    )
    overlays = []
    for number, (page, figure_layout, _) in enumerate(shots, 1):
        narration = " ".join(map(latex.with_mathematics, page.narration))
        picture = f"\\centerline{{\\scalebox{{{short(shrink)}}}{{%\n{pictures.draw(figure_layout)}}}}}"
        overlays.append(f"\\only<{number}>{{%\n{picture}\n\\smallskip\\scriptsize {narration}\\par}}%\n")
    title = latex.plain(first.title[:200] or "Step by step")
    frame = f"\\begin{{frame}}[t]\n\\frametitle{{{title}}}\n{''.join(overlays)}\\end{{frame}}\n"
    if first.setup.is_snippet:
        return f"% Needs the beamer class and \\usepackage{{tikz}}.\n{pictures.definitions}{frame}"
    return (
        f"\\documentclass[aspectratio=169]{{beamer}}\n{latex.PACKAGES}\\setbeamertemplate{{navigation symbols}}{{}}\n"
        f"{pictures.definitions}\\begin{{document}}\n{frame}\\end{{document}}\n"
    )


class TikzWriter:
    """Draws any number of figures with one set of definitions."""

    def __init__(self) -> None:
        self._colours: dict[str, str] = {}
        self._styles: dict[tuple[str, str], str] = {}
        self._figure_layout: FigureLayout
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

    def draw(self, figure_layout: FigureLayout) -> str:
        self._figure_layout, self._corner = figure_layout, (0, 0)
        page = f"{self._at((0, figure_layout.height))} rectangle {self._at((figure_layout.width, 0))}"
        lines = [f"\\useasboundingbox {page};"]
        if not figure_layout.setup.is_transparent:
            lines.append(f"\\fill[{self._colour(Style(Role.PAPER))}] {page};")
        for panel in figure_layout.panels:
            self._corner = panel.corner
            lines += [f"% {panel.side}", *filter(None, map(self._command, panel.scene.elements))]
        return "\\begin{tikzpicture}\n" + "".join(f"  {line}\n" for line in lines) + "\\end{tikzpicture}"

    def _command(self, element: Element) -> str:
        style = element.style
        if isinstance(element, Area):
            colour = self._colour(style._replace(shadow=0), is_fill=True)
            name = self._style(style, "area", f"fill={colour}, fill opacity={short(style.fill, 3)}")
            shadow = f", fill={colour}!{round(100 - 100 * style.shadow)}!black" if style.shadow else ""
            return f"\\fill[{name}{shadow}] {self._polygon(element.points)};"
        if isinstance(element, Lines):
            path = " ".join(f"{self._at(start)} -- {self._at(end)}" for start, end in element.segments)
            return path and f"\\draw[{self._style(style, 'line', self._stroke(style))}] {path};"
        return self._mark(element) if isinstance(element, Mark) else self._text(element)

    def _stroke(self, style: Style) -> str:
        options = [f"draw={self._colour(style)}", f"line width={self._length(style.width)}"]
        if style.opacity < 1:
            options.append(f"draw opacity={short(style.opacity)}")
        if pattern := DASH_PATTERNS[style.dash]:
            options.append(f"dash pattern=on {self._length(pattern[0])} off {self._length(pattern[1])}")
        return ", ".join(options + ["line cap=round"] * style.has_round_ends)

    def _mark(self, mark: Mark) -> str:
        ink, paper = self._colour(mark.style), self._colour(Style(Role.PAPER))
        fill, rim, width = (paper, ink, RING_WIDTH) if mark.marker == "ring" else (ink, paper, MARK_RIM)
        options = f"fill={fill}, draw={rim}, line width={self._length(width)}, line join=round"
        outline = marker_outline(mark)
        path = self._polygon(outline) if outline else f"{self._at(mark.at)} circle[radius={self._length(mark.radius)}]"
        return f"\\path[{self._style(mark.style, 'ring' if mark.marker == 'ring' else 'point', options)}] {path};"

    def _text(self, text: Text) -> str:
        size = round(text.size * self._figure_layout.setup.scale, 1)
        font = f"\\fontsize{{{size:g}}}{{{size:g}}}\\selectfont" + "\\bfseries\\boldmath" * text.is_bold
        style = self._style(text.style, "label", f"text={self._colour(text.style)}, inner sep=0pt, font={font}")
        turn = f", rotate={short(-text.angle)}" if text.angle else ""
        words = latex.with_mathematics(text.text)
        return f"\\node[{style}, anchor={_ANCHORS[text.align]}{turn}] at {self._at(text.at)} {{{words}}};"

    def _style(self, style: Style, kind: str, options: str) -> str:
        stem = f"ofc {style.role} {kind}"
        if (stem, options) not in self._styles:
            earlier = sum(other == stem for other, _ in self._styles)
            self._styles[stem, options] = f"{stem} {earlier + 1}" if earlier else stem
        return self._styles[stem, options]

    def _colour(self, style: Style, is_fill: bool = False) -> str:
        theme = self._figure_layout.setup.theme
        shade = style.shade % len(theme.winners) + 1 if style.role is Role.WINNER else ""
        name = f"ofc{style.role.title()}{shade}{'Fill' if is_fill else ''}"
        self._colours[name] = theme.fill(style) if is_fill else theme.line(style)
        return name

    def _polygon(self, points: Sequence[XY]) -> str:
        return " -- ".join([*map(self._at, points), "cycle"])

    def _at(self, point: XY) -> str:
        centimetres = self._figure_layout.setup.scale / POINTS_PER["cm"]
        x, y = self._corner[0] + point[0], self._figure_layout.height - self._corner[1] - point[1]
        return f"({short(x * centimetres, 3)},{short(y * centimetres, 3)})"

    def _length(self, pixels: float) -> str:
        return f"{short(pixels * self._figure_layout.setup.scale)}pt"
