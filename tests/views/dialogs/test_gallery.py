"""The gallery's page of thumbnails."""

import pytest
from PySide6.QtCore import QRect

from explorer.views.dialogs.gallery import ThumbnailGrid


@pytest.mark.parametrize("size", [(640, 340), (900, 540), (1600, 850)])
@pytest.mark.parametrize("count", [1, 3, 4])
def test_the_thumbnails_fill_the_page_without_scrolling(application, qtbot, size, count):
    grid = ThumbnailGrid()
    qtbot.addWidget(grid)
    grid.addItems(["An example"] * count)
    grid.resize(*size)
    grid.show()
    grid.doItemsLayout()
    covered = QRect()
    for row in range(count):
        covered |= grid.visualItemRect(grid.item(row))
    assert grid.viewport().rect().contains(covered)
    assert covered.width() > 0.9 * size[0]
    assert covered.height() > 0.75 * size[1]
