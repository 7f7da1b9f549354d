"""One or two plots as a bare figure, or on a page or slide with the words of their step, ready for any writer."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal, NamedTuple, TypeAlias

from explorer.engine.control import checkpoint
from explorer.export.page_areas import MARGIN, PageAreas, areas_of_page, areas_of_slide
from explorer.export.page_text import HEADING_HEIGHT, PageText
from explorer.figures.camera import Camera, NamedView, View
from explorer.figures.diagram import Diagram, PolyhedronItem
from explorer.figures.geometry2d import XY, Rect
from explorer.figures.layout.autoscale import fit
from explorer.figures.layout.compose import MIN_HEIGHT, MIN_WIDTH, RenderOptions, lay_out, viewport_of
from explorer.figures.layout.viewpoint import aimed, can_aim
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
SLIDE_SHAPE = (16, 9)
MAX_SLIDE_TEXT_SHARE = FONT_SIZE / _MIN_WIDTH_SIDE_BY_SIDE  # the text size over the width
BEAMER_ROOM = (15.3 * POINTS_PER["cm"], 7.7 * POINTS_PER["cm"])  # under the title of a frame
BEAMER_FONT_WIDTH = 1.15  # Beamer's font and its formulas, over the bundled font

# A figure is bare. A page adds the words of its step, and grows to hold them. A slide holds them in a fixed shape.
# For Beamer, the plots only leave room for them.
PageKind: TypeAlias = Literal["figure", "page", "slide", "beamer"]


class Preset(NamedTuple):
    """The width and text size, both in points, that suit one use of a figure."""

    width: float
    text_size: float
    page_kind: PageKind = "figure"

    @property
    def scale(self) -> float:
        """Points per pixel."""
        return self.text_size / FONT_SIZE


SLIDE = Preset(16 * POINTS_PER["cm"], 8, "slide")  # the page of Beamer; on one of 13⅓ inches, the text has 17 points
PRESETS = {
    "Full page": Preset(16 * POINTS_PER["cm"], 8),
    "Journal column": Preset(8.5 * POINTS_PER["cm"], 8),
    "16:9 slide": SLIDE,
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
    page_kind: PageKind = "figure"
    camera: NamedView | Camera = "auto"  # for the 3-D plots that `views` leaves open

    def __post_init__(self) -> None:
        if not TEXT_SIZES[0] <= self.text_size <= TEXT_SIZES[1]:
            raise InputError("The text size must be from {} to {} points.".format(*TEXT_SIZES))
        if not RESOLUTIONS[0] <= self.dpi <= RESOLUTIONS[1]:
            raise InputError("The resolution must be from {} to {} dots per inch.".format(*RESOLUTIONS))
        min_width = self.scale * (_MIN_WIDTH_SIDE_BY_SIDE if self.page_kind == "slide" else MIN_WIDTH)
        if not min_width <= self.width <= _MAX_WIDTH:
            least, most = (points / POINTS_PER["cm"] for points in (min_width, _MAX_WIDTH))
            raise InputError(f"With text of this size, the width must be from {least + 0.05:.1f} to {most:g} cm.")

    @property
    def scale(self) -> float:
        """Points per pixel. It follows from the text size alone, so that text keeps its size at any width."""
        return self.text_size / FONT_SIZE


class Panel(NamedTuple):
    """One diagram of a figure, or the "heading" or "narration" of a page, with the position of its top left corner."""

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


def layout_figure(title: str, diagrams: Mapping[str, Diagram], options: ExportOptions) -> FigureLayout:
    """Arrange diagrams of at most three dimensions side by side, or stacked if the figure is narrow.

    Raises `InputError` if there is no diagram.
    """
    return next(frames_of(title, [ExportStep(diagrams)], options)).figure_layout


def _nothing_to_draw() -> InputError:
    return InputError("There is nothing to draw: the plot asked for does not exist here.", "A report has the text.")


def diagrams_of(page: Page, options: ExportOptions) -> dict[str, Diagram]:
    """Return the wanted diagrams that the page has, in drawable dimensions."""
    return {
        side: reduce_diagram(suitable_reduction(whole, options.reductions.get(side)), whole)
        for side, whole in _whole_diagrams(page, options.sides)
    }


def _whole_diagrams(page: Page, sides: Sequence[str]) -> Iterator[tuple[str, Diagram]]:
    for side in sides:
        if side in page.plots:
            yield side, page.plots[side]
        elif side in page.details and isinstance(chart := page.details[side](), Diagram):
            yield side, chart


def page_for(walkthrough: Walkthrough, index: int, options: ExportOptions) -> Page:
    """Return the page of a step. That of the verdict also has the wanted charts of the whole answer."""
    page = walkthrough.page(index, options.selection)
    if index < len(walkthrough.step_names) - 1 or set(options.sides) <= set(VIEWS["both"]):
        return page
    charts = {name: make for name, make in walkthrough.charts.items() if name in options.sides}
    return replace(page, details={**page.details, **charts})


def charts_of(walkthrough: Walkthrough, index: int) -> Iterator[str]:
    """Yield the names of a step's charts. At the verdict, those of the whole answer come first."""
    if index == len(walkthrough.step_names) - 1:
        yield from walkthrough.charts
    yield from (name for name, make in walkthrough.page(index).details.items() if isinstance(make(), Diagram))


