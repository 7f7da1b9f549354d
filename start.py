"""Run OFC Explorer from a clone, after making .venv and installing what is missing.

python start.py [ARGS]         the program
python start.py test [ARGS]    the tests
"""

# An old Python must get as far as the message about its age, so the syntax here is plain.
import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
MODULES = [
    "explorer",
    "flint",
    "highspy",
    "numpy",
    "PIL",
    "pyqtgraph",
    "PySide6",
    "scipy",
    "sympy",
    "threadpoolctl",
    "typing_extensions",
    "xlsxwriter",
]
TEST_MODULES = ["pytest", "pytestqt", "xdist"]
LACKS_MODULES = 3
PROBE = f"""
import importlib.util, sys
if sys.version_info < {OLDEST_PYTHON} or sys.prefix == sys.base_prefix:
    sys.exit(1)
sys.exit(0 if all(map(importlib.util.find_spec, sys.argv[1:])) else {LACKS_MODULES})
"""


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        needed, found = (".".join(map(str, version[:2])) for version in (OLDEST_PYTHON, sys.version_info))
        sys.exit(f"OFC Explorer needs Python {needed} or newer, and this is {found}. See python.org.")
    testing = arguments[:1] == ["test"]
    prepare(testing)
    if testing:
        return hand_over(["-m", "pytest", *arguments[1:]], ROOT)
    # -P keeps files in the caller's folder from standing in for modules.
    return hand_over(["-P", "-m", "explorer", *arguments], None)


def prepare(testing: bool) -> None:
    """Make .venv if need be, and install into it if a module is missing or pyproject.toml has changed."""
    state = probe(MODULES + TEST_MODULES if testing else MODULES)
    if state not in (0, LACKS_MODULES):
        make_venv()
    # An editable install points at this folder, so a clone that has moved needs a new one.
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / "installed-program"]
    if testing:
        stamps.append(VENV / "installed-tests")
    if state != 0 or not all(stamp.is_file() and stamp.read_text() == wanted for stamp in stamps):
        install(".[test]" if testing else ".")
        for stamp in stamps:
            stamp.write_text(wanted)


def probe(modules: "list[str]") -> int:
    """Return 0 if .venv has these modules, LACKS_MODULES if it works without them, and else another number."""
    try:
        return subprocess.call([str(PYTHON), "-I", "-c", PROBE, *modules], stderr=subprocess.DEVNULL)
    except OSError:
        return 1


def make_venv() -> None:
    if VENV.exists() and not (VENV / "pyvenv.cfg").is_file() and (VENV.is_file() or any(VENV.iterdir())):
        sys.exit(f"{VENV} is not a virtual environment. Move or delete it, and start again.")
    say("The environment in .venv is broken; making it anew." if VENV.exists() else "Making .venv.")
    if not succeeds([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(
            f"Could not make {VENV}. The folder must be writable, and Python needs its venv module.\n"
            "On Debian and Ubuntu: sudo apt install python3-venv"
        )


def install(target: str) -> None:
    say("Installing what is missing. The first time, this takes a minute or two.")
    if probe(["pip"]) != 0 and not succeeds([str(PYTHON), "-m", "ensurepip"]):
        sys.exit("There is no pip in .venv. On Debian and Ubuntu: sudo apt install python3-venv")
    options = ["--quiet", "--disable-pip-version-check", "--editable"]
    if not succeeds([str(PYTHON), "-m", "pip", "install", *options, target]):
        sys.exit(
            "The install failed; pip's message is above. Check the network and the disk, and start again.\n"
            f"If it keeps failing, delete {VENV}."
        )


def succeeds(command: "list[str]") -> bool:
    """Run a command off the standard input and output, which belong to the program, whose JSON may be piped on."""
    return subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0


def hand_over(arguments: "list[str]", folder: "Path | None") -> int:
    """Let the Python of .venv take this process's place, in another folder if one is given."""
    command = [str(PYTHON), *arguments]
    if folder:
        os.chdir(folder)
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows has no real exec. Ctrl+C reaches the program itself, which decides what to do.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def say(message: str) -> None:
    sys.stderr.write(message + "\n")
    sys.stderr.flush()


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"OFC Explorer could not start: {error}")
