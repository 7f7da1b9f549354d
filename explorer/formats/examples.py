"""List the bundled examples, and those in a lecturer's folder."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from explorer._resources import RESOURCES
from explorer.formats.decoding import decode, normalize_newlines
from explorer.formats.errors import InputError

DEFAULT_EXAMPLE = "factory-triangle"
_FOLDER = RESOURCES / "examples"
_MAX_BYTES_PREVIEWED = 200_000


@dataclass(frozen=True)
class Example:
    """An example is an .ofc file whose title and note can be shown without parsing it."""

    name: str
    chapter: str
    analysis: str = ""  # on which it opens
    path: Path | None = None  # for a file that is not bundled

    @property
    def text(self) -> str:
        """The file's text, which is empty for a lecturer's file that is unreadable or too long for a preview."""
        if self.path is None:
            return (_FOLDER / f"{self.name}.ofc").read_text(encoding="utf-8")
        try:
            if self.path.stat().st_size > _MAX_BYTES_PREVIEWED:
                return ""
            return normalize_newlines(decode(self.path.read_bytes()))
        except (OSError, InputError):
            return ""

    @property
    def title(self) -> str:
        """The file's title, or else its name."""
        titles = self._fields("title")
        return titles[0] if titles and titles[0] else self.name

    @property
    def note(self) -> str:
        """The file's note, in which an empty line starts a paragraph."""
        return " ".join(line or "\n\n" for line in self._fields("note")).replace(" \n\n ", "\n\n")

    def _fields(self, name: str) -> list[str]:
        values = re.findall(rf"^[ \t]*{name}[ \t]*:(.*)", self.text, re.MULTILINE | re.IGNORECASE)
        return [value.strip() for value in values]


@cache
def bundled_examples() -> tuple[Example, ...]:
    """Return the bundled examples in the order of `resources/examples/index.toml`."""
    chapters = tomllib.loads((_FOLDER / "index.toml").read_text(encoding="utf-8"))["chapter"]
    return tuple(
        Example(name, chapter["title"], chapter["analysis"]) for chapter in chapters for name in chapter["examples"]
    )


def find_example(name: str) -> Example | None:
    """Return the bundled example of this name, if there is one."""
    return next((example for example in bundled_examples() if example.name == name), None)


def examples_in(folder: Path) -> list[Example]:
    """Return the .ofc files of a folder in the order of their names, with 3 before 10."""
    paths = [path for path in folder.glob("*") if path.suffix.lower() == ".ofc" and path.is_file()]
    paths.sort(key=lambda path: re.sub("[0-9]+", lambda digits: digits[0].zfill(12), path.name.casefold()))
    return [Example(path.stem, folder.name, path=path) for path in paths]
