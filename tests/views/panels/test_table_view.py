import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from explorer.figures.table import Row, Table, sort_key, sorted_indices
from explorer.views.panels import table_view
from explorer.views.widgets import table_sorter


@pytest.mark.parametrize(
    "ascending",
    [
        ["−∞", "−10", "−3/2", "≈−1.4", "0", "9·10⁻⁷", "2/7", "≈0.3", "9", "10", "1.5·10¹²", "∞"],
        ["(−1, 9)", "(3, 2)", "(3, 5.5)", "(13/2, 2)", "(10, 0)"],
        ["5%", "40%", "apples", "Barley", "row2", "row10", "x₂", "x₁₁"],
    ],
)
def test_cells_sort_by_value_and_blank_ones_come_last(ascending):
    cells = ["–", *ascending[1::2], *ascending[::2]]
    keys = [sort_key(cell) for cell in cells]
    assert [cells[index] for index in sorted_indices(keys, False)] == [*ascending, "–"]
    assert [cells[index] for index in sorted_indices(keys, True)] == [*ascending[::-1], "–"]


def test_clicks_sort_up_down_and_back_and_hover_and_copy_follow(app):
    view = app.window.step_panel.details.table
    original, links = app.table, {row.cells[0]: row.links for row in view.table}
    app.sort_by("vertex")
    assert [row[0] for row in app.table] == ["(3, 2)", "(3, 5.5)", "(6.5, 2)"]
    app.sort_by("vertex")
    assert [row[0] for row in app.table] == ["(6.5, 2)", "(3, 5.5)", "(3, 2)"]
    view.setCurrentIndex(view.model().index(0, 0))
    assert app.workspace.hovered == links["(6.5, 2)"]
    assert "(6.5, 2)" in view.model().data(view.currentIndex(), Qt.ItemDataRole.ToolTipRole)
    view.actions()[0].trigger()
    assert QApplication.clipboard().text().splitlines()[1].startswith("(6.5, 2)")
    app.sort_by("vertex")
    assert app.table == original

    app.press("Right", "Right", "Ctrl+T")
    tableau = app.table
    app.sort_by("=")
    assert app.table == tableau


def test_a_long_table_is_sorted_between_events_and_no_number_is_clipped(app, monkeypatch):
    monkeypatch.setattr(table_sorter, "_SLICE", 0.0)
    view, long_number = app.window.step_panel.details.table, "123456789012/7"
    table = Table.lazy(("n", "m"), 200, lambda index: Row((long_number if index == 150 else str(index + 1), "9876543")))
    view.show_table(table)
    app.lay_out()
    view.verticalScrollBar().setValue(149)
    assert view.columnWidth(0) > view.fontMetrics().horizontalAdvance(long_number) + table_view._PADDING
    view.sorter.cycle(0)
    assert view.sorter.is_busy
    app.qtbot.waitUntil(lambda: not view.sorter.is_busy)
    assert [row[0] for row in app.table[-2:]] == ["200", long_number]

    painted, elide = [], table_view.elided_between_words
    monkeypatch.setattr(table_view, "elided_between_words", lambda *given: painted.append(elide(*given)) or "")
    view.resize(view.columnWidth(0) + 60, view.height())
    view.grab()
    assert set(painted) == {"…"}


def test_a_simplex_tableau_keeps_its_order(new_window):
    app = new_window("bakery")
    app.press("Ctrl+6", "End")
    app.workspace.choose_tab("Tableau")
    tableau = app.table
    app.sort_by("value")
    assert app.table == tableau