def telling_chart(walkthrough: Walkthrough) -> tuple[str, ...]:
    """Return the sides that hold just the chart that tells most about the answer, or none if there is no chart."""
    return tuple(islice(charts_of(walkthrough, len(walkthrough.step_names) - 1), 1))


def steps_with(walkthrough: Walkthrough, options: ExportOptions) -> list[int]:
    """Return the indices of the steps that have at least one of the wanted diagrams."""
    indices = []
    for index in range(len(walkthrough.step_names)):
        checkpoint()
        if any(_whole_diagrams(page_for(walkthrough, index, options), options.sides)):
            indices.append(index)
    return indices


class ExportStep(NamedTuple):
    """The diagrams of one step, and the words that its page would carry."""

    diagrams: Mapping[str, Diagram]
    text: PageText = PageText("", "", ())


class ExportFrame(NamedTuple):
    """One picture of an export: a step, or a moment of the transition to it. A bare figure has no text or areas."""

    figure_layout: FigureLayout
    is_in_between: bool = False
    text: PageText | None = None
    areas: PageAreas | None = None


def export_frames(
    walkthrough: Walkthrough, indices: Sequence[int], options: ExportOptions, in_betweens: int = 0
) -> Iterator[ExportFrame]:
    """Yield a figure for each of these steps that has something to draw. Raises `InputError` if none has.

    Only the last page tells the verdict. `in_betweens` adds frames to each transition.
    """
    title, drawn = walkthrough.problem.title, []
    for index in indices:
        checkpoint()
        page = page_for(walkthrough, index, options)
        if diagrams := diagrams_of(page, options):
            drawn.append((page, diagrams))
    steps = [ExportStep(diagrams, PageText.of(page, title, None)) for page, diagrams in drawn[:-1]]
    for page, diagrams in drawn[-1:]:
        steps.append(ExportStep(diagrams, PageText.of(page, title, page.verdict or walkthrough.verdict)))
    return frames_of(title, steps, options, in_betweens)


def frames_of(
    title: str, steps: Sequence[ExportStep], options: ExportOptions, in_betweens: int = 0
) -> Iterator[ExportFrame]:
    """Yield the frames of these steps, which share their size, the places of their plots, and their axes."""
    if not any(step.diagrams for step in steps):
        raise _nothing_to_draw()
    views: dict[tuple[str, tuple[str, ...]], View] = {}
    firsts: dict[str, tuple[Diagram, View]] = {}
    for step in steps:
        checkpoint()
        for side, diagram in step.diagrams.items():
            if (side, diagram.axes) not in views:  # a chart may show another number at each step
                views[side, diagram.axes] = options.views.get(side) or _first_view(diagram, options.camera)
                firsts.setdefault(side, (diagram, views[side, diagram.axes]))
    plots = dict(sorted(firsts.items(), key=lambda pair: pair[0] != "plans"))
    (width, height), places, areas = _arrangement(plots, [step.text for step in steps], options)
    for diagrams, whole_text in steps:
        checkpoint()
        fixed = replace(options, views={side: views[side, diagram.axes] for side, diagram in diagrams.items()})
        text, words = (None, []) if areas is None else _words(whole_text, areas, width, options.page_kind)
        count = in_betweens if any(map(has_transition, diagrams.values())) else 0
        for progress in (*(frame / count for frame in range(count)), 1.0):
            panels = [_panel(side, diagram, places[side], fixed, progress) for side, diagram in diagrams.items()]
            yield ExportFrame(FigureLayout(title, width, height, (*panels, *words), fixed), progress < 1, text, areas)


