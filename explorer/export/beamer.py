"""The writer of Beamer slides. The plots are TikZ pictures at their own size, and LaTeX sets the words."""

from collections.abc import Sequence
from dataclasses import replace

from explorer.export import latex
from explorer.export.figure import (
    BEAMER_FONT_WIDTH,
    BEAMER_ROOM,
    MAX_SLIDE_TEXT_SHARE,
    SLIDE,
    ExportFrame,
    ExportOptions,
)
from explorer.export.page_text import HEADING_SIZE, LINE_HEIGHT, PARAGRAPH_GAP, Paragraph
from explorer.export.svg import short
from explorer.export.tikz import TikzWriter
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import SMALL_SIZE

# The document's font may be wider than was allowed for, so words that overflow their room are scaled to fit.
_MACROS = r"""\providecommand{\ofcwords}[3]{{\setbox0=\vbox{\hsize=#1\raggedright#3}%
  \ifdim\dimexpr\ht0+\dp0\relax>#2\resizebox*{!}{#2}{\box0}\else\box0\fi}}
"""
_NEEDS = "% Needs \\documentclass[aspectratio=169]{beamer} and \\usepackage{tikz}.\n"
_COLOURS = {"background canvas": ("bg", Role.PAPER), "normal text": ("fg", Role.INK), "structure": ("fg", Role.INK)}


def for_beamer(options: ExportOptions) -> ExportOptions:
    """Return the options for Beamer's page, whose width is fixed. The text of a wider figure keeps its proportion."""
    in_proportion = max(options.text_size * SLIDE.width / options.width, SLIDE.text_size)
    text_size = min(options.text_size, in_proportion, int(MAX_SLIDE_TEXT_SHARE * SLIDE.width))
    return replace(options, page_kind="beamer", width=SLIDE.width, text_size=text_size)


def beamer_of(frames: Sequence[ExportFrame]) -> str:
    """Return one Beamer slide with an overlay for each step, as a document or a snippet."""
    writer, options = TikzWriter(), frames[0].figure_layout.export_options
    overlays = "".join(f"\\only<{number}>{{%\n{_overlay(frame, writer)}}}%\n" for number, frame in enumerate(frames, 1))
    slide = f"\\begin{{frame}}[t]\n{overlays}\\end{{frame}}\n"
    if options.is_snippet:
        return f"{_NEEDS}{_MACROS}{writer.definitions}{slide}"
    colours = "".join(
        f"\\definecolor{{ofcSlide{role.title()}}}{{HTML}}{{{_colour(role, options)}}}\n"
        f"\\setbeamercolor{{{part}}}{{{ground}=ofcSlide{role.title()}}}\n"
        for part, (ground, role) in _COLOURS.items()
    )
    return (
        f"\\documentclass[aspectratio=169]{{beamer}}\n{latex.PACKAGES}\\setbeamertemplate{{navigation symbols}}{{}}\n"
        f"{colours}{_MACROS}{writer.definitions}\\begin{{document}}\n{slide}\\end{{document}}\n"
    )


def _overlay(frame: ExportFrame, writer: TikzWriter) -> str:
    text, areas, options = frame.text, frame.areas, frame.figure_layout.export_options
    assert text is not None
    assert areas is not None

    def length(pixels: float) -> str:
        return f"{short(pixels * options.scale)}bp"

    heading, title = text.headings(BEAMER_ROOM[0] / BEAMER_FONT_WIDTH / SLIDE.scale)
    plots, words, size = areas
    paragraphs = f"\\vskip{length(PARAGRAPH_GAP)}\n".join(_paragraph(part, size, options) for part in text.paragraphs)
    between, space = (
        ("\\hfill", words.top) if areas.has_column else ("\\par\\nointerlineskip", words.top - plots.bottom)
    )
    return (
        f"\\frametitle{{{_font(HEADING_SIZE * SLIDE.scale)}\\textbf{{\\boldmath {latex.with_mathematics(heading)}}}"
        f"\\hskip0pt plus1filll{_font(SMALL_SIZE * SLIDE.scale)}{latex.plain(title)}}}\n"
        f"\\vspace{{-4mm}}\\centerline{{\\parbox[t]{{{length(words.right)}}}{{%\n"
        f"\\parbox[t]{{{length(plots.width)}}}{{\\vspace{{0pt}}\\centerline{{%\n"
        f"{writer.draw(frame.figure_layout)}}}}}{between}\n"
        f"\\parbox[t]{{{length(words.width)}}}{{\\vspace{{{length(space)}}}\\leavevmode"
        f"\\ofcwords{{{length(words.width)}}}{{{length(words.height)}}}{{%\n{paragraphs}}}}}}}}}"
    )


def _paragraph(paragraph: Paragraph, narration_size: float, options: ExportOptions) -> str:
    font = _font(paragraph.size(narration_size) * options.scale)
    if paragraph.is_headline:
        font += "\\bfseries\\boldmath"
    text = latex.with_mathematics(paragraph.text)
    if paragraph.role is not Role.INK:
        text = f"\\textcolor[HTML]{{{_colour(paragraph.role, options)}}}{{{text}}}"
    return f"{{{font} {text}\\par}}\n"


def _font(size: float) -> str:
    return f"\\fontsize{{{short(size, 1)}}}{{{short(LINE_HEIGHT * size, 1)}}}\\selectfont "


def _colour(role: Role, options: ExportOptions) -> str:
    return options.theme.line(Style(role))[1:].upper()
