"""`figure` and `report`: an answer as a picture or a handout."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from explorer.analyses.result import Result, check_choice, walkthrough_of
from explorer.export.choices import camera_named, sides_named, steps_named
from explorer.export.figure import VIEWS, ExportOptions, PageKind, export_frames, read_length, telling_chart
from explorer.export.files import export_figure, export_report
from explorer.export.svg import svg_of
from explorer.figures.numbers import Numbers
from explorer.figures.theme import THEMES
from explorer.walkthrough.base import Walkthrough


@dataclass(frozen=True, eq=False, repr=False)
class Figure:
    """A picture of an analysis, as `figure` makes it. A notebook shows it."""

    _walkthrough: Walkthrough
    _indices: Sequence[int]
    _export_options: ExportOptions

    def save(
        self, path: str | os.PathLike[str], *, dpi: int = 300, transparent: bool = False, snippet: bool = False
    ) -> list[Path]:
        """Write the figure to a file, in the format that its name ends in.

        Parameters
        ----------
        path : str or path
            A name ending in .svg, .pdf, .png, .tex or .gif. Several steps make numbered SVG or PNG files.
        dpi : int
            The resolution of a PNG or GIF.
        transparent : bool
            Leave the background out.
        snippet : bool
            Write TikZ without a preamble, to be included in a document.

        Returns
        -------
        list of Path
            The files written.

        Raises
        ------
        OSError
            If writing fails. Any older file is then untouched.
        """
        export_options = replace(self._export_options, dpi=dpi, is_transparent=transparent, is_snippet=snippet)
        return export_figure(self._walkthrough, self._indices, export_options, Path(path))

    def _repr_svg_(self) -> str:
        return svg_of(next(export_frames(self._walkthrough, self._indices[-1:], self._export_options)).figure_layout)


def figure(
    answer: Result,
    *,
    step: int | str | None = None,
    view: str = "both",
    width: str = "16cm",
    text_size: float = 8,
    style: Literal["colour", "dark", "print"] = "colour",
    slide: bool = False,
    camera: str = "auto",
    numbers: Numbers = "auto",
) -> Figure:
    """Make the picture of one step of an analysis, or of all its steps.

    Parameters
    ----------
    answer : Result
        What `solve` or another analysis returned.
    step : int or str, optional
        The step, counted from 1 or by its name, such as "Cut 2" or, in `sensitivity`, that of a row or variable.
        The default is the verdict's. "all" makes a page for each step, with its title and narration.
    view : str
        "plans" for the feasible region, "range" for the coefficients, or "both" side by side. Or the name of a
        chart, such as "margins", "progress", "bounds" or "curve". For a model too large to draw, "both"
        without a `step` or a `camera` gives the answer in words with its most telling chart.
    width : str
        The width of the page, in cm, mm, in or pt.
    text_size : float
        The size of the text in points, which it keeps at any width.
    style : {"colour", "dark", "print"}
        The colours. "print" is black and white.
    slide : bool
        Make 16:9 slides, which carry the title, the narration and the verdict. In a .tex file they are for Beamer.
    camera : str
        For three dimensions: "wall" looks along the cone's decisive wall, "apex" from the origin, "axes" from a
        conventional angle, and "-55,20" from that azimuth and elevation. "auto" chooses from the answer.
    numbers : {"auto", "fractions", "decimals"}
        How to write numbers. "auto" keeps fractions while they are short.

    Returns
    -------
    Figure

    Raises
    ------
    InputError
        If there is no such step, chart or camera, or an option is out of range.

    Examples
    --------
    >>> import explorer
    >>> picture = figure(explorer.solve(explorer.load("factory-triangle")), step=3, view="range")
    >>> "cut: c₁ ≤ 5" in picture._repr_svg_()
    True
    """
    check_choice("style", style, THEMES)
    walkthrough = walkthrough_of(answer, numbers)
    indices = steps_named(walkthrough, step)
    sides: Sequence[str]
    page_kind: PageKind = "slide" if slide else "page" if step == "all" else "figure"
    if view == "both" and step is None and camera == "auto" and walkthrough.is_table_first:
        sides, page_kind = telling_chart(walkthrough) or VIEWS["both"], "slide" if slide else "page"
    else:
        sides = sides_named(walkthrough, view, indices)
    aim = camera_named(walkthrough, camera, sides, indices[-1])
    options = ExportOptions(sides, read_length(width), text_size, THEMES[style], page_kind=page_kind, camera=aim)
    return Figure(walkthrough, indices, options)


def report(answer: Result, path: str | os.PathLike[str], *, numbers: Numbers = "auto", title: str = "") -> list[Path]:
    """Write a report: the answer with a figure, the plan, and then a model's tables or a small problem's steps.

    Parameters
    ----------
    answer : Result
        What `solve` or another analysis returned.
    path : str or path
        A name ending in .pdf or .tex, or in .xlsx or .csv for the whole tables as numbers.
    numbers : {"auto", "fractions", "decimals"}
        How to write numbers. "auto" keeps fractions while they are short.
    title : str
        The name of the model. The default is the problem's title.

    Returns
    -------
    list of Path
        The files written. As CSV, each table after the first has a file of its own beside `path`.

    Raises
    ------
    OSError
        If writing fails. Any older file is then untouched.
    """
    return export_report(walkthrough_of(answer, numbers), ExportOptions(), Path(path), title)
