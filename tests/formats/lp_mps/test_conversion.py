"""LP and MPS files read as they do in HiGHS, also through gzip, and survive conversion to .ofc text."""

import gzip
import math
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from threading import Event

import highspy
import pytest

import explorer
from explorer.engine.control import Cancelled, run_limits
from explorer.formats import limits
from explorer.formats.examples import bundled_examples
from explorer.formats.files import read_text
from explorer.formats.lp_mps.lp import parse_lp
from explorer.formats.lp_mps.mps import parse_mps
from explorer.formats.ofc.writer import write_problem
from support.highs_reading import as_floats, as_highs_reads
from support.random_problems import seeds
from support.solver_samples import FIXED_MPS, FREE_MPS, LP

INF = math.inf
AWKWARD_NAMES = ["x", "X", "c_x", "e20", "int", "binary", "st", "note", "in", 'a"b', "#1", "x₁", "1", "[a;b]"]
SAMPLES = {"free": (parse_mps, FREE_MPS), "fixed": (parse_mps, FIXED_MPS), "lp": (parse_lp, LP)}


def meaning(problem):
    """Return a problem without what the text may change: zeros, and the order of bounds and ranges."""

    def nonzero(terms):
        return frozenset((name, weight) for name, weight in terms.items() if weight)

    def sides(rows):
        return {(nonzero(row.terms), side.relation, side.limit) for row in rows for side in row.sides}

    costs = {name: (cost.constant, nonzero(cost.weights)) for name, cost in problem.objective.items()}
    return (
        replace(problem, objective={}, constraints=(), bounds=(), uncertainty=()),
        {name: cost for name, cost in costs.items() if any(cost)},
        [(row.name, nonzero(row.terms), row.low, row.high) for row in problem.constraints],
        sides(problem.bounds),
        sides(problem.uncertainty),
    )


def assert_reads_back(problem):
    for variant in (problem, problem.with_spread(Fraction(1, 100))):
        text = write_problem(variant)
        again = explorer.parse(text)
        assert meaning(again) == meaning(variant), text
        assert not [warning for warning in again.warnings if "also called" not in warning.message], text


def write_random_model(seed, path):
    rng = random.Random(seed)

    def number():
        return rng.randint(-40, 40) / 8

    def ends():
        low, high = sorted((number(), number()))
        return rng.choice([(low, high), (low, low), (low, INF), (-INF, high), (0, INF)])

    highs = highspy.Highs()
    highs.silent()
    size = rng.randint(1, 30)
    for _ in range(size):
        highs.addCol(rng.choice([0, number()]), *rng.choice([ends(), ends(), (-INF, INF)]), 0, [], [])
    for _ in range(rng.randint(1, 8)):
        columns = rng.sample(range(size), rng.randint(0, size))
        highs.addRow(*ends(), len(columns), columns, [number() or 1 for _ in columns])
    highs.changeObjectiveOffset(rng.choice([0, number()]))
    highs.changeObjectiveSense(rng.choice([highspy.ObjSense.kMaximize, highspy.ObjSense.kMinimize]))
    highs.writeModel(str(path))


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("suffix", ["mps", "lp"])
def test_random_models_read_as_in_highs_and_survive_conversion(suffix, seed, tmp_path):
    path = tmp_path / f"model.{suffix}"
    write_random_model(seed, path)
    problem = explorer.load(path)
    assert as_floats(problem) == as_highs_reads(path)
    assert_reads_back(problem)


@pytest.mark.parametrize("example", bundled_examples(), ids=lambda example: example.name)
def test_examples_read_back(example):
    problem = explorer.parse(example.text)
    assert meaning(explorer.parse(write_problem(problem))) == meaning(problem)


@pytest.mark.parametrize(
    "objective",
    [
        {"c": [0, -1 / 3]},
        {"c": [[-1, 2], [3, 3]]},
        {"G": [[1, 1], [0, 0]], "g": [1, 0]},
        {"G": [[1, 0, 0]], "g": [1], "C": [[0, 0, -1], [2, 0, 1]], "c": [0, -5]},
    ],
    ids=["known", "intervals", "polytope", "parameters"],
)
def test_arrays_read_back(objective):
    rows, bounds = [[0, 0], [-1, 0], [1e20, 1.2345e-99]], [(0, None), (None, -2)]
    assert_reads_back(explorer.from_arrays(rows, [1, 5, 2], bounds=bounds, **objective))


