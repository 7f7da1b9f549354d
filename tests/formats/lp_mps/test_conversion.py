"""Solvers' files against HiGHS, through gzip, and to .ofc text and back."""

import gzip
import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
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
from support.solver_samples import FIXED_MPS, FREE_MPS, LP

INF = math.inf


def meaning(problem):
    """Without what the text may change: zeros, and the order of bounds and ranges."""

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
    for each in (problem, problem.with_spread(Fraction(1, 100))):
        again = explorer.parse(write_problem(each))
        assert meaning(again) == meaning(each)
        assert not [warning for warning in again.warnings if "also called" not in warning.message]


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


@pytest.mark.parametrize("suffix", ["mps", "lp"])
def test_random_models_read_as_in_highs_and_survive_conversion(suffix, tmp_path):
    path = tmp_path / f"model.{suffix}"
    for seed in range(40):
        write_random_model(seed, path)
        problem = explorer.load(path)
        assert as_floats(problem) == as_highs_reads(path), seed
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
)
def test_arrays_read_back(objective):
    rows, bounds = [[0, 0], [-1, 0], [1e20, 1.2345e-99]], [(0, None), (None, -2)]
    assert_reads_back(explorer.from_arrays(rows, [1, 5, 2], bounds=bounds, **objective))


def test_awkward_names_read_back():
    names = ["x", "X", "c_x", "e20", "int", "binary", "st", "note", "in", 'a"b', "#1", "x₁", "1", "[a;b]"]
    rows = "".join(f" L {name}\n" for name in names)
    columns = "".join(f" {name} obj 2 {name} -1e20\n" for name in reversed(names))
    for count in range(len(names)):
        last = columns.splitlines(keepends=True)[count:] + columns.splitlines(keepends=True)[:count]
        assert_reads_back(parse_mps(f"ROWS\n N obj\n{rows}COLUMNS\n{''.join(last)}ENDATA"))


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


@pytest.mark.parametrize(("name", "text"), [("a.MPS.GZ", FREE_MPS), ("a.Lp.gz", LP), ("a.lp", LP)])
def test_gzip_and_any_letter_case(name, text, tmp_path):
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
def test_bad_gzip(data, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    (tmp_path / "a.lp.gz").write_bytes(data)
    with pytest.raises(explorer.InputError, match=cause):
        explorer.load(tmp_path / "a.lp.gz")


def test_the_conversion_keeps_warnings_as_comments(tmp_path):
    path = tmp_path / "a.mps"
    path.write_text(FREE_MPS.replace("y 4", "y -4"))
    assert read_text(path).startswith("# Line 15 of the original: “y” has a negative upper bound")
    assert meaning(explorer.parse(read_text(path))) == meaning(explorer.load(path))


@pytest.mark.parametrize(("read", "text"), [(parse_mps, FREE_MPS), (parse_lp, LP), (explorer.parse, "max x")])
def test_reading_can_be_cancelled(read, text):
    cancel = Event()
    cancel.set()
    with pytest.raises(Cancelled), run_limits(cancel=cancel):
        read(text)


@pytest.mark.parametrize(
    ("read", "text"), [(parse_mps, FREE_MPS), (parse_mps, FIXED_MPS), (parse_lp, LP)], ids=["free", "fixed", "lp"]
)
def test_damaged_files_give_a_placed_error_or_a_problem_that_reads_back(read, text):
    rng, outcomes = random.Random(1), Counter()
    pieces = [*text.split(), *" \n\t\\*$:[]()+-<=.é\x07", "", "1e30", "-inf", "1e999", "nan", "RANGES", "free"]
    for _ in range(1500):
        damaged = text
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(damaged))
            damaged = damaged[:at] + rng.choice(pieces) + damaged[at + rng.choice([0, 0, 1, 3, 12]) :]
        try:
            problem = read(damaged)
        except explorer.InputError as error:
            outcomes["placed" if error.line and error.column and error.remedy else "vague"] += 1
        else:
            outcomes["read"] += 1
            assert_reads_back(problem)
    assert set(outcomes) == {"placed", "read"}
