from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.figures.diagram import PathItem, PointItem
from explorer.walkthrough.base import Selection

ROWS, LIMITS = [[3, 1, 4, 2], [1, 5, 2, 3], [2, 2, 1, 6]], [60, 50, 70]
RANGES = [[2, 7], [3, 8], [1, 9], [4, 6]]


@pytest.fixture(params=["exact", "float"])
def answer(request):
    return explorer.regret(explorer.from_arrays(ROWS, LIMITS, c=RANGES), engine=request.param)


def verdict_plot(answer, selection=Selection()):  # noqa: B008 - immutable
    walkthrough = walkthrough_of(answer)
    return walkthrough.page(len(walkthrough.step_names) - 1, selection).range


def test_each_contour_lies_where_the_plan_has_that_regret(answer):
    plot, run = verdict_plot(answer), walkthrough_of(answer)._run
    names = {f"c{'⁰¹²³⁴⁵⁶⁷⁸⁹'[number]}": each.point[:-1].astype(float) for number, each in enumerate(run.scenarios())}
    origin, first, second = (names[plot.axes[axis].split()[word]] for axis, word in ((0, -3), (0, -1), (1, -1)))
    plan = np.array([float(value) for value in answer.x.values()])
    contours = [item for item in plot.items if isinstance(item, PathItem) and item.label[:1].isdigit()]
    assert contours
    for contour in contours:
        across, up = contour.points.mean(axis=0)
        profits = origin + across * (first - origin) + up * (second - origin)
        assert -linprog(-profits, ROWS, LIMITS).fun - profits @ plan == pytest.approx(float(contour.label))


def test_the_worst_scenarios_are_crosses(answer):
    crosses = [item for item in verdict_plot(answer).items if isinstance(item, PointItem) and item.marker == "cross"]
    assert len(crosses) >= 2
    for cross in crosses:
        assert float(Fraction(cross.label.split()[-1])) == pytest.approx(float(answer.regret), rel=1e-3)


def test_a_picked_plan_brings_back_the_problems_own_axes(answer):
    assert verdict_plot(answer, Selection(plan=(Fraction(1),) * 4)).dimension == 4
