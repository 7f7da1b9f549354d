"""The one table of analyses. The window and the command line are built from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from explorer.api.answer import Answer
from explorer.api.possible import possible
from explorer.api.solve import solve
from explorer.formats.ofc.reader import parse_point


@dataclass(frozen=True)
class Option:
    """A keyword argument of an analysis: a choice, a value to be read from text, or else a flag."""

    name: str
    help: str
    choices: Mapping[str, str] = field(default_factory=dict)  # with their labels; the first is the default
    read: Callable[[str], object] | None = None


@dataclass(frozen=True)
class Analysis:
    command: str
    title: str
    question: str
    answer: Callable[..., Answer]
    options: tuple[Option, ...] = ()


ENGINE = Option(
    "engine",
    "the arithmetic; auto is exact for small problems",
    {"auto": "Automatic", "exact": "Exact fractions", "float": "Floating point"},
)
_METHODS = {
    "auto": "Automatic",
    "outer": "Outer approximation",
    "listing": "Vertex listing",
    "rows": "One LP per cone row",
    "tolerance": "Tolerance of a box",
    "sparse": "Sparse, for large models",
}
_SOLVE_OPTIONS = (
    Option("method", "the test of necessary optimality", _METHODS),
    Option("rule", "how a vertex and its cut are picked", {"first": "First found", "deepest": "Deepest"}),
    Option("at", "also class this plan, written like x1=7,x2=3", read=parse_point),
    Option("trace", "add the vertices of each cover of the outer approximation"),
)

ANALYSES = {
    analysis.command: analysis
    for analysis in (
        Analysis("solve", "Robustness", "Is one plan optimal whatever happens?", solve, _SOLVE_OPTIONS),
        Analysis("possible", "Possible optima", "Which plans can be optimal, and where?", possible),
    )
}
DEFAULT_ANALYSIS = "solve"
