"""The outer approximation with a student's choices. Any valid move goes on; a wrong one is answered with numbers."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from explorer.analyses.robustness.narration import row_at
from explorer.engine.model.candidate import Candidate
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.engine.robustness.outer_approximation import find_violation, witnesses_among
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.run import run_method
from explorer.engine.robustness.steps import Cut, Enclosed, Proved, Step
from explorer.engine.robustness.witness import refute
from explorer.figures import typeset
from explorer.walkthrough.vocabulary import Vocabulary, point_or_ray

MAX_PARAMETERS = 4


class Move(NamedTuple):
    kind: Literal["vertex", "cut", "necessary", "none"]
    point: tuple[Fraction, ...] = ()  # homogeneous
    row: int = 0  # of the range


class Game:
    def __init__(self, model: Model, enclosed: Enclosed, candidate: Candidate) -> None:
        self.model, self.words, self._cone = model, Vocabulary(model), candidate.cone
        self.steps: list[Step] = [enclosed, candidate]
        self.cover = enclosed.cover
        self.picked: Array | None = None
        self.reply, self.was_right = "", True
        self.is_over = False

    @classmethod
    def of(cls, problem: Problem, moves: Sequence[Move]) -> "Game | None":
        """None for a problem that has no cover to cut, or too large a one."""
        if not 0 < len(problem.parameters) <= MAX_PARAMETERS or len(problem.variables) > 4 * MAX_PARAMETERS:
            return None
        run = run_method(Model(problem, EXACT), "outer")
        if run.candidate is None or not isinstance(run.steps[0], Enclosed):
            return None
        game = cls(run.model, run.steps[0], run.candidate)
        for move in moves:
            game.play(move)
        return game

    @property
    def points(self) -> Array:
        return self.cover.generators.spanning

    @property
    def run(self) -> RobustnessRun:
        return RobustnessRun(model=self.model, method="outer", steps=list(self.steps))

    def play(self, move: Move) -> None:
        if self.is_over:
            return
        if move.kind == "vertex":
            self.was_right, self.reply = self._pick(EXACT.array(move.point))
        elif move.kind == "cut":
            self.was_right, self.reply = self._cut(move.row)
        else:
            self.was_right, self.reply = self._call_necessary() if move.kind == "necessary" else self._call_none()

    def _pick(self, point: Array) -> tuple[bool, str]:
        name, cone, self.picked = point_or_ray(point), self._cone, None
        if not (self.points == point).all(axis=1).any():
            return False, f"{name} is not a vertex of the cover."
        if (found := find_violation(cone.set, point[None], "first")) is None:
            checks = typeset.listing([row_at(cone, row, point) for row in range(len(cone.set))], 3)
            return False, f"{name} lies in the cone: {checks or 'the cone is everything'}."
        self.picked = point
        return True, f"{name} lies outside the cone: {row_at(cone, found[1], point)}."

    def _cut(self, row: int) -> tuple[bool, str]:
        if self.picked is None:
            return False, "First pick the vertex that the cut is to remove."
        point, constraint, rule = (
            self.picked,
            self.model.uncertainty_set.polyhedron.select(np.array([row])),
            self.words.range_row(row),
        )
        sign = self.model.range_sides[row].sign
        weights, bound = sign * constraint.normals[0], sign * constraint.offsets[0] * point[-1]
        level = weights @ point[:-1]
        left = typeset.compared(
            weights, point[:-1], level, "<" if level < bound else ">" if level > bound else "=", bound
        )
        if not constraint.breaks(point).any():
            return False, f"{point_or_ray(point)} obeys {rule}, as {left}. That cut would leave it in place."
        found = find_violation(self._cone.set, point[None], "first")
        assert found is not None
        before, self.cover, self.picked = self.cover, self.cover.intersect(constraint), None
        self.steps.append(Cut(point, found[1], row, before, self.cover, len(self.cover.generators.points), found[2]))
        return True, f"{point_or_ray(point)} breaks {rule}, as {left}, and is cut off."

    def _call_necessary(self) -> tuple[bool, str]:
        if (found := find_violation(self._cone.set, self.points, "first")) is not None:
            point, row, _ = found
            return (
                False,
                f"That is not shown: {point_or_ray(point)} lies outside the cone, as {row_at(self._cone, row, point)}.",
            )
        return self._end(Proved(self.points), "Every vertex of the cover lies in the cone.")

    def _call_none(self) -> tuple[bool, str]:
        witnesses = witnesses_among(self.cover, self._cone, self.model.uncertainty_set.polyhedron)
        if len(witnesses) and (found := find_violation(self._cone.set, witnesses, "first")) is not None:
            return self._end(
                refute(self.model, self._cone, *found[:2]), f"{point_or_ray(found[0])} lies in Φ and outside the cone."
            )
        if (found := find_violation(self._cone.set, self.points, "first")) is None:
            return False, "That needs a witness, but no vertex of the cover lies outside the cone."
        point = found[0] if self.picked is None else self.picked
        row = int(self.model.uncertainty_set.polyhedron.breaks(point).argmax())
        return False, f"That needs a witness in Φ, but {point_or_ray(point)} breaks {self.words.range_row(row)}."

    def _end(self, conclusion: Step, reply: str) -> tuple[bool, str]:
        self.steps.append(conclusion)
        self.is_over, self.picked = True, None
        return True, reply
