"""Record what a release offers, for tests/test_released.py to hold later versions to.

The JSON files in this folder were written by release 0.1.0 (commit c37d5e4), with its tree first on the path:

    PYTHONPATH=path/to/release python tests/released/record.py

Never write them again to make a test pass: a difference means that a user's program or file has broken.
"""

import dataclasses
import inspect
import io
import json
import shlex
from argparse import ArgumentParser
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from unittest import mock

import explorer
from explorer.cli import main
from explorer.formats.files import read_text

FOLDER = Path(__file__).parent
FILES = FOLDER / "files"

COMMANDS = ["solve", "possible", "regret", "rate", "enclose", "sensitivity", "export", "report", "exercise", "examples"]
COMMAND_LINES = [
    "solve factory-triangle --trace",
    "solve factory-box --at x1=8,x2=0",
    "solve factory-box --engine float",
    "solve factory-plain --spread 10%",
    "solve sometimes-unbounded",
    "solve always-unbounded",
    "solve infeasible",
    "solve empty-range",
    "solve interval-plane",
    "solve converted.ofc",
    "solve converted.lp",
    "solve no-such-file",
    "solve mistake.txt",
    "possible factory-box",
    "possible open-range",
    "possible every-section.ofc",
    "regret factory-regret",
    "regret factory-box --method milp",
    "regret factory-regret --time-limit 0",
    "rate rate-small",
    "rate rate-small --shift 10",
    "enclose interval-plane",
    "sensitivity factory-box",
    "sensitivity factory-plain --what-if 'cost x1 = 43'",
]
# Another correct method may give these fields other values, so only their JSON types are promised.
NOT_UNIQUE = {"seconds", "message", "reference", "witness", "better", "ray", "covers", "box", "inner", "pivots"}

EXPRESSIONS = [
    "solve(load('factory-triangle')).x",
    "solve(load('factory-box'), at={'x1': 8, 'x2': 0}).point",
    "solve(load('factory-box')).tolerance",
    "solve(load('infeasible')).x",
    "solve(load('factory-plain').with_spread(1)).status",
    "solve(from_arrays([[1, 1]], [4], c=[[2, 3], [0, 1]]), engine='float').x",
    "solve(from_arrays([[1, 1]], [4], G=[[1, 0], [0, 1]], g=[-1, -1], bounds=[(1, 2), (0, None)])).x",
    "possible(load('open-range')).value_range",
    "regret(load('factory-regret')).regret",
    "rate(load('rate-small')).rate",
    "enclose(load('interval-plane')).stable",
    "sensitivity(load('factory-plain')).rhs_ranges",
    "parse('min [1, 2] x + y').parameters",
    "parse('max x\\nst x < 1').warnings[0][:2]",
    "parse('max x\\nst x < 1').warnings[0]._fields[:3]",
    "issubclass(InputError, ValueError)",
    "figure(solve(load('factory-box')))._repr_svg_().count('<svg')",
    "solve(load('factory-box'))._repr_svg_().count('<svg')",
]


def public_function(name):
    """Return a function or method of the API from a name such as "solve" or "Figure.save"."""
    found = explorer
    for part in name.split("."):
        found = getattr(found, part)
    return found


def describe_arguments(function):
    """Return each argument's position (None if it is keyword-only), whether it can be named, and its default."""
    return {
        parameter.name: {
            "position": None if parameter.kind is parameter.KEYWORD_ONLY else position,
            "by_name": parameter.kind is not parameter.POSITIONAL_ONLY,
            "default": "required" if parameter.default is parameter.empty else repr(parameter.default),
        }
        for position, parameter in enumerate(inspect.signature(function).parameters.values())
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    }


def public_attributes(class_name):
    """Return the names of the fields, properties and methods that instances of a public class have."""
    cls = getattr(explorer, class_name)
    if cls is explorer.InputError:
        names = set(dir(cls("cause"))) - set(dir(ValueError))
    else:
        names = {*dir(cls), *(field.name for field in dataclasses.fields(cls))}
    return sorted(name for name in names if not name.startswith("_"))


