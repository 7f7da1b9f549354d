import math

import pytest
from PySide6.QtCore import QPoint

from explorer.teaching.practice import Move


def answer(app):
    callout = app.window.practice_bar.callout
    app.settle()
    callout.refresh()
    assert callout.isVisible()
    return callout


def in_window(app, pixel):
    canvas = app.range.canvas
    return canvas.mapTo(app.window, QPoint(*(round(canvas.magnification * length) for length in pixel)))


@pytest.mark.parametrize(("example", "is_presented"), [("factory-triangle", True), ("late-witness", False)])
def test_a_click_is_answered_at_the_click_and_no_vertex_is_covered(new_window, example, is_presented):
    app = new_window(example)
    app.press("Ctrl+K", *["F5"] * is_presented)
    app.settle()
    app.lay_out()
    game, judgements = app.workspace.frame.walkthrough.game, set()
    for point in game.points:
        app.range.canvas.finish_turn()
        pixel = app.range.pixel(*point[:-1])
        app.range.click([app.range.canvas.magnification * length for length in pixel])
        callout = answer(app)
        judgements.add(callout.judgement)
        assert callout.judgement == ("right" if game.cone.set.breaks(point).any() else "wrong")
        assert math.dist(callout.spot.toTuple(), in_window(app, pixel).toTuple()) < 2
        assert not any(callout.bubble.contains(in_window(app, mark.at)) for mark in app.range.marks)
        assert app.window.rect().contains(callout.bubble)
    assert judgements == {"right", "wrong"}


def test_a_game_is_played_with_keys_and_answered_at_the_buttons(app):
    bar = app.window.practice_bar
    app.press("Ctrl+K")
    assert all(not button.shortcut().isEmpty() for button in (bar.vertex, bar.cut, bar.hint, bar.undo, bar.next))
    app.press("3")
    app.qtbot.waitUntil(lambda: bool(app.workspace.request.query.moves))
    callout = answer(app)
    assert callout.judgement == "unproved"
    assert bar.necessary.geometry().contains(bar.mapFrom(app.window, callout.spot))
    bar.hint.click()
    bar.hint.click()
    assert answer(app).spot == in_window(app, app.range.pixel(3, 5.5))
    app.press("Ctrl+K")
    app.qtbot.waitUntil(callout.isHidden)


def test_the_finish_tells_how_it_went_and_leads_to_the_next_exercise(app):
    bar = app.window.practice_bar
    app.load("max c x + d y\nst x + y <= 1\nuncertain\nc >= 1\nd >= 1\nc + d <= 4\n")
    app.press("Ctrl+K")
    game = app.workspace.frame.walkthrough.game
    for move in (game.right_move, Move("cut", row=0)):  # a witness, which no cut removes
        app.workspace.make_move(move)
    bar.none.click()
    assert answer(app).reason.endswith("Solved with no cuts, 1 mistake and no hints.")
    for name in ("exercise-1", "exercise-2"):
        bar.next.click()
        app.settle()
        assert (app.workspace.document.name, app.workspace.request.query.moves) == (name, ())
