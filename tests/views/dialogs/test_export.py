import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from explorer.export.svg import svg_of
from explorer.figures.geometry2d import centre
from explorer.figures.style import Role
from explorer.views.dialogs import export_actions
from support.scenes import texts_of


def choose(box, value):
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())


def label_centre(dialog, text):
    found = (element for element in texts_of(dialog.preview.figure_layout.panels[0].scene) if element.text == text)
    return centre(next(found).corners)


@pytest.fixture
def dialog(app):
    app.press("End")
    yield app.window.export_actions.open_dialog()
    QGuiApplication.clipboard().clear()


def test_the_preview_follows_the_settings(dialog):
    choose(dialog.preset, "Journal column")
    first, second = dialog.preview.figure_layout.panels
    assert second.corner == (0, first.scene.height)
    choose(dialog.unit, "in")
    assert dialog.figure_width.value() == pytest.approx(3.35)
    dialog.layers[Role.CONE].click()
    assert Role.CONE not in {element.style.role for element in dialog.preview.figure_layout.panels[1].scene.elements}
    dialog.text_size.setValue(40)
    assert "width must be" in dialog.message.text()


def test_a_slide_is_written_as_it_is_previewed(dialog, tmp_path, monkeypatch):
    choose(dialog.preset, "16:9 slide")
    layout = dialog.preview.figure_layout
    assert layout.width / layout.height == pytest.approx(16 / 9)
    monkeypatch.setattr(export_actions, "choose_file_to_write", lambda *_: tmp_path / "a.svg")
    dialog.export_requested.emit()
    assert (tmp_path / "a.svg").read_text("utf-8") == svg_of(layout)


def test_all_steps_are_previewed_with_their_words(dialog):
    dialog.all_steps.click()
    assert [panel.side for panel in dialog.preview.figure_layout.panels][2:] == ["heading", "narration"]


def test_a_dragged_label_is_written_where_it_was_put(app, dialog, tmp_path, monkeypatch):
    left, top, factor = dialog.preview.placement(dialog.preview.figure_layout)
    x, y = label_centre(dialog, "x* = (6, 6)")
    start, way = (
        QPoint(round(left + x * factor), round(top + y * factor)),
        QPoint(round(-90 * factor), round(100 * factor)),
    )
    QTest.mousePress(dialog.preview, Qt.MouseButton.LeftButton, pos=start)
    QTest.mouseMove(dialog.preview, start + way)
    QTest.mouseRelease(dialog.preview, Qt.MouseButton.LeftButton, pos=start + way)
    assert label_centre(dialog, "x* = (6, 6)") == pytest.approx((x - 90, y + 100), abs=1)
    dialog.copy_requested.emit()
    copied = QGuiApplication.clipboard().mimeData()
    assert copied.hasImage()
    monkeypatch.setattr(export_actions, "choose_file_to_write", lambda *_: tmp_path / "a.svg")
    dialog.export_requested.emit()
    assert (tmp_path / "a.svg").read_bytes() == copied.data("image/svg+xml").data()


def test_the_window_reclaims_a_keyboard_that_an_export_left_with_nobody(app, dialog, tmp_path, monkeypatch, qtbot):
    requests = []
    monkeypatch.setattr(app.window, "activateWindow", lambda: requests.append("activate"))
    monkeypatch.setattr(QGuiApplication, "focusWindow", lambda: None)
    monkeypatch.setattr(export_actions, "choose_file_to_write", lambda *_: tmp_path / "a.svg")
    dialog.export_requested.emit()
    assert not requests
    qtbot.waitUntil(lambda: requests == ["activate"])


def test_a_failed_export_says_why(app, dialog, tmp_path, monkeypatch):
    monkeypatch.setattr(export_actions, "choose_file_to_write", lambda *_: tmp_path / "missing" / "a.svg")
    dialog.export_requested.emit()
    assert "No such file or directory" in app.messages[0]


def test_a_report_is_written_from_the_window(app, tmp_path, monkeypatch):
    monkeypatch.setattr(export_actions, "choose_file_to_write", lambda *_: tmp_path / "a.pdf")
    app.press("Ctrl+R")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_table_copies_as_text_csv_and_latex(app):
    copies = []
    for action in app.window.step_panel.details.table.actions()[:3]:
        action.trigger()
        copies.append(QGuiApplication.clipboard().text().splitlines()[2])
    QGuiApplication.clipboard().clear()
    assert copies == ["(6.5, 2)\tno", '"(6.5, 2)",no', r"  $(3, 2)$ & no \\"]
