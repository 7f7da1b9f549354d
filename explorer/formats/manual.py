"""Read and search the pages of the manual, which are the Markdown files in `docs/`."""

import re
from functools import cache
from typing import NamedTuple

from explorer._resources import RESOURCES

FOLDER = RESOURCES.parent / "docs"
PAGES = (
    "tutorial.md",
    "window.md",
    "models.md",
    "teaching.md",
    "export.md",
    "sensitivity.md",
    "file-format.md",
    "commands.md",
    "api.md",
    "mathematics.md",
    "performance.md",
)
_CODE_OR_HEADING = re.compile(r"^```.*?^```|^(#+) ([^\n]+)", re.MULTILINE | re.DOTALL)


class Section(NamedTuple):
    """A heading of a page, and the text up to the next one."""

    page: str
    level: int
    heading: str
    text: str

    @property
    def link(self) -> str:
        return f"{self.page}#{anchor_of(self.heading)}"


def anchor_of(heading: str) -> str:
    """Return the name by which a link reaches a heading.

    >>> anchor_of(".lp and .mps files")
    'lp-and-mps-files'
    """
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def markdown_of(page: str) -> str:
    return (FOLDER / page).read_text(encoding="utf-8")


def pictures_of(page: str) -> list[str]:
    """Return the paths of a page's pictures, from `FOLDER`."""
    return re.findall(r"!\[[^]]*\]\(([^)]+)\)", markdown_of(page))


@cache
def sections_of(page: str) -> tuple[Section, ...]:
    """Return the sections of a page. The first one bears its title."""
    text = markdown_of(page)
    headings = [found for found in _CODE_OR_HEADING.finditer(text) if found[1]]
    ends = [*(found.start() for found in headings[1:]), len(text)]
    return tuple(
        Section(page, len(found[1]), found[2].replace("`", ""), text[found.start() : end])
        for found, end in zip(headings, ends, strict=True)
    )


def search(words: list[str]) -> list[Section]:
    """Return the sections that hold all these words in any letter case, first those with most in their heading."""
    words = [word.casefold() for word in words]
    sections = (section for page in PAGES for section in sections_of(page))
    found = [section for section in sections if all(word in section.text.casefold() for word in words)]
    return sorted(found, key=lambda section: -sum(word in section.heading.casefold() for word in words))
