"""The writers that paint the scenes of a figure with Qt: PNG, GIF and PDF. None needs a screen."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

from PIL import Image
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QPageSize, QPainter, QPdfWriter

from explorer.engine.control import checkpoint, report_progress
from explorer.export.figure import SLIDE_SHAPE, FigureLayout
from explorer.export.painting import paint
from explorer.formats.errors import InputError

MAX_PIXELS = 150_000_000
GIF_PIXELS = 1200  # in width, at most
_PDF_RESOLUTION = 720


@cache
def ensure_application() -> object:
    """Return Qt's application object, which fonts need. If one has to be made, the cache keeps it alive."""
    return QGuiApplication.instance() or QGuiApplication(["ofc-explorer", "-platform", "offscreen"])


def paint_figure(painter: QPainter, figure_layout: FigureLayout) -> None:
    """Paint the background and every panel of a figure, in the figure's own pixels."""
    theme = figure_layout.export_options.theme
    if not figure_layout.export_options.is_transparent:
        painter.fillRect(QRectF(0, 0, figure_layout.width + 1, figure_layout.height + 1), QColor(theme.paper))
    for _, corner, scene in figure_layout.panels:
        painter.save()
        painter.translate(*corner)
        paint(painter, scene.elements, theme)
        painter.restore()


def _magnification(figure_layout: FigureLayout, per_inch: float) -> float:
    """Return the dots of a file for each pixel of a figure. Files count whole dots, so a slide's width is rounded."""
    options = figure_layout.export_options
    dots = options.width * per_inch / 72
    if options.page_kind == "slide":
        dots = SLIDE_SHAPE[0] * round(dots / SLIDE_SHAPE[0])
    return dots / figure_layout.width


def image_of(figure_layout: FigureLayout) -> QImage:
    """Return a figure as an image at its resolution. Raise `InputError` if that would be too large."""
    ensure_application()
    factor = _magnification(figure_layout, figure_layout.export_options.dpi)
    width, height = round(figure_layout.width * factor), round(figure_layout.height * factor)
    if width * height > MAX_PIXELS:
        raise InputError(f"The image would have {width} × {height} pixels.", "Choose a lower resolution or width.")
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.scale(factor, factor)
        paint_figure(painter, figure_layout)
    image.setDotsPerMeterX(round(figure_layout.export_options.dpi / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def pngs_of(figure_layouts: Iterable[FigureLayout]) -> list[bytes]:
    """Return the contents of a PNG file for each figure."""
    return [_png_of(figure_layout) for figure_layout in figure_layouts]


def _png_of(figure_layout: FigureLayout) -> bytes:
    checkpoint()
    buffer = QBuffer()
    image_of(figure_layout).save(buffer, "PNG")  # type: ignore[call-overload]  # the stubs wrongly ask for bytes
    return bytes(buffer.data().data())


def gif_of(figure_layouts: Sequence[tuple[FigureLayout, int]]) -> bytes:
    """Return an animated GIF. Each figure comes with the milliseconds for which it is shown."""
    frames: list[Image.Image] = []
    for figure_layout, _ in figure_layouts:
        report_progress(f"picture {len(frames) + 1} of {len(figure_layouts)}")
        frames.append(_gif_frame(figure_layout))
    durations = [duration for _, duration in figure_layouts]
    file = io.BytesIO()
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
    return file.getvalue()


def _gif_frame(figure_layout: FigureLayout) -> Image.Image:
    """Return a figure as an opaque image with a palette, about `GIF_PIXELS` wide at most."""
    options = figure_layout.export_options
    dpi = min(options.dpi, round(GIF_PIXELS * 72 / options.width))
    image = image_of(replace(figure_layout, export_options=replace(options, dpi=dpi, is_transparent=False)))
    pixels = image.convertToFormat(QImage.Format.Format_RGBA8888)
    colours = Image.frombytes("RGBA", (image.width(), image.height()), bytes(pixels.constBits())).convert("RGB")
    return colours.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)


@contextmanager
def pdf_pages(buffer: QBuffer, title: str, points: QSizeF, scale: float) -> Iterator[tuple[QPdfWriter, QPainter]]:
    """Open a PDF in the buffer, with pages of this size, and yield its writer and a painter in `scale` points."""
    ensure_application()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("OFC Explorer")
    writer.setResolution(_PDF_RESOLUTION)
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        painter.scale(scale * _PDF_RESOLUTION / 72, scale * _PDF_RESOLUTION / 72)
        yield writer, painter


def pdf_of(figure_layouts: Sequence[FigureLayout]) -> bytes:
    """Return a PDF with a page for each figure, all of the size of the first."""
    first, buffer = figure_layouts[0], QBuffer()
    scale = _magnification(first, 72)
    with pdf_pages(buffer, first.title, QSizeF(first.width * scale, first.height * scale), scale) as (writer, painter):
        for figure_layout in figure_layouts:
            if figure_layout is not first:
                writer.newPage()
            paint_figure(painter, figure_layout)
    return bytes(buffer.data().data())
