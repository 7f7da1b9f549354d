"""The bundled examples, in the order of `resources/examples/index.toml`, and those in a lecturer's folder."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from explorer._resources import RESOURCES
from explorer.formats.decoding import decode, plain_lines
from explorer.formats.errors import InputError

DEFAULT_EXAMPLE = "factory-triangle"
_FOLDER = RESOURCES / "examples"
_MAX_BYTES_PREVIEWED = 200_000


@dataclass(frozen=True)
class Example:
    name: str
    chapter: str
    analysis: str = ""  # on which it opens
    path: Path | None = None  # for a file that is not bundled

    @property
    def text(self) -> str:
        """Empty for a lecturer's file that is unreadable or too long for a preview."""
        if self.path is None:
            return (_FOLDER / f"{self.name}.ofc").read_text(encoding="utf-8")
        try:
            return (
                plain_lines(decode(self.path.read_bytes())) if self.path.stat().st_size <= _MAX_BYTES_PREVIEWED else ""
            )
        except (OSError, InputError):
            return ""

    @property
    def title(self) -> str:
        return next(iter(self._fields("title")), "") or self.name

    @property
    def note(self) -> str:
        return " ".join(line or "\n\n" for line in self._fields("note")).replace(" \n\n ", "\n\n")

    def _fields(self, name: str) -> list[str]:
        return [
            found.strip() for found in re.findall(rf"^[ \t]*{name}[ \t]*:(.*)", self.text, re.MULTILINE | re.IGNORECASE)
        ]


@cache
def bundled_examples() -> tuple[Example, ...]:
    chapters = tomllib.loads((_FOLDER / "index.toml").read_text(encoding="utf-8"))["chapter"]
    return tuple(Example(name, each["title"], each["analysis"]) for each in chapters for name in each["examples"])


def find_example(name: str) -> Example | None:
    return next((example for example in bundled_examples() if example.name == name), None)


def examples_in(folder: Path) -> list[Example]:
    """By file name, with 3 before 10."""
    paths = [path for path in folder.glob("*") if path.suffix.lower() == ".ofc" and path.is_file()]
    paths.sort(key=lambda path: re.sub("[0-9]+", lambda digits: digits[0].zfill(12), path.name.casefold()))
    return [Example(path.stem, folder.name, path=path) for path in paths]
