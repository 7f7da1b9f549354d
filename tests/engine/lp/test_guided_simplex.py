"""The exact LP that starts from HiGHS's basis agrees with the exact simplex method, even where HiGHS is misled."""

import pytest

from explorer.engine.lp.base import Optimum, Unbounded
from explorer.engine.lp.guided_simplex import GuidedSimplex
from explorer.engine.lp.tableau_simplex import TableauSimplex
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from support.random_problems import seeds, wide_problem


@pytest.mark.parametrize("seed", seeds(40))
def test_the_outcome_matches_the_tableau_simplex_and_has_a_certificate(seed):
    model = Model(wide_problem(seed), EXACT)
    region = model.region
    objective = model.objective(EXACT.array([1] * model.uncertainty_set.dimension))
    found = GuidedSimplex(region).maximize(objective)
    assert type(found) is type(TableauSimplex(region).maximize(objective))
    if isinstance(found, Optimum):
        assert region.contains(found.point)
        assert (found.multipliers[~region.equations] >= 0).all()
        assert list(found.multipliers @ region.normals) == list(objective)
        assert found.multipliers @ region.offsets == objective @ found.point
    elif isinstance(found, Unbounded):
        assert objective @ found.ray > 0
        assert (region.normals @ found.ray <= 0).all()
