"""Figures and reports to files. Everything is made before anything is written, and each file is replaced whole."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from explorer.export.figure import Plate, Setup, shots
from explorer.export.report import Block, blocks_of
from explorer.export.report_latex import latex_report
from explorer.export.svg import svg_of
from explorer.export.tables import as_csv, as_latex
from explorer.export.tikz import beamer_of, tikz_of
from explorer.figures.story import Story
from explorer.figures.table import Table
from explorer.formats.errors import InputError, quoted
from explorer.formats.saving import write_all_atomically

FIGURE_FORMATS = {"svg": "SVG", "pdf": "PDF", "png": "PNG", "tex": "TikZ or Beamer", "gif": "Animated GIF"}
STILL_FORMATS = {"svg": "SVG", "pdf": "PDF", "png": "PNG", "tex": "TikZ"}
TABLE_FORMATS = {"csv": "CSV", "tex": "LaTeX"}
REPORT_FORMATS = {"pdf": "PDF", "tex": "LaTeX"}
MOST_STEPS = 300
_FRAMES_PER_TRANSITION = 8


def export_figure(story: Story, indices: Sequence[int], setup: Setup, path: Path) -> list[Path]:
    """Several steps make pages, overlays, frames or numbered files, whichever the format has. Raises OSError."""
    kind = format_of(path, list(FIGURE_FORMATS))
    if len(indices) > MOST_STEPS:
        raise InputError(
            f"This run has {len(indices):,} steps, and at most {MOST_STEPS} go in one export.", "Choose one."
        )
    taken = shots(story, indices, setup, _FRAMES_PER_TRANSITION if kind == "gif" and len(indices) > 1 else 0)
    if kind == "tex" and len(indices) > 1:
        contents = [beamer_of(list(taken)).encode()]
    elif kind in ("gif", "pdf"):
        with _needing_qt():
            from explorer.export.rendering import gif_of, pdf_of
        contents = [gif_of(taken) if kind == "gif" else pdf_of([shot.plate for shot in taken])]
    else:
        contents = [_still(shot.plate, kind) for shot in taken]
    paths = [path] if len(contents) == 1 else numbered(path, len(contents))
    write_all_atomically(dict(zip(paths, contents, strict=True)))
    return paths


def export_plate(plate: Plate, path: Path) -> None:
    """One figure that belongs to no story. Raises OSError."""
    write_all_atomically({path: _still(plate, format_of(path, list(STILL_FORMATS)))})


def export_table(table: Table, path: Path) -> None:
    """Raises OSError."""
    written = as_csv if format_of(path, list(TABLE_FORMATS)) == "csv" else as_latex
    write_all_atomically({path: written(table).encode()})


def _still(plate: Plate, kind: str) -> bytes:
    if kind in ("svg", "tex"):
        return (svg_of(plate) if kind == "svg" else tikz_of(plate)).encode()
    with _needing_qt():
        from explorer.export.rendering import pdf_of, png_of
    return png_of(plate) if kind == "png" else pdf_of([plate])


def export_report(story: Story, setup: Setup, path: Path) -> None:
    export_blocks(story.problem.title, {path: blocks_of(story, setup)})


def export_blocks(title: str, documents: Mapping[Path, Iterable[Block]]) -> None:
    """Raises OSError."""
    contents = {}
    for path, blocks in documents.items():
        if format_of(path, list(REPORT_FORMATS)) == "tex":
            contents[path] = latex_report(blocks).encode()
        else:
            with _needing_qt():
                from explorer.export.report_pdf import pdf_report
            contents[path] = pdf_report(title, blocks)
    write_all_atomically(contents)


def numbered(path: Path, count: int) -> list[Path]:
    return [path.with_stem(f"{path.stem}-{number:0{len(str(count))}}") for number in range(1, count + 1)]


def format_of(path: Path, known: Sequence[str]) -> str:
    if (kind := path.suffix.lower().removeprefix(".")) not in known:
        raise InputError(f"{quoted(path.name)} does not end in a known format.", f"Use .{', .'.join(known)}.")
    return kind


@contextmanager
def _needing_qt() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        remedy = "On Debian or Ubuntu, install libegl1 libgl1 libxkbcommon0 libdbus-1-3 libfontconfig1."
        raise InputError(f"This format needs Qt, which cannot be loaded: {error}.", remedy) from None
