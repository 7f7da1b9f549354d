"""Linear programs whose objective coefficients are known only to lie in a polytope.

The names in `__all__` are the public API. Everything in a submodule may change.

>>> import explorer
>>> solution = explorer.solve(explorer.load("factory-triangle"))
>>> solution.status, solution.x
('necessary', {'x1': Fraction(6, 1), 'x2': Fraction(6, 1)})
"""

from explorer.api.enclose import Enclosure, enclose
from explorer.api.figures import Figure, figure, report
from explorer.api.minimax import AchievementRate, MinimaxRegret, rate, regret
from explorer.api.possible import PossibleOptima, possible
from explorer.api.sensitivity import Sensitivity, sensitivity
from explorer.api.solve import Solution, solve
from explorer.engine.problem import Problem
from explorer.formats.arrays import from_arrays
from explorer.formats.errors import InputError
from explorer.formats.files import load
from explorer.formats.ofc.reader import parse

__all__ = [
    "AchievementRate",
    "Enclosure",
    "Figure",
    "InputError",
    "MinimaxRegret",
    "PossibleOptima",
    "Problem",
    "Sensitivity",
    "Solution",
    "enclose",
    "figure",
    "from_arrays",
    "load",
    "parse",
    "possible",
    "rate",
    "regret",
    "report",
    "sensitivity",
    "solve",
]
