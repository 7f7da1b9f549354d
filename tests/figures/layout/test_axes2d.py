"""Ticks and names of the axes, at any size of number."""

import numpy as np
import pytest

from explorer.figures.diagram import Diagram, Focus
from explorer.figures.layout.ticks import ticks
from support.scenes import check_labels, scene_of, texts_of


@pytest.mark.parametrize(
    ("low", "high", "step", "texts"),
    [
        (1e6, 1e6 + 1, 0.5, ["1000000", "1000000.5", "1000001"]),
        (40, 40.0000021, 1e-6, ["40", "40.000001", "40.000002"]),
        (0, 900000, 4e5, ["0", "500000"]),
        (-1e9, 1.6e9, 1e9, ["−1·10⁹", "0", "1·10⁹"]),
        (0.9e-8, 2.1e-8, 5e-9, ["1·10⁻⁸", "1.5·10⁻⁸", "2·10⁻⁸"]),
    ],
)
def test_a_tick_is_a_decimal_unless_a_power_of_ten_is_shorter(low, high, step, texts):
    assert [text for _, text in ticks(low, high, step)] == texts


@pytest.mark.parametrize("size", [(290, 170), (320, 300)])
def test_each_axis_has_its_name_and_two_true_ticks(size):
    generator = np.random.default_rng(0)
    for _ in range(60):
        spans = 10 ** generator.uniform(-4, 4, 2)
        low = spans * generator.choice([-1, 1], 2) * 10 ** generator.uniform(-1, 4, 2)
        scene = scene_of(Diagram("", ("barley", "protein"), (), Focus(points=(low, low + spans))), *size)
        check_labels(scene)
        texts = texts_of(scene)
        assert {"barley", "protein"} <= {text.text for text in texts}
        numbers = [text for text in texts if text.text[-1] not in "yn"]
        below = [text for text in numbers if text.at[1] > scene.viewport.frame.bottom + 10]
        assert min(len(below), len(numbers) - len(below)) >= 2, (low, spans)
        for text in below:
            if "·" not in text.text:
                value = float(text.text.replace("−", "-"))
                assert scene.viewport.from_plane(value)[0] == pytest.approx(text.at[0], abs=1.01)
