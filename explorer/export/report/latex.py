"""The worked solution as a LaTeX article."""

from collections.abc import Iterable

from explorer.export import latex
from explorer.export.figure import FigureLayout
from explorer.export.report.blocks import Block, TextBlock
from explorer.export.tables import as_latex
from explorer.export.tikz import TikzWriter

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2.4cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\sloppy
\raggedbottom
\newsavebox{\ofcbox}
% Centres its argument, and shrinks it if it is wider than the page.
\newcommand{\ofcfit}[1]{\par\sbox{\ofcbox}{#1}\centerline{%
  \ifdim\wd\ofcbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\ofcbox}}\else\usebox{\ofcbox}\fi}\par}
"""
_TEMPLATES = {
    "title": "{\\LARGE\\bfseries %s\\par}\\medskip",
    "note": "%s",
    "heading": "\\subsection*{%s}",
    "sentence": "%s",
    "formula": "{\\parskip=0pt\\leftskip=2em %s\\par}",
    "verdict": "{\\bfseries\\boldmath %s\\par}\\nopagebreak",
}


def latex_report(blocks: Iterable[Block]) -> str:
    """Return the source of an article that holds the blocks, with its figures in TikZ."""
    tikz, parts = TikzWriter(), []
    for block in blocks:
        if isinstance(block, TextBlock):
            parts.append(_paragraph(block))
        elif isinstance(block, FigureLayout):
            parts.append(f"\\ofcfit{{%\n{tikz.draw(block)}}}")
        else:
            parts.append(f"\\medskip\\ofcfit{{\\small\n{as_latex(block)}}}")
    body = "\n\n".join(parts)
    return f"{_PREAMBLE}{latex.PACKAGES}{tikz.definitions}\\begin{{document}}\n\n{body}\n\n\\end{{document}}\n"


def _paragraph(block: TextBlock) -> str:
    is_from_user = block.kind in ("title", "note")
    text = latex.plain(block.text) if is_from_user else latex.with_mathematics(block.text.strip())
    if block.text.startswith("  "):
        text = "\\quad " + text
    return _TEMPLATES[block.kind] % text
