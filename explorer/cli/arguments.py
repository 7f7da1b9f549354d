"""Define the grammar of the command line."""

import json
import math
import re
from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn

from explorer.analyses.registry import ANALYSES, DEFAULT_ANALYSIS, ENGINE, Option
from explorer.cli.answers import answer_files, list_examples
from explorer.cli.exports import write_exercise, write_figure, write_report
from explorer.cli.launch import open_window
from explorer.export.files import ANSWER_FORMATS, FIGURE_FORMATS
from explorer.figures.numbers import NUMBERS
from explorer.figures.theme import THEMES
from explorer.formats.errors import InputError
from explorer.formats.examples import DEFAULT_EXAMPLE
from explorer.formats.ofc.numbers import read_number
from explorer.teaching.exercises import Exercise

_PROGRAM = "ofc-explorer"
_FILE_HELP = "a problem file, or the name of a bundled example"


def parse_arguments(arguments: Sequence[str]) -> Namespace:
    """Return the options of a command line. Their `run`, called with them, carries the command out."""
    parser = _Parser(
        _PROGRAM,
        usage="%(prog)s [FILE]\n       %(prog)s COMMAND ...",
        description="Linear programs with uncertain objective coefficients. By default, opens the window.",
    )
    parser.add_argument("--version", action=_VersionAction, nargs=0, default=SUPPRESS, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog=_PROGRAM, required=True)
    for analysis in ANALYSES.values():
        command = commands.add_parser(analysis.command, help=analysis.question, description=analysis.question)
        command.add_argument("files", nargs="+", metavar="FILE", help=_FILE_HELP)
        command.add_argument("--json", action="store_true", help="print one JSON object for each file")
        _add_analysis_options(command, analysis.options)
        command.set_defaults(run=answer_files, analysis=analysis.command)
    _add_export_commands(commands.add_parser)
    _add_exercise_command(commands.add_parser)
    commands.add_parser("examples", help="List the bundled examples.").set_defaults(run=list_examples)

    if not arguments:
        return Namespace(run=open_window, file=DEFAULT_EXAMPLE, offers_tour=True)
    first, *rest = arguments
    if first in commands.choices:
        commands.choices[first].reports_errors_as_json = "--json" in rest
        return commands.choices[first].parse_intermixed_args(_with_negative_values_attached(rest))
    if not rest and not first.startswith("-"):
        return Namespace(run=open_window, file=first, offers_tour=False)
    return parser.parse_args(arguments)


def _with_negative_values_attached(arguments: Sequence[str]) -> list[str]:
    """Join each negative value to its flag, since argparse takes -1/2 for an option.

    >>> _with_negative_values_attached(["--shift", "-1/2", "a.ofc"])
    ['--shift=-1/2', 'a.ofc']
    """
    attached: list[str] = []
    for argument in arguments:
        if attached and re.fullmatch("--[a-z-]+", attached[-1]) and re.match("-[0-9.]", argument):
            attached[-1] += f"={argument}"
        else:
            attached.append(argument)
    return attached


def _add_export_commands(add_parser: Callable[..., ArgumentParser]) -> None:
    # Each analysis checks its own choices, since two may share an option's name.
    options = {
        option.name: replace(option, choices={}, read=str if option.choices else option.read)
        for analysis in ANALYSES.values()
        for option in analysis.options
        if option.label
    }
    figure = add_parser("export", help="Write a figure.")
    report = add_parser("report", help="Write a report, or its tables as a spreadsheet.")
    for command, formats, run in ((figure, FIGURE_FORMATS, write_figure), (report, ANSWER_FORMATS, write_report)):
        command.add_argument("file", metavar="FILE", help=_FILE_HELP)
        command.add_argument(
            "-o", "--output", type=Path, required=True, metavar="OUT", help=f"ending in .{', .'.join(formats)}"
        )
        command.add_argument("--analysis", choices=list(ANALYSES), default=DEFAULT_ANALYSIS)
        _add_analysis_options(command, list(options.values()))
        command.set_defaults(run=run)
    figure.add_argument("--view", default="both", metavar="NAME", help="plans, range, both, or a chart such as curve")
    figure.add_argument(
        "--step",
        type=_read_step,
        metavar="K|NAME|all",
        help="counted from 1, or a name such as that of a row; by default the verdict",
    )
    figure.add_argument("--slide", action="store_true", help="16:9, with the title, the narration and the verdict")
    figure.add_argument(
        "--camera", default="auto", metavar="auto|apex|wall|axes|AZIMUTH,ELEVATION", help="for three dimensions"
    )
    figure.add_argument("--width", default="16cm", help="such as 8.5cm or 3.3in")
    figure.add_argument("--text-size", type=float, default=8, metavar="POINTS")
    figure.add_argument("--style", choices=list(THEMES), default="colour")
    figure.add_argument("--dpi", type=int, default=300, help="for PNG and GIF")
    figure.add_argument("--transparent", action="store_true", help="leave the background out")
    figure.add_argument("--snippet", action="store_true", help="leave the LaTeX preamble out")


def _add_exercise_command(add_parser: Callable[..., ArgumentParser]) -> None:
    exercise = add_parser("exercise", help="Make an exercise on the outer approximation.")
    for name in ("seed", "dimension", "cuts"):
        exercise.add_argument(f"--{name}", type=int, default=getattr(Exercise, name))
    exercise.add_argument("--verdict", choices=["any", "necessary", "none"], default=Exercise.verdict)
    exercise.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="a .pdf or .tex sheet; without it, .ofc text"
    )
    exercise.set_defaults(run=write_exercise)


def _read_step(text: str) -> int | str:
    return int(text) if text.isascii() and text.isdigit() else text


def _add_analysis_options(command: ArgumentParser, options: Sequence[Option]) -> None:
    command.add_argument(
        "--spread",
        type=_read_percentage,
        metavar="PERCENT",
        help="let each known objective coefficient vary, as in 5%%",
    )
    command.add_argument("--relax", action="store_true", help="read an integer model as its LP relaxation")
    command.add_argument(
        "--time-limit", type=_read_seconds, metavar="SECONDS", help="answer “undecided” after this long"
    )
    command.add_argument("--numbers", choices=list(NUMBERS), default="auto", help="for text, figures and reports")
    for option in (ENGINE, *options):
        flag = f"--{option.name.replace('_', '-')}"
        if option.choices:
            command.add_argument(flag, choices=list(option.choices), default=SUPPRESS, help=option.help)
        elif option.read:
            command.add_argument(flag, default=SUPPRESS, help=option.help)
        else:
            command.add_argument(flag, action="store_true", default=SUPPRESS, help=option.help)


def _read_percentage(text: str) -> Fraction:
    try:
        percentage = read_number(text.strip().removesuffix("%").strip() or "%")
    except InputError as error:
        raise ArgumentTypeError(f"{error.cause} Write a percentage such as 1%.") from None
    if percentage < 0:
        raise ArgumentTypeError("A spread cannot be negative.")
    return percentage / 100


def _read_seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise ArgumentTypeError("Give a number of seconds, zero or more.")
    return seconds


class _Parser(ArgumentParser):
    """This parser also prints its errors as JSON if the command line asks for JSON."""

    reports_errors_as_json = False

    def error(self, message: str) -> NoReturn:
        if self.reports_errors_as_json:
            print(json.dumps({"status": "error", "message": message}))
        super().error(message)


class _VersionAction(Action):
    """This action looks the version up only when it is asked for."""

    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(_PROGRAM, version(_PROGRAM))
        parser.exit()
