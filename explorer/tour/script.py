"""The stops of the tour: what each one says and asks for, and what it replies to what the reader does."""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal, NamedTuple

from explorer.analyses.robustness.api import Solution
from explorer.engine.lp.base import Optimum
from explorer.engine.numeric.arithmetic import as_fraction
from explorer.figures import typeset
from explorer.figures.numbers import with_policy
from explorer.figures.style import Kind, Link, Role
from explorer.tour import corners, pictures
from explorer.tour.factory import PLAN, ROUND_RANGE_TEXT, Point, Situation, factory_text

CANDIDATE_STEP, LAST_STEP = 1, 10**9
_MANY_PROFITS = 30
_FIRST_PROFITS: Point = (Fraction(4), Fraction(3))
_RANGE_ASTRAY = (-2, Fraction(3, 2))  # a move of Φ that takes most of it out of the cone


class Setup(NamedTuple):
    """All that a stop sets, at its start and in each moment of its demonstration."""

    text: str = factory_text()
    step: int = LAST_STEP
    plan: Point | None = None
    objective: Point | None = None
    dimension: int = corners.MIN_DIMENSION


class Reply(NamedTuple):
    """What the tour says to a situation, in the colour of a role, and whether the task is done."""

    text: str
    is_done: bool = False
    role: Role = Role.INK


class Target(NamedTuple):
    """What the pointer marks: in a plot, a place or the thing with a link; otherwise the stop's control."""

    verb: str
    side: str = ""
    at: Link | tuple[float, float] | None = None


class Stop(NamedTuple):
    """One idea, and a task by which the reader finds it."""

    title: str
    paragraphs: tuple[str, ...]
    task: str
    start: Setup
    plots: Callable[[Situation], pictures.Plots]  # if it gives none, the panel shows the corners of a box and a simplex
    reply: Callable[[Situation], Reply]
    target: Target | None = None
    demonstration: tuple[Setup, ...] = ()
    control: Literal["", "dimension", "cut", "onward"] = ""
    moves_range: bool = False

    def can_follow(self, situation: Situation) -> bool:
        """Return whether the problem is still one of which the stop's words are true."""
        return situation.is_the_factory if self.moves_range else situation.frame.text == self.start.text

    def reply_to(self, situation: Situation) -> Reply:
        """Return the reply, with its numbers written as in the plots."""
        if not self.can_follow(situation):
            return ASTRAY
        return with_policy(situation.frame.walkthrough.policy, lambda: self.reply(situation), lambda made: made.text)[0]

    def plots_of(self, situation: Situation) -> pictures.Plots:
        """Return the stop's plots, or the page's own if the problem is no longer one that the stop can draw."""
        if not self.can_follow(situation):
            return situation.frame.page.plots
        return with_policy(situation.frame.walkthrough.policy, lambda: self.plots(situation))[0]


ASTRAY = Reply("That changed the problem more than this stop can follow. Undo it, or press Show me.", role=Role.WITNESS)


def _to_a_plan(situation: Situation) -> Reply:
    if situation.plan is None:
        return Reply("")
    plan = situation.array(situation.plan)
    if not situation.plotter.model.region.contains(plan):
        return Reply(f"{typeset.point(plan)} lies outside X, so the factory cannot make it.")
    first, second = map(typeset.number, plan)
    text = f"This plan makes {first} of one product and {second} of the other. It earns {first}·c₁ + {second}·c₂."
    return Reply(text, True)


def _best_plan(situation: Situation) -> str:
    """Return a sentence on the best plan for the reader's profits."""
    if situation.objective is None:
        return ""
    profits = situation.array(situation.objective)
    best = situation.plotter.model.best_plan(profits)
    assert isinstance(best, Optimum)
    plan = situation.array(PLAN) if situation.is_in_cone(situation.objective) else best.point
    return f"For c = {typeset.point(profits)}, no plan beats {typeset.point(plan)}."


