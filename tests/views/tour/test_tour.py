"""The tour notices what the reader does, and leaves the reader's own work alone."""

import pytest
from PySide6.QtCore import QSize

from explorer.figures.style import Role
from explorer.figures.theme import DARK
from explorer.tour.script import ASTRAY, STOPS
from explorer.views.tour import panel
from explorer.views.tour.launch import was_tour_shown
from explorer.views.widgets.messages import Button
from support.window_driver import Plot

PLAN, TURN, CONE, RANGE, WITNESS, CORNERS, COVER, END = range(len(STOPS))


def started(app):
    app.window.open_tour()
    return app.window.findChild(panel.TourPanel)


@pytest.fixture
def tour(app):
    app.window.resize(1280, 680)
    return started(app)


def visit(tour, index, side, application):
    """Go to a stop, and return one of its plots and the pixel in it that the pointer marks."""
    tour.go_to(index)
    application.processEvents()
    canvas = tour.canvases[side]
    tour.pointer.point(tour.stop.target.verb)
    assert tour.pointer.isVisible()
    assert not tour.reply.is_done
    return Plot(canvas), canvas.mapFrom(tour, tour.pointer.centre).toTuple()


def roles(tour):
    diagrams = [canvas.diagram for canvas in tour.canvases.values() if canvas.diagram]
    return {item.style.role for diagram in diagrams for item in diagram.items}


def test_each_task_is_done_by_acting_where_the_pointer_is(tour, application):
    plot, at = visit(tour, PLAN, "plans", application)
    plot.click(at)
    assert "earns 3·c₁ + 3·c₂" in tour.reply.text

    plot, at = visit(tour, TURN, "plans", application)
    plot.drag(at, plot.pixel(6.5, 8), moves=1)
    assert tour.reply.is_done
    assert tour.reply.text.endswith("no plan beats (2, 9).")

    plot, at = visit(tour, CONE, "range", application)
    plot.drag(at, plot.pixel(2, 5), moves=1)
    assert "cone of (6, 6)" not in plot.labels
    plot.drag(plot.pixel(2, 5), plot.pixel(5, 1), moves=1)
    assert tour.reply.is_done
    assert "cone of (6, 6)" in plot.labels

    plot, at = visit(tour, RANGE, "range", application)
    plot.drag(at, plot.pixel(4.4, 3), moves=1)
    assert "necessarily optimal" in tour.reply.text

    plot, at = visit(tour, WITNESS, "range", application)
    plot.drag(at, plot.pixel(6.5, 3.1), moves=1)
    assert "(7, 2), the plan (8, 0) beats (6, 6)" in tour.reply.text.replace("\u00a0", " ")
    assert Role.COVER not in roles(tour)
    assert not tour.pointer.isVisible()

    tour.go_to(CORNERS)
    tour.card.dimension.setValue(40)
    assert "about 13 days" in tour.reply.text

    tour.go_to(COVER)
    for start in ("2 corners", "One corner"):
        assert tour.reply.text.startswith(start)
        tour.card.cut.click()
    assert tour.reply.is_done
    assert tour.reply.text.endswith("5 corners to check, where Φ has 12.")


def test_show_me_does_every_task_and_nothing_is_shown_before_its_stop(tour, qtbot, monkeypatch):
    monkeypatch.setattr(panel, "_MAX_PAUSE_MILLISECONDS", 0)
    first_seen = {}
    for index in range(END):
        assert (tour.index, tour.reply.is_done) == (index, False)
        tour.setUpdatesEnabled(False)
        tour.card.show_me.click()
        qtbot.waitUntil(lambda: tour.reply.is_done, timeout=60_000)
        first_seen = dict.fromkeys(roles(tour), index) | first_seen
        assert not tour.card.text.verticalScrollBar().maximum()
        tour.card.next.click()
    introduced = [first_seen[role] for role in (Role.OBJECTIVE, Role.CONE, Role.RANGE, Role.WITNESS, Role.COVER)]
    assert introduced == [TURN, CONE, RANGE, WITNESS, COVER]


def test_a_reader_who_empties_the_range_is_led_back(app, tour):
    tour.go_to(WITNESS)
    tour.workspace.edit(tour.workspace.document.text.replace("c1 <= 5", "c1 <= 1"))
    assert tour.reply == ASTRAY
    app.press("Ctrl+Z")
    assert tour.reply.text.startswith("Verdict: x* = (6, 6)")
    tour.go_to(COVER)
    tour.workspace.edit(tour.workspace.document.text.replace("c1 <= 5.5", "c1 <= 7"))
    assert tour.reply == ASTRAY


def test_the_readers_work_is_left_alone(app):
    app.workspace.edit(app.workspace.document.text + "# mine\n")
    app.workspace.show_layer(Role.CONE, False)
    before = (app.workspace.request, app.workspace.hidden)
    assert not was_tour_shown()
    tour = started(app)
    app.press("Right", "Right", "Left", "Ctrl+Z", "End")
    assert tour.index == TURN
    app.press("Esc")
    assert not tour.isVisible()
    assert app.window.centralWidget().isEnabled()
    assert (app.workspace.request, app.workspace.hidden) == before
    assert was_tour_shown()

    started(app).go_to(END)
    app.answer_with(Button.Cancel)
    tour.card.your_turn.click()
    assert app.workspace.request == before[0]


def test_commands_for_the_covered_problem_wait_until_the_tour_ends(app):
    menus = app.window.menus
    app.workspace.edit(app.text + "# mine\n")
    commands = [menus.save, menus.export, menus.undo, menus.spread, *menus.analyses.values()]
    started(app)
    assert not any(command.isEnabled() for command in commands)
    assert menus.open.isEnabled()
    assert menus.examples.menuAction().isEnabled()
    app.press("Ctrl+2", "Esc")
    assert app.workspace.request.query.analysis == "solve"
    assert all(command.isEnabled() for command in commands)
    assert not menus.redo.isEnabled()


def test_the_tour_follows_the_window_and_leads_to_your_turn(app, tour):
    app.workspace.use_theme(DARK)
    app.window.resize(1000, 600)
    assert (tour.workspace.theme, tour.width(), app.window.size()) == (DARK, 1000, QSize(1000, 600))
    app.window.files.open("bakery")
    assert not tour.isVisible()
    started(app).go_to(END)
    tour.card.your_turn.click()
    assert (app.workspace.document.name, app.workspace.is_practising) == ("exercise-1", True)