def _first_view(diagram: Diagram, camera: NamedView | Camera) -> View:
    view = fit(diagram)
    return aimed(view, diagram, camera) if can_aim(diagram, camera) else view


def _arrangement(
    plots: Mapping[str, tuple[Diagram, View]], texts: Sequence[PageText], options: ExportOptions
) -> tuple[XY, dict[str, Rect], PageAreas | None]:
    """Return the size of the figure, the place of each plot, and the areas of the page if it has words."""
    width = options.width / options.scale
    aspect = _CHART_ASPECT if all(diagram.is_chart for diagram, _ in plots.values()) else _PLOT_ASPECT
    if options.page_kind == "beamer":
        room = Rect(0, 0, BEAMER_ROOM[0] / options.scale, BEAMER_ROOM[1] / options.scale)
        areas = areas_of_slide(texts, room, aspect / len(plots), BEAMER_FONT_WIDTH)
        return (areas.plots.width, areas.plots.height), _in_a_row(plots, areas.plots), areas
    if options.page_kind == "slide":
        height = width * SLIDE_SHAPE[1] / SLIDE_SHAPE[0]
        room = Rect(MARGIN, HEADING_HEIGHT, width - MARGIN, height - MARGIN / 2)
        areas = areas_of_slide(texts, room, aspect / len(plots))
        return (width, height), _in_a_row(plots, areas.plots), areas
    top = bottom = HEADING_HEIGHT if options.page_kind == "page" else 0.0
    inset = min(MARGIN, width - MIN_WIDTH) / 2 if options.page_kind == "page" else 0.0
    places: dict[str, Rect] = {}
    for row in [plots] if width >= _MIN_WIDTH_SIDE_BY_SIDE else [{side: plot} for side, plot in plots.items()]:
        each = (width - 2 * inset) / len(row)
        height = max(each * aspect, MIN_HEIGHT)
        height += max(_legend_height(*plot, each, height) for plot in row.values())
        places |= _in_a_row(row, Rect(inset, bottom, width - inset, bottom + height))
        bottom += height
    if options.page_kind == "figure":
        return (width, bottom), places, None
    areas = areas_of_page(texts, width, bottom - top)
    return (width, areas.narration.bottom + MARGIN / 2), places, areas


def _in_a_row(plots: Mapping[str, tuple[Diagram, View]], room: Rect) -> dict[str, Rect]:
    """Share the room out. A plot with less of a legend ends earlier, so that all axes stand on one line."""
    width = room.width / len(plots)
    legends = {side: _legend_height(*plot, width, room.height) for side, plot in plots.items()}
    bottom = room.bottom - max(legends.values())
    return {
        side: Rect(room.left + index * width, room.top, room.left + (index + 1) * width, bottom + legend)
        for index, (side, legend) in enumerate(legends.items())
    }


def _legend_height(diagram: Diagram, view: View, width: float, height: float) -> float:
    without, with_legend = (viewport_of(each, view, width, height) for each in (replace(diagram, legend=()), diagram))
    return without.frame.bottom - with_legend.frame.bottom


def _panel(side: str, diagram: Diagram, place: Rect, options: ExportOptions, progress: float) -> Panel:
    rendering = RenderOptions(() if diagram.is_chart else options.hidden, progress, options.moved.get(side, {}))
    scene = lay_out(diagram, options.views[side], place.width, place.height, rendering)
    return Panel(side, (place.left, place.top), scene)


def _words(text: PageText, areas: PageAreas, width: float, page_kind: PageKind) -> tuple[PageText, list[Panel]]:
    """Return as much of the text as fits, and the panels that show it unless LaTeX is to set it."""
    room, size = areas.narration, areas.text_size
    if page_kind == "beamer":
        return text.fitted(room.width / BEAMER_FONT_WIDTH, room.height, size), []
    text = text.fitted(room.width, room.height, size)
    return text, [
        Panel("heading", (MARGIN, 0), text.heading_scene(width - 2 * MARGIN)),
        Panel("narration", (room.left, room.top), text.narration_scene(room.width, room.height, size)),
    ]


def has_transition(diagram: Diagram) -> bool:
    """Return whether a cut sweeps in when the diagram appears."""
    return any(isinstance(item, PolyhedronItem) and item.sweep for item in diagram.items)
