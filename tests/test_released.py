"""The promises of release 0.1.0. Anything may be added; nothing in the record may go or change.

1. A program written against `explorer.__all__`, the command line's flags, its JSON or the examples' names still works.
2. A format 1 file that the release saved opens whole.

released/record.py says how the record was made.
"""

import json
from argparse import SUPPRESS
from functools import cache

import pytest

import explorer
from explorer.formats.files import read_text
from released import record

pytestmark = pytest.mark.quick

API, FLAGS, ANSWERS, PROBLEMS = (
    json.loads((record.FOLDER / f"{name}.json").read_text(encoding="utf-8"))
    for name in ("api", "flags", "answers", "problems")
)
current_flags = cache(record.describe_flags)
current_examples = cache(record.example_names)


def pairs(groups):
    return [(group, member) for group, members in groups.items() for member in members]


def required(described):
    return {name for name, facts in described.items() if facts["default"] == "required"}


def assert_contains(found, released, path):
    """Compare JSON values. Objects may have gained keys, and floats may differ by rounding."""
    assert type(found) is type(released), path
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in found, f"{path}.{key} is gone"
            assert_contains(found[key], value, f"{path}.{key}")
    elif isinstance(released, list):
        assert len(found) == len(released), path
        for index, value in enumerate(released):
            assert_contains(found[index], value, f"{path}[{index}]")
    elif isinstance(released, float):
        assert found == pytest.approx(released), path
    else:
        assert found == released, path


def with_sorted_vertices(answer):
    """The order in which vertices are found is not promised."""
    if "vertices" not in answer:
        return answer
    return answer | {"vertices": sorted(answer["vertices"], key=lambda vertex: sorted(vertex.items()))}


@pytest.mark.parametrize("name", API["names"])
def test_name_is_still_public(name):
    assert name in explorer.__all__
    assert callable(getattr(explorer, name))


@pytest.mark.parametrize(("function", "argument"), pairs(API["functions"]))
def test_argument_keeps_its_name_position_and_default(function, argument):
    released = API["functions"][function][argument]
    arguments = record.describe_arguments(record.public_function(function))
    assert argument in arguments
    assert arguments[argument]["by_name"]
    if released["position"] is not None:
        assert arguments[argument]["position"] == released["position"]
    if released["default"] != "required":
        assert arguments[argument]["default"] == released["default"]


@pytest.mark.parametrize("function", API["functions"])
def test_function_requires_no_new_argument(function):
    arguments = record.describe_arguments(record.public_function(function))
    assert required(arguments) <= required(API["functions"][function])


@pytest.mark.parametrize(("class_name", "attribute"), pairs(API["classes"]))
def test_class_keeps_its_attribute(class_name, attribute):
    assert attribute in record.public_attributes(class_name)


@pytest.mark.parametrize("expression", API["expressions"])
def test_expression_keeps_its_value(expression):
    assert record.evaluate(expression) == API["expressions"][expression]


@pytest.mark.parametrize("name", API["examples"])
def test_example_is_listed_and_loads(name):
    assert name in current_examples()
    assert explorer.load(name).variables


@pytest.mark.parametrize(("command", "flag"), pairs(FLAGS))
def test_flag_keeps_its_choices_and_default(command, flag):
    assert flag in current_flags(command)
    found, released = current_flags(command)[flag], FLAGS[command][flag]
    assert found["takes_value"] == released["takes_value"]
    if found["choices"]:
        assert set(released["choices"]) <= set(found["choices"])
    # A flag with a suppressed default gets that of the function's argument.
    if released["default"] not in ("required", repr(SUPPRESS)):
        assert found["default"] == released["default"]


@pytest.mark.parametrize("command", FLAGS)
def test_command_requires_no_new_flag(command):
    assert required(current_flags(command)) <= required(FLAGS[command])


@pytest.mark.parametrize("command_line", ANSWERS)
def test_json_keeps_its_fields_and_values(command_line):
    released = ANSWERS[command_line]
    status, answer = record.json_answer(command_line)
    assert status == released["exit_status"]
    assert_contains(with_sorted_vertices(answer), with_sorted_vertices(released["values"]), "answer")
    assert_contains({field: type(value).__name__ for field, value in answer.items()}, released["types"], "answer")


@pytest.mark.parametrize("name", PROBLEMS)
def test_saved_file_opens_whole(name):
    path = record.FILES / name
    assert record.describe_problem(explorer.load(path)) == PROBLEMS[name]
    assert read_text(path).splitlines() == path.read_text(encoding="utf-8").splitlines()
