"""The walkthrough of an analysis that cannot be applied to a problem at all."""

from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram, Focus
from explorer.walkthrough.base import Page, Selection, SuggestedAction, Verdict, Walkthrough


class NotApplicableWalkthrough(Walkthrough):
    """A single step that gives the reason, with two empty plots so that a figure can still be exported."""

    layers = frozenset()

    def __init__(self, problem: Problem, headline: str, detail: str, suggestion: SuggestedAction | None = None) -> None:
        self.problem = problem
        self._verdict = Verdict("open", headline, detail, suggestion)

    @property
    def verdict(self) -> Verdict:
        return self._verdict

    @property
    def step_names(self) -> list[str]:
        return ["Verdict"]

    def _page(self, index: int, selection: Selection) -> Page:
        plans, coefficients = (Diagram(title, (), (), Focus(), "not drawn") for title in ("Plans", "Coefficients"))
        return Page("Verdict", (self._verdict.sentence,), plans, coefficients)


def too_large(problem: Problem) -> NotApplicableWalkthrough:
    """Return the walkthrough for a problem whose dense matrix would not fit in memory."""
    detail = "This way needs its whole matrix in memory. Necessary optimality can be decided with the sparse method"
    headline = f"With {len(problem.variables):,} variables, the model is too large"
    suggestion = SuggestedAction("Use the sparse method", "solve", {"method": "sparse"})
    return NotApplicableWalkthrough(problem, headline, detail, suggestion)


def only_an_enclosure(problem: Problem) -> NotApplicableWalkthrough:
    """Return the walkthrough for a large problem with intervals in its constraints."""
    suggestion = SuggestedAction("Enclose the optimal plans", "enclose")
    return NotApplicableWalkthrough(
        problem, "The constraints hold intervals", "Only an enclosure takes those", suggestion
    )
