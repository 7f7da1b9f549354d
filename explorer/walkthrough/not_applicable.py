"""The story of an analysis that cannot be applied to a problem at all."""

from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram, Focus
from explorer.walkthrough.base import Attention, Banner, Page, Story


class RefusalStory(Story):
    layers = frozenset()

    def __init__(self, problem: Problem, headline: str, detail: str) -> None:
        self.problem = problem
        self._banner = Banner("open", headline, detail)

    @property
    def banner(self) -> Banner:
        return self._banner

    @property
    def stops(self) -> list[str]:
        return ["Verdict"]

    def _page(self, index: int, attention: Attention) -> Page:
        plans, coefficients = (Diagram(title, (), (), Focus(), "not drawn") for title in ("Plans", "Coefficients"))
        return Page("Verdict", (self._banner.sentence,), plans, coefficients)


def too_large(problem: Problem) -> RefusalStory:
    detail = "This way needs its whole matrix in memory. Necessary optimality can be decided with the method “sparse”"
    return RefusalStory(problem, f"With {len(problem.variables):,} variables, the model is too large", detail)
