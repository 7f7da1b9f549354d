"""The bundled examples, in the order of `resources/examples/index.toml`."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

DEFAULT_EXAMPLE = "factory-triangle"
_FOLDER = files("explorer") / "resources" / "examples"


@dataclass(frozen=True)
class Example:
    name: str
    chapter: str

    @property
    def text(self) -> str:
        return (_FOLDER / f"{self.name}.ofc").read_text(encoding="utf-8")

    @property
    def title(self) -> str:
        found = re.search(r"^title:(.*)", self.text, re.MULTILINE)
        return found[1].strip() if found else self.name


@cache
def bundled_examples() -> tuple[Example, ...]:
    chapters = tomllib.loads((_FOLDER / "index.toml").read_text(encoding="utf-8"))
    return tuple(Example(name, chapter) for chapter, names in chapters.items() for name in names)


def find_example(name: str) -> Example | None:
    return next((example for example in bundled_examples() if example.name == name), None)
