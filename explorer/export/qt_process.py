"""Runs the writers that need Qt, without harm to a program that uses this package as a library.

Qt allows one application object in a process. It belongs to one thread, and fixes the platform for every later
window. So only our own program paints in its own process; any other gets a child process for each export.
"""

import importlib
import os
import pickle
import subprocess
import sys
from typing import NamedTuple

from explorer.formats.errors import InputError

_owns_process = False


class Writer(NamedTuple):
    """A function that returns the contents of a file. It goes by name, because importing it would load Qt."""

    module: str
    function: str


PNG = Writer("explorer.export.rendering", "pngs_of")
GIF = Writer("explorer.export.rendering", "gif_of")
PDF = Writer("explorer.export.rendering", "pdf_of")
PDF_REPORT = Writer("explorer.export.report.pdf", "pdf_report")


def claim_process() -> None:
    """Declare that this process is the window or the command line, where Qt is ours to start."""
    global _owns_process
    _owns_process = True


def run_writer(writer: Writer, *arguments: object) -> list[bytes]:
    """Return the contents of the files that a writer makes. Raises `InputError` if Qt cannot make them."""
    if _owns_process:
        return _call(writer, arguments)
    child = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=pickle.dumps((writer, arguments)),
        capture_output=True,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        check=False,
    )
    if child.returncode:
        last_line = child.stderr.decode(errors="replace").strip().rpartition("\n")[-1]
        reason = last_line or f"exit status {child.returncode}"
        raise InputError(f"Qt could not draw this format: {reason}.")
    reply: list[bytes] | str = pickle.loads(child.stdout)
    if isinstance(reply, str):
        raise InputError(reply)
    return reply


def _call(writer: Writer, arguments: tuple[object, ...]) -> list[bytes]:
    try:
        module = importlib.import_module(writer.module)
    except ImportError as error:
        remedy = "On Debian or Ubuntu, install libegl1 libgl1 libxkbcommon0 libdbus-1-3 libfontconfig1."
        raise InputError(f"This format needs Qt, which cannot be loaded: {error}.", remedy) from None
    contents: bytes | list[bytes] = getattr(module, writer.function)(*arguments)
    return [contents] if isinstance(contents, bytes) else contents


def _serve() -> None:
    """Answer the parent's one request, with the files' contents or the message of an `InputError`."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a library prints must not mix with the reply
    reply: list[bytes] | str
    try:
        reply = _call(*pickle.load(sys.stdin.buffer))
    except InputError as error:
        reply = str(error)
    with replies:
        pickle.dump(reply, replies)


if __name__ == "__main__":
    _serve()
