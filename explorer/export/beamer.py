"""The writer of Beamer slides, which shows the steps of a run as TikZ pictures."""

from collections.abc import Sequence

from explorer.export import latex
from explorer.export.figure import POINTS_PER, ExportFrame
from explorer.export.svg import short
from explorer.export.tikz import TikzWriter

_SLIDE_WIDTH, _SLIDE_HEIGHT = 14.6 * POINTS_PER["cm"], 6.0 * POINTS_PER["cm"]  # the room for the picture


def beamer_of(frames: Sequence[ExportFrame]) -> str:
    """Return one Beamer slide with an overlay for each step, as a document or a snippet."""
    writer, first = TikzWriter(), frames[0].figure_layout
    scale = first.export_options.scale
    shrink = min(1.0, _SLIDE_WIDTH / (first.width * scale), _SLIDE_HEIGHT / (first.height * scale))
    overlays = []
    for number, (page, figure_layout, _) in enumerate(frames, 1):
        narration = " ".join(map(latex.with_mathematics, page.narration))
        picture = f"\\centerline{{\\scalebox{{{short(shrink)}}}{{%\n{writer.draw(figure_layout)}}}}}"
        overlays.append(f"\\only<{number}>{{%\n{picture}\n\\smallskip\\scriptsize {narration}\\par}}%\n")
    title = latex.plain(first.title[:200] or "Step by step")
    slide = f"\\begin{{frame}}[t]\n\\frametitle{{{title}}}\n{''.join(overlays)}\\end{{frame}}\n"
    if first.export_options.is_snippet:
        return f"% Needs the beamer class and \\usepackage{{tikz}}.\n{writer.definitions}{slide}"
    return (
        f"\\documentclass[aspectratio=169]{{beamer}}\n{latex.PACKAGES}\\setbeamertemplate{{navigation symbols}}{{}}\n"
        f"{writer.definitions}\\begin{{document}}\n{slide}\\end{{document}}\n"
    )
