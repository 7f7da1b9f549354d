"""The command line copes with any encoding, closed pipes and Ctrl-C."""

import errno
import io
import os
import subprocess
import sys

import pytest

from explorer.cli import main, terminal


@pytest.mark.parametrize("code_page", ["cp1252", "cp932", "ascii"])
def test_redirected_output_is_utf_8(code_page, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), code_page))
    assert main(["solve", "factory-triangle"]) == 0
    assert "Φ" in sys.stdout.buffer.getvalue().decode("utf-8")


def test_a_terminal_without_greek_gets_it_spelt_out(monkeypatch):
    class Terminal(io.BytesIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Terminal(), "ascii"))
    assert main(["solve", "factory-triangle"]) == 0
    assert b" in Phi" in sys.stdout.buffer.getvalue()


@pytest.mark.parametrize("command", [["examples"], ["exercise"], ["solve", "factory-box", "--json"]], ids=" ".join)
@pytest.mark.parametrize(
    ("code", "status", "complaint"),
    [
        (errno.EPIPE, terminal.BROKEN_PIPE, ""),
        (errno.EINVAL, terminal.BROKEN_PIPE, ""),
        (errno.ENOSPC, terminal.OUTPUT_FAILED, f"The output cannot be written: {os.strerror(errno.ENOSPC)}.\n"),
    ],
    ids=["closed pipe", "closed pipe on Windows", "full disk"],
)
def test_output_that_cannot_be_written_gives_no_traceback(command, code, status, complaint, monkeypatch, capsys):
    class Failing(io.StringIO):
        def write(self, _text):
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(sys, "stdout", Failing())
    assert main(command) == status
    assert capsys.readouterr().err == complaint


@pytest.mark.parametrize("module", ["numpy", "highspy", "sympy"])
def test_ctrl_c_during_start_up_ends_quietly(module):
    script = f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, facts: event == "import" and facts[0] == "{module}" and signal.raise_signal(2))
from explorer.cli import main
sys.exit(main(["solve", "factory-box"]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (terminal.INTERRUPTED, "Stopped.\n")
