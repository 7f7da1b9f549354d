"""The command `ofc-explorer`. Only the window imports Qt."""

import os
import sys
from collections.abc import Sequence

from threadpoolctl import threadpool_limits

from explorer.cli.arguments import parse_arguments

INTERRUPTED = 130
BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    sys.set_int_max_str_digits(0)  # exact answers can be long; the readers limit their input themselves
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    threadpool_limits(1, "blas")  # on matrices this small, its threads cost more than they save
    options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
    try:
        status: int = options.run(options)
        if sys.stdout:
            sys.stdout.flush()
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    return status
