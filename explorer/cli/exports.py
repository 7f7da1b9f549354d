"""Run the commands that write figures, reports and exercises."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from explorer.analyses.figures import figure, report
from explorer.analyses.registry import ANALYSES, ENGINE
from explorer.analyses.result import Result, walkthrough_of
from explorer.cli.answers import answer_file, report_error
from explorer.export.files import ANSWER_FORMATS, FIGURE_FORMATS, format_of
from explorer.figures.typeset import printable
from explorer.formats.errors import InputError
from explorer.formats.saving import reason_for
from explorer.teaching.exercises import Exercise


def write_figure(options: Namespace) -> int:
    """Run `export`, and return the exit status."""

    def write(answer: Result, output: Path) -> list[Path]:
        step = options.step
        if step is None and output.suffix.lower() == ".gif":
            step = "all"
        picture = figure(
            answer,
            step=step,
            view=options.view,
            width=options.width,
            text_size=options.text_size,
            style=options.style,
            slide=options.slide,
            camera=options.camera,
            numbers=options.numbers,
        )
        return picture.save(output, dpi=options.dpi, transparent=options.transparent, snippet=options.snippet)

    return _analyse_and_write(options, list(FIGURE_FORMATS), write)


def write_report(options: Namespace) -> int:
    """Run `report`, and return the exit status."""

    def write(answer: Result, output: Path) -> list[Path]:
        title = walkthrough_of(answer).problem.title or Path(options.file).name
        return report(answer, output, numbers=options.numbers, title=title)

    return _analyse_and_write(options, list(ANSWER_FORMATS), write)


def write_exercise(options: Namespace) -> int:
    """Run `exercise`, and return the exit status."""
    try:
        exercise = Exercise(options.seed, options.dimension, options.cuts, options.verdict)
        lines = exercise.write(options.output) if options.output else exercise.text().splitlines()
    except InputError as error:
        return report_error("exercise", error)
    except OSError as error:
        return _report_unwritable(options.output, error)
    print(*lines, sep="\n")
    return 0


def _analyse_and_write(options: Namespace, formats: list[str], write: Callable[[Result, Path], list[Path]]) -> int:
    """Hand the result of the analysis to `write`, print the paths that it wrote, and return the exit status."""
    try:
        format_of(options.output, formats)
        _check_options_apply(options)
        written = write(answer_file(options.file, options), options.output)
    except InputError as error:
        return report_error(options.file, error)
    except OSError as error:
        return _report_unwritable(options.output, error)
    print(*(printable(str(path)) for path in written), sep="\n")
    return 0


def _check_options_apply(options: Namespace) -> None:
    """Raise `InputError` for an option that belongs to another analysis than the chosen one."""
    own = {option.name for option in (ENGINE, *ANALYSES[options.analysis].options)}
    for analysis in ANALYSES.values():
        for option in analysis.options:
            if option.name in options and option.name not in own:
                raise InputError(f"The analysis {options.analysis} has no option --{option.name.replace('_', '-')}.")


def _report_unwritable(output: Path, error: OSError) -> int:
    return report_error(str(output), InputError(f"It cannot be written: {reason_for(error)}."))
