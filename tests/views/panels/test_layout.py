"""How the window shares out its room, at work and in a presentation."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QAction, QColor, QImage, QPainter, QScreen
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolButton

from explorer._resources import RESOURCES
from explorer.figures.theme import LIGHT
from explorer.views.main_window import MainWindow
from explorer.views.widgets.icons import icon_of, paint_icon
from explorer.views.widgets.prose import Paragraph
from explorer.views.widgets.typeset_prose import TypesetProse


def labels_in(widget):
    return [button.text() for button in widget.findChildren(QToolButton) if button.isVisible()]


def test_a_presentation_gives_the_plots_70_percent_of_a_small_screen(app, monkeypatch):
    monkeypatch.setattr(QScreen, "size", lambda _: QSize(1280, 720))
    monkeypatch.setattr(MainWindow, "showFullScreen", lambda window: window.resize(1280, 720))
    window, details = app.window, app.window.step_panel.details
    for key in ("F5", "Right", "End", "Ctrl+K"):
        app.press(key)
        app.lay_out()
        assert window.size() == QSize(1280, 720)
        assert min(app.plans.canvas.height(), app.range.canvas.height()) >= 0.7 * 720
        assert app.narration.count(". ") + app.narration.count("\n") == 0
    assert window.lecture_panel.problem.isVisible()
    assert any("42" in line for line in window.lecture_panel.problem.lines)
    assert not details.isVisible()
    app.press("T")
    assert details.isVisible()
    app.press("T")
    window.menus.leave.trigger()
    assert details.isVisible()
    assert not window.lecture_panel.isVisible()


def test_no_title_tells_a_held_verdict(new_window):
    app = new_window("late-witness")
    app.press("V", "F5")
    assert app.window.menus.hold_verdict.isChecked()
    assert "witness" not in app.window.windowTitle()
    assert app.window.lecture_panel.title.text() == "The problem"
    app.press("End")
    assert "late-witness" in app.window.windowTitle()
    assert app.window.lecture_panel.title.text() == app.workspace.frame.problem.title


def test_the_lower_panel_holds_still_folds_and_keeps_a_dragged_height(app):
    panel, rows, sizes = app.window.step_panel, app.window.rows, set()
    for _ in range(4):
        app.lay_out()
        sizes.add((panel.height(), panel.details.width()))
        app.press("Right")
    ((fitted, width),) = sizes
    assert width < 0.45 * panel.width()
    assert fitted < 0.25 * app.window.height()
    app.press("Ctrl+J")
    app.lay_out()
    assert panel.height() < 50
    app.press("Ctrl+J")
    app.lay_out()
    rows.moveSplitter(rows.height() - rows.handleWidth() - 333, 1)
    app.workspace.choose_analysis("possible")
    assert panel.height() == 333
    QTest.mouseDClick(rows.handle(1), Qt.MouseButton.LeftButton)
    assert panel.height() < 0.25 * app.window.height()


def test_two_more_analyses_fit_and_a_narrow_window_keeps_the_chosen_one_in_sight(app):
    window, tabs = app.window, app.window.tool_bar.tabs
    window.resize(800, 600)
    app.workspace.choose_analysis("sensitivity")
    app.lay_out()
    assert {"Robustness", "Sensitivity", "More"} <= set(labels_in(tabs))
    assert window.menus.analyses["enclose"] in tabs.overflow.actions()
    tabs.show_actions([*window.menus.analyses.values(), QAction("Compare", window), QAction("Simplex", window)])
    window.resize(1280, 720)
    app.lay_out()
    assert labels_in(tabs)[-2:] == ["Compare", "Simplex"]


def test_every_icon_is_bundled_and_takes_the_colour_given(app):
    names = {icon_of(action) for action in app.window.findChildren(QAction)} - {""}
    assert "play" in names
    assert names <= {path.stem for path in (RESOURCES / "icons").iterdir()}
    image = QImage(48, 48, QImage.Format.Format_RGB32)
    image.fill(0)
    with QPainter(image) as painter:
        paint_icon(painter, "x", QRectF(image.rect()), QColor("#12ab34"))
    assert image.pixelColor(24, 24).name() == "#12ab34"


def test_typeset_prose_has_italic_variables_and_copies_as_the_plain_text(application):
    text = "x₁₂ gains 2·10⁻³ <b>if</b> c(cows) or c(x₁) is high"
    prose = TypesetProse("Narration")
    prose.write([Paragraph(text)], LIGHT)
    assert prose.toPlainText() == text
    assert prose.document().find("x").charFormat().fontItalic()
    assert not prose.document().find("gains").charFormat().fontItalic()
