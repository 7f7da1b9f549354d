from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from explorer.views.widgets.prose import elided_between_words


def test_the_choice_redraws_without_solving_and_is_remembered(new_window):
    app = new_window("factory-regret")
    app.press("Ctrl+3")
    answer = app.workspace.frame.answer
    app.window.menus.numbers["fractions"].trigger()
    app.settle()
    assert app.verdict.startswith("x = (94/19, 129/19) never falls more than 28/19 short")
    assert any("94/19" in label for label in app.plans.labels)
    assert app.workspace.frame.answer is answer
    other = new_window("factory-triangle")
    assert other.window.menus.numbers["fractions"].isChecked()
    other.press("Ctrl+K")
    other.range.click(other.range.pixel(6.5, 2))
    assert "c₁ ≤ 3c₂, as 13/2 > 6" in other.workspace.frame.walkthrough.game.reply.reason
    other.window.menus.numbers["decimals"].trigger()
    assert "c₁ ≤ 3c₂, as 6.5 > 6" in other.workspace.frame.walkthrough.game.reply.reason


def test_tool_tips_and_copies_give_exact_values(new_window):
    app = new_window("factory-regret")
    app.press("Ctrl+3")
    model = app.window.step_panel.details.table.model()
    assert (model.index(1, 2).data(), model.index(1, 2).data(Qt.ItemDataRole.ToolTipRole)) == (
        "1.474",
        "<qt>28/19</qt>",
    )
    assert "4.947 ≈ 94/19" in app.window.step_panel.narration.toolTip()
    app.window.banner.actions()[0].trigger()
    copied = QGuiApplication.clipboard().text()
    QGuiApplication.clipboard().clear()
    assert copied.endswith("1.474 ≈ 28/19")


def test_a_shortened_line_never_ends_in_part_of_a_number(app):
    metrics, text = app.window.fontMetrics(), "from −12345.678 to 1921/18972"
    lines = {elided_between_words(metrics, text, width) for width in range(metrics.horizontalAdvance(text) + 9)}
    assert {line for line in lines if line.rstrip("…")[-1:].isdigit()} == {text}
