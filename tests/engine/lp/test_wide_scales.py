"""Data that span many orders of magnitude, on which HiGHS's word alone is not enough."""

import numpy as np
import pytest

import explorer
from explorer.engine.control import NumericalError
from explorer.engine.lp.base import Infeasible
from explorer.engine.lp.highs import Highs

CASES = [
    (explorer.solve, "min [-30000, -10000] x + [-1/5, 0] y | st -x + y/500000 <= 1e7 | bounds | -9 <= x <= 9"),
    (
        explorer.possible,
        "min 0.3 x + [-0.1, 0.1] y + [0, 100] z + [0, 0.1] w | st | y + 2 z >= 3"
        "| -x + y/500000 + 200 z + 0.03 w <= 8 | bounds | -9 <= x <= 3 | y <= 9 | w <= 9",
    ),
    (
        explorer.enclose,
        "max (2000 + 1000 t) x + (-0.0001 - 0.0001 t) y + 10000 t z | st | -20000 <= y <= 80000"
        "| y/100000 + 1000 z <= 0.3 | bounds | -1/250 <= x <= -1/1000 | y free | uncertain | -2 <= t <= 0",
    ),
    (
        explorer.enclose,
        "max [-2e-5, -1e-5] x + [-2e5, -1e5] y | st | x + [1, 1.1] y <= 1 | 5e6 y <= 11 | bounds | -4 <= x <= -1",
    ),
    (explorer.enclose, "min [0.4, 0.5] x + [-0.1, 0.1] y | st 2e6 x + 0.0001 y <= -1 | bounds | y free"),
    (explorer.enclose, "max [1e-9, 2e-9] x + [1e9, 2e9] y | st 1e-9 x + 1e9 y <= 1"),
    (
        explorer.sensitivity,
        "min -0.3 x + [0.03, 0.04] y + [-0.2, 0] z + 0.3 w | st | -x + 100000 y - z + 0.01 w <= 6"
        "| 2 x - y - 200 z + 5 w <= 5 | bounds | -3 <= x <= 2 | -9 <= y <= 9",
    ),
    (
        explorer.sensitivity,
        "max x + z | st | -1e-6 x + 0.03 y - 2e-6 z + 500000 w >= -19 | y + z <= 0.11"
        "| bounds | 1 <= x <= 4 | y <= 9 | z free | -4 <= w <= -1",
    ),
    (
        explorer.rate,
        "min [0, 200000] x + [-0.1, 0.2] y + 0.01 z + 0.4 w | st | 6 <= 0.05 x + z + w <= 11"
        "| x + 0.5 y - 100 z + 2 w >= -0.007 | -4 <= -x + 100 y - z <= 0 | x + 5 y + z <= -0.13"
        "| bounds | 1 <= x <= 4 | -inf <= y <= 0 | -4 <= z <= -1 | w <= 9",
    ),
    (
        explorer.regret,
        "max [0.2, 0.4] x + [0, 10] y + [20, 40] z + [4e-6, 5e-6] w | st | 2 x + 0.5 y - 10000 z + w = 14"
        "| x + 0.0001 y - z - 10 w >= 5 | bounds | x = 1 | z = 1 | -3 <= w <= 2",
    ),
]


@pytest.mark.parametrize(
    ("command", "text"), CASES, ids=[f"{command.__name__}-{index}" for index, (command, _) in enumerate(CASES)]
)
def test_floats_give_the_exact_answer(command, text):
    problem = explorer.parse(text.replace("|", "\n"))
    exact, rounded = command(problem, engine="exact"), command(problem, engine="float")
    assert rounded.status == exact.status
    assert len(getattr(rounded, "vertices", ())) == len(getattr(exact, "vertices", ()))
    for field in ("value", "rate", "regret"):
        if getattr(exact, field, None) is not None:
            assert getattr(rounded, field) == pytest.approx(float(getattr(exact, field)), rel=1e-6)
    if command is explorer.possible and exact.box:
        assert rounded.box == {name: pytest.approx(ends, rel=1e-6) for name, ends in exact.box.items()}
    elif getattr(exact, "box", None):
        for name, (low, high) in exact.inner.items():
            assert rounded.box[name][0] <= float(low) <= float(high) <= rounded.box[name][1]
    assert rounded._repr_svg_().count("<svg") == 1


def test_infeasibility_needs_a_proof(monkeypatch):
    def solve():
        return Highs(np.array([[1.0, 1], [-1, -1]]), np.array([1.0, -2]), np.zeros(2, bool)).maximize(np.ones(2))

    assert isinstance(solve(), Infeasible)
    monkeypatch.setattr("highspy.Highs.getDualRay", lambda _: (None, True, [-1.0, -3.0]))
    with pytest.raises(NumericalError):
        solve()
