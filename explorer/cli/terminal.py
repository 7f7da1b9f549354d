"""Make the standard streams and Ctrl-C behave alike on every platform. This module imports nothing slow."""

import codecs
import errno
import io
import os
import signal
import sys
import threading
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress

OUTPUT_FAILED, INTERRUPTED, BROKEN_PIPE = 1, 130, 141
_SPELL_OUT = "ofc-explorer-spell-out"
_IN_ASCII = {
    "−": "-", "–": "-", "⁻": "-", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "∞": "inf", "·": "*",
    "×": "x", "→": "->", "∈": "in", "“": '"', "”": '"', "’": "'",
}  # fmt: skip


def choose_encodings() -> None:
    """Write UTF-8 to files and pipes. A terminal keeps its encoding, and gets the signs that it lacks spelt out."""
    codecs.register_error(_SPELL_OUT, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors=_SPELL_OUT)


def in_ascii(text: str) -> str:
    """Return a readable spelling of any text in ASCII.

    >>> in_ascii("c₁ ≤ −2·10⁻⁷ in Φ, café")
    'c1 <= -2*10^-7 in Phi, cafe'
    """
    spelt = []
    for before, letter in zip(" " + text, text, strict=False):
        if _is_superscript(letter) and not _is_superscript(before):
            spelt.append("^")
        spelt.append(_letter_in_ascii(letter))
    return "".join(spelt)


def _is_superscript(letter: str) -> bool:
    return unicodedata.name(letter, "").startswith("SUPERSCRIPT")


def _letter_in_ascii(letter: str) -> str:
    if letter in _IN_ASCII:
        return _IN_ASCII[letter]
    if plain := unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode():
        return plain
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        word = name.partition(" WITH ")[0].split()[-1]
        return word.capitalize() if letter.isupper() else word.lower()
    return f"U+{ord(letter):04X}"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return in_ascii(error.object[error.start : error.end]), error.end


@contextmanager
def ending_on_interrupt() -> Iterator[None]:
    """End the process on Ctrl-C. Raised inside the import of a C library, it would turn into some other error."""
    is_pythons_own = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if threading.current_thread() is not threading.main_thread() or not is_pythons_own:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: os._exit(report_interrupt()))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def report_interrupt() -> int:
    """Say that Ctrl-C stopped the program, and return the exit status for that."""
    print("Stopped.", file=sys.stderr, flush=True)
    return INTERRUPTED


def report_lost_output(error: OSError) -> int:
    """Return the exit status for output that could not be written. A reader that has had enough is no fault."""
    with suppress(OSError, AttributeError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes once more as it exits
    if isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL:  # the latter is Windows's closed pipe
        return BROKEN_PIPE
    print(f"The output cannot be written: {error.strerror or error}.", file=sys.stderr)
    return OUTPUT_FAILED
