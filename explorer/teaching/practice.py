"""The outer approximation with a student's choices. Any valid move goes on; a wrong one is answered with numbers."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from explorer.analyses.robustness.narration import row_at
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.candidate import Candidate
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.engine.robustness.outer_approximation import Violation, find_violation, witnesses_among
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.run import run_method
from explorer.engine.robustness.steps import Cut, Enclosed, Proved, Step
from explorer.engine.robustness.witness import refute
from explorer.figures import typeset
from explorer.figures.numbers import Numbers, with_policy
from explorer.walkthrough.vocabulary import Vocabulary, point_or_ray, policy_for

MAX_PARAMETERS = 4
_MAX_VARIABLES = 16


class Move(NamedTuple):
    """A student's choice: a vertex to remove, the constraint to cut it off with, or one of the two verdicts."""

    kind: Literal["vertex", "cut", "necessary", "none"]
    point: tuple[Fraction, ...] = ()  # the vertex, in homogeneous coordinates
    row: int = 0  # the constraint of Φ


class Game:
    """A run of the outer approximation that a student steers. `reply` and `was_right` judge the last move."""

    def __init__(self, model: Model, enclosed: Enclosed, candidate: Candidate, numbers: Numbers = "auto") -> None:
        self.numbers, self._policy = numbers, policy_for(model.problem, numbers)
        self.model, self.words, self.cone = model, Vocabulary(model), candidate.cone
        self.steps: list[Step] = [enclosed, candidate]
        self.cover = enclosed.cover
        self.picked: Array | None = None
        self.reply, self.was_right = "", True
        self.is_over = False

    @classmethod
    def of(cls, problem: Problem, moves: Sequence[Move], numbers: Numbers = "auto") -> "Game | None":
        """Return the game after these moves, or None if the problem has no cover to cut or is too large."""
        if not 0 < len(problem.parameters) <= MAX_PARAMETERS or len(problem.variables) > _MAX_VARIABLES:
            return None
        run = run_method(Model(problem, EXACT), "outer")
        if run.candidate is None or not isinstance(run.steps[0], Enclosed):
            return None
        game = cls(run.model, run.steps[0], run.candidate, numbers)
        for move in moves:
            game.play(move)
        return game

    @property
    def points(self) -> Array:
        """The vertices and rays of the cover, in homogeneous coordinates."""
        return self.cover.generators.spanning

    @property
    def run(self) -> RobustnessRun:
        """The steps so far, as if the algorithm had taken them."""
        return RobustnessRun(model=self.model, method="outer", steps=list(self.steps))

    def play(self, move: Move) -> None:
        """Judge a move, and carry it out if it is right."""
        if self.is_over:
            return
        steps, cover, picked = self.steps, self.cover, self.picked

        def judge() -> tuple[bool, str]:
            self.steps, self.cover, self.picked = list(steps), cover, picked  # the reply may be made twice
            if move.kind == "vertex":
                return self._pick(EXACT.array(move.point))
            if move.kind == "cut":
                return self._cut(move.row)
            return self._call_necessary() if move.kind == "necessary" else self._call_none()

        (self.was_right, self.reply), _ = with_policy(self._policy, judge, lambda outcome: outcome[1])

    def _pick(self, point: Array) -> tuple[bool, str]:
        self.picked = None
        name = point_or_ray(point)
        if not (self.points == point).all(axis=1).any():
            return False, f"{name} is not a vertex of the cover."
        if (violation := self._first_outside_cone(point[None])) is None:
            checks = typeset.listing([row_at(self.cone, row, point) for row in range(len(self.cone.set))], 3)
            return False, f"{name} lies in the cone: {checks or 'the cone is everything'}."
        self.picked = point
        return True, f"{name} lies outside the cone: {row_at(self.cone, violation.row, point)}."

    def _cut(self, row: int) -> tuple[bool, str]:
        point = self.picked
        if point is None:
            return False, "First pick the vertex that the cut is to remove."
        constraint = self.model.uncertainty_set.polyhedron.select(np.array([row]))
        name, formula = point_or_ray(point), self.words.range_row(row)
        check = _constraint_at(constraint, self.model.range_sides[row].sign, point)
        if not constraint.breaks(point).any():
            return False, f"{name} obeys {formula}, as {check}. That cut would leave it in place."
        violation = self._first_outside_cone(point[None])
        assert violation is not None
        before, after = self.cover, self.cover.intersect(constraint)
        size = len(after.generators.points)
        self.steps.append(Cut(point, violation.row, row, before, after, size, violation.max_distance))
        self.cover, self.picked = after, None
        return True, f"{name} breaks {formula}, as {check}, and is cut off."

    def _call_necessary(self) -> tuple[bool, str]:
        if (violation := self._first_outside_cone(self.points)) is None:
            return self._end(Proved(self.points), "Every vertex of the cover lies in the cone.")
        check = row_at(self.cone, violation.row, violation.point)
        return False, f"That is not shown: {point_or_ray(violation.point)} lies outside the cone, as {check}."

    def _call_none(self) -> tuple[bool, str]:
        uncertainty_set = self.model.uncertainty_set.polyhedron
        witnesses = witnesses_among(self.cover, self.cone, uncertainty_set)
        if (witness := self._first_outside_cone(witnesses)) is not None:
            refuted = refute(self.model, self.cone, witness.point, witness.row)
            return self._end(refuted, f"{point_or_ray(witness.point)} lies in Φ and outside the cone.")
        if (violation := self._first_outside_cone(self.points)) is None:
            return False, "That needs a witness, but no vertex of the cover lies outside the cone."
        point = violation.point if self.picked is None else self.picked
        row = int(uncertainty_set.breaks(point).argmax())
        return False, f"That needs a witness in Φ, but {point_or_ray(point)} breaks {self.words.range_row(row)}."

    def _first_outside_cone(self, points: Array) -> Violation | None:
        return find_violation(self.cone.set, points, "first")

    def _end(self, conclusion: Step, reply: str) -> tuple[bool, str]:
        self.steps.append(conclusion)
        self.is_over, self.picked = True, None
        return True, reply


def _constraint_at(constraint: Polyhedron, sign: int, point: Array) -> str:
    """Write out a constraint with a homogeneous point put in. `sign` is −1 if it was stated with ≥."""
    weights, bound = sign * constraint.normals[0], sign * constraint.offsets[0] * point[-1]
    value = weights @ point[:-1]
    relation = "=" if value == bound else "<" if value < bound else ">"
    return typeset.compared([*zip(weights, point[:-1], strict=True)], relation, [(bound, None)])
