import pytest
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QAbstractScrollArea, QToolButton

from explorer.figures.theme import DARK, LIGHT


def test_every_table_and_text_follows_a_change_of_theme(app):
    for choice, theme in (("dark", DARK), ("light", LIGHT)):
        app.window.appearance.choose(choice)
        app.lay_out()
        views = app.window.findChildren(QAbstractScrollArea)
        backgrounds = {view.palette().color(QPalette.ColorRole.Base).name() for view in views if view.isVisible()}
        assert backgrounds == {theme.paper}


@pytest.mark.parametrize(("analysis", "example"), [("solve", "rate-eight"), ("regret", "factory-regret")])
def test_the_window_fits_a_small_screen(new_window, analysis, example):
    app = new_window(example)
    app.workspace.choose_analysis(analysis)
    app.window.resize(1270, 680)
    app.lay_out()
    assert app.window.size().toTuple() == (1270, 680)
    buttons = [button for button in app.window.tool_bar.findChildren(QToolButton) if button.isVisible()]
    assert all(button.width() >= button.sizeHint().width() and button.geometry().right() < 1270 for button in buttons)
    assert {"Sensitivity", "Export…"} <= {button.text() for button in buttons}
