"""Time by size for each method on seeded random problems, as a Markdown table. The window's Experiments panel."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path

from explorer.experiments.catalogue import EXPERIMENTS
from explorer.experiments.results import chart_of, table_of
from explorer.experiments.sizes import read_sizes
from explorer.experiments.trials import Settings, Trial, run_trials
from explorer.export.figure import ExportOptions, layout_figure
from explorer.export.files import STILL_FORMATS, TABLE_FORMATS, export_layout, export_table, format_of
from explorer.formats.errors import InputError


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", nargs="?", choices=EXPERIMENTS, default=next(iter(EXPERIMENTS)))
    parser.add_argument("--sizes", help="m×n×p, such as 3x5x10,4x8x25")
    parser.add_argument("--methods", nargs="+", metavar="METHOD", help="all of the experiment's by default")
    parser.add_argument("--problems", type=int, default=Settings.problems, help="of each size")
    parser.add_argument("--seed", type=int, default=Settings.seed)
    parser.add_argument("--time-limit", type=float, default=Settings.time_limit, help="seconds for each problem")
    parser.add_argument("--table", type=Path, help=f"write the table: .{', .'.join(TABLE_FORMATS)}")
    parser.add_argument("--figure", type=Path, help=f"write the chart: .{', .'.join(STILL_FORMATS)}")
    return parser.parse_args()


def run(options: argparse.Namespace) -> None:
    experiment = EXPERIMENTS[options.experiment]
    sizes = experiment.sizes if options.sizes is None else read_sizes(options.sizes)
    methods = tuple(dict.fromkeys(options.methods or experiment.methods))
    settings = Settings(experiment, sizes, methods, options.problems, options.seed, options.time_limit)
    for path, formats in ((options.table, TABLE_FORMATS), (options.figure, STILL_FORMATS)):
        if path:
            format_of(path, list(formats))  # before the wait
    trials: list[Trial] = []
    with suppress(KeyboardInterrupt):  # Ctrl-C keeps the results so far
        for trial in run_trials(settings):
            trials.append(trial)
            if sys.stderr.isatty():
                print(f"{len(trials)} of {settings.trial_count}", end="\r", file=sys.stderr)
    table = table_of(settings, trials)
    print(f"| {' | '.join(table.header)} |\n|{'--:|' * len(table.header)}")
    for row in table:
        print(f"| {' | '.join(row.cells)} |")
    if options.table:
        export_table(table, options.table)
    if options.figure:
        export_layout(
            layout_figure(experiment.title, {"time": chart_of(settings, trials)}, ExportOptions()), options.figure
        )


if __name__ == "__main__":
    try:
        run(read_options())
    except (InputError, OSError) as error:
        sys.exit(str(error))
