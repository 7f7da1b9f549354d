"""The pages of `solve` show what the run found, and solve nothing themselves."""

import pytest

from explorer import load, solve
from explorer.analyses.result import walkthrough_of
from explorer.engine.geometry.polyhedron import Polyhedron


@pytest.mark.parametrize("method", ["outer", "listing", "rows"])
@pytest.mark.parametrize("name", ["factory-triangle", "centroid-outside", "open-range", "pyramid-region"])
def test_only_the_chart_of_margins_solves_an_lp(monkeypatch, name, method):
    walkthrough = walkthrough_of(solve(load(name), method=method))
    assert walkthrough.verdict.tone  # the pages take their kind of number from the verdict, which has its own LPs
    for solving in ("maximize", "maximize_many", "maximize_nonempty"):
        monkeypatch.setattr(Polyhedron, solving, lambda *_: pytest.fail("An LP was solved."))
    for index in range(len(walkthrough.step_names)):
        for tab, make_detail in walkthrough.page(index).details.items():
            if tab != "Margins":
                make_detail()
