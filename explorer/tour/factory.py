"""The tour's problem, and the facts about it that the stops draw and tell."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from explorer.editing.presenter import Frame
from explorer.engine.model.optimality_cone import Cone, optimality_cone
from explorer.engine.numeric.types import Array
from explorer.walkthrough.plotter import ProblemPlotter

Point: TypeAlias = tuple[Fraction, ...]

PLAN: Point = (Fraction(6), Fraction(6))  # the plan whose cone the tour follows
_TRAIL_SPACING = 0.2  # in units of profit
_PLANS = """\
maximize c1 x1 + c2 x2
subject to
  material: 3 x1 + 4 x2 <= 42
  labour:   3 x1 + x2 <= 24
  demand:   x2 <= 9
uncertain
"""
# A range with twelve corners, of which the cover needs far fewer.
ROUND_RANGE_TEXT = f"""{_PLANS}\
  3.5 <= c1 <= 5.5
  2 <= c2 <= 4
  9.75 <= 2 c1 + c2 <= 14.25
  8.25 <= c1 + 2 c2 <= 12.75
  3.75 <= 2 c1 - c2 <= 8.25
  -3.75 <= c1 - 2 c2 <= 0.75
"""


def factory_text(right: Fraction | int = 0, up: Fraction | int = 0) -> str:
    """Return the problem of the default example, with Φ moved by this much."""
    limits = (float(limit) for limit in (23 + 3 * right + 4 * up, 5 + right, Fraction(7, 2) + up))
    return _PLANS + "  3 c1 + 4 c2 >= {:g}\n  c1 <= {:g}\n  c2 <= {:g}\n".format(*limits)


@dataclass(frozen=True, eq=False)
class Situation:
    """What the reader has made of a stop so far."""

    frame: Frame
    tried: tuple[Point, ...] = ()  # the objectives that the reader has passed through at this stop
    dimension: int = 2  # the number of uncertain profits whose corners are counted

    @property
    def is_the_factory(self) -> bool:
        """Whether X is unchanged and Φ is still a polytope, as all that the stops say assumes."""
        plotter = self.frame.walkthrough.plotter
        if plotter is None or plotter.no_optimum is not None or not self.frame.text.startswith(_PLANS):
            return False
        return plotter.model.uncertainty_set.is_bounded

    @property
    def plotter(self) -> ProblemPlotter:
        assert self.frame.walkthrough.plotter is not None
        return self.frame.walkthrough.plotter

    @property
    def plan(self) -> Point | None:
        """The plan that the reader has picked."""
        return self.frame.request.selection.plan

    @property
    def objective(self) -> Point | None:
        """The profits that the reader has set."""
        return self.frame.request.selection.objective

    @cached_property
    def cone(self) -> Cone:
        """The optimality cone of `PLAN`."""
        return optimality_cone(self.plotter.model, self.array(PLAN))

    def array(self, point: Point) -> Array:
        return self.plotter.model.arithmetic.array(point)

    def is_in_cone(self, objective: Point) -> bool:
        return self.cone.set.contains(self.array(objective))

    def with_objective_tried(self) -> "Situation":
        """Add the present objective to those tried, unless one close to it told the same."""
        if (objective := self.objective) is None:
            return self
        close = (tried for tried in self.tried if math.dist(tried, objective) < _TRAIL_SPACING)
        if any(self.is_in_cone(tried) == self.is_in_cone(objective) for tried in close):
            return self
        return replace(self, tried=(*self.tried, objective))

    @cached_property
    def sides_crossed(self) -> int:
        """The number of the cone's sides that the reader has taken the objective beyond."""
        rows = self.cone.set
        beyond = [rows.normals @ self.array(objective) > rows.offsets for objective in self.tried]
        return sum(any(sides[row] for sides in beyond) for row in range(len(rows)))

    @property
    def has_swept_cone(self) -> bool:
        return self.sides_crossed == len(self.cone.set)

    @property
    def corners(self) -> Array:
        """The vertices of Φ."""
        return self.plotter.model.uncertainty_set.polyhedron.generators.vertices

    @property
    def corners_outside(self) -> int:
        """The number of vertices of Φ that lie outside the cone."""
        return sum(not self.cone.set.contains(corner) for corner in self.corners)
