"""Small screens, and the keys of other systems."""

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QDialog

from explorer.views import keys

SCREEN = QSize(960, 540)
OPENERS = {
    "export": lambda window: window.export_actions.open_dialog(),
    "gallery": lambda window: window.open_gallery(),
    "experiments": lambda window: window.open_experiments(),
    "exercise": lambda window: window.open_exercises(),
    "spread": lambda window: window.spread_dialog.show(),
    "glossary": lambda window: next(item for item in window.actions() if "Glossary" in item.text()).trigger(),
}


@pytest.mark.parametrize("name", OPENERS)
def test_a_dialog_fits_a_small_screen(new_window, monkeypatch, application, name):
    monkeypatch.setattr(QScreen, "availableSize", lambda _: SCREEN)
    window = new_window().window
    OPENERS[name](window)
    application.processEvents()
    (dialog,) = (child for child in window.findChildren(QDialog) if child.isVisible())
    assert dialog.width() <= SCREEN.width()
    assert dialog.height() <= SCREEN.height() - 30  # with room for the title bar
    dialog.close()


def test_the_window_can_shrink_to_a_small_screen(app):
    app.window.resize(SCREEN - QSize(0, 30))
    assert app.window.size() == SCREEN - QSize(0, 30)


def test_hints_name_keys_as_qt_does_on_this_platform(monkeypatch):
    hint = "Stop (Ctrl+.) · Shift: no snapping · Ctrl with a drag · Esc: cancel · Delta"
    on_a_mac = {"Ctrl+.": "⌘.", "Shift+A": "⇧A", "Ctrl+A": "⌘A", "Esc": "⎋"}
    monkeypatch.setattr(keys, "native_name", on_a_mac.get)
    assert keys.with_native_keys(hint) == "Stop (⌘.) · ⇧: no snapping · ⌘ with a drag · ⎋: cancel · Delta"
