"""The outer approximation with a student's choices. Any valid move goes on; a wrong one is answered with numbers."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from explorer.analyses.robustness.narration import row_at
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_fraction
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.engine.robustness.outer_approximation import Violation, find_violation, witnesses_among
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.run import run_method
from explorer.engine.robustness.steps import Cut, Enclosed, Proved, Refuted, Step
from explorer.engine.robustness.witness import refute
from explorer.figures import typeset
from explorer.figures.numbers import Numbers, with_policy
from explorer.walkthrough.vocabulary import Vocabulary, point_or_ray, policy_for

MAX_PARAMETERS = 4
_MAX_VARIABLES = 16
NECESSARY, NONE = "x* is always optimal", "No plan is always optimal"  # the two verdicts, as a student calls them
Judgement: TypeAlias = Literal["right", "wrong", "unproved", "hint", "note"]


class Move(NamedTuple):
    """A student's choice: a vertex to remove, the constraint to cut it off with, a verdict, a hint or an undo."""

    kind: Literal["vertex", "cut", "necessary", "none", "hint", "undo"]
    point: tuple[Fraction, ...] = ()  # what is picked, or where a constraint was clicked, in homogeneous coordinates
    row: int = 0  # the constraint of Φ

    @classmethod
    def picking(cls, point: Array) -> "Move":
        """Return the move that picks a vertex or a ray, given in homogeneous coordinates."""
        return cls("vertex", tuple(map(as_fraction, point)))


class Reply(NamedTuple):
    """The answer to a move."""

    judgement: Judgement
    reason: str
    subject: Move | None = None  # the move that is judged, or the one that a hint points at


class Position(NamedTuple):
    """Where a game stands."""

    steps: tuple[Step, ...]
    cover: Polyhedron
    picked: Array | None = None


