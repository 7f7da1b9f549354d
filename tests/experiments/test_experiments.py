"""The experiments make the problems that they promise, and count unsolved ones fairly."""

from dataclasses import replace

import pytest

from explorer.engine.control import TimeLimitReached, TooManyVertices
from explorer.engine.robustness.run import analyse
from explorer.experiments.catalogue import EXPERIMENTS, TimedMethod
from explorer.experiments.results import chart_of, table_of
from explorer.experiments.sizes import Size, read_sizes
from explorer.experiments.trials import Settings, Trial, run_trials
from explorer.figures.diagram import PointItem
from explorer.formats.errors import InputError

COMPARISON = EXPERIMENTS["comparison"]
SMALL, LARGE = Size(1, 2, 3), Size(3, 5, 10)
SETTINGS = Settings(COMPARISON, (SMALL, LARGE), tuple(COMPARISON.methods), problems=2, time_limit=600)


@pytest.mark.parametrize("index", range(4))
@pytest.mark.parametrize("size", [SMALL, LARGE, Size(5, 6, 7), Size(1, 6, 15)], ids=str)
def test_problems_have_their_size_and_a_necessary_optimum(size, index):
    problem = SETTINGS.problem(size, index)
    assert (len(problem.constraints), len(problem.variables), len(problem.uncertainty)) == size
    run = analyse(problem, "exact", "rows")
    assert run.status == "necessary"
    assert not run.candidate.cone.is_degenerate


def test_the_seed_alone_decides_the_problems():
    assert SETTINGS.problem(LARGE, 1) == replace(SETTINGS, sizes=(LARGE,), problems=9).problem(LARGE, 1)
    assert SETTINGS.problem(LARGE, 1) != replace(SETTINGS, seed=2).problem(LARGE, 1)


def test_every_method_solves_every_problem():
    trials = list(run_trials(SETTINGS))
    assert [trial.outcome for trial in trials] == ["solved"] * SETTINGS.trial_count
    labelled = [item for item in chart_of(SETTINGS, trials).items if isinstance(item, PointItem) and item.label]
    assert len({point.label for point in labelled}) == len({point.marker for point in labelled}) == 4


@pytest.mark.parametrize(("reason", "outcome"), [(TimeLimitReached, "out of time"), (TooManyVertices, "out of memory")])
def test_a_method_that_gives_up_is_spared_larger_sizes(reason, outcome):
    def give_up(problem):
        raise reason

    experiment = replace(COMPARISON, methods={"slow": TimedMethod("Slow", give_up)})
    settings = replace(SETTINGS, experiment=experiment, methods=("slow",))
    trials = list(run_trials(settings))
    assert [row.cells[-1] for row in table_of(settings, trials)] == [outcome, "not tried"]
    assert not chart_of(settings, trials).items


def test_unsolved_problems_count_against_the_median():
    trials = [Trial(SMALL, "rows", "solved", 0.001), Trial(SMALL, "rows", "solved", 0.004)]
    (row,) = table_of(replace(SETTINGS, methods=("rows",)), [*trials, Trial(SMALL, "rows", "out of time")])
    assert row.cells == ("1", "2", "3", "3", "4.0 (1 unsolved)")


@pytest.mark.parametrize(
    "text", ["", " , ", "3x5", "3x5x5", "0x2x3", "5x9x9", "3x500x900", "3x5x1e3", pytest.param("9" * 5000, id="long")]
)
def test_bad_sizes_are_refused(text):
    with pytest.raises(InputError):
        read_sizes(text)


@pytest.mark.parametrize("change", [{"methods": ()}, {"methods": ("guess",)}, {"problems": 0}, {"seed": -1}], ids=str)
def test_bad_settings_are_refused(change):
    with pytest.raises(InputError):
        replace(SETTINGS, **change)
