"""The writer of TikZ: named colours and styles first, then one line for each element of a figure's scenes.

Scenes are clipped to their page, so no coordinate can overflow TeX's dimensions.
"""

from collections.abc import Sequence

from explorer.export import latex
from explorer.export.figure import POINTS_PER, FigureLayout
from explorer.export.svg import short
from explorer.figures.geometry2d import XY
from explorer.figures.scene import MARK_RIM, RING_WIDTH, Area, Element, Lines, Mark, Text, marker_outline
from explorer.figures.style import DASH_PATTERNS, Role, Style
from explorer.figures.text_metrics import text_width

_ANCHORS = {"left": "base west", "centre": "base", "right": "base east"}
# Labels were placed for the bundled font, and the document's may be wider.
_LABEL_MACRO = r"""% Narrows a label that is wider than the room it was given.
\providecommand{\ofclabel}[2]{{\thickmuskip=4mu\medmuskip=3mu\sbox0{#2}%
  \ifdim\wd0>#1\resizebox{#1}{\height}{\usebox0}\else\usebox0\fi}}
"""
_LABEL_SLACK = 2.0  # pixels; less than the gap between two labels, and enough to leave a single letter as it is


def tikz_of(figure_layout: FigureLayout) -> str:
    """Return a LaTeX document that shows the figure, or a snippet for another document if the options say so."""
    writer = TikzWriter()
    picture = writer.draw(figure_layout)
    if figure_layout.export_options.is_snippet:
        return f"% Needs \\usepackage{{tikz}}.\n{writer.definitions}{picture}\n"
    scale = figure_layout.export_options.scale
    width, height = short(figure_layout.width * scale + 1), short(figure_layout.height * scale + 1)
    return (
        "\\documentclass{article}\n"
        f"\\usepackage[paperwidth={width}bp, paperheight={height}bp, margin=0pt]{{geometry}}\n"
        f"{latex.PACKAGES}\\pagestyle{{empty}}\n{writer.definitions}"
        f"\\begin{{document}}\n\\noindent\n{picture}\n\\end{{document}}\n"
    )