class Game:
    """A run of the outer approximation that a student steers. `reply` answers the last move."""

    def __init__(self, solution: RobustnessRun, numbers: Numbers = "auto") -> None:
        enclosed, candidate, model = solution.steps[0], solution.candidate, solution.model
        assert isinstance(enclosed, Enclosed)
        assert candidate is not None
        self.numbers, self._policy = numbers, policy_for(model.problem, numbers)
        self.model, self.words, self.cone = model, Vocabulary(model), candidate.cone
        self._solution, self._range = solution, model.uncertainty_set.polyhedron
        self.first_cover = enclosed.cover
        self._positions = [Position((enclosed, candidate), enclosed.cover)]
        self._is_nudged = False  # the next hint points at a move
        self.reply: Reply | None = None
        self.mistakes = self.hints = 0

    @classmethod
    def of(cls, problem: Problem, moves: Sequence[Move], numbers: Numbers = "auto") -> "Game | None":
        """Return the game after these moves, or None if the problem has no cover to cut or is too large."""
        if not 0 < len(problem.parameters) <= MAX_PARAMETERS or len(problem.variables) > _MAX_VARIABLES:
            return None
        run = run_method(Model(problem, EXACT), "outer")
        if run.candidate is None or not isinstance(run.steps[0], Enclosed):
            return None
        game = cls(run, numbers)
        for move in moves:
            game.play(move)
        return game

    @property
    def position(self) -> Position:
        return self._positions[-1]

    @property
    def picked(self) -> Array | None:
        """The vertex or ray that the next cut must remove, or the point of Φ that is to be the witness."""
        return self.position.picked

    @property
    def points(self) -> Array:
        """The vertices and rays of the cover, in homogeneous coordinates."""
        return self.position.cover.generators.spanning

    @property
    def is_over(self) -> bool:
        return isinstance(self.position.steps[-1], Proved | Refuted)

    @property
    def can_undo(self) -> bool:
        return len(self._positions) > 1

    @property
    def run(self) -> RobustnessRun:
        """The steps so far, as if the algorithm had taken them."""
        return RobustnessRun(model=self.model, method="outer", steps=list(self.position.steps))

    @property
    def score(self) -> str:
        """How the game went, in a sentence or two."""
        own, program = (sum(isinstance(step, Cut) for step in run.steps) for run in (self.position, self._solution))
        tally = [_count(own, "cut"), _count(self.mistakes, "mistake"), _count(self.hints, "hint")]
        comparison = f" That beats the program's {_count(program, 'cut')}!" if own < program else ""
        return f"Solved with {typeset.listing(tally)}.{comparison}"

    @property
    def right_move(self) -> Move:
        """A move that brings the verdict nearer."""
        if self.picked is not None:
            broken = np.flatnonzero(self._range.breaks(self.picked))
            return Move("cut", row=int(broken[0])) if len(broken) else Move("none")
        # The deepest vertex lies past the wall that a solid is seen along.
        outside = self._first_outside_cone(self._witnesses) or find_violation(self.cone.set, self.points, "deepest")
        return Move("necessary") if outside is None else Move.picking(outside.point)

    def is_of_cover(self, point: Array) -> bool:
        """Return whether a homogeneous point is a vertex or a ray of the present cover."""
        return bool((self.points == point).all(axis=1).any())

    def cut_among(self, rows: Sequence[int]) -> Move:
        """Return the cut by a constraint with these rows. Of an interval's two ends, it takes the one that cuts."""
        broken = () if self.picked is None else np.flatnonzero(self._range.breaks(self.picked)).tolist()
        return Move("cut", row=next((row for row in rows if row in broken), rows[0]))

    def play(self, move: Move) -> None:
        """Answer a move, and carry it out if it is right."""
        if self.is_over and move.kind != "undo":
            return
        move = self._as_meant(move)
        (reply, position), _ = with_policy(self._policy, lambda: self._judge(move), lambda outcome: outcome[0].reason)
        before = self.position
        if move.kind == "undo":
            self._positions = self._positions[:-1] or self._positions
        elif position is not None:
            self._positions.append(position)
        self.reply = reply if move.kind in ("hint", "undo") else reply._replace(subject=move)
        self.mistakes += reply.judgement == "wrong"
        self.hints += reply.judgement == "hint"
        self._is_nudged = self.position is before and (self._is_nudged or move.kind == "hint")

    def _as_meant(self, move: Move) -> Move:
        """Read a click on a side of Φ as the pick of a witness, if it is one and no vertex waits to be cut off."""
        if move.kind != "cut" or self.picked is not None or len(move.point) != self._range.dimension + 1:
            return move
        point, row = EXACT.array(move.point), self._range.rows[move.row]
        if (excess := row @ point) > 0:  # the click fell just beside Φ
            axis = int(np.abs(row[:-1]).argmax())
            point[axis] -= excess / row[axis]
        is_witness = not self._range.breaks(point).any() and self.cone.set.breaks(point).any()
        return Move.picking(point) if is_witness else move

    def _judge(self, move: Move) -> tuple[Reply, Position | None]:
        """Return the reply to a move, and the position that it leads to if it is right."""
        match move.kind:
            case "vertex":
                return self._pick(EXACT.array(move.point))
            case "cut":
                return self._cut(move.row)
            case "necessary":
                return self._call_necessary()
            case "none":
                return self._call_none()
            case "hint":
                return self._pointer() if self._is_nudged else self._nudge(), None
            case "undo":
                return Reply("note", self._undone()), None

    def _pick(self, point: Array) -> tuple[Reply, Position | None]:
        if len(point) != self._range.dimension + 1:
            return Reply("note", "This plot does not show every coordinate. Pick a corner from the list."), None
        if not self.is_of_cover(point):
            return self._pick_in_range(point)
        name = point_or_ray(point)
        if (violation := self._first_outside_cone(point[None])) is None:
            checks = typeset.listing([row_at(self.cone, row, point) for row in range(len(self.cone.set))], 3)
            return Reply("wrong", f"{name} lies in the cone: {checks or 'the cone is everything'}."), None
        return Reply("right", f"{name} lies outside the cone: {self._breach(violation)}."), self._with_picked(point)

    def _pick_in_range(self, point: Array) -> tuple[Reply, Position | None]:
        name = point_or_ray(point)
        if self._range.breaks(point).any():
            return Reply("note", f"{name} is neither a vertex of the present cover nor a point of Φ."), None
        if (violation := self._first_outside_cone(point[None])) is None:
            return Reply("note", f"{name} lies in Φ, but also in the cone. So it is no witness."), None
        reply = Reply("right", f"{name} is a witness. It lies in Φ and outside the cone, as {self._check(violation)}.")
        return reply, self._with_picked(point)

    def _with_picked(self, point: Array) -> Position | None:
        is_new = self.picked is None or (self.picked != point).any()
        return self.position._replace(picked=point) if is_new else None

    def _cut(self, row: int) -> tuple[Reply, Position | None]:
        steps, before, point = self.position
        if point is None:
            return Reply("note", "That is a constraint of Φ. First pick the vertex that it is to cut off."), None
        constraint = self._range.select(np.array([row]))
        name, check = point_or_ray(point), self._range_row_at(row, point)
        if not constraint.breaks(point).any():
            return Reply("wrong", f"{name} obeys {check}. That cut would leave it in place."), None
        violation = self._first_outside_cone(point[None])
        assert violation is not None
        after = before.intersect(constraint)
        cut = Cut(point, violation.row, row, before, after, len(after.generators.points), violation.max_distance)
        return Reply("right", f"{name} breaks {check}, and is cut off."), Position((*steps, cut), after)

    # A verdict that is called too early gets the same reply whether it is true or false, so guessing tells nothing.

    def _call_necessary(self) -> tuple[Reply, Position | None]:
        if self._first_outside_cone(self.points) is None:
            return self._end(Proved(self.points), "Every vertex of the cover lies in the cone, so all of Φ does.")
        return Reply("unproved", "That needs the whole cover inside the cone, and some of it still sticks out."), None

    def _call_none(self) -> tuple[Reply, Position | None]:
        if (point := self.picked) is None:
            return Reply("unproved", "That needs a witness. Pick one first: a point of Φ outside the cone."), None
        name = point_or_ray(point)
        if self._range.breaks(point).any():
            return Reply("unproved", f"That needs a witness, and your pick {name} is not in Φ. Cut it off."), None
        violation = self._first_outside_cone(point[None])
        assert violation is not None
        refuted = refute(self.model, self.cone, point, violation.row)
        return self._end(refuted, f"{name} lies in Φ and outside the cone, as {self._check(violation)}.")

    def _end(self, conclusion: Step, reason: str) -> tuple[Reply, Position]:
        return Reply("right", reason), Position((*self.position.steps, conclusion), self.position.cover)

    def _nudge(self) -> Reply:
        """Say what to check, in the same words whatever the check will find."""
        if self.picked is not None:
            name = point_or_ray(self.picked)
            return Reply("hint", f"Put {name} into each constraint of Φ. Does it break one?")
        rows = typeset.listing([self.words.row_of(self.cone.set, row) for row in range(len(self.cone.set))], 4)
        if not rows:
            return Reply("hint", "The cone has no rows. Can a vertex lie outside it?")
        return Reply("hint", f"The cone is where {rows}. Put in each vertex of the cover. Does one fail?")

    def _pointer(self) -> Reply:
        move = self.right_move
        reasons = {
            "necessary": f"No vertex is left outside the cone. Press “{NECESSARY}”.",
            "none": f"The point that you picked obeys every constraint of Φ. Press “{NONE}”.",
        }
        if move.kind == "vertex":
            return Reply("hint", f"Try picking {point_or_ray(EXACT.array(move.point))}.", move)
        if move.kind == "cut":
            return Reply("hint", f"Try {self.words.range_row(move.row)}.", move)
        return Reply("hint", reasons[move.kind], move)

    def _undone(self) -> str:
        last = self.position.steps[-1]
        if not self.can_undo:
            return "There is no move to take back."
        if self.picked is not None:
            return f"{point_or_ray(self.picked)} is no longer picked."
        if isinstance(last, Cut):
            return f"The cut {self.words.range_row(last.range_row)} is taken back."
        return "The verdict is taken back."

    @property
    def _witnesses(self) -> Array:
        return witnesses_among(self.position.cover, self.cone, self._range)

    def _first_outside_cone(self, points: Array) -> Violation | None:
        return find_violation(self.cone.set, points, "first")

    def _check(self, violation: Violation) -> str:
        return row_at(self.cone, violation.row, violation.point)

    def _breach(self, violation: Violation) -> str:
        return f"it breaks {self.words.row_of(self.cone.set, violation.row)}, as {self._check(violation)}"

    def _range_row_at(self, row: int, point: Array) -> str:
        check = _constraint_at(self._range.select(np.array([row])), self.model.range_sides[row].sign, point)
        return f"{self.words.range_row(row)}, as {check}"


def _count(count: int, noun: str) -> str:
    return typeset.counted(count, noun) if count else f"no {noun}s"


def _constraint_at(constraint: Polyhedron, sign: int, point: Array) -> str:
    """Write out a constraint with a homogeneous point put in. `sign` is −1 if it was stated with ≥."""
    weights, bound = sign * constraint.normals[0], sign * constraint.offsets[0] * point[-1]
    value = weights @ point[:-1]
    relation = "=" if value == bound else "<" if value < bound else ">"
    return typeset.compared([*zip(weights, point[:-1], strict=True)], relation, [(bound, None)])