@pytest.mark.parametrize("first", AWKWARD_NAMES)
def test_awkward_names_read_back(first):
    names = AWKWARD_NAMES[::-1]
    at = names.index(first)
    rows = "".join(f" L {name}\n" for name in AWKWARD_NAMES)
    columns = "".join(f" {name} obj 2 {name} -1e20\n" for name in names[at:] + names[:at])
    assert_reads_back(parse_mps(f"ROWS\n N obj\n{rows}COLUMNS\n{columns}ENDATA"))


def test_a_free_row_leaves_its_variable_bounded():
    assert_reads_back(parse_lp("max\n x\nst\n a: x >= -inf\nend"))


def test_long_sums_are_wrapped_and_intervals_stand_in_place():
    total = " - ".join(f"2 x{index}" for index in range(200))
    problem = parse_lp(f"max\n {total}\nst\n 1 <= {total} <= 2\nend")
    text = write_problem(problem.with_spread(Fraction(1, 2)))
    assert text.startswith("maximize [1, 3] x0 + [-3, -1] x1")
    assert "uncertain" not in text
    assert max(map(len, text.splitlines())) <= 110
    assert_reads_back(problem)


@pytest.mark.parametrize(
    ("name", "text"), [("a.MPS.GZ", FREE_MPS), ("a.Lp.gz", LP), ("a.lp", LP)], ids=["mps.gz", "lp.gz", "lp"]
)
def test_gzipped_files_open_with_suffixes_in_any_letter_case(name, text, tmp_path):
    (tmp_path / name).write_bytes(gzip.compress(text.encode()))
    assert explorer.load(tmp_path / name).variables == ("y", "idle", "x")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(LP.encode())[:-12], "cut short"),
        (gzip.compress(LP.encode())[:-8] + bytes(8), "corrupt"),
        (gzip.compress(LP.encode())[:10] + b"\xff" * 20, "corrupt"),
        (gzip.compress(b" " * 5000), "larger than the limit"),
    ],
    ids=["short", "checksum", "stream", "large"],
)
def test_a_bad_gzip_file_is_refused(data, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    (tmp_path / "a.lp.gz").write_bytes(data)
    with pytest.raises(explorer.InputError, match=cause):
        explorer.load(tmp_path / "a.lp.gz")


def test_the_conversion_keeps_warnings_as_comments(tmp_path):
    path = tmp_path / "a.mps"
    path.write_text(FREE_MPS.replace("y 4", "y -4"))
    assert read_text(path).startswith("# Line 15 of the original: “y” has a negative upper bound")
    assert meaning(explorer.parse(read_text(path))) == meaning(explorer.load(path))


@pytest.mark.parametrize(
    ("read", "text"), [(parse_mps, FREE_MPS), (parse_lp, LP), (explorer.parse, "max x")], ids=["mps", "lp", "ofc"]
)
def test_reading_can_be_cancelled(read, text):
    cancel = Event()
    cancel.set()
    with pytest.raises(Cancelled), run_limits(cancel=cancel):
        read(text)


@cache
def read_damaged_copies(sample, seed):
    """Return fifty damaged copies of a sample, each with the problem or the error that it reads as."""
    read, text = SAMPLES[sample]
    rng = random.Random(seed)
    pieces = [*text.split(), *" \n\t\\*$:[]()+-<=.é\x07", "", "1e30", "-inf", "1e999", "nan", "RANGES", "free"]
    outcomes = {}
    for _ in range(50):
        damaged = text
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(damaged))
            damaged = damaged[:at] + rng.choice(pieces) + damaged[at + rng.choice([0, 0, 1, 3, 12]) :]
        try:
            outcomes[damaged] = read(damaged)
        except explorer.InputError as error:
            outcomes[damaged] = error
    return outcomes


@pytest.mark.parametrize("seed", seeds(12))
@pytest.mark.parametrize("sample", SAMPLES)
def test_damaged_files_give_a_placed_error_or_a_problem_that_reads_back(sample, seed):
    for damaged, outcome in read_damaged_copies(sample, seed).items():
        if isinstance(outcome, explorer.InputError):
            assert all((outcome.line, outcome.column, outcome.remedy)), damaged
        else:
            assert_reads_back(outcome)


@pytest.mark.parametrize("sample", SAMPLES)
def test_some_damaged_files_are_read_and_some_refused(sample):
    outcomes = read_damaged_copies(sample, 0).values()
    assert {type(outcome) for outcome in outcomes} == {explorer.Problem, explorer.InputError}
