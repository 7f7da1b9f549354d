"""The folder of examples, fonts and other data: inside the package in a wheel, and beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources" / "examples").is_dir() else _PACKAGE.parent / "resources"
