import os
import re
from itertools import combinations

import numpy as np
import pytest

import explorer
from explorer.teaching import exercises
from explorer.teaching.exercises import MAX_CUTS, Exercise
from explorer.teaching.practice import Game
from explorer.teaching.walkthrough import PracticeWalkthrough

SCALE = int(os.environ.get("OFC_TEST_SCALE", "1"))
RECIPES = [
    Exercise(seed, dimension, cuts, verdict)
    for seed in range(1, SCALE + 1)
    for dimension, most in MAX_CUTS.items()
    for cuts in range(most + 1)
    for verdict in ("necessary", "none")
    if SCALE > 1 or dimension == 2 or cuts == 3
]


@pytest.mark.parametrize("exercise", RECIPES, ids=str)
def test_an_exercise_is_what_was_asked_for_and_has_small_whole_numbers_in_any_order_of_cuts(exercise):
    problem = explorer.parse(exercise.text())
    found = explorer.solve(problem, trace=True)
    assert (found.status, len(found.covers), len(found.x)) == (exercise.verdict, exercise.cuts + 1, exercise.dimension)
    game = Game.of(problem, [])
    shape = game.model.uncertainty_set.polyhedron
    cuts = np.flatnonzero(shape.breaks(game.points).any(axis=0))
    orders = [np.array(rows) for count in range(len(cuts)) for rows in combinations(cuts, count + 1)]
    for polyhedron in (
        game.model.region,
        game.first_cover,
        *(game.first_cover.intersect(shape.select(rows)) for rows in orders),
    ):
        assert all(value.denominator == 1 and 0 <= value <= 30 for value in polyhedron.generators.vertices.flat)
    rows = " ".join(game.words.row_of(game.cone.set, row) for row in range(len(game.cone.set)))
    assert not re.search(r"[0-9]{2}|[/.]", rows)
    while not game.is_over:
        game.play(game.right_move)
        assert not re.search(r"[0-9][/.][0-9]", game.reply.reason)
    assert game.mistakes == 0
    assert ("No plan" in PracticeWalkthrough(game).verdict.sentence) == (exercise.verdict == "none")


@pytest.mark.parametrize("dimension", MAX_CUTS)
def test_the_figure_of_a_question_sheet_shows_nothing_of_the_solution(monkeypatch, tmp_path, dimension):
    drawn = []
    monkeypatch.setattr(exercises, "layout_figure", lambda _title, diagrams, _options: drawn.extend(diagrams.values()))
    monkeypatch.setattr(exercises, "export_blocks", lambda _title, files: [list(blocks) for blocks in files.values()])
    Exercise(1, dimension, 1, "none").write(tmp_path / "sheet.tex")
    assert len(drawn) == 2
    assert not any(diagram.legend or diagram.walls or diagram.focus.points for diagram in drawn)


def test_the_following_exercise_keeps_the_size_and_not_the_verdict():
    assert Exercise(4, 3, 1, "none").following == Exercise(5, 3, 1, "any")