def describe_flags(command):
    """Return what each flag of a command takes. The flags of the program itself are under the command ""."""
    with mock.patch.object(ArgumentParser, "print_help", autospec=True) as print_help, suppress(SystemExit):
        main([*command.split(), "--help"])
    parser = print_help.call_args.args[0]
    return {
        flag: {
            "takes_value": action.nargs != 0,
            "default": "required" if action.required else repr(action.default),
            "choices": list(action.choices or []),
        }
        for action in parser._actions
        for flag in action.option_strings
    }


def run(arguments):
    """Run the command line in the folder of the saved files, and return its exit status and output."""
    with chdir(FILES), redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
        status = main(arguments)
    return status, output.getvalue()


def json_answer(command_line):
    """Return the exit status and the JSON object of a command line."""
    status, output = run([*shlex.split(command_line), "--json"])
    return status, json.loads(output)


def example_names():
    return [line.split()[0] for line in run(["examples"])[1].splitlines()]


def evaluate(expression):
    """Return the repr of an expression in the names of the API."""
    return repr(eval(expression, {name: getattr(explorer, name) for name in explorer.__all__}))


def describe_problem(problem):
    """Return all that a problem states, as text. This reads internals, so it must follow them when they change."""

    def number(value):
        return f"[{value.low}, {value.high}]" if isinstance(value, tuple) else str(value)

    def terms(weights):
        return [f"{number(weight)} {name}" for name, weight in weights.items()]

    def row(constraint):
        low = "-inf" if constraint.low is None else number(constraint.low)
        high = "inf" if constraint.high is None else number(constraint.high)
        label = f"{constraint.name}: " if constraint.name else ""
        return f"{label}{low} <= {' + '.join(terms(constraint.terms))} <= {high}"

    return {
        "title": problem.title,
        "note": problem.note,
        "sense": problem.sense,
        "variables": list(problem.variables),
        "parameters": list(problem.parameters),
        "objective": {
            variable: " + ".join([number(coefficient.constant), *terms(coefficient.weights)])
            for variable, coefficient in problem.objective.items()
        },
        "offset": number(problem.offset),
        "constraints": [row(constraint) for constraint in problem.constraints],
        "bounds": [row(bound) for bound in problem.bounds],
        "uncertainty": [row(constraint) for constraint in problem.uncertainty],
    }


def _record_api():
    functions = [name for name in explorer.__all__ if inspect.isfunction(getattr(explorer, name))]
    classes = {name: public_attributes(name) for name in explorer.__all__ if name not in functions}
    # Only these are public, as the docstring of Problem says; with_spread is what --spread calls.
    classes["Problem"] = ["note", "parameters", "sense", "title", "variables", "warnings", "with_spread"]
    functions += ["Figure.save", "Problem.with_spread"]
    return {
        "names": explorer.__all__,
        "functions": {name: describe_arguments(public_function(name)) for name in functions},
        "classes": classes,
        "expressions": {expression: evaluate(expression) for expression in EXPRESSIONS},
        "examples": example_names(),
    }


def _record_answer(command_line):
    status, answer = json_answer(command_line)
    # A value at reference parameters is no more unique than they are.
    not_unique = NOT_UNIQUE | {"value"} if answer.get("reference") else NOT_UNIQUE
    return {
        "exit_status": status,
        "values": {field: value for field, value in answer.items() if field not in not_unique},
        "types": {field: type(value).__name__ for field, value in answer.items() if field in not_unique},
    }


def _as_json(value, indent=""):
    """Return JSON with one line for each entry that fits on one, so that the record stays short and readable."""
    text = json.dumps(value, ensure_ascii=False)
    if len(indent + text) <= 100 or not isinstance(value, dict | list):
        return text
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _as_json(item, inner) for item in value) + f"\n{indent}]"
    lines = [f"{inner}{_as_json(key)}: {_as_json(item, inner)}" for key, item in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _write_records():
    (FILES / "converted.ofc").write_text(read_text(FILES / "converted.lp"), encoding="utf-8")
    records = {
        "api": _record_api(),
        "flags": {command: describe_flags(command) for command in ["", *COMMANDS]},
        "answers": {command_line: _record_answer(command_line) for command_line in COMMAND_LINES},
        "problems": {path.name: describe_problem(explorer.load(path)) for path in sorted(FILES.glob("*.ofc"))},
    }
    for name, record in records.items():
        (FOLDER / f"{name}.json").write_text(_as_json(record) + "\n", encoding="utf-8")


if __name__ == "__main__":
    _write_records()
