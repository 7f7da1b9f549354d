import pytest
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QAbstractScrollArea, QToolButton

from explorer.figures.theme import DARK, LIGHT


def test_every_table_and_text_follows_a_change_of_theme(app):
    for choice, theme in (("dark", DARK), ("light", LIGHT)):
        app.window.appearance.choose(choice)
        app.qtbot.wait(1)
        views = app.window.findChildren(QAbstractScrollArea)
        assert {each.palette().color(QPalette.ColorRole.Base).name() for each in views if each.isVisible()} == {
            theme.paper
        }


@pytest.mark.parametrize("analysis", ["solve", "regret"])
def test_the_window_fits_a_small_screen(new_window, analysis):
    app = new_window("rate-eight" if analysis == "solve" else "factory-regret")
    app.workspace.choose_analysis(analysis)
    app.window.resize(1270, 680)
    app.qtbot.wait(1)
    assert app.window.size().toTuple() == (1270, 680)
    buttons = [each for each in app.window.tool_bar.findChildren(QToolButton) if each.isVisible()]
    assert all(each.width() >= each.sizeHint().width() and each.geometry().right() < 1270 for each in buttons)
    assert {"Sensitivity", "Export…"} <= {each.text() for each in buttons}
