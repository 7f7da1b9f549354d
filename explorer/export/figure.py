"""One or two plots on a page of a chosen size, ready for any writer."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from explorer.engine.control import checkpoint
from explorer.figures.camera import View
from explorer.figures.diagram import Diagram, PolyhedronItem
from explorer.figures.geometry2d import XY
from explorer.figures.layout.autoscale import fit
from explorer.figures.layout.compose import MIN_WIDTH, RenderOptions, lay_out
from explorer.figures.reduction import DimensionReduction, reduce_diagram, suitable_reduction
from explorer.figures.scene import Scene
from explorer.figures.style import Role
from explorer.figures.text_metrics import FONT_SIZE
from explorer.figures.theme import LIGHT, Theme
from explorer.formats.errors import InputError, quoted
from explorer.walkthrough.base import Page, Selection, Walkthrough

POINTS_PER = {"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72.0, "pt": 1.0}
VIEWS = {"both": ("plans", "range"), "plans": ("plans",), "range": ("range",)}
TEXT_SIZES = (5, 40)  # points
RESOLUTIONS = (30, 2400)  # dots per inch
_MAX_WIDTH = 100 * POINTS_PER["cm"]
_MIN_WIDTH_SIDE_BY_SIDE = 560.0  # pixels; below this, two plots are stacked
_PLOT_ASPECT, _CHART_ASPECT = 0.94, 0.55


class Preset(NamedTuple):
    """The width and text size, both in points, that suit one use of a figure."""

    width: float
    text_size: float


PRESETS = {
    "Full page": Preset(16 * POINTS_PER["cm"], 8),
    "Journal column": Preset(8.5 * POINTS_PER["cm"], 8),
    "16:9 slide": Preset(30 * POINTS_PER["cm"], 14),
}


@dataclass(frozen=True)
class ExportOptions:
    """What a figure shows and how it looks. Raises `InputError` for a size that cannot be drawn.

    A side is "plans", "range", or the name of a chart's tab. Views, reductions and moved labels are given by side.
    """

    sides: Sequence[str] = VIEWS["both"]
    width: float = PRESETS["Full page"].width
    text_size: float = PRESETS["Full page"].text_size
    theme: Theme = LIGHT
    dpi: int = 300
    is_transparent: bool = False
    is_snippet: bool = False  # LaTeX without a preamble
    hidden: Collection[Role] = ()  # the layers to leave out
    selection: Selection = field(default_factory=Selection)
    views: Mapping[str, View] = field(default_factory=dict)
    reductions: Mapping[str, DimensionReduction] = field(default_factory=dict)
    moved: Mapping[str, Mapping[str, XY]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not TEXT_SIZES[0] <= self.text_size <= TEXT_SIZES[1]:
            raise InputError("The text size must be from {} to {} points.".format(*TEXT_SIZES))
        if not RESOLUTIONS[0] <= self.dpi <= RESOLUTIONS[1]:
            raise InputError("The resolution must be from {} to {} dots per inch.".format(*RESOLUTIONS))
        if not MIN_WIDTH * self.scale <= self.width <= _MAX_WIDTH:
            least, most = (points / POINTS_PER["cm"] for points in (MIN_WIDTH * self.scale, _MAX_WIDTH))
            raise InputError(f"With text of this size, the width must be from {least + 0.05:.1f} to {most:g} cm.")

    @property
    def scale(self) -> float:
        """Points per pixel. It follows from the text size alone, so that text keeps its size at any width."""
        return self.text_size / FONT_SIZE


class Panel(NamedTuple):
    """One diagram of a figure, with the position of its top left corner."""

    side: str
    corner: XY
    scene: Scene


@dataclass(frozen=True, eq=False)
class FigureLayout:
    """A figure that is ready to be written, measured in the pixels of its scenes."""

    title: str
    width: float
    height: float
    panels: tuple[Panel, ...]
    export_options: ExportOptions


def read_length(text: str) -> float:
    """Return a length with a unit in points.

    >>> read_length("2 in")
    144.0
    """
    if not (found := re.fullmatch(r"\s*([0-9]{1,6}(?:[.,][0-9]{0,9})?)\s*(cm|mm|in|pt)\s*", text)):
        raise InputError(f"{quoted(text)} is not a length.", "Write it like 8.5cm or 3.3in.")
    return float(found[1].replace(",", ".")) * POINTS_PER[found[2]]


def layout_figure(
    title: str, diagrams: Mapping[str, Diagram], options: ExportOptions, progress: float = 1.0, min_panels: int = 1
) -> FigureLayout:
    """Arrange diagrams of at most three dimensions side by side, or stacked if the figure is narrow.

    `progress` says how far a cut has swept in, from 0 to 1. The figure has room for at least `min_panels` diagrams.
    Raises `InputError` if there is no diagram.
    """
    if not diagrams:
        raise _nothing_to_draw()
    width, n_panels = options.width / options.scale, max(len(diagrams), min_panels)
    columns = n_panels if width >= _MIN_WIDTH_SIDE_BY_SIDE else 1
    is_chart = all(diagram.is_chart for diagram in diagrams.values())
    panel_width = width / columns
    panel_height = panel_width * (_CHART_ASPECT if is_chart else _PLOT_ASPECT)
    panels: list[Panel] = []
    for index, (side, diagram) in enumerate(diagrams.items()):
        rendering = RenderOptions(() if is_chart else options.hidden, progress, options.moved.get(side, {}))
        scene = lay_out(diagram, options.views.get(side) or fit(diagram), panel_width, panel_height, rendering)
        row, column = divmod(index, columns)
        panels.append(Panel(side, (column * panel_width, row * scene.height), scene))
    return FigureLayout(title, width, n_panels // columns * panels[-1].scene.height, tuple(panels), options)


def _nothing_to_draw() -> InputError:
    return InputError("There is nothing to draw: the plot asked for does not exist here.", "A report has the text.")


def diagrams_of(page: Page, options: ExportOptions, caption: str = "") -> dict[str, Diagram]:
    """Return the wanted diagrams that the page has, in drawable dimensions. The last one gets the caption."""
    diagrams = {
        side: reduce_diagram(suitable_reduction(whole, options.reductions.get(side)), whole)
        for side, whole in _whole_diagrams(page, options.sides)
    }
    if caption and diagrams:
        side, last = diagrams.popitem()
        diagrams[side] = replace(last, caption=" · ".join(filter(None, [caption, last.caption])))
    return diagrams


def _whole_diagrams(page: Page, sides: Sequence[str]) -> Iterator[tuple[str, Diagram]]:
    for side in sides:
        if side in page.plots:
            yield side, page.plots[side]
        elif side in page.details and isinstance(chart := page.details[side](), Diagram):
            yield side, chart


def steps_with(walkthrough: Walkthrough, options: ExportOptions) -> list[int]:
    """Return the indices of the steps that have at least one of the wanted diagrams."""
    indices = []
    for index in range(len(walkthrough.step_names)):
        checkpoint()
        if any(_whole_diagrams(walkthrough.page(index, options.selection), options.sides)):
            indices.append(index)
    return indices


class ExportFrame(NamedTuple):
    """One picture of an export: a step, or a moment of the transition to it."""

    page: Page
    figure_layout: FigureLayout
    is_in_between: bool = False


def export_frames(
    walkthrough: Walkthrough, indices: Sequence[int], options: ExportOptions, in_betweens: int = 0
) -> Iterator[ExportFrame]:
    """Yield a figure for each of these steps that has something to draw. Raises `InputError` if none has.

    Several steps share their size and axes, and carry their headings. `in_betweens` adds frames to each transition.
    """
    steps: list[tuple[Page, dict[str, Diagram]]] = []
    for index in indices:
        checkpoint()
        page = walkthrough.page(index, options.selection)
        if diagrams := diagrams_of(page, options, page.heading if len(indices) > 1 else ""):
            steps.append((page, diagrams))
    if not steps:
        raise _nothing_to_draw()
    title, n_panels = walkthrough.problem.title, max(len(diagrams) for _, diagrams in steps)
    views: dict[tuple[str, tuple[str, ...]], View] = {}
    for page, diagrams in steps:
        checkpoint()
        for side, diagram in diagrams.items():
            if (side, diagram.axes) not in views:  # a chart may show another number at each step
                views[side, diagram.axes] = options.views.get(side) or fit(diagram)
        fixed = replace(options, views={side: views[side, diagram.axes] for side, diagram in diagrams.items()})
        if any(map(has_transition, diagrams.values())):
            for frame in range(in_betweens):
                yield ExportFrame(page, layout_figure(title, diagrams, fixed, frame / in_betweens, n_panels), True)
        yield ExportFrame(page, layout_figure(title, diagrams, fixed, min_panels=n_panels))


def has_transition(diagram: Diagram) -> bool:
    """Return whether a cut sweeps in when the diagram appears."""
    return any(isinstance(item, PolyhedronItem) and item.sweep for item in diagram.items)
