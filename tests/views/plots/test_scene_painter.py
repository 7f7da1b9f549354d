"""Kept pixels must be those that painting afresh would give."""

import numpy as np
import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPainter
from scipy.ndimage import gaussian_filter

from explorer.export.painting import paint
from explorer.figures.style import Role
from explorer.figures.theme import DARK, LIGHT
from explorer.views.plots.scene_painter import ScenePainter
from explorer.views.widgets.style import colour
from support.scenes import scene_of, walkthrough_for


def pixels(size, ratio, magnification, draw):
    image = QImage(size * ratio, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(0xFF00FF)
    with QPainter(image) as painter:
        painter.scale(magnification, magnification)
        draw(painter)
    return np.frombuffer(image.constBits(), np.uint8).astype(int)


@pytest.mark.parametrize(("ratio", "magnification"), [(1, 1), (2, 1), (1.25, 1.5)])
def test_kept_pixels_follow_the_scene_and_the_theme(qapp, ratio, magnification):
    walkthrough, scene_painter = walkthrough_for("factory-box"), ScenePainter()
    first, second = (scene_of(walkthrough.page(step).plans, 320, 240) for step in (0, 1))
    assert first.backdrop == second.backdrop
    size = QSize(320, 240) * magnification
    for scene, theme in [(first, LIGHT)] * 3 + [(second, LIGHT)] * 3 + [(second, DARK), (first, DARK)]:

        def afresh(painter, scene=scene, theme=theme):
            painter.fillRect(0, 0, 320, 240, colour(theme, Role.PAPER))
            paint(painter, scene.elements, theme)

        def kept(painter, scene=scene, theme=theme):
            scene_painter.paint(painter, size, scene, theme)

        expected, found = (pixels(size, ratio, magnification, draw) for draw in (afresh, kept))
        # Only the faint ends of the grid lines at a label's gap may differ.
        assert np.abs(found - expected).max() < 40


@pytest.mark.parametrize(("ratio", "magnification"), [(1, 1), (2, 1), (1.25, 1.5)])
def test_a_draft_has_the_same_ink_to_within_a_pixel(qapp, ratio, magnification):
    scene, size = scene_of(walkthrough_for("factory-box").page(2).range, 320, 240), QSize(320, 240) * magnification

    def blurred(is_draft):
        found = pixels(size, ratio, magnification, lambda on: ScenePainter().paint(on, size, scene, LIGHT, is_draft))
        return gaussian_filter(found.reshape((size * ratio).height(), -1, 4)[:, :, 1].astype(float), 3)

    assert np.abs(blurred(True) - blurred(False)).max() < 20
