"""A chart of horizontal bars names each of them, however long the names are."""

from explorer.export.figure import ExportOptions, layout_figure
from explorer.figures.charts import horizontal_bars
from explorer.figures.scene import Text
from explorer.figures.style import Role, Style


def test_long_names_keep_both_their_ends_and_their_order():
    names = [f"Scenario{'_very_long' * 30}({crop})" for crop in ("CORN", "WHEAT")]
    diagram = horizontal_bars("change", [(name, 1.0, Style(Role.REGION)) for name in names])
    (panel,) = layout_figure("", {"plans": diagram}, ExportOptions()).panels
    texts = [element for element in panel.scene.backdrop if isinstance(element, Text)]
    top, bottom = sorted((text for text in texts if text.text.startswith("Scenario")), key=lambda text: text[0][1])
    assert top.text.endswith("(CORN)")
    assert bottom.text.endswith("(WHEAT)")
    assert "…" in top.text
