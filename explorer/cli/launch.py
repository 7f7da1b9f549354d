"""Open the window, or print the steps as text where it cannot open."""

import gc
import sys
import textwrap
from argparse import Namespace

from explorer.analyses.registry import ANALYSES, analysis_to_open
from explorer.analyses.result import walkthrough_of
from explorer.cli.answers import load_problem, report_error
from explorer.cli.screen import why_no_window
from explorer.cli.terminal import ending_on_interrupt
from explorer.figures.typeset import printable
from explorer.formats.errors import InputError
from explorer.formats.files import read_original


def open_window(options: Namespace) -> int:
    """Show a file in the window, and return the exit status once that is closed."""
    try:
        read_original(options.file)  # an unreadable file is reported here, and a mistake in it by the window
        if reason := why_no_window():
            print(f"{reason}\nThe steps follow as text.\n", file=sys.stderr)
            _print_steps(options.file)
            return 0
    except InputError as error:
        return report_error(options.file, error)
    gc.disable()  # the window collects on a timer, and its imports leave no garbage to look for
    with ending_on_interrupt():
        from explorer.views.application import run

    return run(options.file, options.offers_tour)


def _print_steps(file: str) -> None:
    problem = load_problem(file)
    walkthrough = walkthrough_of(ANALYSES[analysis_to_open(problem)].answer(problem))
    if problem.title:
        print(printable(problem.title), end="\n\n")
    for index in range(len(walkthrough.step_names)):
        page = walkthrough.page(index)
        print(page.heading)
        for sentence in page.narration:
            print(textwrap.fill(sentence, 100, initial_indent="  ", subsequent_indent="    "))
        print()
    print(*walkthrough.summary, sep="\n")
