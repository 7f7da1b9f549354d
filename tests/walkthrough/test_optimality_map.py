"""The map of which plan wins, as a layer on any page."""

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.engine.possible import partition
from explorer.figures.diagram import PointItem
from explorer.figures.style import Role
from explorer.walkthrough.base import Selection
from support.scenes import check_page


def page_with_the_map(problem, engine):
    return walkthrough_of(explorer.solve(problem, engine=engine)).page(0, Selection(shows_winners=True))


def winners(page):
    marks = [item for item in page.plans.items if isinstance(item, PointItem) and item.style.role is Role.WINNER]
    return {tuple(map(float, mark.point)) for mark in marks}


@pytest.mark.parametrize("engine", ["exact", "float"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("max x + c y\nst x <= 1; y <= 1\nuncertain c in [0, 1]", {(1, 0), (1, 1)}),
        ("max x + (c - 1) y\nst x <= 1; y <= 1\nuncertain c in [1 + 1e-13, 2]", {(1, 1)}),
    ],
    ids=["a tie", "nearly a tie"],
)
def test_the_map_shows_exactly_the_possibly_optimal_vertices(text, expected, engine):
    page = page_with_the_map(explorer.parse(text), engine)
    assert winners(page) == expected
    assert not page.remarks
    check_page(page)


def test_an_unfinished_map_says_so(monkeypatch):
    monkeypatch.setattr(partition, "_TIME_LIMIT", 0.0)
    assert "could not be finished" in page_with_the_map(explorer.load("factory-box"), "exact").remarks[0]
