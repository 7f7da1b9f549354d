"""The formats that Qt's painter makes: PNG, GIF and PDF. None needs a screen."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

from PIL import Image
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QPageSize, QPainter, QPdfWriter

from explorer.engine.control import checkpoint
from explorer.export.figure import Plate
from explorer.export.painting import paint
from explorer.formats.errors import InputError

MOST_PIXELS = 150_000_000
GIF_PIXELS = 1200  # in width, at most
_PDF_RESOLUTION = 720
_PAUSE, _LAST_PAUSE, _FRAME = 1800, 3500, 50  # milliseconds


@cache
def ensure_application() -> object:
    """Fonts need one. The cache keeps it alive."""
    return QGuiApplication.instance() or QGuiApplication(["ofc-explorer", "-platform", "offscreen"])


def paint_plate(painter: QPainter, plate: Plate) -> None:
    """In the figure's own pixels."""
    theme = plate.setup.theme
    if not plate.setup.is_transparent:
        painter.fillRect(QRectF(0, 0, plate.width + 1, plate.height + 1), QColor(theme.paper))
    for _, corner, scene in plate.panels:
        painter.save()
        painter.translate(*corner)
        paint(painter, scene.elements, theme)
        painter.restore()


def image_of(plate: Plate) -> QImage:
    ensure_application()
    factor = plate.setup.scale * plate.setup.dpi / 72
    width, height = round(plate.width * factor), round(plate.height * factor)
    if width * height > MOST_PIXELS:
        raise InputError(f"The image would have {width} × {height} pixels.", "Choose a lower resolution or width.")
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.scale(factor, factor)
        paint_plate(painter, plate)
    image.setDotsPerMeterX(round(plate.setup.dpi / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def pngs_of(plates: Iterable[Plate]) -> list[bytes]:
    return [_png_of(plate) for plate in plates]


def _png_of(plate: Plate) -> bytes:
    checkpoint()
    buffer = QBuffer()
    image_of(plate).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def gif_of(plates: Iterable[tuple[Plate, bool]]) -> bytes:
    """Each figure comes with whether it is a frame of a transition, which is shown only briefly."""
    frames, durations = [], []
    for plate, is_in_between in plates:
        checkpoint()
        dpi = min(plate.setup.dpi, round(GIF_PIXELS * 72 / plate.setup.width))
        image = image_of(replace(plate, setup=replace(plate.setup, dpi=dpi, is_transparent=False)))
        pixels = image.convertToFormat(QImage.Format.Format_RGBA8888)
        colours = Image.frombytes("RGBA", (image.width(), image.height()), bytes(pixels.constBits())).convert("RGB")
        frames.append(colours.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE))
        durations.append(_FRAME if is_in_between else _PAUSE)
    file = io.BytesIO()
    frames[0].save(
        file, "GIF", save_all=True, append_images=frames[1:], duration=[*durations[:-1], _LAST_PAUSE], loop=0
    )
    return file.getvalue()


@contextmanager
def pdf_pages(buffer: QBuffer, title: str, points: QSizeF, scale: float) -> Iterator[tuple[QPdfWriter, QPainter]]:
    """A painter whose unit is `scale` points."""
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


def pdf_of(plates: Sequence[Plate]) -> bytes:
    first, buffer = plates[0], QBuffer()
    scale = first.setup.scale
    with pdf_pages(buffer, first.title, QSizeF(first.width * scale, first.height * scale), scale) as (writer, painter):
        for plate in plates:
            if plate is not first:
                writer.newPage()
            paint_plate(painter, plate)
    return bytes(buffer.data().data())
