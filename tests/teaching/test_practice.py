"""What a student is shown before and after calling the verdict."""

from fractions import Fraction

import pytest

import explorer
from explorer import load, parse
from explorer.analyses.robustness import walkthrough as robustness_walkthrough
from explorer.figures.diagram import PointItem
from explorer.figures.style import Kind, Role
from explorer.teaching.exercises import Exercise
from explorer.teaching.practice import Game, Move
from explorer.teaching.walkthrough import PracticeWalkthrough

FIRST_CUT = [Move("vertex", (6.5, 2, 1)), Move("cut", row=1)]
SECOND_CUT = [Move("vertex", (3, 5.5, 1)), Move("cut", row=2)]
WHOLE_GAME = [*FIRST_CUT, *SECOND_CUT, Move("necessary")]


def pages_after(moves, problem=None):
    walkthrough = PracticeWalkthrough(Game.of(problem or load("factory-triangle"), moves))
    return [walkthrough.page(index) for index in range(len(walkthrough.step_names))]


def sentences_after(moves, problem=None):
    return [sentence for page in pages_after(moves, problem) for sentence in page.narration]


@pytest.mark.parametrize(("moves", "is_shown"), [([], False), (FIRST_CUT, False), (WHOLE_GAME, True)])
def test_a_sentence_that_looks_ahead_waits_for_the_verdict_whatever_its_words(monkeypatch, moves, is_shown):
    monkeypatch.setattr(robustness_walkthrough, "look_ahead", lambda _context: ["A spoiler."])
    assert ("A spoiler." in sentences_after(moves)) == is_shown


def test_the_number_of_vertices_outside_the_cone_is_all_that_the_verdict_adds_to_the_candidate():
    before, after = pages_after([])[1], pages_after(WHOLE_GAME)[1]
    assert after.narration == (*before.narration, "Of the vertices of Λ⁰, 2 lie outside the cone.")


def test_a_label_in_the_problem_hides_no_sentence():
    problem = parse("max [1, 2] x + [3, 4] y\nst witness: x + y <= 1\n")
    assert any("held by witness" in sentence for sentence in sentences_after([], problem))


def test_no_heading_tells_the_number_of_cuts():
    assert [page.heading for page in pages_after(FIRST_CUT)] == ["First simplex", "Candidate", "Cut 1", "Your turn"]


def test_all_vertices_look_alike_until_the_verdict():
    points = [item for page in pages_after(FIRST_CUT) for item in page.range.items if isinstance(item, PointItem)]
    vertices = [point for point in points if point.links and point.links[0].kind is Kind.CORNER]
    assert {(vertex.style.role, vertex.marker) for vertex in vertices} == {(Role.COVER, "dot"), (Role.RANGE, "square")}


def test_a_hint_is_first_a_nudge_and_then_a_right_move():
    game = Game.of(load("factory-triangle"), [Move("hint")])
    assert game.reply.subject is None
    assert "c₁ ≤ 3c₂" in game.reply.reason
    while not game.is_over:
        game.play(Move("hint"))
        if game.reply.subject is not None:
            game.play(game.reply.subject)
            assert game.reply.judgement == "right"
    assert game.score == "Solved with 2 cuts, no mistakes and 10 hints."


def test_undo_takes_back_right_moves_only_and_forgets_no_mistake():
    game = Game.of(load("factory-triangle"), [*FIRST_CUT, Move("vertex", (3, 2, 1)), Move("undo")])
    assert (len(game.points), game.picked is not None, game.mistakes) == (3, True, 1)
    for _ in range(2):
        game.play(Move("undo"))
        assert (game.picked, game.can_undo) == (None, False)
    assert not Game.of(load("factory-triangle"), [*WHOLE_GAME, Move("undo")]).is_over


def test_what_is_shown_in_space_depends_on_the_cover_and_not_on_the_verdict():
    def shown(title, limit):
        problem = explorer.parse(
            f"title: {title}\nmax a x + b y + c z\nst 2x + y + z <= 12\nx + 2y + z <= 12\nx + y + 2z <= 12\nuncertain\n"
            f"a >= 6\nb >= 6\nc >= 7\na + b + c <= 25\na <= 8\nb <= 8\nc <= {limit}\n"
        )
        walkthrough = PracticeWalkthrough(Game.of(problem, []))
        diagram = walkthrough.page(walkthrough.initial_step).range
        walls = [(wall.equation, wall.caption, wall.is_crossed) for wall in diagram.walls]
        seen = (walkthrough.problem.title, walkthrough.verdict, walkthrough.step_names, diagram.legend, walls)
        return explorer.solve(problem).status, seen

    (first, seen), (second, seen_too) = shown("Safe", 10), shown("A witness", 15)
    assert (first, second) == ("necessary", "none")
    assert seen == seen_too


@pytest.mark.parametrize("call", ["necessary", "none"])
def test_a_verdict_without_its_proof_is_no_mistake_and_tells_nothing(call):
    refutable = parse("max c x + d y\nst x + y <= 1\nuncertain\nc >= 1\nd >= 1\nc + d <= 4\n")
    games = [Game.of(problem, [Move(call)]) for problem in (load("factory-triangle"), refutable)]
    assert games[0].reply == games[1].reply
    assert {(game.reply.judgement, game.mistakes, game.is_over) for game in games} == {("unproved", 0, False)}


@pytest.mark.parametrize(
    ("move", "witness"),
    [
        (Move("vertex", (1, 6, 1)), [1, 6]),
        (Move("vertex", (Fraction(5, 4), Fraction(11, 2), 1)), [1.25, 5.5]),
        (Move("cut", (Fraction(9, 10), 5, 1), row=0), [1, 5]),
        (Move("vertex", (4, 4, 1)), None),
        (Move("vertex", (1, 8, 1)), None),
        (Move("cut", (1, 8, 1), row=0), None),
    ],
)
def test_any_point_of_the_range_outside_the_cone_is_a_witness(move, witness):
    game = Game.of(parse(Exercise().text()), [move, Move("none")])
    assert (game.position.steps[-1].witness.astype(float).tolist() if game.is_over else None, game.mistakes) == (
        witness,
        0,
    )
