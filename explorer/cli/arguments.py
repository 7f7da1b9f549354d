"""The grammar of the command line."""

import math
from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from explorer.analyses import ANALYSES, ENGINE, Option
from explorer.cli.answers import answer_files, list_examples
from explorer.cli.launch import open_window
from explorer.formats.errors import InputError
from explorer.formats.examples import DEFAULT_EXAMPLE
from explorer.formats.ofc.numbers import read_number

_PROGRAM = "ofc-explorer"
_FILE_HELP = "a problem file, or the name of a bundled example"


def parse_arguments(arguments: Sequence[str]) -> Namespace:
    """The namespace's `run` carries the command out."""
    parser = ArgumentParser(
        _PROGRAM,
        usage="%(prog)s [FILE]\n       %(prog)s COMMAND ...",
        description="Linear programs with uncertain objective coefficients. By default, opens the window.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, default=SUPPRESS, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog=_PROGRAM, required=True)
    for analysis in ANALYSES.values():
        command = commands.add_parser(analysis.command, help=analysis.question, description=analysis.question)
        command.add_argument("files", nargs="+", metavar="FILE", help=_FILE_HELP)
        command.add_argument("--json", action="store_true", help="print one JSON object for each file")
        _add_settings(command, analysis.options)
        command.set_defaults(run=answer_files, analysis=analysis.command)
    commands.add_parser("examples", help="List the bundled examples.").set_defaults(run=list_examples)

    if not arguments:
        return Namespace(run=open_window, file=DEFAULT_EXAMPLE)
    first, *rest = arguments
    if first in commands.choices:
        return commands.choices[first].parse_intermixed_args(rest)
    if not rest and not first.startswith("-"):
        return Namespace(run=open_window, file=first)
    return parser.parse_args(arguments)


def _add_settings(command: ArgumentParser, options: Sequence[Option]) -> None:
    command.add_argument(
        "--spread",
        type=_share,
        metavar="PERCENT",
        help="let each known objective coefficient vary, as in 5%%",
    )
    command.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help="answer “undecided” after this long")
    for option in (ENGINE, *options):
        flag = f"--{option.name.replace('_', '-')}"
        if option.choices:
            command.add_argument(flag, choices=list(option.choices), default=SUPPRESS, help=option.help)
        elif option.read:
            command.add_argument(flag, default=SUPPRESS, help=option.help)
        else:
            command.add_argument(flag, action="store_true", default=SUPPRESS, help=option.help)


def _share(text: str) -> Fraction:
    try:
        percentage = read_number(text.strip().removesuffix("%").strip() or "%")
    except InputError as error:
        raise ArgumentTypeError(f"{error.cause} Write a percentage such as 1%.") from None
    if percentage < 0:
        raise ArgumentTypeError("A spread cannot be negative.")
    return percentage / 100


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise ArgumentTypeError("Give a number of seconds, zero or more.")
    return seconds


class _Version(Action):
    """Looks the version up only when it is asked for."""

    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(_PROGRAM, version(_PROGRAM))
        parser.exit()
