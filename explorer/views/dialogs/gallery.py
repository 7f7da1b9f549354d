"""The examples as a course, with thumbnails. A lecturer's own folders are further chapters."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from threading import Event, Thread
from typing import Any

from PySide6.QtCore import QSettings, QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QImage, QPixmap, QResizeEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from explorer.analyses.registry import ANALYSES, DEFAULT_ANALYSIS, analysis_to_open
from explorer.analyses.result import walkthrough_of
from explorer.engine.control import AnalysisStopped, Cancelled, run_limits
from explorer.export.figure import ExportOptions, diagrams_of, layout_figure
from explorer.export.rendering import image_of
from explorer.figures.scene import Scene, Text
from explorer.figures.style import Role
from explorer.figures.theme import Theme
from explorer.formats.errors import InputError
from explorer.formats.examples import Example, bundled_examples, examples_in
from explorer.formats.ofc.reader import parse
from explorer.views.services.files import Files
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.prose import Paragraph, Prose
from explorer.views.widgets.style import resize_to_fit

_THUMBNAIL = QSize(220, 105)  # at its smallest
_GAP = 16
_SECONDS_PER_THUMBNAIL = 3.0


def thumbnail(example: Example, theme: Theme) -> QImage:
    """Return the verdict's plots without their text. Raises `InputError` for bad text, or if there is no plot."""
    problem, options = parse(example.text), ExportOptions(theme=theme, dpi=168)
    analysis = ANALYSES[analysis_to_open(problem, example.analysis or DEFAULT_ANALYSIS)]
    walkthrough = walkthrough_of(analysis.answer(problem))
    verdict_page = walkthrough.page(len(walkthrough.step_names) - 1)
    without_legends: dict[str, Any] = {
        side: replace(diagram, legend=()) for side, diagram in verdict_page.plots.items()
    }
    figure_layout = layout_figure("", diagrams_of(replace(verdict_page, **without_legends), options), options)
    panels = tuple(panel._replace(scene=_without_text(panel.scene)) for panel in figure_layout.panels)
    return image_of(replace(figure_layout, panels=panels))


def _without_text(scene: Scene) -> Scene:
    return replace(scene, elements=tuple(element for element in scene.elements if not isinstance(element, Text)))


def _icon(picture: QPixmap) -> QIcon:
    """Return an icon that keeps its colours when it is selected."""
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon


def _preview_errors(example: Example) -> list[str]:
    """Return the reason why an example has no thumbnail, if its text is to blame."""
    if not example.text:
        return ["There is no preview: the file is empty, long or unreadable."]
    try:
        parse(example.text)
    except InputError as error:
        return [f"There is no preview: {error}"]
    return []


