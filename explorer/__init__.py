"""Linear programs whose objective coefficients are known only to lie in a polytope.

The names in `__all__` are the public API. Everything in a submodule may change.

>>> import explorer
>>> solution = explorer.solve(explorer.load("factory-triangle"))
>>> solution.status, solution.x
('necessary', {'x1': Fraction(6, 1), 'x2': Fraction(6, 1)})
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from explorer.analyses.compare.api import Comparison, compare
    from explorer.analyses.enclosure.api import Enclosure, enclose
    from explorer.analyses.figures import Figure, figure, report
    from explorer.analyses.minimax.api import AchievementRate, MinimaxRegret, rate, regret
    from explorer.analyses.possible.api import PossibleOptima, possible
    from explorer.analyses.robustness.api import Solution, solve
    from explorer.analyses.sensitivity.api import Sensitivity, sensitivity
    from explorer.engine.problem import Problem
    from explorer.formats.arrays import from_arrays
    from explorer.formats.errors import InputError
    from explorer.formats.files import load
    from explorer.formats.libraries.api import from_model
    from explorer.formats.ofc.reader import parse

__all__ = [
    "AchievementRate",
    "Comparison",
    "Enclosure",
    "Figure",
    "InputError",
    "MinimaxRegret",
    "PossibleOptima",
    "Problem",
    "Sensitivity",
    "Solution",
    "compare",
    "enclose",
    "figure",
    "from_arrays",
    "from_model",
    "load",
    "parse",
    "possible",
    "rate",
    "regret",
    "report",
    "sensitivity",
    "solve",
]

# The names load on first use, so that the command line is running, and can catch Ctrl-C, before NumPy is imported.
_DEFINED_IN = {
    "analyses.compare.api": ("Comparison", "compare"),
    "analyses.enclosure.api": ("Enclosure", "enclose"),
    "analyses.figures": ("Figure", "figure", "report"),
    "analyses.minimax.api": ("AchievementRate", "MinimaxRegret", "rate", "regret"),
    "analyses.possible.api": ("PossibleOptima", "possible"),
    "analyses.sensitivity.api": ("Sensitivity", "sensitivity"),
    "analyses.robustness.api": ("Solution", "solve"),
    "engine.problem": ("Problem",),
    "formats.arrays": ("from_arrays",),
    "formats.errors": ("InputError",),
    "formats.files": ("load",),
    "formats.libraries.api": ("from_model",),
    "formats.ofc.reader": ("parse",),
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    for module_name, names in _DEFINED_IN.items():
        module = import_module(f"{__name__}.{module_name}")
        globals().update({public: getattr(module, public) for public in names})
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