class TikzWriter:
    """Draws any number of figures with one set of definitions."""

    def __init__(self) -> None:
        self._colours: dict[str, str] = {}  # the code for each name
        self._styles: dict[tuple[str, str], str] = {}  # the name for each stem and options
        self._figure_layout: FigureLayout
        self._corner: XY = (0, 0)

    @property
    def definitions(self) -> str:
        """The macros, colours and styles that the pictures drawn so far need. They go before the pictures."""
        colours = "".join(
            f"\\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}\n" for name, code in self._colours.items()
        )
        styles = "".join(
            f"  {name}/.style={{{options}}},\n"
            for (_, options), name in sorted(self._styles.items(), key=lambda pair: pair[1])
        )
        return f"{latex.MACROS}{_LABEL_MACRO}{colours}\\tikzset{{\n{styles}}}\n"

    def draw(self, figure_layout: FigureLayout) -> str:
        """Return a figure as a tikzpicture environment, and record the colours and styles that it uses."""
        self._figure_layout, self._corner = figure_layout, (0, 0)
        page = f"{self._at((0, figure_layout.height))} rectangle {self._at((figure_layout.width, 0))}"
        lines = [f"\\useasboundingbox {page};"]
        if not figure_layout.export_options.is_transparent:
            lines.append(f"\\fill[{self._colour(Style(Role.PAPER))}] {page};")
        for panel in figure_layout.panels:
            self._corner = panel.corner
            lines += [f"% {panel.side}", *filter(None, map(self._command, panel.scene.elements))]
        return "\\begin{tikzpicture}\n" + "".join(f"  {line}\n" for line in lines) + "\\end{tikzpicture}"

    def _command(self, element: Element) -> str:
        style = element.style
        if isinstance(element, Area):
            colour = self._colour(style._replace(tint=0), is_fill=True)
            name = self._style(style, "area", f"fill={colour}, fill opacity={short(style.fill, 3)}")
            paper = self._colour(Style(Role.PAPER))
            tint = f", fill={colour}!{round(100 - 100 * style.tint)}!{paper}" if style.tint else ""
            return f"\\fill[{name}{tint}] {self._polygon(element.points)};"
        if isinstance(element, Lines):
            path = " ".join(f"{self._at(start)} -- {self._at(end)}" for start, end in element.segments)
            if not path:
                return ""
            return f"\\draw[{self._style(style, 'line', self._stroke(style))}] {path};"
        return self._mark(element) if isinstance(element, Mark) else self._text(element)

    def _stroke(self, style: Style) -> str:
        options = [f"draw={self._colour(style)}", f"line width={self._length(style.width)}"]
        if style.opacity < 1:
            options.append(f"draw opacity={short(style.opacity)}")
        if pattern := DASH_PATTERNS[style.dash]:
            options.append(f"dash pattern=on {self._length(pattern[0])} off {self._length(pattern[1])}")
        if style.has_round_ends:
            options.append("line cap=round")
        return ", ".join(options)

    def _mark(self, mark: Mark) -> str:
        ink, paper = self._colour(mark.style), self._colour(Style(Role.PAPER))
        fill, rim, width = (paper, ink, RING_WIDTH) if mark.marker == "ring" else (ink, paper, MARK_RIM)
        options = f"fill={fill}, draw={rim}, line width={self._length(width)}, line join=round"
        outline = marker_outline(mark)
        path = self._polygon(outline) if outline else f"{self._at(mark.at)} circle[radius={self._length(mark.radius)}]"
        kind = "ring" if mark.marker == "ring" else "point"
        return f"\\path[{self._style(mark.style, kind, options)}] {path};"

    def _text(self, text: Text) -> str:
        size = round(text.size * self._figure_layout.export_options.scale, 1)
        font = f"\\fontsize{{{size:g}}}{{{size:g}}}\\selectfont"
        if text.is_bold:
            font += "\\bfseries\\boldmath"
        style = self._style(text.style, "label", f"text={self._colour(text.style)}, inner sep=0pt, font={font}")
        rotation = f", rotate={short(-text.angle)}" if text.angle else ""
        room = self._length(text_width(text.text, text.size, text.is_bold) + _LABEL_SLACK)
        content = f"\\ofclabel{{{room}}}{{{latex.with_mathematics(text.text)}}}"
        return f"\\node[{style}, anchor={_ANCHORS[text.align]}{rotation}] at {self._at(text.at)} {{{content}}};"

    def _style(self, style: Style, kind: str, options: str) -> str:
        """Return the name of the TikZ style with these options, and define it if it is new."""
        stem = f"ofc {style.role} {kind}"
        if (stem, options) not in self._styles:
            earlier = sum(other == stem for other, _ in self._styles)
            self._styles[stem, options] = f"{stem} {earlier + 1}" if earlier else stem
        return self._styles[stem, options]

    def _colour(self, style: Style, is_fill: bool = False) -> str:
        """Define the colour of a style's lines or fill, and return its name."""
        theme = self._figure_layout.export_options.theme
        shade = style.shade % len(theme.winners) + 1 if style.role is Role.WINNER else ""
        name = f"ofc{style.role.title()}{shade}{'Fill' if is_fill else ''}"
        self._colours[name] = theme.fill(style) if is_fill else theme.line(style)
        return name

    def _polygon(self, points: Sequence[XY]) -> str:
        return " -- ".join([*map(self._at, points), "cycle"])

    def _at(self, point: XY) -> str:
        """Convert a pixel of the current panel to a TikZ coordinate, in centimetres with y upward."""
        centimetres = self._figure_layout.export_options.scale / POINTS_PER["cm"]
        x, y = self._corner[0] + point[0], self._figure_layout.height - self._corner[1] - point[1]
        return f"({short(x * centimetres, 3)},{short(y * centimetres, 3)})"

    def _length(self, pixels: float) -> str:
        return f"{short(pixels * self._figure_layout.export_options.scale)}pt"
