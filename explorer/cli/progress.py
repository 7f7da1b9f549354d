"""One line of progress on a terminal, wiped when the work ends."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from explorer.engine.control import Monitor, watched
from explorer.figures.typeset import printable

TICK = 0.4  # seconds; a shorter run shows nothing


@contextmanager
def showing_progress(subject: str) -> Iterator[None]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    monitor, done, began = Monitor("working"), Event(), time.monotonic()

    def show() -> None:
        shown = ""
        while not done.wait(TICK):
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
