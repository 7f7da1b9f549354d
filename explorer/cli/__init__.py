"""This package is the command `ofc-explorer`. Only the window and the writers of pictures import Qt."""

import sys
from collections.abc import Sequence

from explorer.cli import terminal


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return the exit status."""
    sys.set_int_max_str_digits(0)  # exact answers can be long; the readers limit their input themselves
    terminal.choose_encodings()
    with terminal.ending_on_interrupt():
        from threadpoolctl import threadpool_limits

        from explorer.cli.arguments import parse_arguments
        from explorer.export.qt_process import claim_process

        claim_process()
        threadpool_limits(1, "blas")  # on matrices this small, its threads cost more than they save
    try:
        options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
        status: int = options.run(options)
        if sys.stdout:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return terminal.report_interrupt()
    except OSError as error:
        if error.filename is not None:
            raise  # each command reports its own files, and a standard stream has no name
        return terminal.report_lost_output(error)
    return status
