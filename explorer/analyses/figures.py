"""`figure` and `report`: an answer as a picture or a handout."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from explorer.analyses.result import Result, check_choice, walkthrough_of
from explorer.export.figure import VIEWS, ExportOptions, export_frames, read_length
from explorer.export.files import export_figure, export_report
from explorer.export.svg import svg_of
from explorer.figures.theme import THEMES
from explorer.formats.errors import InputError
from explorer.walkthrough.base import Walkthrough


@dataclass(frozen=True, eq=False, repr=False)
class Figure:
    """Made by `explorer.figure`. A notebook shows it."""

    _walkthrough: Walkthrough
    _indices: Sequence[int]
    _setup: ExportOptions

    def save(
        self, path: str | os.PathLike[str], *, dpi: int = 300, transparent: bool = False, snippet: bool = False
    ) -> list[Path]:
        """Write .svg, .pdf, .png, .tex or .gif, and return the files written. Raises `OSError` if that fails."""
        setup = replace(self._setup, dpi=dpi, is_transparent=transparent, is_snippet=snippet)
        return export_figure(self._walkthrough, self._indices, setup, Path(path))

    def _repr_svg_(self) -> str:
        return svg_of(next(export_frames(self._walkthrough, self._indices[-1:], self._setup)).figure_layout)


def figure(
    answer: Result,
    *,
    step: int | Literal["all"] | None = None,
    view: Literal["plans", "range", "both"] = "both",
    width: str = "16cm",
    text_size: float = 8,
    style: Literal["colour", "dark", "print"] = "colour",
) -> Figure:
    """The picture of one step, counted from 1, or of all. Without a step, that of the verdict.

    >>> import explorer
    >>> picture = figure(explorer.solve(explorer.load("factory-triangle")), step=3, view="range")
    >>> "cut: c₁ ≤ 5" in picture._repr_svg_()
    True
    """
    check_choice("view", view, VIEWS)
    check_choice("style", style, THEMES)
    walkthrough = walkthrough_of(answer)
    count = len(walkthrough.step_names)
    if step is not None and step != "all" and step not in range(1, count + 1):
        raise InputError(f"There is no step {step}.", f"This run has the steps 1 to {count}.")
    indices = range(count) if step == "all" else [(step or count) - 1]
    return Figure(walkthrough, indices, ExportOptions(VIEWS[view], read_length(width), text_size, THEMES[style]))


def report(answer: Result, path: str | os.PathLike[str]) -> None:
    """Write the worked solution as .pdf or .tex. Raises `OSError` if that fails."""
    export_report(walkthrough_of(answer), ExportOptions(), Path(path))
