"""A report as a LaTeX article."""

from collections.abc import Iterable, Iterator

from explorer.export import latex
from explorer.export.figure import FigureLayout
from explorer.export.report.blocks import Block, TextBlock
from explorer.export.report.table_layout import COLUMN_GAP, POINTS_PER_PIXEL, FittedRow, FittedTable
from explorer.export.tikz import TikzWriter

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2.35cm]{geometry}
\usepackage{array,longtable}
\setlength{\LTpre}{4pt}
\setlength{\LTpost}{4pt}
\setlength{\tabcolsep}{0pt}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedright
\raggedbottom
\newsavebox{\ofcbox}
% Centres a figure, and shrinks it if it is wider than the page.
\newcommand{\ofcfit}[1]{\par\sbox{\ofcbox}{#1}\centerline{%
  \ifdim\wd\ofcbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\ofcbox}}\else\usebox{\ofcbox}\fi}\par}
"""
_TEMPLATES = {
    "title": "{\\LARGE\\bfseries %s\\par}\\medskip",
    "note": "%s",
    "heading": "\\subsection*{%s}",
    "sentence": "%s",
    "formula": "{\\parskip=0pt\\leftskip=2em %s\\par}",
    "verdict": "\\medskip{\\large\\bfseries\\boldmath %s\\par}\\nopagebreak",
    "caption": "{\\small %s\\par}\\nopagebreak",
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
            parts.append(_long_table(block))
    body = "\n\n".join(parts)
    return f"{_PREAMBLE}{latex.PACKAGES}{tikz.definitions}\\begin{{document}}\n\n{body}\n\n\\end{{document}}\n"


def _paragraph(block: TextBlock) -> str:
    is_from_user = block.kind in ("title", "note")
    text = latex.plain(block.text) if is_from_user else latex.with_mathematics(block.text.strip())
    if block.text.startswith("  "):
        text = "\\quad " + text
    return _TEMPLATES[block.kind] % text


def _long_table(table: FittedTable) -> str:
    """Return a table that breaks across pages. Its columns have fixed widths, so one run of LaTeX is enough."""
    columns = "".join(
        f"W{{{'r' if is_number else 'l'}}}{{{POINTS_PER_PIXEL * width:.1f}bp}}"
        f"@{{\\hspace{{{POINTS_PER_PIXEL * COLUMN_GAP:.1f}bp}}}}"
        for width, is_number in zip(table.widths, table.are_numbers, strict=True)
    ).rpartition("@")[0]
    lines = [
        *_lines(table.header),
        r"\hline\noalign{\vskip2pt}\endhead",
        *(line for row in table.rows for line in _lines(row)),
    ]
    body = "".join(f"  {line}\n" for line in lines)
    return f"{{\\footnotesize\n\\begin{{longtable}}[l]{{{columns}}}\n{body}\\end{{longtable}}}}"


def _lines(row: FittedRow) -> Iterator[str]:
    """Yield a row of LaTeX for each line of a row. A page does not end inside it, or after a heading."""
    for number in range(row.line_count):
        cells = [
            latex.with_mathematics(cell.lines[number]) + (cell.padding and rf"\hphantom{{{cell.padding}}}")
            if number < len(cell.lines)
            else ""
            for cell in row.cells
        ]
        if row.is_heading:
            yield rf"\rlap{{\itshape {cells[0]}}} \\*"
        else:
            yield " & ".join(cells) + (r" \\*" if number + 1 < row.line_count else r" \\[2pt]")
