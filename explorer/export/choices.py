"""The steps, the diagrams and the camera that a user asks for by number or by name."""

import re
import unicodedata
from collections.abc import Collection, Sequence

from explorer.engine.control import checkpoint
from explorer.export.figure import VIEWS, charts_of
from explorer.figures.camera import Camera, NamedView
from explorer.figures.layout.viewpoint import can_aim
from explorer.figures.typeset import printable
from explorer.formats.errors import InputError, quoted
from explorer.walkthrough.base import Walkthrough

_MAX_LISTED = 12
_MAX_SEARCHED = 24  # steps at the start of a run, since the page of a large model takes long to make
_NAMED_VIEWS: dict[str, NamedView] = {"auto": "auto", "apex": "apex", "wall": "wall", "axes": "axes"}
_ANGLES = re.compile(r"\s*([-+]?[0-9]{1,3}(?:\.[0-9]{1,9})?)\s*,\s*([-+]?[0-9]{1,2}(?:\.[0-9]{1,9})?)\s*")
_NEEDS = {
    "apex": "three parameters with no constant part in the objective, and a range Φ on one side of the origin",
    "wall": "the optimality cone of one plan, in three dimensions or more",
}


def steps_named(walkthrough: Walkthrough, step: int | str | None) -> Sequence[int]:
    """Return the indices for a step's number or name, for "all", or for None, which stands for the verdict."""
    names = walkthrough.step_names
    indices = range(len(names))
    if step == "all":
        return indices
    if step is None:
        return indices[-1:]
    if isinstance(step, str):
        # The step of a cost is named c(x₁), which is awkward to type in a shell.
        if name := _matching(step, names) or _matching(f"c({step})", names):
            return [names.index(name)]
    elif step in range(1, len(names) + 1):
        return [step - 1]
    asked = quoted(step) if isinstance(step, str) else step
    raise InputError(f"There is no step {asked}.", f"This run has the steps 1 to {len(names)}: {_listed(names)}.")


def sides_named(walkthrough: Walkthrough, view: str, indices: Sequence[int]) -> Sequence[str]:
    """Return the sides for one of the `VIEWS`, or for the name of a chart that one of these steps has."""
    if view in VIEWS:
        return VIEWS[view]
    for index in _searched(indices):
        if name := _matching(view, set(charts_of(walkthrough, index))):
            return (name,)
    steps_by_chart: dict[str, list[str]] = {}
    names = walkthrough.step_names
    for index in _searched(range(len(names))):
        checkpoint()
        for chart in dict.fromkeys(charts_of(walkthrough, index)):
            steps_by_chart.setdefault(chart, []).append(names[index])
    if name := _matching(view, steps_by_chart):
        steps = _listed(steps_by_chart[name], is_whole=len(names) <= _MAX_SEARCHED + 1)
        cause = f"The step {quoted(names[indices[0]])} has no chart {quoted(name.lower())}."
        raise InputError(cause, f"Name a step that has it: {steps}.")
    charts = ", ".join(steps_by_chart).lower()
    remedy = f", or this run's charts: {charts}." if charts else ". This run has no charts."
    raise InputError(f"{quoted(str(view))} is not a known view.", f"Choose from {', '.join(VIEWS)}{remedy}")


def camera_named(walkthrough: Walkthrough, camera: str, sides: Sequence[str], index: int) -> NamedView | Camera:
    """Return a named view, or the camera at "AZIMUTH,ELEVATION", if a wanted plot of this step can be seen so."""
    aim: NamedView | Camera
    if (angles := _ANGLES.fullmatch(str(camera))) and abs(float(angles[2])) <= 90:
        aim = Camera(float(angles[1]), float(angles[2]))
    elif str(camera) in _NAMED_VIEWS:
        aim = _NAMED_VIEWS[camera]
    else:
        remedy = f"Choose from {', '.join(_NAMED_VIEWS)}, or give an azimuth and an elevation up to ±90, as in -55,20."
        raise InputError(f"{quoted(str(camera))} is not a camera.", remedy)
    if aim == "auto":
        return aim
    plots = [diagram for side, diagram in walkthrough.page(index).plots.items() if side in sides]
    # Above three dimensions, a plot with walls is reduced along the first of them anyway.
    if any(can_aim(diagram, aim) or (aim == "wall" and diagram.walls) for diagram in plots):
        return aim
    needs = _NEEDS.get(camera, "a plot in three dimensions")
    raise InputError(f"The camera {quoted(camera)} does not apply here: it needs {needs}.", "Leave the camera out.")


def _searched(indices: Sequence[int]) -> list[int]:
    return [*indices[:-1][:_MAX_SEARCHED], indices[-1]]


def _matching(typed: str, names: Collection[str]) -> str | None:
    """Return the name itself, or else the only one that differs from it just in case, spacing or subscripts."""
    if typed in names:
        return typed
    alike = [name for name in names if _as_typed(name) == _as_typed(str(typed))]
    return alike[0] if len(alike) == 1 else None


def _as_typed(name: str) -> str:
    return re.sub(r"[-\s_]", "", unicodedata.normalize("NFKC", name).casefold()).replace("·", "*")


def _listed(names: Sequence[str], is_whole: bool = True) -> str:
    shown = ", ".join(printable(name) for name in names[:_MAX_LISTED])
    return shown if is_whole and len(names) <= _MAX_LISTED else f"{shown} and more"