def _to_a_turn(situation: Situation) -> Reply:
    if not situation.sides_crossed:
        return Reply(_best_plan(situation))
    return Reply(
        f"It jumped. A corner stays best for a while, and then another takes over.\n{_best_plan(situation)}", True
    )


def _to_a_sweep(situation: Situation) -> Reply:
    if situation.has_swept_cone:
        return Reply("That wedge is the cone of (6, 6): all the profits for which this plan is best.", True, Role.CONE)
    progress = "You have found one edge. Now go the other way.\n" if situation.sides_crossed else ""
    return Reply(progress + _best_plan(situation))


def _to_a_placed_range(situation: Situation) -> Reply:
    if outside := situation.corners_outside:
        count = "One corner of Φ is" if outside == 1 else f"{outside} corners of Φ are"
        return Reply(f"{count} outside the cone. In the hatched part, another plan beats (6, 6).")
    text = "Φ lies inside the cone, so (6, 6) is best whatever the profits turn out to be. It is necessarily optimal."
    return Reply(text, True, Role.CONE)


def _to_a_verdict(situation: Situation) -> Reply:
    answer = situation.frame.answer
    assert isinstance(answer, Solution)
    if answer.x is None or answer.witness is None or answer.better is None:
        return Reply(f"Verdict: {situation.frame.verdict.headline}.", role=Role.CONE)
    plan, witness, better = (
        typeset.point(situation.array(tuple(map(as_fraction, point.values()))))
        for point in (answer.x, answer.witness, answer.better)
    )
    text = (
        f"Verdict: no plan is always best.\nA ✕ marks a point outside the cone. This one lies in Φ, "
        "which makes it a witness. "
        f"At these profits, {witness}, the plan {better} beats {plan}."
    )
    return Reply(text, True, Role.WITNESS)


def _to_a_dimension(situation: Situation) -> Reply:
    count = situation.dimension
    if not (time := corners.time_to_check(2**count)):
        return Reply("So far, a computer can easily check them all.")
    return Reply(f"At a million corners a second, checking the box takes {time}.", count >= _MANY_PROFITS)


def _to_a_cut(situation: Situation) -> Reply:
    if outside := pictures.cover_corners_outside(situation):
        count = "One corner of the cover is" if outside == 1 else f"{outside} corners of the cover are"
        return Reply(f"{count} outside the cone (✕). A ✕ is a witness only if it lies in Φ, and none here does.")
    text = (
        "The cover fits in the cone, and Φ is inside the cover. So x* is always best.\n"
        f"The cover has {pictures.cover_corners(situation)} corners to check, where Φ has {len(situation.corners)}."
    )
    return Reply(text, True, Role.CONE)


def _objectives(*stations: tuple[float, float]) -> tuple[Setup, ...]:
    """Return the objective on its way from the first profits through these."""
    setups, here = [], _FIRST_PROFITS
    for station in stations:
        there = tuple(map(Fraction, station))
        for tenths in range(1, 11):
            between = (start + (end - start) * tenths / 10 for start, end in zip(here, there, strict=True))
            setups.append(Setup(objective=tuple(between)))
        here = there
    return tuple(setups)


def _ranges(start: tuple[Fraction | int, Fraction | int], end: tuple[int, int]) -> tuple[Setup, ...]:
    """Return Φ on its way from one place to another."""
    shares = (Fraction(tenths, 10) for tenths in range(1, 11))
    moves = ([first + (last - first) * share for first, last in zip(start, end, strict=True)] for share in shares)
    return tuple(Setup(factory_text(*move)) for move in moves)


