"""Exports from another program's process, and from a machine without fonts."""

import os
import shutil
import subprocess
import sys

import pytest

import explorer
from explorer.export import qt_process

pytestmark = pytest.mark.quick

SAVE = """
import sys, explorer
def save(name):
    explorer.figure(explorer.solve(explorer.load("factory-triangle"))).save(name, dpi=60)
"""


def run_python(folder, *arguments, **environment):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, env=os.environ | environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_saving_leaves_qt_to_the_host_program(tmp_path):
    then = """
save("a.png")
assert "PySide6" not in sys.modules
from PySide6.QtWidgets import QApplication, QWidget
application = QApplication([])
QWidget().show()
save("b.png")
"""
    run_python(tmp_path, "-c", SAVE + then)
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()


def test_several_threads_can_save_at_once(tmp_path):
    then = """
from concurrent.futures import ThreadPoolExecutor
list(ThreadPoolExecutor(3).map(save, ["a.png", "b.pdf", "c.gif"]))
"""
    run_python(tmp_path, "-c", SAVE + then)
    assert [path.read_bytes()[:4] for path in sorted(tmp_path.iterdir())] == [b"\x89PNG", b"%PDF", b"GIF8"]


def test_an_error_in_the_child_process_keeps_its_message(tmp_path, monkeypatch):
    monkeypatch.setattr(qt_process, "_owns_process", False)
    picture = explorer.figure(explorer.solve(explorer.load("factory-triangle")), width="90cm")
    with pytest.raises(explorer.InputError, match=r"pixels\. Choose a lower resolution"):
        picture.save(tmp_path / "huge.png", dpi=2400)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
def test_a_report_needs_no_system_font(tmp_path):
    settings = tmp_path / "fonts.conf"
    settings.write_text(f"<fontconfig><dir>{tmp_path}/none</dir><cachedir>{tmp_path}</cachedir></fontconfig>")
    script = "import explorer; explorer.report(explorer.solve(explorer.load('factory-box')), 'report.pdf')"
    run_python(tmp_path, "-c", script, FONTCONFIG_FILE=str(settings))
    text = subprocess.run(["pdftotext", "report.pdf", "-"], cwd=tmp_path, capture_output=True).stdout.decode()
    assert all(part in text for part in ("optimal", "Φ", "≤", "x1"))
