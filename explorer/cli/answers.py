"""Run the commands that print answers."""

import json
import sys
from argparse import Namespace
from typing import Any

from explorer.analyses.registry import ANALYSES, ENGINE
from explorer.analyses.result import Result, as_json, walkthrough_of
from explorer.cli.progress import showing_progress
from explorer.engine.problem import Problem
from explorer.export.terminal import terminal_lines
from explorer.figures.typeset import printable
from explorer.formats.errors import InputError, IntegerModelError
from explorer.formats.examples import bundled_examples
from explorer.formats.files import load

BAD_INPUT = 2


def answer_files(options: Namespace) -> int:
    """Print the answer for each file, going on after a bad one, and return the exit status."""
    status = 0
    for file in options.files:
        try:
            answer = answer_file(file, options)
        except InputError as error:
            status = report_error(file, error)
            if options.json:
                place = {"line": error.line, "column": error.column} if error.line else {}
                print(json.dumps({"status": "error", "message": str(error), **place}), flush=True)
            continue
        if options.json:
            print(json.dumps(as_json(answer)), flush=True)
            continue
        lines = terminal_lines(walkthrough_of(answer, options.numbers))
        if len(options.files) > 1:
            print(f"{printable(file)}:", *lines, sep="\n  ", flush=True)
        else:
            print(*lines, sep="\n")
    return status


def answer_file(file: str, options: Namespace) -> Result:
    """Load a file, print its warnings, and return the result of the chosen analysis. Raises `InputError`."""
    analysis = ANALYSES[options.analysis]
    settings: dict[str, Any] = {}
    for option in (ENGINE, *analysis.options):
        if option.name in options:
            given = getattr(options, option.name)
            settings[option.name] = option.read(given) if option.read else given
    with showing_progress(file):
        problem = load_problem(file, options.relax)
    for line, column, message in problem.warnings:
        print(printable(f"{file}: line {line}, column {column}: warning: {message}"), file=sys.stderr)
    if options.spread is not None:
        problem = problem.with_spread(options.spread)
    with showing_progress(file):
        return analysis.answer(problem, time_limit=options.time_limit, **settings)


def load_problem(file: str, relax: bool = False) -> Problem:
    """Load a file, and name the flag that an integer model needs. Raises `InputError`."""
    try:
        return load(file, relax=relax)
    except IntegerModelError as error:
        raise error.advising("Give a command the option --relax to study the model's LP relaxation.") from None


def list_examples(_options: Namespace) -> int:
    """Print the name and title of each bundled example."""
    examples = bundled_examples()
    width = max(len(example.name) for example in examples)
    for example in examples:
        print(f"{example.name:{width}}  {example.title}")
    return 0


def report_error(subject: str, error: Exception) -> int:
    """Print an error about a file or a command, and return the exit status for bad input."""
    print(printable(f"{subject}: {error}"), file=sys.stderr)
    return BAD_INPUT
