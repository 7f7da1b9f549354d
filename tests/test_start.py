"""The decisions of start.py are tested in a folder of its own, with nothing really installed."""

import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture
def start(tmp_path):
    """Return the script's globals, with every command recorded and none run."""
    (tmp_path / "start.py").write_bytes((Path(__file__).parents[1] / "start.py").read_bytes())
    (tmp_path / "pyproject.toml").write_text("one")
    (tmp_path / ".venv").mkdir()
    names = runpy.run_path(str(tmp_path / "start.py"))["main"].__globals__
    commands = []

    def record(command):
        commands.append(command)
        return True

    names["probe"] = lambda _modules: 0
    names["succeeds"] = record
    names["hand_over"] = lambda arguments, folder: (arguments, folder)
    return SimpleNamespace(names=names, main=names["main"], commands=commands, root=tmp_path.resolve())


def test_it_installs_only_when_something_is_new(start):
    for arguments in ([], [], ["test"], ["test"], []):
        start.main(arguments)
    (start.root / "pyproject.toml").write_text("two")
    start.main([])
    assert [command[-1] for command in start.commands] == [".", ".[test]", "."]


def test_the_program_runs_in_the_callers_folder_and_the_tests_in_the_clone(start):
    assert start.main(["solve", "a.ofc"]) == (["-P", "-m", "explorer", "solve", "a.ofc"], None)
    assert start.main(["test", "-q"]) == (["-m", "pytest", "-q"], start.root)


def test_a_failed_install_is_reported_and_tried_again(start):
    start.names["succeeds"] = lambda _command: False
    for _ in range(2):
        with pytest.raises(SystemExit, match="install failed"):
            start.main([])


def test_a_missing_venv_module_names_its_package(start):
    start.names.update(probe=lambda _modules: 1, succeeds=lambda _command: False)
    with pytest.raises(SystemExit, match="python3-venv"):
        start.main([])


def test_a_broken_environment_is_made_anew_but_a_foreign_folder_is_left(start):
    start.names["probe"] = lambda _modules: 1
    (start.root / ".venv" / "thesis.tex").touch()
    with pytest.raises(SystemExit, match="not a virtual environment"):
        start.main([])
    (start.root / ".venv" / "pyvenv.cfg").touch()
    start.main([])
    assert start.commands[0][:4] == [sys.executable, "-m", "venv", "--clear"]


def test_an_old_python_is_refused(start):
    start.names["OLDEST_PYTHON"] = (4, 0)
    with pytest.raises(SystemExit, match=r"needs Python 4\.0 or newer"):
        start.main([])
