"""The commands that write figures and reports."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from explorer.analyses.figures import figure, report
from explorer.analyses.registry import ANALYSES, ENGINE
from explorer.analyses.result import Result
from explorer.cli.answers import answer_file, complain
from explorer.export.files import FIGURE_FORMATS, REPORT_FORMATS, format_of
from explorer.figures.typeset import printable
from explorer.formats.errors import InputError
from explorer.formats.saving import reason_for
from explorer.teaching.exercises import Exercise


def write_figure(options: Namespace) -> int:
    def write(answer: Result, output: Path) -> list[Path]:
        step: Literal["all"] | int | None = (
            "all" if options.step is None and output.suffix.lower() == ".gif" else options.step
        )
        picture = figure(
            answer, step=step, view=options.view, width=options.width, text_size=options.text_size, style=options.style
        )
        return picture.save(output, dpi=options.dpi, transparent=options.transparent, snippet=options.snippet)

    return _write(options, list(FIGURE_FORMATS), write)


def write_report(options: Namespace) -> int:
    def write(answer: Result, output: Path) -> list[Path]:
        report(answer, output)
        return [output]

    return _write(options, list(REPORT_FORMATS), write)


def write_exercise(options: Namespace) -> int:
    try:
        exercise = Exercise(options.seed, options.dimension, options.cuts, options.verdict)
        lines = exercise.write(options.output) if options.output else exercise.text().splitlines()
    except InputError as error:
        return complain("exercise", error)
    except OSError as error:
        return complain(str(options.output), InputError(f"It cannot be written: {reason_for(error)}."))
    print(*lines, sep="\n")
    return 0


def _write(options: Namespace, formats: list[str], write: Callable[[Result, Path], list[Path]]) -> int:
    own = {option.name for option in (ENGINE, *ANALYSES[options.analysis].options)}
    foreign = [
        each.name
        for other in ANALYSES.values()
        for each in other.options
        if each.name in options and each.name not in own
    ]
    try:
        format_of(options.output, formats)
        if foreign:
            raise InputError(f"The analysis {options.analysis} has no option --{foreign[0].replace('_', '-')}.")
        written = write(answer_file(options.file, options), options.output)
    except InputError as error:
        return complain(options.file, error)
    except OSError as error:
        return complain(str(options.output), InputError(f"It cannot be written: {reason_for(error)}."))
    print(*(printable(str(path)) for path in written), sep="\n")
    return 0
