import pytest

import explorer
from explorer.engine.numeric.arithmetic import as_floats
from explorer.figures.diagram import PointItem, PolyhedronItem
from explorer.figures.layout.autoscale import fit
from explorer.figures.style import Role
from explorer.walkthrough.base import Selection
from support.scenes import check_page, walkthrough_for

FAR_CORNER = "max [1, 2] x + [1, 2] y\nst x <= [100, 101]\n y <= [200, 202]\n"


def test_the_verdict_frames_the_final_box_and_the_first_step_the_first():
    walkthrough = walkthrough_for(FAR_CORNER, explorer.enclose)
    low, high = fit(walkthrough.page(walkthrough.initial_step).plans).window
    assert 95 < low[0] <= 100 < 101 <= high[0] < 105
    assert 195 < low[1] <= 200 < 202 <= high[1] < 205
    assert fit(walkthrough.page(0).plans).window.low[0] <= 0


def test_interval_constraints_get_a_bar_for_each_variable_whatever_is_selected():
    walkthrough = walkthrough_for(FAR_CORNER, explorer.enclose)
    page = walkthrough.page(walkthrough.initial_step, Selection(objective=(1, 1)))
    ends = {item.label: item.point.tolist() for item in page.range.items if isinstance(item, PointItem)}
    assert ends == {"100": [1, 100], "101": [1, 101], "200": [2, 200], "202": [2, 202]}
    check_page(page)


def test_known_constraints_show_which_objective_gives_which_optimum():
    walkthrough = walkthrough_for("factory-box", explorer.enclose)
    items = walkthrough.page(walkthrough.initial_step).range.items
    cells = [item for item in items if isinstance(item, PolyhedronItem) and item.style.role is Role.WINNER]
    least_first_profit = {cell.links[0].key: as_floats(cell.shape.generators.vertices)[:, 0].min() for cell in cells}
    assert least_first_profit == {(6, 6): pytest.approx(15), (8, 0): pytest.approx(27)}
