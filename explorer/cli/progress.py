"""Show one line of progress on a terminal, and wipe it when the work ends."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from explorer.engine.control import Monitor, watched
from explorer.figures.typeset import printable

REFRESH_INTERVAL = 0.4  # seconds; a shorter run shows nothing


@contextmanager
def showing_progress(subject: str) -> Iterator[None]:
    """Show the time and the engine's latest note while the block runs, if standard error is a terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    monitor = Monitor("working")
    done = Event()
    began = time.monotonic()

    def show() -> None:
        shown = ""
        while not done.wait(REFRESH_INTERVAL):
            line = printable(f"{time.monotonic() - began:.0f} s  {monitor.note}  {subject}")
            shown = line[: shutil.get_terminal_size().columns - 1].ljust(len(shown))
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)

    thread = Thread(target=show, daemon=True)
    thread.start()
    try:
        with watched(monitor):
            yield
    finally:
        done.set()
        thread.join()
