"""The manual's commands and problems run as printed. Its Python examples are doctests."""

import dataclasses
import inspect
import re
import runpy
import shlex
from pathlib import Path

import pytest

import explorer
from explorer.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    return [block for page in PAGES for block in pattern.findall(page.read_text("utf-8"))]


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block.split()[2])
def test_a_command_prints_what_the_manual_shows(block, capsys):
    command, _, printed = block.partition("\n")
    assert main(shlex.split(command)[2:]) == 0
    assert capsys.readouterr().out == printed


@pytest.mark.parametrize(
    "command", [line for block in blocks("sh") for line in block.splitlines() if line.startswith("ofc-explorer")]
)
def test_a_command_writes_its_file(command, application, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = shlex.split(command)[1:]
    assert main(arguments) == 0
    assert Path(arguments[arguments.index("-o") + 1]).stat().st_size > 1000


@pytest.mark.parametrize("text", blocks("ofc"), ids=lambda text: text.split()[0])
def test_a_problem_reads_and_has_a_verdict(text):
    problem = explorer.parse(text)
    assert not problem.warnings
    assert explorer.solve(problem).status in ("necessary", "none")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_api_page_is_that_of_the_docstrings():
    script = runpy.run_path(str(ROOT / "docs" / "api.py"))
    assert script["PAGE"].read_text("utf-8") == script["page"](), "run: python docs/api.py"
    assert {name for names in script["GROUPS"].values() for name in names} >= set(explorer.__all__)


@pytest.mark.parametrize("name", [name for name in explorer.__all__ if name not in ("Problem", "InputError")])
def test_a_public_docstring_describes_every_argument_and_field(name):
    public = getattr(explorer, name)
    if dataclasses.is_dataclass(public):
        names = [field.name for field in dataclasses.fields(public) if not field.name.startswith("_")]
        text = "\n".join(kind.__doc__ for kind in public.__mro__)
    else:
        names, text = list(inspect.signature(public).parameters), public.__doc__
    described = {word for line in re.findall(r"^ *([\w, ]+) : ", text, re.MULTILINE) for word in line.split(", ")}
    assert set(names) <= described


@pytest.mark.parametrize("page", ["docs/architecture.md", "CONTRIBUTING.md"])
def test_the_files_that_the_guides_name_exist(page):
    paths = re.findall(r"`([\w./]+(?:\.py|/))`", (ROOT / page).read_text("utf-8"))
    assert paths
    assert [path for path in paths if not (ROOT / path).exists() and not (ROOT / "explorer" / path).exists()] == []