class ThumbnailGrid(QListWidget):
    """Shows its items in as many columns as make them largest. It scrolls only if they would get too small."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Examples")
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setMovement(QListWidget.Movement.Static)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWordWrap(True)

    def fill_page(self) -> None:
        """Size the cells and their thumbnails for the present items and room."""
        count = max(self.count(), 1)
        # The view keeps room for a scroll bar whether it shows one or not.
        room = self.maximumViewportSize() - QSize(self.verticalScrollBar().sizeHint().width() + 4, 2)
        around = QSize(_GAP, 2 * self.fontMetrics().height() + _GAP)
        smallest = _THUMBNAIL + around

        def cell_for(columns: int) -> QSize:
            height = room.height() // math.ceil(count / columns)
            return QSize(room.width() // columns, height)

        def thumbnail_in(cell: QSize) -> QSize:
            return _THUMBNAIL.scaled((cell - around).expandedTo(QSize(1, 1)), Qt.AspectRatioMode.KeepAspectRatio)

        most_columns = max(1, min(count, room.width() // smallest.width()))
        cell = max(map(cell_for, range(most_columns, 0, -1)), key=lambda cell: thumbnail_in(cell).width())
        cell = cell.expandedTo(smallest)
        self.setIconSize(thumbnail_in(cell))
        self.setGridSize(cell)
        for row in range(self.count()):
            self.item(row).setSizeHint(QSize(cell.width(), self.iconSize().height() + around.height()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fill_page()
        super().resizeEvent(event)


class Gallery(QDialog):
    """Lists the examples by chapter, and draws their thumbnails on another thread."""

    _drawn = Signal(object, QImage)

    def __init__(self, parent: QWidget, workspace: Workspace, files: Files) -> None:
        super().__init__(parent)
        self._workspace, self._files = workspace, files
        self._chapters: list[list[Example]] = []
        self._cancel, self._thread = Event(), Thread()
        self.setWindowTitle("Gallery")
        self.chapters, self.examples, self.note = QListWidget(), ThumbnailGrid(), Prose("About the example")
        self.chapters.setAccessibleName("Chapters")
        self.chapters.setFixedWidth(290)
        self.chapters.setSpacing(4)
        self.chapters.setWordWrap(True)
        self.note.setFixedHeight(6 * self.fontMetrics().height())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Close)
        buttons.addButton("&Add a Folder…", QDialogButtonBox.ButtonRole.ResetRole).clicked.connect(self._choose_folder)
        self._forget = buttons.addButton("&Forget This Folder", QDialogButtonBox.ButtonRole.ResetRole)
        right, columns, layout = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        right.addWidget(self.examples)
        right.addWidget(self.note)
        columns.addWidget(self.chapters)
        columns.addLayout(right)
        layout.addLayout(columns)
        layout.addWidget(buttons)
        resize_to_fit(self, 1210, 720)
        self._forget.clicked.connect(self._forget_folder)
        self.chapters.currentRowChanged.connect(self._show_chapter)
        self.examples.currentRowChanged.connect(self._describe)
        self.examples.itemDoubleClicked.connect(self._open)
        buttons.accepted.connect(self._open)
        buttons.rejected.connect(self.reject)
        self._drawn.connect(self._set_thumbnail)
        self.finished.connect(self.stop_drawing)
        self._list_chapters(0)

    def add_folder(self, folder: str) -> None:
        """Remember a folder as the last chapter, and show it."""
        folders = [*(other for other in self._folders if other != folder), folder]
        QSettings().setValue("gallery/folders", "\n".join(folders))
        self._list_chapters(-1)

    def stop_drawing(self) -> None:
        """Cancel the thumbnails and wait for their thread to end."""
        self._cancel.set()
        if self._thread.is_alive():
            self._thread.join()

    @property
    def _folders(self) -> list[str]:
        return str(QSettings().value("gallery/folders", "")).splitlines()

    @property
    def _shown(self) -> list[Example]:
        return self._chapters[self.chapters.currentRow()] if self.chapters.currentRow() >= 0 else []

    def _list_chapters(self, current: int) -> None:
        by_chapter = groupby(bundled_examples(), lambda example: example.chapter)
        course = {title: list(examples) for title, examples in by_chapter}
        self.chapters.clear()
        self._chapters = [*course.values(), *(examples_in(Path(folder)) for folder in self._folders)]
        self.chapters.addItems([f"{number}. {title}" for number, title in enumerate(course, 1)])
        self.chapters.addItems([Path(folder).name or folder for folder in self._folders])
        self.chapters.setCurrentRow(current % len(self._chapters))

    def _show_chapter(self, row: int) -> None:
        self.stop_drawing()
        self.examples.clear()
        self._forget.setVisible(row >= len(self._chapters) - len(self._folders))
        blank = QPixmap(_THUMBNAIL * 6)
        blank.fill(QColor(self._workspace.theme.paper))
        for example in self._shown:
            QListWidgetItem(_icon(blank), example.title, self.examples)
        self.examples.fill_page()
        self.examples.setCurrentRow(0)
        self._describe(self.examples.currentRow())
        self._cancel = Event()
        self._thread = Thread(target=self._draw, args=(self._shown, self._cancel), name="analysis", daemon=True)
        self._thread.start()

    def _draw(self, examples: list[Example], cancel: Event) -> None:
        for example in examples:
            with suppress(InputError, AnalysisStopped, Cancelled), run_limits(_SECONDS_PER_THUMBNAIL, cancel):
                self._drawn.emit(example, thumbnail(example, self._workspace.theme))

    def _set_thumbnail(self, example: Example, image: QImage) -> None:
        if example in self._shown:
            self.examples.item(self._shown.index(example)).setIcon(_icon(QPixmap.fromImage(image)))

    def _describe(self, row: int) -> None:
        paragraphs = [Paragraph("This folder holds no .ofc file.")]
        if 0 <= row < len(self._shown):
            example = self._shown[row]
            paragraphs = [Paragraph(example.title, is_heading=True), *map(Paragraph, example.note.split("\n\n"))]
            paragraphs += [Paragraph(error, Role.WITNESS) for error in _preview_errors(example)]
        self.note.write(paragraphs, self._workspace.theme)

    def _open(self) -> None:
        if 0 <= (row := self.examples.currentRow()) < len(self._shown):
            example = self._shown[row]
            self.accept()
            self._files.open_example(example)

    def _choose_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "A folder of .ofc files"):
            self.add_folder(folder)

    def _forget_folder(self) -> None:
        folders = self._folders
        del folders[self.chapters.currentRow() - len(self._chapters)]
        QSettings().setValue("gallery/folders", "\n".join(folders))
        self._list_chapters(0)