STOPS = (
    Stop(
        "Is one plan best, whatever happens?",
        (
            "A factory must decide how much to make of two products before it knows their profits, c₁ and c₂.",
            "Such numbers are called objective function coefficients, or OFCs.",
            "Each point of the blue region X is a plan that it can carry out.",
        ),
        "Click a plan.",
        Setup(),
        pictures.region,
        _to_a_plan,
        Target("Click", "plans", (3, 3)),
        (Setup(plan=(Fraction(3), Fraction(3))),),
    ),
    Stop(
        "The profits decide",
        ("Suppose that the profits are known. The arrow c = (c₁, c₂) points to where plans earn more.",),
        "Turn the arrow until the best plan changes.",
        Setup(objective=_FIRST_PROFITS),
        pictures.objective,
        _to_a_turn,
        Target("Drag", "plans", Link(Kind.OBJECTIVE)),
        _objectives((2, 4)),
    ),
    Stop(
        "The cone of a plan",
        (
            "For which profits is (6, 6) best? The new plot shows the arrow c as a dot.",
            "It leaves a green trail wherever (6, 6) wins.",
        ),
        "Drag the dot up until the plan jumps, then down until it jumps the other way.",
        Setup(objective=_FIRST_PROFITS),
        pictures.sweep,
        _to_a_sweep,
        Target("Drag", "range", Link(Kind.OBJECTIVE)),
        _objectives((3, 5), (4, 3), (5, 1), (4, 3)),
    ),
    Stop(
        "The profits are uncertain",
        ("All that the factory knows is that its profits lie somewhere in the yellow range Φ (“phi”).",),
        "Drag Φ until all of it is in the cone.",
        Setup(factory_text(*_RANGE_ASTRAY)),
        pictures.range_on_cone,
        _to_a_placed_range,
        Target("Drag", "range", (2.4, 4.5)),
        _ranges(_RANGE_ASTRAY, (0, 0)),
        moves_range=True,
    ),
    Stop(
        "A witness says no",
        (
            "The program takes one point inside Φ, and finds the plan x* that is best there.",
            "A plan that is always best must win there too. So, ties aside, x* is the only plan to test.",
            "It passes if all of Φ lies in its cone.",
        ),
        "Drag Φ, or one of its sides, until the verdict flips.",
        Setup(),
        pictures.witness,
        _to_a_verdict,
        Target("Drag", "range", (4.5, 3.1)),
        _ranges((0, 0), (2, 0)),
        moves_range=True,
    ),
    Stop(
        "Too many corners",
        (
            "Φ is in the cone if all its corners are. So why not just check them all?",
            "If each of n profits has an interval, Φ is a box in n dimensions, with 2ⁿ corners.",
            "A simplex, the triangle of n dimensions, has n + 1.",
        ),
        f"Raise n to {_MANY_PROFITS} or more.",
        Setup(),
        lambda _: {},
        _to_a_dimension,
        Target("Drag"),
        tuple(Setup(dimension=count) for count in range(3, 41)),
        "dimension",
    ),
    Stop(
        "The cover",
        (
            "This Φ has many corners. So put a simplex around it, the purple cover Λ, and check only its corners.",
            "Where one of them sticks out of the cone, cut it off along a side of Φ. The cover still holds all of Φ.",
        ),
        "Cut until the cover fits in the cone.",
        Setup(ROUND_RANGE_TEXT, CANDIDATE_STEP),
        pictures.cover,
        _to_a_cut,
        Target("Click"),
        (Setup(ROUND_RANGE_TEXT, CANDIDATE_STEP + 1), Setup(ROUND_RANGE_TEXT, CANDIDATE_STEP + 2)),
        "cut",
    ),
    Stop(
        "That is the whole method",
        (
            "The cone holds all profits for which one plan is best.",
            "The cover is a simple shape around Φ. If it can be cut to fit in the cone, that plan is always best.",
            "A witness is a point of Φ outside the cone. If the cuts reach one, no plan is always best.",
        ),
        "Now make the cuts yourself on a new problem, or look at more examples.",
        Setup(ROUND_RANGE_TEXT),
        pictures.cover,
        lambda _: Reply(""),
        control="onward",
    ),
)
