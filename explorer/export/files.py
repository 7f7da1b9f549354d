"""Figures, tables and reports to files, each by the writer that the file's suffix names.

Everything is made before anything is written, and each file is replaced whole. The exports raise `InputError` for a
request that cannot be met, and `OSError` if a file cannot be written.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from explorer.export import qt_process
from explorer.export.beamer import beamer_of, for_beamer
from explorer.export.figure import ExportFrame, ExportOptions, ExportStep, FigureLayout, export_frames, frames_of
from explorer.export.fixed_axes import views_holding
from explorer.export.report.blocks import Block
from explorer.export.report.contents import blocks_of
from explorer.export.report.latex import latex_report
from explorer.export.svg import svg_of
from explorer.export.tables import SPREADSHEET_FORMATS, as_csv, as_latex, export_answer
from explorer.export.tikz import tikz_of
from explorer.figures.table import Table
from explorer.formats.errors import InputError, quoted
from explorer.formats.saving import write_all_atomically
from explorer.walkthrough.base import Walkthrough

FIGURE_FORMATS = {"svg": "SVG", "pdf": "PDF", "png": "PNG", "tex": "TikZ or Beamer", "gif": "Animated GIF"}
STILL_FORMATS = {"svg": "SVG", "pdf": "PDF", "png": "PNG", "tex": "TikZ"}
TABLE_FORMATS = {"csv": "CSV", "tex": "LaTeX"}
REPORT_FORMATS = {"pdf": "PDF", "tex": "LaTeX"}
ANSWER_FORMATS = REPORT_FORMATS | SPREADSHEET_FORMATS
MAX_STEPS = 300
_FRAMES_PER_TRANSITION = 8
_STEP_DURATION, _LAST_DURATION, _TRANSITION_DURATION = 1800, 3500, 50  # milliseconds
_VALUE_DURATION, _TURN_DURATION = 120, 1200


def export_figure(
    walkthrough: Walkthrough, indices: Sequence[int], export_options: ExportOptions, path: Path
) -> list[Path]:
    """Write the figures of these steps, and return the paths written.

    Several steps make pages, overlays, frames or numbered files, whichever the format has.
    """
    kind = format_of(path, list(FIGURE_FORMATS))
    if len(indices) > MAX_STEPS:
        raise InputError(
            f"This run has {len(indices):,} steps, and at most {MAX_STEPS} go in one export.", "Choose one."
        )
    in_betweens = _FRAMES_PER_TRANSITION if kind == "gif" and len(indices) > 1 else 0
    is_beamer = kind == "tex" and (len(indices) > 1 or export_options.page_kind != "figure")
    if is_beamer:
        export_options = for_beamer(export_options)
    frames = list(export_frames(walkthrough, indices, export_options, in_betweens))
    if is_beamer:
        contents = [beamer_of(frames).encode()]
    elif kind == "gif":
        durations = [_TRANSITION_DURATION if frame.is_in_between else _STEP_DURATION for frame in frames[:-1]]
        contents = _gif(frames, [*durations, _LAST_DURATION])
    else:
        contents = _stills([frame.figure_layout for frame in frames], kind)
    paths = [path] if len(contents) == 1 else numbered(path, len(contents))
    write_all_atomically(dict(zip(paths, contents, strict=True)))
    return paths


def export_animation(title: str, steps: Sequence[ExportStep], export_options: ExportOptions, path: Path) -> None:
    """Write the states of a changing problem as a GIF, on axes that hold them all.

    It lingers at both ends, and wherever the colours of the words change, as they do with the verdict.
    """
    format_of(path, ["gif"])
    views = views_holding(steps, export_options.views)
    frames = list(frames_of(title, steps, replace(export_options, views=views, page_kind="page")))
    roles = [{paragraph.role for paragraph in step.text.paragraphs} for step in steps]
    durations = [_TURN_DURATION, *(_VALUE_DURATION if old == new else _TURN_DURATION for old, new in pairwise(roles))]
    write_all_atomically({path: _gif(frames, [*durations[:-1], _STEP_DURATION])[0]})


def _gif(frames: Sequence[ExportFrame], durations: Sequence[int]) -> list[bytes]:
    figure_layouts = (frame.figure_layout for frame in frames)
    return qt_process.run_writer(qt_process.GIF, list(zip(figure_layouts, durations, strict=True)))


def export_layout(figure_layout: FigureLayout, path: Path) -> None:
    """Write one figure that belongs to no walkthrough."""
    write_all_atomically({path: _stills([figure_layout], format_of(path, list(STILL_FORMATS)))[0]})


def export_table(table: Table, path: Path) -> None:
    """Write a table as CSV or LaTeX."""
    if format_of(path, list(TABLE_FORMATS)) == "csv":
        contents = as_csv(table).encode("utf-8-sig")  # without the mark, Excel takes it for the local code page
    else:
        contents = as_latex(table).encode()
    write_all_atomically({path: contents})


def _stills(figure_layouts: Sequence[FigureLayout], kind: str) -> list[bytes]:
    """Return a file for each figure, or one PDF with a page for each."""
    if kind in ("svg", "tex"):
        writer = svg_of if kind == "svg" else tikz_of
        return [writer(figure_layout).encode() for figure_layout in figure_layouts]
    return qt_process.run_writer(qt_process.PNG if kind == "png" else qt_process.PDF, figure_layouts)


def export_report(walkthrough: Walkthrough, export_options: ExportOptions, path: Path, title: str = "") -> list[Path]:
    """Write the report as PDF or LaTeX, or its tables as a spreadsheet, and return the paths written."""
    title = title or walkthrough.problem.title or "Untitled model"
    if format_of(path, list(ANSWER_FORMATS)) in SPREADSHEET_FORMATS:
        return export_answer(walkthrough, path, title)
    export_blocks(title, {path: blocks_of(walkthrough, export_options, title)})
    return [path]


def export_blocks(title: str, documents: Mapping[Path, Iterable[Block]]) -> None:
    """Write the blocks of each document to its path, as PDF or LaTeX."""
    contents = {}
    for path, blocks in documents.items():
        if format_of(path, list(REPORT_FORMATS)) == "tex":
            contents[path] = latex_report(blocks).encode()
        else:
            (contents[path],) = qt_process.run_writer(qt_process.PDF_REPORT, title, list(blocks))
    write_all_atomically(contents)


def numbered(path: Path, count: int) -> list[Path]:
    """Return `count` paths like a-01.svg, a-02.svg, padded so that they sort in order."""
    return [path.with_stem(f"{path.stem}-{number:0{len(str(count))}}") for number in range(1, count + 1)]


def format_of(path: Path, known: Sequence[str]) -> str:
    """Return the path's suffix in lower case without the dot. Raise `InputError` if it is not a known one."""
    if (kind := path.suffix.lower().removeprefix(".")) not in known:
        raise InputError(f"{quoted(path.name)} does not end in a known format.", f"Use .{', .'.join(known)}.")
    return kind
