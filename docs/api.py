"""Makes docs/api.md from the docstrings of the public API: python docs/api.py"""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import explorer
from explorer.analyses.result import Result

PAGE = Path(__file__).with_suffix(".md")
GROUPS = {
    "Problems": ["load", "parse", "from_arrays", "from_model", "Problem", "Problem.with_spread", "InputError"],
    "Analyses": ["solve", "possible", "regret", "rate", "enclose", "sensitivity", "compare"],
    "Results": [
        "Result",
        "Solution",
        "PossibleOptima",
        "MinimaxRegret",
        "AchievementRate",
        "Enclosure",
        "Sensitivity",
        "Comparison",
    ],
    "Figures and reports": ["figure", "Figure", "Figure.save", "report"],
}
INTRODUCTION = """\
# The Python API

These names are public, and keep working in later releases. Everything in a submodule may change.
`python docs/api.py` makes this page from the docstrings.

```python
>>> from explorer import *

```
"""
_SECTION_HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)


def page() -> str:
    parts = [INTRODUCTION.strip()]
    for title, names in GROUPS.items():
        parts.append(f"## {title}")
        for name in names:
            parts += _entry(name)
    return "\n\n".join(parts) + "\n"


def _entry(name: str) -> Iterator[str]:
    owner, _, member = name.partition(".")
    documented = Result if owner == "Result" else getattr(explorer, owner)
    documented = getattr(documented, member) if member else documented
    yield f"### {name}"
    if inspect.isfunction(documented):
        yield f"`{name}{_signature(documented)}`"
    summary, *sections = _SECTION_HEADING.split(inspect.getdoc(documented) or "")
    yield summary.strip()
    for heading, text in zip(sections[::2], sections[1::2], strict=True):
        yield _section(heading, text.strip())


def _signature(function: Any) -> inspect.Signature:
    """Return a signature without `self` and annotations, since the table under it gives the types."""
    parameters = inspect.signature(function).parameters.values()
    empty = inspect.Parameter.empty
    return inspect.Signature([entry.replace(annotation=empty) for entry in parameters if entry.name != "self"])


def _section(heading: str, text: str) -> str:
    if heading == "Examples":
        return f"```python\n{text}\n\n```"
    if heading == "Notes":
        return text
    # An entry is a line without indent and the indented lines after it.
    entries = [entry.split("\n") for entry in re.split(r"\n+(?=\S)", text)]
    if heading == "References":
        return "\n".join("- " + " ".join(map(str.strip, lines)).removeprefix(".. ") for lines in entries)
    rows = [(first, " ".join(map(str.strip, rest))) for first, *rest in entries]
    if heading in ("Returns", "Raises"):
        return "\n\n".join(f"{heading} `{kind}`. {meaning}".strip() for kind, meaning in rows)
    table = [f"| {heading.removesuffix('s')} | Type | Meaning |", "|---|---|---|"]
    for first, meaning in rows:
        names, _, kind = first.partition(" : ")
        table.append("| " + " | ".join(cell.replace("|", "\\|") for cell in (f"`{names}`", kind, meaning)) + " |")
    return "\n".join(table)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
