"""The command line is tested mostly through its JSON."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from explorer.cli import libraries, main
from explorer.cli.screen import why_no_window

pytestmark = pytest.mark.quick

CASES = Path(__file__).parent.parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")


def answers(capsys, *arguments, status=0):
    assert main([*arguments, "--json"]) == status
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def numbers(values):
    return [float(Fraction(value)) for value in values]


@pytest.mark.parametrize("engine", ["exact", "float"])
@pytest.mark.parametrize(("name", "command"), [(name, command) for name in EXPECTED for command in EXPECTED[name]])
def test_reference_answers(capsys, name, command, engine):
    file = CASES / f"{name}.ofc"
    expected = EXPECTED[name][command]
    (answer,) = answers(capsys, *command.split(), str(file) if file.exists() else name, "--engine", engine)
    assert (answer["status"], answer.get("point")) == (expected["status"], expected.get("point"))
    for field in {"value", "tolerance"} & set(expected):
        assert numbers([answer[field]]) == pytest.approx(numbers([expected[field]])), field
    plans = [expected["x"]] if "x" in expected else expected.get("x_among")
    if plans:
        assert pytest.approx(numbers(answer["x"].values())) in map(numbers, plans)


def test_a_bad_file_gets_its_line_and_the_others_still_run(capsys, tmp_path):
    (tmp_path / "bad.ofc").write_text("max x\nst x <=")
    bad, good = answers(capsys, "solve", str(tmp_path / "bad.ofc"), "factory-box", status=2)
    assert (bad["status"], bad["line"], bad["column"]) == ("error", 2, 6)
    assert (good["tolerance"], good["witness"]) == ("19/23", {"c_x1": "31", "c_x2": "9"})


@pytest.mark.parametrize(("spread", "status"), [("29%", "necessary"), ("30%", "none")])
def test_a_spread_makes_intervals(capsys, spread, status):
    (answer,) = answers(capsys, "solve", "factory-plain", "--spread", spread)
    assert answer["status"] == status


@pytest.mark.parametrize("option", ["--spread=-1%", "--spread=x", "--time-limit=nan", "--engine=fast"])
def test_a_bad_option_exits_with_status_2(option):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "factory-box", option])


def test_help_lists_the_options(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["solve", "--help"])
    assert "--spread" in capsys.readouterr().out


def test_an_analysis_never_imports_qt():
    script = "import sys, explorer.cli as c; c.main(['solve', 'infeasible']); sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


@pytest.fixture
def no_screen(monkeypatch):
    for name in list(os.environ):
        if name.startswith(("QT_", "WAYLAND_", "DISPLAY")):
            monkeypatch.delenv(name)


@linux_only
@pytest.mark.usefixtures("no_screen")
def test_without_a_screen_the_steps_are_printed(capsys):
    assert main([]) == 0
    printed = capsys.readouterr()
    assert "no screen" in printed.err
    assert "necessarily optimal" in printed.out.lower()


@linux_only
@pytest.mark.usefixtures("no_screen")
def test_each_platform_that_qt_would_try_is_checked(monkeypatch, tmp_path):
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "absent"))
    assert "cannot be reached" in why_no_window()
    monkeypatch.setenv("QT_QPA_PLATFORM", "nonsense")
    assert "nonsense" in why_no_window()
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb;offscreen")
    assert why_no_window() is None


def test_missing_libraries_are_named_by_package(monkeypatch):
    absent = {"plugin", "libEGL.so.1", "libxcb-cursor.so.0"}
    monkeypatch.setattr(libraries, "_load_error", lambda file: "not found" if file in absent else None)
    advice = libraries.missing_libraries(Path("plugin"), "xcb")
    assert "apt install libegl1 libxcb-cursor0\n" in advice
    assert advice.endswith("dnf install libglvnd-egl xcb-util-cursor")


def test_a_bad_option_gets_a_line_of_json_too(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "factory-plain", "--json", "--spread", "-1%"])
    assert "cannot be negative" in json.loads(capsys.readouterr().out)["message"]
