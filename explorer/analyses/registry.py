"""The one table of analyses. The window and the command line are built from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from explorer.analyses.compare.api import compare
from explorer.analyses.enclosure.api import enclose
from explorer.analyses.minimax.api import rate, regret
from explorer.analyses.possible.api import possible
from explorer.analyses.result import Result
from explorer.analyses.robustness.api import solve
from explorer.analyses.sensitivity.api import sensitivity
from explorer.engine.problem import Problem
from explorer.formats.ofc.reader import parse_number, parse_point
from explorer.formats.what_if import checked_change


@dataclass(frozen=True)
class Option:
    """A keyword argument of an analysis: a choice, a value to be read from text, or else a flag."""

    name: str
    help: str
    choices: Mapping[str, str] = field(default_factory=dict)  # with their labels; the first is the default
    read: Callable[[str], object] | None = None
    label: str = ""  # in the window; without one, the option is for the command line only
    example: str = ""  # of a value to be read

    def value_of(self, given: str) -> object:
        """Return the argument for a choice or a text from the user, or None for the default. Raises `InputError`."""
        if not given or (self.choices and given not in self.choices):
            return None
        if self.choices:
            return given
        return self.read(given) if self.read else True


@dataclass(frozen=True)
class Analysis:
    """One analysis: its command, its tab, and the public function that answers it."""

    command: str
    title: str
    question: str
    answer: Callable[..., Result]
    options: tuple[Option, ...] = ()
    takes_interval_constraints: bool = False


ENGINE = Option(
    "engine",
    "the arithmetic; auto is exact for small problems",
    {"auto": "Automatic", "exact": "Exact fractions", "float": "Floating point"},
    label="Engine",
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
    Option("method", "the test of necessary optimality", _METHODS, label="Method"),
    Option("rule", "how a vertex and its cut are picked", {"first": "First found", "deepest": "Deepest"}, label="Rule"),
    Option("at", "also class this plan, written like x1=7,x2=3", read=parse_point),
    Option("trace", "add the vertices of each cover of the outer approximation"),
)
_REGRET_METHODS = {
    "auto": "Automatic",
    "two-phase": "Two phases",
    "bilevel": "Bilevel branch and bound",
    "outer": "Outer approximation",
    "cutting": "Cutting hyperplanes",
    "combined": "Outer and cutting combined",
    "listing": "Vertices of Φ",
    "milp": "Mixed integer, for a box",
    "sparse": "Sparse, for large models",
}
_REGRET_OPTIONS = (
    Option("method", "how a plan's worst case is found", _REGRET_METHODS, label="Method"),
    Option("first_cut", "take any violated cut in place of the deepest", label="First cut found"),
    Option(
        "inner_steps", "show the steps inside the methods outer, cutting and combined", label="Open the inner steps"
    ),
)
_SHIFT = Option("shift", "a constant to add to the objective", read=parse_number, label="Shift M")
_WITHIN = Option("within", "a first box, ± this far, where none can be proved", read=parse_number, label="Within ±")
_WHAT_IF = Option(
    "what_if",
    "changes joined by “;”: “cost x1 = 43”, “rhs labour = 50”, “column x1: labour = 2” or “add x1 + x2 <= 10”",
    read=checked_change,
    label="What if",
    example="cost {variable} = 43",
)

ANALYSES = {
    analysis.command: analysis
    for analysis in (
        Analysis("solve", "Robustness", "Is one plan optimal whatever happens?", solve, _SOLVE_OPTIONS),
        Analysis("possible", "Possible optima", "Which plans can be optimal, and where?", possible),
        Analysis(
            "regret", "Regret", "Which plan stays nearest to the optimum in the worst case?", regret, _REGRET_OPTIONS
        ),
        Analysis("rate", "Achievement rate", "Which plan stays nearest to the optimum as a ratio?", rate, (_SHIFT,)),
        Analysis("enclose", "Enclosure", "Where can an optimal plan lie?", enclose, (_WITHIN,), True),
        Analysis("sensitivity", "Sensitivity", "How far can each number move?", sensitivity, (_WHAT_IF,)),
        Analysis("compare", "Comparison", "What does each way of choosing gain and risk?", compare),
    )
}
DEFAULT_ANALYSIS = "solve"


def analysis_to_open(problem: Problem, current: str = DEFAULT_ANALYSIS) -> str:
    """Return the current analysis, unless it is meant for the other kind of constraints."""
    has_intervals = problem.has_interval_constraints
    suited = [name for name, analysis in ANALYSES.items() if analysis.takes_interval_constraints == has_intervals]
    return current if current in suited else suited[0]
