"""Figures and reports to files. Everything is made before anything is written, and each file is replaced whole."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from explorer.export import qt_process
from explorer.export.figure import ExportOptions, FigureLayout, export_frames
from explorer.export.report.blocks import Block, blocks_of
from explorer.export.report.latex import latex_report
from explorer.export.svg import svg_of
from explorer.export.tables import as_csv, as_latex
from explorer.export.tikz import beamer_of, tikz_of
from explorer.figures.table import Table
from explorer.formats.errors import InputError, quoted
from explorer.formats.saving import write_all_atomically
from explorer.walkthrough.base import Walkthrough

FIGURE_FORMATS = {"svg": "SVG", "pdf": "PDF", "png": "PNG", "tex": "TikZ or Beamer", "gif": "Animated GIF"}
STILL_FORMATS = {"svg": "SVG", "pdf": "PDF", "png": "PNG", "tex": "TikZ"}
TABLE_FORMATS = {"csv": "CSV", "tex": "LaTeX"}
REPORT_FORMATS = {"pdf": "PDF", "tex": "LaTeX"}
MAX_STEPS = 300
_FRAMES_PER_TRANSITION = 8


def export_figure(walkthrough: Walkthrough, indices: Sequence[int], setup: ExportOptions, path: Path) -> list[Path]:
    """Several steps make pages, overlays, frames or numbered files, whichever the format has. Raises OSError."""
    kind = format_of(path, list(FIGURE_FORMATS))
    if len(indices) > MAX_STEPS:
        raise InputError(
            f"This run has {len(indices):,} steps, and at most {MAX_STEPS} go in one export.", "Choose one."
        )
    taken = export_frames(
        walkthrough, indices, setup, _FRAMES_PER_TRANSITION if kind == "gif" and len(indices) > 1 else 0
    )
    if kind == "tex" and len(indices) > 1:
        contents = [beamer_of(list(taken)).encode()]
    elif kind == "gif":
        contents = qt_process.written_by(qt_process.GIF, [(shot.figure_layout, shot.is_in_between) for shot in taken])
    else:
        contents = _stills([shot.figure_layout for shot in taken], kind)
    paths = [path] if len(contents) == 1 else numbered(path, len(contents))
    write_all_atomically(dict(zip(paths, contents, strict=True)))
    return paths


def export_layout(figure_layout: FigureLayout, path: Path) -> None:
    """One figure that belongs to no story. Raises OSError."""
    write_all_atomically({path: _stills([figure_layout], format_of(path, list(STILL_FORMATS)))[0]})


def export_table(table: Table, path: Path) -> None:
    """Raises OSError."""
    if format_of(path, list(TABLE_FORMATS)) == "csv":
        contents = as_csv(table).encode("utf-8-sig")  # without the mark, Excel takes it for the local code page
    else:
        contents = as_latex(table).encode()
    write_all_atomically({path: contents})


def _stills(figure_layouts: Sequence[FigureLayout], kind: str) -> list[bytes]:
    """Return a file for each figure, or one PDF with a page for each."""
    if kind in ("svg", "tex"):
        written = svg_of if kind == "svg" else tikz_of
        return [written(figure_layout).encode() for figure_layout in figure_layouts]
    return qt_process.written_by(qt_process.PNG if kind == "png" else qt_process.PDF, figure_layouts)


def export_report(walkthrough: Walkthrough, setup: ExportOptions, path: Path) -> None:
    export_blocks(walkthrough.problem.title, {path: blocks_of(walkthrough, setup)})


def export_blocks(title: str, documents: Mapping[Path, Iterable[Block]]) -> None:
    """Raises OSError."""
    contents = {}
    for path, blocks in documents.items():
        if format_of(path, list(REPORT_FORMATS)) == "tex":
            contents[path] = latex_report(blocks).encode()
        else:
            (contents[path],) = qt_process.written_by(qt_process.PDF_REPORT, title, list(blocks))
    write_all_atomically(contents)


def numbered(path: Path, count: int) -> list[Path]:
    return [path.with_stem(f"{path.stem}-{number:0{len(str(count))}}") for number in range(1, count + 1)]


def format_of(path: Path, known: Sequence[str]) -> str:
    if (kind := path.suffix.lower().removeprefix(".")) not in known:
        raise InputError(f"{quoted(path.name)} does not end in a known format.", f"Use .{', .'.join(known)}.")
    return kind
